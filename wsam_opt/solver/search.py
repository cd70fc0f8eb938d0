"""The state that all steps share: the best assignment so far, and the bound."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Sequence
from functools import cached_property, partial

from wsam_opt.axioms import meets
from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment
from wsam_opt.errors import InternalError
from wsam_opt.results import Progress, Status
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.bounds import branch_on_totals
from wsam_opt.solver.totals.domains import BY_TOTALS, Domain, Impossible, most_excess, party_domains
from wsam_opt.solver.totals.rounding import Plan
from wsam_opt.solver.totals.windows import Windows

Listener = Callable[[Progress], object]

# A step yields the work that it has done, in rough microseconds. Counting work instead of reading
# the clock makes every run take the same path.
Work = Iterator[int]
Step = Callable[["Search"], Work]


class Wait(int):
    """Yielded to let the other steps go first, as if this much work had been done."""


class Search:
    """A search for the least excess, or with ``first`` for any assignment within ``ceiling``.

    Every valid assignment that has not been offered has an excess of ``bound`` or more, and only
    those up to ``limit`` are still wanted. So the search is over once ``bound`` passes ``limit``.
    """

    def __init__(
        self,
        query: Query,
        deadline: Deadline,
        *,
        first: bool = False,
        ceiling: int | None = None,
        listener: Listener | None = None,
    ) -> None:
        self.query, self.deadline, self.first = query, deadline, first
        self.is_capped = ceiling is not None
        self.limit = query.scaled.n * query.scaled.omega if ceiling is None else ceiling
        self.bound = 0
        self.best: Assignment | None = None
        self.draft: dict[int, list[int]] | None = None  # near the quotas, but perhaps not valid
        self.found_by = ""
        self.bound_by = "δ is never negative"
        self.reason: str | None = None  # why there is no assignment, in numbers
        self.obstacle: str | None = None  # why CP-SAT cannot take this query
        self._listener = listener
        self._domains: tuple[int, dict[int, Domain]] | None = None

    @cached_property
    def windows(self) -> Windows:
        return Windows(self.query, self.deadline)

    @property
    def domains(self) -> dict[int, Domain]:
        """The totals that each party may have. Raises ``Impossible`` if they cannot add up."""
        state = self.windows.changes
        if self._domains is None or self._domains[0] != state:
            self._domains = state, party_domains(self.query, self.windows, self.deadline)
            if self.best is None:
                self.limit = min(self.limit, most_excess(self.query, self._domains[1]))
        return self._domains[1]

    @property
    def exhausted(self) -> bool:
        return self.bound > self.limit

    @property
    def done(self) -> bool:
        return self.bound > self.limit or (self.first and self.best is not None)

    @property
    def status(self) -> Status:
        if self.best is None:
            return Status.INFEASIBLE if self.exhausted else Status.UNKNOWN
        return Status.OPTIMAL if self.exhausted and not self.first else Status.FEASIBLE

    @property
    def proved_excess(self) -> int:
        """No valid assignment has a lower excess."""
        return 0 if self.status is Status.INFEASIBLE else min(self.bound, self.limit + 1)

    def cheapest_totals(self) -> Generator[int, None, Plan | None]:
        """Raise the bound as far as the totals alone allow. Returns totals that would meet it."""
        raise_bound = partial(self.raise_bound, step=BY_TOTALS)
        plan = yield from branch_on_totals(self.query, self.domains, raise_bound)
        if plan is None:
            raise_bound(self.limit + 1)
        return plan

    def offer(self, owners: Sequence[int], step: str) -> bool:
        return self.consider(Assignment.from_owners(self.query.election, owners), step)

    def consider(self, assignment: Assignment, step: str) -> bool:
        """Keep the assignment if it is wanted and passes the plain checkers."""
        query = self.query
        excess = query.excess(assignment.scaled_totals)
        if excess > self.limit or self.windows.rule_out(assignment.scaled_totals):
            return False
        if not is_valid(query, assignment, self.deadline):
            return False
        if excess < self.bound:
            raise InternalError(f"An assignment from {step} beats the bound from {self.bound_by}.")
        self._keep(assignment, excess, step)
        return True

    def adopt(self, assignment: Assignment, step: str) -> None:
        """Start from an assignment that has passed the checkers for these requirements."""
        self._keep(assignment, self.query.excess(assignment.scaled_totals), step)

    def _keep(self, assignment: Assignment, excess: int, step: str) -> None:
        self.best, self.limit, self.found_by = assignment, excess - 1, step
        self._tell(step)

    def raise_bound(self, bound: int, step: str) -> None:
        if bound > self.bound and not self.exhausted:
            self.bound, self.bound_by = bound, step
            self._tell(step)

    def refute(self, impossible: Impossible) -> None:
        if self.best is not None:
            raise InternalError(f"A valid assignment contradicts this finding: {impossible}")
        self.reason = str(impossible)
        self.raise_bound(self.limit + 1, impossible.proof)

    def _tell(self, step: str) -> None:
        if self._listener is not None:
            delta = None if self.best is None else self.best.delta
            bound = self.query.delta(self.proved_excess)
            self._listener(Progress(delta, bound, step, self.deadline.elapsed))


def is_valid(query: Query, assignment: Assignment, deadline: Deadline) -> bool:
    """The plain checkers' word on the rules and the axioms."""
    votes = query.scaled.votes
    return (
        all(vote or not bundle for vote, bundle in zip(votes, assignment.bundles, strict=True))
        and not assignment.broken_rules
        and all(cap.used(assignment.owners) <= cap.most for cap in query.allowances)
        and meets(assignment, query.require, deadline)
    )


def shape(assignment: Assignment) -> tuple[tuple[int, ...], ...]:
    """The weights that each party holds: what stays the same when equal seats are swapped."""
    weights = assignment.election.scaled.weights
    return tuple(tuple(weights[seat] for seat in bundle) for bundle in assignment.bundles)


class Collection(Search):
    """A search for ``wanted`` assignments of different shapes, all as good as a proved optimum."""

    def __init__(self, query: Query, deadline: Deadline, optimum: Assignment, wanted: int) -> None:
        super().__init__(query, deadline, ceiling=query.excess(optimum.scaled_totals))
        self.best, self.bound, self.bound_by = optimum, self.limit, "the proved optimum"
        self.found = {shape(optimum): optimum}
        self._wanted = wanted

    @property
    def done(self) -> bool:
        return self.exhausted or len(self.found) >= self._wanted

    def _keep(self, assignment: Assignment, excess: int, step: str) -> None:
        self.found.setdefault(shape(assignment), assignment)
