"""Working with a finished formula: its value on known numbers, its whole form, and its size."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from wsam_opt.axioms.own.plain import Plain
from wsam_opt.axioms.own.symbolic import Amount, Kind, Monomial, Node, Polynomial


def value_of(node: Node, plain: Plain) -> bool:
    """The formula on a known assignment."""
    kind, content = node
    if kind is Kind.ALL:
        return all(value_of(part, plain) for part in content)
    if kind is Kind.NOT:
        return not value_of(content, plain)
    return bool(plain.holds(*content) if kind is Kind.HOLDS else _number(content, plain) <= 0)


def _number(polynomial: Polynomial, plain: Plain) -> Fraction:
    def factor(kind: Kind, content: Any) -> Fraction:
        if kind in (Kind.GATE, Kind.SUM):
            return Fraction((value_of if kind is Kind.GATE else _number)(content, plain))
        return Fraction(getattr(plain, kind.name.lower())(content))

    terms = (math.prod((factor(*s) ** power for s, power in m), start=c) for m, c in polynomial)
    return sum(terms, Fraction(0))


@lru_cache(maxsize=4096)
def whole_terms(polynomial: Polynomial, unit: Fraction = Fraction(1)) -> dict[Monomial, int]:
    """A positive multiple with no division left in it, where totals count in this unit."""
    amount = Amount(
        {m: c * unit ** sum(p for s, p in m if s[0] is Kind.TOTAL) for m, c in polynomial}
    )
    while odd := [(s, p) for m in amount.terms for s, p in m if p < 0 or s[0] is Kind.SUM]:
        factor, power = min(odd, key=lambda pair: pair[1])
        if power < 0:
            amount *= Amount({frozenset([(factor, -power)]): Fraction(1)})
            continue
        expanded = Amount({})
        for monomial, c in amount.terms.items():
            rest = Amount({frozenset(pair for pair in monomial if pair[0] != factor): c})
            times = dict(monomial).get(factor, 0)
            expanded += math.prod([Amount(dict(factor[1]))] * times, start=rest)
        amount = expanded
    scale = math.lcm(*(c.denominator for c in amount.terms.values()))
    common = math.gcd(*(int(c * scale) for c in amount.terms.values()))
    return {monomial: int(c * scale) // common for monomial, c in amount.terms.items()}


def most_of(monomial: Monomial, most: Mapping[Kind, int]) -> int:
    return math.prod(most[kind] ** power for (kind, _), power in monomial)


def largest_term(formula: Node, most: Mapping[Kind, int], unit: Fraction = Fraction(1)) -> int:
    """How large its comparisons can be in whole numbers, given how large each symbol can."""
    sizes = (
        sum(abs(factor) * most_of(m, most) for m, factor in whole_terms(polynomial, unit).items())
        for polynomial in set(_polynomials(formula))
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
