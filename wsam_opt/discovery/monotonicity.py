"""The monotonicity properties, which tie together what a method does in two elections."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise, permutations
from typing import NamedTuple

from wsam_opt.core.names import join_names
from wsam_opt.discovery.ranges import Point

Totals = tuple[int, ...]  # the weight that each party holds

MIN_HM, FULL_HM, VOTE_MONO = MONOTONICITY = ("min-HM", "full-HM", "vote-mono")


class Link(NamedTuple):
    """``after`` is ``before`` with more seats, or with more votes for ``gainer``."""

    before: Point
    after: Point
    gainer: int | None = None

    @property
    def protected(self) -> Sequence[int]:
        """The parties that may not lose."""
        return range(len(self.after.votes)) if self.gainer is None else [self.gainer]

    def losers(self, before: Totals, after: Totals) -> list[int]:
        """The protected parties that hold less in the second of these totals."""
        return [p for p in self.protected if after[p] < before[p]]

    @property
    def change(self) -> str:
        if self.gainer is None:
            gained = Counter(self.after.weights) - Counter(self.before.weights)
            added = list(map(str, gained.elements()))
            if len(added) == 1:
                return f"one more seat, of weight {added[0]}"
            return f"{len(added)} more seats, of weights {join_names(added, most=len(added))}"
        old, new = self.before.votes[self.gainer], self.after.votes[self.gainer]
        return f"the votes of party {self.gainer + 1} raised from {old} to {new}"


def added_seats(seats: int, properties: Collection[str]) -> range:
    """Which of this many seats, heaviest first, may be the one that was added."""
    if seats < 2 or {MIN_HM, FULL_HM}.isdisjoint(properties):
        return range(0)
    return range(0 if FULL_HM in properties else seats - 1, seats)


def steps_to(after: Point, properties: Collection[str]) -> Iterator[Link]:
    """The links from each election with one seat, or one vote, less.

    Single votes suffice: a party that loses by gaining several loses by one of them.
    """
    votes, weights = after
    lists = (weights[:t] + weights[t + 1 :] for t in added_seats(len(weights), properties))
    for fewer in dict.fromkeys(lists):
        yield Link(Point(votes, fewer), after)
    if VOTE_MONO in properties:
        for p, vote in enumerate(votes):
            if vote > 1:
                yield Link(Point((*votes[:p], vote - 1, *votes[p + 1 :]), weights), after, p)


def links_among(points: Collection[Point], properties: Collection[str]) -> Iterator[Link]:
    """The links between these elections, less those that follow from the others."""
    known, seat_properties = set(points), set(properties) - {VOTE_MONO}
    for point in points:
        yield from (link for link in steps_to(point, seat_properties) if link.before in known)
    if VOTE_MONO in properties:
        chains: dict[tuple[int, Point], list[Point]] = defaultdict(list)
        for point in points:
            for p in range(len(point.votes)):
                others = Point(point.votes[:p] + point.votes[p + 1 :], point.weights)
                chains[p, others].append(point)
        for (p, _), chain in chains.items():
            yield from (Link(before, after, p) for before, after in pairwise(sorted(chain)))


def distant_links(points: Collection[Point], properties: Collection[str]) -> Iterator[Link]:
    """The links across several new seats, which a method respects by adding them one by one."""
    for before, after in permutations(points, 2):
        fewer, more = before.weights, after.weights
        if before.votes == after.votes and len(more) > len(fewer) + 1:
            is_inside = FULL_HM in properties and Counter(fewer) <= Counter(more)
            if is_inside or (MIN_HM in properties and more[: len(fewer)] == fewer):
                yield Link(before, after)
