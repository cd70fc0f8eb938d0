"""The fewest changes, or the most wishes, among the assignments that are good enough."""

from __future__ import annotations

from contextlib import suppress

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.names import own_spelling
from wsam_opt.election import Assignment, Election
from wsam_opt.errors import InputError, OutOfTime
from wsam_opt.results import Status
from wsam_opt.solver.heuristics.favourites import FEWEST_SEATS
from wsam_opt.solver.heuristics.few_moves import trade
from wsam_opt.solver.kinds import Allowance, change_allowance
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Search, is_valid
from wsam_opt.solver.stages.budget import Budget
from wsam_opt.solver.stages.swaps import keep_holders
from wsam_opt.solver.steps import has_few_subsets, has_many_free_seats, traded_allowance

PREFERENCES = FEWEST_CHANGES, WISHES = "fewest-changes", "wishes"
_QUICK_WORK, _QUICK_TRADING = 30_000, 500_000
_TRADING_WORK_A_SEAT = 1_000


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
        self._fewest = 0  # a lower bound on the measure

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

    @property
    def _used(self) -> int:
        return self._measure.used(self.best.owners)

    def work(self, budget: Budget) -> None:
        """Come down from the best so far while that is easy, and then up from a lower bound."""
        self._adopt(self.best, budget.deadline)
        if budget.engine.shortcuts and not self.proved:
            self._trade(budget)
            self._descend(budget.part(1, _QUICK_WORK))
        if budget.engine.shortcuts and not self.proved and self._is_traded():
            self._descend(budget.part(0.3, _QUICK_TRADING))
            # Each further change costs several times the work, so the lower caps come cheap.
            rising = budget.part(0.8)
            while not self.proved and self._ask(self._fewest, rising, 1):
                pass
        elif not self.proved and not has_many_free_seats(self.query):
            self._fewest = max(self._fewest, budget.least_use(self.query, self._costs[1], 0.3))
            # The bound is either near the truth, or so weak that it is better to come down.
            for _ in range(2 if self._fewest else 0):
                if self.proved or not self._ask(self._fewest, budget, 0.3):
                    break
        self._descend(budget)

    @property
    def proved(self) -> bool:
        return self._used <= self._fewest

    def _is_traded(self) -> bool:
        query = self._capped(self._fewest)
        has_many = len(query.open_seats) >= FEWEST_SEATS and not has_few_subsets(query)
        return has_many and traded_allowance(query) == query.allowances[-1]

    def _trade(self, budget: Budget) -> None:
        """Reach the same totals afresh from the favoured holders, which suits many seats."""
        query, totals = self.query, self.best.scaled_totals

        def offer(owners: list[int]) -> None:
            found = Assignment.from_owners(query.election, owners)
            is_better = found.scaled_totals == totals and self._measure.used(owners) < self._used
            if is_better and is_valid(query, found, budget.deadline):
                self._adopt(found, budget.deadline)

        left = min(budget.work / 2, _TRADING_WORK_A_SEAT * len(query.scaled.weights))
        with suppress(OutOfTime):
            for work in trade(
                query, query.allowances[-1], {p: totals[p] for p in query.parties}, offer
            ):
                left, budget.work = left - work, budget.work - work
                if left < 0 or budget.is_spent:
                    return

    def _descend(self, budget: Budget) -> None:
        stride = 1
        while not self.proved and not budget.is_spent:
            used = self._used
            cap = max(self._fewest, used - stride)
            if not self._ask(cap, budget, 0.25 if cap < used - 1 else 1) and cap == used - 1:
                return
            stride = 2 * stride if self._used < used else 1

    def _ask(self, cap: int, budget: Budget, share: float) -> bool:
        """Search under this cap. True if that was decided."""
        search = budget.find(self._capped(cap), *self._costs, share)
        if search.best is not None:
            self._adopt(search.best, budget.deadline)
        elif search.status is Status.INFEASIBLE:
            self._fewest = cap + 1
        return search.done

    def lower_the_cost(self, budget: Budget) -> bool:
        """Take the best score that the measure now allows. True if that is proved."""
        search = Search(self.query, budget.deadline)
        search.raise_bound(self._costs[0], "an earlier search")
        search.adopt(self.best, "the preference")
        try:
            return search.done or budget.run(search).done
        finally:
            self.best = search.best or self.best
