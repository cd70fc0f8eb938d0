"""Each step alone, against brute force and against CP-SAT."""

import random

import pytest

import wsam_opt as ws
from tests.support import least_delta, random_axioms, random_election, with_random_rules
from wsam_opt.core.deadline import Deadline
from wsam_opt.solver.query import Query
from wsam_opt.solver.scheduler import STEPS
from wsam_opt.solver.search import Search
from wsam_opt.solver.totals.domains import Impossible

BY_NAME = {step.__name__: step for step, _, _ in STEPS}
COMPLETE = {"party_search", "near_bundles"}


def run_alone(name, election, require, first=False, work=2_000_000):
    search = Search(Query(election, require), Deadline(), first=first)
    try:
        if name == "resplit":
            list(BY_NAME["late_baselines"](search))
        for spent in BY_NAME[name](search):
            work -= spent
            if search.done or work < 0:
                break
    except Impossible as impossible:
        search.refute(impossible)
    return search


def assert_sound(name, election, require, least, first=False):
    search = run_alone(name, election, require, first)
    case = (name, election.votes, election.weights, election.holders, election.rules, require)
    if least is None:
        assert search.best is None, case
    else:
        assert search.status != "infeasible", case
        assert search.query.delta(search.proved_excess) <= least, case
        assert search.status != "optimal" or search.best.delta == least, case
    assert search.done or name not in COMPLETE, case


def check_against_brute_force(seed):
    lots = random.Random(seed)
    election, require = random_election(lots), random_axioms(lots)
    if seed % 2:
        election = with_random_rules(lots, election)
    least = least_delta(election, require)
    for name in BY_NAME:
        assert_sound(name, election, require, least, first=seed % 5 == 0)


def check_against_cp_sat(seed):
    lots = random.Random(seed)
    votes = [lots.randint(1, lots.choice([3, 80])) for _ in range(lots.randint(3, 5))]
    weights = [lots.randint(1, lots.choice([9, 40, 200])) for _ in range(lots.randint(7, 11))]
    election, require = ws.Election(votes, weights), random_axioms(lots)
    if seed % 2:
        election = with_random_rules(lots, election)
    result = ws.solve(election, require, engine="cp-sat", workers=1, explain=False)
    assert result.status in ("optimal", "infeasible")
    for name in BY_NAME:
        assert_sound(name, election, require, result.delta)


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
