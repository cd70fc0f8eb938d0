"""Finding the tables in a grid: what stands above each, its header, and its rows."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from wsam_opt.core.names import name_key
from wsam_opt.formats.cells.headers import COUNTING, NAMING, has_any, has_word, label_lean, meanings
from wsam_opt.formats.cells.numerals import is_number
from wsam_opt.formats.cells.vocabulary import label_words, means_nothing
from wsam_opt.formats.faults import quoted
from wsam_opt.formats.grids.grid import Grid, Row, Value, column_letters
from wsam_opt.formats.listing import SEATS

_ROWS_TO_HEADER = 60
SAMPLE_ROWS = 200
_MOST_TABLES = 20
_SETTINGS = {
    "title": "title",
    "source": "source",
    "unit": "unit",
    "nouns": "nouns",
    "maxchanges": "max_changes",
    "totals": "totals",
    "format": "format",
}


class Column(NamedTuple):
    position: int
    header: Value
    sample: list[Value]  # its first cells that are not empty
    is_numeric: bool

    def __str__(self) -> str:
        return (
            f"column {column_letters(self.position)}" if self.header == "" else quoted(self.header)
        )

    @property
    def is_serial(self) -> bool:
        """Whether it just numbers the rows."""
        cells = [str(cell).rstrip(".") for cell in self.sample]
        return any(cells == [str(n) for n in range(first, len(cells) + first)] for first in (0, 1))


@dataclass(frozen=True)
class Block:
    """One table."""

    grid: Grid
    above: list[Row]
    header: Row | None
    rows: list[Row]

    @cached_property
    def columns(self) -> list[Column]:
        samples: dict[int, list[Value]] = defaultdict(list)
        for row in self.rows[:SAMPLE_ROWS]:
            for position, cell in enumerate(row.cells):
                if cell != "":
                    samples[position].append(cell)
        header = self.header or Row(0, [])
        positions = {*samples, *(p for p, cell in enumerate(header.cells) if cell != "")}
        return [
            Column(p, header.at(p), samples[p], _are_numbers(samples[p])) for p in sorted(positions)
        ]

    @cached_property
    def header_lean(self) -> int:
        """Above 0 if the header speaks of parties, below 0 if of seats."""
        points: dict[str, int] = {}
        for column in self.columns:
            found = meanings(column.header)
            is_first_name = not column.is_numeric and not points.keys() & set(NAMING)
            for meaning, match in found.items():
                if meaning in COUNTING and (column.is_numeric or match.is_exact):
                    points.setdefault(meaning, 1 if match.tier or meaning == "share" else 3)
                elif meaning not in COUNTING and (match.is_exact or not column.is_numeric):
                    is_title = meaning in NAMING and is_first_name
                    points.setdefault(meaning, 3 - match.tier if is_title else 1)
        for_parties = ("party", "votes", "share", "min_seats", "max_seats", "wishes")
        for_seats = ("seat", "weight", *SEATS.extras)
        return sum(points.get(m, 0) for m in for_parties) - sum(points.get(m, 0) for m in for_seats)

    @property
    def label_lean(self) -> int:
        return next(filter(None, map(label_lean, self.grid.labels)), 0)

    @property
    def lean(self) -> int:
        return self.header_lean + self.label_lean

    @property
    def has_numbers(self) -> bool:
        return any(column.is_numeric for column in self.columns)

    @property
    def is_table(self) -> bool:
        """Whether this is more than a page of notes."""
        return self.has_numbers or (self.header is not None and _is_plain_header(self.header))

    def halves(self) -> tuple[Block, Block] | None:
        """The two tables, if this is really two that stand side by side."""
        if self.header is None:
            return None
        for before, column in pairwise(self.columns[:SAMPLE_ROWS]):
            if has_any(column.header, NAMING, exactly=True) and before.header != "":
                left = _sliced(self, self.header, 0, column.position)
                right = _sliced(self, self.header, column.position, None)
                if (
                    left.has_numbers
                    and right.has_numbers
                    and left.header_lean * right.header_lean < 0
                ):
                    return left, replace(right, above=[])
        return None


def _sliced(block: Block, header: Row, start: int, stop: int | None) -> Block:
    def cut(row: Row) -> Row:
        return Row(row.number, [""] * start + row.cells[start:stop])

    rows = [row for row in map(cut, block.rows) if row.filled]
    return Block(replace(block.grid, labels=()), block.above, cut(header), rows)


def setting(row: Row) -> tuple[str, Value] | None:
    """A row above the header such as "max_changes, 2", as its key and value."""
    cells = row.filled
    key = _SETTINGS.get("".join(label_words(str(cells[0])))) if len(cells) == 2 else None
    return (key, cells[1]) if key else None


def find_blocks(grid: Grid, named: Collection[str]) -> list[Block]:
    """The tables from top to bottom. ``named`` are the headers that the user gave outright."""
    rows, keys = grid.rows, set(map(name_key, named))
    top = _known_header(rows, keys)
    if top is None:
        return [_without_known_header(grid)] if rows else []
    blocks, start = [], 0
    for lower in _lower_headers(rows, top):
        end = _start_of_caption(rows, lower, top)
        blocks.append(Block(grid, rows[start:top], rows[top], rows[top + 1 : end]))
        start, top = end, lower
        if len(blocks) == _MOST_TABLES:
            break
    return [*blocks, Block(grid, rows[start:top], rows[top], rows[top + 1 :])]


def _known_header(rows: list[Row], named: set[str]) -> int | None:
    def strength(index: int) -> int:
        row = rows[index]
        if named.intersection(name_key(cell) for cell in row.cells if isinstance(cell, str)):
            return len(row.cells) + 1
        below = rows[index + 1 : index + 6]
        is_alone = len(row.filled) == 1 and any(len(other.filled) > 1 for other in below)
        counts = any(
            has_any(cell, COUNTING, exactly=is_alone)
            and any(is_number(other.at(position)) for other in below)
            for position, cell in enumerate(row.cells)
        )
        if not _is_plain_header(row) and not (counts and not _has_figures(row)):
            return 0
        return sum(bool(meanings(cell)) for cell in row.cells)

    # "title, Budget" is a setting only if a header follows. Otherwise it is the header.
    best, best_strength = None, 0
    for index in range(min(len(rows), _ROWS_TO_HEADER)):
        is_setting = setting(rows[index]) is not None
        if best is not None and not is_setting and any(map(is_number, rows[index].cells)):
            break
        found = strength(index)
        is_rival = best is not None and len(rows[index].filled) >= len(rows[best].filled)
        if found > best_strength or (found and is_rival and setting(rows[best or 0])):
            best, best_strength = index, found
        elif found == best_strength > 0 and is_rival and len(rows[best or 0].filled) == 1:
            best = index
    return best


def _is_plain_header(row: Row) -> bool:
    """Whether one cell says what is listed and another what is counted."""
    names = [cell for cell in row.cells if has_any(cell, NAMING, exactly=True)]
    counts = [cell for cell in row.cells if has_any(cell, COUNTING, exactly=True)]
    return bool(names and counts) and len({*names, *counts}) > 1 and not _has_figures(row)


def _has_figures(row: Row) -> bool:
    """Whether it has numbers other than years, which may head columns."""
    return any(is_number(cell) and not is_year(cell) for cell in row.cells)


def is_year(cell: Value) -> bool:
    return re.fullmatch(r"(19|20)\d\d", str(cell)) is not None


def _lower_headers(rows: list[Row], top: int) -> Iterator[int]:
    for index in range(top + 2, len(rows)):
        # Nearly every row has a cell that starts with a digit, and that test is quick.
        for cell in rows[index].cells:
            if not isinstance(cell, str) or cell[:1].isdigit():
                break
        else:
            if rows[index].filled != rows[top].filled and _is_plain_header(rows[index]):
                yield index


def _start_of_caption(rows: list[Row], header: int, previous_header: int) -> int:
    """Lines of text above a lower table are its own only if an empty row sets them off."""
    start = header
    for index in range(header - 1, previous_header + 1, -1):
        if len(rows[index].filled) > 1 and not setting(rows[index]):
            break
        if rows[index].number > rows[index - 1].number + 1:
            start = index
    return start


def _without_known_header(grid: Grid) -> Block:
    """Rows above the first number are a header or a title only where they cannot be faulty rows."""
    rows = grid.rows
    window = rows[:_ROWS_TO_HEADER]
    first = next((i for i, row in enumerate(window) if any(map(is_number, row.cells))), 0)
    if _heads_years(rows[first], rows[first + 1 : first + 2]):
        return Block(grid, rows[:first], rows[first], rows[first + 1 :])  # "Party, 2024"
    numbers = [position for position, cell in enumerate(rows[first].cells) if is_number(cell)]
    for index in range(first - 1, -1, -1):
        is_alone = len(rows[index].filled) < min(2, len(rows[first].filled))
        is_headed = not is_alone and has_any(rows[index].filled[0], ("name", "party"), exactly=True)
        cells = [rows[index].at(position) for position in numbers]
        if any(_is_wording(c, is_alone) or (is_headed and str(c)[:1].isalpha()) for c in cells):
            if index and len(rows[index - 1].filled) >= len(rows[index].filled) > 1:
                continue  # the upper of two such rows is the header, and this one is faulty
            return Block(grid, rows[:index], rows[index], rows[index + 1 :])
        if rows[index + 1].number > rows[index].number + 1 and len(rows[index].filled) == 1:
            return Block(grid, rows[: index + 1], None, rows[index + 1 :])
    return Block(grid, [], None, rows)


def _heads_years(row: Row, below: list[Row]) -> bool:
    corner, years = row.filled[0], sum(map(is_year, row.cells))
    is_known = has_any(corner, NAMING, exactly=True) or (
        has_word(corner, "area") and len(label_words(str(corner))) == 1
    )
    is_series = years > 1 and not any(is_year(cell) for other in below for cell in other.cells)
    return (is_known or is_series) and not _has_figures(row)


def _is_wording(cell: Value, is_alone: bool) -> bool:
    """Among other cells, "pop2020" is a header. "6O" is a slip, and a lone "Votes 2026" a title."""
    if not isinstance(cell, str) or means_nothing(cell) or cell.startswith("#"):
        return False
    if not re.search(r"\d", cell):
        return True
    return not is_alone and bool(re.search(r"[^\W\d]{3}|^[^\W\d]\w*(19|20)\d\d", cell))


def _are_numbers(cells: list[Value]) -> bool:
    telling = [cell for cell in cells if not means_nothing(cell)]
    return bool(telling) and 2 * sum(map(is_number, telling)) >= len(telling)
