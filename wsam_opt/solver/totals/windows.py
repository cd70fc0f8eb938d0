"""The least and greatest total that the quota axioms leave each party."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from wsam_opt.core.deadline import Deadline
from wsam_opt.quotas import naive_lower, naive_upper, seats_deserved
from wsam_opt.solver.query import Query


class Windows:
    """Limits that every valid assignment keeps, with ℓ° and u° worked out only on demand.

    Any subset sum below the quota is at most ℓ°, and any above it at least u°, so a search
    that stopped early still gives a valid limit.
    """

    def __init__(self, query: Query, deadline: Deadline) -> None:
        self._query, self._deadline = query, deadline
        scaled = query.scaled
        self.changes = 0
        self.low = [0] * len(scaled.votes)
        self.high = [scaled.omega if votes else 0 for votes in scaled.votes]
        for party in query.parties:
            if "WLQ-floor" in query.axioms:
                self.low[party] = naive_lower(query.election, party)
            if "WUQ-ceil" in query.axioms:
                self.high[party] = min(scaled.omega, naive_upper(query.election, party))
        for party, (low, high) in query.aim.windows.items():
            self.low[party], self.high[party] = (
                max(self.low[party], low),
                min(self.high[party], high),
            )
        self._open_low = {
            p for p in query.parties if "WLQo" in query.require and self.low[p] < query.floors[p]
        }
        self._open_high = {
            p for p in query.parties if "WUQo" in query.require and self.high[p] > query.ceilings[p]
        }
        self.sums = query.sums

    @property
    def exact(self) -> bool:
        return not self._open_low and not self._open_high

    def tighten(self, exactly: bool, parties: Iterable[int] | None = None) -> None:
        """Move the limits to ℓ° and u°, or as near as bounded work gets."""
        query, sums, deadline = self._query, self.sums, self._deadline
        for party in query.parties if parties is None else parties:
            if party in self._open_low or party in self._open_high:
                deadline.check()
            if party in self._open_low:
                floor, most = query.floors[party], seats_deserved(query.scaled, party)
                if exactly:
                    found = sums.below(floor, most, deadline)
                else:
                    found = sums.estimate(floor, -1, most, deadline)
                if found.total > self.low[party]:
                    self.low[party], self.changes = found.total, self.changes + 1
                if found.exact:
                    self._open_low.remove(party)
            if party in self._open_high:
                if exactly:
                    found = sums.above(query.ceilings[party], deadline)
                else:
                    found = sums.estimate(query.ceilings[party], +1, len(sums.weights), deadline)
                if found.total < self.high[party]:
                    self.high[party], self.changes = found.total, self.changes + 1
                if found.exact:
                    self._open_high.remove(party)

    def rule_out(self, totals: Sequence[int]) -> bool:
        """Whether bounded work shows that some total is outside its window."""
        query = self._query
        for party in query.parties:
            total = totals[party]
            if not self.low[party] <= total <= self.high[party]:
                return True
            if not query.floors[party] <= total <= query.ceilings[party]:
                self.tighten(exactly=False, parties=[party])
                if not self.low[party] <= total <= self.high[party]:
                    return True
        return False
