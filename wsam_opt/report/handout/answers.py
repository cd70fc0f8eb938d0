"""Each command's answer as a handout. It claims no more than the whole report does."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from wsam_opt.core.names import counted, join_names
from wsam_opt.election import Assignment, Election
from wsam_opt.methods import MethodAssignment, method_title
from wsam_opt.objectives import CATALOGUE as OBJECTIVES
from wsam_opt.report import charts, words
from wsam_opt.report.handout.sections import Sections, first, section, test
from wsam_opt.report.handout.ties import method_ties, search_ties
from wsam_opt.report.judge import Judge
from wsam_opt.report.page import Block, Cell, Chart, Heading, Items, Reportable, Table
from wsam_opt.report.pages.assignment import AssignmentReport
from wsam_opt.report.pages.comparison import ComparisonReport
from wsam_opt.report.pages.election import ElectionReport
from wsam_opt.report.pages.frontier import FrontierReport
from wsam_opt.report.pages.method import MethodReport
from wsam_opt.report.pages.result import ResultReport
from wsam_opt.report.pages.trade_off import TradeOffReport
from wsam_opt.report.sections import parts
from wsam_opt.results import Frontier, Result, Status, TradeOff

_DISTANCE = "Average distance"
_DISTANCE_NOTE = "The average distance is how far a party is from its quota. Less is better."
_WITHOUT = {
    Status.OPTIMAL: "Without this, the average distance from a quota can be {}.",
    Status.FEASIBLE: "Without this, the average distance from a quota can be {} or less.",
    Status.INFEASIBLE: "Without this, another clash remains.",
    Status.UNKNOWN: "What dropping this would give was not decided in time.",
}


class Answer(NamedTuple):
    lead: str
    blocks: Sequence[Block]
    picture: Chart | None = None


class Answers(Sections):
    def to(self, report: Reportable) -> Answer | None:
        match report:
            case ResultReport():
                return self._search(report)
            case AssignmentReport():
                return self._check(report)
            case MethodReport():
                return self._method(report.assignment, report.judge, report.variant())
            case ComparisonReport():
                return self._comparison(report)
            case TradeOffReport():
                return self._trade_off(report.found)
            case FrontierReport():
                return self._frontier(report.frontier)
            case ElectionReport():
                return self._election(report.election)
        return None

    def _of(
        self,
        held: Assignment,
        judge: Judge,
        lead: str,
        ties: Sequence[Block] = (),
        warning: str = "",
    ) -> Answer:
        blocks = [
            *self.lists(held),
            *self.changes(held),
            *self.fairness(held, judge.verdicts(held), judge),
            *self.rules(held),
            *ties,
        ]
        distance = self.distance(held)
        return Answer(
            f"{lead} {distance}{warning and f' {warning}: see Ties.'}",
            blocks,
            charts.seats_chart(held, distance),
        )

    def _search(self, report: ResultReport) -> Answer:
        result, held = report.result, report.result.assignment
        if held is None:
            return self._no_list(result)
        _ = report.verdicts  # tells the judge of those that the search has verified
        lead = self._claim(result, report.command)
        warning = "Some seats could as well be swapped" if result.contested else ""
        if result.tied:
            warning = "Another list is just as good"
        return self._of(held, report.judge, lead, search_ties(result, held), warning)

    def _claim(self, result: Result, command: str) -> str:
        has_demands = result.require or result.election.rules or result.added_constraints
        meeting = " that meets the conditions" * bool(has_demands)
        objective = OBJECTIVES[result.objective]
        measure = "" if result.scores is None else f", judged by {objective.term}"
        meaning = measure and f" {objective.meaning}"
        if command == "exists" and not result.prefer:
            return f"There is a list{meeting}, and here is one. Others may be fairer."
        if result.status is not Status.OPTIMAL:
            return (
                f"This is the best list{meeting} that was found in the time{measure}. It is not "
                f"proved to be the best.{meaning}"
            )
        if result.prefer is None:
            return (
                f"It is proved that no list{meeting} comes closer to the quotas{measure}.{meaning}"
            )
        better = "meets more wishes" if result.prefer == "wishes" else "needs fewer changes"
        near = "are within the allowed margin of the closest" if result.tolerance else "are closest"
        lists = "that meet the conditions and" if has_demands else "that"
        return (
            f"Of the lists {lists} {near} to the quotas{measure}, it is proved that none {better} "
            f"than this one.{meaning}"
        )

    def _no_list(self, result: Result) -> Answer:
        election = result.election
        if result.status is not Status.INFEASIBLE:
            lead = (
                "The search stopped before a list was found or ruled out. That is not a no: it "
                "needs more time."
            )
            asked = [*map(test, result.require), *(rule.meaning for rule in election.rules)]
            return Answer(lead, [*section("The conditions", first(asked)), self._shares(election)])
        meanings = words.meanings(result.require, election)
        outcomes = {
            r.dropped: _WITHOUT[r.status].format("" if r.delta is None else self.amount(r.delta))
            for r in result.relaxations
        }
        lines = [
            f"{meanings.get(name, 'The added constraints.')} {outcomes.get(name, '')}".strip()
            for name in result.conflict or ()
        ]
        opening = "This cannot be met:" if len(lines) == 1 else "These cannot all be met together:"
        clash = [*section("What clashes", [opening]), Items(first(lines))] if lines else []
        lead = "It is proved that no list meets all the conditions."
        return Answer(lead, [*clash, self._shares(election)])

    def _shares(self, election: Election) -> Table:
        return replace(parts.quota_table(election), note=self.share_note(election))

    def _check(self, report: AssignmentReport) -> Answer:
        held = report.assignment
        is_present = held == held.election.present
        lead = ["These are the present holders." if is_present else "This is the proposed list."]
        for holds, verb in ((False, "fails"), (None, "is undecided on"), (True, "passes")):
            if names := report.required(holds):
                lead.append(f"The list {verb} {counted(len(names), 'required test')} of fairness.")
        answer = self._of(held, report.judge, " ".join([*lead, *_broken(held)]))
        unchanged = self.changes(held) if is_present else []
        return answer._replace(blocks=[b for b in answer.blocks if b not in unchanged])

    def _method(self, held: MethodAssignment, judge: Judge, variant: str) -> Answer:
        title = method_title(held.method)
        method = title if title == "your method" else f"the {title} method"
        lead = [
            f"This is the list that {method} gives{variant and f', {variant}'}.",
            *_broken(held),
        ]
        warning = "A tie had to be settled" if _may_decide(held) else ""
        return self._of(held, judge, " ".join(lead), method_ties(held), warning)

    def _comparison(self, report: ComparisonReport) -> Answer:
        comparison, judge = report.comparison, report.judge
        answer = self._search(ResultReport(comparison.optimum, judge))
        has_rules = bool(comparison.election.rules)
        rows: list[list[Cell]] = []
        for row in comparison.rows:
            if (held := row.assignment) is not None:
                verdicts = judge.verdicts(held, share=1 / (len(comparison.rows) - len(rows)))
                outcomes = [verdicts[name].holds for name in judge.shown]
                passed = f"{outcomes.count(True)} of {len(outcomes)}"
                passed += f", with {outcomes.count(None)} undecided" * (None in outcomes)
                name = (
                    "The list below" if row.method == "optimum" else words.method_title(row.method)
                )
                kept = [not held.broken_rules] * has_rules
                rows.append([name, held.delta, passed, *kept])
        columns = ["List", _DISTANCE, "Tests passed", *["Keeps the rules"] * has_rules]
        tied = [words.method_title(r.method) for r in comparison.rows if _may_decide(r.assignment)]
        note = _DISTANCE_NOTE + f" A tie had to be settled under {join_names(tied)}." * bool(tied)
        table = Table(columns, rows, "Side by side", note, amounts=[_DISTANCE])
        return answer._replace(blocks=[table, *answer.blocks])

    def _trade_off(self, found: TradeOff) -> Answer:
        points = [(result, result.assignment) for result in found if result.assignment]
        if not points:
            return self._no_list(found.base)
        rows: list[list[Cell]] = [
            [held.changes, held.delta, result.status is Status.OPTIMAL, _moves(held)]
            for result, held in points
        ]
        last = points[-1][1]
        lead = (
            f"The best list{' found' * (not found.complete)} takes "
            f"{counted(last.changes, 'change')}. {self.distance(last)}{_judged(found.base)}"
        )
        note = _DISTANCE_NOTE + " Time ran out, so rows may be missing." * (not found.complete)
        columns = ["Changes", _DISTANCE, "Proved best", "What changes"]
        table = Table(columns, rows, "What each change brings", note, amounts=[_DISTANCE])
        asked = [*map(test, found.base.require), *(r.meaning for r in found.election.rules)]
        conditions = section("The conditions", first(asked))
        return Answer(lead, [table, *conditions, self._shares(found.election)])

    def _frontier(self, frontier: Frontier) -> Answer:
        if frontier.base.status is Status.INFEASIBLE:
            return self._no_list(frontier.base)
        numbers = {name: str(number) for number, name in enumerate(frontier.axioms, 1)}

        def listed(names: Sequence[str]) -> str:
            return join_names([numbers[name] for name in names], len(names)) or "none"

        count = counted(len(numbers), "test")
        if any(len(result.require) == len(numbers) for result in frontier.satisfiable):
            lead = f"There is a list that passes the {count} of fairness."
        elif frontier.conflicts:
            lead = f"It is proved that no list passes the {count} of fairness at once."
        else:
            lead = f"It is not known whether a list can pass the {count} of fairness."
        if frontier.undecided:
            lead += " The search stopped with some combinations undecided."
        rows: list[list[Cell]] = [
            [listed(result.require), result.delta, result.status is Status.OPTIMAL]
            for result in frontier.satisfiable
        ]
        columns = ["Tests passed together", _DISTANCE, "Proved best"]
        clashes = [
            f"No list passes test{'s' * (len(names) > 1)} {listed(names)}"
            f"{' together' * (len(names) > 1)}."
            for names in frontier.conflicts
        ]
        blocks: list[Block] = [
            Heading("The tests"),
            Items(list(map(test, frontier.axioms)), numbered=True),
            Table(columns, rows, "What can be had", _DISTANCE_NOTE, amounts=[_DISTANCE]),
            *section("What cannot", first(clashes)),
            *section("Rules", first([rule.meaning for rule in frontier.election.rules])),
            self._shares(frontier.election),
        ]
        return Answer(lead + _judged(frontier.base), blocks)

    def _election(self, election: Election) -> Answer:
        lead = f"{words.size(election)}."
        if election.present is not None:
            answer = self._check(AssignmentReport(election.present, Judge()))
            return answer._replace(lead=f"{lead} {answer.lead}")
        rows = list(zip(election.seats, election.weights, strict=True))
        seats = Table(["Seat", "Weight"], rows, "Seat by seat", exact=["Weight"])
        rules = section("Rules", first([rule.meaning for rule in election.rules]))
        return Answer(lead, [self._shares(election), seats, *rules])


def _may_decide(held: Assignment | None) -> bool:
    """Whether a method met a tie on which the totals may depend."""
    ties = held.ties if isinstance(held, MethodAssignment) else ()
    return any(tie.decisive is not False for tie in ties)


def _broken(held: Assignment) -> list[str]:
    count = len(held.broken_rules)
    return [f"{counted(count, 'rule is', 'rules are')} broken."] if count else []


def _judged(result: Result) -> str:
    objective = OBJECTIVES[result.objective]
    judged = f" Lists are judged by {objective.term}. {objective.meaning}"
    return "" if result.scores is None else judged


def _moves(held: Assignment) -> str:
    moves = [f"{words.seat(seat)} to {words.party(after)}" for seat, _, after in held.moves]
    return "; ".join(first(moves)) or "nothing"
