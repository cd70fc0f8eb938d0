"""CP-SAT on the tight model: the engine that can answer every query alone."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from itertools import cycle
from typing import Any

from wsam_opt.errors import InternalError
from wsam_opt.objectives import Bottleneck
from wsam_opt.results import Status
from wsam_opt.solver.cpsat import scores
from wsam_opt.solver.cpsat.model import TightModel
from wsam_opt.solver.cpsat.runner import UNSIMPLIFIED, Outcome, Run, guards_for
from wsam_opt.solver.search import Collection, Search, refuse_unfaithful
from wsam_opt.solver.totals.counting import BY_TOTALS
from wsam_opt.solver.totals.domains import most_excess
from wsam_opt.solver.totals.regions import Region, region_of

STEP = "CP-SAT"

# CP-SAT's own threads race, so that the optimum returned would differ from run to run. Each attempt
# has one thread instead, and attempts side by side are heard in a fixed order.
Style = Mapping[str, Any]
PLAIN_STYLES: tuple[Style, ...] = ({}, {"linearization_level": 0})
_PORTFOLIO: Style = {"interleave_search": True}  # all its strategies in turn, local search too
_ASCENDING_ROUND = 0.3
_FIRST_ROUND = 0.05  # in CP-SAT's deterministic seconds
_SHORTEST_PORTFOLIO = 0.15
_CELLS_BUILT_A_SECOND = 50_000
_CELLS_A_SECOND = 3_000  # a shorter round would end before presolve does


class Attempt:
    """One solve in the region of this cap on the cost, within ``work`` deterministic seconds."""

    def __init__(self, search: Search, region: Region, cap: int, work: float, style: Style) -> None:
        self._search, query = search, search.query
        self._tight = tight = TightModel(query, region.domains, search.deadline)
        tight.order_twins()
        self._missed: dict[int, int] | None = None
        self._limit, excess, guards = cap, region.excess, tight.guards
        self._minimises = (
            not search.first and cap > search.bound and not isinstance(search, Collection)
        )
        self.is_exact = self._minimises and search.is_delta  # whether its optimum is the search's
        self._has_hint = (
            self.is_exact and search.best is not None and region.domains is search.domains
        )
        if self.is_exact:
            tight.model.minimize(tight.excess)
            tight.model.add(tight.excess >= search.bound)
        if self._has_hint and search.best is not None:
            # The hint must stay a solution, or CP-SAT has nothing to improve on.
            self._limit, excess = self._limit + 1, excess + 1
            tight.hint(search.best)
        if self.is_exact or excess < most_excess(query, region.domains):
            tight.model.add(tight.excess <= excess)
        if not search.is_delta:
            guards = guards | guards_for(scores.LARGEST_TERM)
            self._add_rounded_costs(region)
        if query.aim.profile is not None:
            tight.require_profile(query.aim.profile)
        if isinstance(search, Collection):
            for form in search.found:
                tight.forbid_form(form, search.labels)
        parameters = {**style, **guards, "max_deterministic_time": work}
        self._run = Run(tight.model, search.deadline, **parameters)

    def _add_rounded_costs(self, region: Region) -> None:
        tight, objective = self._tight, region.query.objective
        guide = scores.rounded_budget(tight, region.reduced) if region.reduced else None
        if self._minimises and isinstance(objective, Bottleneck):
            guide = scores.rounded_worst(tight, objective)
        if self._minimises and guide is not None:
            tight.model.minimize(guide)
        for totals in self._search.near_misses:
            tight.forbid_totals(totals)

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
            self._missed = None
            self._offer(outcome.values)
            search.near_misses += [self._missed] if self._missed else []
        if outcome.status is Status.INFEASIBLE:
            if self._has_hint:
                raise InternalError("CP-SAT calls a model infeasible that has a valid assignment.")
            search.raise_bound(self._limit + 1, STEP)
        elif self.is_exact:
            search.raise_bound(min(outcome.bound, self._limit + 1), STEP)
        return outcome

    def _offer(self, values: list[int]) -> None:
        search, owners = self._search, self._tight.owners(values)
        totals = {party: values[total.index] for party, total in self._tight.totals.items()}
        cost = search.query.objective.cost_of(totals)
        # Not this attempt's cap: a near miss stays forbidden under the wider caps to come.
        if not search.is_delta and (cost > search.limit or not search.query.fits_aim(totals)):
            self._missed = totals
        elif cost <= search.limit and not search.offer(owners, STEP):
            refuse_unfaithful(search.query, owners, search.deadline)
            raise InternalError("CP-SAT found an assignment that the plain checkers reject.")


def _attempt(search: Search, work: float, style: Style) -> Attempt | None:
    """None if the totals alone end the search."""
    search.windows.tighten(exactly=True)
    if (region := search.region()) is None:
        search.raise_bound(search.limit + 1, BY_TOTALS)
    return (
        None
        if region is None or search.done
        else Attempt(search, region, search.limit, work, style)
    )


@contextmanager
def alongside(search: Search, workers: int, work: float, style: Style) -> Iterator[None]:
    """Give CP-SAT a turn: during the block if there is a core to spare, or else after it.

    Its findings count only once the block is over, so that they never race with the block's.
    """
    if (attempt := _attempt(search, work, style)) is None:
        yield
        return
    try:
        if workers > 1:
            attempt.start()
        yield
        if not search.done:
            attempt.wait()
    finally:
        attempt.settle()


def ascend(search: Search, work: float) -> float:
    """Try caps on the cost from the bound upward, while each is decided quickly.

    A tight cap all but fixes the totals, which makes a far easier model. Returns the work done.
    """
    query, stride, spent = search.query, 0, 0.0
    search.windows.tighten(exactly=True)
    for _ in search.cheapest_totals():
        search.deadline.check()
    length = max(_ASCENDING_ROUND, query.cells / _CELLS_A_SECOND)
    while not search.done and spent < work and (cap := search.bound + stride) <= search.limit:
        search.deadline.check()
        stride = 3 * stride + query.objective.stride
        if (region := region_of(query, search.domains, cap)) is None:
            search.raise_bound(cap + 1, BY_TOTALS)
            continue
        attempt = Attempt(search, region, cap, min(length, work - spent), UNSIMPLIFIED)
        try:
            attempt.wait()
        finally:
            outcome = attempt.settle()
        spent += query.cells / _CELLS_BUILT_A_SECOND + outcome.work
        if outcome.status is not Status.INFEASIBLE:
            break
    return spent


def finish(search: Search, workers: int, work: float = math.inf) -> float:
    """Let CP-SAT alone end the search, in ever longer rounds, if the time and the work allow.

    Returns the work that it took.
    """
    length, spent = max(_FIRST_ROUND, search.query.cells / _CELLS_A_SECOND), 0.0
    if not isinstance(search, Collection):
        spent = ascend(search, work)
    for seed, style in enumerate(cycle(PLAIN_STYLES)):
        if search.done or spent >= work:
            break
        search.deadline.check()
        length = min(length, work - spent)
        portfolio = {**_PORTFOLIO, "random_seed": seed}
        is_long = length >= _SHORTEST_PORTFOLIO
        with alongside(search, workers, length, portfolio) if is_long else nullcontext():
            if (attempt := _attempt(search, length, style)) is None:
                break
            try:
                attempt.wait()
            finally:
                outcome = attempt.settle()
            is_solved = outcome.status in (Status.OPTIMAL, Status.INFEASIBLE)
            if is_solved and not search.done and attempt.is_exact:
                raise InternalError("CP-SAT's optimum differs from the exact δ of its assignment.")
        spent += search.query.cells / _CELLS_BUILT_A_SECOND + (
            outcome.work if is_solved else length
        )
        length *= 1 if is_solved else 3 if length < 1 else 2
    return spent
