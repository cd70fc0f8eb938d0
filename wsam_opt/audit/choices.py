"""Checking how a result chose among good assignments: a preference, evenness, ties and lists."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from wsam_opt.audit.notes import Audit, Saved, entry
from wsam_opt.audit.searches import SearchAudit
from wsam_opt.election import Assignment
from wsam_opt.errors import InputError

Merit = Callable[[Assignment], Any]  # the greater, the better

_PREFERENCES: dict[str, Merit] = {
    "fewest-changes": lambda assignment: -assignment.changes,
    "wishes": lambda assignment: assignment.wishes_met,
}
_KINDS = {
    "evenest": bool,
    "tied": bool,
    "contested": dict,
    "contested_complete": bool,
    "fewest_changes": int,
    "draw_size": int,
}


class ChoiceAudit:
    """The claims are tested by listing assignments, so in a large election they stay unchecked."""

    def __init__(
        self, search: SearchAudit, saved: Saved, demands: Sequence[str], audit: Audit
    ) -> None:
        self._search, self._saved, self._demands, self._audit = search, saved, demands, audit
        self._rivals, self._bound = search.rivals, search.bound(saved)
        self._least = search.objective.sense * self._bound
        self._slack = Fraction(0)
        for key, kind in _KINDS.items():
            if saved.get(key) is not None:
                entry(saved, key, kind)

    def optimum(self, chosen: Assignment, slack: Fraction) -> None:
        saved, self._slack = self._saved, slack
        if saved.get("prefer") is not None:
            self._preference(entry(saved, "prefer", str), chosen)
        if saved.get("evenest"):
            is_beaten = any(_rates(rival) > _rates(chosen) for rival in self._optima)
            self._decide("That the assignment is the evenest optimum.", is_beaten)
        if (fewest := saved.get("fewest_changes")) is not None:
            claim = f"That the fewest changes which reach this score are {fewest}."
            self._decide(claim, all(a.changes != fewest for a in _best(self._optima, _fewer)))
        if saved.get("tied") is not None or saved.get("contested") or saved.get("draw_size"):
            self._ties(chosen)

    def listed_optima(self) -> None:
        audit, rivals, demands = self._audit, self._rivals, self._demands
        listed = list(map(self._search.assignment, entry(self._saved, "optima", list)))
        shapes = {
            _shape(a) for a in listed if a and rivals.loss(a) == self._least
            and rivals.meets(a, demands)
        }  # fmt: skip
        claim = "The listed optima differ, meet the requirements and have that score."
        with audit.confirming(claim):
            if len(shapes) < len(listed):
                audit.fault(
                    "A listed optimum is repeated, fails a requirement or has another score."
                )
        if self._saved.get("complete"):
            if shapes.issuperset(map(_shape, rivals.up_to(self._least, demands))):
                audit.note("That the list of optima is complete.", is_checked=rivals.are_all)
            else:
                audit.fault("The list of optima is said to be complete, but is not.")

    def _decide(self, claim: str, is_false: bool) -> None:
        if is_false and self._rivals.are_all:
            self._audit.fault(f"{claim} That is false.")
        else:
            self._audit.note(claim, is_checked=self._rivals.are_all)

    @cached_property
    def _near(self) -> list[Assignment]:
        return self._rivals.up_to(self._least + self._slack, self._demands)

    @cached_property
    def _optima(self) -> list[Assignment]:
        """The best by the preference, if there is one, and then by the score."""
        prefer = self._saved.get("prefer")
        near = self._near if prefer is None else _best(self._near, _PREFERENCES[prefer])
        return _best(near, lambda assignment: -self._rivals.loss(assignment))

    def _preference(self, name: str, chosen: Assignment) -> None:
        if name not in _PREFERENCES:
            raise InputError(f'prefer is "{name}", but should be one of {", ".join(_PREFERENCES)}.')
        if self._rivals.loss(chosen) != self._least:
            self._search.attained(self._bound, self._demands)
        claim = f"That no assignment within the tolerance does better by {name}."
        if any(_PREFERENCES[name](a) > _PREFERENCES[name](chosen) for a in self._near):
            self._audit.fault(f"{claim} One does.")
        else:
            self._audit.note(claim, is_checked=self._rivals.are_all)

    def _ties(self, chosen: Assignment) -> None:
        saved, election = self._saved, chosen.election
        if saved.get("evenest") is False or not self._rivals.are_all:
            self._audit.leave("What is said of ties and contested seats.")
            return
        equals = _best(self._optima, _rates) if saved.get("evenest") else self._optima
        equals = _best(_best(equals, _fewer), _PREFERENCES["wishes"])
        claim = "That no equally good assignment changes fewer seats, or then meets more wishes."
        self._decide(claim, chosen not in equals)
        if (tied := saved.get("tied")) is not None:
            claim = f"That {'another' if tied else 'no other'} assignment is tied with this one."
            shapes = set(map(_shape, equals))
            unnamed = {tuple(sorted(zip(election.votes, shape, strict=True))) for shape in shapes}
            is_plain = not (election.holders or election.rules or any(election.wishes))
            if len(unnamed) > 1 or len(shapes) == 1 or is_plain:
                self._decide(claim, tied != (len(unnamed) > 1))
            else:  # it turns on whether anything tells the parties with equal votes apart
                self._audit.leave(claim)
        if saved.get("contested") is not None:
            self._contested(equals)
        if (size := saved.get("draw_size")) is not None:
            if not 1 <= size <= len(equals):
                self._audit.fault(f"draw_size is {size}, but the draw had {len(equals)} at most.")
            self._audit.leave("The draw. Repeat it with the same seed and version.")

    def _contested(self, equals: list[Assignment]) -> None:
        saved, seats = self._saved, self._search.election.seats
        holders = {seat: {a.holder_of(seat) for a in equals} for seat in seats}
        right = {seat: parties for seat, parties in holders.items() if len(parties) > 1}
        claimed = {
            seat: set(map(str, entry(saved["contested"], seat, list)))
            for seat in saved["contested"]
        }
        if saved.get("contested_complete"):
            self._decide("That the list of contested seats is right and whole.", claimed != right)
        elif claimed:
            is_false = any(not names <= right.get(seat, set()) for seat, names in claimed.items())
            self._decide("That each contested seat could go to the parties named.", is_false)


def _best(assignments: list[Assignment], merit: Merit) -> list[Assignment]:
    merits = list(map(merit, assignments))
    best = max(merits, default=None)
    return [a for a, own in zip(assignments, merits, strict=True) if own == best]


def _fewer(assignment: Assignment) -> int:
    return -assignment.changes


def _rates(assignment: Assignment) -> list[Fraction]:
    """From the lowest, so that the evener of two lists is the greater."""
    pairs = zip(assignment.representation, assignment.election.quotas, strict=True)
    return sorted(held / quota for held, quota in pairs if quota)


def _shape(assignment: Assignment) -> tuple[tuple[int, ...], ...]:
    """The same for assignments that only swap seats of equal weight."""
    weights = assignment.election.scaled.weights
    return tuple(tuple(weights[seat] for seat in bundle) for bundle in assignment.bundles)
