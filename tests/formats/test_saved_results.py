"""Results saved in format 1 open in every later release. The samples are never rewritten."""

import pickle
import shutil
from fractions import Fraction

import pytest

import wsam_opt as ws
from tests.formats.helpers import HERE

SAVED = HERE / "format-1" / "results"


@pytest.mark.parametrize("name", ["solve", "infeasible", "compare", "frontier", "refute"])
def test_a_saved_answer_is_verified(name):
    assert ws.verify(SAVED / f"{name}.json").accepted


@pytest.mark.parametrize("name", ["solve.json", "solve.xlsx"])
def test_a_saved_assignment_is_a_source(name):
    assert ws.load(SAVED / name).present.delta == Fraction(5699999999999999695, 900000000000000552)


def test_a_study_resumes(tmp_path):
    results, seen = shutil.copy(SAVED / "study.jsonl", tmp_path), []
    settings = {"family": "small", "count": 2, "seed": 1, "methods": "greedy", "workers": 1}
    resumed = ws.study(**settings, results=results, progress=seen.append)
    assert seen[0].resumed == 2
    assert resumed.methods["optimum"].max_delta == ws.study(**settings).methods["optimum"].max_delta


def test_pickles_load_and_work():
    saved = pickle.loads((SAVED / "objects.pickle").read_bytes())
    board = saved["election"]
    assert saved["result"].delta == ws.solve(board, "WEF1").delta == Fraction(2, 7)
    assert board == board.with_rules(board.rules)
    assert ws.MinSeats("Blue", 1) in board.rules
    assert saved["method"].ties[0].winner == "1"
    assert saved["verification"].accepted
    for name, thing in saved.items():
        assert repr(thing)
        if hasattr(thing, "_repr_html_"):
            assert "<" in thing._repr_html_(), name
    for name in ("result", "infeasible", "comparison", "frontier", "finding", "no_method", "atlas"):
        assert ws.verify(saved[name]).accepted, name
