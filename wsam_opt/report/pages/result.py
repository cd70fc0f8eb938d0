"""The answer to ``solve`` and ``exists``."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from wsam_opt.axioms import Verdict
from wsam_opt.core.exact import show, show_apart
from wsam_opt.core.names import counted, join_names
from wsam_opt.election import Assignment
from wsam_opt.objectives import CATALOGUE as OBJECTIVES
from wsam_opt.report import charts, words
from wsam_opt.report.documents import Document, assignment_document, both, holders, with_election
from wsam_opt.report.judge import Judge
from wsam_opt.report.page import Block, Heading, Items, Layers, Page
from wsam_opt.report.sections import choices, conflict, parts
from wsam_opt.report.sections.side_by_side import beside_the_methods
from wsam_opt.results import Result, Status
from wsam_opt.rules import MaxChanges


@dataclass(frozen=True)
class ResultReport:
    result: Result
    judge: Judge
    command: Literal["solve", "exists"] = "solve"
    interrupted: bool = False

    @property
    def is_proved(self) -> bool:
        return self.result.status is Status.OPTIMAL

    @property
    def name(self) -> str:
        """The assignment's name among others. Only a proof earns it the name of optimum."""
        if self.command == "exists":
            return "This assignment"
        return "Optimum" if self.is_proved else "Best found"

    @property
    def verdicts(self) -> dict[str, Verdict]:
        assignment = self.result.assignment
        if assignment is None:
            return {}
        self.judge.accept(assignment, (Verdict(name, True) for name in self.result.require))
        return self.judge.verdicts(assignment, share=0.6)

    def _page_(self) -> Page:
        result, assignment = self.result, self.result.assignment
        blocks: list[Block | Layers]
        if assignment is None:
            caption = "No assignment is shown; these are the quotas."
            context: list[Block] = [
                *parts.stated_rules(result.election),
                parts.quota_table(result.election),
                charts.quota_chart(result.election, caption),
            ]
            blocks = [*conflict.blocks(result), Layers([], lambda: context)]
        else:
            blocks = [
                parts.who_gets_what(assignment, self.caption(assignment)),
                parts.axioms(self.verdicts, self.judge),
                *parts.rules(assignment),
                beside_the_methods(
                    assignment, self.name, self.judge, result.seed, result.objective
                ),
                *parts.moves(assignment, _advice(result, assignment)),
                *parts.wishes(assignment),
                *choices.blocks(result, assignment),
            ]
        witnessed = self.command == "exists" and assignment is not None
        tone = "good" if witnessed else words.TONES[result.status]
        return parts.assignment_page(
            result.election, assignment, self.lead(), [*blocks, *self.proof()], tone
        )

    @property
    def demands(self) -> str:
        count = self.result.added_constraints
        added = [f"the {counted(count, 'added constraint').removeprefix('1 ')}"] * bool(count)
        return words.demands([*self.result.require, *added], self.result.election)

    def caption(self, assignment: Assignment) -> str:
        demands = self.demands
        name = "Proved optimum" if self.is_proved else self.name
        unproved = "" if self.is_proved else ", not proved to be the best"
        return f"{name}{demands and f' under {demands}'}: {self._scored}{unproved}."

    @property
    def _figures(self) -> list[str]:
        """The score and its bound, rounded."""
        result = self.result
        return words.show_scores(result.objective, result.score or Fraction(0), result.score_bound)

    @property
    def _scored(self) -> str:
        return words.scored(self.result.objective, self._figures[0])

    def lead(self) -> str:
        result, assignment = self.result, self.result.assignment
        demands = self.demands
        stopped = "The search was interrupted" if self.interrupted else "The search stopped"
        if result.status is Status.INFEASIBLE:
            answer = "No" if self.command == "exists" else "Infeasible"
            return f"{answer}: it is proved that no assignment meets {demands}."
        if assignment is None:
            return (
                f"Unknown: {'the search was interrupted' if self.interrupted else 'time ran out'} "
                f"before an assignment{demands and f' that meets {demands}'} was found or ruled "
                "out. That is not a no: allow more time."
            )
        meeting = demands and f" that meets {demands}"
        objective = OBJECTIVES[result.objective]
        figure, closer = f"δ = {self._figures[0]}", "comes closer to the quotas"
        if result.scores is not None:
            figure, closer = f"δ = {show(assignment.delta)}", f"does better on {objective.term}"
        figures = f"On average, a party is {figure} from its quota."
        if result.scores is not None:
            figures = f"It has {self._scored}. {objective.meaning} {figures}"
        if result.prefer is not None:
            answer = f"{self._preferred(assignment, meeting)} {objective.meaning}"
        elif self.command == "exists":
            answer = f"Yes: there is an assignment{meeting}, and here is one. {figures}"
        elif self.is_proved:
            proved = f"no assignment{meeting} {closer} than this one"
            answer = f"Optimal: it is proved that {proved}. {figures}"
        else:
            side = "a lower" if objective.sense > 0 else "an upper"
            answer = (
                f"Feasible: this assignment{demands and f' meets {demands}, but'} is not proved to "
                f"be the best. {figures} {stopped} with {side} bound of {self._figures[1]}"
                f"{'' if result.scores is None else f' on {objective.term}'}."
            )
        tie = "Another assignment is just as good: see Ties." if result.tied else ""
        return " ".join(filter(None, [answer, self._against_present(assignment), tie]))

    def _preferred(self, assignment: Assignment, meeting: str) -> str:
        result, bound = self.result, self._figures[1]
        if result.prefer == "wishes":
            does, better = f"meets {counted(assignment.wishes_met, 'wish', 'wishes')}", "meets more"
        else:
            does = f"takes {counted(assignment.changes, 'seat')} from present holders"
            better = "takes fewer"
        name, best, beyond = "δ", "least δ", f"has δ below {bound}"
        if result.scores is not None:
            name, best, beyond = "score", "best score", f"scores better than {bound}"
        if not self.is_proved:
            return (
                f"Feasible, but not proved to be the best for the preference: this assignment "
                f"{does}, and has {self._scored}. None{meeting} {beyond}."
            )
        near = (
            f"within {show(result.tolerance)} of that" if result.tolerance else f"with that {name}"
        )
        return (
            f"Optimal for the preference: this assignment {does}, and has {self._scored}. It is "
            f"proved that the {best} of any assignment{meeting} is {bound}, and that none {near} "
            f"{better}."
        )

    def _against_present(self, assignment: Assignment) -> str:
        present = self.result.election.present
        if present is None:
            return ""
        if not assignment.moves:
            return "Every seat stays with its present holder."
        before, _ = show_apart(present.delta, assignment.delta)
        moved = counted(len(assignment.moves), "seat moves", "seats move")
        return f"The present holders have δ = {before}, and {moved}."

    def proof(self) -> list[Block]:
        result, delta = self.result, self.result.delta
        lines = [f"Status: {result.status}. Grounds: {words.sentence(result.proof)}"]
        if result.scores is not None and result.status is not Status.INFEASIBLE:
            lines.append(_score_line(result))
        if delta is not None:
            lines.append(f"δ = {words.exactly(delta)}.")
        if result.status is not Status.INFEASIBLE and (result.bound or self.command == "solve"):
            lines.append(_bound_line(result.bound, delta))
        lines += choices.proved(result)
        if delta is not None and self.demands:
            lines.append(
                "After the search, the assignment was checked against "
                f"{self.demands} in exact arithmetic."
            )
        return [Heading("What was proved"), Items([*lines, *_certificate_lines(result)])]

    def facts(self) -> Document:
        result = self.result
        document = {
            "status": str(result.status),
            "proof": result.proof,
            **assignment_document(
                result.election, result.assignment, self.verdicts, result.require, result.bound
            ),
            **conflict.facts(result),
            **score_facts(result),
            **choices.facts(result),
            "swaps": [list(group) for group in result.swaps],
            "twins": [list(group) for group in result.twins],
            "added_constraints": result.added_constraints,
            "prefer": result.prefer,
            **both("tolerance", result.tolerance),
            "seed": result.seed,
            "interrupted": self.interrupted,
            "certificate": result.certificate,
        }
        if result.optima is not None:
            document["optima"] = [holders(optimum) for optimum in result.optima]
            document["complete"] = result.complete
        return document

    def _document_(self) -> Document:
        return with_election({"command": self.command, **self.facts()}, self.result.election)


def score_facts(result: Result) -> Document:
    scores = {**both("score", result.score), **both("score_bound", result.score_bound)}
    return {"objective": result.objective, **scores}


def _advice(result: Result, assignment: Assignment) -> str:
    capped = any(isinstance(rule, MaxChanges) for rule in result.election.rules)
    if result.prefer or capped or assignment.changes < 2:
        return ""
    return "For what fewer moves would cost, run wsam trade-off."


def _certificate_lines(result: Result) -> list[str]:
    if result.certificate is None:
        is_proved = result.status in (Status.OPTIMAL, Status.INFEASIBLE)
        cause = "none was made in time" if is_proved else "only a proved status has one"
        return [f"There is no certificate: {cause}."] if result.certify else []
    covers, uncovered = (join_names(result.certificate[key], 20) for key in ("covers", "uncovered"))
    return [
        f"A certificate covers {covers or 'nothing'}{uncovered and f', but not {uncovered}'}. "
        "It is in the JSON, and wsam verify checks it."
    ]


def _score_line(result: Result) -> str:
    term, bound = OBJECTIVES[result.objective].term, words.exactly(result.score_bound)
    if result.score == result.score_bound:
        return f"The objective is {term}. It is {bound}, and no assignment does better."
    own = "" if result.score is None else f" It is {words.exactly(result.score)} here."
    return f"The objective is {term}.{own} No assignment does better than {bound}."


def _bound_line(bound: Fraction, delta: Fraction | None) -> str:
    if bound == delta:
        return "The lower bound equals δ: no assignment that meets the requirements has less."
    gap = "" if delta is None else f", which is {show(delta - bound)} less than this one"
    return f"The lower bound on δ is {words.exactly(bound)}{gap}."
