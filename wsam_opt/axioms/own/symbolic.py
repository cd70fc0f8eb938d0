"""What a user's axiom sees of an unknown assignment, and the formula that it builds from that.

A formula belongs to no solver. Its nodes are plain tuples, so equal parts are shared and two
formulas can be compared. They hold nothing but numbers, so their order is the same on every run.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum
from fractions import Fraction
from numbers import Rational
from typing import Any, NoReturn

from wsam_opt.axioms.own.plain import Plain, View
from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Election


class Kind(IntEnum):
    """Of a node, and then of a symbol. Each stands first in a tuple, before its content."""

    ALL, NOT, NOT_POSITIVE, HOLDS = range(4)  # a set of nodes; a node; a polynomial; (party, seat)
    TOTAL, COUNT, GATE = range(4, 7)  # a party; a party; a node, as 0 or 1
    VOTES, WEIGHT, SUM = range(7, 10)  # these are positive: a party; a seat; a polynomial of such


Node = tuple[Kind, Any]
Symbol = tuple[Kind, Any]
Monomial = frozenset[tuple[Symbol, int]]  # with exponents, negative only on positive symbols
Polynomial = frozenset[tuple[Monomial, Fraction]]

TRUE: Node = Kind.ALL, frozenset()
FALSE: Node = Kind.NOT, TRUE
_CONSTANT: Monomial = frozenset()


class NoFormula(BaseException):
    """The function needs a value that is not known yet. No ``except Exception`` may hide this."""


def _needs_a_value(*_: object) -> NoReturn:
    raise NoFormula


class Truth:
    __array_ufunc__ = None  # makes NumPy's scalars defer to the operators here
    __bool__ = __hash__ = _needs_a_value

    def __init__(self, node: Node) -> None:
        self.node = node

    def __and__(self, other: object) -> Any:
        return _all([self, other])

    def __or__(self, other: object) -> Any:
        return _not(_all([_not(self), _not(other)]))

    __rand__, __ror__ = __and__, __or__


class Amount:
    __array_ufunc__ = None
    __bool__ = __hash__ = _needs_a_value

    def __init__(self, terms: Mapping[Monomial, Fraction]) -> None:
        self.terms = {monomial: factor for monomial, factor in terms.items() if factor}

    @staticmethod
    def of(value: object) -> Amount:
        if isinstance(value, Amount):
            return value
        if isinstance(value, Truth):
            return symbol(Kind.GATE, value.node)
        if isinstance(value, Rational):
            return Amount({_CONSTANT: Fraction(int(value.numerator), int(value.denominator))})
        raise NoFormula

    def __add__(self, other: object) -> Amount:
        mine = self.terms
        return Amount(mine | {m: mine.get(m, 0) + c for m, c in Amount.of(other).terms.items()})

    def __mul__(self, other: object) -> Amount:
        terms: dict[Monomial, Fraction] = {}
        for right, b in Amount.of(other).terms.items():
            for left, a in self.terms.items():
                monomial = _product(left, right)
                terms[monomial] = terms[monomial] + a * b if monomial in terms else a * b
        return Amount(terms)

    def __neg__(self) -> Amount:
        return Amount({monomial: -factor for monomial, factor in self.terms.items()})

    def __sub__(self, other: object) -> Amount:
        return self + -Amount.of(other)

    def __rsub__(self, other: object) -> Amount:
        return -self + other

    def __truediv__(self, other: object) -> Amount:
        terms = Amount.of(other).terms
        is_positive = all(kind >= Kind.VOTES for m in terms for (kind, _), _ in m)
        if not is_positive or not terms or (len(terms) > 1 and min(terms.values()) < 0):
            raise NoFormula  # it could be zero
        if len(terms) > 1:
            terms = symbol(Kind.SUM, frozenset(terms.items())).terms
        [(monomial, factor)] = terms.items()
        return self * Amount({frozenset((s, -power) for s, power in monomial): 1 / factor})

    def __rtruediv__(self, other: object) -> Amount:
        return Amount.of(other) / self

    def __pow__(self, power: object) -> Amount:
        if not isinstance(power, int) or not 0 <= power <= 4:
            raise NoFormula
        return math.prod([self] * power, start=Amount.of(1))

    def __abs__(self) -> Amount:
        return self - self * 2 * Amount.of(self < 0)

    def __le__(self, other: object) -> Any:
        terms = (self - (Fraction(other) if isinstance(other, float) else other)).terms
        if not any(terms):
            return terms.get(_CONSTANT, 0) <= 0
        return Truth((Kind.NOT_POSITIVE, frozenset(terms.items())))

    def __ge__(self, other: object) -> Any:
        return Amount.of(Fraction(other) if isinstance(other, float) else other) <= self

    def __lt__(self, other: object) -> Any:
        return _not(self >= other)

    def __gt__(self, other: object) -> Any:
        return _not(self <= other)

    def __eq__(self, other: object) -> Any:
        return _all([self <= other, self >= other])

    def __ne__(self, other: object) -> Any:
        return _not(self == other)

    __radd__, __rmul__ = __add__, __mul__


def _as_number(name: str) -> Callable[[Truth, object], Any]:
    return lambda truth, other: getattr(Amount.of(truth), name)(other)


# As in Python, a truth also counts as 0 or 1.
for _name in "add radd sub rsub mul rmul truediv lt le gt ge eq ne".split():  # noqa: SIM905
    setattr(Truth, f"__{_name}__", _as_number(f"__{_name}__"))


def symbol(kind: Kind, content: object) -> Amount:
    return Amount({frozenset([((kind, content), 1)]): Fraction(1)})


def _product(left: Monomial, right: Monomial) -> Monomial:
    if not left or not right:
        return left or right
    powers = dict(left)
    for factor, power in right:
        powers[factor] = powers.get(factor, 0) + power
    return frozenset(pair for pair in powers.items() if pair[1])


def node_of(truth: object) -> Node:
    if isinstance(truth, Truth):
        return truth.node
    if type(truth).__name__ not in ("bool", "bool_"):
        raise NoFormula
    return TRUE if truth else FALSE


def _truth_of(node: Node) -> Any:
    return node == TRUE if node in (TRUE, FALSE) else Truth(node)


def _not(truth: object) -> Any:
    node = node_of(truth)
    return _truth_of(node[1] if node[0] is Kind.NOT else (Kind.NOT, node))


def _all(truths: Iterable[object]) -> Any:
    parts: set[Node] = set()
    for node in map(node_of, truths):
        if node == FALSE:
            return False
        parts.update(node[1] if node[0] is Kind.ALL else [node])
    return _truth_of(parts.pop() if len(parts) == 1 else (Kind.ALL, frozenset(parts)))


class Symbolic(View):
    """Unknown holders in this election, or else unknown votes and weights too.

    ``parties`` and ``seats`` say which unknown stands at each position.
    """

    def __init__(
        self,
        parties: Sequence[int],
        seats: Sequence[int],
        deadline: Deadline,
        election: Election | None = None,
    ) -> None:
        super().__init__(len(parties), len(seats), deadline)
        self._party, self._seat, self._election = parties, seats, election

    def votes(self, party: int) -> Any:
        if self._election is not None:
            return self._election.votes[self._party[party]]
        return symbol(Kind.VOTES, self._party[party])

    def weight(self, seat: int) -> Any:
        if self._election is not None:
            return self._election.weights[self._seat[seat]]
        return symbol(Kind.WEIGHT, self._seat[seat])

    def quota(self, party: int) -> Any:
        if self._election is not None:
            return self._election.quotas[self._party[party]]
        share = self.votes(party) / sum(map(self.votes, self.parties))
        return share * sum(map(self.weight, self.seats))

    def total(self, party: int) -> Any:
        return symbol(Kind.TOTAL, self._party[party])

    def count(self, party: int) -> Any:
        return symbol(Kind.COUNT, self._party[party])

    def holds(self, party: int, seat: int) -> Any:
        return Truth((Kind.HOLDS, (self._party[party], self._seat[seat])))

    def all(self, truths: Iterable[Any]) -> Any:
        return _all(self._each(truths))

    def any(self, truths: Iterable[Any]) -> Any:
        return _not(_all(map(_not, self._each(truths))))

    def negate(self, truth: Any) -> Any:
        return _not(truth)

    def _truth(self, value: Any) -> Any:
        return value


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
