"""Explaining a "no": a minimal set of requirements that cannot hold together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from wsam_opt.core.deadline import Deadline
from wsam_opt.results import Relaxation, Result, Status
from wsam_opt.rules import Rule
from wsam_opt.solver.query import Query
from wsam_opt.solver.scheduler import Engine
from wsam_opt.solver.search import Search
from wsam_opt.solver.stages.swaps import keep_holders
from wsam_opt.solver.totals.counting import Impossible

Requirement = str | Rule

_LEAST_QUICK_WORK, _MOST_QUICK_WORK = 3_000, 50_000
_RELAXATION_WORK = 1_500_000  # an aside must not hold up the answer
_MOST_RELAXATIONS = 24


class Explanation:
    """Improves ``result`` step by step, so that it is sound whenever the work is cut short."""

    def __init__(self, result: Result, refuted: Search, engine: Engine, deadline: Deadline) -> None:
        self._sums, self._engine, self._deadline = refuted.query.sums, engine, deadline
        # A part of the requirements is seldom refuted much sooner than the whole was.
        self._quick_work = _LEAST_QUICK_WORK + min(2 * refuted.work, _MOST_QUICK_WORK)
        self._feasible: list[Sequence[Requirement]] = []
        self._all: list[Requirement] = [*result.require, *result.election.rules]
        self.result = result
        self._shrink_to(self._all)

    def work(self) -> None:
        # Quick refutations come first, or a hard subset could use up the time.
        if self._engine.shortcuts:
            self._delete(quickly=True)
        minimal = self._delete(quickly=False)
        self.result = replace(self.result, conflict_minimal=minimal, reason=self._reason())
        for done, dropped in enumerate(self._conflict[:_MOST_RELAXATIONS]):
            rest = [entry for entry in self._all if entry != dropped]
            deadline = self._deadline.share(1 / (len(self._conflict[:_MOST_RELAXATIONS]) - done))
            search = self._engine.run(Search(self._query(rest), deadline), _RELAXATION_WORK)
            best = search.best and keep_holders(search.query, search.best, deadline)
            found = Relaxation(str(dropped), search.status, best)
            self.result = replace(self.result, relaxations=(*self.result.relaxations, found))

    def _shrink_to(self, conflict: list[Requirement]) -> None:
        self._conflict = conflict
        names = tuple(map(str, conflict))
        self.result = replace(self.result, conflict=names, conflict_minimal=len(names) == 1)

    def _delete(self, quickly: bool) -> bool:
        """Drop what the conflict does not need, in blocks while it is long. True if minimal."""
        size = len(self._conflict) // 2 if len(self._conflict) > 8 else 1
        while True:
            undecided = []
            start = 0
            while start < len(self._conflict) > 1:
                if self._deadline.expired:
                    return False
                rest = self._conflict[:start] + self._conflict[start + size :]
                status = self._status(rest, self._deadline.share(0.5), quickly)
                if status is Status.INFEASIBLE:
                    self._shrink_to(rest)
                    continue
                if status is Status.UNKNOWN:
                    undecided.append(len(self._conflict))
                start += size
            if size == 1 and (quickly or max(undecided, default=0) <= len(self._conflict)):
                return not undecided
            size = max(1, size // 2)

    def _status(self, rest: Sequence[Requirement], deadline: Deadline, quickly: bool) -> Status:
        if any(all(entry in known for entry in rest) for known in self._feasible):
            return Status.FEASIBLE
        search = Search(self._query(rest), deadline, first=True)
        if self._engine.run(search, self._quick_work if quickly else float("inf")).best is not None:
            self._feasible.append(rest)
        return search.status

    def _query(self, requirements: Sequence[Requirement]) -> Query:
        rules = [entry for entry in requirements if isinstance(entry, Rule)]
        election = self.result.election
        if len(rules) < len(election.rules):
            election = election.with_rules(rules)
        query = Query(election, [entry for entry in requirements if isinstance(entry, str)])
        query.sums = self._sums
        return query

    def _reason(self) -> str | None:
        search = Search(self._query(self._conflict), self._deadline.share(0.5))
        try:
            search.windows.tighten(exactly=False)
            _ = search.domains
        except Impossible as impossible:
            return str(impossible)
        except TimeoutError:
            pass
        return None
