"""Debts in a list of what is shared out. Counted as seats, they would be handed out as assets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from itertools import accumulate

from wsam_opt.errors import InputError
from wsam_opt.formats.cells.headers import has_word
from wsam_opt.formats.cells.labels import CASH, DEBTS
from wsam_opt.formats.faults import Findings, quoted
from wsam_opt.formats.listing import Listing, Record
from wsam_opt.formats.listings.totals import is_labelled

USE_ESTATE = "For an estate with debts or cash, use `wsam estate`."
_MOST_TO_BALANCE = 2000
_LEAST_DEBT = 100  # among smaller numbers, such a balance comes about by chance


def refuse_named_debts(listing: Listing, kept: Collection[str], findings: Findings) -> None:
    """By the word in a column of kinds, or by the name."""
    records = [r for r in listing.records if not r.aside and not (kept and r.key in kept)]
    for column, header in listing.spare_texts.items():
        words = DEBTS | {"cash"} if str(header).casefold() == "kind" else DEBTS
        for record in records:
            if str(cell := record.at(column)).casefold() in words:
                raise _refusal(record, f"is marked {quoted(cell)}", listing)
    is_weighed = has_word(listing.amount_header, "weight", tier=0)
    for record in records:
        name = record.name.casefold()
        if name in DEBTS and not is_weighed:
            raise _refusal(record, "looks like a debt", listing)
        if not DEBTS.isdisjoint(name.split()):
            findings.notice(
                record.place, f"{record.title} counts as something to share out. {USE_ESTATE}"
            )
        elif not is_weighed and _is_cash(record, listing):
            findings.notice(
                record.place, f"{record.title} goes whole to one party, cash or not. {USE_ESTATE}"
            )


def _is_cash(record: Record, listing: Listing) -> bool:
    texts = [record.name, *map(record.at, listing.spare_texts)]
    said = " ".join(map(str, texts)).casefold()
    return "bank account" in said or not CASH.isdisjoint(said.split())


def refuse_subtracted_rows(listing: Listing, kept: Collection[str]) -> None:
    """By a last row that comes out only if some of the others are taken away."""
    if not 2 < len(listing.records) <= _MOST_TO_BALANCE:
        return
    *records, last = listing.records
    amounts = [(record.amount or Fraction(0)) * record.quantity for record in records]
    owed = (sum(amounts) - (last.amount or 0)) / 2
    suspects: list[tuple[Fraction, Record]] = []
    is_net = is_labelled(last) or has_word(last.name, "net")
    for column in listing.spare_texts:
        groups = defaultdict(list)
        for amount, record in zip(amounts, records, strict=True):
            groups[record.at(column)].append((amount, record))
        is_kinds = "" not in groups and 1 < len(groups) < len(records)
        if is_kinds and (is_net or (last.at(column) == "" and owed >= _LEAST_DEBT)):
            suspects += [
                (Fraction(sum(a for a, _ in rows)), rows[0][1]) for rows in groups.values()
            ]
    if is_net:
        suspects += zip(amounts, records, strict=True)
        suspects += zip(accumulate(amounts[::-1]), records[::-1], strict=True)
    for amount, record in suspects:
        if amount == owed > 0 and record.key not in kept and last.amount:
            raise _refusal(record, f"is subtracted in {last.title}, as a debt is", listing)


def _refusal(record: Record, cause: str, listing: Listing) -> InputError:
    return InputError(
        f"{record.place}: {record.title} {cause}, but here every row is handed out whole, as "
        f"something worth having. {USE_ESTATE} If it is a {listing.kind.one} like the others, "
        f"give --keep-row {record.title}."
    )
