"""Choosing among the optima: the evenest, then the fewest changes, the most wishes, and lots."""

from __future__ import annotations

import random
from contextlib import suppress

from wsam_opt.election import Assignment
from wsam_opt.errors import InternalError, OutOfTime
from wsam_opt.solver.query import Aim, Query
from wsam_opt.solver.search import FEW_OPTIMA, Search, is_valid, refuse_unfaithful
from wsam_opt.solver.stages.budget import Budget
from wsam_opt.solver.stages.evenness import Leximin, as_even_as, windows_of
from wsam_opt.solver.stages.preferences import FEWEST_CHANGES, WISHES, Choice
from wsam_opt.solver.stages.ties import Ties
from wsam_opt.solver.stages.wants import Wants
from wsam_opt.solver.totals.domains import Domains
from wsam_opt.solver.totals.regions import region_of

EVENNESS = "evenness"
_MANY = 200  # to draw among
_FEW_SEATS = 12
_BRIEF = 5_000


def criteria(query: Query, wants: Wants) -> list[str]:
    """Those that follow the score and have something to decide, in their order."""
    election = query.election
    applies = {EVENNESS: wants.even, FEWEST_CHANGES: election.holders, WISHES: any(election.wishes)}
    return [name for name in wants.order if applies[name] and name != wants.prefer]


class Refinement:
    """Starts from a proved optimum. Each stage narrows ``query`` to what is as good as ``best``.

    Everything here is sound whenever the work is cut short.
    """

    def __init__(self, query: Query, proof: Search, optimum: Assignment, wants: Wants) -> None:
        self._optima, self._domains, self._wants = query, proof.known_domains, wants
        self._work_so_far = proof.work
        self._cost = query.objective.cost_of(optimum.scaled_totals)
        self.query, self.best = query, optimum
        self.unproved = criteria(query, wants)
        self.ties: Ties | None = None
        self.is_drawn = False
        self.fewest_changes: int | None = None
        self._has_one_profile = False
        self._listed: Ties | None = None  # all optima, where they are few
        if proof.all_ties:
            self._listed = Ties(query, optimum)
            self._listed.learn(proof.all_ties)
            self._listed.is_listed = True

    def work(self, budget: Budget) -> None:
        with suppress(OutOfTime):
            self._work(budget)

    def _work(self, budget: Budget) -> None:
        wants = self._wants
        for name in list(self.unproved):
            is_proved = self._even(budget) if name == EVENNESS else self._choose(name, budget)
            if is_proved:
                self.unproved.remove(name)
        # A list under an unproved cap could hold assignments that are better, and so not tied.
        can_tie = not set(self.unproved) - {EVENNESS}
        if can_tie and (wants.even or wants.contested or wants.seed is not None):
            self._find_ties(budget)
        if can_tie and self.query.election.holders:
            self._count_fewest_changes(budget)

    def _even(self, budget: Budget) -> bool:
        region = region_of(self.query, self._domains, self._cost)
        if region is None:
            raise InternalError("The bound on totals rules out the optimum's own totals.")
        is_proved = Leximin(self.query, region.domains, self.best).is_unbeaten(region.domains)
        # Where the optima are few, listing them takes about as long as proving one did.
        brief = min(budget.work / 2, _BRIEF + 3 * self._work_so_far)
        is_proved = (
            is_proved
            or self._list_optima(Budget(budget.engine, budget.deadline, brief))
            or self._raise_the_lowest(region.domains, budget.scaled(1))
            or (brief < budget.work / 2 and self._list_optima(budget.scaled(0.5)))
        )
        self.query = as_even_as(self.query, region.domains, self.best)
        self._optima = self._optima.aiming(Aim(self.query.objective, windows_of(region.domains)))
        self._has_one_profile = all(d.low == d.high for d in region.domains.values())
        return is_proved

    def _list_optima(self, budget: Budget) -> bool:
        """Take the evenest of those found. True if they are all."""
        listed = self._listed or Ties(self.query, self.best)
        listed.list_up_to(FEW_OPTIMA, budget)
        profile = self.query.rates.profile
        self.best = max(listed.known.values(), key=lambda found: profile(found.scaled_totals))
        self._listed = listed if listed.is_listed else None
        return listed.is_listed

    def _raise_the_lowest(self, domains: Domains, budget: Budget) -> bool:
        leximin = Leximin(self.query, domains, self.best)
        try:
            return leximin.work(budget)
        finally:
            self.best = leximin.best

    def _choose(self, name: str, budget: Budget) -> bool:
        choice = Choice(self.query, self.best, name, self._cost, self._cost)
        try:
            choice.work(budget.scaled(1))
        finally:
            self.query, self.best, self._listed = choice.query, choice.best, None
        return choice.proved

    def _find_ties(self, budget: Budget) -> None:
        query, wants = self.query, self._wants
        self.ties = ties = Ties(query, self.best)
        if self._listed is not None:
            ties.learn(a for a in self._listed.known.values() if query.fits_aim(a.scaled_totals))
            ties.is_listed = True
        if wants.seed is not None or wants.contested:
            ties.list_up_to(FEW_OPTIMA if wants.seed is None else _MANY, budget.scaled(0.5))
        elif query.is_ruled or len(query.election.seats) <= _FEW_SEATS:
            ties.list_up_to(FEW_OPTIMA, budget.scaled(0.2))
        ties.decide(budget.scaled(0.3))
        if wants.seed is not None:
            drawn = ties.draw(random.Random(wants.seed), budget.scaled(0.3))
            refuse_unfaithful(query, drawn.owners, budget.deadline)
            if not is_valid(query, drawn, budget.deadline) or not query.fits_aim(
                drawn.scaled_totals
            ):
                raise InternalError("The lots gave an assignment that is not tied with the best.")
            self.best, self.is_drawn = drawn, True
        if wants.contested:
            ties.find_holders(budget.scaled(1))

    def _count_fewest_changes(self, budget: Budget) -> None:
        """With this score, whether evenly or not."""
        if self._wants.prefer == FEWEST_CHANGES or (
            self._wants.prefer is None and (self._has_one_profile or not self._wants.even)
        ):
            self.fewest_changes = self.best.changes
        elif self._wants.prefer is None:
            choice = Choice(self._optima, self.best, FEWEST_CHANGES, self._cost, self._cost)
            choice.work(budget.scaled(0.5))
            self.fewest_changes = choice.best.changes if choice.proved else None
