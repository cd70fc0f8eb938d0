"""Running an exhaustive search under an ever wider cap on the excess."""

from __future__ import annotations

from collections.abc import Callable, Generator

from wsam_opt.solver.search import Search, Work

# Offers every wanted assignment up to the cap. Returns False if it had to give up.
Exhaust = Callable[[int], Generator[int, None, bool]]


def widen(search: Search, exhaust: Exhaust, first_stride: int, step: str) -> Work:
    """Each cap that is exhausted becomes a bound. Caps grow so that the work about doubles."""
    stride = spent = 0
    start = cap = search.bound
    while not search.done:
        before, spent = spent, 0
        rounds = exhaust(cap)
        try:
            while True:
                spent += (work := next(rounds))
                yield work
        except StopIteration as end:
            if not end.value:
                return
        search.raise_bound(min(cap, search.limit) + 1, step)
        if spent < 1.5 * before or not before:
            stride = max(first_stride, 2 * (cap - start) if spent < 1.2 * before else cap - start)
        else:
            stride = max(first_stride, (cap - start) // (2 if spent < 4 * before else 4))
        cap = search.bound + stride
        yield 10
