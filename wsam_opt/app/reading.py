"""From files to the draft that the page edits: the JSON file format, with its rules in one list."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import wsam_opt as ws
from wsam_opt.app.fields import Json, field, texts
from wsam_opt.app.files import on_disk
from wsam_opt.app.guard import MAX_UPLOAD_BYTES, TOO_LARGE
from wsam_opt.datasets import DATASETS, dataset_text
from wsam_opt.formats import election_document
from wsam_opt.rules import RULES, Rule

MOST_PARTIES, MOST_SEATS = 200, 2_000  # that a page can show and edit

# The keywords of `load` that the page may set, with their labels. None of them takes a path.
OPTIONS = {
    "decimal": "Decimal mark",
    "party_column": "Column of parties",
    "votes_column": "Column of votes",
    "seat_column": "Column of seats",
    "weight_column": "Column of weights",
    "holder_column": "Column of present holders",
    "fixed_column": "Column of promises",
    "quantity_column": "Column of quantities",
    "tiebreak_column": "Column for breaking ties",
    "parties_sheet": "Sheet of parties",
    "seats_sheet": "Sheet of seats",
    "parties_in": "Parties stand in",
    "add_up": "Add up rows of one party",
    "keep_row": "Rows to keep",
    "leave_out": "Rows to leave out",
    "threshold": "Threshold",
    "seats": "Number of equal seats",
    "encoding": "Encoding",
    "separator": "Separator",
}
_LISTS = ("keep_row", "leave_out")


def opened(sources: Sequence[str | Path], **options: Any) -> Json:
    """The draft of what ``load`` reads."""
    election = ws.load(*sources, **options)
    check_size(election)
    return {
        "kind": "election",
        "document": _as_text(election_document(election.with_rules(()))),
        "rules": list(map(_rule_entry, election.rules)),
        "words": {w: w for w in ("party", "parties", "seat", "seats", "votes", "weight", "quota")},
        "reading": election.reading,
        "notices": list(election.notices),
    }


def uploaded(request: Json) -> Json:
    """The draft of a bundled example, or of files that came with their contents."""
    if example := field(request, "example", str, ""):
        if example not in DATASETS:
            raise ws.InputError("There is no such example. Pick one from the list.")
        files = [(example, dataset_text(example).encode())]
    else:
        files = [
            (field(file, "name", str), _decoded(field(file, "data", str)))
            for file in field(request, "files", list)
        ]
    if not 1 <= len(files) <= 2:
        raise ws.InputError("Choose one file, or two: one for each table.")
    if sum(len(data) for _, data in files) > MAX_UPLOAD_BYTES:
        raise ws.InputError(TOO_LARGE)
    with on_disk(files) as paths:
        return opened(paths, **_options(field(request, "options", dict, {})))


def check_size(election: ws.Election) -> None:
    if len(election.parties) > MOST_PARTIES or len(election.seats) > MOST_SEATS:
        raise ws.InputError(
            f"The page shows up to {MOST_PARTIES} parties and {MOST_SEATS:,} seats, and this has "
            f"{len(election.parties):,} and {len(election.seats):,}. Use wsam solve for it."
        )


def _decoded(data: str) -> bytes:
    try:
        return base64.b64decode(data, validate=True)
    except ValueError:
        raise ws.InputError("The file did not arrive whole. Choose it again.") from None


def _options(typed: Json) -> Json:
    if typed.keys() - OPTIONS.keys():
        raise ws.InputError("The request has an option that the page does not offer.")
    return {
        name: texts(typed, name) if name in _LISTS else field(typed, name, str)
        for name, value in typed.items()
        if value
    }


def _as_text(value: Any) -> Any:
    """Numbers as text, so that JavaScript rounds none."""
    if isinstance(value, dict):
        return {key: _as_text(entry) for key, entry in value.items()}
    return list(map(_as_text, value)) if isinstance(value, list) else str(value)


def _rule_entry(rule: Any) -> Json:
    entry = {part.name: getattr(rule, part.name) for part in fields(rule)}
    if tag := entry.pop("tag", None):
        entry["among"] = tag
    return {"kind": rule.key, **entry}


def rule_from(entry: object) -> Rule:
    kind: Any = {rule.key: rule for rule in RULES}.get(field(entry, "kind", str))
    if kind is None or not isinstance(entry, dict):
        raise ws.InputError("There is no such kind of rule. Reload the page.")
    rule: Rule = kind(*(entry.get(part.name) for part in fields(kind) if not part.kw_only))
    return rule
