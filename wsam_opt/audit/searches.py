"""Checking what a search claims: its assignment, its bound, and its certificate."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from wsam_opt.audit.notes import Audit, Saved, entry
from wsam_opt.audit.rivals import Rivals
from wsam_opt.core.exact import fraction_or_about, read_fraction
from wsam_opt.core.names import join_names
from wsam_opt.election import Assignment, Election
from wsam_opt.errors import InputError, OutOfTime
from wsam_opt.formats import election_document
from wsam_opt.proofs import checker
from wsam_opt.results import Status


class SearchAudit:
    """The claims about one election under one objective. Bounds are scores."""

    def __init__(self, election: Election, objective: str, audit: Audit) -> None:
        self.election, self._audit = election, audit
        self.rivals = Rivals(election, objective, audit.deadline)
        self.objective = self.rivals.objective

    def assignment(self, holders: object) -> Assignment | None:
        if holders is not None and not isinstance(holders, list):
            raise InputError("An assignment should be a list of party names.")
        return None if holders is None else Assignment(self.election, holders)

    def score(self, assignment: Assignment | None) -> Fraction | None:
        return None if assignment is None else self.objective.score(assignment)

    def bound(self, saved: Saved) -> Fraction:
        return fraction(saved, "bound" if self.objective.name == "delta" else "score_bound")

    def certified(self, saved: Saved) -> list[str]:
        """The claims that the stand-alone checker confirms by the document's certificate."""
        if saved.get("certificate") is None:
            return []
        audit = self._audit
        # The election as it was read here, so that both speak of the same one.
        document = {**saved, "election": election_document(self.election)}
        code, confirmed, reason = checker.verdict(document, lambda _: audit.deadline.check())
        if code == 1:
            audit.fault(f"The certificate is refused. {reason}")
        elif code:
            audit.leave(f"A part of the certificate. {reason}")
        return [] if code == 1 else confirmed

    def witness(
        self,
        status: Status,
        assignment: Assignment | None,
        bound: Fraction,
        demands: Sequence[str],
        slack: Fraction = Fraction(0),
    ) -> None:
        """The half of a status that the assignment shows."""
        audit = self._audit
        if (assignment is None) != (status in (Status.INFEASIBLE, Status.UNKNOWN)):
            raise InputError(
                f'status is "{status}", with {"an" if assignment else "no"} assignment.'
            )
        if assignment is not None:
            with audit.confirming("The assignment fills every seat and meets every requirement."):
                if not self.rivals.meets(assignment, []):
                    raise InputError("A seat is vacant, or held by a party with no votes.")
                for demand in demands:
                    if not self.rivals.meets(assignment, [demand]):
                        audit.fault(f"The assignment does not meet {demand}, which is required.")
            self.gap(status, self.objective.score(assignment), bound, slack)

    def gap(self, status: Status, score: Fraction, bound: Fraction, slack: Fraction) -> None:
        behind = self.objective.sense * (score - bound)
        if behind < 0 or (status is Status.OPTIMAL and behind > slack):
            raise InputError(
                f'status is "{status}" with {self.objective.term} = {fraction_or_about(score)}, '
                f"but the bound is {fraction_or_about(bound)}."
            )

    def limit(
        self, status: Status, bound: Fraction, demands: Sequence[str], is_certified: bool = False
    ) -> None:
        """The half of a status that says what no assignment can do."""
        rivals, is_infeasible = self.rivals, status is Status.INFEASIBLE
        loss, side = self.objective.sense * bound, "below" if self.objective.sense > 0 else "above"
        claim = (
            f"{'Optimality' if status is Status.OPTIMAL else 'The bound'}: that no assignment "
            f"which meets the requirements has {self.objective.term} {side} "
            f"{fraction_or_about(bound)}"
        )
        if is_infeasible:
            claim = f"Infeasibility: that no assignment meets {join_names(demands)}"
        if is_certified or (not is_infeasible and loss <= rivals.rounding_bound):
            how = "its certificate" if is_certified else "rounding the quotas"
            self._audit.note(f"{claim}, by {how}.", is_checked=True)
            return
        try:
            best, is_checked = next(rivals.meeting(demands), None), rivals.are_all
        except OutOfTime:
            best, is_checked = None, False
        if best is not None and (is_infeasible or rivals.loss(best) < loss):
            self._audit.fault(f"{claim}. That is false: {best!r} does.")
        else:
            how = ", by trying every assignment." if is_checked else ". That takes a new search."
            self._audit.note(claim + how, is_checked=is_checked)

    def attained(
        self, score: Fraction, demands: Sequence[str], delta: Fraction | None = None
    ) -> None:
        """That some assignment has this score, and this δ if one is given."""
        term, shown, rivals = self.objective.term, fraction_or_about(score), self.rivals
        claim = f"That an assignment which meets the requirements has {term} = {shown}."
        is_found = any(
            self.score(a) == score and delta in (None, a.delta)
            for a in rivals.up_to(self.objective.sense * score, demands)
        )
        if rivals.are_all and not is_found:
            self._audit.fault(f"{claim} None has.")
        else:
            self._audit.note(claim, is_checked=is_found)


def status_of(saved: Saved) -> Status:
    if (status := entry(saved, "status", str)) not in list(Status):
        raise InputError(f'status is "{status}", but should be one of {", ".join(Status)}.')
    return Status(status)


def fraction(saved: Saved, name: str) -> Fraction:
    text = entry(saved, f"{name}_exact", str)
    with suppress(ValueError):
        if (value := read_fraction(text)) >= 0:
            return value
    raise InputError(f'{name}_exact is "{text[:60]}", but should be a fraction, 0 or more.')
