"""An exact cover of the seats by listed bundles, one for each party.

Sets of bundles are the bits of a number, so that dropping all that clash with a choice takes a
few ANDs. The search branches on the seat or the party with the fewest bundles left. It misses no
assignment whose bundles are all listed and whose prices add up to no more than the gap.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wsam_opt.solver.exhaustive.bundles import Bundles
from wsam_opt.solver.exhaustive.columns import Columns
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.regions import Left, Region
from wsam_opt.solver.totals.thresholds import Thresholds

_RUNGS = 24


class _Node(NamedTuple):
    live: int  # the bundles that still fit
    price: int
    excess: int
    deficit: int
    thresholds: Thresholds
    spare: tuple[int, ...]
    left: Left


def _bits(flags: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


class _Ladder:
    """Gives the bundles whose value is at most a number, and perhaps a few more."""

    def __init__(self, values: NDArray[Any]) -> None:
        distinct = np.unique(values)
        self._rungs = [*distinct[: -1 : 1 + len(distinct) // _RUNGS].tolist()]
        self._masks = [*(_bits(values <= rung) for rung in self._rungs), -1]

    def at_most(self, value: int) -> int:
        return self._masks[bisect_left(self._rungs, value)]


class Cover:
    """``rest`` is a class of one party that has no bundles listed, and takes what is left."""

    def __init__(
        self, search: Search, columns: Columns, step: str, rest: int | None = None
    ) -> None:
        self._search, self._query, self._step, self._rest = search, search.query, step, rest
        query, columns = search.query, columns.usable()
        self._classes, self._counts = classes, _ = columns.classes, columns.counts
        self._prices: list[int] = columns.prices.tolist()
        self._bundles, self._is_plain = Bundles(query), query.aim.is_plain
        kinds = query.open_kinds
        # Items are the kinds of seat and then the classes. Each is needed a number of times.
        self._needed = [len(kind.seats) for kind in kinds] + [len(twins) for twins in query.twins]
        uses = [
            *np.ascontiguousarray(self._counts.T),
            *(classes == c for c in range(len(query.twins))),
        ]
        self._using = [_bits(use > 0) for use in uses]
        self._within = [
            [_bits(use <= most) for most in range(int(use.max(initial=0)))] for use in uses
        ]
        self._branchable = [
            item
            for item in range(0 if rest is None else len(kinds), len(uses))
            if item - len(kinds) != rest
        ]
        self._known: dict[int, tuple[int, list[int], int]] = {}
        self._chosen: dict[int, list[int]] = {}
        self._make_ladders(columns)
        self._work = len(classes) * (len(uses) + 60) // 300 + 200
        self._node_work = 4 + len(self._branchable) // 8

    def _make_ladders(self, columns: Columns) -> None:
        scaled, totals = self._query.scaled, columns.totals
        distances = scaled.n * totals - columns.of_party(scaled.targets)
        self._by_excess, self._by_deficit = _Ladder(distances), _Ladder(-distances)
        self._by_envy = None
        if "WEFX" in self._query.axioms:
            # Rounding down keeps the order of rates, so it drops no bundle that is in order.
            rests = (totals - columns.lightest_where(columns.counts > 0)).clip(0)
            votes = columns.of_party(scaled.votes)
            self._by_envy = (
                _Ladder(rests * scaled.n // votes),
                _Ladder(-(totals * scaled.n // votes)),
            )

    def exhaust(self, region: Region, gap: Callable[[int], int]) -> Work:
        """Offer each cover in the region. ``gap`` turns a limit on the excess into one on price."""
        self._region, self._gap_for = region, gap
        self._refresh()
        spare = self._query.spare
        live = (1 << len(self._prices)) - 1
        if min(spare, default=0) >= 0:
            root = _Node(live, 0, 0, 0, Thresholds.at_first(self._query), spare, region.start)
            yield from self._visit(root, self._branchable)
        yield self._work

    def _refresh(self) -> None:
        self._limit = self._search.most_excess(self._region)
        self._gap = self._gap_for(self._limit)

    def _column(self, column: int) -> tuple[int, list[int], int]:
        """Its class, its seats by kind, and their weight."""
        if column not in self._known:
            counts, kinds = self._counts[column], self._query.open_kinds
            bundle = np.repeat(np.arange(len(counts)), counts).tolist()
            weight = sum(kinds[kind].weight for kind in bundle)
            self._known[column] = int(self._classes[column]), bundle, weight
            self._work += 5
        return self._known[column]

    def _visit(self, node: _Node, items: list[int]) -> Work:
        needed, using, prices = self._needed, self._using, self._prices
        items = [item for item in items if needed[item]]
        if not items:
            yield from self._finish(node)
            return
        live, fewest, first_class = node.live, 0, len(self._query.open_kinds)
        size, owed = len(prices) + 1, node.price
        self._work += self._node_work + len(items) * live.bit_length() // 4000
        for item in reversed(items):
            options = live & using[item]
            if not options:
                return
            if item >= first_class:
                owed += needed[item] * prices[(options & -options).bit_length() - 1]
            if size > 1 and (count := options.bit_count()) < size:
                size, fewest = count, options
        while fewest and owed <= self._gap:
            lowest = fewest & -fewest
            column = lowest.bit_length() - 1
            if node.price + prices[column] > self._gap:
                return
            yield from self._choose(node, live, column, items)
            # Later branches do without it, or equal parties would take the same bundles in turn.
            fewest ^= lowest
            live ^= lowest
            if self._work > 2000:
                yield self._work
                self._work = 0
                self._refresh()

    def _choose(self, node: _Node, live: int, column: int, items: list[int]) -> Work:
        needed, within = self._needed, self._within
        group, bundle, weight = self._column(column)
        class_item = len(self._query.open_kinds) + group
        party = self._query.twins[group][needed[class_item] - 1]
        self._work += 8
        child = self._after(node, party, bundle, weight)
        if child is None:
            return
        price = node.price + self._prices[column]
        live &= (1 << bisect_right(self._prices, self._gap - price)) - 1
        for item in (*bundle, class_item):
            needed[item] -= 1
            if needed[item] < len(within[item]):
                live &= within[item][needed[item]]
        live &= self._by_excess.at_most(self._limit - child.excess)
        live &= self._by_deficit.at_most(self._limit - child.deficit)
        worst, envied, n = child.thresholds.worst, child.thresholds.envied, self._query.scaled.n
        if self._by_envy is not None and worst is not None:
            live &= self._by_envy[0].at_most(worst[0] * n // worst[1])
            live &= self._by_envy[1].at_most(-(envied[0] * n // envied[1]))
        self._chosen[party] = bundle
        yield from self._visit(_Node(live, price, *child[2:]), items)
        for item in (*bundle, class_item):
            needed[item] += 1

    def _after(self, node: _Node, party: int, bundle: list[int], weight: int) -> _Node | None:
        query = self._query
        total = weight + query.bases[party]
        distance = query.scaled.n * total - query.scaled.targets[party]
        excess, deficit = node.excess + max(0, distance), node.deficit + max(0, -distance)
        if excess > self._limit or deficit > self._limit:
            return None
        left = node.left if self._is_plain else self._region.after(node.left, party, total)
        if left is None:
            return None
        spare = self._bundles.spare_after(party, bundle, node.spare)
        thresholds: Thresholds | None = node.thresholds
        if query.axioms:
            weights = self._bundles.weights_of(party, bundle)
            thresholds = node.thresholds.after(query, party, total, weights)
        if spare is None or thresholds is None:
            return None
        return _Node(0, 0, excess, deficit, thresholds, spare, left)

    def _finish(self, node: _Node) -> Work:
        query = self._query
        if self._rest is not None:
            party, kinds = query.twins[self._rest][0], query.open_kinds
            bundle = [kind for kind in range(len(kinds)) for _ in range(self._needed[kind])]
            self._chosen[party] = bundle
            weight = sum(kinds[kind].weight for kind in bundle)
            self._work += 15
            if self._after(node, party, bundle, weight) is None:
                return
        self._search.offer(query.owners(self._chosen), self._step)
        yield 60
        self._refresh()
