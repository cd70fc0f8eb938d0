"""Users' own axioms and constraints, and the list of all assignments, against brute force."""

import json
import pickle
import random
import warnings
from fractions import Fraction
from itertools import islice

import pytest

import wsam_opt as ws
from models import coalition
from tests import own_axioms as own
from tests.support import (
    every_assignment,
    literal_score,
    random_axioms,
    random_election,
    rates,
    valid_assignments,
    with_random_rules,
)
from wsam_opt.cli import main

pytestmark = pytest.mark.filterwarnings("ignore:.*by listing assignments")
BOARD = ws.Election(
    {"Oak": 5, "Elm": 3, "Ash": 2}, {"Mayor": 4.5, "Audit": 3, "Parks": 1.5, "Arts": 1.5}
)


def draw(seed):
    lots = random.Random(seed)
    election = random_election(lots, seats=5, most=lots.choice([None, None, None, 10**12]))
    return lots, with_random_rules(lots, election, 2) if seed % 2 else election


def check_own_axiom(seed):
    lots, election = draw(seed)
    require = [lots.choice(own.ALL), *random_axioms(lots)[:1]]
    valid, objective = (
        list(valid_assignments(election, require)),
        lots.choice(["delta", *ws.OBJECTIVES]),
    )
    for engine in ("auto", "cp-sat"):
        options = {"engine": engine, "workers": 1, "seed": lots.choice([None, seed])}
        result = ws.solve(election, require, objective=objective, **options)
        assert result.status == ("optimal" if valid else "infeasible")

        def merit(found):
            return -literal_score(found, objective), rates(found), -found.changes

        assert not valid or (
            result.assignment in valid and merit(result.assignment) == max(map(merit, valid))
        )


def check_assignments(seed):
    lots, election = draw(seed)
    require = [*random_axioms(lots), *lots.sample(own.ALL, seed % 3 == 0)]
    listed = [found.owners for found in ws.assignments(election, require)]
    assert sorted(listed) == [found.owners for found in valid_assignments(election, require)]


def check_model(seed):
    lots, election = draw(seed)
    require, objective = random_axioms(lots)[:1], lots.choice(["delta", "largest-gap", "maximin"])
    model, valid = (
        ws.Model(election, require, objective=objective),
        valid_assignments(election, require),
    )
    x, y, seat = (
        lots.choice(election.parties),
        lots.choice(election.parties),
        lots.choice(election.seats),
    )
    model.cp.add(model.total(x) >= model.total(y)).only_enforce_if(model.holds(y, seat))
    model.cp.add(model.count(x) != 1)
    weigh = election.parties.index
    valid = [
        found
        for found in valid
        if len(found.seats_of(x)) != 1
        and (
            found.holder_of(seat) != y
            or found.representation[weigh(x)] >= found.representation[weigh(y)]
        )
    ]
    result = model.solve(workers=1, engine=lots.choice(["auto", "cp-sat"]))
    assert (result.status, result.added_constraints) == ("optimal" if valid else "infeasible", 2)
    assert result.score == (abs(min(literal_score(a, objective) for a in valid)) if valid else None)
    assert not valid or result.assignment in valid


CHECKS = {check_own_axiom: 30, check_assignments: 60, check_model: 20}


@pytest.mark.parametrize("check", CHECKS)
def test_against_brute_force(check):
    for seed in range(CHECKS[check]):
        check(seed)


@pytest.mark.slow
@pytest.mark.parametrize("check", CHECKS)
def test_against_brute_force_at_length(check):
    for seed in range(100, 300):
        check(seed)


def test_a_written_wefx_is_wefx():
    for seed in range(20):
        for found in every_assignment(random_election(random.Random(seed), 3, 4)):
            verdicts = ws.check(found, ["WEFX", own.my_wefx])
            assert (
                verdicts["WEFX"].holds == verdicts["my_wefx"].holds == verdicts[own.my_wefx].holds
            )


def test_a_failure_names_the_party_and_the_seat():
    held = ws.Assignment(BOARD, ["Oak", "Elm", "Oak", "Oak"])
    verdicts = ws.check(held, [own.half_quota, own.my_wefx, own.branching])
    assert verdicts["half_quota"].reason == "It does not hold for Ash."
    assert verdicts["branching"].parties == ("Ash",)
    assert (set(verdicts["my_wefx"].parties), verdicts["my_wefx"].seat) == ({"Oak", "Elm"}, "Parks")


def test_a_function_that_branches_is_listed_with_a_notice():
    with pytest.warns(UserWarning, match="branching cannot become a formula"):
        assert ws.solve(BOARD, own.branching).status == "optimal"
    never = ws.axiom(lambda a: all(a.total(p) < a.quota(p) for p in a.parties), name="never")
    assert ws.solve(ws.load("ep-2024"), never, time_limit=0.5).status == "unknown"


def test_a_formula_that_differs_from_the_function_is_not_used():
    two_faced = ws.axiom(lambda a: type(a.total(0)).__name__ == "Fraction", name="two-faced")
    assert ws.solve(BOARD, two_faced, engine="cp-sat").status == "optimal"


def test_mistakes_are_the_users():
    @ws.axiom
    def faulty(a):
        return a.total(7) > 0

    for call in (
        lambda: ws.solve(BOARD, faulty),
        lambda: dict(ws.check(ws.assign(BOARD, "adams"), faulty)),
    ):
        with pytest.raises(
            ws.InputError, match=r"faulty failed .*test_workbench.py, line \d+: IndexError"
        ):
            call()
    with pytest.raises(ws.InputError, match="returned None"):
        ws.solve(BOARD, ws.axiom(lambda a: None))
    with pytest.raises(ws.InputError, match=r"Write @ws\.axiom"):
        ws.solve(BOARD, [lambda a: True])
    with pytest.raises(ws.InputError, match="is taken"):
        ws.axiom(lambda a: True, name="wefx")
    with pytest.raises(ws.InputError, match="Two different axioms"):
        ws.solve(BOARD, [own.half_quota, ws.axiom(lambda a: True, name="half_quota")])


def test_it_goes_wherever_a_name_does(tmp_path):
    no = ws.solve(BOARD, ["WUQ-1", own.half_quota], rules=ws.MaxSeats("Ash", 0))
    assert no.conflict == ("half_quota", "max-seats Ash=0")
    assert "Every party holds half its quota." in no._repr_html_()
    assert ws.frontier(BOARD, [own.last_has_first, "WUQo"]).conflicts == (
        ("last_has_first", "WUQo"),
    )
    compared = ws.compare(BOARD, own.half_quota, methods=["dhondt", own.all_to_the_largest])
    assert [row.method for row in compared.rows] == ["dhondt", "all_to_the_largest", "optimum"]
    again = pickle.loads(pickle.dumps(compared.optimum))
    assert ws.check(again.assignment, again.require)["half_quota"].holds
    options = {"family": "small", "count": 6, "axioms": ["WEFX", own.my_wefx], "workers": 2}
    for row in ws.study(**options).methods.values():
        assert row.rates["my_wefx"] == row.rates["WEFX"]
    for result in (no, compared):
        ws.save(result, tmp_path / "saved.json")
        assert ws.verify(tmp_path / "saved.json").accepted


def test_a_model_takes_more_constraints_and_says_so(tmp_path):
    model = ws.Model(BOARD, "WEF1")
    assert model.solve() == ws.solve(BOARD, "WEF1")
    model.cp.add(model.holds("Oak", "Mayor") == 0)
    result = model.solve()
    assert (result.require, result.added_constraints, model.unit) == (("WEF1",), 1, 1.5)
    assert "the added constraint" in result._repr_html_()
    assert ws.verify(result).accepted
    model.cp.add(model.total("Ash") >= 7)
    assert model.solve().conflict == ("WEF1", "the added constraints")
    model.cp.maximize(model.total("Oak"))
    with pytest.raises(ws.InputError, match="objective or assumptions of your own"):
        model.solve()


def test_assignments_come_lazily():
    first = list(islice(ws.assignments(ws.load("ep-2024"), "WEFX"), 50))
    assert len(set(first)) == 50


def test_a_plugin_serves_every_command(tmp_path, capsys):
    plugin = ["--plugin", own.__file__]
    source = ["--votes", "5,3,2", "--weights", "3,2,1,1"]
    assert main(["solve", *source, "--require", "half-quota,WEF1", *plugin, "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["require"], document["axioms"]["half_quota"]) == (["half_quota", "WEF1"], True)
    assert main([*plugin, "assign", *source, "--method", "all_to_the_largest"]) == 0
    assert main(["compare", *source, "--methods", "adams,all_to_the_largest", *plugin]) == 0
    assert main(["solve", *source, "--require", "half_quota"]) == 2
    (broken := tmp_path / "broken.py").write_text("import wsam_opt\n1 / 0\n")
    assert main(["solve", *source, "--plugin", str(broken)]) == 2
    assert "broken.py, line 2: ZeroDivisionError" in capsys.readouterr().err


def test_the_worked_extension():
    result = coalition.solve(BOARD, ["Elm", "Ash"], ["Mayor", "Parks", "Arts"])
    held = [result.assignment.holder_of(seat) for seat in ("Mayor", "Parks", "Arts")]
    assert result.status == "optimal"
    assert held.count("Oak") <= 1


@pytest.mark.parametrize(
    "is_enough",
    [
        lambda count: count / 5 >= 0.2,
        lambda count: Fraction(1, 3) > count / 3,
        lambda count: abs(-count) ** 2 / True / 5 >= 0.2,
        lambda count: count / Fraction(5) >= 0.2,
    ],
)
def test_a_count_of_truths_divides_as_in_python(is_enough):
    @ws.axiom
    def shares(a):
        return a.all(is_enough(sum(a.holds(p, t) for t in a.seats)) for p in a.parties)

    election = ws.Election([4, 3, 2, 1], [9, 8, 7, 6])
    least = min((found.delta for found in valid_assignments(election, [shares])), default=None)
    for engine in ("auto", "cp-sat"):
        result = ws.solve(election, shares, engine=engine)
        assert (result.status, result.delta) == ("optimal" if least else "infeasible", least)


def test_a_result_keeps_no_live_model():
    model = ws.Model(BOARD)
    model.cp.add(False)
    assert pickle.loads(pickle.dumps(model.solve())).conflict == ("the added constraints",)


def test_a_narrowed_domain_is_a_constraint():
    from ortools.sat.python.cp_model import Domain

    model = ws.Model(BOARD)
    model.total("Oak").with_domain(Domain(0, 1))
    result = model.solve()
    valid = (found for found in every_assignment(BOARD) if found.representation[0] <= 1.5)
    assert (result.delta, result.added_constraints) == (min(found.delta for found in valid), 1)


def test_a_notice_gives_the_true_cause():
    with warnings.catch_warnings(action="error"), pytest.raises(ws.InputError, match="IndexError"):
        ws.solve(BOARD, ws.axiom(lambda a: a.total(7) > 0))
    with pytest.warns(UserWarning, match="on symbols it raises IndexError"):
        ws.solve(BOARD, ws.axiom(lambda a: a.any(a.total(p) > 0 for p in range(7))))
    # It divides by zero only where the rules are broken.
    mean = ws.axiom(lambda a: a.all(a.total(p) // a.count(p) >= 1 for p in a.parties))
    with pytest.warns(UserWarning, match="on symbols it raises TypeError"):
        assert ws.solve(BOARD, mean, rules=[ws.MinSeats(p, 1) for p in BOARD.parties]).assignment
