"""Rules: promises and limits that restrict the assignments, each with its plain checker.

``str(rule)`` is its command-line option without the dashes, and is its name in a conflict.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from wsam_opt.errors import InputError
from wsam_opt.exact import to_count
from wsam_opt.names import counted

if TYPE_CHECKING:
    from wsam_opt.election import Assignment, Election


def _quoted(name: object) -> str:
    text = str(name)
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in ',="') else text


class Rule(ABC):
    """A restriction on who may hold what. It changes no quota and no axiom."""

    @abstractmethod
    def _resolved(self, election: Election) -> Rule:
        """This rule, validated, with its names as the election spells them."""

    @abstractmethod
    def breach(self, assignment: Assignment) -> str | None:
        """How the assignment breaks this rule, in a sentence, or None if it does not."""

    @property
    def _place(self) -> str:
        return f"In the rule {self}"


@dataclass(frozen=True)
class _SeatRule(Rule):
    seat: str
    party: str

    def _resolved(self, election: Election) -> Rule:
        return type(self)(
            election.seat_index.spelling(self.seat, self._place),
            election.party_index.spelling(self.party, self._place),
        )


class Fix(_SeatRule):
    """The seat goes to the party."""

    def __str__(self) -> str:
        return f"fix {_quoted(self.seat)}={_quoted(self.party)}"

    def breach(self, assignment: Assignment) -> str | None:
        holder = assignment.holder_of(self.seat)
        if holder == self.party:
            return None
        return f"{self.seat} is promised to {self.party}, but {holder or 'nobody'} holds it."


class Bar(_SeatRule):
    """The seat does not go to the party."""

    def __str__(self) -> str:
        return f"bar {_quoted(self.seat)}={_quoted(self.party)}"

    def breach(self, assignment: Assignment) -> str | None:
        if assignment.holder_of(self.seat) != self.party:
            return None
        return f"{self.party} is barred from {self.seat}, but holds it."


@dataclass(frozen=True)
class _CountRule(Rule):
    party: str
    count: int

    def _resolved(self, election: Election) -> Rule:
        return type(self)(
            election.party_index.spelling(self.party, self._place),
            to_count(self.count, f"{self._place}, the number of seats"),
        )

    def _held(self, assignment: Assignment) -> int:
        return len(assignment.bundles[assignment.election.party_index.position(self.party)])


class MinSeats(_CountRule):
    """The party holds at least this many seats."""

    def __str__(self) -> str:
        return f"min-seats {_quoted(self.party)}={self.count}"

    def breach(self, assignment: Assignment) -> str | None:
        held = self._held(assignment)
        if held >= self.count:
            return None
        return f"{self.party} holds {counted(held, 'seat')}, but must hold at least {self.count}."


class MaxSeats(_CountRule):
    """The party holds at most this many seats."""

    def __str__(self) -> str:
        return f"max-seats {_quoted(self.party)}={self.count}"

    def breach(self, assignment: Assignment) -> str | None:
        held = self._held(assignment)
        if held <= self.count:
            return None
        return f"{self.party} holds {counted(held, 'seat')}, but may hold at most {self.count}."


@dataclass(frozen=True, init=False)
class Apart(Rule):
    """No two of these seats go to one party: ``Apart("Chair", "Deputy")``, or a list of seats."""

    seats: tuple[str, ...]

    def __init__(self, *seats: str | Iterable[str]) -> None:
        names: list[str] = []
        for entry in seats:
            is_list = isinstance(entry, Iterable) and not isinstance(entry, str)
            names.extend(map(str, entry if is_list else [entry]))
        object.__setattr__(self, "seats", tuple(names))

    def __str__(self) -> str:
        return f"apart {','.join(map(_quoted, self.seats))}"

    @property
    def _place(self) -> str:
        return f"In the rule {Apart(self.seats[:8])}{',...' * (len(self.seats) > 8)}"

    def _resolved(self, election: Election) -> Rule:
        place = self._place
        seats = [election.seat_index.spelling(seat, place) for seat in self.seats]
        if len(seats) < 2 or len(set(seats)) < len(seats):
            raise InputError(f"{place}: name two or more different seats, each once.")
        return Apart(seats)

    def breach(self, assignment: Assignment) -> str | None:
        first_seat: dict[str, str] = {}
        for seat in self.seats:
            holder = assignment.holder_of(seat)
            if holder is not None and first_seat.setdefault(holder, seat) != seat:
                return f"{holder} holds both {first_seat[holder]} and {seat}, which are kept apart."
        return None


@dataclass(frozen=True)
class MaxChanges(Rule):
    """At most this many seats are taken from their present holders."""

    count: int

    def __str__(self) -> str:
        return f"max-changes {self.count}"

    def _resolved(self, election: Election) -> Rule:
        if election.holders is None:
            raise InputError(
                f"{self._place}: no seat has a present holder, so nothing counts as a change. "
                'Give the seats a "holder", or drop the rule.'
            )
        return MaxChanges(to_count(self.count, f"{self._place}, the number of changes"))

    def breach(self, assignment: Assignment) -> str | None:
        if assignment.changes <= self.count:
            return None
        return (
            f"It takes {counted(assignment.changes, 'seat')} from present holders, "
            f"but the cap is {self.count}."
        )
