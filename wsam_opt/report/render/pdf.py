"""A page as an A4 document, with text that can be selected, in its charts too."""

from __future__ import annotations

import io
import logging
import re
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from fpdf import FPDF
from pypdf import PageObject, PdfReader, PdfWriter, Transformation

from wsam_opt import __version__
from wsam_opt.report.page import (
    Block,
    Chart,
    Heading,
    Items,
    Page,
    Table,
    Text,
    cell_tone,
    column_runs,
)
from wsam_opt.report.plain import printable
from wsam_opt.report.render import figures

# Lengths are in points.
_MARGIN = 48
_LEADING = 1.35
_BODY, _SMALL = 9.5, 8.0
_CELL_SIZES = (8.5, 7.5, 6.5)
_GAP = 9  # between columns
_PAD = 2.2  # above and below a row
_NARROWEST_TEXT = 70
_ROWS_KEPT_TOGETHER = 16
_COLOURS = {"": figures.INK, "good": "#0a6b4d", "bad": "#b23c00", "open": "#8a6100"}
_COLOURS["quiet"] = "#59626d"
_FIRST_JOINING_LETTER = "\u0590"  # Hebrew, Arabic and the scripts of India and South-East Asia
_LAST_JOINING_LETTER = "\u1cff"
# Without a mark there, Hebrew or Arabic would draw the next name or amount to its own left.
_END_OF_LEFTWARD_NAME = re.compile(r"(?<=[\u0590-\u08ff])(?=[,;:]| \()")


class _Placed(NamedTuple):
    drawing: PageObject
    page: int
    where: Transformation


def render(page: Page) -> bytes:
    logging.getLogger("fontTools.subset").setLevel(logging.ERROR)  # it lists each table it drops
    blocks = page.full()
    paper = _Paper("".join([page.title, page.lead, page.footer, *_texts(blocks)]))
    paper.set_title(printable(page.title))
    paper.paragraph(page.title, 15, bold=True, after=6)
    paper.paragraph(page.lead, 11, after=4)
    for block in blocks:
        paper.block(block)
    paper.y += 6
    paper.paragraph(page.footer, _SMALL, "quiet")
    if paper.missing:
        warnings.warn(
            f'No font at hand has letters such as "{"".join(sorted(paper.missing)[:3])}", so the '
            "PDF shows their Unicode numbers. Install a font that has them, such as Noto Sans, or "
            "save the report as .html and print that.",
            stacklevel=2,
        )
    return _with_charts(bytes(paper.output()), paper.charts)


def _texts(blocks: Sequence[Block]) -> Iterator[str]:
    for block in blocks:
        match block:
            case Heading() | Text():
                yield block.text
            case Items():
                yield from block.items
            case Chart():
                yield block.description
            case Table():
                yield from (block.title, block.note, *block.columns, *map("".join, block.texts))


def _with_charts(document: bytes, charts: Sequence[_Placed]) -> bytes:
    if not charts:
        return document
    writer, buffer = PdfWriter(clone_from=io.BytesIO(document)), io.BytesIO()
    for chart in charts:
        writer.pages[chart.page].merge_transformed_page(chart.drawing, chart.where)
        writer.pages[chart.page].compress_content_streams()
    writer.write(buffer)
    return buffer.getvalue()


class _Paper(FPDF):
    """Sets a line at a time, so that even one row of a table may run over a page's end."""

    def __init__(self, text: str) -> None:
        super().__init__(unit="pt", format="A4")
        self.charts: list[_Placed] = []
        self.set_creation_date(datetime(2000, 1, 1, tzinfo=UTC))  # the same result, the same file
        self.set_lang("en")
        self.set_margins(_MARGIN, _MARGIN)
        self.set_auto_page_break(False, _MARGIN)
        self.c_margin = 0
        self.alias_nb_pages("")
        for style, weight in (("", "normal"), ("B", "bold")):
            self.add_font("text", style, figures.font_file("sans-serif", weight))
        letters = set(printable(text))
        wider, self.missing = figures.fonts_for(letters)
        for number, file in enumerate(wider):
            self.add_font(f"wider{number}", "", file)
        self.set_fallback_fonts([f"wider{n}" for n in range(len(wider))], exact_match=False)
        self.set_font("text")
        if any(map(_needs_shaping, letters - self.missing)):  # it is slow
            self.set_text_shaping(True, direction="ltr")
        self.add_page()

    def footer(self) -> None:
        self._pen(_SMALL, "quiet")
        self.y = self.h - _MARGIN + 12
        credit = f"Computed by wsam-opt {__version__}. Numbers are rounded for reading only."
        self._put(credit, _MARGIN, self.epw)
        self._put(f"Page {self.page}", _MARGIN, self.epw, "R")

    def block(self, block: Block) -> None:
        match block:
            case Heading():
                self._heading(block.text, 30)
            case Text():
                self.paragraph(block.text, _BODY, block.tone)
            case Items():
                for number, item in enumerate(block.items, 1):
                    self.paragraph(item, _BODY, mark=f"{number}." if block.numbered else "•")
            case Chart():
                self._chart(block)
            case Table():
                self._table(block)

    def paragraph(
        self,
        text: str,
        size: float,
        tone: str = "",
        bold: bool = False,
        after: float = 2.5,
        mark: str = "",
    ) -> None:
        self._pen(size, tone, bold)
        indent = max(12, self.get_string_width(mark) + 5) if mark else 0
        for number, line in enumerate(self._lines(text, self.epw - indent) if text else ()):
            self._make_room(size * _LEADING)
            self._put("" if number else mark, _MARGIN, indent)
            self._put(line, _MARGIN + indent, self.epw - indent)
            self.y += size * _LEADING
        self.y += after

    def _heading(self, text: str, followed_by: float) -> None:
        self.y += 9
        self._make_room(20 + followed_by)
        self.paragraph(text, 11, bold=True)

    def _chart(self, chart: Chart) -> None:
        drawing = PdfReader(io.BytesIO(figures.render(chart, "pdf"))).pages[0]
        width, height = float(drawing.mediabox.width), float(drawing.mediabox.height)
        scale = min(self.epw / width, (self.eph - 40) / height)
        self.y += 8
        self._make_room(height * scale + 24)
        self.y += height * scale
        where = Transformation().scale(scale).translate(_MARGIN, self.h - self.y)
        self.charts.append(_Placed(drawing, self.page - 1, where))
        self.paragraph(chart.description, _SMALL, "quiet")

    def _table(self, table: Table) -> None:
        if table.title:
            rows = len(table.rows) if len(table.rows) <= _ROWS_KEPT_TOGETHER else 3
            self._heading(table.title, (rows + 1) * (_CELL_SIZES[0] * _LEADING + 2 * _PAD))
        for size in _CELL_SIZES:  # the largest at which the table is not cramped
            least, natural = zip(
                *(self._widths(table, at, size) for at in range(len(table.columns))), strict=True
            )
            if (
                sum(min(width, 1.6 * _NARROWEST_TEXT) + _GAP for width in natural)
                <= self.epw + _GAP
            ):
                break
        for run in column_runs([width + _GAP for width in least], self.epw + _GAP):
            spare = self.epw - sum(least[at] for at in run) - _GAP * (len(run) - 1)
            widths = {at: least[at] for at in run}
            # The columns that want least are served first, and the others share what is left.
            for done, at in enumerate(sorted(run, key=lambda at: natural[at] - least[at])):
                more = min(natural[at] - least[at], spare / (len(run) - done))
                widths[at], spare = widths[at] + more, spare - more
            self._grid(table, widths, size, _GAP + min(spare / len(run), 18))
        self.paragraph(table.note, _SMALL, "quiet")

    def _widths(self, table: Table, at: int, size: float) -> tuple[float, float]:
        """The least that the column can do with, and what it takes without wrapping."""

        def widest(texts: Sequence[str]) -> float:
            longest = sorted(set(texts), key=len)[-30:]
            return max((self.get_string_width(self._drawable(t)) for t in longest), default=0) + 1

        self._pen(size, bold=True)
        header = widest([table.columns[at]])
        word = widest(table.columns[at].split())
        self._pen(size)
        cells = widest([row[at] for row in table.texts])
        word = max(word, widest([part for row in table.texts for part in row[at].split()]))
        least = min(cells, self.epw / 3 if table.is_numeric(at) else _NARROWEST_TEXT)
        return max(least, min(word, 2 * _NARROWEST_TEXT)), max(cells, header)

    def _grid(self, table: Table, widths: dict[int, float], size: float, gap: float) -> None:
        sides = {at: "R" if table.is_numeric(at) else "L" for at in widths}
        end, step = _MARGIN + sum(widths.values()) + gap * (len(widths) - 1), size * _LEADING

        def row(texts: Sequence[str], tones: Sequence[str], is_header: bool = False) -> None:
            self._pen(size, bold=is_header)
            cells = {at: self._lines(texts[at], width) for at, width in widths.items()}
            height = max(map(len, cells.values()))
            if self._make_room(min(height, 20) * step + 2 * _PAD) and not is_header:
                header()
            self.y += _PAD
            for number in range(height):
                self._make_room(step)
                left: float = _MARGIN
                for at, lines in cells.items():
                    self._pen(size, tones[at], is_header)
                    self._put("".join(lines[number : number + 1]), left, widths[at], sides[at])
                    left += widths[at] + gap
                self.y += step
            self.y += _PAD
            self.set_draw_color(figures.INK if is_header else "#d9dde2")
            self.line(_MARGIN, self.y, end, self.y)

        def header() -> None:
            row(table.columns, [""] * len(table.columns), is_header=True)

        header()
        for cells, texts in zip(table.rows, table.texts, strict=True):
            row(texts, list(map(cell_tone, cells)))
        self.y += 4

    def _pen(self, size: float, tone: str = "", bold: bool = False) -> None:
        self.set_font("text", "B" if bold else "", size)
        self.set_text_color(_COLOURS[tone])

    def _make_room(self, height: float) -> bool:
        """Whether that took a new page."""
        is_full = self.y + height > self.h - _MARGIN
        if is_full:
            self.add_page()
        return is_full

    def _drawable(self, text: str) -> str:
        text = _END_OF_LEFTWARD_NAME.sub("\u200e", printable(text))
        if self.missing.isdisjoint(text):
            return text
        return "".join(f"[U+{ord(c):04X}]" if c in self.missing else c for c in text)

    def _lines(self, text: str, width: float) -> list[str]:
        text = self._drawable(text)
        if self.get_string_width(text) <= width:
            return [text]
        lines = self.multi_cell(width, text=text, align="L", dry_run=True, output="LINES")
        assert isinstance(lines, list)
        return lines

    def _put(self, line: str, left: float, width: float, side: str = "L") -> None:
        if line:
            self.x = left
            self.cell(width, self.font_size * _LEADING, line, align=side)


def _needs_shaping(letter: str) -> bool:
    is_joining = _FIRST_JOINING_LETTER <= letter <= _LAST_JOINING_LETTER
    return is_joining or bool(unicodedata.combining(letter))
