"""From a finished search to the result that the caller sees."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment
from wsam_opt.errors import InputError, InternalError, OutOfTime
from wsam_opt.results import Interrupted, Result, Status
from wsam_opt.solver.query import Query
from wsam_opt.solver.scheduler import Engine
from wsam_opt.solver.search import Collection, Search, shape
from wsam_opt.solver.stages.conflicts import Explanation
from wsam_opt.solver.stages.preferences import Choice
from wsam_opt.solver.stages.ties import draw_lots, keep_holders, swappable_seats, twin_parties


@dataclass(frozen=True)
class Wants:
    """What the caller asked for beside the status and an assignment."""

    all_optima: int | None = None
    prefer: str | None = None
    tolerance: Fraction = Fraction(0)
    seed: int | None = None
    explain: bool = True


class Answer:
    """Runs the stages of one query. ``result`` is sound at any moment, as Ctrl-C needs."""

    def __init__(self, search: Search, engine: Engine, wants: Wants, deadline: Deadline) -> None:
        self._search, self._engine, self._wants, self.deadline = search, engine, wants, deadline
        self.election = search.query.election
        self._choice: Choice | None = None
        self._collection: Collection | None = None
        self._explanation: Explanation | None = None

    def work(self, fallbacks: Sequence[Assignment] = ()) -> Result:
        """``fallbacks`` are offered if the search ends unproved, so that none beats its answer."""
        try:
            self._run_stages(fallbacks)
        except KeyboardInterrupt:
            self.deadline = Deadline(0)
            raise Interrupted(self.result("it was interrupted")) from None
        return self.result()

    def _run_stages(self, fallbacks: Sequence[Assignment]) -> None:
        search, engine, wants, deadline = self._search, self._engine, self._wants, self.deadline
        engine.run(search)
        for assignment in () if search.done else sorted(fallbacks, key=lambda found: found.delta):
            with suppress(OutOfTime):
                if None not in assignment.owners and search.consider(assignment, "the comparison"):
                    break
        if search.status is Status.UNKNOWN and search.obstacle and not search.deadline.expired:
            raise InputError(search.obstacle)
        if search.status is Status.INFEASIBLE and wants.explain:
            self._explanation = Explanation(self.result(), engine, deadline)
            self._explanation.work()
        if search.best is not None and wants.prefer is not None:
            self._choice = Choice(search, wants.prefer, wants.tolerance)
            self._choice.work(engine, deadline.share(0.5) if wants.all_optima else deadline)
        if search.best is not None and search.exhausted and wants.all_optima:
            query = Query(search.query.election, search.query.require, merge_twins=False)
            # One more than wanted shows whether the list is complete.
            self._collection = Collection(query, deadline, search.best, wants.all_optima + 1)
            engine.run(self._collection)

    def result(self, stopped: str = "the time ran out") -> Result:
        search, wants, query = self._search, self._wants, self._search.query
        if self._explanation is not None:
            return replace(self._explanation.result, seconds=self.deadline.elapsed)
        status, proof = search.status, _proof(search, stopped)
        if wants.prefer and status is Status.OPTIMAL:
            if self._choice is None or not self._choice.proved:
                status = Status.FEASIBLE
                proof = f"the least δ is proved, but {stopped} before the preference was"
            else:
                proof += "; the preference is proved by search"
        best = search.best
        if self._choice is not None:
            best = self._settled(self._choice.query, self._choice.best)
        elif best is not None:
            best = self._settled(query, best)
        optima, complete = self._optima(best)
        everything = (*query.require, *map(str, query.election.rules))
        return Result(
            query.election,
            query.require,
            status,
            best,
            query.delta(search.proved_excess),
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
        )

    def _settled(self, query: Query, found: Assignment) -> Assignment:
        """The assignment with its ties settled, checked once more.

        No axiom can tell equal seats or equal parties apart, so the rules remain to be checked.
        """
        if self._wants.seed is None:
            settled = keep_holders(query, found, self.deadline)
        else:
            settled = draw_lots(query, found, self._wants.seed)
        votes = query.scaled.votes
        if settled is not found and (
            settled.broken_rules
            or sorted(zip(votes, shape(settled), strict=True))
            != sorted(zip(votes, shape(found), strict=True))
        ):
            raise InternalError("Settling the ties changed more than who holds which equal seat.")
        return settled

    def _optima(self, best: Assignment | None) -> tuple[tuple[Assignment, ...] | None, bool | None]:
        wanted, collection = self._wants.all_optima, self._collection
        if wanted is None:
            return None, None
        if collection is None or best is None:
            return (), self._search.status is Status.INFEASIBLE
        optima = [best] if best.delta == self._search.query.delta(collection.limit) else []
        chosen = shape(best)
        others = [found for form, found in collection.found.items() if form != chosen]
        complete = collection.exhausted and len(optima) + len(others) <= wanted
        optima += [
            self._settled(collection.query, found) for found in others[: wanted - len(optima)]
        ]
        return tuple(optima), complete


def _proof(search: Search, stopped: str) -> str:
    match search.status:
        case Status.INFEASIBLE:
            return f"ruled out by {search.bound_by}"
        case Status.OPTIMAL if search.proved_excess == 0:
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
