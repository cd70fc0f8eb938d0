"""The one place that calls CP-SAT, with a guard for each of its known pitfalls."""

from __future__ import annotations

import queue
import threading
from collections.abc import Iterator
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from wsam_opt.core.deadline import Deadline
from wsam_opt.errors import InternalError
from wsam_opt.results import Status

_POLL_SECONDS = 0.02
_GRACE_SECONDS = 0.25
_GUARDS = {
    # Inclusion presolve can lose optima once coefficients add up past 2^31 (or-tools issue 5293).
    "presolve_inclusion_work_limit": 0,
    # The default gap is tested in doubles, which cannot tell large neighbours apart.
    "absolute_gap_limit": 0.0,
    # Its own handler would swallow KeyboardInterrupt.
    "catch_sigint_signal": False,
    # Several give different optima from run to run, even when interleaved, and ten or more can
    # report a false INFEASIBLE (or-tools issue 5295).
    "num_workers": 1,
}
# Where little is left open, propagation does the work, and simplifying only takes time.
UNSIMPLIFIED: dict[str, Any] = {
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "linearization_level": 0,
}
_LARGEST_CYCLE = 1 << 20
_LARGEST_PRESOLVED = 1 << 31


def guards_for(largest: int) -> dict[str, Any]:
    """The further parameters for a model whose terms can be this large."""
    guards: dict[str, Any] = {}
    if largest >= _LARGEST_CYCLE:
        # The newer propagator can narrow a cycle of bounds one unit at a time, deaf to the time
        # limit, until the memory is full.
        guards |= {"new_linear_propagation": False}
    if largest >= _LARGEST_PRESOLVED:
        # Presolve and probing can lose solutions, or make the objective overflow.
        guards |= {"cp_model_presolve": False, "cp_model_probing_level": 0}
    return guards


class Outcome(NamedTuple):
    status: Status
    values: list[int] | None  # of the best solution, by variable index
    bound: int  # on a minimised objective, without its constant term
    work: float  # in CP-SAT's deterministic seconds

    def value(self, variable: cp_model.IntVar) -> int:
        assert self.values is not None
        return self.values[variable.index]


class _Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self, found: queue.SimpleQueue[list[int]]) -> None:
        super().__init__()
        self._found = found

    def on_solution_callback(self) -> None:
        self._found.put(list(self.response_proto.solution))


class Run:
    """A solve in a thread of its own, which leaves the caller free to work or be interrupted."""

    def __init__(self, model: cp_model.CpModel, deadline: Deadline, **parameters: Any) -> None:
        self._model, self._deadline = model, deadline
        self._solver = solver = cp_model.CpSolver()
        for name, value in (parameters | _GUARDS).items():
            setattr(solver.parameters, name, value)
        self._found: queue.SimpleQueue[list[int]] = queue.SimpleQueue()
        self._finished = threading.Event()
        self._status: Any = None
        self._started = False

    def start(self, report: bool = False) -> None:
        """Begin. With ``report``, ``solutions`` gets each one on the way."""
        if self._started:
            return
        self._started = True
        self._solver.parameters.max_time_in_seconds = self._deadline.remaining
        threading.Thread(target=self._solve, args=[report], name="CP-SAT").start()

    def _solve(self, report: bool) -> None:
        try:
            reporter = _Reporter(self._found) if report else None
            self._status = self._solver.solve(self._model, reporter)
        finally:
            self._finished.set()

    def solutions(self) -> Iterator[list[int]]:
        """Solutions as they come, until the solve ends or the deadline passes.

        Bounds wait for the outcome: those on the way are rounded doubles, and can be too high.
        """
        while not self._finished.wait(_POLL_SECONDS) and not self._deadline.expired:
            while not self._found.empty():
                yield self._found.get()
        while not self._found.empty() and not self._deadline.expired:
            yield self._found.get()

    def stop(self) -> Outcome:
        """End the solve, if it still runs, and say how it stands."""
        grace = Deadline(_GRACE_SECONDS)
        # A request to stop is lost if it comes before the solve has begun, so it is repeated.
        while self._started and not self._finished.is_set() and not grace.expired:
            self._solver.stop_search()
            self._finished.wait(0.002)
        if not self._finished.is_set():
            threading.Thread(target=self._keep_stopping, daemon=True).start()
            return Outcome(Status.UNKNOWN, None, -(1 << 63), 0.0)
        return self._outcome()

    def _keep_stopping(self) -> None:
        while self._started and not self._finished.wait(_POLL_SECONDS):
            self._solver.stop_search()

    def _outcome(self) -> Outcome:
        if self._status is None or self._status == cp_model.MODEL_INVALID:
            raise InternalError(f"CP-SAT rejected the model: {self._model.validate()[:300]}")
        response = self._solver.response_proto
        bound, work = response.inner_objective_lower_bound, response.deterministic_time
        if self._status == cp_model.INFEASIBLE:
            return Outcome(Status.INFEASIBLE, None, bound, work)
        if self._status == cp_model.UNKNOWN:
            # A solve that was cut short in presolve leaves the bound unset.
            return Outcome(Status.UNKNOWN, None, bound or -(1 << 63), work)
        values = list(response.solution)
        objective = self._model.proto.objective if self._model.has_objective() else None
        terms = zip(objective.vars, objective.coeffs, strict=True) if objective else ()
        # OPTIMAL has been seen after a stop (or-tools issue 4430), so the bound must agree.
        proved = objective is None or sum(c * values[v] for v, c in terms) <= bound
        return Outcome(Status.OPTIMAL if proved else Status.FEASIBLE, values, bound, work)


def run(model: cp_model.CpModel, deadline: Deadline, **parameters: Any) -> Outcome:
    """Solve and wait. A model without an objective is "optimal" once it has a solution."""
    solve = Run(model, deadline, **parameters)
    try:
        solve.start()
        for _ in solve.solutions():
            pass
    finally:
        outcome = solve.stop()
    return outcome
