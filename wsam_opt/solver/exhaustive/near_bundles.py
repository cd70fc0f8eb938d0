"""Few seats with large weights: list the bundles near each quota, and cover the seats with them.

No party of an assignment within the cap lies further from its quota than the cap. Meeting in the
middle lists every bundle that near, so a search of their covers misses no such assignment.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Sequence

import numpy as np

from wsam_opt.core.halves import Integers
from wsam_opt.solver.exhaustive.columns import MOST_COLUMNS, Columns, Counts
from wsam_opt.solver.exhaustive.cover import Cover
from wsam_opt.solver.exhaustive.widening import widen
from wsam_opt.solver.kinds import Kind
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.regions import Region

STEP = "the cover by nearby bundles"
_FEW_COLUMNS = 300
_MOST_LISTED = 12_000_000


class _Half:
    """The totals of all bundles of some kinds of seat, in rising order."""

    def __init__(self, kinds: Sequence[Kind], is_wide: bool) -> None:
        self._sizes = [len(kind.seats) + 1 for kind in kinds]
        totals = np.zeros(1, dtype=object if is_wide else np.int64)
        for kind, size in zip(kinds, self._sizes, strict=True):
            totals = np.concatenate([totals + taken * kind.weight for taken in range(size)])
        self._codes = np.argsort(totals, kind="stable")
        self.totals = totals[self._codes]

    def counts(self, positions: Integers) -> Integers:
        places = np.cumprod([1, *self._sizes])[:-1]
        counts: Integers = self._codes[positions, None] // places % np.array(self._sizes, np.int64)
        return counts


def cover_near_bundles(search: Search) -> Work:
    query = search.query
    kinds = query.open_kinds
    sizes = [len(kind.seats) + 1 for kind in kinds]
    middle = min(
        range(len(kinds) + 1), key=lambda at: max(math.prod(sizes[:at]), math.prod(sizes[at:]))
    )
    listed = math.prod(sizes[:middle]) + math.prod(sizes[middle:])
    if listed > _MOST_LISTED:
        return  # kinds with many seats do not split evenly
    yield listed // 10
    search.windows.tighten(exactly=True)
    is_wide = query.scaled.omega >= 1 << 61
    halves = _Half(kinds[:middle], is_wide), _Half(kinds[middle:], is_wide)
    smallest_first = sorted(
        range(len(query.twins)), key=lambda group: query.scaled.votes[query.twins[group][0]]
    )

    def exhaust(region: Region) -> Generator[int, None, bool]:
        rest = None
        classes = [np.zeros(0, np.int64)]
        counts, prices = [np.zeros((0, len(kinds)), np.int32)], classes.copy()
        for group in smallest_first:
            # The largest party has the most bundles, and can as well take what the others leave.
            may_rest = group == smallest_first[-1] and len(query.twins[group]) == 1
            room = _FEW_COLUMNS if may_rest else MOST_COLUMNS - sum(map(len, prices))
            found = _bundles_near(region, halves, query.twins[group][0], room)
            yield 50 + listed // 50
            if found is None and may_rest:
                rest = group
            elif found is None or not len(found[1]):
                return found is not None
            else:
                classes.append(np.full(len(found[1]), group))
                counts.append(found[0])
                prices.append(found[1])
        columns = Columns(query, np.concatenate(classes), np.vstack(counts), np.concatenate(prices))
        cover = Cover(search, columns, STEP, rest)
        yield from cover.exhaust(region, lambda limit: 2 * limit // query.scaled.n)
        return True

    yield from widen(search, exhaust, 2, STEP)


def _bundles_near(
    region: Region, halves: tuple[_Half, _Half], party: int, most: int
) -> tuple[Counts, Integers] | None:
    """The party's bundles within the region, or None if there are too many.

    Each comes with its price: its distance from the quota, rounded down.
    """
    query, (left, right), domain = region.query, halves, region.domains[party]
    n, cap = query.scaled.n, region.excess
    target, base = query.scaled.targets[party], query.bases[party]
    low, high = max(domain.low, -((cap - target) // n)), min(domain.high, (target + cap) // n)
    descending = left.totals[::-1]
    starts = np.searchsorted(right.totals, low - base - descending)
    sizes = np.maximum(0, np.searchsorted(right.totals, high - base - descending, "right") - starts)
    if sizes.sum() > most:
        return None
    firsts = np.repeat(np.arange(len(sizes))[::-1], sizes)
    seconds = np.arange(len(firsts)) + np.repeat(starts + sizes - np.cumsum(sizes), sizes)
    totals = left.totals[firsts] + right.totals[seconds] + base
    prices = np.maximum(query.floors[party] - totals, totals - query.ceilings[party]).clip(0)
    counts = np.hstack([left.counts(firsts), right.counts(seconds)]).astype(np.int32)
    return counts, prices
