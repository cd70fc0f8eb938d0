"""The methods against their definitions, the classical results and the paper's theorems."""

import math
import random
from collections import Counter
from fractions import Fraction

import pytest

import wsam_opt as ws
from tests.support import random_election


def elections(count, seed=0):
    lots = random.Random(seed)
    return [random_election(lots) for _ in range(count)]


def by_definition(election, method):
    step = {"adams": 0, "sainte-lague": Fraction(1, 2), "dhondt": 1, "greedy": None}
    name = method.removesuffix("-unweighted")
    held = {party: Fraction(0) for party, votes in enumerate(election.votes) if votes}
    owners = [None] * len(election.seats)
    for seat in sorted(range(len(owners)), key=lambda seat: -election.weights[seat]):
        weight = election.weights[seat] if name == method else 1
        claims = {}
        for party, total in held.items():
            if name == "greedy":
                claims[party] = election.quotas[party] - total
            else:
                divisor = total + step[name] * weight
                claims[party] = election.votes[party] / divisor if divisor else math.inf
        owners[seat] = max(held, key=lambda party: (claims[party], election.votes[party], -party))
        held[owners[seat]] += weight
    return tuple(owners)


@pytest.mark.parametrize("method", ws.METHODS)
def test_each_follows_its_definition(method):
    lots = random.Random(1)
    crowded = [
        ws.Election(
            [base + lots.randint(0, 3) for _ in range(30)], [lots.randint(1, 4) for _ in range(70)]
        )
        for base in (1, 10**16)
    ]
    for election in [*elections(150), *crowded]:
        assignment = ws.assign(election, method)
        assert assignment.owners == by_definition(election, method)
        for turn in assignment.rounds():
            best = {p for p, claim in turn.claims.items() if claim == max(turn.claims.values())}
            assert best == set(turn.tied or [turn.winner])


@pytest.mark.parametrize(
    ("method", "seats"),
    [
        ("jefferson", [4, 3, 1, 0]),
        ("webster", [3, 3, 1, 1]),
        ("adams", [3, 3, 1, 1]),
        ("hamilton", [3, 3, 1, 1]),
        ("dhondt-unweighted", [4, 3, 1, 0]),
    ],
)
def test_equal_weights_give_the_classical_results(method, seats):
    assignment = ws.assign(ws.Election([100_000, 80_000, 30_000, 20_000], [7] * 8), method)
    assert list(map(len, assignment.bundles)) == seats


def test_with_equal_weights_greedy_takes_the_largest_remainders():
    lots = random.Random(2)
    for _ in range(100):
        election = ws.Election(lots.sample(range(1, 999), 5), [1] * lots.randint(1, 30))
        quotas, seats = election.quotas, [math.floor(quota) for quota in election.quotas]
        order = sorted(range(5), key=lambda p: (-(quotas[p] % 1), -quotas[p]))
        for party in order[: len(election.seats) - sum(seats)]:
            seats[party] += 1
        assert list(ws.assign(election, "greedy").representation) == seats
        assert ws.solve(election).delta == ws.assign(election, "greedy").delta
        for method in ("adams", "dhondt", "sainte-lague"):
            assert ws.assign(election, method) == ws.assign(election, f"{method}-unweighted")


@pytest.mark.parametrize(
    ("method", "axioms"),
    [("adams", "WEFX,WUQ-X"), ("dhondt", "WLQ-X-r"), ("greedy", "WLQ-X-r,WUQ-X")],
)
def test_the_papers_theorems_hold_under_every_tie_break(method, axioms):
    for election in elections(150):
        for outcome in ws.all_outcomes(election, method):
            assert all(ws.check(outcome, axioms).values())


def test_a_divisor_of_ones_own():
    for election in elections(60):
        assert ws.assign(election, lambda g, w: g + w / 2) == ws.assign(election, "Sainte-Laguë")
    with pytest.raises(ws.InputError, match="finite number, 0 or more"):
        ws.assign(ws.Election([1, 2], [1]), lambda g, w: g - w)


def test_ties_go_to_more_votes_then_to_the_first_listed():
    assignment = ws.assign(ws.Election({"A": 1, "B": 2, "C": 1}, [1, 1, 1, 1]), "dhondt")
    assert assignment.holders == ("B", "B", "A", "C")
    assert [(tie.round, tie.parties) for tie in assignment.ties] == [
        (2, ("B", "A", "C")),
        (3, ("A", "C")),
    ]


def test_a_seed_draws_fair_lots():
    election = ws.Election([1, 1, 1], [3, 2])
    drawn = [ws.assign(election, "greedy", seed=seed) for seed in range(600)]
    assert drawn[7] == ws.assign(election, "greedy", seed=7)
    assert set(drawn) == set(ws.all_outcomes(election, "greedy"))
    assert min(Counter(drawn).values()) > 70


@pytest.mark.parametrize("axiom", ["WLQo", "WUQo", "WLQ-X"])
def test_two_parties_can_always_have(axiom):
    lots = random.Random(3)
    for _ in range(200):
        most = lots.choice([4, 50, 10**9])
        weights = [lots.randint(1, most) for _ in range(lots.randint(1, 12))]
        election = ws.Election([lots.randint(1, 9), 0, lots.randint(1, 9)], weights)
        assert ws.check(ws.two_party_assignment(election, axiom))[axiom].holds
    with pytest.raises(ws.InputError, match="two parties with votes, not 3"):
        ws.two_party_assignment(ws.Election([1, 1, 1], [1]), axiom)


@pytest.mark.parametrize(
    ("method", "options", "divisor"),
    [
        ("huntington-hill", {}, None),
        ("sainte-lague", {"first_divisor": 1.4}, lambda g, w: g + w / 2 if g else w * 7 / 10),
        ("sainte-lague", {"first_divisor": 3}, lambda g, w: g + w / 2 if g else w * 3 / 2),
    ],
)
def test_the_methods_that_run_only_on_request(method, options, divisor):
    lots = random.Random(6)
    crowded = ws.Election([10**8 + lots.randint(0, 3) for _ in range(30)], [3, 2, 2, 1] * 16)
    for election in [*elections(60), crowded]:
        reference = election
        if divisor is None:  # the squares of the votes, over the square of the divisor
            reference = ws.Election([votes**2 for votes in election.votes], election.weights)
        expected = ws.assign(reference, divisor or (lambda g, w: g * (g + w)))
        result = ws.assign(election, method, **options)
        assert result.owners == expected.owners
        assert list(map(repr, result.ties)) == list(map(repr, expected.ties))
        assert all(
            turn.claims[turn.winner] == max(turn.claims.values()) for turn in result.rounds()
        )
    assert "huntington-hill" not in ws.METHODS


def test_a_first_divisor_holds_back_a_small_party():
    election = ws.Election([53, 24, 11], [1] * 5)
    for method in ("sainte-lague", "sainte-lague-unweighted"):
        assert ws.assign(election, method).representation == (3, 1, 1)
        assert ws.assign(election, method, first_divisor="1.4").representation == (3, 2, 0)
    with pytest.raises(ws.InputError, match="modifies Sainte-Laguë, and the method is dhondt"):
        ws.assign(election, "dhondt", first_divisor=1.4)
    with pytest.raises(ws.InputError, match="Give a number above 0"):
        ws.assign(election, "webster", first_divisor=0)


def test_other_names():
    names = ["Hare-Niemeyer", "hare", "largest remainder", "Schepers", "Huntington–Hill"]
    found = [ws.assign(ws.Election([1], [1]), name).method for name in names]
    assert found == [*["greedy"] * 3, "sainte-lague", "huntington-hill"]


@pytest.mark.parametrize(
    "typed",
    [
        *("huntington", "hill", "dean", "danish", "droop", "hare-clark", "modified-sainte-lague"),
        *("dhondt-weighted", "greedy-unweighted", "dean-unweighted", "huntington-hill-unweighted"),
    ],
)
def test_the_hint_suggests_no_other_method(typed):
    with pytest.raises(ws.InputError, match=r"Choose from adams, .* huntington-hill"):
        ws.assign(ws.Election([1], [1]), typed)


def test_a_seed_draws_the_lots_that_it_always_did():
    election = ws.Election([1, 1, 1, 2], [3, 3, 2, 2, 1, 1, 1])
    drawn = ["".join(ws.assign(election, method, seed=11).holders) for method in ws.METHODS[:4]]
    assert drawn == ["4123434", "4431223", "4123443", "4132442"]
