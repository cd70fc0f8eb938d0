"""The nearest total that some set of seats reaches, below or above a target.

This is NP-hard, so it tries in turn: a short depth-first search, a table over totals, meeting in
the middle, and then longer searches until the deadline.
"""

from __future__ import annotations

import random
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, count
from typing import TYPE_CHECKING, NamedTuple

from wsam_opt.core.deadline import Deadline

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_QUICK_NODES = 60
_SMALL_TABLE = 30_000_000  # seats times totals
_LARGE_TABLE = 4_000_000_000
_MOST_TOTALS = 40_000_000
_QUICK_CORE = 32  # seats that meeting in the middle takes at once
_LARGEST_CORE = 44


class Nearest(NamedTuple):
    total: int  # always the total of a real set of seats
    exact: bool  # whether no set comes nearer
    seats: tuple[int, ...] | None = None  # that set, where the search had it at hand


class SubsetSums:
    """Questions about the totals of sets of seats. The weights come heaviest first."""

    def __init__(self, weights: Sequence[int]) -> None:
        self.weights = weights
        self.prefix = [0, *accumulate(weights)]
        self._negated = [-weight for weight in weights]
        self._fewest: NDArray[np.int32] | None = None
        self._known: dict[tuple[int, int, int], Nearest] = {}
        self._glances: dict[tuple[int, int, int], Nearest] = {}

    def below(
        self, target: int, most_seats: int, deadline: Deadline, enough: int | None = None
    ) -> Nearest:
        """The largest total of at most ``target``. It may stop at one of ``enough`` or more."""
        return self._settle(target, -1, most_seats, target if enough is None else enough, deadline)

    def above(self, target: int, deadline: Deadline, enough: int | None = None) -> Nearest:
        """The smallest total of at least ``target``. It may stop at one of ``enough`` or less."""
        enough = target if enough is None else enough
        return self._settle(target, +1, len(self.weights), enough, deadline)

    def estimate(self, target: int, side: int, most_seats: int, deadline: Deadline) -> Nearest:
        """The best that bounded work finds below (``side`` −1) or above (+1) the target."""
        for found, was_quick in self._attempts(target, side, most_seats, deadline):
            if found.exact or not was_quick:
                break
        return found

    def weight_below(self, weight: int) -> int:
        """The total of all seats lighter than this."""
        return self.prefix[-1] - self.prefix[bisect_right(self._negated, -weight)]

    def glance(self, target: int, side: int, deadline: Deadline) -> Nearest:
        """What a few steps of search find, with any number of seats."""
        return self._glance(target, side, len(self.weights), deadline)

    def _glance(self, target: int, side: int, most_seats: int, deadline: Deadline) -> Nearest:
        if (key := (target, side, most_seats)) not in self._glances:
            self._glances[key] = self._depth_first(*key, _QUICK_NODES, deadline)
        return self._glances[key]

    def seats_with(self, found: Nearest, most_seats: int, deadline: Deadline) -> list[int]:
        """The positions of at most ``most_seats`` seats that have the total found."""
        if found.seats is not None:
            return list(found.seats)
        seats: list[int] = []
        total = found.total
        for seat, weight in enumerate(self.weights):
            if weight > total:
                continue
            rest = SubsetSums(self.weights[seat + 1 :])
            tail = rest.below(total - weight, most_seats - len(seats) - 1, deadline)
            if tail.total == total - weight:
                if tail.seats is not None:
                    return [*seats, seat, *(seat + 1 + later for later in tail.seats)]
                seats.append(seat)
                total -= weight
        return seats

    def _settle(
        self, target: int, side: int, most_seats: int, enough: int, deadline: Deadline
    ) -> Nearest:
        attempts = self._attempts(target, side, most_seats, deadline)
        return next(f for f, _ in attempts if f.exact or side * f.total <= side * enough)

    def _attempts(
        self, target: int, side: int, most_seats: int, deadline: Deadline
    ) -> Iterator[tuple[Nearest, bool]]:
        """Ever better answers, each with whether the next attempt is still a quick one."""
        key = (target, side, most_seats)
        if key in self._known:
            yield self._known[key], True
        best: Nearest | None = None
        for found, next_is_quick in self._searches(target, side, most_seats, deadline):
            if best is None or found.exact or side * found.total < side * best.total:
                best = found._replace(exact=found.exact or found.total == target)
            if best.exact:
                self._known[key] = best
            yield best, next_is_quick
            deadline.check()

    def _searches(
        self, target: int, side: int, most_seats: int, deadline: Deadline
    ) -> Iterator[tuple[Nearest, bool]]:
        size = len(self.weights)
        most_seats = min(most_seats, size)
        if side < 0 and self.prefix[most_seats] <= target:
            yield Nearest(self.prefix[most_seats], True, tuple(range(most_seats))), True
        reach = min(self.prefix[-1], target + self.weights[0])
        tabled = self._fewest is not None and reach < len(self._fewest)
        if not tabled:
            first = self._glance(target, side, most_seats, deadline)
            yield first, True
        if tabled or (size * reach <= _SMALL_TABLE and reach <= 1 << (size // 2 + 6)):
            yield self._from_table(target, side, most_seats, reach, deadline), True
        lots = random.Random(0)
        fits_words = self.prefix[-1] < 1 << 62
        if size <= _QUICK_CORE and fits_words:
            yield self._meet(target, side, most_seats, size, lots, deadline) or first, True
        yield self._depth_first(target, side, most_seats, 20 * _QUICK_NODES, deadline), False
        for attempt in count():
            core = min(size, _LARGEST_CORE, 28 + 4 * attempt)
            if fits_words:
                yield self._meet(target, side, most_seats, core, lots, deadline) or first, False
            if size * reach <= _LARGE_TABLE and reach <= _MOST_TOTALS:
                yield self._from_table(target, side, most_seats, reach, deadline), False
            nodes = 10_000 << min(attempt, 40)
            yield self._depth_first(target, side, most_seats, nodes, deadline), False

    def _depth_first(
        self, target: int, side: int, most_seats: int, nodes: int, deadline: Deadline
    ) -> Nearest:
        """Branch and bound, heaviest seat first, with a limit on the dead ends."""
        weights, prefix, size = self.weights, self.prefix, len(self.weights)
        # Start where the first dive would arrive, so that a long prefix costs no steps.
        taken = list(range(min(bisect_right(prefix, target) - 1, most_seats)))
        total, start = prefix[len(taken)], len(taken)
        best = Nearest(0, False, ()) if side < 0 else Nearest(prefix[-1], False)
        while True:
            room = target - total
            seat = bisect_left(self._negated, -room, start)  # the first that does not overshoot
            if side < 0 or room == 0:
                if side * total < side * best.total:
                    best = Nearest(total, False, tuple(taken))
            elif seat > start and total + weights[seat - 1] < best.total:
                best = Nearest(total + weights[seat - 1], False, (*taken, seat - 1))
            if best.total == target:
                return best._replace(exact=True)
            most = total + prefix[min(size, seat + most_seats - len(taken))] - prefix[seat]
            if most > total and most > (best.total if side < 0 else target - 1):
                taken.append(seat)
                total, start = total + weights[seat], seat + 1
                continue
            if not taken or nodes == 0:
                return best._replace(exact=not taken)
            nodes -= 1
            if nodes % 4096 == 4095:
                deadline.check()
            dropped = weights[taken.pop()]
            total, start = total - dropped, bisect_right(self._negated, -dropped)

    def _from_table(
        self, target: int, side: int, most_seats: int, reach: int, deadline: Deadline
    ) -> Nearest:
        import numpy as np

        fewest = self._fewest  # the fewest seats that make each total
        if fewest is None or reach >= len(fewest):
            fewest = np.full(min(self.prefix[-1], 2 * reach) + 1, 1 << 30, dtype=np.int32)
            fewest[0] = 0
            for weight in self.weights:
                deadline.check()
                if weight < len(fewest):
                    np.minimum(fewest[weight:], fewest[:-weight] + 1, out=fewest[weight:])
            self._fewest = fewest
        outward = fewest[target::side]
        return Nearest(target + side * int(np.argmax(outward <= most_seats)), True)

    def _meet(
        self,
        target: int,
        side: int,
        most_seats: int,
        core_size: int,
        lots: random.Random,
        deadline: Deadline,
    ) -> Nearest | None:
        """Try every subset of a core of seats on top of a base. Exact if the core is all seats."""
        from wsam_opt.core.halves import nearest_total

        weights, size = self.weights, len(self.weights)
        # A core of seats light enough that about half of them fit, and a base of heavy ones.
        light = bisect_left(self._negated, -(2 * target // core_size))
        start = min(max(light, size // 2), max(0, size - 2 * core_size))
        core = set(lots.sample(range(start, size), core_size))
        core_weights = [weights[seat] for seat in sorted(core)]
        base, room = 0, target - sum(core_weights) // 2
        for seat, weight in enumerate(weights):
            if base + weight <= room and seat not in core and most_seats > core_size // 2:
                base += weight
                most_seats -= 1
        total = nearest_total(core_weights, target - base, side, most_seats, deadline)
        return None if total is None else Nearest(base + total, core_size == size)
