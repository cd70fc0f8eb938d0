"""What the page asks about: its tables, rules and ticks, checked and made ready to solve."""

from __future__ import annotations

import json
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import wsam_opt as ws
from wsam_opt.app.fields import Json, field, texts
from wsam_opt.app.files import on_disk
from wsam_opt.app.reading import check_size, loader, rule_from, wording
from wsam_opt.app.searches import Call
from wsam_opt.axioms import axiom_names
from wsam_opt.core.exact import show
from wsam_opt.estates.accounts import money
from wsam_opt.estates.allotment import Allotment
from wsam_opt.estates.division import settled
from wsam_opt.objectives import PaidIn, objective_name
from wsam_opt.report.units import with_unit
from wsam_opt.report.words import rounded_alike
from wsam_opt.results import Scores
from wsam_opt.rules import Rule

_TABLES = "the tables"  # the name of the file that they are read from
_EDITED = "The tables were then edited on the page, so the figures may differ from the file's."
_BY_HAND = "This division was put together by hand on the page. It is a proposal."
_FOR_A_TYPIST = {
    ", but --decimal point was given": "",
    "use `wsam estate`": "open it as an estate",
}


@dataclass(frozen=True)
class Question:
    """About an election."""

    subject: Any  # with the rules
    rules: tuple[Rule, ...]  # one for each that the page lists
    require: tuple[str, ...]
    objective: str
    prefer: str | None

    @cached_property
    def election(self) -> ws.Election | None:
        """What is to be assigned, if anything is."""
        election: ws.Election = self.subject
        return election

    @cached_property
    def worded(self) -> Any:
        """Puts one of the library's sentences into the reader's words."""
        return wording(self.subject).text

    def search(self, task: str, seconds: str) -> Call:
        if not (seconds.isdecimal() and len(seconds) < 7 and int(seconds)):
            raise ws.InputError("Give the time for a search as a whole number of seconds.")
        if (call := self._calls().get(task)) is None:
            raise ws.InputError("There is no such search. Reload the page.")
        return partial(call, time_limit=int(seconds))

    def _calls(self) -> dict[str, Call]:
        calls: dict[str, Call] = {
            "solve": partial(ws.solve, self.subject, self.require, prefer=self.prefer),
            "compare": partial(ws.compare, self.subject, self.require, prefer=self.prefer),
            "frontier": partial(ws.frontier, self.subject),
            "trade-off": partial(ws.trade_off, self.subject, self.require),
        }
        return {task: partial(call, objective=self.objective) for task, call in calls.items()}

    def assignment(self, holders: list[object]) -> ws.Assignment | None:
        """A holder who is no longer in the tables leaves a vacancy."""
        if self.election is None:
            return None
        known = self.election.party_index
        names = [name if isinstance(name, str) and name in known else None for name in holders]
        return ws.Assignment(self.election, names)

    def proposal(self, holders: list[object]) -> object:
        """What to report on for these holders."""
        return self.assignment(holders)

    def measure(self, assignment: ws.Assignment) -> Fraction:
        """The one figure by which the page compares assignments."""
        return assignment.delta

    def amount(self, value: Fraction, *, aligned: bool = False) -> str:
        text = rounded_alike([value])[0] if aligned else show(value)
        return with_unit(text, self.subject.unit)


class EstateQuestion(Question):
    """About an estate. Its election has the assets of value as seats, and the dues as votes."""

    @cached_property
    def election(self) -> ws.Election | None:
        return Allotment(self.subject).election

    def _calls(self) -> dict[str, Call]:
        return {"solve": partial(ws.divide, self.subject, self.require)}

    def division(self, assignment: ws.Assignment | None) -> ws.Division:
        """The cash and the keepsakes that follow from who gets the assets. It claims no proof."""
        if assignment is None:
            return settled(self.subject, None)
        unproved = ws.Result(
            assignment.election, (), ws.Status.FEASIBLE, assignment, Fraction(0),
            "it was put together by hand", objective=PaidIn.name,
            scores=Scores(self.measure(assignment), Fraction(0)),
        )  # fmt: skip
        return settled(self.subject, unproved)

    def proposal(self, holders: list[object]) -> object:
        assignment = self.assignment(holders)
        if assignment and None in assignment.holders:
            raise ws.InputError("Give every asset to someone first.")
        if assignment and assignment.broken_rules:  # a statement has no place to say so
            raise ws.InputError(f"{assignment.broken_rules[0][1]} Move it, or remove the rule.")
        estate = copy(self.subject)
        vars(estate).update(notices=(*estate.notices, _BY_HAND))
        return replace(self.division(assignment), estate=estate)

    def measure(self, assignment: ws.Assignment) -> Fraction:
        pairs = zip(assignment.representation, assignment.election.votes, strict=True)
        return sum((value - due for value, due in pairs if value > due), Fraction(0))

    def amount(self, value: Fraction, *, aligned: bool = False) -> str:
        return money(value, self.subject.currency, cents=False)


def question_from(request: Json) -> Question:
    draft = field(request, "draft", dict)
    text = json.dumps(field(draft, "document", dict), indent=0)
    try:
        with on_disk([(_TABLES, text.encode())]) as [path]:
            subject = copy(loader(field(draft, "kind", str))(path, decimal="point"))
    except ws.InputError as error:
        message = str(error)
        for advice, instead in _FOR_A_TYPIST.items():
            message = message.replace(advice, instead)
        raise ws.InputError(message) from None
    check_size(subject)
    typed = map(rule_from, field(draft, "rules", list))
    rules = [subject.with_rules([rule]).rules[0] for rule in typed]
    # Reports tell of the person's own file, not of the copy that was just read.
    notices = [*texts(draft, "notices"), *[_EDITED] * bool(draft.get("edited"))]
    vars(subject).update(
        reading=field(draft, "reading", str, ""), notices=(*notices, *subject.notices)
    )
    return (Question if isinstance(subject, ws.Election) else EstateQuestion)(
        subject.with_rules([*subject.rules, *rules]),
        tuple(rules),
        axiom_names(texts(draft, "require")),
        objective_name(field(draft, "objective", str, "delta")),
        field(draft, "prefer", str, "") or None,
    )
