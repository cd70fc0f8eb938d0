"""What a report says, apart from any format. All strings are plain text, never markup."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, Protocol, runtime_checkable

from wsam_opt.errors import InputError
from wsam_opt.exact import show

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Tone = Literal["", "good", "bad", "open", "quiet"]  # "open": undecided, or not proved
Value = str | bool | int | Fraction | float | None

# Control characters, direction overrides and lone surrogates, which a name could smuggle in.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Shown:
    """A cell whose ``text`` is for readers, and whose ``value`` is for data formats."""

    value: Value
    text: str
    tone: Tone = ""


Cell = Value | Shown
UNDECIDED = Shown(None, "?", "open")


@dataclass(frozen=True)
class Table:
    """Rows of cells. Numbers align right, booleans read yes or no, and None is blank."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    title: str = ""
    note: str = ""  # small print below the table
    detail: bool = False  # left out of the terminal and the notebook

    def is_numeric(self, column: int) -> bool:
        values = (cell_value(row[column]) for row in self.rows)
        return any(isinstance(v, int | Fraction | float) and type(v) is not bool for v in values)

    def head(self, most: int) -> Table:
        """At most this many rows, with a note on the rest."""
        if len(self.rows) <= most:
            return self
        cut = (
            f"Only the first {most:,} of {len(self.rows):,} rows are shown. "
            "A saved .xlsx or .json file has them all."
        )
        return Table(self.columns, self.rows[:most], self.title, f"{cut} {self.note}".strip())


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str
    tone: Tone = ""


@dataclass(frozen=True)
class Items:
    items: Sequence[str]
    numbered: bool = False


@dataclass(frozen=True)
class Chart:
    """``draw`` fills an empty figure, whose width is given and whose height it may set."""

    draw: Callable[[Figure], None]
    description: str  # the caption, and what a screen reader says
    adapts: bool = False  # whether ``draw`` also suits a figure as narrow as a phone


Block = Heading | Text | Items | Table | Chart


@dataclass(frozen=True)
class Page:
    """A title, the answer in a sentence, and the blocks that back it up."""

    title: str
    lead: str
    blocks: Sequence[Block] = ()
    tone: Tone = ""  # of the lead
    footer: str = ""  # where the figures come from
    # For CSV and data frames; by default the first table.
    data: Callable[[], Table] | None = field(default=None, repr=False)
    # Tables that a workbook has before those of the page.
    sheets: Callable[[], Sequence[Table]] = field(default=tuple, repr=False)

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @property
    def main_chart(self) -> Chart:
        for block in self.blocks:
            if isinstance(block, Chart):
                return block
        raise InputError("This result has no chart. Save it as .html or in a table format.")

    @property
    def main_table(self) -> Table:
        if self.data is not None:
            return self.data()
        return next(iter(self.tables), Table(["Answer"], [[self.lead]]))


@runtime_checkable
class Reportable(Protocol):
    """An object that describes itself, and so gets every format and the notebook methods."""

    def _page_(self) -> Page: ...

    def _document_(self) -> dict[str, Any]: ...


def printable(text: str) -> str:
    """The text on one line, with nothing in it that a terminal or a file format would obey."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def cell_value(cell: Cell) -> Value:
    return cell.value if isinstance(cell, Shown) else cell


def cell_text(cell: Cell) -> str:
    """The cell as people read it.

    >>> [cell_text(cell) for cell in (Fraction(4000, 3), True, None, UNDECIDED, math.inf)]
    ['1,333.33', 'yes', '', '?', '∞']
    """
    match cell:
        case str():
            return printable(cell)
        case Shown():
            return printable(cell.text)
        case None:
            return ""
        case bool():
            return "yes" if cell else "no"
        case float() if not math.isfinite(cell):
            return "" if math.isnan(cell) else "∞"
    return show(Fraction(cell))


def cell_tone(cell: Cell) -> Tone:
    if isinstance(cell, bool):
        return "good" if cell else "bad"
    return cell.tone if isinstance(cell, Shown) else ""
