"""``verify``: a second look at a saved answer, which never loads CP-SAT."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from wsam_opt.audit.notes import Audit
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT, Deadline
from wsam_opt.errors import InputError
from wsam_opt.results import Verification

_ABOUT_AN_ELECTION = ("solve", "exists", "check", "assign", "compare", "frontier", "trade-off")
_COMMANDS = (*_ABOUT_AN_ELECTION, "estate", "refute", "atlas")


def verify(source: object, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> Verification:
    """Work out again all that an answer says, with the plain checkers.

    ``source`` is a saved JSON file, its parsed document, or a result itself. What would take a
    new search, such as the optimality of a large result with no certificate, is listed in
    ``unchecked``.

    >>> from wsam_opt import refute
    >>> verify(refute("exists", "WUQo")).accepted
    True
    """
    from wsam_opt.audit.findings import audit_atlas, audit_refute
    from wsam_opt.audit.results import ResultAudit
    from wsam_opt.formats.documents.election import FORMAT, check_format

    audit = Audit(Deadline.from_limit(time_limit))
    name, saved = _document(source)
    command = saved.get("command") if isinstance(saved, dict) else None
    if command not in _COMMANDS:
        raise InputError(
            f"{name} is not an answer that can be checked. Save one with --json or "
            f"-o FILE.json, from one of {', '.join(_COMMANDS)}."
        )
    check_format(saved.get("format", FORMAT), name)
    with audit.section():
        if command in _ABOUT_AN_ELECTION:
            getattr(ResultAudit(saved, audit), command.replace("-", "_"))(saved)
        elif command == "estate":
            from wsam_opt.audit.estates import audit_estate

            audit_estate(saved, audit)
        else:
            (audit_refute if command == "refute" else audit_atlas)(saved, audit)
    return audit.result(f'an answer from "{command}"')


def _document(source: object) -> tuple[str, Any]:
    from wsam_opt.formats import read_json
    from wsam_opt.report.subjects import reportable

    if isinstance(source, str | os.PathLike):
        return str(source), read_json(source)
    if isinstance(source, Mapping):
        return "The document", dict(source)
    return f"This {type(source).__name__}", reportable(source)._document_()
