"""Checkers of the envy axioms. Ratios are cross-multiplied, so zero votes divide nothing."""

from __future__ import annotations

from collections.abc import Iterator

from wsam_opt.axioms.breach import Breach, opening, party_name, seat_phrase
from wsam_opt.core.deadline import Deadline
from wsam_opt.core.exact import show, show_apart
from wsam_opt.election import Assignment


def wefx(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r(x)·v(y) ≥ (r(y) − w)·v(x) for all x and y, and every seat of y."""
    return next((_envy(assignment, *case, "without") for case in _envied(assignment, -1)), None)


def wef1(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """r(x)·v(y) ≥ (r(y) − w)·v(x) for all x and y, and some seat of y if it has any."""
    lead = "even without its heaviest seat,"
    return next((_envy(assignment, *case, lead) for case in _envied(assignment, 0)), None)


def wwef1(assignment: Assignment, deadline: Deadline) -> Breach | None:
    """For all x and y, some seat of y ends the envy, either taken from y or copied to x."""
    scaled, totals = assignment.election.scaled, assignment.scaled_totals
    for _, y, seat in _envied(assignment, 0):
        weight, y_votes, y_total = scaled.weights[seat], scaled.votes[y], totals[y]
        for x, (x_votes, x_total) in enumerate(zip(scaled.votes, totals, strict=True)):
            if (
                x_total * y_votes < (y_total - weight) * x_votes
                and (x_total + weight) * y_votes < y_total * x_votes
            ):
                breach = _envy(assignment, x, y, seat, "even without its heaviest seat,")
                remark = f"A copy of that seat would not lift {party_name(assignment, x)} level."
                return breach._replace(reason=f"{breach.reason} {remark}")
    return None


def _envied(assignment: Assignment, rank: int) -> Iterator[tuple[int, int, int]]:
    """Each (x, y, seat) where x envies y without the seat at ``rank``: 0 heaviest, −1 lightest.

    If anyone envies y, the party with the least weight for each vote does, so x is that party.
    """
    scaled, totals = assignment.election.scaled, assignment.scaled_totals
    votes = scaled.votes
    x = votes.index(max(votes))
    for party, vote in enumerate(votes):
        if totals[party] * votes[x] < totals[x] * vote:
            x = party
    for y, bundle in enumerate(assignment.bundles):
        if bundle and totals[x] * votes[y] < (totals[y] - scaled.weights[bundle[rank]]) * votes[x]:
            yield x, y, bundle[rank]


def _envy(assignment: Assignment, x: int, y: int, seat: int, lead: str) -> Breach:
    election, totals = assignment.election, assignment.representation
    left = totals[y] - election.weights[seat]
    # At x's rate for each vote, y's votes would earn this much.
    kept, matched = show_apart(left, totals[x] * election.votes[y] / election.votes[x])
    envious, envied = party_name(assignment, x), party_name(assignment, y)
    return Breach(
        f"{opening(assignment, x)} envies {envied}: {envious} holds {show(totals[x])} for a vote "
        f"of {show(election.votes[x])}, a rate at which the {show(election.votes[y])} of {envied} "
        f"would earn {matched}; yet {seat_phrase(assignment, lead, seat)} "
        f"{envied} still holds {kept}.",
        (x, y),
        seat,
    )
