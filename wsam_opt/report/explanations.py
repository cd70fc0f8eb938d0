"""Why a counterexample refutes its claim, in sentences.

``verify`` compares them with those of a saved finding, so their wording is part of the format.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from wsam_opt.axioms import definition, own_among
from wsam_opt.axioms.verdicts import judge
from wsam_opt.core.deadline import Deadline
from wsam_opt.core.names import counted, join_names
from wsam_opt.discovery.argument import Argument, Step, argue
from wsam_opt.discovery.claims import (
    OPTIMAL,
    Claim,
    Counterexample,
    Exists,
    Implies,
    MethodExists,
    Satisfies,
    all_assignments,
    holders_text,
    totals_of,
)
from wsam_opt.discovery.monotonicity import Totals, links_among
from wsam_opt.discovery.ranges import Point
from wsam_opt.election import Assignment, Election
from wsam_opt.methods import assign

_MOST_ASSIGNMENTS_SHOWN = 20


def label(position: int) -> str:
    """The name of one election of several: A to Z, then A2 and so on."""
    cycle, letter = divmod(position, 26)
    return f"{chr(ord('A') + letter)}{cycle + 1 if cycle else ''}"


def explanation(claim: Claim, elections: Counterexample) -> list[str]:
    """The sentences that take a reader from the elections to the failure of the claim."""
    assignments = [election.present for election in elections if election.present]
    if not elections:
        return []
    if isinstance(claim, Exists):
        return _every_assignment_fails(elections[0], claim.axioms)
    if isinstance(claim, Implies):
        met = f"The assignment {holders_text(assignments[0])} meets"
        premises = (f"{met} {name}. {definition(name).meaning}" for name in claim.premises)
        return [*premises, _failure(assignments[0], [claim.conclusion])]
    if isinstance(claim, Satisfies):
        return (_loss if claim.is_pairwise else _bad_outcome)(claim, assignments)
    assert isinstance(claim, MethodExists)
    return _no_method(claim, elections)


def _every_assignment_fails(election: Election, axioms: Sequence[str]) -> list[str]:
    shown = list(islice(_distinct_assignments(election, axioms), _MOST_ASSIGNMENTS_SHOWN + 1))
    total = counted(len(election.parties) ** len(election.seats), "assignment")
    which = "all" if len(shown) <= _MOST_ASSIGNMENTS_SHOWN else "the first"
    these = (
        "These" if own_among(axioms) else "Up to swaps of equal parties and of equal seats, these"
    )
    return [
        f"Each of the {total} fails. {these} are {which} of them, each with the holders in the "
        "order of the seats.",
        *(f"{holders_text(a)}: {_failure(a, axioms)}" for a in shown[:_MOST_ASSIGNMENTS_SHOWN]),
    ]


def _distinct_assignments(election: Election, axioms: Sequence[str]) -> Iterator[Assignment]:
    seen = set()
    for assignment in all_assignments(election, Deadline()):
        holdings = (tuple(election.weights[seat] for seat in b) for b in assignment.bundles)
        key = tuple(sorted(zip(election.votes, holdings, strict=True)))
        if key not in seen or own_among(axioms):  # which may tell equals apart
            seen.add(key)
            yield assignment


def _failure(assignment: Assignment, axioms: Sequence[str]) -> str:
    verdicts = (judge(assignment, name, Deadline()) for name in axioms)
    return str(next(verdict for verdict in verdicts if verdict.holds is False))


def _bad_outcome(claim: Satisfies, assignments: Sequence[Assignment]) -> list[str]:
    (assignment,) = assignments
    given = f"{claim.method.title} gives {holders_text(assignment)}"
    if not claim.method.is_own:
        default = assign(assignment.election, claim.method.name)
        if default.owners != assignment.owners:
            given += f" if ties are broken that way; by default it gives {holders_text(default)}"
        else:
            given += ", with ties broken by default" if default.ties else ", with no tie"
    return [f"The method {given}.", _failure(assignment, claim.axioms)]


def _loss(claim: Satisfies, assignments: Sequence[Assignment]) -> list[str]:
    (link,) = links_among([Point.of(a.election) for a in assignments], [claim.property_name])
    before, after = map(totals_of, assignments)
    given = "{} in A and {} in B".format(*map(holders_text, assignments))
    if not claim.method.is_own:
        has_ties = any(assign(a.election, claim.method.name).ties for a in assignments)
        given += ", with ties broken by default" if has_ties else ", with no tie"
    return [
        f"B is A with {link.change}.",
        f"The method {claim.method.title} gives {given}.",
        *(
            f"{claim.property_name} fails. Party {p + 1} falls from {before[p]} to {after[p]}."
            for p in link.losers(before, after)
        ),
    ]


def _no_method(claim: MethodExists, elections: Sequence[Election]) -> list[str]:
    names = {Point.of(election): label(position) for position, election in enumerate(elections)}
    options = {point: claim.admissible(point, Deadline()) for point in names}
    is_optimal = OPTIMAL in claim.properties
    demands = join_names([*(["the least δ"] if is_optimal else []), *claim.axioms], most=14)
    if not all(options.values()):
        if not is_optimal:
            return _every_assignment_fails(elections[0], claim.axioms)
        every = list(_distinct_assignments(elections[0], claim.axioms))
        least = min(assignment.delta for assignment in every)
        best = [a for a in every if a.delta == least][:_MOST_ASSIGNMENTS_SHOWN]
        return [
            f"The least δ is {least}, and each assignment that has it fails an axiom.",
            *(f"{holders_text(a)}: {_failure(a, claim.axioms)}" for a in best),
        ]
    argument = argue(options, claim.monotonicity, Deadline())
    assert argument is not None
    return [
        *(
            f"In {names[point]}, an assignment with {demands} gives the parties the totals "
            f"{_either(totals)}."
            for point, totals in options.items()
        ),
        *_argued(argument, names, ""),
        "So no method has all these properties.",
    ]


def _argued(argument: Argument, names: Mapping[Point, str], case: str) -> Iterator[str]:
    for step in argument.steps:
        yield f"{f'Case {case}: ' if case else ''}{_step(step, names)}"
    for number, (point, totals, inner) in enumerate(argument.cases, start=1):
        inner_case = f"{case}.{number}" if case else str(number)
        heading = f"Case {inner_case} (of {len(argument.cases)})"
        yield f"{heading}: suppose that {names[point]} gets {numbers(totals)}."
        yield from _argued(inner, names, inner_case)


def _step(step: Step, names: Mapping[Point, str]) -> str:
    link = step.link
    before, after, here = names[link.before], names[link.after], names[step.election]
    who = "no party may" if link.gainer is None else f"party {link.gainer + 1} may not"
    left = f"only {_either(step.left)}" if step.left else "nothing"
    return (
        f"{after} is {before} with {link.change}, so {who} hold less in {after} than in {before}. "
        f"That leaves {left} for {here}."
    )


def _either(options: Sequence[Totals]) -> str:
    *others, last = map(numbers, options)
    return f"{', '.join(others)} or {last}" if others else last


def numbers(values: Sequence[int]) -> str:
    return f"({', '.join(map(str, values))})"
