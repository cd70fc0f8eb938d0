"""Naming sources, the text of options, templates, and writing files."""

import os
from fractions import Fraction
from pathlib import Path

import pytest

from tests.formats.helpers import PARTIES, VOTES, folder, read, refusal, votes_of, write
from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.formats import InputNotice, load, source_files, write_template
from wsam_opt.formats.atomic import check_writable, write_atomically
from wsam_opt.formats.inline import inline_election, parse_assignment, parse_rules
from wsam_opt.rules import Apart, Bar, Fix, MaxChanges, MaxSeats, MinSeats


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("sources", "part"),
    [
        ([], "no sources"),
        (["a", "b", "c"], "3 sources"),
        ([{"votes": [1]}], "This dict is not a source"),
        (["ep2024"], 'Did you mean "ep-2024"?'),
        (["partys.csv", "seats.csv"], 'Did you mean "parties.csv"?'),
        (["nothing/here"], "Check the path"),
        ([""], "There is no file"),
        (["x" * 5000], "There is no file"),
        (["a\0b"], "There is no file"),
        (["parties.csv"], "only one table, of parties"),
        (["parties.csv", "./parties.csv"], "given twice"),
        (["parties.csv", "more.csv"], "both tables list parties"),
        (["parties.csv", "ep-2024"], "only source"),
        (["parties.csv", "."], "only source"),
        (["parties.csv", "empty.csv"], "empty.csv is empty"),
        (["page.xls"], "is a web page"),
        (["void"], "has no files"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_no_source(tmp_path, sources, part):
    folder(tmp_path)
    for name, text in {"more.csv": PARTIES, "empty.csv": "\n", "page.xls": "<HTML>"}.items():
        write(tmp_path / name, text)
    (tmp_path / "void").mkdir()
    assert part in refusal(*sources)


def test_a_folder_may_hold_other_files(tmp_path):
    for name in ("result.json", "result.csv", "._seats.csv", "~$seats.xlsx", "notes.txt"):
        write(tmp_path / name, "x,1")
    assert source_files(folder(tmp_path)) == [tmp_path / "parties.csv", tmp_path / "seats.csv"]
    assert votes_of(read(tmp_path)[0]) == VOTES


def test_the_users_own_folder_wins_over_a_data_set():
    assert source_files("ep-2024") == []
    Path("ep-2024").mkdir()
    assert votes_of(read(str(folder(Path("ep-2024"))))[0]) == VOTES


def test_a_notice_points_at_the_caller(tmp_path):
    with pytest.warns(InputNotice, match="Total") as caught:
        load(folder(tmp_path, PARTIES + "Total,100"))
    assert caught[0].filename == __file__


def test_inline_numbers():
    election = inline_election('Red=1/3, "a=b, c"=50%', " 2.5 ,1e3,")
    assert votes_of(election) == {"Red": Fraction(1, 3), "a=b, c": Fraction(1, 2)}
    assert election.weights == (Fraction(5, 2), 1000)


@pytest.mark.parametrize(
    ("votes", "part"),
    [
        (" ", "--votes is empty"),
        ("1,,2", "entry 2 is empty"),
        ("1,000,2,500", "thousands separators"),
        ("60 40", "commas between"),
        ("1,5;2,5", "commas between"),
        ("A=1,2", "Name every entry or none"),
        ("A=1,a=2", "repeats the name"),
        ('"A=1', "does not close"),
        ("1,nan", "not a number"),
    ],
)
def test_bad_inline_numbers(votes, part):
    with pytest.raises(InputError, match=part):
        inline_election(votes, "1")


@pytest.mark.parametrize("name", ["Red", "CDU/CSU", "Arts, Sport", "a=b", 'the "A" team', '"'])
def test_a_rule_reads_back_from_how_it_prints(name):
    for rule in (Fix(name, name), Bar("x", name), MinSeats(name, 1), MaxSeats(name, 0)):
        option, _, text = str(rule).partition(" ")
        assert parse_rules(**{option.replace("-", "_"): [text]}) == [rule]
    apart = Apart(name, "x")
    assert parse_rules(apart=[str(apart)[6:]], max_changes=0) == [apart, MaxChanges(0)]


def test_a_comma_needs_no_quotes_in_a_pair():
    assert parse_rules(fix=["Arts, Sport = Red"]) == [Fix("Arts, Sport", "Red")]


@pytest.mark.parametrize("text", ["Red", "Red=", "=1", "a=b=1", "Red=-1", "Red=1.5", '"Red=1'])
def test_bad_rules_name_their_option(text):
    with pytest.raises(InputError, match="--min-seats"):
        parse_rules(min_seats=[text])


@pytest.mark.parametrize("text", ['red,,"a=b"', "Red, -, a=b", '3="a=b",1=Red'])
def test_assignments(text):
    election = Election({"Red": 1, "a=b": 1}, [1, 1, 1])
    assert parse_assignment(text, election).holders == ("Red", None, "a=b")


@pytest.mark.parametrize("name", ["a.json", "a.xlsx", "new/tables"])
def test_a_template_reads_back_and_replaces_nothing(name):
    files = write_template(name)
    election, notices = read(name)
    assert files == source_files(name)
    assert (election.votes, election.weights[-1]) == ((60, 30, 10), Fraction(5, 2))
    assert (election.rules, notices) == ((), "")
    with pytest.raises(InputError, match="exists already"):
        write_template(name)


def test_a_template_of_another_kind_is_refused():
    with pytest.raises(InputError, match=r"\.xlsx or \.json"):
        write_template("a.pdf")


@pytest.mark.parametrize(
    ("path", "part"),
    [("no/a.csv", "no folder"), (".", "a folder"), ("link.csv", "inputs"), ("a\0", "Cannot write")],
)
def test_outputs_that_are_refused(tmp_path, path, part):
    Path("link.csv").symlink_to(folder(tmp_path) / "seats.csv")
    with pytest.raises(InputError, match=part):
        check_writable(path, source_files(tmp_path))


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    write_atomically("out", b"old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically("out", b"new")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("out", b"old")]


def test_writing_keeps_links_and_rights():
    write(Path("real"), "old").chmod(0o600)
    Path("link").symlink_to("real")
    write_atomically("link", b"new")
    assert Path("link").is_symlink()
    assert (Path("real").read_bytes(), Path("real").stat().st_mode & 0o777) == (b"new", 0o600)
