"""What a checker returns when its axiom fails, and the words that checkers share."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from wsam_opt.core.exact import show
from wsam_opt.election import Assignment


class Breach(NamedTuple):
    reason: str
    parties: tuple[int, ...]
    seat: int | None = None


def party_name(assignment: Assignment, party: int) -> str:
    name = assignment.election.parties[party]
    return f"party {name}" if name.isdigit() else name


def seat_phrase(assignment: Assignment, lead: str, seat: int) -> str:
    """Such as "without Chair (weight 3)". A lead that opens an aside with a comma has it closed."""
    name, weight = assignment.election.seats[seat], show(assignment.election.weights[seat])
    return f"{lead} {'seat ' * name.isdigit()}{name} (weight {weight}){',' * lead.endswith(',')}"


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
