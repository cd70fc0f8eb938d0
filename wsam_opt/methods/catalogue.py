"""The methods. Each hands out the seats from the heaviest, to the party with the best claim."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from numbers import Rational, Real

from wsam_opt.core.names import own_spelling
from wsam_opt.election import Election
from wsam_opt.errors import InputError

Claim = Fraction | float  # the only float is infinity


@dataclass(frozen=True)
class Method:
    """A party's claim is q − g for Greedy, and otherwise v / (g + halves·w/2).

    g is what it holds so far and w is the seat on offer. Unweighted methods count each seat as 1.
    """

    name: str
    title: str
    halves: int | None
    weighted: bool = True

    def claim(self, election: Election, party: int, held: Fraction, weight: Fraction) -> Claim:
        if self.halves is None:
            return election.quotas[party] - held
        divisor = held + self.halves * weight / 2
        return election.votes[party] / divisor if divisor else math.inf


@dataclass(frozen=True)
class DivisorMethod:
    """The divisor method of any ``f(g, w)``: each seat goes to the largest v / f.

    ``f`` gets the weight held so far and the seat's weight, as fractions in the user's units.
    With ``weighted=False`` it gets the number of seats held, and 1.
    """

    f: Callable[[Fraction, Fraction], object]
    name: str = "divisor"
    weighted: bool = True

    def claim(self, election: Election, party: int, held: Fraction, weight: Fraction) -> Claim:
        divisor = self.f(held, weight)
        if isinstance(divisor, Rational):
            exact = Fraction(int(divisor.numerator), int(divisor.denominator))
        elif isinstance(divisor, Real) and math.isfinite(divisor):
            exact = Fraction(str(divisor))
        else:
            exact = Fraction(-1)
        if exact < 0:
            raise InputError(
                f"The divisor f({held}, {weight}) is {divisor!r}. "
                "Make f return a finite number, 0 or more."
            )
        return election.votes[party] / exact if exact else math.inf


CATALOGUE = {
    method.name: method
    for method in (
        Method("adams", "Adams", 0),
        Method("dhondt", "D'Hondt", 2),
        Method("sainte-lague", "Sainte-Laguë", 1),
        Method("greedy", "Greedy", None),
        Method("adams-unweighted", "Adams, unweighted", 0, weighted=False),
        Method("dhondt-unweighted", "D'Hondt, unweighted", 2, weighted=False),
        Method("sainte-lague-unweighted", "Sainte-Laguë, unweighted", 1, weighted=False),
    )
}
METHODS = tuple(CATALOGUE)
_ALIASES = {
    "jefferson": "dhondt",
    "webster": "sainte-lague",
    "hamilton": "greedy",
    "jefferson-unweighted": "dhondt-unweighted",
    "webster-unweighted": "sainte-lague-unweighted",
}


def method_name(typed: object) -> str:
    """The method's own spelling, from any of its usual names."""
    name = own_spelling(typed, "method", [*METHODS, *_ALIASES])
    return _ALIASES.get(name, name)
