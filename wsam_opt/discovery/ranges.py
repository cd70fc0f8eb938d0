"""Ranges of elections, the order of size, and the parts into which a search cuts a range."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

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
    """An election as whole numbers, heaviest seat first unless a user's axiom heeds the order."""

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
    """The elections that a search looks at. Votes and weights are whole numbers from 1.

    ``parties`` and ``seats`` are the most that an election has, ``max_weight`` is its heaviest
    possible seat, and ``max_votes`` the most votes of one party. ``votes`` pins the votes, and so
    takes the place of ``parties`` and ``max_votes``. ``election in range`` tests membership.

    >>> print(Range(parties=4, max_weight=50))
    up to 4 parties and 4 seats, with weights up to 50 and votes up to 8
    >>> print(Range(seats=8, max_weight=20, votes=(4, 3, 3)))
    the votes 4,3,3 and up to 8 seats, with weights up to 20
    """

    parties: int = 3
    seats: int = 4
    max_weight: int = 6
    max_votes: int = 8  # of one party; Adams first fails full-HM at 7
    votes: tuple[int, ...] | None = None

    def __post_init__(self) -> None:
        if self.votes is not None:
            votes = _read_votes(self.votes)
            self.__dict__.update(votes=votes, parties=len(votes), max_votes=max(votes))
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

    def __repr__(self) -> str:
        return f"Range({', '.join(f'{name}={getattr(self, name)}' for name in self.document())})"

    def __str__(self) -> str:
        if self.votes:
            return (
                f"the votes {','.join(map(str, self.votes))} and up to "
                f"{counted(self.seats, 'seat')}, with weights up to {self.max_weight:,}"
            )
        return (
            f"up to {counted(self.parties, 'party', 'parties')} and {counted(self.seats, 'seat')}, "
            f"with weights up to {self.max_weight:,} and votes up to {self.max_votes:,}"
        )

    def __contains__(self, election: Election) -> bool:
        rows = (election.votes, self.max_votes), (election.weights, self.max_weight)
        return (
            len(election.parties) <= self.parties
            and self.votes in (None, tuple(election.votes))
            and len(election.seats) <= self.seats
            and all(x.denominator == 1 and 1 <= x <= most for row, most in rows for x in row)
        )

    def includes(self, other: Range) -> bool:
        """Whether every election of the other range is in this one."""
        is_wider = all(getattr(self, name) >= getattr(other, name) for name in _LIMITS)
        return is_wider and self.votes in (None, other.votes)

    def joined(self, other: Range) -> Range:
        """The least range with free votes that includes both."""
        return Range(**{name: max(getattr(self, name), getattr(other, name)) for name in _LIMITS})

    def widened(self, parties: int, seats: int, factor: int) -> Range:
        """With so many more parties and seats, and numbers that much larger, as far as allowed."""
        wanted = self.parties + parties, self.seats + seats
        limits = (*wanted, factor * self.max_weight, factor * self.max_votes)
        return Range(*map(min, limits, (most for _, most in _LIMITS.values())))  # type: ignore[arg-type]

    def document(self) -> dict[str, Any]:
        """The range as JSON. It has ``votes`` only if they are pinned."""
        limits = {name: getattr(self, name) for name in _LIMITS}
        return limits | ({"votes": list(self.votes)} if self.votes else {})


def range_of(base: Range | None, *given: Any) -> Range:
    """The range with those of its fields replaced, in their order, that are given."""
    if not isinstance(base, Range | None):
        raise InputError(f"The range is {base!r}. Give one such as Range(parties=3, seats=5).")
    named = zip((*_LIMITS, "votes"), given, strict=False)
    fields: dict[str, Any] = {name: value for name, value in named if value is not None}
    limits = replace(base or Range(), **fields)
    if limits.votes:
        most = to_count(fields.get("max_votes", limits.max_votes), "The limit on votes")
        if fields.get("parties", limits.parties) != limits.parties or most < limits.max_votes:
            raise InputError(
                f"The pinned votes {','.join(map(str, limits.votes))} do not fit the limit on "
                "parties or on votes. Leave those two limits out: the votes settle both."
            )
    return limits


def _read_votes(typed: object) -> tuple[int, ...]:
    """Pinned votes, from a list or a comma-separated string."""
    listed = list(typed) if isinstance(typed, Iterable) else []
    if isinstance(typed, str):
        parts = [part.strip() for part in typed.split(",")]
        listed = [int(part) if part.isdecimal() and len(part) < 20 else part for part in parts]
    # An election's own votes are fractions.
    listed = [int(x) if isinstance(x, Fraction) and x.denominator == 1 else x for x in listed]
    if len(listed) < 2 or isinstance(typed, Mapping):
        raise InputError(
            f"The votes to pin are {typed!r}. Give a number for each of two or more parties, "
            "such as 5,2,2."
        )
    return tuple(
        to_count(count, f"The vote of party {party}", least=1)
        for party, count in enumerate(listed, start=1)
    )


class Part(NamedTuple):
    """The elections with exactly these numbers of parties and seats, within two limits."""

    parties: int
    seats: int
    max_weight: int
    max_votes: int
    votes: tuple[int, ...] | None = None  # if they are pinned

    @classmethod
    def largest_of(cls, limits: Range) -> Part:
        return cls(limits.parties, limits.seats, limits.max_weight, limits.max_votes, limits.votes)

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
        if self.votes:
            return 1
        falling = math.comb(self.max_votes + self.parties - 1, self.parties)
        return int(self.max_votes**self.parties) if every_order else falling

    def election_count(self, *, every_order: bool) -> int:
        weight_lists = math.comb(self.max_weight + self.seats - 1, self.seats)
        return weight_lists * self.vote_count(every_order=every_order)

    def vote_lists(self, *, every_order: bool) -> Iterator[tuple[int, ...]]:
        """By rising total. Without ``every_order``, only falling ones with no common factor."""
        if self.votes:
            yield self.votes
            return
        for total in range(self.parties, self.parties * self.max_votes + 1):
            for votes in number_lists(total, self.parties, self.max_votes, falling=not every_order):
                if every_order or math.gcd(*votes) == 1:
                    yield votes

    def weight_lists(self) -> Iterator[tuple[int, ...]]:
        for total in range(self.seats, self.seats * self.max_weight + 1):
            yield from number_lists(total, self.seats, self.max_weight, falling=True)

    def points(self, *, every_order: bool) -> Iterator[Point]:
        """Its elections by rising rank."""
        for total in range(self.seats, self.seats * self.max_weight + 1):
            for votes in self.vote_lists(every_order=every_order):
                for weights in number_lists(total, self.seats, self.max_weight, falling=True):
                    yield Point(votes, weights)

    def __str__(self) -> str:
        return (
            f"{counted(self.parties, 'party', 'parties')}, {counted(self.seats, 'seat')}, "
            f"weights to {self.max_weight:,}, votes to {self.max_votes:,}"
        )


def parts_of(limits: Range, least_parties: int = 2) -> list[Part]:
    """Parts that together cover the range, the cheapest first.

    Each comes after all that have no larger limit. A lone party needs no part by default: it holds
    every seat, which is its quota, and breaks no built-in axiom.
    """
    widest = max(limits.max_weight, limits.max_votes)
    caps = [*(rung for rung in _RUNGS if 2 * rung <= widest), widest]
    parties = [limits.parties] if limits.votes else range(least_parties, limits.parties + 1)
    shapes = product(parties, range(1, limits.seats + 1), enumerate(caps))
    costed = (
        (m**k * _RUNG_COST**level, m, k, min(cap, limits.max_weight), min(cap, limits.max_votes))
        for m, k, (level, cap) in shapes
    )
    parts = (Part(*entry[1:]) for entry in sorted(costed))
    if limits.votes:
        parts = (part._replace(max_votes=limits.max_votes, votes=limits.votes) for part in parts)
    return list(dict.fromkeys(parts))


def covered_by(parts: Iterable[Part]) -> tuple[Range, ...]:
    """The widest ranges that these parts cover, if they are the first ones of ``parts_of``."""
    return widest([Range(*part) for part in sorted(parts)])


def widest(ranges: Sequence[Range]) -> tuple[Range, ...]:
    """Those that no other includes, each once."""
    return tuple(
        inner
        for inner in dict.fromkeys(ranges)
        if not any(outer != inner and outer.includes(inner) for outer in ranges)
    )


def number_lists(total: int, length: int, most: int, *, falling: bool) -> Iterator[tuple[int, ...]]:
    """The lists of numbers from 1 to ``most`` with this total, in dictionary order."""
    if length == 1:
        if 1 <= total <= most:
            yield (total,)
        return
    least = -(-total // length) if falling else max(1, total - most * (length - 1))
    for first in range(least, min(most, total - length + 1) + 1):
        for rest in number_lists(
            total - first, length - 1, first if falling else most, falling=falling
        ):
            yield (first, *rest)
