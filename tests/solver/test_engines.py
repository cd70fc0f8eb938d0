"""Both engines against each other and against independent ones, and at the edges of the numbers."""

import random
from fractions import Fraction

import pytest
from ortools.sat.python import cp_model

import wsam_opt as ws
from models import milp, textbook
from tests.support import (
    every_assignment,
    least_delta,
    literal_quotas,
    literally_meets,
    random_axioms,
    random_election,
    shape,
)
from wsam_opt.core.deadline import Deadline
from wsam_opt.solver.cpsat.model import TightModel
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.domains import Domain
from wsam_opt.solver.totals.windows import Windows

each_engine = pytest.mark.parametrize("engine", ["auto", "cp-sat"])


def answer(election, require=(), engine="auto"):
    result = ws.solve(election, require, engine=engine, workers=1, explain=False)
    assert result.status in ("optimal", "infeasible")
    return result.delta


def whole_election(lots, parties, seats, most):
    votes = [lots.randint(1, 12) for _ in range(lots.randint(2, parties))]
    return votes, [lots.randint(1, most) for _ in range(lots.randint(2, seats))]


class Solutions(cp_model.CpSolverSolutionCallback):
    def __init__(self, tight):
        super().__init__()
        self.tight, self.shapes = tight, set()

    def on_solution_callback(self):
        owners = self.tight.owners(list(self.response_proto.solution))
        self.shapes.add(shape(ws.Assignment.from_owners(self.tight.query.election, owners)))


@pytest.mark.parametrize("axiom", ws.AXIOMS)
def test_an_encoding_admits_just_what_its_definition_does(axiom):
    lots = random.Random(axiom)
    for _ in range(25):
        election = random_election(lots, parties=3, seats=4, most=5)
        query, solver = Query(election, [axiom]), cp_model.CpSolver()
        windows = Windows(query, Deadline())
        windows.tighten(exactly=True)
        domains = {p: Domain(0, election.scaled.omega) for p in query.parties}
        tight = TightModel(query, domains, Deadline())
        for party, total in tight.totals.items():
            tight.model.add_linear_constraint(total, windows.low[party], windows.high[party])
        solver.parameters.enumerate_all_solutions = True
        solver.solve(tight.model, found := Solutions(tight))
        assert found.shapes == {
            shape(assignment)
            for assignment in every_assignment(election)
            if literally_meets(election, assignment.owners, axiom)
        }


def by_dynamic_programme(votes, weights, axiom):
    """The paper's programme: every reachable tuple of totals, and each party's lightest seat."""
    states = {((0, None),) * len(votes)}
    for weight in sorted(weights, reverse=True):
        states = {
            (*state[:p], (state[p][0] + weight, weight), *state[p + 1 :])
            for state in states
            for p in range(len(votes))
        }
    quotas = literal_quotas(tuple(votes), tuple(weights))

    def is_content(state, p):
        (total, _), (quota, lower, upper) = state[p], quotas[p]
        lacked = [lightest for y, (_, lightest) in enumerate(state) if y != p and lightest]
        return {
            "WLQo": total >= lower,
            "WUQo": total <= upper,
            "WLQ-X": total >= quota or total + min(lacked) > quota,
        }[axiom]

    costs = [
        sum(abs(total - quota) for (total, _), (quota, _, _) in zip(state, quotas, strict=True))
        for state in states
        if all(is_content(state, p) for p in range(len(votes)))
    ]
    return min(costs) / len(votes) if costs else None


@pytest.mark.parametrize("axiom", ["WLQo", "WUQo", "WLQ-X"])
def test_against_the_papers_dynamic_programme(axiom):
    lots = random.Random(axiom)
    for _ in range(15):
        votes, weights = whole_election(lots, parties=3, seats=11, most=9)
        least = by_dynamic_programme(votes, weights, axiom)
        for engine in ("auto", "cp-sat"):
            assert answer(ws.Election(votes, weights), axiom, engine) == least


@pytest.mark.parametrize("model", [textbook, milp], ids=["textbook", "milp"])
@pytest.mark.parametrize("axiom", ws.AXIOMS)
def test_against_the_reference_models(model, axiom):
    lots = random.Random(axiom)
    for turn in range(8):
        votes, weights = whole_election(lots, parties=4, seats=6, most=12)
        election, require = ws.Election(votes, weights), [axiom, *random_axioms(lots)[: turn % 2]]
        status, owners = model.solve(votes, weights, require)
        assert status == ("infeasible" if owners is None else "optimal")
        found = owners and ws.Assignment.from_owners(election, owners)
        assert answer(election, require) == (found and found.delta)
        assert not found or all(ws.check(found, require).values())


@each_engine
def test_the_order_of_the_input_is_nothing_and_the_unit_only_scales(engine):
    lots = random.Random(1)
    for _ in range(25):
        votes, weights = whole_election(lots, parties=5, seats=10, most=30)
        require = [name for name in random_axioms(lots) if name not in ("WLQ-floor", "WUQ-ceil")]
        least, unit = answer(ws.Election(votes, weights), require, engine), Fraction(7, 1000)
        shuffled = ws.Election(
            [5 * vote for vote in lots.sample(votes, len(votes))],
            [unit * weight for weight in lots.sample(weights, len(weights))],
        )
        assert answer(shuffled, require, engine) == (least and least * unit)


@each_engine
@pytest.mark.parametrize(
    ("votes", "weights"),
    [
        ((10**9, 9 * 10**9), (1, 10**6)),
        ((1, 9_999), (10**11, 10**12)),
        ((10**16, 10**16 + 1), (1, 4)),
        ((10**8, 10**8 + 2), (10**8, 10**8 + 3)),
    ],
)
def test_large_numbers_stay_exact(votes, weights, engine):
    lots = random.Random(str(votes))
    for _ in range(12):
        election = ws.Election(
            [lots.randint(*votes) for _ in range(3)], [lots.randint(*weights) for _ in range(5)]
        )
        require = random_axioms(lots)
        assert answer(election, require, engine) == least_delta(election, require)


@each_engine
@pytest.mark.parametrize(
    ("votes", "weights", "require"),
    [
        # The bounds that CP-SAT streams are too high here.
        ([62499999999999999, 62499999999999995], [4, 4], ["WLQ-floor"]),
        ([9047162781045278, 9047162781045279], [4, 5, 1, 3, 1, 6], ["WUQ-ceil"]),
        # Its presolve overflows.
        ([83333333333333323, *[55555555555555549] * 2, 111111111111111095, 27777777777777776],
         [1, 1, 1], []),
        # Its presolve loses the optimum.
        ([117, 60, 58],
         [10**15 - 1, 10**15 - 1, 217133897487547, 333333333333333, 666666666666668, 1, 1],
         ["WLQ-X", "WEF1"]),
        # The other parties leave one no total that seats can make.
        ([10**7, 10**7, 14000007], [10**7, 7000001, 8000002, 9000004], ["WLQo", "WUQo"]),
    ],
)  # fmt: skip
def test_numbers_at_the_edge_of_cp_sat(votes, weights, require, engine):
    election = ws.Election(votes, weights)
    assert answer(election, require, engine) == least_delta(election, require)


@each_engine
def test_presolve_gives_no_false_infeasible(engine):
    election = ws.Election(
        [23724, 23721, 142334],
        [10**12, 3, 247081091484, 4, 4, 2, 785862878477],
        holders=[3, 2, 3, 2, 1, 3, 2],
        rules=[ws.MaxChanges(7), ws.MinSeats("3", 3), ws.Apart(["3", "7", "1"])],
    )
    assert answer(election, "WLQ-X-r,WEFX", engine) == Fraction(201821416941646814, 569337)


def test_cp_sat_is_not_caught_in_a_cycle_of_large_bounds():
    election = ws.Election(
        [275780530, 275780533],
        [333333332, 333333331, 4, 386298499, 4],
        holders=[2, 1, 2, 2, 2],
        rules=[ws.MaxChanges(4), ws.MaxChanges(1), ws.MinSeats("2", 1), ws.Apart(["5", "3"])],
    )
    assert answer(election, "WLQ-X-r,WEFX", "cp-sat") is None


def test_very_many_equal_seats():
    assert answer(ws.Election([3, 2], [1000] * 60_001 + [1301] * 2)) == Fraction(699, 5)


def test_very_many_parties_for_few_seats():
    election = ws.Election(range(1, 601), [1000, 1301, 1777])
    assert answer(election, "WEFX") == ws.Assignment(election, [598, 599, 600]).delta


def test_heavy_seats_that_are_all_promised():
    rules = [ws.Fix(seat, party) for seat, party in zip("1234", "1112", strict=True)]
    election = ws.Election([1, 1], [10**12, 10**12 + 1, 3, 10**12 + 5], rules=rules)
    assert answer(election, "WEFX") is None


@each_engine
def test_one_vote_in_ten_quadrillion_decides(engine):
    for votes, holders in (([10**16 + 1, 10**16], ("1", "2")), ([10**16, 10**16 + 1], ("2", "1"))):
        assert ws.solve(ws.Election(votes, [2, 1]), engine=engine).assignment.holders == holders


def test_past_the_limit_an_answer_is_exact_or_refused():
    lots = random.Random(2)
    for _ in range(25):
        election = ws.Election(*([lots.randrange(10**17) for _ in range(n)] for n in (3, 5)))
        require = random_axioms(lots)
        assert answer(election, require) == least_delta(election, require)
    with pytest.raises(ws.InputError, match=r"10\^18.*Round the votes or the weights"):
        ws.solve(election, engine="cp-sat")


@pytest.mark.parametrize("objective", ws.OBJECTIVES)
def test_the_exported_model_has_the_same_optimum(objective):
    from google.protobuf import text_format
    from ortools.sat import cp_model_pb2

    election, require = ws.Election([13, 7, 0, 5], [9.5, 7, 7, 4, 2.5, 1]), ["WEFX", "WLQ-X-r"]
    text = len(objective) % 2 == 0
    exported, model = (
        ws.export_model(election, require, text=text, objective=objective),
        cp_model.CpModel(),
    )
    if not text:
        exported = text_format.MessageToBytes(cp_model_pb2.CpModelProto.FromString(exported))
    model.proto.parse_text_format(exported.decode())
    solver = cp_model.CpSolver()
    assert solver.solve(model) == cp_model.OPTIMAL
    assert solver.objective_value == pytest.approx(
        float(ws.solve(election, require, objective=objective).score)
    )
