"""Whether a query's own axioms can be modelled, or must be searched by listing assignments."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress

from wsam_opt.axioms import OwnAxiom
from wsam_opt.axioms.own.symbolic import Kind, Monomial, Node, Polynomial, whole_terms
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
        if (formula := formula_of(query, axiom, deadline)) is None:
            return (
                f"The axiom {axiom} cannot become a formula, since it needs the value of a truth "
                "or an amount, as Python's if, and, all and max do; a.all, a.any, a.implies "
                "and a.negate do not."
            )
        if _largest(query, formula) > MAX_PRODUCT:
            return f"In this election, the axiom {axiom} takes numbers past the 64 bits of CP-SAT."
    return None


def formula_of(query: Query, axiom: OwnAxiom, deadline: Deadline) -> Node | None:
    if axiom not in query.formulas:
        query.formulas[axiom] = axiom.formula(query.election, deadline)
    return query.formulas[axiom]


def most_of(query: Query, monomial: Monomial) -> int:
    most = {Kind.TOTAL: query.scaled.omega, Kind.COUNT: len(query.scaled.weights), Kind.GATE: 1}
    return math.prod(most[kind] ** power for (kind, _), power in monomial)


def _largest(query: Query, formula: Node) -> int:
    sizes = (
        sum(abs(c) * most_of(query, m) for m, c in whole_terms(each, query.scaled.unit).items())
        for each in set(_polynomials(formula))
    )
    return max(sizes, default=0)


def _polynomials(node: Node) -> Iterator[Polynomial]:
    kind, content = node
    parts = content if kind is Kind.ALL else [content] if kind is Kind.NOT else []
    if kind is Kind.NOT_POSITIVE:
        yield content
        parts = [symbol[1] for m, _ in content for symbol, _ in m if symbol[0] is Kind.GATE]
    for part in parts:
        yield from _polynomials(part)
