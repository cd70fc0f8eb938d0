"""Few seats with large weights: list the bundles near each quota, and cover the seats with them.

No party of an assignment within the cap lies further from its quota than the cap. Meeting in the
middle lists every bundle that near, so a search of their covers misses no such assignment.
"""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from wsam_opt.core.halves import Listing, counts_within, list_subsets
from wsam_opt.solver.exhaustive.covers.columns import MOST_COLUMNS, Columns, Counts, window
from wsam_opt.solver.exhaustive.covers.cover import Cover
from wsam_opt.solver.exhaustive.widening import widen
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.regions import Region

STEP = "the cover by nearby bundles"
_FEW_COLUMNS = 300
_AHEAD = 2_000  # bundles listed beyond a window, for the next caps
_LONG = 500_000  # about the work of loading the compiled cover


class _Shelf:
    """One party's bundles. Most caps find theirs among those listed for an earlier cap."""

    def __init__(self, search: Search) -> None:
        self._stocks = [(kind.weight, len(kind.seats)) for kind in search.query.open_kinds]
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


def cover_near_bundles(search: Search) -> Work:
    query = search.query
    search.windows.tighten(exactly=True)
    shelves = [_Shelf(search) for _ in query.twins]
    smallest_first = sorted(
        range(len(query.twins)), key=lambda group: query.scaled.votes[query.twins[group][0]]
    )
    cover = Cover(search, STEP, _LONG)

    def exhaust(region: Region) -> Generator[int, None, bool]:
        rest, listed = None, 0
        classes, counts = [np.zeros(0, np.int64)], [np.zeros((0, len(query.open_kinds)), np.int16)]
        for group in smallest_first:
            # The largest party has the most bundles, and can as well take what the others leave.
            may_rest = group == smallest_first[-1] and len(query.twins[group]) == 1
            room = max(_FEW_COLUMNS, 2 * listed) if may_rest else MOST_COLUMNS - listed
            found = yield from shelves[group].within(*window(region, query.twins[group][0]), room)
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

    yield from widen(search, exhaust, 1, STEP, lambda: cover.effort, narrows=True)
