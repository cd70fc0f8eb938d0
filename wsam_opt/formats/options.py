"""The options that settle what a file leaves open."""

from __future__ import annotations

from dataclasses import dataclass

from wsam_opt.election import Figures
from wsam_opt.errors import InputError
from wsam_opt.formats.cells.numerals import Mark
from wsam_opt.formats.faults import quoted
from wsam_opt.formats.listing import Kind

_MARKS: dict[str, Mark] = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
_SEPARATORS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": " ", "pipe": "|"}


@dataclass(frozen=True)
class Options:
    party_column: str | None = None
    votes_column: str | None = None
    seat_column: str | None = None
    weight_column: str | None = None
    holder_column: str | None = None
    parties_sheet: str | None = None
    seats_sheet: str | None = None
    decimal: Mark | None = None
    encoding: str | None = None
    separator: str | None = None
    fixed_column: str | None = None
    quantity_column: str | None = None
    tiebreak_column: str | None = None
    parties_in: str | None = None
    add_up: bool = False
    keep_row: tuple[str, ...] = ()
    leave_out: tuple[str, ...] = ()
    threshold: object = None
    seats: int | None = None
    quantity: Figures | None = None
    tiebreak: Figures | None = None

    def columns(self, kind: Kind) -> dict[str, str]:
        """The columns that were named outright, by field."""
        named = {"name": self.party_column if kind.claims else self.seat_column}
        named[kind.amount] = self.votes_column if kind.claims else self.weight_column
        named |= {field: getattr(self, f"{field}_column", None) for field in kind.extras}
        return {field: str(column) for field, column in named.items() if column is not None}

    def sheet(self, kind: Kind) -> str | None:
        sheet = self.parties_sheet if kind.claims else self.seats_sheet
        return None if sheet is None else str(sheet)


def column_option(kind: Kind, field: str) -> str:
    own = dict(zip(("name", kind.amount), kind.options or (kind.one, kind.amount), strict=True))
    return f"--{own.get(field, field)}-column"


def direction(typed: str | None) -> str | None:
    if typed is not None and str(typed).lower() not in ("rows", "columns"):
        raise InputError(f"--parties-in {quoted(typed)} is unknown. Give rows or columns.")
    return None if typed is None else typed.lower()


def decimal_mark(typed: str | None) -> Mark | None:
    if typed is not None and str(typed).lower() not in _MARKS:
        raise InputError(
            f"--decimal {quoted(typed)} is unknown. Give point for 1,250.5, or comma for 1.250,5."
        )
    return None if typed is None else _MARKS[typed.lower()]


def separator_mark(typed: str | None) -> str | None:
    if typed is None:
        return None
    mark = _SEPARATORS.get(str(typed).lower(), str(typed))
    if len(mark) != 1 or mark in '"\r\n':
        raise InputError(
            f"--separator {quoted(typed)} cannot divide cells. Give one character, or tab."
        )
    return mark
