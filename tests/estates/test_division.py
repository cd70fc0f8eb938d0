import json
import pickle
import random
import subprocess
import sys
from contextlib import suppress
from fractions import Fraction
from itertools import product

import pytest

import wsam_opt as ws
from wsam_opt.core.deadline import Deadline
from wsam_opt.estates.allotment import Allotment
from wsam_opt.objectives import Maximin, PaidIn
from wsam_opt.proofs import checker
from wsam_opt.report.subjects import reportable
from wsam_opt.solver.heuristics import favourites
from wsam_opt.solver.kinds import Allowance
from wsam_opt.solver.query import Aim, Query
from wsam_opt.solver.search import Search
from wsam_opt.solver.totals.counting import Impossible

THIRDS = dict.fromkeys("ABC", "1/3")
HOUSE = ws.Estate(
    THIRDS | {"B": {"share": "1/3", "gifts": 24000}},
    {"House": {"value": 300000, "debt": 120000}, "Car": 12000},
    cash=60000,
    debts=6000,
    currency="£",
)


def document(division):
    return json.loads(json.dumps(reportable(division)._document_()))


def verdict(saved):
    return checker.verdict(saved, lambda work: None)


def holder(division, asset):
    return next(portion for portion in division.heirs if asset in portion.assets)


def test_a_house_with_a_mortgage_and_a_gift():
    division = ws.divide(HOUSE)
    assert list(HOUSE.dues.values()) == [90000, 66000, 90000]
    assert holder(division, "House")[0::4] in [("A", -90000), ("C", -90000)]
    assert (division["B"].assets, division.paid_in, len(division.payments)) == (("Car",), 90000, 2)
    assert (division.if_sold.sold, division.if_sold.paid_in) == ("House", 0)
    assert pickle.loads(pickle.dumps(division)) == division


def test_an_heir_drops_out():
    heirs = THIRDS | {"A": {"share": "1/3", "gifts": 100000}}
    division = ws.divide(ws.Estate(heirs, {"Cabin": 50000}, cash=40000))
    assert [portion.due for portion in division.heirs] == [0, 45000, 45000]
    assert holder(division, "Cabin")[0::4] in [("B", -5000), ("C", -5000)]


def test_creditors_by_rank():
    claims = {"A": 30000, "B": {"claim": 100000, "rank": 2}, "C": {"claim": 50000, "rank": 2}}
    division = ws.divide(ws.Estate(assets=[58000, 31000, 26000], cash=5000, creditors=claims))
    assert [portion.due for portion in division.heirs] == [30000, 60000, 30000]
    assert (division["B"].assets, holder(division, "2").cash) == (("1",), -1000)
    assert {holder(division, name).name for name in "23"} == {"A", "C"}
    assert division.if_sold is None


def test_one_who_drops_out_can_make_another_drop_out():
    heirs = {name: {"share": "1/3", "gifts": g} for name, g in zip("ABC", (90, 30, 0), strict=True)}
    assert list(ws.Estate(heirs, {"Car": 20}).dues.values()) == [0, 0, 20]


def test_the_owner_gets_what_creditors_leave():
    assert ws.Estate(assets={"Van": 10}, creditors={"Bank": 4}).dues == {"Bank": 4, "Owner": 6}


def test_keepsakes():
    heirs = {"A": ["Photos", "Letters", "Boat"], "B": ["Letters", "Ring"]}
    assets = {"Photos": 0, "Letters": 0, "Ring": {"value": 0, "barred": ["B"]}}
    assets |= {"Boat": {"value": 5, "debt": 8}, "Pipe": {"value": 0, "fixed": "B"}}
    wishing = {name: {"share": "1/2", "wishes": wishes} for name, wishes in heirs.items()}
    division = ws.divide(ws.Estate(wishing, assets, cash=10))
    assert [portion.assets for portion in division.heirs] == [("Photos", "Boat"), ("Pipe",)]
    assert division.keepsakes == {"Letters": ("A", "B"), "Ring": ()}
    assert (division.net_estate, division["A"].cash, division.wishes_met) == (7, 3.5, 2)
    assert verdict(document(division))[0] == 0
    assert ws.verify(division).accepted


def test_a_keepsake_binds_the_asset_that_it_goes_with():
    assets = {"Piano": 9, "Stool": {"value": 0, "fixed": "B"}, "Car": 1}
    division = ws.divide(ws.Estate({"A": 0.9, "B": 0.1}, assets, together=[["Piano", "Stool"]]))
    assert division["B"].assets == ("Piano", "Stool")


def test_dues_with_more_digits_than_a_typed_number():
    claims = {"A": "987654321098.77", "B": "123456789012.31", "C": "55555555555.57"}
    estate = ws.Estate(assets=["70000000000.01", "9000000000.07", 3], creditors=claims)
    assert estate.dues["A"].numerator > 10**18
    division = ws.divide(estate, certify=True)
    assert verdict(document(division))[0] == 0
    assert ws.verify(division).accepted


def test_lots_reach_every_tied_heir():
    assert {holder(ws.divide(HOUSE, seed=n), "House").name for n in range(8)} == {"A", "C"}


def test_a_conflict_is_proved():
    division = ws.divide(HOUSE, rules=[ws.Fix("car", "A"), ws.Bar("Car", "A")], certify=True)
    assert (division.status, division.heirs, division.paid_in) == ("infeasible", (), None)
    assert verdict(document(division))[0] == 0
    assert "The conflict" in division._repr_html_()


def drawn(lots):
    names, unit = "ABC"[: lots.randint(1, 3)], lots.choice([1, 100])

    def amount(most):
        return Fraction(lots.randint(0, most * unit), unit)

    assets = {f"T{n}": {"value": amount(30), "debt": amount(9) * (n == 1)} for n in range(5)}
    parts = [lots.randint(1, 3) for _ in names]
    heirs = {
        name: {
            "share": Fraction(part, sum(parts)),
            "gifts": amount(50) * lots.randint(0, 1),
            "wishes": lots.sample(list(assets), lots.randint(0, 2)),
        }
        for name, part in zip(names, parts, strict=True)
    }
    rules = [ws.Bar("T0", "A"), ws.Apart("T2", "T3"), ws.MaxSeats("A", 2), ws.Together("T0", "T4")]
    return ws.Estate(
        heirs,
        assets | {"T0": 25},
        cash=10 + amount(30),
        debts=amount(25),
        creditors={"Bank": amount(40)} if lots.random() < 0.3 else None,
        rules=lots.sample(rules, lots.randint(0, 1)),
    )


def merit(assignment):
    pairs = list(zip(assignment.representation, assignment.election.votes, strict=True))
    rates = sorted(r / due for r, due in pairs if due)
    return -sum(max(r - due, 0) for r, due in pairs), assignment.wishes_met, rates


@pytest.mark.parametrize(
    "seeds", [range(25), pytest.param(range(25, 400), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_against_brute_force_and_the_money_adds_up(seeds):
    for seed in seeds:
        estate, require = drawn(random.Random(seed)), ["WEF1"] * (seed % 4 == 0)
        division = ws.divide(estate, require, certify=True, workers=1)
        election = division.result.election
        able = [name for name, due in estate.dues.items() if due]
        every = (ws.Assignment(election, x) for x in product(able, repeat=len(election.seats)))
        valid = (
            found
            for found in sorted(every, key=merit, reverse=True)
            if not found.broken_rules and all(ws.check(found, require)[a].holds for a in require)
        )
        best = next(valid, None)
        assert division.status == ("optimal" if best else "infeasible"), seed
        assert verdict(document(division))[0] == 0, seed
        assert not ws.verify(division).faults, seed
        if best is not None:
            assert merit(division.result.assignment) == merit(best), seed
            check_money(division, estate.spare_cash)
        if division.if_sold:
            sold = next(asset for asset in estate.assets if asset.name == division.if_sold.sold)
            check_money(division.if_sold, estate.spare_cash + sold.worth)


def check_money(division, spare):
    assert sum(portion.due for portion in division.heirs) == division.net_estate
    assert sum(portion.cash for portion in division.heirs) == spare
    assert len(division.payments) <= len(division.heirs)
    for name, due, _, value, cash in division.heirs:
        assert (100 * cash).denominator == 1
        assert abs(value + cash - due) < Fraction(1, 100)
        assert cash == sum(x * ((to == name) - (by == name)) for by, to, x in division.payments)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("estate", "cash", 0, "value"), 60003),
        (("estate", "heirs", 1, "gifts"), 0),
        (("estate", "assets", 1, "barred"), ["B"]),
        (("election", "seats", 0, "barred"), ["B"]),
        (("election", "parties", 1, "votes"), 66001),
        (("heirs", 1, "cash_exact"), "54001"),
        (("heirs", 1, "assets"), []),
        (("payments", 0, "to"), "A"),
        (("paid_in_exact",), "1"),
    ],
)
def test_a_changed_figure_is_caught(path, value):
    saved = place = document(ws.divide(HOUSE, certify=True))
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    assert verdict(saved)[0] == 1
    assert not ws.verify(saved).accepted


def test_the_stand_alone_checker_says_what_it_confirms(tmp_path):
    ws.save(ws.divide(HOUSE, certify=True), tmp_path / "division.json")
    assert ws.verify(tmp_path / "division.json").accepted
    command = [sys.executable, "-I", checker.__file__, tmp_path / "division.json"]
    said = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    assert "Checked: the dues, the rules, the payments, the assignment, optimality." in said


@pytest.mark.parametrize(
    "seeds", [range(25), pytest.param(range(25, 600), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_counting_favoured_seats_against_brute_force(seeds, monkeypatch):
    """Alone, the step may leave a search open, but what it proves has to be true."""
    monkeypatch.setattr(favourites, "FEWEST_SEATS", 0)
    proved = 0
    for seed in seeds:
        lots = random.Random(seed)
        election = Allotment(drawn(lots)).election
        able = [party for party, due in enumerate(election.votes) if due]
        favoured = [lots.sample(able, lots.randint(0, len(able))) for _ in election.seats]
        allowance = Allowance(tuple(map(frozenset, favoured)), lots.randint(0, 2))
        objective = lots.choice([PaidIn, Maximin])(election)
        every = (
            ws.Assignment.from_owners(election, x) for x in product(able, repeat=len(favoured))
        )
        costs = [
            objective.cost_of(found.scaled_totals)
            for found in every
            if not found.broken_rules and allowance.used(found.owners) <= allowance.most
        ]
        search = Search(Query(election, allowances=[allowance], aim=Aim(objective)), Deadline())
        with suppress(Impossible):
            list(favourites.keep_favourites(search, allowance))
        if search.exhausted:
            proved += 1
            best = search.best and objective.cost_of(search.best.scaled_totals)
            assert best == min(costs, default=None), seed
    assert proved > len(seeds) / 4
