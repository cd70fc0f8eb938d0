"""From the two listings to an election, with each fault in names and rules at its place."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from wsam_opt.core.names import name_key, suggestion
from wsam_opt.election import Election, Figures
from wsam_opt.errors import InputError
from wsam_opt.formats.cells.lists import QuoteError, count_among, fields, parts_of_a_name
from wsam_opt.formats.cells.numerals import Formatted, whole_number
from wsam_opt.formats.cells.vocabulary import means_nothing
from wsam_opt.formats.faults import Findings, Place, one_line, quoted
from wsam_opt.formats.listing import Listing, Record
from wsam_opt.formats.listings.wording import wording
from wsam_opt.rules import COUNT_RULES, GROUP_RULES, SEAT_RULES, GroupRule, MaxChanges, Rule

LIST_MARKS = ",;|\n"
_COMPARISONS_FOR_SUGGESTIONS = 50_000
_BETWEEN_SEMICOLONS = re.compile(r'(?:"[^"]*"|[^;])+')

Group = tuple[type[GroupRule], Place, list[object]]  # a rule's seats, as they were typed


def assemble(
    parties: Listing,
    seats: Listing,
    findings: Findings,
    groups: Iterable[Group] = (),
    tiebreak: Figures | None = None,
) -> Election:
    """The election, once the amounts are read. Raises all the faults found so far."""
    party_names, seat_names = _Names(parties, findings), _Names(seats, findings)
    holders = [party_names.holder(seat) for seat in seats.records]
    wishes = {
        name: seat_names.listed(party, "wishes", parties.is_table)
        for name, party in party_names.with_records()
    }
    settings = seats.settings | parties.settings
    tags = {
        name: _labels(seat, "tags", findings)
        for name, seat in seat_names.with_records()
        if "tags" in seat.cells
    }
    rules = [
        *_seat_rules(seat_names, party_names),
        *_count_rules(party_names, seat_names, tags, findings),
        *(rule for kind in GROUP_RULES for rule in _labelled_groups(kind, seat_names, findings)),
        *(rule for group in groups for rule in seat_names.group(*group)),
    ]
    for place, cap in dict(
        listing.settings["max_changes"]
        for listing in (parties, seats)
        if "max_changes" in listing.settings
    ).items():
        rules += _change_caps(place, cap, seats, findings)
    own_words = wording(parties, seats, findings)
    if findings.has_faults:
        raise findings.error()
    title, source = (
        str(settings[key][1]) if key in settings else "" for key in ("title", "source")
    )
    try:
        return Election(
            {name: party.amount for name, party in party_names.with_records()},
            {name: seat.amount for name, seat in seat_names.with_records()},
            holders=holders if any(holders) else None,
            rules=rules,
            wishes=wishes,
            title=title,
            source=source,
            tags=tags,
            tiebreak=tiebreak,
            **own_words,
        )
    except InputError as error:
        origins = " and ".join(dict.fromkeys([parties.origin, seats.origin]))
        raise InputError(f"{origins}: {error}") from None


def name_text(cell: object) -> str | None:
    """A cell as a name, or None if it cannot be one. Numbers may be names."""
    if isinstance(cell, str):
        return cell.strip()
    is_number = isinstance(cell, int | Decimal | Formatted) and not isinstance(cell, bool)
    return str(cell) if is_number else None


class _Names:
    """The names of one listing, and the cells elsewhere that refer to them."""

    def __init__(self, listing: Listing, findings: Findings) -> None:
        self.listing, self._findings = listing, findings
        self._names = [self._own_name(record) for record in listing.records]
        self._spelling: dict[str, str] = {}
        self._remedies: dict[str, str] = {}
        self._has_persons = False
        first_places: dict[str, Place] = {}
        for name, record in self.with_records():
            key = name_key(name)
            first = first_places.setdefault(key, record.place)
            self._spelling.setdefault(key, name)
            if name and first is not record.place:
                findings.fault(
                    record.place,
                    f"{quoted(record.cells['name'])} repeats {quoted(self._spelling[key])} of "
                    f"{first.noun} {first.row}. Merge the two, or give each "
                    f"{listing.kind.one} a name of its own.",
                )
        self._spelling.pop("", None)
        self._as_listed = set(self._spelling.values()) if listing.kind.claims else set()

    def _own_name(self, record: Record) -> str:
        kind, cell = self.listing.kind, record.cells.get("name", "")
        name = name_text(cell)
        if name is None:
            self._findings.fault(record.place, f"{quoted(cell)} is not a name. Give it as text.")
        elif not name:
            self._findings.fault(
                record.place,
                f"the {kind.one} with {kind.amount} {quoted(record.cells.get(kind.amount))} "
                "has no name. Give it one, or remove it.",
            )
        return name or ""

    def with_records(self) -> Iterator[tuple[str, Record]]:
        return zip(self._names, self.listing.records, strict=True)

    def known(self, cell: object) -> bool:
        key = name_key(name_text(cell) or "")
        return key in self._spelling or key in self.listing.aliases

    def find(self, cell: object, place: Place, field: str) -> list[str]:
        """The one name, or all that were numbered from it, or none if it was left out."""
        key = name_key(name_text(cell) or "")
        if key in self._spelling:
            return [self._spelling[key]]
        if key in self.listing.aliases:
            names = [name for name in self.listing.aliases[key] if name_key(name) in self._spelling]
            if not names:
                self._findings.notice(
                    Place(place.origin), f"{quoted(cell)} is left out under {field} too."
                )
            return names
        if self._spelling:
            self._findings.fault(
                place,
                f"{quoted(cell)}, under {field}, is not one of the {self.listing.kind.many}. "
                + self._remedy(name_text(cell) or ""),
            )
        return []

    def _remedy(self, typed: str) -> str:
        if typed not in self._remedies:
            if len(self._remedies) * len(self._spelling) > _COMPARISONS_FOR_SUGGESTIONS:
                return "Spell it as it is listed there."
            self._remedies[typed] = one_line(suggestion(typed, self._spelling.values()))
        return self._remedies[typed]

    def holder(self, seat: Record) -> str | None:
        cell = seat.cells.get("holder")
        if cell is None:
            return None
        if isinstance(cell, str) and cell in self._as_listed:
            return cell
        if not self.known(cell) and means_nothing(cell):
            return None
        return next(iter(self.find(self._within(cell, seat), seat.place, "holder")), None)

    def _within(self, cell: object, record: Record) -> object:
        """In a table, a person may stand with a party: "Cllr A (Oak)"."""
        if not (record.row and isinstance(cell, str)) or self.known(cell):
            return cell
        named = list(filter(self.known, parts_of_a_name(cell)))
        if len(named) != 1:
            return cell
        if not self._has_persons:
            self._has_persons = True
            self._findings.notice(
                record.place, f"{quoted(cell)} is read as {quoted(named[0])}, and others likewise."
            )
        return named[0]

    def listed(self, record: Record, field: str, is_table: bool) -> list[str]:
        """The names in a JSON list, or in a cell with commas or semicolons between them."""
        cell = record.cells.get(field)
        if cell is None:
            return []
        entries: Sequence[object] = cell if isinstance(cell, list) else [cell]
        if is_table and isinstance(cell, str):
            entries = self._split(cell)
        return [name for entry in entries for name in self.find(entry, record.place, field)]

    def _split(self, cell: str) -> list[str]:
        if self.known(cell) and not cell.startswith('"'):
            return [cell]
        # Names with commas in them may stand unquoted between semicolons or on lines of their own.
        for marks in (LIST_MARKS.replace(",", ""), LIST_MARKS):
            entries = _entries(cell, marks)
            if all(map(self.known, entries)):
                return entries
        if self.known(cell):
            return [cell]
        return [] if means_nothing(cell) else entries

    def group(self, rule: type[GroupRule], place: Place, entries: list[object]) -> list[Rule]:
        names = [name for entry in entries for name in self.find(entry, place, rule.key)]
        if max(len(entries), len(names)) < 2 or len(set(names)) < len(names):
            self._findings.fault(place, "name two or more different seats, each once.")
        return [rule(names)] if len(names) > 1 else []


def _entries(cell: str, marks: str) -> list[str]:
    try:
        return [name for name, _ in fields(cell, marks) if name]
    except QuoteError:
        return [cell]


def _seat_rules(seats: _Names, parties: _Names) -> Iterator[Rule]:
    for rule in SEAT_RULES:
        for name, seat in seats.with_records():
            if rule.key in seat.cells:
                for party in parties.listed(seat, rule.key, seats.listing.is_table):
                    yield rule(name, party)


def _count_rules(
    parties: _Names, seats: _Names, tags: Mapping[str, list[str]], findings: Findings
) -> Iterator[Rule]:
    known = {name_key(tag): tag for names in tags.values() for tag in names}
    for rule in COUNT_RULES:
        for name, party in parties.with_records():
            for typed, among in _counts_among(party.cells.get(rule.key)):
                if (
                    isinstance(among, str)
                    and name_key(among) in seats.listing.aliases.keys() - known
                ):
                    among = [among]
                if isinstance(among, list):
                    among = [s for seat in among for s in seats.find(seat, party.place, rule.key)]
                elif among is not None and name_key(among) not in known and not seats.known(among):
                    hint = suggestion(among, known.values()) if known else 'Give the seats "tags".'
                    cause = f"no seat has the tag {quoted(among)}, which stands under {rule.key}."
                    findings.fault(party.place, f"{cause} {hint}")
                for count in _counts(typed, party.place, rule.key, findings):
                    yield rule(name, count, among)


def _counts_among(cell: object) -> Iterator[tuple[object, str | list[Any] | None]]:
    """Each count as it was typed, with the tag or the seats that it is limited to."""
    entries: Sequence[object] = cell if isinstance(cell, list) else [cell]
    if isinstance(cell, str) and ":" in cell:
        entries = _BETWEEN_SEMICOLONS.findall(cell)
    for entry in entries:
        if isinstance(entry, dict) and entry.keys() == {"count", "among"}:
            among = entry["among"]
            yield [entry["count"]], among if isinstance(among, list | None) else str(among)
        elif isinstance(entry, str) and ":" in entry:
            try:
                count, among = count_among(entry)
                yield [count], among
            except QuoteError:
                yield [entry], None
        else:
            yield [entry] if isinstance(cell, list) else entry, None


def _change_caps(place: Place, cell: object, seats: Listing, findings: Findings) -> list[Rule]:
    counts = _counts(cell, place, "max_changes", findings)
    if counts and not any("holder" in seat.cells for seat in seats.records):
        findings.fault(
            place,
            "max_changes counts the seats taken from their present holders, but no seat has one. "
            'Give the seats a "holder", or remove max_changes.',
        )
    return [MaxChanges(count) for count in counts]


def _counts(cell: object, place: Place, field: str, findings: Findings) -> list[int]:
    if cell is None or means_nothing(cell):
        return []
    entries: Sequence[object] = cell if isinstance(cell, list) else [cell]
    if isinstance(cell, str):
        entries = _entries(cell, ";")
    counts: list[int] = []
    for entry in entries:
        if (count := whole_number(entry)) is not None:
            counts.append(count)
        else:
            findings.fault(
                place,
                f"{quoted(entry)}, under {field}, is not a count. "
                "Give a whole number, 0 or more, or leave it empty.",
            )
    return counts


def _labels(seat: Record, field: str, findings: Findings) -> list[str]:
    cell = seat.cells.get(field)
    if cell is None or means_nothing(cell):
        return []
    entries: Sequence[object] = cell if isinstance(cell, list) else [cell]
    labels = []
    for entry in _entries(cell, LIST_MARKS) if isinstance(cell, str) else entries:
        if label := name_text(entry):
            labels.append(label)
        else:
            findings.fault(seat.place, f"{quoted(entry)} is not a label for {field}. Use text.")
    return labels


def _labelled_groups(rule: type[GroupRule], seats: _Names, findings: Findings) -> Iterator[Rule]:
    """Seats that share a label in the rule's column are a group."""
    groups: dict[str, tuple[Place, str, dict[str, None]]] = {}
    for name, seat in seats.with_records():
        for label in _labels(seat, rule.key, findings) if rule.key in seat.cells else ():
            groups.setdefault(name_key(label), (seat.place, label, {}))[2][name] = None
    for place, label, members in groups.values():
        if len(members) > 1:
            yield rule(members)
        else:
            findings.notice(
                place,
                f"no other seat has the label {quoted(label)} under {rule.key}, so it keeps "
                f"nothing {rule.key}. Give the same label to all the seats of one group.",
            )
