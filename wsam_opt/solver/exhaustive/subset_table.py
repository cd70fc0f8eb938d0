"""Few seats: dynamic programming over all subsets of them, which takes any rule.

For the parties from some point on, a table has the least cost at which they can share each set of
seats, for each use of the tightest allowance. It leaves out only what one party's bundle demands of
another's total, so it is a valid bound for a depth-first search. Where such demands hold that
search up, a party's window of totals is split, and both halves get tables of their own.
"""

from __future__ import annotations

from collections.abc import Generator, Mapping
from typing import NamedTuple

import numpy as np

from wsam_opt.objectives import Bottleneck
from wsam_opt.solver.exhaustive.subsets import Array, Menu, Subsets
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.regions import Left, Region

STEP = "the table of subsets"
_BIG_NUMBERS = 8  # how much slower arrays of Python's own integers are

Menus = Mapping[int, Menu]


def tabulate_subsets(search: Search) -> Work:
    """An additive cost tightens the limit in mid-search. A worst cost is bisected instead."""
    search.windows.tighten(exactly=True)
    subsets, cap = Subsets(search.query), search.limit
    yield 200 + len(subsets.totals) // 20
    is_bisected = isinstance(search.query.objective, Bottleneck)
    while not search.done:
        region = search.region(cap := min(cap, search.limit))
        for work in _Exhaustion(search, subsets, region).run() if region else ():
            yield work
            if is_bisected and search.limit < cap:
                cap = (search.bound + search.limit) // 2
                break
        else:
            search.raise_bound(min(cap, search.limit) + 1, STEP)
            cap = search.limit


class _Node(NamedTuple):
    taken: int
    cost: int
    spare: Array
    lows: Array  # what the bundles so far demand of each total
    left: Left
    tried: Mapping[int, Array]  # for each set of alike parties, the bundles that they can skip


class _Exhaustion:
    """Costs are the region's reduced costs where it has them, and otherwise excesses."""

    def __init__(self, search: Search, subsets: Subsets, region: Region) -> None:
        self._search, self._subsets, self._region = search, subsets, region
        self._query = query = search.query
        self._spare = np.array([min(a.most, len(a.favoured)) for a in query.allowances], np.int64)
        self._tightest = int(self._spare.argmin()) if query.allowances else None
        self._depth = int(self._spare.min()) + 1 if query.allowances else 1
        is_narrow = max(query.scaled.n, self.limit, region.excess) < 1 << 61
        self._type, self._slowness = (np.int64, 1) if is_narrow else (object, _BIG_NUMBERS)
        self._lost: dict[frozenset[int], Array] = {}
        self._chosen: dict[int, int] = {}
        self._cut: tuple[int, int] | None = None  # a party, and a total to split its window after
        self._work = self._patience = 0

    @property
    def limit(self) -> int:
        if (reduced := self._region.reduced) is None:
            return self._search.most_excess(self._region)
        is_minimised = reduced.objective is self._query.objective
        return (
            reduced.budget - reduced.slope[1] * (reduced.most - self._search.limit) * is_minimised
        )

    def _unreported(self) -> int:
        work, self._work = self._work, 0
        self._patience -= work
        return work

    def run(self) -> Work:
        menus = {}
        for party in self._query.parties:
            menus[party] = self._menu(party)
            yield self._unreported()
        boxes = [menus] if self._depth > 0 else []
        while boxes:
            if (box := self._narrowed(boxes.pop())) is not None:
                before = self._search.work
                yield from self._tabulate(box)
                self._cut, self._patience = None, 500 + (self._search.work - before) // 2
                lows = np.zeros(len(box[self._order[0]].needs), np.int64)
                if not (
                    yield from self._visit(
                        box, _Node(0, 0, self._spare, lows, self._region.start, {})
                    )
                ):
                    assert self._cut is not None
                    party, total = self._cut
                    is_low = box[party].totals <= total
                    boxes += [{**box, party: box[party].where(h)} for h in (is_low, ~is_low)]
            yield self._unreported()

    def _menu(self, party: int) -> Menu:
        query, region = self._query, self._region
        n, target = query.scaled.n, query.scaled.targets[party]
        menu = self._subsets.menu(party, *region.window(party))
        above = menu.totals.astype(self._type) - query.floors[party]
        costs = np.maximum(0, np.maximum(0, above) * n - target % n)
        self._work += 200 + len(menu.codes) * (2 + len(menu.needs)) * self._slowness // 50
        if region.reduced is not None or query.aim.profile is not None:
            totals, places = np.unique(menu.totals, return_inverse=True)
            start, beyond = region.start, self.limit + 1
            lefts = [region.after(start, party, total) for total in totals.tolist()]
            spent = [beyond if left is None else start.budget - left.budget for left in lefts]
            costs = np.maximum(costs * (not region.reduced), np.array(spent, self._type)[places])
            self._work += 2 * len(totals)
        return menu._replace(costs=costs)

    def _uses(self, menu: Menu) -> Array:
        return 0 * menu.codes if self._tightest is None else menu.charges[self._tightest]

    def _can_complete(self, codes: Array, costs: Array, uses: Array, others: Menus) -> Array:
        """Whether the other parties might take the rest, after these sets at this cost and use."""
        query, rest = self._query, self._subsets.totals[::-1][codes]
        low, high = (sum(int(end(m.totals)) for m in others.values()) for end in (np.min, np.max))
        owed = sum(int(menu.costs.min()) for menu in others.values())
        fits: Array = (rest >= low) & (rest <= high) & (costs <= self.limit - owed)
        if self._region.reduced is None:
            floor, odd = divmod(sum(query.scaled.targets[p] for p in others), query.scaled.n)
            fits &= rest - floor <= (self.limit + odd - costs) // query.scaled.n
        if self._tightest is not None:
            if (key := frozenset(others)) not in self._lost:
                charges = (all(k.charge(self._tightest, p) for p in key) for k in query.kinds)
                self._lost[key] = self._subsets.sums(charges)[::-1]
                self._work += 100
            fits &= uses + self._lost[key][codes] < self._depth
        self._work += 30 + 10 * len(others) + len(codes) * self._slowness // 60
        return fits

    def _narrowed(self, box: Menus) -> Menus | None:
        """Without the bundles that suit no bundle of some other party."""
        menus, is_changed = dict(box), True
        while is_changed and all(len(menu.codes) for menu in menus.values()):
            is_changed = False
            for party, menu in menus.items():
                others = {other: own for other, own in menus.items() if other != party}
                fits = self._can_complete(menu.codes, menu.costs, self._uses(menu), others)
                for other, own in others.items() if len(menu.needs) else ():
                    fits &= menu.totals >= own.needs[party].min()
                    fits &= menu.needs[other] <= own.totals.max()
                    self._work += 12 + len(fits) // 300
                if not (kept := np.flatnonzero(fits)).size:
                    return None
                if len(kept) < len(fits):
                    menus[party] = menu.where(kept)
                    is_changed |= len(kept) < 0.9 * len(fits)
        return menus if all(len(menu.codes) for menu in menus.values()) else None

    def _tabulate(self, menus: Menus) -> Work:
        """The longest menus go first and last, where they are paired with nothing."""
        order = sorted(menus, key=lambda party: len(menus[party].codes))
        self._order = order = order[-2:-1] + order[:-2] + order[-1:]
        self._alike = {
            party: next(p for p in twins if np.array_equal(menus[p].codes, menus[party].codes))
            for twins in self._query.twins
            for party in twins
        }
        size, depth, beyond = len(self._subsets.totals), self._depth, self.limit + 1
        codes, uses, costs = np.zeros(1, np.int64), np.zeros(1, np.int64), np.zeros(1, self._type)
        self._tables: dict[int, Array] = {}
        for at in reversed(range(len(order))):
            self._tables[order[at]] = table = np.full((depth, size), beyond, self._type)
            table[uses, codes] = costs
            for row in range(1, depth):
                np.minimum(table[row], table[row - 1], out=table[row])
            self._work += 50 + table.size * self._slowness // 100
            if at:
                earlier = {party: menus[party] for party in order[:at]}
                found = yield from self._extended((codes, uses, costs), menus[order[at]], beyond)
                codes, uses, costs = found
                fits = self._can_complete(codes, costs, uses, earlier)
                codes, uses, costs = codes[fits], uses[fits], costs[fits]
            yield self._unreported()

    def _extended(
        self, states: tuple[Array, Array, Array], menu: Menu, beyond: int
    ) -> Generator[int, None, tuple[Array, Array, Array]]:
        """The sets that one more party makes, each at the uses that lower its cost."""
        (codes, uses, costs), own_uses, depth = states, self._uses(menu), self._depth
        width = 2 * depth - 1
        least = np.full(len(self._subsets.totals) * width, beyond, self._type)
        cells, own_cells = codes * width + uses, menu.codes * width + own_uses
        for firsts, seconds, tried in self._subsets.disjoint_pairs(codes, menu.codes):
            reached = cells[firsts] + own_cells[seconds]
            np.minimum.at(least, reached, costs[firsts] + menu.costs[seconds])
            self._work += 25 + tried // 2000 + len(reached) * self._slowness // 60
            yield self._unreported()
        codes, uses = np.divmod(cells := np.flatnonzero(least < beyond), width)
        is_lower = uses < depth
        for fewer in range(1, depth):
            is_lower &= (uses < fewer) | (least[cells] < least[cells - fewer])
        self._work += (len(least) + depth * len(cells)) * self._slowness // 200
        return codes[is_lower], uses[is_lower], least[cells[is_lower]]

    def _visit(self, menus: Menus, node: _Node, at: int = 0) -> Generator[int, None, bool]:
        """False if it is better to split the box than to go on."""
        if at == len(self._order):
            self._work += 100
            if self._search.offer(self._owners(), STEP):
                self._cut = None
            yield self._unreported()
            return True
        party = self._order[at]
        menu, bounds = self._options(menus[party], node, at)
        yield self._unreported()
        ranked, alike = self._ranked(party, menu, bounds, node), self._alike[party]
        for place, option in enumerate(ranked.tolist()):
            if bounds[option] > self.limit:
                break
            if self._cut is not None and self._patience < 0:
                return False
            left = self._region.after(node.left, party, int(menu.totals[option]))
            self._work += 2
            if left is not None:
                self._chosen[party] = code = int(menu.codes[option])
                tried = node.tried
                if place and any(self._alike[p] == alike for p in self._order[at + 1 :]):
                    skipped = menu.codes[ranked[:place]]
                    tried = {**tried, alike: np.append(tried.get(alike, skipped[:0]), skipped)}
                child = _Node(
                    node.taken + code,
                    node.cost + int(menu.costs[option]),
                    node.spare - menu.charges[:, option],
                    np.maximum(node.lows, menu.needs[:, option]),
                    left,
                    tried,
                )
                if not (yield from self._visit(menus, child, at + 1)):
                    return False
        return True

    def _ranked(self, party: int, menu: Menu, bounds: Array, node: _Node) -> Array:
        """The cheapest first. Where any will do, those that need least of the allowance."""
        if not self._search.first or self._tightest is None:
            return np.argsort(bounds, kind="stable")
        rest = self._tables[party][:, ::-1][:, node.taken + menu.codes]
        later = (rest <= self.limit - node.cost - menu.costs).argmax(axis=0)
        return np.argsort(self._uses(menu) + later, kind="stable")

    def _options(self, menu: Menu, node: _Node, at: int) -> tuple[Menu, Array]:
        """The bundles that may come next, and a bound on the final cost with each."""
        party, totals = self._order[at], self._subsets.totals
        self._work += 50 + len(menu.codes) // 200
        able = self._subsets.fit_with(node.taken, menu.codes)
        able = able[(menu.charges[:, able] <= node.spare[:, None]).all(axis=0)]
        if len(tried := node.tried.get(self._alike[party], ())):
            able = able[np.isin(menu.codes[able], tried, invert=True, kind="table")]
        spare = 0 if self._tightest is None else node.spare[self._tightest]
        rest = len(totals) - 1 - node.taken - menu.codes[able]
        bounds = node.cost + menu.costs[able]
        bounds += self._tables[party][spare - self._uses(menu)[able], rest]
        is_open = bounds <= self.limit
        menu, bounds = menu.where(able[is_open]), bounds[is_open]
        self._work += len(able) * self._slowness // 40
        if not len(menu.needs) or not len(bounds):
            return menu, bounds
        # Each row is a party with a total, and the least that it needs, for each option.
        held = [
            (other, totals[self._chosen[other]] + 0 * menu.totals, menu.needs[other])
            for other in self._order[:at]
        ]
        held.append((party, menu.totals, node.lows[party] + 0 * menu.totals))
        is_open = np.ones(len(bounds), np.bool_)
        for other, has, needs in held:
            is_open &= (is_content := has >= needs)
            if self._cut is None and not is_content[best := bounds.argmin()]:
                self._cut = other, (int(has[best]) + int(needs[best]) - 1) // 2
        self._work += 20 + 8 * len(held)
        return menu.where(is_open), bounds[is_open]

    def _owners(self) -> list[int]:
        owners = [0] * len(self._query.scaled.weights)
        waiting = [iter(kind.seats) for kind in self._query.kinds]
        for party, code in sorted(self._chosen.items()):
            for seats, count in zip(waiting, self._subsets.counts(code), strict=True):
                for _ in range(count):
                    owners[next(seats)] = party
        return owners
