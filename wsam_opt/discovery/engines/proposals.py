"""CP-SAT proposes elections, each smaller than the last, until it proves that none is left.

No one encoding is quick on every claim, so several exact ones take turns of growing length.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wsam_opt.axioms import meets
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.claims import Counterexample, Exists, Implies, Satisfies, quick_assignments
from wsam_opt.discovery.engines.conditions import bundles_of
from wsam_opt.discovery.engines.failures import defeats, every_assignment, ranks_below, refutes
from wsam_opt.discovery.engines.unknowns import (
    PLAIN_SEARCH,
    RoundedUnknowns,
    Unknowns,
    unknown_election,
)
from wsam_opt.discovery.ranges import Part, Point
from wsam_opt.discovery.symmetry import EveryOrder, OwnFormulas, seat_orders
from wsam_opt.errors import InternalError, OutOfTime
from wsam_opt.results import Status
from wsam_opt.solver import exists
from wsam_opt.solver.cpsat import runner as cpsat

Encodable = Exists | Implies | Satisfies

_FIRST_TURN_SECONDS = 0.5
_MOST_LISTED = 5_000  # assignments, past which listing them all costs more than it saves
_MOST_VOTE_LISTS = 5_000


class Style(NamedTuple):
    listed: bool  # every assignment is spelled out, or else the assignment is unknown too
    with_lp: bool  # slower on small numbers, but hardly slowed by large ones
    rounded: bool = False  # see RoundedUnknowns
    by_votes: bool = False  # one linear model for each vote vector


def styles_for(claim: Encodable) -> list[Style]:
    """The encodings that are quickest on some claims of this kind, the likeliest first."""
    is_obtainable = not {"WLQo", "WUQo"}.isdisjoint(claim.axioms)
    if isinstance(claim, Exists):
        return [
            *([Style(listed=True, with_lp=False)] if is_obtainable else []),
            Style(listed=True, with_lp=False, rounded=True),
            Style(listed=True, with_lp=True, rounded=True),
            Style(listed=True, with_lp=True, by_votes=True),
        ]
    styles = [
        Style(listed=True, with_lp=False),
        Style(listed=False, with_lp=True),
        Style(listed=False, with_lp=False),
        Style(listed=False, with_lp=True, by_votes=True),
    ]
    if is_obtainable:
        styles.insert(0, Style(listed=False, with_lp=True, rounded=True))
    if {"WLQ-floor", "WUQ-ceil"}.isdisjoint(claim.axioms):
        return styles
    return [Style(listed=False, with_lp=False, rounded=True), *styles]


class Proposer:
    """Searches the parts of a range for one claim, and remembers which encoding did best."""

    def __init__(
        self,
        claim: Encodable,
        styles: Sequence[Style] | None = None,
        own: OwnFormulas | None = None,
    ) -> None:
        self._claim, self._own = claim, own or OwnFormulas(claim.axioms, Deadline())
        self._styles = list(styles or styles_for(claim))

    def __call__(
        self, part: Part, below: Point | None, deadline: Deadline
    ) -> Iterator[Counterexample]:
        claim = self._claim
        attempts = [
            _Attempt(claim, part, style, self._own, deadline)
            for style in self._styles
            if _suits(style, claim, part)
        ]
        witnesses: list[Sequence[int]] = []
        while (point := self._propose(attempts, below, witnesses, deadline)) is not None:
            if isinstance(claim, Exists) and (new := _witnesses(claim, point, deadline)):
                if new[0] in witnesses or _lists_all(claim, part):
                    raise InternalError(f"The encoding of {claim} missed an assignment at {point}.")
                witnesses += new
            elif found := claim.counterexample_at(point, deadline):
                below = point
                yield found
            else:
                raise InternalError(f'CP-SAT proposed {point} against "{claim}", in error.')

    def _propose(
        self,
        attempts: list[_Attempt],
        below: Point | None,
        witnesses: Sequence[Sequence[int]],
        deadline: Deadline,
    ) -> Point | None:
        seconds = _FIRST_TURN_SECONDS
        while True:
            for place, attempt in enumerate(attempts):
                try:
                    point = attempt.propose(below, witnesses, seconds * (1 if place else 3))
                except OutOfTime:
                    deadline.check()
                    continue
                attempts.insert(0, attempts.pop(place))
                self._styles.sort(key=lambda style: style != attempts[0].style)
                return point
            seconds *= 3


class _Attempt:
    """One encoding of one part. What it has built, and the votes it has closed, outlast a turn."""

    def __init__(
        self, claim: Encodable, part: Part, style: Style, own: OwnFormulas, deadline: Deadline
    ) -> None:
        self._claim, self._part, self.style, self._deadline = claim, part, style, deadline
        is_listed = style.by_votes or part.votes
        vote_lists = part.vote_lists(every_order=claim.every_order) if is_listed else [None]
        self._waiting = (self._encode(v, order) for v in vote_lists for order in seat_orders(part))
        self._own, self._order = own, list(range(part.seats))
        self._terms: Unknowns | None = None
        self._below: Point | None = None
        self._defeated = 0

    def propose(
        self, below: Point | None, witnesses: Sequence[Sequence[int]], seconds: float
    ) -> Point | None:
        """An election that may refute the claim, or None if there is none. Else ``OutOfTime``."""
        parameters = PLAIN_SEARCH | cpsat.guards_for(self._own.largest_number(self._part))
        turn = None
        while terms := self._terms or next(self._waiting, None):
            self._terms = terms
            self._tighten(terms, below, witnesses)
            turn = turn or self._deadline.share(1, at_most=seconds)
            turn.check()
            level = 2 * self.style.with_lp
            outcome = cpsat.run(terms.model.cp, turn, linearization_level=level, **parameters)
            if outcome.values is not None:
                return terms.point(outcome.values)
            if outcome.status is not Status.INFEASIBLE:
                raise OutOfTime
            self._terms = None
        return None

    def _encode(self, votes: Sequence[int] | None, order: Sequence[int]) -> Unknowns:
        claim, part = self._claim, self._part
        every_order = claim.every_order or isinstance(part, EveryOrder)
        terms = unknown_election(part, self._deadline, every_order=every_order, votes=votes)
        if self.style.rounded:
            terms = RoundedUnknowns(terms, part)
        terms.list_seats(order)
        terms.own, self._order = self._own.of(part.parties, order), list(order)
        if not isinstance(claim, Exists):
            terms.model.require(refutes(terms, claim, listed=self.style.listed))
        elif _lists_all(claim, part):
            terms.model.require(defeats(terms, claim, every_assignment(terms, listed=True)))
        self._below, self._defeated = None, 0
        return terms

    def _tighten(
        self, terms: Unknowns, below: Point | None, witnesses: Sequence[Sequence[int]]
    ) -> None:
        if isinstance(self._claim, Exists):
            places = sorted(range(len(self._order)), key=self._order.__getitem__)
            by_rank = ([owners[at] for at in places] for owners in witnesses[self._defeated :])
            new = (bundles_of(owners, terms.parties) for owners in by_rank)
            terms.model.require(defeats(terms, self._claim, new))
            self._defeated = len(witnesses)
        if below is not None and below != self._below:
            terms.model.require(ranks_below(terms, below.rank))
            terms.model.cp.minimize(terms.model.linear(terms.total_weight))
            self._below = below


def _suits(style: Style, claim: Encodable, part: Part) -> bool:
    if style.by_votes and part.vote_count(every_order=claim.every_order) > _MOST_VOTE_LISTS:
        return False
    return isinstance(claim, Exists) or not style.listed or _lists_all(claim, part)


def _lists_all(claim: Encodable, part: Part) -> bool:
    """Whether there are few enough assignments. If not, ``exists`` learns them one by one."""
    cost = part.assignments
    if isinstance(claim, Satisfies) and claim.is_pairwise:
        cost = cost * part.seats + 4**part.seats
    return cost <= _MOST_LISTED


def _witnesses(claim: Exists, point: Point, deadline: Deadline) -> list[Sequence[int]]:
    """Assignments that meet the axioms in this election, if there are any."""
    election = point.election
    found = [a for a in quick_assignments(election) if meets(a, claim.axioms, deadline)]
    if not found and len(point.votes) ** len(point.weights) > _MOST_LISTED:
        seconds = max(deadline.remaining, 1e-3)
        result = exists(election, claim.axioms, time_limit=seconds, workers=1, explain=False)
        if result.status is Status.UNKNOWN:
            raise OutOfTime
        found = [result.assignment] if result.assignment else []
    return [tuple(owner for owner in a.owners if owner is not None) for a in found[:1]]
