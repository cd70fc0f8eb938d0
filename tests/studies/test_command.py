import csv
import json
import signal
import socket
import subprocess
import sys
import time

import pytest

import wsam_opt as ws
from wsam_opt.cli import main
from wsam_opt.core import parallel
from wsam_opt.studies import evaluation

SMALL = ["study", "--family", "small", "--count", "16", "--seed", "1", "--workers", "1"]
BOARD = '{"votes": [3, 1], "weights": [4, 3, 2]}'


def test_the_json_has_the_keys_of_the_contract(capsys, cache):
    assert main([*SMALL, "--require", "wefx", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["format"], document["elections"], document["require"]) == (1, 16, ["WEFX"])
    assert list(document["methods"]) == [*ws.METHODS, "optimum"]
    optimum = document["methods"]["optimum"]
    assert (optimum["rates"]["WEFX"], len(optimum["rates"])) == (100, 9)
    assert 0 <= optimum["median_delta"] <= optimum["max_delta"]
    assert (len(document["tests"]), len(document["results"])) == (28, 16)
    assert list(cache.iterdir()) == []


def test_every_format_is_written_and_the_tables_fit_the_terminal(tmp_path, capsys):
    files = {kind: tmp_path / f"study.{kind}" for kind in ("html", "csv", "tex", "md", "xlsx")}
    assert main([*SMALL, *(f"--output={path}" for path in files.values())]) == 0
    printed = capsys.readouterr().out
    assert max(map(len, printed.splitlines())) <= 80
    assert "The optimum is proved in all 16 elections." in printed
    rows = list(csv.DictReader(files["csv"].read_text("utf-8-sig").splitlines()))
    assert [row["method"] for row in rows] == [*ws.METHODS, "optimum", "attainable"]
    assert rows[0]["WEFX"] == "100"
    assert files["html"].read_text("utf-8").count("<figure") == 3
    assert "Paired tests" in files["tex"].read_text("utf-8")


def test_a_study_with_no_optimum_at_all_still_has_a_page(tmp_path):
    found = ws.study(ws.Election([1, 1, 1], [2, 1]), "WUQo", methods=(), workers=1)
    ws.save(found, tmp_path / "page.html")
    assert "1 proved to have no assignment" in (tmp_path / "page.html").read_text("utf-8")


def test_a_bad_file_is_reported_and_the_rest_are_studied(tmp_path, capsys):
    (tmp_path / "bad.json").write_text('{"votes": [1], "weights": [0]}')
    assert main(["study", str(tmp_path)]) == 2
    assert 'No election could be studied. "bad.json"' in capsys.readouterr().err
    (tmp_path / "good.json").write_text(BOARD)
    assert main(["study", str(tmp_path), "--json"]) == 0
    out, err = capsys.readouterr()
    assert (json.loads(out)["elections"], json.loads(out)["failures"][0]["name"]) == (1, "bad.json")
    assert 'Left out "bad.json"' in err


def test_a_fault_of_ours_exits_4_after_the_other_results(monkeypatch, capsys):
    def faulty(election, *arguments, **options):
        if election.title == "small 2":
            raise ws.InternalError("A check failed.")
        return ws.solve(election, *arguments, **options)

    monkeypatch.setattr(evaluation, "solve", faulty)
    assert main([*SMALL, "--json"]) == 4
    assert json.loads(capsys.readouterr().out)["elections"] == 15


@pytest.mark.parametrize(
    "options", [["-o", "a.json"], ["--results", "a.json"], ["--results", "r.csv", "-o", "r.csv"]]
)
def test_no_output_overwrites_an_input_or_the_results(options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.json").write_text(BOARD)
    assert main(["study", ".", *options]) == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == [BOARD]


def test_an_unreachable_scheduler_exits_2(monkeypatch, capsys):
    pytest.importorskip("distributed")
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        assert main([*SMALL, "--scheduler", address]) == 2
    assert f'answers at {address}. Start one with "dask scheduler"' in capsys.readouterr().err
    assert main([*SMALL, "--scheduler", "127.0.0.1:port"]) == 2
    assert "is not a host with a port" in capsys.readouterr().err


def test_a_missing_extra_exits_2(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main([*SMALL, "--scheduler", "unused"]) == 2
    assert 'pip install ".[cluster]"' in capsys.readouterr().err


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_the_same_command_resumes_after_a_signal(stop, cache, capsys):
    arguments = ["study", "--family", "small", "--count", "150", "--methods", "adams", "--json"]
    command = [sys.executable, "-m", "wsam_opt", *arguments, "--workers", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        while sum(path.read_bytes().count(b"\n") for path in cache.glob("*.jsonl")) < 4:
            assert process.poll() is None
            time.sleep(0.002)
        process.send_signal(stop)
        out, err = process.communicate(timeout=60)  # which also waits for its workers to end
    assert (b"Traceback" in err, b"Warning" in err) == (False, False)
    if stop == signal.SIGINT:
        assert (process.returncode, json.loads(out)["unfinished"] > 0) == (130, True)
    assert main([*arguments, "--workers", "1"]) == 0
    out, err = capsys.readouterr()
    assert "Resuming:" in err
    assert [r["name"] for r in json.loads(out)["results"]] == [f"small {n + 1}" for n in range(150)]
