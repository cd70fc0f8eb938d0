"""An exact cover of the seats by listed bundles, one for each party.

It misses no assignment in the region whose bundles are all listed and whose prices add up to no
more than the gap. The kernel sees the limits on totals, the axioms and the allowances as budgets
and intervals, rounded in the covers' favour. Each cover that it finds is then checked exactly.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator
from operator import gt
from typing import NamedTuple

import numpy as np

from wsam_opt.core.halves import Integers
from wsam_opt.solver.exhaustive.bundles import Bundles
from wsam_opt.solver.exhaustive.covers import kernel
from wsam_opt.solver.exhaustive.covers.columns import Budget, Columns
from wsam_opt.solver.exhaustive.covers.scarcity import Scarcity, round_work
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.regions import Region
from wsam_opt.solver.totals.thresholds import Thresholds

_BITS = 52  # of a budget, so that a charge for each party adds up within 64 bits
_MOST_SCARCITY_WORK = 80_000  # for one round of Newton's method, whose table is then 300 MB
_PATIENCE = 5.0  # about how many of those rounds new prices take
_SLICE = 3_000


class _Pace(NamedTuple):
    """How the kernel's effort counts as work. It is the same whether or not Numba is loaded."""

    node: int
    unit: int


_PLAIN, _COMPILED = _Pace(4_000, 100), _Pace(200, 1_000)


class _Values(NamedTuple):
    of_columns: Integers
    rooms: Integers
    budgets: int


class Cover:
    """The covers of one step. Once they have taken ``long`` work, they are worth compiling.

    ``effort`` grows with their size and their nodes, compiled or not.
    """

    def __init__(self, search: Search, step: str, long: float) -> None:
        self._search, self._query, self._step = search, search.query, step
        self._bundles, self._long = Bundles(search.query), long
        self._work = self.effort = 0
        self._scarcity: Scarcity | None = None

    def exhaust(
        self, columns: Columns, region: Region, gap: Callable[[int], int], rest: int | None = None
    ) -> Work:
        """Offer each cover in the region. ``gap`` turns a limit on the excess into one on price.

        ``rest`` is a class of one party that has no bundles listed, and takes what is left.
        """
        query, size = self._query, len(columns.classes)
        self._region, self._gap, self._rest = region, gap, rest
        self._parties = [0 if c == rest else len(twins) for c, twins in enumerate(query.twins)]
        self._needs = np.array([len(kind.seats) for kind in query.open_kinds] + self._parties)
        self._first_due = 0 if rest is None else len(query.open_kinds)
        if not any(self._parties):
            self._offer([])
            yield 60
            return
        self.effort += 60_000 + 5 * size
        yield 300 + size * (len(self._needs) + 60) // 100
        if (usable := columns.usable(self._parties)) is None:
            return
        self._columns = usable
        if self._scarcity and not np.array_equal(self._scarcity.needs, self._needs):
            self._scarcity = None
        reprices = False
        while not (yield from self._run(reprices)):
            reprices = True

    def _run(self, reprices: bool) -> Generator[int, None, bool]:
        """False if it is better to start again with new prices.

        That is once prices made for other columns have cost the search as much as new ones would.
        """
        search = self._search
        if (laid_out := (yield from self._lay_out(reprices))) is None:
            return True
        table, stack = laid_out
        pricing = round_work(len(table.values), len(self._needs))
        patience = _PATIENCE * pricing * (1 if self._scarcity else 3)  # the first take longer
        patience = math.inf if pricing > _MOST_SCARCITY_WORK else patience
        depth, start, limit = 0, self._work, -1
        most_work = math.inf if reprices else patience
        while depth >= 0 and self._work - start <= most_work:
            pace = _COMPILED if self._work > self._long else _PLAIN
            arguments = table, stack, depth, pace.node, _SLICE * pace.unit
            if pace is _COMPILED:
                kernel.ADVANCE.load(arguments, search.deadline)
            why, depth, effort = map(int, kernel.ADVANCE.run(*arguments))
            self._work += (work := effort // pace.unit + 10)
            self.effort += effort * _COMPILED.node // pace.node
            if why == kernel.FULL:
                stack = stack.grown()
            elif why == kernel.FOUND:
                depth = self._offer(stack.levels[: depth + 1, kernel.CHOSEN].tolist())
                work += 60 + 10 * depth
            yield work
            if search.tie_limit != limit and depth >= 0:
                region, limit = self._region, search.tie_limit
                depth = self._tighten(table, stack, depth)
                if self._region is not region:
                    most_work = min(most_work, 2 * (self._work - start) + patience)
                    yield 200 + len(table.values) // 4
        return depth < 0

    def _values(self) -> _Values | None:
        """What the kernel knows of the columns, or None if some budget cannot be kept."""
        columns, parties = self._columns, self._parties
        inside, budgets = columns.budgets(self._region)
        # The first price orders the lists and never changes. A narrower region cuts the second.
        budgets = [Budget(columns.prices, self._gap(self._region.excess))] * 2 + budgets
        values, rooms = [], []
        for charges, room in budgets:
            # What each party must pay in any case comes off the budget at once.
            least = columns.least_of_class(charges)
            room -= sum(int(charge) * n for charge, n in zip(least, parties, strict=True))
            if room < 0:
                return None
            shift = max(0, room.bit_length() - _BITS)
            rooms.append(room >> shift)
            values.append(np.minimum((charges - least[columns.classes]) >> shift, rooms[-1] + 1))
        values[-1] = np.where(inside, values[-1], rooms[-1] + 1)
        for low, high in columns.intervals:
            values += [low, -high]
            rooms += [1 << 61, 1 << 61]
        table = np.array(values, np.int64).T.copy()
        return _Values(table, np.array(rooms, np.int64), len(budgets))

    def _lay_out(
        self, reprices: bool
    ) -> Generator[int, None, tuple[kernel.Table, kernel.Stack] | None]:
        if (found := self._values()) is None:
            return None
        values, rooms, budgets = found
        kept = np.flatnonzero((values <= rooms).T.copy().all(axis=0))
        kinds, parties = len(self._query.open_kinds), sum(self._parties)
        if reprices and self._scarcity is None:
            self._scarcity = Scarcity(self._needs, self._first_due, kinds, budgets - 1)
        if self._scarcity is not None and len(kept):
            market = (
                self._columns.uses.take(kept, axis=1),
                values[kept, 1:budgets],
                rooms[1:budgets],
            )
            if reprices:
                yield from self._scarcity.improve(*market, parties)
            prices, most = self._scarcity.of(*market)
            values[kept, 0], rooms[0] = prices - prices.min(), most - parties * prices.min()
            kept = kept[values[kept, 0] <= rooms[0]]
        if not len(kept):
            return None
        kept = kept[np.argsort(values[kept, 0], kind="stable")]
        self._columns = columns = self._columns.only(kept)
        table = kernel.table_of(
            columns.uses, values[kept], budgets, kinds, self._first_due, parties
        )
        return table, kernel.stack_of(table, self._needs, rooms)

    def _tighten(self, table: kernel.Table, stack: kernel.Stack, depth: int) -> int:
        """Go on in the narrower region that a find leaves. Returns the depth at which to do so."""
        if (new := self._search.region(with_ties=True)) is None:
            return -1
        after, before = _limits(new), _limits(self._region)
        if after == before or any(map(gt, after, before)):
            return depth
        self._region = new
        if (found := self._values()) is None:
            return -1
        table.values[:, 1:], stack.rooms[0, 1:] = found.of_columns[:, 1:], found.rooms[1:]
        for level in range(depth):
            if not kernel.take(table, stack, level, stack.levels[level, kernel.CHOSEN]):
                return level
        return depth

    def _offer(self, path: list[int]) -> int:
        """Offer a cover. Returns the depth of its first bundle that fails, or else of its last."""
        query, region, rules = self._query, self._region, self._bundles
        kinds, unused = np.arange(len(query.open_kinds)), self._needs[: len(query.open_kinds)]
        waiting, chosen = [list(twins) for twins in query.twins], {}
        left, spare, thresholds = region.start, query.spare, Thresholds.at_first(query)
        for depth in range(len(query.parties)):
            group, counts = self._rest, unused
            if depth < len(path):
                group, counts = (
                    self._columns.classes[path[depth]],
                    self._columns.counts[path[depth]],
                )
            assert group is not None
            party, unused = waiting[group].pop(), unused - counts
            chosen[party] = bundle = np.repeat(kinds, counts).tolist()
            total = sum(weights := rules.weights_of(party, bundle))
            after = region.after(left, party, total)
            spared = rules.spare_after(party, bundle, spare)
            passed = thresholds.after(query, party, total, weights)
            if after is None or spared is None or passed is None:
                return min(depth, len(path) - 1)
            left, spare, thresholds = after, spared, passed
        if not unused.any():
            self._search.offer(query.owners(chosen), self._step)
        return len(path) - 1


def _limits(region: Region) -> list[int]:
    """None of these is greater in a narrower region."""
    ends = [end for domain in region.domains.values() for end in (-domain.low, domain.high)]
    return [region.excess, region.reduced.most if region.reduced else 0, *ends]
