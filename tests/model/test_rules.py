"""Seats kept together, and counts among tagged seats, from the file to ``verify``."""

import json
import random

import pytest

import wsam_opt as ws
from tests.support import every_assignment, random_election, with_random_rules
from wsam_opt.cli import main

TAGS = {"Chair": ["chair"], "Finance": ["Chair", "money"], "Audit": "money"}


def council(*rules):
    weights = {"Chair": 9, "Finance": 7, "Audit": 4, "Arts, Sport": 3, "Parks": 1}
    return ws.Election({"Oak": 6, "Elm": 3, "Ash": 1}, weights, tags=TAGS, rules=rules)


def test_the_rows_of_a_rule_say_what_its_check_says():
    for seed in range(150):
        lots = random.Random(seed)
        election = with_random_rules(lots, random_election(lots, seats=4))
        for rule in election.rules:
            for assignment in every_assignment(election):
                owners = assignment.owners
                kept = all(
                    sum(
                        owners[seat] == (each if party is None else party)
                        for party, seats in row.seats_by_party.items()
                        for seat in seats
                    )
                    in row.allowed
                    for row in rule._rows(election)
                    for each in range(len(election.parties))
                )
                assert kept == (rule.breach(assignment) is None), rule


def test_a_text_is_a_tag_first_and_a_list_names_seats():
    by_tag, by_seat = council(
        ws.MinSeats("ash", 1, "CHAIR"), ws.MinSeats("Ash", 1, ["chair"])
    ).rules
    assert (by_tag.among, str(by_tag)) == (("Chair", "Finance"), "min-seats Ash=1:chair")
    assert by_tag.meaning == 'Ash holds at least 1 seat tagged "chair".'
    assert by_seat.among == ("Chair",)
    with pytest.raises(ws.InputError, match=r'no seat has the tag.*Did you mean "money"'):
        council(ws.MaxSeats("Oak", 1, among="mony"))


@pytest.mark.parametrize("suffix", ["json", "xlsx"])
def test_they_read_back_whole(suffix, tmp_path):
    election = council(
        ws.MinSeats("Ash", 1, among="money"),
        ws.MinSeats("Ash", 1),
        ws.MaxSeats("Oak", 1, among=["Arts, Sport", "Parks"]),
        ws.MaxSeats("Elm", 0, among=["Chair"]),
        ws.Together("Chair", "Parks"),
    )
    ws.save(election, path := tmp_path / f"council.{suffix}")
    again = ws.load(path)
    assert (set(again.rules), again.tags) == (set(election.rules), election.tags)
    assert set(map(str, again.rules)) == set(map(str, election.rules))


def test_tables_state_them(tmp_path):
    (tmp_path / "parties.csv").write_text("name,votes,min_seats\nOak,9,\nAsh,1,1:chair\n")
    seats = "name,weight,tags,together\nMayor,9,chair,\nFinance,5,chair,a\nAudit,1,,a\n"
    (tmp_path / "seats.csv").write_text(seats)
    assert ws.solve(ws.load(tmp_path)).assignment.holders == ("Oak", "Ash", "Ash")
    (tmp_path / "parties.csv").write_text("name,votes,min_seats\nOak,9,\nAsh,1,1:chiar\n")
    with pytest.raises(ws.InputError, match=r'row 3.*no seat has the tag "chiar".*"chair"'):
        ws.load(tmp_path)


@pytest.mark.parametrize("engine", ["auto", "cp-sat"])
def test_flags_conflicts_and_verify(engine, tmp_path, capsys):
    ws.save(council(), source := tmp_path / "council.json")
    rules = ["--together", "Chair,Finance", "--min-seats", "Oak=1:chair", "--engine", engine]
    rules += ["--min-seats", "Elm=1:chair", "--max-seats", 'Ash=1:Parks,"Arts, Sport"']
    assert main(["solve", str(source), *rules, "-o", str(saved := tmp_path / "no.json")]) == 1
    assert "Chair and Finance go to one party." in capsys.readouterr().out
    conflict = {"together Chair,Finance", "min-seats Oak=1:chair", "min-seats Elm=1:chair"}
    assert set(json.loads(saved.read_text())["conflict"]) == conflict
    assert ws.verify(saved).accepted


def test_a_large_election_gives_every_party_a_chair():
    [drawn] = ws.draw_elections("large", 1, 5)
    tags = dict.fromkeys(drawn.seats[:60], "chair")
    rules = [ws.MinSeats(party, 1, "chair") for party in drawn.parties]
    rules += [ws.Together(drawn.seats[100:103]), ws.MaxSeats(drawn.parties[0], 2, "chair")]
    election = ws.Election(drawn.votes, drawn.weights, tags=tags, rules=rules)
    assert ws.solve(election).status == "optimal"
