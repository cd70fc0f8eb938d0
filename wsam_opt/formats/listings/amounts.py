"""Votes and weights: settling the decimal mark from all that a file shows, then reading them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wsam_opt.core.exact import exact_text
from wsam_opt.formats.cells.numerals import (
    MARK_NAMES,
    MARKS,
    PERCENT,
    Mark,
    NotANumber,
    as_numeral,
    read_numeral,
)
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.listing import PARTIES, Kind, Listing, Record
from wsam_opt.formats.listings.totals import drop_totals, mark_that_adds_up


class _Proof(NamedTuple):
    """A cell that only one convention explains."""

    mark: Mark
    place: Place
    cell: object

    def __str__(self) -> str:
        return f"{quoted(self.cell)} ({self.place})"


def read_amounts(listings: Sequence[Listing], decimal: Mark | None, findings: Findings) -> None:
    """Give every record its amount, or a fault, and leave out the rows of totals."""
    for listing in listings:
        for record in listing.records:
            _read_cell(record, listing, findings)
    for listing in listings:
        if decimal:
            _apply(listing, decimal, f"--decimal {MARK_NAMES[decimal]} was given", findings)
        elif proof := _proof_for(listing, listings, findings):
            _apply(listing, proof.mark, f"{proof} has a decimal {MARK_NAMES[proof.mark]}", findings)
        else:
            _apply_without_mark(listing, findings)
        if listing.is_table:
            drop_totals(listing, findings)
        _check_range(listing, findings)
        _check_units(listing, findings)


def _typed(record: Record, listing: Listing) -> str:
    amount, name = listing.kind.amount, record.cells.get("name")
    owner = "" if name is None else f" of {quoted(name)}"
    return f"{quoted(record.cells[amount])}, the {amount}{owner},"


def _read_cell(record: Record, listing: Listing, findings: Findings) -> None:
    kind = listing.kind
    if kind.amount not in record.cells:
        remedy = "Give a number, 0 if it has none," if kind is PARTIES else "Give a number,"
        name = quoted(record.cells["name"]) if "name" in record.cells else f"this {kind.one}"
        findings.fault(
            record.place, f"{name} has no {kind.amount}. {remedy} or remove the {kind.one}."
        )
        return
    try:
        record.numeral = read_numeral(record.cells[kind.amount])
    except NotANumber as error:
        findings.fault(record.place, f"{_typed(record, listing)} {error}")


def _proof_for(listing: Listing, listings: Sequence[Listing], findings: Findings) -> _Proof | None:
    """What settles the listing's decimal mark: its own cells first, else the other listing's."""
    if proof := _commonest(list(_proofs_in_amounts(listing))):
        return proof
    unsure = [r for r in listing.records if r.numeral and r.numeral.is_ambiguous]
    if not unsure:
        return None
    if proof := _indirect_proof(listing):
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


def _proofs_in_amounts(listing: Listing) -> Iterator[_Proof]:
    for record in listing.records:
        if record.numeral and (mark := record.numeral.proves):
            yield _Proof(mark, record.place, record.cells[listing.kind.amount])


def _indirect_proof(listing: Listing) -> _Proof | None:
    """A total that adds up one way only, or the money and percentages in unused columns."""
    if listing.is_table and (total := mark_that_adds_up(listing)):
        return _Proof(total[0], total[1].place, total[1].cells[listing.kind.amount])
    proofs = []
    for place, cell in listing.bystanders:
        numeral = as_numeral(cell)
        # A bare "1.2" or "24.12" may be an item on the agenda or a date.
        if numeral and numeral.proves and (numeral.unit or ("." in cell and "," in cell)):
            proofs.append(_Proof(numeral.proves, place, cell))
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
    return any(kind is PARTIES or digits.endswith("0") for digits in decimals)


def _apply(listing: Listing, mark: Mark, reason: str, findings: Findings) -> None:
    for record in listing.records:
        if record.numeral:
            record.amount = record.numeral.value(mark)
            if record.amount is None:
                findings.fault(
                    record.place,
                    f"{_typed(record, listing)} is not written with a decimal {MARK_NAMES[mark]}, "
                    f"but {reason}. Write all the numbers the same way.",
                )


def _apply_without_mark(listing: Listing, findings: Findings) -> None:
    unsure = []
    for record in listing.records:
        if record.numeral and record.numeral.is_ambiguous:
            unsure.append((record, record.numeral))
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


def _check_range(listing: Listing, findings: Findings) -> None:
    kind, records = listing.kind, listing.records
    if len(records) > kind.most:
        raise kind.too_many(listing.origin)
    if not records:
        findings.fault(Place(listing.origin), f"there are no {kind.many}. List at least one.")
    elif kind is PARTIES and all(record.amount == 0 for record in records):
        findings.fault(
            Place(listing.origin), "no party has any votes. Give at least one more than 0."
        )
    least, fault = 0, "is negative. Give 0 or more."
    if kind is not PARTIES:
        least, fault = 1, "is not positive. Give a weight above 0, or remove the seat."
    for record in records:
        if record.amount is not None and record.amount.numerator < least:
            findings.fault(record.place, f"{_typed(record, listing)} {fault}")


def _check_units(listing: Listing, findings: Findings) -> None:
    """Euros beside dollars, or 50% beside 30, cannot be compared."""
    first = next((r for r in listing.records if r.numeral and r.numeral.unit), None)
    if first is None or first.numeral is None:
        return
    unit = first.numeral.unit
    for record in listing.records:
        if record.numeral is None or record.amount is None or record.numeral.unit == unit:
            continue
        is_share = record.amount < 1 or (record.amount == 1 and len(listing.records) == 1)
        if record.numeral.unit or (unit == PERCENT and not is_share):
            findings.fault(
                record.place,
                f"{_typed(record, listing)} is not in the unit of "
                f"{quoted(first.cells[listing.kind.amount])} in {first.place.noun} "
                f"{first.place.row}. Write all the numbers in one unit.",
            )
