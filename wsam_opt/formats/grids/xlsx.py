"""A look through the XML of an xlsx file, before the workbook library opens a sheet."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Mapping
from functools import lru_cache
from xml.etree import ElementTree

from wsam_opt.formats.cells.numerals import NumberFormat
from wsam_opt.formats.files import too_large
from wsam_opt.formats.grids.grid import MOST_ROWS, column_number, too_many_rows
from wsam_opt.formats.grids.unseen import (
    BUILT_IN_FORMATS,
    MOST_TEXT,
    Unseen,
    check_extent,
    number_format,
    xml_parser,
)

_TRUE = ("1", "true")


class Xlsx:
    def __init__(self, parts: Mapping[str, bytes]) -> None:
        by_name = {name.lower(): part for name, part in parts.items()}
        book = ElementTree.fromstring(by_name["xl/workbook.xml"])
        links = ElementTree.fromstring(by_name["xl/_rels/workbook.xml.rels"])
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        self._sheets = {}
        for sheet in book.findall(".//{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            path = posixpath.normpath(posixpath.join("/xl", targets.get(link, ""))).lstrip("/")
            self._sheets[sheet.get("name", "")] = by_name.get(path.lower(), b"")
        self._formats = _formats_by_style(by_name.get("xl/styles.xml"))
        # Scripts write 0 for each formula's result, and ask for all to be worked out on opening.
        settings = book.findall("{*}calcPr")
        self._zero_is_no_result = any(entry.get("fullCalcOnLoad") in _TRUE for entry in settings)
        shared = re.split(rb"</(?:[^<>:]+:)?si\s*>", by_name.get("xl/sharedstrings.xml", b""))
        self._shared_lengths = list(map(len, shared))

    def inspect(self, sheet: str, origin: str) -> Unseen:
        """Refuse a sheet that is too large to open, and return what the library would miss."""
        xml, lengths = self._sheets.get(sheet, b""), self._shared_lengths
        may_swell = max(lengths) * xml.count(b"<") // 4 > MOST_TEXT
        scan = _Scan(origin, self._formats, self._zero_is_no_result, lengths * may_swell)
        return scan.run(xml) if xml else Unseen()


def _formats_by_style(xml: bytes | None) -> dict[str | None, NumberFormat]:
    if not xml:
        return {}
    styles = ElementTree.fromstring(xml)
    codes = BUILT_IN_FORMATS | {
        int(entry.get("numFmtId", "0")): entry.get("formatCode", "")
        for entry in styles.findall("{*}numFmts/{*}numFmt")
    }
    return {
        str(number): found
        for number, style in enumerate(styles.findall("{*}cellXfs/{*}xf"))
        if (found := number_format(codes.get(int(style.get("numFmtId", "0")), "")))
    }


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    return column_number(letters[:9].upper())


class _Scan:
    """One pass over a sheet. Text is gathered only where it matters, which keeps this quick."""

    def __init__(
        self,
        origin: str,
        formats: Mapping[str | None, NumberFormat],
        zero_is_no_result: bool,
        shared_lengths: list[int],
    ) -> None:
        self._origin, self._formats = origin, formats
        self._zero_is_no_result, self._shared_lengths = zero_is_no_result, shared_lengths
        self._parser, self._unseen = xml_parser(), Unseen()
        self._watched: dict[str, list[str]] = {}  # the texts in the present cell, by element
        self._shared_text = 0

    def run(self, xml: bytes) -> Unseen:
        unseen, formats, watched = self._unseen, self._formats, self._watched
        kinds = ("e", "s") if self._shared_lengths else ("e",)
        rows: set[int] = set()
        row, column, width = 0, -1, 0
        cell: dict[str, str] = {}

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal row, column, width, cell
            if ":" in tag:
                tag = tag.rpartition(":")[2]
            if tag in ("c", "row") and watched:
                self._close(row, column, cell.get("t"))
            if tag == "c":
                cell = attributes
                if place := cell.get("r"):
                    letters = place.rstrip("0123456789")
                    row, column = int(place[len(letters) :]), _column(letters)
                else:
                    column += 1
            elif tag in ("v", "is", "f"):
                rows.add(row)
                if column >= width:
                    width = column + 1
                if tag == "f" or watched or cell.get("t") in kinds:
                    self._watch(tag)
                if formats and (found := formats.get(cell.get("s"))):
                    unseen.formats[row][column] = found
            elif tag == "row":
                row, column = int(attributes.get("r", row + 1)), -1
                if attributes.get("hidden") in _TRUE:
                    unseen.hidden_rows.add(row)
                if len(rows) > MOST_ROWS:
                    raise too_many_rows(self._origin)

        self._parser.StartElementHandler = start
        self._parser.Parse(xml, True)
        if watched:
            self._close(row, column, cell.get("t"))
        check_extent(max(rows, default=0), width, self._origin)
        return unseen

    def _watch(self, tag: str) -> None:
        self._parser.CharacterDataHandler = self._watched.setdefault(tag, []).append
        self._parser.EndElementHandler = self._look_away

    def _look_away(self, _: str) -> None:
        self._parser.CharacterDataHandler = self._parser.EndElementHandler = None

    def _close(self, row: int, column: int, kind: str | None) -> None:
        texts = {tag: "".join(parts).strip() for tag, parts in self._watched.items()}
        self._watched.clear()
        result = texts.get("v", "")
        if kind == "e":
            self._unseen.texts[row][column] = result or "#N/A"
        elif kind == "s" and result.isdecimal():
            self._shared_text += sum(self._shared_lengths[int(result) : int(result) + 1])
            if self._shared_text > MOST_TEXT:
                raise too_large(self._origin, "unpacks to a size")
        elif "f" in texts and "is" not in texts and not (kind == "str" and "v" in texts):
            is_missing = not result or (result == "0" and self._zero_is_no_result)
            if is_missing:
                self._unseen.texts[row][column] = f"={texts['f'] or '...'}"
