"""A share of the effort, which a stage spends on as many searches as it needs."""

from __future__ import annotations

import math

from wsam_opt.core.deadline import Deadline
from wsam_opt.solver.query import Query
from wsam_opt.solver.scheduler import Engine
from wsam_opt.solver.search import Search


class Budget:
    """Work is counted rather than timed, so that a stage that runs out ends alike on every run."""

    def __init__(self, engine: Engine, deadline: Deadline, work: float = math.inf) -> None:
        self.engine, self.deadline, self.work = engine, deadline, work

    @property
    def is_spent(self) -> bool:
        return self.work <= 0 or self.deadline.expired

    def scaled(self, factor: float) -> Budget:
        """A separate budget, of this size relative to what is left here."""
        return Budget(self.engine, self.deadline, self.work * factor)

    def run(self, search: Search, share: float = 1.0) -> Search:
        if not self.is_spent:
            self.engine.run(search, self.work * share)
            self.work -= search.work + 200 + 3 * len(search.query.scaled.weights)
        return search

    def find(self, query: Query, least: int, most: int, share: float = 1.0) -> Search:
        """Look for any assignment that costs at most ``most``. None costs less than ``least``."""
        deadline = self.deadline.share(share) if self.work == math.inf else self.deadline
        search = Search(query, deadline, first=True, ceiling=most)
        search.raise_bound(least, "an earlier search")
        return self.run(search, share)
