import json

import pytest

import wsam_opt as ws
from wsam_opt.formats import InputNotice

SETTINGS = {"family": "small", "count": 4, "seed": 1, "workers": 1}


@pytest.fixture
def results(tmp_path):
    ws.study(**SETTINGS, results=tmp_path / "results.jsonl")
    return tmp_path / "results.jsonl"


def resume(results, **settings):
    seen = []
    found = ws.study(**(settings or SETTINGS), results=results, progress=seen.append)
    return found, seen[0].resumed


def test_a_file_cut_anywhere_resumes_to_the_same_study(results):
    whole, expected = results.read_bytes(), ws.study(**SETTINGS)
    ends = [at + 1 for at, byte in enumerate(whole) if byte == ord("\n")]
    for cut in [0, 5, 70, *(end + shift for end in ends for shift in (-40, -1, 0))]:
        results.write_bytes(whole[:cut])
        assert resume(results) == (expected, max(0, whole[:cut].count(b"\n") - 1))
        assert len([json.loads(line) for line in results.read_bytes().splitlines()]) == 5


@pytest.mark.parametrize("damage", [b"\xff\0", b"[]", b'{"name": "small 2"}'])
def test_a_damaged_line_is_done_again(results, damage):
    lines = results.read_bytes().splitlines()
    results.write_bytes(b"\n".join([*lines[:2], damage, *lines[3:], b""]))
    with pytest.warns(InputNotice, match="line 3: damaged"):
        assert resume(results) == (ws.study(**SETTINGS), 3)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seed": 2}, "seed was 1 and is now 2"),
        ({"count": 5}, "count was 4 and is now 5"),
        ({"family": "estate"}, "family was small and is now estate"),
        ({"require": "WEFX"}, "require was none and is now WEFX"),
        ({"time_limit": 2.5}, "time limit was 60 and is now 2.5"),
        ({"engine": "cp-sat"}, "engine was auto"),
        ({"methods": "adams"}, "methods was"),
        ({"axioms": "WEFX"}, "axioms was"),
    ],
)
def test_other_settings_are_refused_and_the_file_is_untouched(results, change, message):
    results.write_bytes(before := results.read_bytes()[:-9])
    with pytest.raises(ws.InputError, match=message):
        ws.study(**SETTINGS | change, results=results)
    assert results.read_bytes() == before


def test_the_number_of_workers_is_no_setting(results):
    assert resume(results, **SETTINGS | {"workers": 2, "time_limit": 60})[1] == 4


@pytest.mark.parametrize("content", ["my notes", "a,b\n1,2\n", '{"format": 1, "votes": [1]}\n'])
def test_somebody_elses_file_is_left_alone(tmp_path, content):
    (path := tmp_path / "mine").write_text(content)
    with pytest.raises(ws.InputError, match="not the results file of a study"):
        resume(path)
    assert path.read_text() == content


def test_a_mended_election_is_added_but_a_changed_one_is_refused(tmp_path):
    results, board = tmp_path / "results.jsonl", '{"votes": [3, 1], "weights": [4, 3]}'
    (tmp_path / "a.json").write_text(board)
    (tmp_path / "b.json").write_text("{")
    with pytest.warns(InputNotice, match="b.json"):
        resume(results, source=tmp_path)
    (tmp_path / "b.json").write_text(board)
    found, resumed = resume(results, source=tmp_path)
    assert (found.elections, resumed, found.failures) == (2, 1, ())
    (tmp_path / "a.json").write_text(board.replace("4", "5"))
    with pytest.raises(ws.InputError, match=r'"a\.json", whose result it holds, has changed'):
        resume(results, source=tmp_path)


def test_two_studies_cannot_share_a_file(tmp_path):
    path = tmp_path / "results.jsonl"
    with pytest.raises(ws.InputError, match="Another study is writing"):
        ws.study(**SETTINGS, results=path, progress=lambda _: resume(path))
