"""Which column of a table holds the names, the amounts, the holders and each rule."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Sequence

from wsam_opt.core.names import join_names, name_key, suggestion, term_key
from wsam_opt.formats.cells.headers import NAMING, Match, has_any, meanings
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.grids.grid import column_letters, column_number
from wsam_opt.formats.listing import PARTIES, SEATS, Kind
from wsam_opt.formats.options import column_option
from wsam_opt.formats.tables.blocks import Block, Column

# The rank of each tier of each meaning. Two columns of the best rank are left to the user.
_AMOUNT_RANKS = {
    PARTIES: {
        "votes": (0, 1),
        "members": (1,),
        "seats": (1,),
        "share": (2, 3),
        "weight": (2, 3, 4),
    },
    SEATS: {"weight": (0, 1, 2), "members": (1,), "seats": (1,), "share": (3, 4), "votes": (4, 4)},
}
_NAME_RANKS = {
    PARTIES: {"party": (0, 1), "name": (0, 2), "members": (3,)},
    SEATS: {"seat": (0, 1), "seats": (0,), "name": (0, 2)},
}
_HOLDING = ("party", "holder")
_PAST = re.compile(r"previous|former|before|\bold\b", re.IGNORECASE)

Rank = tuple[int, bool]  # and whether the header has other words too


class Unsettled(Exception):
    """The table cannot be read until the user names a column."""


class Roles:
    """Chooses a table's columns. Whatever is not plain from the header gets a notice."""

    def __init__(self, block: Block, kind: Kind, findings: Findings) -> None:
        self._block, self._kind, self._findings = block, kind, findings
        self.place = Place(block.grid.origin, block.header.number if block.header else 0)
        self.chosen: dict[str, Column] = {}

    @property
    def unused(self) -> list[Column]:
        taken = {column.position for column in self.chosen.values()}
        return [column for column in self._block.columns if column.position not in taken]

    def choose(self, named: dict[str, str], parties: Collection[str]) -> None:
        """``named`` are the user's own choices; ``parties`` the keys of the parties' names."""
        for field, typed in named.items():
            self.chosen[field] = self._named(field, typed)
        for field in self._kind.extras:
            if field not in self.chosen:
                self._choose_extra(field)
        if self._kind.amount not in self.chosen:
            self.chosen[self._kind.amount] = self._amount_by_header() or self._amount_by_content()
        if "name" not in self.chosen and (column := self._name()):
            self.chosen["name"] = column
        if self._kind is SEATS and "holder" not in self.chosen:
            self._choose_likely_holder(parties)
        self._warn_of_lost_rules()

    def _named(self, field: str, typed: str) -> Column:
        option = f"{column_option(self._kind, field)} {quoted(typed)}"
        columns = self._block.columns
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

    def _choose_extra(self, field: str) -> None:
        # Looser words for a holder, such as "chair", may as well head the names of people.
        found = [c for c in self.unused if meanings(c.header).get(field) == Match(0, True)]
        if len(found) > 1:
            raise Unsettled(f"{_listed(found)} each give {field}. Keep one, and rename the rest.")
        if found:
            self.chosen[field] = found[0]

    def _amount_by_header(self) -> Column | None:
        ranked = [
            (_rank(column, _AMOUNT_RANKS[self._kind]), column)
            for column in self.unused
            if column.header != ""
        ]
        # A column headed "votes" is the votes even if it is full of faults.
        best = _best([(r, c) for r, c in ranked if r and (c.is_numeric or r == (0, False))])
        best = best or _best([(r, c) for r, c in ranked if r and not r[1] and not self._figures()])
        if len(best) > 1:
            raise Unsettled(self._several_amounts(best))
        if not best:
            return None
        is_plain = _rank(best[0], _AMOUNT_RANKS[self._kind]) == (0, False)
        others = [column for column in self._figures() if column != best[0]]
        if others and not is_plain:
            self._say_taken(self._kind.amount, best[0], others)
        return best[0]

    def _figures(self) -> list[Column]:
        """The unused columns of numbers, but for one that numbers the rows."""
        columns = self._block.columns
        is_index = len(columns) > 1 and columns[0].is_serial
        return [c for c in self.unused if c.is_numeric and not (is_index and c is columns[0])]

    def _amount_by_content(self) -> Column:
        kind, figures = self._kind, self._figures()
        if self._block.header is None:
            figures = [c for c in figures if not all("%" in str(x) for x in c.sample)] or figures
            # With half its numbers faulty, the second of two columns is still the amounts.
            if not figures and len(self.unused) == 2 and not self.unused[0].is_numeric:
                figures = self.unused[1:]
        if len(figures) > 1:
            raise Unsettled(self._several_amounts(figures))
        if not figures:
            found = _listed(self._block.columns)
            raise Unsettled(
                f"no column holds the {kind.amount} (found: {found}). Give one row for each "
                f'{kind.one} under the header "name" and "{kind.amount}", or name the column with '
                f"{column_option(kind, kind.amount)}, or the separator with --separator."
            )
        if (header := self._block.header) is not None:
            if not any(has_any(cell, NAMING) for cell in header.cells):
                raise Unsettled(
                    f"{header} is neither a known header nor a {kind.one} with a number. Give it "
                    f"its {kind.amount}, or if it is the header, name the column with "
                    f"{column_option(kind, kind.amount)} {column_letters(figures[0].position)}."
                )
            self._findings.notice(self.place, f"{header} is taken as the header.")
            self._say_taken(kind.amount, figures[0], [])
        return figures[0]

    def _several_amounts(self, columns: Sequence[Column]) -> str:
        kind = self._kind
        remedy = ""
        if self._block.grid.separator == "," and self._block.header is None:
            remedy = " If they are parts of one number, put it in double quotes."
        return (
            f"{_listed(columns)} could each be the {kind.amount}. Name one with "
            f"{column_option(kind, kind.amount)}, by its header or its letter.{remedy}"
        )

    def _name(self) -> Column | None:
        """None if the table names nobody, so that the rows are numbered."""
        ranked = [(_rank(c, _NAME_RANKS[self._kind]), c) for c in self.unused if c.sample]
        texts = [column for _, column in ranked if not column.is_numeric]
        if best := _best([(rank, c) for rank, c in ranked if rank and not c.is_numeric]):
            if len(best) > 1:
                self._say_taken("name", best[0], best[1:])
            return best[0]
        numbers = _best([(rank, column) for rank, column in ranked if rank and not rank[1]])
        if numbers and not (texts and numbers[0].is_serial):
            return numbers[0]
        if len(texts) > 1 and self._block.header is not None:
            self._say_taken("name", texts[0], texts[1:])
        if texts:
            return texts[0]
        first = self._block.columns[0]
        blank = [column for column in self.unused if _rank(column, _NAME_RANKS[self._kind])]
        if blank or first in self.unused:
            return blank[0] if blank else first
        if len(self._block.columns) > 1:
            self._findings.notice(
                self.place, f"no column gives names, so the {self._kind.many} are numbered."
            )
        return None

    def _choose_likely_holder(self, parties: Collection[str]) -> None:
        """A column of parties under "Group" or "Chair", or in a table without a header."""
        columns = [c for c in self.unused if c.sample and not _PAST.search(str(c.header))]
        with_parties = [
            column
            for column in columns
            if (has_any(column.header, _HOLDING) or not column.is_numeric)
            and any(name_key(str(cell)) in parties for cell in column.sample)
        ]
        likely = [c for c in with_parties if not self._block.header or has_any(c.header, _HOLDING)]
        if len(likely) == 1:
            self.chosen["holder"] = likely[0]
            if not has_any(likely[0].header, _HOLDING, exactly=True):
                self._say_taken("holder", likely[0], [])
        elif doubtful := with_parties or [c for c in columns if has_any(c.header, ("party",))]:
            self._findings.notice(
                self.place,
                f"what stands under {_listed(doubtful)} is not used. "
                "If these are the present holders, say so with --holder-column.",
            )

    def _warn_of_lost_rules(self) -> None:
        fields = {term_key(field): field for field in (*PARTIES.extras, *SEATS.extras)}
        fields["maxchanges"] = "max_changes"
        for column in self.unused:
            if not column.sample or not self._block.header or has_any(column.header, NAMING):
                continue
            key = term_key(str(column.header)[:40])
            near = difflib.get_close_matches(key, fields, n=1, cutoff=0.8)
            if column.header == "" and column.position > self._block.columns[0].position:
                self._findings.notice(self.place, f"{column} has no header, and is not used.")
            elif near and fields[near[0]] not in self.chosen:
                field = fields[near[0]]
                where = "the parties" if field in PARTIES.extras else "the seats"
                remedy = f'head it "{field}", in the table of {where}'
                if field == "max_changes":
                    remedy = 'write "max_changes" and the number in a row above the header'
                self._findings.notice(
                    self.place, f"the column {column} is not used. To use it, {remedy}."
                )

    def _say_taken(self, field: str, column: Column, others: Sequence[Column]) -> None:
        rather = f", not {_listed(others)}" if others else ""
        self._findings.notice(
            self.place,
            f"{column} is taken as the {field}{rather}. "
            f"To choose, use {column_option(self._kind, field)}.",
        )


def _rank(column: Column, ranks: dict[str, tuple[int, ...]]) -> Rank | None:
    found = meanings(column.header).items()
    return min(
        ((ranks[m][match.tier], not match.is_exact) for m, match in found if m in ranks),
        default=None,
    )


def _best(ranked: Sequence[tuple[Rank, Column]]) -> list[Column]:
    top = min((rank for rank, _ in ranked), default=None)
    return [column for rank, column in ranked if rank == top]


def _listed(columns: Sequence[Column]) -> str:
    return join_names([str(column) for column in columns[:50]])
