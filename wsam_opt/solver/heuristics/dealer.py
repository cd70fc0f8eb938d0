"""A constructive heuristic: one subset-sum problem for each party, to hit planned totals.

It aims at the rules and the axioms, and the plain checkers have the last word.
"""

from __future__ import annotations

import random
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from wsam_opt.solver.heuristics.completion import (
    MOST_TABLED,
    by_count,
    by_halves,
    by_pair,
    by_table,
)
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.plans import plan_totals
from wsam_opt.solver.totals.thresholds import lightest_allowed

_TABLE_CORE = 48
_COUNTED_CORE = 20
_LARGEST_CORE = 42
_PLENTIFUL = 200


@dataclass(frozen=True)
class Style:
    lots: random.Random
    heavy_first: bool = True  # leaves the light seats, which hit any total, to the last parties
    core: int = 18  # seats that meeting in the middle takes at once


def largest_core(query: Query) -> int:
    """How many seats have enough subsets to hit a total exactly, if two parties hold that many."""
    needed = query.scaled.sums.prefix[1].bit_length() + 6
    return max(18, min(needed, _LARGEST_CORE, 2 * len(query.scaled.weights) // len(query.parties)))


def owners_of(query: Query, bundles: Mapping[int, list[int]]) -> list[int]:
    owners = [0] * len(query.scaled.weights)
    for party, seats in bundles.items():
        for seat in seats:
            owners[seat] = party
    return owners


class Dealer:
    """Deals these seats to the parties of the plan. The ``kept`` ones go where it says."""

    def __init__(
        self,
        search: Search,
        totals: Mapping[int, int],
        seats: Iterable[int],
        kept: Mapping[int, int],
        style: Style,
    ) -> None:
        self._search, self._query, self._style = search, search.query, style
        self._weight_of = search.query.scaled.weights
        self._planned = dict(totals)  # for the parties that are still to be served
        self._held = dict.fromkeys(totals, 0)
        self._counts: Counter[tuple[int, int]] = Counter()  # by group and party
        self.bundles: dict[int, list[int]] = {party: [] for party in totals}
        self._pool = sorted((s for s in seats if s not in kept), key=self._weight_of.__getitem__)
        self._weights = [self._weight_of[seat] for seat in self._pool]
        self._left = sum(self._weights)
        for seat, party in kept.items():
            self._give(seat, party)

    def deal(self) -> Work:
        query = self._query
        self._place_oversized()
        if query.groups or query.barred_parties:
            yield from self._place_ruled()
        self._replan()
        self._place_owed()
        # A party must take the seats that are too light for all those after it.
        lightest = lightest_allowed(query, self._planned, self._planned)
        too_light = {party: bisect_left(self._weights, lightest[party]) for party in lightest}
        order = sorted(
            lightest, key=lambda p: (not query.has_seat_limits(p), too_light[p], self._room(p))
        )
        yield len(self._pool) // 2 + 10 * len(order)
        for party, successor in pairwise(order):
            before = len(self._pool)
            if query.has_seat_limits(party):
                work = self._serve_by_count(party)
            else:
                self._take_lighter(lightest[successor], party)
                work = 20 if self._serve_by_pair(party) else self._serve(party)
            missed = self._room(party)
            del self._planned[party]
            if missed:
                self._replan()
                work += 4 * len(self._planned)
            yield work + 2 * (before - len(self._pool))
        self.bundles[order[-1]] += self._pool

    def _room(self, party: int) -> int:
        return self._planned[party] - self._held[party]

    def _give(self, seat: int, party: int) -> None:
        self.bundles[party].append(seat)
        self._held[party] += self._weight_of[seat]
        if self._query.groups:
            self._counts.update((group, party) for group in self._query.kind_of[seat].groups)

    def _take(self, position: int, party: int) -> None:
        self._left -= self._weights.pop(position)
        self._give(self._pool.pop(position), party)

    def _replan(self) -> None:
        held = {party: self._held[party] for party in self._planned}
        weight = self._left + sum(held.values())
        if weight != sum(self._planned.values()) or min(map(self._room, held)) < 0:
            known = self._search.domains
            domains = {party: known[party] for party in held}
            for party, domain in domains.items():
                if held[party] > domain.low:
                    high = max(domain.high, held[party])
                    domains[party] = replace(domain, low=held[party], high=high)
            if plan := plan_totals(self._query, domains, weight):
                self._planned = plan.totals

    def _place_oversized(self) -> None:
        """A seat that fits nobody goes to the party with the most room."""
        for party in sorted(self._planned, key=self._room, reverse=True):
            if not self._pool or self._weights[-1] <= self._room(party):
                return
            seat = self._pool[-1]
            if self._may_take(seat, party) and not any(seat in b for b in self._query.blocks):
                self._take(-1, party)

    def _may_take(self, seat: int, party: int) -> bool:
        query = self._query
        if not query.is_ruled:
            return True
        kind, limits = query.kind_of[seat], query.limits[party]
        return (
            kind.allows(party)
            and len(self.bundles[party]) < query.max_seats[party]
            and all(self._counts[g, party] + 1 < limits[g].stop for g in kind.groups if g in limits)
        )

    def _place_ruled(self) -> Work:
        """Blocks, minimums, and barred or capped seats go first, so the rest can go to anyone."""
        query, lots = self._query, self._style.lots
        for block in query.blocks:
            if block[0] in self._pool:
                party = self._roomiest(block[0])
                for seat in set(block).intersection(self._pool):
                    self._take(self._pool.index(seat), party)
        for party in sorted(self._planned, key=self._room):
            for group, allowed in query.limits[party].items():
                while self._counts[group, party] < allowed.start:
                    able = [
                        position
                        for position, seat in enumerate(self._pool)
                        if group in query.kind_of[seat].groups and self._may_take(seat, party)
                    ]
                    fitting = [at for at in able if self._weights[at] <= self._room(party)]
                    yield len(self._pool) // 4
                    if not able:
                        break
                    self._take(lots.choice(fitting or able[:1]), party)
        capped = {
            group
            for party in self._planned
            for group, allowed in query.limits[party].items()
            if allowed.stop <= len(query.groups[group])
        }
        for position in reversed(range(len(self._pool))):
            kind = query.kind_of[seat := self._pool[position]]
            if kind.barred or not capped.isdisjoint(kind.groups):
                self._take(position, self._roomiest(seat))
                yield 2 * len(self._planned) + len(self._weight_of) // len(self._planned) // 4

    def _roomiest(self, seat: int) -> int:
        """A party that may take the seat, favouring those with much room."""
        query, lots = self._query, self._style.lots
        parties = sorted(
            self._planned,
            key=lambda p: (query.has_seat_limits(p), -self._room(p) * lots.randint(1, 4)),
        )
        return next((party for party in parties if self._may_take(seat, party)), parties[0])

    def _place_owed(self) -> None:
        """Under WLQ-X, a party that falls short holds every seat up to its shortfall."""
        if "WLQ-X" in self._query.axioms:
            short = {p: self._query.floors[p] - total for p, total in self._planned.items()}
            shortest = max(short, key=short.__getitem__)
            self._take_lighter(short[shortest] + 1, shortest)

    def _take_lighter(self, weight: int, party: int) -> None:
        while self._weights and self._weights[0] < min(weight, self._room(party) + 1):
            self._take(0, party)

    def _serve_by_pair(self, party: int) -> bool:
        """Among plentiful seats: take them in bulk, and two that fill the rest exactly."""
        weights, room = self._weights, self._room(party)
        if len(weights) < _PLENTIFUL or not self._style.heavy_first:
            return False
        end = len(weights)
        while end > _PLENTIFUL // 2 and room > weights[end - 1] + weights[3 * end // 4]:
            end -= 1
            room -= weights[end]
        if (pair := by_pair(weights, end, room)) is None:
            return False
        for position in (*reversed(range(end, len(weights))), *pair):
            self._take(position, party)
        return True

    def _serve(self, party: int) -> int:
        """Set a core of seats aside, take others in bulk, and finish from the core."""
        weights, lots, room = self._weights, self._style.lots, self._room(party)
        if room <= 0 or not weights:
            return 1
        fitting = min(len(weights), bisect_right(weights, room) + 1)
        tabled = min(room, 3 * weights[-1]) <= MOST_TABLED
        size = _TABLE_CORE if tabled else self._style.core
        if not tabled:
            # Most subsets take about half of the core, so that much should fit.
            fitting = min(fitting, max(size, bisect_right(weights, 5 * room // size)))
        positions = range(fitting) if fitting <= size else sorted(lots.sample(range(fitting), size))
        core = [(weights.pop(at), self._pool.pop(at)) for at in reversed(positions)]
        reserve = sum(weight for weight, _ in core) // 2
        if tabled:
            reserve = min(reserve, (3 if self._style.heavy_first else 8) * core[0][0])
        while weights and weights[0] <= room - reserve:
            at = bisect_right(weights, room - reserve) - 1
            at = at if self._style.heavy_first else lots.randint(0, at)
            room -= weights[at]
            self._take(at, party)
        if not self._style.heavy_first:
            lots.shuffle(core)
        tabled = room <= MOST_TABLED or (tabled and len(core) > self._style.core)
        if tabled:
            room = min(room, sum(weight for weight, _ in core))
        chosen = set((by_table if tabled else by_halves)([weight for weight, _ in core], room))
        for position, (weight, seat) in enumerate(core):
            if position in chosen:
                self._left -= weight
                self._give(seat, party)
            else:
                weights.insert(at := bisect_left(weights, weight), weight)
                self._pool.insert(at, seat)
        return 20 + (len(core) * (1 + room // 8000) if tabled else 50 + (1 << len(core) // 2) // 8)

    def _serve_by_count(self, party: int) -> int:
        """Decide on a number of seats within the limits, and take seats of the mean weight."""
        query, weights, held = self._query, self._weights, len(self.bundles[party])
        natural = self._room(party) * len(weights) // max(1, self._left)
        natural += 1 if self._style.heavy_first else self._style.lots.randint(0, 2)
        count = min(max(natural, query.min_seats[party] - held), query.max_seats[party] - held)
        count = min(count, len(weights))
        while count > 0:
            near = min(bisect_left(weights, -(-self._room(party) // count)), len(weights) - 1)
            if count <= 3:
                first = max(0, near - _COUNTED_CORE)
                core = weights[first : near + _COUNTED_CORE]
                for position in reversed(by_count(core, self._room(party), count)):
                    self._take(first + position, party)
                break
            self._take(near, party)
            count -= 1
        return 100
