"""What a user's axiom sees of an unknown assignment, and the formula that it builds from that.

A formula belongs to no solver. Its nodes are plain tuples, so equal parts are shared and two
formulas can be compared. They hold nothing but numbers, so their order is the same on every run.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum
from fractions import Fraction
from numbers import Integral, Rational
from typing import Any, NoReturn

from wsam_opt.axioms.own.plain import View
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
    """Why a function makes no formula. No ``except Exception`` in that function may hide this."""

    def __str__(self) -> str:
        return super().__str__() or (
            "it needs the value of a truth or an amount, as Python's if, and, all and max do; "
            "a.all, a.any, a.implies and a.negate do not"
        )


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
    """``is_int`` says that on plain numbers it is an ``int``, as a sum of truths is."""

    __array_ufunc__ = None
    __bool__ = __hash__ = _needs_a_value

    def __init__(self, terms: Mapping[Monomial, Fraction], is_int: bool = False) -> None:
        self.terms = {monomial: factor for monomial, factor in terms.items() if factor}
        self.is_int = is_int

    @staticmethod
    def of(value: object) -> Amount:
        if isinstance(value, Amount):
            return value
        if isinstance(value, Truth):
            return Amount(symbol(Kind.GATE, value.node).terms, is_int=True)
        if isinstance(value, Rational):
            exact = Fraction(int(value.numerator), int(value.denominator))
            return Amount({_CONSTANT: exact}, isinstance(value, Integral))
        raise NoFormula

    def __add__(self, other: object) -> Amount:
        mine, other = self.terms, Amount.of(other)
        sums = {monomial: mine.get(monomial, 0) + c for monomial, c in other.terms.items()}
        return Amount(mine | sums, self.is_int and other.is_int)

    def __mul__(self, other: object) -> Amount:
        terms: dict[Monomial, Fraction] = {}
        other = Amount.of(other)
        for right, b in other.terms.items():
            for left, a in self.terms.items():
                monomial = _product(left, right)
                terms[monomial] = terms[monomial] + a * b if monomial in terms else a * b
        return Amount(terms, self.is_int and other.is_int)

    def __neg__(self) -> Amount:
        return Amount({monomial: -factor for monomial, factor in self.terms.items()}, self.is_int)

    def __sub__(self, other: object) -> Amount:
        return self + -Amount.of(other)

    def __rsub__(self, other: object) -> Amount:
        return -self + other

    def __truediv__(self, other: object) -> Amount:
        other = Amount.of(other)
        if self.is_int and other.is_int:
            raise NoFormula(
                "it divides a count of truths by an integer, which Python rounds to a float; "
                "dividing by a Fraction is exact"
            )
        terms = other.terms
        is_positive = all(kind >= Kind.VOTES for m in terms for (kind, _), _ in m)
        if not is_positive or not terms or (len(terms) > 1 and min(terms.values()) < 0):
            raise NoFormula("it divides by an amount that could be zero")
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
        if all(factor < 0 for factor in terms.values()):  # no symbol is negative
            return True
        if not any(terms):
            return False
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
