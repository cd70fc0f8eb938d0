import copy
import random
import subprocess
import sys

import pytest

import wsam_opt as ws
from tests.proofs.helpers import document_of, draw
from tests.support import random_axioms, random_election, with_random_rules
from wsam_opt.audit import findings as audit_findings
from wsam_opt.formats import election_document
from wsam_opt.report.documents import both
from wsam_opt.report.subjects import reportable

BOARD = ws.Election(
    {"Red": 60, "Blue": 30, "Green": 10},
    {"Chair": 10, "Vice": 6.5, "Clerk": 4, "Usher": 2},
    holders=["Blue", "Red", "Red", "Green"],
    rules=[ws.Bar("Usher", "Red")],
)


def leaves(value, path=()):
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, (*path, key))
    else:
        yield path, value


def altered(document, path, value):
    changed = inner = copy.deepcopy(document)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return changed


def other_than(value):
    if isinstance(value, bool):
        return not value
    return value + 1 if isinstance(value, int | float) else f"1{value}"


def test_every_altered_figure_of_a_result_is_rejected():
    document = document_of(ws.solve(BOARD, "WEF1"))
    assert ws.verify(document).unchecked == ()
    no_figures = {"command", "proof", "seed", "interrupted", "prefer", "conflict_minimal", "reason"}
    no_figures |= {"evenest", "contested_complete", "added_constraints"}  # then it claims less
    for path, value in leaves(document):
        if path[0] not in no_figures and path != ("election", "format"):
            assert ws.verify(altered(document, path, other_than(value))).faults, path


@pytest.mark.parametrize(
    "claim",
    [
        ("exists", "WUQo"),
        ("implies", "WLQ-X", "WLQo"),
        ("satisfies", "greedy", "WEFX"),
        ("satisfies", "greedy", "min-HM"),
        ("satisfies", "adams", "vote-mono"),
        ("method-exists", "optimal,min-HM"),
    ],
)
def test_every_altered_figure_of_a_counterexample_is_rejected(claim):
    document = document_of(ws.refute(*claim, seats=3, max_weight=3, max_votes=5))
    assert ws.verify(document).accepted
    for path, value in leaves(document):
        if path[0] in ("elections", "claim", "status", "explanation"):
            new = str(int(value) % 2 + 1) if "assignment" in path else other_than(value)
            assert ws.verify(altered(document, path, new)).faults, path


def test_false_claims_about_the_range_are_rejected():
    document = document_of(ws.refute("exists", "WUQo", seats=2))
    bare = {key: document[key] for key in ("command", "claim", "range", "status", "minimal")}
    larger = bare | {"elections": [{"votes": [1, 1, 1], "weights": [4, 2]}]}
    assert "smaller counterexample" in ws.verify(larger).faults[0]
    assert ws.verify(larger | {"minimal": False}).accepted
    none = {"status": "holds-in-range", "elections": [], "minimal": False}
    faults = ws.verify(bare | none | {"covered": [document["range"]]}).faults
    assert faults == ("There is a counterexample: votes 1,1,1; weights 2,1.",)
    assert "outside the range" in ws.verify(altered(larger, ("range", "parties"), 2)).faults[0]


def test_a_set_with_a_needless_election_is_not_minimal():
    document = document_of(ws.refute("method-exists", "optimal,min-HM", max_votes=3))
    document["elections"].insert(0, {"votes": [1, 1], "weights": [1]})
    assert "not needed" in ws.verify(document).faults[0]


def test_a_consistent_but_false_optimum_or_conflict_is_rejected():
    worse = ws.solve(BOARD.with_rules([*BOARD.rules, ws.Fix("Chair", "Green")])).assignment
    worse = ws.Assignment(BOARD, worse.holders)
    forged = ws.Result(BOARD, (), ws.Status.OPTIMAL, worse, worse.delta, "")
    assert "Optimality" in ws.verify(forged).faults[0]
    forged = ws.Result(BOARD, ("WUQ-1",), ws.Status.INFEASIBLE, None, 0, "", ("WUQ-1",))
    assert "Infeasibility" in ws.verify(forged).faults[0]


def test_what_needs_a_search_is_named_as_unchecked():
    election = ws.Election([5, 3, 2], [1000 * weight + weight**2 for weight in range(1, 13)])
    verification = ws.verify(ws.solve(election, even=False))
    assert verification.accepted
    assert [claim.split(":")[0] for claim in verification.unchecked] == ["Optimality"]


def test_honest_answers_of_every_kind_are_accepted():
    lots = random.Random(7)
    for _ in range(8):
        election = with_random_rules(lots, random_election(lots, parties=3, seats=4))
        axioms, prefer = random_axioms(lots), lots.choice(["wishes", "fewest-changes"])
        for answer in (
            ws.solve(election, axioms, all_optima=3, workers=1),
            ws.solve(election, axioms, prefer=prefer, tolerance=1, seed=2, workers=1),
            ws.exists(election, axioms, workers=1),
            ws.compare(election, axioms, objective=lots.choice(ws.OBJECTIVES), workers=1),
            ws.trade_off(election, axioms, objective=lots.choice(ws.OBJECTIVES), workers=1),
            ws.frontier(election, ["WLQo", "WEFX"], workers=1),
            ws.assign(election, lots.choice(ws.METHODS), seed=5),
            election.present,
        ):
            assert ws.verify(document_of(answer)).faults == (), answer


def test_damage_of_any_type_is_a_rejection_and_never_a_crash():
    lots = random.Random(1)
    impossible = ws.Election([1, 1, 1], [2, 1])
    for answer in (
        ws.solve(BOARD, all_optima=2),
        ws.solve(impossible, "WUQo,WEFX"),
        ws.compare(impossible),
        ws.trade_off(BOARD, objective="squares"),
        ws.frontier(impossible, ["WUQo", "WEFX"]),
        ws.refute("satisfies", "adams", "WLQ-1", parties=2, seats=3, max_weight=1),
    ):
        document = document_of(answer)
        paths = {path[:depth] for path, _ in leaves(document) for depth in (1, 2, 3, 4)}
        paths = sorted(paths - {("command",)}, key=str)
        for path in lots.choices(paths, k=20):
            junk = lots.choice([None, -1, 1e300, "x", [], [[]], {}, [{}], True])
            assert ws.verify(altered(document, path, junk)).status in ("accepted", "rejected")


@pytest.mark.parametrize("document", [{"votes": [1], "weights": [1]}, {"command": "study"}])
def test_other_documents_are_refused(document):
    with pytest.raises(ws.InputError, match="not an answer that can be checked"):
        ws.verify(document)


def test_cp_sat_is_never_loaded(tmp_path):
    ws.save(ws.solve(BOARD), tmp_path / "result.json")
    ws.save(ws.refute("method-exists", "optimal,min-HM"), tmp_path / "finding.json")
    script = (
        "import sys; sys.modules['ortools'] = None; from wsam_opt.cli import main; "
        "sys.exit(main(['verify', 'result.json']) or main(['verify', 'finding.json']))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr


def test_a_range_too_large_to_enumerate_is_still_tried_at_its_light_weights(monkeypatch):
    monkeypatch.setattr(audit_findings, "_CHECKS_FOR_ONE_CLAIM", 10_000)
    document = reportable(ws.refute("exists", "WEF1,WLQ-1", seats=3, max_votes=4))._document_()
    forged = {"status": "holds-in-range", "elections": [], "minimal": False, "explanation": []}
    (fault,) = ws.verify(document | forged | {"covered": [document["range"]]}).faults
    assert "votes 4,1,1; weights 1,1,1" in fault


@pytest.mark.parametrize("seed", [*range(12), pytest.param(None, marks=pytest.mark.slow)])
def test_every_objective_and_choice_is_accepted_and_checked(seed):
    for number in range(100, 400) if seed is None else [seed]:
        lots, election, require, objective = draw(number)
        options = lots.choice([{}, {"even": False}, {"seed": 3}, {"all_optima": 2}])
        if election.holders and lots.random() < 0.4:
            options |= {"prefer": lots.choice(["wishes", "fewest-changes"]), "tolerance": 1}
        result = ws.solve(election, require, objective=objective, contested=True, **options)
        verification = ws.verify(document_of(result))
        assert verification.faults == (), number
        assert not any(
            "Optimality" in claim or "evenest" in claim for claim in verification.unchecked
        )


def test_false_claims_about_the_choice_are_rejected():
    election = ws.Election([3, 1], [1, 1], holders=["1", "1"])
    even = document_of(ws.solve(election, contested=True))
    assert ws.verify(even).unchecked == ()
    for forged in (
        document_of(ws.solve(election, even=False, prefer="fewest-changes"))
        | {"prefer": None, "evenest": True},
        even | {"tied": True},
        even | {"fewest_changes": 1},
        even | {"contested": {}},
        even | {"contested": {"1": ["1", "3"]}, "contested_complete": False},
        even | {"draw_size": 3},
    ):
        assert ws.verify(forged).faults, forged


@pytest.mark.parametrize("objective", ["squares", "maximin"])
def test_a_false_score_or_bound_is_rejected(objective):
    result = ws.solve(BOARD, objective=objective)
    worse = ws.solve(BOARD, rules=[ws.Fix("Chair", "Green")], objective=objective, even=False)
    forged = document_of(worse) | {"election": election_document(BOARD)} | both("bound", 0)
    assert "Optimality" in ws.verify(forged).faults[0]
    assert ws.verify(document_of(result) | both("score", result.score + 1)).faults
    assert ws.verify(document_of(result) | both("bound", result.delta + 1)).faults


@pytest.mark.parametrize("objective", ["delta", "maximin"])
def test_a_frontier_is_checked_in_the_units_of_its_score(objective):
    frontier = ws.frontier(BOARD, ["WLQo", "WEFX"], objective=objective, workers=1)
    document = document_of(frontier)
    assert ws.verify(document).faults == ()
    assert ws.verify(altered(document, ("base", "score_bound_exact"), "1/1000")).faults


@pytest.mark.parametrize("objective", ["delta", "maximin"])
def test_a_trade_off_is_checked_point_by_point_and_as_a_whole(objective):
    document = document_of(ws.trade_off(BOARD, objective=objective))
    points = document["points"]
    assert len(points) > 1
    assert (ws.verify(document).faults, ws.verify(document).unchecked) == ((), ())
    assert "no point is missing" in ws.verify(document | {"points": points[1:]}).faults[0]
    assert ws.verify(document | {"points": points[1:], "complete": False}).accepted
    assert ws.verify(document | {"points": points[::-1]}).faults
    assert ws.verify(altered(document, ("election", "parties", 0, "votes"), 61)).faults
    assert ws.verify(altered(document, ("points", 0), 5)).faults
