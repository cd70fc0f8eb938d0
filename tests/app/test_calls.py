"""What the server answers is what the public calls give."""

import json
import socket
import sys
import time
from contextlib import closing
from fractions import Fraction
from importlib import import_module

import psutil
import pytest

import wsam_opt as ws
from tests.app.serving import COUNCIL, Server, hard_election, upload
from wsam_opt.app.searches import Searches
from wsam_opt.cli import main


def solved(server, draft):
    search = server.ask("solve", {"draft": draft})
    return search, server.until(search)["answer"]


def test_an_election_goes_through_the_page_whole(server, tmp_path):
    election = ws.Election(
        {"Oak, Ash": "1/3", "007": "1.125", "Total": 10**17 + 1},
        {"A; B": "1.250", "=C": "4/3", "D": 7},
        holders=["007", None, "Total"],
        wishes={"007": ["A; B", "D"]},
        tags={"D": ["chair"]},
        tiebreak=[3, 2, 1],
        title="Board",
        rules=[
            ws.Fix("D", "007"),
            ws.Bar("=C", "Total"),
            ws.MinSeats("007", 1, among="chair"),
            ws.MaxSeats("Total", 1, among=["D", "=C"]),
            ws.Apart("D", "=C"),
            ws.Together("A; B", "D"),
            ws.MaxChanges(2),
        ],
    )
    ws.save(election, path := tmp_path / "board.json")
    before = ws.load(path)
    draft = server.ask("read", upload({"board.json": path.read_bytes()}))
    path.write_bytes(server.post("download", {"draft": draft, "format": "json"}).body)
    assert ws.load(path) == before
    assert set(before.rules) == set(election.rules)


def test_a_move_is_judged_as_check_judges_it(server):
    election, draft = ws.load("ep-2024"), server.ask("read", {"example": "ep-2024"})
    moved = ws.Assignment(election, ["ESN", *ws.assign(election, "greedy").holders[1:]])
    view = server.ask("assess", {"draft": draft, "holders": moved.holders, "methods": True})
    assert Fraction(view["board"]["figure"]["exact"]) == moved.delta
    assert {name: verdict["holds"] for name, verdict in view["board"]["axioms"].items()} == {
        name: verdict.holds for name, verdict in ws.check(moved).items()
    }
    assert [Fraction(row["figure"]["exact"]) for row in view["methods"]] == [
        election.present.delta,
        *(ws.assign(election, method).delta for method in ws.METHODS),
    ]


def test_the_report_on_an_answer_says_how_the_file_was_read(server):
    search, answer = solved(server, server.ask("read", upload(COUNCIL)) | {"edited": True})
    assert (answer["status"], answer["figure"]["exact"]) == ("optimal", "8/15")
    saved = server.ask("download", search | {"format": "json"})
    assert saved["assignment"] == answer["holders"]
    assert "3 parties from parties.csv" in saved["reading"]
    assert ['"Total" is left out' in saved["notices"][0], "edited" in saved["notices"][1]] == [
        True
    ] * 2


def test_a_conflict_names_its_members_as_the_page_lists_them(server):
    rules = [{"kind": "fixed", "seat": "mayor", "party": "Ash"}]
    draft = server.ask("read", upload(COUNCIL)) | {"rules": rules, "require": ["WUQo"]}
    [rule] = server.ask("assess", {"draft": draft})["rules"]
    _, answer = solved(server, draft)
    assert answer["status"] == "infeasible"
    assert {member["name"] for member in answer["conflict"]} == {"WUQo", rule["name"]}


def test_a_message_names_the_file_without_a_folder(server):
    files = COUNCIL | {"seats.csv": "Seat,Weight\nMayor,ten\nAudit,4\nParks,2\n"}
    assert server.refusal("read", upload(files)).startswith('seats.csv, row 2: "ten"')


@pytest.mark.slow
def test_a_stopped_search_hands_in_its_best_and_claims_no_proof(server):
    draft = server.ask("read", upload({"hard.json": hard_election()}))
    search = server.ask("solve", {"draft": draft, "seconds": "600"})
    server.until(search, lambda standing: (standing["progress"] or {}).get("best"))
    standing = server.until(search | {"stop": True})
    assert (standing["stopped"], standing["answer"]["status"]) == (True, "feasible")
    assert len(standing["answer"]["holders"]) == 70


@pytest.mark.slow
def test_stop_waits_for_an_import_to_end(tmp_path, monkeypatch):
    module = (
        "import pathlib, time\npathlib.Path(__file__).with_name('begun').touch()\ntime.sleep(1)"
    )
    (tmp_path / "heavy.py").write_text(f"{module}\nLOADED = 'whole'\n")
    (tmp_path / "searcher.py").write_text(
        "import time, wsam_opt as ws\n"
        "def search(progress):\n"
        "    try:\n"
        "        import heavy\n"
        "        time.sleep(600)\n"
        "    except KeyboardInterrupt:\n"
        "        raise ws.Interrupted(heavy.LOADED)\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    with closing(Searches()) as searches:
        search = searches.start(import_module("searcher").search)
        while not ((tmp_path / "begun").exists() or search.done.wait(0.02)):
            pass
        search.stop.set()
        assert search.done.wait(60)
    assert (search.result, search.error) == ("whole", None)


@pytest.mark.slow
def test_a_new_search_ends_the_one_before(server):
    draft = server.ask("read", upload({"hard.json": hard_election()}))
    first = server.ask("solve", {"draft": draft, "seconds": "600"})
    assert solved(server, server.ask("read", upload(COUNCIL)))[1]["status"] == "optimal"
    assert server.ask("follow", first)["done"]


@pytest.mark.slow
@pytest.mark.parametrize("mishap", ["suspend", "kill"])
def test_a_search_that_hangs_or_dies_is_replaced(mishap):
    with Server() as server:
        draft = server.ask("read", upload({"hard.json": hard_election()}))
        search = server.ask("solve", {"draft": draft, "seconds": "600"})
        server.until(search, lambda standing: standing["progress"])
        children = psutil.Process(server.process.pid).children()
        [worker] = [child for child in children if "spawn_main" in " ".join(child.cmdline())]
        getattr(worker, mishap)()
        if mishap == "suspend":
            assert not server.until(search | {"stop": True})["found"]
        else:
            while (reply := server.post("follow", search)).status == 200:
                assert not json.loads(reply.body)["done"]
            assert b"ended abruptly" in reply.body
        assert solved(server, server.ask("read", upload(COUNCIL)))[1]["status"] == "optimal"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="it sends Ctrl-C as a signal")
@pytest.mark.parametrize("is_killed", [False, True])
def test_it_starts_on_a_source_and_leaves_no_process_behind(is_killed, tmp_path):
    (source := tmp_path / "hard.json").write_text(hard_election())
    with Server(source) as server:
        search = server.ask("solve", {"draft": server.ask("start", {})["opening"]})
        server.until(search, lambda standing: standing["progress"])
        children = psutil.Process(server.process.pid).children()
        if is_killed:
            server.process.kill()
    assert is_killed or server.process.returncode == 0
    assert "Traceback" not in server.complaints
    alive = psutil.wait_procs(children, timeout=5)[1]
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it stands in a shell script for the browser")
def test_it_opens_the_browser_on_the_port_that_is_given(tmp_path):
    (browser := tmp_path / "browser").write_text(f'#!/bin/sh\necho "$1" > {tmp_path}/opened\n')
    browser.chmod(0o755)
    (opened := tmp_path / "opened").touch()
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with Server("--port", str(port), browser=str(browser)) as server:
        for _ in range(300):
            time.sleep(0 if opened.read_text() else 0.1)
        assert (server.port, opened.read_text().strip()) == (port, server.address)


def test_a_taken_port_and_a_missing_source_get_one_message(server, capsys):
    assert main(["app", "--no-browser", "--port", str(server.port)]) == 2
    assert main(["app", "--no-browser", "nowhere.xlsx"]) == 2
    printed = capsys.readouterr()
    assert not printed.out
    assert "Leave out --port" in printed.err
    assert "There is no file" in printed.err
