"""The method under test: a bundled one, a divisor, or any function of the election."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from wsam_opt.election import Assignment, Election
from wsam_opt.methods import MethodLike, all_outcomes, as_method, method_title
from wsam_opt.methods.catalogue import HuntingtonHill, Method
from wsam_opt.methods.kinds import RoundMethod

AnyMethod = MethodLike


@dataclass(frozen=True)
class Subject:
    """A method's name, and how to run it. A user's own cannot be run once it is saved."""

    name: str
    runs: MethodLike | None = field(repr=False)

    @property
    def bundled(self) -> Method | None:
        """The method, if it has a linear formula."""
        return self.runs if isinstance(self.runs, Method) else None

    @property
    def is_own(self) -> bool:
        return not isinstance(self.runs, Method | HuntingtonHill)

    @property
    def title(self) -> str:
        return self.name if self.is_own else method_title(self.name)

    @property
    def is_black_box(self) -> bool:
        """If so, it may heed the order of the parties and the scale of the votes."""
        return not isinstance(self.runs, RoundMethod)

    def outcomes(self, election: Election) -> Iterator[Assignment]:
        """Its assignment under every way of breaking ties, the default way first."""
        assert self.runs is not None
        try:
            yield from all_outcomes(election, self.runs)
        except Exception as error:
            error.add_note(f"This came from the method {self.name}, on {election!r}.")
            raise


def subject_of(method: AnyMethod) -> Subject:
    """A name, a ``DivisorMethod``, a divisor ``f(g, w)``, or a function ``f(election)``."""
    name = getattr(method, "__name__", "<lambda>").replace("<lambda>", "your method")
    chosen = as_method(method, name)
    return Subject(chosen.name, chosen)
