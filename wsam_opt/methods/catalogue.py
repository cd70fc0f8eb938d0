"""The bundled methods. Each hands out the seats from the heaviest, to the best claim."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from wsam_opt.core.names import is_typo_of, term_key
from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.methods.own import (
    Claim as Claim,
    DivisorMethod as DivisorMethod,  # pickles name it here
)


@dataclass(frozen=True)
class Method:
    """A party's claim is q − g for Greedy, and otherwise v / (g + halves·w/2).

    g is what it holds so far and w is the seat on offer. Unweighted methods count each seat as 1.
    A first divisor d, which only Sainte-Laguë takes, makes the claim to a first seat v / (d·w/2).
    """

    name: str
    title: str
    halves: int | None
    weighted: bool = True
    first_divisor: Fraction | None = None

    is_own: ClassVar[bool] = False

    def claim(self, election: Election, party: int, held: Fraction, weight: Fraction) -> Claim:
        if self.halves is None:
            return election.quotas[party] - held
        divisor = held + self.halves * weight / 2
        if self.first_divisor and not held:
            divisor *= self.first_divisor
        return election.votes[party] / divisor if divisor else math.inf


@dataclass(frozen=True)
class HuntingtonHill:
    """It divides by √(g·(g + w)). Its claims are the squares, which are exact and rank alike."""

    name: ClassVar[str] = "huntington-hill"
    title: ClassVar[str] = "Huntington–Hill"
    weighted: ClassVar[bool] = True
    is_own: ClassVar[bool] = False

    def claim(self, election: Election, party: int, held: Fraction, weight: Fraction) -> Claim:
        return election.votes[party] ** 2 / (held * (held + weight)) if held else math.inf


# Those that are shown by default. Each has a linear formula, on which `refute` relies.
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
BY_NAME: dict[str, Method | HuntingtonHill] = {**CATALOGUE, HuntingtonHill.name: HuntingtonHill()}

_ALIASES = {
    "jefferson": "dhondt",
    "webster": "sainte-lague",
    "schepers": "sainte-lague",
    "sainte-lague-schepers": "sainte-lague",
    "hamilton": "greedy",
    "hare": "greedy",
    "hare-niemeyer": "greedy",
    "largest-remainder": "greedy",
}
_SPELLINGS = {name: name for name in BY_NAME} | {
    alias + ending: name + ending
    for alias, name in _ALIASES.items()
    for ending in ("", "-unweighted")
    if name + ending in BY_NAME
}
_BY_KEY = {term_key(spelling): name for spelling, name in _SPELLINGS.items()}


def bundled_name(typed: object) -> str | None:
    """The bundled method that goes by this name, if one does."""
    return _BY_KEY.get(term_key(str(typed)))


def method_name(typed: object) -> str:
    """The method's own spelling, from any of its usual names.

    >>> method_name("Hare/Niemeyer"), method_name("Huntington–Hill")
    ('greedy', 'huntington-hill')
    """
    if name := bundled_name(typed):
        return name
    # A name that is only like one of ours, as "huntington" is like "hamilton", is another method.
    near = [spelling for spelling in _SPELLINGS if is_typo_of(str(typed), spelling)]
    remedy = f'Did you mean "{near[0]}"?' if near else f"Choose from {', '.join(BY_NAME)}."
    raise InputError(f'There is no method named "{typed}". {remedy}')


def method_title(name: str) -> str:
    """A method's name as it is printed, with no comma, since titles stand in lists."""
    return BY_NAME[name].title.replace(",", "") if name in BY_NAME else name
