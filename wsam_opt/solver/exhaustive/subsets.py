"""Every bundle of a small election at once, as arrays, and those that each party may hold.

A bundle's *code* has its count of each kind of seat as a digit. So the codes of disjoint bundles
add up, and reversing an array over all codes gives the entries of the complements.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wsam_opt.solver.query import Query

Array = NDArray[Any]
_PAIRS_AT_ONCE = 60_000


class Menu(NamedTuple):
    """Some bundles of one party."""

    codes: Array
    totals: Array
    costs: Array
    charges: Array  # a row for each allowance
    needs: Array  # a row for each party: the least total at which it has no complaint

    def where(self, chosen: Array) -> Menu:
        return Menu(*(column[..., chosen] for column in self))


class Subsets:
    def __init__(self, query: Query) -> None:
        self._query, kinds = query, query.kinds
        self._sizes = sizes = [len(kind.seats) for kind in kinds]
        self._places = list(accumulate((size + 1 for size in sizes), mul, initial=1))
        weights, beyond = [kind.weight for kind in kinds], query.scaled.omega + 1
        self.totals = self.sums(weights)
        self._widest: dict[int, tuple[int, int, Menu]] = {}
        pairs = list(zip(weights, sizes, strict=True))
        self._lightest = _fold(np.minimum, ([beyond] + [w] * size for w, size in pairs))
        self._heaviest = _fold(np.maximum, ([0] + [w] * size for w, size in pairs))
        # Counts in unary, from either end of each kind's bits, overlap just if they are too many.
        fields = list(pairwise(accumulate(sizes, initial=0)))
        word = np.min_scalar_type(1 << sum(sizes) - 1)
        rising = ([(1 << at) - (1 << a) for at in range(a, b + 1)] for a, b in fields)
        falling = ([(1 << b) - (1 << at) for at in range(b, a - 1, -1)] for a, b in fields)
        self._rising, self._falling = (_fold(np.add, f).astype(word) for f in (rising, falling))

    def sums(self, values: Iterable[int]) -> Array:
        """For each bundle, the sum of these values of its seats' kinds."""
        pairs = zip(values, self._sizes, strict=True)
        return _fold(np.add, ([value * count for count in range(n + 1)] for value, n in pairs))

    def counts(self, code: int) -> list[int]:
        return [code % above // place for place, above in pairwise(self._places)]

    def fit_with(self, code: int, codes: Array) -> Array:
        return np.flatnonzero((self._falling[codes] & self._rising[code]) == 0)

    def disjoint_pairs(self, firsts: Array, seconds: Array) -> Iterator[tuple[Array, Array, int]]:
        """Their positions, in batches, with the number of pairs tried. ``firsts`` must rise."""
        batches = min(128, len(firsts) * len(seconds) // _PAIRS_AT_ONCE + 1)
        place = max(p for p in self._places if p == 1 or p * batches <= self._places[-1])
        starts = np.searchsorted(firsts, np.arange(0, self._places[-1] + 1, place)).tolist()
        rising, falling = self._rising[firsts], self._falling[seconds]
        for batch, (start, end) in enumerate(pairwise(starts)):
            if start < end:  # these share their high digits, which most of the others clash with
                able = np.flatnonzero((falling & self._rising[batch * place]) == 0)
                fits = (rising[start:end, None] & falling[able]) == 0
                rows = (cells := np.flatnonzero(fits)) // max(1, len(able))
                yield start + rows, able[cells - rows * len(able)], fits.size

    def menu(self, party: int, low: int, high: int) -> Menu:
        """The party's bundles with these totals that break no rule or axiom by themselves."""
        least, most, menu = self._widest.get(party, (1, 0, None))
        if menu is None or low < least or high > most:
            self._widest[party] = low, high, (menu := self._listed(party, low, high))
            return menu
        return menu.where((menu.totals >= low) & (menu.totals <= high))

    def _listed(self, party: int, low: int, high: int) -> Menu:
        query = self._query
        is_allowed = (self.totals >= low) & (self.totals <= high)
        for is_kept in (*self._rules(party), *self._quota_axioms(party)):
            is_allowed &= is_kept
        codes = np.flatnonzero(is_allowed)
        charges = np.zeros((len(query.allowances), len(codes)), np.int64)
        for index, row in enumerate(charges):
            row += self.sums(kind.charge(index, party) for kind in query.kinds)[codes]
        return Menu(codes, self.totals[codes], 0 * codes, charges, self._needs(party, codes))

    def _rules(self, party: int) -> Iterator[Array]:
        query, kinds = self._query, self._query.kinds
        limits = [([g in k.groups for k in kinds], r) for g, r in query.limits[party].items()]
        if query.has_seat_limits(party):
            allowed = range(query.min_seats[party], query.max_seats[party] + 1)
            limits.append(([True] * len(kinds), allowed))
        if any(shut := [not kind.allows(party) for kind in kinds]):
            limits.append((shut, range(1)))
        if any(owed := [party in kind.fixed for kind in kinds]):
            yield self.sums(owed)[::-1] == 0
        for counted, allowed in limits:
            yield np.array([n in allowed for n in range(sum(self._sizes) + 1)])[self.sums(counted)]

    def _quota_axioms(self, party: int) -> Iterator[Array]:
        query, totals = self._query, self.totals
        floor, ceiling = query.floors[party], query.ceilings[party]
        if "WUQ-1" in query.axioms:
            yield totals - (self._lightest if "WUQ-X" in query.axioms else self._heaviest) < ceiling
        if "WLQ-X" in query.axioms:
            yield totals + self._lightest[::-1] > floor
        if "WLQ-1" in query.axioms:
            yield (totals + self._heaviest[::-1] > floor) | (totals >= ceiling)
        if "WPROP1" in query.axioms:
            yield totals + self._heaviest[::-1] >= ceiling

    def _needs(self, party: int, codes: Array) -> Array:
        """Each axiom on two parties asks a least total of one, given the other's bundle."""
        query, axioms, votes = self._query, self._query.axioms, self._query.scaled.votes
        needs = np.zeros((len(votes) * has_complaints(query), len(codes)), np.int64)
        totals, lightest, heaviest = (
            self.totals[codes],
            self._lightest[codes],
            self._heaviest[codes],
        )
        exact = totals if query.fits_words else totals.astype(object)
        for other in query.parties if len(needs) else ():
            need: Any = 0
            if "WWEF1" in axioms:
                rest = exact - (lightest if "WEFX" in axioms else heaviest)
                need = -(-rest * votes[other] // votes[party])
                if "WEF1" not in axioms:
                    need = np.minimum(need, -(-exact * votes[other] // votes[party]) - heaviest)
            if "WLQ-X-r" in axioms:
                is_above = totals > query.floors[party]
                need = np.maximum(need, (query.floors[other] + 1 - lightest) * is_above)
            needs[other] = np.clip(need, 0, query.scaled.omega + 1)
        return needs


def has_complaints(query: Query) -> bool:
    return not query.axioms.isdisjoint(("WWEF1", "WLQ-X-r"))


def _fold(combine: np.ufunc, digits: Iterable[Sequence[int]]) -> Array:
    """For each code, the combination of the values that its digits pick."""
    first, *others = (np.array(values, np.int64) for values in digits)
    for values in others:
        first = combine.outer(values, first).ravel()
    return first
