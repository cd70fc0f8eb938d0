"""Why no method can serve a set of elections, as steps that a person can follow.

This needs no solver, so it also confirms what CP-SAT found.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.monotonicity import Link, Totals, distant_links, links_among
from wsam_opt.discovery.ranges import Point

Options = Mapping[Point, Sequence[Totals]]


class Step(NamedTuple):
    """The link to a neighbour leaves an election only these totals."""

    link: Link
    election: Point
    left: Sequence[Totals]

    @property
    def neighbour(self) -> Point:
        return self.link.before if self.election == self.link.after else self.link.after


class Case(NamedTuple):
    election: Point
    totals: Totals
    argument: Argument


class Argument(NamedTuple):
    """The steps leave some election with nothing, or else each of the cases does."""

    steps: Sequence[Step] = ()
    cases: Sequence[Case] = ()


def argue(
    options: Options, properties: Collection[str], deadline: Deadline, *, distant: bool = True
) -> Argument | None:
    """Why no choice of totals has these monotonicity properties, or None if one has.

    It adds one seat at a time if that will do, and otherwise several, unless ``distant`` is off.
    """
    if not all(options.values()):
        return Argument()
    near = list(links_among(options, properties))
    found = _argue(options, near, deadline)
    if found is None and distant and (far := list(distant_links(options, properties))):
        return _argue(options, near + far, deadline)
    return found


def _argue(given: Options, links: Sequence[Link], deadline: Deadline) -> Argument | None:
    options, steps = dict(given), []
    while step := _sharpest_step(options, links):
        deadline.check()
        steps.append(step)
        options[step.election] = step.left
        if not step.left:
            return Argument(_needed(steps))
    open_points = [point for point, left in options.items() if len(left) > 1]
    if not open_points:
        return None
    point = min(open_points, key=lambda point: len(options[point]))
    cases = []
    for totals in options[point]:
        deadline.check()
        if (argument := _argue(options | {point: [totals]}, links, deadline)) is None:
            return None
        cases.append(Case(point, totals, argument))
    return Argument(steps, cases)


def _sharpest_step(options: Options, links: Sequence[Link]) -> Step | None:
    """Of the steps that rule something out, one from a neighbour with few totals, leaving few."""
    steps = []
    for link in links:
        before, after = options[link.before], options[link.after]
        forward = [a for a in after if any(not link.losers(b, a) for b in before)]
        backward = [b for b in before if any(not link.losers(b, a) for a in after)]
        steps += [Step(link, link.after, forward), Step(link, link.before, backward)]
    useful = (step for step in steps if len(step.left) < len(options[step.election]))
    return min(useful, key=lambda s: (len(s.left), len(options[s.neighbour])), default=None)


def _needed(steps: Sequence[Step]) -> list[Step]:
    """Those on which the last one rests."""
    relevant, kept = {steps[-1].election}, []
    for step in reversed(steps):
        if step.election in relevant:
            relevant.add(step.neighbour)
            kept.append(step)
    return kept[::-1]
