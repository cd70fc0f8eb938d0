"""Lists of bundles as arrays, and what can be said of all of them at once."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wsam_opt.core.halves import Integers
from wsam_opt.solver.exhaustive.rule_rows import allowance_rows, party_rows
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.regions import Region

MOST_COLUMNS = 300_000
Counts = NDArray[np.int16]
Numbers = NDArray[Any]


class Budget(NamedTuple):
    """The charges of a cover's columns add up to ``room`` or less. None is negative."""

    charges: Numbers
    room: int


def _weigh(counts: Counts, weights: Numbers) -> Numbers:
    totals: Numbers = (
        np.dot(counts, weights)
        if weights.dtype == object
        else np.einsum("ck,k->c", counts, weights)
    )
    return totals


def window(region: Region, party: int) -> tuple[int, int]:
    """The least and the most weight of open seats that the party has in the region."""
    (low, high), base = region.window(party), region.query.bases[party]
    return low - base, high - base


class Columns:
    """Bundles of open seats, each for one class of ``query.twins``, each with a price.

    Past 64 bits the arrays hold Python's own integers, so all of this is exact.
    """

    def __init__(
        self,
        query: Query,
        classes: Integers,
        counts: Counts,
        prices: Numbers | None = None,
        totals: Numbers | None = None,
    ) -> None:
        """A bundle's price is by default its distance from the quota, rounded down."""
        self._query, self.classes, self.counts = query, classes, counts
        self._dtype = np.int64 if query.fits_words else object
        self._weights = np.array([kind.weight for kind in query.open_kinds], dtype=self._dtype)
        if totals is None:
            totals = _weigh(counts, self._weights) + self.of_party(query.bases)
        self.totals: Numbers = totals
        if prices is None:
            below = self.of_party(query.floors) - self.totals
            prices = np.maximum(below, self.totals - self.of_party(query.ceilings)).clip(0)
        self.prices: Numbers = prices

    def of_party(self, values: Sequence[int]) -> Numbers:
        by_class = [values[twins[0]] for twins in self._query.twins]
        return np.array(by_class, dtype=self._dtype)[self.classes]

    @cached_property
    def uses(self) -> Counts:
        """How much each column takes of each kind, and then of each class. A row is an item."""
        classes = self.classes == np.arange(len(self._query.twins))[:, None]
        return np.ascontiguousarray(np.vstack([self.counts.T, classes]), dtype=np.int16)

    def lightest_where(self, flags: NDArray[np.bool_]) -> Numbers:
        """The weight of each bundle's lightest flagged kind, or more than ω if it has none."""
        beyond = np.array([self._query.scaled.omega + 1], dtype=self._dtype)
        padded = np.hstack([flags[:, ::-1], np.ones((len(flags), 1), dtype=np.bool_)])
        lightest: Numbers = np.append(self._weights[::-1], beyond)[padded.argmax(axis=1)]
        return lightest

    def least_of_class(self, numbers: Numbers) -> Numbers:
        least = np.full(len(self._query.twins), numbers.max(), dtype=numbers.dtype)
        np.minimum.at(least, self.classes, numbers)
        return least

    def usable(self, parties: Sequence[int]) -> Columns | None:
        """Those that break no rule or axiom by themselves.

        None if that leaves nothing for a class that has some of these parties.
        """
        query, keep = self._query, np.ones(len(self.classes), dtype=np.bool_)
        if "WUQ-1" in query.axioms:
            keep &= self._without_one("WUQ-X" in query.axioms) < self.of_party(query.ceilings)
        if "WLQ-X" in query.axioms:
            lacked = self.counts < np.array([len(kind.seats) for kind in query.open_kinds])
            keep &= self.totals + self.lightest_where(lacked) > self.of_party(query.floors)
        for group in range(len(query.twins) if query.is_ruled else 0):
            members = np.flatnonzero(self.classes == group)
            for row in party_rows(query, group):
                spare = row.most - self.counts[members] @ row.charges[group]
                keep[members] &= (spare >= 0) & (spare % row.step == 0)
        kept = self if keep.all() else self.only(np.flatnonzero(keep))
        if not np.bincount(kept.classes, minlength=len(parties))[np.flatnonzero(parties)].all():
            return None
        return kept

    def only(self, kept: Integers) -> Columns:
        parts: list[Numbers] = [self.classes, self.counts, self.prices, self.totals]
        return Columns(self._query, *(part.take(kept, axis=0) for part in parts))

    def _without_one(self, is_lightest: bool) -> Numbers:
        """Each total without the party's lightest or heaviest seat."""
        query, held = self._query, self.counts > 0
        promised = [[query.scaled.weights[seat] for seat in seats] for seats in query.promised]
        if is_lightest:
            own = self.of_party([min(weights, default=query.scaled.omega) for weights in promised])
            seat = np.minimum(self.lightest_where(held), own)
        else:
            own = self.of_party([max(weights, default=0) for weights in promised])
            seat = np.maximum((held * self._weights).max(axis=1, initial=0), own)
        rests: Numbers = np.maximum(self.totals - seat, 0)
        return rests

    def budgets(self, region: Region) -> tuple[NDArray[np.bool_], list[Budget]]:
        """Which columns lie in the region, and what a cover in it keeps to.

        Each budget also holds for a cover that leaves some parties out.
        """
        query, scaled, totals = self._query, self._query.scaled, self.totals
        domains = [region.domains[twins[0]] for twins in query.twins]
        lows, highs = (
            np.array(ends, dtype=self._dtype)[self.classes]
            for ends in zip(*((domain.low, domain.high) for domain in domains), strict=True)
        )
        inside = (lows <= totals) & (totals <= highs)
        sizes = list(zip(domains, map(len, query.twins), strict=True))
        distances = scaled.n * totals - self.of_party(scaled.targets)
        budgets = [
            Budget(np.maximum(distances, 0), region.excess),
            Budget(np.maximum(-distances, 0), region.excess),
            Budget(np.maximum(highs - totals, 0), sum(d.high * n for d, n in sizes) - scaled.omega),
            Budget(np.maximum(totals - lows, 0), scaled.omega - sum(d.low * n for d, n in sizes)),
        ]
        for row in allowance_rows(query):
            charges = np.array(list(row.charges.values()), dtype=np.int16)[self.classes]
            budgets.append(Budget((charges * self.counts).sum(axis=1, dtype=np.int64), row.most))
        if region.reduced is not None or query.aim.profile is not None:
            start, pairs = (
                region.start,
                list(zip(self.classes.tolist(), totals.tolist(), strict=True)),
            )
            known = {(c, t): region.after(start, query.twins[c][0], t) for c, t in set(pairs)}
            lefts = [known[pair] for pair in pairs]
            inside &= np.array([left is not None for left in lefts])
            costs = [start.budget - (left.budget if left else 0) for left in lefts]
            budgets.append(Budget(np.array(costs, dtype=object), start.budget))
        return inside, budgets

    @cached_property
    def intervals(self) -> list[tuple[Numbers, Numbers]]:
        """The axioms between parties, each as an interval for each column, within 60 bits.

        A cover's intervals share a point. Rounding both ends down keeps that so.
        """
        query, scaled, totals, intervals = self._query, self._query.scaled, self.totals, []
        if "WEF1" in query.axioms:
            votes, rests = self.of_party(scaled.votes), self._without_one("WEFX" in query.axioms)
            intervals.append((rests * scaled.n // votes, totals * scaled.n // votes))
        if "WLQ-X-r" in query.axioms and "WLQ-X" not in query.axioms:
            short, lightest = self.of_party(query.floors) - totals, totals - self._without_one(True)
            intervals.append(
                (np.maximum(short, 0), np.where(short < 0, lightest - 1, totals * 0 + scaled.omega))
            )
        shift = max(0, (scaled.n * scaled.omega).bit_length() - 60)
        return [(low >> shift, high >> shift) for low, high in intervals]
