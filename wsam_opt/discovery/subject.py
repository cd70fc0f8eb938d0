"""The method under test: a bundled one, a divisor, or any function of the election."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from wsam_opt.election import Assignment, Election
from wsam_opt.errors import InputError
from wsam_opt.methods import CATALOGUE, DivisorMethod, all_outcomes, method_name
from wsam_opt.methods.catalogue import Method
from wsam_opt.results import Result

OwnMethod = Callable[[Election], object]
AnyMethod = str | DivisorMethod | Callable[..., object]


@dataclass(frozen=True)
class Subject:
    """A method's name, and how to run it. A user's own cannot be run once it is saved."""

    name: str
    runs: Method | DivisorMethod | OwnMethod | None = field(repr=False)

    @property
    def bundled(self) -> Method | None:
        return self.runs if isinstance(self.runs, Method) else None

    @property
    def title(self) -> str:
        return self.bundled.title.replace(",", "") if self.bundled else self.name

    @property
    def is_black_box(self) -> bool:
        """If so, it may heed the order of the parties and the scale of the votes."""
        return not isinstance(self.runs, Method | DivisorMethod)

    def outcomes(self, election: Election) -> Iterator[Assignment]:
        """Its assignment under every way of breaking ties, the default way first."""
        assert self.runs is not None
        try:
            if isinstance(self.runs, Method | DivisorMethod):
                yield from all_outcomes(election, self.name if self.bundled else self.runs)  # type: ignore[arg-type]
            else:
                yield from self._read(election, self.runs(election))
        except Exception as error:
            error.add_note(f"This came from the method {self.name}, on {election!r}.")
            raise

    def _read(self, election: Election, returned: Any) -> Iterator[Assignment]:
        answers = [returned]
        if isinstance(returned, Iterable) and not isinstance(returned, str | Mapping):
            listed = list(returned)
            kinds = (Assignment, Result, list, tuple, Mapping)
            answers = listed if listed and isinstance(listed[0], kinds) else [listed]
        for answer in answers:
            holders = answer.assignment if isinstance(answer, Result) else answer
            try:
                if isinstance(holders, Assignment):
                    holders = holders.holders
                assignment = Assignment(election, holders)  # type: ignore[arg-type]
                if None in assignment.owners:
                    raise InputError("It leaves a seat vacant.")
            except InputError as error:
                raise InputError(
                    f"The method {self.name} returned {answer!r} for {election!r}. {error} "
                    "Return an Assignment, a list with one party name for each seat, or a list "
                    "of those for a tie."
                ) from None
            yield assignment


def subject_of(method: AnyMethod) -> Subject:
    """A name, a ``DivisorMethod``, a divisor ``f(g, w)``, or a function ``f(election)``."""
    if isinstance(method, DivisorMethod):
        return Subject(method.name, method)
    if not callable(method):
        name = method_name(method)
        return Subject(name, CATALOGUE[name])
    name = getattr(method, "__name__", "<lambda>").replace("<lambda>", "your method")
    if _takes(method, 1):
        return Subject(name, method)
    if _takes(method, 2):
        return Subject(name, DivisorMethod(method, name))
    raise InputError(
        f"The method {name} takes neither one argument nor two. Write f(election), which "
        "returns an assignment, or a divisor f(held, weight), which returns a number."
    )


def _takes(function: Callable[..., object], arguments: int) -> bool:
    try:
        inspect.signature(function).bind(*range(arguments))
    except (TypeError, ValueError):
        return False
    return True
