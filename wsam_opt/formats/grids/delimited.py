"""CSV and its kin: finding the separator, and splitting the text into cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from wsam_opt.errors import InputError
from wsam_opt.formats.cells.guards import unguarded
from wsam_opt.formats.cells.headers import meanings
from wsam_opt.formats.cells.numerals import is_number
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.grids.grid import Grid, Row, Value, tidied, within_limit

_SEPARATORS = "\t;|,"  # a comma is the likeliest to stand inside a cell, so it loses ties
_SAMPLE_LETTERS = 200_000
_SAMPLE_ROWS = 100
_SAMPLE_COLUMNS = 60
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)


def read_delimited(
    text: str, origin: str, label: str, separator: str | None, findings: Findings
) -> Grid:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() - 1 :], separator or declared[1]
        if separator == '"':
            raise InputError(
                f'{origin}, row 1: "sep=" names the double quote, which cannot divide cells. '
                "Remove this line, or write one such as sep=;"
            )
    sample = text.lstrip("\n")[:_SAMPLE_LETTERS]
    separator = separator or max(_SEPARATORS, key=lambda mark: _fit(sample, mark))
    rows = within_limit(_rows(text, origin, separator, findings), origin)
    return Grid(origin, (label,), rows, separator)


def _fit(sample: str, separator: str) -> tuple[int, int, int]:
    """How much of a table this separator brings out: a header, rows with a number, any rows."""
    reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        rows.extend(islice((row[:_SAMPLE_COLUMNS] for row in reader if any(row[1:])), _SAMPLE_ROWS))
    except csv.Error:
        return 0, 0, len(rows)
    numbered = sum(any(map(is_number, row)) for row in rows)
    has_header = any(
        sum(any(match.is_exact for match in meanings(cell).values()) for cell in row) > 1
        for row in rows[:10]
    )
    # Commas alone also split "Roads;12,5", and leave the true separator inside a cell.
    stronger = _SEPARATORS[: _SEPARATORS.index(separator)]
    torn = sum(bool(stronger) and _is_torn(row, stronger) for row in rows)
    return numbered - torn + 2 * (has_header and numbered > 0), has_header, len(rows)


def _is_torn(row: list[str], separators: str) -> bool:
    first = next(cell for cell in row if cell)
    return any(mark in first and is_number(first.rpartition(mark)[2]) for mark in separators)


def _rows(text: str, origin: str, separator: str, findings: Findings) -> Iterator[Row]:
    stream = io.StringIO(text)
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    while (start := stream.tell()) < len(text):
        number += 1
        try:
            cells = next(reader)
        except csv.Error:
            stream.seek(start)
            cells = _loosely_quoted(stream.readline(), Place(origin, number), separator)
        if any(cells):
            if text.count("\n", start, stream.tell() - 1):
                _check_line_breaks(cells, Place(origin, number), separator, findings)
            yield Row(number, _cleaned(cells))


def _cleaned(cells: list[str]) -> list[Value]:
    """Without blanks, or the apostrophe that keeps a spreadsheet from seeing a formula."""
    return [unguarded(cell) if "'" in cell else cell for cell in map(tidied, cells)]


def _loosely_quoted(line: str, place: Place, separator: str) -> list[str]:
    """A line such as ``"Rose" cottage,12``, whose quotes at least close on the line."""
    if line.count('"') % 2:
        raise InputError(
            f"{place}: a double quote in {quoted(line.strip())} is never closed. "
            "Close it, or remove it."
        )
    if len(line) > csv.field_size_limit():
        raise InputError(
            f"{place}: a cell is past the limit of {csv.field_size_limit():,} characters. "
            "Shorten it."
        )
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _check_line_breaks(cells: list[str], place: Place, separator: str, findings: Findings) -> None:
    """Two stray quotes make one cell of all the rows between them."""
    for cell in cells:
        for line in cell.split("\n")[1:]:
            parts = line.split(separator)
            if len(parts) >= max(2, len(cells)) and any(map(is_number, parts)):
                findings.notice(
                    place,
                    f"the line {quoted(line)} stands inside quotes, so it is part of a cell and "
                    "not a row. If it is meant as a row, remove the double quotes around it.",
                )
                return
