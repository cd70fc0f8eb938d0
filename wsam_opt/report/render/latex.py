"""A page as a LaTeX fragment, to ``\\input`` into a document."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator

from wsam_opt.report.page import Block, Heading, Items, Page, Table, Text, column_runs
from wsam_opt.report.plain import printable

_PREAMBLE = r"% Needs \usepackage[T1]{fontenc} and \usepackage{array,booktabs,longtable}."
_MATHS = {
    "δ": r"\delta", "ω": r"\omega", "ℓ": r"\ell", "Σ": r"\Sigma", "°": r"^\circ", "∞": r"\infty",
    "×": r"\times", "·": r"\cdot", "−": "-", "→": r"\to", "⇒": r"\Rightarrow", "≤": r"\le",
    "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil",
    "⌉": r"\rceil", "✓": r"\surd", "✗": r"\times", "<": "<", ">": ">", "|": "|",
}  # fmt: skip
_ESCAPES = str.maketrans(
    {mark: "\\" + mark for mark in "&%$#_{}"}
    # Braced, since a row or an item that starts with [ or * would be read as an argument.
    | {mark: "{" + mark + "}" for mark in "[]*"}
    | {mark: f"${command}$" for mark, command in _MATHS.items()}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {'"': r"\textquotedbl{}", "`": r"\textasciigrave{}", "\ufffd": "?"}
)
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0323": "d",
    "\u0327": "c", "\u0328": "k", "\u0331": "b",
}  # fmt: skip
_LOOSE_ACCENTS = re.compile(rf"([^\W_]?)([{''.join(_ACCENTS)}]+)")  # with no composed form
# Each with the characters that it fits in the text width of an article.
_TYPE_SIZES = ((r"\small", 72), (r"\scriptsize", 80))
_WRAPPED = 16  # the characters that a column of text keeps, however tight the room
_PAGE = 3_500  # characters, with 60 more for each row, that surely fit on a page


def render(page: Page) -> str:
    parts = [_PREAMBLE, rf"\section*{{{escaped(page.title)}}}", escaped(page.lead)]
    for block in page.full():
        parts.extend(_block(block))
    parts.append(_small_print(page.footer))
    return "\n\n".join(filter(None, parts)) + "\n"


def escaped(text: str) -> str:
    r"""Plain text as LaTeX.

    >>> print(escaped("S&D: δ ≥ 5%"))
    S\&D: $\delta$ $\ge$ 5\%
    """
    # pdfLaTeX knows é as one character, but no accent that stands by itself after its letter.
    composed = unicodedata.normalize("NFC", printable(text))
    return _LOOSE_ACCENTS.sub(_accented, composed.translate(_ESCAPES)).replace("--", "-{}-")


def _accented(found: re.Match[str]) -> str:
    letter = found[1]
    for mark in found[2]:
        letter = f"\\{_ACCENTS[mark]}{{{letter}}}"
    return letter


def _block(block: Block) -> Iterator[str]:
    match block:
        case Heading():
            yield rf"\subsection*{{{escaped(block.text)}}}"
        case Text():
            yield escaped(block.text)
        case Items() if block.items:
            kind = "enumerate" if block.numbered else "itemize"
            items = "".join(f"\\item {escaped(item)}\n" for item in block.items)
            yield f"\\begin{{{kind}}}\n{items}\\end{{{kind}}}"
        case Table():
            if block.title:
                yield rf"\subsection*{{{escaped(block.title)}}}"
            yield from _table(block)
            yield _small_print(block.note)


def _table(table: Table) -> Iterator[str]:
    """As many tabulars as it takes to stay within the page's width."""
    size, line = _TYPE_SIZES[len(table.columns) > 7]
    rows = [table.columns, *table.texts]
    lengths = [max(map(len, column)) + 1.5 for column in zip(*rows, strict=True)]
    numeric = [table.is_numeric(at) for at in range(len(lengths))]
    least = [n if fixed else min(n, _WRAPPED) for n, fixed in zip(lengths, numeric, strict=True)]
    # Only a longtable can go on over a page.
    kind = "tabular" if sum(map(len, map("".join, rows))) + 60 * len(rows) < _PAGE else "longtable"
    for run in column_runs(least, line):
        wanted = sum(lengths[at] - least[at] for at in run)
        granted = (line - sum(least[at] for at in run)) / wanted if wanted else 1
        columns = ""
        for at in run:
            if granted < 1 and lengths[at] > least[at]:
                share = (least[at] + max(0, granted) * (lengths[at] - least[at]) - 1.5) / line
                columns += rf">{{\raggedright\arraybackslash}}p{{{share:.2f}\linewidth}}"
            else:
                columns += "r" if numeric[at] else "l"
        header, *body = (_row(row[at] for at in run) for row in rows)
        yield "\n".join(
            [
                rf"{{{size}\setlength{{\tabcolsep}}{{3pt}}" + r"\noindent" * (kind == "tabular"),
                rf"\begin{{{kind}}}{{@{{}}{columns}@{{}}}}",
                *(r"\toprule", header, r"\midrule" + r"\endhead" * (kind == "longtable")),
                *body,
                *(r"\bottomrule", rf"\end{{{kind}}}\par\medskip}}"),
            ]
        )


def _row(cells: Iterable[str]) -> str:
    return " & ".join(map(escaped, cells)) + r" \\"


def _small_print(text: str) -> str:
    return text and rf"{{\footnotesize\noindent {escaped(text)}\par}}"
