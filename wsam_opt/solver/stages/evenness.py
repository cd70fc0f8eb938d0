"""The evenest optimum: a series of maximin searches under a cap on the score.

A node gives each party a window. Those left with one total are *pinned*. Against the best so far,
the other, *free* parties all need some rate λ. Either a maximin search lifts them all above λ, or
one of them has just λ: so each that can is pinned there in turn, with those before it kept above.
"""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from wsam_opt.election import Assignment
from wsam_opt.objectives import Additive, Maximin
from wsam_opt.solver.heuristics.exchanges import evener_exchanges, exchanged
from wsam_opt.solver.query import Aim, Query
from wsam_opt.solver.search import Search, is_valid
from wsam_opt.solver.stages.budget import Budget
from wsam_opt.solver.totals.domains import Domains, cut_to
from wsam_opt.solver.totals.regions import region_of

_LAST_DESCENT = 500_000

Windows = Mapping[int, tuple[int, int]]


def windows_of(domains: Domains) -> dict[int, tuple[int, int]]:
    return {party: (domain.low, domain.high) for party, domain in domains.items()}


class Leximin:
    """Improves ``best`` among the optima, whose totals all lie within the domains."""

    def __init__(self, query: Query, domains: Domains, best: Assignment) -> None:
        self._query, self._domains, self._rates = query, domains, query.rates
        self._cost = query.objective.cost_of(best.scaled_totals)
        self._is_proved = True
        self._adopt(best)

    def _adopt(self, assignment: Assignment) -> None:
        self.best, self._profile = assignment, self._rates.profile(assignment.scaled_totals)

    def is_unbeaten(self, domains: Domains) -> bool:
        """Whether even water-filling, unit by unit and with no regard to seats, does no better."""
        totals, rank = {party: domain.low for party, domain in domains.items()}, self._rates.rank
        missing = self._query.scaled.omega - sum(totals.values())
        if missing > 4 * len(totals):
            return False

        def entry(party: int) -> tuple[int, int, int]:
            return rank(party, totals[party]), -rank(party, totals[party] + 1), party

        heap = sorted(entry(party) for party in totals if totals[party] < domains[party].high)
        for _ in range(missing):
            party = heapq.heappop(heap)[2]
            totals[party] += 1
            if totals[party] < domains[party].high:
                heapq.heappush(heap, entry(party))
        return self._rates.profile(totals) <= self._profile

    def work(self, budget: Budget) -> bool:
        """True if ``best`` ends up proved the evenest."""
        self._descend(budget.scaled(0.5))
        waiting: list[Iterator[Windows]] = [iter([{}])]
        while waiting and not budget.is_spent:
            if (windows := next(waiting[-1], None)) is None:
                waiting.pop()
            else:
                waiting.append(self._branches(windows, budget))
        if waiting or not self._is_proved:
            self._descend(Budget(budget.engine, budget.deadline, _LAST_DESCENT))
            return False
        return True

    def _descend(self, budget: Budget) -> None:
        """Local search, until no exchange between two parties is evener."""
        while not budget.is_spent and (evener := next(self._evener(budget), None)):
            self._adopt(evener)

    def _evener(self, budget: Budget) -> Iterator[Assignment]:
        query, best, domains = self._query, self.best, self._domains
        loose = (party for party, domain in domains.items() if domain.low < domain.high)
        order = sorted(loose, key=lambda party: self._rates.rank(party, best.scaled_totals[party]))
        for at, poor in enumerate(order):
            for rich in reversed(order[at + 1 :]):
                budget.work -= 100 + len(best.bundles[poor]) * len(best.bundles[rich])
                for seats in evener_exchanges(query, domains, best, poor, rich, self._cost):
                    budget.work -= 50 + len(best.owners)
                    if is_valid(
                        query, found := exchanged(best, poor, rich, seats), budget.deadline
                    ):
                        yield found
                    if budget.is_spent:
                        return
                if budget.is_spent:
                    return

    def _narrowed(self, domains: Domains, windows: Windows, budget: Budget) -> Domains | None:
        budget.work -= 30 * len(domains)
        cut = cut_to(domains, windows, self._query.scaled.omega)
        region = cut and region_of(self._query, cut, self._cost)
        return region.domains if region else None

    def _from_rank(self, domains: Domains, parties: list[int], rank: int) -> Windows:
        return {p: (self._rates.least_total(p, rank), domains[p].high) for p in parties}

    def _branches(self, windows: Windows, budget: Budget) -> Iterator[Windows]:
        """Search the node, and give the windows of those below it."""
        domains, searched = self._narrowed(self._domains, windows, budget), None
        while domains is not None and not self.is_unbeaten(domains):
            free = [party for party, domain in domains.items() if domain.low < domain.high]
            pinned = Counter(
                self._rates.rank(p, d.low) for p, d in domains.items() if d.low == d.high
            )
            unmatched = Counter(self._profile) - pinned
            needed = min(unmatched)
            if min(pinned - Counter(self._profile), default=needed) < needed:
                return
            if any(self._rates.rank(party, domains[party].low) < needed for party in free):
                domains = self._narrowed(domains, self._from_rank(domains, free, needed), budget)
            elif searched != (free, needed):
                is_lifted = self._lift(domains, free, needed, budget)
                if not free:
                    return
                totals = self.best.scaled_totals
                lowest = min(self._rates.rank(party, totals[party]) for party in free)
                searched = free, lowest if is_lifted else needed
            else:
                yield from self._pins(domains, free, needed)
                return

    def _lift(self, domains: Domains, free: list[int], rank: int, budget: Budget) -> bool:
        """Raise the lowest of the free parties as far as possible. True if that passes the rank."""
        query, objective = self._query, self._query.objective
        above = self._narrowed(domains, self._from_rank(domains, free, rank + 1), budget)
        if above is None:
            return False
        cap = (objective, self._cost) if isinstance(objective, Additive) else None
        aim = Aim(Maximin(query.election, free or None), windows_of(above), cap)
        search = Search(query.aiming(aim), budget.deadline)
        try:
            budget.run(search, share=0.6 if len(free) > 2 else 1)
        finally:
            if search.best is not None:
                self._adopt(search.best)
        self._is_proved &= search.done
        return search.best is not None

    def _pins(self, domains: Domains, free: list[int], rank: int) -> Iterator[Windows]:
        windows, twin_of = windows_of(domains), {p: t[0] for t in self._query.twins for p in t}
        alike = defaultdict(list)
        for party in sorted(free, key=lambda p: self.best.scaled_totals[p] > domains[p].low):
            if self._rates.rank(party, domains[party].low) == rank:
                alike[twin_of[party], windows[party]].append(party)
        for (_, (low, high)), parties in alike.items():
            yield windows | {parties[0]: (low, low)}
            windows = windows | dict.fromkeys(parties, (low + 1, high))


def as_even_as(query: Query, domains: Domains, best: Assignment) -> Query:
    """The query whose optima are those that have the rates of this one, whoever has which."""
    rates, totals = query.rates, best.scaled_totals
    loose = [party for party, domain in domains.items() if domain.low < domain.high]
    ranks = Counter(rates.rank(party, totals[party]) for party in loose)
    options = {
        party: {
            rank: total
            for rank in ranks
            if rates.rank(party, total := rates.least_total(party, rank)) == rank
            and domains[party].at_most(total) == total
        }
        for party in loose
    }
    takers = Counter(rank for own in options.values() for rank in own)
    windows = windows_of(domains)
    for party, own in options.items():
        needed = [total for rank, total in own.items() if takers[rank] == ranks[rank]]
        windows[party] = min(needed or own.values()), max(needed or own.values())
    is_pinned = all(low == high for low, high in windows.values())
    return query.aiming(
        Aim(query.objective, windows, None, None if is_pinned else rates.profile(totals))
    )
