"""The obtainable quotas ℓ° and u°, and the naive ones, in the election's whole units."""

from __future__ import annotations

import math
from fractions import Fraction

from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT, Deadline
from wsam_opt.core.scaled import Scaled
from wsam_opt.election import Election, as_election


def seats_deserved(scaled: Scaled, party: int) -> int:
    """ℓ#: the party's share of the number of seats, rounded down."""
    return len(scaled.weights) * scaled.votes[party] // scaled.n


def quota_floor(scaled: Scaled, party: int) -> int:
    return scaled.targets[party] // scaled.n


def quota_ceiling(scaled: Scaled, party: int) -> int:
    return -(-scaled.targets[party] // scaled.n)


def obtainable_lower(
    scaled: Scaled, party: int, deadline: Deadline, enough: int | None = None
) -> int:
    """ℓ°, or sooner any obtainable total from ``enough`` up to the quota."""
    floor, seats = quota_floor(scaled, party), seats_deserved(scaled, party)
    return scaled.sums.below(floor, seats, deadline, enough).total


def obtainable_upper(
    scaled: Scaled, party: int, deadline: Deadline, enough: int | None = None
) -> int:
    """u°, or sooner any obtainable total from ``enough`` down to the quota."""
    return scaled.sums.above(quota_ceiling(scaled, party), deadline, enough).total


def naive_lower(election: Election, party: int) -> int:
    """The least total that meets WLQ-floor, which rounds in the user's units."""
    return math.ceil(math.floor(election.quotas[party]) / election.scaled.unit)


def naive_upper(election: Election, party: int) -> int:
    """The greatest total that meets WUQ-ceil."""
    return math.floor(math.ceil(election.quotas[party]) / election.scaled.unit)


def obtainable_quotas(
    election: Election, *, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> dict[str, tuple[Fraction, Fraction]]:
    """Each party's (ℓ°, u°) in the user's units. Raises ``TimeoutError`` rather than guess.

    >>> obtainable_quotas(Election(votes=[1, 1], weights=[97, 1, 1, 1]))["1"]
    (Fraction(2, 1), Fraction(97, 1))
    """
    scaled, deadline = as_election(election).scaled, Deadline.from_limit(time_limit)
    return {
        name: (
            obtainable_lower(scaled, party, deadline) * scaled.unit,
            obtainable_upper(scaled, party, deadline) * scaled.unit,
        )
        for party, name in enumerate(election.parties)
    }
