"""Checking that a method gives a saved assignment."""

from __future__ import annotations

from wsam_opt.audit.notes import Audit, Saved, entry
from wsam_opt.election import Assignment, Election
from wsam_opt.methods import BY_NAME, assign
from wsam_opt.report.judge import Judge
from wsam_opt.report.pages.method import MethodReport


def audit_method(
    saved: Saved, election: Election, assignment: Assignment | None, audit: Audit
) -> None:
    method = entry(saved, "method", str)
    if method not in BY_NAME or entry(saved, "own_method", bool, False):
        audit.leave(f"That {method} gives this assignment: its code is not saved.")
        return
    keep_rules = entry(saved, "keep_rules", bool, False)
    again = assign(
        election,
        method,
        seed=saved.get("seed"),
        lots=None if saved.get("lots") is None else entry(saved, "lots", list),
        keep_rules=keep_rules,
        time_limit=max(audit.deadline.remaining, 1e-3) if keep_rules else None,
        first_divisor=saved.get("first_divisor_exact", saved.get("first_divisor")),
    )
    with audit.confirming(f"The method {method} gives this assignment, with these ties."):
        if assignment != again:
            audit.fault(f"The method {method} gives another assignment.")
            return
        right = MethodReport(again, Judge(seconds=0), traced="rounds" in saved)._document_()
        for tie, claimed in zip(right["ties"], entry(saved, "ties", list, []), strict=False):
            was = claimed.get("decisive") if isinstance(claimed, dict) else None
            if was is not None and tie["decisive"] is None:
                audit.leave(f"Whether the tie in round {tie['round']} is decisive.")
            if was is None or tie["decisive"] is None:
                del tie["decisive"]
        keys = ("ties", "rounds", "rounds_complete", "passed_over", "first_divisor")
        audit.compare(saved, {key: right[key] for key in keys if key in right})
