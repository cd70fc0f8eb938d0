"""A look through an xls file, with the one library that gives its formats and errors."""

from __future__ import annotations

import io
import re
import struct
from types import ModuleType

from wsam_opt.formats.grids.unseen import Unseen, check_extent, number_format

_EXTENT = re.compile(rb"\x00\x02\x0e\x00(..\x00\x00..[\x00\x01]\x00.\x00.[\x00\x01])\x00\x00", re.S)
_BUILT_IN_CURRENCIES = (5, 6, 7, 8, 42, 44)  # these show the reader's own, whatever their code says


class Xls:
    def __init__(self, data: bytes, origin: str) -> None:
        """One sheet cannot be too large, but all of them are opened at once."""
        self._data, cells = data, 0
        for record in _EXTENT.findall(data):
            _, height, _, width = struct.unpack("<IIHH", record)
            check_extent(height, width, origin, cells)
            cells += height * width

    def inspect(self, sheet: str, origin: str) -> Unseen:
        import xlrd  # type: ignore[import-untyped, unused-ignore]

        try:
            return self._unseen(xlrd, sheet)
        except Exception:  # it is stricter than the library that reads the cells
            return Unseen(is_known=False)

    def _unseen(self, xlrd: ModuleType, sheet: str) -> Unseen:
        unseen = Unseen()
        with xlrd.open_workbook(
            file_contents=self._data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        ) as book:
            formats = [
                None
                if style.format_key in _BUILT_IN_CURRENCIES
                else number_format(book.format_map[style.format_key].format_str or "")
                for style in book.xf_list
            ]
            opened = book.sheet_by_name(sheet)
            unseen.hidden_rows = {at + 1 for at, row in opened.rowinfo_map.items() if row.hidden}
            for row in range(opened.nrows):
                for column, kind in enumerate(opened.row_types(row)):
                    if kind == xlrd.XL_CELL_ERROR:
                        code = opened.cell_value(row, column)
                        unseen.texts[row + 1][column] = xlrd.error_text_from_code.get(code, "#N/A")
                    elif kind == xlrd.XL_CELL_NUMBER and (
                        found := formats[opened.cell_xf_index(row, column)]
                    ):
                        unseen.formats[row + 1][column] = found
        return unseen
