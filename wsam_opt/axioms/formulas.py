"""Each axiom as one formula, which serves both solving and refuting.

A formula is written in abstract ``Terms``. The solver reads it with known votes and weights and
unknown holders; the search for counterexamples reads it with unknown numbers, or over arrays of
elections. The plain checkers share nothing with it, so that each guards the other. The weights are
whole numbers, heaviest first, and every party has votes.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import compress, permutations, product
from typing import Any, Literal

from wsam_opt.axioms.own.reading import read_formula
from wsam_opt.axioms.own.symbolic import Node

Truth = Any  # True, False, or whatever stands for an unknown one
Amount = Any  # adds, subtracts, and multiplies by an integer
Bundle = Any  # by default, for each seat whether a party holds it
End = Literal["lightest", "heaviest"]


class Terms(ABC):
    """The words in which the formulas are written: CP-SAT variables, or arrays of numbers."""

    parties: int
    weights: Sequence[Amount]
    one: Amount
    own: Mapping[str, Node] = {}  # the formulas of a user's axioms, for this shape of election

    @abstractmethod
    def gated(self, truth: Truth, amount: Amount) -> Amount:
        """The amount if the truth holds, and otherwise 0."""

    @abstractmethod
    def times_votes(self, party: int, amount: Amount) -> Amount:
        """The amount multiplied by the party's votes."""

    @abstractmethod
    def at_most(self, left: Amount, right: Amount) -> Truth:
        """left ≤ right."""

    @abstractmethod
    def all_of(self, truths: Iterable[Truth]) -> Truth:
        """Their conjunction."""

    def any_of(self, truths: Iterable[Truth]) -> Truth:
        return negated(self.all_of(map(negated, truths)))

    def less(self, left: Amount, right: Amount) -> Truth:
        return negated(self.at_most(right, left))

    def weigh(self, bundle: Bundle) -> Amount:
        return sum(map(self.gated, bundle, self.weights), 0 * self.one)

    def others(self, bundle: Bundle) -> Bundle:
        """The seats that are not in the bundle."""
        return [negated(held) for held in bundle]

    def heaviest(self, seats: Bundle) -> Iterator[tuple[Truth, Amount]]:
        """For each seat that could be the heaviest of these: whether it is, and its weight."""
        for seat, weight in enumerate(self.weights):
            is_it = self.all_of([seats[seat], *map(negated, seats[:seat])])
            if is_it is not False:
                yield is_it, weight

    def lightest(self, seats: Bundle) -> Iterator[tuple[Truth, Amount]]:
        """For each seat that could be the lightest of these: whether it is, and its weight."""
        for seat, weight in enumerate(self.weights):
            is_it = self.all_of([seats[seat], *map(negated, seats[seat + 1 :])])
            if is_it is not False:
                yield is_it, weight

    def times_all_votes(self, amount: Amount) -> Amount:
        return sum((self.times_votes(p, amount) for p in range(self.parties)), 0 * self.one)

    def excess(self, party: int, amount: Amount) -> Amount:
        """n·(amount − q), which is n·amount − ω·v."""
        omega = sum(self.weights, 0 * self.one)
        return self.times_all_votes(amount) - self.times_votes(party, omega)

    def below_quota(self, party: int, amount: Amount) -> Truth:
        return self.less(self.excess(party, amount), 0 * self.one)

    def above_quota(self, party: int, amount: Amount) -> Truth:
        return self.less(0 * self.one, self.excess(party, amount))

    def deserves(self, party: int, seats: int) -> Truth:
        """seats ≤ k·v/n."""
        share = self.times_votes(party, len(self.weights) * self.one)
        return self.at_most(self.times_all_votes(seats * self.one), share)

    def greatest(self, offers: Iterable[tuple[Truth, Amount]]) -> Amount:
        """The greatest of the amounts whose truth holds, or 0. None is negative, or above ω."""
        best = 0 * self.one
        for truth, amount in offers:
            best = best + self.gated(self.all_of([truth, self.less(best, amount)]), amount - best)
        return best

    @cached_property
    def obtainable_lower(self) -> list[Amount]:
        """Each party's ℓ°: the most that the seats which it deserves can weigh within its quota."""

        def offers(party: int) -> Iterator[tuple[Truth, Amount]]:
            deserved = [self.deserves(party, seats) for seats in range(len(self.weights) + 1)]
            for seats, weight in self._subsets():
                if deserved[seats] is not False:
                    fits = negated(self.above_quota(party, weight))
                    yield self.all_of([deserved[seats], fits]), weight

        return [self.greatest(offers(party)) for party in range(self.parties)]

    @cached_property
    def obtainable_upper(self) -> list[Amount]:
        """Each party's u°: ω, less the most that can be left out while its quota is covered."""
        omega = sum(self.weights, 0 * self.one)

        def offers(party: int) -> Iterator[tuple[Truth, Amount]]:
            for _, weight in self._subsets():
                yield negated(self.below_quota(party, weight)), omega - weight

        return [omega - self.greatest(offers(party)) for party in range(self.parties)]

    def _subsets(self) -> Iterator[tuple[int, Amount]]:
        """The number of seats, and the weight, of each set of seats."""
        for subset in product((False, True), repeat=len(self.weights)):
            yield sum(subset), sum(compress(self.weights, subset), 0 * self.one)


def negated(truth: Truth) -> Truth:
    return not truth if isinstance(truth, bool) else ~truth


def holds(terms: Terms, axioms: Iterable[str], bundles: Sequence[Bundle]) -> Truth:
    """Whether the assignment meets all these axioms."""

    def breaches(name: str) -> Iterable[Truth]:
        if name in terms.own:
            return [negated(read_formula(terms.own[name], terms, bundles))]
        return BREACHES[name](terms, bundles)

    return negated(terms.any_of(breach for name in axioms for breach in breaches(name)))


# Each function below yields the ways in which its axiom can fail.


def _wlq_obtainable(terms: Terms, bundles: Sequence[Bundle]) -> Iterator[Truth]:
    # Here and in WUQo the comparison with the quota is implied, but spares a solver arithmetic.
    for party, total in enumerate(map(terms.weigh, bundles)):
        is_short = terms.less(total, terms.obtainable_lower[party])
        yield terms.all_of([terms.below_quota(party, total), is_short])


def _wuq_obtainable(terms: Terms, bundles: Sequence[Bundle]) -> Iterator[Truth]:
    for party, total in enumerate(map(terms.weigh, bundles)):
        is_over = terms.less(terms.obtainable_upper[party], total)
        yield terms.all_of([terms.above_quota(party, total), is_over])


def _short_with(end: End, terms: Terms, bundles: Sequence[Bundle]) -> Iterator[Truth]:
    for party, bundle in enumerate(bundles):
        total = terms.weigh(bundle)
        for is_it, weight in getattr(terms, end)(terms.others(bundle)):
            yield terms.all_of([is_it, negated(terms.above_quota(party, total + weight))])


def _wlq_x_r(terms: Terms, bundles: Sequence[Bundle]) -> Iterator[Truth]:
    totals = [terms.weigh(bundle) for bundle in bundles]
    for party, holder in permutations(range(terms.parties), 2):
        is_above = terms.above_quota(holder, totals[holder])
        for is_it, weight in terms.lightest(bundles[holder]):
            short = negated(terms.above_quota(party, totals[party] + weight))
            yield terms.all_of([is_above, is_it, short])


def _wprop1(terms: Terms, bundles: Sequence[Bundle]) -> Iterator[Truth]:
    for party, bundle in enumerate(bundles):
        total = terms.weigh(bundle)
        for is_it, weight in terms.heaviest(terms.others(bundle)):
            yield terms.all_of([is_it, terms.below_quota(party, total + weight)])


def _over_without(end: End, terms: Terms, bundles: Sequence[Bundle]) -> Iterator[Truth]:
    for party, bundle in enumerate(bundles):
        total = terms.weigh(bundle)
        for is_it, weight in getattr(terms, end)(bundle):
            yield terms.all_of([is_it, negated(terms.below_quota(party, total - weight))])


def _envied_without(end: End, terms: Terms, bundles: Sequence[Bundle]) -> Iterator[Truth]:
    totals = [terms.weigh(bundle) for bundle in bundles]
    for x, y in permutations(range(terms.parties), 2):
        for is_it, weight in getattr(terms, end)(bundles[y]):
            yield terms.all_of([is_it, _envies(terms, x, totals[x], y, totals[y] - weight)])


def _wwef1(terms: Terms, bundles: Sequence[Bundle]) -> Iterator[Truth]:
    totals = [terms.weigh(bundle) for bundle in bundles]
    for x, y in permutations(range(terms.parties), 2):
        for is_it, weight in terms.heaviest(bundles[y]):
            despite_loss = _envies(terms, x, totals[x], y, totals[y] - weight)
            despite_copy = _envies(terms, x, totals[x] + weight, y, totals[y])
            yield terms.all_of([is_it, despite_loss, despite_copy])


def _wlq_floor(terms: Terms, bundles: Sequence[Bundle]) -> Iterator[Truth]:
    for party, bundle in enumerate(bundles):
        yield negated(terms.above_quota(party, terms.weigh(bundle) + terms.one))


def _wuq_ceil(terms: Terms, bundles: Sequence[Bundle]) -> Iterator[Truth]:
    for party, bundle in enumerate(bundles):
        yield negated(terms.below_quota(party, terms.weigh(bundle) - terms.one))


def _envies(terms: Terms, x: int, own: Amount, y: int, other: Amount) -> Truth:
    return terms.less(terms.times_votes(y, own), terms.times_votes(x, other))


BREACHES: dict[str, Callable[[Terms, Sequence[Bundle]], Iterator[Truth]]] = {
    "WLQo": _wlq_obtainable,
    "WLQ-X": partial(_short_with, "lightest"),
    "WLQ-X-r": _wlq_x_r,
    "WLQ-1": partial(_short_with, "heaviest"),
    "WUQo": _wuq_obtainable,
    "WUQ-X": partial(_over_without, "lightest"),
    "WUQ-1": partial(_over_without, "heaviest"),
    "WEFX": partial(_envied_without, "lightest"),
    "WEF1": partial(_envied_without, "heaviest"),
    "WWEF1": _wwef1,
    "WPROP1": _wprop1,
    "WLQ-floor": _wlq_floor,
    "WUQ-ceil": _wuq_ceil,
}
