"""Lower bounds on the excess that look at the parties' totals alone."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, count

from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.domains import Domain, reachable
from wsam_opt.solver.totals.rounding import Plan, plan_totals
from wsam_opt.solver.totals.thresholds import lightest_allowed

_MOST_WORK = 200_000
_BITS_A_UNIT_OF_WORK = 10_000  # each look at a domain reads its whole table of holes
_SMALL_ROOM = 2_000  # above this, some seats are taken to fill it

Domains = Mapping[int, Domain]


def branch_on_totals(
    query: Query, domains: Domains, raise_bound: Callable[[int], None]
) -> Generator[int, None, Plan | None]:
    """Raise the bound to the cheapest totals that nothing plain rules out, and return those.

    Every assignment has totals within the domains that add up to ω. Branch and bound splits the
    domains into boxes that cover all such totals, and drops a box only if no assignment fits it.
    So the least bound of the remaining boxes holds for every assignment.
    """
    omega = query.scaled.omega
    raise_bound(_crowding(query, domains))
    boxes: list[tuple[int, int, Plan, Domains]] = []
    parts: list[Domains] = [domains]
    order, work = count(), 0
    box_work = sum(6 + d.holes.bit_length() // _BITS_A_UNIT_OF_WORK for d in domains.values())
    while True:
        for box in parts:
            lows = {party: domain.low for party, domain in box.items()}
            highs = {party: domain.high for party, domain in box.items()}
            if sum(lows.values()) <= omega <= sum(highs.values()):
                plan = plan_totals(query, box, omega)
                if plan is not None and not _strands_seats(query, lows, highs):
                    heapq.heappush(boxes, (plan.bound, -next(order), plan, box))
        if not boxes:
            return None
        bound, _, plan, box = heapq.heappop(boxes)
        raise_bound(bound)
        work += (spent := len(parts) * box_work)
        yield spent
        if work > _MOST_WORK:
            return plan
        if plan.torn is not None:
            parts = list(_split(box, plan.torn, query.floors[plan.torn], query.floors[plan.torn]))
        elif sum(plan.totals.values()) == omega and _strands_seats(query, plan.totals, plan.totals):
            # Small parties set the rate that others may not outdo, so they are pinned first.
            loose = (party for party, domain in box.items() if domain.low < domain.high)
            party = min(loose, key=query.scaled.votes.__getitem__)
            parts = list(_split(box, party, plan.totals[party] - 1, plan.totals[party]))
        else:
            return plan


def _split(box: Domains, party: int, first: int, second: int) -> Iterator[Domains]:
    """The box, cut after each of these two totals of the party."""
    domain = box[party]
    for start, end in ((domain.low, first), (second + 1, domain.high), (first + 1, second)):
        low, high = domain.at_least(start), domain.at_most(end)
        if low is not None and high is not None and low <= high:
            yield {**box, party: replace(domain, low=low, high=high)}


def _strands_seats(query: Query, lows: Mapping[int, int], highs: Mapping[int, int]) -> bool:
    """Whether the few parties that may hold the lightest seats cannot hold them all."""
    if not query.axioms:
        return False
    sums, least, most = query.scaled.sums, 0, 0
    lightest = lightest_allowed(query, lows, highs)
    for party in sorted(lightest, key=lightest.__getitem__):
        if forced := sums.weight_below(lightest[party]):
            if forced > most:
                return True
            if forced < least and most - forced < _SMALL_ROOM:
                others = (kind for kind in query.kinds if kind.weight >= lightest[party])
                if not reachable(others, most - forced) >> least - forced:
                    return True
        least, most = least + lows[party], most + highs[party]
    return False


def _crowding(query: Query, domains: Domains) -> int:
    """What follows from several parties needing the same seats.

    The j heaviest seats lie with at most j parties, who exceed their quotas by at least what those
    seats weigh beyond the j largest rooms. Parties with seat limits together hold at most the
    heaviest seats that their caps allow, and at least the lightest that their minimums demand.
    """
    n, targets, weights = query.scaled.n, query.scaled.targets, query.scaled.weights
    forced = {party: max(0, n * domain.low - targets[party]) for party, domain in domains.items()}
    rooms = {party: targets[party] - n * query.bases[party] for party in domains}
    largest = sorted((rooms[party] + forced[party] for party in domains), reverse=True)
    pieces = (piece.weight for piece in query.pieces for _ in piece.seats)
    overflows = (n * weight - room for weight, room in zip(pieces, largest, strict=False))
    bound = sum(forced.values()) + max(accumulate(overflows, initial=0))
    limited = [party for party in domains if query.has_seat_limits(party)]
    if limited:
        heaviest = [0, *accumulate(weights[seat] for seat in query.open_seats)]
        for side, limits in ((+1, query.max_seats), (-1, query.min_seats)):
            open_ = {p: max(0, limits[p] - len(query.promised[p])) for p in limited}
            seats = room = 0
            for party in sorted(limited, key=lambda p: -side * Fraction(rooms[p], open_[p] or 1)):
                seats, room = min(seats + open_[party], len(heaviest) - 1), room + rooms[party]
                held = heaviest[seats] if side > 0 else heaviest[-1] - heaviest[-1 - seats]
                bound = max(bound, side * (room - n * held))
    return bound
