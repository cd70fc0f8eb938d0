"""The present holders, the methods and the optimum side by side: the answer to ``compare``."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

from wsam_opt.core.names import join_names
from wsam_opt.election import Assignment
from wsam_opt.methods import CATALOGUE, METHODS, MethodAssignment
from wsam_opt.objectives import CATALOGUE as OBJECTIVES
from wsam_opt.report import charts, words
from wsam_opt.report.documents import Document, assignment_document, both, holders, with_election
from wsam_opt.report.judge import Judge
from wsam_opt.report.page import Block, Cell, Heading, Items, Layers, Page, Table
from wsam_opt.report.pages.method import method_facts
from wsam_opt.report.pages.result import ResultReport
from wsam_opt.report.sections import choices, conflict, parts
from wsam_opt.report.sections.side_by_side import scoreboard
from wsam_opt.results import Comparison, ComparisonRow, Status

_MOST_SEATS_ON_SCREEN = 60
_MOST_SEATS_REPEATED = 2_000  # past it, the rows of a document do not repeat the election
_UNWEIGHTED = [words.method_title(name) for name in METHODS if not CATALOGUE[name].weighted]


@dataclass(frozen=True)
class ComparisonReport:
    comparison: Comparison
    judge: Judge
    interrupted: bool = False

    @cached_property
    def _search(self) -> ResultReport:
        return ResultReport(self.comparison.optimum, self.judge, interrupted=self.interrupted)

    @cached_property
    def _assignments(self) -> dict[str, Assignment]:
        return {self._name(row): row.assignment for row in self.comparison.rows if row.assignment}

    def _name(self, row: ComparisonRow) -> str:
        return self._search.name if row.method == "optimum" else words.method_title(row.method)

    def _page_(self) -> Page:
        election, search = self.comparison.election, self._search
        best, objective = search.result.assignment, search.result.objective
        verdicts = search.verdicts  # first, since the search has verified the required ones
        blocks: list[Block | Layers] = []
        if self._assignments:
            blocks += [
                scoreboard(self._assignments, self.judge, "Side by side", objective),
                charts.value_chart(
                    words.title(election),
                    words.score_caption(objective),
                    words.score_name(objective),
                    [(self._name(r), r.score, "") for r in self.comparison.rows if r.assignment],
                    highlight=search.name,
                ),
                Layers(self._tables(_UNWEIGHTED, _MOST_SEATS_ON_SCREEN), list),
            ]
        if best is not None:
            in_files = [
                parts.who_gets_what(
                    best, search.caption(best), f"{search.name}: who gets what", by_seat=False
                ),
                parts.axioms(verdicts, self.judge),
                *parts.moves(best),
                Layers([], lambda: parts.wishes(best)),
            ]
            blocks += [replace(layers, brief=[]) for layers in in_files]
        blocks += [
            Layers([], lambda: self._tables((), len(election.seats))),
            *self._broken_rules(),
            *self._method_ties(),
            *(
                conflict.blocks(search.result)
                if best is None
                else choices.blocks(search.result, best)
            ),
            *search.proof(),
        ]
        tone = words.TONES[search.result.status]
        return parts.assignment_page(election, best, self._lead(), blocks, tone, self._data)

    def _lead(self) -> str:
        result = self.comparison.optimum
        scores = {row.method: row.score for row in self.comparison.rows if row.score is not None}
        objective = OBJECTIVES[result.objective]
        figures = dict(
            zip(scores, words.show_scores(objective.name, *scores.values()), strict=True)
        )
        text = {name: words.scored(objective.name, figure) for name, figure in figures.items()}
        demands = words.demands(result.require, result.election)
        under = demands and f" under {demands}"
        if result.assignment is None:
            found = [self._search.lead()]
        elif result.status is Status.OPTIMAL:
            preferred = " for the preference" if result.prefer else ""
            found = [f"The proved optimum{preferred}{under} has {text['optimum']}."]
        else:
            found = [
                f"The best assignment found{under} has {text['optimum']}, "
                "and is not proved to be the best."
            ]
        if methods := [name for name in scores if name not in ("actual", "optimum")]:
            best = min(methods, key=lambda name: objective.sense * scores[name])
            equals = [name for name in methods if scores[name] == scores[best]]
            titles = join_names([words.method_title(name) for name in equals], most=2)
            what = words.best_score(objective.name).replace("least", "lowest")
            found.append(f"The {what} of any method is {figures[best]} ({titles}).")
        if "actual" in scores:
            found.append(f"The present holders have {text['actual']}.")
        return " ".join([*found, objective.meaning])

    def _tables(self, left_out: Collection[str], most_seats: int) -> list[Block]:
        election = self.comparison.election
        shown = {name: a for name, a in self._assignments.items() if name not in left_out}
        totals = (assignment.representation for assignment in shown.values())
        weights = Table(
            ["Party", "Quota", *shown],
            list(zip(election.parties, election.quotas, *totals, strict=True)),
            "Weight held",
            exact=list(shown),
            amounts=["Quota", *shown],
        )
        if len(election.seats) > most_seats:
            return [weights]
        owners = (assignment.holders for assignment in shown.values())
        seats = Table(
            ["Seat", "Weight", *shown],
            list(zip(election.seats, election.weights, *owners, strict=True)),
            "Seat by seat",
            exact=["Weight"],
        )
        return [weights, seats]

    def _broken_rules(self) -> list[Block]:
        lines = [
            f"{name}: {join_names([str(rule) for rule, _ in assignment.broken_rules], 12)}."
            for name, assignment in self._assignments.items()
            if assignment.broken_rules
        ]
        return [Heading("Rules broken"), Items(lines)] if lines else []

    def _method_ties(self) -> list[Block]:
        lines = [
            f"{name}: {join_names([words.seat(tie.seat) for tie in assignment.ties])}."
            for name, assignment in self._assignments.items()
            if isinstance(assignment, MethodAssignment) and assignment.ties
        ]
        return [Heading("Seats that a method gave out on a tie"), Items(lines)] if lines else []

    def _data(self) -> Table:
        other = ["score"] * (self.comparison.optimum.scores is not None)
        rows: list[list[Cell]] = []
        for row in self.comparison.rows:
            verdicts = {} if row.assignment is None else self.judge.verdicts(row.assignment)
            holds = [verdicts[name].holds if verdicts else None for name in self.judge.shown]
            status = str(self.comparison.optimum.status) if row.method == "optimum" else None
            rows.append([row.method, row.delta, *holds, status, *[row.score] * len(other)])
        return Table(["method", "delta", *self.judge.shown, "status", *other], rows)

    def _document_(self) -> Document:
        election, result = self.comparison.election, self.comparison.optimum
        searched = self._search.facts()
        source = with_election({}, election)
        repeated = source if len(election.seats) <= _MOST_SEATS_REPEATED else {}
        rows = []
        for done, row in enumerate(self.comparison.rows):
            facts = searched
            if row.method != "optimum" and row.assignment is not None:
                share = 1 / (len(self.comparison.rows) - done)
                verdicts = self.judge.verdicts(row.assignment, share=share)
                facts = assignment_document(election, row.assignment, verdicts)
                if isinstance(row.assignment, MethodAssignment):
                    facts |= method_facts(row.assignment)
            rows.append({"method": row.method, **facts, **both("score", row.score), **repeated})
        return {
            "command": "compare",
            "status": str(result.status),
            "objective": result.objective,
            "require": list(result.require),
            "assignment": holders(result.assignment),
            "rows": rows,
            **source,
        }
