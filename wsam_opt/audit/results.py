"""Checking a saved answer about one election: solve, exists, check, assign, compare, frontier."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import takewhile

from wsam_opt.audit.methods import audit_method
from wsam_opt.audit.notes import Audit, Saved, entry
from wsam_opt.audit.rivals import Rivals
from wsam_opt.axioms import AXIOMS, Verdict, axiom_names
from wsam_opt.axioms.verdicts import judge_again
from wsam_opt.core.names import join_names
from wsam_opt.election import Assignment
from wsam_opt.errors import InputError, OutOfTime
from wsam_opt.formats import election_from_document
from wsam_opt.report.documents import assignment_document, both
from wsam_opt.results import Status

_FRACTION = re.compile(r"\d{1,400}(/[1-9]\d{0,399})?", re.ASCII)
_ALWAYS_GIVEN = ("require", "assignment", "delta", "delta_exact", "axioms", "parties")
_MEASURES: dict[str, Callable[[Assignment], int]] = {
    "fewest-changes": lambda assignment: assignment.changes,
    "wishes": lambda assignment: -assignment.wishes_met,
}


class ResultAudit:
    """Each public method checks the document of the command with its name."""

    def __init__(self, saved: Saved, audit: Audit) -> None:
        self._audit = audit
        self._election = election_from_document(entry(saved, "election", dict), "election")
        self._rivals = Rivals(self._election, audit.deadline)

    def check(self, saved: Saved, bound: Fraction = Fraction(0)) -> Assignment | None:
        audit, assignment = self._audit, self._assignment(saved.get("assignment"))
        if missing := [key for key in _ALWAYS_GIVEN if key not in saved]:
            raise InputError(f"The document lacks {join_names(missing)}.")
        figures = "δ, the quotas, totals, balances and moves, and the verdicts on axioms and rules"
        with audit.confirming(f"The figures: {figures if assignment else 'the quotas'}."):
            verdicts = self._verdicts(saved, assignment)
            require = axiom_names(entry(saved, "require", list))
            right = assignment_document(self._election, assignment, verdicts, require, bound)
            if saved.get("status") == Status.INFEASIBLE:
                del right["conflict"]
            audit.compare(saved, right)
        return assignment

    def assign(self, saved: Saved) -> None:
        audit_method(saved, self._election, self.check(saved), self._audit)

    def solve(self, saved: Saved) -> None:
        status, bound = _status(saved), _fraction(saved, "bound")
        assignment = self.check(saved, bound)
        demands = self._demands(entry(saved, "require", list))
        has_preference = saved.get("prefer") is not None
        slack = _fraction(saved, "tolerance") if has_preference else Fraction(0)
        self._audit.compare(saved, both("tolerance", slack))
        self._search(status, assignment, bound, demands, slack)
        if status is Status.INFEASIBLE:
            self._conflict(saved, demands)
        if assignment is not None and status is Status.OPTIMAL and has_preference:
            self._preference(entry(saved, "prefer", str), assignment, bound, slack, demands)
        if saved.get("optima"):
            self._optima(saved, bound, demands)
        self._equal_groups(saved)

    exists = solve

    def compare(self, saved: Saved) -> None:
        audit = self._audit
        for row in entry(saved, "rows", list):
            with audit.section(method := entry(row, "method", str)):
                audit.compare(row, {"election": saved["election"]})
                if method == "optimum":
                    self.solve(row)
                    shared = ("status", "require", "assignment")
                    audit.compare(saved, {key: row[key] for key in shared})
                elif method != "actual":
                    self.assign(row)
                elif self.check(row) != self._election.present:
                    audit.fault("The assignment is not that of the present holders.")

    def frontier(self, saved: Saved) -> None:
        audit, base = self._audit, entry(saved, "base", dict)
        for found in entry(saved, "satisfiable", list):
            names = entry(found, "axioms", list)
            with audit.section(", ".join(axiom_names(names)) or "No axiom"):
                self._witness(found, self._demands(names), _fraction(found, "bound"))
        for names in entry(saved, "conflicts", list):
            with audit.section(", ".join(axiom_names(names))):
                self._search(Status.INFEASIBLE, None, Fraction(0), self._demands(names))
        for name, found in {"": base, **entry(saved, "prices", dict, {})}.items():
            with audit.section(f"The price of {name or 'no axiom'}"):
                self._price(found, base, self._demands([name]))
        audit.leave("That the sets are maximal, the conflicts minimal, and both lists complete.")

    def _assignment(self, holders: object) -> Assignment | None:
        if holders is not None and not isinstance(holders, list):
            raise InputError("An assignment should be a list of party names.")
        return None if holders is None else Assignment(self._election, holders)

    def _demands(self, axioms: Sequence[str]) -> list[str]:
        return [*axiom_names(axioms), *map(str, self._election.rules)]

    def _verdicts(self, saved: Saved, assignment: Assignment | None) -> dict[str, Verdict]:
        """A new verdict on each axiom that the document decides."""
        claimed, verdicts = entry(saved, "axioms", dict), {}
        for name in (name for name, holds in claimed.items() if holds is not None):
            if name not in AXIOMS or assignment is None:
                raise InputError(f'There can be no verdict on "{name}" here.')
            failure = entry(saved, "failures", dict, {}).get(name)
            verdict = judge_again(assignment, name, self._audit.deadline.share(0.4), failure)
            if verdict.holds is None:
                self._audit.leave(f"The verdict on {name}, since the time ran out.")
            else:
                verdicts[name] = verdict
        for name in entry(saved, "failures", dict, {}):
            if claimed.get(name) is not False:
                self._audit.fault(f"{name} is among the failures, but is not said to fail.")
        return verdicts

    def _witness(self, saved: Saved, demands: Sequence[str], bound: Fraction) -> None:
        assignment = self._assignment(saved.get("assignment"))
        self._audit.compare(saved, both("delta", assignment.delta if assignment else None))
        self._audit.compare(saved, both("bound", bound))
        self._search(_status(saved), assignment, bound, demands)

    def _search(
        self,
        status: Status,
        assignment: Assignment | None,
        bound: Fraction,
        demands: Sequence[str],
        slack: Fraction = Fraction(0),
    ) -> None:
        audit = self._audit
        if (assignment is None) != (status in (Status.INFEASIBLE, Status.UNKNOWN)):
            raise InputError(
                f'status is "{status}", with {"an" if assignment else "no"} assignment.'
            )
        if assignment is not None:
            with audit.confirming("The assignment fills every seat and meets every requirement."):
                if not self._rivals.meets(assignment, []):
                    raise InputError("A seat is vacant, or held by a party with no votes.")
                for demand in demands:
                    if not self._rivals.meets(assignment, [demand]):
                        audit.fault(f"The assignment does not meet {demand}, which is required.")
            _check_gap(status, assignment.delta, bound, slack)
        self._limit(status, bound, demands)

    def _limit(self, status: Status, bound: Fraction, demands: Sequence[str]) -> None:
        """The half of a status that says what no assignment can do."""
        rivals, is_infeasible = self._rivals, status is Status.INFEASIBLE
        claim = f"The bound: that no assignment which meets the requirements has δ below {bound}"
        if is_infeasible:
            claim = f"Infeasibility: that no assignment meets {join_names(demands)}"
        elif status is Status.OPTIMAL:
            claim = claim.replace("The bound", "Optimality")
        if not is_infeasible and bound <= rivals.rounding_bound:
            self._audit.note(f"{claim}, by rounding the quotas.", is_checked=True)
            return
        try:
            best, is_checked = next(rivals.meeting(demands), None), rivals.are_all
        except OutOfTime:
            best, is_checked = None, False
        if best is not None and (is_infeasible or best.delta < bound):
            self._audit.fault(f"{claim}. That is false: {best!r} does.")
        else:
            how = ", by trying every assignment." if is_checked else ". That takes a new search."
            self._audit.note(claim + how, is_checked=is_checked)

    def _price(self, saved: Saved, base: Saved, demands: Sequence[str]) -> None:
        status, bound = _status(saved), _fraction(saved, "bound")
        delta = None if saved.get("delta_exact") is None else _fraction(saved, "delta")
        is_proved = status is Status.OPTIMAL and _status(base) is Status.OPTIMAL
        price = bound - _fraction(base, "bound") if is_proved else None
        self._audit.compare(
            saved, both("bound", bound) | both("delta", delta) | both("price", price)
        )
        if delta is not None:
            _check_gap(status, delta, bound, Fraction(0))
            self._attained(delta, demands)
        self._limit(status, bound, demands)

    def _attained(self, delta: Fraction, demands: Sequence[str]) -> None:
        claim = f"That an assignment which meets the requirements has δ = {delta}."
        is_found = any(a.delta == delta for a in self._up_to(delta, demands))
        if self._rivals.are_all and not is_found:
            self._audit.fault(f"{claim} None has.")
        else:
            self._audit.note(claim, is_checked=is_found)

    def _up_to(self, delta: Fraction, demands: Sequence[str]) -> list[Assignment]:
        return list(takewhile(lambda a: a.delta <= delta, self._rivals.meeting(demands)))

    def _conflict(self, saved: Saved, demands: Sequence[str]) -> None:
        audit, conflict = self._audit, entry(saved, "conflict", list)
        if any(name not in demands for name in conflict):
            raise InputError("The conflict names something that is not required.")
        self._limit(Status.INFEASIBLE, Fraction(0), conflict)
        if saved.get("conflict_minimal"):
            rests = ([other for other in conflict if other != name] for name in conflict)
            is_minimal = all(any(self._rivals.meeting(rest)) for rest in rests)
            if self._rivals.are_all and not is_minimal:
                audit.fault("The conflict is said to be minimal, but is not.")
            else:
                audit.note("That the conflict is minimal.", is_checked=is_minimal)
        if saved.get("reason"):
            audit.leave("The wording of the reason.")
        for relaxed in entry(saved, "relaxations", list, []):
            dropped = entry(relaxed, "dropped", str)
            with audit.section(f"Without {dropped}"):
                is_optimal = _status(relaxed) is Status.OPTIMAL
                bound = _fraction(relaxed, "delta") if is_optimal else Fraction(0)
                self._witness(relaxed, [name for name in demands if name != dropped], bound)

    def _preference(
        self,
        name: str,
        chosen: Assignment,
        least: Fraction,
        slack: Fraction,
        demands: Sequence[str],
    ) -> None:
        if name not in _MEASURES:
            raise InputError(f'prefer is "{name}", but should be one of {", ".join(_MEASURES)}.')
        self._attained(least, demands)
        claim = f"That no assignment within the tolerance does better by {name}."
        if any(
            _MEASURES[name](a) < _MEASURES[name](chosen)
            for a in self._up_to(least + slack, demands)
        ):
            self._audit.fault(f"{claim} One does.")
        else:
            self._audit.note(claim, is_checked=self._rivals.are_all)

    def _optima(self, saved: Saved, least: Fraction, demands: Sequence[str]) -> None:
        audit, listed = self._audit, list(map(self._assignment, entry(saved, "optima", list)))
        optima = [a for a in listed if a and a.delta == least and self._rivals.meets(a, demands)]
        shapes = set(map(_shape, optima))
        with audit.confirming("The listed optima differ, meet the requirements and have that δ."):
            if len(shapes) < len(listed):
                audit.fault("A listed optimum is repeated, fails a requirement or has another δ.")
        if saved.get("complete"):
            if shapes.issuperset(map(_shape, self._up_to(least, demands))):
                audit.note("That the list of optima is complete.", is_checked=self._rivals.are_all)
            else:
                audit.fault("The list of optima is said to be complete, but is not.")

    def _equal_groups(self, saved: Saved) -> None:
        election = self._election
        for key, index, values in (
            ("swaps", election.seat_index, election.weights),
            ("twins", election.party_index, election.votes),
        ):
            for group in entry(saved, key, list, []):
                names = group if isinstance(group, list) else []
                if len({values[index.position(name, key)] for name in names}) != 1:
                    self._audit.fault(f"{key} has a group whose members are not equal.")


def _status(saved: Saved) -> Status:
    if (status := entry(saved, "status", str)) not in list(Status):
        raise InputError(f'status is "{status}", but should be one of {", ".join(Status)}.')
    return Status(status)


def _fraction(saved: Saved, name: str) -> Fraction:
    if not _FRACTION.fullmatch(text := entry(saved, f"{name}_exact", str)):
        raise InputError(f'{name}_exact is "{text[:60]}", but should be a fraction, 0 or more.')
    return Fraction(text)


def _check_gap(status: Status, delta: Fraction, bound: Fraction, slack: Fraction) -> None:
    if bound > delta or (status is Status.OPTIMAL and delta > bound + slack):
        raise InputError(f'status is "{status}" with δ = {delta}, but the bound is {bound}.')


def _shape(assignment: Assignment) -> tuple[tuple[int, ...], ...]:
    """The same for assignments that only swap seats of equal weight."""
    weights = assignment.election.scaled.weights
    return tuple(tuple(weights[seat] for seat in bundle) for bundle in assignment.bundles)
