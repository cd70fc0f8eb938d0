"""The tables of an estate: which list people and which things, and their own columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from wsam_opt.core.names import join_names
from wsam_opt.estates.reading import words
from wsam_opt.estates.reading.lines import ASSETS, CREDITORS, HEIRS, Lines
from wsam_opt.formats.cells.headers import has_any, has_word, label_lean
from wsam_opt.formats.cells.numerals import is_number
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.grids.grid import Grid
from wsam_opt.formats.listing import Kind, Listing
from wsam_opt.formats.options import Options
from wsam_opt.formats.tables.blocks import Block, Column, find_blocks
from wsam_opt.formats.tables.rows import read_table

_OF_A_STATEMENT = {"Summary", "Heirs", "Inventory", "The net estate"}


def read_tables(grids: Sequence[Grid], origin: str, options: Options, findings: Findings) -> Lines:
    if {grid.labels[0] for grid in grids} >= _OF_A_STATEMENT:
        grids = [grid for grid in grids if grid.labels[0] in ("Heirs", "Inventory")]
    named = [header for kind in (HEIRS, ASSETS) for header in options.columns(kind).values()]
    lines, blocks = Lines(origin), list[Block]()
    for grid in grids:
        for block in find_blocks(_without_currency(grid, lines), [*named, "claim"]):
            if block.is_table:
                blocks += block.halves() or [block]
            else:
                findings.notice(Place(grid.origin), "this has no figures, and is not used.")
    people = [block for block in blocks if _lists_people(block)]
    things = [block for block in blocks if not _lists_people(block)]
    if not people or not things:
        missing = "heirs (name, share) or creditors (name, claim)"
        findings.fault(
            Place(origin),
            f"there is no table of {'assets (name, value)' if people else missing}. Add one with "
            "those headers. `wsam template --estate estate.xlsx` writes an example.",
        )
    for block in (*people, *things) if people and things else ():
        is_people = _lists_people(block)
        other = (things if is_people else people)[0]
        if listing := _listing(block, other, lines, options, findings):
            (lines.people if is_people else lines.things).append(listing)
            lines.settings = listing.settings | lines.settings
    if findings.has_faults and len(lines.people + lines.things) < max(len(blocks), 2):
        raise findings.error()
    return lines


def _without_currency(grid: Grid, lines: Lines) -> Grid:
    """The grid without a row such as "currency, £", which becomes a setting."""
    for row in grid.rows[:10]:
        key, *rest = row.filled
        if len(rest) < 2 and words.meaning(key, words.CURRENCY, exactly=True):
            if rest:
                lines.settings["currency"] = grid.place(row), rest[0]
                lines.currencies.append((grid.place(row), str(rest[0])))
            grid = replace(grid, rows=[other for other in grid.rows if other is not row])
    return replace(grid, rows=[row for row in grid.rows if row.filled != ["title"]])


def _lists_people(block: Block) -> bool:
    label, headers = block.grid.labels[:1], [column.header for column in block.columns]
    if any(words.meaning(name, words.KINDS, exactly=True) for name in label):
        return False
    if any(words.meaning(header, words.OF_PEOPLE) == "claim" for header in headers):
        return True
    is_named = any(words.meaning(name, words.CREDITORS) for name in (*label, *headers[:1]))
    has_shares = any(has_any(header, ("share",), exactly=True) for header in headers)
    has_values = any(has_any(header, ("weight",)) for header in headers)
    return is_named or (has_shares and not has_values) or block.lean > 0


def _own_columns(block: Block, terms: words.Terms, findings: Findings) -> dict[str, Column]:
    found: dict[str, list[Column]] = {}
    for column in block.columns:
        field = words.meaning(column.header, terms)
        is_text = field in ("kind", "currency")
        has_figures = any(map(is_number, column.sample))
        is_exact = words.meaning(column.header, terms, exactly=True)
        is_first = column is block.columns[0] and not has_figures
        if field and not is_first and (is_exact or is_text != has_figures):
            found.setdefault(field, []).append(column)
    if len(found.get("kind", ())) > 1:
        found["kind"] = [max(found["kind"], key=_kinds_said)]
    for field, columns in found.items():
        if len(columns) > 1:
            findings.fault(
                Place(block.grid.origin, block.header.number if block.header else 0),
                f"{join_names(list(map(str, columns)))} each give the {field}. Add them up in one "
                "column, or rename those that do not count.",
            )
    return {field: columns[0] for field, columns in found.items()}


def _kinds_said(column: Column) -> int:
    return sum(bool(words.meaning(cell, words.KINDS, exactly=True)) for cell in column.sample)


def _kind_and_columns(block: Block, findings: Findings) -> tuple[Kind, dict[str, Column]]:
    if _lists_people(block):
        own = _own_columns(block, {**words.OF_PEOPLE, **words.CURRENCY}, findings)
        rest = [column for column in block.columns if column not in own.values()]
        shares = [column for column in rest if has_any(column.header, ("share",))]
        names = (*block.grid.labels[:1], block.columns[0].header)
        if not shares and ("claim" in own or any(words.meaning(n, words.CREDITORS) for n in names)):
            return CREDITORS, own
        return HEIRS, own | {"share": shares[0]} if len(shares) == 1 else own
    own = _own_columns(block, {**words.OF_THINGS, **words.CURRENCY}, findings)
    has_fixed = any(has_any(column.header, ("fixed",)) for column in block.columns)
    for column in () if has_fixed else block.columns[1:]:
        if has_word(column.header, "heir") and not column.is_numeric:
            own.setdefault("fixed", column)
    figures = [c for c in block.columns if c.is_numeric and c not in own.values()]
    nets = [column for column in figures if has_word(column.header, "net")]
    if "debt" in own and nets and len(figures) > 1:
        own["net"] = nets[0]
    elif "debt" in own and nets:
        del own["debt"]  # it is taken off already
    elif "debt" in own and not figures:
        own["value"] = own.pop("debt")
    return ASSETS, own


def _listing(
    block: Block, other: Block, lines: Lines, options: Options, findings: Findings
) -> Listing | None:
    kind, own = _kind_and_columns(block, findings)
    names = {record.key for listing in lines.people for record in listing.records}
    listing = read_table(block, kind, other, options, findings, names, own)
    if listing is None:
        return None
    listing.headers |= {field: str(column) for field, column in own.items()}
    place = Place(block.grid.origin, block.header.number if block.header else 0)
    remedy = 'If it is gifts, head it "gifts".'
    if kind is CREDITORS:
        remedy = "If it is the claim that counts, name it with --share-column."
    for header in listing.spare_figures.values() if kind.claims else ():
        findings.notice(place, f"{quoted(header)} is not used. {remedy}")
    if "fixed" in own:
        findings.notice(place, f"{own['fixed']} is taken as who must get each asset.")
    money = [own[field].header for field in ("gifts", "claim", "debt") if field in own]
    for header in [*money, *([] if kind is HEIRS else [listing.amount_header])]:
        if unit := words.currency_in(header):
            lines.currencies.append((place, unit))
    label = block.grid.labels[0] if block.grid.labels else ""
    said = (label, block.columns[0].header, listing.amount_header)
    kinds = {words.meaning(text, words.KINDS, exactly=True) for text in said}
    default = next((name for name in ("debt", "cash") if name in kinds), None)
    if default and not kind.claims and label_lean(label) >= 0:
        listing.kind = kind._replace(one=default)
    return listing
