"""Seat prices from the linear programme over whole bundles, and the exact bound that they give.

Give each seat any whole price. An assignment's cost is then the price of all seats plus, for each
party, the cost of its bundle less that bundle's price. The least of the latter over all bundles
comes from one knapsack table, so the sum bounds every assignment. The linear programme, in floats,
only proposes the prices.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp

from wsam_opt.halves import Integers
from wsam_opt.solver.search import Search

UNREACHABLE = 1 << 60
_STEPS_A_UNIT = 1 << 16  # costs are counted in this many steps to a unit of weight


class Prices(NamedTuple):
    of_kinds: list[int]
    tables: Integers  # the highest price of each total, from the open seats from each position on
    least: list[int]  # for each class of parties, the least of a bundle's cost less its price
    bound: int  # on the cost of an assignment


class BundleProgramme:
    """Costs are excesses in steps, rounded down. Without an objective, they are all 0."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self.query = query = search.query
        n, kinds = query.scaled.n, query.open_kinds
        self.classes = query.twins
        self.is_costed = not search.first or search.is_capped
        self.top = min(query.scaled.omega, max(self._high(twins[0]) for twins in self.classes))
        self.kind_at = [
            index
            for index, kind in enumerate(kinds)
            for _ in range(min(len(kind.seats), self.top // kind.weight))
        ]
        self.weights = [kinds[index].weight for index in self.kind_at]
        self._n = n
        self._seen: set[tuple[int, tuple[int, ...]]] = set()
        self.columns: list[tuple[int, tuple[int, ...], pywraplp.Variable]] = []

    def _high(self, party: int) -> int:
        query, search = self.query, self._search
        within_limit = (query.scaled.targets[party] + search.limit) // query.scaled.n
        return min(search.domains[party].high, within_limit) - query.bases[party]

    def to_steps(self, excess: int) -> int:
        return excess * _STEPS_A_UNIT // self._n if self.is_costed else 0

    def to_excess(self, cost: int) -> int:
        """The least excess of an assignment that costs this much or more."""
        if self.is_costed:
            return -(-cost * self._n // _STEPS_A_UNIT)
        return self._search.limit + 1 if cost > 0 else 0

    def costs(self, party: int) -> Integers:
        """The cost of each total of open seats, unreachable where the party may not have it."""
        query, domain = self.query, self._search.domains[party]
        base, target = query.bases[party], query.scaled.targets[party]
        low = max(0, domain.low - base, -((self._search.limit - target) // self._n) - base)
        totals = np.arange(self.top + 1, dtype=np.int64)
        costs = np.zeros_like(totals)
        if self.is_costed:
            costs = np.maximum(0, (totals + base) * _STEPS_A_UNIT + self.to_steps(-target))
        costs[(totals < low) | (totals > self._high(party))] = UNREACHABLE
        return costs

    def table(self, prices: list[int]) -> Integers:
        tables = np.empty((len(self.weights) + 1, self.top + 1), dtype=np.int64)
        tables[-1], tables[-1, 0] = -UNREACHABLE, 0
        for at in reversed(range(len(self.weights))):
            weight, row, rest = self.weights[at], tables[at], tables[at + 1]
            row[:weight] = rest[:weight]
            np.maximum(rest[weight:], rest[:-weight] + prices[self.kind_at[at]], out=row[weight:])
        return tables

    def _dearest(self, tables: Integers, total: int) -> tuple[int, ...]:
        bundle, at = [], 0
        while total:
            at += int((tables[at:, total] == tables[at, total]).sum()) - 1
            bundle.append(self.kind_at[at])
            total -= self.weights[at]
            at += 1
        return tuple(bundle)

    def solve(self) -> Generator[int, None, Prices]:
        """Generate columns until none helps, and return the prices with the best bound."""
        kinds = self.query.open_kinds
        self.solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        self.seat_rows = [solver.Constraint(len(k.seats), len(k.seats)) for k in kinds]
        self.class_rows = [solver.Constraint(len(t), len(t)) for t in self.classes]
        self.penalty = penalty = 1.0 + 4 * self.top * self.is_costed
        for row in self.seat_rows + self.class_rows:
            for sign in (1, -1):
                slack = solver.NumVar(0, solver.infinity(), "")
                row.SetCoefficient(slack, sign)
                solver.Objective().SetCoefficient(slack, penalty)
        self._costs = [self.costs(twins[0]) for twins in self.classes]
        best = self._priced([kind.weight * _STEPS_A_UNIT // 2 * self.is_costed for kind in kinds])
        self._add_columns(best)
        work = 200 + len(self.weights) * (3 + self.top // 600) + 60 * len(self.classes)
        self.its = 0
        while solver.Solve() == solver.OPTIMAL:
            self.its += 1
            value = solver.Objective().Value() * _STEPS_A_UNIT
            if (
                value - best.bound < _STEPS_A_UNIT / 2000
                or self.to_excess(best.bound) > self._search.limit
            ):
                break
            duals = [row.dual_value() * _STEPS_A_UNIT for row in self.seat_rows]
            self._class_duals = [row.dual_value() * _STEPS_A_UNIT for row in self.class_rows]
            yield work + solver.iterations() * 20
            # Prices near the best so far converge far sooner than the raw ones.
            for trust in (0.8, 0.5, 0.0):
                mixed = [
                    round(trust * a + (1 - trust) * b)
                    for a, b in zip(best.of_kinds, duals, strict=True)
                ]
                prices = self._priced(mixed)
                best = max(best, prices, key=lambda found: found.bound)
                if self._add_columns(prices, duals):
                    break
            else:
                break
        return best

    def _priced(self, prices: list[int]) -> Prices:
        tables = self.table(prices)
        least = [int((costs - tables[0]).min()) for costs in self._costs]
        bound = sum(
            price * len(k.seats) for price, k in zip(prices, self.query.open_kinds, strict=True)
        )
        bound += sum(cost * len(twins) for cost, twins in zip(least, self.classes, strict=True))
        return Prices(prices, tables, least, bound)

    def _add_columns(self, prices: Prices, duals: list[float] | None = None) -> bool:
        """Add each class's best bundles. True if the programme can use one."""
        helps = False
        for index, costs in enumerate(self._costs):
            margins = costs - prices.tables[0]
            count = min(len(margins), 1 + 12 // len(self._costs))
            for total in np.argpartition(margins, count - 1)[:count].tolist():
                if margins[total] > UNREACHABLE // 2:
                    continue
                bundle = self._dearest(prices.tables, total)
                if (index, bundle) in self._seen:
                    continue
                if duals is not None:
                    if (
                        costs[total]
                        - sum(duals[kind] for kind in bundle)
                        - self._class_duals[index]
                        > -1
                    ):
                        continue
                helps = True
                self._seen.add((index, bundle))
                column = self.solver.NumVar(0, self.solver.infinity(), "")
                self.class_rows[index].SetCoefficient(column, 1)
                for kind in set(bundle):
                    self.seat_rows[kind].SetCoefficient(column, bundle.count(kind))
                self.solver.Objective().SetCoefficient(column, int(costs[total]) / _STEPS_A_UNIT)
                self.columns.append((index, bundle, column))
        return helps

    def bundles(
        self, prices: Prices, index: int, gap: int
    ) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Each bundle of a class whose cost less price is within the gap of the least."""
        tables, weights, kind_at = prices.tables, self.weights, self.kind_at
        margins = self._costs[index] - tables[0] - prices.least[index]
        for total in np.flatnonzero(margins <= gap).tolist():
            stack = [(0, total, int(self._costs[index][total]) - prices.least[index], ())]
            while stack:
                start, rest, owed, bundle = stack.pop()
                if not rest:
                    yield owed, bundle
                    continue
                for at in range(start, len(weights)):
                    if owed - tables[at, rest] > gap:
                        break
                    if weights[at] <= rest and (at == start or kind_at[at] != kind_at[at - 1]):
                        left = owed - prices.of_kinds[kind_at[at]]
                        if left - tables[at + 1, rest - weights[at]] <= gap:
                            stack.append((at + 1, rest - weights[at], left, (*bundle, kind_at[at])))
