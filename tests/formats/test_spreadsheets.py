"""What spreadsheet programs hide in their files, and what they do to ours."""

import csv
import os
import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
import xlwt

import wsam_opt as ws
from tests.formats.helpers import HERE, read, refusal, weights_of, with_part, workbook, write
from tests.formats.test_round_trips import BOARD, content
from wsam_opt.formats import write_template
from wsam_opt.formats.atomic import check_writable
from wsam_opt.formats.grids.unseen import number_format

SHEETS = {
    "Parties": [["name", "votes"], ["Red", 60], ["Blue", 40]],
    "Seats": [["name", "weight"], ["Chair", 5], ["Clerk", 2]],
}
CLERK = b'<c r="B3"><v>2</v></c>'
TRICKY = ["007", "1/3", "x;=1+1;", "1.10", "1e5", "TRUE", "Mar-24", "=A1", "5%", "12", 'a,"b"']


def edited(tmp_path, old, new):
    path = workbook(tmp_path / "a.xlsx", SHEETS)
    return with_part(path, "xl/worksheets/sheet2.xml", lambda xml: re.sub(old, new, xml))


@pytest.mark.parametrize(
    ("cell", "part"),
    [
        (b"<c t='e' r='B3'>\n <v>#REF!</v>\n</c>", '"#REF!"'),
        (b'<c t="e"><f>1/0</f><v>&#35;DIV/0!</v></c>', '"#DIV/0!"'),
        (b'<c r="B3"><f t="shared" si="0"/></c>', "formula with no saved result"),
        (b'<c r="B3" t="str"><f>B2</f></c>', "formula with no saved result"),
    ],
)
def test_errors_and_bare_formulas_in_any_spelling(tmp_path, cell, part):
    message = refusal(edited(tmp_path, CLERK, cell))
    assert "row 3" in message
    assert part in message


def test_a_hidden_row_in_any_spelling(tmp_path):
    assert "hidden (3)" in read(edited(tmp_path, b'<row r="3"', b"<row hidden = 'true'"))[1]


def test_a_sheet_with_entities_of_its_own_is_refused(tmp_path):
    path = edited(tmp_path, b"<worksheet", b'<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet')
    assert "damaged" in refusal(path)


@pytest.mark.parametrize(
    ("code", "unit"),
    [
        ("0.0%", "%"),
        ('0"%"', None),
        ("[$€-407]#,##0.00;[Red]-[$€-407]#,##0.00", "€"),
        ("[$$-409]#,##0", "$"),
        ("[$-409]#,##0", None),
        (r"#,##0\ \k\r", "kr"),
        ('_-"£"* #,##0_-;_-"£"* "-"_-;@', "£"),
    ],
)
def test_units_in_number_formats(code, unit):
    assert (number_format(code) and number_format(code).unit) == unit


def old_workbook(path, seats):
    book = xlwt.Workbook()
    for name, rows in (SHEETS | {"Seats": [["name", "weight"], *seats]}).items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                value, code = cell if isinstance(cell, tuple) else (cell, "General")
                if value == "#N/A!":
                    sheet.row(row).set_cell_error(column, value)
                else:
                    sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
    book.save(str(path))
    return path


def test_formats_and_errors_of_xls(tmp_path):
    path = tmp_path / "a.xls"
    assert read(old_workbook(path, [[(7, "000"), (2.25, "0.0")]]))[0].seats == ("007",)
    assert read(path)[0].weights == (Fraction(9, 4),)
    assert '"60%"' in refusal(old_workbook(path, [["A", (0.6, "0%")], ["B", 40]]))
    assert '"#N/A"' in refusal(old_workbook(path, [["A", "#N/A!"]]))


def test_formats_of_ods(tmp_path):
    path = with_part(
        workbook(tmp_path / "a.ods", SHEETS),
        "content.xml",
        lambda xml: xml.replace(b'"float" office:value="60"', b'"percentage" office:value="0.6"'),
    )
    assert '"60%"' in refusal(path)


def test_more_wishes_than_a_cell_holds(tmp_path):
    seats = {f"Standing committee no. {n}, 🌳": 1 for n in range(2000)}
    election = ws.Election({"Red": 1, "Blue": 1}, seats, wishes={"Red": list(seats)})
    ws.save(election, tmp_path / "a.xlsx")
    assert read(tmp_path / "a.xlsx") == (election, "")


def tricky_report(tmp_path):
    ws.save(ws.Election({"Red": 1}, dict.fromkeys(TRICKY, 2)), path := tmp_path / "seats.csv")
    return path


def test_a_csv_report_guards_its_names_and_reads_back(tmp_path):
    lines = tricky_report(tmp_path).read_text("utf-8-sig").splitlines()
    assert lines[1:4] == ["'007,2,", "'1/3,2,", '"x;\'=1+1;",2,']
    assert lines[10] == "12,2,"
    write(tmp_path / "parties.csv", "name,votes\nRed,1")
    assert list(read(tmp_path)[0].seats) == TRICKY


@pytest.mark.parametrize("refused", ["r+b", "xb"], ids=["open in Excel", "folder without rights"])
def test_what_windows_will_not_write_is_refused_at_once(tmp_path, monkeypatch, refused):
    """There, os.access says yes to both, and only opening a file fails."""
    tries, real = [], Path.open

    def as_on_windows(path, mode):
        tries.append(mode)
        if mode == refused:
            raise PermissionError(13, "Permission denied")
        return real(path, mode)

    target = write(tmp_path / "a.xlsx", "old")
    monkeypatch.setattr(Path, "open", as_on_windows)
    with pytest.raises(ws.InputError, match="Close it if a program has it open"):
        check_writable(target)
    assert (tries.count(refused), os.listdir(tmp_path)) == (1, ["a.xlsx"])  # noqa: PTH208


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
class TestLibreOffice:
    @pytest.fixture
    def resaved(self, tmp_path, tmp_path_factory):
        profile = (tmp_path_factory.getbasetemp() / "libreoffice").as_uri()

        def convert(paths, kind, *options):
            command = ["soffice", f"-env:UserInstallation={profile}", "--headless", *options]
            command += ["--convert-to", kind, "--outdir", tmp_path / "again", *paths]
            subprocess.run(command, check=True, capture_output=True, timeout=300)
            return [tmp_path / "again" / f"{path.stem}.{kind}" for path in paths]

        return convert

    @pytest.mark.parametrize("kind", ["xlsx", "ods"])
    def test_our_workbooks_come_back_whole(self, tmp_path, resaved, kind):
        many = {f"Standing committee no. {n}": 1 for n in range(2000)}
        elections = [
            BOARD,
            ws.Election({"A": 1, "B": 1}, many, wishes={"A": list(many)}),
            ws.Election(
                {"007": "1/3", "Others": "0.125", "TRUE": 2},
                dict.fromkeys([*TRICKY, "two  blanks", "Zoë"], "1234567.89"),
                tags={"007": ["chair"]},
                tiebreak=[3, "1/7", 2.5],
                rules=[ws.MinSeats("TRUE", 1, among="chair"), ws.Together("1/3", "12")],
            ),
        ]
        paths, wanted = [], []
        for number, election in enumerate(elections):
            assignment = ws.assign(election, "dhondt")
            ws.save(assignment, path := tmp_path / f"{number}.xlsx")
            paths.append(path)
            wanted.append(election.with_holders(assignment.holders))
        paths += write_template(tmp_path / "template.xlsx")
        wanted.append(read(paths[-1])[0])
        for path, election in zip(resaved(paths, kind), wanted, strict=True):
            assert content(read(path)[0]) == content(election)

    @pytest.mark.parametrize("kind", ["xlsx", "ods", "xls"])
    def test_formats_and_errors_survive(self, resaved, kind):
        names = ["padded-names", "percent-beside-plain", "mixed-currencies", "prefixed-error"]
        padded, *broken = resaved([HERE / "inputs" / f"{name}.xlsx" for name in names], kind)
        assert weights_of(read(padded)[0]) == {"007": 5, "1.10": 3}
        for path, part in zip(broken, ['"60%"', '"3 €"', '"#N/A"'], strict=True):
            assert part in refusal(path)

    @pytest.mark.parametrize("separators", ["44", "44/59", "59"])
    def test_a_csv_report_is_neither_converted_nor_computed(self, tmp_path, resaved, separators):
        import openpyxl

        report = tricky_report(tmp_path)
        (path,) = resaved([report], "xlsx", f"--infilter=CSV:{separators},34,76,1,,1033,false,true")
        rows = list(openpyxl.load_workbook(path).active.iter_rows())
        assert "f" not in {cell.data_type for row in rows for cell in row}
        if separators != "59":
            written = csv.reader(report.read_text("utf-8-sig").splitlines())
            for row, cells in zip(rows, written, strict=True):
                assert str(row[0].value).lstrip("'") == cells[0].lstrip("'")
