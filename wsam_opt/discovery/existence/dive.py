"""A quick try at a method for a graph of elections. Most graphs have many, and need no solver."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.argument import Options
from wsam_opt.discovery.monotonicity import Link, Totals
from wsam_opt.discovery.ranges import Point

# A linked election, the one party that the link protects if any, and how its totals must compare.
_Neighbour = tuple[Point, int | None, Callable[[int, int], bool]]


def dive(options: Options, links: Iterable[Link], deadline: Deadline) -> dict[Point, Totals] | None:
    """Totals for each election that respect every link. None proves nothing.

    Each election in turn takes the totals nearest to its quotas that leave the others something.
    """
    neighbours: dict[Point, list[_Neighbour]] = defaultdict(list)
    for before, after, gainer in links:
        deadline.check()
        neighbours[before].append((after, gainer, operator.le))
        neighbours[after].append((before, gainer, operator.ge))
    left = dict(options)

    def narrowed(start: Point, totals: Totals) -> dict[Point, Sequence[Totals]] | None:
        changed: dict[Point, Sequence[Totals]] = {start: [totals]}
        waiting = [start]
        while waiting:
            deadline.check()
            point = waiting.pop()
            (own,) = changed[point]
            for other, gainer, fits in neighbours[point]:
                theirs = changed.get(other) or left[other]
                if gainer is None:
                    kept = [option for option in theirs if all(map(fits, own, option))]
                else:
                    kept = [option for option in theirs if fits(own[gainer], option[gainer])]
                if not kept:
                    return None
                if len(kept) < len(theirs):
                    changed[other] = kept
                    if len(kept) == 1:  # passing on more than forced totals costs twice the time
                        waiting.append(other)
        return changed

    for point in options:
        nearest = sorted(left[point], key=partial(_distance, point))
        if not (changed := next(filter(None, map(partial(narrowed, point), nearest)), None)):
            return None
        left.update(changed)
    return {point: totals for point, (totals,) in left.items()}


def _distance(point: Point, totals: Totals) -> int:
    n, omega = sum(point.votes), sum(point.weights)
    return sum((n * r - omega * v) ** 2 for r, v in zip(totals, point.votes, strict=True))
