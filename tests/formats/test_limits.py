"""Input past the limits is refused by the limit's name. The times are in the benchmark."""

import json

import pytest
import xlsxwriter

from tests.formats.helpers import VOTES, folder, read, refusal, votes_of, with_part, workbook, write

SHEETS = {"Parties": [["Red", 60], ["Blue", 40]], "Seats": [["Chair", 5]]}


def test_the_most_parties_fit_with_their_total_and_one_more_does_not(tmp_path):
    rows = "name,votes\n" + "".join(f"p{n},1\n" for n in range(1000))
    assert len(read(folder(tmp_path, rows + "Total,1000"))[0].parties) == 1000
    assert "limit of 1,000" in refusal(folder(tmp_path, rows + "one more,1"))


@pytest.mark.parametrize("count", [100_001, 500_000])
def test_too_many_seats(tmp_path, count):
    assert "100,000" in refusal(folder(tmp_path, seats="name,weight\n" + "s,1\n" * count))
    document = json.dumps({"votes": [1], "weights": [1] * (count + 1)})
    assert "100,000" in refusal(write(tmp_path / "many.json", document))


def test_a_file_that_is_too_large(tmp_path):
    with (tmp_path / "large.json").open("wb") as stream:
        stream.truncate(50_000_001)
    assert "limit of 50 MB" in refusal(tmp_path / "large.json")


@pytest.mark.parametrize("opening", ["[", '{"a":', '{"\\"]":'])
def test_deep_json(tmp_path, opening):
    assert "limit of 64 levels" in refusal(write(tmp_path / "deep.json", opening * 100_000))


def test_brackets_in_names_are_not_depth(tmp_path):
    document = json.dumps({"votes": {'\\"' + "[" * 99: 1, "\\": 2}, "weights": {"{" * 99: 1}})
    assert read(write(tmp_path / "names.json", document))[0].votes == (1, 2)


@pytest.mark.parametrize("number", ["1" * 19, "1" * 5000, "1e400", "1e" + "9" * 30], ids=len)
def test_too_many_digits(tmp_path, number):
    document = f'{{"votes": [1], "weights": [{number}]}}'
    assert "limit of 18 digits" in refusal(write(tmp_path / "long.json", document))
    assert "limit of 18 digits" in refusal(folder(tmp_path, seats=f"A,{number}\nB,1"))


def test_a_workbook_that_unpacks_too_large(tmp_path):
    path = with_part(workbook(tmp_path / "a.xlsx", SHEETS), "pad.xml", lambda _: bytes(50_000_000))
    assert "limit of 50 MB" in refusal(path)


def test_one_long_text_in_very_many_cells(tmp_path):
    rows = [["x" * 30_000] * 100] * 100
    assert "limit of 50 MB" in refusal(workbook(tmp_path / "a.xlsx", SHEETS | {"Seats": rows}))


def test_a_stray_cell_far_away_is_named_but_far_formatting_does_no_harm(tmp_path):
    for stray in (None, "oops"):
        with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
            for name, rows in SHEETS.items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
            sheet.write("CA1000000", stray, book.add_format({"bold": True}))
        if stray:
            assert "row 1,000,000 and column CA" in refusal(tmp_path / "a.xlsx")
        else:
            assert votes_of(read(tmp_path / "a.xlsx")[0]) == VOTES


@pytest.mark.parametrize(
    ("rows", "value", "limit"),
    [
        (1_000_000, 'office:value-type="float" office:value="1"', "100,000 seats"),
        (5000, 'office:value-type="float" office:value="1"', "10,000,000 cells"),
        (1_000_000, "", None),
    ],
)
def test_repeated_cells_of_an_ods_file_count_only_where_filled(tmp_path, rows, value, limit):
    filler = (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="16000" {value}/></table:table-row></table:table>'
    )
    path = with_part(
        workbook(tmp_path / "a.ods", SHEETS),
        "content.xml",
        lambda xml: xml.replace(b"</table:table>", filler.encode()),
    )
    assert limit in refusal(path) if limit else votes_of(read(path)[0]) == VOTES
