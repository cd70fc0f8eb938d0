"""From files to the draft that the page edits: the JSON file format, with its rules in one list."""

from __future__ import annotations

import base64
import json
import re
from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from inspect import signature
from pathlib import Path
from typing import Any

import wsam_opt as ws
from wsam_opt.app.fields import Json, field, texts
from wsam_opt.app.files import on_disk
from wsam_opt.app.guard import MAX_UPLOAD_BYTES, TOO_LARGE
from wsam_opt.core.names import counted
from wsam_opt.datasets import DATASETS, dataset_text
from wsam_opt.estates.writing import estate_document, write_estate_template
from wsam_opt.formats import election_document
from wsam_opt.report.handout import GLOSSARY
from wsam_opt.report.statement import estate_wording
from wsam_opt.report.wording import Wording
from wsam_opt.rules import RULES, Rule

MOST_PARTIES, MOST_SEATS = 200, 2_000  # that a page can show and edit

ESTATE_EXAMPLE = "estate"
Subject = ws.Election | ws.Estate

# The keywords of the readers that the page may set, with their labels. None of them takes a path.
_LABELS = {
    "decimal": "Decimal mark",
    "party_column": "Column of parties",
    "votes_column": "Column of votes",
    "seat_column": "Column of seats",
    "weight_column": "Column of weights",
    "heir_column": "Column of heirs",
    "share_column": "Column of shares",
    "asset_column": "Column of assets",
    "value_column": "Column of values",
    "holder_column": "Column of holders",
    "fixed_column": "Column of promises",
    "quantity_column": "Column of quantities",
    "tiebreak_column": "Column to break ties",
    "parties_sheet": "Sheet of parties",
    "seats_sheet": "Sheet of seats",
    "parties_in": "Parties stand in",
    "add_up": "Add up a party's rows",
    "keep_row": "Rows to keep",
    "leave_out": "Rows to leave out",
    "threshold": "Threshold",
    "seats": "Number of equal seats",
    "encoding": "Encoding",
    "separator": "Separator",
}
_LISTS = ("keep_row", "leave_out")
# What one reader says of a file that is for the other.
_SIGNS = {"election": "holds an election", "estate": '`wsam estate`|sheet "Heirs"'}
_LOADERS: dict[str, Callable[..., Subject]] = {"election": ws.load, "estate": ws.load_estate}
OPTIONS = {
    kind: {name: label for name, label in _LABELS.items() if name in signature(load).parameters}
    for kind, load in _LOADERS.items()
}


def loader(kind: str) -> Callable[..., Subject]:
    if kind not in _LOADERS:
        raise ws.InputError("The request is about neither an election nor an estate.")
    return _LOADERS[kind]


def examples() -> dict[str, str]:
    titles = {name: json.loads(dataset_text(name))["title"] for name in DATASETS}
    return titles | {ESTATE_EXAMPLE: "An estate with a house, a mortgage and three heirs"}


def opened(sources: Sequence[str | Path], kind: str = "election", **options: Any) -> Json:
    """The draft of what is read. A file that is plainly of the other kind is read as that."""
    try:
        subject = loader(kind)(*sources, **options)
    except ws.InputError as error:
        kind = "election" if kind == "estate" else "estate"
        if not re.search(_SIGNS[kind], str(error)) or options.keys() - OPTIONS[kind].keys():
            raise
        try:
            subject = loader(kind)(*sources, **options)
        except ws.InputError as other:
            raise ws.InputError(f"{error}\nRead as an {kind}: {other}") from None
    check_size(subject)
    plain = subject.with_rules(())
    document = (
        election_document(plain) if isinstance(plain, ws.Election) else estate_document(plain)
    )
    return {
        "kind": kind,
        "document": _as_text(document),
        "rules": list(map(_rule_entry, subject.rules)),
        "words": own_words(subject),
        "reading": subject.reading or _counts(subject),
        "notices": list(subject.notices),
    }


def uploaded(request: Json) -> Json:
    """The draft of a bundled example, or of files that came with their contents."""
    if (example := field(request, "example", str, "")) == ESTATE_EXAMPLE:
        with on_disk([("the example.json", b"")]) as [path]:
            path.unlink()
            return opened(write_estate_template(path), "estate")
    if example:
        if example not in DATASETS:
            raise ws.InputError("There is no such example. Pick one from the list.")
        with on_disk([(example, dataset_text(example).encode())]) as paths:
            return opened(paths)
    files = [
        (field(file, "name", str), _decoded(field(file, "data", str)))
        for file in field(request, "files", list)
    ]
    if not 1 <= len(files) <= 2:
        raise ws.InputError("Choose one file, or two: one for each table.")
    if sum(len(data) for _, data in files) > MAX_UPLOAD_BYTES:
        raise ws.InputError(TOO_LARGE)
    kind = field(request, "kind", str, "election")
    with on_disk(files) as paths:
        return opened(paths, kind, **_options(field(request, "options", dict, {}), kind))


def _counts(subject: Subject) -> str:
    """For a file that has no columns to tell of."""
    people, things = map(len, names_in(subject))
    return f"{counted(people, 'person', 'people')} and {counted(things, 'asset')}."


def names_in(subject: Subject) -> tuple[Sequence[str], Sequence[str]]:
    """Those who share, and what they share."""
    if isinstance(subject, ws.Election):
        return subject.parties, subject.seats
    return list(subject.wishes), [asset.name for asset in subject.assets]


def wording(subject: Subject) -> Wording:
    if isinstance(subject, ws.Estate):
        return estate_wording(subject)
    names = [*subject.parties, *subject.seats]
    return Wording(subject.unit, subject.nouns, names, glossary=GLOSSARY)


def own_words(subject: Subject) -> dict[str, str]:
    """The reader's word for each of ours."""
    worded = replace(wording(subject), names=()).text
    return {word: worded(word) for word in ("party", "parties", "seat", "seats", "weight", "quota")}


def check_size(subject: Subject) -> None:
    people, things = map(len, names_in(subject))
    if people > MOST_PARTIES or things > MOST_SEATS:
        command = "solve" if isinstance(subject, ws.Election) else "estate"
        raise ws.InputError(
            f"The page shows up to {MOST_PARTIES} parties and {MOST_SEATS:,} seats, and this has "
            f"{people:,} and {things:,}. Use wsam {command} for it."
        )


def _decoded(data: str) -> bytes:
    try:
        return base64.b64decode(data, validate=True)
    except ValueError:
        raise ws.InputError("The file did not arrive whole. Choose it again.") from None


def _options(typed: Json, kind: str) -> Json:
    if {name for name, value in typed.items() if value} - OPTIONS.get(kind, {}).keys():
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
