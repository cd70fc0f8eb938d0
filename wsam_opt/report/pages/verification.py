"""What a second look confirmed, contradicted and left open: the answer to ``verify``."""

from __future__ import annotations

from typing import Any

from wsam_opt.core.names import counted
from wsam_opt.report.page import Block, Heading, Items, Page, Table, Tone
from wsam_opt.report.words import at_most
from wsam_opt.results import Verification

_MOST_FAULTS_SHOWN = 20


def verification_page(verification: Verification) -> Page:

    left = counted(len(verification.unchecked), "claim")
    leads: dict[str, tuple[str, Tone]] = {
        "rejected": ("Rejected: the document does not agree with its own figures.", "bad"),
        "unknown": ("Unknown: the time ran out before the checks were done.", "open"),
        "accepted": (
            f"Accepted, but for {left} that could not be checked."
            if verification.unchecked
            else "Accepted: every claim was checked.",
            "good",
        ),
    }
    groups = {
        "Wrong": verification.faults,
        "Checked": verification.checked,
        "Not checked": verification.unchecked,
    }
    blocks: list[Block] = []
    for heading, lines in groups.items():
        if lines:
            blocks += [Heading(heading), Items(at_most(lines, _MOST_FAULTS_SHOWN))]
    rows = [[verdict.lower(), line] for verdict, lines in groups.items() for line in lines]
    lead, tone = leads[verification.status]
    table = Table(["verdict", "claim"], rows)
    return Page(f"Check of {verification.subject}", lead, blocks, tone, data=lambda: table)


def verification_document(verification: Verification) -> dict[str, Any]:
    return {
        "command": "verify",
        "subject": verification.subject,
        "status": verification.status,
        "faults": list(verification.faults),
        "checked": list(verification.checked),
        "unchecked": list(verification.unchecked),
    }
