"""Which axioms can hold together, and at what price: the answer to ``frontier``."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from wsam_opt.axioms import definition
from wsam_opt.core.names import counted, join_names
from wsam_opt.objectives import CATALOGUE as OBJECTIVES
from wsam_opt.report import charts, words
from wsam_opt.report.documents import Document, both, holders, with_election
from wsam_opt.report.page import (
    UNDECIDED,
    Block,
    Cell,
    Heading,
    Items,
    Page,
    Shown,
    Table,
    Text,
    Tone,
)
from wsam_opt.report.pages.result import score_facts
from wsam_opt.report.sections import conflict, parts
from wsam_opt.results import Frontier, Result, Status

_MOST_SETS = 30
_ALONE = {
    Status.OPTIMAL: "",
    Status.FEASIBLE: "or less",
    Status.INFEASIBLE: "impossible",
    Status.UNKNOWN: "undecided",
}


@dataclass(frozen=True)
class FrontierReport:
    frontier: Frontier
    interrupted: bool = False

    def _page_(self) -> Page:
        frontier, election = self.frontier, self.frontier.election
        if frontier.base.status is Status.INFEASIBLE:
            lead = "Infeasible: the rules cannot all hold, even with no axiom required."
            caption = "No assignment keeps the rules; these are the quotas."
            blocks = [*conflict.blocks(frontier.base), charts.quota_chart(election, caption)]
            return parts.assignment_page(election, None, lead, blocks, "bad", self._data)
        values = [
            (name, result.score, _remark(result))
            for name, result in [("No axiom", frontier.base), *self._singles.items()]
        ]
        subtitle = f"The {self._best} with each axiom required alone."
        blocks = [
            *self._sets(),
            *self._conflicts(),
            *self._undecided(),
            self._prices(),
            charts.value_chart(words.title(election), subtitle, self._name, values, "No axiom"),
            *parts.stated_rules(election),
            *self._details(),
        ]
        tone: Tone = "open" if frontier.undecided else ""
        return parts.assignment_page(election, None, self._lead(), blocks, tone, self._data)

    @property
    def _name(self) -> str:
        return words.score_name(self.frontier.base.objective)

    @property
    def _best(self) -> str:
        return words.best_score(self.frontier.base.objective)

    @property
    def _singles(self) -> dict[str, Result]:
        return dict(zip(self.frontier.axioms, self.frontier.singles, strict=True))

    def _lead(self) -> str:
        frontier, base = self.frontier, self.frontier.base
        rules = words.demands((), frontier.election)
        count, under = len(frontier.axioms), rules and f" under {rules}"
        chosen = frontier.axioms[0] if count == 1 else f"the {count} axioms"
        whole = next((r for r in frontier.satisfiable if len(r.require) == count), None)
        if whole is not None:
            subject = chosen if count == 1 else f"All {count} axioms"
            found = f"{subject} can hold{' together' * (count > 1)}{under}, with {_scored(whole)}."
        elif frontier.conflicts:
            found = f"No assignment meets {'all of ' * (count > 1)}{chosen}{under}."
        else:
            found = f"It is undecided whether {chosen} can hold{' together' * (count > 1)}{under}."
        if frontier.undecided:
            cause = "The search was interrupted" if self.interrupted else "Time ran out"
            found += f" {cause} with {counted(len(frontier.undecided), 'set')} undecided."
        if base.assignment is not None:
            found += f" With no axiom required, {_scored(base)}."
        return f"{found} {OBJECTIVES[base.objective].meaning}"

    def _sets(self) -> list[Block]:
        frontier = self.frontier
        if not frontier.satisfiable:
            return []
        rows: list[list[Cell]] = [
            [
                number,
                _cell(result),
                result.status is Status.OPTIMAL or Shown(False, "no", "open"),
                ", ".join(result.require) or "none",
                ", ".join(name for name in frontier.axioms if name not in result.require) or "none",
            ]
            for number, result in enumerate(frontier.satisfiable, start=1)
        ]
        note = (
            "These are the largest sets found; a further axiom may still be able to join one."
            if frontier.undecided
            else "No further axiom can join any of these sets."
        )
        columns = ["Set", self._name, f"Proved {self._best.split()[0]}", "Axioms", "Gives up"]
        return [Table(columns, rows, "What can hold together", note)]

    def _conflicts(self) -> list[Block]:
        if not self.frontier.conflicts:
            return []
        opening = (
            "Each of these sets is proved impossible, though a part of it may be too:"
            if self.frontier.undecided
            else "Each of these sets is impossible, and no smaller part of it is:"
        )
        return [Heading("Conflicts"), Text(opening), _listed(self.frontier.conflicts)]

    def _undecided(self) -> list[Block]:
        if not self.frontier.undecided:
            return []
        opening = Text("These sets were neither met nor ruled out. Allow more time:", "open")
        return [Heading("Undecided"), opening, _listed(self.frontier.undecided)]

    def _prices(self) -> Table:
        prices = self.frontier.prices
        rows: list[list[Cell]] = []
        for name, result in self._singles.items():
            price = prices[name]
            if result.score is None:
                impossible = result.status is Status.INFEASIBLE
                rows.append([name, False if impossible else UNDECIDED, None, None])
            elif price is None:
                sign = "≤ " if OBJECTIVES[result.objective].sense > 0 else "≥ "
                rows.append([name, True, _cell(result, sign * bool(_remark(result))), UNDECIDED])
            else:
                rows.append([name, True, _cell(result), price])
        note = f"A price is how much the axiom alone worsens the {self._best}."
        if any(cell is UNDECIDED for row in rows for cell in row):
            note += " A question mark: not decided in time."
        return Table(
            ["Axiom", "Can hold", self._best[0].upper() + self._best[1:], "Price"],
            rows,
            "The price of each axiom",
            note,
            amounts=["Least δ", "Price"] if self._name == "δ" else (),
        )

    def _details(self) -> list[Block]:
        frontier, election = self.frontier, self.frontier.election
        meanings = [[name, definition(name).meaning] for name in frontier.axioms]
        tables: list[Block] = [Table(["Axiom", "In plain words"], meanings, "Axioms", detail=True)]
        if found := [r.assignment.holders for r in frontier.satisfiable if r.assignment]:
            columns = ["Seat", "Weight", *(f"Set {number + 1}" for number in range(len(found)))]
            rows = list(zip(election.seats, election.weights, *found, strict=True))
            tables.insert(0, Table(columns, rows, "Who gets what", detail=True, exact=["Weight"]))
        return tables

    def _data(self) -> Table:
        frontier = self.frontier
        rows: list[list[Cell]] = [
            [", ".join(result.require), str(result.status), result.delta, result.score]
            for result in frontier.satisfiable
        ]
        rows += [[", ".join(names), "infeasible", None, None] for names in frontier.conflicts]
        rows += [[", ".join(names), "unknown", None, None] for names in frontier.undecided]
        columns = ["axioms", "status", "delta", *["score"] * (frontier.base.scores is not None)]
        return Table(columns, [row[: len(columns)] for row in rows])

    def _document_(self) -> Document:
        frontier, prices = self.frontier, self.frontier.prices
        document = {
            "command": "frontier",
            "objective": frontier.base.objective,
            "axioms": list(frontier.axioms),
            "satisfiable": [
                {
                    "axioms": list(result.require),
                    **_found(result),
                    "assignment": holders(result.assignment),
                }
                for result in frontier.satisfiable
            ],
            "conflicts": [list(names) for names in frontier.conflicts],
            "undecided": [list(names) for names in frontier.undecided],
            "complete": not frontier.undecided,
            "base": _found(frontier.base) | conflict.facts(frontier.base),
            "prices": {
                name: _found(result) | both("price", prices[name])
                for name, result in self._singles.items()
            },
            "queries": frontier.queries,
            "interrupted": self.interrupted,
        }
        return with_election(document, frontier.election)


def _found(result: Result) -> Document:
    return {
        "status": str(result.status),
        **both("delta", result.delta),
        **both("bound", result.bound),
        **score_facts(result),
    }


def _remark(result: Result) -> str:
    is_maximised = result.status is Status.FEASIBLE and OBJECTIVES[result.objective].sense < 0
    return "or more" if is_maximised else _ALONE[result.status]


def _cell(result: Result, sign: str = "") -> Shown:
    assert result.score is not None
    return Shown(result.score, sign + words.show_scores(result.objective, result.score)[0])


def _scored(result: Result) -> str:
    return f"{words.scored(result.objective, _cell(result).text)} {_remark(result) or 'at best'}"


def _listed(sets: Sequence[Sequence[str]]) -> Items:
    lines = [join_names(names, len(names)) or "no axiom: the rules alone" for names in sets]
    return Items(words.at_most(lines, _MOST_SETS))
