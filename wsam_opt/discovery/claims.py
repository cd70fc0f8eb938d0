"""The four kinds of claim, judged on known elections by the plain checkers alone."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, product
from typing import Any, ClassVar

from wsam_opt.axioms import OwnAxiom, meets, own_among
from wsam_opt.core.deadline import Deadline
from wsam_opt.core.names import join_names
from wsam_opt.discovery.argument import argue
from wsam_opt.discovery.monotonicity import MONOTONICITY, VOTE_MONO, Totals, links_among, steps_to
from wsam_opt.discovery.ranges import Point
from wsam_opt.discovery.subject import Subject
from wsam_opt.election import Assignment, Election
from wsam_opt.methods import assign

OPTIMAL = "optimal"
MOST_ASSIGNMENTS = 100_000  # of one election of method-exists, all of which are listed

# The elections that refute a claim. Where an assignment is part of that, it is their holders.
Counterexample = tuple[Election, ...]


class Claim(ABC):
    kind: ClassVar[str]

    @property
    @abstractmethod
    def axioms(self) -> tuple[str, ...]:
        """Those that the claim names."""

    @property
    def own_axioms(self) -> list[OwnAxiom]:
        return own_among(dict.fromkeys(self.axioms))

    @abstractmethod
    def fault(self, elections: Counterexample, deadline: Deadline) -> str | None:
        """Why these elections do not refute the claim, or None if they do."""

    @abstractmethod
    def document(self) -> dict[str, Any]:
        """The claim as JSON."""


class LocalClaim(Claim):
    """A claim that fails or holds at each election, or at each pair with its larger election."""

    @property
    def every_order(self) -> bool:
        """Whether the order of the parties, or a common factor of the votes, can matter."""
        return False

    @abstractmethod
    def counterexample_at(self, point: Point, deadline: Deadline) -> Counterexample | None:
        """The first counterexample whose largest election is this one."""


@dataclass(frozen=True)
class Exists(LocalClaim):
    kind = "exists"
    required: tuple[str, ...]

    @property
    def axioms(self) -> tuple[str, ...]:
        return self.required

    def __str__(self) -> str:
        verb = "can always be met" if len(self.axioms) == 1 else "can always be met together"
        return f"{all_named(self.axioms)} {verb}"

    def document(self) -> dict[str, Any]:
        return {"kind": self.kind, "axioms": list(self.axioms)}

    def counterexample_at(self, point: Point, deadline: Deadline) -> Counterexample | None:
        election = point.election
        candidates = chain(quick_assignments(election), all_assignments(election, deadline))
        return None if any(meets(a, self.axioms, deadline) for a in candidates) else (election,)

    def fault(self, elections: Counterexample, deadline: Deadline) -> str | None:
        if len(elections) != 1 or elections[0].holders:
            return "it should be one election, with no assignment"
        for assignment in all_assignments(elections[0], deadline):
            if meets(assignment, self.axioms, deadline):
                return f"the assignment {holders_text(assignment)} meets {all_named(self.axioms)}"
        return None


@dataclass(frozen=True)
class Implies(LocalClaim):
    kind = "implies"
    premises: tuple[str, ...]
    conclusion: str

    @property
    def axioms(self) -> tuple[str, ...]:
        return (*self.premises, self.conclusion)

    def __str__(self) -> str:
        verb = "implies" if len(self.premises) == 1 else "imply"
        return f"{all_named(self.premises)} {verb} {self.conclusion}"

    def document(self) -> dict[str, Any]:
        return {"kind": self.kind, "axioms": list(self.premises), "conclusion": self.conclusion}

    def counterexample_at(self, point: Point, deadline: Deadline) -> Counterexample | None:
        for a in all_assignments(point.election, deadline):
            if not meets(a, [self.conclusion], deadline) and meets(a, self.premises, deadline):
                return (_held(a),)
        return None

    def fault(self, elections: Counterexample, deadline: Deadline) -> str | None:
        if not (assignments := _assignments_of(elections, 1)):
            return "it should be one election, with a holder for each seat"
        for premise in self.premises:
            if not meets(assignments[0], [premise], deadline):
                return f"the assignment fails {premise}"
        is_met = meets(assignments[0], [self.conclusion], deadline)
        return f"the assignment meets {self.conclusion}" if is_met else None


@dataclass(frozen=True)
class Satisfies(LocalClaim):
    """An axiom must hold however ties are broken; monotonicity, when they are broken by default."""

    kind = "satisfies"
    method: Subject
    property_name: str

    def __str__(self) -> str:
        return f"{self.method.title} satisfies {self.property_name}"

    def document(self) -> dict[str, Any]:
        own = {"own_method": True} if self.method.is_own else {}
        return {"kind": self.kind, "method": self.method.name, "property": self.property_name} | own

    @property
    def axioms(self) -> tuple[str, ...]:
        return () if self.is_pairwise else (self.property_name,)

    @property
    def is_pairwise(self) -> bool:
        return self.property_name in MONOTONICITY

    @property
    def every_order(self) -> bool:
        # One more vote can make or end a tie that the order of the list settles.
        return self.method.is_black_box or self.property_name == VOTE_MONO

    def counterexample_at(self, point: Point, deadline: Deadline) -> Counterexample | None:
        if not self.is_pairwise:
            for assignment in self.method.outcomes(point.election):
                deadline.check()
                if not meets(assignment, [self.property_name], deadline):
                    return (_held(assignment),)
            return None
        for link in steps_to(point, [self.property_name]):
            if link.losers(self._totals_at(link.before), self._totals_at(point)):
                return tuple(_held(self._default(at.election)) for at in (link.before, point))
        return None

    def fault(self, elections: Counterexample, deadline: Deadline) -> str | None:
        if not (assignments := _assignments_of(elections, 1 + self.is_pairwise)):
            count = "two elections" if self.is_pairwise else "one election"
            return f"it should be {count}, with a holder for each seat"
        for assignment in assignments:
            if self.method.runs is not None and not self._gives(assignment, deadline):
                return f"{self.method.title} does not give {holders_text(assignment)}"
        if not self.is_pairwise:
            is_met = meets(assignments[0], [self.property_name], deadline)
            return f"the assignment meets {self.property_name}" if is_met else None
        points = [Point.of(election) for election in elections]
        link = next(links_among(set(points), [self.property_name]), None)
        if link is None or link.before != points[0]:
            return (
                f"the second election does not follow from the first as {self.property_name} asks"
            )
        return None if link.losers(*map(totals_of, assignments)) else "no protected party loses"

    def _gives(self, assignment: Assignment, deadline: Deadline) -> bool:
        election = assignment.election.with_holders(None)
        if self.is_pairwise:
            return self._default(election).owners == assignment.owners
        for outcome in self.method.outcomes(election):
            deadline.check()
            if outcome.owners == assignment.owners:
                return True
        return False

    def _default(self, election: Election) -> Assignment:
        if self.method.bundled:
            return assign(election, self.method.name)
        return next(self.method.outcomes(election))

    def _totals_at(self, point: Point) -> Totals:
        if point not in self._remembered:
            if len(self._remembered) > 200_000:
                self._remembered.clear()
            self._remembered[point] = totals_of(self._default(point.election))
        return self._remembered[point]

    @cached_property
    def _remembered(self) -> dict[Point, Totals]:
        return {}


@dataclass(frozen=True)
class MethodExists(Claim):
    """A method is any way at all to choose one assignment for each election."""

    kind = "method-exists"
    properties: tuple[str, ...]

    def __str__(self) -> str:
        if self.properties == (OPTIMAL,):
            return "some method is δ-optimal"
        others = all_named([name for name in self.properties if name != OPTIMAL])
        return f"some {'δ-optimal ' * (OPTIMAL in self.properties)}method satisfies {others}"

    def document(self) -> dict[str, Any]:
        return {"kind": self.kind, "properties": list(self.properties)}

    @property
    def axioms(self) -> tuple[str, ...]:
        return tuple(name for name in self.properties if name not in (*MONOTONICITY, OPTIMAL))

    @property
    def monotonicity(self) -> tuple[str, ...]:
        return tuple(name for name in self.properties if name in MONOTONICITY)

    def admissible(self, point: Point, deadline: Deadline) -> list[Totals]:
        """The totals of the assignments that meet the axioms, and have the least δ if asked."""
        if point not in self._remembered:  # the check, the page and the JSON each ask
            if len(self._remembered) > 1_000:
                self._remembered.clear()
            self._remembered[point] = self._admissible(point, deadline)
        return self._remembered[point]

    @cached_property
    def _remembered(self) -> dict[Point, list[Totals]]:
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {"properties": self.properties}  # so that a loaded finding is checked afresh

    def _admissible(self, point: Point, deadline: Deadline) -> list[Totals]:
        assignments: Iterable[Assignment] = all_assignments(point.election, deadline)
        if OPTIMAL in self.properties:
            least = min(a.delta for a in all_assignments(point.election, deadline))
            assignments = (a for a in assignments if a.delta == least)
        return sorted({totals_of(a) for a in assignments if meets(a, self.axioms, deadline)})

    def fault(
        self, elections: Counterexample, deadline: Deadline, *, distant: bool = True
    ) -> str | None:
        points = [Point.of(election) for election in elections]
        if not points or len(set(points)) < len(points) or any(e.holders for e in elections):
            return "it should be a set of different elections, with no assignments"
        options = {point: self.admissible(point, deadline) for point in points}
        if argue(options, self.monotonicity, deadline, distant=distant) is None:
            return "a method can have all the properties on these elections"
        return None


def all_assignments(election: Election, deadline: Deadline) -> Iterator[Assignment]:
    """Every way to give the seats to the parties that have votes."""
    parties = [party for party, votes in enumerate(election.votes) if votes]
    for owners in product(parties, repeat=len(election.seats)):
        deadline.check()
        yield Assignment.from_owners(election, owners)


def quick_assignments(election: Election) -> Iterator[Assignment]:
    """A few that are likely to meet axioms."""
    return (assign(election, method) for method in ("greedy", "adams", "dhondt"))


def totals_of(assignment: Assignment) -> Totals:
    """The representation, in whole numbers that keep any factor which the weights share."""
    unit = int(assignment.election.scaled.unit)
    return tuple(total * unit for total in assignment.scaled_totals)


def holders_text(assignment: Assignment) -> str:
    return f"({', '.join(map(str, assignment.holders))})"


def all_named(names: Sequence[str]) -> str:
    return join_names(names, most=len(names))


def _held(assignment: Assignment) -> Election:
    return assignment.election.with_holders(assignment.holders)


def _assignments_of(elections: Counterexample, count: int) -> list[Assignment]:
    """Their assignments, if there are this many elections and every seat has a holder."""
    assignments = [e.present for e in elections if e.present and None not in e.present.owners]
    return assignments if len(assignments) == len(elections) == count else []
