"""Making certificates, and the checker as its users meet it."""

import ast
import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import wsam_opt as ws
import wsam_opt.cli.checker
from tests.proofs.helpers import certified, document_of, draw, verdict
from tests.support import ROOT, read_cases
from wsam_opt.cli import main
from wsam_opt.core.deadline import Deadline
from wsam_opt.proofs import certify, checker, search

LARGE = ws.Election([5, 3, 2], [1000 * weight + weight**2 for weight in range(1, 13)])
CLASH = ws.Election([1, 1, 1], [3, 2, 1], rules=[ws.Fix("1", "1")])


@pytest.fixture(scope="module")
def document():
    return certified(ws.solve(LARGE, "WEF1", workers=1))


def with_certificate(document, **changes):
    return document | {"certificate": document["certificate"] | changes}


def test_the_written_checker_runs_alone_and_exits_0_1_or_3(document, tmp_path, capsys):
    assert main(["checker", str(tmp_path / "check.py")]) == 0
    assert "RESULT.json" in capsys.readouterr().out

    def run(content, *options):
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / "result.json").write_text(text)
        command = [sys.executable, "-I", "-S", "check.py", "result.json", *options]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert done.stderr == ""
        return done.returncode, done.stdout.split()[0]

    assert run(document) == (0, "Confirmed.")
    assert run(document | {"delta": 3.5}) == (1, "Wrong:")
    assert run(document | {"certificate": None}) == (3, "Not")
    assert run(document, "--time-limit", "0") == (3, "Not")
    for text in ("", "[1]", "[" * 100_000, json.dumps(document)[:-1] + ', "status": "optimal"}'):
        assert run(text) == (1, "Wrong:")


def test_the_checker_is_written_only_to_a_python_file(tmp_path, capsys):
    (result := tmp_path / "result.json").write_text("{}")
    assert main(["checker", str(result)]) == 2
    assert "should end in .py" in capsys.readouterr().err
    assert result.read_text() == "{}"


def test_the_checker_has_only_the_standard_library_and_no_float():
    nodes = list(ast.walk(ast.parse(Path(checker.__file__).read_text(encoding="utf-8"))))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    assert {name.split(".")[0] for name in modules} <= sys.stdlib_module_names
    assert not any(isinstance(getattr(node, "value", None), float) for node in nodes)
    assert not {"float", "eval", "exec"} & {getattr(node, "id", None) for node in nodes}


def test_it_knows_every_built_in_axiom_and_rule():
    assert set(ws.AXIOMS) == checker.AXIOMS
    assert {rule.key for rule in wsam_opt.rules.RULES} <= {*" ".join(checker.KEYS.values()).split()}


@pytest.mark.parametrize(
    ("proof", "reason"),
    [
        ([], "lacks a branch"),
        ([["total", 0, 5], ["empty"]], "lacks a branch"),
        ([["empty"], ["empty"]], "after its end"),
        ([["empty"]], "not empty"),
        ([["slope", 0]] * 100_001, "more than 100,000 steps"),
        ([["guess"]], "malformed"),
        ([7], "malformed"),
        ("empty", "not a list"),
        ([["slope", "1e99999999"], ["empty"]], "where a number should"),
        ([["slope", 0.5], ["empty"]], "not a whole number"),
        ([["total", -1, 5], ["empty"], ["empty"]], "out of range"),
        ([["count", 0, 12, 0], ["empty"], ["empty"]], "out of range"),
        ([["prices", [1], []]], "price is missing"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_malformed_proof_is_refused_with_the_reason(document, proof, reason):
    code, _, message = verdict(with_certificate(document, proof=proof))
    assert code == 1
    assert reason in message
    assert reason in ws.verify(with_certificate(document, proof=proof)).faults[0]


@pytest.mark.slow
def test_junk_anywhere_is_never_a_crash():
    def paths(value):
        if isinstance(value, dict | list):
            for key in list(value) if isinstance(value, dict) else range(len(value)):
                yield value, key
                yield from paths(value[key])

    rules = [ws.Apart("1", "2"), ws.MinSeats("1", 1, among="x"), ws.MaxChanges(1), ws.Bar("3", "1")]
    ruled = ws.Election([3, 2], [4, 2, 1], holders=["1", "1", "2"], rules=rules, tags={"1": "x"})
    for document in (certified(ws.solve(ruled, "WEFX")), certified(ws.solve(CLASH, "WUQo"))):
        for owner, key in list(paths(document)):
            saved = owner[key]
            for owner[key] in (None, -1, "x", [[]], {}, True):
                assert verdict(document)[0] in (0, 1, 3)
            owner[key] = saved


def test_a_negative_toll_or_a_demand_that_was_not_made_is_refused():
    document = certified(ws.solve(LARGE.with_rules([ws.Fix("12", "3"), ws.Fix("11", "3")])))
    proof = [["prices", [0] * 12, [-1, 0]]]
    assert "negative" in verdict(with_certificate(document, proof=proof))[2]
    uses = [*document["certificate"]["uses"], "WEFX"]
    assert "not required" in verdict(with_certificate(document, uses=uses))[2]
    assert "does not cover" in verdict(with_certificate(document, covers=["evenness"]))[2]


@pytest.mark.filterwarnings("ignore:.*is not used")
def test_an_unknown_key_in_the_election_is_never_passed_over(document):
    election = document["election"]
    harmless = [party | {"tiebreak": 1} for party in election["parties"]]
    assert verdict(document | {"election": election | {"parties": harmless}})[0] == 0
    seats = [seat | {"rotates": True} for seat in election["seats"]]
    for changed in (election | {"rotates": 2}, election | {"seats": seats}):
        assert verdict(document | {"election": changed})[:2] == (3, [])
        assert "rotates" in ws.verify(document | {"election": changed}).unchecked[0]


def test_names_fractions_tags_and_parties_with_no_votes():
    election = ws.Election(
        {'A, "B"': "1/3", "C=D": 0.25, "None": 0, "É": 10**16 + 1},
        {"chair": 2.5, "x,y": "1/3", "z": 1e-7, "w": 4},
        holders=["None", "É", None, "C=D"],
        tags={"z": ["chair"], "w": ["chair"]},
        rules=[
            ws.MinSeats('A, "B"', 1, among="chair"),
            ws.MaxSeats("É", 0, among=["chair"]),
            ws.Together("x,y", "z"),
            ws.MaxChanges(2),
        ],
    )
    assert verdict(certified(ws.solve(election)))[:2] == (0, ["the assignment", "optimality"])
    document = certified(ws.solve(election, rules=[ws.Fix("x,y", "None")]))
    assert document["certificate"]["uses"] == ['fix "x,y"=None']
    assert verdict(document)[0] == 0


def test_a_conflict_is_covered_with_its_minimality():
    election = ws.Election([4, 1, 1], [1, 1, 1])
    document = certified(ws.solve(election, "WEF1,WUQ-1,WLQ-1"))
    assert document["certificate"]["uncovered"] == ["the relaxations"]
    witnesses = {name: ["1", "1", "1"] for name in document["conflict"]}
    assert "does not meet WEF1" in verdict(with_certificate(document, witnesses=witnesses))[2]
    bare = replace(ws.solve(election, "WEF1,WLQ-1"), relaxations=())
    assert certified(bare)["certificate"]["uncovered"] == []


def test_a_preference_is_listed_as_uncovered():
    election = LARGE.with_holders(["1"] * 12)
    result = ws.solve(election, prefer="fewest-changes", tolerance=2000, workers=1)
    document = certified(result)
    assert result.delta > result.bound
    assert "the preference" in document["certificate"]["uncovered"]
    assert verdict(document)[0] == 0
    assert verdict(document | {"tolerance": 0, "tolerance_exact": "0"})[0] == 1


@ws.axiom(name="last two")
def last_two(a):
    return a.all([a.holds(2, 2), a.holds(2, 3)])


@ws.axiom
def always(a):
    return a.count(0) >= 0


def test_what_is_your_own_is_listed_and_never_confirmed():
    election = ws.Election([5, 3, 2], [1, 2, 3, 4])
    model = ws.Model(election)
    model.cp.add(model.holds("3", "3") + model.holds("3", "4") == 2)
    for result, name, covers in (
        (ws.solve(election, [always], even=False), "the axiom always", 2),
        (ws.solve(election, [last_two], even=False), "the axiom last two", 1),
        (model.solve(even=False), "the added constraints", 1),
    ):
        document = certified(result)
        assert document["certificate"]["covers"] == ["the assignment", "optimality"][:covers]
        assert name in document["certificate"]["uncovered"]
        assert verdict(document)[0] == 3
        verification = ws.verify(document)
        assert verification.accepted
        assert name.removeprefix("the axiom ") in verification.unchecked[-1]


def test_verify_accepts_every_answer_about_what_is_your_own():
    @ws.axiom(name="not ever")
    def never(a):
        return a.count(0) < 0

    election = CLASH.with_holders(["1", "1", "2"])
    model = ws.Model(election)
    model.cp.add(model.holds("1", "1") == 0)
    for document in (
        certified(ws.solve(election, [never, "WEF1"])),
        certified(model.solve()),
        document_of(ws.compare(election, [always])),
        document_of(ws.trade_off(election, [always])),
        document_of(ws.frontier(election, [never, always, "WEF1"])),
    ):
        verification = ws.verify(document)
        assert verification.faults == ()
        assert any("not built in" in claim for claim in verification.unchecked)


def test_there_is_none_without_time_or_a_proved_status():
    result = ws.solve(LARGE, workers=1)
    assert certify(result, Deadline(0)) is None
    assert certify(replace(result, status=ws.Status.FEASIBLE), Deadline(60)) is None
    assert verdict(document_of(ws.exists(LARGE, "WEF1")))[:2] == (0, ["the assignment"])


def test_a_false_result_gets_no_certificate():
    greedy = ws.assign(LARGE, "greedy")
    for forged in (
        ws.Result(LARGE, (), ws.Status.OPTIMAL, greedy, greedy.delta, ""),
        ws.Result(LARGE, ("WEFX",), ws.Status.INFEASIBLE, None, Fraction(0), "", ("WEFX",)),
    ):
        with pytest.raises(ws.InternalError, match="an assignment exists"):
            certify(forged, Deadline(60))


def test_results_of_the_first_release_are_read():
    for name, confirmed in (("solve", ["the assignment"]), ("infeasible", [])):
        path = ROOT / "tests" / "formats" / "format-1" / "results" / f"{name}.json"
        assert verdict(json.loads(path.read_text(encoding="utf-8")))[:2] == (3, confirmed)


def test_verify_confirms_by_the_certificate_what_it_cannot_list(document):
    assert any("by its certificate" in claim for claim in ws.verify(document).checked)
    assert not any("Optimality" in claim for claim in ws.verify(document).unchecked)


def test_the_linear_programme_and_its_splits_prove_alone(monkeypatch):
    """With no work left for listing bundles, prices and splits have to close every box."""
    cover = search._Prover._cover

    def no_listing(self, box, budget, pricing=None):
        is_settled = not any(any(box.free(p)) for p in self._rivals.parties)
        return cover(self, box, budget, pricing) if is_settled else None

    monkeypatch.setattr(search._Prover, "_cover", no_listing)
    monkeypatch.setattr(search._Prover, "by_totals", search._Prover.by_prices)
    monkeypatch.setattr(search._Prover, "_slope", lambda *_: None)
    for seed in range(16):
        _, election, require, objective = draw(seed)
        result = ws.solve(election, require, objective=objective, workers=1, explain=False)
        assert verdict(certified(result))[0] == 0, seed


@pytest.mark.parametrize("name", ["bundestag-2021", "ep-2024", "ni-2024"])
def test_the_bundled_elections(name):
    result = ws.solve(ws.load(name), "WEFX", even=False, workers=1)
    assert verdict(certified(result))[0] == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "family", ["bundestag", "committee", "wide", "dense", "estate", "skewed", "large", "coarse"]
)
def test_the_first_case_of_each_family(family):
    case = read_cases(family)[0]
    for query in case["queries"][::4]:
        result = ws.solve(ws.Election(case["votes"], case["weights"]), query["require"], even=False)
        assert verdict(certified(result))[0] == 0
