"""Thresholds, leaving out, equal seats, quantities and tiebreaks, and the account of a reading."""

import json
import math
import pickle
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

import wsam_opt as ws
from tests.formats.helpers import folder, read, refusal, weights_of, write
from wsam_opt.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::wsam_opt.InputNotice")
POLL = "Party,Votes,Leader\nOak,460,Ann\nElm,300,Bo\nFir,50,Cy\nAsh,45,Di\nOthers,145,\n"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def answer(line, capsys):
    assert main([*line.split(), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("parties", "options"),
    [
        (POLL, {}),
        (POLL, {"leave_out": "Others"}),
        ("Party,Votes\nOak,460\nElm,300\nFir,50\nAsh,45\nValid votes,1000\nInvalid,99", {}),
        ("Party,Share\nOak,46%\nElm,30%\nFir,5%\nAsh,4.5%", {}),
    ],
)
def test_a_threshold_is_a_share_of_all_the_valid_votes(tmp_path, parties, options):
    election, notices = read(folder(tmp_path, parties), threshold="5%", **options)
    assert [bool(votes) for votes in election.votes] == [True, True, True, False]
    assert "Ash (4.5%) is below the threshold of 5%" in notices


def test_the_keywords_of_an_election():
    with pytest.warns(ws.InputNotice) as caught:
        election = ws.Election(
            {"A": 60, "X": 500, "B": 37, "C": 3},
            {"Coin": 2, "Car": 9, "Hat": 1},
            quantity={"Coin": 3, "Hat": 2},
            leave_out=["x", "Hat", "Coin 2"],
            threshold=0.05,
            tiebreak=[1, 2, 3, 4],
        )
    assert (election.votes, election.tiebreak) == ((60, 37, 0), (1, 3, 4))
    assert weights_of(election) == {"Coin 1": 2, "Coin 3": 2, "Car": 9}
    assert election.notices == tuple(str(warning.message) for warning in caught)
    assert ws.Election([2, 1], seats=3) == ws.Election([2, 1], [1, 1, 1])


@pytest.mark.parametrize(
    ("options", "part"),
    [
        ({"threshold": 5}, "as 5% or 0.05"),
        ({"threshold": "90%"}, "No party reaches"),
        ({"leave_out": "Rde"}, "no party or seat has this name"),
        ({"quantity": {"Chair": 1.5}}, "whole number"),
        ({"quantity": {"Chair": 10**9}}, "100,000"),
        ({"tiebreak": {"Red": 1}}, "one for each party"),
        ({"seats": 0}, "seats"),
    ],
)
def test_bad_options_are_refused_with_or_without_a_file(tmp_path, options, part):
    assert part in refusal(folder(tmp_path), **options)
    with pytest.raises(ws.InputError, match=part):
        ws.Election({"Red": 60, "Blue": 40}, {"Chair": 5, "Clerk": 2}, **options)


def test_what_is_left_out_takes_its_rules_along_and_may_be_faulty(tmp_path):
    parties = "name,votes,wishes\nRed,60,Desk; Clerk\nBlue,40,\nGreen,5,\nGrey,?,\nTotal,105,"
    seats = "name,weight,holder,barred\nChair,5,Green,\nClerk,2,Red,Green\nDesk,,Red,"
    election, notices = read(folder(tmp_path, parties, seats), leave_out=["Green", "Grey", "desk"])
    assert (election.parties, election.holders) == (("Red", "Blue"), (None, "Red"))
    assert (election.wishes, election.rules) == ((("Clerk",), ()), ())
    assert '"Green" is left out under barred too' in notices


def test_a_name_with_a_quantity_stands_for_all_its_pieces():
    document = {
        "parties": [{"name": "A", "votes": 1, "wishes": ["Cup"], "max_seats": "1:tea"}],
        "seats": [{"name": "Cup", "weight": 2, "quantity": 2, "tags": ["tea"], "holder": "A"}],
        "together": [["Cup"]],
    }
    election, _ = read(write(Path("a.json"), json.dumps(document)))
    cups = ("Cup 1", "Cup 2")
    assert (election.wishes, election.holders) == ((cups,), ("A", "A"))
    assert election.rules == (ws.MaxSeats("A", 1, among=cups), ws.Together(cups))


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_a_tiebreak_is_read_and_saved(tmp_path, kind):
    parties = "Partei;Sitze;Tiebreak\nRed;6;1.204\nBlue;6;998,5\nGreen;1;1/3"
    election, _ = read(folder(tmp_path, parties))
    assert election.tiebreak == (1204, Fraction(1997, 2), Fraction(1, 3))
    ws.save(election, f"saved.{kind}")
    assert read(f"saved.{kind}") == (election, "")
    assert '"Blue" has no tiebreak' in refusal(
        folder(tmp_path, "name,votes,tiebreak\nRed,1,2\nBlue,1,")
    )


@pytest.mark.parametrize(
    "source", ["poll.csv", "poll.json", "--votes Oak=460,Elm=300,Fir=50,Ash=45,Others=145"]
)
def test_the_options_on_the_command_line(source, capsys):
    write(Path("poll.csv"), POLL)
    votes = {"Oak": 460, "Elm": 300, "Fir": 50, "Ash": 45, "Others": 145}
    write(Path("poll.json"), json.dumps({"votes": votes}))
    line = f"assign {source} --method dhondt --seats 8 --leave-out Others --threshold 6%"
    document = answer(line, capsys)
    assert [len(party["seats"]) for party in document["parties"]] == [5, 3, 0, 0]
    assert "8 seats from --seats" in document["reading"]
    assert "below the threshold" in document["notices"][-1]


def test_quantities_and_tiebreaks_on_the_command_line(capsys):
    line = "solve --votes A=1,B=1 --weights Coin=1,Car=2 --quantity Coin=2 --tiebreak 7,9"
    election = answer(line, capsys)["election"]
    assert [party["tiebreak"] for party in election["parties"]] == [7, 9]
    assert [seat["name"] for seat in election["seats"]] == ["Coin 1", "Coin 2", "Car"]
    assert main(["solve", "--votes", "1", "--weights", "1", "--seats", "2"]) == 2


@pytest.mark.parametrize(
    "command", ["solve", "exists", "check", "assign --method adams", "compare", "frontier"]
)
def test_every_report_says_what_was_read(tmp_path, command, capsys):
    folder(tmp_path, POLL, "name,weight,holder\nChair,5,Oak\nClerk,2,Elm")
    kinds = ["md", "tex", "json", "xlsx", *["html"] * (command == "solve")]
    outputs = [word for kind in kinds for word in ("-o", f"out.{kind}")]
    assert main([*command.split(), str(tmp_path), "--axioms", "WEF1", *outputs]) == 0
    sheet = openpyxl.load_workbook("out.xlsx")["Summary"]
    texts = [capsys.readouterr().out, " ".join(str(row[0]) for row in sheet.values)]
    texts += [Path(f"out.{kind}").read_text("utf-8") for kind in kinds if kind != "xlsx"]
    for text in (" ".join(text.split()) for text in texts):
        for part in ("4 parties from parties.csv", "total votes 855", "Leader", "is left out as"):
            assert text.count(part) == 1
        assert tmp_path.name not in text
    assert ws.verify("out.json").accepted
    assert "Others" in ws.load("out.json").notices[0]


def test_the_reading_stays_with_the_election_and_is_no_part_of_it(tmp_path):
    election = ws.load(folder(tmp_path, POLL))
    changed = election.with_rules([ws.Fix("Chair", "Oak")]).with_holders(["Oak", None])
    again = pickle.loads(pickle.dumps(changed))
    assert (again.reading, again.notices) == (election.reading, election.notices)
    plain = ws.Election({"Oak": 460, "Elm": 300, "Fir": 50, "Ash": 45}, weights_of(election))
    assert (election, hash(election)) == (plain, hash(plain))
    assert "Others" in ws.solve(election)._repr_html_()


def test_a_flood_of_one_notice_drowns_no_other(tmp_path):
    parties = "name,votes\n" + "".join(f"p{n},{n}*\n" for n in range(100))
    notices = ws.load(folder(tmp_path, parties), threshold="1%").notices
    assert notices[20] == "... and 80 more notices like the last."
    assert "below the threshold" in notices[21]


def test_a_column_that_is_first_filled_far_down_is_named(tmp_path):
    seats = "name,weight\n" + "".join(f"s{n},1\n" for n in range(300)) + "last,1,sold"
    assert "Not used: column C in seats.csv" in ws.load(folder(tmp_path, seats=seats)).reading


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_a_saved_result_keeps_every_row(kind):
    election = ws.Election({"A": 6, "B": 3, "Others": 1, "Valid": 10}, {"Loan": 3, "Car": 1})
    ws.save(election, f"saved.{kind}")
    assert ws.load(f"saved.{kind}") == election


def test_floats_that_are_nearest_to_simple_fractions():
    with pytest.warns(ws.InputNotice, match="6/11"):
        election = ws.Election([6 / 11, 2 / 11, 3 / 11], [1] * 4)
    floats, whole = (ws.assign(e, "dhondt") for e in (election, ws.Election([6, 2, 3], [1] * 4)))
    assert floats.representation == (3, 0, 1)
    assert floats.ties == whole.ties != ()


@pytest.mark.parametrize(
    "weights",
    [
        [0.1 + 0.2, math.pi, 1234567890123.33, 0.333333333333333, "0.3333333333333333"],
        [1 + 1 / n for n in range(100, 400)],
    ],
    ids=["no simple fractions", "too many denominators"],
)
def test_other_floats_mean_what_they_print_as(weights):
    election = ws.Election([1], weights)
    assert (election.weights, election.notices) == (tuple(Fraction(str(w)) for w in weights), ())
