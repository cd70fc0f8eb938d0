"""Lists of bundles as arrays, and what can be said of all of them at once."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wsam_opt.core.halves import Integers
from wsam_opt.solver.exhaustive.rule_rows import party_rows
from wsam_opt.solver.query import Query

MOST_COLUMNS = 300_000
Counts = NDArray[np.int32]


class Columns:
    """Bundles of open seats, each for one class of ``query.twins``, each with a price of 0 or more.

    Past 64 bits the arrays hold Python's own integers, so all of this is exact.
    """

    def __init__(self, query: Query, classes: Integers, counts: Counts, prices: Integers) -> None:
        self._query, self.classes, self.counts, self.prices = query, classes, counts, prices
        self._dtype = np.int64 if query.fits_words else object
        self._weights = np.array([kind.weight for kind in query.open_kinds], dtype=self._dtype)

    def of_party(self, values: Sequence[int]) -> NDArray[Any]:
        by_class = [values[twins[0]] for twins in self._query.twins]
        return np.array(by_class, dtype=self._dtype)[self.classes]

    @cached_property
    def totals(self) -> NDArray[Any]:
        totals: NDArray[Any] = self.counts @ self._weights + self.of_party(self._query.bases)
        return totals

    def lightest_where(self, flags: NDArray[np.bool_]) -> NDArray[Any]:
        """The weight of each bundle's lightest flagged kind, or more than ω if it has none."""
        beyond = np.array([self._query.scaled.omega + 1], dtype=self._dtype)
        padded = np.hstack([flags[:, ::-1], np.ones((len(flags), 1), dtype=np.bool_)])
        lightest: NDArray[Any] = np.append(self._weights[::-1], beyond)[padded.argmax(axis=1)]
        return lightest

    def usable(self) -> Columns:
        """Those that break no rule or "any seat" axiom by themselves, the cheapest first."""
        query, keep = self._query, np.ones(len(self.classes), dtype=np.bool_)
        if "WUQ-X" in query.axioms:
            rest = self.totals - self.lightest_where(self.counts > 0)
            keep &= rest < self.of_party(query.ceilings)
        if "WLQ-X" in query.axioms:
            lacked = self.counts < np.array([len(kind.seats) for kind in query.open_kinds])
            keep &= self.totals + self.lightest_where(lacked) > self.of_party(query.floors)
        for group in range(len(query.twins) if query.is_ruled else 0):
            members = np.flatnonzero(self.classes == group)
            for row in party_rows(query, group):
                spare = row.most - self.counts[members] @ row.charges[group]
                keep[members] &= (spare >= 0) & (spare % row.step == 0)
        kept = np.flatnonzero(keep)
        kept = kept[np.argsort(self.prices[kept], kind="stable")]
        return Columns(query, self.classes[kept], self.counts[kept], self.prices[kept])
