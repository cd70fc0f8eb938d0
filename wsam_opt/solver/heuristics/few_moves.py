"""Under a tight cap on changes: what so few moves can mend at best, and a search for good ones."""

from __future__ import annotations

import heapq
import random
from bisect import bisect_left, insort
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import accumulate

from wsam_opt.solver.heuristics.favourites import keep_favourites
from wsam_opt.solver.kinds import Allowance
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Search, Work

_ATTEMPTS = 40
_PARTNERS = 12  # parties tried for one trade
_OFFERS = 40  # seats tried for one swap

Seat = tuple[int, int]  # its weight and its position
Trade = tuple[int, int, Seat, Seat | None]  # giver, taker, the seat, and the one given in return


def few_moves(search: Search) -> Work:
    """Bound the excess by the allowances, then trade seats towards the cheapest totals.

    A party loses a seat that favours it alone, or gains one that favours only others, only by using
    up one of the allowance. So the excess, and the deficit that equals it, can fall by no more than
    that many of the largest such gains.
    """
    query = search.query
    if not query.allowances:
        return
    for allowance in query.allowances:
        search.bound_excess(_least_excess(query, allowance), "counting the changes")
    yield len(query.scaled.weights)
    tightest = min(query.allowances, key=lambda cap: cap.most)
    yield from keep_favourites(search, tightest)
    if (plan := (yield from search.cheapest_totals())) is not None:
        yield from trade(query, tightest, plan.totals, partial(search.offer, step="a few moves"))


def trade(
    query: Query,
    allowance: Allowance,
    totals: Mapping[int, int],
    offer: Callable[[list[int]], object],
) -> Work:
    """Several tries at reaching these totals while using little of the allowance."""
    lots = random.Random(0)
    for attempt in range(_ATTEMPTS):
        market = _Market(query, allowance, totals, lots)
        yield 3 * len(query.scaled.weights)
        yield from market.trade(boldness=1 + attempt % 3)
        offer(market.owners)


def _least_excess(query: Query, allowance: Allowance) -> int:
    scaled = query.scaled
    own: list[list[int]] = [[] for _ in scaled.votes]
    gratis = [0] * len(scaled.votes)
    free = 0
    for seat in scaled.heaviest_first:
        weight, parties = scaled.n * scaled.weights[seat], allowance.favoured[seat]
        free += 0 if parties else weight
        for party in parties:
            gratis[party] += weight
            own[party] += [weight] * (len(parties) == 1)
    heaviest = [scaled.n * weight for weight in scaled.sums.weights[: allowance.most]]
    overs = [
        (sum(seats) - target, seats) for seats, target in zip(own, scaled.targets, strict=True)
    ]
    unders = [(t - free - held, heaviest) for held, t in zip(gratis, scaled.targets, strict=True)]
    return max(_left_after(gaps, allowance.most) for gaps in (overs, unders))


def _left_after(gaps: Iterable[tuple[int, list[int]]], moves: int) -> int:
    """The least sum of the gaps, each narrowed by some of its weights (heaviest first)."""
    total, gains = 0, []
    for gap, weights in gaps:
        total += max(0, gap)
        for weight, before in zip(weights, accumulate(weights, initial=0), strict=False):
            if before >= gap:
                break
            gains.append(min(weight, gap - before))
    return total - sum(heapq.nlargest(moves, gains))


class _Market:
    """Seats start with a party that they favour. This only guides: the checkers decide."""

    def __init__(
        self, query: Query, allowance: Allowance, totals: Mapping[int, int], lots: random.Random
    ) -> None:
        self._query, self._allowance, self._lots = query, allowance, lots
        self._over = over = {party: -total for party, total in totals.items()}
        self._held: dict[int, list[Seat]] = {party: [] for party in totals}
        self._counts = dict.fromkeys(totals, 0)
        self.owners = [0] * len(query.scaled.weights)
        favoured, weights = allowance.favoured, query.scaled.weights
        for seat in sorted(query.scaled.heaviest_first, key=lambda seat: not favoured[seat]):
            kind = query.kind_of[seat]
            able = [p for p in kind.fixed or favoured[seat] if p in over and kind.allows(p)]
            party = min(able or filter(kind.allows, over), key=over.__getitem__)
            self.owners[seat] = party
            over[party] += weights[seat]
            self._counts[party] += 1
            if not kind.fixed and not kind.groups:
                insort(self._held[party], (weights[seat], seat))
        self._spare = allowance.most - allowance.used(self.owners)

    def trade(self, boldness: int) -> Work:
        """Make the best trade of one of the parties that are furthest off, while there is one."""
        over, lots, waiting = self._over, self._lots, set(self._over)
        while off := [party for party in sorted(waiting) if over[party]]:
            party = lots.choice(heapq.nlargest(boldness, off, key=lambda party: abs(over[party])))
            others = [other for other in over if over[other] * over[party] < 0]
            others = heapq.nlargest(_PARTNERS, others, key=lambda other: abs(over[other]))
            pairs = [(party, other) if over[party] > 0 else (other, party) for other in others]
            trades = [trade for pair in pairs for trade in self._trades(*pair)]
            best = max(trades, key=self._worth, default=None)
            yield 20 + len(over) + 4 * len(trades)
            if best is None or self._worth(best)[0] <= 0:
                waiting.remove(party)
                continue
            giver, taker, seat, returned = best
            self._spare -= self._charge(best)
            self._move(seat, giver, taker)
            if returned:
                self._move(returned, taker, giver)

    def _trades(self, giver: int, taker: int) -> Iterator[Trade]:
        """Those that come nearest to closing either party's gap."""
        query, seats, theirs = self._query, self._held[giver], self._held[taker]
        may_move = (
            self._counts[giver] > query.min_seats[giver]
            and self._counts[taker] < query.max_seats[taker]
        )
        returns = self._lots.sample(theirs, min(len(theirs), _OFFERS)) if self._spare > 1 else []
        for returned in [None] * may_move + returns:
            for gap in {self._over[giver], -self._over[taker]}:
                at = bisect_left(seats, (gap + (returned[0] if returned else 0), -1))
                for seat in seats[max(0, at - 1) : at + 1]:
                    yield giver, taker, seat, returned

    def _charge(self, trade: Trade) -> int:
        giver, taker, seat, returned = trade
        favoured = self._allowance.favoured
        charge = (giver in favoured[seat[1]]) - (taker in favoured[seat[1]])
        if returned:
            charge += (taker in favoured[returned[1]]) - (giver in favoured[returned[1]])
        return charge

    def _worth(self, trade: Trade) -> tuple[float, int]:
        """The gain for each change, and how many gaps it closes."""
        giver, taker, seat, returned = trade
        kind_of, charge = self._query.kind_of, self._charge(trade)
        is_barred = taker in kind_of[seat[1]].barred
        if charge > self._spare or is_barred or (returned and giver in kind_of[returned[1]].barred):
            return 0, 0
        weight = seat[0] - (returned[0] if returned else 0)
        over, under = self._over[giver], -self._over[taker]
        gain = over + under - abs(over - weight) - abs(under - weight)
        return gain / max(charge, 0.5), (over == weight) + (under == weight)

    def _move(self, seat: Seat, giver: int, taker: int) -> None:
        self._held[giver].remove(seat)
        insort(self._held[taker], seat)
        self.owners[seat[1]] = taker
        for party, sign in ((giver, -1), (taker, 1)):
            self._over[party] += sign * seat[0]
            self._counts[party] += sign
