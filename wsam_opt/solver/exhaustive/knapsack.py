"""The pricing problem: a knapsack table with the highest price of a bundle, for every total."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from wsam_opt.core.halves import Integers

UNREACHABLE = 1 << 60
Bundle = tuple[int, ...]  # a kind for each seat


class Knapsack:
    """All parties value a seat alike, so this prices the bundles of all of them at once."""

    def __init__(
        self, weights: Sequence[int], counts: Sequence[int], prices: Sequence[int], top: int
    ) -> None:
        self._prices = prices
        self._kinds = [
            kind
            for kind, (weight, count) in enumerate(zip(weights, counts, strict=True))
            for _ in range(min(count, top // weight))
        ]
        self._weights = [weights[kind] for kind in self._kinds]
        # Row i holds the highest price of each total, from the seats at position i and later.
        self._rows = rows = np.empty((len(self._kinds) + 1, top + 1), dtype=np.int64)
        rows[-1], rows[-1, 0] = -UNREACHABLE, 0
        for at in reversed(range(len(self._kinds))):
            weight, row, rest = self._weights[at], rows[at], rows[at + 1]
            row[:weight] = rest[:weight]
            np.maximum(rest[weight:], rest[:-weight] + prices[self._kinds[at]], out=row[weight:])
        self.work = 20 + len(self._kinds) * (3 + top // 600)

    @property
    def highest(self) -> Integers:
        """The highest price of each total. It is hugely negative where no bundle has the total."""
        row: Integers = self._rows[0]
        return row

    def dearest(self, total: int) -> Bundle:
        bundle, at = [], 0
        while total:
            at += int((self._rows[at:, total] == self._rows[at, total]).sum()) - 1
            bundle.append(self._kinds[at])
            total -= self._weights[at]
            at += 1
        return tuple(bundle)

    def bundles(self, total: int, least_price: int) -> Iterator[tuple[int, Bundle]]:
        """Every bundle of this total and at least this price, with how far it is above that."""
        rows, weights, kinds = self._rows, self._weights, self._kinds
        stack: list[tuple[int, int, int, Bundle]] = [(0, total, least_price, ())]
        while stack:
            start, rest, owed, bundle = stack.pop()
            if not rest:
                if owed <= 0:
                    yield -owed, bundle
                continue
            for at in range(start, len(weights)):
                if rows[at, rest] < owed:
                    break
                if weights[at] <= rest and (at == start or kinds[at] != kinds[at - 1]):
                    left = owed - self._prices[kinds[at]]
                    if rows[at + 1, rest - weights[at]] >= left:
                        stack.append((at + 1, rest - weights[at], left, (*bundle, kinds[at])))
