"""The search party by party again, compiled, for δ in an election without rules.

It prunes as the tree in Python does, but remembers no states, and leaves the rarer axioms to the
plain checkers. Of two twins, the later holds at least as much.
"""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from wsam_opt.solver.exhaustive.parties import kernel
from wsam_opt.solver.exhaustive.parties.tree import STEP
from wsam_opt.solver.exhaustive.widening import widen
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.regions import Region

_EFFORT_A_WORK = 600
_FIRST_SLICE, _SLICE = 20_000, 3_000_000


def search_long(search: Search) -> Work:
    query, effort = search.query, 0
    search.windows.tighten(exactly=True)
    order = [p for twins in query.twins for p in twins]
    order.sort(key=query.scaled.votes.__getitem__)

    def exhaust(region: Region) -> Generator[int, None, bool]:
        nonlocal effort
        terms, path, depth = _terms(region, order), _start(region), len(order)
        yield 100 + path.tables.size // 2_000
        while depth >= 0:
            limit = search.most_excess(region, with_ties=True)
            arguments = terms, path, depth, limit, min(_FIRST_SLICE + effort // 8, _SLICE)
            kernel.ADVANCE.load(arguments, search.deadline)
            if kernel.ADVANCE.has_failed:  # uncompiled, it is far slower than the tree
                return False
            why, depth, spent = kernel.ADVANCE.run(*arguments)
            effort += int(spent)
            if why == kernel.FOUND:
                search.offer(_owners(query, order, path), STEP)
            yield int(spent) // _EFFORT_A_WORK + (200 if why == kernel.FOUND else 10)
        return True

    yield from widen(search, exhaust, 8, STEP, lambda: effort, narrows=True)


def _terms(region: Region, order: list[int]) -> kernel.Terms:
    query, scaled = region.query, region.query.scaled
    followers = {party for twins in query.twins for party in twins[1:]}

    def dropped(weak: str, strong: str) -> int:
        if strong in query.axioms:
            return kernel.LIGHTEST
        return kernel.HEAVIEST if weak in query.axioms else kernel.UNASKED

    parties = [
        (scaled.targets[p], scaled.votes[p], *region.window(p), p in followers) for p in order
    ]
    return kernel.Terms(
        np.array([scaled.weights[seat] for seat in query.open_seats], np.int64),
        np.array(parties, np.int64),
        scaled.n,
        dropped("WUQ-1", "WUQ-X"),
        dropped("WEF1", "WEFX"),
        "WLQ-X" in query.axioms,
    )


def _start(region: Region) -> kernel.Path:
    query, scaled = region.query, region.query.scaled
    depths, seats = len(query.parties) + 1, query.open_seats
    top = min(scaled.omega, (max(scaled.targets) + region.excess) // scaled.n)
    levels, places, weights, picks, ups, downs = (
        np.zeros((depths, width), np.int64)
        for width in (kernel.FIELDS, *[len(seats)] * 3, *[depths - 1] * 2)
    )
    tables = np.zeros((depths, len(seats) + 1, top // 64 + 1), np.uint64)
    tables[:, 0, 0] = 1
    places[0], weights[0] = seats, [scaled.weights[seat] for seat in seats]
    levels[0, [kernel.SEATS, kernel.WEIGHT]] = len(seats), scaled.omega
    levels[0, [kernel.ENVIED_VOTES, kernel.GAIN]] = 1, scaled.omega + 1
    return kernel.Path(levels, places, weights, picks, tables, ups, downs)


def _owners(query: Query, order: list[int], path: kernel.Path) -> list[int]:
    owners = [0] * len(query.scaled.weights)
    for depth, party in enumerate(order):
        for place in path.picks[depth, : path.levels[depth, kernel.PICKED]]:
            owners[path.seats[depth, place]] = party
    return owners
