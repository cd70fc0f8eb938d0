"""A look inside a workbook before it is opened.

The workbook library unpacks without a bound, and fills the whole rectangle between a sheet's first
and last cell. It also reports an error such as #N/A as an empty cell, and knows no hidden rows.
"""

from __future__ import annotations

import io
import posixpath
import re
import struct
import zipfile
import zlib
from typing import NamedTuple
from xml.etree import ElementTree

from wsam_opt.core.limits import MAX_FILE_BYTES
from wsam_opt.errors import InputError
from wsam_opt.formats.files import too_large
from wsam_opt.formats.grids.grid import MOST_ROWS, column_letters, column_number, too_many_rows

MOST_CELLS = 10_000_000
_MOST_PARTS = 10_000
_MOST_TEXT = 4 * MAX_FILE_BYTES  # once each use of a shared or repeated cell is written out

_FILLED_CELL = re.compile(rb""" r=["']([A-Z]+)(\d{1,9})["'][^<>/]*+>\s*+<(?!/)""")
_ERROR_CELL = re.compile(
    rb'<c r="([A-Z]+)(\d+)"[^<>]* t="e"[^<>]*+>(?:<f[^<>]*+>(?:[^<]*+</f>)?)?<v>(#[^<]*)'
)
_FORMULA = rb'<c r="([A-Z]+)(\d+)"(?![^<>]*t="str")[^<>/]*+><f[^<>]*+>([^<]*+)</f>'
_BARE_FORMULA = re.compile(_FORMULA + rb"(?:<v ?/>|<v></v>)?</c>")
_ZERO_FORMULA = re.compile(_FORMULA + rb"<v>0</v></c>")
_HIDDEN_ROW = re.compile(rb'<row r="(\d+)"[^<>]* hidden="(?:1|true)"')
_SHARED_USE = re.compile(rb't="s"[^<>]*+><(?:\w+:)?v>(\d{1,9})<')
_ODS_REPEATS = {
    what: re.compile(rb"""%b=["'](\d{1,18})""" % attribute)
    for what, attribute in [
        ("rows", b"rows-repeated"),
        ("columns", b"columns-repeated"),
        ("spaces", b"text:c"),
    ]
}
_XLS_EXTENT = re.compile(
    rb"\x00\x02\x0e\x00(..\x00\x00..[\x00\x01]\x00.\x00.[\x00\x01])\x00\x00", re.S
)


class Unseen(NamedTuple):
    """What the library does not report of a sheet."""

    cells: dict[tuple[int, int], str]  # errors and uncomputed formulas, by row and column
    hidden_rows: frozenset[int]


def damaged(origin: str) -> InputError:
    return InputError(
        f"{origin} cannot be opened as a workbook: it is damaged, cut short, or of another kind. "
        "Open it in a spreadsheet program, and save it as xlsx, ods or CSV."
    )


class Archive:
    """The parts of an xlsx or ods file, unpacked within the limit."""

    def __init__(self, data: bytes, origin: str) -> None:
        try:
            self._parts = _unpacked(data, origin)
            self._sheets = self._sheet_parts()
        except InputError:
            raise
        except (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, struct.error) as error:
            raise damaged(origin) from error
        except (OSError, EOFError, RuntimeError, ValueError, LookupError) as error:
            raise damaged(origin) from error
        if "content.xml" in self._parts:
            _check_ods(self._parts["content.xml"], origin)
        elif not self._sheets:
            raise damaged(origin)

    def repacked(self) -> bytes:
        """Just the bytes that were checked, whatever sizes the file itself declared."""
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, part in self._parts.items():
                archive.writestr(name, part)
        return packed.getvalue()

    def inspect(self, sheet: str, origin: str) -> Unseen:
        """Refuse a sheet that is too large to open, and return what the library would miss."""
        xml = self._sheets.get(sheet, b"")
        if xml.count(b"</v></c></row>") + xml.count(b"</is></c></row>") > MOST_ROWS:
            raise too_many_rows(origin)
        if filled := _FILLED_CELL.findall(xml):
            rows = {int(row) for _, row in filled}
            if len(rows) > MOST_ROWS:
                raise too_many_rows(origin)
            last_column = max({column for column, _ in filled}, key=lambda c: (len(c), c))
            _check_extent(max(rows), column_number(last_column[:9].decode()) + 1, origin)
        self._check_shared_text(xml, origin)
        patterns = [(b't="e"', _ERROR_CELL, b""), (b"</f>", _BARE_FORMULA, b"=")]
        if b'fullCalcOnLoad="1"' in self._parts.get("xl/workbook.xml", b""):
            patterns.append((b"</f>", _ZERO_FORMULA, b"="))  # a script's stand-in for the result
        cells = {
            (int(row), column_number(column.decode())): (start + text).decode(errors="replace")
            for needle, pattern, start in patterns
            if needle in xml
            for column, row, text in pattern.findall(xml)
        }
        hidden = _HIDDEN_ROW.findall(xml) if b"hidden=" in xml else []
        return Unseen(cells, frozenset(map(int, hidden)))

    def _sheet_parts(self) -> dict[str, bytes]:
        if "xl/workbook.xml" not in self._parts:
            return {}
        links = ElementTree.fromstring(self._parts["xl/_rels/workbook.xml.rels"])
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        by_name = {name.lower(): part for name, part in self._parts.items()}
        sheets = {}
        for sheet in ElementTree.fromstring(self._parts["xl/workbook.xml"]).findall(".//{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            path = posixpath.normpath(posixpath.join("/xl", targets.get(link, ""))).lstrip("/")
            sheets[sheet.get("name", "")] = by_name.get(path.lower(), b"")
        return sheets

    def _check_shared_text(self, xml: bytes, origin: str) -> None:
        lengths = list(map(len, self._parts.get("xl/sharedStrings.xml", b"").split(b"</si>")))
        if max(lengths) * xml.count(b't="s"') > _MOST_TEXT:
            uses = map(int, _SHARED_USE.findall(xml))
            if sum(lengths[use] for use in uses if use < len(lengths)) > _MOST_TEXT:
                raise too_large(origin, "unpacks to a size")


def _unpacked(data: bytes, origin: str) -> dict[str, bytes]:
    if data.count(b"PK\x01\x02") > _MOST_PARTS:
        raise InputError(
            f"{origin} is past the limit of {_MOST_PARTS:,} parts in a workbook. "
            "Save only the parties and the seats, in a new file."
        )
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_FILE_BYTES:
            raise too_large(origin, "unpacks to a size")
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise damaged(origin)
        return {
            member.filename.replace("\\", "/"): archive.open(member).read(member.file_size + 1)
            for member in members
        }


def _check_ods(xml: bytes, origin: str) -> None:
    """All its sheets are opened at once, and a few bytes may repeat a cell a billion times."""
    text = sum(map(int, _ODS_REPEATS["spaces"].findall(xml)))
    cells = 0
    for sheet in xml.split(b"<table:table "):
        row_number = filled = height = width = 0
        for row in sheet.split(b"<table:table-row")[1:]:
            repeats = _ODS_REPEATS["rows"].search(row, 0, row.find(b">"))
            count = int(repeats[1]) if repeats else 1
            row_number += count
            if (last := row.rfind(b"office:value-type")) >= 0:
                used = row[: row.find(b">", last)]
                more = sum(int(n) - 1 for n in _ODS_REPEATS["columns"].findall(used))
                width = max(
                    width, more + used.count(b"<table:table-cell") + used.count(b"<table:cov")
                )
                height, filled = row_number, filled + count
                text += count * len(row) if count > 1 else more * len(row) // 100
                if filled > MOST_ROWS:
                    raise too_many_rows(origin)
        _check_extent(height, width, origin, cells)
        cells += height * width
    if text > _MOST_TEXT:
        raise too_large(origin, "unpacks to a size")


def check_xls(data: bytes, origin: str) -> None:
    """One sheet of an xls file cannot be too large, but all of them are opened at once."""
    cells = 0
    for record in _XLS_EXTENT.findall(data):
        _, height, _, width = struct.unpack("<IIHH", record)
        _check_extent(height, width, origin, cells)
        cells += height * width


def _check_extent(height: int, width: int, origin: str, elsewhere: int = 0) -> None:
    if height * width + elsewhere > MOST_CELLS:
        raise InputError(
            f"{origin}: cells are in use as far as row {height:,} and column "
            f"{column_letters(width - 1)}, which spans more than the limit of {MOST_CELLS:,} "
            "cells. Delete the stray cells, or copy the tables into a new file."
        )
