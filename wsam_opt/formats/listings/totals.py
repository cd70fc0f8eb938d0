"""Rows of totals: left out where they really are the sum, and only there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from wsam_opt.core.exact import exact_text
from wsam_opt.core.limits import MAX_DIGITS
from wsam_opt.formats.cells.numerals import MARKS, PERCENT, Mark
from wsam_opt.formats.cells.vocabulary import is_total_label, mentions_total
from wsam_opt.formats.faults import Findings, quoted
from wsam_opt.formats.listing import Listing, Record

_FEWEST_TO_SUSPECT = 4
_FEWEST_ROUNDED_STEPS = 990


def drop_totals(listing: Listing, findings: Findings) -> None:
    """Remove the totals and subtotals, each with a notice."""
    if "totals" in listing.settings:
        return
    records, kind = listing.records, listing.kind
    amounts = [record.amount for record in records]
    if any(amount is None for amount in amounts):
        # Nothing can be added up, and faults will be raised. A total is not one more of them.
        if len(records) > 1 and "name" not in records[-1].cells and records[-1].numeral:
            records.pop()
        return
    totals = set(_totals(listing, [amount or Fraction(0) for amount in amounts]))
    listing.records = [record for row, record in enumerate(records) if row not in totals]
    for row in sorted(totals):
        label = quoted(records[row].cells["name"]) if "name" in records[row].cells else "this row"
        findings.notice(
            records[row].place,
            f"{label} is left out as the total of other rows, since "
            f"{quoted(records[row].cells[kind.amount])} is their sum, to the digits shown.",
        )
    if totals and 0 < max(totals) < len(records) - 1:
        below = records[max(totals) + 1]
        findings.notice(
            below.place,
            f"the rows below the total, from {quoted(below.cells.get('name'))} on, count as "
            f"{kind.many} too. Remove any that are not.",
        )
    _warn_of_lookalikes(listing, findings)


def mark_that_adds_up(listing: Listing) -> tuple[Mark, Record] | None:
    """The one decimal mark under which a row of totals is the sum, with that row."""
    numerals = [record.numeral for record in listing.records if record.numeral]
    if len(numerals) < len(listing.records) or any(numeral.proves for numeral in numerals):
        return None
    found = [
        (mark, listing.records[row])
        for mark in MARKS
        for row in _totals(listing, [numeral.value(mark) or Fraction(0) for numeral in numerals])
    ]
    return found[0] if len({mark for mark, _ in found}) == 1 else None


def _totals(listing: Listing, amounts: Sequence[Fraction]) -> Iterator[int]:
    """The rows that are labelled as totals, or not at all, and that add up others."""
    records = listing.records
    labelled = [
        row
        for row, record in enumerate(records)
        if "name" not in record.cells or mentions_total(record.cells["name"])
    ]
    if not labelled or len(records) < 2:
        return
    suspects, found = set(labelled), set()
    step = _last_digit(listing, [part for row, part in enumerate(amounts) if row not in suspects])
    for rows in (range(len(records)), range(len(records) - 1, -1, -1)):  # below, then above
        whole = section = Fraction(0)
        whole_count = section_count = 0
        for row in rows:
            if row in found:
                continue
            if row in suspects and any(
                count >= _fewest_terms(records[row])
                and abs(amounts[row] - total) <= step * (count // 2)
                for total, count in ((whole, whole_count), (section, section_count))
            ):
                found.add(row)
                section, section_count = Fraction(0), 0
                yield row
            else:
                whole, section = whole + amounts[row], section + amounts[row]
                whole_count, section_count = whole_count + 1, section_count + 1


def _fewest_terms(record: Record) -> int:
    """ "Total SE" that weighs as much as its one neighbour is more likely a name than a sum."""
    return 1 if is_total_label(record.cells.get("name")) else 2


def _last_digit(listing: Listing, parts: Sequence[Fraction]) -> Fraction:
    """The step to which the rows may be rounded for display: 33.3% three times makes 100%."""
    is_percent = any(r.numeral and r.numeral.unit == PERCENT for r in listing.records)
    denominators = {part.denominator for part in parts}
    for places in range(2 * is_percent, MAX_DIGITS + 1):
        if all(10**places % denominator == 0 for denominator in denominators):
            # Whole numbers and coarse ones, such as 1.5 and 2, are not rounded figures.
            is_fine = places > 0 and 10**places * sum(parts) >= _FEWEST_ROUNDED_STEPS
            return Fraction(1, 10**places) if is_percent or is_fine else Fraction(0)
    return Fraction(0)


def _warn_of_lookalikes(listing: Listing, findings: Findings) -> None:
    kind, records = listing.kind, listing.records
    named = [record for record in records if is_total_label(record.cells.get("name"))]
    last = records[-1] if len(records) > _FEWEST_TO_SUSPECT else None
    if not named and not (last and all((r.amount or 0) <= (last.amount or 0) for r in records)):
        return
    everything = sum(record.amount or 0 for record in records)
    for record in named:
        findings.notice(
            record.place,
            f"{quoted(record.cells['name'])} is kept as a {kind.one}, since "
            f"{quoted(record.cells[kind.amount])} is not the sum of the other rows, which is "
            f"{exact_text(everything - (record.amount or 0))}. If it is meant as their total, "
            "check them and remove this row.",
        )
    if last and last not in named and everything == 2 * (last.amount or 0):
        findings.notice(
            last.place,
            f"{quoted(last.cells.get('name'))} is kept as a {kind.one}, though it equals the "
            'sum of the rows above. If it is their total, call it "Total".',
        )
