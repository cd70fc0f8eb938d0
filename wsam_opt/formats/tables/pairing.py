"""Which of the tables that were found lists the parties, and which the seats."""

from __future__ import annotations

from collections.abc import Sequence

from wsam_opt.core.names import join_names, name_key
from wsam_opt.errors import InputError
from wsam_opt.formats.faults import Findings, Place
from wsam_opt.formats.grids.grid import Grid
from wsam_opt.formats.listing import KINDS, PARTIES, SEATS, Kind
from wsam_opt.formats.options import Options
from wsam_opt.formats.tables.blocks import Block, find_blocks

_CLEAR_LEAN = 3
_NAMED_SHEET = 1000
_SIGN = {PARTIES: 1, SEATS: -1}


def pair_tables(
    grids: Sequence[Grid], origin: str, options: Options, findings: Findings, is_ordered: bool
) -> tuple[Block, Block | None]:
    """The parties and the seats. ``is_ordered`` says that the order of the grids is the user's."""
    named = [header for kind in KINDS for header in options.columns(kind).values()]
    blocks = [block for grid in grids for block in find_blocks(grid, named)]
    if len(grids) != 2 or len(blocks) != 2:
        blocks = [block for block in blocks if block.is_table]
    if len(blocks) == 1:
        blocks = list(blocks[0].halves() or blocks)
    if options.seats and (alone := _parties_alone(blocks, options, findings)):
        return alone, None
    if len(blocks) < 2:
        raise _too_few(blocks, origin)
    leans = {id(block): block.lean + _lean_by_options(block, options) for block in blocks}
    ranked = sorted(blocks, key=lambda block: -leans[id(block)])
    parties, seats = ranked[0], ranked[-1]
    for kind, block in ((PARTIES, parties), (SEATS, seats)):
        rivals = [other for other in blocks if _SIGN[kind] * leans[id(other)] > 0]
        is_told = _SIGN[kind] * _lean_by_options(block, options) > 0
        if is_told and sum(leans[id(other)] == leans[id(block)] for other in rivals) == 1:
            continue
        if len(blocks) > 2 and len(rivals) != 1:
            raise _undecided(rivals or blocks, kind, origin)
        if _SIGN[kind] * block.header_lean <= -_CLEAR_LEAN and _SIGN[kind] * block.label_lean <= 0:
            raise _of_one_kind(blocks, kind)
    if leans[id(parties)] == leans[id(seats)]:
        parties, seats = _by_content_or_order(parties, seats, origin, findings, is_ordered)
    for block in blocks:
        if block is not parties and block is not seats:
            findings.notice(_place(block), "this table is not used.")
    return parties, seats


def _parties_alone(blocks: Sequence[Block], options: Options, findings: Findings) -> Block | None:
    """The one table that will do where the number of seats is given."""
    told = [block for block in blocks if _lean_by_options(block, options) >= _NAMED_SHEET]
    if len(told) == 1 and all(block.lean >= 0 for block in blocks):
        for block in blocks:
            if block is not told[0]:
                findings.notice(_place(block), "this table is not used.")
        return told[0]
    return blocks[0] if len(blocks) == 1 and blocks[0].header_lean > -_CLEAR_LEAN else None


def _lean_by_options(block: Block, options: Options) -> int:
    headers = {name_key(str(column.header)) for column in block.columns}
    labels = set(map(name_key, block.grid.labels[:1]))
    lean = 0
    for kind in KINDS:
        sheet = options.sheet(kind)
        lean += _NAMED_SHEET * _SIGN[kind] * (sheet is not None and name_key(sheet) in labels)
        lean += (
            100 * _SIGN[kind] * len(headers & set(map(name_key, options.columns(kind).values())))
        )
    return lean


def _by_content_or_order(
    first: Block, second: Block, origin: str, findings: Findings, is_ordered: bool
) -> tuple[Block, Block]:
    for parties, seats in ((first, second), (second, first)):
        if _refers_to(seats, parties) and not _refers_to(parties, seats):
            return parties, seats
    if not is_ordered:
        raise _undecided([first, second], PARTIES, origin)
    findings.notice(
        _place(first),
        f"this table comes first, so it is taken as the parties, and {second.grid.origin} as the "
        'seats. To be sure, head the numbers "votes" and "weight".',
    )
    return first, second


def _refers_to(block: Block, other: Block) -> bool:
    """Whether a later column of text, such as holders, uses the other table's names."""
    texts, others = ([c for c in table.columns if not c.is_numeric] for table in (block, other))
    names = {name_key(str(cell)) for column in others[:1] for cell in column.sample}
    return any(name_key(str(cell)) in names for column in texts[1:] for cell in column.sample)


def _place(block: Block) -> Place:
    return block.grid.place(block.header or block.rows[0])


def _too_few(blocks: Sequence[Block], origin: str) -> InputError:
    found = "no table of names and numbers"
    if blocks:
        lean = blocks[0].lean
        found = "only one table" + (f", of {'parties' if lean > 0 else 'seats'}" if lean else "")
    return InputError(
        f"{origin} holds {found}. An election needs a table of parties (name, votes) and one of "
        "seats (name, weight): two files, a folder with both, or two sheets of a workbook. "
        "For seats of equal weight, give their number with --seats. `wsam template` writes an "
        "example."
    )


def _undecided(blocks: Sequence[Block], kind: Kind, origin: str) -> InputError:
    places = join_names([f"({_place(block)})" for block in blocks])
    is_workbook = not blocks[0].grid.separator
    remedy = "Name the sheets with --parties-sheet and --seats-sheet"
    if not is_workbook:
        remedy = "Name the two files outright, the parties first"
    return InputError(
        f"{origin}: it is not clear which table lists the {kind.many}, of {places}. {remedy}."
    )


def _of_one_kind(blocks: Sequence[Block], missing: Kind) -> InputError:
    present = SEATS if missing is PARTIES else PARTIES
    origins = join_names(list(dict.fromkeys(block.grid.origin for block in blocks)))
    return InputError(
        f"{origins}: by their headers, both tables list {present.many}. Give one of "
        f'{missing.many}, with the header "name" and "{missing.amount}".'
    )
