"""From what the user names to an election: a data set, one or two files, or a folder."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from wsam_opt.core.adjustments import seat_count
from wsam_opt.core.labels import Nouns
from wsam_opt.core.names import as_names, join_names, suggestion, term_key
from wsam_opt.datasets import DATASETS, dataset_text
from wsam_opt.election import Election, Figures
from wsam_opt.errors import InputError
from wsam_opt.formats.atomic import StrPath
from wsam_opt.formats.cells.headers import plainly_named
from wsam_opt.formats.documents.election import election_from_saved
from wsam_opt.formats.documents.text import parse_json
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.files import read_bytes
from wsam_opt.formats.grids.decoding import decode
from wsam_opt.formats.grids.delimited import read_delimited
from wsam_opt.formats.grids.grid import Grid
from wsam_opt.formats.grids.workbook import Workbook, check_named_sheets
from wsam_opt.formats.listing import KINDS
from wsam_opt.formats.options import Options, decimal_mark, direction, separator_mark
from wsam_opt.formats.tables.pairing import pair_tables
from wsam_opt.formats.tables.rows import election_from_tables

_TEXT_TABLES = (".csv", ".tsv", ".tab", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_WORKBOOK_STARTS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_JSON_STARTS = ('{"', "{\n", "{\r", "{ ")
_OTHER_KINDS = {
    b"%pdf": "a PDF file",
    b"\x1f\x8b": "a compressed file",
    b"\x89png": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a text document",
    b"<?xml": "an XML file",
    b"<!doctype": "a web page",
    b"<html": "a web page",
    b"<table": "a web page",
}
_MOST_FILES = 12
_SOURCES = (
    "Give a data set's name, a JSON file, a workbook, a table of parties and one of seats, "
    "or a folder with those two."
)


def load(
    *sources: StrPath,
    party_column: str | None = None,
    votes_column: str | None = None,
    seat_column: str | None = None,
    weight_column: str | None = None,
    holder_column: str | None = None,
    parties_sheet: str | None = None,
    seats_sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    fixed_column: str | None = None,
    quantity_column: str | None = None,
    tiebreak_column: str | None = None,
    parties_in: str | None = None,
    add_up: bool | None = None,
    keep_row: str | Iterable[str] | None = None,
    leave_out: str | Iterable[str] | None = None,
    threshold: object = None,
    seats: int | None = None,
    quantity: Figures | None = None,
    tiebreak: Figures | None = None,
    title: str | None = None,
    unit: str | None = None,
    nouns: Nouns | None = None,
) -> Election:
    """Read a bundled data set, a JSON file, a workbook, two tables, or a folder with two tables.

    A file that is broken, or open to two readings, raises one ``InputError`` with all its faults
    and their remedies. Whatever is left out or assumed is warned of as an ``InputNotice``, and kept
    in the election's ``notices``. Its ``reading`` says which columns were used, with their sums.

    These options settle what a file leaves open:

    - ``party_column``, ``votes_column`` and the like: a header, a letter, or a number from 1.
    - ``parties_sheet``, ``seats_sheet``: a sheet's name.
    - ``decimal`` ("point" or "comma"), ``encoding`` and ``separator``.
    - ``parties_in``: "rows" or "columns". ``add_up``: sum the rows that share a party's name.
    - ``keep_row``: names that count though they look like a total, "Others" or a debt.

    These change the election:

    - ``leave_out``: the names of parties or seats to drop.
    - ``threshold``: a share such as "5%". A party below it counts as having no votes.
    - ``seats``: that many seats of weight 1, so that a table of parties is enough.
    - ``quantity``, ``tiebreak``: figures in order or by name, in place of those columns.
    - ``title``, ``unit``, ``nouns``: the words of its reports, in place of the file's own.

    >>> load("ni-2024").parties
    ('Sinn Féin', 'DUP', 'Alliance', 'UUP', 'SDLP')
    >>> print(load("ni-2024").reading)  # doctest: +ELLIPSIS
    5 parties from ni-2024, total votes ...
    """
    options = Options(
        party_column=party_column,
        votes_column=votes_column,
        seat_column=seat_column,
        weight_column=weight_column,
        holder_column=holder_column,
        parties_sheet=parties_sheet,
        seats_sheet=seats_sheet,
        decimal=decimal_mark(decimal),
        encoding=encoding,
        separator=separator_mark(separator),
        fixed_column=fixed_column,
        quantity_column=quantity_column,
        tiebreak_column=tiebreak_column,
        parties_in=direction(parties_in),
        add_up=bool(add_up),
        keep_row=() if keep_row is None else as_names(keep_row),
        leave_out=() if leave_out is None else as_names(leave_out),
        threshold=threshold,
        seats=None if seats is None else seat_count(seats),
        quantity=quantity,
        tiebreak=tiebreak,
    )
    return _read(sources, options).with_wording(title=title, unit=unit, nouns=nouns)


def _read(sources: tuple[StrPath, ...], options: Options) -> Election:
    findings = Findings()
    files = findings.paths = source_files(*sources)
    origin = " and ".join(os.fspath(source) for source in sources)
    if not files:
        return _from_json(dataset_text(_dataset(sources[0]) or ""), origin, options, findings)
    books, grids = [], list[Grid]()
    for file, content in opened(files, options, findings):
        if isinstance(content, Workbook):
            books.append(content)
            grids += content.grids(options)
            findings.unused += content.passed_over()
        elif isinstance(content, Grid):
            grids.append(content)
        elif len(files) == 1:
            return _from_json(content, str(file), options, findings)
        else:
            raise InputError(f"{file} is JSON, which holds a whole election. Give it alone.")
    check_named_sheets(books, origin, options)
    is_ordered = len(files) == len(sources)
    tables = pair_tables(grids, origin, options, findings, is_ordered)
    return election_from_tables(*tables, options, findings)


def opened(
    files: Iterable[Path], options: Options, findings: Findings
) -> Iterator[tuple[Path, Workbook | Grid | str]]:
    """Each file as a workbook, as the grid of a text table, or as the text of JSON."""
    contents = {file: _content(file) for file in files}
    for file, data in contents.items():
        if data.startswith(_WORKBOOK_STARTS):
            yield file, Workbook(data, str(file), file.stem, findings)
            continue
        text = decode(data, str(file), options.encoding, findings, list(contents.values()))
        if file.suffix.lower() == ".json" or text[:1000].lstrip().startswith(_JSON_STARTS):
            yield file, text
        else:
            yield file, read_delimited(text, str(file), file.stem, options.separator, findings)


def files_beside(files: Sequence[Path]) -> list[Path]:
    """The other tables in the folder of these, that have the same extension."""
    alike = (file for file in files[0].parent.iterdir() if file.suffix == files[0].suffix)
    return sorted(file for file in alike if _is_visible(file) and file not in files)


def source_files(*sources: StrPath) -> list[Path]:
    """The files that ``load`` reads for these sources. A bundled data set has none."""
    for source in sources:
        if not isinstance(source, str | os.PathLike):
            raise InputError(f"This {type(source).__name__} is not a source. {_SOURCES}")
    if not 1 <= len(sources) <= 2:
        raise InputError(f"There are {len(sources) or 'no'} sources. {_SOURCES}")
    if len(sources) == 1 and _dataset(sources[0]):
        return []
    paths = list(map(_existing, sources))
    if len(paths) == 1:
        return _files_in(paths[0]) if paths[0].is_dir() else paths
    if folder := next(filter(Path.is_dir, paths), None):
        raise InputError(f"{folder} is a folder, so it must be the only source. {_SOURCES}")
    if paths[0].samefile(paths[1]):
        raise InputError(f"{paths[0]} is given twice. {_SOURCES}")
    return paths


def is_election_file(path: StrPath) -> bool:
    """Whether a file of this name can hold a whole election."""
    return _is_visible(Path(path)) and Path(path).suffix.lower() in (".json", *_WORKBOOKS)


def _is_visible(path: Path) -> bool:
    return not path.name.startswith((".", "~$"))  # as are the lock files of open workbooks


def _dataset(source: StrPath) -> str | None:
    """The data set of this name, unless the user has a file or folder of their own so named."""
    name = next((n for n in DATASETS if n == os.fspath(source).lower().replace("_", "-")), None)
    return name if name and not Path(source).exists() else None


def _existing(source: StrPath) -> Path:
    typed = os.fspath(source)
    path = Path(os.path.expanduser(typed))  # noqa: PTH111 (Path's raises on "~nobody")
    if typed and os.path.exists(path):  # noqa: PTH110 (Path's raises on a long name)
        return path
    if _dataset(source):
        raise InputError(f"{typed} is a whole election, so it must be the only source.")
    if "://" in typed:
        raise InputError(f"{quoted(typed)} is an address. Download the file, and give its path.")
    try:
        nearby = [str(other) for other in path.parent.iterdir() if _is_visible(other)]
    except (OSError, ValueError):
        nearby = []
    names = {Path(name).name: name for name in [*nearby[:2000], *DATASETS]}
    remedy = suggestion(path.name, names)
    if not remedy.startswith("Did you mean") or not term_key(typed):
        remedy = f"Check the path, or name a data set: {', '.join(DATASETS)}."
    raise InputError(f'There is no file, folder or data set "{typed[:300]}". {remedy}')


def _files_in(folder: Path) -> list[Path]:
    try:
        files = sorted(file for file in folder.iterdir() if _is_visible(file) and file.is_file())
    except OSError as error:
        raise InputError(f"Cannot read {folder}: {error.strerror}. Check its rights.") from None
    tables = [file for file in files if file.suffix.lower() in _TEXT_TABLES + _WORKBOOKS]
    stems = plainly_named([file.stem for file in tables])
    if all(stems):
        return [file for file in tables if file.stem in stems]
    texts = [file for file in tables if file.suffix.lower() in _TEXT_TABLES]
    whole = list(filter(is_election_file, files))
    if len(whole) == 1 and not [file for file in texts if file.suffix.lower() != ".txt"]:
        return whole
    chosen = texts if len(texts) > 1 else tables
    if not chosen or len(chosen) > _MOST_FILES:
        found = join_names([file.name for file in files]) or "no files"
        raise InputError(
            f"The folder {folder} has {found}. It needs parties.csv and seats.csv, "
            "or name the files themselves."
        )
    return chosen


def _content(file: Path) -> bytes:
    data = read_bytes(file)
    start = data[:200].lstrip(b"\xef\xbb\xbf \t\r\n").lower()
    for mark, kind in _OTHER_KINDS.items():
        if start.startswith(mark):
            raise InputError(f"{file} is {kind}. Save its tables as CSV, xlsx, xls or ods.")
    return data


def _from_json(text: str, origin: str, options: Options, findings: Findings) -> Election:
    is_told = any(options.columns(kind) or options.sheet(kind) for kind in KINDS)
    if is_told or options.separator or options.parties_in or options.add_up:
        findings.notice(Place(origin), "the options for columns and sheets apply to tables only.")
    document = parse_json(text, origin)
    keys = set(document) if isinstance(document, dict) else set()
    if keys & {"heirs", "creditors", "assets"} and not keys & {"parties", "votes"}:
        raise InputError(f"{origin} holds an estate, not an election. Use `wsam estate`.")
    return election_from_saved(document, origin, options, findings)
