"""Whether a query's own axioms can be modelled, or must be searched by listing assignments."""

from __future__ import annotations

from contextlib import suppress

from wsam_opt.axioms import OwnAxiom
from wsam_opt.axioms.own.evaluating import largest_term
from wsam_opt.axioms.own.symbolic import Kind, Node, NoFormula
from wsam_opt.core.deadline import Deadline
from wsam_opt.core.limits import MAX_PRODUCT
from wsam_opt.core.notices import give_notices
from wsam_opt.errors import OutOfTime
from wsam_opt.results import ADDED
from wsam_opt.solver.query import Query

_SECONDS_TO_LOOK = 0.3  # a function that branches mostly shows it at once


def announce_listing(query: Query, deadline: Deadline) -> None:
    with suppress(OutOfTime):
        if cause := listing_cause(query, deadline.share(0.1, _SECONDS_TO_LOOK)):
            give_notices([f"{cause} It is searched by listing assignments, which suits few seats."])


def listing_cause(query: Query, deadline: Deadline) -> str | None:
    """Why one of the query's own axioms can have no model, if so."""
    for axiom in query.own:
        if axiom == ADDED:
            continue
        try:
            formula = formula_of(query, axiom, deadline)
        except NoFormula as cause:
            return axiom.without_formula(cause)
        if largest_term(formula, ranges_of(query), query.scaled.unit) > MAX_PRODUCT:
            return f"In this election, the axiom {axiom} takes numbers past the 64 bits of CP-SAT."
    return None


def formula_of(query: Query, axiom: OwnAxiom, deadline: Deadline) -> Node:
    if (formula := query.formulas.get(axiom)) is None:
        formula = query.formulas[axiom] = axiom.formula(query.election, deadline)
    return formula


def ranges_of(query: Query) -> dict[Kind, int]:
    """How large each symbol can be."""
    return {Kind.TOTAL: query.scaled.omega, Kind.COUNT: len(query.scaled.weights), Kind.GATE: 1}
