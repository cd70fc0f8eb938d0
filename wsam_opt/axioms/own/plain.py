"""What a user's axiom sees of a known assignment: plain fractions, integers and booleans."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any

from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment


class View:
    """The argument ``a`` of a user's axiom. Parties and seats are positions from 0."""

    def __init__(self, parties: int, seats: int, deadline: Deadline) -> None:
        self.parties, self.seats, self._deadline = range(parties), range(seats), deadline

    def all(self, truths: Iterable[Any]) -> Any:
        """Whether every one of these holds."""
        return all(self._each(truths))

    def any(self, truths: Iterable[Any]) -> Any:
        """Whether at least one of these holds."""
        return any(self._each(truths))

    def negate(self, truth: Any) -> Any:
        return not self._truth(truth)

    def implies(self, premise: Any, conclusion: Any) -> Any:
        return self.any([self.negate(premise), conclusion])

    def _each(self, truths: Iterable[Any]) -> Iterator[Any]:
        for truth in truths:
            self._deadline.check()
            yield self._truth(truth)

    def _truth(self, value: Any) -> Any:
        if type(value).__name__ not in ("bool", "bool_"):  # NumPy has its own
            raise TypeError(
                f"{value!r} is not a truth, such as a comparison. For ~x, write a.negate(x)"
            )
        return bool(value)


class Plain(View):
    def __init__(self, assignment: Assignment, deadline: Deadline) -> None:
        self._assignment, self._election = assignment, assignment.election
        super().__init__(len(self._election.parties), len(self._election.seats), deadline)

    def votes(self, party: int) -> Any:
        return self._election.votes[self.parties[party]]

    def weight(self, seat: int) -> Any:
        return self._election.weights[self.seats[seat]]

    def quota(self, party: int) -> Any:
        return self._election.quotas[self.parties[party]]

    def total(self, party: int) -> Any:
        return self._assignment.representation[self.parties[party]]

    def count(self, party: int) -> Any:
        return Fraction(len(self._assignment.bundles[self.parties[party]]))

    def holds(self, party: int, seat: int) -> Any:
        return self._assignment.owners[self.seats[seat]] == self.parties[party]


About = tuple[tuple[str, int], ...]  # the parties and seats that a value was worked out from


class _Amount(Fraction):
    about: About = ()
    view: Traced


class _Truth(int):
    about: About = ()
    view: Traced

    def __bool__(self) -> bool:
        self.view.last = self.about
        return int(self) == 1


class Traced(Plain):
    """The same values, which also remember whom they are about. It only words a failure."""

    last: About = ()  # of the truth that Python looked at last

    def _marked(self, value: Any, about: About) -> Any:
        if not isinstance(value, bool | Fraction):
            return value
        marked = _Truth(value) if isinstance(value, bool) else _Amount(value)
        marked.about, marked.view = tuple(dict.fromkeys(about)), self
        return marked

    def _truth(self, value: Any) -> Any:
        return value if isinstance(value, _Truth) else super()._truth(value)

    def _decided(self, truths: Iterable[Any], by: bool) -> Any:
        """The first truth that settles it is to blame. Failing that, what all are about."""
        seen: list[About] = []
        for truth in self._each(truths):
            about = getattr(truth, "about", ())
            if bool(truth) == by:
                return self._marked(by, about)
            seen += [about] if about else []
        shared = [key for key in seen[0] if all(key in other for other in seen)] if seen else []
        return self._marked(not by, sum(seen, ()) if len(seen) <= 2 else tuple(shared))

    def all(self, truths: Iterable[Any]) -> Any:
        return self._decided(truths, by=False)

    def any(self, truths: Iterable[Any]) -> Any:
        return self._decided(truths, by=True)

    def negate(self, truth: Any) -> Any:
        return self._marked(not self._truth(truth), getattr(truth, "about", ()))

    def holds(self, party: int, seat: int) -> Any:
        about = ("party", self.parties[party]), ("seat", self.seats[seat])
        return self._marked(super().holds(party, seat), about)


def _reader(name: str, kind: str) -> Callable[[Traced, int], Any]:
    def read(view: Traced, position: int) -> Any:
        about = kind, (view.parties if kind == "party" else view.seats)[position]
        return view._marked(getattr(Plain, name)(view, position), (about,))

    return read


def _operation(name: str, is_reflected: bool) -> Callable[[_Amount, Any], Any]:
    def apply(own: _Amount, other: Any) -> Any:
        pair = [Fraction(own), Fraction(other) if isinstance(other, _Amount) else other]
        value = getattr(operator, name)(*pair[:: -1 if is_reflected else 1])
        return own.view._marked(value, own.about + getattr(other, "about", ()))

    return apply


for _name in ("votes", "quota", "total", "count", "weight"):
    setattr(Traced, _name, _reader(_name, "seat" if _name == "weight" else "party"))
for _name in ("add", "sub", "mul", "truediv", "lt", "le", "gt", "ge", "eq", "ne"):
    setattr(_Amount, f"__{_name}__", _operation(_name, is_reflected=False))
for _name in ("add", "sub", "mul", "truediv"):
    setattr(_Amount, f"__r{_name}__", _operation(_name, is_reflected=True))
