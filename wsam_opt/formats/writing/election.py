"""An election as a JSON document or as two tables, either of which reads back whole."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from wsam_opt.core.exact import exact_text
from wsam_opt.core.names import as_names, name_key
from wsam_opt.election import Election
from wsam_opt.formats.cells.guards import CONTINUED, pieces
from wsam_opt.formats.cells.lists import in_quotes
from wsam_opt.formats.cells.numerals import DIGITS_OF_A_DOUBLE, MOST_TYPED_PLACES
from wsam_opt.formats.cells.vocabulary import mentions_total
from wsam_opt.formats.documents.election import FORMAT, SETTINGS
from wsam_opt.formats.listing import PARTIES, SEATS, Kind
from wsam_opt.formats.listings.assemble import LIST_MARKS
from wsam_opt.rules import GROUP_RULES, MaxChanges

Cell = str | int | float | None

_ALWAYS_LISTS = ("wishes", "barred", "tags")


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
        return value.numerator if abs(value.numerator) < 10**DIGITS_OF_A_DOUBLE else str(value)
    text = exact_text(value)
    is_short = (
        len(text) <= DIGITS_OF_A_DOUBLE + 1 and len(text.partition(".")[2]) <= MOST_TYPED_PLACES
    )
    return float(text) if is_short and "/" not in text else text


def election_document(election: Election) -> dict[str, Any]:
    """The election in the JSON file format, with no key that has nothing to say."""
    lists: dict[tuple[str, str | None], list[object]] = defaultdict(list)
    for party, wishes in zip(election.parties, election.wishes, strict=True):
        lists["wishes", party] += wishes
    for seat, tags in zip(election.seats, election.tags, strict=False):
        lists["tags", seat] += tags
    for party, figure in zip(election.parties, election.tiebreak, strict=False):
        lists["tiebreak", party].append(json_number(figure))
    for rule in election.rules:
        owner, value = rule._saved()
        lists[rule.key, owner].append(value)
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

    document = {
        "format": FORMAT,
        "title": election.title,
        "source": election.source,
        "unit": election.unit,
        "nouns": list(election.nouns),
        "parties": entries(PARTIES, election.parties, election.votes),
        "seats": entries(SEATS, election.seats, election.weights),
        **{rule.key: lists[rule.key, None] for rule in GROUP_RULES},
        MaxChanges.key: _one_or_list(lists[MaxChanges.key, None]),
    }
    return {key: value for key, value in document.items() if value not in ("", [])}


def _one_or_list(values: Sequence[object]) -> object:
    return values[0] if len(values) == 1 else values


def election_tables(election: Election) -> tuple[Table, Table]:
    """The tables of parties and of seats. Only the columns that are in use are there."""
    document = election_document(election)
    seats = {seat["name"]: seat for seat in document["seats"]}
    for rule in GROUP_RULES:
        for number, group in enumerate(document.get(rule.key, []), 1):
            for name in group:
                seats[name].setdefault(rule.key, []).append(f"group {number}")
    settings = {key: value for key, value in document.items() if key in SETTINGS}
    return (
        _table(PARTIES, document["parties"], settings, election.seats),
        _table(SEATS, document["seats"], {}, election.parties),
    )


def with_settings(table: Table, settings: Mapping[str, Any]) -> Table:
    """The table of parties with another title, unit or nouns above it. An empty one is dropped."""
    rows = [row for row in table.preamble if row and row[0] not in settings]
    rows += [[key, _setting(value)] for key, value in settings.items() if value]
    return table._replace(preamble=[*rows, []] if rows else [])


def _setting(value: Any) -> Cell:
    return value if isinstance(value, str) else ", ".join(value)


def _table(
    kind: Kind, entries: list[dict[str, Any]], settings: dict[str, Any], others: Sequence[str]
) -> Table:
    known = set(map(name_key, others))

    def cell(field: str, value: Any) -> Cell:
        if field == "nouns":
            return _setting(value)
        if field == "fixed" and isinstance(value, str):
            value = [value]
        entries = value if isinstance(value, list) else [value]
        if any(isinstance(entry, dict) for entry in entries):
            return "; ".join(map(_count_text, entries))
        return _joined(value, known) if isinstance(value, list) else value

    if any(mentions_total(entry["name"]) for entry in entries):
        settings = settings | {"totals": "none"}
    preamble = [[key, cell(key, value)] for key, value in settings.items()]
    header = [field for field in kind.fields if any(field in entry for entry in entries)]
    rows = [[cell(field, entry.get(field)) for field in header] for entry in entries]
    for column in reversed(range(len(header))):
        _continue_long_cells(header, rows, column)
    return Table(kind.many.title(), [*preamble, []] if preamble else [], header, rows)


def _continue_long_cells(header: list[str], rows: list[list[Cell]], column: int) -> None:
    """What a cell cannot hold, such as 2,000 wishes, goes on in new columns beside it."""
    cells = [pieces(text) if isinstance(text := row[column], str) else [text] for row in rows]
    if (width := max(map(len, cells))) > 1:
        header[column + 1 : column + 1] = [header[column] + CONTINUED] * (width - 1)
        for row, parts in zip(rows, cells, strict=True):
            row[column : column + 1] = [*parts, *[None] * (width - len(parts))]


def _count_text(count: int | dict[str, Any]) -> str:
    if isinstance(count, int):
        return str(count)
    among = count["among"]
    names = [in_quotes(n) if set(n) & set(LIST_MARKS + '"') else n for n in as_names(among)]
    return (
        f"{count['count']}:{','.join(names)}{',' * (isinstance(among, list) and len(among) == 1)}"
    )


def _joined(values: list[object], known: set[str]) -> str:
    names = list(map(str, values))
    plain = "; ".join(names)
    has_marks = any(mark in name for name in names for mark in LIST_MARKS + '"')
    if has_marks or (len(names) > 1 and name_key(plain) in known):
        return "; ".join(map(in_quotes, names))
    return plain
