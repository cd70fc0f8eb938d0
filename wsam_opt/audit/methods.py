"""Checking that a method gives a saved assignment."""

from __future__ import annotations

from wsam_opt.audit.notes import Audit, Saved, entry
from wsam_opt.election import Assignment, Election
from wsam_opt.methods import METHODS, assign
from wsam_opt.report.judge import Judge
from wsam_opt.report.pages.method import MethodReport


def audit_method(
    saved: Saved, election: Election, assignment: Assignment | None, audit: Audit
) -> None:
    method = entry(saved, "method", str)
    if method not in METHODS:
        audit.leave(f"That {method} gives this assignment: its code is not saved.")
        return
    again = assign(election, method, seed=saved.get("seed"))
    with audit.confirming(f"The method {method} gives this assignment, with these ties."):
        if assignment != again:
            audit.fault(f"The method {method} gives another assignment.")
            return
        right = MethodReport(again, Judge(seconds=0), traced="rounds" in saved)._document_()
        keys = ("ties", "rounds", "rounds_complete")
        audit.compare(saved, {key: right[key] for key in keys if key in right})
