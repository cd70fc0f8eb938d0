"""Branch and bound over the parties' bundles, the smallest party first.

A bitset holds the subset sums of the seats that are left. From it, each node works out the totals
that each later party may still have, and takes the rounding bound over those. The bound is valid
because every completion gives each party such a total. Failed states are memoised.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import NamedTuple

from wsam_opt.solver.exhaustive.bundles import Bundles
from wsam_opt.solver.exhaustive.widening import widen
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Search, Wait, Work
from wsam_opt.solver.totals.regions import Left, Region
from wsam_opt.solver.totals.rounding import Side, least_excess, rank_bits
from wsam_opt.solver.totals.thresholds import Thresholds

STEP = "the search party by party"
_MOST_TABLE_BITS = 40_000_000  # seats times totals, at each node
_MOST_PARTIES = 120
_MOST_REMEMBERED = 1_000_000
_WORK_BETWEEN_YIELDS = 400


def _table_bits(query: Query) -> int:
    widest = min(query.scaled.omega, max(query.ceilings) + query.scaled.sums.prefix[1])
    return max(1, len(query.open_seats)) * widest


def fits_tables(query: Query, most_bits: int = _MOST_TABLE_BITS) -> bool:
    return _table_bits(query) <= most_bits and len(query.parties) <= _MOST_PARTIES


def party_search(search: Search) -> Work:
    if not fits_tables(search.query):
        return
    # Where nodes are dear, filling is likelier to be first, and gets a start.
    yield Wait(_table_bits(search.query) // 40)
    search.windows.tighten(exactly=True)
    tree = Tree(search)

    def exhaust(region: Region) -> Generator[int, None, bool]:
        # What failed under one limit on the excess says nothing about other windows.
        return (tree if search.is_delta else Tree(search)).exhaust(region)

    yield from widen(search, exhaust, 8, STEP, narrows=search.is_delta)


class _Node(NamedTuple):
    depth: int
    weight: int  # of the seats left
    code: int  # their counts, as one number
    excess: int
    deficit: int
    thresholds: Thresholds
    spare: tuple[int, ...]  # what is left of each allowance
    left: Left


class _Options(NamedTuple):
    """What a node's bound found out about its party, and about those after it."""

    totals: int  # as bits
    excess: int
    deficit: int
    sides: list[Side]
    overflow: int  # the least excess of the later parties
    heaviest: int  # no later party can hold a heavier seat
    lightest: int  # nor a lighter one
    unwelcome: int  # lighter seats would keep some later party from being rounded up
    cap: int | None  # the most that the party may hold without its lightest seat


class Tree:
    def __init__(self, search: Search, most_remembered: int = _MOST_REMEMBERED) -> None:
        self._most_remembered = most_remembered
        self._search, self._query = search, search.query
        query = search.query
        self._order = sorted(query.parties, key=query.scaled.votes.__getitem__)
        self._is_plain = query.aim.is_plain
        self._bundles = Bundles(query)
        self._bits = rank_bits(query.scaled.n, query.scaled.omega)
        twins = next(group for group in query.twins if self._order[-1] in group)
        self._twins_from = next(
            depth for depth in range(len(self._order)) if set(self._order[depth:]) <= set(twins)
        )
        self._chosen: dict[int, list[int]] = {}
        self._failed: dict[object, int] = {}  # the largest slack under which each state has failed
        self._leaves_left_open = 0
        self._work = 0
        self._node_work = 12 + 3 * len(self._order) + len(query.open_seats) // 2

    @property
    def limit(self) -> int:
        return self._search.most_excess(self._region, with_ties=True)

    def exhaust(self, region: Region) -> Generator[int, None, bool]:
        self._region, self._domains, query = region, region.domains, self._query
        weight = query.scaled.omega - sum(query.bases)
        spare = query.spare
        if min(spare, default=0) >= 0:
            thresholds = Thresholds.at_first(query)
            yield from self._visit(_Node(0, weight, 0, 0, 0, thresholds, spare, region.start))
        yield self._unreported()
        return True

    def _unreported(self) -> int:
        work, self._work = self._work, 0
        return work

    def _visit(self, node: _Node) -> Work:
        if node.depth == len(self._order):
            self._search.offer(self._query.owners(self._chosen), STEP)
            self._leaves_left_open += node.excess <= self.limit
            self._work += 60
            yield 0
            return
        state = (node.depth, node.code, node.thresholds, node.spare, node.left)
        self._work += 4
        if self._failed.get(state, -1) >= self.limit - node.excess:
            return
        if self._work > _WORK_BETWEEN_YIELDS:
            yield self._unreported()
        left_open = self._leaves_left_open
        if options := self._options(node):
            yield from self._branch(node, options)
        if left_open == self._leaves_left_open and len(self._failed) < self._most_remembered:
            self._failed[state] = self.limit - node.excess

    def _options(self, node: _Node) -> _Options | None:
        """Bound the node, and return None if that rules it out."""
        query, limit, bits = self._query, self.limit, self._bits
        n, targets, bases = query.scaled.n, query.scaled.targets, query.bases
        parties = self._order[node.depth :]
        over, under = limit - node.excess, limit - node.deficit
        top = min(node.weight, (targets[parties[-1]] + over) // n)
        if len(parties) * top < node.weight or top < 0:
            return None
        weights, tables = self._bundles.tables(top)
        self._work += self._node_work * (1 + top // 12_000)
        excess, deficit, sides = node.excess, node.deficit, []
        lows = highs = heaviest = forced = 0
        lightest, unwelcome = node.weight + 1, 0
        rooms = []
        for party in reversed(parties):
            target, base, domain = targets[party], bases[party], self._domains[party]
            low, high, cap = node.thresholds.limits(query, party)
            low = max(low, domain.low, base, -((under - target) // n))
            high = min(high, domain.high, base + top, (target + over) // n)
            if party == parties[0]:
                low = max(low, base + node.weight - highs)
                high = min(high, base + node.weight - lows)
            if low > high:
                return None
            totals = tables[-1]
            if cap is not None and weights and high > cap + weights[-1]:
                totals = _without_light_seats(weights, tables, cap - base, high - base)
                self._work += len(weights) // 2
            totals = (totals >> low - base) & ~(domain.holes >> low) & (2 << high - low) - 1
            if not totals:
                return None
            split = max(0, query.floors[party] + 1 - low)
            above = totals >> split
            down = up = -1
            if below := totals ^ above << split:
                down = target - n * (low + below.bit_length() - 1)
            if above:
                up = n * (low + split + (above & -above).bit_length() - 1) - target
            if party == parties[0]:
                break
            lows += (low := low + (totals & -totals).bit_length() - 1 - base)
            highs += (high := low + (totals // (totals & -totals)).bit_length() - 1)
            heaviest = max(heaviest, high)
            lightest = min(lightest, 0 if cap is None else low + base - cap)
            unwelcome = max(unwelcome, 0 if cap is None else (target + max(0, up)) // n - cap)
            if down < 0:
                excess += up
                forced += up
            elif down:
                deficit += down
                if up > 0:
                    sides.append(((up << bits) // (up + down), up, down))
            rooms.append(target - n * base + (up if down < 0 else 0))
        sides.sort()
        overflow = forced + self._bundles.overflow(n, [*rooms, target + max(0, up)])
        if node.excess + overflow - max(0, up) > limit:
            return None
        return _Options(
            totals << low, excess, deficit, sides, overflow, heaviest, lightest, unwelcome, cap
        )

    def _branch(self, node: _Node, options: _Options) -> Work:
        query, bundles, party = self._query, self._bundles, self._order[node.depth]
        n, target, base = query.scaled.n, query.scaled.targets[party], query.bases[party]
        # Where the later parties must end above or below their quotas, so should this one.
        votes = query.scaled.votes
        tilt = max(options.excess, node.excess + options.overflow) - options.deficit
        later = sum(votes[other] for other in self._order[node.depth :])
        aim = (2 * (target - tilt * votes[party] // later) + n) // (2 * n)
        menu = None
        left: Left | None = node.left
        for total in _outward(options.totals, max(0, aim)):
            up, down = max(0, n * total - target), max(0, target - n * total)
            self._work += 3
            if self._work > 20 * _WORK_BETWEEN_YIELDS:
                yield self._unreported()
            bound = least_excess(options.excess + up, options.deficit + down, options.sides)
            if not self._is_plain:
                left = self._region.after(node.left, party, total)
            if bound > self.limit or left is None:
                continue
            menu = menu or bundles.menu(
                party,
                options.totals.bit_length() - 1 - base,
                range(options.lightest, options.heaviest + 1),
                options.unwelcome,
                takes_heaviest=node.depth >= self._twins_from,
            )
            lightest = node.thresholds.lightest(query, party, total, options.cap)
            for bundle in menu.bundles(total - base, lightest):
                self._work += 6 + len(bundle)
                if self._work > 20 * _WORK_BETWEEN_YIELDS:
                    yield self._unreported()
                spare = bundles.spare_after(party, bundle, node.spare)
                if spare is None:
                    continue
                thresholds = node.thresholds.after(
                    query, party, total, bundles.weights_of(party, bundle)
                )
                if thresholds is None:
                    continue
                self._chosen[party] = bundle
                code = node.code + bundles.take(bundle)
                weight, excess = node.weight - total + base, node.excess + up
                deficit = node.deficit + down
                yield from self._visit(
                    _Node(node.depth + 1, weight, code, excess, deficit, thresholds, spare, left)
                )
                bundles.put_back(bundle)
                if bound > self.limit:
                    break


def _without_light_seats(weights: list[int], tables: list[int], cap: int, high: int) -> int:
    """The totals of the sets that come to ``cap`` or less once their lightest seat is gone."""
    totals = 1
    for weight, table in zip(weights, tables[1:], strict=True):
        if cap + weight >= 0:
            totals |= table & (2 << min(high, cap + weight)) - 1
    return totals


def _outward(bits: int, centre: int) -> Iterator[int]:
    """The positions of the set bits, nearest the centre first."""
    above = bits >> centre
    below = bits ^ above << centre
    while above or below:
        up, down = (above & -above).bit_length() - 1, centre + 1 - below.bit_length()
        if above and (not below or up <= down):
            above &= above - 1
            yield centre + up
        else:
            below ^= 1 << centre - down
            yield centre - down
