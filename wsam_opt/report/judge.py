"""The verdicts that a report shows, within a budget of time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from wsam_opt.axioms import AXIOMS, DEFAULT_AXIOMS, Verdict, in_order
from wsam_opt.axioms.verdicts import judge
from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment

DISPLAY_SECONDS = 3.0
_SEARCHING = ("WLQo", "WUQo")  # the only axioms whose check may take long
_LEAST_SECONDS = 0.01  # enough for any small election, even with the budget spent


class Judge:
    """Checks each assignment of a report once, so that all its formats agree.

    ``required`` axioms are shown with the default ones.
    """

    def __init__(
        self,
        required: Sequence[str] = (),
        shown: Sequence[str] = DEFAULT_AXIOMS,
        seconds: float = DISPLAY_SECONDS,
    ) -> None:
        self.required = tuple(required)
        self.shown = in_order([*shown, *required])
        self.seconds = seconds
        self._known: dict[Assignment, dict[str, Verdict]] = {}

    def accept(self, assignment: Assignment, verdicts: Iterable[Verdict]) -> None:
        """Take over verdicts that the plain checkers have given already."""
        self._known.setdefault(assignment, {}).update({v.axiom: v for v in verdicts})

    def verdicts(self, assignment: Assignment, share: float = 1.0) -> dict[str, Verdict]:
        """A verdict on every axiom, in at most this share of the time that is left."""
        known = self._known.setdefault(assignment, {})
        names = in_order([*AXIOMS, *self.shown])
        for name in names:
            if name not in known:
                # The first of the two must leave time for the second.
                sharers = sum(other not in known for other in _SEARCHING) or 1
                deadline = Deadline(max(self.seconds * share / sharers, _LEAST_SECONDS))
                known[name] = judge(assignment, name, deadline)
                self.seconds -= deadline.elapsed
        return {name: known[name] for name in names}
