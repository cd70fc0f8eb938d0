"""Under a tight cap on changes: branch and bound over each party's gains and losses of seats.

A change touches two parties, so the parties' numbers of trades add up to at most twice the cap, and
some party makes only a few. The search takes that party next: either it makes just so many trades,
which are then listed, or it makes more. Those two cases miss no assignment.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable
from operator import add
from typing import Any

import numpy as np

from wsam_opt.core.halves import Integers
from wsam_opt.solver.exhaustive.moves_kernel import (
    EXHAUSTED,
    FOUND,
    HEAVIEST,
    LIGHTEST,
    POOL,
    UNASKED,
    Path,
    Terms,
    search_moves,
)
from wsam_opt.solver.exhaustive.widening import widen
from wsam_opt.solver.kinds import Allowance
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Search, Wait, Work
from wsam_opt.solver.totals.regions import Region, region_of

STEP = "the search by moves"
_WORTH_COMPILING = 60_000  # of the kernel's steps
_STEPS_A_WORK, _WAIT_A_STEP = 20, 5
_FIRST_SLICE, _SLICE = 400, 20_000
_LIKELY_DEGREE = 3


def search_by_moves(search: Search, allowance: Allowance) -> Work:
    """Each seat must favour one party at most."""
    query, steps = search.query, 0
    search.windows.tighten(exactly=True)
    seats = query.open_seats[::-1]

    def exhaust(region: Region) -> Generator[int, None, bool]:
        narrow = region_of(query, region.domains, region.excess) if search.is_delta else region
        if narrow is not None:
            # With many changes to spare, a dead end would be tried at every degree.
            if 2 * allowance.most > _LIKELY_DEGREE * len(query.parties):
                yield from descend(region, _terms(narrow, seats, _LIKELY_DEGREE))
            yield from descend(region, _terms(narrow, seats, len(seats)))
        return True

    def descend(region: Region, terms: Terms) -> Work:
        nonlocal steps
        path, cursor = _start(search, allowance, seats), (0, False)
        yield 100 + len(seats) * len(query.parties) // 4
        outcome = EXHAUSTED if path.budgets[0, 0] < 0 else None
        while outcome != EXHAUSTED:
            limit, most = search.most_excess(region), min(_FIRST_SLICE + steps // 8, _SLICE)
            outcome, taken, cursor = search_moves.call(
                search.deadline, terms, path, cursor, limit, most
            )
            steps += (taken := int(taken))
            if outcome == FOUND:
                owners = query.owners(dict.fromkeys(query.parties, ()))
                for seat, owner in zip(seats, path.owners[-1].tolist(), strict=True):
                    owners[seat] = query.parties[owner]
                search.offer(owners, STEP)
            yield taken // _STEPS_A_WORK + (60 + 2 * len(seats)) * (outcome == FOUND)
            if steps < _WORTH_COMPILING:  # the other steps may spare the wait for Numba
                yield Wait(taken * _WAIT_A_STEP)

    yield from widen(search, exhaust, 1, STEP, lambda: steps)


def _array(values: Iterable[Any]) -> Integers:
    return np.array(list(values), np.int64)


def _terms(region: Region, seats: list[int], most_degree: int) -> Terms:
    query, parties, scaled = region.query, region.query.parties, region.query.scaled
    kinds = [query.kind_of[seat] for seat in seats]
    has_upper, has_lower = (axiom in query.axioms for axiom in ("WUQ-X", "WLQ-X"))

    def window(party: int) -> tuple[int, ...]:
        domain, fixed = region.domains[party], len(query.promised[party])
        fewest = min(query.min_seats[party], len(scaled.weights) + 1)
        return domain.low, domain.high, fewest - fixed, query.max_seats[party] - fixed

    return Terms(
        _array(kind.weight for kind in kinds),
        _array(kind.seats[0] for kind in kinds),
        _array([kind.allows(party) for kind in kinds] for party in parties),
        scaled.n,
        targets := _array(scaled.targets[party] for party in parties),
        targets % scaled.n,
        np.argsort(-(targets % scaled.n), kind="stable"),
        _array(map(window, parties)),
        _array(query.ceilings[party] - 1 if has_upper else scaled.omega for party in parties),
        _array((query.floors[party] + 1) * has_lower for party in parties),
        most_degree,
        _array(scaled.votes[party] for party in parties),
        _array(query.bases[party] for party in parties),
        LIGHTEST if "WEFX" in query.axioms else HEAVIEST if "WEF1" in query.axioms else UNASKED,
    )


def _start(search: Search, allowance: Allowance, seats: list[int]) -> Path:
    """Each seat is with the party that it favours, if that may hold it, and else in the pool."""
    query, size, parties = search.query, len(seats), len(search.query.parties)
    widths = size, parties, parties, parties, 4, 5, size, size + 1, size + 1, size + 1, 4
    path = Path(*(np.zeros((parties + 1, w), np.int64) for w in widths))
    place = {party: at for at, party in enumerate(query.parties)}
    path.totals[0] = [query.bases[party] for party in query.parties]
    path.budgets[0, 0] = query.spare[query.allowances.index(allowance)]
    for at, seat in enumerate(seats):
        kind, holder = query.kind_of[seat], min(allowance.favoured[seat], default=None)
        if holder is not None and holder in place and kind.allows(holder):
            path.owners[0, at] = place[holder]
            path.totals[0, place[holder]] += kind.weight
            path.counts[0, place[holder]] += 1
        else:
            path.owners[0, at] = POOL
            path.budgets[0, :2] += -(holder is not None), 1
    scaled = query.scaled
    dropped = _most_dropped(query, path, seats) if "WEFX" in query.axioms else scaled.omega
    path.rates[0] = scaled.omega, scaled.n, max(0, scaled.omega - dropped), scaled.n
    return path


def _most_dropped(query: Query, path: Path, seats: list[int]) -> int:
    """The most that the parties' lightest seats can weigh together, after the changes to spare."""
    weights, spare = query.scaled.weights, max(0, int(path.budgets[0, 0]))
    most = [0] * (min(spare, len(seats)) + 1)  # by the number of changes
    for place in range(len(query.parties)):
        held = [weights[seats[at]] for at in np.flatnonzero(path.owners[0] == place)]
        held.append(query.scaled.sums.weights[0])
        most = [max(map(add, held, most[changes::-1])) for changes in range(len(most))]
    return most[-1]
