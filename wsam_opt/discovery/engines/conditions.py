"""The methods as formulas about an election whose numbers are not yet known."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import permutations

from wsam_opt.axioms.formulas import Bundle, Terms, Truth, negated
from wsam_opt.methods.catalogue import Method


def bundles_of(owners: Sequence[int], parties: int) -> list[Bundle]:
    """A known assignment, as the formulas take it."""
    return [tuple(owner == party for owner in owners) for party in range(parties)]


def produces(
    terms: Terms,
    method: Method,
    bundles: Sequence[Bundle],
    outranks: Callable[[int, int], Truth] | None = None,
) -> Truth:
    """Whether the method gives this assignment, for some way of breaking ties.

    With ``outranks(a, b)``, a tie must go to the party that outranks the others.
    """
    held = [0 * terms.one] * terms.parties
    conditions = []
    for seat, weight in enumerate(terms.weights):
        step = weight if method.weighted else terms.one
        for party, rival in permutations(range(terms.parties), 2):
            if bundles[party][seat] is False:
                continue
            # The lower of these two has the better claim.
            if method.halves is None:
                own, other = terms.excess(party, held[party]), terms.excess(rival, held[rival])
            else:
                own = terms.times_votes(rival, 2 * held[party] + method.halves * step)
                other = terms.times_votes(party, 2 * held[rival] + method.halves * step)
            loses = negated(bundles[party][seat])
            conditions.append(terms.any_of([loses, terms.at_most(own, other)]))
            if outranks:
                conditions.append(
                    terms.any_of([loses, outranks(party, rival), terms.less(own, other)])
                )
        held = [
            g + terms.gated(bundle[seat], step) for g, bundle in zip(held, bundles, strict=True)
        ]
    return terms.all_of(conditions)
