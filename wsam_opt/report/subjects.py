"""Finding the description of whatever is to be shown."""

from __future__ import annotations

from wsam_opt.errors import InputError
from wsam_opt.report.page import Reportable


def reportable(subject: object) -> Reportable:
    if isinstance(subject, Reportable):
        return subject
    raise InputError(
        f"There is no report for this {type(subject).__name__}. "
        "Pass an election, an assignment or a result."
    )
