"""A user's formula in the abstract ``Terms`` that the built-in axioms are written in."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

from wsam_opt.axioms.own.evaluating import whole_terms
from wsam_opt.axioms.own.symbolic import Kind, Monomial, Node


def read_formula(formula: Node, terms: Any, bundles: Sequence[Any]) -> Any:
    """Whether the assignment meets it, where votes and weights are whole numbers."""

    def truth(node: Node) -> Any:
        kind, content = node
        if kind is Kind.ALL:
            return terms.all_of(map(truth, _holders_first(content)))
        if kind is Kind.NOT:
            value = truth(content)
            return not value if isinstance(value, bool) else ~value
        if kind is Kind.HOLDS:
            return bundles[content[0]][content[1]]
        parts = (factor * product(monomial) for monomial, factor in whole_terms(content).items())
        return terms.at_most(sum(parts, 0 * terms.one), 0 * terms.one)

    @cache
    def product(monomial: Monomial) -> Any:
        amount = terms.one
        for (kind, at), power in monomial:
            for _ in range(power):
                amount = times(kind, at, amount)
        return amount

    def times(kind: Kind, at: Any, amount: Any) -> Any:
        if kind is Kind.VOTES:
            return terms.times_votes(at, amount)
        if kind is Kind.GATE:
            return terms.gated(truth(at), amount)
        if kind is Kind.COUNT:
            return sum((terms.gated(held, amount) for held in bundles[at]), 0 * terms.one)
        return amount * (terms.weights[at] if kind is Kind.WEIGHT else terms.weigh(bundles[at]))

    return truth(formula)


@lru_cache(maxsize=4096)
def _holders_first(nodes: frozenset[Node]) -> list[Node]:
    """A known holder often settles a conjunction, and spares its comparisons."""
    return sorted(nodes, key=lambda n: (n[1] if n[0] is Kind.NOT else n)[0] is not Kind.HOLDS)
