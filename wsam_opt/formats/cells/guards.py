"""Writing a name so that a spreadsheet keeps it as it is, and reading it back."""

from __future__ import annotations

import re

LONGEST_CELL = 32_767  # in a workbook
CONTINUED = " (continued)"  # ends the header of a column that goes on from the one before it

_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\.?"
# Numbers, dates, times and truths, but for the whole numbers that look the same afterwards.
_CONVERTED = re.compile(
    rf"(?!(?:0|[1-9]\d{{0,10}})\Z)(?:(?=\D*\d)(?:[\d\s.,:/%()$€£¥+-]|(?<=\d)[et](?=[\d+-])|{_MONTH})++"
    r"(?:[ap]m)?|true|false)",
    re.IGNORECASE,
)
_FORMULA = r'(?=[\s"]*[=+@-])'
_BEFORE_FORMULA = re.compile(rf"(?:^(?=\s*[=+@-])|(?<=;){_FORMULA})")
_GUARD = re.compile(rf"^'(?=\s*[=+@-])|(?<=;)'{_FORMULA}")


def guarded(text: str) -> str:
    """With an apostrophe, the mark of text, wherever a spreadsheet would convert or compute.

    >>> print(*map(guarded, ["007", "1/3", "x;=1+1;", "=A1", "12", "Oak"]))
    '007 '1/3 x;'=1+1; '=A1 12 Oak
    """
    return "'" + text if _CONVERTED.fullmatch(text) else _BEFORE_FORMULA.sub("'", text)


def unguarded(text: str) -> str:
    if text.startswith("'") and _CONVERTED.fullmatch(text[1:]):
        return text[1:]
    return _GUARD.sub("", text)


def pieces(text: str) -> list[str]:
    """The text in parts that each fit a cell, cut where no blank would be trimmed away."""
    if len(text.encode("utf-16-le", errors="replace")) <= 2 * LONGEST_CELL:
        return [text]
    half = LONGEST_CELL // 2  # a character may count twice
    return re.findall(rf".{{1,{half}}}(?:\Z|(?<=\S)(?=\S))|.{{1,{half}}}", text, re.DOTALL)
