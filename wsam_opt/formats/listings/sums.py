"""Rows that are the sum of the others, whatever they are called.

A party may well have exactly half of the votes, so it takes more than the sum to leave a row out:
numbers too fine for chance, a second column that agrees, or the electorate standing beside it.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from wsam_opt.formats.cells.labels import hints_at_summary
from wsam_opt.formats.cells.numerals import MARKS, PERCENT, as_numeral
from wsam_opt.formats.cells.vocabulary import is_total_label
from wsam_opt.formats.listing import Listing, Record
from wsam_opt.formats.listings.totals import Amount, rounding_step, sums_aside

_PARTIAL = re.compile("sub|sous|zwischen", re.IGNORECASE)
_MOST_BEYOND = 6  # rows such as the electorate and the invalid votes
_LEAST_POLL = 1000  # smaller numbers are members or shares, among which sums are common
# In steps of the numbers' common divisor. About one list in so many has such a sum by chance.
_FINE, _FAIRLY_FINE = 1000, 150


class Evidence(IntEnum):
    NONE = 0
    SLIGHT = 1  # keep the row, and say so
    OPEN = 2  # ask
    STRONG = 3  # leave it out, and say so


class Sum(NamedTuple):
    evidence: Evidence
    record: Record
    terms: Sequence[Record]  # all the rows on one side of it
    beyond: Sequence[Record]  # and those on the other


def likeliest_sum(listing: Listing, records: Sequence[Record], amount: Amount) -> Sum | None:
    """Among these records of the listing."""
    return max(_sums(listing, records, amount), key=lambda found: found.evidence, default=None)


def _sums(listing: Listing, records: Sequence[Record], amount: Amount) -> Iterator[Sum]:
    extras = sums_aside(listing.records, amount)
    for is_below, rows in ((False, records), (True, records[::-1])):
        for at in range(min(len(rows) - 2, 1 + _MOST_BEYOND * listing.kind.claims)):
            value, terms, rest = amount(rows[at]), rows[at + 1 :], amount(rows[at])
            for term in terms:
                if (rest := rest - amount(term)) < 0:
                    break
            if rest in extras and sum(amount(term) > 0 for term in terms) > 1 and value:
                found = Sum(Evidence.NONE, rows[at], terms, rows[:at])
                yield found._replace(evidence=_weigh(found, is_below, listing, records, amount))


def _weigh(
    found: Sum, is_below: bool, listing: Listing, records: Sequence[Record], amount: Amount
) -> Evidence:
    value, terms = amount(found.record), list(map(amount, found.terms))
    amounts = list(map(amount, records))
    is_framed = any(amount(record) > value for record in found.beyond)
    is_whole = is_total_label(name := found.record.name) and not _PARTIAL.match(name)
    if is_whole or hints_at_summary(name) or _agrees_elsewhere(found, is_below, listing, amount):
        return Evidence.STRONG if is_framed or not found.beyond else Evidence.OPEN
    is_poll = listing.kind.claims and value >= _LEAST_POLL and value.denominator == 1
    unit = math.lcm(*(number.denominator for number in amounts))
    fineness = value * unit / math.gcd(*(int(number * unit) for number in amounts))
    is_sorted = amounts in (sorted(amounts), sorted(amounts, reverse=True))
    is_several = len(terms) > 2
    if found.beyond:
        is_odd = is_poll and is_several and not is_sorted and fineness >= _FAIRLY_FINE
        is_odd = is_odd or (is_poll and fineness >= _FINE)
        # Beside the valid votes stand more voters and a few spoilt papers. Beside an alliance of
        # the last parties stand its rivals.
        others = list(map(amount, found.beyond))
        few = [other for other in others if other < value]
        is_poll_like = is_framed and bool(few) and 10 * max(few) < value
        if is_odd:
            return Evidence.STRONG if is_poll_like else Evidence.OPEN
        return Evidence.SLIGHT if is_poll and is_several and is_framed else Evidence.NONE
    is_split = max(terms) - min(terms) <= Fraction(1, unit)  # a half, and the rest shared evenly
    is_fine = fineness >= _FINE and not is_split
    if is_below:
        breaks_order = is_several and all(low < high for low, high in pairwise(terms))
        if breaks_order or (is_fine and is_several):
            return Evidence.OPEN
        return Evidence.SLIGHT if is_several or is_fine or is_poll else Evidence.NONE
    if is_poll and is_several:
        return Evidence.OPEN if is_fine else Evidence.SLIGHT
    return Evidence.SLIGHT if is_fine else Evidence.NONE


def _agrees_elsewhere(found: Sum, is_below: bool, listing: Listing, amount: Amount) -> bool:
    """Whether another column has 100% in this row, or a sum that does not just follow from ours."""
    rows = [found.record, *found.terms]
    for column in listing.spare_figures:
        numerals = [as_numeral(record.at(column)) for record in rows]
        if numerals[0] is None:
            continue
        for mark in MARKS:
            total, *parts = ((n and n.value(mark)) or Fraction(0) for n in numerals)
            if total == (1 if numerals[0].unit == PERCENT else 100):
                shares = (amount(term) / amount(found.record) for term in found.terms)
                pairs = zip(parts, shares, strict=True)
                if all(abs(part / total - share) < Fraction(1, 100) for part, share in pairs):
                    return True
            elif total == sum(parts) > 0 and is_below and len(parts) > 2:
                pairs = zip(parts, map(amount, found.terms), strict=True)
                if any(
                    abs(p / total - v / amount(found.record)) > Fraction(1, 10) for p, v in pairs
                ):
                    return True
    return False


def shortfall(records: Sequence[Record], whole: int, amount: Amount) -> Fraction:
    """How far shares are from making the whole, if further than their rounding explains."""
    missing = whole - sum(map(amount, records), Fraction(0))
    slack = rounding_step(records, amount) or Fraction(whole, 100) * (whole == 100)
    return missing if abs(missing) > slack * (len(records) // 2) else Fraction(0)
