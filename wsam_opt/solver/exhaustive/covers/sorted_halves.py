"""Horowitz and Sahni's method: with both halves' subsets at hand, any window is two searches.

It suits up to about 2^28 subsets. Beyond that, ``core.halves`` makes them a slice at a time.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate
from operator import mul
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wsam_opt.core.halves import Integers, Stock, runs

MOST_SUBSETS, MOST_WEIGHT = 1 << 28, 1 << 34  # so that a total and an index share a word
_INDEX_BITS = 28


class _Half(NamedTuple):
    totals: Integers  # in rising order
    counts: NDArray[np.int16]  # by subset, in the order in which they were made, and stock
    places: Integers  # of each total's subset there


def _half(stocks: Sequence[Stock], sizes: Sequence[int]) -> _Half:
    keys, counts = np.zeros(sizes[-1], np.int64), np.zeros((sizes[-1], len(stocks)), np.int16)
    for at, ((weight, count), size) in enumerate(zip(stocks, sizes, strict=False)):
        for start in range(size, (count + 1) * size, size):
            step = (weight << _INDEX_BITS) + size
            np.add(keys[start - size : start], step, out=keys[start : start + size])
            counts[start : start + size] = counts[:size]
            counts[start : start + size, at] = start // size
    keys.sort()
    return _Half(keys >> _INDEX_BITS, counts, keys & (1 << _INDEX_BITS) - 1)


class Selection(NamedTuple):
    """Some heavy subsets, each with a run of the light ones."""

    heavy: Integers
    starts: Integers
    lengths: Integers
    size: int


class SortedHalves:
    """The subsets of stocks that come heaviest first."""

    def __init__(self, stocks: Sequence[Stock]) -> None:
        ways = [count + 1 for _, count in stocks]
        sizes = list(accumulate(ways, mul, initial=1))
        cut = min(range(len(sizes)), key=lambda at: sizes[at] + sizes[-1] // sizes[at])
        later = list(accumulate(ways[cut:], mul, initial=1))
        self._heavy = _half(stocks[:cut], sizes[: cut + 1])
        self._light = _half(stocks[cut:], later)
        self.work = 10 * len(stocks) + (sizes[cut] + later[-1]) // 30

    def select(self, low: int, high: int, least_held: Mapping[int, int]) -> Selection:
        """Those in a window. It may leave out any with under ``least_held[k]`` of the first k."""
        heavy, light = self._heavy, self._light.totals
        first, end = heavy.totals.searchsorted([low - light[-1], high + 1]).tolist()
        rows = np.arange(end - 1, first - 1, -1)  # rising keys make the searches quick
        for kinds, least in least_held.items():
            if kinds <= heavy.counts.shape[1]:
                rows = rows[heavy.counts[heavy.places[rows], :kinds].sum(axis=1) >= least]
        totals = heavy.totals.take(rows)
        starts = light.searchsorted(low - totals)
        lengths = np.maximum(light.searchsorted(high - totals, "right") - starts, 0)
        return Selection(rows, starts, lengths, int(lengths.sum()))

    def subsets(self, selection: Selection) -> NDArray[np.int16]:
        """How many seats each takes of each stock."""
        heavy, light = self._heavy, self._light
        first = selection.heavy.repeat(selection.lengths)
        second = runs(selection.starts, selection.lengths)
        parts = [
            h.counts.take(h.places.take(at), axis=0) for h, at in ((heavy, first), (light, second))
        ]
        return np.hstack(parts)
