"""The walk through the parts of a range, whichever engine searches each."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.names import own_spelling
from wsam_opt.discovery.claims import (
    MOST_ASSIGNMENTS,
    Claim,
    Counterexample,
    Exists,
    Implies,
    MethodExists,
    Satisfies,
)
from wsam_opt.discovery.engines.enumeration import checks_needed, enumerate_part
from wsam_opt.discovery.finding import Finding, SearchStatus
from wsam_opt.discovery.monotonicity import VOTE_MONO, added_seats
from wsam_opt.discovery.ranges import Part, Point, Range, covered_by
from wsam_opt.discovery.symmetry import OwnFormulas
from wsam_opt.errors import InputError, InternalError, OutOfTime
from wsam_opt.results import Interrupted

if TYPE_CHECKING:
    from wsam_opt.discovery.engines.proposals import Proposer

ENGINES = ("auto", "cp-sat", "enumeration")

# Yields ever smaller counterexamples that rank below the point, and ends when none is left.
Engine = Callable[[Part, Point | None, Deadline], Iterator[Counterexample]]

_FEW_CHECKS = 1_500  # up to here, enumerating a part is quicker than encoding it
_OWN_CHECK = 20  # how many built-in checks a user's function costs, in fractions
_MOST_NODES = 300_000  # elections in one graph of method-exists


def search(
    claim: Claim,
    limits: Range,
    deadline: Deadline,
    engine: str,
    progress: Callable[[str], None] | None = None,
    *,
    known: Sequence[Range] = (),
) -> Finding:
    """The finding on a claim. It holds, or is minimal, only if every part was seen to its end.

    The ``known`` ranges have been proved to have no counterexample, and are not searched again.
    """
    best: Counterexample = ()
    largest: Point | None = None
    clear: list[Part] = []

    def finding(complete: bool) -> Finding:
        unrefuted = SearchStatus.HOLDS_IN_RANGE if complete else SearchStatus.UNKNOWN
        status = SearchStatus.REFUTED if best else unrefuted
        covered = (limits,) if complete and not best else covered_by(clear)
        return Finding(
            claim, limits, status, best, bool(best) and complete, covered, deadline.elapsed
        )

    try:
        own = OwnFormulas(claim.axioms, deadline)
        search_part = _engine_for(unlinked(claim), engine, own)
        for part in own.parts(limits):
            if largest is not None and part[:2] > largest.size[:2]:
                continue
            if progress:
                progress(f"{'Refuted; looking for smaller' if best else 'Searching'}: {part}")
            below = largest if largest is not None and part[:2] == largest.size[:2] else None
            is_known = any(other.includes(Range(*part)) for other in known)
            for found in () if is_known else search_part(own.unfolded(part), below, deadline):
                if fault := claim.fault(found, deadline):
                    raise InternalError(f'A counterexample to "{claim}" failed its check: {fault}.')
                best, largest = found, Point.of(found[-1])
            if not best:
                clear.append(part)
    except OutOfTime:
        return finding(complete=False)
    except KeyboardInterrupt:
        raise Interrupted(finding(complete=False)) from None
    return finding(complete=True)


def engine_name(typed: object) -> str:
    return own_spelling(typed, "engine", ENGINES)


def check_searchable(claim: Claim, limits: Range) -> None:
    """Refuse a range that has nothing to say about the claim."""
    if isinstance(claim, Satisfies) and claim.is_pairwise:
        by_votes = claim.property_name == VOTE_MONO
        if (limits.max_votes if by_votes else limits.seats) < 2:
            raise InputError(
                f"The range is empty: {claim.property_name} compares two elections, one of which "
                f"has more {'votes' if by_votes else 'seats'}. Allow 2 or more."
            )
    if limits.votes and VOTE_MONO in _properties(claim):
        raise InputError(
            f"{VOTE_MONO} compares elections with different votes, so they cannot be pinned. "
            "Give the most parties and the most votes instead."
        )
    linked = unlinked(claim)
    if claim.own_axioms and isinstance(linked, MethodExists) and not listing_work(linked, limits):
        raise InputError(
            f"The range is too large to list: {limits}. A hunt takes only the built-in axioms, "
            f"and not {claim.own_axioms[0]}. Allow fewer seats, or smaller numbers."
        )


def listing_work(claim: MethodExists, limits: Range) -> int | None:
    """How many assignments it takes to list the range, or None if it is too large to list."""
    whole = Part.largest_of(limits)
    by_votes = VOTE_MONO in claim.monotonicity
    by_seats = bool(added_seats(limits.seats, claim.monotonicity))
    weight_lists = math.comb(limits.max_weight + limits.seats, limits.seats)
    vote_lists = whole.vote_count(every_order=True) if by_votes else 1
    nodes = weight_lists * vote_lists if by_seats else max(weight_lists, vote_lists)
    if nodes > _MOST_NODES or whole.assignments > MOST_ASSIGNMENTS:
        return None
    return whole.election_count(every_order=by_votes) * whole.assignments


def unlinked(claim: Claim) -> Claim:
    """The claim, or ``Exists`` if it asks a method for nothing but axioms."""
    is_plain = isinstance(claim, MethodExists) and claim.properties == claim.axioms
    return Exists(claim.axioms) if is_plain else claim


def _properties(claim: Claim) -> tuple[str, ...]:
    if isinstance(claim, Satisfies):
        return (claim.property_name,)
    return claim.properties if isinstance(claim, MethodExists) else ()


def _engine_for(claim: Claim, engine: str, own: OwnFormulas) -> Engine:
    if isinstance(claim, MethodExists):
        from wsam_opt.discovery.existence.graph import rule_out

        return lambda *task: rule_out(claim, *task, own=own, plainly=engine == "enumeration")
    assert isinstance(claim, Exists | Implies | Satisfies)
    local = claim

    @cache
    def proposer() -> Proposer:
        from wsam_opt.discovery.engines.proposals import Proposer

        return Proposer(local, own=own)

    def search_part(
        part: Part, below: Point | None, deadline: Deadline
    ) -> Iterator[Counterexample]:
        part = part.up_to(below)
        is_own = isinstance(local, Satisfies) and not local.method.bundled
        is_tiny = checks_needed(local, part) * (_OWN_CHECK if own.axioms else 1) <= _FEW_CHECKS
        if (
            is_own
            or engine == "enumeration"
            or (engine == "auto" and is_tiny)
            or own.obstacle(part)
        ):
            return enumerate_part(local, part, below, deadline)
        return proposer()(part, below, deadline)

    return search_part
