"""What ``refute`` returns."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from wsam_opt.core.display import Displayable, shown
from wsam_opt.discovery.claims import Claim, Counterexample
from wsam_opt.discovery.ranges import Point, Range
from wsam_opt.discovery.sources import source_of
from wsam_opt.election import Assignment, Election


class SearchStatus(StrEnum):
    """What a search showed about its range. Each member equals its text, such as "refuted"."""

    REFUTED = "refuted"
    HOLDS_IN_RANGE = "holds-in-range"  # the whole range was covered; says nothing beyond it
    UNKNOWN = "unknown"


class Standing(StrEnum):
    """How a claim stands for all elections. Each member equals its text, such as "theorem"."""

    THEOREM = "theorem"  # proved in the paper or in the manual
    FALSE = "false"  # the finding has a counterexample, in its range or beyond it
    OPEN = "open"


@dataclass(frozen=True)
class Hunt:
    """The effort of a hunt: its ``seed``, the ``draws`` that it tried, and their CPU time."""

    seed: int
    draws: int = 0
    cpu_seconds: float = 0.0

    def plus(self, draws: int, cpu_seconds: float) -> Hunt:
        """The effort with one more climb."""
        return Hunt(self.seed, self.draws + draws, self.cpu_seconds + cpu_seconds)


@dataclass(frozen=True, repr=False)
class Finding(Displayable):
    """What ``refute`` found out about a claim. Every counterexample passed the plain checkers.

    Attributes:
        claim: What was asked. ``str(finding.claim)`` states it.
        range: The elections that were to be searched.
        status: "refuted", "holds-in-range" or "unknown". It speaks of the range alone, and
            ``standing`` of all elections.
        elections: The counterexample, smallest first. Where an assignment is part of it, that is
            each election's ``holders``.
        minimal: Whether the range is proved to have no smaller counterexample.
        covered: The widest ranges within this one that are proved to have none at all.
        seconds: How long the search took.
        beyond: A counterexample from outside the range, in the form of ``elections``.
        covered_beyond: Ranges that reach outside this one, and are proved to have none.
        hunt: The seed, draws and CPU time of a hunt, in the range or beyond it, if there was one.
        closed: With ``close=True``, the widest (parties, seats) that are proved to have no
            counterexample, however large the weights and, unless they are pinned, the votes.

    >>> from wsam_opt import refute
    >>> finding = refute("exists", "WUQo", parties=2)
    >>> print(finding.status, finding.standing, finding.beyond)
    holds-in-range false (<Election: votes 1, 1, 1; weights 2, 1>,)
    """

    claim: Claim
    range: Range
    status: SearchStatus
    elections: Counterexample = ()
    minimal: bool = False
    covered: tuple[Range, ...] = ()
    seconds: float = field(default=0.0, compare=False)
    # How far these get depends on the time, so they take no part in comparisons either.
    beyond: Counterexample = field(default=(), compare=False)
    covered_beyond: tuple[Range, ...] = field(default=(), compare=False)
    hunt: Hunt | None = field(default=None, compare=False)
    closed: tuple[tuple[int, int], ...] = field(default=(), compare=False)

    @property
    def standing(self) -> Standing:
        """For all elections: "false" by a counterexample, "theorem" by a source, or "open"."""
        if self.elections or self.beyond:
            return Standing.FALSE
        return Standing.THEOREM if self.source else Standing.OPEN

    @property
    def source(self) -> str | None:
        """Where a theorem is proved, in the paper or in the manual. None for any other claim."""
        return None if self.elections or self.beyond else source_of(self.claim)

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
        """The finding, with the argument for its counterexample, as a LaTeX fragment."""
        return str(shown(self, "to_latex"))

    def __repr__(self) -> str:
        outside = f"; but false for {summary_of(self.beyond)}" if self.beyond else ""
        return f"<Finding {self.status}: {self.claim}; {self.summary or self.range}{outside}>"

    @property
    def summary(self) -> str:
        """The counterexample in the range, on one line."""
        return summary_of(self.elections)

    def brief(self) -> dict[str, Any]:
        """The part of the JSON document that an atlas has for each claim."""
        own = self.claim.own_axioms
        return {
            "claim": self.claim.document() | ({"own_axioms": own} if own else {}),
            "statement": str(self.claim),
            "status": str(self.status),
            "elections": [_entry(election) for election in self.elections],
            "minimal": self.minimal,
            "covered": [limits.document() for limits in self.covered],
            "standing": str(self.standing),
            "source": self.source,
            "beyond": [_entry(election) for election in self.beyond],
            "covered_beyond": [limits.document() for limits in self.covered_beyond],
            "hunt": asdict(self.hunt) if self.hunt else None,
            "closed": [{"parties": parties, "seats": seats} for parties, seats in self.closed],
        }


def summary_of(elections: Counterexample) -> str:
    """A counterexample on one line."""
    return " | ".join(map(_election_text, elections))


def _election_text(election: Election) -> str:
    votes, weights = Point.of(election)
    rows = {"votes": votes, "weights": weights, "assignment": election.holders}
    return "; ".join(f"{name} {','.join(map(str, row))}" for name, row in rows.items() if row)


def _entry(election: Election) -> dict[str, Any]:
    votes, weights = Point.of(election)
    held = {"assignment": list(election.holders)} if election.holders else {}
    return {"votes": list(votes), "weights": list(weights), **held}
