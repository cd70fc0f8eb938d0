"""Votes and weights: settling the decimal mark from all that a file shows, then reading them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from wsam_opt.core.columns import fractions_meant
from wsam_opt.core.exact import exact_text
from wsam_opt.formats.cells.labels import Aside
from wsam_opt.formats.cells.numerals import (
    MARK_NAMES,
    MARKS,
    PERCENT,
    Formatted,
    Mark,
    NotANumber,
    as_numeral,
    read_numeral,
    without_footnote,
)
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.listing import Kind, Listing, Record
from wsam_opt.formats.listings.debts import USE_ESTATE
from wsam_opt.formats.listings.totals import mark_that_adds_up

_BYSTANDERS = 200  # rows, and columns
_WITH_DECIMAL_POINT = ("£", "$", "¥", "₹", "₩", "₪")
_LEAST_FLOAT_TEXT = 16


class _Proof(NamedTuple):
    """A cell that only one convention explains."""

    mark: Mark
    place: Place
    cell: object

    def __str__(self) -> str:
        return f"{quoted(self.cell)} ({self.place})"


def read_amounts(
    listings: Sequence[Listing],
    decimal: Mark | None,
    findings: Findings,
    beside: Listing | None = None,
) -> None:
    """Give every record its amount, or a fault. ``beside`` may help to tell the mark."""
    for listing in listings:
        for record in listing.records:
            _read_cell(record, listing, findings)
    witnesses = [*listings, beside] if beside else listings
    for listing in listings:
        if decimal:
            _apply(listing, decimal, f"--decimal {MARK_NAMES[decimal]} was given", findings)
        elif proof := _proof_for(listing, witnesses, findings):
            _apply(listing, proof.mark, f"{proof} has a decimal {MARK_NAMES[proof.mark]}", findings)
        else:
            _apply_without_mark(listing, findings)
        _restore_fractions(listing, findings)


def _typed(record: Record, listing: Listing) -> str:
    amount, name = listing.kind.amount, record.cells.get("name")
    owner = "" if name is None else f" of {quoted(name)}"
    return f"{quoted(record.cells[amount])}, the {amount}{owner},"


def _read_cell(record: Record, listing: Listing, findings: Findings) -> None:
    kind = listing.kind
    cell = record.cells.get(kind.amount)
    if record.aside:
        record.numeral = as_numeral(without_footnote(cell))
    elif cell is None:
        remedy = "Give a number, 0 if it has none," if kind.claims else "Give a number,"
        name = quoted(record.cells["name"]) if "name" in record.cells else f"this {kind.one}"
        findings.fault(
            record.place, f"{name} has no {kind.amount}. {remedy} or remove the {kind.one}."
        )
    else:
        try:
            record.numeral = read_numeral(cell)
        except NotANumber as error:
            record.numeral = (
                as_numeral(bare := without_footnote(cell)) if listing.is_table else None
            )
            if record.numeral is None:
                findings.fault(record.place, f"{_typed(record, listing)} {error}")
            else:
                findings.notice(
                    record.place,
                    f"{_typed(record, listing)} is read as {quoted(bare)}, without the footnote "
                    f"mark {quoted(str(cell)[len(str(bare)) :].strip())}.",
                )


def _restore_fractions(listing: Listing, findings: Findings) -> None:
    """A program that divides 6 by 11 writes a float. Text in JSON or a workbook is as typed."""
    floats, records = {}, listing.records
    for at, record in enumerate(records):
        cell = record.cells.get(listing.kind.amount)
        if record.amount is None or record.amount.denominator == 1:
            continue
        if isinstance(cell, Formatted):
            cell = cell.number
        if isinstance(cell, Fraction) and listing.is_table:
            floats[at] = float(cell)
        elif isinstance(cell, Decimal | float) or listing.separator:
            text = str(cell)
            if len(text) >= _LEAST_FLOAT_TEXT and repr(float(record.amount)) == text.replace(
                ",", "."
            ):
                floats[at] = float(record.amount)
    meant, notice = fractions_meant(floats, listing.kind.amount.removesuffix("s") + "s")
    for at, fraction in meant.items():
        records[at].amount = fraction
    if meant:
        findings.notice(records[min(meant)].place, notice)


def _proof_for(listing: Listing, listings: Sequence[Listing], findings: Findings) -> _Proof | None:
    """What settles the listing's decimal mark: its own cells first, else the other listing's."""
    if proof := _commonest(list(_proofs_in_amounts(listing))):
        return proof
    unsure = [r for r in listing.records if r.numeral and r.numeral.is_ambiguous]
    if not unsure:
        return None
    if proof := _indirect_proof(listing):
        return proof
    if proof := _proof_by_money(unsure, listing, findings):
        return proof
    other = next((other for other in listings if other is not listing), listing)
    proof = _unanimous(list(_proofs_in_amounts(other))) or _indirect_proof(other)
    if not proof or other.separator != listing.separator:
        return None
    if _looks_grouped(unsure, listing.kind, proof.mark):
        return None
    first = unsure[0]
    value = first.numeral and first.numeral.value(proof.mark)
    findings.notice(
        first.place,
        f"{_typed(first, listing)} is read as {exact_text(value or 0)}, since {proof} has a "
        f"decimal {MARK_NAMES[proof.mark]}. If that is wrong, write it without separators.",
    )
    return proof


def _proof_by_money(
    unsure: Sequence[Record], listing: Listing, findings: Findings
) -> _Proof | None:
    """Pounds have no decimal comma, and nobody writes 190 euros as "190.000 €"."""
    cells = [str(record.cells[listing.kind.amount]) for record in unsure]
    units = {record.numeral.unit for record in unsure if record.numeral} - {""}
    groupings = {mark for cell in cells for mark in re.findall(r"\d([.,])\d", cell)}
    if not (units or listing.is_money) or PERCENT in units or len(groupings) != 1:
        return None
    mark: Mark = "." if "," in groupings else ","
    is_round = all(re.search(r"[.,]\d00(?!\d)", cell) for cell in cells)
    is_round = is_round and any(re.search(r"\d\d[.,]", cell) for cell in cells)
    if not is_round and not (mark == "." and units <= set(_WITH_DECIMAL_POINT)):
        return None
    first = unsure[0]
    value = first.numeral and first.numeral.value(mark)
    findings.notice(
        first.place,
        f"{_typed(first, listing)} is read as {exact_text(value or 0)}, since it is money. "
        f"If it has three decimals, give --decimal {MARK_NAMES[',' if mark == '.' else '.']}.",
    )
    return _Proof(mark, first.place, cells[0])


def _proofs_in_amounts(listing: Listing) -> Iterator[_Proof]:
    for record in listing.records:
        if record.numeral and (mark := record.numeral.proves):
            yield _Proof(mark, record.place, record.cells[listing.kind.amount])


def _indirect_proof(listing: Listing) -> _Proof | None:
    """A total that adds up one way only, or the money and percentages in unused columns."""
    if listing.is_table and (total := mark_that_adds_up(listing)):
        return _Proof(total[0], total[1].place, total[1].cells[listing.kind.amount])
    proofs = []
    for record in listing.records[:_BYSTANDERS]:
        for cell in map(record.at, list(listing.spare_figures)[:_BYSTANDERS]):
            numeral = as_numeral(cell)
            # A bare "1.2" or "24.12" may be an item on the agenda or a date.
            if numeral and numeral.proves and (numeral.unit or {".", ","} <= set(str(cell))):
                proofs.append(_Proof(numeral.proves, record.place, cell))
    return _unanimous(proofs)


def _commonest(proofs: list[_Proof]) -> _Proof | None:
    by_mark = [[proof for proof in proofs if proof.mark == mark] for mark in MARKS]
    return max(by_mark, key=len)[0] if proofs else None


def _unanimous(proofs: list[_Proof]) -> _Proof | None:
    return proofs[0] if len({proof.mark for proof in proofs}) == 1 else None


def _looks_grouped(unsure: Sequence[Record], kind: Kind, mark: Mark) -> bool:
    """Whether this mark would make decimals of 12.400, or of any votes: too likely thousands."""
    cells = (str(record.cells[kind.amount]) for record in unsure)
    decimals = [cell.partition(mark)[2][:3] for cell in cells if mark in cell]
    return any(kind.claims or digits.endswith("0") for digits in decimals)


def _apply(listing: Listing, mark: Mark, reason: str, findings: Findings) -> None:
    for record in listing.records:
        if record.numeral:
            record.amount = record.numeral.value(mark)
            if record.amount is None and not record.aside:
                findings.fault(
                    record.place,
                    f"{_typed(record, listing)} is not written with a decimal {MARK_NAMES[mark]}, "
                    f"but {reason}. Write all the numbers the same way.",
                )


def _apply_without_mark(listing: Listing, findings: Findings) -> None:
    unsure = []
    for record in listing.records:
        if record.numeral and record.numeral.is_ambiguous:
            unsure += [] if record.aside is Aside.ASKED else [(record, record.numeral)]
        elif record.numeral:
            record.amount = record.numeral.with_point
    if unsure:
        record, numeral = unsure[0]
        point, comma = (exact_text(numeral.value(mark) or 0) for mark in MARKS)
        more = f" (one of {len(unsure):,} such numbers)" if len(unsure) > 1 else ""
        findings.fault(
            record.place,
            f"{_typed(record, listing)} could be {point} or {comma}{more}, and nothing in the file "
            f"settles it. Give --decimal point for {point}, or --decimal comma for {comma}.",
        )


def check_size(listing: Listing, findings: Findings) -> None:
    kind, records = listing.kind, listing.records
    if len(records) > kind.most:
        raise kind.too_many(listing.origin)
    if not records:
        findings.fault(Place(listing.origin), f"there are no {kind.many}. List at least one.")
    elif kind.claims and all(record.amount == 0 for record in records):
        findings.fault(
            Place(listing.origin), "no party has any votes. Give at least one more than 0."
        )


def check_amounts(listing: Listing, findings: Findings) -> None:
    records = [record for record in listing.records if not record.aside]
    for record in records:
        if record.amount is None or record.amount.numerator > 0:
            continue
        if listing.kind.claims and record.amount:
            findings.fault(record.place, f"{_typed(record, listing)} is negative. Give 0 or more.")
        elif not listing.kind.claims and record.quantity:
            remedy = USE_ESTATE if record.amount else "Give a weight above 0, or remove the seat."
            findings.fault(record.place, f"{_typed(record, listing)} is not positive. {remedy}")
    _check_units(records, listing, findings)


def _check_units(records: Sequence[Record], listing: Listing, findings: Findings) -> None:
    """Euros beside dollars, or 50% beside 30, cannot be compared."""
    first = next((r for r in records if r.numeral and r.numeral.unit), None)
    if first is None or first.numeral is None:
        return
    unit = first.numeral.unit
    for record in records:
        if record.numeral is None or record.amount is None or record.numeral.unit == unit:
            continue
        is_share = record.amount < 1 or (record.amount == 1 and len(records) == 1)
        if record.numeral.unit or (unit == PERCENT and not is_share):
            findings.fault(
                record.place,
                f"{_typed(record, listing)} is not in the unit of "
                f"{quoted(first.cells[listing.kind.amount])} in {first.place.noun} "
                f"{first.place.row}. Write all the numbers in one unit.",
            )
