"""From two tables to an election: each row becomes a party or a seat, a fault, or a notice."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from itertools import islice

from wsam_opt.core.names import join_names, name_key
from wsam_opt.election import Election
from wsam_opt.formats.cells.numerals import is_number
from wsam_opt.formats.cells.vocabulary import is_remark, is_total_label, mentions_total
from wsam_opt.formats.documents.election import check_format
from wsam_opt.formats.faults import Findings, quoted
from wsam_opt.formats.grids.grid import Grid, Row
from wsam_opt.formats.listing import PARTIES, SEATS, Kind, Listing, Record
from wsam_opt.formats.listings.amounts import read_amounts
from wsam_opt.formats.listings.assemble import assemble
from wsam_opt.formats.options import Options
from wsam_opt.formats.tables.blocks import Block, is_year, setting
from wsam_opt.formats.tables.roles import Roles, Unsettled

_BYSTANDER_ROWS = 200
_RULED_LINE = re.compile(r"[-=:+_]{3,}|```\w*")


def election_from_tables(
    party_block: Block, seat_block: Block, options: Options, findings: Findings
) -> Election:
    parties = _listing(party_block, PARTIES, options, (), findings)
    records = parties.records if parties else []
    names = {name_key(str(record.cells.get("name"))) for record in records}
    seats = _listing(seat_block, SEATS, options, names, findings)
    read_amounts([listing for listing in (parties, seats) if listing], options.decimal, findings)
    if parties is None or seats is None:
        raise findings.error()
    return assemble(parties, seats, findings)


def _listing(
    block: Block, kind: Kind, options: Options, parties: Collection[str], findings: Findings
) -> Listing | None:
    roles = Roles(block, kind, findings)
    try:
        roles.choose(options.columns(kind), parties)
    except Unsettled as error:
        findings.fault(roles.place, str(error))
        return None
    grid = block.grid
    positions = {field: column.position for field, column in roles.chosen.items()}
    listing = Listing(kind, grid.origin, [], is_table=True, separator=grid.separator)
    _read_above(block, listing, positions, findings)
    rows = list(_body(block, listing, positions, findings))
    _refuse_too_many(rows, positions.get("name", 0), listing)
    listing.records = _records(rows, grid, positions, kind)
    unused = [column.position for column in roles.unused if column.is_numeric]
    listing.bystanders = [
        (grid.place(row), cell)
        for row in rows[:_BYSTANDER_ROWS]
        for position in unused[:_BYSTANDER_ROWS]
        if isinstance(cell := row.at(position), str)
    ]
    if grid.separator == ",":
        _check_split_numbers(block, rows, positions, findings)
    _warn_of_doubtful_rows(block, rows, listing, findings)
    return listing


def _refuse_too_many(rows: list[Row], names: int, listing: Listing) -> None:
    """Before any number is read, unless there may be enough totals among the rows."""
    spare = len(rows) - listing.kind.most
    if spare > 0:
        cells = (row.at(names) for row in reversed(rows))
        totals = (cell for cell in cells if cell == "" or mentions_total(cell))
        if len(list(islice(totals, spare))) < spare:
            raise listing.kind.too_many(listing.origin)


def _records(rows: list[Row], grid: Grid, positions: dict[str, int], kind: Kind) -> list[Record]:
    records = {}
    for number, row in enumerate(rows, 1):
        cells: dict[str, object] = {
            field: cell for field, position in positions.items() if (cell := row.at(position)) != ""
        }
        if "name" not in positions:
            cells["name"] = number
        records[row.number] = Record(grid.place(row), cells)
    # One holder merged over several seats holds them all. One weight would not be each one's.
    extras = {position: field for field, position in positions.items() if field in kind.extras}
    for column, span in grid.merged:
        field, top = extras.get(column), records.get(span.start)
        if top and field in top.cells:
            for number in range(span.start + 1, min(span.stop, rows[-1].number + 1)):
                if number in records:
                    records[number].cells[field] = top.cells[field]
    return list(records.values())


def _read_above(
    block: Block, listing: Listing, positions: dict[str, int], findings: Findings
) -> None:
    """The title and the settings."""
    for row in block.above:
        place, cells = block.grid.place(row), row.filled
        if found := setting(row):
            key, value = found
            if key == "format" and is_number(value):
                check_format(value, listing.origin)
            elif key != "totals" or str(value).lower() == "none":
                listing.settings[key] = (place, value)
        elif is_number(row.at(positions[listing.kind.amount])) and len(cells) > 1:
            findings.notice(place, f"{row} stands above the header, and is left out.")
        elif len(cells) == 1 and not is_remark(cells[0]) and block.header is not None:
            listing.settings.setdefault("title", (place, cells[0]))
        elif block.header is None:
            findings.notice(place, f"{row} is taken as a title, and is left out.")


def _body(
    block: Block, listing: Listing, positions: dict[str, int], findings: Findings
) -> Iterator[Row]:
    """The rows that are meant as parties or seats."""
    amount, names = positions[listing.kind.amount], positions.get("name", 0)
    header = block.header.cells if block.header else None
    for row in block.rows:
        cell, name = row.at(amount), row.at(names)
        if not isinstance(cell, str) or (cell[:1].isdigit() and cell[-1].isdigit()):
            if name == "max_changes":
                listing.settings["max_changes"] = (block.grid.place(row), cell)
            elif row.cells != header:
                yield row
        elif (excuse := _excuse(row, block, positions, amount)) is None:
            yield row
        elif excuse:
            findings.notice(block.grid.place(row), f"{row} is left out as {excuse}.")


def _excuse(row: Row, block: Block, positions: dict[str, int], amount: int) -> str | None:
    """What a row without a plain number is, if not a fault. Empty if that needs no mention."""
    cells, cell, name = row.filled, str(row.at(amount)), row.at(positions.get("name", amount))
    if block.header and cells == block.header.filled:
        return ""
    if all(_RULED_LINE.fullmatch(str(part)) for part in cells):
        return ""
    if all(row.at(position) == "" for position in positions.values()):
        if _is_shifted(row, amount):
            return None
        return "" if all(map(is_number, cells)) else "a remark"
    if is_total_label(name) and (
        cell.upper().startswith("=SU") or (not cell and row is block.rows[-1])
    ):
        return "a row of totals"
    if block.header and row is block.rows[0] and name == "" and not any(map(is_number, cells)):
        return "part of the header"
    return "a remark" if is_remark(cells[0]) and not is_number(cell) else None


def _is_shifted(row: Row, amount: int) -> bool:
    """Whether a name and a number stand in the wrong columns, rather than a note at the side."""
    beside = row.cells[amount + 1 : amount + 3]
    return (
        len(beside) == 2 and beside[0] != "" and not is_number(beside[0]) and is_number(beside[1])
    )


def _check_split_numbers(
    block: Block, rows: list[Row], positions: dict[str, int], findings: Findings
) -> None:
    """Between commas, an unquoted 1,250 or 2,5 is two cells, and the first is a fine number."""
    amount = positions.get("votes", positions.get("weight", 0))
    following = next((c for c in block.columns if c.position == amount + 1), None)
    if following is None or block.header is None:
        return
    width = len(block.header.cells)
    shortest = min((len(row.cells) for row in rows), default=width)
    numbered = sum(is_number(row.at(amount + 1)) for row in rows[:_BYSTANDER_ROWS])
    is_numeric = amount + 1 in positions.values() and amount + 1 != positions.get("name")
    is_numeric = is_numeric or 2 * numbered > len(rows[:_BYSTANDER_ROWS])
    for row in rows:
        head, tail = str(row.at(amount)), str(row.at(amount + 1))
        if not tail[:1].isdigit():
            continue
        is_long = len(row.cells) > max(width, shortest * (row.cells[-1] == ""))
        is_stray = following.header == "" or (not is_numeric and len(row.cells) > shortest)
        is_odd = not is_numeric and re.fullmatch(r"\d{3}(\.\d+)?", tail)
        if (is_long or is_stray or is_odd) and is_number(f"{head},{tail}"):
            report = findings.fault if is_long or is_stray else findings.notice
            report(
                block.grid.place(row),
                f"{quoted(f'{head},{tail}')} looks like one number, but its comma divides it into "
                f"two cells. If it is one, put it in double quotes. If {quoted(head)} is the whole "
                "number, give every row as many cells as the header has.",
            )


def _warn_of_doubtful_rows(
    block: Block, rows: list[Row], listing: Listing, findings: Findings
) -> None:
    kind, grid = listing.kind, block.grid
    if hidden := [row for row in rows if row.number in grid.hidden_rows]:
        numbers = join_names([str(row.number) for row in hidden])
        findings.notice(
            grid.place(hidden[0]),
            f"rows that are hidden ({numbers}) count as {kind.many} too. Delete those that do not.",
        )
    years = [is_year(str(record.cells.get(kind.amount))) for record in listing.records[:2]]
    if block.header is None and years == [True, False]:
        findings.notice(
            grid.place(rows[0]),
            f"{rows[0]} is read as a {kind.one}. If it is a title or a header, "
            f'put the header "name" and "{kind.amount}" below it.',
        )
