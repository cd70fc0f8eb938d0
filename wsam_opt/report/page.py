"""What a report says, apart from any format. All strings are plain text, never markup."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Protocol, runtime_checkable

from wsam_opt.core.exact import exact_text, show
from wsam_opt.errors import InputError
from wsam_opt.report.plain import printable
from wsam_opt.report.units import with_unit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from wsam_opt import formats
    from wsam_opt.report.wording import Wording

Tone = Literal["", "good", "bad", "open", "quiet"]  # "open": undecided, or not proved
Value = str | bool | int | Fraction | float | None

MOST_ROWS_TO_READ = 2_000  # in one table of a document

_NUMBER = re.compile(r"[-+]?[\d,]+(?:\.(\d+))?")


@dataclass(frozen=True)
class Shown:
    """A cell whose ``text`` is for readers, and whose ``value`` is for data formats."""

    value: Value
    text: str
    tone: Tone = ""
    with_unit: Callable[[str], str] | None = None  # for a text that has amounts among names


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
    exact: Collection[str] = ()  # the columns whose numbers are shown unrounded
    amounts: Collection[str] | None = None  # the columns of weights; by default the usual headers
    sign: str = ""  # of the currency, which stands before each of those

    @cached_property
    def texts(self) -> list[tuple[str, ...]]:
        """The rows as people read them, with the decimal points of a column in line."""
        return list(zip(*map(self._column_texts, range(len(self.columns))), strict=True))

    def has_sign(self, column: int) -> bool:
        return bool(self.sign) and self.columns[column] in (self.amounts or ())

    def _column_texts(self, at: int) -> list[str]:
        texts = self._aligned(at)
        return [with_unit(text, self.sign) for text in texts] if self.has_sign(at) else texts

    def _aligned(self, at: int) -> list[str]:
        is_exact = self.columns[at] in self.exact
        texts = [(exact_cell_text if is_exact else cell_text)(row[at]) for row in self.rows]
        if not self.is_numeric(at):
            return texts
        decimals = [_NUMBER.fullmatch(text) for text in texts]
        places = min(2, max((len(found[1] or "") for found in decimals if found), default=0))
        places = 2 if places and is_exact else places  # as money is written
        return [
            f"{text}{'.' * (not found[1])}{'0' * (places - len(found[1] or ''))}"
            if found and places
            else text
            for text, found in zip(texts, decimals, strict=True)
        ]

    def is_numeric(self, column: int) -> bool:
        values = (cell_value(row[column]) for row in self.rows)
        return any(isinstance(v, int | Fraction | float) and type(v) is not bool for v in values)

    def head(self, most: int) -> Table:
        """At most this many rows, with a note on the rest."""
        if len(self.rows) <= most:
            return self
        cut = (
            f"Only the first {most:,} of {len(self.rows):,} rows are shown. The JSON has them all."
        )
        return replace(self, rows=self.rows[:most], note=f"{cut} {self.note}".strip())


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
    reworded: Callable[[Wording], Callable[[Figure], None]] | None = None  # gives another ``draw``


Block = Heading | Text | Items | Table | Chart


@dataclass(frozen=True)
class Layers:
    """Blocks for the screen, and others in their place for files, made only when needed."""

    brief: Sequence[Block]
    full: Callable[[], Sequence[Block]]


@dataclass(frozen=True)
class Page:
    """A title, the answer in a sentence, and the blocks that back it up."""

    title: str
    lead: str
    blocks: Sequence[Block | Layers] = ()
    tone: Tone = ""  # of the lead
    footer: str = ""  # where the figures come from
    data: Callable[[], Table] | None = None  # for CSV; by default the first table
    frame: Callable[[], Table] | None = None  # for a data frame; by default as for CSV
    sheets: Callable[[], Sequence[formats.Table]] = tuple  # what makes a workbook a source
    picture: Chart | None = None  # for a picture file; by default the first chart
    names: Collection[str] = ()  # the user's own, never reworded; by default the tables' cells
    handout: Callable[[], Page] | None = None  # for lay readers; by default what a screen shows
    compact: bool = False  # whether it is printed closely, on A4
    is_document: bool = False  # whether a PDF has its text even unasked, rather than the chart

    def brief(self, most_rows: int) -> list[Block]:
        """What a terminal or a notebook shows."""
        return [
            _cut(block, most_rows)
            for block in self._flat(lambda layers: layers.brief)
            if not isinstance(block, Chart) and not (isinstance(block, Table) and block.detail)
        ]

    def full(self, most_rows: int = MOST_ROWS_TO_READ) -> list[Block]:
        """What a file has."""
        return [_cut(block, most_rows) for block in self._flat(_in_full)]

    @property
    def first_chart(self) -> Chart | None:
        charts = (block for block in self._flat(_in_full) if isinstance(block, Chart))
        return self.picture or next(charts, None)

    @property
    def main_chart(self) -> Chart:
        if (chart := self.first_chart) is None:
            raise InputError("This result has no chart. Save it as .html or in a table format.")
        return chart

    @property
    def main_table(self) -> Table:
        if self.data is not None:
            return self.data()
        tables = (block for block in self._flat(_in_full) if isinstance(block, Table))
        return next(tables, Table(["Answer"], [[self.lead]]))

    def _flat(self, layer: Callable[[Layers], Sequence[Block]]) -> Iterator[Block]:
        for block in self.blocks:
            yield from layer(block) if isinstance(block, Layers) else [block]


def _in_full(layers: Layers) -> Sequence[Block]:
    return layers.full()


def _cut(block: Block, most_rows: int) -> Block:
    return block.head(most_rows) if isinstance(block, Table) else block


@runtime_checkable
class Reportable(Protocol):
    """An object that describes itself, and so gets every format and the notebook methods."""

    def _page_(self) -> Page: ...

    def _document_(self) -> dict[str, Any]: ...


def column_runs(widths: Sequence[float], room: float) -> list[list[int]]:
    """The columns of a wide table in runs that fit the room, each led by the first column.

    >>> column_runs([4, 3, 3, 3], room=10)
    [[0, 1, 2], [0, 3]]
    """
    runs = [[0]]
    for column, width in enumerate(widths[1:], start=1):
        if len(runs[-1]) > 1 and sum(widths[at] for at in runs[-1]) + width > room:
            runs.append([0])
        runs[-1].append(column)
    return runs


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
    return f"{int(cell):,}" if cell == int(cell) else show(Fraction(cell))


def exact_cell_text(cell: Cell) -> str:
    """As `cell_text`, but a number keeps all its digits, as figures that a user gave should.

    >>> exact_cell_text(Fraction("1234.125")), exact_cell_text(Fraction(1, 3))
    ('1,234.125', '1/3')
    """
    if not isinstance(cell, Fraction) or cell.denominator == 1:
        return cell_text(cell)
    text = exact_text(cell)
    return text if "/" in text else show(cell, len(text.partition(".")[2]))


def cell_tone(cell: Cell) -> Tone:
    if isinstance(cell, bool):
        return "good" if cell else "bad"
    return cell.tone if isinstance(cell, Shown) else ""
