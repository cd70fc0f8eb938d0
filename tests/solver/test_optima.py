"""Objectives, evenness, ties, lots and the trade-off, against brute force."""

import random
import warnings
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations

import pytest

import wsam_opt as ws
from tests.support import (
    ROOT,
    literal_score,
    random_axioms,
    random_election,
    rates,
    shape,
    valid_assignments,
    with_random_rules,
)
from wsam_opt.objectives import PaidIn
from wsam_opt.solver.api import prepared

ENGINES = ["auto", "cp-sat"]


def draw(seed):
    lots = random.Random(seed)
    election = random_election(lots, most=lots.choice([None, None, 10**7]))
    if seed % 3:
        election = with_random_rules(lots, election, most=seed % 3)
    return lots, election, random_axioms(lots)[:1], lots.choice(["delta", *ws.OBJECTIVES])


def best_of(assignments, *measures):
    for measure in measures:
        best = max(map(measure, assignments))
        assignments = [found for found in assignments if measure(found) == best]
    return assignments


def is_tied(election, equals):
    """None where that turns on whether equal parties with holders, wishes or rules are alike."""
    if len({shape(found) for found in equals}) == 1:
        return False
    if len({tuple(sorted(zip(election.votes, shape(a), strict=True))) for a in equals}) > 1:
        return True
    return None if election.holders else False


def check_choice(seed):
    lots, election, require, objective = draw(seed)
    valid = list(valid_assignments(election, require))
    options = {"objective": objective, "seed": lots.choice([None, seed]), "contested": True}
    for engine in ENGINES:
        result = ws.solve(election, require, engine=engine, workers=1, explain=False, **options)
        assert (result.status, result.found) == (
            ("optimal", True) if valid else ("infeasible", False)
        )
        if not valid:
            continue
        optima = best_of(valid, lambda found: -literal_score(found, objective))
        equals = best_of(optima, rates, lambda a: -a.changes, lambda a: a.wishes_met)
        assert result.assignment in equals
        assert result.score == result.score_bound == abs(literal_score(optima[0], objective))
        assert result.bound <= min(found.delta for found in valid)
        assert (result.evenest, result.unproved, result.contested_complete) == (True, (), True)
        assert is_tied(election, equals) in (result.tied, None)
        holders = {seat: {a.holder_of(seat) for a in equals} for seat in election.seats}
        contested = {seat: set(parties) for seat, parties in result.contested.items()}
        assert contested == {seat: parties for seat, parties in holders.items() if len(parties) > 1}
        if election.holders:
            assert result.fewest_changes == min(found.changes for found in optima)
        for group in result.swaps:
            for seat, other in combinations(map(election.seats.index, group), 2):
                owners = list(result.assignment.owners)
                owners[seat], owners[other] = owners[other], owners[seat]
                assert ws.Assignment.from_owners(election, owners) in valid


def check_preference(seed):
    lots, election, require, objective = draw(3 * seed + 1)
    valid = list(valid_assignments(election, require))
    tolerance = lots.choice([0, Fraction(1, 7), 2])
    if valid:
        least = min(literal_score(found, objective) for found in valid)
        near = [a for a in valid if literal_score(a, objective) <= least + tolerance]
        order = [lambda a: a.wishes_met, lambda a: -literal_score(a, objective), rates]
        options = {"objective": objective, "prefer": "wishes", "tolerance": tolerance}
        result = ws.solve(election, require, engine=lots.choice(ENGINES), workers=1, **options)
        assert (result.status, result.score_bound) == ("optimal", abs(least))
        assert result.assignment in best_of(near, *order, lambda a: -a.changes)


def check_trade_off(seed):
    lots, election, require, objective = draw(3 * seed + 1)
    pairs = {(a.changes, literal_score(a, objective)) for a in valid_assignments(election, require)}
    front = [p for p in pairs if not any(o != p and o[0] <= p[0] and o[1] <= p[1] for o in pairs)]
    found = ws.trade_off(election, require, objective=objective, engine=lots.choice(ENGINES))
    assert [
        (r.assignment.changes, literal_score(r.assignment, objective)) for r in found
    ] == sorted(front)
    assert found.complete
    assert all(result.status == "optimal" for result in found)


def check_leximin_alone(seed):
    """With nothing listed, the maximin searches and the seat-by-seat questions must do it all."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("wsam_opt.solver.stages.ties.Ties.list_up_to", lambda *_: None)
        patch.setattr("wsam_opt.solver.stages.evenness.Leximin._descend", lambda *_: None)
        check_choice(seed + 10**6)


def check_paying_in(seed):
    lots, election, require, _ = draw(seed)
    share = (
        election.total_weight
        / election.total_votes
        * Fraction(lots.randint(2, 20), lots.randint(7, 11))
    )
    wishes = dict(zip(election.parties, election.wishes, strict=True))
    rules = [rule for rule in election.rules if not isinstance(rule, ws.MaxChanges)]
    estate = ws.Election(
        [v * share for v in election.votes], election.weights, wishes=wishes, rules=rules
    )

    def paid_in(found):
        return sum(
            max(0, r - due) for r, due in zip(found.representation, estate.votes, strict=True)
        )

    options = {"engine": lots.choice(ENGINES), "workers": 1, "explain": False}
    result = prepared(estate, require, options, scoring=PaidIn, order=("wishes", "evenness")).work()
    if valid := list(valid_assignments(estate, require)):
        assert result.assignment in best_of(
            valid, lambda a: -paid_in(a), lambda a: a.wishes_met, rates
        )
        assert (result.status, result.score) == ("optimal", paid_in(result.assignment))
    else:
        assert result.status == "infeasible"


CHECKS = {
    check_choice: 50,
    check_paying_in: 40,
    check_leximin_alone: 35,
    check_preference: 30,
    check_trade_off: 25,
}


@pytest.mark.parametrize("check", CHECKS)
def test_against_brute_force(check):
    for seed in range(CHECKS[check]):
        check(seed)


@pytest.mark.slow
@pytest.mark.parametrize("check", CHECKS)
def test_against_brute_force_at_length(check):
    for seed in range(100, 400):
        check(seed)


@pytest.mark.parametrize(
    ("objective", "method"),
    [
        *((name, "greedy") for name in ("delta", "largest-gap", "squares")),
        *zip(ws.OBJECTIVES[3:], ("sainte-lague", "dhondt", "adams"), strict=True),
    ],
)
def test_on_equal_weights_a_classical_method_is_optimal(objective, method):
    lots = random.Random(1)
    for _ in range(12):
        election = ws.Election(
            [lots.randint(1, 9_999) for _ in range(7)], [1] * lots.randint(7, 150)
        )
        result = ws.solve(election, objective=objective)
        assert (result.status, result.evenest) == ("optimal", True)
        assert result.score == abs(literal_score(ws.assign(election, method), objective))


def test_every_heir_gets_something():
    result = ws.solve(ws.Election([1] * 4, [520, 61, 30, 18, 12, 7, 3]))
    assert sorted(result.assignment.representation) == [33, 37, 61, 520]


def test_the_order_of_the_rows_does_not_decide():
    for votes in permutations([3, 1]):
        assert ws.solve(ws.Election(votes, [1, 1])).assignment.representation == (1, 1)


def test_a_council_changes_no_more_than_it_must_and_draws_evenly():
    council = ws.load(ROOT / "tests" / "solver" / "council.json")
    result = ws.solve(council, "WEFX", all_optima=9)
    assert (result.assignment.changes, result.fewest_changes, len(result.optima)) == (9, 9, 5)
    election = ws.Election([2, 3], {"A": 4, "B": 3, "C": 2, "D": 1})
    drawn = [ws.solve(election, seed=seed) for seed in range(100)]
    assert {(result.tied, result.draw_size) for result in drawn} == {(True, 2)}
    assert min(Counter(result.assignment for result in drawn).values()) > 35


def test_lots_reach_beyond_a_list():
    [election] = ws.draw_elections("committee", 1, 3)
    first, again, other = (ws.solve(election, seed=seed) for seed in (1, 1, 2))
    assert first.assignment == again.assignment != other.assignment
    assert first.assignment.representation == other.assignment.representation


def test_stages_that_run_out_leave_the_score_proved(monkeypatch):
    monkeypatch.setattr("wsam_opt.solver.api._STAGE_WORK", 1)
    weights = [10**6, *random.Random(0).sample(range(1_000, 9_000), 30)]
    result = ws.solve(ws.Election([1] * 4, weights))
    assert (result.status, result.evenest, result.unproved) == ("optimal", False, ("evenness",))
    assert ws.solve(ws.Election([1] * 4, weights), even=False).evenest is None


def test_a_result_without_an_assignment_is_true_but_warns():
    election = ws.Election([1, 1, 1], [2, 1])
    with pytest.warns(UserWarning, match="result.found"):
        assert ws.exists(election, "WUQo")
    with warnings.catch_warnings(action="error"):
        assert ws.exists(election, "WEFX")


def test_no_time_limit_gives_the_stages_the_usual_work():
    election = ws.Election([1, 1], [2, 1])
    unlimited, usual = (prepared(election, (), {"time_limit": limit}) for limit in (None, 60))
    assert unlimited._wants.work == usual._wants.work


def test_seats_that_must_be_both_together_and_apart_are_seen_at_once():
    election = ws.Election([1] * 3, [5] * 24 + [1])
    rules = [ws.Apart(["1", "2", "3"]), ws.Together(["1", "2"])]
    assert list(ws.assignments(election, rules=rules)) == []
    assert ws.exists(election, rules=rules).reason == (
        "The seats 1 and 2 must go together, but no party may hold more than 1 of 1, 2 and 3."
    )
