"""The parties or the seats as they were typed: what JSON and tables are both read into."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from wsam_opt.core.limits import MAX_PARTIES, MAX_SEATS
from wsam_opt.core.names import name_key
from wsam_opt.errors import InputError
from wsam_opt.formats.cells.labels import Aside
from wsam_opt.formats.cells.numerals import Numeral
from wsam_opt.formats.faults import Place, quoted
from wsam_opt.rules import COUNT_RULES, GROUP_RULES, SEAT_RULES


class Kind(NamedTuple):
    """What differs between one kind of list and another."""

    one: str
    many: str
    amount: str
    extras: tuple[str, ...]
    most: int
    claims: bool  # whether it lists those who get a share, rather than what is shared out
    options: tuple[str, str] | None = None  # for its names and amounts, if they are another kind's

    @property
    def fields(self) -> tuple[str, ...]:
        return ("name", self.amount, *self.extras)

    def too_many(self, origin: str) -> InputError:
        return InputError(
            f"{origin}: there are more {self.many} than the limit of {self.most:,}. "
            "Merge or drop some."
        )


_OF_A_PARTY = (*(rule.key for rule in COUNT_RULES), "wishes", "tiebreak")
_OF_A_SEAT = ("holder", *(rule.key for rule in (*SEAT_RULES, *GROUP_RULES)), "tags", "quantity")
PARTIES = Kind("party", "parties", "votes", _OF_A_PARTY, MAX_PARTIES, claims=True)
SEATS = Kind("seat", "seats", "weight", _OF_A_SEAT, MAX_SEATS, claims=False)
KINDS = (PARTIES, SEATS)


@dataclass(slots=True)
class Record:
    """One party or seat."""

    place: Place
    cells: dict[str, object]  # by field, as typed; an empty cell has no key
    row: Sequence[object] = ()  # all of a table's row
    numeral: Numeral | None = None
    amount: Fraction | None = None  # its votes or weight; None after a fault
    quantity: int = 1
    aside: Aside | None = None  # why it will be left out, once it has served to check the sums

    @property
    def name(self) -> str:
        return str(self.cells.get("name", ""))

    @property
    def key(self) -> str:
        return name_key(self.name)

    @property
    def title(self) -> str:
        return quoted(self.name) if "name" in self.cells else "this row"

    def at(self, column: int) -> object:
        return self.row[column] if column < len(self.row) else ""


@dataclass
class Listing:
    kind: Kind
    origin: str
    records: list[Record]
    settings: dict[str, tuple[Place, object]] = field(default_factory=dict)
    # By the key of a name that no record has any more, the names that have taken its place.
    aliases: dict[str, list[str]] = field(default_factory=dict)
    whole: Fraction | None = None  # all the valid votes, where some belong to no record
    is_money: bool = False  # even with no currency beside it

    # The rest is for tables, where a cell may list several names, and a row may be a total.
    is_table: bool = False
    is_saved: bool = False  # as part of a result, so that each row is meant
    separator: str = ""  # of a text file
    headers: dict[str, str] = field(default_factory=dict)  # by field, as a report names them
    amount_header: object = ""
    spare_figures: dict[int, object] = field(default_factory=dict)  # unused headers, by position
    spare_texts: dict[int, object] = field(default_factory=dict)
    adds_up: bool = False  # records of one name are its parts, such as districts, named by "part"
    is_per_line: bool = False  # whether an amount is that of the whole quantity
