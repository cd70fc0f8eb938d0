"""The search for a proof. It only chooses steps, and takes them by the checker's own rules."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, NamedTuple

from wsam_opt.core.deadline import Deadline
from wsam_opt.errors import OutOfTime
from wsam_opt.proofs.checker import MOST_STEPS, PAIRS, Box, Rivals, Undecided, dot

if TYPE_CHECKING:
    from wsam_opt.proofs.programme import Pricing, Programme

Step = list[Any]
Move = tuple[Step, list[Box]]  # with the boxes that it leaves

SECOND = 10_000_000  # about so much work
_GLANCE = SECOND // 30
_MOST_PRICED_CELLS = 3_000_000
_MOST_SLOPES_IN_A_ROW = 3


class Meter:
    """Counts work, so that the same result gets the same proof on any machine."""

    def __init__(self, deadline: Deadline) -> None:
        self.deadline, self.work, self._most = deadline, 0, math.inf

    def __call__(self, work: int) -> None:
        self.work += work
        self.deadline.check()
        if self.work > self._most:
            raise Undecided("The search used up its share of the work.")

    @contextmanager
    def sharing(self, fraction: float) -> Iterator[None]:
        """Leave the block quietly if it takes more than this share of the time that is left."""
        outer, self.deadline = self.deadline, self.deadline.share(fraction)
        try:
            with suppress(OutOfTime):
                yield
        finally:
            self.deadline = outer

    @contextmanager
    def trying(self, budget: float) -> Iterator[None]:
        """Leave the block quietly if it takes more work than this, or too much memory."""
        outer, self._most = self._most, min(self._most, self.work + budget)
        try:
            with suppress(Undecided, RecursionError):
                yield
        finally:
            self._most = outer


def find_proof(rivals: Rivals, meter: Meter) -> list[Step] | None:
    """The steps of a proof, or None if it would be too long. Raises ``Found`` on meeting a rival.

    Three strategies take turns, so a wrong guess about what suits an election costs only a factor.
    """
    root, prover = rivals.start(), _Prover(rivals, meter)
    # For each, the work that it is charged with. The later ones take long turns, so they wait.
    spent = {
        prover.tree(root, prover.by_totals): 0,
        prover.tree(root, prover.by_prices): _GLANCE,
        prover.tree(root, prover.by_seats): 30 * _GLANCE,
    }
    while spent:
        tree, before = min(spent, key=spent.__getitem__), meter.work
        try:
            next(tree)
            spent[tree] += meter.work - before
        except StopIteration as stop:
            if stop.value is not None:
                return list(stop.value)
            del spent[tree]
    return None


class _Plan(NamedTuple):
    totals: list[int]
    cost: int


class _Prover:
    def __init__(self, rivals: Rivals, meter: Meter) -> None:
        self._rivals, self._meter, self._e = rivals, meter, rivals.e
        self._programme: Programme | None = None
        self._patience = 10 * SECOND  # with one cover. The first box is the likeliest to give way.

    def tree(
        self, root: Box | None, strategy: Callable[[Box], Move | None]
    ) -> Generator[None, None, list[Step] | None]:
        steps: list[Step] = []
        boxes = [(root, 0)]
        while boxes:
            box, slopes = boxes.pop()
            move: Move | None = (["empty"], [])
            if box is not None:
                move = (self._slope(box) if slopes < _MOST_SLOPES_IN_A_ROW else None) or strategy(
                    box
                )
            if move is None or len(steps) + len(boxes) + 2 >= MOST_STEPS:
                return None
            step, parts = move
            steps.append(step)
            slopes = slopes + 1 if step[0] == "slope" else 0
            boxes += [(self._rivals.narrowed(part), slopes) for part in reversed(parts)]
            if boxes and boxes[-1][0] is not None:
                yield
        return steps

    def by_totals(self, box: Box) -> Move | None:
        """For many seats a party: pin the totals first, since most totals can be reached."""
        return self._split_total(box) or self._priced(box, 10 * _GLANCE)

    def by_seats(self, box: Box) -> Move | None:
        """For a tight cap on changes, and for small parties that compete for the same seats."""
        return self._cover(box, _GLANCE // 3) or self._split_holder(box) or self._split_seat(box)

    def by_prices(self, box: Box) -> Move | None:
        """For few seats a party: deal out whole bundles, and split only where they are too many."""
        budget, self._patience = self._patience, SECOND
        return self._priced(box, budget)

    def _priced(self, box: Box, budget: int) -> Move | None:
        rivals = self._rivals
        cells = sum((1 + sum(box.free(p))) * box.high[p] for p in rivals.parties)
        by_table = cells <= _MOST_PRICED_CELLS
        if move := self._cover(box, 2 * _GLANCE if by_table else budget // 3):
            return move
        if len(rivals.parties) * len(rivals.rows) * len(rivals.kinds) > _MOST_PRICED_CELLS:
            return self._split_total(box) or self._split_seat(box)
        from wsam_opt.proofs.programme import Programme

        self._programme = self._programme or Programme(rivals)
        pricing = None
        with self._meter.trying(math.inf if by_table else budget // 2):
            pricing = self._programme.solve(box, by_table)
        if pricing is not None:
            move = self._cover(box, budget, pricing) or self._split_shares(box, pricing)
        return move or self._split_total(box) or self._split_seat(box)

    def _move(self, box: Box, *step: Any) -> Move:
        return list(step), self._rivals.after(box, list(step))

    def _best_slope(self, box: Box) -> tuple[int, _Plan, _Plan]:
        """The slope with the best bound, and cheapest totals that add up to less and more than ω.

        The bound is concave in the slope, so each guess is where the two best lines so far cross.
        """
        rivals, slope = self._rivals, 0

        def plan(totals: list[int]) -> _Plan:
            return _Plan(totals, sum(map(rivals.cost, rivals.parties, totals)))

        under, over = plan(box.low), plan(box.high)
        while rivals.adds and (width := sum(over.totals) - sum(under.totals)) > 0:
            slope = (over.cost - under.cost) // width
            new = plan([rivals.cheapest(box, p, slope)[1] for p in rivals.parties])
            if not sum(under.totals) < sum(new.totals) < sum(over.totals):
                break
            under, over = (new, over) if sum(new.totals) < self._e.omega else (under, new)
        return slope, under, over

    def _slope(self, box: Box) -> Move | None:
        """A step by a slope that narrows some range by a fifth: the best one, or an extreme one."""
        rivals = self._rivals
        if not rivals.adds:
            return None
        lowest, highest = (
            [rivals.cost(p, r + 1) - rivals.cost(p, r) for p, r in enumerate(ends)]
            for ends in (box.low, [high - 1 for high in box.high])
        )
        for slope in (self._best_slope(box)[0], min(lowest), max(highest)):
            step, (after,) = self._move(box, "slope", slope)
            ranges = zip(box.low, box.high, after.low, after.high, strict=True)
            if any(5 * (d - c) < 4 * (b - a) for a, b, c, d in ranges):
                return step, [after]
        return None

    def _split_total(self, box: Box) -> Move | None:
        """Split at a hole that the bound falls into, or else the smallest party's range.

        Small parties have the fewest totals, and set the rate that others may not outdo.
        """
        e, rivals = self._e, self._rivals
        loose = [p for p in rivals.parties if box.low[p] < box.high[p]]
        if not loose:
            return None
        loose.sort(key=e.votes.__getitem__)
        _, under, over = self._best_slope(box)
        for p in loose if rivals.adds and sum(over.totals) > e.omega else ():
            a, b = under.totals[p], over.totals[p]
            if a + 1 < b == rivals.nearest(box, p, a + 1, +1):
                return self._move(box, "total", p, a)
        p = loose[0]
        is_astride = box.low[p] <= e.floors[p] < box.high[p]
        at = e.floors[p] if is_astride else (box.low[p] + box.high[p]) // 2
        return self._move(box, "total", p, at)

    def _split_holder(self, box: Box) -> Move | None:
        """Under a cap on changes, split on whether the heaviest seat in doubt stays where it is."""
        shared = (terms for terms, _ in self._rivals.rows if len({p for p, _, _ in terms}) > 1)
        doubts = [
            (j, p) for terms in shared for p, j, _ in terms if box.least[p][j] < box.most[p][j]
        ]
        if not doubts:
            return None
        j, p = min(doubts)
        return self._move(box, "count", p, j, box.most[p][j] - 1)

    def _split_seat(self, box: Box) -> Move | None:
        """Split on whether the party with the least room takes the heaviest seat open to it."""
        rivals = self._rivals
        loose = [p for p in rivals.parties if any(box.free(p))]
        if not loose:
            return self._cover(box, math.inf)
        p = min(loose, key=lambda p: box.high[p] - dot(box.least[p], rivals.weights))
        j = next(j for j, count in enumerate(box.free(p)) if count)
        return self._move(box, "count", p, j, (box.least[p][j] + box.most[p][j]) // 2)

    def _cover(self, box: Box, budget: float, pricing: Pricing | None = None) -> Move | None:
        """A step by these prices, or by prices in proportion to weight, if it ends in time."""
        rivals = self._rivals
        with self._meter.trying(budget):
            if pricing:
                return self._move(box, "prices", pricing.prices, pricing.tolls)
            slope, tolls = self._best_slope(box)[0], [0] * len(rivals.rows)
            return self._move(box, "prices", [slope * w for w in rivals.weights], tolls)
        return None

    def _split_shares(self, box: Box, pricing: Pricing) -> Move | None:
        """Split where the programme's solution mixes bundles, so that neither side keeps it."""
        rivals, votes = self._rivals, self._e.votes
        mixes = defaultdict(list)
        for (p, counts), share in pricing.shares.items():
            mixes[p].append((dot(counts, rivals.weights), counts, share))
        means = {p: sum(r * share for r, _, share in mix) for p, mix in mixes.items() if votes[p]}
        if means and rivals.demands & PAIRS.keys():  # prices see envy only from the poorest's top
            x, y = min(means, key=lambda p: means[p] / votes[p]), rivals.poorest(box)
            at = max(box.low[x], int(means[x] + 1e-6))
            if at < box.high[x] and at * votes[y] < box.high[y] * votes[x]:
                return self._move(box, "total", x, at)
        by_total = [
            (sum(share * abs(r - mean) for r, _, share in mixes[p]), ["total", p, int(mean)])
            for p, mean in means.items()
            if box.low[p] <= int(mean) < box.high[p]
        ]
        by_count = [
            (min(mean % 1, -mean % 1), ["count", p, j, int(mean)])
            for p, mix in mixes.items()
            for j in range(len(rivals.kinds))
            if box.least[p][j]
            <= (mean := sum(c[j] * share for _, c, share in mix))
            < box.most[p][j]
        ]
        for choices in (by_total, by_count):
            if choices and max(choices)[0] > 1e-3:
                return self._move(box, *max(choices)[1])
        return None
