"""An assignment and its verdicts: the answer to ``check``."""

from __future__ import annotations

from dataclasses import dataclass

from wsam_opt.axioms import Verdict
from wsam_opt.core.exact import show
from wsam_opt.core.names import counted, join_names
from wsam_opt.election import Assignment
from wsam_opt.report import words
from wsam_opt.report.documents import Document, assignment_document, with_election
from wsam_opt.report.judge import Judge
from wsam_opt.report.page import Block, Layers, Page, Table, Tone
from wsam_opt.report.sections import parts
from wsam_opt.report.sections.side_by_side import beside_the_methods


@dataclass(frozen=True)
class AssignmentReport:
    assignment: Assignment
    judge: Judge
    about_verdicts: bool = False  # whether they, and not the seats, are the data of the page

    @property
    def verdicts(self) -> dict[str, Verdict]:
        return self.judge.verdicts(self.assignment)

    def required(self, holds: bool | None) -> list[str]:
        """The required axioms with this verdict."""
        return [name for name in self.judge.required if self.verdicts[name].holds is holds]

    def _page_(self) -> Page:
        assignment, election = self.assignment, self.assignment.election
        is_present = assignment == election.present
        subject = "The present holders have" if is_present else "This assignment has"
        caption = f"{subject} δ = {show(assignment.delta)}."
        blocks: list[Block | Layers] = [
            parts.who_gets_what(assignment, caption, "Who holds what"),
            parts.axioms(self.verdicts, self.judge),
            *parts.rules(assignment),
            beside_the_methods(assignment, "" if is_present else "This assignment", self.judge),
            *([] if is_present else parts.moves(assignment)),
            *parts.wishes(assignment),
        ]
        lead = " ".join(filter(None, [caption, self.findings(), words.DELTA_MEANING]))
        data = self._verdict_data if self.about_verdicts else None
        return parts.assignment_page(election, assignment, lead, blocks, self.tone, data)

    @property
    def tone(self) -> Tone:
        if self.required(False) or self.assignment.broken_rules:
            return "bad"
        if self.required(None):
            return "open"
        return "good" if self.judge.required else ""

    def findings(self) -> str:
        """The verdicts in a few sentences, those on required axioms first."""
        found = []
        for holds, one, several in (
            (False, "fails", "fail"),
            (None, "was not decided in time", "were not decided in time"),
            (True, "holds", "hold"),
        ):
            if names := self.required(holds):
                verb = one if len(names) == 1 else several
                found.append(f"The required {join_names(names, len(names))} {verb}.")
        if not found:
            outcomes = [self.verdicts[name].holds for name in self.judge.shown]
            undecided = f"; undecided: {outcomes.count(None)}" if None in outcomes else ""
            found.append(f"Axioms met: {outcomes.count(True)} of {len(outcomes)}{undecided}.")
        if broken := len(self.assignment.broken_rules):
            found.append(f"{counted(broken, 'rule is', 'rules are')} broken.")
        return " ".join(found)

    def _verdict_data(self) -> Table:
        shown = (self.verdicts[name] for name in self.judge.shown)
        return Table(["axiom", "holds", "reason"], [[v.axiom, v.holds, v.reason] for v in shown])

    def facts(self) -> Document:
        assignment = self.assignment
        return assignment_document(
            assignment.election, assignment, self.verdicts, self.judge.required
        )

    def _document_(self) -> Document:
        return with_election({"command": "check", **self.facts()}, self.assignment.election)
