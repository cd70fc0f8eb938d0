"""Whether any method at all has some properties.

The elections are nodes, and monotonicity links them. A method is a choice of admissible totals
for each node that respects every link. Where a quick dive finds none, CP-SAT decides.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

import networkx as nx
from ortools.sat.python import cp_model

from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.argument import Options
from wsam_opt.discovery.claims import Counterexample, MethodExists
from wsam_opt.discovery.engines.unknowns import PLAIN_SEARCH
from wsam_opt.discovery.existence.admissible import admissible_totals
from wsam_opt.discovery.existence.dive import dive
from wsam_opt.discovery.monotonicity import VOTE_MONO, Link, added_seats, links_among
from wsam_opt.discovery.ranges import Part, Point
from wsam_opt.discovery.symmetry import OwnFormulas
from wsam_opt.errors import OutOfTime
from wsam_opt.results import Status
from wsam_opt.solver.cpsat import runner as cpsat

_Test = Callable[[Sequence[Point]], bool]


def rule_out(
    claim: MethodExists,
    part: Part,
    below: Point | None,
    deadline: Deadline,
    *,
    own: OwnFormulas,
    plainly: bool,
) -> Iterator[Counterexample]:
    """Minimal sets of elections that rule out every method, each with a smaller largest one.

    ``plainly`` takes the admissible totals from the plain checkers instead of the formulas.
    """
    plainly = plainly or any(map(own.obstacle, _shapes(claim, part)))
    for family in _families(claim, part):
        deadline.check()
        points = sorted(
            (point for point in family if below is None or point.rank < below.rank),
            key=lambda point: point.rank,
        )
        if not points or len(points[-1].weights) < part.seats:
            continue
        options = _options(claim, points, deadline, own, plainly)
        if core := minimal_set(options, claim.monotonicity, deadline):
            below = core[-1]
            yield tuple(point.election for point in core)


def _shapes(claim: MethodExists, part: Part) -> list[Part]:
    least = 1 if added_seats(part.seats, claim.monotonicity) else part.seats
    return [part._replace(seats=seats) for seats in range(least, part.seats + 1)]


def _families(claim: MethodExists, part: Part) -> Iterator[Iterator[Point]]:
    """The part's elections, with those of fewer seats if need be, in sets that no link joins."""
    shapes = _shapes(claim, part)
    weight_lists = [weights for shape in shapes for weights in shape.weight_lists()]
    if VOTE_MONO not in claim.monotonicity:
        for votes in part.vote_lists(every_order=False):
            yield (Point(votes, weights) for weights in weight_lists)
        return
    vote_lists = list(part.vote_lists(every_order=True))
    for group in [weight_lists] if len(shapes) > 1 else [[weights] for weights in weight_lists]:
        yield (Point(votes, weights) for weights in group for votes in vote_lists)


def _options(
    claim: MethodExists,
    points: Sequence[Point],
    deadline: Deadline,
    own: OwnFormulas,
    plainly: bool,
) -> Options:
    if plainly:
        return {point: claim.admissible(point, deadline) for point in points}
    options = {}
    for (parties, seats), alike in groupby(points, key=lambda point: point.size[:2]):
        formulas = own.of(parties, range(seats))
        options.update(admissible_totals(claim, list(alike), deadline, formulas))
    return options


def minimal_set(options: Options, properties: Sequence[str], deadline: Deadline) -> list[Point]:
    """From elections by rising rank, a set that no method serves and from which none can go."""

    def is_hopeless(points: Sequence[Point]) -> bool:
        return not has_method({point: options[point] for point in points}, properties, deadline)

    points = list(options)
    if not is_hopeless(points):
        return []
    # The shortest hopeless start of the list ends in the least possible largest election.
    *rest, largest = points[: _shortest_start(points, [], is_hopeless)]
    # Near neighbours are tried first, which keeps the argument short.
    graph: nx.Graph[Point] = nx.Graph()
    graph.add_node(largest)
    graph.add_edges_from(link[:2] for link in links_among([*rest, largest], properties))
    distance = nx.single_source_shortest_path_length(graph, largest)
    rest = sorted((point for point in rest if point in distance), key=distance.__getitem__)
    core = [largest]
    while length := _shortest_start(rest, core, is_hopeless):
        *rest, needed = rest[:length]
        core.append(needed)
    return sorted(core, key=lambda point: point.rank)


def _shortest_start(points: Sequence[Point], core: Sequence[Point], is_hopeless: _Test) -> int:
    """How many of the first points the core needs to be hopeless, given that all would do."""

    def suffices(length: int) -> bool:
        return is_hopeless([*core, *points[:length]])

    low, high = 0, 0
    while high < len(points) and not suffices(high):
        low, high = high + 1, 4 * high + 4
    return bisect_left(range(min(high, len(points))), True, lo=min(low, len(points)), key=suffices)


def has_method(options: Options, properties: Sequence[str], deadline: Deadline) -> bool:
    """Whether some choice of totals, one for each election, respects every link."""
    if not all(options.values()):
        return False
    links = list(links_among(options, properties))
    return dive(options, links, deadline) is not None or _is_satisfiable(options, links, deadline)


def _is_satisfiable(options: Options, links: Sequence[Link], deadline: Deadline) -> bool:
    model = cp_model.CpModel()
    chosen: dict[Point, list[cp_model.IntVar]] = {}

    def choice(point: Point) -> list[cp_model.IntVar]:
        if point not in chosen:
            chosen[point] = [model.new_bool_var("") for _ in options[point]]
            model.add_exactly_one(chosen[point])
        return chosen[point]

    for link in links:
        deadline.check()
        for position, before in enumerate(options[link.before]):
            fitting = list(enumerate(options[link.after]))
            for party in link.protected:
                fitting = [entry for entry in fitting if entry[1][party] >= before[party]]
            if len(fitting) < len(options[link.after]):
                after = choice(link.after)
                model.add_bool_or([~choice(link.before)[position], *(after[i] for i, _ in fitting)])
    status = cpsat.run(model, deadline, linearization_level=0, **PLAIN_SEARCH).status
    if status is Status.UNKNOWN:
        raise OutOfTime
    return status is not Status.INFEASIBLE
