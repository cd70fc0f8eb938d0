"""A look through the XML of an ods file, whose sheets the workbook library opens all at once."""

from __future__ import annotations

import re

from wsam_opt.formats.cells.numerals import PERCENT, NumberFormat, currency
from wsam_opt.formats.files import too_large
from wsam_opt.formats.grids.grid import MOST_ROWS, too_many_rows
from wsam_opt.formats.grids.unseen import MOST_TEXT, Unseen, check_extent, xml_parser

_CELLS = ("table:table-cell", "table:covered-table-cell")
_PADDED = re.compile(r"(0\d+|\d+(?=[.,]\d*0$))(?:[.,](\d+))?")

Note = str | NumberFormat


class Ods:
    """The prefixes are the usual ones, since the library reads no others."""

    def __init__(self, xml: bytes, origin: str) -> None:
        self._origin = origin
        self._sheets: dict[str, Unseen] = {}
        self._unseen = Unseen()
        # A few bytes may repeat a cell a billion times, so all is counted before it is unfolded.
        self._earlier_cells = self._text = self._filled = self._height = self._width = 0
        self._rows = self._columns = range(0)
        self._is_hidden = False
        self._cell: dict[str, str] | None = None  # a filled one that is still open
        self._shown: list[str] = []
        self._parser = parser = xml_parser()
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = self._shown.append
        parser.Parse(xml, True)
        self._close_cell()

    def inspect(self, sheet: str, origin: str) -> Unseen:
        return self._sheets.get(sheet) or Unseen()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._close_cell()
            first = self._columns.stop
            count = int(attributes.get("table:number-columns-repeated", 1))
            self._columns = range(first, first + count)
            if "office:value-type" in attributes or "table:formula" in attributes:
                self._cell = attributes
        elif tag == "text:p":
            if self._cell and self._shown and "office:value" in self._cell:
                self._shown.clear()  # a comment comes before the cell's own text
        elif tag == "table:table-row":
            self._close_cell()
            first = self._rows.stop
            self._rows = range(first, first + int(attributes.get("table:number-rows-repeated", 1)))
            self._columns = range(0)
            self._is_hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag == "text:s":
            self._count_text(int(attributes.get("text:c", 1)))
        elif tag == "table:table":
            self._close_cell()
            self._earlier_cells += self._height * self._width
            self._filled = self._height = self._width = 0
            self._rows = range(1, 1)
            self._unseen = self._sheets[attributes.get("table:name", "")] = Unseen()

    def _close_cell(self) -> None:
        cell, rows, columns = self._cell, self._rows, self._columns
        if cell is not None:
            self._cell, shown = None, "".join(self._shown).strip()
            if rows.stop - 1 > self._height or columns.stop > self._width:
                self._grow()
            if (copies := len(rows) * len(columns)) > 1:
                self._count_text(copies * len(shown))
            if note := _note(cell, shown):
                for row in rows:
                    if isinstance(note, str):
                        self._unseen.texts[row].update(dict.fromkeys(columns, note))
                    else:
                        self._unseen.formats[row].update(dict.fromkeys(columns, note))
        self._shown.clear()

    def _grow(self) -> None:
        if self._rows.stop - 1 > self._height:
            self._filled += len(self._rows)
            if self._filled > MOST_ROWS:
                raise too_many_rows(self._origin)
            if self._is_hidden:
                self._unseen.hidden_rows.update(self._rows)
        self._height, self._width = self._rows.stop - 1, max(self._width, self._columns.stop)
        check_extent(self._height, self._width, self._origin, self._earlier_cells)

    def _count_text(self, letters: int) -> None:
        self._text += max(letters, 0)
        if self._text > MOST_TEXT:
            raise too_large(self._origin, "unpacks to a size")


def _note(cell: dict[str, str], shown: str) -> Note | None:
    """The text of an error or of a formula with no result, or else the format of a number."""
    kind = cell.get("office:value-type")
    if "table:formula" in cell:
        if cell.get("calcext:value-type") == "error" or re.match(r"#[A-Z]|Err:\d", shown):
            return shown if shown.startswith("#") else f"#{shown}"
        if kind is None and "calcext:value-type" not in cell and "office:string-value" not in cell:
            return None if shown else "=" + cell["table:formula"].partition("=")[2]
    if kind == "percentage":
        return NumberFormat(PERCENT)
    if kind in ("float", "currency") and shown:
        if padded := _PADDED.fullmatch(shown):
            # With a comma, 1,250 may be a thousand and more, whose zero is no padding.
            is_whole = padded[2] and cell.get("office:value") == padded[1] + padded[2]
            return None if is_whole else NumberFormat("", len(padded[1]), len(padded[2] or ""))
        if not (shown[0].isdigit() and shown[-1].isdigit()):
            unit = currency(shown.strip("0123456789.,'’()-− \xa0\u202f"))
            if unit := unit or currency(cell.get("office:currency", "")):
                return NumberFormat(unit)
    return NumberFormat(currency(cell.get("office:currency", ""))) if kind == "currency" else None
