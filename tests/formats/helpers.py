"""Writing sample files, and reading them with their notices."""

import csv
import io
import warnings
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest
import xlsxwriter

from wsam_opt.errors import InputError
from wsam_opt.formats import InputNotice, load

HERE = Path(__file__).parent
PARTIES = "name,votes\nRed,60\nBlue,40\n"
SEATS = "name,weight\nChair,5\nClerk,2\n"
VOTES = {"Red": 60, "Blue": 40}
WEIGHTS = {"Chair": 5, "Clerk": 2}


def read(*sources, **options):
    """The election, and its notices as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        election = load(*sources, **options)
    return election, "\n".join(str(w.message) for w in caught if w.category is InputNotice)


def refusal(*sources, **options):
    with pytest.raises(InputError) as caught:
        read(*sources, **options)
    return str(caught.value)


def write(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def folder(path, parties=PARTIES, seats=SEATS):
    write(path / "parties.csv", parties)
    write(path / "seats.csv", seats)
    return path


def votes_of(election):
    return dict(zip(election.parties, election.votes, strict=True))


def weights_of(election):
    return dict(zip(election.seats, election.weights, strict=True))


def exact(amounts):
    return {name: Fraction(amount) for name, amount in amounts.items()}


def csv_text(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def workbook(path, sheets):
    """Write sheets, each a list of rows, in the format of the path's extension."""
    {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}[path.suffix](path, sheets)
    return path


def with_part(path, name, change):
    with zipfile.ZipFile(path) as archive:
        parts = {part: archive.read(part) for part in archive.namelist()}
    parts[name] = change(parts.get(name))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for part, data in parts.items():
            archive.writestr(part, data)
    return path


def _cells(rows):
    for row, cells in enumerate(rows):
        yield from ((row, column, cell) for column, cell in enumerate(cells) if cell is not None)


def _xlsx(path, sheets):
    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, column, cell in _cells(rows):
                (sheet.write_string if isinstance(cell, str) else sheet.write)(row, column, cell)


def _xls(path, sheets):
    import xlwt

    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, column, cell in _cells(rows):
            sheet.write(row, column, cell)
    book.save(str(path))


def _ods(path, sheets):
    from odf import opendocument, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for cells in rows:
            row = table.TableRow()
            for value in cells or [None]:
                cell = table.TableCell()
                if isinstance(value, str):
                    cell = table.TableCell(valuetype="string")
                    cell.addElement(text.P(text=value))
                elif value is not None:
                    cell = table.TableCell(valuetype="float", value=value)
                row.addElement(cell)
            sheet.addElement(row)
        book.spreadsheet.addElement(sheet)
    book.save(str(path))
