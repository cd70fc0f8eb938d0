"""What counts as a method. Whatever takes one turns it into an ``AnyMethod`` here."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import partial, wraps
from typing import Any, TypeVar, cast, overload

from wsam_opt.core.exact import exact_text, to_fraction
from wsam_opt.core.foreign import takes
from wsam_opt.core.plugged import plugged
from wsam_opt.errors import InputError
from wsam_opt.methods.catalogue import BY_NAME, HuntingtonHill, Method, bundled_name, method_name
from wsam_opt.methods.own import DivisorMethod, ElectionMethod

RoundMethod = Method | HuntingtonHill | DivisorMethod  # these hand out one seat a round
AnyMethod = RoundMethod | ElectionMethod  # each has a `name`, and `is_own` if a user wrote it
MethodLike = str | AnyMethod | Callable[..., object]

Function = TypeVar("Function", bound=Callable[..., object])

_MARK = "_wsam_method"
_ROWS = ("actual", "optimum")  # beside the methods, in a comparison or a study


@overload
def method(function: Function, /, *, name: str | None = None) -> Function: ...
@overload
def method(*, name: str | None = None) -> Callable[[Function], Function]: ...
def method(function: Any = None, /, *, name: str | None = None) -> Any:
    """Mark a function as a method, under its own name or under ``name``.

    It is a divisor ``f(g, w)``, or ``f(election)``, which returns an ``Assignment``, a ``Result``,
    a party's name for each seat, or several of those for a tie, with the default first.
    It can still be called as before.

    >>> from wsam_opt import Election, assign
    >>> @method(name="winner-takes-all")
    ... def largest(election):
    ...     return [election.parties[election.votes.index(max(election.votes))]] * 2
    >>> result = assign(Election({"Oak": 2, "Elm": 3}, [5, 1]), largest)
    >>> result.method, result.holders
    ('winner-takes-all', ('Elm', 'Elm'))
    """
    if function is None:
        return partial(method, name=name)
    if not callable(function):
        raise InputError(f'{function!r} is no function. Write @method, or @method(name="mine").')
    name = _function_name(function) if name is None else name
    if not isinstance(name, str) or not name.strip() or "," in name:
        raise InputError(f'The method name is {name!r}. Give text with no comma, such as "mine".')
    if bundled_name(name) or name in _ROWS:
        raise _taken(name)

    @wraps(function)
    def marked(*arguments: Any, **options: Any) -> Any:
        return function(*arguments, **options)

    setattr(marked, _MARK, name)
    as_method(marked)  # refuses a wrong signature now, and not in the middle of a study
    return marked


def marked_name(function: object) -> str | None:
    """The name that ``@method`` gave, or None for anything that it has not marked."""
    return cast(str, getattr(function, _MARK)) if hasattr(function, _MARK) else None


def as_method(given: MethodLike, name: str | None = None) -> AnyMethod:
    """The method that a name or a function stands for. ``name`` is for an unmarked function."""
    if isinstance(given, AnyMethod):
        return given
    given = given if callable(given) else plugged("method", given) or given
    if not callable(given):
        return BY_NAME[method_name(given)]
    name = marked_name(given) or name
    if _is_divisor(given):
        return DivisorMethod(given, name or "divisor")
    name = name or re.sub("^lambda$", "your method", _function_name(given))
    if not takes(given, 1):
        raise InputError(
            f"The method {name} takes neither one argument nor two. Write f(election), which "
            "returns an assignment, or a divisor f(held, weight), which returns a number."
        )
    return ElectionMethod(given, name)


def methods_by_name(
    given: MethodLike | Iterable[MethodLike], taken: Collection[str] = _ROWS
) -> dict[str, AnyMethod]:
    """One method or several, under the names of their rows. A string may list several.

    >>> list(methods_by_name(["webster, hare", lambda g, w: g + w / 3]))
    ['sainte-lague', 'greedy', 'lambda']
    """
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    chosen: dict[str, AnyMethod] = {}
    for entry in cast(Iterable[MethodLike], given if is_list else [given]):
        parts = filter(str.strip, entry.split(",")) if isinstance(entry, str) else [entry]
        for part in parts:
            found = as_method(part, _function_name(part))
            if found.is_own and found.name in (*chosen, *BY_NAME, *taken):
                raise _taken(found.name)
            chosen[found.name] = found
    return chosen


def with_first_divisor(chosen: AnyMethod, typed: object) -> Method:
    """Sainte-Laguë, modified."""
    if not isinstance(chosen, Method) or chosen.halves != 1:
        raise InputError(
            f"A first divisor modifies Sainte-Laguë, and the method is {chosen.name}. "
            "Choose sainte-lague or sainte-lague-unweighted, or leave the first divisor out."
        )
    divisor = to_fraction(typed, "The first divisor")
    if divisor <= 0:
        raise InputError(
            f"The first divisor is {exact_text(divisor)}. Give a number above 0, such as 1.4."
        )
    return replace(chosen, first_divisor=divisor)


def _is_divisor(function: Callable[..., object]) -> bool:
    try:
        names = list(inspect.signature(function).parameters)
    except (TypeError, ValueError):  # written in C, like math.hypot
        return True
    if takes(function, 1) and takes(function, 2):  # f(g, w=1) and f(*both), or f(election, seed=0)
        return names[0] in ("g", "held") or names[1:2] in (["w"], ["weight"]) or takes(function, 0)
    return takes(function, 2)


def _function_name(function: object) -> str:
    inner = function.func if isinstance(function, partial) else function
    return str(getattr(inner, "__name__", type(inner).__name__)).strip("<>")


def _taken(name: str) -> InputError:
    return InputError(
        f'The method name "{name}" is taken. Give each method its own, as in '
        '@method(name="mine") or DivisorMethod(f, name="mine").'
    )
