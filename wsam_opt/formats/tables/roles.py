"""The columns of a table that have a role so far, and the roles that headers give outright."""

from __future__ import annotations

import difflib
from collections import defaultdict
from collections.abc import Sequence

from wsam_opt.core.names import join_names, name_key, suggestion, term_key
from wsam_opt.formats.cells.guards import CONTINUED
from wsam_opt.formats.cells.headers import NAMING, Match, has_any, meanings
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.grids.grid import column_number
from wsam_opt.formats.listing import KINDS, Kind
from wsam_opt.formats.options import column_option
from wsam_opt.formats.tables.arithmetic import Arithmetic
from wsam_opt.formats.tables.blocks import Block, Column

Rank = tuple[int, bool]  # and whether the header has other words too


class Unsettled(Exception):
    """The table cannot be read until the user says how."""


class Roles:
    """Whatever is not plain from a header gets a notice."""

    def __init__(self, block: Block, kind: Kind, findings: Findings) -> None:
        self.block, self.kind, self._findings = block, kind, findings
        self.place = Place(block.grid.origin, block.header.number if block.header else 0)
        self.arithmetic = Arithmetic(block)
        self.chosen: dict[str, Column] = {}
        # By field, further columns whose text is added to it, each after its own glue.
        self.joined: dict[str, list[tuple[str, Column]]] = defaultdict(list)
        self.is_per_line = False  # whether an amount is that of the whole quantity

    @property
    def unused(self) -> list[Column]:
        taken = {column.position for column in self.chosen.values()}
        taken |= {column.position for more in self.joined.values() for _, column in more}
        return [column for column in self.block.columns if column.position not in taken]

    @property
    def figures(self) -> list[Column]:
        """The unused columns of numbers, but for one that numbers the rows."""
        columns = self.block.columns
        is_index = len(columns) > 1 and columns[0].is_serial
        return [c for c in self.unused if c.is_numeric and not (is_index and c is columns[0])]

    @property
    def texts(self) -> list[Column]:
        return [column for column in self.unused if column.sample and not column.is_numeric]

    def take_named(self, named: dict[str, str]) -> None:
        """The user's own choices, and then the optional columns that say what they are."""
        for field, typed in named.items():
            self.chosen[field] = self._named(field, typed)
        for field in self.kind.extras:
            if field not in self.chosen:
                self._take_extra(field)

    def _named(self, field: str, typed: str) -> Column:
        option = f"{column_option(self.kind, field)} {quoted(typed)}"
        columns = self.block.columns
        found = [column for column in columns if name_key(str(column.header)) == name_key(typed)]
        if not found and typed.isascii() and len(typed) <= 3 and typed.isalnum():
            position = int(typed) - 1 if typed.isdecimal() else column_number(typed.upper())
            found = [column for column in columns if column.position == position]
        if len(found) > 1:
            raise Unsettled(f"{option} fits several columns. Give a letter, such as B.")
        if not found:
            headers = [str(column.header) for column in columns if column.header != ""]
            remedy = suggestion(typed, headers) if headers else "Give a letter, such as B."
            raise Unsettled(f"{option} names no column of this table. {remedy}")
        if found[0] in self.chosen.values():
            raise Unsettled(f"{option} names a column that another option has. Choose another.")
        return found[0]

    def _take_extra(self, field: str) -> None:
        # Looser words for a holder, such as "chair", may as well head the names of people.
        found = [c for c in self.unused if meanings(c.header).get(field) == Match(0, True)]
        more = [column for column in found[1:] if str(column.header).endswith(CONTINUED)]
        if field == "quantity" and self.kind.amount not in self.chosen and self.figures == found:
            return  # then it is the only figure there is
        if len(found) - len(more) > 1:
            raise Unsettled(f"{listed(found)} each give {field}. Keep one, and rename the rest.")
        if found:
            self.chosen[field] = found[0]
            self.joined[field] += [("", column) for column in more]

    def warn_of_lost_rules(self) -> None:
        kinds = KINDS if self.kind in KINDS else (self.kind,)
        owners = {field: kind for kind in kinds for field in kind.extras if field != "quantity"}
        fields = {
            term_key(field): field for field in (*owners, *["max_changes"] * (kinds is KINDS))
        }
        for column in self.unused:
            if not column.sample or not self.block.header or has_any(column.header, NAMING):
                continue
            key = term_key(str(column.header)[:40])
            near = difflib.get_close_matches(key, fields, n=1, cutoff=0.8)
            if column.header == "" and column.position > self.block.columns[0].position:
                self.notice(f"{column} has no header, and is not used.")
            elif near and (field := fields[near[0]]) not in self.chosen:
                remedy = 'write "max_changes" and the number in a row above the header'
                if field in owners:
                    remedy = f'head it "{field}", in the table of the {owners[field].many}'
                self.notice(f"the column {column} is not used. To use it, {remedy}.")

    def notice(self, text: str) -> None:
        self._findings.notice(self.place, text)

    def say_taken(self, field: str, others: Sequence[Column] = (), reason: str = "") -> None:
        rather = f", not {listed(others)}" if others else ""
        self.notice(
            f"{self.chosen[field]} is taken as the {field}{rather}{reason and ', since '}{reason}. "
            f"To choose, use {column_option(self.kind, field)}."
        )


def rank(column: Column, ranks: dict[str, tuple[int, ...]]) -> Rank | None:
    """``ranks`` has one for each tier of each meaning that will do."""
    found = meanings(column.header).items()
    return min(
        ((ranks[m][match.tier], not match.is_exact) for m, match in found if m in ranks),
        default=None,
    )


def best(ranked: Sequence[tuple[Rank, Column]]) -> list[Column]:
    top = min((rank for rank, _ in ranked), default=None)
    return [column for rank, column in ranked if rank == top]


def listed(columns: Sequence[Column]) -> str:
    return join_names([str(column) for column in columns[:50]])
