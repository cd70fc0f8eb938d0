"""The shortcuts, and the shapes of election that each is for."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator

from wsam_opt.solver.exhaustive.parties.tree import STEP as BY_PARTIES, fits_tables, party_search
from wsam_opt.solver.heuristics.favourites import FEWEST_SEATS
from wsam_opt.solver.heuristics.few_moves import few_moves
from wsam_opt.solver.heuristics.fill import baselines, fill, fill_around, refill
from wsam_opt.solver.heuristics.resplit import resplit
from wsam_opt.solver.kinds import NOBODY, Allowance
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Search, Step, Wait, Work

_MOST_BUNDLES_BITS = 62  # a bundle's code is one word
_MOST_PRICE_CELLS = 6_000_000
_LONG_BUNDLE, _MOST_PRICED_SEATS_A_PARTY = 4, 12
_MOST_COVERED_SEATS = 1_000
_MOST_COVERED_PARTIES = 250  # a dive recurses for each
_MOST_SUBSETS = 1 << 16
_MOST_TABLED_SEATS = 62  # one bit each
_MOST_TABLED_PARTIES = 20  # each pair is compared
_MOST_TRADERS = 60
_MOST_TRADES_A_PARTY = 12
_MOST_FAVOURED_CELLS = 25_000
_WORTH_CP_SAT, _WORTH_NUMBA = 1_000_000, 3_000_000
_MOST_LEVEL_BITS, _MOST_KERNEL_VOTES = 2_000_000, 1 << 28  # so its products fit in 64 bits
_LONG_TREE, _MANY_KINDS = 50_000, 32
_WAITS, _MOST_POLLS = 5, 500
_SLOW_TO_FILL = 30_000  # seats


def first_baseline(search: Search) -> Work:
    """Where one fill takes seconds, a short time limit should still end with an assignment."""
    if len(search.query.scaled.weights) >= _SLOW_TO_FILL:
        yield next(baselines(search))


def _slowed(work: Work, factor: Callable[[], int]) -> Work:
    """The same work, with its share divided by the factor."""
    for done in work:
        yield done
        if factor() > 1:
            yield Wait((factor() - 1) * done)


def _suits_the_kernel(query: Query) -> bool:
    is_plain = query.aim.is_plain and not query.is_ruled
    return is_plain and fits_tables(query, _MOST_LEVEL_BITS) and query.scaled.n < _MOST_KERNEL_VOTES


def long_party_search(search: Search) -> Work:
    if not _suits_the_kernel(search.query):
        return
    # With few kinds of seat, the tree in Python gains much from its memory, and seldom takes long.
    patience = _LONG_TREE if len(search.query.kinds) >= _MANY_KINDS else _WORTH_NUMBA
    for _ in range(_MOST_POLLS):
        if search.work >= patience * (1 if search.bound_by == BY_PARTIES else 8):
            break
        yield Wait(patience // 5)
    from wsam_opt.solver.exhaustive.parties.long_search import search_long

    # While another step holds the bound, that one suits this election better.
    yield from _slowed(search_long(search), lambda: 1 if search.bound_by == BY_PARTIES else 5)


def _is_coverable(query: Query) -> bool:
    seats, parties = len(query.open_seats), len(query.parties)
    return seats <= _MOST_COVERED_SEATS and parties <= _MOST_COVERED_PARTIES


def near_bundles(search: Search) -> Work:
    query = search.query
    sizes = [len(kind.seats) for kind in query.open_kinds]
    if not _is_coverable(query) or sum(map(int.bit_length, sizes)) > _MOST_BUNDLES_BITS:
        return
    # Past 2^44 subsets, all but large weights give each total too many bundles to list.
    if query.scaled.omega >= 1 << 24 or math.prod(size + 1 for size in sizes) <= 1 << 44:
        # Small weights make bundles plentiful, and then listing them is a last resort.
        yield Wait(0 if query.scaled.omega > 200 * len(query.scaled.weights) else 800_000)
        from wsam_opt.solver.exhaustive.near_bundles import cover_near_bundles

        yield from cover_near_bundles(search)


def has_few_subsets(query: Query) -> bool:
    if len(query.scaled.weights) > _MOST_TABLED_SEATS or query.scaled.omega >= 1 << 61:
        return False
    if len(query.parties) > _MOST_TABLED_PARTIES:
        return False
    return math.prod(len(kind.seats) + 1 for kind in query.kinds) <= _MOST_SUBSETS


def subset_table(search: Search) -> Work:
    if has_few_subsets(search.query):
        from wsam_opt.solver.exhaustive.subset_table import tabulate_subsets

        yield from tabulate_subsets(search)


def traded_allowance(query: Query) -> Allowance | None:
    """The tightest that leaves few trades: few changes, and few seats that favour nobody."""
    seats, parties = len(query.open_seats), len(query.parties)
    if not query.fits_words or not 0 < seats <= _MOST_COVERED_SEATS or parties > _MOST_TRADERS:
        return None
    trades = {
        allowance: 2 * allowance.most + allowance.favoured.count(NOBODY)
        for allowance in query.allowances
        if max(map(len, allowance.favoured)) <= 1
    }
    tightest = min(trades, key=trades.__getitem__, default=None)
    return tightest if tightest and trades[tightest] <= _MOST_TRADES_A_PARTY * parties else None


def moves(search: Search) -> Work:
    if allowance := traded_allowance(search.query):
        if len(search.query.open_seats) < FEWEST_SEATS:  # the others seldom leave need for Numba
            yield Wait(_WORTH_NUMBA)
        from wsam_opt.solver.exhaustive.moves import search_by_moves

        yield from search_by_moves(search, allowance)


def has_many_free_seats(query: Query) -> bool:
    """Whether seats that favour nobody are plentiful enough to fill most gaps."""
    seats = query.open_seats
    if not query.allowances or not query.fits_words or query.cells > _MOST_FAVOURED_CELLS:
        return False
    free = sum(not any(query.kind_of[seat].favoured) for seat in seats)
    return len(seats) >= FEWEST_SEATS and free >= len(query.parties)


def favoured_seats(search: Search) -> Work:
    if search.is_delta and has_many_free_seats(search.query):
        yield Wait(_WORTH_CP_SAT)
        from wsam_opt.solver.cpsat.favoured import place_favoured

        yield from place_favoured(search, fill_around)


def _await_prices(search: Search) -> Generator[int, None, bool]:
    """Wait until the knapsack table, which a good assignment shortens, is known to fit."""
    query, seats = search.query, len(search.query.open_seats)
    if seats > _MOST_PRICED_SEATS_A_PARTY * len(query.parties) or not _is_coverable(query):
        return False
    if len(query.groups) * len(query.parties) > _MOST_COVERED_SEATS:
        return False
    for _ in range(_WAITS):
        if (region := search.region()) is None:
            return False
        widest = max(query.ceilings) + region.excess // query.scaled.n
        widest = min(widest, max(domain.high for domain in region.domains.values()))
        tables = len(query.twins) if query.is_ruled else 1
        cells = (tables * seats + len(query.twins)) * widest
        if (
            cells <= _MOST_PRICE_CELLS * (3 if query.allowances else 1)
            and query.scaled.omega < 1 << 40
        ):
            return True
        yield Wait(100_000)
    return False


def priced_bundles(search: Search) -> Work:
    if (yield from _await_prices(search)):
        from wsam_opt.solver.exhaustive.priced_bundles import cover_cheap_bundles

        # The longer the bundles, the more of them there are at any price.
        query = search.query
        length = len(query.open_seats) // len(query.parties)
        factor = 1 if length < _LONG_BUNDLE else 6 if query.allowances else 3
        yield from _slowed(cover_cheap_bundles(search), lambda: factor)


def priced_dive(search: Search) -> Work:
    if (yield from _await_prices(search)):
        from wsam_opt.solver.exhaustive.priced_bundles import dive

        yield from dive(search)


def allowance_bound(search: Search) -> Generator[int, None, int]:
    if not (yield from _await_prices(search)):
        return 0
    from wsam_opt.solver.exhaustive.priced_bundles import bound_allowance

    return (yield from bound_allowance(search))


# Each step, the work that the others do before it joins in, and its share from then on.
STEPS: list[tuple[Step, int, float]] = [
    (first_baseline, 0, math.inf),
    (fill, 0, math.inf),
    (refill, 600, 2),
    (party_search, 0, 6),
    (few_moves, 0, 4),
    (near_bundles, 200, 64),
    (moves, 500, 200),
    (favoured_seats, 0, 400),
    (baselines, 2_000, math.inf),
    (priced_bundles, 2_500, 64),
    (long_party_search, 2_500, 64),
    (resplit, 8_000, 4),
    (priced_dive, 25_000, 16),
]
_STEPS_FOR_FEW_SUBSETS: list[tuple[Step, int, float]] = [
    (fill, 0, math.inf),
    (party_search, 0, 8),
    (subset_table, 600, 200),
    (refill, 600, 4),
    (few_moves, 800, 4),
    (baselines, 800, math.inf),
    (near_bundles, 1_300, 16),
]


def steps_for(query: Query) -> list[tuple[Step, int, float]]:
    return _STEPS_FOR_FEW_SUBSETS if has_few_subsets(query) else STEPS
