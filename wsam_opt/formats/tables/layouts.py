"""Results as they are published: with a column for each party, or with several rows for each."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

from wsam_opt.core.names import join_names, name_key
from wsam_opt.formats.cells.headers import COUNTING, has_any, has_word, meanings
from wsam_opt.formats.cells.labels import row_label
from wsam_opt.formats.cells.numerals import is_number
from wsam_opt.formats.cells.vocabulary import is_remark, means_nothing, mentions_total
from wsam_opt.formats.faults import quoted
from wsam_opt.formats.grids.grid import Row
from wsam_opt.formats.listing import Listing, Record
from wsam_opt.formats.options import Options
from wsam_opt.formats.tables.amount_column import is_ballot_number
from wsam_opt.formats.tables.blocks import Column, is_year
from wsam_opt.formats.tables.roles import Roles, Unsettled, listed

_AS_COLUMNS = "If each column is a party, give --parties-in columns, which adds up the rows."


def party_columns(roles: Roles, options: Options, named: Collection[str]) -> list[Column]:
    """The columns that are parties, or none. ``named`` are the keys that the other table uses."""
    if options.parties_in == "rows" or options.party_column:
        return []
    label = _label_column(roles)
    chosen = roles.chosen.get(roles.kind.amount)
    figures = [c for c in roles.block.columns if c is chosen or c in roles.figures]
    figures = [c for c in figures if c.header != "" and c is not label]
    figures = [c for c in figures if "share" not in meanings(c.header)]
    counts = [c for c in figures if has_any(c.header, COUNTING, exactly=True)]
    columns = [column for column in figures if column not in counts]
    parties = [
        c for c in columns if not mentions_total(c.header) and not row_label(str(c.header))[1]
    ]
    if options.parties_in == "columns":
        if not parties:
            raise Unsettled("--parties-in columns needs a header of parties, over their numbers.")
        return columns
    labels = [] if label is None else label.sample
    is_turned = bool(labels) and all(has_any(cell, COUNTING, exactly=True) for cell in labels)
    is_turned = is_turned and any(has_any(cell, ("votes", "members", "share")) for cell in labels)
    if len(parties) < 2 or any(_is_figure_of_a_row(roles, column) for column in parties):
        return []
    if not is_turned and (
        (label and has_any(label.header, ("party",)) and not has_word(label.header, "area", tier=0))
        or any(name_key(str(cell)) in named for cell in labels)
    ):
        return []
    sums = [c for c in counts if roles.arithmetic.is_sum(c, parties)]
    if len(sums) < len(counts) or (label is None and len(roles.block.rows) > 1 and counts):
        return []
    is_sure = is_turned or any(name_key(str(column.header)) in named for column in parties)
    is_sure = is_sure or (label is None and len(roles.block.rows) == 1)
    if label and has_word(label.header, "area", tier=0):
        is_sure = is_sure or all(has_word(column.header, "votes", tier=0) for column in sums)
    if is_sure and not chosen:
        roles.notice(
            f"{listed(parties)} are taken as the parties, with the sum of each column as its "
            f"{roles.kind.amount}. If the rows are the parties, give --parties-in rows."
        )
        return columns
    if chosen or sums:
        roles.notice(f"the rows are taken as the parties, and not {listed(parties)}. {_AS_COLUMNS}")
        return []
    raise Unsettled(
        f"the parties could be the columns, {listed(parties)}, or the rows. {_AS_COLUMNS} "
        "If each row is one, give --parties-in rows."
    )


def _label_column(roles: Roles) -> Column | None:
    """The one that says what each row is."""
    first = roles.block.columns[0]
    is_label = first.header == "" or any(has_word(first.header, w) for w in ("area", "occasion"))
    is_label = is_label or (len(first.sample) > 1 and first.is_serial)
    return next(iter(roles.texts), first if is_label else None)


def _is_figure_of_a_row(roles: Roles, column: Column) -> bool:
    """Whether a header such as "Votes 2024" or "Count" cannot be a party's name."""
    header = str(column.header)
    has_year = any(is_year(header[at : at + 4]) for at in range(len(header)))
    is_term = any(has_word(header, word) for word in ("count", "occasion", "least", "most"))
    is_label = roles.arithmetic.is_constant(column) and roles.arithmetic.are_counts(column, 3)
    return has_year or is_term or is_label or is_number(header)


def read_columns(
    roles: Roles, columns: Sequence[Column], options: Options, listing: Listing
) -> None:
    """A record for each cell, to be added up by party."""
    label, block = _label_column(roles), roles.block
    rows = [
        row
        for row in block.rows
        if not is_remark(row.filled[0]) and row.cells != (block.header or row).cells
    ]
    if label is not None:
        rows = _without_parts(roles, rows, [label], options, listing)
        kinds = [row for row in rows if has_any(row.at(label.position), COUNTING, exactly=True)]
        votes = [row for row in kinds if has_word(row.at(label.position), "votes", tier=0)]
        if len(votes) == 1 and len(rows) > 1:
            roles.notice(f"only the row {quoted(votes[0].at(label.position))} is used.")
            rows = votes
        years = [row for row in rows if is_year(row.at(label.position))]
        if len(rows) > 1 and not votes and (apart := kinds or years) and not options.add_up:
            raise Unsettled(_different_polls([row.at(label.position) for row in apart]))
        roles.chosen["part"] = label
    for row in rows:
        part = (
            {}
            if label is None
            else {"part": row.at(label.position) or "Total" * _is_last(row, rows)}
        )
        for column in columns:
            cell = row.at(column.position)
            cells = {"name": column.header, listing.kind.amount: 0 if means_nothing(cell) else cell}
            listing.records.append(Record(block.grid.place(row), {**cells, **part}))
    roles.joined[listing.kind.amount] = [("", column) for column in columns]
    listing.adds_up = True
    listing.headers = {"parties": listed(columns)}


def _is_last(row: Row, rows: Sequence[Row]) -> bool:
    return len(rows) > 2 and row is rows[-1]


def rows_to_add_up(roles: Roles, rows: list[Row], options: Options, listing: Listing) -> list[Row]:
    """Where a party has several rows, find what tells them apart, and so whether they add up."""
    name = roles.chosen.get("name")
    if name is None or not (repeated := _repeated(rows, name)):
        return rows
    labels = [c for c in roles.unused if c.sample and (not c.is_numeric or _is_label(roles, c))]
    rows = _without_parts(roles, rows, labels, options, listing)
    if not (repeated := _repeated(rows, name)):
        return rows
    own = [row for row in rows if name_key(str(row.at(name.position))) in repeated]
    keys = [name_key(str(row.at(name.position))) for row in own]

    def groups(*columns: Column) -> int:
        rows = zip(keys, own, strict=True)
        return len({(key, *(row.at(c.position) for c in columns)) for key, row in rows})

    telling = [column for column in labels if groups(column) > len(repeated)]
    parts = [c for c in telling if has_word(c.header, "area") or has_word(c.header, "candidate")]
    parts = parts or [c for c in telling if has_any(c.header, ("name",), exactly=True)]
    polls = [column for column in telling if _is_occasion(roles, column)]
    if not options.add_up:
        if groups(*telling) < len(own):
            return rows  # a row that was typed twice, which is a fault
        if polls:
            raise Unsettled(_different_polls([row.at(polls[0].position) for row in own]))
        if not parts:
            raise Unsettled(
                f"{quoted(own[0].at(name.position))} has several rows, which differ under "
                f"{listed(telling)}. If they are candidates or districts, give --add-up. If only "
                f"some count, drop the others by what stands there, as in --leave-out "
                f"{quoted(own[0].at(telling[0].position))}."
            )
    if parts or telling:
        roles.chosen["part"] = (parts or telling)[0]
    spellings = list(dict.fromkeys(quoted(row.at(name.position)) for row in own))
    roles.notice(
        f"the rows of each party are added up, since {join_names(spellings)} "
        f"{'has' if len(spellings) == 1 else 'have'} several."
    )
    listing.adds_up = True
    return rows


def _repeated(rows: Sequence[Row], name: Column) -> set[str]:
    cells = (row.at(name.position) for row in rows)
    counts = Counter(
        name_key(str(cell)) for cell in cells if cell != "" and not mentions_total(cell)
    )
    return {key for key, count in counts.items() if count > 1}


def _is_label(roles: Roles, column: Column) -> bool:
    return has_word(column.header, "area") or _is_occasion(roles, column)


def _is_occasion(roles: Roles, column: Column) -> bool:
    if column.is_numeric and not has_word(column.header, "area"):
        is_small = roles.arithmetic.are_counts(column, 2) and not meanings(column.header)
        return is_small or is_ballot_number(roles, column) or all(map(is_year, column.sample))
    return has_word(column.header, "occasion")


def _different_polls(cells: Sequence[object]) -> str:
    names = list(dict.fromkeys(map(quoted, cells)))
    return (
        f"the rows for {join_names(names)} look like different counts, which do not add up. Keep "
        f"one, and drop the others as in --leave-out {names[0]}."
    )


def _without_parts(
    roles: Roles, rows: list[Row], labels: Sequence[Column], options: Options, listing: Listing
) -> list[Row]:
    """``--leave-out`` may name a district, a candidate or a year."""
    for typed in options.leave_out:
        key = name_key(typed)
        kept = [r for r in rows if all(name_key(str(r.at(c.position))) != key for c in labels)]
        if len(kept) < len(rows):
            roles.notice(f"the rows for {quoted(typed)} are left out, as asked.")
            rows, listing.aliases[key] = kept, []
    return rows
