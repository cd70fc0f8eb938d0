"""Meeting in the middle: the totals of 2^k subsets from two lists of 2^(k/2)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wsam_opt.core.deadline import Deadline

Integers = NDArray[np.int64]


def all_totals(weights: Sequence[int]) -> Integers:
    """The total of every subset, at the index whose bits say which weights it has."""
    totals = np.zeros(1 << len(weights), dtype=np.int64)
    for bit, weight in enumerate(weights):
        np.add(totals[: 1 << bit], weight, out=totals[1 << bit : 2 << bit])
    return totals


def nearest_total(
    weights: Sequence[int], target: int, side: int, most_seats: int, deadline: Deadline
) -> int | None:
    """The total nearest the target from below (``side`` −1) or above (+1), if there is one."""
    # With the signs turned, "largest at most" becomes "smallest at least".
    left, right = (all_totals([side * weight for weight in weights[i::2]]) for i in (0, 1))
    goal = side * target

    def nearest(firsts: Integers, seconds: Integers) -> list[int]:
        deadline.check()
        firsts, seconds = np.sort(firsts)[::-1], np.sort(seconds)
        deadline.check()
        partners = np.searchsorted(seconds, goal - firsts)
        paired = partners < len(seconds)
        return [int((firsts[paired] + seconds[partners[paired]]).min())] if paired.any() else []

    if most_seats >= len(weights):
        found = nearest(left, right)
    else:
        left_sizes, right_sizes = (np.bitwise_count(np.arange(len(half))) for half in (left, right))
        found = []
        for size in range(min(most_seats, len(weights[::2])) + 1):
            found += nearest(left[left_sizes == size], right[right_sizes <= most_seats - size])
            if goal in found:
                break
    return side * min(found) if found else None
