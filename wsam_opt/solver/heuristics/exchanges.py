"""Exchanges between two parties: those that make an optimum evener, and those that tie with it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from wsam_opt.election import Assignment
from wsam_opt.solver.heuristics.completion import MOST_TABLED, by_halves, by_table
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.domains import Domains

_CORE = 26  # seats that an exact re-split takes at once
_SAMPLE = 10  # of each party's weights, in looking for equal sums

Seats = Sequence[int]


def exchanged(assignment: Assignment, first: int, second: int, seats: Seats) -> Assignment:
    """Each of these seats goes from one of the two parties to the other."""
    owners = list(assignment.owners)
    for seat in seats:
        owners[seat] = first if owners[seat] == second else second
    return Assignment.from_owners(assignment.election, owners)


def evener_exchanges(
    query: Query, domains: Domains, assignment: Assignment, poor: int, rich: int, most: int
) -> Iterator[Seats]:
    """Exchanges that make the two evener and keep the cost within ``most``, the best first.

    They are one re-split of the lightest seats, and every move and swap. None is checked yet.
    """
    totals, weights, rank = list(assignment.scaled_totals), query.scaled.weights, query.rates.rank
    low, high, votes = totals[poor], totals[rich], query.scaled.votes
    before = sorted([rank(poor, low), rank(rich, high)])
    room = min(domains[poor].high - low, high - domains[rich].low)
    room = min(room, high - query.rates.least_total(rich, before[0]))
    if room <= 0:
        return

    def evenness(moved: int) -> list[int]:
        return sorted([rank(poor, low + moved), rank(rich, high - moved)])

    def keeps_cost(moved: int) -> bool:
        totals[poor], totals[rich] = low + moved, high - moved
        return query.objective.cost_of(totals) <= most

    given, taken = (_one_of_each_kind(query, assignment.bundles[party]) for party in (rich, poor))
    options: list[tuple[int, Seats]] = [(weights[seat], [seat]) for seat in given]
    options += [(weights[a] - weights[b], [a, b]) for a, b in product(given, taken)]
    ideal = (high * votes[poor] - low * votes[rich]) // (votes[poor] + votes[rich])
    options.append(_resplit(query, assignment, poor, rich, min(room, max(1, ideal))))
    better = [(evenness(moved), moved, seats) for moved, seats in options if 0 < moved <= room]
    for after, moved, seats in sorted(better, key=lambda entry: entry[0], reverse=True):
        if after > before and keeps_cost(moved):
            yield seats


def _one_of_each_kind(query: Query, bundle: Seats) -> list[int]:
    kinds = ((query.kind_of[seat], seat) for seat in bundle)
    return list({id(kind): seat for kind, seat in kinds if not kind.fixed}.values())


def _resplit(
    query: Query, assignment: Assignment, poor: int, rich: int, moved: int
) -> tuple[int, Seats]:
    """The exchange among the pair's lightest free seats that comes nearest to moving this much."""
    weights, kind_of = query.scaled.weights, query.kind_of
    pool = [*assignment.bundles[poor], *assignment.bundles[rich]]
    free = (s for s in pool if not (kind_of[s].fixed or kind_of[s].barred or kind_of[s].groups))
    core = sorted(free, key=weights.__getitem__)[:_CORE]
    own = {seat for seat in core if assignment.owners[seat] == poor}
    held = sum(weights[seat] for seat in own)
    nearest = by_table if held + moved <= MOST_TABLED else by_halves
    chosen = {core[at] for at in nearest([weights[seat] for seat in core], held + moved)}
    return sum(weights[seat] for seat in chosen) - held, sorted(own ^ chosen)


def equal_exchanges(query: Query, assignment: Assignment) -> Iterator[Assignment]:
    """Assignments with the same totals, where one or two seats went for two of other weights."""
    weights, bundles = query.scaled.weights, assignment.bundles
    seen: dict[int, list[tuple[int, Seats]]] = {}  # by total
    for party in sorted(query.parties, key=lambda party: -len(bundles[party]))[: 2 * _SAMPLE]:
        sample = bundles[party][-_SAMPLE:]
        for seats in (*((seat,) for seat in sample), *combinations(sample, 2)):
            total = weights[seats[0]] + (weights[seats[1]] if len(seats) > 1 else 0)
            for other, theirs in seen.setdefault(total, []):
                if other != party and weights[seats[0]] != weights[theirs[0]]:
                    yield exchanged(assignment, party, other, [*seats, *theirs])
            seen[total].append((party, seats))
