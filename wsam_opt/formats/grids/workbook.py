"""Workbooks (xlsx, xls and ods) as grids of cells."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any

from wsam_opt.core.exact import simple_fraction
from wsam_opt.core.names import join_names, name_key, suggestion
from wsam_opt.errors import InputError
from wsam_opt.formats.cells.headers import plainly_named
from wsam_opt.formats.cells.numerals import DIGITS_OF_A_DOUBLE, MOST_TYPED_PLACES, Formatted
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.grids.archive import repacked, unpacked
from wsam_opt.formats.grids.grid import Grid, Row, Value, tidied, within_limit
from wsam_opt.formats.grids.ods import Ods
from wsam_opt.formats.grids.unseen import Unseen, damaged
from wsam_opt.formats.grids.xls import Xls
from wsam_opt.formats.grids.xlsx import Xlsx
from wsam_opt.formats.listing import KINDS
from wsam_opt.formats.options import Options

_LARGEST_TYPED_DENOMINATOR = 1000


class Workbook:
    def __init__(self, data: bytes, origin: str, label: str, findings: Findings) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._origin, self._label, self._findings = origin, label, findings
        self._opened: set[str] = set()
        self._inside: Xlsx | Ods | Xls
        with self._library_errors():
            if data.startswith(b"PK"):
                parts = unpacked(data, origin)
                content = parts.get("content.xml")
                self._inside = Xlsx(parts) if content is None else Ods(content, origin)
                data = repacked(parts)
            elif "EncryptedPackage".encode("utf-16-le") in data:
                raise _locked(origin)
            else:
                self._inside = Xls(data, origin)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self._is_saved = self.sheets[:1] == ["Summary"] and {"Parties", "Seats"} < set(self.sheets)
        self._visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]

    def grids(self, options: Options) -> list[Grid]:
        """The sheets that are named, by the user or as "Parties" and "Seats", or else all."""
        by_key = {name_key(sheet): sheet for sheet in self.sheets}
        told = [by_key.get(name_key(options.sheet(kind) or "")) for kind in KINDS]
        plain = plainly_named([sheet for sheet in self._visible if sheet not in told])
        chosen = [sheet or other for sheet, other in zip(told, plain, strict=True)]
        if all(chosen):
            return [self._grid(sheet) for sheet in dict.fromkeys(chosen) if sheet]
        shown = [sheet for sheet in self.sheets if sheet in self._visible or sheet in told]
        grids = [grid for grid in map(self._grid, shown) if grid.rows]
        if len(grids) < 2:  # only then, since a hidden sheet is often an old version
            hidden = plainly_named([sheet for sheet in self.sheets if sheet not in shown])
            grids += [
                self._grid(s) for s, seen in zip(hidden, chosen, strict=True) if s and not seen
            ]
        return grids

    def visible_grids(self) -> list[Grid]:
        """Every sheet that is not hidden, but for a template's help."""
        return [self._grid(sheet) for sheet in self._visible if sheet != "Help"]

    def passed_over(self) -> list[str]:
        """The sheets that were not opened, but for a result's own tables and a template's help."""
        opened = self._opened | {"Help"}
        sheets = [] if self._is_saved else [s for s in self.sheets if s not in opened]
        listed = join_names(list(map(quoted, sheets)), most=30)
        return [f"the sheet{'s' * (len(sheets) > 1)} {listed} of {self._origin}"] if sheets else []

    def _grid(self, sheet: str) -> Grid:
        origin = f"{self._origin}, sheet {quoted(sheet)}"
        self._opened.add(sheet)
        with self._library_errors():
            unseen = self._inside.inspect(sheet, origin)
            opened = self._book.get_sheet_by_name(sheet)
            rows = within_limit(_rows(opened), origin)
            merged = tuple(
                (column, range(top + 1, bottom + 2))
                for (top, column), (bottom, _) in opened.merged_cell_ranges or ()
                if top < bottom
            )
        if not unseen.is_known:
            self._findings.notice(
                Place(origin),
                "its number formats, errors and hidden rows cannot be seen. Save it as xlsx to "
                "have them checked.",
            )
        hidden = frozenset(unseen.hidden_rows)
        rows = _completed(rows, unseen)
        return Grid(origin, (sheet, self._label), rows, "", hidden, merged, self._is_saved)

    @contextmanager
    def _library_errors(self) -> Iterator[None]:
        from python_calamine import PasswordError

        try:
            yield
        except (InputError, ImportError, MemoryError):
            raise
        except PasswordError:
            raise _locked(self._origin) from None
        except Exception as error:  # a damaged file can fail anywhere in four libraries
            raise damaged(self._origin) from error
        except BaseException as error:
            if type(error).__name__ == "PanicException":  # from Rust; it cannot be imported
                raise damaged(self._origin) from error
            raise


def check_named_sheets(books: Sequence[Workbook], origin: str, options: Options) -> None:
    sheets = [sheet for book in books for sheet in book.sheets]
    for kind in KINDS:
        typed = options.sheet(kind)
        if typed is not None and name_key(typed) not in map(name_key, sheets):
            remedy = suggestion(typed, sheets) if sheets else "The option is for workbooks only."
            raise InputError(
                f"--{kind.many}-sheet {quoted(typed)} names no sheet of {origin}. {remedy}"
            )


def _locked(origin: str) -> InputError:
    return InputError(f"{origin} is protected by a password. Save a copy without one.")


def _rows(sheet: Any) -> Iterator[Row]:
    if sheet.start is None:
        return
    margin: list[Value] = [""] * sheet.start[1]
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if cells.count("") < len(cells):
            while cells[-1] == "":
                cells.pop()
            yield Row(number, margin + [_value(cell) for cell in cells])


def _completed(rows: list[Row], unseen: Unseen) -> list[Row]:
    for row in rows if unseen.formats else ():
        for column, style in unseen.formats.get(row.number, {}).items():
            if isinstance(number := row.at(column), int | Decimal | Fraction):
                row.cells[column] = Formatted(number, style)
    if not unseen.texts:
        return rows
    by_number = {row.number: row for row in rows}
    for number_of_row, texts in unseen.texts.items():
        cells = by_number.setdefault(number_of_row, Row(number_of_row, [])).cells
        cells.extend([""] * (max(texts) + 1 - len(cells)))
        for column, text in texts.items():
            cells[column] = text
    return [by_number[number] for number in sorted(by_number)]


def _value(cell: object) -> Value:
    if isinstance(cell, str):
        return tidied(cell)
    if isinstance(cell, float) and math.isfinite(cell):
        return typed_number(cell)
    if isinstance(cell, bool):
        return str(cell).upper()
    return cell if isinstance(cell, int) else str(cell)


def typed_number(double: float) -> int | Decimal | Fraction:
    """The number that was typed or meant, without the noise of binary arithmetic.

    >>> [str(typed_number(x)) for x in (0.1 + 0.2, 1 / 3, 12.0, 1234567890123.33)]
    ['0.3', '1/3', '12', '1234567890123.33']
    """
    if double.is_integer():
        return int(double) if abs(double) <= 2**53 else int(Decimal(repr(double)))
    shown = f"{double:.{DIGITS_OF_A_DOUBLE}g}"
    if len(shown.partition(".")[2]) > MOST_TYPED_PLACES:
        simple = Fraction(double).limit_denominator(_LARGEST_TYPED_DENOMINATOR)
        if f"{float(simple):.{DIGITS_OF_A_DOUBLE}g}" == shown:
            return simple
        return simple_fraction(double) or Decimal(shown)
    return Decimal(shown)
