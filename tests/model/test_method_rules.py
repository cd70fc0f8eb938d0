"""Methods that keep the rules."""

import random

import pytest

import wsam_opt as ws
from tests.support import random_election, valid_assignments, with_random_rules

BOARD = ws.Election(
    {"Oak": 60, "Elm": 25, "Ash": 9, "Yew": 6},
    {"Mayor": 5, "Finance": 4, "Audit": 3, "Parks": 2, "Arts": 1},
    holders=["Yew", "Yew", "Ash", "Ash", "Elm"],
)


@pytest.mark.parametrize(
    ("rules", "holders"),
    [
        ([], "Oak Oak Elm Oak Ash"),
        ([ws.Bar("Mayor", "Oak")], "Elm Oak Oak Oak Ash"),
        ([ws.MaxSeats("Oak", 1)], "Oak Elm Elm Ash Yew"),
        ([ws.Apart("Mayor", "Finance")], "Oak Elm Oak Oak Ash"),
        ([ws.Together("Mayor", "Audit")], "Oak Oak Oak Elm Ash"),
        ([ws.Fix("Arts", "Oak"), ws.MaxSeats("Oak", 2)], "Oak Elm Elm Ash Oak"),
        ([ws.MinSeats("Ash", 1), ws.MinSeats("Yew", 1)], "Oak Oak Elm Ash Yew"),
        ([ws.MaxChanges(1)], "Oak Yew Ash Ash Elm"),
    ],
)
def test_a_party_that_a_rule_shuts_out_is_passed_over(rules, holders):
    election = BOARD.with_rules(rules)
    assert ws.assign(election, "dhondt", keep_rules=True).holders == tuple(holders.split())
    assert ws.assign(election, "dhondt").holders == ws.assign(BOARD, "dhondt").holders


def test_the_result_says_who_was_passed_over():
    cap = ws.MaxSeats("Oak", 1)
    result = ws.assign(BOARD.with_rules([cap]), "dhondt", keep_rules=True)
    assert result.passed_over == ((2, "Finance", "Oak", cap),)
    assert [turn.shut_out for turn in result.rounds()] == [(), *[("Oak",)] * 4]


def test_a_method_that_is_stuck_says_where_and_claims_no_conflict():
    election = ws.Election(
        {"Oak": 9, "Elm": 1}, [2, 1], rules=[ws.MaxSeats("Oak", 1), ws.Bar("2", "Elm")]
    )
    assert ws.solve(election).status == "optimal"
    message = 'stuck in round 2: .* "2": Oak by "max-seats Oak=1"; Elm by "bar 2=Elm".* may still'
    with pytest.raises(ws.InputError, match=message):
        ws.assign(election, "dhondt", keep_rules=True)


def test_rules_are_kept_and_change_nothing_where_the_method_keeps_them_anyway():
    lots, changed = random.Random(5), 0
    for _ in range(400):
        election = with_random_rules(lots, random_election(lots, seats=5))
        method, seed = lots.choice(ws.METHODS), lots.choice([None, None, 3])
        plain = ws.assign(election, method, seed=seed)
        try:
            kept = ws.assign(election, method, seed=seed, keep_rules=True)
        except ws.InputError:
            assert plain.broken_rules or seed
            # One rule alone never leads into a dead end.
            assert len(election.rules) > 1 or not list(valid_assignments(election))
            continue
        assert not kept.broken_rules
        assert kept == plain or plain.broken_rules or seed
        changed += kept != plain
        for turn in kept.rounds():
            able = {p: claim for p, claim in turn.claims.items() if p not in turn.shut_out}
            assert able[turn.winner] == max(able.values())
    assert changed > 30
