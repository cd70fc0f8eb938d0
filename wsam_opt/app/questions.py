"""What the page asks about: its tables, rules and ticks, checked and made ready to solve."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import partial

import wsam_opt as ws
from wsam_opt.app.fields import Json, field, texts
from wsam_opt.app.files import on_disk
from wsam_opt.app.reading import check_size, rule_from
from wsam_opt.app.searches import Call
from wsam_opt.axioms import axiom_names
from wsam_opt.objectives import objective_name
from wsam_opt.rules import Rule

_TABLES = "the tables"  # the name of the file that they are read from
_EDITED = "The tables were then edited on the page, so the figures may differ from the file's."


@dataclass(frozen=True)
class Question:
    election: ws.Election  # with the rules
    rules: tuple[Rule, ...]  # one for each that the page lists
    require: tuple[str, ...]
    objective: str
    prefer: str | None

    def search(self, task: str, seconds: str) -> Call:
        shared = {"time_limit": _seconds(seconds), "objective": self.objective}
        calls: dict[str, Call] = {
            "solve": partial(ws.solve, self.election, self.require, prefer=self.prefer),
            "compare": partial(ws.compare, self.election, self.require, prefer=self.prefer),
            "frontier": partial(ws.frontier, self.election),
            "trade-off": partial(ws.trade_off, self.election, self.require),
        }
        if task not in calls:
            raise ws.InputError("There is no such search. Reload the page.")
        return partial(calls[task], **shared)

    def assignment(self, holders: list[object]) -> ws.Assignment:
        """A holder who is no longer in the tables leaves a vacancy."""
        known = self.election.party_index
        names = [name if isinstance(name, str) and name in known else None for name in holders]
        return ws.Assignment(self.election, names)


def question_from(request: Json) -> Question:
    draft = field(request, "draft", dict)
    text = json.dumps(field(draft, "document", dict), indent=0)
    try:
        with on_disk([(_TABLES, text.encode())]) as [path]:
            plain = ws.load(path, decimal="point")
    except ws.InputError as error:
        message = str(error).replace(", but --decimal point was given", "")
        raise ws.InputError(message.replace("`wsam estate`", "the start page")) from None
    check_size(plain)
    rules = [plain.with_rules(rule_from(entry)).rules[0] for entry in field(draft, "rules", list)]
    notices = [*texts(draft, "notices"), *[_EDITED] * bool(draft.get("edited")), *plain.notices]
    election = plain._replaced(reading=field(draft, "reading", str, ""), notices=tuple(notices))
    return Question(
        election.with_rules([*plain.rules, *rules]),
        tuple(rules),
        axiom_names(texts(draft, "require")),
        objective_name(field(draft, "objective", str, "delta")),
        field(draft, "prefer", str, "") or None,
    )


def _seconds(typed: str) -> float:
    if not (typed.isdecimal() and len(typed) < 7 and int(typed)):
        raise ws.InputError("Give the time for a search as a whole number of seconds.")
    return int(typed)
