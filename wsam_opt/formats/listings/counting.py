"""Several rows that make one party, and one row that makes several seats."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from wsam_opt.core.adjustments import numbered
from wsam_opt.core.columns import by_position
from wsam_opt.core.names import NameIndex
from wsam_opt.formats.cells.numerals import whole_number
from wsam_opt.formats.cells.vocabulary import means_nothing, mentions_total
from wsam_opt.formats.faults import Findings, quoted
from wsam_opt.formats.listing import Listing, Record


def add_up(listing: Listing, findings: Findings) -> None:
    """Make one record of those with the same name, without the parts that are totals."""
    groups: dict[object, list[Record]] = {}
    for record in listing.records:
        groups.setdefault(record.key or id(record), []).append(record)
    totals = _parts_that_are_sums(list(groups.values()))
    listing.records = []
    for group in groups.values():
        parts = [
            record
            for record in group
            if not mentions_total(part := record.cells.get("part")) and part not in totals
        ] or group[:1]
        for record in group if len(parts) < len(group) else ():
            if not any(record is part for part in parts):
                part = quoted(record.cells["part"])
                findings.notice(record.place, f"{part} is left out as the total of other rows.")
        listing.records.append(_merged(parts, listing, findings))
    listing.adds_up = False


def _parts_that_are_sums(groups: Sequence[Sequence[Record]]) -> set[object]:
    """A part that is the sum of the other parts for every party is no district."""

    def halves(group: Sequence[Record]) -> set[object]:
        total = sum(record.amount or 0 for record in group)
        return {
            r.cells["part"] for r in group if "part" in r.cells and 2 * (r.amount or 0) == total
        }

    several = [halves(group) for group in groups if len(group) > 2 and not group[0].aside]
    return set.intersection(*several) if len(several) > 1 else set()


def _merged(parts: Sequence[Record], listing: Listing, findings: Findings) -> Record:
    first, cells = parts[0], dict(parts[0].cells)
    if len(parts) == 1:
        return first
    for record in parts[1:]:
        for field in record.cells.keys() & set(listing.kind.extras):
            if cells.setdefault(field, record.cells[field]) != record.cells[field]:
                findings.fault(
                    record.place,
                    f"the rows of {first.title} differ under {field}. Fill it in one row only.",
                )
    amounts = [record.amount for record in parts if record.amount is not None]
    total = sum(amounts, Fraction(0)) if len(amounts) == len(parts) else None
    cells[listing.kind.amount] = total
    return replace(first, cells=cells, amount=total, row=())


def read_quantities(listing: Listing, findings: Findings) -> None:
    for record in listing.records:
        cell = record.cells.get("quantity")
        if cell is None or record.aside or means_nothing(cell):
            continue
        count = whole_number(cell.strip("x× ") if isinstance(cell, str) else cell)
        if count is None:
            findings.fault(
                record.place,
                f"{quoted(cell)}, the quantity of {record.title}, is not a whole number. Give how "
                "many pieces there are. For one lot, give 1 and the value of all of it.",
            )
        else:
            record.quantity = count


def multiply(listing: Listing, quantities: object, findings: Findings) -> None:
    """Each record as often as its quantity, or else as ``quantities`` says, and numbered."""
    records = listing.records
    if quantities is None and all(record.quantity == 1 for record in records):
        return
    for record in records if listing.is_per_line else ():
        record.amount = record.amount and record.amount / (record.quantity or 1)
    if quantities is not None:
        index = NameIndex(listing.kind.one, [record.name for record in records])
        typed = by_position(quantities, "quantity", index, len(records))
        for record, cell in zip(records, typed, strict=True):
            if cell is not None:
                record.cells["quantity"] = cell if isinstance(cell, int) else str(cell)
        read_quantities(listing, findings)
    if sum(record.quantity for record in records) > listing.kind.most:
        raise listing.kind.too_many(f"{listing.origin}, with the quantities")
    listing.records = []
    for record in records:
        if record.quantity == 1 or not record.name:
            listing.records.append(record)
            continue
        names = listing.aliases[record.key] = numbered(record.name, record.quantity)
        if not names:
            findings.notice(record.place, f"{record.title} is left out, since its quantity is 0.")
        listing.records += (
            Record(
                record.place,
                record.cells | {"name": name},
                record.row,
                record.numeral,
                record.amount,
            )
            for name in names
        )
