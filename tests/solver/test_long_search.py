"""The compiled search party by party, against the table of subsets and the tree in Python."""

import random
import sys
from contextlib import suppress

import pytest

import wsam_opt as ws
from tests.solver.test_steps import finished
from tests.support import random_axioms
from wsam_opt.core.deadline import Deadline
from wsam_opt.solver import steps
from wsam_opt.solver.exhaustive.compiled import Compiled
from wsam_opt.solver.exhaustive.parties import kernel
from wsam_opt.solver.exhaustive.parties.long_search import search_long
from wsam_opt.solver.exhaustive.parties.tree import party_search
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Collection, Search
from wsam_opt.solver.totals.counting import Impossible

PRUNED_BY = ["WEF1", "WEFX", "WLQ-X", "WUQ-1", "WUQ-X", "WLQo", "WUQo"]


def draw(seed, parties, seats):
    """With twins, equal weights, idle parties, and weights on either side of a word's 64 bits."""
    lots = random.Random(seed)
    most_votes, most_weight = lots.choice([2, 9, 300]), lots.choice([4, 30, 66, 130, 700])
    votes = [lots.randint(1, most_votes) for _ in range(lots.randint(*parties))]
    weights = [lots.randint(1, most_weight) for _ in range(lots.randint(*seats))]
    require = (
        random_axioms(lots) if seats[1] < 10 and seed % 2 else lots.sample(PRUNED_BY, seed % 3)
    )
    return Query(ws.Election(votes + [0] * (seed % 7 == 0), weights), require)


def answer(search):
    return search.status, search.best and search.best.delta


@pytest.mark.parametrize(
    "seeds", [range(200), pytest.param(range(200, 3_000), marks=pytest.mark.slow)]
)
def test_it_agrees_with_the_table_of_subsets(seeds):
    for seed in seeds:
        query = draw(seed, (1, 5), (1, 8))
        assert answer(finished(search_long, query)) == answer(
            finished(steps.subset_table, query)
        ), seed


@pytest.mark.parametrize("seeds", [range(40), pytest.param(range(40, 600), marks=pytest.mark.slow)])
def test_it_agrees_with_the_tree_on_mid_sized_elections(seeds):
    for seed in seeds:
        query = draw(seed, (4, 8), (10, 16))
        assert answer(finished(search_long, query)) == answer(finished(party_search, query)), seed


def test_it_lists_the_same_optima_as_the_tree():
    for seed in range(60):
        query = draw(seed, (2, 5), (4, 9))
        if (optimum := finished(party_search, query).best) is not None:
            forms = []
            for step in (search_long, party_search):
                collection = Collection(query, Deadline(), optimum, 10**6, query.scaled.weights)
                list(step(collection))
                forms.append(set(collection.found))
            assert forms[0] == forms[1], seed


def path_of(query):
    search = Search(query, Deadline())
    with suppress(Impossible):
        return list(search_long(search)), search.best, search.bound


@pytest.mark.slow
def test_it_takes_the_same_path_uncompiled(monkeypatch):
    for seed in range(60):
        compiled = path_of(query := draw(seed, (3, 6), (8, 11)))
        with monkeypatch.context() as patch:
            patch.setattr(kernel.ADVANCE, "run", kernel.ADVANCE.plain)
            assert path_of(query) == compiled, seed
    assert kernel.ADVANCE.run is not kernel.ADVANCE.plain


def test_wide_gaps_between_the_totals_are_crossed():
    for seed in range(30):
        lots = random.Random(seed)
        weights = [lots.randint(2_500, 2_600) for _ in range(lots.randint(3, 9))]
        query = Query(
            ws.Election([lots.randint(1, 9) for _ in range(4)], weights), ["WEFX"][: seed % 2]
        )
        assert answer(finished(search_long, query)) == answer(
            finished(steps.subset_table, query)
        ), seed


def test_it_stands_aside_where_numba_does_not_load(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setattr(kernel, "ADVANCE", Compiled(kernel.ADVANCE.plain, {}))
    search = finished(search_long, Query(ws.Election([5, 3, 2], [9, 7, 4, 2])))
    assert search.status == "unknown"


@pytest.mark.slow
def test_small_parties_that_leave_the_prices_flat_are_proved():
    result = ws.solve(ws.draw_elections("coarse", 4, 2026)[3], even=False, time_limit=600)
    assert (result.status, round(float(result.delta), 3)) == ("optimal", 2.417)
