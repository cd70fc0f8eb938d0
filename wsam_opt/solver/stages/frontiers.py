"""The frontier: which sets of axioms can hold together, by as few searches as will do."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

from wsam_opt.axioms import implied_by, meets
from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment
from wsam_opt.errors import OutOfTime
from wsam_opt.objectives import Objective
from wsam_opt.results import Frontier, Interrupted, Result, Status
from wsam_opt.solver.query import Aim, Query
from wsam_opt.solver.scheduler import Engine
from wsam_opt.solver.search import Listener, Search
from wsam_opt.solver.stages.answer import Answer
from wsam_opt.solver.stages.conflicts import Explanation
from wsam_opt.solver.stages.wants import Wants
from wsam_opt.solver.tracing import announce_listing

Axioms = frozenset[str]

_FIRST_WORK = 1_000_000  # for each search, until all have had a try


class FrontierSearch:
    """An assignment settles all sets that it meets, and a conflict all sets that imply it."""

    def __init__(
        self,
        objective: Objective,
        axioms: tuple[str, ...],
        engine: Engine,
        deadline: Deadline,
        listener: Listener | None,
    ) -> None:
        self._election, self._axioms, self._engine = objective.election, axioms, engine
        self._aim = Aim(objective)
        self._deadline, self._listener = deadline, listener
        whole = objective.scaled.unit.denominator == 1
        self._closure = {
            frozenset(subset): implied_by(subset, whole_weights=whole)
            for size in range(len(axioms) + 1)
            for subset in combinations(axioms, size)
        }
        self._witnesses: list[tuple[Axioms, Assignment]] = []
        self._impossible: list[Axioms] = []
        self._searches: dict[Axioms, Search] = {}  # the latest for each set
        self._queries = 0

    def work(self) -> Frontier:
        try:
            announce_listing(Query(self._election, self._axioms), self._deadline)
            work = _FIRST_WORK
            while not self._deadline.expired and not self._pass(work):
                work *= 8
            return self._frontier()
        except KeyboardInterrupt:
            self._deadline = Deadline(0)
            raise Interrupted(self._frontier()) from None

    def _pass(self, work: int) -> bool:
        """Try each open question with this much work. True if more work would add nothing."""
        singles = [frozenset([axiom]) for axiom in self._axioms]
        searches = [self._search(subset, work) for subset in [frozenset(), *singles]]
        stuck: set[Axioms] = set()
        for subset in reversed(self._closure):
            if self._holds(subset) is None and self._closure[subset] not in stuck:
                searches.append(self._search(subset, work, first=True))
                if self._holds(subset) is None:
                    stuck.add(self._closure[subset])
                elif not self._holds(subset):
                    self._shrink(subset, work)
            if self._deadline.expired:
                return True
        searches += [self._search(subset, work) for subset in self._maximal()]
        return all(search.done or (search.obstacle and not search.query.own) for search in searches)

    def _shrink(self, conflict: Axioms, work: int) -> None:
        for axiom in self._ordered(conflict):
            rest = conflict - {axiom}
            if self._holds(rest) is None:
                self._search(rest, work, first=True)
            if self._holds(rest) is False:
                conflict = rest

    def _holds(self, subset: Axioms) -> bool | None:
        if any(subset <= met for met, _ in self._witnesses):
            return True
        return False if any(known <= self._closure[subset] for known in self._impossible) else None

    def _informed(self, subset: Axioms, first: bool = False) -> Search:
        """A search that starts from the bounds of weaker sets and the assignments found so far."""
        query = Query(self._election, self._ordered(subset), aim=self._aim)
        search = Search(query, self._deadline, first=first, listener=self._listener)
        fitting = [assignment for met, assignment in self._witnesses if subset <= met]
        if fitting:
            search.adopt(min(fitting, key=self._cost), "an earlier search")
        for weaker, earlier in self._searches.items():
            if weaker <= self._closure[subset]:
                impossible = earlier.status is Status.INFEASIBLE
                bound = search.limit + 1 if impossible else earlier.proved_cost
                search.raise_bound(bound, earlier.bound_by)
        return search

    def _search(self, subset: Axioms, work: int, first: bool = False) -> Search:
        search = self._informed(subset, first)
        if not search.done and not self._deadline.expired:
            self._queries += 1
            try:
                self._engine.run(search, work)
            finally:
                self._learn(subset, search)
        return search

    def _learn(self, subset: Axioms, search: Search) -> None:
        self._searches[subset] = search
        if search.status is Status.INFEASIBLE:
            self._impossible.append(subset)
        if search.best is not None:
            met = set(self._closure[subset])
            self._witnesses.append((frozenset(met), search.best))
            for axiom in set(self._axioms) - met:
                with suppress(OutOfTime):
                    if meets(search.best, [axiom], self._deadline.share(0.02)):
                        met.add(axiom)
            self._witnesses[-1] = (frozenset(met), search.best)

    def _cost(self, assignment: Assignment | None) -> int:
        return 0 if assignment is None else self._aim.objective.cost_of(assignment.scaled_totals)

    def _ordered(self, subset: Axioms) -> tuple[str, ...]:
        return tuple(axiom for axiom in self._axioms if axiom in subset)

    def _maximal(self) -> list[Axioms]:
        sets = dict.fromkeys(met.intersection(self._axioms) for met, _ in self._witnesses)
        return [subset for subset in sets if not any(subset < other for other in sets)]

    def _least(self, holds: bool | None) -> Iterator[tuple[str, ...]]:
        """The sets with this verdict that have no subset with it."""
        verdicts = {subset: self._holds(subset) for subset in self._closure}
        for subset, verdict in verdicts.items():
            if verdict is holds and all(verdicts[subset - {a}] is not holds for a in subset):
                yield self._ordered(subset)

    def _result(self, subset: Axioms) -> Result:
        self._listener = None
        return Answer(self._informed(subset), self._engine, Wants(), self._deadline).result()

    def _frontier(self) -> Frontier:
        base = self._result(frozenset())
        if base.status is Status.INFEASIBLE:
            explanation = Explanation(
                base, self._informed(frozenset()), self._engine, self._deadline
            )
            explanation.work()
            base = explanation.result
        maximal = map(self._result, self._maximal())
        return Frontier(
            self._election,
            self._axioms,
            base,
            tuple(sorted(maximal, key=lambda found: (self._cost(found.assignment), found.require))),
            tuple(self._least(False)),
            tuple(self._least(None)),
            tuple(self._result(frozenset([axiom])) for axiom in self._axioms),
            self._queries,
        )
