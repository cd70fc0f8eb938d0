import json
from dataclasses import replace
from pathlib import Path

import pytest

import wsam_opt as ws
from wsam_opt import solver
from wsam_opt.axioms import lower
from wsam_opt.errors import OutOfTime

INLINE = "--votes 60,30,10 --weights 10,6,4,2"


@pytest.mark.parametrize("engine", ["auto", "cp-sat"])
def test_solve_prints_the_document_that_it_saves(wsam, engine):
    run = wsam(f"solve {INLINE} --require wlq° --require WEFX --engine {engine} --json -o r.json")
    assert (run.code, run.json["status"], run.json["delta_exact"]) == (0, "optimal", "8/15")
    assert run.json["require"] == ["WLQo", "WEFX"]
    assert run.out == Path("r.json").read_text(encoding="utf-8")


def test_exists_says_yes_or_a_proved_no(wsam):
    yes = wsam("exists board.json --require WEFX")
    assert (yes.code, "Yes: there is an assignment that meets WEFX" in yes.text) == (0, True)
    no = wsam("exists --votes 1,1,1 --weights 3,2,1 --require WUQo,WEFX --json")
    assert (no.code, no.json["status"], no.json["assignment"]) == (1, "infeasible", None)
    assert (no.json["conflict"], no.json["delta"]) == (["WUQo"], None)


def test_check_fails_only_on_a_required_axiom(wsam):
    assert wsam("check board.json").code == 0
    failed = wsam("check board.json --require WLQo --json")
    assert (failed.code, failed.json["axioms"]["WLQo"]) == (1, False)
    assert failed.json["failures"]["WLQo"]["parties"] == ["Blue"]
    assert wsam("check board.json --require WLQo --assignment Red,Blue,Red,Green").code == 0


def test_a_verdict_out_of_time_is_undecided_and_exits_3_only_if_required(wsam, monkeypatch):
    def run_out(*_, **__):
        raise OutOfTime

    monkeypatch.setattr(lower, "obtainable_lower", run_out)
    axioms = wsam("check board.json --json").json["axioms"]
    assert (axioms["WLQo"], axioms["WUQo"]) == (None, False)
    assert "Present holders 1.87 ?" in wsam("compare board.json").text
    run = wsam("check board.json --require WLQo")
    assert (run.code, "The required WLQo was not decided in time" in run.text) == (3, True)


def test_check_and_compare_show_broken_rules(wsam):
    reason = "Red holds 2 seats, but may hold at most 1."
    assert f"Broken: max-seats Red=1. {reason}" in wsam("check board.json --max-seats Red=1").text
    rows = wsam("compare board.json --max-seats Red=1 --json").json["rows"]
    assert [row["method"] for row in rows] == ["actual", *ws.METHODS, "optimum"]
    assert rows[0]["broken_rules"] == [{"rule": "max-seats Red=1", "reason": reason}]
    assert rows[-1]["broken_rules"] == []
    assert "Present holders: max-seats Red=1" in wsam("compare board.json --max-seats Red=1").text


def test_more_axioms_are_shown_on_request(wsam):
    assert "WWEF1" not in wsam("compare board.json").out
    assert "WWEF1" in wsam("compare board.json --axioms all").out


def test_assign_shows_rounds_ties_and_the_seed(wsam):
    run = wsam("assign board.json --method jefferson --rounds")
    assert "1 Chair 10 Red 6.000 3.000 1.000" in run.text
    tied = "assign --votes 1,1 --weights 2,1 --method adams --rounds --json --seed 3"
    document = wsam(tied).json
    assert (document["seed"], document["ties"][0]["seat"]) == (3, "1")
    assert document["rounds"][0]["claims"] == {"1": None, "2": None}
    assert wsam(tied).json == document
    assert "Runner-up" in wsam("assign ep-2024 --method greedy --rounds").out


def test_every_kind_of_rule_applies_and_names_may_be_quoted(wsam):
    rules = "--fix Clerk=Blue --bar Chair=Blue --min-seats Green=1 --apart Chair,Deputy"
    document = wsam(f"solve board.json {rules} --max-changes 3 --json").json
    assert document["assignment"] == ["Red", "Blue", "Green", "Blue"]
    named = ["--votes", 'CDU/CSU=1,"a=b"=9', "--weights", '"Arts, Sport"=5,Tax=1']
    run = wsam("solve --json", *named, "--fix", '"Arts, Sport"=CDU/CSU')
    assert run.json["assignment"] == ["CDU/CSU", "a=b"]


def test_rules_that_contradict_each_other_are_a_conflict(wsam):
    for command in ("solve", "exists", "compare", "frontier"):
        run = wsam(f"{command} board.json --fix Chair=Red --bar Chair=Red -o no.html -o no.xlsx")
        assert run.code == 1
        assert "bar Chair=Red: Chair does not go to Red." in run.text


def test_choices_among_good_assignments(wsam):
    wished = wsam("solve board.json --prefer wishes --tolerance 5/2 --json").json
    assert (wished["assignment"][2], wished["wishes_met"]) == ("Green", 1)
    listed = wsam("solve --votes 1,1 --weights 2,1,1 --all 5 --seed 1 --json").json
    assert sorted(listed["optima"]) == [["1", "2", "2"], ["2", "1", "1"]]
    assert (listed["complete"], listed["seed"]) == (True, 1)


def test_frontier(wsam):
    document = wsam("frontier --votes 4,1,1 --weights 1,1,1 --axioms WEF1,WLQ-1 --json").json
    sets = {tuple(found["axioms"]): found["delta_exact"] for found in document["satisfiable"]}
    assert sets == {("WLQ-1",): "1/3", ("WEF1",): "2/3"}
    assert (document["conflicts"], document["undecided"]) == ([["WEF1", "WLQ-1"]], [])
    assert document["prices"]["WEF1"]["price_exact"] == "1/3"


def test_export_writes_a_proto_in_either_format(wsam):
    from ortools.sat import cp_model_pb2

    assert wsam("export board.json --require WEFX -o model.pb").code == 0
    assert cp_model_pb2.CpModelProto.FromString(Path("model.pb").read_bytes()).constraints
    assert wsam("export board.json -o model.pbtxt").code == 0
    assert "variables {" in Path("model.pbtxt").read_text()


def test_listings(wsam):
    assert [axiom["name"] for axiom in wsam("axioms --json").json["axioms"]] == list(ws.AXIOMS)
    assert all(name in wsam("axioms").out for name in ws.AXIOMS)
    assert all("https://" in entry["source"] for entry in wsam("datasets --json").json["datasets"])
    assert "ep-2024 8 24" in wsam("datasets").text
    assert wsam("--version").out == f"wsam-opt {ws.__version__}\n"


@pytest.mark.parametrize("name", ["new.xlsx", "new.json", "new"])
def test_a_template_solves_and_its_saved_result_checks(wsam, name):
    assert wsam(f"template {name}").code == 0
    solved = wsam(f"solve {name} --json -o result.xlsx").json
    assert wsam("check result.xlsx --json").json["delta_exact"] == solved["delta_exact"]


def test_reading_options_reach_the_reader_and_notices_reach_stderr(wsam):
    Path("p.csv").write_text("party,then,now\nA,1,3\nB,3,1\nTotal,4,4\n")
    Path("s.csv").write_text("seat,weight\nX,3\nY,1\n")
    run = wsam("solve p.csv s.csv --votes-column now --json")
    assert run.json["assignment"] == ["A", "B"]
    assert run.err.startswith("Note: ")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve", "No election is given"),
        ("slove ep-2024", "solve"),
        ("solve board.json --requier WEFX", "--require"),
        ("solve board.json --require WEFZ", "Did you mean"),
        ("solve missing.json", "missing.json"),
        ("solve --votes 1,2", "--weights is missing"),
        (f"solve board.json {INLINE}", "one or the other"),
        (f"solve {INLINE} --decimal comma", "--decimal is for reading files"),
        ("solve --votes 1,2 --weights 0,1", "0"),
        ("solve board.json --fix Chiar=Red", 'Did you mean "Chair"'),
        ("solve board.json --fix Chair", "SEAT=PARTY"),
        ("solve board.json --time-limit 0", "above 0"),
        ("solve board.json --time-limit nan", "above 0"),
        ("solve board.json --workers 0", "--workers"),
        ("solve board.json --engine glpk", "cp-sat"),
        ("solve board.json --tolerance 1", "--prefer"),
        ("solve board.json --prefer wishes --tolerance 5%", "unit of the weights"),
        (f"solve {INLINE} --max-changes 1", "present holder"),
        (f"check {INLINE}", "--assignment"),
        ("check board.json --assignment Red", "4 seats"),
        ("assign board.json", "--method"),
        ("assign board.json --method dhont", 'Did you mean "dhondt"'),
        ("frontier board.json --axioms ,", "names no axiom"),
        ("export board.json", "--output"),
        ("export board.json -o model.html", ".pbtxt"),
        ("axioms -o axioms.png", ".html"),
        ("solve board.json -o result.docx", ".html"),
        ("solve board.json -o nowhere/result.html", "no folder"),
        ("solve board.json -o ./board.json", "one of the inputs"),
    ],
)
def test_bad_usage_exits_2_with_one_message_before_any_search(wsam, monkeypatch, line, message):
    monkeypatch.setattr(solver, "solve", None)
    run = wsam(line)
    assert (run.code, run.out) == (2, "")
    assert run.err.startswith("Error: ")
    assert run.err.count("\n") == 1
    assert message in run.err


def test_no_answer_in_time_exits_3_and_the_solver_gets_less_than_the_limit(wsam, monkeypatch):
    limits, result = [], ws.solve(ws.load("board.json"))

    def run_out(*_, time_limit, **__):
        limits.append(time_limit)
        return replace(result, status=ws.Status.UNKNOWN, assignment=None)

    monkeypatch.setattr(solver, "solve", run_out)
    run = wsam("solve board.json --time-limit 50 --json -o none.svg")
    assert (run.code, run.json["status"], run.json["assignment"]) == (3, "unknown", None)
    assert 0 < limits[0] < 49


def test_an_interrupted_search_prints_and_saves_the_best_so_far(wsam, monkeypatch):
    so_far = replace(ws.solve(ws.load("board.json")), status=ws.Status.FEASIBLE)

    def interrupt(*_, **__):
        raise ws.Interrupted(so_far)

    monkeypatch.setattr(solver, "solve", interrupt)
    run = wsam("solve board.json -o best.json")
    assert run.code == 130
    assert "Chair (10), Treasurer (4)" in run.out
    assert json.loads(Path("best.json").read_bytes())["interrupted"] is True


def test_an_interruption_during_the_verdicts_loses_nothing(wsam, monkeypatch):
    from wsam_opt.report import judge

    plain = judge.judge

    def interrupt_once(*_):
        monkeypatch.setattr(judge, "judge", plain)
        raise KeyboardInterrupt

    for command in ("solve", "check"):
        monkeypatch.setattr(judge, "judge", interrupt_once)
        run = wsam(f"{command} board.json --json")
        assert (run.code, run.json["assignment"][0]) == (130, "Red")


@pytest.mark.parametrize("error", [ws.InternalError("a check failed"), ZeroDivisionError("oops")])
def test_a_fault_of_ours_exits_4_with_no_traceback(wsam, monkeypatch, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(solver, "solve", fail)
    monkeypatch.delenv("WSAM_DEBUG", raising=False)
    run = wsam("solve board.json")
    assert (run.code, run.out) == (4, "")
    assert str(error) in run.err
    assert "Traceback" not in run.err
