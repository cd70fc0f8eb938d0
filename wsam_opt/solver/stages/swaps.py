"""Seats of equal weight: who keeps which, which could be swapped, and drawing lots."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations, groupby, islice

from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment
from wsam_opt.errors import OutOfTime
from wsam_opt.solver.kinds import Kind, change_allowance
from wsam_opt.solver.query import Query
from wsam_opt.solver.scheduler import obstacle
from wsam_opt.solver.totals.domains import Domain

_MOST_PARTNERS = 64  # tried for one seat, which keeps huge elections linear
_REARRANGING_WORK = 1.0
_PASSES = 8  # where rules refuse swaps, this many come close to a fair shuffle

Relation = Callable[[int, int], bool]


class _Arrangement:
    """An assignment in which equal seats change hands, as far as the query allows."""

    def __init__(self, query: Query, assignment: Assignment) -> None:
        self._query = query
        self.owners = [owner for owner in assignment.owners if owner is not None]
        self._room = [cap.most - cap.used(self.owners) for cap in query.allowances]
        self._held = Counter(
            (group, self.owners[seat]) for group, seats in enumerate(query.groups) for seat in seats
        )

    def _keeps_limits(self, party: int, lost: Kind, gained: Kind) -> bool:
        limits = self._query.limits[party]
        return all(
            self._held[group, party] + (1 if group in gained.groups else -1) in limits[group]
            for group in lost.groups ^ gained.groups
            if group in limits
        )

    def _charges(self, seat: int, other: int) -> list[int]:
        first, second = self._query.kind_of[seat], self._query.kind_of[other]
        x, y = self.owners[seat], self.owners[other]
        return [
            first.charge(cap, y)
            + second.charge(cap, x)
            - first.charge(cap, x)
            - second.charge(cap, y)
            for cap in range(len(self._room))
        ]

    def can_swap(self, seat: int, other: int) -> bool:
        first, second = self._query.kind_of[seat], self._query.kind_of[other]
        x, y = self.owners[seat], self.owners[other]
        if x == y or first is second:
            return x != y
        return (
            first.allows(y)
            and second.allows(x)
            and self._keeps_limits(x, first, second)
            and self._keeps_limits(y, second, first)
            and all(map(int.__le__, self._charges(seat, other), self._room))
        )

    def swap(self, seat: int, other: int) -> None:
        owners, kind_of = self.owners, self._query.kind_of
        self._room = list(map(int.__sub__, self._room, self._charges(seat, other)))
        self._held.subtract((g, owners[s]) for s in (seat, other) for g in kind_of[s].groups)
        owners[seat], owners[other] = owners[other], owners[seat]
        self._held.update((g, owners[s]) for s in (seat, other) for g in kind_of[s].groups)


def _equal_seats(query: Query) -> Iterator[list[int]]:
    """Each set of two or more seats of one weight that are not fixed, in input order."""
    for _, kinds in groupby(
        query.open_kinds if query.is_symmetric else (), key=lambda kind: kind.weight
    ):
        seats = [seat for kind in kinds for seat in kind.seats]
        if len(seats) > 1:
            yield sorted(seats)


def keep_holders(
    query: Query, assignment: Assignment, deadline: Deadline, thorough: bool = True
) -> Assignment:
    """The same weights for each party, with as many seats as possible left where they are."""
    if query.election.present is None:
        return assignment
    holders, arrangement = query.election.present.owners, _Arrangement(query, assignment)
    owners, blocked = arrangement.owners, False
    for seats in _equal_seats(query):
        spare: dict[int | None, dict[int, None]] = defaultdict(dict)  # ordered sets
        for seat in seats:
            if owners[seat] != holders[seat]:
                spare[owners[seat]][seat] = None
        for seat in seats:
            if owners[seat] != holders[seat]:
                partners = islice(reversed(spare[holders[seat]]), _MOST_PARTNERS)
                other = next((s for s in partners if arrangement.can_swap(seat, s)), None)
                if other is not None:
                    del spare[owners[seat]][seat], spare[owners[other]][other]
                    arrangement.swap(seat, other)
                    if owners[other] != holders[other]:
                        spare[owners[other]][other] = None
        keepable = Counter(holders[seat] for seat in seats) & Counter(owners[s] for s in seats)
        blocked |= keepable.total() > sum(owners[seat] == holders[seat] for seat in seats)
    kept = Assignment.from_owners(query.election, owners)
    if blocked and thorough:
        with suppress(OutOfTime):
            return _rearranged(query, kept, deadline)
    return kept


def _rearranged(query: Query, assignment: Assignment, deadline: Deadline) -> Assignment:
    """Where rules block plain swaps, a longer exchange may still keep more holders."""
    fewer = change_allowance(query.election, assignment.changes - 1)
    narrowed = Query(query.election, allowances=[fewer, *query.allowances])
    if obstacle(narrowed):
        return assignment
    from wsam_opt.solver.cpsat.model import TightModel
    from wsam_opt.solver.cpsat.runner import run

    totals = assignment.scaled_totals
    tight = TightModel(narrowed, {p: Domain(totals[p], totals[p]) for p in query.parties}, deadline)
    tight.require_weights(assignment)
    tight.model.minimize(tight.used(0))
    values = run(
        tight.model, deadline, max_deterministic_time=_REARRANGING_WORK, **tight.guards
    ).values
    if values is None:
        return assignment
    return Assignment.from_owners(query.election, tight.owners(values))


def shuffled(query: Query, assignment: Assignment, lots: random.Random) -> Assignment:
    """An even draw among the assignments that differ by swaps within kinds, and among twins."""
    heir: dict[int | None, int] = {}
    for twins in query.twins:
        heir.update(zip(twins, lots.sample(twins, len(twins)), strict=True))
    owners = [heir[owner] for owner in assignment.owners]
    for kind in query.kinds:
        holders = sorted(owners[seat] for seat in kind.seats)
        for seat, holder in zip(kind.seats, lots.sample(holders, len(holders)), strict=True):
            owners[seat] = holder
    return Assignment.from_owners(query.election, owners)


def draw_lots(query: Query, assignment: Assignment, lots: random.Random) -> Assignment:
    """Shuffle, and then swap equal seats of different kinds at random, where the query allows."""
    arrangement = _Arrangement(query, shuffled(query, assignment, lots))
    for seats in _equal_seats(query) if query.is_ruled else ():
        for _ in range(_PASSES):
            for index, seat in enumerate(seats):
                other = seats[lots.randint(0, index)]
                if arrangement.can_swap(seat, other):
                    arrangement.swap(seat, other)
    return Assignment.from_owners(query.election, arrangement.owners)


def swappable_seats(query: Query, assignment: Assignment) -> tuple[tuple[str, ...], ...]:
    """Groups of equal seats, in which any two holders could trade without breaking a rule."""
    arrangement, groups = _Arrangement(query, assignment), []
    owners = arrangement.owners

    def may_join(seat: int, other: int) -> bool:
        return owners[seat] == owners[other] or arrangement.can_swap(seat, other)

    for seats in _equal_seats(query):
        cliques = [seats]
        if query.is_ruled:
            cells = defaultdict(list)  # of seats that are alike, and have one holder
            for seat in seats:
                cells[id(query.kind_of[seat]), owners[seat]].append(seat)
            alike = {cell[0]: cell for cell in islice(cells.values(), _MOST_PARTNERS)}
            cliques = [
                sorted(seat for first in clique for seat in alike[first])
                for clique in _cliques(list(alike), arrangement.can_swap, may_join)
            ]
        groups += [clique for clique in cliques if len({owners[seat] for seat in clique}) > 1]
    return tuple(tuple(query.election.seats[seat] for seat in group) for group in groups)


def _cliques(seats: list[int], is_edge: Relation, may_join: Relation) -> Iterator[list[int]]:
    """Sets that cover every edge, greedily."""
    covered: set[tuple[int, int]] = set()
    for pair in combinations(seats, 2):
        if pair not in covered and is_edge(*pair):
            clique = list(pair)
            for seat in seats:
                if seat not in clique and all(may_join(seat, member) for member in clique):
                    clique.append(seat)
            covered.update(combinations(sorted(clique), 2))
            yield clique


def twin_parties(query: Query, assignment: Assignment) -> tuple[tuple[str, ...], ...]:
    """The groups of equal parties that could trade all their seats."""
    return tuple(
        tuple(query.election.parties[party] for party in twins)
        for twins in query.twins
        if len(twins) > 1 and any(assignment.bundles[party] for party in twins)
    )
