"""Many parties with two or three seats each: price the bundles, and cover with the cheap ones.

An assignment's cost is the bound from the prices plus the margin of each of its bundles, and no
margin is negative. So an assignment within the cap uses only bundles whose margins fit the gap
between the two, and all of those are listed.
"""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from wsam_opt.solver.cover import MOST_COLUMNS, Columns, Cover
from wsam_opt.solver.prices import BundleProgramme
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.widening import widen

BOUND = "the prices of the seats"
STEP = "the cover by cheap bundles"


def cover_cheap_bundles(search: Search) -> Work:
    query = search.query
    search.windows.tighten(exactly=True)
    programme = BundleProgramme(search)
    prices = yield from programme.solve()
    search.raise_bound(programme.to_excess(prices.bound), BOUND)

    def gap(limit: int) -> int:
        return programme.to_steps(limit) - prices.bound

    def exhaust(cap: int) -> Generator[int, None, bool]:
        classes, margins, bundles = [], [], []
        for group in range(len(query.twins)):
            for margin, bundle in programme.bundles(prices, group, gap(min(cap, search.limit))):
                classes.append(group)
                margins.append(margin)
                bundles.append(bundle)
                if len(bundles) % 200 == 0:
                    yield 4000
                if len(bundles) > MOST_COLUMNS:
                    return False
        counts = np.zeros((len(bundles), len(query.open_kinds)), dtype=np.int16)
        rows = np.repeat(np.arange(len(bundles)), [len(bundle) for bundle in bundles])
        np.add.at(counts, (rows, [kind for bundle in bundles for kind in bundle]), 1)
        columns = Columns(np.array(classes, np.int64), counts, np.array(margins, np.int64))
        yield from Cover(search, columns, STEP).exhaust(cap, gap)
        return True

    yield from widen(search, exhaust, query.scaled.n // 16 + 1, STEP)
