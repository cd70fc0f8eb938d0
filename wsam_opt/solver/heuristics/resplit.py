"""Large-neighbourhood search: the seats of two or three parties are dealt afresh."""

from __future__ import annotations

import random
from itertools import count
from typing import NamedTuple

from wsam_opt.objectives import Additive
from wsam_opt.solver.heuristics.dealer import Dealer, Style, largest_core, owners_of
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.plans import plan_totals

_PATIENCE = 150  # tries without a gain, for each party, before the core grows


class _Fault(NamedTuple):
    """How far a party is from its seat limits, from its domain, and from its quota."""

    seats: int
    outside: int
    strain: int
    total: int


def resplit(search: Search) -> Work:
    """Keep each new split unless it is worse, and offer the whole whenever it may be wanted."""
    query, lots = search.query, random.Random(0)
    start = search.draft
    if search.best is not None:
        start = {party: list(search.best.bundles[party]) for party in query.parties}
    if start is None or len(query.parties) < 3:
        return
    bundles = dict(start)
    faults = {party: _fault(search, party, seats) for party, seats in bundles.items()}
    fruitless, core, unoffered = 0, 18, False
    for turn in count():
        if fruitless > _PATIENCE * len(bundles) >> (core - 18) // 3:
            if core >= largest_core(query):
                return
            fruitless, core = 0, min(core + 4, largest_core(query))
        fruitless += 1
        worst = max(
            lots.choices(query.parties, k=1 + min(40, len(bundles) // 2)), key=faults.__getitem__
        )
        parties = list(dict.fromkeys([worst, *lots.sample(query.parties, lots.randint(1, 2))]))
        seats = [seat for party in parties for seat in bundles[party]]
        weight = sum(query.scaled.weights[seat] for seat in seats)
        plan = plan_totals(query, {party: search.domains[party] for party in parties}, weight)
        yield (60 if search.is_delta else 300) + len(bundles) // 4
        if plan is not None and len(parties) > 1:
            kept = {s: p for p in parties for s in bundles[p] if _stays(query, s, p)}
            dealer = Dealer(search, plan.totals, seats, kept, Style(lots, turn % 2 == 0, core))
            yield from dealer.deal()
            dealt = {party: _fault(search, party, dealer.bundles[party]) for party in parties}
            before, after = (_overall(query, [f[p] for p in parties]) for f in (faults, dealt))
            if after <= before:
                bundles.update(dealer.bundles)
                faults.update(dealt)
                fruitless, unoffered = 0 if after < before else fruitless, True
        if unoffered and turn % (1 + len(bundles) // 4) == 0:
            totals = {party: fault.total for party, fault in faults.items()}
            is_inside = not any(fault.outside for fault in faults.values())
            if is_inside and query.objective.cost_of(totals) <= search.limit:
                search.offer(owners_of(query, bundles), "re-splitting")
                yield 40 + len(query.scaled.weights)
            unoffered = False


def _fault(search: Search, party: int, seats: list[int]) -> _Fault:
    query, domain = search.query, search.domains[party]
    total = sum(query.scaled.weights[seat] for seat in seats)
    return _Fault(
        max(0, query.min_seats[party] - len(seats), len(seats) - query.max_seats[party]),
        max(0, domain.low - total, total - domain.high),
        query.objective.strain(party, total),
        total,
    )


def _overall(query: Query, faults: list[_Fault]) -> tuple[int, ...]:
    seats, outside, strains, _ = zip(*faults, strict=True)
    adds = isinstance(query.objective, Additive)
    return sum(seats), sum(outside), *([sum(strains)] if adds else sorted(strains, reverse=True))


def _stays(query: Query, seat: int, party: int) -> bool:
    if not query.is_ruled:
        return False
    kind = query.kind_of[seat]
    return bool(kind.fixed or kind.groups or kind.barred) or any(party in f for f in kind.favoured)
