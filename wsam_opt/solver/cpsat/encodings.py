"""The axioms' formulas, read with known votes and weights, as CP-SAT constraints.

Totals are whole, so "r > q" reads r ≥ ⌊q⌋ + 1 and "r < q" reads r ≤ ⌈q⌉ − 1. A party's lightest or
heaviest seat is one variable, bounded on one side only: every formula is monotone in it, so the
solver gains nothing by understating it. ``models/README.md`` has the constraints that result.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from wsam_opt.axioms.formulas import BREACHES, Amount, Bundle, Terms, Truth
from wsam_opt.solver.cpsat.variables import Variables

# These only limit each total, and their formulas would list all 2^k sets of seats.
_IN_THE_DOMAINS = ("WLQo", "WUQo", "WLQ-floor", "WUQ-ceil")


class AtMost(NamedTuple):
    """A comparison, which becomes a constraint only once it is known which way it is needed."""

    left: Amount
    right: Amount

    def __invert__(self) -> AtMost:
        return AtMost(self.right + 1, self.left)


class Junction(NamedTuple):
    parts: list[Truth]
    needs_all: bool

    def __invert__(self) -> Junction:
        return Junction([~part for part in self.parts], not self.needs_all)


def junction(truths: Iterable[Truth], needs_all: bool) -> Truth:
    parts = []
    for truth in truths:
        if isinstance(truth, Junction) and truth.needs_all == needs_all:
            parts += truth.parts
        elif not isinstance(truth, bool):
            parts.append(truth)
        elif truth != needs_all:
            return truth
    return Junction(parts, needs_all) if len(parts) > 1 else parts[0] if parts else needs_all


def require(model: cp_model.CpModel, truth: Truth, given: Iterable[Any] = ()) -> None:
    """Make the truth hold wherever the given literals do (the Plaisted–Greenbaum encoding)."""
    given = list(given)
    if isinstance(truth, AtMost):
        model.add(truth.left <= truth.right).only_enforce_if(given)
    elif not isinstance(truth, Junction):
        model.add_bool_or([truth, *(~literal for literal in given)])
    elif truth.needs_all:
        for part in truth.parts:
            require(model, part, given)
    else:
        *others, last = sorted(truth.parts, key=lambda part: isinstance(part, tuple))
        for part in others:
            literal = part
            if isinstance(part, tuple):
                require(model, part, [literal := model.new_bool_var("")])
            given.append(~literal)
        require(model, last, given)


class _Seats(NamedTuple):
    party: int
    held: bool = True  # or else the seats that the party lacks


class _KnownElection(Terms):
    one = 1

    def __init__(self, variables: Variables) -> None:
        self._variables, self._query = variables, variables.query
        self._voted = variables.query.parties
        self.parties = len(self._voted)
        self.bundles = [_Seats(party) for party in self._voted]

    def weigh(self, bundle: Bundle) -> Amount:
        return self._variables.totals[bundle.party]

    def others(self, bundle: Bundle) -> Bundle:
        return _Seats(bundle.party, not bundle.held)

    def lightest(self, seats: Bundle) -> Iterator[tuple[Truth, Amount]]:
        variables = self._variables
        yield True, (variables.lightest if seats.held else variables.lightest_lacked)[seats.party]

    def heaviest(self, seats: Bundle) -> Iterator[tuple[Truth, Amount]]:
        variables = self._variables
        weights = variables.heaviest if seats.held else variables.heaviest_lacked
        yield seats.held or self.parties > 1, weights[seats.party]  # a lone party lacks no seat

    def gated(self, truth: Truth, amount: Amount) -> Amount:
        return truth * amount

    def times_votes(self, party: int, amount: Amount) -> Amount:
        return self._query.scaled.votes[self._voted[party]] * amount

    def below_quota(self, party: int, amount: Amount) -> Truth:
        return AtMost(amount, self._query.ceilings[self._voted[party]] - 1)

    def above_quota(self, party: int, amount: Amount) -> Truth:
        return AtMost(self._query.floors[self._voted[party]] + 1, amount)

    def at_most(self, left: Amount, right: Amount) -> Truth:
        return AtMost(left, right)

    def all_of(self, truths: Iterable[Truth]) -> Truth:
        self._variables.deadline.check()
        return junction(truths, needs_all=True)


def require_axiom(variables: Variables, axiom: str) -> None:
    if axiom not in _IN_THE_DOMAINS:
        terms = _KnownElection(variables)
        for breach in BREACHES[axiom](terms, terms.bundles):
            if breach is not False:
                require(variables.model, ~breach)
