"""What the solver returns. Plain data, so that reports need not import the solver."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any

from wsam_opt.core.display import Displayable
from wsam_opt.core.names import counted
from wsam_opt.election import Assignment, Election


class Status(StrEnum):
    OPTIMAL = "optimal"  # proved best
    FEASIBLE = "feasible"  # meets the requirements; not proved best
    INFEASIBLE = "infeasible"  # proved impossible
    UNKNOWN = "unknown"  # nothing found and nothing proved


@dataclass(frozen=True)
class Progress:
    """The state of a running search, sent whenever δ or the bound moves."""

    delta: Fraction | None
    bound: Fraction
    step: str
    seconds: float


@dataclass(frozen=True)
class Relaxation:
    """What dropping one member of a conflict, and keeping all other requirements, would give."""

    dropped: str
    status: Status
    assignment: Assignment | None

    @property
    def delta(self) -> Fraction | None:
        return None if self.assignment is None else self.assignment.delta


@dataclass(frozen=True, repr=False)
class Result(Displayable):
    """The answer to ``solve`` or ``exists``. Its assignment has passed the plain checkers.

    With a preference, "optimal" says that ``bound`` is the least δ and that no assignment within
    the tolerance of it does better by the preference. ``delta`` may then lie above ``bound``.
    """

    election: Election  # with every rule that applied
    require: tuple[str, ...]
    status: Status
    assignment: Assignment | None
    bound: Fraction  # no assignment that meets the requirements has a lower δ
    proof: str

    # Where infeasible:
    conflict: tuple[str, ...] | None = None  # names of axioms, and str() of rules
    conflict_minimal: bool | None = None  # False if time ran out while shrinking it
    reason: str | None = None  # the conflict in numbers, where there is a simple one
    relaxations: tuple[Relaxation, ...] = ()

    # Among equally good assignments:
    swaps: tuple[tuple[str, ...], ...] = ()  # groups of equal seats whose holders could trade
    twins: tuple[tuple[str, ...], ...] = ()  # groups of equal parties that could trade all seats
    optima: tuple[Assignment, ...] | None = None
    complete: bool | None = None  # whether ``optima`` lists them all
    prefer: str | None = None
    tolerance: Fraction = Fraction(0)
    seed: int | None = None

    seconds: float = field(default=0.0, compare=False)

    @property
    def delta(self) -> Fraction | None:
        return None if self.assignment is None else self.assignment.delta

    def __repr__(self) -> str:
        if self.conflict is not None:
            return f"<Result {self.status}: conflict {'; '.join(self.conflict)}>"
        return f"<Result {self.status}: δ = {self.delta}, bound = {self.bound}; {self.proof}>"


@dataclass(frozen=True)
class ComparisonRow:
    method: str  # "actual", a method's name, or "optimum"
    assignment: Assignment | None

    @property
    def delta(self) -> Fraction | None:
        return None if self.assignment is None else self.assignment.delta


@dataclass(frozen=True)
class Comparison(Displayable):
    """The present holders, the methods and the optimum, side by side."""

    rows: tuple[ComparisonRow, ...]
    optimum: Result  # the search behind the last row, which alone says whether it is proved

    @property
    def election(self) -> Election:
        return self.optimum.election

    def __getitem__(self, method: str) -> ComparisonRow:
        return {row.method: row for row in self.rows}[method]


@dataclass(frozen=True, repr=False)
class Frontier(Displayable):
    """Which of the chosen axioms can hold together under the election's rules, and at what δ."""

    election: Election
    axioms: tuple[str, ...]
    base: Result  # with no axiom required
    satisfiable: tuple[Result, ...]  # the maximal sets, each in ``require``
    conflicts: tuple[tuple[str, ...], ...]  # the minimal sets that cannot hold
    undecided: tuple[tuple[str, ...], ...]  # while any are left, "maximal" and "minimal" are open
    singles: tuple[Result, ...]  # each of ``axioms`` required alone
    queries: int = field(default=0, compare=False)  # how many searches it took

    @property
    def prices(self) -> dict[str, Fraction | None]:
        """How much each axiom alone adds to the least δ. None: impossible, or not proved."""
        proved = self.base.status is Status.OPTIMAL
        return {
            axiom: result.bound - self.base.bound
            if proved and result.status is Status.OPTIMAL
            else None
            for axiom, result in zip(self.axioms, self.singles, strict=True)
        }

    def __repr__(self) -> str:
        return (
            f"<Frontier: {counted(len(self.satisfiable), 'maximal set')}, "
            f"{counted(len(self.conflicts), 'conflict')}, {len(self.undecided)} undecided>"
        )


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. It stops a loop as usual, and carries the best answer so far.

    ``result`` is of the type that the interrupted function returns.
    """

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result


@dataclass(frozen=True, repr=False)
class Verification(Displayable):
    """What a second look confirmed, contradicted and had to leave open. True if accepted."""

    subject: str
    faults: tuple[str, ...]
    checked: tuple[str, ...]
    unchecked: tuple[str, ...]
    timed_out: bool = False

    @property
    def status(self) -> str:
        return "rejected" if self.faults else "unknown" if self.timed_out else "accepted"

    @property
    def accepted(self) -> bool:
        return self.status == "accepted"

    def __bool__(self) -> bool:
        return self.accepted

    def __repr__(self) -> str:
        detail = self.faults[0] if self.faults else f"{len(self.unchecked)} left unchecked"
        return f"<Verification {self.status}: {detail}>"
