"""What the pages claim. Nothing unproved may read as proved."""

from dataclasses import replace
from fractions import Fraction

import pytest

import wsam_opt as ws
from tests.report.samples import board, flat, screen
from wsam_opt.report.subjects import reportable
from wsam_opt.results import Relaxation


def unproved(**changes):
    changes = {"bound": Fraction(1, 4), "proof": "the time ran out"} | changes
    return replace(ws.solve(board()), status=ws.Status.FEASIBLE, **changes)


def test_a_proved_result_leads_with_the_answer_and_the_change_from_the_present():
    text = flat(screen(ws.solve(board(), ["WEFX"])))
    assert text.startswith("Board Optimal: it is proved that no assignment that meets WEFX")
    assert "Red 60 13.2 14 -0.80 Chair (10), Treasurer (4)" in text
    assert "Deputy 6 Red Blue" in text
    assert "With 2 moves, δ goes from 1.87 to 0.53." in text
    assert "δ = 8/15 ≈ 0.53" in text


@pytest.mark.parametrize(("kind", "prefer"), [("html", None), ("md", "fewest-changes")])
def test_an_unproved_result_is_nowhere_called_optimal(tmp_path, kind, prefer):
    result = unproved(prefer=prefer, optima=(), complete=False)
    for subject in (result, replace(ws.compare(board()), optimum=result)):
        ws.save(subject, path := tmp_path / f"report.{kind}")
        assert "optim" not in (path.read_text(encoding="utf-8") + screen(subject)).lower()
        assert "not proved to be the best" in flat(screen(subject))


def test_a_delta_close_to_its_bound_is_not_rounded_to_it():
    result = unproved(bound=Fraction(8, 15) - Fraction(1, 10**5))
    lead = reportable(result)._page_().lead
    assert "δ = 0.53333 " in lead
    assert "lower bound of 0.53332" in lead


def test_no_answer_in_time_is_not_a_no():
    result = replace(unproved(), status=ws.Status.UNKNOWN, assignment=None)
    text = flat(screen(result))
    assert "That is not a no" in text
    assert "nfeasible" not in text


def test_a_preference_within_a_tolerance_does_not_claim_the_least_delta():
    lead = reportable(ws.solve(board(), prefer="fewest-changes", tolerance=2))._page_().lead
    assert "takes 0 seats from present holders, and has δ = 1.87" in lead
    assert "the least δ of any assignment is 0.53" in lead


def test_a_conflict_is_in_plain_words_with_what_dropping_each_gives():
    result = ws.solve(board(), rules=[ws.Fix("Chair", "Red"), ws.MaxSeats("Red", 0)])
    text = flat(screen(result))
    assert "fix Chair=Red: Chair goes to Red." in text
    assert "without any one of them the others can" in text
    assert "max-seats Red=0 0.53 possible, and this δ is proved the least" in text
    cut_short = replace(
        result,
        conflict_minimal=False,
        relaxations=(Relaxation("fix Chair=Red", ws.Status.UNKNOWN, None),),
    )
    text = flat(screen(cut_short))
    assert "fewer may conflict already" in text
    assert "fix Chair=Red not decided in time" in text


def test_ties_name_the_seats_the_parties_and_the_seed():
    election = ws.Election([1, 1, 2], [2, 2, 1, 1, 3])
    text = flat(screen(ws.solve(election, seed=7, all_optima=2)))
    assert "Weight 2: seat 1 (party" in text
    assert "party 1 and party 2" in text
    assert "seed 7" in text
    assert "The list is not complete" in text
    assert "complete: 3 optima" in flat(screen(ws.solve(election, all_optima=3)))


def test_undecided_sets_withdraw_the_claims_of_maximal_and_minimal():
    frontier = ws.frontier(ws.Election([4, 1, 1], [1, 1, 1]), "WEF1,WLQ-1,WEFX")
    assert "No further axiom can join" in flat(screen(frontier))
    text = flat(screen(replace(frontier, undecided=(("WEFX", "WLQ-1"),))))
    assert "1 set undecided" in text
    assert "No further axiom can join" not in text
    assert "no smaller part" not in text
