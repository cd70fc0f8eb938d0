"""Trying every election of a part with the plain checkers: for tiny parts and black boxes."""

from __future__ import annotations

from collections.abc import Iterator

from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.claims import Counterexample, LocalClaim, Satisfies
from wsam_opt.discovery.ranges import Part, Point


def checks_needed(claim: LocalClaim, part: Part) -> int:
    """About how many assignments it takes to enumerate the part; a method's run counts as many."""
    each = 4 * part.seats if isinstance(claim, Satisfies) else part.assignments
    return each * part.election_count(every_order=claim.every_order)


def enumerate_part(
    claim: LocalClaim, part: Part, below: Point | None, deadline: Deadline
) -> Iterator[Counterexample]:
    """The part's first counterexample, if it has one that ranks below that election."""
    for point in part.points(every_order=claim.every_order):
        deadline.check()
        if below is not None and point.rank >= below.rank:
            return
        if found := claim.counterexample_at(point, deadline):
            yield found
            return
