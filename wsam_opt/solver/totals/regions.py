"""What a limit on the cost leaves of the totals, in the terms that the exact steps prune by.

Under a bottleneck objective, a limit is a window for each total. Under an additive one, it is also
a budget. For any slope, the cost is a constant plus each party's *reduced cost*: its cost less
slope·total, less the least such value in its domain. None is negative, so none passes the budget.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import takewhile
from typing import NamedTuple

from wsam_opt.objectives import Additive, Bottleneck, Delta, Objective
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.domains import Domains, cut_to, most_excess
from wsam_opt.solver.totals.plans import plan_totals


class ReducedCosts:
    """Lagrangian relaxation of "the totals add up to ω". All is scaled by the slope's divisor."""

    def __init__(
        self, objective: Additive, domains: Domains, slope: tuple[int, int], most: int
    ) -> None:
        self.objective, self.slope, self._least = objective, slope, dict.fromkeys(domains, 0)
        self.centres: dict[int, int] = {}  # the total that has no reduced cost
        for party, domain in domains.items():
            turn = objective.turning_point(party, slope)
            nearest = (
                t for t in (domain.at_most(turn), domain.at_least(turn + 1)) if t is not None
            )
            self._least[party], self.centres[party] = min((self.of(party, t), t) for t in nearest)
        constant = sum(self._least.values()) + slope[0] * objective.scaled.omega
        self.most, self.budget = most, slope[1] * most - constant

    def of(self, party: int, total: int) -> int:
        cost = self.slope[1] * self.objective.cost(party, total)
        return cost - self.slope[0] * total - self._least[party]

    def window(self, party: int, low: int, high: int) -> tuple[int, int]:
        def fits(total: int) -> bool:
            return self.of(party, total) <= self.budget

        return _furthest(self.centres[party], low, fits), _furthest(self.centres[party], high, fits)


def _furthest(start: int, end: int, fits: Callable[[int], bool]) -> int:
    """The last number that fits on the way from ``start`` to ``end``, by galloping."""
    side, good, bad = 1 if end > start else -1, 0, abs(end - start) + 1
    while bad - good > 1:
        probe = min(4 * good + 1, (good + bad) // 2)
        good, bad = (probe, bad) if fits(start + side * probe) else (good, probe)
    return start + side * good


class Left(NamedTuple):
    """What the parties served so far leave to the others."""

    budget: int = 0
    ranks: tuple[int, ...] | None = None


class Region(NamedTuple):
    """Every wanted assignment has totals in the domains, and keeps within the rest."""

    query: Query
    domains: Domains
    excess: int
    reduced: ReducedCosts | None = None

    @property
    def start(self) -> Left:
        return Left(self.reduced.budget if self.reduced else 0, self.query.aim.profile)

    def window(self, party: int) -> tuple[int, int]:
        """The least and the greatest total that the domain and the excess leave the party."""
        n, target = self.query.scaled.n, self.query.scaled.targets[party]
        low = max(self.domains[party].low, -((self.excess - target) // n))
        return low, min(self.domains[party].high, (target + self.excess) // n)

    def after(self, left: Left, party: int, total: int) -> Left | None:
        """What is left once the party has this total, or None if it may not."""
        budget, ranks = left
        if not self.domains[party].low <= total <= self.domains[party].high:
            return None
        if self.reduced is not None and (budget := budget - self.reduced.of(party, total)) < 0:
            return None
        if ranks is not None:
            if (rank := self.query.rates.rank(party, total)) not in ranks:
                return None
            ranks = ranks[: ranks.index(rank)] + ranks[ranks.index(rank) + 1 :]
        return Left(budget, ranks)


def region_of(query: Query, domains: Domains, most: int) -> Region | None:
    """The totals that cost no more than this and keep the aim's cap, or None if there are none."""
    omega, excess, reduced = query.scaled.omega, query.scaled.n * query.scaled.omega, None
    limits: list[tuple[Objective, int]] = [(query.objective, most)]
    for objective, limit in limits + ([query.aim.cap] if query.aim.cap else []):
        if isinstance(objective, Bottleneck):
            windows = {party: objective.window(party, limit) for party in domains}
        else:
            assert isinstance(objective, Additive)
            plan = plan_totals(query, domains, omega, objective)
            costs = plan and ReducedCosts(objective, domains, plan.slope, limit)
            if not costs or costs.budget < 0:
                return None
            windows = {p: costs.window(p, d.low, d.high) for p, d in domains.items()}
            if isinstance(objective, Delta):
                excess = limit
            else:
                reduced = costs
        if (cut := cut_to(domains, windows, omega)) is None:
            return None
        domains = cut
    if forced := _forced_by_heavy_seats(query, domains):
        narrower = cut_to(domains, forced, omega)
        return None if narrower is None else region_of(query, narrower, most)
    return Region(query, domains, min(excess, most_excess(query, domains)), reduced)


def _forced_by_heavy_seats(query: Query, domains: Domains) -> dict[int, tuple[int, int]]:
    """A narrower window for the party with the most room, if some seats fit no other."""
    rooms = {party: domain.high - query.bases[party] for party, domain in domains.items()}
    roomiest = max(rooms, key=rooms.__getitem__)
    others = max((room for party, room in rooms.items() if party != roomiest), default=0)
    low = query.bases[roomiest] + sum(takewhile(others.__lt__, query.piece_weights()))
    return {roomiest: (low, domains[roomiest].high)} if low > domains[roomiest].low else {}
