"""Steps that find assignments: filling to the bound, and the quick methods."""

from __future__ import annotations

import math
import random
from collections.abc import Generator, Mapping

from wsam_opt.methods import CATALOGUE
from wsam_opt.methods.run import deal
from wsam_opt.solver.heuristics.dealer import Dealer, Style, largest_core, owners_of
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Search, Work

_FILLS = 60
_FILLS_AROUND = 6
_BATCHES = 5
_PATIENCE_A_SEAT = 8  # the first fill keeps every other step waiting
_LIKELY_METHODS = ("greedy", "adams", "dhondt")  # tried first, in case the time is short


def fill(search: Search) -> Work:
    """Deal seats to hit the cheapest totals. A fill that meets the bound is optimal.

    ℓ° and u° can wait, since totals next to the quotas meet them whatever they are.
    """
    yield from _fill(search, range(1), _PATIENCE_A_SEAT * len(search.query.scaled.weights))


def refill(search: Search) -> Work:
    """Fill again in other ways, now with what bounded work finds of ℓ° and u°."""
    parties = search.query.parties
    for batch in range(_BATCHES):  # after each, the other steps work out the domains afresh
        if not search.windows.exact:
            search.windows.tighten(exactly=False, parties=parties[batch::_BATCHES])
            yield 100 * len(parties[batch::_BATCHES])
    yield from _fill(search, range(1, _FILLS), math.inf)


def _fill(search: Search, attempts: range, patience: float) -> Work:
    query, lots = search.query, random.Random(attempts.start)
    plan = yield from search.cheapest_totals(patience)
    if plan is None:
        return
    for attempt in attempts:
        style = Style(lots, attempt % 2 == 0, min(18 + 4 * attempt, largest_core(query)))
        kept = _promised(query) | _favoured(query, plan.totals, lots)
        dealer = Dealer(search, plan.totals, range(len(query.scaled.weights)), kept, style)
        yield from dealer.deal()
        search.offer(owners_of(query, dealer.bundles), "filling")
        search.draft = search.draft or dealer.bundles
        yield 20 + len(query.scaled.weights) // 2


def fill_around(
    search: Search, totals: Mapping[int, int], kept: Mapping[int, int]
) -> Generator[int, None, list[int]]:
    """Try for these totals with these holders. Returns those that missed, the least room first."""
    query, lots, weights = search.query, random.Random(0), search.query.scaled.weights
    rooms = dict(totals)
    for seat, party in kept.items():
        rooms[party] -= weights[seat]
    for attempt in range(_FILLS_AROUND):
        style = Style(lots, attempt % 2 == 0, largest_core(query))
        dealer = Dealer(search, totals, range(len(weights)), _promised(query) | dict(kept), style)
        yield from dealer.deal()
        if search.offer(owners_of(query, dealer.bundles), "filling"):
            return []
    missed = (
        p for p, seats in dealer.bundles.items() if sum(weights[s] for s in seats) != totals[p]
    )
    return sorted(missed, key=rooms.__getitem__)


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
        elif able and not kind.fixed and not any(seat in block for block in query.blocks):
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


def baselines(search: Search) -> Work:
    """Offer the present holders and each method's assignment."""
    election = search.query.election
    if election.present is not None:
        fallback = max(search.query.parties, key=election.scaled.votes.__getitem__)
        owners = [fallback if owner is None else owner for owner in election.present.owners]
        search.offer(owners, "the present holders")
    for name in dict.fromkeys([*_LIKELY_METHODS, *CATALOGUE]):
        search.offer(deal(election, CATALOGUE[name], search.deadline)[0], f"the method {name}")
        yield 20 + 3 * len(election.seats)
