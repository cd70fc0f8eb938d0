"""An estate as a JSON document or as two tables, and the template to fill in."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from wsam_opt.estates.estate import Estate
from wsam_opt.formats import Table, election_document, election_tables, json_number
from wsam_opt.formats.atomic import StrPath
from wsam_opt.formats.documents.election import FORMAT
from wsam_opt.formats.writing.template import write_example

_COLUMNS = {
    "Heirs": ["name", "share", "gifts", "wishes", "claim", "rank"],
    "Inventory": ["name", "kind", "value", "debt", "quantity", "fixed", "barred", "together"],
}
_HELP = [
    ("Where", "What to write"),
    ("", "Overwrite the example, save the file, and run: wsam estate FILE -o statement.html"),
    ("title", "The heading of the statement."),
    ("currency", "A sign or a code, such as £ or CHF. Every amount is in this one currency."),
    ("Heirs", "One row for each heir, and for each creditor who takes assets in kind."),
    ("share", "An heir's share, such as 1/3 or 25%. The shares add up to the whole."),
    ("gifts", "What the heir was given earlier, if it counts against their share."),
    ("wishes", "The assets that they would like, with commas or semicolons between them."),
    ("claim", "For a creditor, in place of a share: what they are owed."),
    ("rank", "For a creditor: rank 1 is paid in full before rank 2, and all before the heirs."),
    ("Inventory", "One row for each thing that the estate has or owes."),
    ("kind", "asset: goes whole to one person. cash: can be split. debt: is paid in money."),
    ("value", "What one piece is worth, or what is owed. Write 0 for a keepsake."),
    ("debt", "A debt that goes with the asset, such as a mortgage. Do not list it again."),
    ("quantity", "How many equal pieces there are, if they may go to different people."),
    ("fixed", "The person who must get the asset. It counts towards their share."),
    ("barred", "Those who must not get it, with commas or semicolons between them."),
    ("together", "Any label. Assets with the same label go to one person."),
    ("apart", "Any label. Assets with the same label go to different people."),
    ("", "The tool does the arithmetic. It knows no country's law or tax."),
]


def estate_document(estate: Estate) -> dict[str, Any]:
    """The estate in the JSON file format, with a line for each piece."""
    roster = election_document(estate.roster)
    people, things = ({e["name"]: e for e in roster[key]} for key in ("parties", "seats"))

    def entry(line: Any, named: dict[str, Any]) -> dict[str, Any]:
        name, amount, *more = line._asdict().items()
        figures = {key: json_number(x) for key, x in [amount, *more] if x or key == amount[0]}
        rules = named.get(line.name, {}).items()
        return dict([name]) | figures | {k: v for k, v in rules if k not in ("votes", "weight")}

    document = {
        "format": FORMAT,
        **{key: getattr(estate, key) for key in ("title", "currency", "source")},
        "creditors": [entry(line, people) for line in estate.creditors],
        "heirs": [entry(line, people) | {"share": str(line.share)} for line in estate.heirs],
        "assets": [entry(line, things) for line in estate.assets],
        "cash": [entry(line, {}) for line in estate.cash],
        "debts": [entry(line, {}) for line in estate.debts],
        **{key: roster.get(key, []) for key in ("apart", "together")},
    }
    return {key: value for key, value in document.items() if value not in ("", [])}


def estate_tables(estate: Estate) -> list[Table]:
    """The table of heirs and creditors, and the inventory."""
    document, tables = estate_document(estate), []
    settings = [[key, document[key]] for key in ("title", "currency", "source") if key in document]
    lists = {"creditors": "", "heirs": ""}, {"assets": "asset", "cash": "cash", "debts": "debt"}
    for name, kinds, roster in zip(_COLUMNS, lists, election_tables(estate.roster), strict=True):
        texts = {row[0]: dict(zip(roster.header[2:], row[2:], strict=True)) for row in roster.rows}
        header = list(dict.fromkeys([*_COLUMNS[name], *roster.header[2:]]))
        header += ["apart"] * (name == "Inventory" and "apart" not in header)
        entries = [
            entry | {"kind": kind} | (texts[entry["name"]] if kind in ("", "asset") else {})
            for key, kind in kinds.items()
            for entry in document.get(key, [])
        ]
        above = [*(settings if name == "Heirs" else []), *roster.preamble[:-1]]
        rows = [[entry.get(column) for column in header] for entry in entries]
        tables.append(Table(name, [*above, []] if above else [], header, rows))
    return tables


def write_estate_template(path: StrPath) -> list[Path]:
    """Write an example to overwrite, and return its files. Nothing that exists is replaced."""
    example = Estate(
        {
            "Heir A": {"share": "1/3", "wishes": ["House", "Photos"]},
            "Heir B": {"share": "1/3", "gifts": 24000},
            "Heir C": "1/3",
        },
        {"House": {"value": 300000, "debt": 120000}, "Car": 12000, "Photos": 0},
        cash={"Savings": 60000},
        debts={"Funeral": 6000},
        title="An estate",
        currency="£",
    )
    text = json.dumps(estate_document(example), indent=2, ensure_ascii=False) + "\n"
    return write_example(path, estate_tables(example), text.encode(), _HELP)
