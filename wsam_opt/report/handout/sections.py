"""The sections of a handout on an assignment."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from wsam_opt.axioms import Verdict, definition
from wsam_opt.core.exact import show
from wsam_opt.core.names import counted, join_names
from wsam_opt.election import Assignment, Election
from wsam_opt.report import words
from wsam_opt.report.judge import Judge
from wsam_opt.report.page import Block, Cell, Heading, Items, Shown, Table, Text, exact_cell_text
from wsam_opt.report.sections import parts
from wsam_opt.report.units import is_sign, with_unit

_MOST_LINES = 10
_MOST_FAILURES = 2
_MOST_NAMED = 12


def first(lines: Sequence[str], most: int = _MOST_LINES) -> list[str]:
    rest = len(lines) - most
    return [*lines[:most], f"The whole report has {rest:,} more."] if rest > 1 else list(lines)


def section(heading: str, lines: Sequence[str]) -> list[Block]:
    """A paragraph of those lines that are not empty, or nothing."""
    text = " ".join(filter(None, lines))
    return [Heading(heading), Text(text)] if text else []


def test(axiom: str) -> str:
    """What the axiom asks. A user's own may have no more than its name."""
    return words.sentence(definition(axiom).meaning)


@dataclass(frozen=True)
class Sections:
    unit: str

    def amount(self, value: Fraction) -> str:
        return with_unit(show(value), self.unit)

    def distance(self, assignment: Assignment) -> str:
        if not assignment.delta:
            return "Every party has exactly its quota."
        return f"On average, a party is {self.amount(assignment.delta)} away from its quota."

    def share_note(self, election: Election) -> str:
        total = with_unit(exact_cell_text(election.total_weight), self.unit)
        return (
            f"Together the seats are worth {total}. A party's quota is its part of that, in "
            "proportion to its votes."
        )

    def lists(self, assignment: Assignment) -> list[Block]:
        """Who gets what, by party and by seat, and what changes."""
        election = assignment.election
        is_present = assignment == election.present
        sign = self.unit * is_sign(self.unit)
        gaps = words.rounded_alike([abs(balance) for balance in assignment.balances])
        rows: list[list[Cell]] = [
            [
                name,
                election.votes[party],
                election.quotas[party],
                assignment.representation[party],
                Shown(-balance, f"{with_unit(gap, sign)} {'under' if balance > 0 else 'over'}")
                if balance
                else Shown(0, "none"),
                _listed(assignment.seats_of(name)) or "none",
            ]
            for party, (name, balance, gap) in enumerate(
                zip(election.parties, assignment.balances, gaps, strict=True)
            )
        ]
        held = "Holds" if is_present else "Gets"
        by_party = Table(
            ["Party", "Votes", "Quota", held, "Difference", "Seats"],
            rows,
            f"Who {held.lower()} what",
            self.share_note(election),
            exact=["Votes", held],
            amounts=["Quota", held, "Difference"],
        )
        return [by_party, parts.seat_table(assignment)]

    def changes(self, assignment: Assignment) -> list[Block]:
        election = assignment.election
        if election.present is None:
            return []
        if not assignment.moves:
            return section("What changes", ["Nothing: every seat stays with its present holder."])
        gains: dict[str | None, list[str]] = {}
        for seat, old, new in assignment.moves:
            gains.setdefault(new, []).append(
                words.seat(seat) + (f" from {words.party(old)}" if old else ", which was vacant")
            )
        lines = [f"To {words.party(party)}: {_listed(seats)}." for party, seats in gains.items()]
        moved = counted(len(assignment.moves), "seat changes", "seats change")
        return [*section("What changes", [f"{moved} hands."]), Items(first(lines))]

    def fairness(
        self, assignment: Assignment, verdicts: Mapping[str, Verdict], judge: Judge
    ) -> list[Block]:
        election, present = assignment.election, assignment.election.present
        lines = []
        if present is not None and assignment.moves:
            lines.append(
                f"The average distance from a quota is {self.amount(assignment.delta)}, against "
                f"{self.amount(present.delta)} for the present holders."
            )
        for sense, side in ((1, "under"), (-1, "over")):
            gap = max(sense * balance for balance in assignment.balances)
            balances = zip(election.parties, assignment.balances, strict=True)
            furthest = [words.party(name) for name, own in balances if sense * own == gap]
            if gap > 0:
                lines.append(f"Furthest {side}: {join_names(furthest)}, by {self.amount(gap)}.")
        if wishes := sum(map(len, election.wishes)):
            lines.append(f"Wishes met: {assignment.wishes_met:,} of {wishes:,}.")
        shown = [verdicts[name] for name in judge.shown]
        outcomes = [verdict.holds for verdict in shown]
        passed = f"It passes {outcomes.count(True)} of {counted(len(shown), 'test')} of fairness"
        if undecided := outcomes.count(None):
            passed += f", with {undecided} not decided in time"
        findings = self._findings(shown, judge.required)
        lines.append(f"{passed}. For instance:" if findings else f"{passed}.")
        return [*section("How fair it is", lines), *([Items(findings)] if findings else [])]

    def _findings(self, shown: Sequence[Verdict], required: Sequence[str]) -> list[str]:
        """The required tests, the strongest two that are passed, and the mildest two that fail."""

        def is_implied(verdict: Verdict) -> bool:
            alike = [other.axiom for other in shown if other.holds is verdict.holds]
            if verdict.holds:
                return any(verdict.axiom in _implied(other) for other in alike)
            return any(other in _implied(verdict.axiom) for other in alike)

        chosen = [verdict for verdict in shown if verdict.axiom in required]
        for holds in (True, False):
            rest = [v for v in shown if v.holds is holds and v not in chosen and not is_implied(v)]
            chosen += rest[::-1][:_MOST_FAILURES]
        return [_finding(verdict, verdict.axiom in required) for verdict in chosen]

    def rules(self, assignment: Assignment) -> list[Block]:
        broken = dict(assignment.broken_rules)
        kept = [rule.meaning for rule in assignment.election.rules if rule not in broken]
        blocks = section("Rules that are broken", first(list(broken.values())))
        return blocks + section("Rules that are kept", first(kept))


def _finding(verdict: Verdict, is_required: bool) -> str:
    verb = {True: "passes", False: "fails", None: "is undecided on"}[verdict.holds]
    reason = f" {verdict.reason}" if verdict.holds is False else ""
    return f"It {verb} this {'required ' * is_required}test: “{test(verdict.axiom)}”{reason}"


def _listed(entries: Sequence[str]) -> str:
    """With semicolons where an entry has a comma of its own."""
    shown, rest = entries[:_MOST_NAMED], len(entries) - _MOST_NAMED
    mark = "; " if any("," in entry for entry in shown) else ", "
    return mark.join(shown) + f" and {rest:,} more" * (rest > 0)


def _implied(axiom: str) -> Sequence[str]:
    return getattr(definition(axiom), "implies", ())
