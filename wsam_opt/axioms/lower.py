"""Checkers of the lower-quota axioms. Each returns the first breach, or None."""

from __future__ import annotations

import math
from collections.abc import Iterable

from wsam_opt.axioms.breach import Breach, off_quota, opening, party_name, seat_phrase
from wsam_opt.core.deadline import Deadline
from wsam_opt.core.exact import show_apart
from wsam_opt.core.names import counted
from wsam_opt.election import Assignment
from wsam_opt.errors import OutOfTime
from wsam_opt.quotas import obtainable_lower, quota_floor, seats_deserved


def wlq_obtainable(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r ≥ ℓ°, the largest total within q that at most ⌊k·v/n⌋ seats make."""
    election, totals = assignment.election, assignment.scaled_totals
    scaled = election.scaled
    undecided: OutOfTime | None = None
    # The party furthest below is the likeliest to give a quick witness.
    for party, _ in sorted(off_quota(assignment, -1), key=lambda entry: -entry[1]):
        if totals[party] >= quota_floor(scaled, party):
            continue
        try:
            obtainable = obtainable_lower(scaled, party, deadline, enough=totals[party] + 1)
        except OutOfTime as timeout:
            undecided = timeout
            continue
        if obtainable > totals[party]:
            held, due, quota = show_apart(
                assignment.representation[party], obtainable * scaled.unit, election.quotas[party]
            )
            return Breach(
                f"{opening(assignment, party)} holds {held}, but it could obtain {due} within its "
                f"quota of {quota} and its share of "
                f"{counted(seats_deserved(scaled, party), 'seat')}.",
                (party,),
            )
    if undecided:
        raise undecided
    return None


def wlq_x(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r ≥ q, or r + w > q for every seat that the party lacks."""
    scaled = assignment.election.scaled
    for party, deficit in off_quota(assignment, -1):
        seat = _first_lacked(assignment, party, reversed(scaled.heaviest_first))
        if scaled.n * scaled.weights[seat] <= deficit:
            return _still_short(assignment, party, seat, "with")
    return None


def wlq_x_r(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r ≥ q, or r + w > q for every seat of a party that is above its quota."""
    scaled = assignment.election.scaled
    spare = [(assignment.bundles[party][-1], party) for party, _ in off_quota(assignment, +1)]
    if not spare:
        return None
    seat, holder = min(spare, key=lambda entry: scaled.weights[entry[0]])
    for party, deficit in off_quota(assignment, -1):
        if scaled.n * scaled.weights[seat] <= deficit:
            reason = _still_short(assignment, party, seat, "with").reason
            held, quota = show_apart(
                assignment.representation[holder], assignment.election.quotas[holder]
            )
            return Breach(
                f"{reason} That seat is with {party_name(assignment, holder)}, "
                f"which holds {held} on a quota of {quota}.",
                (party, holder),
                seat,
            )
    return None


def wlq_1(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r ≥ q, or r + w > q for some seat that the party lacks."""
    return _short_by_one(assignment, reaching_suffices=False)


def wprop1(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r ≥ q, or r + w ≥ q for some seat that the party lacks."""
    return _short_by_one(assignment, reaching_suffices=True)


def wlq_floor(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r ≥ ⌊q⌋, in the user's units."""
    for party, quota in enumerate(assignment.election.quotas):
        if assignment.representation[party] < math.floor(quota):
            held, floor, exact = show_apart(
                assignment.representation[party], math.floor(quota), quota
            )
            return Breach(
                f"{opening(assignment, party)} holds {held}, less than {floor}, "
                f"which is its quota of {exact} rounded down.",
                (party,),
            )
    return None


def _short_by_one(assignment: Assignment, reaching_suffices: bool) -> Breach | None:
    scaled = assignment.election.scaled
    for party, deficit in off_quota(assignment, -1):
        seat = _first_lacked(assignment, party, scaled.heaviest_first)
        gain = scaled.n * scaled.weights[seat]
        if gain < deficit or (gain == deficit and not reaching_suffices):
            verb = "below" if reaching_suffices else "not above"
            return _still_short(
                assignment, party, seat, "even with the heaviest seat that it lacks,", verb
            )
    return None


def _first_lacked(assignment: Assignment, party: int, seats: Iterable[int]) -> int:
    return next(seat for seat in seats if assignment.owners[seat] != party)


def _still_short(
    assignment: Assignment, party: int, seat: int, lead: str, verb: str = "not above"
) -> Breach:
    election = assignment.election
    total, weight = assignment.representation[party], election.weights[seat]
    held, gained, quota = show_apart(total, total + weight, election.quotas[party])
    return Breach(
        f"{opening(assignment, party)} holds {held}, and {seat_phrase(assignment, lead, seat)} "
        f"it would hold {gained}, still {verb} its quota of {quota}.",
        (party,),
        seat,
    )
