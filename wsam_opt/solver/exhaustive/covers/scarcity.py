"""Prices that single out the few bundles which a cover can hardly do without.

Most listed bundles hold too many light seats, or waste too much of a budget, to fit together.
Give each item any whole price, and each budget one of 0 or more: no cover then costs more than
all that there is. Floats propose those of the fractional cover of greatest entropy, under which a
bundle's price is the logarithm of how rarely it is used.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from wsam_opt.core.halves import Integers
from wsam_opt.solver.exhaustive.covers.columns import Counts
from wsam_opt.solver.search import Work

_NOTCHES = 256  # of a budget
_STEPS = 16  # of a price, to a unit of the logarithm
_STIFFNESS = 1e-3  # keeps the prices finite where no fractional cover exists
_DEAREST = 1_000
_DAMPING = 5e-3
_SAMPLE = 600
_ROUNDS = 20

Floats = NDArray[np.float64]


def round_work(columns: int, items: int) -> int:
    """Of one round of Newton's method."""
    return 300 + (min(columns, _SAMPLE) * items + 8 * columns + items**2) * items // 4_000


class Scarcity:
    """A cover uses just what is needed of each item, or no more of those before ``first_due``.

    The prices for one list of columns are valid for any other, and often nearly as good.
    """

    def __init__(self, needs: Integers, first_due: int, first_class: int, budgets: int) -> None:
        self._first_class = first_class
        self.needs, self._supply = needs, np.append(needs, np.ones(budgets, dtype=np.int64))
        self._lowest = np.zeros(len(self._supply))
        self._lowest[first_due : len(needs)] = -_DEAREST
        self._prices = np.zeros(len(self._supply))

    def of(self, uses: Counts, charges: Integers, rooms: Integers) -> tuple[Integers, int]:
        """Each column's price, and the most that a cover costs."""
        whole, items = np.round(self._prices * _STEPS).astype(np.int64), len(self.needs)
        prices = _NOTCHES * np.einsum("i,ic->c", whole[:items], uses)
        prices += _notches(charges, rooms) @ whole[items:]
        return prices, _NOTCHES * int(whole @ self._supply)

    def improve(self, uses: Counts, charges: Integers, rooms: Integers, parties: int) -> Work:
        """Newton's method on the dual problem.

        It multiplies by ``einsum``, since the threads of BLAS cost more here than they save.
        """
        table, supply = np.vstack([uses, _notches(charges, rooms).T / _NOTCHES]), self._supply

        def dual(prices: Floats) -> tuple[float, Floats]:
            shares = np.exp(np.minimum(-np.einsum("i,ic->c", prices, table), 20))
            return shares.sum() + (prices * (supply + _STIFFNESS / 2 * prices)).sum(), shares

        # Start where the shares add up to the number of parties, by the prices of the classes.
        prices = self._prices.copy()
        total = np.logaddexp.reduce(-np.einsum("i,ic->c", prices, table))
        prices[self._first_class : len(self.needs)] += total - np.log(parties)
        value, shares = dual(prices)
        for _ in range(_ROUNDS):
            yield round_work(len(shares), len(supply))
            slope = supply - np.einsum("ic,c->i", table, shares) + _STIFFNESS * prices
            free = np.flatnonzero((prices > self._lowest) | (slope < 0))
            # A sample gives the curvature. It has every large share, and stands in for the small.
            notch = shares.sum() / _SAMPLE
            drawn = np.flatnonzero(np.diff(np.cumsum(shares) // notch, prepend=0))
            part = table.take(drawn, axis=1)[free] * np.sqrt(np.maximum(shares[drawn], notch))
            curvature = np.einsum("ic,jc->ij", part, part) + _DAMPING * np.eye(len(free))
            step, before = np.zeros(len(supply)), value
            step[free] = np.linalg.solve(curvature, slope[free]).round(6)
            for length in 0.5 ** np.arange(12):
                tried = (prices - length * step).clip(self._lowest, _DEAREST)
                if (found := dual(tried))[0] < value:
                    prices, (value, shares) = tried, found
                    break
            if before - value < 0.05 or value < 0:
                break
        self._prices = prices


def _notches(charges: Integers, rooms: Integers) -> Integers:
    return charges * _NOTCHES // np.maximum(rooms, 1)
