"""CP-SAT on the tight model: the engine that can answer every query alone."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from itertools import cycle
from typing import Any

from wsam_opt.errors import InternalError
from wsam_opt.results import Status
from wsam_opt.solver.cpsat.model import TightModel
from wsam_opt.solver.cpsat.runner import Outcome, Run
from wsam_opt.solver.search import Collection, Search

STEP = "CP-SAT"

# CP-SAT's own threads race, so that the optimum returned would differ from run to run. Each attempt
# has one thread instead, and attempts side by side are heard in a fixed order.
Style = Mapping[str, Any]
PLAIN_STYLES: tuple[Style, ...] = ({}, {"linearization_level": 0})
_PORTFOLIO: Style = {"interleave_search": True}  # all its strategies in turn, local search too
_FIRST_ROUND = 0.05  # in CP-SAT's deterministic seconds
_SHORTEST_PORTFOLIO = 0.15
_CELLS_A_SECOND = 3_000  # a shorter round would end before presolve does


class Attempt:
    """One solve, from the search as it stands, for ``work`` deterministic seconds at most."""

    def __init__(self, search: Search, work: float, style: Style) -> None:
        self._search = search
        search.windows.tighten(exactly=True)
        self._tight = tight = TightModel(search.query, search.domains, search.deadline)
        tight.order_twins()
        self._limit = search.limit
        self._minimises = not search.first and not isinstance(search, Collection)
        if self._minimises:
            tight.model.minimize(tight.excess)
            tight.model.add(tight.excess >= search.bound)
            if search.best is not None:
                # The hint must stay a solution, or CP-SAT has nothing to improve on.
                self._limit += 1
                tight.hint(search.best)
        if search.is_capped or search.best is not None:
            tight.model.add(tight.excess <= self._limit)
        if isinstance(search, Collection):
            for shape in search.found:
                tight.forbid_shape(shape)
        parameters = {**style, **tight.guards, "max_deterministic_time": work}
        self._run = Run(tight.model, search.deadline, **parameters)
        self._has_hint = self._minimises and search.best is not None

    def start(self) -> None:
        self._run.start(report=self._minimises)

    def wait(self) -> None:
        self.start()
        for values in self._run.solutions():
            self._offer(values)
            if self._search.done:
                break

    def settle(self) -> Outcome:
        """Stop, and pass on what was found."""
        search, outcome = self._search, self._run.stop()
        if search.done:
            return outcome  # how far it had come is a matter of chance
        if outcome.values is not None:
            self._offer(outcome.values)
        if outcome.status is Status.INFEASIBLE:
            if self._has_hint:
                raise InternalError("CP-SAT calls a model infeasible that has a valid assignment.")
            search.raise_bound(self._limit + 1, STEP)
        elif self._minimises:
            search.raise_bound(min(outcome.bound, self._limit + 1), STEP)
        return outcome

    def _offer(self, values: list[int]) -> None:
        search, owners = self._search, self._tight.owners(values)
        totals = [0] * len(search.query.scaled.votes)
        for party, total in self._tight.totals.items():
            totals[party] = values[total.index]
        if search.query.excess(totals) <= search.limit and not search.offer(owners, STEP):
            raise InternalError("CP-SAT found an assignment that the plain checkers reject.")


@contextmanager
def alongside(search: Search, workers: int, work: float, style: Style) -> Iterator[None]:
    """Give CP-SAT a turn: during the block if there is a core to spare, or else after it.

    Its findings count only once the block is over, so that they never race with the block's.
    """
    attempt = Attempt(search, work, style)
    try:
        if workers > 1:
            attempt.start()
        yield
        if not search.done:
            attempt.wait()
    finally:
        attempt.settle()


def finish(search: Search, workers: int, work: float = math.inf) -> None:
    """Let CP-SAT alone end the search, in ever longer rounds, if the time and the work allow."""
    length = max(_FIRST_ROUND, search.query.cells / _CELLS_A_SECOND)
    for seed, style in enumerate(cycle(PLAIN_STYLES)):
        if search.done or work <= 0:
            return
        search.deadline.check()
        length = min(length, work)
        portfolio = {**_PORTFOLIO, "random_seed": seed}
        is_long = length >= _SHORTEST_PORTFOLIO
        with alongside(search, workers, length, portfolio) if is_long else nullcontext():
            attempt = Attempt(search, length, style)
            try:
                attempt.wait()
            finally:
                outcome = attempt.settle()
            is_solved = outcome.status is Status.OPTIMAL
            if is_solved and not search.done and not isinstance(search, Collection):
                raise InternalError("CP-SAT's optimum differs from the exact δ of its assignment.")
        work -= outcome.work if is_solved else length
        length *= 1 if is_solved else 3 if length < 1 else 2
