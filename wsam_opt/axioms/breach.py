"""What a checker returns when its axiom fails, and the words that checkers share."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from wsam_opt.election import Assignment


class Breach(NamedTuple):
    reason: str
    parties: tuple[int, ...]
    seat: int | None = None


def party_name(assignment: Assignment, party: int) -> str:
    name = assignment.election.parties[party]
    return f"party {name}" if name.isdigit() else name


def seat_name(assignment: Assignment, seat: int) -> str:
    name = assignment.election.seats[seat]
    return f"seat {name}" if name.isdigit() else name


def off_quota(assignment: Assignment, side: int) -> Iterator[tuple[int, int]]:
    """Each party below (``side`` −1) or above (+1) its quota, with n times the distance."""
    scaled = assignment.election.scaled
    for party, total in enumerate(assignment.scaled_totals):
        distance = side * (scaled.n * total - scaled.targets[party])
        if distance > 0:
            yield party, distance


def opening(assignment: Assignment, party: int) -> str:
    """The party's name at the start of a sentence."""
    name = assignment.election.parties[party]
    return f"Party {name}" if name.isdigit() else name
