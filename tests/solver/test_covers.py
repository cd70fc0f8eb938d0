"""Listing bundles and covering the seats with them: plain and compiled, and under every demand."""

import math
import os
import random
import subprocess
import sys
import threading
from contextlib import suppress
from itertools import product
from operator import mul

import numpy as np
import pytest

import wsam_opt as ws
from tests.support import ROOT, random_axioms, rates, with_random_rules
from wsam_opt.core import halves
from wsam_opt.core.deadline import Deadline
from wsam_opt.errors import OutOfTime
from wsam_opt.objectives import CATALOGUE
from wsam_opt.solver import scheduler, steps
from wsam_opt.solver.exhaustive import near_bundles, priced_bundles
from wsam_opt.solver.exhaustive.compiled import Compiled
from wsam_opt.solver.exhaustive.covers import cover, kernel
from wsam_opt.solver.exhaustive.knapsack import Knapsack
from wsam_opt.solver.exhaustive.listing import list_assignments
from wsam_opt.solver.exhaustive.parties.tree import party_search
from wsam_opt.solver.query import Aim, Query
from wsam_opt.solver.search import Collection, Search, form_of
from wsam_opt.solver.totals.counting import Impossible


def some_and_many(some, many):
    blocks = [range(some), pytest.param(range(some, many), marks=pytest.mark.slow)]
    return pytest.mark.parametrize("seeds", blocks)


def result_of(work):
    try:
        while True:
            next(work)
    except StopIteration as end:
        return end.value


def every_bundle(counts):
    return product(*(range(count + 1) for count in counts))


@some_and_many(150, 2_000)
def test_the_listing_has_each_subset_of_its_window_once(seeds, monkeypatch):
    for seed in seeds:
        lots = random.Random(seed)
        monkeypatch.setattr(halves, "_SLICE", lots.choice([1, 4, 1_000]))
        most = lots.choice([3, 50, 10**6, 1 << 58, 1 << 90])
        weights = [lots.randint(1, lots.choice([9, most, most])) for _ in range(lots.randint(0, 8))]
        weights.sort(reverse=True)
        counts = [lots.choice([1, 1, 1, 2, 4]) for _ in weights]
        totals = {bundle: sum(map(mul, bundle, weights)) for bundle in every_bundle(counts)}
        low = lots.choice(list(totals.values())) - lots.choice([0, 0, 1, 5])
        high = max(0, low + lots.choice([0, 1, 7, most // 20, most]))
        stocks = list(zip(weights, counts, strict=True))
        listing = result_of(halves.list_subsets(stocks, low, high, 10**6, lots.choice([0, 3, 99])))
        assert listing.low <= low <= high <= listing.high
        for start, end in ((low, high), (listing.low, listing.high)):
            found = list(map(tuple, halves.counts_within(stocks, listing, start, end).tolist()))
            inside = [bundle for bundle in found if start <= totals[bundle] <= end]
            assert sorted(inside) == [b for b in totals if start <= totals[b] <= end], seed
            assert listing.shift or len(inside) == len(found), seed


def test_the_listing_refuses_too_many_subsets():
    stocks = [(weight, 1) for weight in range(40, 20, -1)]
    assert result_of(halves.list_subsets(stocks, 300, 310, 1_000, 0)) is None


def test_the_knapsack_lists_each_bundle_that_is_dear_enough():
    for seed in range(100):
        lots = random.Random(seed)
        weights, counts, prices = (
            [lots.randint(*ends) for _ in range(5)] for ends in ((1, 12), (0, 3), (-5, 20))
        )
        table = Knapsack(weights, counts, prices, 25)
        totals = np.flatnonzero(table.highest >= 8)
        which, spare, seats = table.bundles(totals, np.full(len(totals), 8), 10**6)
        found = zip(map(tuple, seats.tolist()), totals[which].tolist(), spare.tolist(), strict=True)
        every = (
            (b, sum(map(mul, b, weights)), sum(map(mul, b, prices)) - 8)
            for b in every_bundle(counts)
        )
        assert sorted(found) == [row for row in every if row[1] <= 25 and row[2] >= 0], seed


def mid_sized_query(lots, seats):
    most = lots.choice([6, 40, 300, 300, 10**6, 1 << 48, 10**18 - 1])
    votes = [lots.randint(1, lots.choice([1, 1, 3, 80])) for _ in range(lots.randint(2, 5))]
    least = lots.choice([1, 1, most // 2])
    election = ws.Election(votes, [lots.randint(least, most) for _ in range(lots.randint(*seats))])
    if lots.random() < 0.5:
        election = with_random_rules(lots, election)
    return election, random_axioms(lots), lots.choice(["delta", "minimax", *ws.OBJECTIVES])


def vary_the_cover(lots, monkeypatch):
    """Small elections must meet the paths that large ones take."""
    monkeypatch.setattr(cover, "_PATIENCE", lots.choice([0, 0.01, 10]))
    monkeypatch.setattr(cover, "_SLICE", lots.choice([50, 3_000]))
    monkeypatch.setattr(cover, "_BITS", lots.choice([4, 52, 52]))
    monkeypatch.setattr(near_bundles, "_FEW_COLUMNS", lots.choice([0, 300]))
    monkeypatch.setattr(near_bundles, "MOST_SUBSETS", lots.choice([0, 1 << 28]))
    monkeypatch.setattr(priced_bundles, "_SHORT_LIST", lots.choice([2, 25_000]))
    monkeypatch.setattr(near_bundles, "_AHEAD", lots.choice([0, 1_000]))


def check_the_covers_against_the_table(seed, monkeypatch, seats=(5, 8)):
    """The score, all optima, evenness, the changes and ties, with and without a tolerance."""
    lots = random.Random(seed)
    election, require, objective = mid_sized_query(lots, seats)
    vary_the_cover(lots, monkeypatch)
    options = {"objective": objective, "explain": False, "all_optima": 6, "time_limit": 600}
    if election.present is not None and lots.random() < 0.4:
        options |= {"prefer": "fewest-changes", "tolerance": lots.choice([0, 1, 20])}
    near = (steps.near_bundles, 0, 1)
    referee = [(steps.subset_table, 0, 9), (list_assignments, 0, 1)]
    answers = set()
    for listed in (referee, [near], [(steps.priced_bundles, 0, 99), near]):
        monkeypatch.setattr(scheduler, "steps_for", lambda query, listed=listed: listed)
        monkeypatch.setattr(scheduler, "_HEAD_START", 10**7)
        found = ws.solve(election, require, workers=1, **options)
        best = found.assignment and (*rates(found.assignment), found.assignment.changes)
        if not found.unproved:
            answers.add((found.status, found.score, len(found.optima), best, found.tied))
    assert len(answers) <= 1, seed


@some_and_many(12, 200)
def test_the_covers_agree_with_the_table_of_subsets(seeds, monkeypatch):
    for seed in seeds:
        check_the_covers_against_the_table(seed, monkeypatch)


@some_and_many(60, 1_200)
def test_the_ties_that_a_proof_meets_are_all_the_optima(seeds, monkeypatch):
    complete = 0
    for seed in seeds:
        lots = random.Random(seed)
        election, require, objective = mid_sized_query(lots, (5, 10))
        query = Query(election, require[:1], aim=Aim(CATALOGUE[objective](election)))
        vary_the_cover(lots, monkeypatch)
        monkeypatch.setattr("wsam_opt.solver.search.FEW_OPTIMA", lots.choice([1, 2, 24]))
        search = Search(query, Deadline())
        search.keeps_ties, search.work = True, 10**9
        provers = [steps.near_bundles, steps.priced_bundles, party_search, steps.long_party_search]
        listed = [(step, 0, lots.choice([1, 99])) for step in (*provers, steps.fill, steps.refill)]
        with suppress(Impossible):
            scheduler._Turns(search, lots.sample(listed, 3)).work(300_000)
        if search.all_ties:
            every = Collection(query, Deadline(), search.best, 10**6, query.labels)
            list(steps.subset_table(every) if query.fits_words else list_assignments(every))
            assert every.exhausted, seed
            assert {form_of(query, query.labels, a) for a in search.all_ties} == set(every.found), (
                seed
            )
            complete += 1
    assert complete > len(seeds) // 15


def path_of(step, election, require, objective):
    """All the work that the step yields, and where it ends."""
    search = Search(Query(election, require, aim=Aim(CATALOGUE[objective](election))), Deadline())
    path, spent = [], 0
    try:
        for work in step(search):
            path.append(work)
            if search.done or (spent := spent + work) > 400_000:
                break
    except Impossible:
        pass
    return path, search.best, search.bound


def check_compiling_changes_nothing(seed, monkeypatch):
    lots = random.Random(seed)
    query, step = (
        mid_sized_query(lots, (9, 18)),
        lots.choice([steps.near_bundles, steps.priced_bundles]),
    )
    if seed % 10 == 0:  # more items than a mask has bits
        election = ws.Election([1] * 30, lots.sample(range(100, 200), 70))
        query, step = (election, [], "delta"), steps.priced_bundles
    vary_the_cover(lots, monkeypatch)
    with monkeypatch.context() as patch:
        for module in (near_bundles, priced_bundles):
            patch.setattr(module, "_LONG", math.inf)
        compiled = path_of(step, *query)
        patch.setattr(kernel.ADVANCE, "run", kernel.ADVANCE.plain)
        assert path_of(step, *query) == compiled, seed


def load_the_kernel(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(near_bundles, "_LONG", -1)
        path_of(steps.near_bundles, ws.draw_elections("estate", 1)[0], [], "delta")
    assert kernel.ADVANCE.run is not kernel.ADVANCE.plain


@pytest.mark.slow
def test_the_compiled_kernel_takes_the_same_path(monkeypatch):
    load_the_kernel(monkeypatch)
    for seed in range(120):
        check_compiling_changes_nothing(seed, monkeypatch)


def test_a_time_limit_does_not_wait_for_the_compiler(monkeypatch):
    may_end, compiled = threading.Event(), Compiled(abs, {})
    monkeypatch.setattr(compiled, "_build", lambda arguments: may_end.wait(60))
    with pytest.raises(OutOfTime):
        compiled.load((1,), Deadline(0.01))
    may_end.set()
    assert compiled.run(-2) == 2


def output_of(script, **variables):
    command = [sys.executable, "-c", f"import sys, wsam_opt as ws\n{script}"]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | variables, capture_output=True, text=True
    )
    return done.stdout.strip() + done.stderr


def test_a_short_search_does_not_load_numba():
    script = "print(ws.solve(ws.draw_elections('estate', 1)[0]).proof, 'numba' in sys.modules)"
    assert output_of(script).endswith(f"{near_bundles.STEP} False")


@pytest.mark.slow
def test_the_kernel_compiles_where_no_folder_takes_its_cache(tmp_path):
    (file := tmp_path / "file").touch()
    script = """
from wsam_opt.solver.exhaustive import near_bundles
from wsam_opt.solver.exhaustive.covers import kernel
near_bundles._LONG = -1
print(ws.solve(ws.draw_elections("estate", 1)[0]).status, kernel.ADVANCE.run.stats.cache_path)
"""
    variables = {"NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator"}
    assert output_of(script, NUMBA_CACHE_DIR=str(file / "cache"), **variables) == "optimal None"


@pytest.mark.slow
@pytest.mark.parametrize(("seats", "parties"), [(46, 3), (48, 7), (45, 12)])
def test_a_planted_even_split_of_large_weights_is_found(seats, parties):
    lots, weights = random.Random(seats), []
    for party in range(parties):
        cuts = sorted(lots.sample(range(1, 1 << 50), (seats + party) // parties - 1))
        weights += [end - start for start, end in zip([0, *cuts], [*cuts, 1 << 50], strict=True)]
    result = ws.solve(ws.Election([1] * parties, weights), objective="minimax", time_limit=600)
    assert (result.status, result.score) == ("optimal", 1)


@pytest.mark.parametrize(("seed", "optimum"), [(7, 517), (14, 509), (28, 494), (4, 486), (5, 476)])
def test_prices_refute_a_cap_that_only_part_of_a_seat_breaks(seed, optimum):
    lots = random.Random(seed)
    election = ws.Election([1] * 20, [lots.randint(100, 400) for _ in range(40)])
    search = Search(Query(election, aim=Aim(CATALOGUE["minimax"](election))), Deadline())
    for _ in steps.priced_bundles(search):
        if search.done:
            break
    assert (max(search.best.scaled_totals), search.bound) == (optimum, optimum)
    assert search.bound_by == "the prices of the seats"
