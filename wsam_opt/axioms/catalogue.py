"""The list of axioms. The command line, the tables and the tests all read it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, overload

from wsam_opt.axioms import envy, lower, upper
from wsam_opt.axioms.breach import Breach
from wsam_opt.axioms.own import OwnAxiom
from wsam_opt.core.deadline import Deadline
from wsam_opt.core.foreign import takes
from wsam_opt.core.names import own_spelling, term_key
from wsam_opt.core.plugged import PLUGGED, plugged
from wsam_opt.election import Assignment
from wsam_opt.errors import InputError
from wsam_opt.results import ADDED

Function = Callable[[Any], object]


@dataclass(frozen=True)
class Axiom:
    name: str
    meaning: str  # one plain sentence
    find_breach: Callable[[Assignment, Deadline], Breach | None]
    implies: tuple[str, ...] = ()
    implies_if_whole: tuple[str, ...] = ()  # only where the weights are whole numbers
    by_default: bool = True  # one of the paper's nine


_CATALOGUE = (
    Axiom(
        "WLQo",
        "Each party holds at least the most that its share of the number of seats could bring it "
        "without passing its quota.",
        lower.wlq_obtainable,
        implies=("WLQ-1",),
    ),
    Axiom(
        "WLQ-X",
        "A party below its quota would pass it with any one seat that it lacks.",
        lower.wlq_x,
        implies=("WLQ-X-r",),
    ),
    Axiom(
        "WLQ-X-r",
        "A party below its quota would pass it with any one seat of a party that is above its own.",
        lower.wlq_x_r,
        implies=("WLQ-1",),
    ),
    Axiom(
        "WLQ-1",
        "A party below its quota would pass it with the heaviest seat that it lacks.",
        lower.wlq_1,
        implies=("WPROP1",),
    ),
    Axiom(
        "WUQo",
        "No party holds more than the lightest set of seats that covers its quota.",
        upper.wuq_obtainable,
        implies=("WUQ-X",),
    ),
    Axiom(
        "WUQ-X",
        "A party above its quota would fall below it without any one of its seats.",
        upper.wuq_x,
        implies=("WUQ-1",),
    ),
    Axiom(
        "WUQ-1",
        "A party above its quota would fall below it without its heaviest seat.",
        upper.wuq_1,
    ),
    Axiom(
        "WEFX",
        "Without any one of its seats, no party holds more weight per vote than another.",
        envy.wefx,
        implies=("WUQ-X", "WEF1"),
    ),
    Axiom(
        "WEF1",
        "Without its heaviest seat, no party holds more weight per vote than another.",
        envy.wef1,
        implies=("WUQ-1", "WWEF1"),
    ),
    Axiom(
        "WWEF1",
        "Any envy ends if the envied party loses its heaviest seat, or the other gains a copy.",
        envy.wwef1,
        by_default=False,
    ),
    Axiom(
        "WPROP1",
        "A party below its quota would reach it with the heaviest seat that it lacks.",
        lower.wprop1,
        by_default=False,
    ),
    Axiom(
        "WLQ-floor",
        "Each party holds at least its quota rounded down.",
        lower.wlq_floor,
        implies_if_whole=("WLQo", "WLQ-X"),
        by_default=False,
    ),
    Axiom(
        "WUQ-ceil",
        "No party holds more than its quota rounded up.",
        upper.wuq_ceil,
        implies_if_whole=("WUQo",),
        by_default=False,
    ),
)

CATALOGUE = {axiom.name: axiom for axiom in _CATALOGUE}
AXIOMS = tuple(CATALOGUE)
_OTHER_PROPERTIES = ("optimal", "min-HM", "full-HM", "vote-mono", "all", ADDED)
DEFAULT_AXIOMS = tuple(axiom.name for axiom in _CATALOGUE if axiom.by_default)


def definition(name: str) -> Axiom | OwnAxiom:
    return name if isinstance(name, OwnAxiom) else CATALOGUE[name]


def in_order(names: Iterable[str]) -> tuple[str, ...]:
    """Each once: the built-in ones as the catalogue lists them, and then the user's own."""
    given = dict.fromkeys(names)
    return (*(name for name in AXIOMS if name in given), *(n for n in given if n not in CATALOGUE))


@overload
def axiom(function: Function, /, *, name: str | None = ..., symmetric: bool = ...) -> OwnAxiom: ...
@overload
def axiom(*, name: str | None = ..., symmetric: bool = ...) -> Callable[[Function], OwnAxiom]: ...
def axiom(function: Any = None, /, *, name: str | None = None, symmetric: bool = False) -> Any:
    """Make a function an axiom, which then works wherever an axiom's name does.

    The function gets one argument ``a``, and returns a truth. ``a.parties`` and ``a.seats`` are
    positions from 0. The amounts ``a.votes(p)``, ``a.weight(t)``, ``a.quota(p)``, ``a.total(p)``
    and ``a.count(p)`` add, subtract, multiply and compare exactly. Truths are comparisons,
    ``a.holds(p, t)``, ``a.all(truths)``, ``a.any(truths)``, ``a.implies(x, y)`` and
    ``a.negate(x)``.

    Python's own ``if``, ``and`` and ``all`` work too, but such a function is searched by listing
    assignments. ``symmetric=True`` promises that the order of parties and seats does not matter.

    >>> from wsam_opt import Election, solve
    >>> @axiom
    ... def everyone_sits(a):
    ...     return a.all(a.count(p) >= 1 for p in a.parties)
    >>> solve(Election(votes=[9, 1], weights=[3, 2]), [everyone_sits]).assignment.holders
    ('1', '2')
    """
    if function is None:
        return partial(axiom, name=name, symmetric=symmetric)
    if not callable(function) or not takes(function, 1):
        raise InputError(
            f"{function!r} is not a function of one argument. Write @axiom above def mine(a): ..., "
            'or @axiom(name="mine").'
        )
    name = str(getattr(function, "__name__", "own")).strip("<>") if name is None else name
    if not isinstance(name, str) or not term_key(name) or "," in name or " = " in name:
        raise InputError(
            f'The axiom name is {name!r}. Give text with no comma and no " = ", such as "mine".'
        )
    if term_key(name) in map(term_key, (*AXIOMS, *_OTHER_PROPERTIES)):
        raise InputError(f'The axiom name "{name}" is taken. Use @axiom(name="my-{name}").')
    return OwnAxiom(
        name, function.function if isinstance(function, OwnAxiom) else function, symmetric
    )


def axiom_name(typed: object) -> str:
    if isinstance(typed, OwnAxiom):
        return typed
    if callable(typed):
        name = getattr(typed, "__name__", typed)
        raise InputError(f"{name} is a function, not an axiom. Write @ws.axiom above it.")
    return plugged("axiom", typed) or own_spelling(typed, "axiom", [*AXIOMS, *PLUGGED["axiom"]])


def axiom_names(typed: str | Iterable[str] | None) -> tuple[str, ...]:
    """Axioms from a list or a comma-separated string, each once, in the order given.

    >>> axiom_names("wlq°, wefx")
    ('WLQo', 'WEFX')
    """
    if typed is None:
        return ()
    entries = typed if isinstance(typed, Iterable) and not isinstance(typed, str) else [typed]
    names: dict[str, str] = {}
    for entry in entries:
        for part in [entry] if callable(entry) else filter(str.strip, str(entry).split(",")):
            name = axiom_name(part if callable(part) else part.strip())
            if definition(names.setdefault(name, name)) is not definition(name):
                raise InputError(
                    f'Two different axioms are named "{name}". Give each its own name, as in '
                    '@axiom(name="mine").'
                )
    return tuple(names)
