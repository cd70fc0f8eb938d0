"""From what the user names to an estate."""

from __future__ import annotations

from collections.abc import Iterable

from wsam_opt.core.names import as_names
from wsam_opt.estates.estate import Estate, estate_from_lines
from wsam_opt.estates.reading.documents import read_document
from wsam_opt.estates.reading.files import estate_files, read_files
from wsam_opt.formats.atomic import StrPath
from wsam_opt.formats.faults import Findings
from wsam_opt.formats.options import Options, decimal_mark, separator_mark


def load_estate(
    *sources: StrPath,
    heir_column: str | None = None,
    share_column: str | None = None,
    asset_column: str | None = None,
    value_column: str | None = None,
    fixed_column: str | None = None,
    quantity_column: str | None = None,
    keep_row: str | Iterable[str] | None = None,
    leave_out: str | Iterable[str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> Estate:
    """Read an estate from a JSON file, a saved division, a workbook, or tables or their folder.

    One table lists the heirs or creditors. The other is the inventory, whose column ``kind`` says
    asset, cash or debt. All faults are raised as one ``InputError``, and whatever is assumed or
    left out is warned of as an ``InputNotice``. The options are those of ``load``.
    """
    options = Options(
        party_column=heir_column,
        votes_column=share_column,
        seat_column=asset_column,
        weight_column=value_column,
        fixed_column=fixed_column,
        quantity_column=quantity_column,
        keep_row=() if keep_row is None else as_names(keep_row),
        leave_out=() if leave_out is None else as_names(leave_out),
        decimal=decimal_mark(decimal),
        encoding=encoding,
        separator=separator_mark(separator),
        parties_in="rows",
    )
    findings = Findings()
    findings.paths = estate_files(*sources)
    lines = read_files(" and ".join(map(str, sources)), options, findings)
    return estate_from_lines(lines, options, findings)


def estate_from_document(document: object, origin: str = "The document") -> Estate:
    """The estate in a parsed JSON file. ``origin`` names it in messages."""
    findings = Findings()
    return estate_from_lines(read_document(document, origin, findings), Options(), findings)
