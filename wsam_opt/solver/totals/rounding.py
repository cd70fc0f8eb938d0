"""The rounding bound on δ: the cheapest way to round each quota to a total in its domain."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from wsam_opt.objectives.kinds import Excess, Slope
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.domains import Domain

# A party that may go either way: the rank of rounding it up, and its excess or its deficit.
Side = tuple[int, int, int]


class Plan(NamedTuple):
    bound: int  # on the cost
    totals: dict[int, int]  # they reach the bound, if they add up and nobody is torn
    torn: (
        tuple[int, int] | None
    )  # a party that the bound rounds partly each way, and its lower total
    slope: Slope = (0, 1)  # the Lagrange multiplier of "the totals add up"


def rank_bits(step: int, omega: int) -> int:
    """The precision at which ``(up << bits) // (up + down)`` orders such fractions exactly."""
    return 2 * (step * omega).bit_length() + 2


def least_excess(excess: int, deficit: int, sides: Iterable[Side]) -> int:
    """A bound on the final excess, given what is already certain and the sorted open sides.

    In the end the excess equals the deficit, so it is at least the larger of the two. Allowing a
    party to be rounded partly each way makes that a fractional knapsack: round up, cheapest first,
    until they meet. ``deficit`` counts every open side as rounded down.
    """
    if excess >= deficit:
        return excess
    for _, up, down in sides:
        if excess + up >= deficit - down:
            return -(-(down * excess + up * deficit) // (up + down))
        excess += up
        deficit -= down
    return deficit


def round_quotas(
    query: Query, domains: Mapping[int, Domain], weight: int, objective: Excess | None = None
) -> Plan | None:
    """Totals for these parties that add up to the weight, or None if a domain is empty."""
    n, targets = query.scaled.n, query.scaled.targets
    if objective is not None:
        n, targets = objective.step, tuple(objective.targets)
    bits = rank_bits(n, query.scaled.omega)
    # What the other parties hold beyond their quotas, or lack; or what an estate has in cash.
    carried = sum(targets[party] for party in domains) - n * weight
    excess, deficit = max(0, carried), max(0, -carried)
    totals: dict[int, int] = {}
    open_sides: list[tuple[Side, int, int]] = []
    for party, domain in domains.items():
        below, above = domain.at_most(targets[party] // n), domain.at_least(-(-targets[party] // n))
        if below is not None:
            totals[party] = below
            deficit += (down := targets[party] - n * below)
            if above is not None and above > below:
                up = n * above - targets[party]
                open_sides.append((((up << bits) // (up + down), up, down), party, above))
        elif above is not None:
            totals[party] = above
            excess += n * above - targets[party]
        else:
            return None
    open_sides.sort()
    bound = least_excess(excess, deficit, (side for side, _, _ in open_sides)) - max(0, carried)
    slope = 0, 1
    for (_, up, down), _, _ in open_sides:
        if excess < deficit:
            slope, excess, deficit = (n * up, up + down), excess + up, deficit - down
    torn = round_up(query, domains, totals, [side[1:] for side in open_sides], weight)
    return Plan(bound, totals, torn, (n, 1) if excess < deficit else slope)


def round_up(
    query: Query,
    domains: Mapping[int, Domain],
    totals: dict[int, int],
    raises: Iterable[tuple[int, int]],
    weight: int,
) -> tuple[int, int] | None:
    """Give parties these higher totals in turn, until all add up. Returns the one that is torn."""
    missing, torn = weight - sum(totals.values()), None
    for party, above in raises:
        if missing <= 0:
            break
        if above - totals[party] > missing and torn is None:
            torn = party, totals[party]
        if above - totals[party] < 2 * missing:
            missing -= above - totals[party]
            totals[party] = above
    _spread(query, domains, totals, missing)
    return torn


def _spread(
    query: Query, domains: Mapping[int, Domain], totals: dict[int, int], missing: int
) -> None:
    """Share out a surplus or a shortfall by votes, which keeps envy low."""
    votes = query.scaled.votes
    fewest_first = sorted(totals, key=votes.__getitem__) if missing else []
    votes_left = sum(votes[party] for party in fewest_first)
    for party in fewest_first + fewest_first[::-1]:
        share = abs(missing) * votes[party] // votes_left if votes_left else abs(missing)
        votes_left = max(0, votes_left - votes[party])
        if missing > 0:
            total = domains[party].at_most(totals[party] + share)
        else:
            total = domains[party].at_least(totals[party] - share)
        if total is not None:
            missing -= total - totals[party]
            totals[party] = total
