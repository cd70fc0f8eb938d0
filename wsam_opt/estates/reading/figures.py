"""The figures of an estate: its money in one currency, and shares that add up."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from wsam_opt.core.adjustments import percent
from wsam_opt.core.exact import exact_text
from wsam_opt.estates.accounts import total
from wsam_opt.formats.cells.headers import has_word
from wsam_opt.formats.cells.numerals import PERCENT, Mark, currency
from wsam_opt.formats.cells.vocabulary import means_nothing
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.listing import Listing, Record
from wsam_opt.formats.listings.amounts import read_amounts

_MONEY = ("value", "debt", "net", "gifts", "claim")
_LIKE_PERCENTAGES = range(50, 151)  # sums of whole numbers that were hardly meant as parts


def read_figures(
    listings: Sequence[Listing],
    named: Sequence[tuple[Place, str]],
    decimal: Mark | None,
    findings: Findings,
) -> str:
    """Put an exact number, or None after a fault, in each cell of money or of a share.

    ``named`` are the currencies that settings and headers name. Returns the estate's own.
    """
    cells: dict[str, list[tuple[Record, str, Record]]] = {"amount": [], "share": []}
    for record in (record for listing in listings for record in listing.records):
        for field in filter(record.cells.__contains__, (*_MONEY, "share")):
            cell, noun = record.cells.pop(field), "share" if field == "share" else "amount"
            is_blank = means_nothing(cell) and field != "value"
            if not is_blank or str(cell).strip("-–— ").casefold() not in ("", "none", "no"):
                name = {"name": record.cells["name"]} if "name" in record.cells else {}
                cells[noun].append((record, field, Record(record.place, name | {noun: cell})))
    last = listings[-1]
    money, shares = (
        replace(last, kind=last.kind._replace(amount=noun), records=[entry[2] for entry in entries])
        for noun, entries in cells.items()
    )
    money.is_money = True
    read_amounts([money, shares], decimal, findings)
    units = list(named)
    for record, field, figure in (*cells["amount"], *cells["share"]):
        record.cells[field] = figure.amount
        unit = figure.numeral.unit if figure.numeral else ""
        if unit and (unit == PERCENT) != (field == "share"):
            remedy = "Write one such as 1/3 or 25%." if field == "share" else "Write it as money."
            findings.fault(record.place, f"the {field} of {record.title} is in {unit}. {remedy}")
        elif field == "share":
            record.numeral = figure.numeral
        else:
            units += [(record.place, str(u)) for u in (unit, record.cells.get("currency")) if u]
    return _one_currency(units, findings)


def _one_currency(units: Sequence[tuple[Place, str]], findings: Findings) -> str:
    def key(unit: str) -> str:
        return currency(unit) or unit.strip().casefold()

    def shown(unit: str) -> str:
        return unit.upper() if len(unit) == 3 and unit.isascii() else unit.strip()

    if not units:
        return ""
    origin, first = units[0]
    dollars = {"$", "cad", "aud", "nzd", "sgd", "hkd", "mxn"}
    signs = ({"$", name} for name in dollars), ({"kr", n} for n in ("sek", "nok", "dkk", "isk"))
    alike, seen = [pair for pairs in signs for pair in pairs], {key(first)}
    for place, unit in units:
        if len(seen := seen | {key(unit)}) > 1 and seen not in alike:
            findings.fault(
                place,
                f"this is in {quoted(shown(unit))}, but {origin} has {quoted(shown(first))}. An "
                "estate has one currency: convert the amounts, and write them all in that one.",
            )
            break
    return shown(first)


def figure(record: Record, field: str) -> Fraction:
    """What `read_figures` left in the cell, or 0."""
    value = record.cells.get(field)
    return value if isinstance(value, Fraction) else Fraction(0)


def shares_of(heirs: Sequence[Record], header: object, findings: Findings) -> list[Fraction]:
    """Shares that add up to 1. Plain numbers may be percentages, or whole parts such as 2, 1, 1."""
    shares = [figure(heir, "share") for heir in heirs]
    if not heirs or any(heir.cells.get("share", 0) is None for heir in heirs):
        return shares
    place, whole = Place(heirs[0].place.origin), total(shares)
    if missing := [heir for heir in heirs if "share" not in heir.cells]:
        if len(missing) == len(heirs):
            findings.notice(place, "no heir has a share, so all are given the same.")
            return [Fraction(1, len(heirs))] * len(heirs)
        for heir in missing:
            findings.fault(heir.place, f"{heir.title} has no share. Give one, such as 1/3 or 25%.")
        return shares
    if whole == 1 or min(shares) < 0:
        return shares
    is_plain = not any(heir.numeral and heir.numeral.unit for heir in heirs)
    says_percent = PERCENT in str(header) or has_word(header, "percent")
    if is_plain and whole == 100:
        return [share / whole for share in shares]
    in_percent = is_plain and whole > 2 and (says_percent or int(whole) in _LIKE_PERCENTAGES)
    if whole and is_plain and not in_percent and all(share.denominator == 1 for share in shares):
        findings.notice(place, f"the shares are whole numbers, and are read as parts of {whole}.")
        return [share / whole for share in shares]
    found = exact_text(whole) if in_percent else percent(whole, Fraction(1))
    findings.fault(
        place,
        f"the shares of the heirs add up to {found}, not to 100{'%' * (not in_percent)}. Correct "
        "them, or add the heir who is missing. Write a third as 1/3, since 33.33% is less.",
    )
    return shares
