"""How a method's ties are settled, and which of them matter."""

import json
import math
import pickle
import random
from fractions import Fraction

import pytest

import wsam_opt as ws
from tests.report.samples import flat, screen
from tests.support import with_random_rules

METHODS = [*ws.METHODS, "huntington-hill", lambda g, w: g // 3 + w]


def tied_election(lots):
    votes = [lots.choice([1, 1, 2, 3]) for _ in range(lots.randint(2, 4))]
    weights = [lots.randint(1, lots.choice([1, 2, 4])) for _ in range(lots.randint(1, 6))]
    return ws.Election(votes, weights)


def outcomes_by_claims(election, method):
    """Every outcome, from the claims as fractions, with nothing shared with the search."""
    order, paths = election.scaled.heaviest_first, [()]
    for seat in order:
        steps = [election.weights[t] if method.weighted else Fraction(1) for t in order]
        longer = []
        for path in paths:
            held = [Fraction(0)] * len(election.parties)
            for party, step in zip(path, steps, strict=False):
                held[party] += step
            step = steps[order.index(seat)]
            claims = [method.claim(election, party, g, step) for party, g in enumerate(held)]
            longer += [(*path, party) for party, c in enumerate(claims) if c == max(claims)]
        paths = longer
    return {tuple(party for _, party in sorted(zip(order, path, strict=True))) for path in paths}


def assert_decisive_by_brute_force(assignment, outcomes):
    election = assignment.election
    order = election.scaled.heaviest_first
    for tie in assignment.ties:
        before, seat = order[: tie.round - 1], order[tie.round - 1]
        reached = {party: set() for party in tie.parties}
        for outcome in outcomes:
            if all(outcome.owners[t] == assignment.owners[t] for t in before):
                reached[outcome.holders[seat]].add(outcome.representation)
        assert tie.decisive is (len(set(map(frozenset, reached.values()))) > 1), (election, tie)


@pytest.mark.parametrize("count", [250, pytest.param(12_000, marks=pytest.mark.slow)])
def test_decisive_agrees_with_brute_force(count):
    lots, seen = random.Random(count), set()
    for _ in range(count):
        election, method = tied_election(lots), lots.choice(METHODS)
        first = lots.choice([None, 1.4, 3, 4]) if "lague" in str(method) else None
        assignment = ws.assign(election, method, seed=lots.choice([None, 1]), first_divisor=first)
        outcomes = list(ws.all_outcomes(election, method, first_divisor=first))
        assert {o.owners for o in outcomes} == outcomes_by_claims(election, assignment._method)
        assert outcomes[0] == ws.assign(election, method, first_divisor=first)
        assert_decisive_by_brute_force(assignment, outcomes)
        seen |= {tie.decisive for tie in assignment.ties}
    assert seen == {True, False}


@pytest.mark.parametrize("count", [250, pytest.param(12_000, marks=pytest.mark.slow)])
def test_decisive_heeds_the_rules_that_are_kept(count):
    lots, ties = random.Random(count), 0
    for _ in range(count):
        election, method = with_random_rules(lots, tied_election(lots)), lots.choice(METHODS)
        outcomes = list(ws.all_outcomes(election, method, keep_rules=True))
        assert not any(outcome.broken_rules for outcome in outcomes)
        try:
            assignment = ws.assign(election, method, keep_rules=True)
        except ws.InputError:
            continue
        assert assignment == outcomes[0]
        assert_decisive_by_brute_force(assignment, outcomes)
        ties += len(assignment.ties)
    assert ties > count / 3


def test_a_large_run_settles_plain_ties_and_gives_up_on_hard_ones():
    equal = ws.assign(ws.Election([1] * 100, [1] * 1050), "dhondt")
    assert [tie.round for tie in equal.ties if tie.decisive] == list(range(1001, 1051))
    assert all(tie.decisive is not None for tie in equal.ties)
    hard = ws.assign(ws.Election(range(1, 61), range(1, 301)), "adams")
    assert hard.ties[0].decisive is None


def test_the_tiebreak_comes_before_the_votes_and_before_lots():
    election = ws.Election({"A": 2, "B": 1, "C": 1}, [1, 1], tiebreak={"A": 5, "B": 7, "C": 7})
    assert ws.assign(election, "dhondt").holders == ("A", "B")
    assert next(ws.all_outcomes(election, "dhondt")).holders == ("A", "B")
    assert {ws.assign(election, "dhondt", seed=seed).holders[1] for seed in range(30)} == {"B", "C"}
    assert ws.assign(election, "dhondt", lots="c").holders == ("A", "C")
    with pytest.raises(ws.InputError, match=r'Lot 1 names "A", .* round 2, where B and C are tied'):
        ws.assign(election, "dhondt", lots=["A"])
    settled = ws.Election({"A": 2, "B": 1}, [1, 1], tiebreak=[5, 7])
    assert "B gets it on the tiebreak, 7 to 5" in flat(
        screen(ws.assign(settled, "dhondt", lots=[]))
    )


def test_lots_reach_the_totals_of_every_way_of_breaking_ties():
    def reached(election, method, lots):
        try:
            return {ws.assign(election, method, lots=lots).representation}
        except ws.InputError as error:
            if "Another lot is needed" not in str(error):
                return set()
        return set().union(*(reached(election, method, [*lots, p]) for p in election.parties))

    lots = random.Random(4)
    for _ in range(60):
        election, method = tied_election(lots), lots.choice(METHODS)
        every = {outcome.representation for outcome in ws.all_outcomes(election, method)}
        assert reached(election, method, []) == every


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"lots": []},
            'Another lot is needed for round 3, where A and B are tied for the seat "3"',
        ),
        ({"lots": ["B", "A"]}, "The lots name 2 winners, but 1 tie needs a lot. Leave out A,"),
        ({"lots": ["Z"]}, 'In the lots: there is no party named "Z"'),
        ({"lots": ["B"], "seed": 1}, "Both a seed and lots"),
    ],
)
def test_lots_that_do_not_fit_are_refused(options, message):
    with pytest.raises(ws.InputError, match=message):
        ws.assign(ws.Election({"A": 1, "B": 1}, [1, 1, 1]), "dhondt", **options)


def test_a_tie_that_rounding_hides_is_reported():
    election = ws.Election([12, 2], [1] * 10)
    rounded = ws.assign(election, lambda g, w: math.sqrt(g * (g + w)))
    exact = ws.assign(election, "huntington-hill")
    assert rounded == exact
    assert [(tie.round, tie.near) for tie in rounded.ties] == [(1, False), (10, True)]
    assert [(tie.round, tie.decisive) for tie in exact.ties] == [(1, False), (10, True)]
    assert "up to the rounding of floats" in flat(screen(rounded))
    assert not ws.assign(ws.Election([10**17, 10**17 + 1], [1]), lambda g, w: g + 0.5).ties


def test_every_option_is_saved_and_run_again(tmp_path):
    votes = {"Oak": 9, "Elm": 3, "Ash": 3}
    election = ws.Election(votes, [1] * 4, rules=[ws.MaxSeats("Oak", 1)], tiebreak=[0, 1, 1])
    result = ws.assign(election, "schepers", first_divisor=1.4, keep_rules=True, lots=["Ash"])
    assert result.holders == ("Oak", "Elm", "Ash", "Ash")
    assert pickle.loads(pickle.dumps((result, result.ties)))[1][-1].decisive
    ws.save(result, path := tmp_path / "result.json")
    verification = ws.verify(path)
    assert (verification.accepted, verification.unchecked) == (True, ())
    saved = json.loads(path.read_text(encoding="utf-8"))
    flipped = [tie | {"decisive": not tie["decisive"]} for tie in saved["ties"]]
    for change in [
        {"lots": ["Elm"]},
        {"lots": None},
        {"lots": 7},
        {"keep_rules": False},
        {"first_divisor": 2},
        {"first_divisor_exact": "x"},
        {"passed_over": []},
        {"ties": flipped},
    ]:
        path.write_text(json.dumps(saved | change))
        assert not ws.verify(path).accepted, change
