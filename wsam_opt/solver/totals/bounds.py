"""Lower bounds that look at the parties' totals alone."""

from __future__ import annotations

import heapq
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, count, islice

from wsam_opt.objectives import Delta
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.domains import Domains, reachable
from wsam_opt.solver.totals.plans import plan_totals
from wsam_opt.solver.totals.rounding import Plan
from wsam_opt.solver.totals.thresholds import lightest_allowed

_MOST_WORK = 200_000
_BITS_A_UNIT_OF_WORK = 10_000  # each look at a domain reads its whole table of holes
_PLANS_A_BISECTION = 12
_MOST_HEAVY_SEATS = 12
_SMALL_ROOM = 2_000  # above this, some seats are taken to fill it


def branch_on_totals(query: Query, domains: Domains) -> Iterator[tuple[Plan | None, int]]:
    """Totals with ever higher bounds, each with its work, until nothing plain rules them out.

    Every assignment has totals within the domains that add up to ω. Branch and bound splits the
    domains into boxes that cover all such totals, and drops a box only if no assignment fits it.
    So the least bound of the remaining boxes holds for every assignment.
    """
    omega = query.scaled.omega
    boxes: list[tuple[int, int, Plan, Domains]] = []
    parts: list[Domains] = [domains]
    order, work = count(), 0
    box_work = sum(6 + d.holes.bit_length() // _BITS_A_UNIT_OF_WORK for d in domains.values())
    is_delta = isinstance(query.objective, Delta)
    box_work *= 1 if is_delta else _PLANS_A_BISECTION
    while True:
        for box in parts:
            lows = {party: domain.low for party, domain in box.items()}
            highs = {party: domain.high for party, domain in box.items()}
            if sum(lows.values()) <= omega <= sum(highs.values()) and (
                is_delta or _oversized(query, highs) is None
            ):
                plan = plan_totals(query, box, omega)
                if plan is not None and not strands_seats(query, lows, highs):
                    heapq.heappush(boxes, (plan.bound, -next(order), plan, box))
        if not boxes:
            yield None, 0
            return
        _, _, plan, box = heapq.heappop(boxes)
        work += (spent := len(parts) * box_work)
        yield plan, spent
        if work > _MOST_WORK:
            return
        torn = plan.torn
        if not is_delta and (needed := _oversized(query, plan.totals)):
            able = (party for party, total in needed.items() if total <= box[party].high)
            party = min(able, key=lambda party: needed[party] - plan.totals[party])
            torn = party, needed[party] - 1
        if torn is not None:
            parts = list(_split(box, *torn, torn[1]))
        elif sum(plan.totals.values()) == omega and strands_seats(query, plan.totals, plan.totals):
            # Small parties set the rate that others may not outdo, so they are pinned first.
            loose = (party for party, domain in box.items() if domain.low < domain.high)
            party = min(loose, key=query.scaled.votes.__getitem__)
            parts = list(_split(box, party, plan.totals[party] - 1, plan.totals[party]))
        else:
            return


def _split(box: Domains, party: int, first: int, second: int) -> Iterator[Domains]:
    """The box, cut after each of these two totals of the party."""
    domain = box[party]
    for start, end in ((domain.low, first), (second + 1, domain.high), (first + 1, second)):
        low, high = domain.at_least(start), domain.at_most(end)
        if low is not None and high is not None and low <= high:
            yield {**box, party: replace(domain, low=low, high=high)}


def _oversized(query: Query, totals: Mapping[int, int]) -> dict[int, int] | None:
    """If these totals cannot take the j heaviest seats: the totals at which each takes one more.

    For δ, ``crowding`` says much the same without branching.
    """
    heaviest = list(islice(query.piece_weights(), min(len(totals), _MOST_HEAVY_SEATS)))
    for size in range(1, len(heaviest) + 1):
        loads = list(accumulate(reversed(heaviest[:size])))
        taken = {p: bisect_right(loads, total - query.bases[p]) for p, total in totals.items()}
        if sum(taken.values()) < size:
            return {party: query.bases[party] + loads[taken[party]] for party in totals}
    return None


def strands_seats(query: Query, lows: Mapping[int, int], highs: Mapping[int, int]) -> bool:
    """Hall's condition fails: the parties that may hold the lightest seats lack room for them."""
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


def crowding(query: Query, domains: Domains) -> int:
    """A bound on the excess, from several parties needing the same seats.

    The j heaviest seats lie with at most j parties, who exceed their quotas by at least what those
    seats weigh beyond the j largest rooms. Parties with seat limits together hold at most the
    heaviest seats that their caps allow, and at least the lightest that their minimums demand.
    """
    n, targets, weights = query.scaled.n, query.scaled.targets, query.scaled.weights
    forced = {party: max(0, n * domain.low - targets[party]) for party, domain in domains.items()}
    rooms = {party: targets[party] - n * query.bases[party] for party in domains}
    largest = sorted((rooms[party] + forced[party] for party in domains), reverse=True)
    pieces = query.piece_weights()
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
