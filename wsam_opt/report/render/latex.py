"""A page as a LaTeX fragment, to ``\\input`` into a document."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from wsam_opt.report.page import Block, Heading, Items, Page, Table, Text
from wsam_opt.report.plain import printable

_PREAMBLE = r"% Needs \usepackage[T1]{fontenc} and \usepackage{booktabs,longtable}."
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
_LINE = 78  # characters of \small type in the text width of an article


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
    return printable(text).translate(_ESCAPES).replace("--", "-{}-")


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
            yield "\n".join(_table(block))
            yield _small_print(block.note)


def _table(table: Table) -> Iterator[str]:
    rows = table.texts
    lengths = [max(map(len, column)) + 2 for column in zip(table.columns, *rows, strict=True)]
    numeric = [table.is_numeric(at) for at in range(len(lengths))]
    long = [at for at, length in enumerate(lengths) if length > 18 and not numeric[at]]
    kinds = ["r" if is_numeric else "l" for is_numeric in numeric]
    if sum(lengths) > _LINE and long:
        wanted = sum(lengths[at] for at in long)
        room = _LINE - (sum(lengths) - wanted)
        for at in long:
            share = max(16, room * lengths[at] / wanted) / _LINE
            kinds[at] = rf"p{{{share:.2f}\linewidth}}"
    size = r"\scriptsize" if len(lengths) > 8 else r"\small"
    yield rf"{{{size}\setlength{{\tabcolsep}}{{4pt}}"
    yield rf"\begin{{longtable}}{{@{{}}{''.join(kinds)}@{{}}}}"
    yield from (r"\toprule", _row(table.columns), r"\midrule", r"\endhead")
    yield from map(_row, rows)
    yield from (r"\bottomrule", r"\end{longtable}}")


def _row(cells: Iterable[str]) -> str:
    return " & ".join(map(escaped, cells)) + r" \\"


def _small_print(text: str) -> str:
    return text and rf"{{\footnotesize\noindent {escaped(text)}\par}}"
