"""Making a set of elections that no method serves small enough to follow with a pencil."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress

from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.argument import Argument, argue
from wsam_opt.discovery.claims import MethodExists
from wsam_opt.discovery.existence.admissible import admissible_totals
from wsam_opt.discovery.monotonicity import Totals
from wsam_opt.discovery.ranges import Point
from wsam_opt.errors import OutOfTime

_SCALES = 40  # smaller scales of all weights, or all votes, that are tried


def shrunk(
    claim: MethodExists, points: Sequence[Point], deadline: Deadline, *, keep_votes: bool
) -> list[Point]:
    """Drop elections and seats, and lower the numbers, while no method serves what is left."""
    options: dict[Point, list[Totals]] = {}

    def argument(candidate: Sequence[Point]) -> Argument | None:
        for point in candidate:
            if point not in options:
                options.update(admissible_totals(claim, [point], deadline))
        return argue({point: options[point] for point in candidate}, claim.monotonicity, deadline)

    best = _tidy(points)
    with suppress(OutOfTime):
        proof = argument(best)
        while proof is not None:
            # An argument without cases is worth more than smaller numbers.
            had_cases, proof = bool(proof.cases), None
            for candidate in map(_tidy, _smaller(best, keep_votes)):
                if candidate and _bulk(candidate) < _bulk(best):
                    found = argument(candidate)
                    if found is not None and (had_cases or not found.cases):
                        best, proof = candidate, found
                        break
    return best


def _smaller(points: Sequence[Point], keep_votes: bool) -> Iterator[Iterable[Point]]:
    for dropped in reversed(points):
        yield [point for point in points if point != dropped]
    weights = {weight for point in points for weight in point.weights}
    for weight in sorted(weights):
        yield [_without(point, weight) for point in points]
        for one in points:
            yield [_without(point, weight) if point == one else point for point in points]
    for lower in _lowerings(weights):
        yield [Point(v, tuple(sorted(map(lower, w), reverse=True))) for v, w in points]
    if not keep_votes:
        votes = {count for point in points for count in point.votes}
        for lower in _lowerings(votes):
            yield [Point(tuple(map(lower, v)), w) for v, w in points]
        for party in range(len(points[0].votes)):
            if len(points[0].votes) > 2:
                yield [Point(v[:party] + v[party + 1 :], w) for v, w in points]
            yield [Point((*v[:party], max(1, v[party] - 1), *v[party + 1 :]), w) for v, w in points]


def _lowerings(numbers: set[int]) -> Iterator[Callable[[int], int]]:
    """Ways to lower these numbers: all to a smaller scale, then one, or the largest few, by 1."""
    top = max(numbers)
    scales = {*range(1, min(top, _SCALES)), *(top * step // 10 for step in range(1, 10))} - {0}
    for scale in sorted(scales):
        for bias in (top // 2, 0, top - 1):
            yield {x: max(1, (x * scale + bias) // top) for x in numbers}.__getitem__
    for number in sorted(numbers - {1}):
        yield {x: x - (x >= number) for x in numbers}.__getitem__
        yield {x: x - (x == number) for x in numbers}.__getitem__


def _without(point: Point, weight: int) -> Point:
    if weight not in point.weights:
        return point
    seat = point.weights.index(weight)
    return Point(point.votes, point.weights[:seat] + point.weights[seat + 1 :])


def _tidy(points: Iterable[Point]) -> list[Point]:
    return sorted({point for point in points if point.weights}, key=lambda point: point.rank)


def _bulk(points: Sequence[Point]) -> list[int]:
    return [len(points), *map(sum, zip(*(point.size for point in points), strict=True))]
