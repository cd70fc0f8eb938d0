"""A user's function, dressed as the name of an axiom."""

from __future__ import annotations

import inspect
import pickle
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from wsam_opt.axioms.breach import Breach, party_name
from wsam_opt.axioms.own.evaluating import value_of
from wsam_opt.axioms.own.plain import About, Plain, Traced, View
from wsam_opt.axioms.own.symbolic import Node, NoFormula, Symbolic, node_of
from wsam_opt.core.deadline import Deadline
from wsam_opt.core.foreign import blame, remember_file
from wsam_opt.core.names import join_names
from wsam_opt.election import Assignment, Election
from wsam_opt.errors import InputError, OutOfTime

_SAMPLES = 3


class OwnAxiom(str):
    """It is its own name, so it goes wherever a name does, and is saved as nothing more."""

    function: Callable[[Any], object]
    symmetric: bool
    implies: tuple[str, ...] = ()
    implies_if_whole: tuple[str, ...] = ()

    def __new__(cls, name: str, function: Callable[[Any], object], symmetric: bool) -> OwnAxiom:
        remember_file(function)
        made = super().__new__(cls, name)
        made.function, made.symmetric, made.__doc__ = function, symmetric, function.__doc__
        made.__dict__["__name__"] = name
        return made

    def __call__(self, a: View) -> Any:
        """So that one axiom can use another."""
        if not isinstance(a, View):
            raise InputError(f"To test an assignment, call check(assignment, [{self}]).")
        return self.function(a)

    def __str__(self) -> str:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle  # the decorator has taken the function's name, so it goes by value

        return _restored, (str.__str__(self), cloudpickle.dumps(self.function), self.symmetric)

    @property
    def meaning(self) -> str:
        written = inspect.getdoc(self.function) if inspect.isfunction(self.function) else None
        return " ".join(written.split("\n\n")[0].split()) if written else "An axiom of your own."

    def holds(self, assignment: Assignment, deadline: Deadline) -> bool:
        """The function's own word, on plain numbers."""
        try:
            answer = self.function(Plain(assignment, deadline))
        except Exception as error:
            raise blame(
                error, self.function, f"The axiom {self}", repr(assignment.election)
            ) from error
        if type(answer).__name__ not in ("bool", "bool_"):
            raise InputError(
                f"The axiom {self} returned {answer!r} on {assignment.election!r}. "
                "Make it return a truth, such as a comparison or a.all(...)."
            )
        return bool(answer)

    def find_breach(self, assignment: Assignment, deadline: Deadline) -> Breach | None:
        if self.holds(assignment, deadline):
            return None
        view = Traced(assignment, deadline)
        about: About = ()
        with suppress(Exception):  # the verdict stands without its explanation
            about = getattr(self.function(view), "about", view.last)
        parties, seats = ([at for kind, at in about if kind == k] for k in ("party", "seat"))
        parties = parties if len(parties) < max(len(view.parties), 3) else parties[:1]
        seats = seats if len(seats) < 3 else []
        names = [party_name(assignment, party) for party in parties]
        names += [f"the seat {assignment.election.seats[seat]}" for seat in seats]
        reason = f"It does not hold for {join_names(names)}." if names else "It does not hold."
        return Breach(reason, tuple(parties), seats[0] if seats else None)

    def formula(self, election: Election, deadline: Deadline) -> Node:
        """Over the holders of this election's seats. Raises ``NoFormula`` if there is none."""
        parties, seats = range(len(election.parties)), range(len(election.seats))
        return self._traced(Symbolic(parties, seats, deadline, election), [election], deadline)

    def general_formula(
        self, parties: Sequence[int], seats: Sequence[int], deadline: Deadline
    ) -> Node:
        """Over unknown votes and weights too. The arguments place each unknown in the election."""
        lots = random.Random(0)
        sample = Election(*([lots.randint(1, 9) for _ in column] for column in (parties, seats)))
        is_in_order = sorted(parties) == list(parties) and sorted(seats) == list(seats)
        return self._traced(Symbolic(parties, seats, deadline), [sample] * is_in_order, deadline)

    def _traced(self, view: Symbolic, samples: list[Election], deadline: Deadline) -> Node:
        drawn = list(_draws(samples))
        try:
            node = node_of(self.function(view))
        except OutOfTime:
            raise
        except Exception as error:
            for assignment in drawn:
                self._raise_again(error, assignment, deadline)
            cause = f"{type(error).__name__}: {error}".rstrip(":. ")
            raise NoFormula(f"on symbols it raises {cause}") from None
        if any(value_of(node, Plain(a, deadline)) != self.holds(a, deadline) for a in drawn):
            raise NoFormula("it treats symbols unlike numbers")
        return node

    def _raise_again(self, error: Exception, assignment: Assignment, deadline: Deadline) -> None:
        """An error that recurs on plain numbers is real. Another may be this draw's fault."""
        try:
            self.holds(assignment, deadline)
        except InputError as again:
            if isinstance(again, type(error)):
                raise

    def without_formula(self, cause: NoFormula) -> str:
        return f"The axiom {self} cannot become a formula, since {cause}."


def _draws(samples: list[Election]) -> Iterator[Assignment]:
    lots = random.Random(0)
    for election in samples * _SAMPLES:
        voted = [party for party, votes in enumerate(election.votes) if votes]
        yield Assignment.from_owners(election, lots.choices(voted, k=len(election.seats)))


def own_among(axioms: Iterable[str]) -> list[OwnAxiom]:
    return [name for name in axioms if isinstance(name, OwnAxiom)]


def _restored(name: str, function: bytes, symmetric: bool) -> OwnAxiom:
    return OwnAxiom(name, pickle.loads(function), symmetric)
