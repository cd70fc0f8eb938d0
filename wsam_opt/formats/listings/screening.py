"""Which rows of a table are parties or seats, and which only say something about the others.

A name alone decides where it can mean nothing else. Otherwise the sums do.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction

from wsam_opt.core.adjustments import percent
from wsam_opt.core.exact import exact_text, show
from wsam_opt.core.names import join_names
from wsam_opt.formats.cells.headers import has_any, has_word, meanings
from wsam_opt.formats.cells.labels import Aside, hints_at_summary, row_label
from wsam_opt.formats.cells.numerals import PERCENT
from wsam_opt.formats.cells.vocabulary import is_total_label
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.listing import Listing, Record
from wsam_opt.formats.listings.sums import Evidence, Sum, likeliest_sum, shortfall
from wsam_opt.formats.listings.totals import is_labelled, labelled_rows, totals_among

_ZERO = Fraction(0)
_POLL = (Aside.VALID, Aside.COUNT)


def option_for(option: str, records: Sequence[Record]) -> str:
    return " ".join(f"{option} {record.title}" for record in records)


class Screen:
    """``kept`` are the keys of the names that count whatever they look like."""

    def __init__(self, listing: Listing, kept: Collection[str], findings: Findings) -> None:
        self._listing, self._kind, self._findings = listing, listing.kind, findings
        self._kept = kept
        self._is_on = listing.is_table and "totals" not in listing.settings

    def label(self, holders: Collection[str]) -> None:
        """Mark the rows that their names set aside, before any number is found fault with."""
        if not (self._is_on and self._kind.claims):
            return
        records = [r for r in self._listing.records if r.key not in self._kept]
        labels = [row_label(record.name) for record in records]
        is_poll = any(kind in _POLL and is_sure for kind, is_sure in labels)
        has_parties = any(kind is None for kind, _ in labels)
        for record, (kind, is_sure) in zip(records, labels, strict=True):
            is_meant = self._listing.is_saved or not has_parties or record.key in holders
            if kind and (is_sure or is_poll) and not is_meant:
                record.aside = kind if record.aside is None or kind is Aside.REST else record.aside
            elif kind is Aside.REST and not is_sure and record is not records[-1]:
                continue  # such as an heir called Andre
            elif not record.aside and (kind or hints_at_summary(record.name)):
                self._findings.notice(
                    record.place,
                    f"{record.title} counts as one {self._kind.one}. If it is none, give "
                    f"{option_for('--leave-out', [record])}.",
                )

    def drop_totals(self) -> None:
        listing = self._listing
        records = listing.records
        if not self._is_on:
            return
        if any(record.amount is None and not record.aside for record in records):
            # Nothing can be added up, and faults will be raised. A total is not one more of them.
            if len(records) > 1 and "name" not in records[-1].cells and records[-1].numeral:
                records.pop()
            return
        labelled = labelled_rows(records)
        totals = [
            r for r in totals_among(records, labelled, self._amount) if r.key not in self._kept
        ]
        for record in totals:
            self._findings.notice(
                record.place,
                f"{record.title} is left out as the total of other rows, since "
                f"{quoted(record.cells[self._kind.amount])} is their sum, to the digits shown.",
            )
        ordinary = [record for record in records if not record.aside]
        if len(totals) > 1:
            ordinary = _without(ordinary, totals)
        found = None
        if not listing.is_saved and not listing.adds_up:
            found = likeliest_sum(listing, ordinary, self._amount)
        gone = [*totals, *(self._settle(found, totals) if found else ())]
        listing.records = _without(records, gone)
        below = [r for r in self._meant if r.place.row > totals[-1].place.row] if totals else []
        if below and len(below) < len(self._meant):
            self._findings.notice(
                below[0].place,
                f"the rows below the total, from {below[0].title} on, count as "
                f"{self._kind.many} too. Drop any that are not with --leave-out.",
            )
        if labelled and not listing.adds_up:
            self._warn_of_false_totals()

    @property
    def _meant(self) -> list[Record]:
        return [record for record in self._listing.records if not record.aside]

    def _amount(self, record: Record) -> Fraction:
        amount = record.amount or _ZERO
        is_plain = record.quantity == 1 or self._listing.is_per_line or is_labelled(record)
        return amount if is_plain else amount * record.quantity

    def _settle(self, found: Sum, totals: Sequence[Record]) -> list[Record]:
        """The rows to leave out on account of this sum."""
        record, kind, findings = found.record, self._kind, self._findings
        is_total = any(record is total for total in totals)
        if record.key in self._kept or (is_total and found.evidence < Evidence.STRONG):
            return []
        terms = sorted(found.terms, key=lambda term: term.place.row)
        cause = f"{record.title} is the sum of the rows from {terms[0].title} to {terms[-1].title}"
        beyond = [r for r in found.beyond if r.key not in self._kept]
        doubted = sorted(_without([record, *beyond], totals), key=lambda row: row.place.row)
        if found.evidence is Evidence.STRONG and doubted:
            findings.notice(
                record.place,
                f"{cause}, so only those are {kind.many}. Left out: "
                f"{join_names([row.title for row in doubted])}. To keep one, use --keep-row.",
            )
            return doubted
        if found.evidence is Evidence.OPEN:
            alone = f" If it is a subtotal, give {option_for('--leave-out', [record])}."
            findings.fault(
                record.place,
                f"{cause}. If only those are {kind.many}, give {option_for('--leave-out', doubted)}"
                f".{alone * bool(beyond)} If it is a {kind.one} too, give "
                f"{option_for('--keep-row', [record])}.",
            )
        elif found.evidence is Evidence.SLIGHT:
            findings.notice(
                record.place,
                f"{cause}, but is kept as a {kind.one}. If it is their total, give "
                f"{option_for('--leave-out', doubted)}.",
            )
        return []

    def _warn_of_false_totals(self) -> None:
        records, kind = self._meant, self._kind
        named = [r for r in records if is_total_label(r.name) and r.key not in self._kept]
        for record in named:
            others = [other for other in records if other is not record]
            total = sum(map(self._amount, others), _ZERO)
            if total != record.amount == sum(other.amount or 0 for other in others):
                self._findings.fault(
                    record.place,
                    f"{record.title} adds up the {kind.amount} without the quantities, so each may "
                    'be that of a whole line. If so, head the column "total value". If each is '
                    f"that of one piece, give {option_for('--leave-out', [record])}.",
                )
            self._findings.notice(
                record.place,
                f"{record.title} is kept as a {kind.one}, since "
                f"{quoted(record.cells[kind.amount])} is not the sum of the other rows, which is "
                f"{exact_text(total)}. If it is meant as their total, check them and remove this "
                "row.",
            )

    def drop_aside(self) -> None:
        """Leave out the marked rows, each with a notice, and note what the votes are a part of."""
        listing, kind = self._listing, self._kind
        if kind.claims:
            self._find_whole()
        for record in listing.records:
            if record.aside is Aside.ASKED:
                self._findings.notice(record.place, f"{record.title} is left out, as asked.")
            elif record.aside:
                self._findings.notice(
                    record.place,
                    f"{record.title} is left out as {record.aside.value}. If it is a {kind.one}, "
                    f"give {option_for('--keep-row', [record])}.",
                )
            if record.aside:
                listing.aliases[record.key] = []
        listing.records = self._meant

    def _find_whole(self) -> None:
        listing = self._listing
        if any(record.amount is None for record in self._meant):
            return
        shares = [record for record in listing.records if record.aside not in _POLL]
        voted = sum((self._amount(r) for r in shares if r.aside in (None, Aside.REST)), _ZERO)
        asked = sum(self._amount(r) for r in shares if r.aside is Aside.ASKED)
        listing.whole = voted
        in_percent = any(r.numeral and r.numeral.unit == PERCENT for r in shares)
        for record in () if in_percent else listing.records:
            if record.aside is Aside.VALID and self._amount(record) - asked > voted:
                listing.whole = self._amount(record) - asked
                self._findings.notice(
                    record.place,
                    f"{record.title} is {show(self._amount(record))}, but the rows add up to "
                    f"{show(voted + asked)}, so a {self._kind.one} may be missing.",
                )
        whole = self._whole_of_shares(shares)
        rest = [record for record in shares if record.aside is not Aside.ASKED]
        missing = whole and shortfall(rest, whole, self._amount)
        if whole and missing and (missing := shortfall(shares, whole, self._amount)):
            listing.whole = max(voted, voted + missing)
            effect = "up, so an heir or a party may be missing"
            if missing < 0:
                effect = "down, so one may be too large, or listed twice"
            self._findings.notice(
                Place(listing.origin),
                f"the shares add up to {percent(1 - missing / whole, Fraction(1))}, and are scaled "
                f"{effect}.",
            )

    def _whole_of_shares(self, records: Sequence[Record]) -> int | None:
        """What the amounts should add up to, if they are written as parts of a whole."""
        header, total = self._listing.amount_header, sum(map(self._amount, records))
        if self._listing.is_saved or not total:
            return None
        if any(record.numeral and record.numeral.unit == PERCENT for record in records):
            return 1
        if not self._listing.is_table or has_any(header, ("votes", "members", "seats")):
            return None
        is_share = "share" in meanings(header)
        is_fraction = any("/" in str(record.cells.get(self._kind.amount)) for record in records)
        if (is_share or is_fraction) and all(self._amount(record) < 1 for record in records):
            return 1
        is_percent = PERCENT in str(header) or has_word(header, "percent")
        return 100 if (is_percent and total < 200) or (is_share and 80 <= total <= 120) else None


def _without(records: Sequence[Record], gone: Sequence[Record]) -> list[Record]:
    marks = set(map(id, gone))
    return [record for record in records if id(record) not in marks]
