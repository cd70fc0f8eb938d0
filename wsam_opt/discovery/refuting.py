"""``refute``: searching a range or hunting in it, and then looking beyond it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT, Deadline
from wsam_opt.core.exact import to_count
from wsam_opt.discovery.beyond import can_close, extended
from wsam_opt.discovery.claims import Claim, MethodExists
from wsam_opt.discovery.finding import Finding
from wsam_opt.discovery.parsing import parse_claim
from wsam_opt.discovery.ranges import Range, range_of
from wsam_opt.discovery.search import check_searchable, engine_name, listing_work, search, unlinked
from wsam_opt.discovery.symmetry import announce_enumeration
from wsam_opt.errors import InputError
from wsam_opt.results import Interrupted

_LONG_LISTING = 3e9  # assignments, which take minutes; a short hunt goes before so many


def refute(
    kind: str,
    *terms: Any,
    range: Range | None = None,
    parties: int | None = None,
    seats: int | None = None,
    max_weight: int | None = None,
    max_votes: int | None = None,
    votes: Sequence[int] | str | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    engine: str = "auto",
    seed: int = 0,
    scheduler: str | None = None,
    beyond: bool = True,
    close: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Finding:
    """Look for the smallest counterexample to a claim, within a range of elections.

    The claim is one of these. Axioms and properties are names, in a list or with commas. An axiom
    may be your own.

    - ``"exists", axioms``: some assignment always meets them all.
    - ``"implies", axioms, axiom``: whatever meets the first meets the last.
    - ``"satisfies", method, property``: the method has the axiom, or "min-HM", "full-HM" or
      "vote-mono". It is a name, a divisor ``f(held, weight)``, or a function ``f(election)`` that
      returns an assignment, or several for a tie.
    - ``"method-exists", properties``: some method has them all; "optimal" asks for the least δ.
      A range that is too large to list is hunted, and ends as "refuted" or "unknown".

    Args:
        range: A ``Range``. ``parties``, ``seats``, ``max_weight``, ``max_votes`` and ``votes``
            override its fields; ``votes`` pins the votes.
        time_limit: In seconds, or None for no limit. Ctrl-C raises ``Interrupted``, whose
            ``result`` is the finding so far.
        workers: The processes of a hunt, by default one a core. Other searches use one core.
        engine: "auto", "cp-sat" or "enumeration".
        seed: Fixes the draws of a hunt.
        scheduler: The address of a Dask cluster to hunt on.
        beyond: Whether to try wider ranges, for up to 20 s, on a claim that holds in its own and
            is no known theorem.
        close: Whether to decide the range's numbers of parties and seats for all weights and
            votes. It needs Z3.
        progress: Called with a line of text now and then.

    >>> refute("implies", "WEF1", "WUQ-X").elections
    (<Election: votes 1, 1; weights 2, 1, 1>,)
    >>> finding = refute("satisfies", "adams", "WEFX", parties=2, seats=2)
    >>> print(finding.status, finding.standing)
    holds-in-range theorem
    """
    claim = parse_claim(kind, terms)
    limits = range_of(range, parties, seats, max_weight, max_votes, votes)
    if workers is not None:
        to_count(workers, "The number of workers", least=1)
    seed, engine = to_count(seed, "The seed"), engine_name(engine)
    check_searchable(claim, limits)
    if close:
        _check_closable(claim)
    deadline = Deadline.from_limit(time_limit)
    announce_enumeration(claim.own_axioms, limits)
    hunted = None
    if isinstance(claim, MethodExists) and unlinked(claim) == claim and not claim.own_axioms:
        work = listing_work(claim, limits)
        if work is None or work > _LONG_LISTING:
            from wsam_opt.discovery.hunting.hunt import Hunters, hunt

            turn = deadline if work is None else deadline.share(0.25, at_most=60)
            hunted = hunt(claim, limits, turn, Hunters(seed, workers, scheduler), progress)
            if work is None:
                return hunted

    def better(listed: Finding) -> Finding:
        is_hunted = hunted and hunted.elections and not listed.elections
        return replace(hunted, covered=listed.covered) if hunted and is_hunted else listed

    try:
        finding = better(search(claim, limits, deadline, engine, progress))
    except Interrupted as interruption:
        raise Interrupted(better(interruption.result)) from None
    finding = extended(finding, deadline, beyond=beyond, close=close, seed=seed, progress=progress)
    return replace(finding, seconds=deadline.elapsed)


def _check_closable(claim: Claim) -> None:
    from wsam_opt.discovery.engines.closing import load_z3

    if not can_close(claim):
        raise InputError(
            f'"{claim}" cannot be closed for all numbers: that takes one formula for each number '
            "of parties and seats, as for the built-in axioms and the methods of the atlas. "
            "Leave out close."
        )
    load_z3()
