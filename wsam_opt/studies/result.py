"""A finished study."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from wsam_opt.display import Displayable
from wsam_opt.names import counted
from wsam_opt.report.documents import both, number
from wsam_opt.results import Status
from wsam_opt.studies.outcomes import ACTUAL, OPTIMUM, Failure, Outcome, Settings
from wsam_opt.studies.statistics import PairedTest, Summary, Tally, paired_tests

if TYPE_CHECKING:
    from pandas import DataFrame

    from wsam_opt.report.page import Page


@dataclass(frozen=True, repr=False)
class Study(Displayable):
    """Each election's outcome, in the source's order, and the figures over all of them."""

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

    @cached_property
    def methods(self) -> dict[str, Summary]:
        """The rows, named as in ``compare``. "optimum" covers the proved optima alone."""
        has_holders = any(ACTUAL in outcome.scores for outcome in self.outcomes)
        names = [*[ACTUAL] * has_holders, *self.settings.methods, OPTIMUM]
        return {name: Summary.of(name, self.outcomes, self.settings.axioms) for name in names}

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
        return paired_tests(self.outcomes, list(self.methods))

    def details(self) -> DataFrame:
        """A pandas DataFrame with a row for each election and method."""
        from pandas import DataFrame

        from wsam_opt.studies.page import details_table

        table = details_table(self)
        return DataFrame(table.rows, columns=table.header)

    def _page_(self) -> Page:
        from wsam_opt.studies.page import study_page

        return study_page(self)

    def _document_(self) -> dict[str, Any]:
        return {
            "command": "study",
            "source": self.source,
            "elections": self.elections,
            "require": list(self.settings.require),
            "time_limit": self.settings.time_limit,
            "engine": self.settings.engine,
            "statuses": {str(status): count for status, count in self.statuses.items()},
            "methods": {name: _summary_document(row) for name, row in self.methods.items()},
            "attainable": {
                axiom: {"rate": _number(tally.rate), **tally._asdict()}
                for axiom, tally in self.attainable.items()
            },
            "tests": [asdict(test) | {"significant": test.significant} for test in self.tests],
            "failures": [{"name": name, "reason": reason} for name, reason, _ in self.failures],
            "unfinished": self.unfinished,
            "notices": list(self.notices),
            "results": [outcome.document() for outcome in self.outcomes],
        }

    def __repr__(self) -> str:
        proved = counted(self.statuses[Status.OPTIMAL], "optimum", "optima")
        left_out = f", {len(self.failures):,} left out" if self.failures else ""
        return f"<Study of {counted(self.elections, 'election')}: {proved} proved{left_out}>"


def _summary_document(row: Summary) -> dict[str, Any]:
    return {
        "elections": row.elections,
        "rates": {axiom: _number(rate) for axiom, rate in row.rates.items()},
        "undecided": {axiom: t.undecided for axiom, t in row.tallies.items() if t.undecided},
        **both("median_delta", row.median_delta),
        **both("max_delta", row.max_delta),
        **both("median_gap", row.median_gap),
        **both("max_gap", row.max_gap),
        "optimal_rate": _number(row.optimal_rate),
    }


def _number(value: Fraction | None) -> int | float | None:
    return None if value is None else number(value)
