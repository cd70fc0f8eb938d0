"""Python refuses to write or read a whole number of more than 4,300 digits."""

import json
import pickle
import random
import re
import subprocess
import sys

import pytest

import wsam_opt as ws
from wsam_opt.core.exact import read_fraction
from wsam_opt.proofs import checker

OPTIONS = {"objective": "sainte-lague", "time_limit": 2}


@pytest.fixture(scope="module")
def election():
    votes = random.Random(1).sample(range(10**8, 10**9), 1000)
    return ws.Election(votes, [3, 2] * 500, holders=[str(p + 1) for p in range(1000)])


def saved(subject, path):
    ws.save(subject, path)
    return json.loads(path.read_text("utf-8"))


def test_a_long_score_is_shown_and_saved(election, tmp_path):
    score = ws.objectives.CATALOGUE["sainte-lague"](election).score(election.present)
    assert score.denominator > 10**4300
    result = ws.Result(
        election, (), ws.Status.FEASIBLE, election.present, 0, "", objective="sainte-lague",
        scores=ws.results.Scores(score, score / 2),
    )  # fmt: skip
    assert "sainte-lague = about " in repr(result)
    assert "score=about " in repr(result.scores)
    assert read_fraction(saved(result, tmp_path / "result.json")["score_exact"]) == score


@pytest.mark.slow
@pytest.mark.parametrize("query", [ws.solve, ws.compare, ws.trade_off])
def test_every_answer_with_one_is_saved_and_verified(election, tmp_path, query):
    answer = query(election, **OPTIONS)
    assert repr(pickle.loads(pickle.dumps(answer))) == repr(answer)
    for extension in ("csv", "md", "json"):
        ws.save(answer, path := tmp_path / f"answer.{extension}")
    assert max(map(len, re.findall(r"\d+", path.read_text("utf-8")))) > 4300
    assert not ws.verify(path, time_limit=5).faults


@pytest.mark.slow
def test_the_checker_reads_one(election, tmp_path):
    ws.save(ws.solve(election, certify=True, **OPTIONS), path := tmp_path / "result.json")
    ended = subprocess.run([sys.executable, checker.__file__, path], capture_output=True)
    assert b"Checked: the assignment" in ended.stdout


@pytest.mark.slow
def test_a_study_resumes_with_one(election, tmp_path):
    options = OPTIONS | {"results": tmp_path / "study.jsonl", "methods": ["greedy"], "workers": 1}
    first, again = (saved(ws.study([election], **options), tmp_path / "s.json") for _ in range(2))
    assert first == again
    assert max(map(len, re.findall(r"\d+", json.dumps(first)))) > 4300
