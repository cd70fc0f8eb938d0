"""Time limits, Ctrl-C, progress, and getting the same answer twice."""

import random
from collections import Counter

import pytest

import wsam_opt as ws
from wsam_opt.core.deadline import Deadline
from wsam_opt.solver.scheduler import Engine

each_engine = pytest.mark.parametrize("engine", ["auto", "cp-sat"])


def hard_election():
    lots = random.Random(1)
    return ws.Election([1] * 12, [lots.randrange(10**11, 10**12) for _ in range(70)])


@each_engine
@pytest.mark.parametrize("require", [[], ["WLQo", "WUQo"]])
@pytest.mark.parametrize("limit", [1e-6, 0.3])
def test_a_time_out_is_never_a_proof(require, limit, engine):
    result = ws.solve(hard_election(), require, engine=engine, time_limit=limit)
    assert result.status == ("unknown" if result.assignment is None else "feasible")
    assert "time ran out" in result.proof
    assert result.conflict is None
    assert result.assignment is None or result.bound < result.delta


@each_engine
def test_ctrl_c_carries_the_best_so_far(engine):
    def interrupt(progress):
        if progress.delta is not None:
            raise KeyboardInterrupt

    with pytest.raises(ws.Interrupted) as stop:
        ws.solve(ws.draw_elections("coarse", 1)[0], engine=engine, progress=interrupt)
    assert stop.value.result.status == "feasible"
    assert "interrupted" in stop.value.result.proof


def test_progress_only_closes_the_gap():
    seen = []
    result = ws.solve(ws.draw_elections("estate", 1)[0], progress=seen.append)
    deltas = [step.delta for step in seen if step.delta is not None]
    assert deltas == sorted(deltas, reverse=True)
    assert [step.bound for step in seen] == sorted(step.bound for step in seen)
    assert (seen[-1].delta, seen[-1].bound) == (result.delta, result.delta)


@each_engine
def test_a_proved_query_gives_the_same_assignment_on_every_run(engine):
    for election in ws.draw_elections("bundestag", 3):
        results = [ws.solve(election, "WEFX", engine=engine, workers=n) for n in (1, 2, 2)]
        assert {(result.status, result.assignment) for result in results} == {
            ("optimal", results[0].assignment)
        }


def test_a_seed_draws_fair_lots_among_equal_seats():
    election = ws.Election([2, 1], {"Finance": 5, "Sport": 5, "Parks": 5})
    drawn = [ws.solve(election, seed=seed) for seed in range(150)]
    assert drawn[9] == ws.solve(election, seed=9)
    assert (drawn[9].seed, drawn[9].swaps) == (9, (("Finance", "Sport", "Parks"),))
    counts = Counter(result.assignment.seats_of("2") for result in drawn)
    assert len(counts) == 3
    assert min(counts.values()) > 30


def test_an_optimum_cut_short_is_no_worse_than_the_methods(monkeypatch):
    def run_out_of_time(engine, search):
        search.deadline = search.windows._deadline = Deadline(0)

    monkeypatch.setattr(Engine, "run", run_out_of_time)
    comparison = ws.compare(ws.load("ep-2024"))
    assert comparison.optimum.status == "feasible"
    assert comparison["optimum"].delta == comparison["greedy"].delta


def test_a_method_cut_short_leaves_a_row_without_an_assignment(tmp_path):
    comparison = ws.compare(ws.draw_elections("huge", 1)[0], time_limit=1e-6)
    assert {row.delta for row in comparison.rows} == {None}
    for suffix in ("json", "html", "csv", "md"):
        ws.save(comparison, path := tmp_path / f"comparison.{suffix}")
        assert "unknown" in path.read_text() or "time ran out" in path.read_text()
