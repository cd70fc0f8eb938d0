"""Reading the JSON file format, and the saved results that contain it."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from wsam_opt.core.names import counted, term_key
from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.listing import PARTIES, SEATS, Kind, Listing, Record
from wsam_opt.formats.listings.assemble import Group
from wsam_opt.formats.listings.stages import election_from_listings, equal_seats
from wsam_opt.formats.options import Options
from wsam_opt.rules import GROUP_RULES

FORMAT = 1

SETTINGS = ("title", "source", "unit", "nouns", "max_changes")
_GROUPS = {rule.key: rule for rule in GROUP_RULES}
_TOP_KEYS = ("format", "parties", "seats", "votes", "weights", "holders", *_GROUPS, *SETTINGS)
_SHORT_KEY = {PARTIES: "votes", SEATS: "weights"}
_ALIASES = {"assignment": "holders", "weights": "weight", "vote": "votes", "units": "unit"}
_EARLIER = "Before the result was saved: "
_EXAMPLE = 'An election looks like {"votes": [60, 40], "weights": [2.5, 1]}.'


def election_from_document(document: object, place: str = "The document") -> Election:
    """The election in a parsed JSON file. ``place`` names it in messages."""
    return _election(document, place, Options(), Findings())


def election_from_saved(
    document: object, origin: str, options: Options, findings: Findings
) -> Election:
    """The same, or that of a saved result or counterexample, held by its assignment."""
    if not isinstance(document, dict):
        return _election(document, origin, options, findings)
    check_format(document.get("format", FORMAT), origin)
    saved = document
    if isinstance(document.get("rows"), list):  # a comparison
        rows = [row for row in document["rows"] if isinstance(row, dict)]
        saved = document | next((row for row in rows if row.get("method") == "optimum"), {})
    if "elections" in saved and "election" not in saved:
        return _election(_only_election(saved["elections"], origin), origin, options, findings)
    if "election" not in saved:
        return _election(document, origin, options, findings)
    if isinstance(notices := document.get("notices"), list):
        findings.earlier = [_EARLIER + str(text).removeprefix(_EARLIER) for text in notices]
    if saved.get("assignment") is None:
        findings.notice(
            Place(origin), "the result has no assignment, so only its election is read."
        )
    return _election(saved["election"], origin, options, findings, saved.get("assignment"))


def check_format(version: object, origin: str) -> None:
    if str(version) not in (str(FORMAT), f"{FORMAT}.0"):
        shown = version if str(version).isdecimal() else quoted(version)
        raise InputError(
            f"{origin} is in format {shown}, but this release of wsam-opt reads format {FORMAT}. "
            "Upgrade wsam-opt to read a later one."
        )


def _only_election(elections: object, origin: str) -> object:
    if isinstance(elections, list) and len(elections) == 1:
        return elections[0]
    count = counted(len(elections), "election") if isinstance(elections, list) else "no election"
    raise InputError(
        f"{origin} holds {count}, and one is needed. `wsam refute ... --save-election FILE` "
        "writes each election of a counterexample as a file of its own."
    )


def _election(
    document: object,
    origin: str,
    options: Options,
    findings: Findings,
    assignment: object = None,
) -> Election:
    if not isinstance(document, dict):
        raise InputError(f"{origin} holds {quoted(document)}, not an election. {_EXAMPLE}")
    place = Place(origin)
    top = Keys(_TOP_KEYS, findings).read(document, place)
    check_format(top.get("format", FORMAT), origin)
    parties = _listing(top, PARTIES, origin, findings)
    seats = None if options.seats else _listing(top, SEATS, origin, findings)
    if parties is None or (seats is None and not options.seats):
        raise findings.error()
    parties.settings = {key: (place, top[key]) for key in SETTINGS if key in top}
    for key in ("title", "source"):
        if isinstance(top.get(key), list | dict):
            findings.fault(place, f'"{key}" is {quoted(top.pop(key))}. Give it as text.')
    if seats is None:
        replaced = origin if top.keys() & {"seats", "weights"} else ""
        seats = equal_seats(options.seats or 0, parties, replaced, findings)
        return election_from_listings(parties, seats, options, findings)
    _set_holders(seats, top.get("holders") if assignment is None else assignment, findings)
    groups = list(read_groups(top, origin, findings))
    return election_from_listings(parties, seats, options, findings, groups)


class Keys:
    """Matches an object's keys to known ones. A misspelt rule must not vanish in silence."""

    def __init__(self, known: Sequence[str], findings: Findings) -> None:
        self._known, self._findings = known, findings
        self._meaning: dict[str, str | None] = {key: key for key in known}

    def read(self, entry: Mapping[str, object], place: Place) -> dict[str, object]:
        cells: dict[str, object] = {}
        for key, value in entry.items():
            if key not in self._meaning:
                self._meaning[key] = self._match(str(key), place)
            field = self._meaning[key]
            if field in cells:
                self._findings.fault(place, f'"{field}" is given twice. Give it once.')
            elif field and value is not None and value != "":
                cells[field] = value
        return cells

    def _match(self, key: str, place: Place) -> str | None:
        by_key = {term_key(known): known for known in self._known}
        plain = term_key(key[:100])
        if field := by_key.get(plain) or by_key.get(_ALIASES.get(plain, "")):
            return field
        if near := difflib.get_close_matches(plain, by_key, n=1, cutoff=0.75):
            self._findings.fault(
                place, f'the key {quoted(key)} is unknown. Did you mean "{by_key[near[0]]}"?'
            )
        elif plain in map(term_key, (*PARTIES.extras, *SEATS.extras, "max_changes", "rules")):
            self._findings.fault(
                place,
                f"the key {quoted(key)} does not belong here. Put {', '.join(PARTIES.extras)} in "
                f"a party, {', '.join(SEATS.extras)} in a seat, and max_changes at the top.",
            )
        elif not key.startswith(("_", "$")):
            self._findings.notice(place, f"the key {quoted(key)} is not used.")
        return None


def _listing(top: dict[str, Any], kind: Kind, origin: str, findings: Findings) -> Listing | None:
    short = _SHORT_KEY[kind]
    key = short if short in top else kind.many
    entries, names = top.get(key), top.get(kind.many) if key == short else None
    if not isinstance(entries, list | dict):
        problem = f'"{key}" is {quoted(entries)}, not a list'
        if entries is None:
            problem = f'there is neither "{kind.many}" nor "{short}"'
        findings.fault(Place(origin), f"{problem}. {_EXAMPLE}")
        return None
    if len(entries) > kind.most:
        raise kind.too_many(origin)
    if isinstance(entries, dict) and names is None:
        names, entries = list(entries), list(entries.values())
    elif names is not None and not _are_names_for(names, entries):
        findings.fault(Place(origin), f'there are both "{kind.many}" and "{short}". Keep one.')
        return None
    keys, records = Keys(kind.fields, findings), []
    for number, entry in enumerate(entries, 1):
        place = Place(origin, number, kind.one)
        is_object = isinstance(entry, dict)
        cells = keys.read(entry if is_object else {kind.amount: entry}, place)
        if names is not None or not is_object:
            cells.setdefault("name", number if names is None else names[number - 1])
        records.append(Record(place, cells))
    return Listing(kind, origin, records)


def _are_names_for(names: object, entries: object) -> bool:
    return (
        isinstance(names, list)
        and isinstance(entries, list)
        and len(names) == len(entries)
        and all(isinstance(name, str) for name in names)
    )


def _set_holders(seats: Listing, holders: object, findings: Findings) -> None:
    if holders is None:
        return
    if not isinstance(holders, list) or len(holders) != len(seats.records):
        findings.fault(
            Place(seats.origin),
            f"the assignment does not list one holder for each of the {len(seats.records):,} "
            "seats. Give a party's name, or null, for each seat in order.",
        )
        return
    for seat, holder in zip(seats.records, holders, strict=True):
        seat.cells.pop("holder", None)
        if holder is not None:
            seat.cells["holder"] = holder


def read_groups(top: Mapping[str, object], origin: str, findings: Findings) -> Iterator[Group]:
    for key, rule in _GROUPS.items():
        groups = top.get(key, [])
        if isinstance(groups, list) and all(isinstance(group, list) for group in groups):
            for number, group in enumerate(groups, 1):
                yield rule, Place(origin, number, f"{key} group"), group
        else:
            findings.fault(
                Place(origin), f'"{key}" is not a list of lists. Write it as [["Chair", "Deputy"]].'
            )
