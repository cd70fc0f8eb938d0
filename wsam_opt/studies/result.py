"""A finished study."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from wsam_opt import formats
from wsam_opt.core.display import Displayable
from wsam_opt.core.names import counted
from wsam_opt.objectives import CATALOGUE
from wsam_opt.results import Status
from wsam_opt.studies.outcomes import ACTUAL, OPTIMUM, Failure, Outcome, Settings
from wsam_opt.studies.statistics import PairedTest, Summary, Tally, paired_tests

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, repr=False)
class Study(Displayable):
    """The answer to ``study``: each election's outcome, and the figures over all of them.

    ``methods`` has a row for each method, with its own count of ``elections``, its axiom ``rates``
    and its ``median_delta``. ``details()`` has every figure, as a data frame.
    """

    source: str  # in words
    settings: Settings
    outcomes: tuple[Outcome, ...]
    failures: tuple[Failure, ...] = ()
    notices: tuple[str, ...] = ()  # on the input
    unfinished: int = 0  # elections that Ctrl-C left undone

    @property
    def elections(self) -> int:
        """How many elections the figures cover."""
        return len(self.outcomes)

    @property
    def _sense(self) -> int:
        return CATALOGUE[self.settings.objective].sense

    @cached_property
    def methods(self) -> dict[str, Summary]:
        """The rows, named as in ``compare``. "optimum" covers the proved optima alone."""
        has_holders = any(ACTUAL in outcome.scores for outcome in self.outcomes)
        names = [*[ACTUAL] * has_holders, *self.settings.methods, OPTIMUM]
        return {
            name: Summary.of(name, self.outcomes, self.settings.axioms, self._sense)
            for name in names
        }

    @cached_property
    def statuses(self) -> dict[Status, int]:
        """How the searches for the optimum ended."""
        counts = Counter(outcome.status for outcome in self.outcomes)
        return {status: counts[status] for status in Status}

    @cached_property
    def attainable(self) -> dict[str, Tally]:
        """How often any assignment meets each axiom alone, within an election's own rules."""
        return {
            axiom: Tally.of(outcome.attainable[axiom] for outcome in self.outcomes)
            for axiom in self.settings.axioms
        }

    @cached_property
    def tests(self) -> tuple[PairedTest, ...]:
        """A paired test of δ for every two rows."""
        return paired_tests(self.outcomes, list(self.methods), self._sense)

    def details(self) -> DataFrame:
        """A pandas DataFrame with a row for each election and method."""
        from pandas import DataFrame

        table = details_table(self)
        return DataFrame(table.rows, columns=table.header)

    def __repr__(self) -> str:
        proved = counted(self.statuses[Status.OPTIMAL], "optimum", "optima")
        left_out = f", {len(self.failures):,} left out" if self.failures else ""
        return f"<Study of {counted(self.elections, 'election')}: {proved} proved{left_out}>"


def details_table(study: Study) -> formats.Table:
    """A row for each election and method. Only a proved optimum has a row, and a ``status``."""
    rows: list[list[str | int | float | None]] = []
    for outcome in study.outcomes:
        best, ended = (
            outcome.score(OPTIMUM) if OPTIMUM in outcome.scores else None,
            str(outcome.status),
        )
        for method, (delta, axioms) in outcome.scores.items():
            score, status = outcome.score(method), ended if method == OPTIMUM else None
            gap = None if best is None else float(study._sense * (score - best))
            rows.append([outcome.name, method, float(delta), gap, status, *axioms.values()])
            rows[-1] += [float(score), ended]
    header = ["election", "method", "delta", "gap", "status", *study.settings.axioms]
    return formats.Table("Elections", [], [*header, "score", "optimum_status"], rows)
