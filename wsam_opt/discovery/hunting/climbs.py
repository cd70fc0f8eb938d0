"""One climb of a hunt: from a random draw, towards draws that leave their elections few totals."""

from __future__ import annotations

import math
import random
import time
from contextlib import suppress
from typing import NamedTuple

from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.claims import MOST_ASSIGNMENTS, MethodExists
from wsam_opt.discovery.existence.graph import has_method
from wsam_opt.discovery.hunting.draws import Draw, Network
from wsam_opt.discovery.monotonicity import VOTE_MONO
from wsam_opt.discovery.ranges import Part, Range
from wsam_opt.errors import OutOfTime

_MOST_KINDS = 7  # distinct weights in one draw
_MOST_ROWS = 2_000_000  # of its lattice, for all its votes together
_BEST_ROWS = 100_000  # larger shapes are slow, and smaller ones lie within larger ones
_FEW_VOTE_LISTS = 500
_PATIENCE = 30  # steps without a gain, after which a climb ends
_MOST_WORK = 4_000_000_000  # of one climb, which is about 20 s
_MOST_DECIDED = 5_000  # options of a draw that is decided outright
_SECONDS_TO_DECIDE = 5.0


class Shape(NamedTuple):
    parties: int
    levels: int  # counts of votes for each party
    kinds: int
    seats: int

    @property
    def rows(self) -> int:
        sharings = math.comb(self.seats + self.parties * self.kinds, self.seats)
        return int(sharings * self.levels**self.parties)

    @property
    def odds(self) -> float:
        """How often it is drawn. More parties have more vectors of votes to try."""
        return (self.parties - 1) ** 2 * math.exp(-1.5 * abs(math.log(self.rows / _BEST_ROWS)))


class Climbed(NamedTuple):
    hopeless: Draw | None  # a draw whose elections no method serves
    draws: int
    cpu_seconds: float


def shapes_of(claim: MethodExists, limits: Range) -> list[Shape]:
    """For each number of parties and of distinct weights, the most seats that are affordable."""
    levels = range(2, min(3, limits.max_votes) + 1) if VOTE_MONO in claim.properties else ()
    over_all_sets = not {"WLQo", "WUQo"}.isdisjoint(claim.axioms)
    shapes = []
    for parties in [limits.parties] if limits.votes else range(2, limits.parties + 1):
        for level in levels or [1]:
            for kinds in range(min(2, limits.max_weight), min(_MOST_KINDS, limits.max_weight) + 1):
                options = (Shape(parties, level, kinds, k) for k in range(limits.seats, 0, -1))
                affordable = (
                    shape
                    for shape in options
                    if shape.rows * 2 ** (shape.seats * over_all_sets // 2) <= _MOST_ROWS
                    and parties**shape.seats <= MOST_ASSIGNMENTS  # which the checkers will list
                    and level**parties <= 1_000
                )
                shapes += [shape] if (shape := next(affordable, None)) else []
    return shapes


def climb(claim: MethodExists, limits: Range, seed: int, task: tuple[int, float]) -> Climbed:
    """The task is the climb's number, which with the seed fixes its draws, and its time limit."""
    number, seconds = task
    deadline, started = Deadline(seconds), time.thread_time()
    lots, shapes = random.Random(f"{seed} {number}"), shapes_of(claim, limits)
    (shape,) = lots.choices(shapes, [shape.odds for shape in shapes])
    mover = _Mover(shape, limits, lots, _votes_in_turn(shape, limits, seed, number))
    best, highest, tightest = mover.start(), -1.0, None
    draw, seen, draws, stale, work = best, set(), 0, 0, 0

    def ending(hopeless: Draw | None) -> Climbed:
        return Climbed(hopeless, draws, time.thread_time() - started)

    while stale < _PATIENCE and work < _MOST_WORK and not deadline.expired:
        stale += 1
        if draw not in seen:
            seen.add(draw)
            network = Network(claim, draw)
            tension = network.tension()
            draws, work = draws + (not math.isnan(tension)), work + network.work
            if tension == math.inf:
                return ending(draw)
            if tension > highest:
                best, highest, tightest, stale = draw, tension, network, 0
        draw = mover.near(best)
    # Arc consistency decides for two parties. With more it can miss an obstacle.
    if shape.parties > 2 and tightest and tightest.size <= _MOST_DECIDED:
        turn = deadline.share(1, at_most=_SECONDS_TO_DECIDE)
        with suppress(OutOfTime):
            if not has_method(tightest.options(), claim.monotonicity, turn):
                return ending(best)
    return ending(None)


def _votes_in_turn(shape: Shape, limits: Range, seed: int, number: int) -> tuple[int, ...] | None:
    """Where the vectors of votes are few, the climbs take them in turn, so that none is missed."""
    part = Part.largest_of(limits)._replace(parties=shape.parties)
    if shape.levels > 1 or part.vote_count(every_order=False) > _FEW_VOTE_LISTS:
        return None
    lists = list(part.vote_lists(every_order=False))
    random.Random(seed).shuffle(lists)
    return lists[number % len(lists)]


class _Mover:
    """Makes draws of one shape. Most keep to small numbers, where exact ties are frequent."""

    def __init__(
        self, shape: Shape, limits: Range, lots: random.Random, votes: tuple[int, ...] | None
    ) -> None:
        self._shape, self._pinned, self._lots = shape, votes, lots
        self._max_weight = min(limits.max_weight, lots.choice([24, 60, limits.max_weight]))
        self._max_votes = min(limits.max_votes, lots.choice([6, 15, limits.max_votes]))

    def start(self) -> Draw:
        def distinct(count: int, most: int) -> list[int]:
            return self._lots.sample(range(1, most + 1), count)

        shape = self._shape
        votes = [distinct(shape.levels, self._max_votes) for _ in range(shape.parties)]
        return self._draw(votes, distinct(shape.kinds, self._max_weight))

    def near(self, draw: Draw) -> Draw:
        """The draw with one number changed."""
        votes, weights = list(map(list, draw.votes)), list(draw.weights)
        # Tension compares weights well, but would lead every climb to the same few votes.
        if self._shape.levels == 1 or self._lots.random() < 0.5:
            self._change(weights, self._max_weight)
        else:
            self._change(self._lots.choice(votes), self._max_votes)
        return self._draw(votes, weights)

    def _change(self, numbers: list[int], most: int) -> None:
        lots = self._lots
        place, reach = lots.randrange(len(numbers)), max(2, most // 12)
        nudged = numbers[place] + lots.choice([-1, 1]) * lots.randint(1, reach)
        number = lots.randint(1, most) if lots.random() < 0.4 else nudged
        if 1 <= number <= most and number not in numbers:
            numbers[place] = number

    def _draw(self, votes: list[list[int]], weights: list[int]) -> Draw:
        # The parties are sorted since no axiom tells them apart by their order.
        free = sorted((tuple(sorted(counts)) for counts in votes), reverse=True)
        levels = [(count,) for count in self._pinned] if self._pinned else free
        return Draw(tuple(levels), tuple(sorted(weights, reverse=True)), self._shape.seats)
