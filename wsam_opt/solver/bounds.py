"""Lower bounds on the excess that look at the parties' totals alone."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, count

from wsam_opt.solver.domains import Domain
from wsam_opt.solver.query import Query
from wsam_opt.solver.rounding import Plan, plan_totals
from wsam_opt.solver.search import Search

STEP = "the bound on totals"
_MOST_SPLITS = 200

Domains = Mapping[int, Domain]


def cheapest_totals(search: Search) -> Plan | None:
    """Raise the bound to the cheapest totals within the domains, and return those.

    Every assignment has totals within the domains that add up to ω. Branch and bound splits the
    domains into boxes that cover all such totals, so the least bound of any box holds for all.
    """
    query, omega, domains = search.query, search.query.scaled.omega, search.domains
    search.raise_bound(_crowding(query, domains), STEP)
    boxes: list[tuple[int, int, Plan, Domains]] = []
    order = count()

    def add(box: Domains) -> None:
        if sum(d.low for d in box.values()) <= omega <= sum(d.high for d in box.values()):
            plan = plan_totals(query, box, omega)
            if plan is not None:
                heapq.heappush(boxes, (plan.bound, -next(order), plan, box))

    add(domains)
    for splits in count():
        if not boxes:
            search.raise_bound(search.limit + 1, STEP)
            return None
        bound, _, plan, box = heapq.heappop(boxes)
        search.raise_bound(bound, STEP)
        if plan.torn is None or splits * len(domains) >= _MOST_SPLITS * 10 or search.done:
            break
        for part in _halves(box, plan.torn, query.floors[plan.torn]):
            add(part)
    return plan


def _halves(box: Domains, party: int, most: int) -> Iterator[Domains]:
    domain = box[party]
    if (high := domain.at_most(most)) is not None:
        yield {**box, party: replace(domain, high=high)}
    if (low := domain.at_least(most + 1)) is not None:
        yield {**box, party: replace(domain, low=low)}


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
    overflows = (n * weights[s] - room for s, room in zip(query.open_seats, largest, strict=False))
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
