"""Choosing among the assignments whose δ is within a tolerance of the least."""

from __future__ import annotations

from fractions import Fraction

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.names import own_spelling
from wsam_opt.election import Assignment, Election
from wsam_opt.errors import InputError
from wsam_opt.results import Status
from wsam_opt.solver.query import Allowance, Query, change_allowance
from wsam_opt.solver.scheduler import Engine
from wsam_opt.solver.search import Search
from wsam_opt.solver.stages.ties import keep_holders

PREFERENCES = ("fewest-changes", "wishes")


def preference_name(typed: object, election: Election) -> str:
    """The preference's own spelling, refused if the election gives it nothing to measure."""
    name = own_spelling(typed, "preference", PREFERENCES)
    if name == "fewest-changes" and election.holders is None:
        raise InputError(
            "No seat has a present holder, so there are no changes to keep few. "
            'Give the seats a "holder", or drop the preference.'
        )
    if name == "wishes" and not any(election.wishes):
        raise InputError(
            'No party has a wish to meet. Give the parties "wishes", or drop the preference.'
        )
    return name


def _measure(election: Election, prefer: str) -> Allowance:
    """Both measures count the seats that go to a party that they do not favour."""
    if prefer == "fewest-changes":
        return change_allowance(election, 0)
    wishers: list[set[int]] = [set() for _ in election.seats]
    for party, seats in enumerate(election.wishes):
        for seat in seats:
            wishers[election.seat_index.position(seat)].add(party)
    return Allowance(tuple(map(frozenset, wishers)), 0)


class Choice:
    """Tightens a cap on the measure until nothing fits, then finds the least δ under it.

    ``best`` is sound whenever the work is cut short.
    """

    def __init__(self, search: Search, prefer: str, tolerance: Fraction) -> None:
        assert search.best is not None
        self._search, self._prefer = search, prefer
        self._measure = _measure(search.query.election, prefer)
        self._ceiling = search.limit + 1 + tolerance // search.query.delta(1)
        self.best = search.best
        self.proved = False

    @property
    def query(self) -> Query:
        """The query that only assignments as good as ``best`` meet."""
        return self._capped(self._measure.used(self.best.owners))

    def _capped(self, most: int) -> Query:
        query = self._search.query
        return Query(query.election, query.require, [self._measure._replace(most=most)])

    def _begin(self, query: Query, deadline: Deadline, first: bool) -> Search:
        scaled = query.scaled
        ceiling = min(self._ceiling, scaled.n * scaled.omega)
        search = Search(query, deadline, first=first, ceiling=ceiling)
        search.raise_bound(self._search.proved_excess, self._search.bound_by)
        return search

    def _adopt(self, assignment: Assignment, deadline: Deadline) -> None:
        self.best = assignment
        if self._prefer == "fewest-changes":
            self.best = keep_holders(self._search.query, assignment, deadline)

    def work(self, engine: Engine, deadline: Deadline) -> None:
        self._adopt(self.best, deadline)
        least, stride = 0, 1
        while (used := self._measure.used(self.best.owners)) > least and not deadline.expired:
            most = max(least, used - stride)
            share = deadline.share(0.25) if most < used - 1 else deadline
            search = engine.run(self._begin(self._capped(most), share, first=True))
            if search.best is not None:
                self._adopt(search.best, deadline)
                stride *= 2
                continue
            if search.status is Status.INFEASIBLE:
                least = most + 1
            elif most == used - 1:
                return
            stride = 1
        self.proved = used <= least
        search = self._begin(self.query, deadline, first=False)
        if self.proved and self._search.query.excess(self.best.scaled_totals) > search.bound:
            search.adopt(self.best, "the preference")
            self.best = engine.run(search).best or self.best
