"""Rules: promises and limits that restrict the assignments.

A rule is one class, with its name, its sentence, its saved form, its rows for the solver, and a
plain check that is written apart from those rows. ``str(rule)`` is its command-line option without
the dashes, and is its name in a conflict.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from wsam_opt.core.exact import to_count
from wsam_opt.core.names import as_names, counted, join_names
from wsam_opt.errors import InputError

if TYPE_CHECKING:
    from wsam_opt.election import Assignment, Election


class Row(NamedTuple):
    """The sum of "party p holds seat t" over these pairs is one of the allowed counts.

    The party None repeats the row for each party. A row over several parties sets only a minimum.
    """

    seats_by_party: Mapping[int | None, Sequence[int]]
    allowed: range


class Saved(NamedTuple):
    """In an election file, this value stands under the rule's key in the owner, or at the top."""

    owner: str | None
    value: object


class Rule(ABC):
    """A restriction on who may hold what. It changes no quota and no axiom."""

    key: ClassVar[str]  # in a file

    @property
    @abstractmethod
    def meaning(self) -> str:
        """The rule as a sentence."""

    @abstractmethod
    def breach(self, assignment: Assignment) -> str | None:
        """How the assignment breaks this rule, in a sentence, or None if it does not."""

    @abstractmethod
    def _resolved(self, election: Election) -> Rule:
        """This rule, validated, with its names as the election spells them."""

    @abstractmethod
    def _rows(self, election: Election) -> Iterable[Row]:
        """All that the solver knows of the rule."""

    @abstractmethod
    def _saved(self) -> Saved: ...

    @property
    def _place(self) -> str:
        name = str(self)
        return f"In the rule {name if len(name) <= 120 else name[:117] + '...'}"


def _quoted(name: object) -> str:
    text = str(name)
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in ',="') else text


@dataclass(frozen=True)
class SeatRule(Rule):
    """About one seat and one party. A file lists the party under the seat."""

    seat: str
    party: str

    def __str__(self) -> str:
        return f"{type(self).__name__.lower()} {_quoted(self.seat)}={_quoted(self.party)}"

    def _resolved(self, election: Election) -> Rule:
        return type(self)(
            election.seat_index.spelling(self.seat, self._place),
            election.party_index.spelling(self.party, self._place),
        )

    def _row(self, election: Election, count: int) -> Row:
        party = election.party_index.position(self.party)
        return Row({party: [election.seat_index.position(self.seat)]}, range(count, count + 1))

    def _saved(self) -> Saved:
        return Saved(self.seat, self.party)


class Fix(SeatRule):
    """The seat goes to the party.

    >>> Fix("Mayor", "Oak").meaning
    'Mayor goes to Oak.'
    """

    key = "fixed"

    @property
    def meaning(self) -> str:
        return f"{self.seat} goes to {self.party}."

    def breach(self, assignment: Assignment) -> str | None:
        holder = assignment.holder_of(self.seat)
        if holder == self.party:
            return None
        return f"{self.seat} is promised to {self.party}, but {holder or 'nobody'} holds it."

    def _rows(self, election: Election) -> Iterable[Row]:
        yield self._row(election, 1)


class Bar(SeatRule):
    """The seat does not go to the party.

    >>> Bar("Audit", "Oak").meaning
    'Audit does not go to Oak.'
    """

    key = "barred"

    @property
    def meaning(self) -> str:
        return f"{self.seat} does not go to {self.party}."

    def breach(self, assignment: Assignment) -> str | None:
        if assignment.holder_of(self.seat) != self.party:
            return None
        return f"{self.party} is barred from {self.seat}, but holds it."

    def _rows(self, election: Election) -> Iterable[Row]:
        yield self._row(election, 0)


@dataclass(frozen=True, repr=False)
class CountRule(Rule):
    """About how many seats a party holds. A file lists the count under the party."""

    party: str
    count: int
    among: str | Iterable[str] | None = None  # in an election, always a tuple of seats or None
    tag: str | None = field(default=None, compare=False, kw_only=True)  # which named those seats

    side: ClassVar[str]

    def __post_init__(self) -> None:
        if self.among is not None and not isinstance(self.among, str):
            object.__setattr__(self, "among", as_names(self.among))

    def __str__(self) -> str:
        names = [self.tag] if self.tag else self._among
        among = "" if self.among is None else f":{','.join(map(_quoted, names))}"
        return f"{self.key.replace('_', '-')} {_quoted(self.party)}={self.count}{among}"

    def __repr__(self) -> str:
        among = "" if self.among is None else f", among={self.tag or self.among!r}"
        return f"{type(self).__name__}(party={self.party!r}, count={self.count!r}{among})"

    @property
    def meaning(self) -> str:
        return f"{self.party} holds {self.side} {self._so_many(self.count)}."

    @property
    def _among(self) -> tuple[str, ...]:
        return () if self.among is None else as_names(self.among)

    def _so_many(self, count: int) -> str:
        if self.among is None:
            return counted(count, "seat")
        if self.tag:
            return f'{counted(count, "seat")} tagged "{self.tag}"'
        return f"{count:,} of {join_names(self._among)}"

    def _held(self, assignment: Assignment) -> int:
        if self.among is None:
            return len(assignment.bundles[assignment.election.party_index.position(self.party)])
        return sum(assignment.holder_of(seat) == self.party for seat in self._among)

    def _resolved(self, election: Election) -> Rule:
        place = self._place
        party = election.party_index.spelling(self.party, place)
        rule = type(self)(party, to_count(self.count, f"{place}, the number of seats"))
        if self.among is None:
            return rule
        tag, seats = election._seats_called(self.among, place)
        if self.tag and election._tagged(self.tag) == (self.tag, seats):
            tag = self.tag
        return replace(rule, among=seats, tag=tag)

    def _row(self, election: Election, least: int, most: int) -> Row:
        seats: Sequence[int] = range(len(election.seats))
        if self.among is not None:
            seats = list(map(election.seat_index.position, self._among))
        return Row({election.party_index.position(self.party): seats}, range(least, most + 1))

    def _saved(self) -> Saved:
        if self.among is None:
            return Saved(self.party, self.count)
        return Saved(self.party, {"count": self.count, "among": self.tag or list(self._among)})


class MinSeats(CountRule):
    """The party holds at least this many seats. ``among`` counts only a list of seats, or a tag's.

    >>> MinSeats("Oak", 1, among=["Mayor", "Finance"]).meaning
    'Oak holds at least 1 of Mayor and Finance.'
    """

    key, side = "min_seats", "at least"

    def breach(self, assignment: Assignment) -> str | None:
        held = self._held(assignment)
        if held >= self.count:
            return None
        return f"{self.party} holds {self._so_many(held)}, but must hold at least {self.count}."

    def _rows(self, election: Election) -> Iterable[Row]:
        yield self._row(election, self.count, len(election.seats))


class MaxSeats(CountRule):
    """The party holds at most this many seats. ``among`` counts only a list of seats, or a tag's.

    >>> str(MaxSeats("Oak", 2, among="chair"))
    'max-seats Oak=2:chair'
    """

    key, side = "max_seats", "at most"

    def breach(self, assignment: Assignment) -> str | None:
        held = self._held(assignment)
        if held <= self.count:
            return None
        return f"{self.party} holds {self._so_many(held)}, but may hold at most {self.count}."

    def _rows(self, election: Election) -> Iterable[Row]:
        yield self._row(election, 0, self.count)


@dataclass(frozen=True, init=False)
class GroupRule(Rule):
    """About several seats, whoever holds them. A file lists them at the top, or labels them."""

    seats: tuple[str, ...]

    def __init__(self, *seats: str | Iterable[str]) -> None:
        names = tuple(name for entry in seats for name in as_names(entry))
        object.__setattr__(self, "seats", names)

    def __str__(self) -> str:
        return f"{self.key} {','.join(map(_quoted, self.seats))}"

    def _resolved(self, election: Election) -> Rule:
        place = self._place
        seats = [election.seat_index.spelling(seat, place) for seat in self.seats]
        if len(seats) < 2 or len(set(seats)) < len(seats):
            raise InputError(f"{place}: name two or more different seats, each once.")
        return type(self)(seats)

    def _row(self, election: Election, allowed: range) -> Row:
        return Row({None: list(map(election.seat_index.position, self.seats))}, allowed)

    def _saved(self) -> Saved:
        return Saved(None, list(self.seats))


class Apart(GroupRule):
    """No two of these seats go to one party. Name them one by one, or in a list.

    >>> Apart("Chair", "Deputy").meaning
    'Chair and Deputy go to different parties.'
    """

    key = "apart"

    @property
    def meaning(self) -> str:
        return f"{join_names(self.seats)} go to different parties."

    def breach(self, assignment: Assignment) -> str | None:
        first_seat: dict[str, str] = {}
        for seat in self.seats:
            holder = assignment.holder_of(seat)
            if holder is not None and first_seat.setdefault(holder, seat) != seat:
                return f"{holder} holds both {first_seat[holder]} and {seat}, which are kept apart."
        return None

    def _rows(self, election: Election) -> Iterable[Row]:
        yield self._row(election, range(2))


class Together(GroupRule):
    """These seats all go to one party. Name them one by one, or in a list.

    >>> Together(["House", "Garden"]).meaning
    'House and Garden go to one party.'
    """

    key = "together"

    @property
    def meaning(self) -> str:
        return f"{join_names(self.seats)} go to one party."

    def breach(self, assignment: Assignment) -> str | None:
        first, holder = self.seats[0], assignment.holder_of(self.seats[0])
        for seat in self.seats:
            if (other := assignment.holder_of(seat)) != holder:
                return (
                    f"{holder or 'Nobody'} holds {first} and {other or 'nobody'} holds {seat}, "
                    "but they are kept together."
                )
        return None

    def _rows(self, election: Election) -> Iterable[Row]:
        size = len(self.seats)
        yield self._row(election, range(0, size + 1, size))


@dataclass(frozen=True)
class MaxChanges(Rule):
    """At most this many seats are taken from their present holders. Filling a vacancy is free.

    >>> MaxChanges(2).meaning
    'The present holders lose at most 2 seats.'
    """

    count: int

    key = "max_changes"

    def __str__(self) -> str:
        return f"max-changes {self.count}"

    @property
    def meaning(self) -> str:
        return f"The present holders lose at most {counted(self.count, 'seat')}."

    def breach(self, assignment: Assignment) -> str | None:
        if assignment.changes <= self.count:
            return None
        return (
            f"It takes {counted(assignment.changes, 'seat')} from present holders, "
            f"but the cap is {self.count}."
        )

    def _resolved(self, election: Election) -> Rule:
        if election.holders is None:
            raise InputError(
                f"{self._place}: no seat has a present holder, so nothing counts as a change. "
                'Give the seats a "holder", or drop the rule.'
            )
        return MaxChanges(to_count(self.count, f"{self._place}, the number of changes"))

    def _rows(self, election: Election) -> Iterable[Row]:
        bundles = election.present.bundles if election.present else ()
        held = sum(map(len, bundles))
        yield Row(dict(enumerate(bundles)), range(held - self.count, held + 1))

    def _saved(self) -> Saved:
        return Saved(None, self.count)


SEAT_RULES: tuple[type[SeatRule], ...] = (Fix, Bar)
COUNT_RULES: tuple[type[CountRule], ...] = (MinSeats, MaxSeats)
GROUP_RULES: tuple[type[GroupRule], ...] = (Apart, Together)
RULES: tuple[type[Rule], ...] = (*SEAT_RULES, *COUNT_RULES, *GROUP_RULES, MaxChanges)
