"""Deciding a claim on one number of parties and seats for all weights and votes, with Z3.

The formulas are those that CP-SAT gets, with no upper limits. With pinned votes they are linear.
Otherwise a linear relaxation goes first, in which each product is an unknown of its own: whatever
it rules out, no whole numbers can do. Z3 computes with exact rationals throughout.
"""

from __future__ import annotations

import importlib
import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, Literal, cast

from wsam_opt.axioms.formulas import Truth
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.claims import Counterexample, Exists, Implies, Satisfies
from wsam_opt.discovery.engines.failures import defeats, every_assignment, refutes
from wsam_opt.discovery.engines.unknowns import ONE, ZERO, Model, Monomial, Polynomial, Unknowns
from wsam_opt.discovery.ranges import Part
from wsam_opt.errors import InputError, InternalError, OutOfTime

Reading = Literal["relaxed", "whole", "real"]

_FIRST_TURN_SECONDS = 4.0


def load_z3() -> Any:
    try:
        return importlib.import_module("z3")
    except ImportError:
        raise InputError(
            'Closing a range for all numbers needs Z3, which comes with the extra "smt": run '
            'pip install ".[smt]" in the wsam-opt folder, or pip install z3-solver.'
        ) from None


def decide(claim: Exists | Implies | Satisfies, part: Part, deadline: Deadline) -> Counterexample:
    """A counterexample of the part's shape with numbers of any size, or () if there is none."""
    readings: list[Reading] = ["relaxed", "whole"] if part.votes else ["relaxed", "whole", "real"]
    encoded: dict[Reading, tuple[_Z3Model, Unknowns]] = {}
    seconds = _FIRST_TURN_SECONDS
    while True:
        for reading in list(readings):
            if reading not in encoded:
                encoded[reading] = _encode(claim, part, reading, deadline)
            model, terms = encoded[reading]
            is_possible = model.check(min(seconds, deadline.remaining))
            if is_possible is False:
                return ()
            if is_possible and reading == "whole":
                point = terms.point(model.values())
                if found := claim.counterexample_at(point, deadline):
                    return found
                raise InternalError(f'Z3 proposed {point} against "{claim}", in error.')
            if is_possible:  # but perhaps not in whole numbers
                readings.remove(reading)
            deadline.check()
        seconds *= 3


def _encode(
    claim: Exists | Implies | Satisfies, part: Part, reading: Reading, deadline: Deadline
) -> tuple[_Z3Model, Unknowns]:
    model = _Z3Model(reading, deadline)
    weights = model.positives(part.seats, falling=True)
    if part.votes:
        votes = [count * ONE for count in part.votes]
    else:
        votes = model.positives(part.parties, falling=not claim.every_order)
    terms = Unknowns(cast(Model, model), votes, weights)
    if isinstance(claim, Exists):
        model.require(defeats(terms, claim, every_assignment(terms, listed=True)))
    else:
        model.require(refutes(terms, claim, listed=True))
    return model, terms


class _Z3Model:
    """What ``Unknowns`` asks of a ``Model``, for whole numbers that have no upper limit."""

    def __init__(self, reading: Reading, deadline: Deadline) -> None:
        self._z3 = z3 = load_z3()
        self._reading, self._deadline, self._context = reading, deadline, z3.Context()
        logic = {"relaxed": "QF_LRA", "whole": "ALL", "real": "QF_NRA"}[reading]
        self._solver = z3.SolverFor(logic, ctx=self._context)
        self._unknowns: dict[Monomial, Any] = {}
        self._comparisons: dict[frozenset[tuple[Monomial, int]], Truth] = {}
        self._family: list[int] = []  # of each unknown: 0 for a weight, 1 for a count of votes
        self._factors: list[list[Polynomial]] = []  # for each family, amounts that are 0 or more

    def positives(self, count: int, *, falling: bool) -> list[Polynomial]:
        """A family of unknowns from 1 upward: first the weights, and then the votes."""
        numbers = [self._new(len(self._factors)) for _ in range(count)]
        gaps = [a - b for a, b in pairwise([*numbers, ONE])] if falling else []
        self._factors.append(gaps or [number - ONE for number in numbers])
        for gap in self._factors[-1]:
            for product in [gap, *self._multiples(gap)]:
                self._solver.add(self._value(product) >= 0)
        return numbers

    def up_to(self, polynomial: Polynomial) -> Polynomial:
        number = self._new(0)
        self.require(self.at_most_zero(ZERO - number))
        self.require(self.at_most_zero(number - polynomial))
        return number

    def at_most_zero(self, polynomial: Polynomial) -> Truth:
        terms = polynomial.terms
        if not any(terms):
            return terms.get((), 0) <= 0
        key = frozenset(terms.items())
        if key not in self._comparisons:
            truth = self._comparisons[key] = self._value(polynomial) <= 0
            if self._reading == "relaxed":
                # A whole number above 0 is at least 1, and multiplying keeps both cases.
                for case, slack in ((truth, ZERO - polynomial), (~truth, polynomial - ONE)):
                    for product in [slack, *self._multiples(slack)]:
                        self._solver.add(self._z3.Implies(case, self._value(product) >= 0))
        return self._comparisons[key]

    def all_of(self, truths: Iterable[Truth]) -> Truth:
        self._deadline.check()
        parts = []
        for truth in truths:
            if truth is False:
                return False
            if truth is not True:
                parts.append(truth)
        return self._z3.And(parts) if len(parts) > 1 else parts[0] if parts else True

    def require(self, truth: Truth, unless: Truth = False) -> None:
        self._solver.add(self._z3.Or(truth, unless, self._context))

    def check(self, seconds: float) -> bool | None:
        """Whether the requirements can be met, or None if that is not known in time."""
        if seconds <= 0:
            raise OutOfTime
        self._solver.set("timeout", math.ceil(1000 * min(seconds, 1e6)))
        answer = str(self._solver.check())
        if answer == "unknown" and "keyboard" in self._solver.reason_unknown():
            raise KeyboardInterrupt
        return {"sat": True, "unsat": False}.get(answer)

    def values(self) -> Sequence[int]:
        found = self._solver.model()
        unknowns = (self._unknown((index,)) for index in range(len(self._family)))
        return [found.eval(unknown, model_completion=True).as_long() for unknown in unknowns]

    def _new(self, family: int) -> Polynomial:
        self._family.append(family)
        return Polynomial({(len(self._family) - 1,): 1})

    def _multiples(self, polynomial: Polynomial) -> list[Polynomial]:
        """If it has one family alone, its products with the factors of the other."""
        families = {self._family[index] for monomial in polynomial.terms for index in monomial}
        if self._reading != "relaxed" or len(families) != 1 or len(self._factors) < 2:
            return []
        return [polynomial * factor for factor in self._factors[1 - families.pop()]]

    def _value(self, polynomial: Polynomial) -> Any:
        terms = polynomial.terms
        products = (factor * self._unknown(key) for key, factor in terms.items() if key)
        return self._z3.Sum([*products, terms.get((), 0)])

    def _unknown(self, monomial: Monomial) -> Any:
        if monomial not in self._unknowns:
            if len(monomial) > 1 and self._reading != "relaxed":
                unknown = self._unknown(monomial[:1]) * self._unknown(monomial[1:])
            else:
                sort = self._z3.Int if self._reading == "whole" else self._z3.Real
                unknown = sort(str(monomial), self._context)
            self._unknowns[monomial] = unknown
        return self._unknowns[monomial]
