"""From two tables to an election: each row becomes a party or a seat, a fault, or a notice."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import islice

from wsam_opt.core.names import join_names, name_key
from wsam_opt.election import Election
from wsam_opt.formats.cells.numerals import is_number, whole_number
from wsam_opt.formats.cells.vocabulary import (
    is_remark,
    is_total_label,
    means_nothing,
    mentions_total,
)
from wsam_opt.formats.documents.election import check_format
from wsam_opt.formats.faults import Findings, quoted
from wsam_opt.formats.grids.grid import Row, column_letters
from wsam_opt.formats.listing import PARTIES, SEATS, Kind, Listing, Record
from wsam_opt.formats.listings.stages import election_from_listings, equal_seats, settle
from wsam_opt.formats.options import Options
from wsam_opt.formats.tables import layouts, name_columns
from wsam_opt.formats.tables.amount_column import choose_amount
from wsam_opt.formats.tables.blocks import SAMPLE_ROWS, Block, Column, is_year, setting
from wsam_opt.formats.tables.roles import Roles, Unsettled

_RULED_LINE = re.compile(r"[-=:+_]{3,}|```\w*")


def election_from_tables(
    party_block: Block, seat_block: Block | None, options: Options, findings: Findings
) -> Election:
    """The table of seats may be missing where the options give their number."""
    parties = read_table(party_block, PARTIES, seat_block, options, findings)
    if seat_block is not None and not options.seats:
        names = {record.key for record in parties.records} if parties else set()
        seats = read_table(seat_block, SEATS, party_block, options, findings, names)
    elif parties is not None:
        replaced = seat_block.grid.origin if seat_block else ""
        seats = equal_seats(options.seats or 0, parties, replaced, findings)
    else:
        seats = None
    if parties is None or seats is None:
        settle([known for known in (parties, seats) if known], options.decimal, (), findings)
        raise findings.error()
    return election_from_listings(parties, seats, options, findings)


def read_table(
    block: Block,
    kind: Kind,
    other: Block | None,
    options: Options,
    findings: Findings,
    parties: Collection[str] = (),
    taken: Mapping[str, Column] | None = None,
) -> Listing | None:
    """None after a fault in the columns. ``parties`` are the keys of their names, once known.

    ``taken`` are the columns that the caller has found a field for.
    """
    grid, roles = block.grid, Roles(block, kind, findings)
    listing = Listing(kind, grid.origin, [], is_table=True, separator=grid.separator)
    listing.is_saved = grid.is_saved and [c.header for c in block.columns[:2]] == [*kind.fields[:2]]
    try:
        named = options.columns(kind)
        roles.chosen |= {field: c for field, c in (taken or {}).items() if field not in named}
        roles.take_named(named)
        texts = [c for c in other.columns if not c.is_numeric] if other and kind.claims else []
        mentioned = {name_key(str(cell)) for column in texts[1:] for cell in column.sample}
        if kind.claims and (columns := layouts.party_columns(roles, options, mentioned)):
            _read_above(block, listing, columns[0].position, findings)
            layouts.read_columns(roles, columns, options, listing)
        else:
            if kind.claims:
                name_columns.choose_counts(roles)
            choose_amount(roles)
            name_columns.choose_name(roles)
            if kind.claims:
                name_columns.choose_wishes(roles, _names_in(other) if roles.texts else ())
            else:
                name_columns.choose_holder(roles, parties)
                name_columns.join_second_name(roles)
            _read_rows(roles, listing, options, findings, bool(other and other.header))
    except Unsettled as error:
        findings.fault(roles.place, str(error))
        return None
    if unused := _filled_but_unused(roles):
        findings.unused.append(f"{join_names(unused, most=30)} in {grid.origin}")
    return listing


def _names_in(block: Block | None) -> set[str]:
    texts = [column.position for column in block.columns if not column.is_numeric] if block else []
    return {name_key(str(row.at(texts[0]))) for row in block.rows} if block and texts else set()


def _read_rows(
    roles: Roles, listing: Listing, options: Options, findings: Findings, expects_header: bool
) -> None:
    block, kind = roles.block, listing.kind
    positions = {field: column.position for field, column in roles.chosen.items()}
    _read_above(block, listing, positions[kind.amount], findings)
    rows = list(_body(block, listing, positions, findings))
    if block.header is None and "name" in positions:
        rows = _below_a_year(roles, rows, options, findings, expects_header)
    if kind is PARTIES:
        rows = layouts.rows_to_add_up(roles, rows, options, listing)
    if not listing.adds_up:
        _refuse_too_many(rows, positions.get("name", 0), listing)
    roles.warn_of_lost_rules()
    listing.records = _records(rows, roles)
    listing.is_per_line, listing.amount_header = roles.is_per_line, roles.chosen[kind.amount].header
    listing.spare_figures = {c.position: c.header for c in roles.unused if c.is_numeric}
    listing.spare_texts = {column.position: column.header for column in roles.texts}
    for field in filter(roles.chosen.__contains__, kind.fields):
        columns = [roles.chosen[field], *(column for glue, column in roles.joined[field] if glue)]
        listing.headers[field] = " and ".join(map(str, columns))
    if roles.is_per_line:
        listing.headers[kind.amount] += f" ÷ {roles.chosen['quantity']}"
    if block.grid.separator == ",":
        _check_split_numbers(block, rows, positions, positions[kind.amount], findings)
    if hidden := [row for row in rows if row.number in block.grid.hidden_rows]:
        numbers = join_names([str(row.number) for row in hidden])
        findings.notice(
            block.grid.place(hidden[0]),
            f"rows that are hidden ({numbers}) count as {kind.many} too. Delete those that do not.",
        )


def _filled_but_unused(roles: Roles) -> list[str]:
    """The columns by name, with those that are first filled far down."""
    block = roles.block
    spare = {column.position: column for column in roles.unused}
    taken = {column.position for column in block.columns} - spare.keys()
    late = block.rows[SAMPLE_ROWS:]
    width = max((len(row.cells) for row in late), default=0)
    filled = {position for position, column in spare.items() if column.sample}
    for position in set(range(min(width, SAMPLE_ROWS))) - taken - filled:
        if any(row.at(position) != "" for row in late):
            filled.add(position)
    return [str(spare.get(at) or f"column {column_letters(at)}") for at in sorted(filled)]


def _refuse_too_many(rows: list[Row], names: int, listing: Listing) -> None:
    """Before any number is read, unless there may be enough totals among the rows."""
    spare = len(rows) - listing.kind.most
    if spare > 0:
        cells = (row.at(names) for row in reversed(rows))
        totals = (cell for cell in cells if cell == "" or mentions_total(cell))
        if len(list(islice(totals, spare))) < spare:
            raise listing.kind.too_many(listing.origin)


def _records(rows: list[Row], roles: Roles) -> list[Record]:
    grid, kind, records = roles.block.grid, roles.kind, {}
    positions = {field: column.position for field, column in roles.chosen.items()}
    joined = [(field, *more) for field, columns in roles.joined.items() for more in columns]
    for number, row in enumerate(rows, 1):
        cells: dict[str, object] = {
            field: cell for field, position in positions.items() if (cell := row.at(position)) != ""
        }
        for field, glue, column in joined:
            if (cell := row.at(column.position)) != "" and not (glue and means_nothing(cell)):
                cells[field] = f"{cells[field]}{glue}{cell}" if field in cells else cell
        if "name" not in positions:
            cells["name"] = number
        records[row.number] = Record(grid.place(row), cells, row.cells)
    # One holder merged over several seats holds them all. One weight would not be each one's.
    shared = set(kind.extras) - {"quantity"}
    extras = {position: field for field, position in positions.items() if field in shared}
    for position, span in grid.merged:
        field, top = extras.get(position, ""), records.get(span.start)
        if top and field in top.cells:
            for number in range(span.start + 1, min(span.stop, rows[-1].number + 1)):
                if number in records:
                    records[number].cells[field] = top.cells[field]
    return list(records.values())


def _read_above(block: Block, listing: Listing, amount: int, findings: Findings) -> None:
    """The title and the settings."""
    for row in block.above:
        place, cells = block.grid.place(row), row.filled
        if found := setting(row):
            key, value = found
            if key == "format" and is_number(value):
                check_format(value, listing.origin)
            elif key != "totals" or str(value).lower() == "none":
                listing.settings[key] = (place, value)
        elif is_number(row.at(amount)) and len(cells) > 1:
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
    block: Block, rows: list[Row], positions: dict[str, int], amount: int, findings: Findings
) -> None:
    """Between commas, an unquoted 1,250 or 2,5 is two cells, and the first is a fine number."""
    following = next((c for c in block.columns if c.position == amount + 1), None)
    if following is None or block.header is None:
        return
    width = len(block.header.cells)
    shortest = min((len(row.cells) for row in rows), default=width)
    numbered = sum(is_number(row.at(amount + 1)) for row in rows[:SAMPLE_ROWS])
    is_numeric = amount + 1 in positions.values() and amount + 1 != positions.get("name")
    is_numeric = is_numeric or 2 * numbered > len(rows[:SAMPLE_ROWS])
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


def _below_a_year(
    roles: Roles, rows: list[Row], options: Options, findings: Findings, expects_header: bool
) -> list[Row]:
    """The rows without a first one such as "Kunta, 2020", where that is a header."""
    kind, chosen = roles.kind, roles.chosen
    cells = [row.at(chosen[kind.amount].position) for row in rows[:SAMPLE_ROWS]]
    if list(map(is_year, cells[:2])) != [True, False]:
        return rows
    name, place = str(rows[0].at(chosen["name"].position)), roles.block.grid.place(rows[0])
    if name_key(name) in map(name_key, (*options.keep_row, *options.leave_out)):
        return rows
    year, others = whole_number(cells[0]) or 0, roles.arithmetic.numbers(chosen[kind.amount])[1:]
    is_odd = all(5 * number < year for number in others) or all(n > 5 * year for n in others)
    keep = f"If it is a {kind.one}, give --keep-row {quoted(name)}."
    drop = f"If it is a title or a header, give --leave-out {quoted(name)}."
    if not (is_odd and expects_header):
        findings.notice(place, f"{rows[0]} is read as a {kind.one}. {drop}")
    elif year % 50 == 0:
        findings.fault(place, f"{rows[0]} could be a header with a year. {drop} {keep}")
    else:
        findings.notice(place, f"{rows[0]} is taken as the header, with a year. {keep}")
        return rows[1:]
    return rows
