"""Column generation over whole bundles, and the Lagrangian bound from its dual seat prices.

Give each seat any whole price. An assignment's cost is then the price of all seats plus, for each
party, the cost of its bundle less that bundle's price. The least of the latter over all bundles
comes from a knapsack table, so the sum bounds every assignment. The linear programme, in floats,
only proposes the prices. Each rule's row is relaxed too, with a multiplier of the right sign.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator
from operator import mul
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from wsam_opt.core.halves import Integers
from wsam_opt.solver.exhaustive.covers.columns import Columns, window
from wsam_opt.solver.exhaustive.knapsack import UNREACHABLE, Bundle, Knapsack
from wsam_opt.solver.exhaustive.master import Master
from wsam_opt.solver.exhaustive.rule_rows import Row, allowance_rows, party_rows
from wsam_opt.solver.search import Search
from wsam_opt.solver.totals.regions import Region

_STEPS = 1 << 16  # to a unit of weight
_DEAREST = 1 << 40  # keeps sums of prices far from overflow
_DEAREST_EXCESS = 1 << 21  # likewise, since a table has under 2^25 totals
_CLOSE_ENOUGH = _STEPS / 2000
_FIRST_BOX, _WIDE_BOX = 0.3, 1_000  # in units of weight
_SEAT_FEE = _STEPS // 3  # the first prices favour short bundles, as the last ones mostly do
_TRUST = (0.8, 0.5, 0.0)  # dual smoothing, for where no narrow box holds the prices

Column = tuple[int, Bundle]  # a class of ``query.twins``, and a bundle for one of its parties


# A search's latest prices and columns, by whether the cost is the excess. The next starts there.
_SOLVED: WeakKeyDictionary[Search, dict[bool, tuple[list[int], list[Column]]]] = WeakKeyDictionary()


class Prices(NamedTuple):
    duals: list[int]  # for each open kind, and then each rule row
    tables: list[Knapsack]  # for each class
    least: list[int]  # for each class, the least of a bundle's cost less its price
    bound: int  # on the cost of the wanted assignments
    costs: Integers  # by class and total
    cheapest: list[list[int]]  # for each class, a few totals of least reduced cost, or −1

    def by_table(self) -> dict[Knapsack, list[int]]:
        groups = defaultdict(list)
        for group, table in enumerate(self.tables):
            groups[table].append(group)
        return groups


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
        self._stock = [len(kind.seats) for kind in query.open_kinds]
        self._needs = self._stock + [rule.most for rule in self._rules]
        self._needs += map(len, query.twins)
        self._settled_cost = 0
        windows = [window(region._replace(excess=self.limit), twins[0]) for twins in query.twins]
        self._top = max(0, *(high for _, high in windows))
        self._costs = np.array(
            [
                self._cost_of_totals(twins[0], *ends)
                for twins, ends in zip(query.twins, windows, strict=True)
            ]
        )
        self._master = Master[Column]([self._range(row) for row in range(len(self._needs))])
        self._penalty = 1.0 + (
            len(query.open_seats) if by_allowance else 4 * self._top * self.is_costed
        )
        self._columns = self._master.columns
        self._is_boxed = self.is_costed and not by_allowance
        self._last = [(w * _STEPS // 2 - _SEAT_FEE) * self._is_boxed for w in self._weights]
        self._last += [0] * len(self._rules)
        self.shares: dict[Column, float] = {}  # the programme's latest solution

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
        need = self._needs[row] / _STEPS if row == self._excess_row else self._needs[row]
        return -np.inf if is_rule else need, need

    def _excess(self, column: Column) -> int:
        return int(self._costs[column[0], sum(map(self._weights.__getitem__, column[1]))])

    def _uses(self, column: Column) -> dict[int, int]:
        """The column's coefficient in each row."""
        group, bundle = column
        uses = {self._first_class + group: 1}
        for kind in bundle:
            uses[kind] = uses.get(kind, 0) + 1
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
        width: float | None = _FIRST_BOX if self._is_boxed else self._penalty
        while width is not None:
            best, width = yield from self._solve_within(best, width)
        self._last = best.duals
        if is_fresh:
            solved[key] = best.duals, [*self.shares, *list(self._columns)[-3 * len(self._needs) :]]
        return best

    def _solve_within(
        self, best: Prices, width: float
    ) -> Generator[int, None, tuple[Prices, float | None]]:
        """The best prices this near the given ones, and the next width if that is too narrow."""
        self._penalty = max(self._penalty, width)
        centre = [dual / _STEPS for dual in best.duals[: len(self._weights) * self._is_boxed]]
        # Slack on a class must cost more than any bundle gains, or the programme is unbounded.
        dearest = sum(abs(price) * count for price, count in zip(centre, self._stock, strict=False))
        self._master.box(centre, width, self._penalty + dearest)
        is_narrow = self._is_boxed and width < _WIDE_BOX
        while self.to_excess(best.bound) <= self.limit:
            if (solution := self._master.solve(self._search.deadline)) is None:
                break
            yield solution.work
            # Slack means that the box holds some price back, or that the seats do not go round.
            widens = solution.has_slack and self.is_costed and width * _STEPS <= _DEAREST >> 5
            close = _CLOSE_ENOUGH + (width * _STEPS if widens and is_narrow else 0)
            value = solution.value * _STEPS + self._settled_cost
            is_open = value - (best.bound if is_narrow else max(best.bound, 0)) >= close
            duals = [dual * _STEPS for dual in solution.duals]
            for trust in _TRUST[-1 if is_narrow else 0 :] if is_open else ():
                pairs = zip(best.duals, duals, strict=False)
                prices = self._priced([round(trust * a + (1 - trust) * b) for a, b in pairs])
                best = max(best, prices, key=lambda found: found.bound)
                yield self._work_of(prices)
                if self._add_columns(prices, duals):
                    break
            else:
                if widens:
                    return best, width * (6 if is_narrow else 32)
                self.shares = self._master.shares()
                break
        return best, None

    def _work_of(self, prices: Prices) -> int:
        return sum(table.work for table in set(prices.tables)) + 25 * max(12, len(self._costs))

    def _priced(self, duals: list[int]) -> Prices:
        kinds = len(self._weights)
        duals = [
            max(-_DEAREST, min(dual, _DEAREST * (row < kinds))) for row, dual in enumerate(duals)
        ]
        all_costs, needs, rebate = self._costs, self._needs.copy(), 0
        if self._measure is not None:
            multiplier = min(-duals[self._excess_row], _DEAREST_EXCESS)
            scaled = all_costs % UNREACHABLE * multiplier // _STEPS
            all_costs = np.where(all_costs < UNREACHABLE, scaled, all_costs)
            rebate, needs[self._excess_row] = -multiplier * needs[self._excess_row] // _STEPS, 0
        relaxed = [pair for pair in zip(duals[kinds:], self._rules, strict=True) if pair[0]]
        relaxed += [(-_STEPS, self._measure)] if self._measure else []
        known: dict[tuple[int, ...], Knapsack] = {}
        tables = []
        for group in range(len(all_costs) if relaxed else 1):
            penalties = (
                multiplier * rule.charges[group]
                for multiplier, rule in relaxed
                if group in rule.charges
            )
            prices = tuple(sum(penalties, np.array(duals[:kinds], dtype=np.int64)).tolist())
            if prices not in known:
                known[prices] = Knapsack(self._weights, self.seats_left, prices, self._top)
            tables.append(known[prices])
        reduced = all_costs - np.array([table.highest for table in tables])
        count = min(self._top + 1, 1 + 12 // len(all_costs))
        totals = reduced.argmin(axis=1)[:, None] if count == 1 else reduced.argpartition(count - 1)
        lowest = np.take_along_axis(reduced, totals := totals[:, :count], axis=1)
        least = lowest.min(axis=1).tolist()
        bound = self._settled_cost + rebate + sum(map(mul, duals + least, needs))
        cheapest = np.where(lowest <= UNREACHABLE // 2, totals, -1).tolist()
        return Prices(
            duals, tables * (len(least) // len(tables)), least, bound, all_costs, cheapest
        )

    def _add_columns(self, prices: Prices, duals: list[float] | None) -> bool:
        """Add each class's best bundles. True if the programme can use one."""
        before, left = len(self._columns), self.parties_left
        for table, groups in prices.by_table().items():
            wanted = [(g, t) for g in groups if left[g] for t in prices.cheapest[g] if t >= 0]
            bundles = table.dearest([total for _, total in wanted])
            for (group, _), bundle in zip(wanted, bundles, strict=True):
                self._add((group, bundle), duals)
        return len(self._columns) > before

    def _is_inside(self, column: Column) -> bool:
        total = sum(self._weights[kind] for kind in column[1])
        return total <= self._top and self._costs[column[0]][total] < UNREACHABLE

    def _add(self, column: Column, duals: list[float] | None) -> None:
        """Add the column, if it is new and worth more than it costs."""
        if column in self._columns:
            return
        uses: dict[int, float] = dict(self._uses(column))
        if self._measure is not None:
            uses[self._excess_row] /= _STEPS
        worth = sum(duals[row] * use for row, use in uses.items()) if duals else np.inf
        if worth > (cost := self.cost(column)) + 1:
            self._master.add(column, cost / _STEPS, uses)

    def settle(self, column: Column, times: int = 1) -> None:
        """Hand out this bundle for good, or with ``times=-1`` take it back."""
        self._settled_cost += times * self.cost(column)
        for row, use in self._uses(column).items():
            self._needs[row] -= times * use
            self._master.rows[row].SetBounds(*self._range(row))

    def fits(self, column: Column) -> bool:
        group, bundle = column
        enough = all(bundle.count(kind) <= self._needs[kind] for kind in bundle)
        return enough and self._needs[self._first_class + group] > 0

    def cheap_columns(
        self, prices: Prices, gap: int, most: int
    ) -> Generator[int, None, Columns | None]:
        """The columns whose reduced costs fit the gap, or None if there are over ``most``."""
        parts = []
        for table, members in prices.by_table().items():
            groups = np.array(members)
            owed = prices.costs[groups] - (np.array(prices.least)[groups, None] + gap)
            rows, totals = np.nonzero(owed <= table.highest)
            found = table.bundles(totals, owed[rows, totals], most)
            yield len(self._weights) * (30 + (len(found[0]) if found else most // 4) // 60)
            if found is None:
                return None
            parts.append((groups[rows[found[0]]], found[2], gap - found[1]))
            most -= len(found[0])
        return Columns(self._query, *map(np.concatenate, zip(*parts, strict=True)))
