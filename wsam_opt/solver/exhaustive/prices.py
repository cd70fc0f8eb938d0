"""Column generation over whole bundles, and the Lagrangian bound from its dual seat prices.

Give each seat any whole price. An assignment's cost is then the price of all seats plus, for each
party, the cost of its bundle less that bundle's price. The least of the latter over all bundles
comes from a knapsack table, so the sum bounds every assignment. The linear programme, in floats,
only proposes the prices. Each rule's row is relaxed too, with a multiplier of the right sign.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator
from operator import mul
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from ortools.linear_solver import pywraplp

from wsam_opt.core.halves import Integers
from wsam_opt.solver.exhaustive.covers.columns import Columns, window
from wsam_opt.solver.exhaustive.knapsack import UNREACHABLE, Bundle, Knapsack
from wsam_opt.solver.exhaustive.rule_rows import Row, allowance_rows, party_rows
from wsam_opt.solver.search import Search
from wsam_opt.solver.totals.regions import Region

_STEPS = 1 << 16  # to a unit of weight
_DEAREST = 1 << 40  # keeps sums of prices far from overflow
_DEAREST_EXCESS = 1 << 21  # likewise, since a table has under 2^25 totals
_CLOSE_ENOUGH = _STEPS / 2000
_TRUST = (0.8, 0.5, 0.0)  # dual smoothing: prices near the best so far converge far sooner

Column = tuple[int, Bundle]  # a class of ``query.twins``, and a bundle for one of its parties


# A search's latest prices and columns, by whether the cost is the excess. The next starts there.
_SOLVED: WeakKeyDictionary[Search, dict[bool, tuple[list[int], list[Column]]]] = WeakKeyDictionary()


class Prices(NamedTuple):
    duals: list[int]  # for each open kind, and then each rule row
    tables: list[Knapsack]  # for each class
    least: list[int]  # for each class, the least of a bundle's cost less its price
    bound: int  # on the cost of the wanted assignments
    costs: list[Integers]  # for each class, by total


class BundleProgramme:
    """Costs are excesses in small steps, rounded down. Without an objective, they are all 0.

    With ``by_allowance``, a bundle costs what it uses of the last allowance instead, and the limit
    on the excess becomes the last rule.
    """

    def __init__(self, search: Search, region: Region, by_allowance: bool = False) -> None:
        self._search, self._query, self._region = search, search.query, region
        query = search.query
        self.is_costed = not search.first or search.is_capped
        self._weights = [kind.weight for kind in query.open_kinds]
        self._rules = list(allowance_rows(query))
        self._measure = self._rules.pop() if by_allowance else None
        for group, twins in enumerate(query.twins if query.is_ruled else ()):
            self._rules += [Row(r.charges, r.most * len(twins)) for r in party_rows(query, group)]
        self._rules += [Row({}, self._to_steps(self.limit))] * by_allowance
        self._first_class = len(self._weights) + len(self._rules)
        self._excess_row = self._first_class - 1 if by_allowance else -1
        # What is left of each kind, each rule and each class.
        self._needs = [len(kind.seats) for kind in query.open_kinds]
        self._needs += [rule.most for rule in self._rules] + [len(twins) for twins in query.twins]
        self._settled_cost = 0
        windows = [window(region._replace(excess=self.limit), twins[0]) for twins in query.twins]
        self._top = max(0, *(high for _, high in windows))
        self._costs = [
            self._cost_of_totals(twins[0], *ends)
            for twins, ends in zip(query.twins, windows, strict=True)
        ]
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        self._rows = [solver.Constraint(*self._range(row)) for row in range(len(self._needs))]
        self._slacks = [solver.NumVar(0, solver.infinity(), "") for _ in 2 * self._rows]
        for at, slack in enumerate(self._slacks):
            self._rows[at // 2].SetCoefficient(slack, (-1) ** at)
        self._penalise(
            1 + (len(query.open_seats) if by_allowance else 4 * self._top * self.is_costed)
        )
        self._columns: dict[Column, pywraplp.Variable] = {}
        self._last = [
            weight * _STEPS // 2 * (self.is_costed and not by_allowance) for weight in self._weights
        ]
        self._last += [0] * len(self._rules)
        self.shares: dict[Column, float] = {}  # the programme's latest solution

    def _penalise(self, penalty: int) -> None:
        self._penalty = penalty
        for slack in self._slacks:
            self._solver.Objective().SetCoefficient(slack, penalty)

    @property
    def limit(self) -> int:
        return self._search.most_excess(self._region)

    @property
    def seats_left(self) -> list[int]:
        return self._needs[: len(self._weights)]

    @property
    def parties_left(self) -> list[int]:
        return self._needs[self._first_class :]

    def _range(self, row: int) -> tuple[float, float]:
        is_rule = len(self._weights) <= row < self._first_class
        need = self._in_the_programme(row, self._needs[row])
        return -np.inf if is_rule else need, need

    def _in_the_programme(self, row: int, amount: int) -> float:
        return amount / _STEPS if row == self._excess_row else amount

    def _excess(self, column: Column) -> int:
        return int(self._costs[column[0]][sum(self._weights[kind] for kind in column[1])])

    def _uses(self, column: Column) -> Counter[int]:
        """The column's coefficient in each row."""
        group, bundle = column
        uses = Counter((*bundle, self._first_class + group))
        for row, rule in enumerate(self._rules, start=len(self._weights)):
            if group in rule.charges:
                uses[row] = int(rule.charges[group][list(bundle)].sum())
        if self._measure is not None:
            uses[self._excess_row] = self._excess(column)
        return uses

    def most_cost(self, excess: int) -> int:
        """Of a wanted assignment within this excess."""
        return self._to_steps(excess) if self._measure is None else self._measure.most * _STEPS

    def least_use(self, cost: int) -> int:
        """Of the last allowance, by an assignment that costs this much or more."""
        assert self._measure is not None
        allowance = self._query.allowances[-1]
        return (
            -(-cost // _STEPS) + min(allowance.most, len(allowance.favoured)) - self._measure.most
        )

    def _to_steps(self, excess: int) -> int:
        return excess * _STEPS // self._query.scaled.n if self.is_costed else 0

    def to_excess(self, cost: int) -> int:
        """The least excess of a wanted assignment that costs this much or more."""
        if self.is_costed and self._measure is None:
            return -(-cost * self._query.scaled.n // _STEPS)
        return self.limit + 1 if cost > self.most_cost(0) else 0

    def _cost_of_totals(self, party: int, low: int, high: int) -> Integers:
        query, totals = self._query, np.arange(self._top + 1, dtype=np.int64)
        at_base = query.scaled.n * query.bases[party] - query.scaled.targets[party]
        costs = np.maximum(0, totals * _STEPS * self.is_costed + self._to_steps(at_base))
        return np.where((totals >= low) & (totals <= high), costs, UNREACHABLE)

    def cost(self, column: Column) -> int:
        group, bundle = column
        if self._measure is not None:
            return _STEPS * int(self._measure.charges[group][list(bundle)].sum())
        return self._excess(column)

    def solve(self) -> Generator[int, None, Prices]:
        """Generate columns until none helps, and return the prices with the best bound."""
        solver = self._solver
        best = self._priced(self._last)
        is_fresh, key = not self._columns, self._measure is None
        solved = _SOLVED.setdefault(self._search, {})
        if is_fresh and key in solved:
            best = max(best, self._priced(solved[key][0]), key=lambda found: found.bound)
            for column in filter(self._is_inside, solved[key][1]):
                self._add(column, None)
            yield 25 * len(self._columns)
        self._add_columns(best, None)
        self.shares = {}
        yield self._work_of(best)
        while self.to_excess(best.bound) <= self.limit:
            solver.SetTimeLimit(int(1000 * min(self._search.deadline.remaining, 1e6)) + 1)
            if solver.Solve() != solver.OPTIMAL:
                break
            work = 300 + len(self._columns) + solver.iterations() * len(self._rows) // 3
            value = solver.Objective().Value() * _STEPS + self._settled_cost
            duals = [row.dual_value() * _STEPS for row in self._rows]
            yield work
            for trust in _TRUST if value - max(best.bound, 0) >= _CLOSE_ENOUGH else ():
                pairs = zip(best.duals, duals, strict=False)
                prices = self._priced([round(trust * a + (1 - trust) * b) for a, b in pairs])
                best = max(best, prices, key=lambda found: found.bound)
                yield self._work_of(prices)
                if self._add_columns(prices, duals):
                    break
            else:
                is_short = any(slack.solution_value() > 1e-6 for slack in self._slacks)
                if not is_short or not self.is_costed or self._penalty * _STEPS > _DEAREST >> 5:
                    values = ((c, share.solution_value()) for c, share in self._columns.items())
                    self.shares = {column: value for column, value in values if value > 1e-6}
                    break
                # The seats do not quite go round, and a higher penalty makes the bound show it.
                self._penalise(self._penalty << 5)
        self._last = best.duals
        if is_fresh:
            solved[key] = best.duals, [*self.shares, *list(self._columns)[-3 * len(self._rows) :]]
        return best

    def _work_of(self, prices: Prices) -> int:
        return sum(table.work for table in set(prices.tables)) + 60 * max(12, len(self._costs))

    def _priced(self, duals: list[int]) -> Prices:
        kinds = len(self._weights)
        duals = [
            max(-_DEAREST, min(dual, _DEAREST * (row < kinds))) for row, dual in enumerate(duals)
        ]
        all_costs, needs, rebate = self._costs, self._needs.copy(), 0
        if self._measure is not None:
            multiplier = min(-duals[self._excess_row], _DEAREST_EXCESS)
            all_costs = [
                np.where(c < UNREACHABLE, c % UNREACHABLE * multiplier // _STEPS, c)
                for c in all_costs
            ]
            rebate, needs[self._excess_row] = -multiplier * needs[self._excess_row] // _STEPS, 0
        relaxed = [pair for pair in zip(duals[kinds:], self._rules, strict=True) if pair[0]]
        relaxed += [(-_STEPS, self._measure)] if self._measure else []
        known: dict[tuple[int, ...], Knapsack] = {}
        tables, least = [], []
        for group, costs in enumerate(all_costs):
            penalties = (
                multiplier * rule.charges[group]
                for multiplier, rule in relaxed
                if group in rule.charges
            )
            prices = tuple(sum(penalties, np.array(duals[:kinds], dtype=np.int64)).tolist())
            if prices not in known:
                known[prices] = Knapsack(self._weights, self.seats_left, prices, self._top)
            tables.append(known[prices])
            least.append(int((costs - known[prices].highest).min()))
        bound = self._settled_cost + rebate + sum(map(mul, duals + least, needs))
        return Prices(duals, tables, least, bound, all_costs)

    def _add_columns(self, prices: Prices, duals: list[float] | None) -> bool:
        """Add each class's best bundles. True if the programme can use one."""
        before = len(self._columns)
        for group, (costs, table) in enumerate(zip(prices.costs, prices.tables, strict=True)):
            reduced = costs - table.highest
            count = min(len(reduced), 1 + 12 // len(self._costs)) if self.parties_left[group] else 0
            for total in np.argpartition(reduced, count - 1)[:count].tolist():
                if reduced[total] <= UNREACHABLE // 2:
                    self._add((group, table.dearest(total)), duals)
        return len(self._columns) > before

    def _is_inside(self, column: Column) -> bool:
        total = sum(self._weights[kind] for kind in column[1])
        return total <= self._top and self._costs[column[0]][total] < UNREACHABLE

    def _add(self, column: Column, duals: list[float] | None) -> None:
        """Add the column, if it is new and worth more than it costs."""
        if column in self._columns:
            return
        uses = {row: self._in_the_programme(row, use) for row, use in self._uses(column).items()}
        worth = sum(duals[row] * use for row, use in uses.items()) if duals else np.inf
        if worth > (cost := self.cost(column)) + 1:
            self._columns[column] = share = self._solver.NumVar(0, np.inf, "")
            self._solver.Objective().SetCoefficient(share, cost / _STEPS)
            for row, use in uses.items():
                self._rows[row].SetCoefficient(share, use)

    def settle(self, column: Column, times: int = 1) -> None:
        """Hand out this bundle for good, or with ``times=-1`` take it back."""
        self._settled_cost += times * self.cost(column)
        for row, use in self._uses(column).items():
            self._needs[row] -= times * use
            self._rows[row].SetBounds(*self._range(row))

    def fits(self, column: Column) -> bool:
        group, bundle = column
        enough = all(bundle.count(kind) <= self._needs[kind] for kind in bundle)
        return enough and self._needs[self._first_class + group] > 0

    def cheap_columns(
        self, prices: Prices, gap: int, most: int
    ) -> Generator[int, None, Columns | None]:
        """The columns whose reduced costs fit the gap, or None if there are over ``most``."""
        parts = []
        for table in dict.fromkeys(prices.tables):
            groups = np.flatnonzero([own is table for own in prices.tables])
            owed = np.array([prices.costs[group] - prices.least[group] - gap for group in groups])
            rows, totals = np.nonzero(owed <= table.highest)
            found = table.bundles(totals, owed[rows, totals], most)
            yield len(self._weights) * (30 + (len(found[0]) if found else most // 4) // 60)
            if found is None:
                return None
            parts.append((groups[rows[found[0]]], found[2], gap - found[1]))
            most -= len(found[0])
        return Columns(self._query, *map(np.concatenate, zip(*parts, strict=True)))
