"""The pricing problem: a knapsack table with the highest price of a bundle, for every total."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from wsam_opt.core.halves import Integers
from wsam_opt.solver.exhaustive.covers.columns import Counts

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
            row[:weight], upper = rest[:weight], row[weight:]
            np.add(rest[:-weight], prices[self._kinds[at]], out=upper)
            np.maximum(upper, rest[weight:], out=upper)
        self.work = 20 + len(self._kinds) * (3 + top // 1_000)

    @property
    def highest(self) -> Integers:
        """The highest price of each total. It is hugely negative where no bundle has the total."""
        row: Integers = self._rows[0]
        return row

    def dearest(self, totals: list[int]) -> list[Bundle]:
        """A bundle of the highest price for each of these totals."""
        bundles: list[list[int]] = [[] for _ in totals]
        rests, starts, each = totals.copy(), [0] * len(totals), np.arange(len(totals))
        while any(rests):
            # No row is above an earlier one, so the last to hold the price has the next seat.
            prices = self._rows.take(rests, axis=1)
            for which, end in enumerate((prices >= prices[starts, each]).sum(axis=0).tolist()):
                if rests[which]:
                    bundles[which].append(self._kinds[end - 1])
                    rests[which], starts[which] = rests[which] - self._weights[end - 1], end
        return list(map(tuple, bundles))

    def bundles(
        self, totals: Integers, least_prices: Integers, most: int
    ) -> tuple[Integers, Integers, Counts] | None:
        """Every bundle with one of these totals and at least its price, or None if over ``most``.

        Returns which total each has, how far it is above that price, and its seats by kind.
        """
        # All partial bundles grow together, a kind at a time. The table leaves no dead ends.
        rests, owed, history = totals, least_prices, []
        for kind, positions in groupby(range(len(self._kinds)), self._kinds.__getitem__):
            first, *others = positions
            weight, price = self._weights[first], self._prices[kind]
            later = self._rows[first + len(others) + 1]
            found = [np.flatnonzero(later.take(rests) >= owed)]
            for taken in range(1, len(others) + 2):
                left = rests - taken * weight
                reach = later.take(left, mode="clip") + taken * price
                found.append(np.flatnonzero((left >= 0) & (reach >= owed)))
            if sum(sizes := [len(some) for some in found]) > most:
                return None
            parents, counts = np.concatenate(found), np.repeat(np.arange(len(found)), sizes)
            rests, owed = rests[parents] - counts * weight, owed[parents] - counts * price
            history.append((kind, parents.astype(np.int32), counts.astype(np.int16)))
        seats, origins = np.zeros((len(self._prices), len(rests)), np.int16), np.arange(len(rests))
        for kind, earlier, takings in reversed(history):
            seats[kind], origins = takings.take(origins), earlier[origins].astype(np.int64)
        return origins, -owed, seats.T
