"""Few seats with large weights: list the bundles near each quota, and cover the seats with them.

No party of an assignment within the cap lies further from its quota than the cap. Meeting in the
middle lists every bundle that near, so a search of their covers misses no such assignment.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Generator
from functools import partial
from itertools import accumulate

import numpy as np

from wsam_opt.core.halves import Listing, Stock, counts_within, list_subsets
from wsam_opt.solver.exhaustive.covers.columns import MOST_COLUMNS, Columns, Counts, window
from wsam_opt.solver.exhaustive.covers.cover import Cover
from wsam_opt.solver.exhaustive.covers.sorted_halves import (
    MOST_SUBSETS,
    MOST_WEIGHT,
    Selection,
    SortedHalves,
)
from wsam_opt.solver.exhaustive.widening import widen
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.regions import Region

STEP = "the cover by nearby bundles"
_FEW_COLUMNS = 300
_AHEAD = 2_000  # bundles listed beyond a window, for the next caps
_LONG = 500_000  # about the work of loading the compiled cover
_HEAVY_KINDS = 4
_LEAP = 2  # units of weight. The optimum is seldom nearer the bound, if filling has missed it.

_Bundles = Callable[[int], Generator[int, None, Counts | None]]  # or None if over this many
_Lister = Callable[[Region], list[tuple[int, _Bundles]]]  # for each class, the fewest first


class _Shelf:
    """One party's bundles. Most caps find theirs among those listed for an earlier cap."""

    def __init__(self, stocks: list[Stock]) -> None:
        self._stocks = stocks
        self._listing: Listing | None = None
        self._refused: tuple[int, int, int] | None = None  # a window, with more bundles than this

    def within(self, low: int, high: int, most: int) -> Generator[int, None, Counts | None]:
        """The seats of each kind in each bundle of such a weight, or None if there are too many."""
        listing, refused = self._listing, self._refused
        if low > high or high < 0:
            return np.zeros((0, len(self._stocks)), dtype=np.int16)
        if refused and low <= refused[0] and refused[1] <= high and most <= refused[2]:
            return None
        if listing is None or low < listing.low or high > listing.high:
            ahead = max(_AHEAD, 3 * len(listing.totals) if listing else 0)
            self._listing = listing = yield from list_subsets(self._stocks, low, high, most, ahead)
        if listing is None or len(counts := counts_within(self._stocks, listing, low, high)) > most:
            self._refused = low, high, most
            return None
        return counts


def _least_held(region: Region, group: int) -> dict[int, int]:
    """How many seats of the k heaviest kinds a party must hold, since the others cannot."""
    query, party = region.query, region.query.twins[group][0]
    rooms = [window(region, other)[1] for other in query.parties if other != party]
    heaviest: list[int] = []
    least_held, most = {}, 0
    for kinds, kind in enumerate(query.open_kinds[:_HEAVY_KINDS], start=1):
        heaviest += [kind.weight] * len(kind.seats)
        loads = list(accumulate(reversed(heaviest)))
        if (left := len(heaviest) - sum(bisect_right(loads, room) for room in rooms)) > most:
            least_held[kinds] = most = left
    return least_held


def _from_shelves(query: Query, stocks: list[Stock]) -> _Lister:
    shelves = [_Shelf(stocks) for _ in query.twins]
    order = sorted(range(len(shelves)), key=lambda group: query.scaled.votes[query.twins[group][0]])
    return lambda region: [
        (group, partial(shelves[group].within, *window(region, query.twins[group][0])))
        for group in order
    ]


def _from_halves(halves: SortedHalves) -> _Lister:
    def listed(selection: Selection, most: int) -> Generator[int, None, Counts | None]:
        yield 100 + min(selection.size, most) // 20 + len(selection.heavy) // 30
        return halves.subsets(selection) if selection.size <= most else None

    def lister(region: Region) -> list[tuple[int, _Bundles]]:
        selections = [
            halves.select(*window(region, twins[0]), _least_held(region, group))
            for group, twins in enumerate(region.query.twins)
        ]
        order = sorted(range(len(selections)), key=lambda group: selections[group].size)
        return [(group, partial(listed, selections[group])) for group in order]

    return lister


def cover_near_bundles(search: Search) -> Work:
    query = search.query
    search.windows.tighten(exactly=True)
    stocks = [(kind.weight, len(kind.seats)) for kind in query.open_kinds]
    if math.prod(n + 1 for _, n in stocks) <= MOST_SUBSETS and query.scaled.omega < MOST_WEIGHT:
        lister, leap = _from_halves(halves := SortedHalves(stocks)), _LEAP
        yield halves.work
    else:
        lister, leap = _from_shelves(query, stocks), 0
    cover = Cover(search, STEP, _LONG)

    def exhaust(region: Region) -> Generator[int, None, bool]:
        rest, listed, fewest_first = None, 0, lister(region)
        classes, counts = [np.zeros(0, np.int64)], [np.zeros((0, len(stocks)), np.int16)]
        for group, bundles in fewest_first:
            # The party with the most bundles can as well take what the others leave.
            may_rest = group == fewest_first[-1][0] and len(query.twins[group]) == 1
            found = yield from bundles(
                max(_FEW_COLUMNS, 2 * listed) if may_rest else MOST_COLUMNS - listed
            )
            yield 15
            if found is None and may_rest:
                rest = group
            elif found is None or not len(found):
                return found is not None
            else:
                classes.append(np.full(len(found), group))
                counts.append(found)
                listed += len(found)
        columns = Columns(query, np.concatenate(classes), np.vstack(counts))
        yield from cover.exhaust(columns, region, lambda limit: 2 * limit // query.scaled.n, rest)
        return True

    yield from widen(search, exhaust, 1, STEP, lambda: cover.effort, narrows=True, leap=leap)
