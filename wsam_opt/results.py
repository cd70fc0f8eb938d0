"""What the solver returns. Plain data, so that reports need not import the solver."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple, overload

from wsam_opt.core.display import Displayable
from wsam_opt.core.exact import fraction_or_about
from wsam_opt.core.names import counted
from wsam_opt.election import Assignment, Election

ADDED = "the added constraints"  # their name in a conflict


class Status(StrEnum):
    """How far an answer is proved. Each member is also its own text.

    >>> Status.OPTIMAL == "optimal"
    True
    """

    OPTIMAL = "optimal"  # proved best
    FEASIBLE = "feasible"  # meets the requirements; not proved best
    INFEASIBLE = "infeasible"  # proved impossible
    UNKNOWN = "unknown"  # nothing found and nothing proved


def _shown(score: Fraction | None) -> str:
    return "None" if score is None else fraction_or_about(score)


class Scores(NamedTuple):
    """The figures of an objective other than δ."""

    score: Fraction | None
    bound: Fraction

    def __repr__(self) -> str:
        return f"Scores(score={_shown(self.score)}, bound={_shown(self.bound)})"


@dataclass(frozen=True)
class Progress:
    """The state of a running search, sent whenever its best assignment or its bound moves.

    ``delta`` is that of the best assignment so far, and ``bound`` a lower bound on δ. ``step``
    names what moved them. Under another objective, ``scores`` has its ``score`` and ``bound``.
    """

    delta: Fraction | None
    bound: Fraction
    step: str
    seconds: float
    scores: Scores | None = None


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

    ``status`` speaks of the ``score``, which is δ unless another objective was chosen. Test
    ``found`` to learn whether there is an assignment: a result itself is always true.
    With a preference, "optimal" says that ``score_bound`` is the best score, and that nothing
    within the tolerance of it does better by the preference.

    >>> from wsam_opt import solve
    >>> result = solve(Election(votes=[3, 1], weights=[1, 1]))
    >>> result.found, result.assignment.holders, result.evenest, result.tied
    (True, ('1', '2'), True, False)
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

    objective: str = "delta"
    scores: Scores | None = None  # None under δ: see ``score`` and ``score_bound``
    evenest: bool | None = None  # whether that is proved; None if it was not asked for
    unproved: tuple[str, ...] = ()  # of "evenness", "fewest-changes" and "wishes"
    tied: bool | None = None  # whether another assignment is as good on every count
    # For each seat on which such assignments are known to differ, who could hold it.
    contested: Mapping[str, tuple[str, ...]] | None = field(default=None, hash=False)
    contested_complete: bool | None = None
    draw_size: int | None = None  # how many tied assignments the lots chose evenly among
    fewest_changes: int | None = None  # that reach this score, however unevenly
    added_constraints: int = 0  # to a ``Model``; the status and the bounds take them into account
    # A proof of the status that others can check. Its "covers" and "uncovered" list the claims.
    certificate: dict[str, Any] | None = field(default=None, compare=False)
    certify: bool = field(default=False, compare=False)  # whether one was asked for

    @property
    def delta(self) -> Fraction | None:
        """The assignment's mean distance from the quotas, under any objective."""
        return None if self.assignment is None else self.assignment.delta

    @property
    def score(self) -> Fraction | None:
        """The assignment's figure under the objective."""
        return self.delta if self.scores is None else self.scores.score

    @property
    def score_bound(self) -> Fraction:
        """No assignment that meets the requirements scores better. For "maximin", none higher."""
        return self.bound if self.scores is None else self.scores.bound

    @property
    def found(self) -> bool | None:
        """True with an assignment, False if it is proved that there is none, and else None."""
        return None if self.status is Status.UNKNOWN else self.assignment is not None

    def __bool__(self) -> bool:
        if self.assignment is None:
            warnings.warn(
                f'This result is "{self.status}" and has no assignment, yet it counts as true, as '
                "every result does. Test result.found instead.",
                stacklevel=2,
            )
        return True

    def __repr__(self) -> str:
        if self.conflict is not None:
            return f"<Result {self.status}: conflict {'; '.join(self.conflict)}>"
        name = "δ" if self.scores is None else self.objective
        figures = f"{name} = {_shown(self.score)}, bound = {_shown(self.score_bound)}"
        return f"<Result {self.status}: {figures}; {self.proof}>"


@dataclass(frozen=True, repr=False)
class TradeOff(Sequence[Result], Displayable):
    """The answer to ``trade_off``: a sequence of results, with ever more changes and better scores.

    Each is the optimum under its own ``MaxChanges``. ``base`` is the search with no such cap, which
    has the conflict if there is no assignment. ``complete`` is False if the time ran out.
    """

    points: tuple[Result, ...]
    base: Result
    complete: bool

    @property
    def election(self) -> Election:
        """With every rule that applied."""
        return self.base.election

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Result, ...]: ...
    def __getitem__(self, index: int | slice) -> Result | tuple[Result, ...]:
        return self.points[index]

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        pairs = (f"{p.assignment.changes}: {_shown(p.score)}" for p in self.points if p.assignment)
        listed = ", ".join(pairs) or self.base.status
        return f"<TradeOff of changes and {self.base.objective}: {listed}>"


@dataclass(frozen=True)
class ComparisonRow:
    method: str  # "actual", a method's name, or "optimum"
    assignment: Assignment | None
    _score: Fraction | None = field(default=None, repr=False)  # under another objective

    @property
    def delta(self) -> Fraction | None:
        return None if self.assignment is None else self.assignment.delta

    @property
    def score(self) -> Fraction | None:
        return self.delta if self._score is None else self._score


@dataclass(frozen=True)
class Comparison(Displayable):
    """The present holders, the methods and the optimum, side by side: the answer to ``compare``.

    ``comparison["greedy"]`` is that method's row, with its ``assignment``, ``delta`` and ``score``.
    """

    rows: tuple[ComparisonRow, ...]
    optimum: Result  # the search behind the last row, which alone says whether it is proved

    @property
    def election(self) -> Election:
        """With every rule that applied."""
        return self.optimum.election

    def __getitem__(self, method: str) -> ComparisonRow:
        return {row.method: row for row in self.rows}[method]


@dataclass(frozen=True, repr=False)
class Frontier(Displayable):
    """Which of the chosen axioms can hold together under the rules: the answer to ``frontier``.

    ``satisfiable`` has a result for each maximal set, ``conflicts`` the minimal sets that cannot
    hold, and ``prices`` what each axiom costs alone.
    """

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
        """How much each axiom alone worsens the best score. None: impossible, or not proved."""
        proved = self.base.status is Status.OPTIMAL
        return {
            axiom: abs(result.score_bound - self.base.score_bound)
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
        """One of "accepted", "rejected", and "unknown" if the time ran out."""
        return "rejected" if self.faults else "unknown" if self.timed_out else "accepted"

    @property
    def accepted(self) -> bool:
        """Whether nothing was found wrong. It does not cover what is in ``unchecked``."""
        return self.status == "accepted"

    def __bool__(self) -> bool:
        return self.accepted

    def __repr__(self) -> str:
        detail = self.faults[0] if self.faults else f"{len(self.unchecked)} left unchecked"
        return f"<Verification {self.status}: {detail}>"
