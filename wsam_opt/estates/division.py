"""Dividing an estate."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from wsam_opt.axioms import axiom_names
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT, Deadline
from wsam_opt.core.display import Displayable
from wsam_opt.election import as_rules
from wsam_opt.errors import InputError
from wsam_opt.estates import accounts
from wsam_opt.estates.accounts import Payment, to_cents, total
from wsam_opt.estates.allotment import Allotment
from wsam_opt.estates.estate import Estate
from wsam_opt.objectives import PaidIn
from wsam_opt.results import Interrupted, Result, Status
from wsam_opt.rules import Rule

if TYPE_CHECKING:
    from wsam_opt.solver.api import AxiomNames, Options
    from wsam_opt.solver.search import Listener

LARGE_PAYMENT = Fraction(1, 10)  # of the payer's due
_LEAST_SECONDS = 0.01


class Portion(NamedTuple):
    """What one heir or creditor gets. ``cash`` is in whole cents, and negative for one who pays."""

    name: str
    due: Fraction
    assets: tuple[str, ...]
    value: Fraction  # of those assets, less the debts that go with them
    cash: Fraction


@dataclass(frozen=True, repr=False)
class Division(Displayable):
    """The answer to ``divide``. ``division["A"]`` is that person's entry in ``heirs``.

    ``status`` speaks of the cash paid in. ``result`` is the solver's answer on the assets of value,
    with the ties, any conflict and what is ``unproved``. It is None if there is no such asset.
    Where no division was found, ``heirs`` and ``payments`` are empty.
    """

    estate: Estate  # with every rule that applied
    result: Result | None
    heirs: tuple[Portion, ...] = ()  # the creditors too
    # The keepsakes that are left open, each with those who wish for it.
    keepsakes: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    if_sold: Division | None = None  # where one asset forces a large payment
    sold: str | None = None  # in that other division, the asset

    @property
    def status(self) -> Status:
        """One of "optimal", "feasible", "infeasible" and "unknown"."""
        return Status.OPTIMAL if self.result is None else self.result.status

    @property
    def net_estate(self) -> Fraction:
        """The assets plus the cash, less the debts."""
        return self.estate.net_estate

    @property
    def paid_in(self) -> Fraction | None:
        """The exact sum of what people get in assets beyond their dues."""
        excesses = (portion.value - portion.due for portion in self.heirs)
        return total(excess for excess in excesses if excess > 0) if self.heirs else None

    @property
    def wishes_met(self) -> int | None:
        """How many assets, keepsakes included, go to someone who wished for them."""
        wishes = self.estate.wishes
        met = (len({*p.assets} & {*wishes.get(p.name, ())}) for p in self.heirs)
        return sum(met) if self.heirs else None

    @property
    def payments(self) -> tuple[Payment, ...]:
        """Each ``payer``, ``payee`` and ``amount``. None stands for the estate's account."""
        return accounts.payments({portion.name: portion.cash for portion in self.heirs})

    @property
    def certificate(self) -> dict[str, Any] | None:
        """A proof of the status that others can check, if one was asked for and made in time."""
        return None if self.result is None else self.result.certificate

    def __getitem__(self, name: str) -> Portion:
        return {portion.name: portion for portion in self.heirs}[name]

    def __repr__(self) -> str:
        if self.paid_in is None:
            return f"<Division {self.status}>"
        paid = accounts.money(self.paid_in, self.estate.currency)
        return f"<Division {self.status}: {paid} paid in>"


def divide(
    estate: Estate,
    require: AxiomNames = (),
    *,
    rules: Rule | Iterable[Rule] = (),
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    engine: str = "auto",
    seed: int | None = None,
    contested: bool = False,
    certify: bool = False,
    progress: Listener | None = None,
) -> Division:
    """The division with the least cash paid in, then the most wishes met, and then the evenest.

    Everyone ends with exactly their due, in assets and cash. The options are those of ``solve``.
    Axioms and rules speak of the election whose seats are the assets and whose votes are the dues.

    >>> division = divide(Estate({"A": "2/3", "B": "1/3"}, {"House": 90, "Car": 10}, cash=20))
    >>> division["A"].assets, int(division["A"].cash), int(division["B"].cash)
    (('House',), -10, 30)
    >>> division.if_sold.sold, int(division.if_sold.paid_in)
    ('House', 0)
    """
    if not isinstance(estate, Estate):
        raise InputError(
            f"Expected an Estate, not this {type(estate).__name__}. "
            "Make one with Estate(heirs, assets) or load_estate(source)."
        )
    deadline, required = Deadline.from_limit(time_limit), axiom_names(require)
    estate = estate.with_rules([*estate.rules, *as_rules(rules)])

    def options(share: float) -> Options:
        seconds = max(share * deadline.remaining, _LEAST_SECONDS)
        return {"time_limit": seconds, "workers": workers, "engine": engine, "seed": seed}

    first = options(0.85)
    first.update({"contested": contested, "certify": certify, "progress": progress})
    division = _search(estate, None, required, first)
    if (asset := _forcing_asset(division)) is None:
        return division
    try:
        with suppress(InputError):  # a rule that needs the asset
            other = _search(estate, asset, required, options(1))
            if other.paid_in is not None and other.paid_in < (division.paid_in or 0):
                return replace(division, if_sold=other)
    except KeyboardInterrupt:
        raise Interrupted(division) from None
    return division


def _search(
    estate: Estate, sold: str | None, require: tuple[str, ...], options: Options
) -> Division:
    election = Allotment(estate, sold).election
    if election is None:
        return settled(estate, None, sold)
    from wsam_opt.solver.api import prepared  # late, so that `verify` loads no solver

    answer = prepared(election, require, options, scoring=PaidIn, order=("wishes", "evenness"))
    try:
        return settled(estate, answer.work(), sold)
    except Interrupted as interrupted:
        raise Interrupted(settled(estate, interrupted.result, sold)) from None


def settled(estate: Estate, result: Result | None, sold: str | None = None) -> Division:
    """The division that follows from who gets the assets of value."""
    if result is not None and result.assignment is None:
        return Division(estate, result, sold=sold)
    holders: dict[str, str] = {}
    if result is not None and result.assignment is not None:
        holders = dict(zip(result.election.seats, map(str, result.assignment.holders), strict=True))
    allotment, dues = Allotment(estate, sold), estate.dues
    given, keepsakes = allotment.with_keepsakes(holders)
    bundles: dict[str, list[str]] = {name: [] for name in dues}
    for asset, name in given.items():
        bundles[name].append(asset)
    value = {name: total(map(allotment.worth.__getitem__, bundles[name])) for name in dues}
    cash = to_cents([dues[name] - value[name] for name in dues])
    portions = (
        Portion(name, dues[name], tuple(bundles[name]), value[name], amount)
        for name, amount in zip(dues, cash, strict=True)
    )
    return Division(estate, result, tuple(portions), keepsakes, sold=sold)


def _forcing_asset(division: Division) -> str | None:
    """The dearest asset of the one who pays in most, among those who pay in much."""
    payers = [p for p in division.heirs if p.cash < 0 and -p.cash >= LARGE_PAYMENT * p.due]
    if not payers:
        return None
    worth = {asset.name: asset.worth for asset in division.estate.assets}
    return max(min(payers, key=lambda portion: portion.cash).assets, key=worth.__getitem__)
