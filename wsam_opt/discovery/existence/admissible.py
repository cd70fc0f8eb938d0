"""The totals that a method may choose in each of many elections, worked out on arrays."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from itertools import product

import numpy as np

from wsam_opt.axioms.formulas import Amount, Terms, Truth, holds
from wsam_opt.axioms.own.symbolic import Node
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.claims import OPTIMAL, MethodExists
from wsam_opt.discovery.monotonicity import Totals
from wsam_opt.discovery.ranges import Point

_CELLS_AT_ONCE = 50_000


class ArrayTerms(Terms):
    """Elections of one shape down the rows, and every assignment across the columns."""

    one = 1

    def __init__(self, points: Sequence[Point], deadline: Deadline) -> None:
        self._deadline = deadline
        self._votes, weights = (
            np.array(rows, dtype=np.int64).T[:, :, None] for rows in zip(*points, strict=True)
        )
        self.parties, self.weights = len(self._votes), list(weights)
        self._all_votes = self._votes.sum(axis=0)
        owners = np.array(list(product(range(self.parties), repeat=len(weights)))).T[:, None, :]
        self.bundles = [list(owners == party) for party in range(self.parties)]

    def gated(self, truth: Truth, amount: Amount) -> Amount:
        return truth * amount

    def times_votes(self, party: int, amount: Amount) -> Amount:
        return self._votes[party] * amount

    def times_all_votes(self, amount: Amount) -> Amount:
        return self._all_votes * amount

    def at_most(self, left: Amount, right: Amount) -> Truth:
        self._deadline.check()
        return left <= right

    def all_of(self, truths: Iterable[Truth]) -> Truth:
        return reduce(operator.and_, truths, True)


def admissible_totals(
    claim: MethodExists,
    points: Sequence[Point],
    deadline: Deadline,
    own: Mapping[str, Node] | None = None,
) -> dict[Point, list[Totals]]:
    """What ``claim.admissible`` gives for each of these elections, which have one shape."""
    options: dict[Point, list[Totals]] = {}
    if not points:
        return options
    rows = max(1, _CELLS_AT_ONCE // len(points[0].votes) ** len(points[0].weights))
    for start in range(0, len(points), rows):
        deadline.check()
        batch = points[start : start + rows]
        terms = ArrayTerms(batch, deadline)
        terms.own = own or {}
        totals = np.stack([terms.weigh(bundle) for bundle in terms.bundles], axis=-1)
        allowed = np.ones(totals.shape[:2], dtype=bool) & holds(terms, claim.axioms, terms.bundles)
        if OPTIMAL in claim.properties:
            cost = np.sum([abs(terms.excess(p, totals[..., p])) for p in range(terms.parties)], 0)
            allowed &= cost == cost.min(axis=1, keepdims=True)
        for point, row, kept in zip(batch, totals, allowed, strict=True):
            options[point] = sorted(set(map(tuple, row[kept].tolist())))
    return options
