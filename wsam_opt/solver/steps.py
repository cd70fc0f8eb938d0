"""The shortcuts, and the shapes of election that each is for."""

from __future__ import annotations

import math

from wsam_opt.solver.fill import baselines, fill, resplit
from wsam_opt.solver.party_search import party_search
from wsam_opt.solver.search import Search, Step, Work

_MOST_BUNDLES_BITS = 44  # meeting in the middle lists the square root of this many bundles
_MOST_PRICE_CELLS = 6_000_000
_MOST_PRICED_SEATS_A_PARTY = 8


def near_bundles(search: Search) -> Work:
    query = search.query
    bits = sum(math.log2(len(kind.seats) + 1) for kind in query.open_kinds)
    if bits <= (_MOST_BUNDLES_BITS if query.scaled.omega < 1 << 61 else 32):
        # Small weights make bundles plentiful, and then listing them is a last resort.
        yield 0 if query.scaled.omega > 200 * len(query.scaled.weights) else 200_000
        from wsam_opt.solver.near_bundles import cover_near_bundles

        yield from cover_near_bundles(search)


def priced_bundles(search: Search) -> Work:
    query, seats = search.query, len(search.query.open_seats)
    widest = max(query.ceilings) + query.scaled.sums.prefix[1]
    if seats * widest <= _MOST_PRICE_CELLS and seats <= _MOST_PRICED_SEATS_A_PARTY * len(
        query.parties
    ):
        from wsam_opt.solver.priced_bundles import cover_cheap_bundles

        yield from cover_cheap_bundles(search)


# Each step, the work that the others do before it joins in, and its share from then on.
STEPS: list[tuple[Step, int, float]] = [
    (fill, 0, 1),
    (party_search, 0, 6),
    (near_bundles, 1_000, 16),
    (baselines, 5_000, 8),
    (resplit, 10_000, 1),
    (priced_bundles, 10_000, 24),
]
