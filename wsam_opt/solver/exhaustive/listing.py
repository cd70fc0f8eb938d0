"""Plain backtracking, seat by seat. It needs no table and no formula, and so takes any query."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import accumulate

from wsam_opt.election import Assignment
from wsam_opt.solver.exhaustive.parties.tree import Tree, fits_tables
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.regions import Region

STEP = "listing the assignments"


def list_assignments(search: Search) -> Work:
    search.windows.tighten(exactly=True)
    if (region := search.region()) is not None:
        yield from _backtrack(search, region)
    search.raise_bound(search.limit + 1, STEP)


def _backtrack(search: Search, region: Region) -> Work:
    query, domains = search.query, region.domains
    n, targets, weights = query.scaled.n, query.scaled.targets, query.scaled.weights
    seats = query.scaled.heaviest_first
    after = [query.scaled.omega - placed for placed in accumulate(weights[seat] for seat in seats)]
    owners, totals, counts = [0] * len(seats), dict.fromkeys(domains, 0), dict.fromkeys(domains, 0)

    def can_complete(depth: int) -> bool:
        owed = sum(max(0, domains[party].low - total) for party, total in totals.items())
        excess = sum(max(0, n * total - targets[party]) for party, total in totals.items())
        return owed <= after[depth] and excess <= search.most_excess(region)

    def holders(depth: int) -> Iterator[bool]:
        """Gives the seat to each party in turn, the one furthest below its quota first."""
        seat, kind = seats[depth], query.kind_of[seats[depth]]
        for party in sorted(filter(kind.allows, totals), key=lambda p: n * totals[p] - targets[p]):
            owners[seat] = party
            totals[party] += kind.weight
            counts[party] += 1
            fits = totals[party] <= domains[party].high and counts[party] <= query.max_seats[party]
            yield fits and can_complete(depth)
            totals[party] -= kind.weight
            counts[party] -= 1

    stack = [holders(0)]
    while stack:
        is_open = next(stack[-1], None)
        if is_open is None:
            stack.pop()
        elif is_open and len(stack) == len(seats):
            search.offer(owners, STEP)
        elif is_open:
            stack.append(holders(len(stack)))
        yield 3 + len(totals)


class Stream(Search):
    """Every valid assignment, once. The query must tell all seats and all parties apart."""

    def __iter__(self) -> Iterator[Assignment]:
        self._waiting: deque[Assignment] = deque()
        self.windows.tighten(exactly=True)
        region = self.region()
        assert region is not None  # under δ
        if fits_tables(self.query):
            work: Iterator[int] = Tree(self, most_remembered=2_000).exhaust(region)
        else:
            work = _backtrack(self, region)
        for _ in work:
            while self._waiting:
                yield self._waiting.popleft()

    def _keep(self, assignment: Assignment, cost: int, step: str) -> None:
        self._waiting.append(assignment)
