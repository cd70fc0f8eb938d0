"""The JSON format, saved results, and the bundled elections."""

import csv
import json
from fractions import Fraction

import pytest

from tests.formats.helpers import HERE, VOTES, read, refusal, votes_of, write
from wsam_opt.datasets import DATASETS
from wsam_opt.formats import read_json

BOARD = {
    "parties": [{"name": "Red", "votes": 60}, {"name": "Blue", "votes": 40}],
    "seats": [{"name": "Chair", "weight": 5, "holder": "Red"}, {"name": "Clerk", "weight": 2}],
}
SHARED_DATA = HERE.parents[2] / "shared" / "data"


@pytest.fixture
def saved(tmp_path):
    return lambda document: write(
        tmp_path / "a.json", document if isinstance(document, str | bytes) else json.dumps(document)
    )


def test_numbers_are_exact(saved):
    path = saved('{"votes": [10000000000000001, "1/3", 0], "weights": [0.100000000000000001, 1e2]}')
    election, _ = read(path)
    assert election.votes == (10**16 + 1, Fraction(1, 3), 0)
    assert election.weights == (Fraction(10**17 + 1, 10**18), 100)
    assert (election.parties, election.seats) == (("1", "2", "3"), ("1", "2"))
    assert Fraction(read_json(path)["weights"][0]) == election.weights[0]


@pytest.mark.parametrize(
    "document",
    [
        {"votes": VOTES, "weights": [1]},
        {"parties": VOTES, "seats": {"Chair": 1}},
        {"parties": ["Red", "Blue"], "votes": [60, 40], "weights": [1]},
        {"Parties": {"Red": {"Votes": "60", "maxSeats": None}, "Blue": 40}, "Weights": [1]},
        json.dumps(BOARD).encode("utf-16"),
        json.dumps(BOARD).encode("utf-8-sig"),
    ],
    ids=range(6),
)
def test_other_spellings(saved, document):
    election, notices = read(saved(document))
    assert (votes_of(election), notices) == (VOTES, "")


def seat(**keys):
    return BOARD | {"seats": [{"name": "Chair", "weight": 5, **keys}]}


@pytest.mark.parametrize(
    ("document", "parts"),
    [
        ('{"votes": [1, 2,], "weights": [1]}', ["line 1, column", "not valid JSON"]),
        ('{"votes": {"A": 1, "A": 2}, "weights": [1]}', ['"A" is repeated']),
        ('{"votes": [NaN, true], "weights": [null, [1], -1]}', ["5 faults", "party 2", "seat 3"]),
        ('{"votes": {"\\ud800": 1}, "weights": [1]}', ["half of a character"]),
        ([1, 2], ["a list, not an election"]),
        ({}, ['neither "parties" nor "votes"', 'neither "seats" nor "weights"']),
        ({"votes": "60,40", "weights": []}, ["not a list"]),
        ({"votes": [1], "weights": []}, ["no seats"]),
        ({"format": 2, "anything": "else"}, ["format 2"]),
        (BOARD | {"votes": [1, 2]}, ['both "parties" and "votes"']),
        (BOARD | {"apart": ["Chair", "Clerk"]}, ["list of lists"]),
        (BOARD | {"apart": [["Chair", "Clark"], ["Chair"]]}, ['"Clerk"?', "apart group 2"]),
        (BOARD | {"max_changes": "few"}, ['"few"', "not a count"]),
        (BOARD | {"fixed": {"Chair": "Red"}}, ["does not belong here"]),
        (seat(fixd="Red"), ["seat 1", 'Did you mean "fixed"?']),
        (seat(barred=["Red", "Bleu"]), ['Did you mean "Blue"?']),
        (seat(holder=["Red"]), ["a list, under holder"]),
        (seat(weight="1.250"), ["--decimal"]),
        ({"election": BOARD, "assignment": ["Red"]}, ["one holder for each of the 2 seats"]),
        ({"elections": [BOARD, BOARD]}, ["2 elections"]),
        ({"status": "holds-in-range", "elections": []}, ["0 elections"]),
    ],
)
def test_faults(saved, document, parts):
    message = refusal(saved(document))
    assert [part for part in ["a.json", *parts] if part not in message] == []


def test_an_unknown_key_is_pointed_out(saved):
    assert 'seat 1: the key "room" is not used' in read(saved(seat(room=12)))[1]


@pytest.mark.parametrize(
    ("document", "holders"),
    [
        ({"election": BOARD, "assignment": ["Blue", None], "delta": 1.5}, ("Blue", None)),
        ({"election": BOARD, "assignment": None, "parties": []}, ("Red", None)),
        ({"election": BOARD, "assignment": ["Blue", "Red"], "rows": []}, ("Blue", "Red")),
        ({"elections": [{"votes": [2, 1], "weights": [2, 1], "assignment": [2, "1"]}]}, ("2", "1")),
    ],
)
def test_a_saved_result_is_held_by_its_assignment(saved, document, holders):
    assert read(saved(document))[0].holders == holders


def test_the_data_sets_say_where_they_come_from():
    assert DATASETS == ("bundestag-2021", "ep-2024", "ni-2024")
    for name in DATASETS:
        election, notices = read(name)
        assert all([election.title, *election.holders, not notices])
        assert "Compiled by a model" in election.source
        assert "https://" in election.source


@pytest.mark.skipif(not SHARED_DATA.is_dir(), reason="the original tables are not here")
@pytest.mark.parametrize("name", DATASETS)
def test_the_data_sets_equal_their_original_tables(name):
    election, _ = read(name)
    with (SHARED_DATA / name / "seats.csv").open(encoding="utf-8") as stream:
        rows = [(seat, Fraction(weight), by) for seat, weight, by in list(csv.reader(stream))[1:]]
    assert list(zip(election.seats, election.weights, election.holders, strict=True)) == rows
    assert votes_of(election) == votes_of(read(SHARED_DATA / name)[0])
