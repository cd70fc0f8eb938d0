"""The parties or the seats as they were typed: what JSON and tables are both read into."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from wsam_opt.core.limits import MAX_PARTIES, MAX_SEATS
from wsam_opt.errors import InputError
from wsam_opt.formats.cells.numerals import Numeral
from wsam_opt.formats.faults import Place
from wsam_opt.rules import COUNT_RULES, GROUP_RULES, SEAT_RULES


class Kind(NamedTuple):
    """What differs between the list of parties and the list of seats."""

    one: str
    many: str
    amount: str
    extras: tuple[str, ...]
    most: int

    @property
    def fields(self) -> tuple[str, ...]:
        return ("name", self.amount, *self.extras)

    def too_many(self, origin: str) -> InputError:
        return InputError(
            f"{origin}: there are more {self.many} than the limit of {self.most:,}. "
            "Merge or drop some."
        )


_OF_A_PARTY = (*(rule.key for rule in COUNT_RULES), "wishes")
_OF_A_SEAT = ("holder", *(rule.key for rule in (*SEAT_RULES, *GROUP_RULES)), "tags")
PARTIES = Kind("party", "parties", "votes", _OF_A_PARTY, MAX_PARTIES)
SEATS = Kind("seat", "seats", "weight", _OF_A_SEAT, MAX_SEATS)
KINDS = (PARTIES, SEATS)


@dataclass(slots=True)
class Record:
    """One party or seat."""

    place: Place
    cells: dict[str, object]  # by field, as typed; an empty cell has no key
    numeral: Numeral | None = None
    amount: Fraction | None = None  # its votes or weight; None after a fault


@dataclass
class Listing:
    kind: Kind
    origin: str
    records: list[Record]
    is_table: bool = False  # a table's cell may list several names, and its rows may be totals
    separator: str = ""  # of a text file
    settings: dict[str, tuple[Place, object]] = field(default_factory=dict)
    bystanders: list[tuple[Place, str]] = field(default_factory=list)  # cells that nothing uses
