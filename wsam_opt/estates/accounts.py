"""The arithmetic of an estate: dues, cents, and who pays whom."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from wsam_opt.estates.entries import Creditor, Heir

OWNER = "Owner"


class Payment(NamedTuple):
    """One transfer. None stands for the estate's account."""

    payer: str | None
    payee: str | None
    amount: Fraction


def total(amounts: Iterable[Fraction]) -> Fraction:
    return sum(amounts, Fraction(0))


def creditors_dues(creditors: Sequence[Creditor], net: Fraction) -> dict[str, Fraction]:
    """Each rank in full, until one has to share what is left."""
    part_of_claim = {}
    for rank in sorted({creditor.rank for creditor in creditors}):
        claims = total(creditor.claim for creditor in creditors if creditor.rank == rank)
        paid = min(claims, net)
        part_of_claim[rank], net = paid / (claims or 1), net - paid
    return {name: claim * part_of_claim[rank] for name, claim, rank in creditors}


def sharing_heirs(heirs: Sequence[Heir], rest: Fraction) -> tuple[list[Heir], Fraction]:
    """The heirs who do not drop out, and what a share of 1 is worth to them, gifts included."""
    left = list(heirs)
    while True:
        whole = (rest + total(heir.gifts for heir in left)) / total(heir.share for heir in left)
        staying = [heir for heir in left if heir.share * whole >= heir.gifts]
        if len(staying) == len(left):
            return left, whole
        left = staying


def dues(
    heirs: Sequence[Heir], creditors: Sequence[Creditor], net: Fraction
) -> dict[str, Fraction]:
    """What each is due, the creditors first. The dues add up to the net estate."""
    due = creditors_dues(creditors, net)
    rest = net - total(due.values())
    if not heirs:
        return due | {OWNER: rest} if rest else due
    _, whole = sharing_heirs(heirs, rest)
    return due | {name: max(share * whole - gifts, Fraction(0)) for name, share, gifts in heirs}


def to_cents(amounts: Sequence[Fraction]) -> list[Fraction]:
    """The amounts rounded by largest remainder, so that their sum stays. The first wins a tie.

    >>> [str(100 * amount) for amount in to_cents([Fraction(1, 3)] * 3)]
    ['34', '33', '33']
    """
    cents = [math.floor(100 * amount) for amount in amounts]
    spare = math.floor(100 * total(amounts) + Fraction(1, 2)) - sum(cents)
    for at in sorted(range(len(cents)), key=lambda at: cents[at] - 100 * amounts[at])[:spare]:
        cents[at] += 1
    return [Fraction(count, 100) for count in cents]


def payments(cash: Mapping[str, Fraction]) -> tuple[Payment, ...]:
    """Transfers that give each this cash: at most one for each person. Equal sums are paired.

    >>> [tuple(map(str, p)) for p in payments({"A": Fraction(-9), "B": 5, "C": Fraction(9)})]
    [('None', 'B', '5'), ('A', 'C', '9')]
    """
    balances: dict[str | None, Fraction] = {None: -total(cash.values())}
    balances.update(cash.items())
    owes = {name: -amount for name, amount in balances.items() if amount < 0}
    gets = {name: amount for name, amount in balances.items() if amount > 0}
    made = []
    while owes:
        by_amount = {amount: name for name, amount in reversed(gets.items())}
        paired = [(name, by_amount[amount]) for name, amount in owes.items() if amount in by_amount]
        largest = max(owes, key=owes.__getitem__), max(gets, key=gets.__getitem__)
        first = (None, next(iter(gets))) if None in owes else largest  # creditors are listed first
        payer, payee = paired[0] if paired else first
        made.append(Payment(payer, payee, amount := min(owes[payer], gets[payee])))
        for side, name in ((owes, payer), (gets, payee)):
            side[name] -= amount
            if not side[name]:
                del side[name]
    order = {name: at for at, name in enumerate(balances)}
    return tuple(sorted(made, key=lambda payment: (order[payment.payer], order[payment.payee])))


def money(amount: Fraction, currency: str = "", *, cents: bool = True) -> str:
    """The amount to the cent, with its currency.

    >>> money(Fraction(-2501, 2), "£"), money(Fraction(3), "CHF", cents=False)
    ('-£1,250.50', 'CHF 3')
    """
    whole, part = divmod(int(100 * to_cents([abs(amount)])[0]), 100)
    sign, gap = "-" * (amount < 0 and bool(whole or part)), " " * currency[-1:].isalpha()
    return f"{sign}{currency}{gap}{whole:,}" + (f".{part:02d}" if cents or part else "")
