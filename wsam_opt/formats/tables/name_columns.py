"""The columns of names: a table's own, and those that name the other table's parties or seats."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from wsam_opt.core.names import name_key
from wsam_opt.formats.cells.headers import has_any, has_word, meanings
from wsam_opt.formats.cells.lists import parts_of_a_name
from wsam_opt.formats.cells.vocabulary import label_words, means_nothing
from wsam_opt.formats.tables.blocks import SAMPLE_ROWS, Column
from wsam_opt.formats.tables.roles import Roles, Unsettled, best, listed, rank

_OF_A_CLAIM = {"party": (0, 1), "name": (0, 2), "members": (3,)}
_OF_A_THING = {"seat": (0, 1), "seats": (0,), "name": (0, 2)}
_HOLDING = ("party", "holder")


def choose_name(roles: Roles) -> None:
    """None is chosen if the table names nobody, so that the rows are numbered."""
    if "name" in roles.chosen:
        return
    ranks = _OF_A_CLAIM if roles.kind.claims else _OF_A_THING
    ranked = [(rank(column, ranks), column) for column in roles.unused if column.sample]
    found = best([(r, column) for r, column in ranked if r and not column.is_numeric])
    numbers = best([(r, column) for r, column in ranked if r and not r[1]])
    texts = roles.texts
    is_index = bool(texts and numbers) and numbers[0].is_serial and numbers[0].header != "name"
    if not found and numbers and not is_index:
        found = numbers[:1]
    if found := found or texts:
        # Beside "Name", a "Party" that repeats makes each row a candidate. A "Group" need not.
        parties = [c for c in found if str(c.header).casefold().startswith("part") and _repeats(c)]
        roles.chosen["name"] = column = (parties or found)[0]
        if len(found) > 1 and roles.block.header is not None:
            roles.say_taken("name", [other for other in found if other is not column])
        return
    first = roles.block.columns[0]
    blank = [column for column in roles.unused if rank(column, ranks)]
    if blank or first in roles.unused:
        roles.chosen["name"] = blank[0] if blank else first
    elif len(roles.block.columns) > 1:
        roles.notice(f"no column gives names, so the {roles.kind.many} are numbered.")


def _repeats(column: Column) -> bool:
    return len(set(column.sample)) < len(column.sample)


def join_second_name(roles: Roles) -> None:
    """Where names repeat, a second column may tell them apart, as a role does in a committee."""
    first, rows = roles.chosen.get("name"), roles.block.rows
    if first is None or roles.block.header is None or not roles.texts:
        return
    amount = roles.chosen[roles.kind.amount].position
    rows = [row for row in rows if row.at(amount) != ""]
    names = [row.at(first.position) for row in rows]
    if len({*names, ""}) > len(names):
        return
    for column in sorted(roles.texts, key=lambda column: rank(column, _OF_A_THING) or (9, True)):
        is_naming = rank(column, _OF_A_THING) is not None
        if not (is_naming or _repeats(column)) or has_any(column.header, ("party",)):
            continue
        filled, above = [], names[0]
        for row, name in zip(rows, names, strict=True):
            # A committee is often written once, or merged, over the rows of its posts.
            above = name if name != "" or row.at(column.position) == "" or not is_naming else above
            filled.append(above)
        pairs = {(name, row.at(column.position)) for row, name in zip(rows, filled, strict=True)}
        if len(set(filled)) < len(pairs) == len(rows):
            for row, name in zip(rows, filled, strict=True):
                row.cells.extend([""] * (first.position + 1 - len(row.cells)))
                row.cells[first.position] = name
            roles.joined["name"].append((" ", column))
            roles.notice(f"{first} repeats, so each {roles.kind.one} is named by it and {column}.")
            return


def choose_holder(roles: Roles, parties: Collection[str]) -> None:
    """A column of parties under "Group" or "Chair", or in a table without a header."""
    if "holder" in roles.chosen:
        return
    columns = [c for c in roles.unused if c.sample and not has_word(c.header, "not")]
    columns = [c for c in columns if has_any(c.header, _HOLDING) or not c.is_numeric]
    plain = [c for c in columns if any(name_key(str(cell)) in parties for cell in c.sample)]
    persons = [c for c in columns if c not in plain and _has_persons(c, parties)]
    likely = [c for c in plain if not roles.block.header or has_any(c.header, _HOLDING)]
    likely = likely or [c for c in persons if has_any(c.header, _HOLDING)] or persons
    if len(likely) > 1:
        likely = [c for c in likely if has_any(c.header, _HOLDING, exactly=True)]
    if "holder" not in roles.kind.extras:
        _ask_if_fixed(roles, plain + persons)
    elif len(likely) == 1:
        roles.chosen["holder"] = column = likely[0]
        if has_word(column.header, "heir") or has_word(column.header, "given"):
            _ask_if_promised(roles, column)
        elif not has_any(column.header, _HOLDING, exactly=True):
            roles.say_taken("holder")
    elif doubtful := plain + persons or [c for c in columns if has_any(c.header, ("party",))]:
        roles.notice(
            f"what stands under {listed(doubtful)} is not used. If these are the present holders, "
            "say so with --holder-column, and if they are promises, with --fixed-column."
        )


def _has_persons(column: Column, parties: Collection[str]) -> bool:
    """Whether most cells are like "Cllr A (Oak)"."""
    cells = [cell for cell in column.sample if isinstance(cell, str) and not means_nothing(cell)]
    named = (sum(name_key(part) in parties for part in parts_of_a_name(cell)) for cell in cells)
    return 2 * sum(count == 1 for count in named) > len(cells)


def _ask_if_promised(roles: Roles, column: Column) -> None:
    """A present holder may lose a seat, and one who was promised it may not."""
    question = (
        f"If {column} says who must get each {roles.kind.one}, give --fixed-column {column}. If it "
        f"names the present holders, who may lose them, give --holder-column {column}."
    )
    if _has_gaps(roles, column):
        raise Unsettled(f"{column} may hold promises or present holders. {question}")
    roles.notice(f"{column} is taken as the present holders, and not as promises. {question}")


def _ask_if_fixed(roles: Roles, columns: Sequence[Column]) -> None:
    """Where nothing has a present holder, a column of people holds promises, or plays no part."""
    for column in () if "fixed" in roles.chosen else columns:
        remedy = f"If it says who must get each {roles.kind.one}, give --fixed-column {column}."
        if has_word(column.header, "given") and _has_gaps(roles, column):
            raise Unsettled(f'{column} may hold promises. {remedy} If not, head it "note".')
        roles.notice(f"{column} names people, but is not used. {remedy}")


def _has_gaps(roles: Roles, column: Column) -> bool:
    amount = roles.chosen[roles.kind.amount].position
    rows = [row for row in roles.block.rows[:SAMPLE_ROWS] if row.at(amount) != ""]
    return len(column.sample) < len(rows) - 1 or len(column.sample) == 1


def choose_wishes(roles: Roles, seats: Collection[str]) -> None:
    """Columns of nothing but seats, such as "First choice" and "Second choice"."""
    is_told = "wishes" in roles.chosen
    for column in roles.texts:
        cells = [str(cell) for cell in column.sample if not means_nothing(cell)]
        known = sum(_names_seats(cell, seats) for cell in cells)
        is_choice = has_word(column.header, "choice") or has_word(column.header, "wishes")
        if not known or (known < len(cells) and not is_choice):
            continue
        is_other = any(
            has_word(column.header, word) for word in ("not", "holder", "now", "fixed", "barred")
        )
        is_other = is_other or (has_any(column.header, ("seat", "seats")) and not is_choice)
        if is_other or roles.block.header is None or (is_told and not is_choice):
            if not meanings(column.header).keys() & {"fixed", "barred", "holder"}:
                roles.notice(
                    f'{column} names seats, and is not used. For wishes, head it "wishes". '
                    'The table of seats takes the columns "holder", "fixed" and "barred".'
                )
            continue
        if roles.chosen.setdefault("wishes", column) is not column:
            roles.joined["wishes"].append(("\n", column))
        roles.notice(f"{column} names seats, and is taken as wishes. If it is not, delete it.")


def _names_seats(cell: str, seats: Collection[str]) -> bool:
    parts = filter(str.strip, re.split(r"[,;|\n]", cell))
    return name_key(cell) in seats or all(name_key(part) in seats for part in parts)


def choose_counts(roles: Roles) -> None:
    """Headers such as "Max chairs", which are a bound and a word for seats."""
    for field, bound in (("min_seats", "least"), ("max_seats", "most")):
        for column in roles.unused:
            words = label_words(str(column.header))
            if field in roles.chosen or not column.sample or not has_word(column.header, bound):
                continue
            rest = [word for word in words if not has_word(word, bound)]
            is_alone = roles.kind.amount not in roles.chosen and roles.figures == [column]
            if not is_alone and all(
                any(has_word(w, m) for m in ("seat", "seats", "posts", "count")) for w in rest
            ):
                roles.chosen[field] = column
                roles.notice(f"{column} is taken as {field}, the {bound} seats that a party gets.")
            elif not is_alone and roles.arithmetic.are_counts(column, most=99):
                roles.notice(f'{column} is not used. If it counts seats, head it "{field}".')
