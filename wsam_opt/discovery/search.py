"""``refute``: the walk through the parts of a range, whichever engine searches each."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT, Deadline
from wsam_opt.core.exact import to_count
from wsam_opt.core.names import own_spelling
from wsam_opt.discovery.claims import (
    Claim,
    Counterexample,
    Exists,
    Implies,
    MethodExists,
    Satisfies,
    parse_claim,
)
from wsam_opt.discovery.engines.enumeration import checks_needed, enumerate_part
from wsam_opt.discovery.finding import Finding, SearchStatus
from wsam_opt.discovery.monotonicity import VOTE_MONO, added_seats
from wsam_opt.discovery.ranges import Part, Point, Range, covered_by, parts_of
from wsam_opt.errors import InputError, InternalError, OutOfTime
from wsam_opt.results import Interrupted

if TYPE_CHECKING:
    from wsam_opt.discovery.engines.proposals import Proposer

ENGINES = ("auto", "cp-sat", "enumeration")

# Yields ever smaller counterexamples that rank below the point, and ends when none is left.
Engine = Callable[[Part, Point | None, Deadline], Iterator[Counterexample]]

_FEW_CHECKS = 1_500  # up to here, enumerating a part is quicker than encoding it
_MOST_NODES = 300_000  # elections in one graph of method-exists
_MOST_ASSIGNMENTS = 100_000  # of each of them


def refute(
    kind: str,
    *terms: Any,
    range: Range | None = None,
    parties: int | None = None,
    seats: int | None = None,
    max_weight: int | None = None,
    max_votes: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    engine: str = "auto",
    progress: Callable[[str], None] | None = None,
) -> Finding:
    """Look for the smallest counterexample to a claim, within a range of elections.

    The claim is one of ``"exists", axioms``; ``"implies", axioms, axiom``; ``"satisfies",
    method, property``; and ``"method-exists", properties``. A method is a name, a divisor
    ``f(held, weight)``, or a function ``f(election)`` that returns an assignment, or several for
    a tie. The four limits override those of ``range``. A search uses one core, so any number of
    ``workers`` is enough. Ctrl-C raises ``Interrupted``, whose ``result`` is the finding so far.

    >>> refute("implies", "WEF1", "WUQ-X").elections
    (<Election: votes 1, 1; weights 2, 1, 1>,)
    """
    claim = parse_claim(kind, terms)
    limits = range_of(range, parties, seats, max_weight, max_votes)
    if workers is not None:
        to_count(workers, "The number of workers", least=1)
    check_searchable(claim, limits)
    return search(claim, limits, Deadline.from_limit(time_limit), engine_name(engine), progress)


def search(
    claim: Claim,
    limits: Range,
    deadline: Deadline,
    engine: str,
    progress: Callable[[str], None] | None = None,
) -> Finding:
    """The finding on a claim. It holds, or is minimal, only if every part was seen to its end."""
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
        search_part = _engine_for(claim, engine)
        for part in parts_of(limits):
            if largest is not None and part[:2] > largest.size[:2]:
                continue
            if progress:
                progress(f"{'Refuted; looking for smaller' if best else 'Searching'}: {part}")
            below = largest if largest is not None and part[:2] == largest.size[:2] else None
            for found in search_part(part, below, deadline):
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


def range_of(base: Range | None, *limits: int | None) -> Range:
    """The range with those of its four limits replaced that are given."""
    if not isinstance(base, Range | None):
        raise InputError(f"The range is {base!r}. Give one such as Range(parties=3, seats=5).")
    named = zip(("parties", "seats", "max_weight", "max_votes"), limits, strict=True)
    return replace(base or Range(), **{name: value for name, value in named if value is not None})


def engine_name(typed: object) -> str:
    return own_spelling(typed, "engine", ENGINES)


def check_searchable(claim: Claim, limits: Range) -> None:
    """Refuse a range that has nothing to say about the claim, or is too large for it."""
    if isinstance(claim, Satisfies) and claim.is_pairwise:
        by_votes = claim.property_name == VOTE_MONO
        if (limits.max_votes if by_votes else limits.seats) < 2:
            raise InputError(
                f"The range is empty: {claim.property_name} compares two elections, one of which "
                f"has more {'votes' if by_votes else 'seats'}. Allow 2 or more."
            )
    if isinstance(claim, MethodExists) and claim.properties != claim.axioms:
        whole = Part(limits.parties, limits.seats, limits.max_weight, limits.max_votes)
        by_votes = VOTE_MONO in claim.monotonicity
        by_seats = bool(added_seats(limits.seats, claim.monotonicity))
        weight_lists = math.comb(limits.max_weight + limits.seats, limits.seats)
        vote_lists = whole.vote_count(every_order=True) if by_votes else 1
        nodes = weight_lists * vote_lists if by_seats else max(weight_lists, vote_lists)
        for count, most, what in (
            (nodes, _MOST_NODES, "elections in one graph"),
            (whole.assignments, _MOST_ASSIGNMENTS, "assignments of one election"),
        ):
            if count > most:
                raise InputError(
                    f"The range is too large to encode: method-exists would list {count:,} {what}, "
                    f"and the limit is {most:,}. Allow fewer seats, parties, votes or weights."
                )


def _engine_for(claim: Claim, engine: str) -> Engine:
    if isinstance(claim, MethodExists):
        if claim.properties == claim.axioms:  # nothing links one election to another
            return _engine_for(Exists(claim.axioms), engine)
        from wsam_opt.discovery.existence.graph import rule_out

        return lambda *task: rule_out(claim, *task, plainly=engine == "enumeration")
    assert isinstance(claim, Exists | Implies | Satisfies)
    local = claim

    @cache
    def proposer() -> Proposer:
        from wsam_opt.discovery.engines.proposals import Proposer

        return Proposer(local)

    def search_part(
        part: Part, below: Point | None, deadline: Deadline
    ) -> Iterator[Counterexample]:
        part = part.up_to(below)
        is_own = isinstance(local, Satisfies) and not local.method.bundled
        is_tiny = checks_needed(local, part) <= _FEW_CHECKS
        if is_own or engine == "enumeration" or (engine == "auto" and is_tiny):
            return enumerate_part(local, part, below, deadline)
        return proposer()(part, below, deadline)

    return search_part
