"""An election in whole numbers, which is how every comparison is made."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from wsam_opt.core.limits import MAX_COMMON_DENOMINATOR_DIGITS
from wsam_opt.core.subset_sums import SubsetSums
from wsam_opt.errors import InputError


class Scaled:
    """Votes and weights as integers with no common factor, in input order.

    A party with total r lies ``|n·r − targets[p]|`` from its quota, in steps of 1/n of a unit.
    The sum of these over the parties is an assignment's *cost*, a fixed multiple of its δ.
    """

    def __init__(self, votes: Sequence[Fraction], weights: Sequence[Fraction]) -> None:
        self.votes, _ = _whole_numbers(votes, "votes")
        self.weights, self.unit = _whole_numbers(weights, "weights")
        self.n = sum(self.votes)
        self.omega = sum(self.weights)
        self.targets = tuple(self.omega * vote for vote in self.votes)

    @cached_property
    def heaviest_first(self) -> tuple[int, ...]:
        """The seats by falling weight, equal ones in input order."""
        weights = self.weights
        return tuple(sorted(range(len(weights)), key=weights.__getitem__, reverse=True))

    @cached_property
    def sums(self) -> SubsetSums:
        return SubsetSums([self.weights[seat] for seat in self.heaviest_first])

    def cost(self, totals: Sequence[int]) -> int:
        pairs = zip(totals, self.targets, strict=True)
        return sum(abs(self.n * total - target) for total, target in pairs)

    def delta(self, cost: int) -> Fraction:
        """The δ, in the user's units, that a cost stands for."""
        return self.unit * Fraction(cost, self.n * len(self.votes))


def _whole_numbers(values: Sequence[Fraction], noun: str) -> tuple[tuple[int, ...], Fraction]:
    """The values as coprime integers, and what one of those is worth."""
    common = 1
    for denominator in {value.denominator for value in values}:
        common = math.lcm(common, denominator)
        if common > 10**MAX_COMMON_DENOMINATOR_DIGITS:
            raise InputError(
                f"The {noun} are fractions whose common denominator is past the limit of "
                f"{MAX_COMMON_DENOMINATOR_DIGITS} digits. Round them to decimals."
            )
    whole = [value.numerator * (common // value.denominator) for value in values]
    factor = math.gcd(*whole)
    return tuple(value // factor for value in whole), Fraction(factor, common)
