"""The fewest changes, or the most wishes, among the assignments that are good enough."""

from __future__ import annotations

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.names import own_spelling
from wsam_opt.election import Assignment, Election
from wsam_opt.errors import InputError
from wsam_opt.results import Status
from wsam_opt.solver.query import Allowance, Query, change_allowance
from wsam_opt.solver.search import Search
from wsam_opt.solver.stages.budget import Budget
from wsam_opt.solver.stages.swaps import keep_holders

PREFERENCES = FEWEST_CHANGES, WISHES = "fewest-changes", "wishes"


def preference_name(typed: object, election: Election) -> str:
    """The preference's own spelling, refused if the election gives it nothing to measure."""
    name = own_spelling(typed, "preference", PREFERENCES)
    if name == FEWEST_CHANGES and election.holders is None:
        raise InputError(
            "No seat has a present holder, so there are no changes to keep few. "
            'Give the seats a "holder", or drop the preference.'
        )
    if name == WISHES and not any(election.wishes):
        raise InputError(
            'No party has a wish to meet. Give the parties "wishes", or drop the preference.'
        )
    return name


def _measure(election: Election, prefer: str) -> Allowance:
    """Both measures count the seats that go to a party that they do not favour."""
    if prefer == FEWEST_CHANGES:
        return change_allowance(election, 0)
    wishers: list[set[int]] = [set() for _ in election.seats]
    for party, seats in enumerate(election.wishes):
        for seat in seats:
            wishers[election.seat_index.position(seat)].add(party)
    return Allowance(tuple(map(frozenset, wishers)), 0)


class Choice:
    """Tightens a cap on the measure until nothing fits. ``best`` is sound at any moment.

    The assignments in question cost from ``least``, which is proved, up to ``most``.
    """

    def __init__(self, query: Query, best: Assignment, prefer: str, least: int, most: int) -> None:
        self._query, self._prefer, self._costs = query, prefer, (least, most)
        self._measure = _measure(query.election, prefer)
        self.best = best
        self.proved = False

    @property
    def query(self) -> Query:
        """The query that only assignments as good as ``best`` meet."""
        return self._capped(self._measure.used(self.best.owners))

    def _capped(self, most: int) -> Query:
        return self._query.adding(self._measure._replace(most=most))

    def _adopt(self, assignment: Assignment, deadline: Deadline) -> None:
        self.best = assignment
        if self._prefer == FEWEST_CHANGES:
            self.best = keep_holders(self._query, assignment, deadline, thorough=False)

    def work(self, budget: Budget) -> None:
        self._adopt(self.best, budget.deadline)
        fewest, stride = 0, 1
        while (used := self._measure.used(self.best.owners)) > fewest and not budget.is_spent:
            cap = max(fewest, used - stride)
            search = budget.find(self._capped(cap), *self._costs, 0.25 if cap < used - 1 else 1)
            if search.best is not None:
                self._adopt(search.best, budget.deadline)
                stride *= 2
                continue
            if search.status is Status.INFEASIBLE:
                fewest = cap + 1
            elif cap == used - 1:
                return
            stride = 1
        self.proved = used <= fewest

    def lower_the_cost(self, budget: Budget) -> bool:
        """Take the best score that the measure now allows. True if that is proved."""
        search = Search(self.query, budget.deadline)
        search.raise_bound(self._costs[0], "an earlier search")
        search.adopt(self.best, "the preference")
        try:
            return search.done or budget.run(search).done
        finally:
            self.best = search.best or self.best
