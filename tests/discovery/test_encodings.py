"""Every formula, in every encoding, against the plain checkers."""

import random
from itertools import product

import numpy as np
import pytest
from ortools.sat.python import cp_model

import wsam_opt as ws
from tests.support import literally_meets
from wsam_opt.axioms.formulas import holds
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.engines import proposals
from wsam_opt.discovery.engines.conditions import produces
from wsam_opt.discovery.engines.enumeration import enumerate_part
from wsam_opt.discovery.engines.proposals import Proposer, _Attempt, styles_for
from wsam_opt.discovery.engines.unknowns import PLAIN_SEARCH
from wsam_opt.discovery.existence.admissible import ArrayTerms, admissible_totals
from wsam_opt.discovery.monotonicity import MONOTONICITY
from wsam_opt.discovery.parsing import parse_claim
from wsam_opt.discovery.ranges import Part, Point
from wsam_opt.discovery.symmetry import OwnFormulas
from wsam_opt.methods import CATALOGUE

SHAPES = [Part(2, 4, 7, 7), Part(3, 3, 5, 5), Part(4, 2, 4, 4)]


def sample(part, count):
    lots = random.Random(str(part))
    return [
        Point(
            tuple(lots.randint(1, part.max_votes) for _ in range(part.parties)),
            tuple(sorted(lots.randint(1, part.max_weight) for _ in range(part.seats))[::-1]),
        )
        for _ in range(count)
    ]


def owners_of(part):
    return list(product(range(part.parties), repeat=part.seats))


@pytest.mark.parametrize("axiom", ws.AXIOMS)
def test_each_axiom_formula_is_its_definition(axiom):
    for part in SHAPES:
        points = sample(part, 12)
        terms = ArrayTerms(points, Deadline())
        for point, row in zip(points, holds(terms, [axiom], terms.bundles), strict=True):
            election = point.election
            assert list(row) == [literally_meets(election, o, axiom) for o in owners_of(part)]


@pytest.mark.parametrize("method", ws.METHODS)
def test_each_method_formula_gives_all_its_outcomes(method):
    for part in SHAPES:
        points = sample(part, 25)
        terms = ArrayTerms(points, Deadline())
        for point, row in zip(
            points, produces(terms, CATALOGUE[method], terms.bundles), strict=True
        ):
            found = {owners_of(part)[at] for at in np.flatnonzero(row)}
            assert found == {outcome.owners for outcome in ws.all_outcomes(point.election, method)}


@pytest.mark.parametrize("properties", ["optimal", "optimal,WEF1", "WLQo,WUQ-ceil", "min-HM"])
def test_admissible_totals_are_those_of_the_checkers(properties):
    claim = parse_claim("method-exists", [properties])
    for part in SHAPES:
        points = [*sample(part, 10), Point((2,) * part.parties, (4,) * part.seats)]
        expected = {point: claim.admissible(point, Deadline()) for point in points}
        assert admissible_totals(claim, points, Deadline()) == expected


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, terms):
        super().__init__()
        self.terms, self.points = terms, set()

    def on_solution_callback(self):
        self.points.add(self.terms.point(list(self.response_proto.solution)))


def all_refuting(claim, part, style):
    """Every election that the encoding lets through."""
    points = set()
    for terms in _Attempt(claim, part, style, OwnFormulas((), Deadline()), Deadline())._waiting:
        solver, collector = cp_model.CpSolver(), Collector(terms)
        settings = {"num_workers": 1, "linearization_level": 0, "enumerate_all_solutions": True}
        for name, value in (settings | PLAIN_SEARCH).items():
            setattr(solver.parameters, name, value)
        solver.solve(terms.model.cp, collector)
        points |= collector.points
    return points


NEXT = dict(zip(ws.AXIOMS, ws.AXIOMS[5:] + ws.AXIOMS[:5], strict=True))
CLAIMS = [
    *((Part(3, 2, 3, 3), "implies", axiom, other) for axiom, other in NEXT.items()),
    *((Part(3, 3, 3, 2), "exists", [axiom, other]) for axiom, other in NEXT.items()),
    *((Part(2, 3, 3, 3), "satisfies", method, "WLQ-floor") for method in ws.METHODS),
    (Part(2, 3, 3, 4), "satisfies", "adams", "vote-mono"),
    (Part(2, 3, 3, 5), "satisfies", "greedy", "min-HM"),
    (Part(3, 3, 3, 2), "satisfies", "dhondt", "full-HM"),
]


@pytest.mark.parametrize("case", CLAIMS, ids=lambda case: str(case[1:]))
def test_each_encoding_admits_exactly_the_counterexamples(case):
    part, kind, *terms = case
    claim = parse_claim(kind, terms)
    points = set(part.points(every_order=claim.every_order))
    expected = {point for point in points if claim.counterexample_at(point, Deadline())}
    # The relaxation is a parameter of the solver, and no part of the encoding.
    for style in {style._replace(with_lp=False) for style in styles_for(claim)}:
        assert all_refuting(claim, part, style) & points == expected, style


@pytest.mark.parametrize("method", ws.METHODS)
@pytest.mark.parametrize("name", MONOTONICITY)
def test_monotonicity_agrees_with_enumeration(method, name):
    claim, part = parse_claim("satisfies", [method, name]), Part(2, 3, 3, 6)
    expected = list(enumerate_part(claim, part, None, Deadline()))
    assert list(Proposer(claim)(part, None, Deadline()))[-1:] == expected


@pytest.mark.parametrize("words", [("exists", "WLQo"), ("satisfies", "sainte-lague", "WLQ-X-r")])
def test_each_style_alone_finds_the_smallest(words):
    claim, part = parse_claim(words[0], words[1:]), Part(3, 3, 4, 3)
    (expected,) = enumerate_part(claim, part, None, Deadline())
    for style in styles_for(claim):
        assert list(Proposer(claim, [style])(part, None, Deadline()))[-1] == expected


@pytest.mark.parametrize("axioms", ["WLQo", "WEF1,WLQ-1", "WEFX", "WLQ-X-r,WUQ-X"])
def test_assignments_can_be_learnt_one_by_one(axioms, monkeypatch):
    monkeypatch.setattr(proposals, "_MOST_LISTED", 0)
    claim, part = parse_claim("exists", [axioms]), Part(3, 3, 4, 4)
    expected = list(enumerate_part(claim, part, None, Deadline()))
    assert list(Proposer(claim)(part, None, Deadline()))[-1:] == expected


def test_encodings_take_turns_without_changing_the_answer(monkeypatch):
    monkeypatch.setattr(proposals, "_FIRST_TURN_SECONDS", 1e-5)
    claim, part = parse_claim("satisfies", ["dhondt", "vote-mono"]), Part(2, 3, 4, 6)
    (expected,) = enumerate_part(claim, part, None, Deadline())
    assert list(Proposer(claim)(part, None, Deadline()))[-1] == expected
