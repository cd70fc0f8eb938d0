"""From a finished search to the result that the caller sees."""

from __future__ import annotations

import random
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment
from wsam_opt.errors import InputError, InternalError, OutOfTime
from wsam_opt.proofs import certify
from wsam_opt.results import Interrupted, Result, Status
from wsam_opt.solver.query import Query
from wsam_opt.solver.scheduler import Engine
from wsam_opt.solver.search import Collection, Search, form_of, refuse_unfaithful
from wsam_opt.solver.stages.budget import Budget
from wsam_opt.solver.stages.conflicts import Explanation
from wsam_opt.solver.stages.preferences import FEWEST_CHANGES, Choice
from wsam_opt.solver.stages.refinement import EVENNESS, Refinement, criteria
from wsam_opt.solver.stages.swaps import draw_lots, keep_holders, swappable_seats, twin_parties
from wsam_opt.solver.stages.wants import Wants
from wsam_opt.solver.tracing import announce_listing


class Answer:
    """Runs the stages of one query. ``result`` is sound at any moment, as Ctrl-C needs."""

    def __init__(self, search: Search, engine: Engine, wants: Wants, deadline: Deadline) -> None:
        self._search, self._engine, self._wants, self.deadline = search, engine, wants, deadline
        self.election = search.query.election
        self._choice: Choice | None = None
        self._refinement: Refinement | None = None
        self._collection: Collection | None = None
        self._explanation: Explanation | None = None

    def work(self, fallbacks: Sequence[Assignment] = ()) -> Result:
        """``fallbacks`` are offered if the search ends unproved, so that none beats its answer."""
        try:
            self._run_stages(fallbacks)
            return self._certified(self.result()) if self._wants.certify else self.result()
        except KeyboardInterrupt:
            self.deadline = Deadline(0)
            raise Interrupted(self.result("it was interrupted")) from None

    def _certified(self, result: Result) -> Result:
        certificate = certify(result, self.deadline)
        return replace(result, certificate=certificate, seconds=self.deadline.elapsed)

    def _run_stages(self, fallbacks: Sequence[Assignment]) -> None:
        search, engine, wants, deadline = self._search, self._engine, self._wants, self.deadline
        query, objective = search.query, search.query.objective
        announce_listing(query, deadline)
        search.keeps_ties = wants.even and wants.prefer is None and bool(wants.work)
        engine.run(search)
        for assignment in () if search.done else fallbacks:
            with suppress(OutOfTime):
                if None not in assignment.owners:
                    search.consider(assignment, "the comparison")
        if search.status is Status.UNKNOWN and search.obstacle and not search.deadline.expired:
            raise InputError(search.obstacle)
        deadline = deadline.share(0.4) if wants.certify else deadline
        if search.status is Status.INFEASIBLE and wants.explain:
            self._explanation = Explanation(self.result(), search, engine, deadline)
            self._explanation.work()
        if search.best is None:
            return
        best, is_optimal = search.best, search.status is Status.OPTIMAL
        later = deadline.share(0.5) if wants.all_optima else deadline
        if wants.prefer is not None:
            most = objective.most_cost(objective.score(best) + objective.sense * wants.tolerance)
            self._choice = choice = Choice(query, best, wants.prefer, search.proved_cost, most)
            choice.work(budget := Budget(engine, later))
            is_optimal &= choice.proved and choice.lower_the_cost(budget)
            query, best = choice.query, choice.best
        if is_optimal and wants.work:
            self._refinement = Refinement(query, search, best, wants)
            self._refinement.work(Budget(engine, later, wants.work))
        if search.exhausted and wants.all_optima:
            query, weights = search.query.adding(merge_twins=False), query.scaled.weights
            # One more than wanted shows whether the list is complete.
            self._collection = Collection(
                query, deadline, search.best, wants.all_optima + 1, weights
            )
            engine.run(self._collection)

    def result(self, stopped: str = "the time ran out") -> Result:
        search, wants, query = self._search, self._wants, self._search.query
        if self._explanation is not None:
            return replace(self._explanation.result, seconds=self.deadline.elapsed)
        status, proof = search.status, _proof(search, stopped)
        if wants.prefer and status is Status.OPTIMAL:
            if self._choice is None or not self._choice.proved:
                status = Status.FEASIBLE
                proved = "least δ" if search.is_delta else "best score"
                proof = f"the {proved} is proved, but {stopped} before the preference was"
            else:
                proof += "; the preference is proved by search"
        best, refined = self._chosen(), self._refinement
        optima, complete = self._optima(best)
        everything = (*query.require, *map(str, query.election.rules))
        ties = refined and refined.ties
        unproved = refined.unproved if refined else criteria(query, wants)
        is_refined = best is not None and bool(wants.work)
        is_asked = wants.contested and is_refined
        return Result(
            query.election,
            query.require,
            status,
            best,
            search.delta_bound,
            proof,
            conflict=everything if status is Status.INFEASIBLE else None,
            conflict_minimal=len(everything) == 1 if status is Status.INFEASIBLE else None,
            reason=search.reason,
            swaps=swappable_seats(query, best) if best else (),
            twins=twin_parties(query, best) if best else (),
            optima=optima,
            complete=complete,
            prefer=wants.prefer,
            tolerance=wants.tolerance,
            seed=wants.seed,
            seconds=self.deadline.elapsed,
            objective=query.objective.name,
            scores=search.scores(best),
            evenest=EVENNESS not in unproved if wants.even and is_refined else None,
            unproved=tuple(unproved) if is_refined else (),
            tied=ties.tied if ties else None,
            contested=ties.contested if ties else {} if is_asked else None,
            contested_complete=ties.has_all_holders if ties else False if is_asked else None,
            draw_size=ties.draw_size if ties and refined and refined.is_drawn else None,
            certify=wants.certify,
            fewest_changes=refined.fewest_changes if refined else None,
        )

    def _chosen(self) -> Assignment | None:
        refined, stage = self._refinement, self._refinement or self._choice or self._search
        if stage.best is None or (refined and refined.is_drawn):
            return stage.best
        if refined and self._wants.seed is None and FEWEST_CHANGES not in refined.unproved:
            return stage.best
        return self._settled(stage.query, stage.best)

    def _settled(self, query: Query, found: Assignment) -> Assignment:
        """The assignment with its equal seats left to their holders or to lots, checked again.

        No axiom can tell seats of one kind or twins apart, so the rules remain to be checked.
        """
        if self._wants.seed is None:
            settled = keep_holders(query, found, self.deadline)
        else:
            settled = draw_lots(query, found, random.Random(self._wants.seed))
        refuse_unfaithful(query, settled.owners, Deadline())
        weights = query.scaled.weights
        if settled is not found and (
            settled.broken_rules
            or form_of(query, weights, settled) != form_of(query, weights, found)
        ):
            raise InternalError("Settling the ties changed more than who holds which equal seat.")
        return settled

    def _optima(self, best: Assignment | None) -> tuple[tuple[Assignment, ...] | None, bool | None]:
        wanted, collection = self._wants.all_optima, self._collection
        if wanted is None:
            return None, None
        if collection is None or best is None:
            return (), self._search.status is Status.INFEASIBLE
        query = collection.query
        optima = [best] if query.objective.cost_of(best.scaled_totals) == collection.limit else []
        chosen = form_of(query, collection.labels, best)
        others = [self._settled(query, a) for form, a in collection.found.items() if form != chosen]

        def merit(found: Assignment) -> tuple[object, ...]:
            return query.rates.profile(found.scaled_totals), -found.changes, found.wishes_met

        optima += sorted(others, key=merit, reverse=True)
        complete = collection.exhausted and len(optima) <= wanted
        return tuple(sorted(optima[:wanted], key=lambda a: merit(a)[:1], reverse=True)), complete


def _proof(search: Search, stopped: str) -> str:
    match search.status:
        case Status.INFEASIBLE:
            return f"ruled out by {search.bound_by}"
        case Status.OPTIMAL if search.best and search.best.delta == 0:
            return "every party is exactly at its quota"
        case Status.OPTIMAL if search.found_by == search.bound_by:
            return f"found and proved by {search.bound_by}"
        case Status.OPTIMAL:
            return f"found by {search.found_by}, proved by {search.bound_by}"
        case Status.FEASIBLE if search.first:
            return f"a witness from {search.found_by} passes the checkers"
        case Status.FEASIBLE if search.obstacle and not search.deadline.expired:
            return f"found by {search.found_by}; too large to prove"
        case Status.FEASIBLE:
            return f"found by {search.found_by}; {stopped} before a proof"
    return f"{stopped} before an assignment or a proof was found"
