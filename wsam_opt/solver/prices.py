"""Seat prices from the linear programme over whole bundles, and the exact bound that they give.

Give each seat any whole price. An assignment's cost is then the price of all seats plus, for each
party, the cost of its bundle less that bundle's price. The least of the latter over all bundles
comes from a knapsack table, so the sum bounds every assignment. The linear programme, in floats,
only proposes the prices.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from operator import mul
from typing import NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp

from wsam_opt.halves import Integers
from wsam_opt.solver.knapsack import UNREACHABLE, Bundle, Knapsack
from wsam_opt.solver.search import Search

_STEPS = 1 << 16  # to a unit of weight
_DEAREST = 1 << 44  # keeps sums of prices far from overflow
_CLOSE_ENOUGH = _STEPS / 2000
_TRUST = (0.8, 0.5, 0.0)  # prices near the best so far converge far sooner than the raw ones

Column = tuple[int, Bundle]  # a class of ``query.twins``, and a bundle for one of its parties


class Prices(NamedTuple):
    table: Knapsack
    least: list[int]  # for each class, the least of a bundle's cost less its price
    bound: int  # on the cost of the wanted assignments


class BundleProgramme:
    """Costs are excesses in small steps, rounded down. Without an objective, they are all 0."""

    def __init__(self, search: Search) -> None:
        self._search, self._query = search, search.query
        query = search.query
        self.is_costed = not search.first or search.is_capped
        self._weights = [kind.weight for kind in query.open_kinds]
        self.seats_left = [len(kind.seats) for kind in query.open_kinds]
        self.parties_left = [len(twins) for twins in query.twins]
        self._settled_cost = 0
        windows = [self._window(twins[0]) for twins in query.twins]
        self._top = max(0, *(high for _, high in windows))
        self._costs = [
            self._cost_of_totals(twins[0], *window)
            for twins, window in zip(query.twins, windows, strict=True)
        ]
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        self._rows = [solver.Constraint(need, need) for need in self.seats_left + self.parties_left]
        for row in self._rows:
            for sign in (1, -1):
                row.SetCoefficient(slack := solver.NumVar(0, solver.infinity(), ""), sign)
                solver.Objective().SetCoefficient(slack, 1 + 4 * self._top * self.is_costed)
        self._columns: dict[Column, pywraplp.Variable] = {}
        self._last = [weight * _STEPS // 2 * self.is_costed for weight in self._weights]
        self.shares: dict[Column, float] = {}  # the programme's latest solution

    def to_steps(self, excess: int) -> int:
        return excess * _STEPS // self._query.scaled.n if self.is_costed else 0

    def to_excess(self, cost: int) -> int:
        """The least excess of a wanted assignment that costs this much or more."""
        if self.is_costed:
            return -(-cost * self._query.scaled.n // _STEPS)
        return self._search.limit + 1 if cost > 0 else 0

    def _window(self, party: int) -> tuple[int, int]:
        """The least and the most weight of open seats that the party has in a wanted assignment."""
        query, domain, limit = self._query, self._search.domains[party], self._search.limit
        n, target, base = query.scaled.n, query.scaled.targets[party], query.bases[party]
        low, high = (
            max(domain.low, -((limit - target) // n)),
            min(domain.high, (target + limit) // n),
        )
        return low - base, high - base

    def _cost_of_totals(self, party: int, low: int, high: int) -> Integers:
        query, totals = self._query, np.arange(self._top + 1, dtype=np.int64)
        at_base = query.scaled.n * query.bases[party] - query.scaled.targets[party]
        costs = np.maximum(0, totals * _STEPS * self.is_costed + self.to_steps(at_base))
        return np.where((totals >= low) & (totals <= high), costs, UNREACHABLE)

    def cost(self, column: Column) -> int:
        return int(self._costs[column[0]][sum(self._weights[kind] for kind in column[1])])

    def solve(self) -> Generator[int, None, Prices]:
        """Generate columns until none helps, and return the prices with the best bound."""
        solver, kinds = self._solver, len(self._weights)
        best = self._priced(self._last)
        self._add_columns(best, None)
        while self.to_excess(best.bound) <= self._search.limit:
            solver.SetTimeLimit(int(1000 * min(self._search.deadline.remaining, 1e6)) + 1)
            if solver.Solve() != solver.OPTIMAL:
                self.shares = {}
                break
            work = 300 + 2 * len(self._columns) + solver.iterations() * len(self._rows) // 3
            values = ((column, share.solution_value()) for column, share in self._columns.items())
            self.shares = {column: value for column, value in values if value > 1e-6}
            value = solver.Objective().Value() * _STEPS + self._settled_cost
            duals = [row.dual_value() * _STEPS for row in self._rows]
            yield work
            if value - max(best.bound, 0) < _CLOSE_ENOUGH:
                break
            for trust in _TRUST:
                pairs = zip(best.table.prices, duals[:kinds], strict=True)
                prices = self._priced([round(trust * a + (1 - trust) * b) for a, b in pairs])
                best = max(best, prices, key=lambda found: found.bound)
                yield prices.table.work + 60 * max(12, len(self._costs))
                if self._add_columns(prices, duals):
                    break
            else:
                break
        self._last = list(best.table.prices)
        return best

    def _priced(self, prices: Sequence[int]) -> Prices:
        prices = [max(-_DEAREST, min(price, _DEAREST)) for price in prices]
        table = Knapsack(self._weights, self.seats_left, prices, self._top)
        least = [int((costs - table.highest).min()) for costs in self._costs]
        bound = sum(map(mul, prices, self.seats_left)) + sum(map(mul, least, self.parties_left))
        return Prices(table, least, bound + self._settled_cost)

    def _add_columns(self, prices: Prices, duals: list[float] | None) -> bool:
        """Add each class's best bundles. True if the programme can use one."""
        before, kinds = len(self._columns), len(self._weights)
        for group, costs in enumerate(self._costs):
            margins = costs - prices.table.highest
            count = min(len(margins), 1 + 12 // len(self._costs)) if self.parties_left[group] else 0
            for total in np.argpartition(margins, count - 1)[:count].tolist():
                if margins[total] < UNREACHABLE // 2:
                    bundle = prices.table.dearest(total)
                    worth = sum(duals[row] for row in (*bundle, kinds + group)) if duals else np.inf
                    if (group, bundle) not in self._columns and worth > costs[total] + 1:
                        self._add((group, bundle))
        return len(self._columns) > before

    def _add(self, column: Column) -> None:
        solver, (group, bundle) = self._solver, column
        self._columns[column] = share = solver.NumVar(0, solver.infinity(), "")
        for row, count in Counter((*bundle, len(self._weights) + group)).items():
            self._rows[row].SetCoefficient(share, count)
        solver.Objective().SetCoefficient(share, self.cost(column) / _STEPS)

    def settle(self, column: Column, times: int = 1) -> None:
        """Hand out this bundle for good, or with ``times=-1`` take it back."""
        group, bundle = column
        self.parties_left[group] -= times
        self._settled_cost += times * self.cost(column)
        for kind in bundle:
            self.seats_left[kind] -= times
        needs = self.seats_left + self.parties_left
        for row in (*bundle, len(self._weights) + group):
            self._rows[row].SetBounds(needs[row], needs[row])

    def fits(self, column: Column) -> bool:
        group, bundle = column
        enough = all(bundle.count(kind) <= self.seats_left[kind] for kind in bundle)
        return enough and self.parties_left[group] > 0

    def cheap_columns(self, prices: Prices, gap: int) -> Iterator[tuple[int, Column]]:
        """Each column whose margin, its cost less price above its class's least, fits the gap."""
        for group, costs in enumerate(self._costs):
            owed = costs - prices.least[group] - gap
            for total in np.flatnonzero(owed <= prices.table.highest).tolist():
                for spare, bundle in prices.table.bundles(total, int(owed[total])):
                    yield gap - spare, (group, bundle)
