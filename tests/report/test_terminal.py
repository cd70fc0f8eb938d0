import re
from fractions import Fraction

import pytest
from rich.cells import cell_len

import wsam_opt as ws
from tests.report.samples import AWKWARD_PARTIES, awkward, crowded, flat, screen
from wsam_opt.report.page import Page, Table
from wsam_opt.report.render import terminal


@pytest.mark.parametrize("width", [40, 80])
@pytest.mark.parametrize("encoding", ["utf-8", "ascii", "cp1252"])
def test_everything_fits_the_width_and_the_encoding(width, encoding):
    chinese = ws.Election({"自由民主党" * 6: 10**17, "Grüne": 1}, {"財務": 10**17, "b": "1/3"})
    for subject in (ws.assign(crowded(), "dhondt"), ws.assign(chinese, "adams"), crowded()):
        text = screen(subject, width=width, encoding=encoding)
        assert max(map(cell_len, text.splitlines())) <= width
        assert text.encode(encoding)


def test_a_wide_table_is_split_and_loses_no_digit():
    numbers = [10**17 + column for column in range(9)]
    table = Table(["Name", *"abcdefghi"], [["row", *numbers]])
    text = terminal.render(Page("Title", "Lead", [table]))
    assert re.findall(r"[\d,]{9,}", text) == [f"{number:,}" for number in numbers]
    assert text.count("row") == 3


def test_names_are_neither_markup_nor_escape_codes():
    text = screen(ws.assign(awkward(), "greedy"))
    assert all(name in text for name in AWKWARD_PARTIES)
    assert "\x1b" not in screen(ws.Election({"a\x1b[2Jb": 1}, [1]))


def test_decimal_points_line_up_and_given_figures_keep_their_digits():
    rows = [[Fraction(5, 2), Fraction("0.125")], [Fraction(4000, 3), Fraction(1, 3)], [7, 7]]
    assert Table(["a", "b"], rows, exact=["b"]).texts == [
        ("2.50", "0.125"),
        ("1,333.33", "1/3"),
        ("7.00", "7.00"),
    ]


def test_a_large_election_is_cut_short_and_says_so():
    election = ws.Election(range(1, 301), [1 + seat % 50 for seat in range(3000)])
    text = screen(ws.assign(election, "greedy"))
    assert "Only the first 120 of 300 rows are shown" in flat(text)
    assert len(text.splitlines()) < 400


def test_a_redirected_windows_console_gets_the_same_tables(monkeypatch):
    subject = ws.assign(crowded(), "dhondt")
    expected = screen(subject)
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: True)
    assert screen(subject) == expected
