"""Workbooks (xlsx, xls and ods) as grids of cells."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any

from wsam_opt.core.names import name_key, suggestion
from wsam_opt.errors import InputError
from wsam_opt.formats.cells.headers import plainly_named
from wsam_opt.formats.cells.numerals import DIGITS_OF_A_DOUBLE, MOST_TYPED_PLACES
from wsam_opt.formats.faults import quoted
from wsam_opt.formats.grids.archive import Archive, Unseen, check_xls, damaged
from wsam_opt.formats.grids.grid import Grid, Row, Value, tidied, within_limit
from wsam_opt.formats.listing import KINDS
from wsam_opt.formats.options import Options

_LARGEST_TYPED_DENOMINATOR = 1000


class Workbook:
    def __init__(self, data: bytes, origin: str, label: str) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._origin, self._label = origin, label
        self._archive = Archive(data, origin) if data.startswith(b"PK") else None
        if self._archive is None:
            if "EncryptedPackage".encode("utf-16-le") in data:
                raise _locked(origin)
            check_xls(data, origin)
        with self._library_errors():
            stream = io.BytesIO(self._archive.repacked() if self._archive else data)
            self._book = CalamineWorkbook.from_filelike(stream)
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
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

    def _grid(self, sheet: str) -> Grid:
        origin = f"{self._origin}, sheet {quoted(sheet)}"
        unseen = self._archive.inspect(sheet, origin) if self._archive else Unseen({}, frozenset())
        with self._library_errors():
            opened = self._book.get_sheet_by_name(sheet)
            rows = within_limit(_rows(opened), origin)
            merged = tuple(
                (column, range(top + 1, bottom + 2))
                for (top, column), (bottom, _) in opened.merged_cell_ranges or ()
                if top < bottom
            )
        by_number = {row.number: row for row in rows} if unseen.cells else {}
        for (number, column), text in unseen.cells.items():
            if row := by_number.get(number):
                row.cells.extend([""] * (column + 1 - len(row.cells)))
                row.cells[column] = text
            else:
                by_number[number] = Row(number, [*[""] * column, text])
        rows = sorted(by_number.values()) if by_number else rows
        return Grid(
            origin, (sheet, self._label), rows, hidden_rows=unseen.hidden_rows, merged=merged
        )

    @contextmanager
    def _library_errors(self) -> Iterator[None]:
        from python_calamine import CalamineError, PasswordError

        try:
            yield
        except InputError:
            raise
        except PasswordError:
            raise _locked(self._origin) from None
        except (CalamineError, OSError, ValueError, OverflowError) as error:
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
    return Decimal(shown)
