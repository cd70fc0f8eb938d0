"""A page for the terminal. Words wrap, and a table too wide is split, so no digit is ever cut."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

from rich import box
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.table import Table as RichTable
from rich.text import Text as RichText

from wsam_opt.report.page import Block, Heading, Items, Page, Table, Text, cell_tone, column_runs
from wsam_opt.report.plain import encodable

_MOST_ROWS = 120
_STYLES = {"": "", "good": "green", "bad": "red", "open": "yellow", "quiet": "dim"}
_NARROWEST_TEXT = 14
_WHOLE_NAME = 28  # up to this long, a word is not folded, and a row's name is the last to wrap


@dataclass
class _Column:
    header: RichText
    cells: list[RichText]
    numeric: bool

    def __post_init__(self) -> None:
        widest = max((cell.cell_len for cell in self.cells), default=0)
        self.natural = max(widest, self.header.cell_len, 1)
        longest_word = max(map(cell_len, self.header.plain.split()), default=1)
        words = (cell_len(word) for cell in self.cells for word in cell.plain.split())
        for_text = max(min(widest, _NARROWEST_TEXT), min(max(words, default=0), _WHOLE_NAME))
        self.least = max(longest_word, widest if self.numeric else for_text)


def render(page: Page, width: int = 80, encoding: str = "utf-8", colour: bool = False) -> str:
    buffer = io.StringIO()
    console = Console(
        file=buffer,
        width=width,
        height=25,
        color_system="standard" if colour else None,
        force_terminal=colour,
        force_jupyter=False,
        legacy_windows=False,  # or, with the output redirected, rich takes a column off the width
    )
    layout = _Layout(width, encoding)
    if page.title:
        console.print(layout.text(page.title, "bold"))
    console.print(layout.text(page.lead, _STYLES[page.tone]))
    previous = None
    for block in page.brief(_MOST_ROWS):
        introduced = isinstance(previous, Text) and isinstance(block, Items)
        if not (introduced or isinstance(previous, Heading)):
            console.print()
        for part in layout.block(block):
            console.print(part)
        previous = block
    return "".join(line.rstrip() + "\n" for line in buffer.getvalue().splitlines())


@dataclass(frozen=True)
class _Layout:
    width: int
    encoding: str

    def text(self, text: str, style: str = "") -> RichText:
        # A Text object is never read as markup or as an emoji code.
        return RichText.assemble((encodable(text, self.encoding), style), overflow="fold")

    def block(self, block: Block) -> Iterator[RenderableType]:
        match block:
            case Heading():
                yield self.text(block.text, "bold")
            case Text():
                yield self.text(block.text, _STYLES[block.tone])
            case Items():
                grid = RichTable.grid(padding=(0, 1))
                grid.add_column(justify="right", no_wrap=True)
                for number, item in enumerate(block.items, start=1):
                    grid.add_row(f"{number}." if block.numbered else "-", self.text(item))
                yield grid
            case Table():
                yield from self.table(block)

    def table(self, table: Table) -> Iterator[RenderableType]:
        rows = list(zip(table.rows, table.texts, strict=True))
        columns = [
            _Column(
                self.text(header),
                [self.text(texts[at], _STYLES[cell_tone(row[at])]) for row, texts in rows],
                table.is_numeric(at),
            )
            for at, header in enumerate(table.columns)
        ]
        if table.title:
            yield self.text(table.title, "bold")
        runs = column_runs([column.least + 1 for column in columns], self.width + 1)
        for number, run in enumerate(runs):
            if number:
                yield ""
            yield self.grid([columns[at] for at in run])
        if table.note:
            yield self.text(table.note, "dim")

    def grid(self, columns: list[_Column]) -> RichTable:
        gaps = len(columns) - 1
        comfortable = sum(min(column.natural, max(column.least, 24)) for column in columns)
        gap = 2 if comfortable + 2 * gaps <= self.width else 1
        widths = _shared_out(columns, self.width - gap * gaps)
        rule = "─" if encodable("─", self.encoding) == "─" else "-"
        grid = RichTable(
            box=box.Box(f"    \n    \n {rule}{rule} \n" + "    \n" * 5),
            show_edge=False,
            pad_edge=False,
            padding=(0, gap - 1, 0, 0),
            header_style="",
        )
        for column, width in zip(columns, widths, strict=True):
            grid.add_column(
                column.header, justify="right" if column.numeric else "left", width=width
            )
        for row in zip(*(column.cells for column in columns), strict=True):
            grid.add_row(*map(_broken_between_entries, row, widths))
        return grid


def _broken_between_entries(cell: RichText, width: int) -> RichText:
    """A list of names with its line breaks between the names. A sentence wraps as usual."""
    if cell.cell_len <= width or cell.plain.endswith("."):
        return cell
    mark = next((mark for mark in ("),", ";") if mark in cell.plain), ",")
    first, *others = re.split(f"(?<={re.escape(mark)}) ", cell.plain)
    lines = [first]
    for entry in others:
        if cell_len(f"{lines[-1]} {entry}") <= width:
            lines[-1] += f" {entry}"
        else:
            lines.append(entry)
    broken = cell.copy()
    broken.plain = "\n".join(lines)
    return broken


def _shared_out(columns: list[_Column], room: int) -> list[int]:
    """Each column's least width. Spare room goes to the rows' names, then to the narrowest."""
    widths = [column.least for column in columns]
    widths[0] = max(widths[0], min(columns[0].natural, _WHOLE_NAME, room - sum(widths[1:])))
    for _ in range(room - sum(widths)):
        wanting = [at for at, column in enumerate(columns) if widths[at] < column.natural]
        if not wanting:
            break
        widths[min(wanting, key=widths.__getitem__)] += 1
    return widths
