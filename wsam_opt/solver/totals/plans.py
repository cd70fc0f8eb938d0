"""The cheapest totals within some domains under any objective, if seats could make any such."""

from __future__ import annotations

from wsam_opt.objectives import Bottleneck, Excess, Objective, Quadratic
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.domains import Domains, cut_to
from wsam_opt.solver.totals.rounding import Plan, round_quotas, round_up


def plan_totals(
    query: Query, domains: Domains, weight: int, objective: Objective | None = None
) -> Plan | None:
    """Totals for these parties that add up to the weight, or None if there can be none.

    The bound holds where these are all the parties.
    """
    objective = objective or query.objective
    if isinstance(objective, Bottleneck):
        return _tightest_windows(query, objective, domains, weight)
    if isinstance(objective, Quadratic):
        return _equal_slopes(query, objective, domains, weight)
    assert isinstance(objective, Excess)
    return round_quotas(query, domains, weight, objective)


def _equal_slopes(query: Query, objective: Quadratic, domains: Domains, weight: int) -> Plan | None:
    """Separable convex allocation: bisect on the marginal cost that all parties share."""
    n, targets, gives = query.scaled.n, query.scaled.targets, objective.gives
    trimmed = {p: (d.at_least(d.low), d.at_most(d.high)) for p, d in domains.items()}
    lows = {party: low for party, (low, _) in trimmed.items() if low is not None}
    most = sum(high or 0 for _, high in trimmed.values())
    if len(lows) < len(domains) or not sum(lows.values()) <= weight <= most:
        return None
    top = max(gives[party] for party in domains)

    def totals_at(level: int) -> dict[int, int]:
        """Each party's total nearest its quota, shifted in proportion to its give."""
        totals = {}
        for party, domain in domains.items():
            aim = targets[party] * top + level * gives[party]
            below, above = domain.at_most(aim // (n * top)), domain.at_least(aim // (n * top) + 1)
            if below is None or (above is not None and (below + above) * n * top < 2 * aim):
                below = above
            totals[party] = below or 0
        return totals

    ends: dict[bool, tuple[int, dict[int, int]]] = {}  # the nearest levels below and above
    shift = n * weight - sum(targets[party] for party in domains)
    level, stride = shift * top // sum(gives[party] for party in domains), n // 4 + 1
    while len(ends) < 2 or ends[True][0] - ends[False][0] > 1:
        totals = totals_at(level)
        if (surplus := sum(totals.values()) - weight) == 0:
            bound = sum(map(objective.cost, totals, totals.values()))
            return Plan(bound, totals, None, (2 * n * objective.scale * level, top))
        ends[surplus > 0] = level, totals
        if len(ends) < 2:
            level, stride = level - stride if surplus > 0 else level + stride, 4 * stride
        else:
            level = (ends[True][0] + ends[False][0]) // 2
    totals, cost = ends[False][1], objective.cost
    raises = sorted(
        ((cost(party, above) - cost(party, totals[party])) // (above - totals[party]), party, above)
        for party, above in ends[True][1].items()
        if above > totals[party]
    )
    bound, missing = sum(map(cost, totals, totals.values())), weight - sum(totals.values())
    for slope, party, above in raises:
        taken = min(missing, above - totals[party])
        bound, missing = bound + slope * taken, missing - taken
        if not missing:
            break
    torn = round_up(query, domains, totals, [entry[1:] for entry in raises], weight)
    return Plan(bound, totals, torn, (slope, 1))


def _tightest_windows(
    query: Query, objective: Bottleneck, domains: Domains, weight: int
) -> Plan | None:
    """Bisect on the worst cost, which sets a window for each total."""
    cap = query.aim.cap if len(domains) == len(query.parties) else None

    def within(most: int) -> Domains | None:
        cut = cut_to(domains, {party: objective.window(party, most) for party in domains}, weight)
        if cut is None or cap is None:
            return cut
        plan = plan_totals(query, cut, weight, cap[0])
        return cut if plan is not None and plan.bound <= cap[1] else None

    def worst(cut: Domains) -> int:
        return max(objective.cost(p, end) for p, d in cut.items() for end in (d.low, d.high))

    def next_cost(most: int) -> int:
        """The least higher cost at which some window takes in a further total."""
        costs = []
        for party, domain in domains.items():
            low, high = objective.window(party, most)
            outside = domain.at_most(low - 1), domain.at_least(high + 1)
            costs += [objective.cost(party, total) for total in outside if total is not None]
        return max(most + 1, min(costs, default=0))

    best = within(worst(domains))
    if best is None:
        return None
    failed, stride = -1, objective.stride
    low, high = 0, worst(best)
    # The proportional split is a good first guess, and the answer is seldom far above it.
    votes = {party: query.scaled.votes[party] for party in domains}
    all_votes = sum(votes.values())
    probe = max(objective.cost(party, weight * v // all_votes) for party, v in votes.items())
    while low < high:
        probe = max(low, min(probe, high - 1))
        if cut := within(probe):
            best, high = cut, min(probe, worst(cut))
        else:
            failed = low = next_cost(probe)
        stride *= 4
        middle = (low + high) // 2
        probe = max(middle, high - stride) if failed < 0 else min(middle, low + stride)
    plan = plan_totals(query, best, weight, cap[0]) if cap else round_quotas(query, best, weight)
    if plan is None:
        return None
    is_met = sum(plan.totals.values()) == weight and (not cap or query.fits_aim(plan.totals))
    return Plan(high, plan.totals, None if is_met else plan.torn)
