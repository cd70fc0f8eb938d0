"""Many parties with two or three seats each: choose whole bundles, guided by seat prices."""

from __future__ import annotations

from collections.abc import Generator

from wsam_opt.objectives import Bottleneck
from wsam_opt.solver.exhaustive.bundles import Bundles
from wsam_opt.solver.exhaustive.covers.columns import MOST_COLUMNS
from wsam_opt.solver.exhaustive.covers.cover import Cover
from wsam_opt.solver.exhaustive.prices import BundleProgramme
from wsam_opt.solver.exhaustive.widening import widen
from wsam_opt.solver.search import Search, Wait, Work
from wsam_opt.solver.totals.domains import most_excess
from wsam_opt.solver.totals.regions import Region
from wsam_opt.solver.totals.thresholds import Thresholds

_BOUND = "the prices of the seats"
_COVER = "the cover by cheap bundles"
_MOST_DETOURS = 2
_SHORT_LIST = 25_000
_LONG = 50_000  # the prices have taken long already, and such a cover seldom ends soon after


def _by_allowance(search: Search, region: Region) -> bool:
    """Whether changes or wishes tell the wanted bundles apart better than their excess does."""
    if not search.query.allowances or search.bound < search.limit:
        return bool(search.query.allowances) and search.first
    return region.excess >= most_excess(search.query, region.domains)


def bound_allowance(search: Search) -> Generator[int, None, int]:
    """A lower bound on what any assignment within the search's limit uses of the last allowance."""
    search.windows.tighten(exactly=True)
    if (region := search.region()) is None:
        return 0
    programme = BundleProgramme(search, region, by_allowance=True)
    return programme.least_use((yield from programme.solve()).bound)


def cover_cheap_bundles(search: Search) -> Work:
    """Take the Lagrangian bound, then search the exact covers by columns of low reduced cost.

    An assignment costs that bound plus its columns' reduced costs, and none of those is negative.
    So one within the cap uses only columns whose reduced costs fit the gap, and all are listed.
    """
    query = search.query
    search.windows.tighten(exactly=True)
    if (whole := search.region()) is None:
        return
    shared = BundleProgramme(search, whole, by_allowance := _by_allowance(search, whole))
    shared_prices = yield from shared.solve()
    search.bound_excess(shared.to_excess(shared_prices.bound), _BOUND)

    # Without costs the prices favour no bundle, and only a short list is worth searching.
    most = (
        MOST_COLUMNS
        * 50
        // max(50, len(query.open_kinds))
        // (1 if shared.is_costed or by_allowance else 8)
    )

    cover, room = Cover(search, _COVER, _LONG), min(most, _SHORT_LIST)

    def exhaust(region: Region) -> Generator[int, None, bool]:
        nonlocal room
        programme, prices = shared, shared_prices
        if not search.is_delta and not by_allowance:  # narrower windows give better prices
            programme = BundleProgramme(search, region)
            prices = yield from programme.solve()

        def gap(limit: int) -> int:
            return programme.most_cost(limit) - prices.bound

        if gap(region.excess) < 0:
            return True
        while True:
            columns = yield from programme.cheap_columns(prices, gap(region.excess), room)
            if columns is not None:
                break
            if room == most:
                return False
            room = min(most, 4 * room)
            yield Wait(2 * room)  # a long list is made in one go, so the other steps go first
        yield from cover.exhaust(columns, region, gap)
        return True

    if by_allowance:
        if (yield from exhaust(whole)):
            search.raise_bound(search.limit + 1, _COVER)
        return
    effort = (lambda: cover.effort) if search.is_delta else None
    searches = [widen(search, exhaust, 8, _COVER, effort, narrows=search.is_delta)]
    if isinstance(query.objective, Bottleneck) and shared.is_costed:
        cap = yield from _bisect(search)
        if (region := search.region(cap)) is not None:
            searches.insert(0, _dive(search, region))
    yield from _in_turn(searches)


def _in_turn(searches: list[Work]) -> Work:
    spent = dict.fromkeys(searches, 0)
    while spent:
        if (work := next(behind := min(spent, key=spent.__getitem__), None)) is None:
            del spent[behind]
        else:
            spent[behind] += work
            yield work


def _bisect(search: Search) -> Generator[int, None, int]:
    """About the least cap that the prices do not refute, which is nearly always the optimum."""
    open_cap, stride = search.limit + 1, (unit := search.query.objective.stride)
    while not search.done and search.bound + unit <= (top := min(open_cap, search.limit + 1)):
        cap = min(search.bound + stride, (search.bound + top) // 2)
        if (region := search.region(cap)) is not None:
            programme = BundleProgramme(search, region)
            prices = yield from programme.solve()
            if programme.to_excess(prices.bound) <= region.excess:
                open_cap = cap
                continue
        search.raise_bound(min(cap, search.limit) + 1, _BOUND)
        stride *= 3
        yield 40 * len(search.query.parties)
    return open_cap


def dive(search: Search) -> Work:
    search.windows.tighten(exactly=True)
    if (region := search.region()) is not None:
        yield from _dive(search, region)


def _dive(search: Search, region: Region) -> Work:
    """Diving: fix the column with the largest share, solve again, and allow a few discrepancies."""
    query = search.query
    programme, rules = (
        BundleProgramme(search, region, _by_allowance(search, region)),
        Bundles(query),
    )
    chosen: dict[int, list[int]] = {}

    def descend(thresholds: Thresholds, spare: tuple[int, ...], detours: int) -> Work:
        if not any(programme.parties_left):
            if not any(programme.seats_left):
                search.offer(query.owners(chosen), "following the prices")
            return
        prices = yield from programme.solve()
        shares = programme.shares
        for column in sorted(filter(programme.fits, shares), key=lambda column: -shares[column]):
            if detours < 0 or programme.to_excess(prices.bound) > programme.limit:
                return
            group, bundle = column[0], list(column[1])
            party = query.twins[group][programme.parties_left[group] - 1]
            weights = rules.weights_of(party, bundle)
            after = thresholds.after(query, party, sum(weights), weights)
            left = rules.spare_after(party, bundle, spare)
            if after is not None and left is not None:
                chosen[party] = bundle
                programme.settle(column)
                yield from descend(after, left, detours)
                programme.settle(column, -1)
                detours -= 1

    for detours in range(_MOST_DETOURS + 1):
        yield from descend(Thresholds.at_first(query), query.spare, detours)
