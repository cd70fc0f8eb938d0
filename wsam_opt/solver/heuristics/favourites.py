"""Under a tight allowance and many seats: what the favoured seats alone say of the totals.

A party can give up only so many of the seats that favour it, which sets a least total. Its greatest
total makes it give up some. A small tree decides the heaviest seat and those that favour several
parties. Each node is either ruled out in this way, or filled to its cheapest totals.
"""

from __future__ import annotations

import random
from collections.abc import Generator, Mapping
from typing import NamedTuple

from wsam_opt.solver.heuristics.dealer import Dealer, Style, largest_core, owners_of
from wsam_opt.solver.kinds import Allowance
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.domains import Domains, cut_to
from wsam_opt.solver.totals.plans import plan_totals
from wsam_opt.solver.totals.regions import region_of

FEWEST_SEATS = 40  # with fewer, the exhaustive steps do better
_MOST_PARTIES = 20
_MOST_NODES = 150
_FILLS = 3
_CORE = 30
_STEP = "counting the favoured seats"

Held = Mapping[int, int]  # the party of each seat that is decided


class _Node(NamedTuple):
    domains: Domains
    kept: dict[int, int]  # the decided seats, and all that fit with the one party that they favour
    shared: dict[int, list[int]]  # the seats that fit with several such parties, heaviest first


def keep_favourites(search: Search, allowance: Allowance) -> Work:
    query = search.query
    seats, parties = len(query.scaled.weights), len(query.parties)
    if search.is_delta or seats < FEWEST_SEATS or parties > _MOST_PARTIES:
        return
    lots, heaviest = random.Random(0), query.scaled.heaviest_first[0]
    waiting: list[Held] = [{seat: p for p in query.parties for seat in query.promised[p]}]
    is_whole = True
    for _ in range(_MOST_NODES):
        held, fills = waiting.pop(), 0
        while (node := _narrowed(search, allowance, held)) and fills < _FILLS:
            yield seats + 100 * parties
            is_better = yield from _fill(search, node, Style(lots, fills % 2 == 0, _core(search)))
            fills += not is_better
        yield seats + 100 * parties
        if node is not None:
            seat = next(iter(node.shared), None) if heaviest in held else heaviest
            if seat is None:
                is_whole = False
            else:
                able = filter(query.kind_of[seat].allows, query.parties)
                order = sorted(able, key=allowance.favoured[seat].__contains__)
                waiting += [{**held, seat: party} for party in order]
        if not waiting:
            if is_whole:
                search.raise_bound(search.limit + 1, _STEP)
            return


def _core(search: Search) -> int:
    return min(_CORE, largest_core(search.query))


def _raised(search: Search, domains: Domains, lows: Mapping[int, int]) -> Domains | None:
    """The totals from these on that a wanted assignment can have."""
    query = search.query
    if any(low > domains[party].high for party, low in lows.items()):
        return None
    cut = cut_to(
        domains, {p: (low, domains[p].high) for p, low in lows.items()}, query.scaled.omega
    )
    region = cut and region_of(query, cut, search.limit)
    return region.domains if region else None


def _totals(search: Search, held: Held) -> dict[int, int]:
    totals = dict.fromkeys(search.query.parties, 0)
    for seat, party in held.items():
        totals[party] += search.query.scaled.weights[seat]
    return totals


def _narrowed(search: Search, allowance: Allowance, held: Held) -> _Node | None:
    """None if no wanted assignment gives these seats to these parties."""
    query, weights, base = search.query, search.query.scaled.weights, _totals(search, held)
    domains, node = _raised(search, search.domains, base), None
    for _ in range(3):
        if domains is None:
            return None
        room = {party: domains[party].high - base[party] for party in base}
        own: dict[int, list[int]] = {party: [] for party in base}
        spare, shared, kept, lows = allowance.most, {}, dict(held), {}
        for seat in query.scaled.heaviest_first:
            if not (favoured := allowance.favoured[seat]):
                continue
            if seat in held:
                spare -= held[seat] not in favoured
                continue
            fitting = (party for party in sorted(favoured) if room.get(party, 0) >= weights[seat])
            able = list(filter(query.kind_of[seat].allows, fitting))
            if len(able) > 1:
                shared[seat] = able
            elif able:
                own[able[0]].append(seat)
            else:
                spare -= 1
        for party, seats in own.items():
            weight = sum(weights[seat] for seat in seats)
            while weight > room[party]:  # the fewest go if the heaviest do
                weight, spare = weight - weights[seats.pop(0)], spare - 1
            kept |= dict.fromkeys(seats, party)
        if spare < 0:
            return None
        for party, seats in own.items():
            lows[party] = base[party] + sum(weights[seat] for seat in seats[spare:])
        node = _Node(domains, kept, shared)
        if all(low <= domains[party].low for party, low in lows.items()):
            return node
        domains = _raised(search, domains, lows)
    return node._replace(domains=domains) if node and domains else None


def _fill(search: Search, node: _Node, style: Style) -> Generator[int, None, bool]:
    """True if that lowered the limit."""
    query, kept, limit = search.query, dict(node.kept), search.limit
    plan = plan_totals(query, node.domains, query.scaled.omega)
    if plan is None:
        return False
    totals = _totals(search, kept)
    for seat, able in node.shared.items():
        kept[seat] = max(able, key=lambda party: plan.totals[party] - totals[party])
        totals[kept[seat]] += query.scaled.weights[seat]
    domains = _raised(search, node.domains, totals)
    final = domains and plan_totals(query, domains, query.scaled.omega)
    yield 200 * len(totals)
    if final:
        dealer = Dealer(search, final.totals, range(len(query.scaled.weights)), kept, style)
        yield from dealer.deal()
        search.offer(owners_of(query, dealer.bundles), "filling")
    return search.limit < limit
