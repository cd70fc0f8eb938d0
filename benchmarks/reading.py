"""Time and memory of reading large files, and of refusing those past the limits.

Run ``python -m benchmarks.reading``. Each file is read in a process of its own. Give the folder of
another copy of the package, as in ``python -m benchmarks.reading ../other``, to compare with it.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import xlsxwriter

from tests.formats.helpers import csv_text, folder, workbook, write

READ = """
import sys, time, wsam_opt as ws
try:
    outcome = repr(ws.load(sys.argv[1]))
except ws.InputError as error:
    outcome = "refused: " + str(error).replace(sys.argv[1], "")[:70].replace("\\n", " ")
peak = [line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")][0]
print(f"{time.process_time():5.2f} s CPU {int(peak) // 1024:5} MB  {outcome}")
"""


def tables(seats):
    draw = random.Random(1).randint
    parties = [["name", "votes"], *([f"Party {n}", draw(1, 10**6)] for n in range(1000))]
    rows = ([f"Seat {n}", draw(1, 10**6) / 100, f"Party {n % 1000}"] for n in range(seats))
    return parties, [["name", "weight", "holder"], *rows]


def ods(path, parties, seats):
    """Written as text, since odfpy takes minutes at this size."""

    def cell(value):
        if isinstance(value, str):
            start = '<table:table-cell office:value-type="string">'
            return f"{start}<text:p>{value}</text:p></table:table-cell>"
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in seats)
    with zipfile.ZipFile(workbook(path, {"Parties": parties, "Seats": []})) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheet = f'"Seats">{rows}</table:table>'.encode()
    parts["content.xml"] = parts["content.xml"].replace(b'"Seats"/>', sheet)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return path


def in_euros(path, parties, seats):
    """Each weight has a number format, as in a real inventory."""
    with xlsxwriter.Workbook(path) as book:
        euros = book.add_format({"num_format": '#,##0.00 "€"'})
        for name, rows in (("Parties", parties), ("Seats", seats)):
            sheet = book.add_worksheet(name)
            sheet.set_column(1, 1, 14, euros if rows is seats else None)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def files(root):
    for count in (10_000, 100_000, 100_001, 300_000):
        parties, seats = tables(count)
        (root / f"{count}-csv").mkdir()
        yield folder(root / f"{count}-csv", csv_text(parties), csv_text(seats))
        document = {
            key: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
            for key, rows in (("parties", parties), ("seats", seats))
        }
        yield write(root / f"{count}.json", json.dumps(document))
        yield workbook(root / f"{count}.xlsx", {"Parties": parties, "Seats": seats})
        yield ods(root / f"{count}.ods", parties, seats)
        if count <= 100_000:
            yield in_euros(root / f"{count}-eur.xlsx", parties, seats)
    yield write(root / "deep.json", "[" * 49_000_000)
    yield write(root / "flat.json", '{"votes": [1], "weights": [' + "1.5," * 12_000_000 + "1]}")
    yield write(root / "rows.csv", "s,1\n" * 12_000_000)
    yield write(root / "large.csv", "s,1\n" * 13_000_000)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for source in files(Path(scratch)):
            for home in [Path(__file__).parents[1], *map(Path, sys.argv[1:])]:
                print(f"{source.name:16}{home.resolve().name:12}", end="", flush=True)
                path = {"PYTHONPATH": str(home.resolve())}
                command = [sys.executable, "-c", READ, source]
                subprocess.run(command, check=True, cwd=scratch, env=os.environ | path)
