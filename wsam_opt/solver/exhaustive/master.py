"""The restricted master problem of column generation, in floats, on GLOP.

Slack on every row keeps it feasible. What the slack costs holds the duals in a box: near a centre
they converge in fewer rounds. This is Marsten's box-step method.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from ortools.linear_solver import pywraplp

from wsam_opt.core.deadline import Deadline

Key = TypeVar("Key", bound=Hashable)
_NONE = 1e-6


class Solution(NamedTuple):
    value: float
    duals: list[float]
    has_slack: bool
    work: int


class Master(Generic[Key]):
    """Least cost, with each row's sum in its range."""

    def __init__(self, ranges: Sequence[tuple[float, float]]) -> None:
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        self.rows = [solver.Constraint(*ends) for ends in ranges]
        self._slacks = [solver.NumVar(0, solver.infinity(), "") for _ in 2 * self.rows]
        for at, slack in enumerate(self._slacks):
            self.rows[at // 2].SetCoefficient(slack, (-1) ** at)
        self.columns: dict[Key, pywraplp.Variable] = {}

    def box(self, centre: Sequence[float], width: float, penalty: float) -> None:
        """Keep the first duals this near their centre, and the others within the penalty of 0."""
        objective = self._solver.Objective()
        for at, slack in enumerate(self._slacks):
            row, sign = at // 2, (-1) ** at
            objective.SetCoefficient(
                slack, width + sign * centre[row] if row < len(centre) else penalty
            )

    def add(self, key: Key, cost: float, uses: Mapping[int, float]) -> None:
        self.columns[key] = share = self._solver.NumVar(0, self._solver.infinity(), "")
        self._solver.Objective().SetCoefficient(share, cost)
        for row, use in uses.items():
            self.rows[row].SetCoefficient(share, use)

    def solve(self, deadline: Deadline) -> Solution | None:
        solver = self._solver
        solver.SetTimeLimit(int(1000 * min(deadline.remaining, 1e6)) + 1)
        if solver.Solve() != solver.OPTIMAL:
            return None
        return Solution(
            solver.Objective().Value(),
            [row.dual_value() for row in self.rows],
            any(slack.solution_value() > _NONE for slack in self._slacks),
            300 + len(self.columns) + solver.iterations() * len(self.rows) // 3,
        )

    def shares(self) -> dict[Key, float]:
        """The columns of the latest solution, unless one has been added since."""
        values = ((key, share.solution_value()) for key, share in self.columns.items())
        return {key: value for key, value in values if value > _NONE}
