"""The figures over many outcomes. All but the p-values are exact."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from statistics import median
from typing import NamedTuple

from wsam_opt.studies.outcomes import OPTIMUM, Outcome

SIGNIFICANCE = 0.05
_MOST_COUNTED = 50  # unequal pairs; past that, the normal approximation is close


class Tally(NamedTuple):
    """In how many elections something holds, fails, or was undecided in time."""

    yes: int
    no: int
    undecided: int

    @staticmethod
    def of(verdicts: Iterable[bool | None]) -> Tally:
        counts = Counter(verdicts)
        return Tally(counts[True], counts[False], counts[None])

    @property
    def rate(self) -> Fraction | None:
        """Percent of the decided elections."""
        return Fraction(100 * self.yes, self.yes + self.no) if self.yes + self.no else None


@dataclass(frozen=True, repr=False)
class Summary:
    """One row of a study: a method, the present holders, or the proved optimum."""

    deltas: tuple[Fraction, ...]  # in each election that has this row
    gaps: tuple[Fraction, ...]  # how far its score is behind the optimum's, where that is proved
    tallies: Mapping[str, Tally]
    _scores: tuple[Fraction, ...] | None = None

    @staticmethod
    def of(
        method: str, outcomes: Sequence[Outcome], axioms: Sequence[str], sense: int = 1
    ) -> Summary:
        scores = [outcome.scores[method] for outcome in outcomes if method in outcome.scores]
        return Summary(
            tuple(score.delta for score in scores),
            tuple(_differences(outcomes, method, OPTIMUM, sense)),
            {axiom: Tally.of(score.axioms[axiom] for score in scores) for axiom in axioms},
            tuple(outcome.score(method) for outcome in outcomes if method in outcome.scores),
        )

    @property
    def elections(self) -> int:
        return len(self.deltas)

    @property
    def rates(self) -> dict[str, Fraction | None]:
        return {axiom: tally.rate for axiom, tally in self.tallies.items()}

    @property
    def median_delta(self) -> Fraction | None:
        return median(self.deltas) if self.deltas else None

    @property
    def scores(self) -> tuple[Fraction, ...]:
        """Under the study's objective, which is δ by default."""
        return self.deltas if self._scores is None else self._scores

    @property
    def median_score(self) -> Fraction | None:
        return median(self.scores) if self.scores else None

    @property
    def max_delta(self) -> Fraction | None:
        return max(self.deltas, default=None)

    @property
    def median_gap(self) -> Fraction | None:
        return median(self.gaps) if self.gaps else None

    @property
    def max_gap(self) -> Fraction | None:
        return max(self.gaps, default=None)

    @property
    def optimal_rate(self) -> Fraction | None:
        """Percent of the proved optima whose score this row equals."""
        return Tally.of(gap == 0 for gap in self.gaps).rate

    def __repr__(self) -> str:
        return f"<Summary of {self.elections}: median δ {self.median_delta}, max {self.max_delta}>"


@dataclass(frozen=True)
class PairedTest:
    """Wilcoxon's two-sided signed-rank test on the score, over the elections with both rows."""

    first: str  # the one that the ranks favour
    second: str
    lower: int  # in how many elections the first has the lower δ, or the better score
    equal: int
    higher: int
    p_value: float
    p_adjusted: float  # by Holm's method, over all the pairs of the study

    @property
    def significant(self) -> bool:
        return self.p_adjusted < SIGNIFICANCE


def paired_tests(
    outcomes: Sequence[Outcome], methods: Sequence[str], sense: int = 1
) -> tuple[PairedTest, ...]:
    tests = [
        _signed_rank_test(first, second, differences)
        for first, second in combinations(methods, 2)
        if (differences := _differences(outcomes, first, second, sense))
    ]
    highest = 0.0
    for done, at in enumerate(sorted(range(len(tests)), key=lambda at: tests[at].p_value)):
        highest = max(highest, min(1.0, tests[at].p_value * (len(tests) - done)))
        tests[at] = replace(tests[at], p_adjusted=highest)
    return tuple(tests)


def _differences(
    outcomes: Sequence[Outcome], first: str, second: str, sense: int
) -> list[Fraction]:
    """By how much the first does worse."""
    return [
        sense * (outcome.score(first) - outcome.score(second))
        for outcome in outcomes
        if first in outcome.scores and second in outcome.scores
    ]


def _signed_rank_test(first: str, second: str, differences: Sequence[Fraction]) -> PairedTest:
    # Fractions settle the order and the ties. Doubled, even a shared rank is a whole number.
    sizes = sorted(abs(difference) for difference in differences if difference)
    ranks = [
        (bisect_left(sizes, abs(d)) + bisect_right(sizes, abs(d)) + 1) * (1 if d > 0 else -1)
        for d in differences
        if d
    ]
    lower = sum(rank < 0 for rank in ranks)
    higher, equal, p_value = len(ranks) - lower, len(differences) - len(ranks), _p_value(ranks)
    if sum(ranks) > 0:
        return PairedTest(second, first, higher, equal, lower, p_value, p_value)
    return PairedTest(first, second, lower, equal, higher, p_value, p_value)


def _p_value(ranks: Sequence[int]) -> float:
    """The chance that random signs give a sum of ranks at least this far from 0."""
    observed = abs(sum(ranks))
    if len(ranks) > _MOST_COUNTED:
        # The sum has mean 0, and its variance is the sum of the squares, with ties or without.
        return math.erfc(observed / math.sqrt(2 * sum(rank * rank for rank in ranks)))
    patterns = Counter([0])
    for rank in ranks:
        before, patterns = patterns, Counter()
        for total, count in before.items():
            patterns[total - rank] += count
            patterns[total + rank] += count
    return sum(n for total, n in patterns.items() if abs(total) >= observed) / patterns.total()
