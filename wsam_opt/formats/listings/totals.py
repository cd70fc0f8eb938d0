"""Rows that are labelled as totals: left out where they really are the sum, and only there."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from wsam_opt.core.limits import MAX_DIGITS
from wsam_opt.formats.cells.labels import Aside
from wsam_opt.formats.cells.numerals import MARKS, PERCENT, Mark
from wsam_opt.formats.cells.vocabulary import is_total_label, mentions_total
from wsam_opt.formats.listing import Listing, Record

_FEWEST_ROUNDED_STEPS = 990
_MOST_ASIDE = 6

Amount = Callable[[Record], Fraction]


def is_labelled(record: Record) -> bool:
    return "name" not in record.cells or mentions_total(record.cells["name"])


def labelled_rows(records: Sequence[Record]) -> set[int]:
    """The ids of the records that may be totals."""
    return {id(record) for record in records if not record.aside and is_labelled(record)}


def totals_among(records: Sequence[Record], labelled: set[int], amount: Amount) -> list[Record]:
    """The totals and subtotals. Rows that stand aside, such as invalid votes, may be in the sum."""
    if not labelled:
        return []
    listed = [r for r in records if r.aside not in (Aside.VALID, Aside.COUNT)]
    ordinary = [record for record in listed if not record.aside]
    found = {id(record) for record in _section_sums(listed, labelled, amount)}
    if len(ordinary) < len(records):
        found |= {id(record) for record in _section_sums(ordinary, labelled, amount)}
        parties = sum(amount(record) for record in ordinary if id(record) not in labelled)
        sums = {parties + extra for extra in sums_aside(records, amount)}
        found |= {id(r) for r in ordinary if id(r) in labelled and parties and amount(r) in sums}
    return [record for record in records if id(record) in found]


def sums_aside(records: Sequence[Record], amount: Amount) -> set[Fraction]:
    """What any of the rows that stand aside add up to."""
    sums = {Fraction(0)}
    for record in [r for r in records if r.aside not in (None, Aside.VALID)][:_MOST_ASIDE]:
        sums |= {total + amount(record) for total in sums}
    return sums


def mark_that_adds_up(listing: Listing) -> tuple[Mark, Record] | None:
    """The one decimal mark under which a row of totals is the sum, with that row."""
    records = listing.records
    if any(r.numeral.proves if r.numeral else not r.aside for r in records):
        return None
    found = [(mark, record) for mark in MARKS for record in _sums_under(records, mark)]
    return found[0] if len({mark for mark, _ in found}) == 1 else None


def _sums_under(records: Sequence[Record], mark: Mark) -> list[Record]:
    def amount(record: Record) -> Fraction:
        return (record.numeral and record.numeral.value(mark)) or Fraction(0)

    parties = sum(
        amount(r) for r in records if r.aside in (None, Aside.REST) and not is_labelled(r)
    )
    valid = [r for r in records if r.aside is Aside.VALID and amount(r) == parties]
    return valid + totals_among(records, labelled_rows(records), amount)


def _section_sums(
    records: Sequence[Record], labelled: set[int], amount: Amount
) -> Iterator[Record]:
    step = rounding_step([record for record in records if id(record) not in labelled], amount)
    found = set()
    for rows in (records, records[::-1]):  # below their terms, then above
        whole = section = Fraction(0)
        whole_count = section_count = 0
        for record in rows:
            if id(record) in found:
                continue
            value = amount(record)
            if id(record) in labelled and any(
                count >= _fewest_terms(record) and abs(value - total) <= step * (count // 2)
                for total, count in ((whole, whole_count), (section, section_count))
            ):
                found.add(id(record))
                section, section_count = Fraction(0), 0
                yield record
            else:
                whole, section = whole + value, section + value
                whole_count, section_count = whole_count + 1, section_count + 1
        if labelled <= found:
            return


def _fewest_terms(record: Record) -> int:
    """ "Total SE" that weighs as much as its one neighbour is more likely a name than a sum."""
    return 1 if is_total_label(record.cells.get("name")) else 2


def rounding_step(records: Sequence[Record], amount: Amount) -> Fraction:
    """The step to which the rows may be rounded for display: 33.3% three times makes 100%."""
    is_percent = any(r.numeral and r.numeral.unit == PERCENT for r in records)
    parts = list(map(amount, records))
    denominators = {part.denominator for part in parts}
    for places in range(2 * is_percent, MAX_DIGITS + 1):
        if all(10**places % denominator == 0 for denominator in denominators):
            # Whole numbers and coarse ones, such as 1.5 and 2, are not rounded figures.
            is_fine = places > 0 and 10**places * sum(parts) >= _FEWEST_ROUNDED_STEPS
            return Fraction(1, 10**places) if is_percent or is_fine else Fraction(0)
    return Fraction(0)
