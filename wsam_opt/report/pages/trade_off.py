"""What each further change of holder buys: the answer to ``trade-off``."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from wsam_opt.core.names import counted
from wsam_opt.election import Assignment
from wsam_opt.objectives import CATALOGUE as OBJECTIVES
from wsam_opt.report import charts, words
from wsam_opt.report.documents import Document, with_election
from wsam_opt.report.judge import Judge
from wsam_opt.report.page import Block, Cell, Layers, Page, Shown, Table, Tone
from wsam_opt.report.pages.result import ResultReport, score_facts
from wsam_opt.report.sections import parts
from wsam_opt.results import Result, Status, TradeOff

_MOST_MOVES_LISTED = 4
_MOST_BARS = 40


@dataclass(frozen=True)
class TradeOffReport:
    found: TradeOff

    def _page_(self) -> Page:
        return _page(self.found)

    def _document_(self) -> Document:
        return _document(self.found)


def _page(found: TradeOff) -> Page:
    if not found.points:
        return ResultReport(found.base, Judge(found.base.require))._page_()
    election, objective = found.election, found.base.objective
    name, points = words.score_name(objective), [_held(result) for result in found]
    scores = [result.score or Fraction(0) for result in found]
    texts = words.show_scores(objective, *scores)
    proved = [result.status is Status.OPTIMAL for result in found]
    rows: list[list[Cell]] = [
        [held.changes, Shown(score, text), is_proved or Shown(False, "no", "open"), _moves(held)]
        for held, score, text, is_proved in zip(points, scores, texts, proved, strict=True)
    ]
    note = "A number of changes that is not listed does no better than the row above it."
    if not found.complete:
        note = "The time ran out, so rows may be missing, and those not proved may be bettered."
    note += " For a row in full, solve with --max-changes N."
    bars = [
        (counted(held.changes, "change"), score, "" if is_proved else "not proved")
        for held, score, is_proved in zip(points, scores, proved, strict=True)
    ]
    bars = bars[: -1 : 1 + len(bars) // _MOST_BARS] + bars[-1:]
    holders = [election.holders or (), *(held.holders for held in points)]
    by_seat = list(zip(election.seats, election.weights, *holders, strict=True))
    columns = ["Seat", "Weight", "Now", *(counted(held.changes, "change") for held in points)]
    blocks: list[Block | Layers] = [
        Table(
            ["Changes", name, "Proved", "Moves"],
            rows,
            f"Changes against {OBJECTIVES[objective].term}",
            note,
        ),
        charts.value_chart(
            words.title(election), words.score_caption(objective), name, bars, bars[-1][0]
        ),
        *parts.stated_rules(election),
        Layers([], lambda: [Table(columns, by_seat, "Who gets what", exact=["Weight"])]),
    ]
    tone: Tone = "" if found.complete else "open"
    return parts.assignment_page(
        election, None, _lead(found, texts), blocks, tone, lambda: _data(found)
    )


def _held(result: Result) -> Assignment:
    assert result.assignment is not None
    return result.assignment


def _moves(assignment: Assignment) -> str:
    moves = [f"{words.seat(seat)} to {words.party(after)}" for seat, _, after in assignment.moves]
    rest = len(moves) - _MOST_MOVES_LISTED
    return (
        "; ".join(moves if rest <= 1 else [*moves[:_MOST_MOVES_LISTED], f"and {rest:,} more"])
        or "none"
    )


def _lead(found: TradeOff, texts: list[str]) -> str:
    objective, demands = found.base.objective, words.demands(found.base.require, found.election)
    first, last = (counted(_held(found[end]).changes, "change") for end in (0, -1))
    best = words.best_score(objective) + " found" * (not found.complete)
    lead = f"The {best}{demands and f' under {demands}'} is {texts[-1]}, and takes {last}."
    if len(found) > 1:
        lead += f" With {first}, it is {texts[0]}."
    return f"{lead} {OBJECTIVES[objective].meaning}"


def _data(found: TradeOff) -> Table:
    rows: list[list[Cell]] = [[_held(r).changes, r.delta, r.score, str(r.status)] for r in found]
    return Table(["changes", "delta", "score", "status"], rows)


def _document(found: TradeOff) -> Document:
    judge = Judge(found.base.require)
    document = {
        "command": "trade-off",
        "status": str(found.base.status),
        "require": list(found.base.require),
        **score_facts(found.base),
        "conflict": None if found.base.conflict is None else list(found.base.conflict),
        "complete": found.complete,
        "points": [ResultReport(result, judge)._document_() for result in found],
    }
    return with_election(document, found.election)
