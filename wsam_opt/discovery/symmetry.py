"""A user's own axioms in a range: their formulas, and which mirror images may be skipped.

A built-in axiom heeds neither order nor the scale of the votes, and a lone party meets it. A user's
own may heed them all. Order is ignored only where they say so, or where the formula stays the same
under a swap and a rotation, which together give every order.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import permutations

from wsam_opt.axioms import OwnAxiom, own_among
from wsam_opt.axioms.own.evaluating import largest_term
from wsam_opt.axioms.own.symbolic import Kind, Node, NoFormula
from wsam_opt.core.deadline import Deadline
from wsam_opt.core.limits import MAX_PRODUCT
from wsam_opt.core.notices import give_notices
from wsam_opt.discovery.ranges import Part, Point, Range, number_lists, parts_of
from wsam_opt.election import Assignment, Election
from wsam_opt.errors import OutOfTime

_LARGEST_TERM = MAX_PRODUCT // 1_000  # CP-SAT adds up the ranges of all its variables in 64 bits
_SECONDS_TO_LOOK = 0.3  # a function that branches mostly shows it at once


class _EveryScale(Part):
    """With the multiples of each list of votes."""

    def vote_lists(self, *, every_order: bool) -> Iterator[tuple[int, ...]]:
        if self.votes:
            yield self.votes
            return
        for total in range(self.parties, self.parties * self.max_votes + 1):
            yield from number_lists(total, self.parties, self.max_votes, falling=not every_order)


class EveryOrder(Part):
    """With every order of the parties and of the seats."""

    def vote_count(self, *, every_order: bool) -> int:
        return super().vote_count(every_order=True)

    def vote_lists(self, *, every_order: bool) -> Iterator[tuple[int, ...]]:
        return super().vote_lists(every_order=True)

    def election_count(self, *, every_order: bool) -> int:
        return int(self.max_weight**self.seats) * self.vote_count(every_order=True)

    def points(self, *, every_order: bool) -> Iterator[Point]:
        for total in range(self.seats, self.seats * self.max_weight + 1):
            for votes in self.vote_lists(every_order=True):
                for weights in number_lists(total, self.seats, self.max_weight, falling=False):
                    yield Point(votes, weights)


def seat_orders(part: Part) -> Iterable[Sequence[int]]:
    """For each listing of the seats that matters: the rank by weight of the seat at each place."""
    return permutations(range(part.seats)) if isinstance(part, EveryOrder) else [range(part.seats)]


class OwnFormulas:
    """Those of one search. They are kept no longer, since a function may read a changing global."""

    def __init__(self, axioms: Iterable[str], deadline: Deadline) -> None:
        self.axioms, self._deadline = own_among(dict.fromkeys(axioms)), deadline
        self._traced: dict[tuple[str, tuple[int, ...], tuple[int, ...]], Node | NoFormula] = {}

    def parts(self, limits: Range) -> list[Part]:
        """As ``parts_of``, with a lone party unless a function needs a second."""
        lone = Assignment.from_owners(Election([1], [1] * limits.seats), [0] * limits.seats)
        try:
            for axiom in self.axioms:
                axiom.holds(lone, self._deadline)
        except (IndexError, ValueError, ZeroDivisionError):
            return parts_of(limits)
        return parts_of(limits, least_parties=1 if self.axioms else 2)

    def unfolded(self, part: Part) -> Part:
        """The part with every election that these axioms can tell from the others."""
        if not self.axioms:
            return part
        is_symmetric = all(self._is_symmetric(axiom, part) for axiom in self.axioms)
        return (_EveryScale if is_symmetric else EveryOrder)(*part)

    def obstacle(self, part: Part) -> str | None:
        """Why the part can only be enumerated, if so."""
        for axiom in self.axioms:
            formula = self._formula(axiom, range(part.parties), range(part.seats))
            if isinstance(formula, NoFormula):
                return axiom.without_formula(formula)
            if _largest(formula, part) > _LARGEST_TERM:
                return f"In this range, the axiom {axiom} takes numbers too large for CP-SAT."
        return None

    def of(self, parties: int, seats: Sequence[int]) -> dict[str, Node]:
        """By name, for one of the ``seat_orders`` of a part that has no obstacle."""
        formulas: dict[str, Node] = {}
        for axiom in self.axioms:
            formula = self._formula(axiom, range(parties), seats)
            assert not isinstance(formula, NoFormula)
            formulas[axiom] = formula
        return formulas

    def largest_number(self, part: Part) -> int:
        """That a model of the part can hold."""
        formulas = self.of(part.parties, range(part.seats)).values()
        return max([part.largest_product, *(_largest(formula, part) for formula in formulas)])

    def _formula(
        self, axiom: OwnAxiom, parties: Sequence[int], seats: Sequence[int]
    ) -> Node | NoFormula:
        if (key := (axiom, tuple(parties), tuple(seats))) not in self._traced:
            try:
                self._traced[key] = axiom.general_formula(parties, seats, self._deadline)
            except NoFormula as cause:
                self._traced[key] = cause
        return self._traced[key]

    def _is_symmetric(self, axiom: OwnAxiom, part: Part) -> bool:
        if axiom.symmetric:
            return True
        parties, seats = list(range(part.parties)), list(range(part.seats))

        def moved(order: list[int]) -> list[list[int]]:
            return [order[1::-1] + order[2:], order[1:] + order[:1]]

        orders = [*((p, seats) for p in moved(parties)), *((parties, s) for s in moved(seats))]
        formula = self._formula(axiom, parties, seats)
        return not isinstance(formula, NoFormula) and all(
            self._formula(axiom, *order) == formula for order in orders
        )


def enumeration_cause(axioms: Iterable[str], limits: Range) -> str | None:
    """Why the range's largest part can only be enumerated, as far as a short look shows."""
    with suppress(OutOfTime):
        return OwnFormulas(axioms, Deadline(_SECONDS_TO_LOOK)).obstacle(Part.largest_of(limits))
    return None


def announce_enumeration(axioms: Iterable[str], limits: Range) -> None:
    give_notices(
        f"{cause} It is searched by listing elections, which suits small ranges."
        + " If order does not matter to it, symmetric=True skips most." * (not axiom.symmetric)
        for axiom in own_among(axioms)
        if (cause := enumeration_cause([axiom], limits))
    )


def _largest(formula: Node, part: Part) -> int:
    most = {Kind.VOTES: part.max_votes, Kind.WEIGHT: part.max_weight, Kind.GATE: 1}
    most |= {Kind.TOTAL: part.seats * part.max_weight, Kind.COUNT: part.seats}
    return largest_term(formula, most)
