import json
from fractions import Fraction
from pathlib import Path

import pytest

import wsam_opt as ws
from wsam_opt.formats import InputNotice
from wsam_opt.studies.sources import gather

SHARED = Path(__file__).parents[3] / "shared"
PARLIAMENT = "#Total seats: 10\n#Party 1: Red\n#Party 2: Blue\n#Party 3: Green\n\n1:6\n2:4\n3:0"
COMMITTEES = "#Party 1: Red\n#Party 2: Blue\n#Party 3: Green\n\n5:1\n#9:0\n3:2 \n2:1\n"
BOARD = '{"votes": [3, 1], "weights": [4, 3, 2]}'

# Percent of the 20 periods for the nine axioms, then the median and the maximum δ.
BUNDESTAG = {
    "dhondt": [25, 95, 100, 100, 5, 90, 100, 10, 30, 4.666, 6.628],
    "greedy": [30, 100, 100, 100, 5, 100, 100, 25, 50, 2.530, 5.851],
    "sainte-lague": [0, 95, 95, 100, 0, 100, 100, 55, 75, 3.501, 6.354],
    "adams": [0, 50, 60, 100, 0, 100, 100, 100, 100, 7.400, 17.688],
    "actual": [0, 45, 45, 80, 0, 25, 75, 5, 15, 11.001, 25.985],
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def period(folder, parliament=PARLIAMENT, committees=COMMITTEES):
    write(folder, {"7/german_parliament_7.txt": parliament, "7/bundestag_7.txt": committees})
    return read(folder)


def read(source, **reading):
    return gather(source, None, None, None, reading)


def names(sample):
    return [entry.name for entry in sample.entries]


@pytest.mark.skipif(not SHARED.is_dir(), reason="needs the paper's data")
def test_the_bundestag_table_is_matched_in_every_cell():
    with pytest.warns(InputNotice) as notices:
        found = ws.study(SHARED / "data" / "bundestag_committees", workers=1)
    assert [str(n.message).replace(",", ":").split(":")[0] for n in notices] == [
        "Period 2",
        "Period 15",
        "Period 20",
    ]
    for method, expected in BUNDESTAG.items():
        row = found.methods[method]
        deltas = [float(round(delta, 3)) for delta in (row.median_delta, row.max_delta)]
        assert [*row.rates.values(), *deltas] == expected
    cases = map(json.loads, (SHARED / "cases" / "bundestag.jsonl").read_text().splitlines())
    optima = [Fraction(q["delta"]) for case in cases for q in case["queries"] if not q["require"]]
    assert list(found.methods["optimum"].deltas) == optima


def test_a_sound_period_is_read_without_a_word(tmp_path):
    sample = period(tmp_path)
    (entry,) = sample.entries
    assert (entry.name, sample.notices) == ("Period 7", [])
    assert (entry.election.votes, entry.election.weights) == ((6, 4, 0), (5, 3, 2))
    assert entry.election.holders == ("Red", "Blue", "Red")


def test_parties_are_matched_by_name_and_else_by_number(tmp_path):
    committees = "#Party 1: Blue\n#Party 2: Red\n#Party 3: Greens\n5:1\n3:2\n2:3"
    sample = period(tmp_path, committees=committees)
    assert sample.entries[0].election.holders == ("Blue", "Red", "Green")
    assert "number Blue and Red differently" in sample.notices[0]


def test_a_wrong_total_and_an_unknown_chair_are_warned_of(tmp_path):
    sample = period(tmp_path, PARLIAMENT.replace("10", "12"), COMMITTEES + "1:9")
    assert sample.entries[0].election.holders == ("Red", "Blue", "Red", None)
    assert "states 12 members, but its rows add up to 10" in sample.notices[0]
    assert "line 9: a chair goes to party 9" in sample.notices[1]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"committees": COMMITTEES + "4;1"}, 'bundestag_7.txt, line 9: "4;1" is not two whole'),
        ({"committees": COMMITTEES + "0:1"}, "line 9: the committee has 0 members"),
        ({"committees": "#nothing"}, "There are no seats"),
        ({"parliament": PARLIAMENT + "\n1:2"}, 'line 9: "Red" is listed twice'),
    ],
)
def test_a_broken_period_is_a_failure_with_its_line(tmp_path, files, message):
    assert message in period(tmp_path, **files).failures[0].reason


def test_half_a_period_names_the_missing_file(tmp_path):
    sample = read(write(tmp_path, {"3/bundestag_3.txt": COMMITTEES}))
    assert "german_parliament_3.txt" in sample.failures[0].reason


def test_a_folder_is_searched_for_every_kind_of_election(tmp_path):
    parties, seats = "name,votes\nA,3\nB,1", "name,weight\nx,4\ny,3"
    files = {"10.json": BOARD, "9.json": BOARD, ".hidden.json": "", "README.txt": "hello"}
    files |= {"a-parties.csv": parties, "a-seats.csv": seats, "stray.csv": parties}
    files |= {"town/parties.csv": parties, "town/seats.csv": seats}
    files |= {"uk/one.csv": parties, "uk/two.csv": seats}
    write(tmp_path, files)
    ws.save(ws.load("ni-2024"), tmp_path / "book.xlsx")
    ws.save(ws.study("ni-2024", methods=(), workers=1), tmp_path / "earlier.json")
    (tmp_path / "town" / "up").symlink_to(tmp_path)
    sample = read(tmp_path)
    assert names(sample) == ["9.json", "10.json", "a", "book.xlsx", "town", "uk"]
    assert not sample.failures
    assert [notice.split(". ")[0] for notice in sample.notices] == ["Left out stray.csv"]


def test_lists_and_dicts_give_each_election_its_own_name(tmp_path):
    file = write(tmp_path, {"b.json": BOARD}) / "b.json"
    plain, titled = ws.Election([1], [1]), ws.Election([1], [1], title="T")
    listed = read([plain, titled, titled, "ni-2024", file])
    assert names(listed) == ["1", "T", "T (2)", "ni-2024", "b.json"]
    assert names(read({"x": plain, "y": file})) == ["x", "y"]


def test_the_options_of_load_reach_each_file(tmp_path):
    write(tmp_path, {"parties.csv": "name;votes\nA;3\nB;1", "seats.csv": "name;weight\nx;1,250"})
    weights = [read(tmp_path, decimal=mark).entries[0].election.weights for mark in ",."]
    assert weights == [(Fraction("1.25"),), (1250,)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "either a folder of elections or a family"),
        ({"source": "ni-2024", "family": "small"}, "not both"),
        ({"source": "ni-2024", "count": 3}, "only to a family"),
        ({"source": "nowhere"}, "no folder or file nowhere"),
        ({"source": "committee"}, "--family committee"),
        ({"source": "."}, "no elections in ."),
        ({"source": []}, "no elections to study"),
        ({"source": [7]}, "Source 1 is 7"),
        ({"family": "small", "count": 0}, "The count is 0"),
        ({"family": "small", "count": 10**9}, "limit of 100,000"),
        ({"family": "small", "decimal": "comma"}, "for reading files, not a family"),
        ({"family": "small", "time_limit": 0}, "The time limit is 0"),
        ({"family": "small", "workers": 0}, "workers is 0"),
        ({"family": "small", "engine": "cpsta"}, 'Did you mean "cp-sat"'),
        ({"family": "small", "methods": "adams,gredy"}, 'Did you mean "greedy"'),
        ({"family": "small", "axioms": []}, "list of axioms is empty"),
    ],
)
def test_bad_arguments_are_refused(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ws.InputError, match=message):
        ws.study(**arguments)


def test_a_misspelt_option_is_not_ignored():
    with pytest.raises(TypeError, match="time_limt"):
        ws.study(ws.Election([1], [1]), time_limt=1)
