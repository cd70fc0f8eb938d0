"""The cells of a sheet or a text file, before anything is known of what they mean."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from wsam_opt.core.limits import MAX_PARTIES, MAX_SEATS
from wsam_opt.errors import InputError
from wsam_opt.formats.cells.numerals import Formatted
from wsam_opt.formats.faults import Place, quoted

Value = str | int | Decimal | Fraction | Formatted  # an empty cell is ""

MOST_ROWS = MAX_SEATS + 10 * MAX_PARTIES  # room for titles, totals and the other table
_BLANKS = " \t\r\n\x0b\x0c\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u2060\ufeff"


class Row(NamedTuple):
    number: int
    cells: list[Value]

    def __str__(self) -> str:
        return quoted(", ".join(map(str, self.filled)))

    def at(self, column: int) -> Value:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[Value]:
        return [cell for cell in self.cells if cell != ""]


@dataclass(frozen=True)
class Grid:
    origin: str
    labels: tuple[str, ...]  # the names of the sheet and the file, which may say what it holds
    rows: list[Row]  # those that are not empty
    separator: str = ""
    hidden_rows: frozenset[int] = frozenset()
    merged: tuple[tuple[int, range], ...] = ()  # a column, and the rows that share one cell in it
    is_saved: bool = False  # whether its workbook has the sheets of a saved result

    def place(self, row: Row) -> Place:
        return Place(self.origin, row.number)


def tidied(text: str) -> str:
    """A cell's text without what nobody can see in it."""
    return text.strip(_BLANKS).replace("\xa0", " ")


def within_limit(rows: Iterable[Row], origin: str) -> list[Row]:
    """The rows that hold anything. Reading stops as soon as they are too many."""
    kept: list[Row] = []
    for row in rows:
        if row.cells.count("") < len(row.cells):
            kept.append(row)
            if len(kept) > MOST_ROWS:
                raise too_many_rows(origin)
    return kept


def too_many_rows(origin: str) -> InputError:
    return InputError(
        f"{origin} has more rows than the limits of {MAX_PARTIES:,} parties and {MAX_SEATS:,} "
        "seats allow. Merge or drop some."
    )


def column_letters(column: int) -> str:
    """A column's name in a spreadsheet, counting from 0.

    >>> column_letters(0), column_letters(27), column_number("AB")
    ('A', 'AB', 27)
    """
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    return sum(26**power * (ord(letter) - 64) for power, letter in enumerate(letters[::-1])) - 1
