"""The worked examples of the paper, with its slips corrected."""

from fractions import Fraction

import pytest

import wsam_opt as ws
from tests.support import every_assignment

RUNNING = ws.Election([60, 30, 10], [10, 6, 4, 2])


def holders(assignment):
    return tuple(map(int, assignment.holders))


def verdicts(votes, weights, owners):
    return ws.check(ws.Assignment(ws.Election(votes, weights), owners))


def test_the_running_example():
    assert RUNNING.quotas == (Fraction("13.2"), Fraction("6.6"), Fraction("2.2"))
    assert holders(ws.assign(RUNNING, "adams")) == (1, 2, 3, 1)
    assert holders(ws.assign(RUNNING, "dhondt")) == (1, 2, 1, 3)
    assert holders(ws.assign(RUNNING, "greedy")) == (1, 2, 1, 3)


@pytest.mark.parametrize(
    ("votes", "weights", "quotas"),
    [
        ([1, 1, 1], [3, 2, 1], (2, 2)),
        ([1, 1], [97, 1, 1, 1], (2, 97)),  # ℓ° may use only its share of the number of seats
        ([1, 1], [99, 1], (1, 99)),
    ],
)
def test_obtainable_quotas(votes, weights, quotas):
    assert set(ws.obtainable_quotas(ws.Election(votes, weights)).values()) == {quotas}


def test_the_upper_quota_takes_no_notice_of_the_number_of_seats():
    election = ws.Election([40, 15, 15, 15, 15], [5, 1, 1, 1, 1, 1])
    assert [upper for _, upper in ws.obtainable_quotas(election).values()] == [4, 2, 2, 2, 2]


@pytest.mark.parametrize("engine", ["auto", "cp-sat"])
@pytest.mark.parametrize(
    ("votes", "weights", "require"),
    [
        ([1, 1], [99, 1], ("WLQ-floor",)),
        ([1, 1], [99, 1], ("WUQ-ceil",)),
        ([1, 1, 1], [3, 2, 1], ("WLQo",)),
        ([1, 1, 1], [3, 2, 1], ("WUQo",)),
        ([1, 1, 1], [2, 1], ("WLQ-X",)),
        ([4, 1, 1], [1, 1, 1], ("WEF1", "WLQ-1")),
    ],
)
def test_what_may_not_exist(votes, weights, require, engine):
    election = ws.Election(votes, weights)
    assert not any(all(ws.check(a, require).values()) for a in every_assignment(election))
    result = ws.exists(election, require, engine=engine)
    assert (result.status, result.conflict) == ("infeasible", require)


@pytest.mark.parametrize(
    ("votes", "weights", "owners", "met", "failed"),
    [
        ([1, 1], [97, 1, 1, 1], [1, 1, 2, 2], "WLQo", "WLQ-X-r"),
        ([10, 2], [10, 1, 1], [1, 1, 1], "WLQ-1", "WLQ-X-r"),
        ([3, 2, 1], [3, 2, 1], [3, 2, 1], "WUQ-X", "WUQo"),
        ([2, 1], [2, 1], [2, 1], "WLQ-X", "WLQo"),
        ([1, 1], [11, 2, 1], [1, 2, 1], "WEF1", "WUQ-X"),
        ([100] + [1] * 100, [1, 1, 1, 1], [1, 1, 1, 1], "WWEF1", "WUQ-1"),
    ],
)
def test_what_does_not_imply_what(votes, weights, owners, met, failed):
    found = verdicts(votes, weights, owners)
    assert (found[met].holds, found[failed].holds) == (True, False)


def test_reaching_the_quota_is_not_passing_it():
    verdict = verdicts([3, 2, 1], [3, 2, 1], [3, 2, 1])["WLQ-X"]
    assert (verdict.holds, verdict.parties, verdict.seat) == (False, ("1",), "2")


def test_dhondt_needs_the_weights():
    election = ws.Election([10, 2], [10, 1, 1])
    counting = ws.assign(election, "dhondt-unweighted")
    assert holders(counting) == (1, 1, 1)
    assert [r.claims["1"] for r in counting.rounds()] == [10, 5, Fraction(10, 3)]
    assert holders(ws.assign(election, "dhondt")) == (1, 2, 2)


@pytest.mark.parametrize(
    ("method", "votes", "weights", "axiom"),
    [
        ("adams", [9, 1, 1, 1], [1, 1, 1, 1], "WLQ-1"),
        ("dhondt", [100] + [1] * 100, [1, 1, 1, 1], "WUQ-1"),
    ],
)
def test_where_methods_fail(method, votes, weights, axiom):
    outcomes = list(ws.all_outcomes(ws.Election(votes, weights), method))
    assert {ws.check(outcome)[axiom].holds for outcome in outcomes} == {False}


@pytest.mark.parametrize(
    ("method", "votes", "before", "after", "loser"),
    [
        ("adams", [5, 5, 2], {8: (1, 2), 3: (3,), 2: (3,)}, [8, 8, 4, 3, 2], 3),
        ("dhondt", [21, 10, 10], {2: (1, 1)}, [3, 2, 2], 1),
        ("greedy", [5, 4, 1], {4: (1,), 3: (2,), 2: (3,)}, [4, 3, 2, 1], 3),
    ],
)
def test_a_new_seat_can_cost_a_party(method, votes, before, after, loser):
    weights = [weight for weight, owners in before.items() for _ in owners]
    small, large = (ws.assign(ws.Election(votes, w), method) for w in (weights, after))
    assert holders(small) == sum(before.values(), ())
    assert large.representation[loser - 1] < small.representation[loser - 1]


@pytest.mark.parametrize("engine", ["auto", "cp-sat"])
@pytest.mark.parametrize(
    ("votes", "weights", "caps", "axiom"),
    [
        ([3, 3, 3, 1], [15, 15] + [1] * 70, [2, 2, 2, 66], "WLQ-1"),
        ([1, 1, 1], [3] * 5, [1, 1, 3], "WUQ-1"),
    ],
)
def test_without_full_supply(votes, weights, caps, axiom, engine):
    election = ws.Election(votes, weights)
    rules = [ws.MaxSeats(party, cap) for party, cap in zip(election.parties, caps, strict=True)]
    assert ws.exists(election, axiom, engine=engine).status == "feasible"
    assert ws.exists(election, rules=rules, engine=engine).status == "feasible"
    result = ws.exists(election, axiom, rules=rules, engine=engine)
    assert result.status == "infeasible"
    assert axiom in result.conflict


def test_no_optimal_method_is_house_monotone():
    totals = [
        [a.representation for a in ws.solve(ws.Election([3, 1], weights), all_optima=9).optima]
        for weights in ([4, 3], [4, 3, 2])
    ]
    assert totals == [[(4, 3)], [(7, 2)]]
