"""What a study asks of each election, and what it learns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from wsam_opt.core.exact import fraction_text, read_fraction
from wsam_opt.results import Status

ACTUAL, OPTIMUM = "actual", "optimum"

Holds = Mapping[str, bool | None]  # by axiom; None is undecided in time


class Settings(NamedTuple):
    """All that shapes an election's outcome. Where it runs does not."""

    require: tuple[str, ...]
    methods: tuple[str, ...]
    axioms: tuple[str, ...]
    time_limit: float | None
    engine: str
    objective: str = "delta"


class Score(NamedTuple):
    """How one assignment did."""

    delta: Fraction
    axioms: Holds


class Failure(NamedTuple):
    """An election that was left out of a study, and why."""

    name: str
    reason: str
    is_internal: bool = False  # our fault, not the input's


@dataclass(frozen=True)
class Outcome:
    """One election's results. ``scores`` has "optimum" only where that is proved."""

    name: str
    scores: Mapping[str, Score]
    status: Status  # of the search for the optimum
    bound: Fraction
    best_delta: Fraction | None  # of the best assignment found, proved or not
    assignment: tuple[str | None, ...] | None  # its holders
    attainable: Holds  # whether any assignment meets the axiom
    fingerprint: str = ""
    seconds: float = field(default=0.0, compare=False)
    others: Mapping[str, Fraction] | None = None  # each row's score, under another objective than δ

    def score(self, row: str) -> Fraction:
        return self.scores[row].delta if self.others is None else self.others[row]

    def document(self) -> dict[str, Any]:
        methods = {
            method: {"delta": float(delta), "delta_exact": str(delta), "axioms": dict(axioms)}
            | {"score": float(self.score(method)), "score_exact": fraction_text(self.score(method))}
            for method, (delta, axioms) in self.scores.items()
        }
        return {
            "name": self.name,
            "status": str(self.status),
            "best_delta_exact": None if self.best_delta is None else str(self.best_delta),
            "bound_exact": fraction_text(self.bound),
            "assignment": None if self.assignment is None else list(self.assignment),
            "methods": methods,
            "attainable": dict(self.attainable),
        }

    def record(self) -> dict[str, Any]:
        """Its line in a results file. The time stays out of reports, so that they repeat."""
        return self.document() | {"fingerprint": self.fingerprint, "seconds": self.seconds}

    @staticmethod
    def from_record(document: Any, settings: Settings) -> Outcome:
        """Raises ``ValueError`` unless this is a whole outcome under these settings."""

        def holds(verdicts: Any) -> Holds:
            if any(type(verdicts[axiom]) not in (bool, type(None)) for axiom in settings.axioms):
                raise ValueError("A verdict is neither true, false nor null.")
            return {axiom: verdicts[axiom] for axiom in settings.axioms}

        try:
            best, holders = document["best_delta_exact"], document["assignment"]
            outcome = Outcome(
                str(document["name"]),
                {
                    method: Score(Fraction(score["delta_exact"]), holds(score["axioms"]))
                    for method, score in document["methods"].items()
                },
                Status(document["status"]),
                read_fraction(document["bound_exact"]),
                None if best is None else Fraction(best),
                None if holders is None else tuple(holders),
                holds(document["attainable"]),
                str(document["fingerprint"]),
                float(document["seconds"]),
                None
                if settings.objective == "delta"
                else {
                    name: read_fraction(row["score_exact"])
                    for name, row in document["methods"].items()
                },
            )
        except (LookupError, TypeError, AttributeError, ArithmeticError) as error:
            raise ValueError("A part is missing or of the wrong kind.") from error
        expected = {*settings.methods, *([OPTIMUM] if outcome.status is Status.OPTIMAL else [])}
        if outcome.scores.keys() - {ACTUAL} != expected:
            raise ValueError("The rows do not match the methods and the status.")
        return outcome
