"""An estate: exact, checked and immutable."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from wsam_opt.core.display import Displayable
from wsam_opt.core.labels import read_unit
from wsam_opt.core.names import NameIndex, counted
from wsam_opt.election import Election, as_rules
from wsam_opt.errors import InputError
from wsam_opt.estates import accounts
from wsam_opt.estates.accounts import total
from wsam_opt.estates.entries import Amount, Asset, Creditor, Heir
from wsam_opt.estates.reading.documents import read_document
from wsam_opt.estates.reading.lines import Lines, checked
from wsam_opt.formats.faults import Findings
from wsam_opt.formats.options import Options
from wsam_opt.rules import MaxChanges, Rule

Entries = Iterable[object] | Mapping[str, object]


@dataclass(frozen=True, init=False, repr=False)
class Estate(Displayable):
    """Heirs with shares or creditors with claims, and the assets, cash and debts to divide.

    Each of these is a dict from names to figures, or a list of dicts as in an estate's JSON file.
    In a dict by name, a dict of fields may stand for the figure. ``cash`` and ``debts`` may also be
    one number. Any fault raises ``InputError``, as does an estate that is not above zero.

    - ``heirs``: ``share``, ``gifts`` and ``wishes``. The shares add up to 1.
    - ``creditors``: ``claim``, ``rank`` and ``wishes``. They take assets in kind, before the heirs.
    - ``assets``: ``value``, ``debt``, ``quantity``, ``fixed`` and ``barred``.
    - ``apart``, ``together``: lists of assets. ``rules``: others, such as ``MaxSeats``.

    >>> heirs = {"A": "1/2", "B": {"share": "1/2", "gifts": 20}}
    >>> estate = Estate(heirs, {"House": {"value": 300, "debt": 120}}, cash=60, debts=40)
    >>> int(estate.net_estate), {name: int(due) for name, due in estate.dues.items()}
    (200, {'A': 110, 'B': 90})
    """

    heirs: tuple[Heir, ...]
    creditors: tuple[Creditor, ...]
    assets: tuple[Asset, ...]
    cash: tuple[Amount, ...]
    debts: tuple[Amount, ...]
    title: str
    currency: str
    source: str
    roster: Election  # every person and asset, all alike, with the wishes and the rules
    reading: str = field(default="", compare=False)  # what was read, and from which columns
    notices: tuple[str, ...] = field(default=(), compare=False)  # what was assumed or left out

    def __init__(
        self,
        heirs: Entries | None = None,
        assets: Entries | None = None,
        *,
        cash: object = None,
        debts: object = None,
        creditors: Entries | None = None,
        apart: Iterable[Iterable[str]] = (),
        together: Iterable[Iterable[str]] = (),
        rules: Rule | Iterable[Rule] = (),
        title: str = "",
        currency: str = "",
        source: str = "",
    ) -> None:
        document = {
            "heirs": heirs, "assets": assets, "cash": cash, "debts": debts, "creditors": creditors,
            "apart": apart, "together": together, "title": title, "currency": currency,
            "source": source,
        }  # fmt: skip
        findings = Findings()
        lines = read_document(document, "The estate", findings)
        estate = estate_from_lines(lines, Options(decimal="."), findings)
        self.__dict__.update(estate.with_rules([*estate.rules, *as_rules(rules)]).__dict__)

    @property
    def spare_cash(self) -> Fraction:
        """The cash less the debts, with any that a keepsake does not cover. It may be negative."""
        owed = total(debt.value for debt in self.debts) + total(a.shortfall for a in self.assets)
        return total(line.value for line in self.cash) - owed

    @cached_property
    def net_estate(self) -> Fraction:
        """The assets plus the cash, less all debts. The creditors' claims are not taken off."""
        return total(asset.worth for asset in self.assets) + self.spare_cash

    @property
    def dues(self) -> dict[str, Fraction]:
        """Exactly what each creditor and heir is due. With no heirs, "Owner" is due any rest."""
        return accounts.dues(self.heirs, self.creditors, self.net_estate)

    @property
    def wishes(self) -> dict[str, tuple[str, ...]]:
        """The assets that each creditor and heir would like."""
        return dict(zip(self.roster.parties, self.roster.wishes, strict=True))

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The rules, whose seats are the assets and whose parties are the heirs and creditors."""
        return self.roster.rules

    def with_rules(self, rules: Iterable[Rule]) -> Estate:
        """This estate with these rules in place of its own."""
        listed, roster = as_rules(rules), self.roster
        if any(isinstance(rule, MaxChanges) for rule in listed):
            raise InputError("An estate has no present holders, so drop the rule max-changes.")
        named = roster._replaced(
            party_index=NameIndex("heir or creditor", roster.parties),
            seat_index=NameIndex("asset", roster.seats),
        )
        return self._replaced(roster=named.with_rules(listed))

    def with_wording(self, *, title: str | None = None, currency: str | None = None) -> Estate:
        """This estate with another title or currency. None keeps its own. Nothing is converted."""
        return self._replaced(
            title=self.title if title is None else str(title),
            currency=self.currency if currency is None else read_unit(currency),
        )

    def _replaced(self, **changes: object) -> Estate:
        copy = object.__new__(Estate)
        copy.__dict__.update(self.__dict__, **changes)
        return copy

    def __repr__(self) -> str:
        title = f" {self.title!r}" if self.title else ""
        counts = {"creditor": self.creditors, "heir": self.heirs, "asset": self.assets}
        listed = ", ".join(counted(len(lines), noun) for noun, lines in counts.items() if lines)
        return f"<Estate{title}: {listed}; net {accounts.money(self.net_estate, self.currency)}>"


def estate_from_lines(lines: Lines, options: Options, findings: Findings) -> Estate:
    estate = object.__new__(Estate)
    estate.__dict__.update(checked(lines, options, findings))
    if estate.net_estate <= 0:
        has = total(a.value for a in estate.assets) + total(c.value for c in estate.cash)
        shown = [accounts.money(x, estate.currency) for x in (has, has - estate.net_estate)]
        raise InputError(
            f"{lines.origin}: the assets and cash come to {shown[0]} and the debts to "
            f"{shown[1]}, so the estate is not above zero. Check the figures. To share it "
            "among those who are owed, list them as creditors with claims, and not as debts."
        )
    findings.give_notices()
    return estate
