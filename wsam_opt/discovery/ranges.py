"""Ranges of elections, the order of size, and the parts into which a search cuts a range."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass
from itertools import product
from typing import NamedTuple

from wsam_opt.core.exact import to_count
from wsam_opt.core.names import counted
from wsam_opt.election import Election
from wsam_opt.errors import InputError

# The obtainable quotas are encoded over all 2^k sets of seats, and sums of votes times weights
# must stay far inside CP-SAT's 64 bits.
_LIMITS = {
    "parties": ("The limit on parties", 16),
    "seats": ("The limit on seats", 16),
    "max_weight": ("The limit on weights", 1_000_000),
    "max_votes": ("The limit on votes", 1_000_000),
}
_RUNGS = (6, 40)  # small numbers are searched first, since counterexamples mostly have them
_RUNG_COST = 16


class Point(NamedTuple):
    """An election as whole numbers, with the heaviest seat first."""

    votes: tuple[int, ...]
    weights: tuple[int, ...]

    @classmethod
    def of(cls, election: Election) -> Point:
        return cls(tuple(map(int, election.votes)), tuple(map(int, election.weights)))

    @property
    def election(self) -> Election:
        return Election(self.votes, self.weights)

    @property
    def size(self) -> tuple[int, int, int, int]:
        """Parties, seats, total weight and total votes, which are compared in that order."""
        return len(self.votes), len(self.weights), sum(self.weights), sum(self.votes)

    @property
    def rank(self) -> tuple[int, ...]:
        """The size, with ties settled, so that every engine returns the same election."""
        return (*self.size, *self.votes, *self.weights)


@dataclass(frozen=True)
class Range:
    """Upper limits on an election. Votes and weights are whole numbers from 1.

    >>> print(Range(parties=4, max_weight=50))
    up to 4 parties and 4 seats, with weights up to 50 and votes up to 8
    """

    parties: int = 3
    seats: int = 4
    max_weight: int = 6
    max_votes: int = 8  # of one party; Adams first fails full-HM at 7

    def __post_init__(self) -> None:
        for field, (noun, most) in _LIMITS.items():
            value = getattr(self, field)
            if isinstance(value, int) and value < 1:
                raise InputError(f"{noun} is {value}, so the range is empty. Give 1 or more.")
            self.__dict__[field] = value = to_count(value, noun, least=1)
            if value > most:
                raise InputError(
                    f"{noun} is {value:,}, which makes the range too large to encode. "
                    f"Give {most:,} or less."
                )

    def __str__(self) -> str:
        return (
            f"up to {counted(self.parties, 'party', 'parties')} and {counted(self.seats, 'seat')}, "
            f"with weights up to {self.max_weight:,} and votes up to {self.max_votes:,}"
        )

    def __contains__(self, election: Election) -> bool:
        rows = (election.votes, self.max_votes), (election.weights, self.max_weight)
        return (
            len(election.parties) <= self.parties
            and len(election.seats) <= self.seats
            and all(x.denominator == 1 and 1 <= x <= most for row, most in rows for x in row)
        )

    def includes(self, other: Range) -> bool:
        return all(map(int.__ge__, astuple(self), astuple(other)))


class Part(NamedTuple):
    """The elections with exactly these numbers of parties and seats, within two limits."""

    parties: int
    seats: int
    max_weight: int
    max_votes: int

    @property
    def assignments(self) -> int:
        return int(self.parties**self.seats)

    @property
    def largest_product(self) -> int:
        """Of the total votes and the total weight."""
        return self.parties * self.max_votes * self.seats * self.max_weight

    def up_to(self, point: Point | None) -> Part:
        """Without the weights that only an election larger than this one can have."""
        if point is None:
            return self
        return self._replace(max_weight=min(self.max_weight, sum(point.weights) - self.seats + 1))

    def vote_count(self, *, every_order: bool) -> int:
        """How many lists of votes it has, in every order or falling."""
        falling = math.comb(self.max_votes + self.parties - 1, self.parties)
        return int(self.max_votes**self.parties) if every_order else falling

    def election_count(self, *, every_order: bool) -> int:
        weight_lists = math.comb(self.max_weight + self.seats - 1, self.seats)
        return weight_lists * self.vote_count(every_order=every_order)

    def vote_lists(self, *, every_order: bool) -> Iterator[tuple[int, ...]]:
        """By rising total. Without ``every_order``, only falling ones with no common factor."""
        for total in range(self.parties, self.parties * self.max_votes + 1):
            for votes in _lists(total, self.parties, self.max_votes, falling=not every_order):
                if every_order or math.gcd(*votes) == 1:
                    yield votes

    def weight_lists(self) -> Iterator[tuple[int, ...]]:
        for total in range(self.seats, self.seats * self.max_weight + 1):
            yield from _lists(total, self.seats, self.max_weight, falling=True)

    def points(self, *, every_order: bool) -> Iterator[Point]:
        """Its elections by rising rank."""
        for total in range(self.seats, self.seats * self.max_weight + 1):
            for votes in self.vote_lists(every_order=every_order):
                for weights in _lists(total, self.seats, self.max_weight, falling=True):
                    yield Point(votes, weights)

    def __str__(self) -> str:
        return (
            f"{self.parties} parties, {counted(self.seats, 'seat')}, "
            f"weights to {self.max_weight:,}, votes to {self.max_votes:,}"
        )


def parts_of(limits: Range) -> list[Part]:
    """Parts that together cover the range, the cheapest first.

    Each comes after all that have no larger limit. A lone party needs no part: it holds every
    seat, which is its quota, and breaks nothing.
    """
    widest = max(limits.max_weight, limits.max_votes)
    caps = [*(rung for rung in _RUNGS if 2 * rung <= widest), widest]
    shapes = product(range(2, limits.parties + 1), range(1, limits.seats + 1), enumerate(caps))
    costed = (
        (m**k * _RUNG_COST**level, m, k, min(cap, limits.max_weight), min(cap, limits.max_votes))
        for m, k, (level, cap) in shapes
    )
    return [Part(*entry[1:]) for entry in sorted(costed)]


def covered_by(parts: Iterable[Part]) -> tuple[Range, ...]:
    """The widest ranges that these parts cover, if they are the first ones of ``parts_of``."""
    ranges = [Range(*part) for part in sorted(parts)]
    return tuple(
        inner
        for inner in ranges
        if not any(outer != inner and outer.includes(inner) for outer in ranges)
    )


def _lists(total: int, length: int, most: int, *, falling: bool) -> Iterator[tuple[int, ...]]:
    """The lists of numbers from 1 to ``most`` with this total, in dictionary order."""
    if length == 1:
        if 1 <= total <= most:
            yield (total,)
        return
    least = -(-total // length) if falling else max(1, total - most * (length - 1))
    for first in range(least, min(most, total - length + 1) + 1):
        for rest in _lists(total - first, length - 1, first if falling else most, falling=falling):
            yield (first, *rest)
