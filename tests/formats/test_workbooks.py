"""Workbooks in each format, with what real ones have beside the two tables."""

import datetime
from fractions import Fraction

import openpyxl
import pytest
import xlsxwriter

from tests.formats.helpers import (
    VOTES,
    WEIGHTS,
    read,
    refusal,
    votes_of,
    weights_of,
    workbook,
    write,
)

PARTIES = [["Party", "Votes"], ["Red", 60], ["Blue", 40]]
SEATS = [["Seat", "Weight"], ["Chair", 5], ["Clerk", 2]]
NOTES = [["Read me"], ["Agreed on Monday"]]


@pytest.fixture(params=[".xlsx", ".xls", ".ods"])
def path(request, tmp_path):
    return tmp_path / f"council{request.param}"


@pytest.mark.parametrize(
    "sheets",
    [
        {"Sheet1": SEATS, "Sheet2": PARTIES, "Sheet3": []},
        {"Notes": NOTES, "A": PARTIES, "B": SEATS},
        {"Ausschüsse": SEATS[1:], "Fraktionen": PARTIES[1:]},
        {"Parties 2019": [*PARTIES, ["Old", 1]], "Parties": PARTIES, "Seats": SEATS},
        {"A": [[], [None, "Council"], [], *([None, *row] for row in PARTIES)], "B": SEATS},
        {"Both": [*PARTIES, [], *SEATS]},
        {"Both": [[*party, None, *seat] for party, seat in zip(PARTIES, SEATS, strict=True)]},
    ],
)
def test_the_tables_are_found(path, sheets):
    election, notices = read(workbook(path, sheets))
    assert (votes_of(election), weights_of(election), notices) == (VOTES, WEIGHTS, "")


def test_numbers_come_as_they_were_meant(path):
    parties = [["Heir", "Share"], [2024, 1 / 3], ["NA", 2 / 3], ["Total", 1]]
    seats = [["Asset", "Value"], ["A", 0.1 + 0.2], ["B", 1.125], ["C", "1.250,50 €"]]
    election, _ = read(workbook(path, {"A": parties, "B": seats}))
    assert votes_of(election) == {"2024": Fraction(1, 3), "NA": Fraction(2, 3)}
    assert election.weights == tuple(map(Fraction, ["0.3", "1.125", "1250.5"]))


def test_a_fault_names_the_sheet_and_the_row_as_the_spreadsheet_counts_it(path):
    seats = [[], [], *([None, *row] for row in [*SEATS, ["Desk", "big"]])]
    message = refusal(workbook(path, {"Parties": PARTIES, "Posts": seats}))
    assert message.startswith(f'{path}, sheet "Posts", row 6: "big"')


def test_rival_sheets_are_left_to_the_user(path):
    workbook(path, {"2019": [*PARTIES, ["Old", 1]], "2024": PARTIES, "Chairs": SEATS})
    assert "--parties-sheet" in refusal(path)
    assert votes_of(read(path, parties_sheet="2024")[0]) == VOTES
    assert 'Did you mean "Chairs"?' in refusal(path, seats_sheet="Chars")


def test_named_sheets_outweigh_headers(path):
    election, _ = read(workbook(path, {"A": SEATS, "B": SEATS}), parties_sheet="b", seats_sheet="a")
    assert votes_of(election) == WEIGHTS


def test_a_workbook_may_hold_one_of_the_two_tables(path, tmp_path):
    workbook(path, {"Sheet1": SEATS})
    assert "only one table, of seats" in refusal(path)
    election, _ = read(path, write(tmp_path / "list.csv", "Red,60\nBlue,40"))
    assert (votes_of(election), weights_of(election)) == (VOTES, WEIGHTS)


def test_the_content_decides_the_format(path, tmp_path):
    renamed = workbook(path, {"A": PARTIES, "B": SEATS}).rename(tmp_path / "council.csv")
    assert votes_of(read(renamed)[0]) == VOTES


def test_a_workbook_that_is_cut_short_is_refused(path):
    data = workbook(path, {"A": PARTIES, "B": SEATS}).read_bytes()
    assert "damaged" in refusal(write(path, data[: len(data) // 4]))


def scripted(path, seats):
    book = openpyxl.Workbook()
    for name, rows in (("Parties", PARTIES), ("Seats", seats)):
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book, path / "council.xlsx"


@pytest.mark.parametrize(
    ("row", "part"),
    [
        (["Desk", datetime.date(2026, 3, 1)], "is a date"),
        (["Desk", True], '"TRUE"'),
        (["Desk", "#DIV/0!"], '"#DIV/0!"'),
        (["Desk", 1, "#N/A"], '"#N/A", under fixed'),
        (["Desk", "=B2*2"], "formula with no saved result"),
        (["#REF!", "#REF!"], '"#REF!"'),
    ],
)
def test_dates_errors_and_bare_formulas_are_faults(tmp_path, row, part):
    book, path = scripted(tmp_path, [[*SEATS[0], "fixed"], *SEATS[1:], row])
    book.save(path)
    message = refusal(path)
    assert "row 4" in message
    assert part in message


def test_a_sum_formula_is_a_total_and_hidden_rows_are_pointed_out(tmp_path):
    book, path = scripted(tmp_path, [*SEATS, ["Total", "=SUM(B2:B3)"]])
    book["Seats"].row_dimensions[3].hidden = True
    book.save(path)
    election, notices = read(path)
    assert weights_of(election) == WEIGHTS
    assert "row of totals" in notices
    assert "hidden (3)" in notices


def test_a_scripts_zero_is_not_taken_for_a_formulas_result(tmp_path):
    path = tmp_path / "council.xlsx"
    with xlsxwriter.Workbook(path) as book:
        for rows in ([*PARTIES, ["Green", "=B2/2"]], SEATS):
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    assert '"=B2/2"' in refusal(path)


def test_a_merged_holder_holds_each_seat_but_a_merged_weight_is_a_fault(tmp_path):
    book, path = scripted(tmp_path, [[*SEATS[0], "holder"], [*SEATS[1], "Red"], SEATS[2]])
    book["Seats"].merge_cells("C2:C3")
    book.save(path)
    assert read(path)[0].holders == ("Red", "Red")
    book["Seats"].merge_cells("B2:B3")
    book.save(path)
    assert '"Clerk" has no weight' in refusal(path)


def test_a_hidden_sheet_is_read_only_where_it_is_needed(tmp_path):
    book, path = scripted(tmp_path, SEATS)
    book["Parties"].sheet_state = "hidden"
    book.save(path)
    assert votes_of(read(path)[0]) == VOTES
    for row in [PARTIES[0], ["Green", 1]]:
        book["Sheet"].append(row)
    book.save(path)
    assert votes_of(read(path)[0]) == {"Green": 1}
