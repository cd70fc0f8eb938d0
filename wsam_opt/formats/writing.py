"""An election as a JSON document or as two tables, either of which reads back whole."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from wsam_opt.election import Election
from wsam_opt.exact import exact_text
from wsam_opt.formats.assemble import LIST_MARKS
from wsam_opt.formats.document import FORMAT, SETTINGS
from wsam_opt.formats.listing import PARTIES, SEATS, Kind
from wsam_opt.formats.lists import in_quotes
from wsam_opt.formats.numerals import DIGITS_OF_A_DOUBLE, MOST_TYPED_PLACES
from wsam_opt.formats.vocabulary import mentions_total
from wsam_opt.names import name_key
from wsam_opt.rules import Apart, Bar, Fix, MaxChanges, MaxSeats, MinSeats

Cell = str | int | float | None

_ALWAYS_LISTS = ("wishes", "barred")


class Table(NamedTuple):
    """A sheet to write. Strings must be written as text, whatever they look like."""

    name: str
    preamble: list[list[Cell]]  # settings such as the title, above the header
    header: list[str]
    rows: list[list[Cell]]

    @property
    def all_rows(self) -> list[list[Cell]]:
        return [*self.preamble, list(self.header), *self.rows]


def json_number(value: Fraction) -> int | float | str:
    """A number where every reader keeps all its digits, and else a string.

    >>> [json_number(Fraction(text)) for text in ("3", "2.5", "1/3", "10000000000000001")]
    [3, 2.5, '1/3', '10000000000000001']
    """
    if value.denominator == 1:
        return value.numerator if value.numerator < 10**DIGITS_OF_A_DOUBLE else str(value)
    text = exact_text(value)
    is_short = (
        len(text) <= DIGITS_OF_A_DOUBLE + 1 and len(text.partition(".")[2]) <= MOST_TYPED_PLACES
    )
    return float(text) if is_short and "/" not in text else text


def election_document(election: Election) -> dict[str, Any]:
    """The election in the JSON file format, with no key that has nothing to say."""
    lists: dict[tuple[str, str], list[object]] = defaultdict(list)
    for party, wishes in zip(election.parties, election.wishes, strict=True):
        lists["wishes", party] += wishes
    for rule in election.rules:
        match rule:
            case Fix() | Bar():
                lists["fixed" if isinstance(rule, Fix) else "barred", rule.seat].append(rule.party)
            case MinSeats() | MaxSeats():
                field = "min_seats" if isinstance(rule, MinSeats) else "max_seats"
                lists[field, rule.party].append(rule.count)
    for seat, holder in zip(election.seats, election.holders or (), strict=False):
        if holder is not None:
            lists["holder", seat].append(holder)

    def entries(kind: Kind, names: Sequence[str], amounts: Sequence[Fraction]) -> list[object]:
        return [
            {"name": name, kind.amount: json_number(amount)}
            | {
                field: values if field in _ALWAYS_LISTS else _one_or_list(values)
                for field in kind.extras
                if (values := lists.get((field, name)))
            }
            for name, amount in zip(names, amounts, strict=True)
        ]

    caps = [rule.count for rule in election.rules if isinstance(rule, MaxChanges)]
    document = {
        "format": FORMAT,
        "title": election.title,
        "source": election.source,
        "parties": entries(PARTIES, election.parties, election.votes),
        "seats": entries(SEATS, election.seats, election.weights),
        "apart": [list(rule.seats) for rule in election.rules if isinstance(rule, Apart)],
        "max_changes": _one_or_list(caps),
    }
    return {key: value for key, value in document.items() if value not in ("", [])}


def _one_or_list(values: Sequence[object]) -> object:
    return values[0] if len(values) == 1 else values


def election_tables(election: Election) -> tuple[Table, Table]:
    """The tables of parties and of seats. Only the columns that are in use are there."""
    document = election_document(election)
    labels: dict[str, list[str]] = defaultdict(list)
    for number, group in enumerate(document.get("apart", []), 1):
        for seat in group:
            labels[seat].append(f"group {number}")
    for seat in document["seats"]:
        if seat["name"] in labels:
            seat["apart"] = labels[seat["name"]]
    settings = {key: value for key, value in document.items() if key in SETTINGS}
    return (
        _table(PARTIES, document["parties"], settings, election.seats),
        _table(SEATS, document["seats"], {}, election.parties),
    )


def _table(
    kind: Kind, entries: list[dict[str, Any]], settings: dict[str, Any], others: Sequence[str]
) -> Table:
    known = set(map(name_key, others))

    def cell(field: str, value: Any) -> Cell:
        if field == "fixed" and isinstance(value, str):
            value = [value]
        return _joined(value, known) if isinstance(value, list) else value

    if any(mentions_total(entry["name"]) for entry in entries):
        settings = settings | {"totals": "none"}
    preamble = [[key, cell(key, value)] for key, value in settings.items()]
    header = [field for field in kind.fields if any(field in entry for entry in entries)]
    rows = [[cell(field, entry.get(field)) for field in header] for entry in entries]
    return Table(kind.many.title(), [*preamble, []] if preamble else [], header, rows)


def _joined(values: list[object], known: set[str]) -> str:
    names = list(map(str, values))
    plain = "; ".join(names)
    has_marks = any(mark in name for name in names for mark in LIST_MARKS + '"')
    if has_marks or (len(names) > 1 and name_key(plain) in known):
        return "; ".join(map(in_quotes, names))
    return plain
