"""An election whose votes and weights are CP-SAT variables.

Each comparison is one Boolean that is true exactly when it holds, shared by every formula that
makes it. Products of unknowns are variables too, so every comparison is linear and exact.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from wsam_opt.axioms.formulas import Bundle, Terms, Truth, negated
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.ranges import Part, Point

# A false INFEASIBLE has been reported with presolve (or-tools issue 5274), and would become a
# false "holds". The other simplifications cost more here than they save.
PLAIN_SEARCH: dict[str, Any] = {
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "use_sat_inprocessing": False,
}

Monomial = tuple[int, ...]  # the indices of the variables that it multiplies, rising


class Polynomial:
    def __init__(self, terms: Mapping[Monomial, int]) -> None:
        self.terms = {monomial: factor for monomial, factor in terms.items() if factor}

    def __add__(self, other: Polynomial) -> Polynomial:
        mine = self.terms
        return Polynomial(mine | {key: mine.get(key, 0) + c for key, c in other.terms.items()})

    def __sub__(self, other: Polynomial) -> Polynomial:
        mine = self.terms
        return Polynomial(mine | {key: mine.get(key, 0) - c for key, c in other.terms.items()})

    def __rmul__(self, factor: int) -> Polynomial:
        return Polynomial({monomial: factor * c for monomial, c in self.terms.items()})

    def __mul__(self, other: Polynomial) -> Polynomial:
        terms: dict[Monomial, int] = {}
        for left, a in self.terms.items():
            for right, b in other.terms.items():
                monomial = tuple(sorted(left + right))
                terms[monomial] = terms.get(monomial, 0) + a * b
        return Polynomial(terms)


ZERO, ONE = Polynomial({}), Polynomial({(): 1})


class Model:
    """A CP-SAT model over polynomials in variables that are never negative."""

    def __init__(self, deadline: Deadline) -> None:
        self.cp = cp_model.CpModel()
        self._deadline = deadline
        self._variables: dict[Monomial, tuple[cp_model.IntVar, int]] = {}  # each with its maximum
        self._comparisons: dict[frozenset[tuple[Monomial, int]], cp_model.IntVar] = {}
        self._conjunctions: dict[frozenset[int], cp_model.IntVar] = {}

    def integer(self, least: int, most: int) -> Polynomial:
        variable = self.cp.new_int_var(least, most, "")
        self._variables[variable.index,] = variable, most
        return Polynomial({(variable.index,): 1})

    def gate(self) -> cp_model.IntVar:
        return self.cp.new_bool_var("")

    def factor(self, literal: Truth) -> Polynomial:
        """Any literal, as 0 or 1."""
        if literal.index < 0:
            return ONE - self.factor(~literal)
        self._variables.setdefault((literal.index,), (literal, 1))
        return Polynomial({(literal.index,): 1})

    def up_to(self, polynomial: Polynomial) -> Polynomial:
        """A new unknown, which can take any value from 0 to that of this sum of unknowns."""
        terms = polynomial.terms.items()
        return self.integer(0, sum(factor * self._variable(key)[1] for key, factor in terms))

    def linear(self, polynomial: Polynomial) -> cp_model.LinearExpr:
        terms = {key: factor for key, factor in polynomial.terms.items() if key}
        variables = [self._variable(monomial)[0] for monomial in terms]
        weighted = cp_model.LinearExpr.weighted_sum(variables, list(terms.values()))
        return weighted + polynomial.terms.get((), 0)

    def at_most_zero(self, polynomial: Polynomial) -> Truth:
        terms = polynomial.terms
        if not any(terms):
            return terms.get((), 0) <= 0
        common = math.gcd(*terms.values())
        key = frozenset((monomial, factor // common) for monomial, factor in terms.items())
        if key not in self._comparisons:
            truth = self._comparisons[key] = self.cp.new_bool_var("")
            value = self.linear(Polynomial(dict(sorted(key))))
            self.cp.add(value <= 0).only_enforce_if(truth)
            self.cp.add(value >= 1).only_enforce_if(~truth)
        return self._comparisons[key]

    def all_of(self, truths: Iterable[Truth]) -> Truth:
        self._deadline.check()
        by_index = {}
        for truth in truths:
            if truth is False:
                return False
            if truth is not True:
                by_index[truth.index] = truth
        literals, key = list(by_index.values()), frozenset(by_index)
        if len(literals) < 2:
            return literals[0] if literals else True
        if key not in self._conjunctions:
            truth = self._conjunctions[key] = self.cp.new_bool_var("")
            self.cp.add_bool_and(literals).only_enforce_if(truth)
            self.cp.add_bool_or([truth, *(~literal for literal in literals)])
        return self._conjunctions[key]

    def require(self, truth: Truth, unless: Truth = False) -> None:
        self.cp.add_bool_or([truth, unless])

    def require_order(self, *falling: Polynomial) -> None:
        for larger, smaller in pairwise(falling):
            self.cp.add(self.linear(larger - smaller) >= 0)

    def _variable(self, monomial: Monomial) -> tuple[cp_model.IntVar, int]:
        if monomial not in self._variables:
            (rest, rest_most), (last, last_most) = map(
                self._variable, (monomial[:-1], monomial[-1:])
            )
            product = self.cp.new_int_var(0, rest_most * last_most, "")
            if last.is_boolean:
                self.cp.add(product == rest).only_enforce_if(last)
                self.cp.add(product == 0).only_enforce_if(~last)
            else:
                self.cp.add_multiplication_equality(product, [rest, last])
            self._variables[monomial] = product, rest_most * last_most
        return self._variables[monomial]


class Unknowns(Terms):
    one = ONE

    def __init__(
        self, model: Model, votes: Sequence[Polynomial], weights: Sequence[Polynomial]
    ) -> None:
        self.model, self.votes, self.weights = model, list(votes), list(weights)
        self.parties, self.listed = len(votes), self.weights  # as the election lists them
        self.total_votes, self.total_weight = sum(votes, ZERO), sum(weights, ZERO)

    def gated(self, truth: Truth, amount: Polynomial) -> Polynomial:
        if isinstance(truth, bool):
            return amount if truth else ZERO
        return amount * self.model.factor(truth)

    def times_votes(self, party: int, amount: Polynomial) -> Polynomial:
        return self.votes[party] * amount

    def times_all_votes(self, amount: Polynomial) -> Polynomial:
        return self.total_votes * amount

    def at_most(self, left: Polynomial, right: Polynomial) -> Truth:
        return self.model.at_most_zero(left - right)

    def all_of(self, truths: Iterable[Truth]) -> Truth:
        return self.model.all_of(truths)

    def greatest(self, offers: Iterable[tuple[Truth, Polynomial]]) -> Polynomial:
        """One unknown, which every assignment is then compared with."""
        best = self.model.up_to(self.total_weight)
        reached = [self.at_most(best, ZERO)]
        for truth, amount in offers:
            self.model.require(self.at_most(amount, best), unless=negated(truth))
            reached.append(self.all_of([truth, self.at_most(best, amount)]))
        self.model.require(self.any_of(reached))
        return best

    # These three add what is implied, but which a solver would have to find set by set.

    @cached_property
    def obtainable_lower(self) -> list[Polynomial]:
        for party, amount in enumerate(lower := super().obtainable_lower):
            self.model.require(negated(self.above_quota(party, amount)))
        return lower

    @cached_property
    def obtainable_upper(self) -> list[Polynomial]:
        for party, amount in enumerate(upper := super().obtainable_upper):
            self.model.require(negated(self.below_quota(party, amount)))
        return upper

    def deserves(self, party: int, seats: int) -> Truth:
        truth = super().deserves(party, seats)
        # The heaviest seats weigh at least their share.
        self.model.require(self.above_quota(party, sum(self.weights[:seats], ZERO)), unless=truth)
        return truth

    def point(self, solution: Sequence[int]) -> Point:
        """The election of a solution, which gives the variables' values by index."""

        def value(polynomial: Polynomial) -> int:
            terms = polynomial.terms.items()
            return sum(c * math.prod(solution[index] for index in key) for key, c in terms)

        return Point(tuple(map(value, self.votes)), tuple(map(value, self.listed)))

    def list_seats(self, order: Sequence[int]) -> None:
        """Put the seat of each rank at its place. Of equal seats, the first listed ranks first."""
        self.listed = [self.weights[rank] for rank in order]
        for rank, (heavier, lighter) in enumerate(pairwise(self.weights)):
            if order.index(rank) > order.index(rank + 1):
                self.model.require_order(heavier, lighter + ONE)

    def unknown_assignment(self) -> list[Bundle]:
        by_seat = [[self.model.gate() for _ in self.votes] for _ in self.weights]
        for holders in by_seat:
            self.model.cp.add_exactly_one(holders)
        return list(zip(*by_seat, strict=True))


class RoundedUnknowns(Unknowns):
    """Compares totals with ⌊q⌋ and ⌈q⌉, which is exact since totals are whole numbers.

    Those comparisons then leave out the votes, so one proof serves all vote vectors.
    """

    def __init__(self, plain: Unknowns, part: Part) -> None:
        super().__init__(plain.model, plain.votes, plain.weights)
        self._part = part

    def below_quota(self, party: int, amount: Polynomial) -> Truth:
        return self.less(amount, self._rounded[party][1])

    def above_quota(self, party: int, amount: Polynomial) -> Truth:
        return self.less(self._rounded[party][0], amount)

    @cached_property
    def _rounded(self) -> list[tuple[Polynomial, Polynomial]]:
        model, cp, part = self.model, self.model.cp, self._part
        n = model.integer(1, part.parties * part.max_votes)
        omega = model.integer(1, part.seats * part.max_weight)
        cp.add(model.linear(n - self.total_votes) == 0)
        cp.add(model.linear(omega - self.total_weight) == 0)
        rounded = []
        for votes in self.votes:
            floor, is_fraction = model.integer(0, part.seats * part.max_weight), model.gate()
            remainder = omega * votes - n * floor
            model.require_order(n - ONE, remainder, self.gated(is_fraction, ONE))
            cp.add(model.linear(remainder) == 0).only_enforce_if(~is_fraction)
            rounded.append((floor, floor + self.gated(is_fraction, ONE)))
        # What follows is implied, but says all that holds whatever the votes: the quotas add
        # up to ω, so either every one is whole or ω lies strictly between the two sums.
        floors, ceilings = (sum(column, ZERO) for column in zip(*rounded, strict=True))
        model.require_order(ceilings, self.total_weight, floors)
        all_whole = self.at_most(ceilings, floors)
        for gap in (self.total_weight - floors, ceilings - self.total_weight):
            cp.add(model.linear(gap) >= 1).only_enforce_if(~all_whole)
        return rounded


def unknown_election(
    part: Part, deadline: Deadline, *, every_order: bool, votes: Sequence[int] | None = None
) -> Unknowns:
    """Any election of the part, or any that has these votes."""
    model = Model(deadline)
    weights = [model.integer(1, part.max_weight) for _ in range(part.seats)]
    model.require_order(*weights)
    if votes is not None:
        return Unknowns(model, [count * ONE for count in votes], weights)
    unknown = [model.integer(1, part.max_votes) for _ in range(part.parties)]
    if not every_order:
        model.require_order(*unknown)
    for count in unknown:  # implied, but hidden from the linear relaxation
        model.require_order(*(count * weight for weight in weights))
    return Unknowns(model, unknown, weights)
