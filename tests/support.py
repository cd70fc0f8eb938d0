"""Second opinions for the tests: the axioms as their definitions read, and brute force."""

import json
import math
import random
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from pathlib import Path

import pytest

import wsam_opt as ws

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"


def read_cases(family):
    """The lines of a case file, or a skip where there are none."""
    path = SHARED / "cases" / f"{family}.jsonl"
    if not path.exists():
        pytest.skip("the case files are not beside the repository")
    return [json.loads(line) for line in path.read_text().splitlines()]


@cache
def literal_quotas(votes, weights):
    """Each party's (q, ℓ°, u°), from the list of all sets of seats."""
    sets = [(size, sum(c)) for size in range(len(weights) + 1) for c in combinations(weights, size)]
    rows = []
    for vote in votes:
        quota = Fraction(sum(weights) * vote, sum(votes))
        deserved = len(weights) * vote // sum(votes)
        lower = max(total for size, total in sets if total <= quota and size <= deserved)
        rows.append((quota, lower, min(total for _, total in sets if total >= quota)))
    return rows


def literally_meets(election, owners, axiom):
    """The axiom with every quantifier spelled out, sharing no code with the package."""
    v, w = election.votes, election.weights
    parties = range(len(v))
    own = [[w[t] for t, owner in enumerate(owners) if owner == p] for p in parties]
    r = [sum(seats) for seats in own]
    q, lower, upper = zip(*literal_quotas(v, w), strict=True)

    def lacked(p, only_over=False):
        return [
            w[t]
            for t, owner in enumerate(owners)
            if owner != p and (not only_over or (owner is not None and r[owner] > q[owner]))
        ]

    def content(x, y, weight):
        return r[x] * v[y] >= (r[y] - weight) * v[x]

    envied = [y for y in parties if own[y]]
    holds = {
        "WLQo": lambda p: r[p] >= lower[p],
        "WLQ-X": lambda p: r[p] >= q[p] or all(r[p] + t > q[p] for t in lacked(p)),
        "WLQ-X-r": lambda p: r[p] >= q[p] or all(r[p] + t > q[p] for t in lacked(p, True)),
        "WLQ-1": lambda p: r[p] >= q[p] or any(r[p] + t > q[p] for t in lacked(p)),
        "WPROP1": lambda p: r[p] >= q[p] or any(r[p] + t >= q[p] for t in lacked(p)),
        "WUQo": lambda p: r[p] <= upper[p],
        "WUQ-X": lambda p: r[p] <= q[p] or all(r[p] - t < q[p] for t in own[p]),
        "WUQ-1": lambda p: r[p] <= q[p] or any(r[p] - t < q[p] for t in own[p]),
        "WEFX": lambda x: all(content(x, y, t) for y in envied for t in own[y]),
        "WEF1": lambda x: all(any(content(x, y, t) for t in own[y]) for y in envied),
        "WWEF1": lambda x: all(
            any(content(x, y, t) or (r[x] + t) * v[y] >= r[y] * v[x] for t in own[y])
            for y in envied
        ),
        "WLQ-floor": lambda p: r[p] >= math.floor(q[p]),
        "WUQ-ceil": lambda p: r[p] <= math.ceil(q[p]),
    }[axiom]
    return all(map(holds, parties))


def every_assignment(election):
    voted = [party for party, votes in enumerate(election.votes) if votes]
    for owners in product(voted, repeat=len(election.seats)):
        yield ws.Assignment.from_owners(election, owners)


def valid_assignments(election, require=()):
    """All that keep the election's rules and meet the axioms, by the plain checkers."""
    for assignment in every_assignment(election):
        if not assignment.broken_rules and all(ws.check(assignment, require).values()):
            yield assignment


def shape(assignment):
    """The weights that each party holds: what stays the same when equal seats are swapped."""
    weights = assignment.election.weights
    return tuple(tuple(weights[seat] for seat in bundle) for bundle in assignment.bundles)


def rates(assignment):
    """From the lowest, so that the evener of two lists is the greater."""
    pairs = zip(assignment.representation, assignment.election.quotas, strict=True)
    return sorted(r / q for r, q in pairs if q)


def literal_score(assignment, objective):
    """As its definition reads, but with the sign turned where higher is better."""
    election = assignment.election
    shares = [(r, q) for r, q in zip(assignment.representation, election.quotas, strict=True) if q]
    return {
        "delta": lambda: sum(abs(r - q) for r, q in shares) / len(election.parties),
        "largest-gap": lambda: max(abs(r - q) for r, q in shares),
        "squares": lambda: sum((r - q) ** 2 for r, q in shares),
        "sainte-lague": lambda: sum((r - q) ** 2 / q for r, q in shares),
        "minimax": lambda: rates(assignment)[-1],
        "maximin": lambda: -rates(assignment)[0],
    }[objective]()


def least_delta(election, require=()):
    return min((found.delta for found in valid_assignments(election, require)), default=None)


def random_election(lots: random.Random, parties=4, seats=6, most=None):
    """Small enough for brute force, and rich in ties, zero votes and decimals."""
    count = lots.choice([1, *range(2, parties + 1), *range(2, parties + 1)])
    seats = lots.randint(1, min(seats, int(math.log(1100, max(count, 2)))))
    most_votes, most_weight = lots.choice([2, 5, 30]), most or lots.choice([2, 5, 12, 60])
    votes = [lots.randint(lots.random() > 0.15, most_votes) for _ in range(count)]
    votes[lots.randrange(count)] += not any(votes)
    unit = lots.choice([1, 1, 1, 3, Fraction(1, 4)])
    return ws.Election(votes, [unit * lots.randint(1, most_weight) for _ in range(seats)])


def random_axioms(lots):
    return lots.sample(ws.AXIOMS, lots.choice([0, 1, 1, 1, 2, 3]))


def with_random_rules(lots, election, most=3):
    """The election with present holders, wishes and some rules of every kind."""
    parties, seats = election.parties, election.seats
    holders = [lots.choice(parties), *(lots.choice([*parties, None]) for _ in seats[1:])]
    wishes = {party: lots.sample(seats, lots.randint(0, min(2, len(seats)))) for party in parties}
    wishes[parties[0]] = wishes[parties[0]] or [seats[0]]

    def some_seats(least):
        return lots.sample(seats, lots.randint(least, min(3, len(seats))))

    makers = [
        lambda: ws.Fix(lots.choice(seats), lots.choice(parties)),
        lambda: ws.Bar(lots.choice(seats), lots.choice(parties)),
        lambda: ws.MinSeats(lots.choice(parties), lots.randint(0, 3)),
        lambda: ws.MaxSeats(lots.choice(parties), lots.randint(0, 3)),
        lambda: ws.MaxChanges(lots.randint(0, len(seats))),
        lambda: ws.MinSeats(lots.choice(parties), lots.randint(0, 2), among=some_seats(1)),
        lambda: ws.MaxSeats(lots.choice(parties), lots.randint(0, 2), among=some_seats(1)),
    ]
    if len(seats) > 1:
        makers += [lambda: ws.Apart(some_seats(2)), lambda: ws.Together(some_seats(2))]
    rules = [lots.choice(makers)() for _ in range(lots.randint(0, most))]
    return ws.Election(
        election.votes, election.weights, holders=holders, rules=rules, wishes=wishes
    )
