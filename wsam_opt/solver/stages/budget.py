"""A share of the effort, which a stage spends on as many searches as it needs."""

from __future__ import annotations

import math
from contextlib import suppress

from wsam_opt.core.deadline import Deadline
from wsam_opt.errors import OutOfTime
from wsam_opt.solver.query import Query
from wsam_opt.solver.scheduler import Engine
from wsam_opt.solver.search import Search, Wait
from wsam_opt.solver.steps import allowance_bound

_MOST_FOR_A_BOUND = 3_000_000


class Budget:
    """Work is counted rather than timed, so that a stage that runs out ends alike on every run."""

    def __init__(self, engine: Engine, deadline: Deadline, work: float = math.inf) -> None:
        self.engine, self.deadline, self.work = engine, deadline, work
        self._whole: Budget | None = None

    @property
    def is_spent(self) -> bool:
        return self.work <= 0 or self.deadline.expired

    def scaled(self, factor: float) -> Budget:
        """A separate budget, of this size relative to what is left here."""
        return Budget(self.engine, self.deadline, self.work * factor)

    def part(self, share: float, most: float = math.inf) -> Budget:
        """This share of the time and of the work, up to ``most``. Its searches count here too."""
        deadline = self.deadline.share(share) if self.work == math.inf else self.deadline
        part = Budget(self.engine, deadline, min(self.work * share, most))
        part._whole = self
        return part

    def run(self, search: Search, share: float = 1.0) -> Search:
        if not self.is_spent:
            seats = len(search.query.scaled.weights)
            self.engine.run(search, self.work * share)
            spent = search.work + 300 + (25 if search.query.is_ruled else 3) * seats
            for budget in filter(None, (self, self._whole)):
                budget.work -= spent
        return search

    def find(self, query: Query, least: int, most: int, share: float = 1.0) -> Search:
        """Look for any assignment that costs at most ``most``. None costs less than ``least``."""
        deadline = self.deadline.share(share) if self.work == math.inf else self.deadline
        search = Search(query, deadline, first=True, ceiling=most)
        search.raise_bound(least, "an earlier search")
        return self.run(search, share)

    def least_use(self, query: Query, most: int, share: float) -> int:
        """A lower bound on the use of the query's last allowance, or 0 if none comes quickly."""
        rounds = allowance_bound(Search(query, self.deadline, first=True, ceiling=most))
        spent = 0
        with suppress(OutOfTime):
            try:
                while self.engine.shortcuts and spent < min(self.work * share, _MOST_FOR_A_BOUND):
                    self.deadline.check()
                    spent += 0 if isinstance(work := next(rounds), Wait) else work
            except StopIteration as done:
                return int(done.value)
            finally:
                self.work -= spent
        return 0
