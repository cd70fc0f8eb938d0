"""A user's own axioms and added constraints, in the CP-SAT model of a query."""

from __future__ import annotations

from functools import cache

from ortools.sat.python import cp_model

from wsam_opt.axioms import OwnAxiom
from wsam_opt.axioms.formulas import Truth, negated
from wsam_opt.axioms.own.evaluating import most_of, whole_terms
from wsam_opt.axioms.own.symbolic import Kind, Monomial, Node, Symbol
from wsam_opt.solver.cpsat.added import Added
from wsam_opt.solver.cpsat.encodings import AtMost, junction, require
from wsam_opt.solver.cpsat.variables import Variables
from wsam_opt.solver.tracing import formula_of, ranges_of

Sum = cp_model.LinearExpr


def require_own(variables: Variables, axiom: OwnAxiom) -> int:
    """Returns how large its terms can be."""
    if isinstance(axiom, Added):
        return axiom.link(variables)
    formula = formula_of(variables.query, axiom, variables.deadline)
    reading = _Reading(variables)
    require(variables.model, reading.truth(formula))
    return reading.largest


class _Reading:
    def __init__(self, variables: Variables) -> None:
        self._variables, self._query, self._model = variables, variables.query, variables.model
        self._term, self._factor = cache(self._new_term), cache(self._new_factor)
        self._kind_at = {s: at for at, kind in enumerate(self._query.kinds) for s in kind.seats}
        self._ranges, self.largest = ranges_of(self._query), 0

    def truth(self, node: Node) -> Truth:
        kind, content = node
        if kind is Kind.ALL:
            self._variables.deadline.check()
            return junction(map(self.truth, content), needs_all=True)
        if kind is Kind.NOT:
            return negated(self.truth(content))
        if kind is Kind.HOLDS:
            return self._holds(*content)
        terms = whole_terms(content, self._query.scaled.unit)
        size = sum(
            abs(factor) * most_of(monomial, self._ranges) for monomial, factor in terms.items()
        )
        self.largest = max(self.largest, size)
        return AtMost(Sum.sum([c * self._term(monomial) for monomial, c in terms.items()]), 0)

    def _holds(self, party: int, seat: int) -> Truth:
        """The seats of a kind go to the parties in their order, as in ``Variables.owners``."""
        counts, at = self._variables.counts, self._kind_at[seat]
        if party not in counts:
            return False
        seats = self._query.kinds[at].seats
        if len(seats) == 1:
            return counts[party][at]
        before, place = Sum.sum([counts[p][at] for p in counts if p < party]), seats.index(seat)
        return junction(
            [AtMost(before, place), AtMost(place + 1, before + counts[party][at])], True
        )

    def _new_term(self, monomial: Monomial) -> cp_model.LinearExprT:
        factors = [self._factor(symbol) for symbol, power in monomial for _ in range(power)]
        if len(factors) < 2:
            return factors[0] if factors else 1
        product = self._model.new_int_var(0, most_of(monomial, self._ranges), "")
        self._model.add_multiplication_equality(product, factors)
        return product

    def _new_factor(self, symbol: Symbol) -> cp_model.LinearExprT:
        (kind, content), variables, model = symbol, self._variables, self._model
        if kind is Kind.TOTAL:
            return variables.totals.get(content, 0)
        if kind is Kind.COUNT:
            count = model.new_int_var(0, len(self._query.scaled.weights), "")
            model.add(count == Sum.sum(variables.counts.get(content, [])))
            return count
        truth, gate = self.truth(content), model.new_bool_var("")
        require(model, truth, [gate])
        require(model, negated(truth), [~gate])
        return gate
