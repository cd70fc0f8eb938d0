"""For each kind of claim, the formula that holds exactly where an election refutes it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from wsam_opt.axioms.formulas import Bundle, Truth, holds, negated
from wsam_opt.discovery.claims import Exists, Implies, Satisfies
from wsam_opt.discovery.engines.conditions import bundles_of, produces
from wsam_opt.discovery.engines.unknowns import ONE, Polynomial, Unknowns
from wsam_opt.discovery.monotonicity import VOTE_MONO, added_seats
from wsam_opt.methods.catalogue import Method

Assignments = Iterable[Sequence[Bundle]]


def every_assignment(terms: Unknowns, *, listed: bool) -> Assignments:
    """Each assignment in turn, or else a single unknown one."""
    if not listed:
        return [terms.unknown_assignment()]
    every = product(range(terms.parties), repeat=len(terms.weights))
    return (bundles_of(owners, terms.parties) for owners in every)


def defeats(terms: Unknowns, claim: Exists, assignments: Assignments) -> Truth:
    """None of these assignments meets the axioms."""
    return terms.all_of(negated(holds(terms, claim.axioms, bundles)) for bundles in assignments)


def refutes(terms: Unknowns, claim: Implies | Satisfies, *, listed: bool) -> Truth:
    if isinstance(claim, Implies):
        return terms.any_of(
            terms.all_of(
                [holds(terms, claim.premises, a), negated(holds(terms, [claim.conclusion], a))]
            )
            for a in every_assignment(terms, listed=listed)
        )
    method, name = claim.method.bundled, claim.property_name
    assert method is not None
    if claim.is_pairwise:
        return terms.any_of(_losses(terms, method, name, listed))
    return terms.any_of(
        terms.all_of([produces(terms, method, a), negated(holds(terms, [name], a))])
        for a in every_assignment(terms, listed=listed)
    )


def ranks_below(terms: Unknowns, rank: Sequence[int]) -> Truth:
    """The election comes before one of the same shape that has this rank."""
    measures = [terms.total_weight, terms.total_votes, *terms.votes, *terms.listed]
    below: Truth = False
    for measure, value in reversed(list(zip(measures, rank[2:], strict=True))):
        settled = terms.any_of([terms.less(measure, value * ONE), below])
        below = terms.all_of([terms.at_most(measure, value * ONE), settled])
    return below


def _losses(after: Unknowns, method: Method, name: str, listed: bool) -> Iterator[Truth]:
    """The ways in which a party can hold less than with one seat, or one of its votes, less."""
    model, votes, weights = after.model, after.votes, after.weights
    earlier: list[tuple[Unknowns, Sequence[int], Truth]] = [
        (Unknowns(model, votes, [*weights[:t], *weights[t + 1 :]]), range(after.parties), True)
        for t in added_seats(len(weights), [name])
    ]
    if name == VOTE_MONO:
        for p, count in enumerate(votes):
            fewer = Unknowns(model, [*votes[:p], count - ONE, *votes[p + 1 :]], weights)
            earlier.append((fewer, [p], after.less(ONE, count)))
    now = _default_totals(after, method, listed)
    for before, protected, has_votes in earlier:
        then = _default_totals(before, method, listed)
        for party in protected:
            for (is_new, new), (is_old, old) in product(now[party], then[party]):
                yield after.all_of([has_votes, is_new, is_old, after.less(new, old)])


def _default_totals(
    terms: Unknowns, method: Method, listed: bool
) -> list[list[tuple[Truth, Polynomial]]]:
    """For each party, what it may get under the default tie-break, and whether it does."""

    def outranks(party: int, rival: int) -> Truth:
        compare = terms.at_most if party < rival else terms.less
        return compare(terms.votes[rival], terms.votes[party])

    ways: list[dict[Bundle, list[Truth]]] = [defaultdict(list) for _ in terms.votes]
    for bundles in every_assignment(terms, listed=listed):
        is_result = produces(terms, method, bundles, outranks)
        for party, bundle in enumerate(bundles):
            ways[party][bundle].append(is_result)
    return [
        [(terms.any_of(truths), terms.weigh(bundle)) for bundle, truths in by_bundle.items()]
        for by_bundle in ways
    ]
