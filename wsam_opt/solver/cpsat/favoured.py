"""Wishes among many seats: CP-SAT places the favoured seats, and the others fill the gaps.

In this relaxation a party need only have room for its favoured seats, so it rules out nothing that
is valid. A party whose gap cannot be filled gets its whole bundle from the next model.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Mapping

from ortools.sat.python import cp_model

from wsam_opt.results import Status
from wsam_opt.solver.cpsat.model import Sum
from wsam_opt.solver.cpsat.runner import UNSIMPLIFIED, Outcome, guards_for, run
from wsam_opt.solver.search import Search, Work
from wsam_opt.solver.totals.bounds import strands_seats
from wsam_opt.solver.totals.regions import Region, region_of
from wsam_opt.solver.totals.thresholds import lightest_allowed

STEP = "placing the favoured seats"
_PLAIN = UNSIMPLIFIED | {"linearization_level": 1}
# Its time to hit exact totals is mostly luck, so it restarts in another style, for longer.
_TRIES = [(_PLAIN, 0.5), ({}, 0.5), (_PLAIN | {"linearization_level": 2}, 1), (_PLAIN, 3)]
_CONFLICTS_A_SECOND = 60_000
_WORK_A_SECOND = 2_000_000
_MOST_FAILED = 12
_WIDEST = 5_000  # CP-SAT can narrow the totals one unit at a time, past its limits

# Deals the other seats, given the totals and some holders. Returns the parties that missed theirs.
Fill = Callable[[Search, Mapping[int, int], Mapping[int, int]], Generator[int, None, list[int]]]


def place_favoured(search: Search, fill: Fill) -> Work:
    query, whole, stride = search.query, set[int](), 0
    failed: list[dict[int, int]] = []  # totals that were filled, but broke an axiom
    search.windows.tighten(exactly=True)
    while not search.done:
        # The model has no eye for δ, so the caps on it rise from the bound.
        cap = search.limit if search.first else min(search.bound + stride, search.limit)
        outcome = None
        if (region := region_of(query, search.domains, cap)) is not None:
            if sum(domain.high - domain.low for domain in region.domains.values()) > _WIDEST:
                return
            outcome = yield from _solve(search, relaxation := _Relaxation(region, whole, failed))
        if outcome is None or outcome.status is Status.INFEASIBLE:
            search.raise_bound(cap + 1, STEP)
            stride = 2 * stride + query.objective.stride // 8 + 1
            yield 100
            continue
        if outcome.values is None:
            return
        best, totals = search.best, {p: outcome.value(t) for p, t in relaxation.totals.items()}
        missed = yield from fill(search, totals, relaxation.holders(outcome))
        if search.best is not best:
            stride = (search.limit - search.bound) // 2
        elif open_parties := [party for party in missed if party not in whole]:
            whole.add(open_parties[0])
        elif query.axioms and totals not in failed and len(failed) < _MOST_FAILED:
            failed.append(totals)
        else:
            return


def _solve(search: Search, relaxation: _Relaxation) -> Generator[int, None, Outcome]:
    guards = guards_for(search.query.scaled.n * search.query.scaled.omega)
    for style, seconds in _TRIES:
        conflicts = int(seconds * _CONFLICTS_A_SECOND)
        limits = {"max_deterministic_time": seconds, "max_number_of_conflicts": conflicts}
        outcome = run(relaxation.model, search.deadline, **style | limits | guards)
        yield 3_000 + 20 * len(relaxation.counts) + int(outcome.work * _WORK_A_SECOND)
        if outcome.status is not Status.UNKNOWN:
            break
    return outcome


class _Relaxation:
    def __init__(self, region: Region, whole: set[int], failed: list[dict[int, int]]) -> None:
        self._query = query = region.query
        self.model = model = cp_model.CpModel()
        scaled, kinds, domains = query.scaled, query.kinds, region.domains
        lows, highs = ({p: getattr(d, end) for p, d in domains.items()} for end in ("low", "high"))
        lightest = lightest_allowed(query, lows, highs)
        self.totals = {p: model.new_int_var(lows[p], highs[p], "") for p in query.parties}
        self.counts: dict[tuple[int, int], cp_model.IntVar] = {}
        overs = []
        for party, total in self.totals.items():
            own = {
                at: model.new_int_var(len(kind.seats) * bool(kind.fixed), len(kind.seats), "")
                for at, kind in enumerate(kinds)
                if kind.allows(party)
                and lightest[party] <= kind.weight <= highs[party]
                and (party in whole or kind.fixed or any(party in f for f in kind.favoured))
            }
            self.counts |= {(party, at): count for at, count in own.items()}
            held = Sum.weighted_sum([*own.values()], [kinds[at].weight for at in own])
            model.add(held == total if party in whole else held <= total)
            fewest = min(query.min_seats[party], len(scaled.weights) + 1) * (party in whole)
            model.add_linear_constraint(Sum.sum([*own.values()]), fewest, query.max_seats[party])
            overs.append(
                model.new_int_var(0, max(0, scaled.n * highs[party] - scaled.targets[party]), "")
            )
            model.add(overs[-1] >= scaled.n * total - scaled.targets[party])
        model.add(Sum.sum([*self.totals.values()]) == scaled.omega)
        model.add(Sum.sum(overs) <= region.excess)
        for at, kind in enumerate(kinds):
            shares = [self.counts[p, at] for p in query.parties if (p, at) in self.counts]
            model.add(Sum.sum(shares) <= len(kind.seats))
        for totals in failed:
            self._sharpen(totals)
        for index, allowance in enumerate(query.allowances):
            kept = Sum.sum(
                [c for (p, at), c in self.counts.items() if p in kinds[at].favoured[index]]
            )
            model.add(kept >= max(0, sum(map(bool, allowance.favoured)) - allowance.most))
        model.maximize(kept)  # of the last allowance, which a preference tightens

    def _sharpen(self, totals: Mapping[int, int]) -> None:
        """With just these totals, the axioms say which seats are too light for each party."""
        query, model = self._query, self.model
        equal = [model.new_bool_var("") for _ in totals]
        for is_equal, (party, total) in zip(equal, totals.items(), strict=True):
            model.add(self.totals[party] != total).only_enforce_if(~is_equal)
        if strands_seats(query, totals, totals):
            model.add_bool_or([~is_equal for is_equal in equal])
        lightest = lightest_allowed(query, totals, totals)
        for (party, at), count in self.counts.items():
            if query.kinds[at].weight < lightest[party]:
                model.add(count == 0).only_enforce_if(equal)

    def holders(self, outcome: Outcome) -> dict[int, int]:
        waiting = [iter(kind.seats) for kind in self._query.kinds]
        return {
            next(waiting[at]): party
            for (party, at), count in self.counts.items()
            for _ in range(outcome.value(count))
        }
