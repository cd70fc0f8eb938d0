"""Methods that users write: a divisor ``f(g, w)``, or a function of the whole election."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, islice
from numbers import Rational, Real
from typing import Any, ClassVar

from wsam_opt.core.foreign import blame, remember_file
from wsam_opt.core.limits import MAX_SEATS
from wsam_opt.election import Assignment, Election
from wsam_opt.errors import InputError
from wsam_opt.results import Result

Claim = Fraction | float  # the only float is infinity

_MOST_UNROUNDED_DIGITS = 12  # a float with more is taken for the result of rounding
_WHOLE_ANSWERS = (Assignment, Result, list, tuple, Mapping)


@dataclass(frozen=True)
class DivisorMethod:
    """The divisor method of any ``f(g, w)``: each seat goes to the largest v / f.

    ``f`` gets the weight held so far and the seat's weight, as fractions in the user's units.
    With ``weighted=False`` it gets the number of seats held, and 1. It returns a number from 0 up,
    where 0 makes an unbeatable claim. ``name`` heads the method's row in a study or a report.

    Fractions keep the method exact. Claims that differ only by the rounding of floats count as a
    tie, which is marked ``near``.

    >>> from wsam_opt import assign
    >>> danish = DivisorMethod(lambda g, w: g + w / 3, "danish")
    >>> assign(Election([60, 30, 10], [10, 6, 4, 2]), danish).holders
    ('1', '2', '3', '1')
    """

    f: Callable[[Fraction, Fraction], object]
    name: str = "divisor"
    weighted: bool = True

    is_own: ClassVar[bool] = True

    def __post_init__(self) -> None:
        remember_file(self.f)

    def claim(self, election: Election, party: int, held: Fraction, weight: Fraction) -> Claim:
        """v / f(held, weight), for the party at this position. It is infinite where f is 0."""
        divisor, _ = self._divisor(held, weight)
        return election.votes[party] / divisor if divisor else math.inf

    def _divisor(self, held: Fraction, weight: Fraction) -> tuple[Fraction, bool]:
        """Its value, and whether that looks rounded."""
        try:
            divisor = self.f(held, weight)
        except Exception as error:
            who = "The divisor" + f" {self.name}" * (self.name != "divisor")
            raise blame(error, self.f, who, f"g = {held} and w = {weight}") from error
        if isinstance(divisor, Rational) and int(divisor.numerator) >= 0:
            return Fraction(int(divisor.numerator), int(divisor.denominator)), False
        if isinstance(divisor, Real) and 0 <= float(divisor) < math.inf:
            digits = str(divisor).partition("e")[0].replace(".", "").strip("0")
            return Fraction(str(divisor)), len(digits) > _MOST_UNROUNDED_DIGITS
        raise InputError(
            f"The divisor f({held}, {weight}) is {divisor!r}. "
            "Make f return a finite number, 0 or more."
        )


@dataclass(frozen=True)
class ElectionMethod:
    """Any ``f(election)``. It may heed the order of the parties, and the scale of the votes."""

    f: Callable[[Election], object]
    name: str

    is_own: ClassVar[bool] = True

    def __post_init__(self) -> None:
        remember_file(self.f)

    def outcomes(self, election: Election) -> Iterator[Assignment]:
        """Each assignment that the function gives, the default first."""
        return (self._read(election, answer) for answer in self._answers(election))

    def _answers(self, election: Election) -> Iterator[object]:
        try:
            returned = self.f(election)
            if isinstance(returned, Iterator | list | tuple):
                rest: Iterator[object] = iter(returned)
                first = list(islice(rest, 1))
                if first and isinstance(first[0], _WHOLE_ANSWERS):
                    yield from chain(first, rest)
                    return
                returned = [*first, *islice(rest, MAX_SEATS)]
            yield returned
        except Exception as error:
            raise blame(error, self.f, self._who, repr(election)) from error

    def _read(self, election: Election, answer: Any) -> Assignment:
        holders = answer.assignment if isinstance(answer, Result) else answer
        if isinstance(holders, Assignment):
            holders = holders.holders
        try:
            if isinstance(holders, str) or not isinstance(holders, Iterable):
                raise InputError("That is no assignment.")
            assignment = Assignment(election, holders)
            for seat, owner in zip(election.seats, assignment.owners, strict=True):
                if owner is None:
                    raise InputError(f'It leaves the seat "{seat}" vacant.')
                if not election.scaled.votes[owner]:
                    party = election.parties[owner]
                    raise InputError(f'It gives the seat "{seat}" to "{party}", with no votes.')
        except InputError as error:
            raise InputError(
                f"{self._who} returned {reprlib.repr(answer)} for {election!r}. {error} "
                "Return an Assignment, a list with one party name for each seat, or a list "
                "of those for a tie."
            ) from None
        return assignment

    @property
    def _who(self) -> str:
        return "Your method" if self.name == "your method" else f"The method {self.name}"
