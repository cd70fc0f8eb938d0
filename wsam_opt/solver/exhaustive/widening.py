"""Iterative deepening: running an exhaustive search under an ever wider cap on the cost."""

from __future__ import annotations

from collections.abc import Callable, Generator

from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.regions import Region

# Offers every wanted assignment in the region. Returns False if it had to give up.
Exhaust = Callable[[Region], Generator[int, None, bool]]


def widen(
    search: Search,
    exhaust: Exhaust,
    fineness: int,
    step: str,
    effort: Callable[[], int] | None = None,
    narrows: bool = False,
    leap: int = 0,
) -> Work:
    """Each cap that is exhausted becomes a bound. Caps grow so that the work about doubles.

    The first stride is the cost of a unit of weight, divided by ``fineness``. ``effort`` is a
    running total of the work that grows with the cap, where not all that is yielded does.

    A search that ``narrows`` its own region after a find, to ``search.tie_limit``, is not started
    afresh. One that loses little by too wide a cap may ``leap`` some strides at the start.
    """
    first_stride = search.query.objective.stride // fineness + 1
    stride = spent = 0
    start = search.bound
    cap = start + leap * first_stride
    while not search.done:
        before, spent, earlier = spent, 0, effort() if effort else 0
        cap = min(cap, search.limit)
        region = search.region(cap)
        rounds = iter(()) if region is None else exhaust(region)
        try:
            # Only a limit on the excess tightens in mid-search. Any other takes a fresh start.
            while narrows or search.is_delta or cap <= search.limit:
                spent += (work := next(rounds))
                yield work
            continue
        except StopIteration as end:
            if region is not None and not end.value:
                if not leap or search.bound > start:
                    return
                cap, leap = start, 0
                continue
        spent = 1 + effort() - earlier if effort else spent
        if narrows:
            search.note_exhausted(cap)
        search.raise_bound(min(cap, search.limit) + 1, step)
        if spent < 1.5 * before or not before:
            stride = max(first_stride, 2 * (cap - start) if spent < 1.2 * before else cap - start)
        else:
            stride = max(first_stride, (cap - start) // (2 if spent < 4 * before else 4))
        cap = search.bound + stride
        yield 10 if search.is_delta else 40 * len(search.query.parties)
