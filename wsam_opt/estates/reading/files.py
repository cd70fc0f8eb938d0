"""The files of an estate. All their tables count, since one that is passed over may list debts."""

from __future__ import annotations

from pathlib import Path

from wsam_opt.errors import InputError
from wsam_opt.estates.reading.documents import read_document
from wsam_opt.estates.reading.lines import Lines
from wsam_opt.estates.reading.tables import read_tables
from wsam_opt.formats.atomic import StrPath
from wsam_opt.formats.documents.text import parse_json
from wsam_opt.formats.faults import Findings, Place
from wsam_opt.formats.grids.grid import Grid
from wsam_opt.formats.grids.workbook import Workbook
from wsam_opt.formats.options import Options
from wsam_opt.formats.sources import files_beside, opened, source_files

_SOURCES = (
    "Give a JSON file, a workbook, a table of heirs and an inventory, or a folder with those. "
    "`wsam template --estate estate.xlsx` writes an example."
)


def estate_files(*sources: StrPath) -> list[Path]:
    """The files that ``load_estate`` reads for these sources."""
    if not sources:
        raise InputError(f"No estate is given. {_SOURCES}")
    files = [file for source in sources for file in source_files(source)]
    if not files:
        raise InputError(f"{sources[0]} is an election, not an estate. {_SOURCES}")
    if len(sources) == 1 and Path(sources[0]).expanduser().is_dir():
        files += files_beside(files)
    if len({file.resolve() for file in files}) < len(files):
        raise InputError(f"A file is given twice. {_SOURCES}")
    return files


def read_files(origin: str, options: Options, findings: Findings) -> Lines:
    grids: list[Grid] = []
    for file, content in opened(findings.paths, options, findings):
        if isinstance(content, Workbook):
            grids += content.visible_grids()
            for hidden in content.passed_over():
                findings.notice(Place(""), f"Hidden, and so not used: {hidden}.")
        elif isinstance(content, Grid):
            grids.append(content)
        elif len(findings.paths) == 1:
            return read_document(parse_json(content, str(file)), str(file), findings)
        else:
            raise InputError(f"{file} is JSON, which holds a whole estate. Give it alone.")
    return read_tables(grids, origin, options, findings)
