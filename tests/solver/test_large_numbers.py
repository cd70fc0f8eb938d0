"""The objectives other than δ on CP-SAT, where their costs pass 64 bits and are rounded."""

import random

import pytest

import wsam_opt as ws
from tests.support import literal_score, valid_assignments


def assert_optimal(election, objective):
    least = min(literal_score(found, objective) for found in valid_assignments(election, []))
    result = ws.solve(election, objective=objective, engine="cp-sat", workers=1)
    assert (result.status, result.score) == ("optimal", abs(least)), (election.weights, objective)


@pytest.mark.parametrize("objective", ["squares", "sainte-lague"])
def test_totals_above_one_cap_stay_open_under_the_next(objective):
    weights = [2_000_043, 1_000_036, 2_000_010, 1_000_036, 2_000_003]
    assert_optimal(ws.Election([5, 5, 5], weights), objective)


def test_a_gap_that_is_alike_at_both_ends_of_its_window():
    weights = [1_248_067_607, 859_331_783, 744_194_157, 1_347_418_197, 508_188_523]
    assert_optimal(ws.Election([2, 2, 2], weights), "largest-gap")


@pytest.mark.parametrize("seeds", [range(10), pytest.param(range(10, 150), marks=pytest.mark.slow)])
def test_nearly_equal_weights_of_any_size(seeds):
    for seed in seeds:
        lots = random.Random(seed)
        size, noise = 10 ** lots.choice([6, 9, 12, 15]) // 2, lots.choice([50, 10**5])
        weights = [lots.randint(1, 2) * size + lots.randrange(noise) for _ in range(5)]
        votes = [lots.randint(1, lots.choice([1, 5])) for _ in range(3)]
        assert_optimal(ws.Election(votes, weights), ws.OBJECTIVES[1 + seed % 5])


def test_a_model_takes_an_objective_that_its_export_cannot():
    election = ws.Election([523_417, 312_071, 164_523], [120, 95, 60, 45, 30])
    with pytest.warns(ws.InputNotice, match="model.cp has none"):
        model = ws.Model(election, objective="maximin")
    model.cp.add(model.holds("1", "1") == 0)
    expected = ws.solve(election, rules=ws.Bar("1", "1"), objective="maximin")
    assert (model.solve().status, model.solve().score) == ("optimal", expected.score)
    with pytest.raises(ws.InputError, match="64 bits"):
        ws.export_model(election, objective="maximin")


def test_the_table_of_subsets_stands_aside_for_very_many_parties():
    election = ws.Election([9_000, 5_000, *range(1, 999)], [900, 500, 41])
    result = ws.solve(election, even=False, workers=1)
    assert result.assignment.holders == ("1", "2", "1000")
