"""The checkers against the definitions as they read, and the implications among them."""

import random
from dataclasses import replace
from itertools import permutations

import networkx as nx
import pytest

import wsam_opt as ws
from tests.support import every_assignment, literal_quotas, literally_meets, random_election
from wsam_opt.axioms import CATALOGUE
from wsam_opt.axioms.verdicts import judge_again
from wsam_opt.core.deadline import Deadline
from wsam_opt.errors import OutOfTime


def random_assignments(count, vacancies):
    lots = random.Random(1)
    for _ in range(count):
        election = random_election(lots)
        voted = [party for party, votes in enumerate(election.votes) if votes]
        able = [*range(len(election.parties)), None] if vacancies else voted
        yield ws.Assignment.from_owners(election, [lots.choice(able) for _ in election.seats])


@pytest.mark.parametrize("vacancies", [False, True])
def test_each_checker_agrees_with_its_definition(vacancies):
    seen = set()
    for assignment in random_assignments(700, vacancies):
        for axiom, verdict in ws.check(assignment).items():
            assert verdict.holds == literally_meets(assignment.election, assignment.owners, axiom)
            assert verdict.holds or (verdict.parties and verdict.reason.endswith("."))
            seen.add((axiom, verdict.holds))
    assert len(seen) == 2 * len(ws.AXIOMS)


def test_obtainable_quotas_agree_with_a_list_of_all_sets():
    lots = random.Random(2)
    for _ in range(150):
        most = lots.choice([6, 300, 10**7, 10**17])
        weights = [lots.randint(1, most) for _ in range(lots.randint(1, 10))]
        election = ws.Election([lots.randint(1, 9) for _ in range(3)], weights)
        expected = [row[1:] for row in literal_quotas(election.votes, election.weights)]
        assert list(ws.obtainable_quotas(election).values()) == expected


def test_the_graph_has_the_true_implications_and_no_others():
    surviving = set(permutations(ws.AXIOMS, 2))
    lots = random.Random(3)
    figures = [([9, 1, 1, 1], [1] * 4), ([2, 2, 1], [1] * 3), ([3, 3, 1, 1], [1] * 3)]
    for _ in range(120):
        votes = [lots.randint(1, 6) for _ in range(lots.randint(2, 3))]
        figures.append((votes, [lots.randint(1, 6) for _ in range(lots.randint(2, 4))]))
    for votes, weights in figures:
        for assignment in every_assignment(ws.Election(votes, weights)):
            met = {axiom for axiom, verdict in ws.check(assignment).items() if verdict}
            surviving -= {(a, b) for a, b in surviving if a in met and b not in met}
    assert surviving == set(nx.transitive_closure(ws.implication_graph(whole_weights=True)).edges)
    assert len(nx.transitive_closure(ws.implication_graph()).edges) == 17


def test_the_naive_quotas_round_in_the_users_units():
    whole, tenths = (
        ws.check(ws.Assignment(ws.Election([1, 1], weights), [1, 1]))
        for weights in ([4, 4], [0.4, 0.4])
    )
    assert [whole[name].holds for name in ("WLQ-floor", "WUQ-ceil")] == [False, False]
    assert [tenths[name].holds for name in ("WLQ-floor", "WUQ-ceil")] == [True, True]
    assert [tenths[name].holds for name in ("WLQo", "WUQo")] == [False, False]


def test_a_failed_verdict_reads_as_a_sentence():
    election = ws.Election({"Red": 1, "Blue": 1}, {"Chair": 2, "Clerk": 1, "Usher": 1})
    verdict = ws.check(ws.Assignment(election, ["Red", "Red", "Blue"]))["wuq-x"]
    assert (verdict.parties, verdict.seat) == (("Red",), "Clerk")
    assert str(verdict) == (
        "WUQ-X fails. Red holds 3, and without Clerk (weight 1) it would hold 2, "
        "still not below its quota of 2."
    )


def test_a_verdict_out_of_time_is_undecided():
    lots = random.Random(4)
    election = ws.Election([1, 1], [lots.randrange(10**16, 10**17) for _ in range(60)])
    near = ws.solve(election, time_limit=0.3, workers=1).assignment
    verdict = ws.check(near, "WUQo", time_limit=1e-9)["WUQo"]
    assert verdict.holds is None
    assert not verdict


def test_a_failed_weaker_axiom_spares_the_search(monkeypatch):
    def too_slow(assignment, deadline):
        raise OutOfTime

    for name in ("WLQo", "WUQo"):
        monkeypatch.setitem(CATALOGUE, name, replace(CATALOGUE[name], find_breach=too_slow))
    election = ws.Election([1, 1, 0], [1] * 6)
    greedy = ws.Assignment(election, ["1", "1", "1", "1", "1", "2"])
    verdicts = ws.check(greedy)
    assert (verdicts["WLQo"].holds, verdicts["WUQo"].holds) == (False, False)
    assert "breaks WUQ-X, which WUQo implies" in verdicts["WUQo"].reason
    saved = {"reason": verdicts["WUQo"].reason}
    assert judge_again(greedy, "WUQo", Deadline(), saved) == verdicts["WUQo"]
    assert judge_again(greedy, "WUQo", Deadline(), {"reason": "Another."}).holds is None
    for last in (None, "3"):  # vacant, or with a party that has no votes
        verdicts = ws.check(ws.Assignment(election, [*"11111", last]))
        assert (verdicts["WUQ-X"].holds, verdicts["WUQo"].holds) == (False, None)
