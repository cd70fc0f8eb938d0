"""One draw of a hunt: its elections, and what arc consistency leaves of their totals."""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from wsam_opt.discovery.claims import MethodExists
from wsam_opt.discovery.hunting.lattice import Array, Lattice, spans
from wsam_opt.discovery.monotonicity import FULL_HM, Totals, added_seats
from wsam_opt.discovery.ranges import Point

_MOST_PAIRS = 30_000_000  # of linked totals; a draw with more is far from having none left

_lattice = lru_cache(maxsize=8)(Lattice)


class Draw(NamedTuple):
    """The elections of up to ``seats`` seats with these weights, for each choice of the votes."""

    votes: tuple[tuple[int, ...], ...]  # for each party, the counts that it may have, rising
    weights: tuple[int, ...]  # distinct, falling
    seats: int


class Network:
    """The totals that the axioms allow in each election of a draw, and the links between them.

    A node is an election. An option is a node with one vector of totals.
    """

    def __init__(self, claim: MethodExists, draw: Draw) -> None:
        self._claim, self._draw = claim, draw
        self._lattice = lattice = _lattice(len(draw.votes), len(draw.weights), draw.seats)
        self._votes = list(product(*draw.votes))
        self._is_election = np.tile(lattice.counts.any(axis=1), len(self._votes))
        allowed = [lattice.allowed(claim, votes, draw.weights) for votes in self._votes]
        nodes = np.concatenate([at * len(lattice.sets) + e for at, (e, _) in enumerate(allowed)])
        totals = np.concatenate([totals for _, totals in allowed], axis=1)
        self._span = draw.seats * draw.weights[0] + 1
        keys = nodes * self._span + totals[0]
        order = np.lexsort((*totals[1:-1], keys))
        keys, totals = keys[order], totals.take(order, axis=1)
        is_new = np.ones(len(keys), dtype=bool)
        is_new[1:] = (keys[1:] != keys[:-1]) | (totals[:, 1:] != totals[:, :-1]).any(axis=0)
        self._keys, self._totals = keys[is_new], totals.compress(is_new, axis=1)
        self._nodes = self._keys // self._span
        self._alive = np.ones(len(self._keys), dtype=bool)
        self._counts = self._left()
        # In rough units of one row of the lattice. Unlike a clock, it is the same on each run.
        self.work = len(lattice.election) * len(self._votes) + 20 * len(nodes)

    def tension(self) -> float:
        """Remove the totals that have no support in a linked election, until none goes.

        The answer is infinite if an election has none left, and NaN if there are too many to try.
        Otherwise it only steers the hunt: it is high where many totals went and few are left.
        """
        if self._is_wiped_out():
            return math.inf
        before, after, gainer = self._links()
        counts, starts = self._counts, np.cumsum(self._counts) - self._counts
        if counts[before] @ counts[after] > _MOST_PAIRS:
            return math.nan
        # A demand is an option's need of support across one link.
        earlier, later = (spans(starts[end], counts[end]) for end in (before, after))
        link = np.repeat(np.arange(len(before)), counts[before])
        first, upper = self._compatible(earlier, after[link], gainer[link])
        shift = np.cumsum(counts[after]) - counts[after] - starts[after]
        # Each compatible pair of options, lower and upper, meets a demand of each.
        lower, second = earlier.take(first), upper + shift[link].take(first)
        sides = [
            (options, met, np.bincount(met, minlength=len(options)))
            for options, met in ((earlier, first), (later, second))
        ]
        is_whole = np.ones(len(first), dtype=bool)
        while True:
            self.work += len(first)
            for options, _, supports in sides:
                self._alive[options[supports == 0]] = False
            if self._is_wiped_out():
                return math.inf
            was_whole, is_whole = is_whole, self._alive.take(lower) & self._alive.take(upper)
            if not len(broken := np.flatnonzero(was_whole != is_whole)):
                left = self._left()[self._is_election]
                return float(((counts[self._is_election] - left) / left**2).sum())
            for _, met, supports in sides:
                supports -= np.bincount(met.take(broken), minlength=len(supports))

    @property
    def size(self) -> int:
        """The number of options that are left."""
        return int(np.count_nonzero(self._alive))

    def options(self) -> dict[Point, list[Totals]]:
        """The totals that are left, by rising rank of the elections."""
        weights, sets = self._draw.weights, self._lattice.sets
        points = [Point(v, tuple(weights[kind] for kind in s)) for v in self._votes for s in sets]
        options: dict[Point, list[Totals]] = {
            point: [] for point in sorted(points, key=lambda point: point.rank) if point.weights
        }
        nodes, rows = self._nodes[self._alive].tolist(), self._totals.T[self._alive].tolist()
        for node, totals in zip(nodes, rows, strict=True):
            options[points[node]].append(tuple(totals))
        return options

    def _left(self) -> Array:
        return np.bincount(self._nodes[self._alive], minlength=len(self._is_election))

    def _is_wiped_out(self) -> bool:
        return not self._left()[self._is_election].all()

    def _links(self) -> Array:
        """Rows of the earlier nodes, the later ones, and who gains votes, or −1 for a new seat."""
        properties, size = self._claim.monotonicity, len(self._lattice.sets)
        grid = np.arange(len(self._is_election)).reshape(*map(len, self._draw.votes), size)
        ends = [
            (np.delete(grid, -1, axis=party), np.delete(grid, 0, axis=party), party)
            for party, counts in enumerate(self._draw.votes)
            if len(counts) > 1
        ]
        if added_seats(self._draw.seats, properties):
            fewer, more = self._lattice.additions(lightest_only=FULL_HM not in properties)
            ends.append((grid[..., fewer], grid[..., more], -1))
        rows = [np.stack([a.ravel(), b.ravel(), np.full(a.size, party)]) for a, b, party in ends]
        return np.concatenate([np.empty((3, 0), dtype=int), *rows], axis=1)

    def _compatible(self, options: Array, nodes: Array, gainer: Array) -> tuple[Array, Array]:
        """Pairs of a place in ``options``, and an option of its later node where nobody loses."""
        floors = self._totals.take(options, axis=1)
        parties = np.arange(len(floors))[:, None]
        floors *= (gainer < 0) | (gainer == parties)
        # Options are sorted by the first party's total, which the others' floors cap.
        omega = (self._lattice.counts @ self._draw.weights)[nodes % len(self._lattice.sets)]
        low = self._keys.searchsorted(nodes * self._span + floors[0])
        high = self._keys.searchsorted(nodes * self._span + omega - floors[1:].sum(axis=0), "right")
        first, second = np.repeat(np.arange(len(options)), high - low), spans(low, high - low)
        self.work += 4 * len(first) + 30 * len(options)
        fits = np.ones(len(first), dtype=bool)
        for floor, totals in zip(floors[1:], self._totals[1:], strict=True):
            fits &= floor.take(first) <= totals.take(second)
        kept = np.flatnonzero(fits)
        return first.take(kept), second.take(kept)
