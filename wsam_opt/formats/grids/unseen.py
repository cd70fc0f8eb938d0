"""What the workbook library does not report of a sheet, and the bounds that it does not keep.

It fills the whole rectangle between a sheet's first and last cell, reports an error such as #N/A as
an empty cell, and knows neither hidden rows nor number formats.
"""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from xml.parsers import expat

from wsam_opt.core.limits import MAX_FILE_BYTES
from wsam_opt.errors import InputError
from wsam_opt.formats.cells.numerals import PERCENT, NumberFormat, currency
from wsam_opt.formats.grids.grid import column_letters

MOST_CELLS = 10_000_000
MOST_TEXT = 4 * MAX_FILE_BYTES  # once each use of a shared or repeated cell is written out
BUILT_IN_FORMATS = {2: "0.00", 9: "0%", 10: "0.00%"}

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([$£¥₠-⃀])')


@dataclass
class Unseen:
    """By the number of the row, and then of the column."""

    texts: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    formats: dict[int, dict[int, NumberFormat]] = field(default_factory=lambda: defaultdict(dict))
    hidden_rows: set[int] = field(default_factory=set)
    is_known: bool = True


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat | None:
    """What a format code adds to the meaning of a number, if anything.

    >>> number_format("000"), number_format('#,##0.00 "EUR"').unit, number_format("General")
    (NumberFormat(unit='', digits=3, places=0), '€', None)
    """
    literals: list[str] = []

    def noted(found: re.Match[str]) -> str:
        literals.append("".join(filter(None, found.groups())))
        return ""

    pattern = _LITERAL.sub(noted, code[:255]).partition(";")[0].strip()
    unit = PERCENT if PERCENT in pattern else next(filter(None, map(currency, literals)), "")
    unit = unit or currency("".join(literals).strip("-( )"))
    padded = re.fullmatch(r"(0+)(?:\.(0+))?", pattern)
    digits, places = (len(padded[1]), len(padded[2] or "")) if padded else (1, 0)
    return NumberFormat(unit, digits, places) if unit or digits > 1 or places else None


def xml_parser() -> expat.XMLParserType:
    """One that takes no entities of a file's own, since a few could unfold into gigabytes."""

    def refuse(*_: object) -> None:
        raise expat.ExpatError("a workbook declares no entities")

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse
    parser.buffer_text = True
    return parser


def check_extent(height: int, width: int, origin: str, elsewhere: int = 0) -> None:
    if height * width + elsewhere > MOST_CELLS:
        raise InputError(
            f"{origin}: cells are in use as far as row {height:,} and column "
            f"{column_letters(width - 1)}, which spans more than the limit of {MOST_CELLS:,} "
            "cells. Delete the stray cells, or copy the tables into a new file."
        )


def damaged(origin: str) -> InputError:
    return InputError(
        f"{origin} cannot be opened as a workbook: it is damaged, cut short, or of another kind. "
        "Open it in a spreadsheet program, and save it as xlsx, ods or CSV."
    )
