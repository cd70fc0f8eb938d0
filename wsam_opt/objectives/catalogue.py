"""The objectives. A party's *rate* is its representation over its quota, r/q."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property

from wsam_opt.core.limits import MAX_PRODUCT
from wsam_opt.core.names import own_spelling
from wsam_opt.election import Assignment, Election
from wsam_opt.objectives.kinds import (
    Bottleneck,
    Excess,
    Line,
    Objective,
    Quadratic,
    Totals,
)


class Delta(Excess):
    """The cost is the *excess* over the quotas, which equals the deficit below them."""

    name, term = "delta", "δ"
    meaning = "δ is the average distance between the weight that a party holds and its quota."

    def __init__(self, election: Election, parties: Iterable[int] | None = None) -> None:
        super().__init__(election, parties)
        self.step, self.targets = self.scaled.n, self.scaled.targets

    def score(self, assignment: Assignment) -> Fraction:
        return assignment.delta

    def cost_of(self, totals: Totals) -> int:
        n, targets = self.scaled.n, self.scaled.targets
        return sum(abs(n * totals[party] - targets[party]) for party in self.parties) // 2

    @cached_property
    def unit(self) -> Fraction:
        return self.scaled.delta(2)


class PaidIn(Excess):
    """What the parties hold beyond their dues, which are their votes read as amounts.

    It is for estates, where the dues need not add up to the weight of the assets.
    """

    name, term = "paid-in", "the cash paid in"
    meaning = "Whoever gets assets worth more than their due pays in the difference."

    def __init__(self, election: Election, parties: Iterable[int] | None = None) -> None:
        super().__init__(election, parties)
        dues = [due / self.scaled.unit for due in election.votes]
        self.step = math.lcm(*(due.denominator for due in dues))
        self.targets = [int(due * self.step) for due in dues]

    def score(self, assignment: Assignment) -> Fraction:
        pairs = zip(assignment.representation, self.election.votes, strict=True)
        return sum((r - due for r, due in pairs if r > due), Fraction(0))

    @property
    def unit(self) -> Fraction:
        return self.scaled.unit / self.step


class LargestGap(Bottleneck):
    name, term = "largest-gap", "the largest gap"
    meaning = "A party's gap is the distance between the weight that it holds and its quota."

    def score(self, assignment: Assignment) -> Fraction:
        return max(abs(r - q) for r, q in self._shares(assignment))

    def _lines(self, party: int) -> list[Line]:
        n, target = self.scaled.n, self.scaled.targets[party]
        return [(n, -target, 1), (-n, target, 1)]

    @property
    def score_line(self) -> tuple[Fraction, Fraction]:
        return Fraction(0), self.scaled.unit / self.scaled.n

    def score_bound(self, cost: int) -> Fraction:
        return cost * self.score_line[1]

    def most_cost(self, score: Fraction) -> int:
        return score * self.scaled.n // self.scaled.unit


class Squares(Quadratic):
    name, term = "squares", "the sum of squares"
    meaning = "The sum of squares adds up the square of each party's distance from its quota."
    scale = 1

    def score(self, assignment: Assignment) -> Fraction:
        return sum(((r - q) ** 2 for r, q in self._shares(assignment)), Fraction(0))

    @cached_property
    def gives(self) -> Sequence[int]:
        return [1] * len(self.scaled.votes)

    @property
    def unit(self) -> Fraction:
        return (self.scaled.unit / self.scaled.n) ** 2


class SainteLague(Quadratic):
    name, term = "sainte-lague", "the Sainte-Laguë index"
    meaning = (
        "The Sainte-Laguë index adds up the square of each party's distance from its quota, "
        "divided by that quota."
    )

    def score(self, assignment: Assignment) -> Fraction:
        return sum(((r - q) ** 2 / q for r, q in self._shares(assignment)), Fraction(0))

    @property
    def gives(self) -> Sequence[int]:
        return self.scaled.votes

    @cached_property
    def scale(self) -> int:
        return math.lcm(*filter(None, self.scaled.votes))

    @property
    def unit(self) -> Fraction:
        return self.scaled.unit / (self.scaled.n * self.scaled.omega * self.scale)


class _ByRate(Bottleneck):
    """Costs are r/v in steps of 1/precision, rounded in a way that keeps their order."""

    meaning = "A party's rate is the weight that it holds, divided by its quota."

    @cached_property
    def precision(self) -> int:
        # Different fractions a/v and b/u are at least 1/(u·v) apart.
        largest, common = max(self.scaled.votes), 1
        for votes in filter(None, self.scaled.votes):
            common = math.lcm(common, votes)
            if common > largest**2 and common * largest * self.scaled.omega > MAX_PRODUCT:
                return largest**2
        return common

    @property
    def _step(self) -> Fraction:
        return Fraction(self.scaled.n, self.precision * self.scaled.omega)

    def score_bound(self, cost: int) -> Fraction:
        is_rounded = any(self.precision % votes for votes in self.scaled.votes if votes)
        offset, unit = self.score_line
        # Some rate is at least 1, and some at most 1.
        return (max if self.sense > 0 else min)(offset + (cost - is_rounded) * unit, Fraction(1))

    def most_cost(self, score: Fraction) -> int:
        nearest = math.floor if self.sense > 0 else math.ceil
        n, targets = self.scaled.n, self.scaled.targets
        return max(self.cost(p, nearest(score * targets[p] / n)) for p in self.parties)


class Minimax(_ByRate):
    name, term = "minimax", "the highest rate"

    def score(self, assignment: Assignment) -> Fraction:
        return max(r / q for r, q in self._shares(assignment))

    def _lines(self, party: int) -> list[Line]:
        return [(self.precision, 0, self.scaled.votes[party])]

    @property
    def score_line(self) -> tuple[Fraction, Fraction]:
        return Fraction(0), self._step


class Maximin(_ByRate):
    name, term, sense = "maximin", "the lowest rate", -1

    def score(self, assignment: Assignment) -> Fraction:
        return min(r / q for r, q in self._shares(assignment))

    @cached_property
    def _top(self) -> int:
        return self.scaled.omega * self.precision

    def _lines(self, party: int) -> list[Line]:
        votes = self.scaled.votes[party]
        return [(-self.precision, self._top * votes, votes)]

    @property
    def score_line(self) -> tuple[Fraction, Fraction]:
        return self._top * self._step, -self._step


CATALOGUE: dict[str, type[Objective]] = {
    kind.name: kind for kind in (Delta, LargestGap, Squares, SainteLague, Minimax, Maximin)
}
OBJECTIVES = tuple(CATALOGUE)


def objective_name(typed: object) -> str:
    return "delta" if typed == "δ" else own_spelling(typed, "objective", OBJECTIVES)
