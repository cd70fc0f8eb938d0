"""An estate's JSON, and the lists and dicts of Python that have its shape."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

from wsam_opt.core.columns import is_missing
from wsam_opt.errors import InputError
from wsam_opt.estates.reading.lines import ASSETS, CREDITORS, HEIRS, Lines
from wsam_opt.formats.documents.election import FORMAT, Keys, check_format, read_groups
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.listing import Kind, Listing, Record

_SETTINGS = ("title", "currency", "source")
_LISTS = {
    "creditors": CREDITORS,
    "heirs": HEIRS,
    "assets": ASSETS,
    "cash": ASSETS._replace(one="cash", many="cash", extras=()),
    "debts": ASSETS._replace(one="debt", many="debts", extras=()),
}
_EXAMPLE = "`wsam template --estate example.json` writes an example."


def read_document(document: object, origin: str, findings: Findings) -> Lines:
    """The lines of an estate, or of the one in a saved division."""
    if isinstance(document, Mapping):
        check_format(document.get("format", FORMAT), origin)
        if document.get("command") == "estate":
            document = document.get("estate")
    if not isinstance(document, Mapping):
        raise InputError(f"{origin} holds {quoted(document)}, not an estate. {_EXAMPLE}")
    if not document.keys() & _LISTS.keys() and document.keys() & {"parties", "votes", "election"}:
        raise InputError(f"{origin} holds an election, which is for `wsam solve`. {_EXAMPLE}")
    keys = Keys(("format", *_SETTINGS, *_LISTS, "apart", "together"), findings)
    top = keys.read(_plain(document), Place(origin))
    lines = Lines(origin, groups=list(read_groups(top, origin, findings)))
    for key in filter(top.__contains__, _SETTINGS):
        if not isinstance(top[key], str):
            findings.fault(Place(origin), f'"{key}" is {quoted(top[key])}. Give it as text.')
        lines.settings[key] = Place(origin), str(top[key])
    for key in filter(top.__contains__, _LISTS):
        listing = _listing(top[key], _LISTS[key], origin, findings)
        (lines.people if listing.kind.claims else lines.things).append(listing)
    return lines


def _plain(value: Any, depth: int = 4) -> Any:
    """Data frames, arrays and tuples as the dicts and lists of JSON."""
    if hasattr(value, "to_dict") and hasattr(value, "columns"):
        value = value.to_dict("records" if "name" in value.columns else "index")
    elif hasattr(value, "_asdict"):
        value = value._asdict()
    if depth and hasattr(value, "items"):
        return {key: _plain(entry, depth - 1) for key, entry in value.items()}
    if depth and isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [_plain(entry, depth - 1) for entry in value]
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, Real) and not hasattr(value, "denominator"):
        return None if is_missing(value) else float(str(value))
    return value


def _listing(entries: object, kind: Kind, origin: str, findings: Findings) -> Listing:
    is_sum = not kind.extras
    if isinstance(entries, dict) and not (is_sum and "value" in entries):
        entries = [
            {"name": name} | (entry if isinstance(entry, dict) else {kind.amount: entry})
            for name, entry in entries.items()
        ]
    elif is_sum and not isinstance(entries, list):
        entries = [entries]
    if not isinstance(entries, list):
        raise InputError(f'{origin}: "{kind.many}" is {quoted(entries)}, not a list. {_EXAMPLE}')
    if len(entries) > kind.most:
        raise kind.too_many(origin)
    keys, records = Keys(kind.fields, findings), []
    for number, entry in enumerate(entries, 1):
        place = Place(origin, number, kind.one)
        if not isinstance(entry, dict):
            is_name = kind.claims and isinstance(entry, str) and not entry[:1].isdigit()
            entry = {"name": entry} if is_name else {"name": number, kind.amount: entry}
            entry = {kind.amount: entry[kind.amount]} if is_sum else entry
        cells = keys.read(entry, place)
        if is_sum:
            cells.setdefault("name", kind.many.title())
        if not kind.claims:
            cells["kind"] = kind.one
        records.append(Record(place, cells))
    return Listing(kind, origin, records)
