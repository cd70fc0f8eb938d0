"""Checkers of the upper-quota axioms. Each returns the first breach, or None."""

from __future__ import annotations

import math

from wsam_opt.axioms.breach import Breach, off_quota, opening, seat_phrase
from wsam_opt.core.deadline import Deadline
from wsam_opt.core.exact import show_apart
from wsam_opt.election import Assignment
from wsam_opt.errors import OutOfTime
from wsam_opt.quotas import obtainable_upper, quota_ceiling


def wuq_obtainable(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r ≤ u°, the smallest total from q upward that any seats make."""
    election, totals = assignment.election, assignment.scaled_totals
    scaled = election.scaled
    undecided: OutOfTime | None = None
    # The party furthest above is the likeliest to give a quick witness.
    for party, _ in sorted(off_quota(assignment, +1), key=lambda entry: -entry[1]):
        if totals[party] <= quota_ceiling(scaled, party):
            continue
        try:
            obtainable = obtainable_upper(scaled, party, deadline, enough=totals[party] - 1)
        except OutOfTime as timeout:
            undecided = timeout
            continue
        if obtainable < totals[party]:
            held, due, quota = show_apart(
                assignment.representation[party], obtainable * scaled.unit, election.quotas[party]
            )
            return Breach(
                f"{opening(assignment, party)} holds {held}, but seats that add up to {due} "
                f"would cover its quota of {quota}.",
                (party,),
            )
    if undecided:
        raise undecided
    return None


def wuq_x(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r ≤ q, or r − w < q for every seat of the party."""
    return _still_over(assignment, -1, "without")


def wuq_1(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r ≤ q, or r − w < q for some seat of the party."""
    return _still_over(assignment, 0, "even without its heaviest seat,")


def wuq_ceil(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r ≤ ⌈q⌉, in the user's units."""
    for party, quota in enumerate(assignment.election.quotas):
        if assignment.representation[party] > math.ceil(quota):
            held, ceiling, exact = show_apart(
                assignment.representation[party], math.ceil(quota), quota
            )
            return Breach(
                f"{opening(assignment, party)} holds {held}, more than {ceiling}, "
                f"which is its quota of {exact} rounded up.",
                (party,),
            )
    return None


def _still_over(assignment: Assignment, rank: int, lead: str) -> Breach | None:
    """Test each party without the seat at ``rank`` in its bundle: 0 heaviest, −1 lightest."""
    election = assignment.election
    scaled = election.scaled
    for party, excess in off_quota(assignment, +1):
        seat = assignment.bundles[party][rank]
        if scaled.n * scaled.weights[seat] <= excess:
            total, weight = assignment.representation[party], election.weights[seat]
            held, left, quota = show_apart(total, total - weight, election.quotas[party])
            return Breach(
                f"{opening(assignment, party)} holds {held}, and "
                f"{seat_phrase(assignment, lead, seat)} it would hold {left}, "
                f"still not below its quota of {quota}.",
                (party,),
                seat,
            )
    return None
