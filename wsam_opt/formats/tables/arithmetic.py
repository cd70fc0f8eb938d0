"""How the columns of figures in a table follow from each other, whatever their headers say."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations

from wsam_opt.formats.cells.numerals import MARKS, as_numeral, without_footnote
from wsam_opt.formats.cells.vocabulary import mentions_total
from wsam_opt.formats.tables.blocks import SAMPLE_ROWS, Block, Column

_MOST_COLUMNS = 8  # among which all triples are tried
_HALF_A_CENT = Fraction(1, 200)  # by which a price may be rounded

Cell = Fraction | None
Triple = tuple[Column, Column, Column]


class Arithmetic:
    """Looks at the first rows, but for totals. A relation may hold under either decimal mark."""

    def __init__(self, block: Block) -> None:
        rows = [r for r in block.rows[:SAMPLE_ROWS] if not any(map(mentions_total, r.cells))]

        @cache
        def values(position: int) -> list[list[Cell]]:
            numerals = [as_numeral(without_footnote(row.at(position))) for row in rows]
            return [[numeral and numeral.value(mark) for numeral in numerals] for mark in MARKS]

        self._values = values

    def numbers(self, column: Column) -> list[Fraction]:
        point, comma = self._values(column.position)
        either = (
            one if one is not None else other for one, other in zip(point, comma, strict=True)
        )
        return [number for number in either if number is not None]

    def is_constant(self, column: Column) -> bool:
        numbers = self.numbers(column)
        return len(numbers) > 1 and len(set(numbers)) == 1

    def are_counts(self, column: Column, most: int) -> bool:
        numbers = self.numbers(column)
        return bool(numbers) and all(n.denominator == 1 and 0 <= n <= most for n in numbers)

    def has_gaps(self, column: Column) -> bool:
        """Whether it is 0 or empty in some row."""
        return any(
            not (one or other) for one, other in zip(*self._values(column.position), strict=True)
        )

    def products(self, columns: Sequence[Column]) -> Iterator[Triple]:
        """Each count, price and total. A row may give its total alone."""

        def fits(count: Cell, price: Cell, total: Cell) -> bool | None:
            if total is None or (price is None and count in (None, 1)):
                return None
            count = Fraction(1) if count is None else count
            if price is None or count.denominator != 1:
                return False
            if abs(count * price - total) > count * _HALF_A_CENT * (price.denominator > 1):
                return False
            return True if count > 1 and price != 1 else None

        return self._triples(columns, fits)

    def differences(self, columns: Sequence[Column]) -> Iterator[Triple]:
        """Each gross value, deduction and net value."""

        def fits(gross: Cell, less: Cell, net: Cell) -> bool | None:
            if gross is None or net is None:
                return None
            return gross - abs(less or Fraction(0)) == net and (True if less else None)

        return self._triples(columns, fits)

    def is_sum(self, total: Column, terms: Sequence[Column]) -> bool:
        def fits(whole: Cell, *parts: Cell) -> bool | None:
            return None if whole is None else whole == sum(part or 0 for part in parts)

        return len(terms) > 1 and self._holds([total, *terms], fits)

    def _triples(
        self, columns: Sequence[Column], fits: Callable[..., bool | None]
    ) -> Iterator[Triple]:
        triples = permutations(columns[:_MOST_COLUMNS], 3)
        return (triple for triple in triples if self._holds(triple, fits))

    def _holds(self, columns: Sequence[Column], fits: Callable[..., bool | None]) -> bool:
        """Whether some row speaks for it and none against. ``fits`` is None where a row is mute."""
        for mark in range(len(MARKS)):
            is_seen = False
            for cells in zip(*(self._values(c.position)[mark] for c in columns), strict=True):
                if (verdict := fits(*cells)) is False:
                    break
                is_seen = is_seen or bool(verdict)
            else:
                if is_seen:
                    return True
        return False
