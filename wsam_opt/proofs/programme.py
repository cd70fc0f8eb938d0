"""Seat prices from the linear programme over whole bundles, by column generation.

All of this is in floats, and only proposes: the checker works the bound out again from the prices.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import pywraplp

from wsam_opt.proofs.checker import FINE, Box, Counts, Knapsack, Rivals, dot

Floats = NDArray[np.float64]

_MOST_ROUNDS = 400
_TRUST = (0.7, 0.0)  # prices near the best so far converge sooner than the raw ones


class Pricing(NamedTuple):
    prices: list[int]
    tolls: list[int]
    shares: dict[tuple[int, Counts], float]  # how much of each bundle each party takes


class _Table:
    """A knapsack over the party's free seats, for each total in its range."""

    def __init__(self, rivals: Rivals, box: Box, p: int, unit: int) -> None:
        self._least, self._weights = box.least[p], rivals.weights
        self._base = dot(self._least, self._weights)
        self._seats = [j for j, count in enumerate(box.free(p)) for _ in range(count)]
        totals = range(max(self._base, box.low[p]), box.high[p] + 1)
        lightest = rivals.lightest(box, p, rivals.poorest(box))
        falling = [-self._weights[j] for j in self._seats]
        self._rows = np.searchsorted(falling, [-lightest(r) for r in totals], side="right")
        self._totals = np.array(totals) - self._base
        self._costs = np.array([rivals.cost(p, r) / unit for r in totals])
        self.work = (len(self._seats) + 5) * (30 + box.high[p] // 50)

    def best(self, prices: Floats) -> tuple[float, Counts]:
        """The least of cost less price, and a bundle that has it."""
        table = np.empty((len(self._seats) + 1, self._totals[-1] + 1))
        table[0], table[0, 0] = -np.inf, 0
        for at, j in enumerate(self._seats):
            w, last, row = self._weights[j], table[at], table[at + 1]
            row[:w] = last[:w]
            np.maximum(last[w:], last[:-w] + prices[j], out=row[w:])
        values = self._costs - table[self._rows, self._totals]
        best = int(values.argmin())
        counts, total = list(self._least), self._totals[best]
        for at in reversed(range(self._rows[best])):
            if table[at + 1, total] > table[at, total]:
                counts[self._seats[at]] += 1
                total -= self._weights[self._seats[at]]
        return float(values[best] - prices @ self._least), tuple(counts)


class _List:
    """All of the party's bundles, where the weights are too large for a table."""

    def __init__(self, rivals: Rivals, box: Box, p: int, unit: int) -> None:
        listed = list(Knapsack(rivals, box, p, [0] * len(rivals.kinds)).bundles(rivals.cap))
        self._bundles = [counts for counts, _, _ in listed]
        self._counts = np.array(self._bundles, dtype=float)
        self._costs = np.array([cost / unit for _, cost, _ in listed])
        self.work = 100 + self._counts.size // 50

    def best(self, prices: Floats) -> tuple[float, Counts]:
        if not self._bundles:
            return np.inf, ()
        values = self._costs - self._counts @ prices
        return float(values.min()), self._bundles[values.argmin()]


class Programme:
    """Keeps the bundles that it has seen, to start the next box from them."""

    def __init__(self, rivals: Rivals) -> None:
        self._rivals = rivals
        self._seen: dict[tuple[int, Counts], None] = {}
        kinds, rows = len(rivals.kinds), len(rivals.rows)
        self._unit = max(rivals.cap // 100, FINE * FINE if not rivals.adds else FINE)
        self._needs = np.array([*rivals.counts, *(most for _, most in rivals.rows)], dtype=float)
        # For each party, what a seat of each kind adds to each rule's row.
        self._charges = np.zeros((len(rivals.parties), rows, kinds))
        for row, (terms, _) in enumerate(rivals.rows):
            for p, j, sign in terms:
                self._charges[p, row, j] = sign
        self._duals = np.zeros(kinds + rows)

    def solve(self, box: Box, by_table: bool) -> Pricing:
        rivals, kinds, unit = self._rivals, len(self._rivals.kinds), self._unit
        firsts = [rivals.twins(box, p)[0] for p in rivals.parties]
        made = {p: (_Table if by_table else _List)(rivals, box, p, unit) for p in set(firsts)}
        parties = [made[p] for p in firsts]
        solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        rows = [
            solver.Constraint(need if row < kinds else -solver.infinity(), need)
            for row, need in enumerate([*self._needs, *[1.0] * len(parties)])
        ]
        for at, row in enumerate(rows):
            if at >= len(self._needs):
                row.SetLb(1)
            for sign in (1, -1):
                row.SetCoefficient(slack := solver.NumVar(0, solver.infinity(), ""), sign)
                solver.Objective().SetCoefficient(slack, 1000 if rivals.adds else 1)
        columns: dict[tuple[int, Counts], pywraplp.Variable] = {}

        def add(p: int, counts: Counts) -> None:
            if (p, counts) not in columns:
                rivals.e.tick(500)
                self._seen[p, counts] = None
                columns[p, counts] = share = solver.NumVar(0, solver.infinity(), "")
                cost = rivals.cost(p, dot(counts, rivals.weights)) / unit
                solver.Objective().SetCoefficient(share, cost)
                rows[len(self._needs) + p].SetCoefficient(share, 1)
                for row, use in enumerate([*counts, *self._charges[p] @ counts]):
                    if use:
                        rows[row].SetCoefficient(share, float(use))

        def bound_at(duals: Floats) -> float:
            bound = float(duals @ self._needs)
            for p, party in enumerate(parties):
                rivals.e.tick(party.work)
                value, counts = party.best(duals[:kinds] + duals[kinds:] @ self._charges[p])
                bound += value
                if value < np.inf:
                    add(p, counts)
            return bound

        for p, counts in self._fitting(box):
            add(p, counts)
        best, bound = self._duals, bound_at(self._duals)
        shares: dict[tuple[int, Counts], float] = {}
        for _ in range(_MOST_ROUNDS):
            if bound > rivals.cap / unit + 1e-3 or solver.Solve() != solver.OPTIMAL:
                break
            rivals.e.tick(20 * len(columns) + solver.iterations() * len(rows) * 3)
            shares = {
                key: x for key, share in columns.items() if (x := share.solution_value()) > 1e-6
            }
            if solver.Objective().Value() - bound < 1e-4:
                break
            duals = np.array([row.dual_value() for row in rows[: len(self._needs)]])
            duals[kinds:] = np.minimum(duals[kinds:], 0)
            before = len(columns), bound
            for trust in _TRUST:
                mixed = trust * best + (1 - trust) * duals
                if (found := bound_at(mixed)) > bound:
                    best, bound = mixed, found
                if len(columns) > before[0]:
                    break
            if (len(columns), bound) == before:
                break
        self._duals = best
        exact = [round(dual * 2**40) * unit >> 40 for dual in best.tolist()]
        return Pricing(exact[:kinds], [-toll for toll in exact[kinds:]], shares)

    def _fitting(self, box: Box) -> list[tuple[int, Counts]]:
        rivals, fitting = self._rivals, []
        lightest = [rivals.lightest(box, p, rivals.poorest(box)) for p in rivals.parties]
        for p, counts in list(self._seen)[-1500:]:
            total = dot(counts, rivals.weights)
            if box.low[p] <= total <= box.high[p]:
                bar = lightest[p](total)
                limits = zip(box.least[p], counts, box.most[p], rivals.weights, strict=True)
                if all(a <= c <= (b if w >= bar else a) for a, c, b, w in limits):
                    fitting.append((p, counts))
        return fitting
