"""The order in which the steps run, and how they share the time."""

from __future__ import annotations

import math
import os
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass

from wsam_opt.core.limits import MAX_PRODUCT
from wsam_opt.errors import OutOfTime
from wsam_opt.results import Status
from wsam_opt.solver.exhaustive.listing import list_assignments
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Collection, Search, Step, Wait, Work
from wsam_opt.solver.steps import has_few_subsets, steps_for
from wsam_opt.solver.totals.counting import Impossible
from wsam_opt.solver.tracing import listing_cause

_HEAD_START = 300_000  # the work that the steps get before CP-SAT is loaded
_FIRST_ROUND = 100_000
_WORK_OF_A_CP_SAT_SECOND = 2_000_000
_MOST_CELLS_ALONGSIDE = 25_000
_MOST_CELLS = 250_000
_MOST_FOR_A_RELAXATION = 5_000_000


@dataclass(frozen=True)
class Engine:
    """How searches are run."""

    shortcuts: bool = True
    workers: int = 1

    def run(self, search: Search, work: float = math.inf) -> Search:
        """Search until the answer is proved, or the time or the work is used up."""
        try:
            with suppress(OutOfTime):
                self._run(search, work)
        except Impossible as impossible:
            search.refute(impossible)
        return search

    def _run(self, search: Search, work: float) -> None:
        search.obstacle = obstacle(search.query)
        listed = steps_for(search.query) if self.shortcuts else []
        if search.query.own:
            if self.shortcuts and not isinstance(search, Collection):
                self._relax(search, min(work / 2, _MOST_FOR_A_RELAXATION))
            if search.done:
                return
            search.obstacle = search.obstacle or listing_cause(search.query, search.deadline)
            if search.obstacle:
                listed = [*steps_for(search.query), (list_assignments, 0, 2)]
        steps = _Turns(search, listed)
        is_small = not search.query.own and has_few_subsets(search.query)
        head_start = _HEAD_START * (4 if is_small else 1)
        steps.work(min(work, head_start))
        work -= head_start if listed else 0
        if search.query.own and not search.obstacle:
            steps = _Turns(search, [])  # they only filter by such an axiom, and CP-SAT prunes by it
        turn = 0
        while steps and not search.done and work > 0:
            length = min(_FIRST_ROUND * 3**turn, work)
            with self._cp_sat_turn(search, length, turn):
                steps.work(length)
            work, turn = work - length, turn + 1
        if not search.done and work > 0 and search.obstacle is None:
            from wsam_opt.solver.cpsat.rounds import finish

            seconds = finish(search, self.workers, work / _WORK_OF_A_CP_SAT_SECOND)
            search.work += int(seconds * _WORK_OF_A_CP_SAT_SECOND)

    def _relax(self, search: Search, work: float) -> None:
        """The answer without the user's own axioms is a bound, and often meets them anyway."""
        query = search.query.without_own()
        relaxed = Search(query, search.deadline, first=search.first, ceiling=search.limit)
        relaxed.is_capped = search.is_capped
        search.work += self.run(relaxed, work).work
        if relaxed.status is Status.INFEASIBLE:
            search.reason = None if search.best else relaxed.reason
            search.raise_bound(search.limit + 1, relaxed.bound_by)
        else:
            search.raise_bound(relaxed.proved_cost, relaxed.bound_by)
        if relaxed.best is not None:
            search.consider(relaxed.best, relaxed.found_by)

    def _cp_sat_turn(
        self, search: Search, length: float, turn: int
    ) -> AbstractContextManager[None]:
        cells = search.query.cells
        # Building the model takes time too, and unknown quotas could take all of it.
        if search.obstacle or cells > min(_MOST_CELLS_ALONGSIDE, length // 100):
            return nullcontext()
        if not search.windows.exact:
            return nullcontext()
        from wsam_opt.solver.cpsat.rounds import PLAIN_STYLES, alongside

        style = PLAIN_STYLES[turn % len(PLAIN_STYLES)]
        return alongside(search, self.workers, length / _WORK_OF_A_CP_SAT_SECOND, style)


@dataclass
class _Turn:
    work: Work
    due: float
    share: float


class _Turns:
    """The steps that have not ended. The one that has had least for its share goes next."""

    def __init__(self, search: Search, steps: list[tuple[Step, int, float]]) -> None:
        self._search = search
        self._turns = [_Turn(step(search), delay, share) for step, delay, share in steps]

    def __bool__(self) -> bool:
        return bool(self._turns)

    def work(self, amount: float) -> None:
        while self._turns and amount > 0 and not self._search.done:
            self._search.deadline.check()
            turn = min(self._turns, key=lambda turn: turn.due)
            done = next(turn.work, None)
            if done is None:
                self._turns.remove(turn)
            else:
                if self._search.unbilled:
                    done, self._search.unbilled = done + self._search.unbilled, 0
                turn.due += done / turn.share
                if not isinstance(done, Wait):
                    amount, self._search.work = amount - done, self._search.work + done


def obstacle(query: Query) -> str | None:
    """Why no CP-SAT model of the query can be built, with the remedy."""
    if not query.fits_words:
        return (
            "In whole units, the total votes times the total weight is past the limit of "
            f"10^{len(str(MAX_PRODUCT)) - 1} for CP-SAT. Round the votes or the weights."
        )
    if (cells := query.cells) > _MOST_CELLS:
        return (
            f"The CP-SAT model would have {cells:,} parts, past the limit of {_MOST_CELLS:,}. "
            "Round the weights, so that fewer of them differ."
        )
    return None


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
