"""Taking a claim that holds in its range further: to wider ranges, and to all numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.names import counted
from wsam_opt.discovery.claims import Claim, Exists, Implies, MethodExists, Satisfies
from wsam_opt.discovery.finding import Finding, SearchStatus, Standing
from wsam_opt.discovery.ranges import Part, Range, widest
from wsam_opt.discovery.search import check_searchable, search, unlinked
from wsam_opt.discovery.symmetry import enumeration_cause
from wsam_opt.errors import InputError, InternalError, OutOfTime
from wsam_opt.results import Interrupted

_SECONDS_TO_PUSH = 20.0
_SECONDS_TO_HUNT = 10.0  # which a hunt uses in full unless it finds something
_SECONDS_TO_ENUMERATE = 2.0  # for a function with no formula; more would take it little further
_HUNTING_GROUND = Range(parties=3, seats=8, max_weight=24, max_votes=6)

Report = Callable[[str], None]


def extended(
    finding: Finding,
    deadline: Deadline,
    *,
    beyond: bool,
    close: bool,
    seed: int = 0,
    progress: Report | None = None,
) -> Finding:
    """The finding with what is learnt outside its range. Its status stays as it is."""
    if finding.status is not SearchStatus.HOLDS_IN_RANGE:
        return finding
    report = progress or (lambda text: None)
    try:
        if beyond and finding.standing is Standing.OPEN:
            report("It holds in the range; looking beyond")
            turn = deadline.share(0.5 if close else 1, at_most=_SECONDS_TO_PUSH)
            finding = _pushed(finding, turn, seed)
        if close and can_close(finding.claim) and not finding.beyond:
            for step in _closed(finding, deadline, report):
                finding = step
    except KeyboardInterrupt:
        raise Interrupted(finding) from None
    return finding


def can_close(claim: Claim) -> bool:
    """Whether the claim is one formula about each shape of election."""
    if claim.own_axioms:
        return False
    claim = unlinked(claim)
    return isinstance(claim, Exists | Implies) or (
        isinstance(claim, Satisfies) and claim.method.bundled is not None
    )


def _pushed(finding: Finding, deadline: Deadline, seed: int) -> Finding:
    claim = finding.claim
    if isinstance(unlinked(claim), MethodExists) and not claim.own_axioms:
        from wsam_opt.discovery.hunting.hunt import Hunters, hunt

        assert isinstance(claim, MethodExists)
        ground = finding.range.joined(_HUNTING_GROUND)
        turn = deadline.share(1, at_most=_SECONDS_TO_HUNT)
        hunted = hunt(claim, ground, turn, Hunters(seed, workers=1))
        return _with_beyond(replace(finding, hunt=hunted.hunt), hunted)
    is_enumerated = isinstance(claim, Satisfies) and not claim.method.bundled
    if is_enumerated or enumeration_cause(claim.axioms, finding.range):
        deadline = deadline.share(1, at_most=_SECONDS_TO_ENUMERATE)
    covered = [finding.range]
    ladder = _wider(finding.range)
    for step, limits in enumerate(ladder):
        # No one direction may take all the time.
        turn = deadline.share(0.5 if step < len(ladder) - 1 else 1)
        try:
            check_searchable(claim, limits)
            found = search(claim, limits, turn, "auto", known=covered)
        except Exception as error:
            is_own_method = isinstance(claim, Satisfies) and claim.method.is_own
            if is_own_method or (claim.own_axioms and isinstance(error, InputError)):
                continue  # a user's function need only work in the range that they gave
            raise
        if found.elections:
            return _with_beyond(finding, found)
        covered += found.covered
    outside = (limits for limits in widest(covered) if not finding.range.includes(limits))
    return replace(finding, covered_beyond=tuple(outside))


def _with_beyond(finding: Finding, wider: Finding) -> Finding:
    if wider.elections and all(election in finding.range for election in wider.elections):
        raise InternalError(f'"{finding.claim}" held in its range, yet fails for {wider.summary}.')
    return replace(finding, beyond=wider.elections)


def _wider(limits: Range) -> list[Range]:
    """The default range joined to this one, then with more parties, seats, or larger numbers."""
    base = limits.joined(Range())
    steps = [(0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 0, 4), (2, 0, 1), (0, 2, 2), (3, 0, 2)]
    return list(dict.fromkeys(base.widened(*step) for step in steps))


def _closed(finding: Finding, deadline: Deadline, report: Report) -> Iterator[Finding]:
    """The finding after each shape that Z3 decides, the smallest first."""
    from wsam_opt.discovery.engines.closing import decide

    claim, whole = unlinked(finding.claim), Part.largest_of(finding.range)
    assert isinstance(claim, Exists | Implies | Satisfies)
    counts = [whole.parties] if whole.votes else range(2, whole.parties + 1)
    shapes = product(counts, range(1, whole.seats + 1))
    parts = [whole._replace(parties=parties, seats=seats) for parties, seats in shapes]
    closed: list[Range] = []
    for part in sorted(parts, key=lambda part: part.assignments):
        seats = counted(part.seats, "seat")
        report(f"Closing for all numbers: {part.parties} parties, {seats}")
        try:
            found = decide(claim, part, deadline)
            if found and (fault := finding.claim.fault(found, deadline)):
                raise InternalError(f'A counterexample to "{claim}" failed its check: {fault}.')
        except OutOfTime:
            return
        if found:
            yield _with_beyond(finding, replace(finding, elections=found))
            return
        closed.append(Range(*part))
        finding = replace(finding, closed=tuple((r.parties, r.seats) for r in widest(closed)))
        yield finding
