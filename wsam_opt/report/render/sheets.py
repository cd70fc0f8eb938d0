"""A page for spreadsheets: its main table as CSV, or all its tables as a workbook."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Sequence
from datetime import datetime
from fractions import Fraction
from math import isfinite
from typing import Any

from wsam_opt.core.exact import exact_text
from wsam_opt.formats.cells.guards import LONGEST_CELL, guarded
from wsam_opt.formats.cells.lists import in_quotes
from wsam_opt.report.page import (
    Block,
    Cell,
    Heading,
    Items,
    Page,
    Table,
    Text,
    cell_text,
    cell_value,
)
from wsam_opt.report.plain import printable

_MOST_ROWS = 20_000  # in a sheet of the report; those of the source are whole
_CUT = " ... (cut short: a cell holds no more)"


def render_csv(page: Page) -> bytes:
    """With a byte order mark, without which Excel misreads accents."""
    table = page.main_table
    lines = (",".join(map(_csv_cell, row)) or '""' for row in (table.columns, *table.rows))
    return "".join(f"{line}\r\n" for line in lines).encode("utf-8-sig")


def _csv_cell(cell: Cell) -> str:
    value = cell_value(cell)
    if isinstance(value, str):
        text = guarded(printable(value))
        # The csv module would leave a semicolon bare, at which many spreadsheets divide.
        return in_quotes(text) if re.search('[,;"]', text) else text
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Fraction) and value.denominator > 1:
        text = exact_text(value)
        return repr(float(value)) if "/" in text else text
    return "" if value is None else str(value)


def render_xlsx(page: Page) -> bytes:
    import xlsxwriter

    buffer, blocks = io.BytesIO(), page.full(_MOST_ROWS)
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        # A fixed date, so that the same result gives the same file.
        book.set_properties({"created": datetime(2000, 1, 1)})
        writer = _Workbook(book)
        writer.summary(page, blocks)
        for source in page.sheets():
            writer.sheet(source.name, source.header, source.rows, source.preamble, tidy=str)
        for table in blocks:
            if isinstance(table, Table):
                headers = [
                    f"{column} ({table.sign})" if table.has_sign(at) else column
                    for at, column in enumerate(table.columns)
                ]
                writer.sheet(table.title, headers, table.rows)
    return buffer.getvalue()


class _Workbook:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._header = book.add_format({"bold": True, "bottom": 1})
        self._number_header = book.add_format({"bold": True, "bottom": 1, "align": "right"})
        self._bold = book.add_format({"bold": True, "text_wrap": True})
        self._prose = book.add_format({"text_wrap": True, "valign": "top"})
        self._rounded = book.add_format({"num_format": "#,##0.00##"})
        self._names: set[str] = set()

    def summary(self, page: Page, blocks: Sequence[Block]) -> None:
        lines = [(page.title, self._bold), (page.lead, self._prose)]
        for block in blocks:
            match block:
                case Heading():
                    lines += [("", None), (block.text, self._bold)]
                case Text():
                    lines.append((block.text, self._prose))
                case Items():
                    lines += [(item, self._prose) for item in block.items]
                case Table() if block.title:
                    lines += [("", None), (block.title, self._bold)]
                    lines.append((f"See the sheet of this name. {block.note}".strip(), self._prose))
        lines += [("", None), (page.footer, self._prose)]
        sheet = self._add_sheet("Summary")
        sheet.set_column(0, 0, 110)
        for row, (text, style) in enumerate(lines):
            _write_text(sheet, row, 0, text, style)

    def sheet(
        self,
        title: str,
        header: Sequence[str],
        rows: Sequence[Sequence[Cell]],
        preamble: Sequence[Sequence[Cell]] = (),
        tidy: Callable[[str], str] = printable,
    ) -> None:
        sheet, top = self._add_sheet(title), len(preamble)
        sheet.freeze_panes(top + 1, 0)
        sample = Table(header, rows[:500])
        for column, name in enumerate(header):
            style = self._number_header if sample.is_numeric(column) else self._header
            _write_text(sheet, top, column, tidy(name), style)
            longest = max((len(texts[column]) for texts in sample.texts), default=0)
            sheet.set_column(column, column, min(80, max(longest, len(name), 8) + 3))
        for row, cells in enumerate([*preamble, (), *rows]):
            for column, cell in enumerate(cells):
                value = cell_value(cell)
                if isinstance(value, str):
                    _write_text(sheet, row, column, tidy(value))
                elif isinstance(value, bool) or (isinstance(value, float) and not isfinite(value)):
                    _write_text(sheet, row, column, cell_text(value))
                elif value is not None:
                    rounded = isinstance(value, Fraction) and value.denominator > 1
                    sheet.write_number(
                        row, column, float(value), self._rounded if rounded else None
                    )

    def _add_sheet(self, title: str) -> Any:
        stem = re.sub(r"[\[\]:*?/\\']", " ", printable(title))[:28].strip() or "Table"
        names = (stem, *(f"{stem} {number}" for number in range(2, len(self._names) + 2)))
        name = next(name[-31:] for name in names if name[-31:].lower() not in self._names)
        self._names.add(name.lower())
        return self._book.add_worksheet(name)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """``write_string`` never makes a formula or a link, whatever the text starts with."""
    if not text:
        return
    if len(text) > LONGEST_CELL:  # never in the sheets of the source, which go on in the next cell
        text = text[: LONGEST_CELL - len(_CUT)] + _CUT
    text = text.encode(errors="replace").decode()
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text XML, so hand it over as rich text.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
    else:
        sheet.write_string(row, column, text, style)
