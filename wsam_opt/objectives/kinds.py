"""What the solver knows of an objective.

The *score* is the figure that users see, worked out from its definition. The *cost* is a whole
number, never negative, that orders assignments as the score does, and is least for the best. Each
party's total has a cost, which is convex in the total. These either add up, or the worst counts.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import ClassVar

from wsam_opt.election import Assignment, Election

Totals = Sequence[int] | Mapping[int, int]  # by party, in the election's whole units
Slope = tuple[int, int]  # a cost for so many units of weight
Line = tuple[int, int, int]  # (a, b, d) stands for ⌈(a·total + b) / d⌉


class Objective(ABC):
    """An objective in one election, over ``parties``: by default all those with votes."""

    name: ClassVar[str]
    term: ClassVar[str]  # for the score, in a sentence
    meaning: ClassVar[str]
    sense: ClassVar[int] = 1  # −1 where a higher score is better

    def __init__(self, election: Election, parties: Iterable[int] | None = None) -> None:
        self.election, self.scaled = election, election.scaled
        voted = (party for party, votes in enumerate(self.scaled.votes) if votes)
        self.parties = list(voted if parties is None else parties)

    @abstractmethod
    def score(self, assignment: Assignment) -> Fraction:
        """The exact score, apart from the costs."""

    @abstractmethod
    def cost(self, party: int, total: int) -> int: ...

    @abstractmethod
    def combined(self, costs: Iterable[int]) -> int: ...

    @abstractmethod
    def score_bound(self, cost: int) -> Fraction:
        """No assignment that costs this much or more has a better score."""

    @abstractmethod
    def most_cost(self, score: Fraction) -> int:
        """Just the assignments that score this or better cost no more."""

    @property
    @abstractmethod
    def stride(self) -> int:
        """About what moving one unit of weight costs."""

    def cost_of(self, totals: Totals) -> int:
        return self.combined(self.cost(party, totals[party]) for party in self.parties)

    def strain(self, party: int, total: int) -> int:
        """How badly the party is served. It only guides a local search."""
        return self.cost(party, total)

    def _shares(self, assignment: Assignment) -> Iterable[tuple[Fraction, Fraction]]:
        """Each party's representation and quota."""
        return ((assignment.representation[p], self.election.quotas[p]) for p in self.parties)


class Additive(Objective):
    """The score is a fixed multiple of the sum of the costs."""

    @property
    @abstractmethod
    def unit(self) -> Fraction:
        """The score of a cost of 1."""

    @abstractmethod
    def turning_point(self, party: int, slope: Slope) -> int:
        """The cost less slope·total falls up to this total, and rises from the next one on."""

    def combined(self, costs: Iterable[int]) -> int:
        return sum(costs)

    def score_bound(self, cost: int) -> Fraction:
        return cost * self.unit

    def most_cost(self, score: Fraction) -> int:
        return score // self.unit


class Excess(Additive):
    """A total r costs what ``step``·r has above the party's target."""

    step: int
    targets: Sequence[int]

    def cost(self, party: int, total: int) -> int:
        return max(0, self.step * total - self.targets[party])

    def strain(self, party: int, total: int) -> int:
        return abs(self.step * total - self.targets[party])

    def turning_point(self, party: int, slope: Slope) -> int:
        return self.targets[party] // self.step  # for any slope from 0 to a step

    @property
    def stride(self) -> int:
        return self.step


class Quadratic(Additive):
    """A total r costs (n·r − ω·v)² · scale / give, so a party with more give strays further."""

    @property
    @abstractmethod
    def gives(self) -> Sequence[int]: ...

    @property
    @abstractmethod
    def scale(self) -> int:
        """A common multiple of the gives."""

    @cached_property
    def factors(self) -> dict[int, int]:
        return {party: self.scale // self.gives[party] for party in self.parties}

    def cost(self, party: int, total: int) -> int:
        return self.factors[party] * (self.scaled.n * total - self.scaled.targets[party]) ** 2

    def turning_point(self, party: int, slope: Slope) -> int:
        n, divisor = self.scaled.n, 2 * self.scaled.n * self.factors[party] * slope[1]
        return (self.scaled.targets[party] * divisor + slope[0]) // (n * divisor)

    @property
    def stride(self) -> int:
        return min(self.factors.values()) * self.scaled.n**2


class Bottleneck(Objective):
    """The worst cost counts, and a party's cost is the highest of a few lines."""

    @abstractmethod
    def _lines(self, party: int) -> list[Line]: ...

    @property
    @abstractmethod
    def score_line(self) -> tuple[Fraction, Fraction]:
        """The score at a cost of 0, and what each unit of cost adds, but for rounding."""

    @cached_property
    def lines(self) -> dict[int, list[Line]]:
        return {party: self._lines(party) for party in self.parties}

    def cost(self, party: int, total: int) -> int:
        lines = self.lines.get(party, ())
        return max((-(-(a * total + b) // d) for a, b, d in lines), default=0)

    def combined(self, costs: Iterable[int]) -> int:
        return max(costs)

    def window(self, party: int, most: int) -> tuple[int, int]:
        """The least and the greatest total that cost no more than this."""
        low, high = 0, self.scaled.omega
        for a, b, d in self.lines.get(party, ()):
            if a > 0:
                high = min(high, (most * d - b) // a)
            else:
                low = max(low, -((most * d - b) // -a))
        return low, high

    @cached_property
    def stride(self) -> int:
        return max(1, min(abs(a) // d for lines in self.lines.values() for a, _, d in lines))
