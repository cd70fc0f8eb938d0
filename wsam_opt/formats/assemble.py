"""From the two listings to an election, with each fault in names and rules at its place."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.formats.faults import Findings, Place, one_line, quoted
from wsam_opt.formats.listing import Listing, Record
from wsam_opt.formats.lists import QuoteError, fields
from wsam_opt.formats.numerals import as_numeral
from wsam_opt.formats.vocabulary import means_nothing
from wsam_opt.names import name_key, suggestion
from wsam_opt.rules import Apart, Bar, Fix, MaxChanges, MaxSeats, MinSeats, Rule

LIST_MARKS = ",;|\n"
_COMPARISONS_FOR_SUGGESTIONS = 50_000


def assemble(
    parties: Listing,
    seats: Listing,
    findings: Findings,
    apart: Iterable[tuple[Place, list[object]]] = (),
) -> Election:
    """The election, once the amounts are read. Raises all the faults found so far, or warns."""
    party_names, seat_names = _Names(parties, findings), _Names(seats, findings)
    holders = [party_names.holder(seat) for seat in seats.records]
    wishes = {
        name: seat_names.listed(party, "wishes", parties.is_table)
        for name, party in party_names.with_records()
    }
    settings = seats.settings | parties.settings
    rules = [
        *_seat_rules(seat_names, party_names),
        *_count_rules(party_names, findings),
        *_labelled_groups(seat_names, findings),
        *(seat_names.group(place, group) for place, group in apart),
    ]
    for place, cap in dict(
        listing.settings["max_changes"]
        for listing in (parties, seats)
        if "max_changes" in listing.settings
    ).items():
        rules += _change_caps(place, cap, seats, findings)
    if findings.has_faults:
        raise findings.error()
    title, source = (
        str(settings[key][1]) if key in settings else "" for key in ("title", "source")
    )
    try:
        election = Election(
            {name: party.amount for name, party in party_names.with_records()},
            {name: seat.amount for name, seat in seat_names.with_records()},
            holders=holders if any(holders) else None,
            rules=rules,
            wishes=wishes,
            title=title,
            source=source,
        )
    except InputError as error:
        origins = " and ".join(dict.fromkeys([parties.origin, seats.origin]))
        raise InputError(f"{origins}: {error}") from None
    findings.give_notices()
    return election


def name_text(cell: object) -> str | None:
    """A cell as a name, or None if it cannot be one. Numbers may be names."""
    if isinstance(cell, str):
        return cell.strip()
    return str(cell) if isinstance(cell, int | Decimal) and not isinstance(cell, bool) else None


class _Names:
    """The names of one listing, and the cells elsewhere that refer to them."""

    def __init__(self, listing: Listing, findings: Findings) -> None:
        self.listing, self._findings = listing, findings
        self._names = [self._own_name(record) for record in listing.records]
        self._spelling: dict[str, str] = {}
        self._remedies: dict[str, str] = {}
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

    def _known(self, cell: object) -> str | None:
        return self._spelling.get(name_key(name_text(cell) or ""))

    def _find(self, cell: object, place: Place, field: str) -> str | None:
        name = self._known(cell)
        if name is None and self._spelling:
            self._findings.fault(
                place,
                f"{quoted(cell)}, under {field}, is not one of the {self.listing.kind.many}. "
                + self._remedy(name_text(cell) or ""),
            )
        return name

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
        name = self._known(cell)
        return name if name or means_nothing(cell) else self._find(cell, seat.place, "holder")

    def listed(self, record: Record, field: str, is_table: bool) -> list[str]:
        """The names in a JSON list, or in a cell with commas or semicolons between them."""
        cell = record.cells.get(field)
        if cell is None:
            return []
        entries: Sequence[object] = cell if isinstance(cell, list) else [cell]
        if is_table and isinstance(cell, str):
            entries = self._split(cell)
        return [name for entry in entries if (name := self._find(entry, record.place, field))]

    def _split(self, cell: str) -> list[str]:
        if self._known(cell) and not cell.startswith('"'):
            return [cell]
        # Names with commas in them may stand unquoted between semicolons or on lines of their own.
        for marks in (LIST_MARKS.replace(",", ""), LIST_MARKS):
            entries = _entries(cell, marks)
            if all(map(self._known, entries)):
                return entries
        if self._known(cell):
            return [cell]
        return [] if means_nothing(cell) else entries

    def group(self, place: Place, entries: list[object]) -> Apart:
        found = [self._find(entry, place, "apart") for entry in entries]
        names = [name for name in found if name]
        if len(found) < 2 or len(set(names)) < len(names):
            self._findings.fault(place, "name two or more different seats, each once.")
        return Apart(names)


def _entries(cell: str, marks: str) -> list[str]:
    try:
        return [name for name, _ in fields(cell, marks) if name]
    except QuoteError:
        return [cell]


def _seat_rules(seats: _Names, parties: _Names) -> Iterator[Rule]:
    for field, rule in (("fixed", Fix), ("barred", Bar)):
        for name, seat in seats.with_records():
            if field in seat.cells:
                for party in parties.listed(seat, field, seats.listing.is_table):
                    yield rule(name, party)


def _count_rules(parties: _Names, findings: Findings) -> Iterator[Rule]:
    for field, rule in (("min_seats", MinSeats), ("max_seats", MaxSeats)):
        for name, party in parties.with_records():
            for count in _counts(party.cells.get(field), party.place, field, findings):
                yield rule(name, count)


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
        numeral = as_numeral(entry)
        readings = () if numeral is None or numeral.unit else numeral[:2]
        whole = {int(value) for value in readings if value is not None and value.denominator == 1}
        if len(whole) == 1 and min(whole) >= 0:
            counts += whole
        else:
            findings.fault(
                place,
                f"{quoted(entry)}, under {field}, is not a count. "
                "Give a whole number, 0 or more, or leave it empty.",
            )
    return counts


def _labelled_groups(seats: _Names, findings: Findings) -> Iterator[Rule]:
    """Seats that share a label under "apart" go to different parties."""
    groups: dict[str, tuple[Place, str, dict[str, None]]] = {}
    for name, seat in seats.with_records():
        cell = seat.cells.get("apart")
        if cell is None or means_nothing(cell):
            continue
        entries: Sequence[object] = cell if isinstance(cell, list) else [cell]
        for entry in _entries(cell, LIST_MARKS) if isinstance(cell, str) else entries:
            if label := name_text(entry):
                groups.setdefault(name_key(label), (seat.place, label, {}))[2][name] = None
            else:
                findings.fault(seat.place, f"{quoted(entry)} is not a label for apart. Use text.")
    for place, label, members in groups.values():
        if len(members) > 1:
            yield Apart(members)
        else:
            findings.notice(
                place,
                f"no other seat has the label {quoted(label)} under apart, so it keeps nothing "
                "apart. Give the same label to all the seats that must go to different parties.",
            )
