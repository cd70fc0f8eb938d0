"""Each step alone, against brute force and against CP-SAT."""

import random

import pytest

import wsam_opt as ws
from benchmarks.small import draw_query
from tests.support import (
    least_delta,
    literal_score,
    random_axioms,
    random_election,
    rates,
    valid_assignments,
    with_random_rules,
)
from wsam_opt.core.deadline import Deadline
from wsam_opt.objectives import CATALOGUE
from wsam_opt.solver import scheduler
from wsam_opt.solver.query import Aim, Query
from wsam_opt.solver.search import Search
from wsam_opt.solver.steps import STEPS, subset_table
from wsam_opt.solver.totals.counting import Impossible

BY_NAME = {step.__name__: step for step, _, _ in STEPS} | {"subset_table": subset_table}
COMPLETE = {"party_search", "near_bundles", "subset_table"}


def run_alone(name, election, require, first, objective, work=2_000_000):
    query = Query(election, require, aim=Aim(CATALOGUE[objective](election)))
    search = Search(query, Deadline(), first=first)
    try:
        if name == "resplit":
            list(BY_NAME["baselines"](search))
        for spent in BY_NAME[name](search):
            work -= spent
            if search.done or work < 0:
                break
    except Impossible as impossible:
        search.refute(impossible)
    return search


def assert_sound(name, election, require, least, first=False, objective="delta"):
    search = run_alone(name, election, require, first, objective)
    case = (
        name,
        election.votes,
        election.weights,
        election.holders,
        election.rules,
        require,
        objective,
    )
    if least is None:
        assert search.best is None, case
    else:
        assert search.status != "infeasible", case
        scored = search.query.objective
        assert scored.sense * scored.score_bound(search.proved_cost) <= least, case
        assert search.status != "optimal" or literal_score(search.best, objective) == least, case
    assert search.done or name not in COMPLETE, case


def check_against_brute_force(seed):
    lots = random.Random(seed)
    election, require = random_election(lots), random_axioms(lots)
    if seed % 2:
        election = with_random_rules(lots, election)
    valid = list(valid_assignments(election, require))
    for objective in ("delta", lots.choice(ws.OBJECTIVES[1:])):
        least = min((literal_score(found, objective) for found in valid), default=None)
        for name in BY_NAME:
            assert_sound(name, election, require, least, seed % 5 == 0, objective)


def check_against_cp_sat(seed):
    lots = random.Random(seed)
    votes = [lots.randint(1, lots.choice([3, 80])) for _ in range(lots.randint(3, 5))]
    weights = [lots.randint(1, lots.choice([9, 40, 200])) for _ in range(lots.randint(7, 11))]
    election, require = ws.Election(votes, weights), random_axioms(lots)
    if seed % 2:
        election = with_random_rules(lots, election)
    objective = lots.choice(["delta", lots.choice(ws.OBJECTIVES)])
    options = {"engine": "cp-sat", "workers": 1, "explain": False, "even": False}
    result = ws.solve(election, require, objective=objective, **options)
    least = result.assignment and literal_score(result.assignment, objective)
    assert result.status in ("optimal", "infeasible")
    for name in BY_NAME:
        assert_sound(name, election, require, least, objective=objective)


@pytest.mark.parametrize("block", range(4))
def test_each_step_agrees_with_brute_force(block):
    for seed in range(60 * block, 60 * block + 60):
        check_against_brute_force(seed)


def test_counting_the_changes_agrees_with_brute_force():
    for seed in range(120):
        lots = random.Random(seed)
        election = with_random_rules(lots, random_election(lots), most=1)
        election = election.with_rules([*election.rules, ws.MaxChanges(lots.randint(0, 2))])
        assert_sound("few_moves", election, [], least_delta(election))


def test_each_step_agrees_with_cp_sat():
    for seed in range(24):
        check_against_cp_sat(seed)


def check_the_table_against_the_other_steps(seed, monkeypatch):
    lots = random.Random(seed)
    election, require = draw_query(lots, seats=(7, 8, 9, 10))
    options = {"objective": lots.choice(["delta", *ws.OBJECTIVES]), "explain": False}
    answers = []
    for steps in ([(subset_table, 0, 1)], STEPS):
        monkeypatch.setattr(scheduler, "steps_for", lambda query, steps=steps: steps)
        found = ws.solve(election, require, all_optima=5, workers=1, time_limit=600, **options)
        best = found.assignment and (rates(found.assignment), found.assignment.changes)
        answers.append((found.status, found.score, len(found.optima), best, found.tied))
        if found.unproved:
            return
    assert answers[0] == answers[1], seed


@pytest.mark.parametrize("seeds", [range(15), pytest.param(range(15, 150), marks=pytest.mark.slow)])
def test_the_table_of_subsets_agrees_with_the_other_steps(seeds, monkeypatch):
    for seed in seeds:
        check_the_table_against_the_other_steps(seed, monkeypatch)
