"""Steps that find assignments: filling to the bound, re-splitting, and the quick methods."""

from __future__ import annotations

import random
from collections.abc import Mapping
from itertools import count

from wsam_opt.methods import CATALOGUE
from wsam_opt.methods.run import deal
from wsam_opt.solver.bounds import cheapest_totals
from wsam_opt.solver.dealer import Dealer, Style
from wsam_opt.solver.query import Query
from wsam_opt.solver.rounding import plan_totals
from wsam_opt.solver.search import Search, Work

_FILLS = 60
_FRUITLESS_SPLITS = 40  # for each party, before the core grows
_LARGEST_CORE = 42


def fill(search: Search) -> Work:
    """Deal seats to hit the cheapest totals. A fill that meets the bound is optimal."""
    query, lots = search.query, random.Random(0)
    plan = yield from cheapest_totals(search)
    for attempt in range(_FILLS):
        # ℓ° and u° wait for a failure: totals next to the quotas meet them whatever they are.
        if attempt == 1 and not search.windows.exact:
            search.windows.tighten(exactly=False)
            plan = yield from cheapest_totals(search)
        if plan is None:
            return
        style = Style(lots, attempt % 2 == 0, min(18 + 4 * attempt, _core_for(query)))
        kept = _promised(query) | _favoured(query, plan.totals, lots)
        dealer = Dealer(search, plan.totals, range(len(query.scaled.weights)), kept, style)
        yield from dealer.deal()
        search.offer(_owners(query, dealer.bundles), "filling")
        yield 20 + len(query.scaled.weights) // 2


def _core_for(query: Query) -> int:
    """How many seats have enough subsets to hit a total exactly, if two parties hold that many."""
    needed = query.scaled.sums.prefix[1].bit_length() + 6
    return max(18, min(needed, _LARGEST_CORE, 2 * len(query.scaled.weights) // len(query.parties)))


def _owners(query: Query, bundles: Mapping[int, list[int]]) -> list[int]:
    owners = [0] * len(query.scaled.weights)
    for party, seats in bundles.items():
        for seat in seats:
            owners[seat] = party
    return owners


def _promised(query: Query) -> dict[int, int]:
    return {seat: party for party in query.parties for seat in query.promised[party]}


def _favoured(query: Query, totals: Mapping[int, int], lots: random.Random) -> dict[int, int]:
    """Seats to leave with a party that they favour: all but as many as the allowances spare."""
    if not query.allowances:
        return {}
    allowance, weights = min(query.allowances, key=lambda cap: cap.most), query.scaled.weights
    spare, over = allowance.most, {party: query.bases[party] - totals[party] for party in totals}
    bundles: dict[int, list[int]] = {party: [] for party in totals}
    for seat, parties in enumerate(allowance.favoured):
        kind = query.kind_of[seat]
        able = [party for party in sorted(parties) if party in totals and kind.allows(party)]
        if parties and not able:
            spare -= 1
        elif able and not kind.fixed:
            bundles[party := lots.choice(able)].append(seat)
            over[party] += weights[seat]
    while spare > 0 and any(bundles.values()) and spare < sum(map(len, bundles.values())):
        party = max((p for p in bundles if bundles[p]), key=over.__getitem__)
        choices = lots.sample(
            bundles[party], min(len(bundles[party]), 64 if over[party] > 0 else 1)
        )
        seat = min(choices, key=lambda seat: abs(weights[seat] - over[party]))
        bundles[party].remove(seat)
        over[party] -= weights[seat]
        spare -= 1
    return {seat: party for party, seats in bundles.items() for seat in seats if spare <= 0}


def resplit(search: Search) -> Work:
    """Deal the seats of two or three parties afresh, and keep the result unless it is worse."""
    query, scaled, lots = search.query, search.query.scaled, random.Random(0)
    if search.best is None or len(query.parties) < 3:
        return
    bundles = {party: list(search.best.bundles[party]) for party in query.parties}

    def total(seats: list[int]) -> int:
        return sum(scaled.weights[seat] for seat in seats)

    def distance(party: int, seats: list[int]) -> int:
        return abs(scaled.n * total(seats) - scaled.targets[party])

    distances = {party: distance(party, seats) for party, seats in bundles.items()}
    fruitless, core, offered_at = 0, 18, 0
    for turn in count():
        if fruitless > _FRUITLESS_SPLITS * len(bundles):
            if core >= _core_for(query):
                return
            fruitless, core = 0, core + 4
        worst = max(lots.choices(query.parties, k=3), key=distances.__getitem__)
        parties = list({worst: 0, **dict.fromkeys(lots.sample(query.parties, lots.randint(1, 2)))})
        seats = [seat for party in parties for seat in bundles[party]]
        plan = plan_totals(query, {party: search.domains[party] for party in parties}, total(seats))
        fruitless += 1
        yield 30
        if plan is not None and len(parties) > 1:
            kept = {s: p for p in parties for s in bundles[p] if _stays(query, s, p)}
            dealer = Dealer(search, plan.totals, seats, kept, Style(lots, turn % 2 == 0, core))
            yield from dealer.deal()
            dealt = {party: distance(party, dealer.bundles[party]) for party in parties}
            gain = sum(distances[party] - dealt[party] for party in parties)
            if gain >= 0 and all(_within_limits(query, p, dealer.bundles[p]) for p in parties):
                bundles.update(dealer.bundles)
                distances.update(dealt)
                fruitless = 0 if gain else fruitless
        if turn - offered_at > len(bundles) // 4 and sum(distances.values()) // 2 <= search.limit:
            offered_at = turn
            search.offer(_owners(query, bundles), "re-splitting")
            yield 20 + len(scaled.weights) // 2


def _stays(query: Query, seat: int, party: int) -> bool:
    if not query.election.rules and not query.allowances:
        return False
    kind = query.kind_of[seat]
    return bool(kind.fixed or kind.groups or kind.barred) or any(party in f for f in kind.favoured)


def _within_limits(query: Query, party: int, seats: list[int]) -> bool:
    return query.min_seats[party] <= len(seats) <= query.max_seats[party]


def baselines(search: Search) -> Work:
    """Offer the present holders and each method's assignment."""
    election = search.query.election
    if election.present is not None:
        fallback = max(search.query.parties, key=election.scaled.votes.__getitem__)
        owners = [fallback if owner is None else owner for owner in election.present.owners]
        search.offer(owners, "the present holders")
    for method in sorted(CATALOGUE.values(), key=lambda m: (not m.weighted, m.halves or 0)):
        search.offer(deal(election, method, search.deadline)[0], f"the method {method.name}")
        yield 20 + 3 * len(election.seats)
