"""What ``refute`` returns."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from wsam_opt.core.display import Displayable, shown
from wsam_opt.discovery.claims import Claim, Counterexample
from wsam_opt.discovery.ranges import Point, Range
from wsam_opt.election import Assignment, Election


class SearchStatus(StrEnum):
    REFUTED = "refuted"
    HOLDS_IN_RANGE = "holds-in-range"  # the whole range was covered; says nothing beyond it
    UNKNOWN = "unknown"


@dataclass(frozen=True, repr=False)
class Finding(Displayable):
    """How a claim stands in a range. A counterexample has passed the plain checkers."""

    claim: Claim
    range: Range
    status: SearchStatus
    # Smallest first. Where an assignment is part of the counterexample, it is their holders.
    elections: Counterexample = ()
    minimal: bool = False  # whether the range is proved to have no smaller counterexample
    covered: tuple[Range, ...] = ()  # the widest ranges that are proved to have none at all
    seconds: float = field(default=0.0, compare=False)

    @property
    def election(self) -> Election | None:
        """The counterexample's election, or the first of several."""
        return self.elections[0] if self.elections else None

    @property
    def assignments(self) -> tuple[Assignment, ...]:
        """One for each election, where the claim is about assignments or a given method."""
        return tuple(election.present for election in self.elections if election.present)

    @property
    def size(self) -> tuple[int, int, int, int] | None:
        """Parties, seats, total weight and total votes of the largest election."""
        return max((Point.of(election).size for election in self.elections), default=None)

    def to_latex(self) -> str:
        """The finding as a LaTeX fragment."""
        return str(shown(self, "to_latex"))

    def __repr__(self) -> str:
        return f"<Finding {self.status}: {self.claim}; {self.summary or self.range}>"

    @property
    def summary(self) -> str:
        """The counterexample on one line."""
        return " | ".join(map(election_text, self.elections))

    def brief(self) -> dict[str, Any]:
        """The part of the JSON document that an atlas has for each claim."""
        return {
            "claim": self.claim.document(),
            "statement": str(self.claim),
            "status": str(self.status),
            "elections": [_entry(election) for election in self.elections],
            "minimal": self.minimal,
            "covered": [asdict(limits) for limits in self.covered],
        }


def election_text(election: Election) -> str:
    votes, weights = Point.of(election)
    rows = {"votes": votes, "weights": weights, "assignment": election.holders}
    return "; ".join(f"{name} {','.join(map(str, row))}" for name, row in rows.items() if row)


def _entry(election: Election) -> dict[str, Any]:
    votes, weights = Point.of(election)
    held = {"assignment": list(election.holders)} if election.holders else {}
    return {"votes": list(votes), "weights": list(weights), **held}
