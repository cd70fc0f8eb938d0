"""The paper's constructions for two parties, where WLQo, WUQo and WLQ-X can each be met."""

from __future__ import annotations

from wsam_opt.axioms import axiom_name
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT, Deadline
from wsam_opt.election import Assignment, Election, as_election
from wsam_opt.errors import InputError
from wsam_opt.quotas import quota_ceiling, quota_floor, seats_deserved


def two_party_assignment(
    election: Election, axiom: str, *, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> Assignment:
    """An assignment that meets the axiom. The second party takes what the first leaves.

    The first takes seats that add up to its ℓ° (WLQo) or its u° (WUQo), or as many of the
    lightest seats as fit its quota (WLQ-X).

    >>> two_party_assignment(Election([1, 1], [97, 1, 1, 1]), "WLQ-X").holders
    ('2', '1', '1', '1')
    """
    scaled, deadline = as_election(election).scaled, Deadline.from_limit(time_limit)
    voted = [party for party, votes in enumerate(scaled.votes) if votes]
    if len(voted) != 2:
        raise InputError(
            f"This construction needs two parties with votes, not {len(voted)}. Use exists()."
        )
    (first, second), sums, size = voted, scaled.sums, len(scaled.weights)
    floor = quota_floor(scaled, first)
    match axiom_name(axiom):
        case "WLQo":
            most = seats_deserved(scaled, first)
            ranks = sums.seats_with(sums.below(floor, most, deadline), most, deadline)
        case "WUQo":
            found = sums.above(quota_ceiling(scaled, first), deadline)
            ranks = sums.seats_with(found, size, deadline)
        case "WLQ-X":
            ranks = [rank for rank in range(size) if scaled.omega - sums.prefix[rank] <= floor]
        case other:
            raise InputError(
                f"There is no two-party construction for {other}. Choose WLQo, WUQo or WLQ-X."
            )
    owners = [second] * size
    for rank in ranks:
        owners[scaled.heaviest_first[rank]] = first
    return Assignment.from_owners(election, owners)
