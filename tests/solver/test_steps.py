"""Each step alone, against brute force and against CP-SAT."""

import math
import random
from functools import partial

import pytest

import wsam_opt as ws
from benchmarks.changes import shifted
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
from wsam_opt.solver.cpsat.favoured import place_favoured
from wsam_opt.solver.exhaustive import moves, moves_kernel
from wsam_opt.solver.exhaustive.compiled import Compiled
from wsam_opt.solver.exhaustive.moves import search_by_moves
from wsam_opt.solver.heuristics.fill import fill_around
from wsam_opt.solver.kinds import Allowance
from wsam_opt.solver.query import Aim, Query
from wsam_opt.solver.search import Search
from wsam_opt.solver.stages.preferences import PREFERENCES, _measure
from wsam_opt.solver.steps import STEPS, subset_table
from wsam_opt.solver.totals.counting import Impossible

BY_NAME = {step.__name__: step for step, _, _ in STEPS} | {"subset_table": subset_table}
COMPLETE = {"party_search", "near_bundles", "subset_table"}


def run_alone(name, election, require, first, objective, work=2_000_000):
    query = Query(election, require, aim=Aim(CATALOGUE[objective](election)))
    search = Search(query, Deadline(), first=first)
    search.work = 10**9  # for the steps that wait until a search is long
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
        require = random_axioms(lots)
        assert_sound("moves", election, require, least_delta(election, require))


def capped_query(seed):
    """With a cap on changes, or on the wishes that are not met."""
    lots = random.Random(seed)
    election, require = draw_query(lots, seats=(7, 8, 9, 10))
    parties, seats = election.parties, election.seats
    election = ws.Election(
        election.votes,
        election.weights,
        rules=election.rules,
        holders=election.holders or [lots.choice(parties) for _ in seats],
        wishes={party: lots.sample(seats, 2) for party in parties},
    )
    measure = _measure(election, PREFERENCES[seed % 2])._replace(most=lots.randint(0, 4))
    objective = CATALOGUE["delta" if seed % 2 else lots.choice(ws.OBJECTIVES)](election)
    return Query(election, require[:1], [measure], aim=Aim(objective))


def finished(step, query):
    search = Search(query, Deadline())
    try:
        for _ in step(search):
            if search.done:
                break
    except Impossible as impossible:
        search.refute(impossible)
    return search


def by_moves(search):
    return search_by_moves(search, search.query.allowances[-1])


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 150), marks=pytest.mark.slow)])
def test_the_steps_for_changes_and_wishes_agree_with_the_table(seeds):
    proved = 0
    for seed in seeds:
        if (query := capped_query(seed)).fits_words:
            truth = finished(subset_table, query)
            step = partial(place_favoured, fill=fill_around) if seed % 2 else by_moves
            search = finished(step, query)
            assert search.done or seed % 2, seed
            assert search.limit >= truth.limit or truth.best is None, seed
            if search.done:
                assert search.status == truth.status, seed
                assert truth.best is None or search.limit == truth.limit, seed
                proved += 1
    assert proved > len(seeds) // 2


@pytest.mark.parametrize(
    "seeds", [range(80), pytest.param(range(80, 1_500), marks=pytest.mark.slow)]
)
def test_the_search_by_moves_prunes_only_what_is_envied(seeds):
    found = 0
    for seed in seeds:
        lots = random.Random(seed)
        votes = [lots.randint(1, lots.choice([3, 50])) for _ in range(lots.randint(2, 4))]
        weights = [lots.randint(1, lots.choice([9, 90])) for _ in range(lots.randint(3, 10))]
        election = ws.Election(votes, weights)
        holders = list(ws.assign(election, lots.choice(["greedy", "adams", "dhondt"])).holders)
        for _ in range(lots.randint(0, 3)):
            holders[lots.randrange(len(holders))] = lots.choice([*election.parties, None])
        rules = [ws.MaxChanges(lots.randint(0, 4))]
        rules += [ws.Fix(lots.choice(election.seats), lots.choice(election.parties))] * (
            seed % 3 == 0
        )
        if any(holders):
            election = ws.Election(votes, weights, holders=holders, rules=rules)
            query = Query(election, [lots.choice(["WEF1", "WEFX"])])
            truth, search = finished(subset_table, query), finished(by_moves, query)
            assert search.status == truth.status, seed
            assert truth.best is None or search.limit == truth.limit, seed
            found += truth.best is not None
    assert found > len(seeds) // 3


@pytest.mark.slow
@pytest.mark.parametrize(("require", "most"), [([], 5), (["WEFX"], 8), (["WEF1"], 5)])
def test_the_search_by_moves_takes_the_same_path_once_compiled(require, most, monkeypatch):
    election = next(shifted("dense", 1, 0)).with_rules([ws.MaxChanges(most)])
    paths = []
    for plain_seconds in (-math.inf, math.inf):
        monkeypatch.setattr(moves, "search_moves", Compiled(moves_kernel._search, {}))
        moves.search_moves.plain_seconds = plain_seconds
        search = Search(Query(election, require), Deadline())
        paths.append((list(by_moves(search)), search.best.owners, search.status))
    assert moves.search_moves.run is not moves_kernel._search
    assert paths[0] == paths[1]
    assert paths[0][2] == "optimal"


def test_a_cap_on_changes_is_no_bound_on_the_wishes():
    election = ws.Election([1, 1], [2, 1], holders=["1", "2"], rules=[ws.MaxChanges(1)])
    wishes = Allowance((frozenset([1]), frozenset()), 0)
    assert Query(election).adding(wishes).allowances[-1] is wishes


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
