"""Every election that a few distinct weights make, and the totals that the axioms allow in each.

Which seats an election or a party has is a count for each distinct weight. Those counts do not
depend on the numbers, so they are laid out once and serve every draw. Assignments that differ by a
swap of equal seats are one row here: no axiom may tell such seats apart.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import combinations_with_replacement, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wsam_opt.axioms.formulas import Amount, Bundle, Terms, Truth, holds
from wsam_opt.discovery.claims import OPTIMAL, MethodExists

Array = NDArray[Any]


def spans(starts: Array, lengths: Array) -> Array:
    """The runs of whole numbers that have these starts and lengths, end to end.

    >>> spans(np.array([5, 0]), np.array([2, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    offsets: Array = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
    return offsets + np.arange(len(offsets))


class Lattice:
    """The sets of up to ``seats`` seats of ``kinds`` weights, and the ways to share out each.

    A set is known by its place in ``sets``, where each seat is its kind, 0 for the heaviest. A
    row is an assignment: ``election`` has its set, and ``held`` has each party's.
    """

    def __init__(self, parties: int, kinds: int, seats: int) -> None:
        self.sets = [
            chosen
            for size in range(seats + 1)
            for chosen in combinations_with_replacement(range(kinds), size)
        ]
        self.counts = np.array([[s.count(kind) for kind in range(kinds)] for s in self.sets])
        self.lightest = np.array([max(s, default=kinds) for s in self.sets])
        self.heaviest = np.array([min(s, default=kinds) for s in self.sets])
        self._digits = (seats + 1) ** np.arange(kinds)
        self._codes, sizes = self.counts @ self._digits, self.counts.sum(axis=1)
        up_to_size = np.searchsorted(sizes, np.arange(seats + 1), side="right")
        held: list[Array] = []
        room = np.array([seats])
        for _ in range(parties):
            choices = up_to_size[room]
            chosen = spans(0 * choices, choices)
            held = [*(np.repeat(column, choices) for column in held), chosen]
            room = np.repeat(room, choices) - sizes[chosen]
        election = self._place(sum(self._codes[column] for column in held))
        order = np.argsort(election, kind="stable")
        self.election, self.held = election[order], [column[order] for column in held]
        # The rows of the elections with one seat, with two, and so on.
        self.layers = [slice(*ends) for ends in pairwise(self.election.searchsorted(up_to_size))]

    @cached_property
    def lacked(self) -> list[Array]:
        """For each party and row, the set of the seats that the others hold."""
        return [self._place(self._codes[self.election] - self._codes[own]) for own in self.held]

    def additions(self, *, lightest_only: bool) -> tuple[Array, Array]:
        """The pairs of elections of which the second has one more seat."""
        after, kind = np.nonzero(self.counts)
        before = self._place(self._codes[after] - self._digits[kind])
        kept = (before > 0) & ((kind == self.lightest[after]) | (not lightest_only))
        return before[kept], after[kept]

    def allowed(
        self, claim: MethodExists, votes: Sequence[int], weights: Sequence[int]
    ) -> tuple[Array, Array]:
        """The election, and each party's total, of the assignments that the claim admits."""
        # No formula exceeds twice n·ω, and narrow integers are several times as fast.
        most = 4 * sum(votes) * weights[0] * len(self.layers)
        kind = np.promote_types(np.min_scalar_type(-most), np.int16)
        padded = np.array([*weights, 0], dtype=kind)
        totals = (self.counts @ padded[:-1]).astype(kind)
        tables = _Tables(padded, totals, padded[self.lightest], padded[self.heaviest])
        found = []
        for seats, layer in enumerate(self.layers, start=1):
            terms = _LayerTerms(self, seats, votes, tables)
            is_met = np.ones(layer.stop - layer.start, dtype=bool)
            is_met &= holds(terms, claim.axioms, terms.bundles)
            if OPTIMAL in claim.properties:
                is_met &= terms.has_least_delta()
            found.append(layer.start + np.flatnonzero(is_met))
        rows = np.concatenate(found)
        return self.election[rows], np.stack([totals[column[rows]] for column in self.held])

    def _place(self, codes: Any) -> Array:
        order = np.argsort(self._codes)
        places: Array = order[self._codes[order].searchsorted(codes)]
        return places


class _Tables(NamedTuple):
    """The weight of each kind; and of each set, its total and its lightest and heaviest seat."""

    kinds: Array
    total: Array
    lightest: Array
    heaviest: Array


class _Seats:
    """For each row, the seats that a party holds, or those that it lacks."""

    def __init__(self, party: int, sets: Array, tables: _Tables) -> None:
        self.party, self.sets, self._tables = party, sets, tables

    @cached_property
    def total(self) -> Array:
        return self._tables.total.take(self.sets)

    @cached_property
    def lightest(self) -> tuple[Truth, Amount]:
        weight = self._tables.lightest.take(self.sets)
        return weight > 0, weight

    @cached_property
    def heaviest(self) -> tuple[Truth, Amount]:
        weight = self._tables.heaviest.take(self.sets)
        return weight > 0, weight


class _LayerTerms(Terms):
    """The rows of the elections that have one number of seats."""

    one = 1

    def __init__(self, lattice: Lattice, seats: int, votes: Sequence[int], tables: _Tables) -> None:
        self._lattice, self._votes, self._tables = lattice, votes, tables
        self._seats, self._rows = seats, lattice.layers[seats - 1]
        self.parties = len(votes)
        self.bundles = [_Seats(p, sets[self._rows], tables) for p, sets in enumerate(lattice.held)]

    @cached_property
    def weights(self) -> Sequence[Amount]:  # type: ignore[override]
        elections = self._lattice.election[self._rows]
        kinds = np.array(self._lattice.sets[elections[0] : elections[-1] + 1])
        return list(self._tables.kinds[kinds.T][:, elections - elections[0]])

    @cached_property
    def _omega(self) -> Amount:
        return sum(bundle.total for bundle in self.bundles)

    def has_least_delta(self) -> Truth:
        cost = sum(abs(self.excess(bundle.party, bundle.total)) for bundle in self.bundles)
        elections = self._lattice.election[self._rows]
        starts = np.flatnonzero(np.diff(elections, prepend=-1))
        return cost == np.minimum.reduceat(cost, starts)[elections - elections[0]]

    def weigh(self, bundle: Bundle) -> Amount:
        return bundle.total

    def others(self, bundle: Bundle) -> Bundle:
        return _Seats(bundle.party, self._lattice.lacked[bundle.party][self._rows], self._tables)

    def lightest(self, seats: Bundle) -> Iterator[tuple[Truth, Amount]]:
        yield seats.lightest

    def heaviest(self, seats: Bundle) -> Iterator[tuple[Truth, Amount]]:
        yield seats.heaviest

    def gated(self, truth: Truth, amount: Amount) -> Amount:
        return truth * amount

    def times_votes(self, party: int, amount: Amount) -> Amount:
        return self._votes[party] * amount

    def times_all_votes(self, amount: Amount) -> Amount:
        return sum(self._votes) * amount

    def excess(self, party: int, amount: Amount) -> Amount:
        return self.times_all_votes(amount) - self.times_votes(party, self._omega)

    def at_most(self, left: Amount, right: Amount) -> Truth:
        return left <= right

    def less(self, left: Amount, right: Amount) -> Truth:
        return left < right

    def all_of(self, truths: Iterable[Truth]) -> Truth:
        # NumPy combines an array with a lone True or False far more slowly than with an array.
        listed = [truth for truth in truths if truth is not True]
        if any(truth is False for truth in listed):
            return False
        return reduce(operator.and_, listed) if listed else True
