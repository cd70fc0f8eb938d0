"""The state that all steps share: the best assignment so far, and the bound."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from wsam_opt.axioms import meets
from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment
from wsam_opt.errors import InputError, InternalError
from wsam_opt.objectives import Delta
from wsam_opt.results import Progress, Scores, Status
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.bounds import branch_on_totals, crowding
from wsam_opt.solver.totals.counting import BY_TOTALS, Impossible
from wsam_opt.solver.totals.domains import Domain, Domains, most_excess, party_domains
from wsam_opt.solver.totals.regions import Region, region_of
from wsam_opt.solver.totals.rounding import Plan, round_quotas
from wsam_opt.solver.totals.windows import Windows

FEW_OPTIMA = 24  # that are worth listing unasked

Listener = Callable[[Progress], object]

# A step yields the work that it has done, in rough microseconds. Counting work instead of reading
# the clock makes every run take the same path.
Work = Iterator[int]
Step = Callable[["Search"], Work]


class Wait(int):
    """Yielded to let the other steps go first, as if this much work had been done."""


class Search:
    """A search for the least cost, or with ``first`` for any assignment within ``ceiling``.

    Every valid assignment that has not been offered has a cost of ``bound`` or more, and only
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
        self.is_delta = isinstance(query.objective, Delta)
        self._domains: tuple[int, Domains] | None = None
        self.limit = self._worst(self.known_domains)
        self.limit = self.limit if ceiling is None else min(self.limit, ceiling)
        self.work = 0  # done so far
        self.unbilled = 0  # spent in the user's functions since a step last yielded
        self.near_misses: list[dict[int, int]] = []  # totals that a rounded model let through
        self.bound = 0
        self.best: Assignment | None = None
        self.draft: dict[int, list[int]] | None = None  # near the quotas, but perhaps not valid
        self.found_by = ""
        self.bound_by = BY_TOTALS
        self.reason: str | None = None  # why there is no assignment, in numbers
        self.obstacle: str | None = None  # why CP-SAT cannot take this query
        self.keeps_ties = False  # whether a step that meets those as good as ``best`` tells of them
        self.all_ties: list[Assignment] = []  # one of each form, if a step has met them all
        self._ties: dict[Form, Assignment] = {}
        self._listener = listener
        self._branching: tuple[Domains, Iterator[tuple[Plan | None, int]]] | None = None
        self._plan: Plan | None = None

    @cached_property
    def windows(self) -> Windows:
        return Windows(self.query, self.deadline)

    @property
    def domains(self) -> Domains:
        """The totals that each party may have. Raises ``Impossible`` if they cannot add up."""
        state = self.windows.changes
        if self._domains is None or self._domains[0] != state:
            self._domains = state, party_domains(self.query, self.windows, self.deadline)
            if self.best is None:
                self.limit = min(self.limit, self._worst(self._domains[1]))
        return self._domains[1]

    @property
    def known_domains(self) -> Domains:
        """The domains as far as they are known, with no further work."""
        whole = Domain(0, self.query.scaled.omega)
        return self._domains[1] if self._domains else dict.fromkeys(self.query.parties, whole)

    def _worst(self, domains: Domains) -> int:
        """No totals within the domains cost more."""
        if self.is_delta:
            return most_excess(self.query, domains)
        cost = self.query.objective.cost
        costs = (max(cost(party, d.low), cost(party, d.high)) for party, d in domains.items())
        return self.query.objective.combined(costs)

    @property
    def tie_limit(self) -> int:
        """The limit, or the cost of ``best`` while those that equal it are few enough to keep."""
        return self.limit + (0 < len(self._ties) <= FEW_OPTIMA)

    def note_exhausted(self, cap: int) -> None:
        """A step has offered every assignment up to this cost, or to ``tie_limit`` if less."""
        if self.limit < self.tie_limit <= cap:
            self.all_ties = list(self._ties.values())

    def region(self, cap: int | None = None, with_ties: bool = False) -> Region | None:
        """Where the wanted assignments that cost no more than the cap lie, if there can be any."""
        domains, limit = self.domains, self.tie_limit if with_ties else self.limit
        most = limit if cap is None else min(cap, limit)
        return (
            Region(self.query, domains, most)
            if self.is_delta
            else region_of(self.query, domains, most)
        )

    def most_excess(self, region: Region, with_ties: bool = False) -> int:
        """Under δ, each find tightens this at once."""
        limit = self.tie_limit if with_ties else self.limit
        return min(region.excess, limit) if self.is_delta else region.excess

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
    def proved_cost(self) -> int:
        """No valid assignment costs less."""
        return 0 if self.status is Status.INFEASIBLE else min(self.bound, self.limit + 1)

    def scores(self, assignment: Assignment | None) -> Scores | None:
        """The assignment's score and the bound on all, unless those are δ and its bound."""
        if self.is_delta:
            return None
        objective = self.query.objective
        bound = objective.score_bound(self.proved_cost)
        if self.status is Status.OPTIMAL and self.best is not None:
            bound = objective.score(self.best)
        return Scores(None if assignment is None else objective.score(assignment), bound)

    @property
    def delta_bound(self) -> Fraction:
        """No valid assignment has a lower δ."""
        if self.is_delta:
            return self.query.objective.score_bound(self.proved_cost)
        if self.status is Status.INFEASIBLE:
            return Fraction(0)
        plan = round_quotas(self.query, self.known_domains, self.query.scaled.omega)
        excess = max(plan.bound if plan else 0, crowding(self.query, self.known_domains))
        return Delta(self.query.election).score_bound(excess)

    def cheapest_totals(self, patience: float = math.inf) -> Generator[int, None, Plan | None]:
        """Raise the bound as far as the totals alone allow. Returns totals that would meet it.

        All callers share one search. Each stops waiting for it after ``patience`` of work.
        """
        domains = self.domains
        if self._branching is None or self._branching[0] is not domains:
            self.bound_excess(crowding(self.query, domains), BY_TOTALS)
            self._branching = domains, branch_on_totals(self.query, domains)
        while patience >= 0 and (found := next(self._branching[1], None)):
            self._plan, work = found
            self.raise_bound(self._plan.bound if self._plan else self.limit + 1, BY_TOTALS)
            patience -= work
            yield work
        return self._plan

    def offer(self, owners: Sequence[int], step: str) -> bool:
        return self.consider(Assignment.from_owners(self.query.election, owners), step)

    def consider(self, assignment: Assignment, step: str) -> bool:
        """Keep the assignment if it is wanted and passes the plain checkers."""
        query = self.query
        totals = assignment.scaled_totals
        cost = query.objective.cost_of(totals)
        if cost > self.tie_limit or not query.fits_aim(totals) or self.windows.rule_out(totals):
            return False
        self.unbilled += len(query.own) * (50 + len(totals) * len(assignment.owners))
        if not is_valid(query, assignment, self.deadline):
            return False
        if cost < self.bound:
            raise InternalError(f"An assignment from {step} beats the bound from {self.bound_by}.")
        if is_better := cost <= self.limit:
            self._ties.clear()
            self._keep(assignment, cost, step)
        if self.keeps_ties:
            self._ties.setdefault(form_of(query, query.labels, assignment), assignment)
        return is_better

    def adopt(self, assignment: Assignment, step: str) -> None:
        """Start from an assignment that has passed the checkers for these requirements."""
        self._keep(assignment, self.query.objective.cost_of(assignment.scaled_totals), step)

    def _keep(self, assignment: Assignment, cost: int, step: str) -> None:
        self.best, self.limit, self.found_by = assignment, cost - 1, step
        self._tell(step)

    def raise_bound(self, bound: int, step: str) -> None:
        if bound > self.bound and not self.exhausted:
            self.bound, self.bound_by = bound, step
            self._tell(step)

    def bound_excess(self, excess: int, step: str) -> None:
        """Take note that no wanted assignment has a lower excess."""
        if self.is_delta:
            self.raise_bound(excess, step)
        elif excess and ((region := self.region()) is None or excess > region.excess):
            self.raise_bound(self.limit + 1, step)

    def refute(self, impossible: Impossible) -> None:
        if self.best is not None:
            raise InternalError(f"A valid assignment contradicts this finding: {impossible}")
        self.reason = str(impossible)
        self.raise_bound(self.limit + 1, impossible.proof)

    def _tell(self, step: str) -> None:
        if self._listener is not None:
            best, scores = self.best, self.scores(self.best)
            delta = None if best is None else best.delta
            self._listener(Progress(delta, self.delta_bound, step, self.deadline.elapsed, scores))


def is_valid(query: Query, assignment: Assignment, deadline: Deadline) -> bool:
    """The plain checkers' word on the rules and the axioms."""
    votes = query.scaled.votes
    return (
        all(vote or not bundle for vote, bundle in zip(votes, assignment.bundles, strict=True))
        and not assignment.broken_rules
        and query.keeps_additions(assignment.owners)
        and meets(assignment, query.require, deadline)
    )


def refuse_unfaithful(query: Query, owners: Sequence[int | None], deadline: Deadline) -> None:
    """The assignment should meet the user's own axioms, by their formulas or by symmetry."""
    for axiom in query.own:
        if not axiom.holds(Assignment.from_owners(query.election, owners), deadline):
            promise = "It is marked symmetric=True: drop that if order matters. " * axiom.symmetric
            raise InputError(
                f"The axiom {axiom} rejects an assignment that it should accept, going by its "
                f"earlier answers. {promise}Make it depend on its argument alone."
            )


Form = tuple[tuple[tuple[int, ...], ...], ...]


def form_of(query: Query, labels: Sequence[int], assignment: Assignment) -> Form:
    """What stays the same when seats with one label are swapped, or twins trade their seats.

    For each class of twins, it has the labels in each of their bundles.
    """
    label, bundles = labels.__getitem__, assignment.bundles
    return tuple(
        tuple(sorted(tuple(sorted(map(label, bundles[party]))) for party in twins))
        for twins in query.twins
    )


class Collection(Search):
    """A search for ``wanted`` assignments of different forms, all as good as a proved optimum.

    Seats of one kind must have one label.
    """

    def __init__(
        self,
        query: Query,
        deadline: Deadline,
        optimum: Assignment,
        wanted: int,
        labels: Sequence[int],
    ) -> None:
        super().__init__(query, deadline)
        self.best, self.bound_by, self.is_capped = optimum, "the proved optimum", True
        self.bound = self.limit = query.objective.cost_of(optimum.scaled_totals)
        self.labels, self._wanted = labels, wanted
        self.found = {form_of(query, labels, optimum): optimum}

    @property
    def done(self) -> bool:
        return self.exhausted or len(self.found) >= self._wanted

    def consider(self, assignment: Assignment, step: str) -> bool:
        is_known = form_of(self.query, self.labels, assignment) in self.found
        return is_known or super().consider(assignment, step)

    def _keep(self, assignment: Assignment, cost: int, step: str) -> None:
        self.found[form_of(self.query, self.labels, assignment)] = assignment
