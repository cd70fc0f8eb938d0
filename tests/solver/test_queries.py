"""``solve``, ``exists`` and ``frontier`` against brute force, with rules, on both engines."""

import random
from fractions import Fraction
from itertools import combinations

import pytest

import wsam_opt as ws
from tests.support import (
    every_assignment,
    least_delta,
    random_axioms,
    random_election,
    shape,
    valid_assignments,
    with_random_rules,
)

ENGINES = ["auto", "cp-sat"]


def draw(seed):
    lots = random.Random(seed)
    return lots, with_random_rules(lots, random_election(lots)), random_axioms(lots)


def least_under(election, names):
    """The least δ under the axioms and rules of these names alone."""
    rules = [rule for rule in election.rules if str(rule) in names]
    return least_delta(election.with_rules(rules), [name for name in names if name in ws.AXIOMS])


def check_solve(seed):
    _, election, require = draw(seed)
    valid = list(valid_assignments(election, require))
    for engine in ENGINES:
        result = ws.solve(election, require, engine=engine, workers=1)
        witness = ws.exists(election, require, engine=engine, workers=1, explain=False)
        if valid:
            assert (result.status, witness.status) == ("optimal", "feasible")
            assert result.delta == result.bound == min(found.delta for found in valid)
            assert result.assignment in valid
            assert witness.assignment in valid
            alike = [found for found in valid if shape(found) == shape(result.assignment)]
            assert result.assignment.changes == min(found.changes for found in alike)
            continue
        assert (result.status, witness.status) == ("infeasible", "infeasible")
        assert result.conflict_minimal
        assert least_under(election, result.conflict) is None
        everything = [*require, *map(str, election.rules)]
        assert [entry.dropped for entry in result.relaxations] == list(result.conflict)
        for entry in result.relaxations:
            assert least_under(election, set(result.conflict) - {entry.dropped}) is not None
            assert entry.delta == least_under(election, set(everything) - {entry.dropped})


def check_optima(seed):
    lots, election, require = draw(seed)
    valid, wanted = list(valid_assignments(election, require)), lots.choice([1, 2, 5, 30])
    least = min((found.delta for found in valid), default=None)
    shapes = {shape(found) for found in valid if found.delta == least}
    for engine in ENGINES:
        options = {"engine": engine, "seed": lots.choice([None, seed]), "explain": False}
        result = ws.solve(election, require, all_optima=wanted, workers=1, **options)
        listed = {shape(found) for found in result.optima}
        assert len(listed) == len(result.optima) == min(wanted, len(shapes))
        assert listed <= shapes
        assert all(found in valid for found in result.optima)
        assert result.complete == (len(shapes) <= wanted)


def check_preferences(seed):
    lots, election, require = draw(seed)
    valid = list(valid_assignments(election, require))
    if not valid:
        return
    tolerance, least = lots.choice([0, 0, Fraction(1, 2), 3, 100]), min(f.delta for f in valid)
    measures = {"fewest-changes": lambda f: f.changes, "wishes": lambda f: -f.wishes_met}
    for prefer, measure in measures.items():
        best = min((measure(f), f.delta) for f in valid if f.delta <= least + tolerance)
        for engine in ENGINES:
            options = {"engine": engine, "seed": lots.choice([None, seed]), "workers": 1}
            result = ws.solve(election, require, prefer=prefer, tolerance=tolerance, **options)
            assert (result.status, result.bound) == ("optimal", least)
            assert (measure(result.assignment), result.delta) == best
            assert result.assignment in valid


def check_frontier(seed):
    lots, election, _ = draw(seed)
    axioms = lots.sample(ws.AXIOMS, 5)
    election = election.with_rules(election.rules[:1])
    met = [
        (found.delta, {name for name, verdict in ws.check(found, axioms).items() if verdict})
        for found in every_assignment(election)
        if not found.broken_rules
    ]
    subsets = [frozenset(c) for size in range(6) for c in combinations(axioms, size)]
    least = {s: min((delta for delta, names in met if s <= names), default=None) for s in subsets}
    possible = {subset for subset in subsets if least[subset] is not None}
    maximal = {s: least[s] for s in possible if not any(s < other for other in possible)}
    minimal = {s for s in subsets if s not in possible and all(s - {a} in possible for a in s)}
    for engine in ENGINES:
        found = ws.frontier(election, axioms, engine=engine, workers=1)
        assert {frozenset(entry.require): entry.delta for entry in found.satisfiable} == maximal
        assert all(entry.status == "optimal" for entry in found.satisfiable)
        assert (set(map(frozenset, found.conflicts)), found.undecided) == (minimal, ())
        for axiom, price in found.prices.items():
            alone = least[frozenset([axiom])]
            assert price == (None if alone is None else alone - least[frozenset()])


@pytest.mark.parametrize(
    ("check", "count"),
    [(check_solve, 120), (check_optima, 50), (check_preferences, 50), (check_frontier, 20)],
)
def test_against_brute_force(check, count):
    for seed in range(count):
        check(seed)
