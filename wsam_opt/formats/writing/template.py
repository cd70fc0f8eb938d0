"""Files to fill in: a workbook, a JSON file, or a folder with two tables."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Sequence
from pathlib import Path

from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.formats.atomic import StrPath, unwritable, write_atomically
from wsam_opt.formats.listing import KINDS
from wsam_opt.formats.writing.election import Table, election_document, election_tables
from wsam_opt.rules import GROUP_RULES

# No rule is set, since one that the user overlooked would bind the real election.
_EXAMPLE = Election(
    votes={"Red": 60, "Blue": 30, "Green": 10},
    weights={"Finance": 10, "Planning": 6, "Schools": 4, "Culture": 2.5},
)
_HELP = [
    ("Column", "What to write"),
    ("name", "Overwrite the examples: one row for each party, and one for each seat."),
    ("votes", "Votes, members or a share, such as 60, 25% or 1/3."),
    ("weight", "What the seat is worth: a size, a budget or a value, above 0."),
    ("", "The other columns may stay empty."),
    ("min_seats", "The party gets at least this many seats."),
    ("max_seats", "The party gets at most this many seats."),
    ("wishes", "The seats that the party would like, with semicolons between them."),
    ("tiebreak", "A second figure for each party. The higher wins a method's tie."),
    ("holder", "The party that has the seat now."),
    ("fixed", "The party that must get the seat."),
    ("barred", "The parties that must not get the seat, with semicolons between them."),
    ("apart", "Any label. Seats with the same label go to different parties."),
    ("together", "Any label. Seats with the same label go to one party."),
    ("tags", "Kinds of seat, such as chair. Under min_seats, 1:chair then counts only those."),
    ("quantity", "How many seats of this weight there are, if more than one."),
]


def write_template(path: StrPath) -> list[Path]:
    """Write an example to overwrite, and return its files. Nothing that exists is replaced."""
    return write_example(path, _tables(), _json(), _HELP)


def write_example(
    path: StrPath, tables: Sequence[Table], as_json: bytes, help_rows: Sequence[tuple[str, str]]
) -> list[Path]:
    target = Path(path)
    suffix = "" if target.is_dir() else target.suffix.lower()
    if suffix == ".json":
        files = {target: as_json}
    elif suffix == ".xlsx":
        files = {target: _workbook(tables, help_rows)}
    elif not suffix:
        files = {target / f"{table.name.lower()}.csv": _csv(table) for table in tables}
    else:
        raise InputError(
            f'Cannot write a template as "{suffix}". End the name with .xlsx or .json, '
            "or give a folder's name for two CSV tables."
        )
    try:
        for file in files:
            if file.exists():
                raise InputError(f"{file} exists already. Choose another name, or remove it.")
        if not suffix:
            target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unwritable(path, error) from None
    for file, data in files.items():
        write_atomically(file, data)
    return list(files)


def _tables() -> list[Table]:
    return [
        table._replace(
            header=list(kind.fields),
            rows=[[*row, *[None] * len(kind.extras)] for row in table.rows],
        )
        for kind, table in zip(KINDS, election_tables(_EXAMPLE), strict=True)
    ]


def _json() -> bytes:
    document = election_document(_EXAMPLE)
    unset: dict[str, object] = {"min_seats": None, "max_seats": None, "wishes": []}
    parties = [party | unset for party in document["parties"]]
    seats = [
        seat | {"holder": None, "fixed": None, "barred": [], "tags": []}
        for seat in document["seats"]
    ]
    lines = [f'  "format": {document["format"]}', '  "title": ""']
    for key, entries in (("parties", parties), ("seats", seats)):
        rows = ",\n".join(f"    {json.dumps(entry)}" for entry in entries)
        lines.append(f'  "{key}": [\n{rows}\n  ]')
    return (
        "{\n" + ",\n".join([*lines, *(f'  "{rule.key}": []' for rule in GROUP_RULES)]) + "\n}\n"
    ).encode()


def _csv(table: Table) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(table.all_rows)
    return text.getvalue().encode()


def _workbook(tables: Sequence[Table], help_rows: Sequence[tuple[str, str]]) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        text = book.add_format({"num_format": "@"})  # or a typed 1/3 would become a date
        for table in tables:
            sheet = book.add_worksheet(table.name)
            sheet.set_column(0, 0, 28, text)
            sheet.set_column(1, 1, 14, text if table.header[1] in ("votes", "share") else None)
            sheet.set_column(2, len(table.header) - 1, 16)
            sheet.freeze_panes(len(table.preamble) + 1, 0)
            for number, row in enumerate(table.all_rows):
                sheet.write_row(number, 0, row, bold if number == len(table.preamble) else None)
        sheet = book.add_worksheet("Help")
        sheet.set_column(0, 0, 14)
        sheet.set_column(1, 1, 80)
        for number, line in enumerate(help_rows):
            sheet.write_row(number, 0, line, None if number else bold)
        for sheet in book.worksheets():  # so that a printed row stays on one page
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
    return data.getvalue()
