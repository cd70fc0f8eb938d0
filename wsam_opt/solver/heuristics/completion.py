"""Subset sum over a few seats: the set whose weight comes nearest a target. These only guide."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import combinations

MOST_TABLED = 1 << 19  # the largest target for which a table of totals is used
_PAIRS = 2_000


def by_table(weights: Sequence[int], target: int) -> list[int]:
    """The positions of the set, from a table of totals. It prefers the seats listed first."""
    tables, mask = [1], (1 << 2 * target + 1) - 1
    for weight in weights:
        if tables[-1] >> target & 1:
            break
        tables.append(tables[-1] | tables[-1] << min(weight, 2 * target + 1) & mask)
    total = (tables[-1] & (2 << target) - 1).bit_length() - 1
    if above := tables[-1] >> target:
        over = (above & -above).bit_length() - 1
        total = target + over if over < target - total else total
    chosen = []
    for position in reversed(range(len(tables) - 1)):
        if not tables[position] >> total & 1:
            chosen.append(position)
            total -= weights[position]
    return chosen


def by_halves(weights: Sequence[int], target: int) -> list[int]:
    """The positions of the set, by meeting in the middle."""
    import numpy as np

    from wsam_opt.core.halves import all_totals

    dropped = max(0, max(sum(weights), target).bit_length() - 61)
    half = len(weights) // 2
    left = all_totals([weight >> dropped for weight in weights[:half]])
    right = all_totals([weight >> dropped for weight in weights[half:]])
    wanted, offered = (target >> dropped) - np.sort(left)[::-1], np.sort(right)
    partners = np.searchsorted(offered, wanted)
    options = []
    for found in (
        offered[np.maximum(partners, 1) - 1],
        offered[np.minimum(partners, len(right) - 1)],
    ):
        best = int(np.abs(found - wanted).argmin())
        options.append((abs(found[best] - wanted[best]), wanted[best], found[best]))
    _, rest, second = min(options)
    first = (target >> dropped) - rest
    members = int((left == first).argmax()) | int((right == second).argmax()) << half
    return [position for position in range(len(weights)) if members >> position & 1]


def by_pair(weights: Sequence[int], end: int, target: int) -> tuple[int, int] | None:
    """Two positions before ``end`` that make just the target, the later first. The weights rise."""
    later = bisect_left(weights, -(-target // 2), 0, end)  # from the middle, to spare light seats
    for _ in range(_PAIRS):
        if later + 1 < end and weights[later + 1] == weights[later]:
            later = bisect_right(weights, weights[later], later, end) - 1
        if later >= end:
            break
        earlier = bisect_left(weights, rest := target - weights[later], 0, later)
        if earlier < later and weights[earlier] == rest:
            return later, earlier
        later += 1
    return None


def by_count(weights: Sequence[int], target: int, count: int) -> list[int]:
    """The positions of a set of exactly ``count`` seats, three at most. The weights must rise."""
    best: tuple[int, list[int]] | None = None
    for others in combinations(range(len(weights) - 1), count - 1):
        rest = target - sum(weights[position] for position in others)
        first = others[-1] + 1 if others else 0
        near = bisect_left(weights, rest, first, len(weights) - 1)
        for last in (near, max(first, near - 1)):
            if best is None or abs(weights[last] - rest) < best[0]:
                best = abs(weights[last] - rest), [*others, last]
        if best is not None and best[0] == 0:
            break
    return [] if best is None else best[1]
