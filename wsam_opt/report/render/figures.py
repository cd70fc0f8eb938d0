"""The chart style, and charts as figures and as files. Importing this loads matplotlib."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font, get_font_names
from matplotlib.text import Text

from wsam_opt.report.page import Chart

# Okabe and Ito's palette, whose colours stay apart under the common colour blindnesses.
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7", "#f0e442")
BLUE, ORANGE = PALETTE[:2]
INK, GREY, FAINT = "#1b1f24", "#6b7480", "#e3e6ea"
WIDE, NARROW = 8.0, 3.8  # inches

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a name with two "$" stays text
    "text.usetex": False,
    "text.color": INK,
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "axes.prop_cycle": f"cycler(color={list(PALETTE)})",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.facecolor": "white",
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.formatter.useoffset": False,
    "grid.color": FAINT,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
    "figure.facecolor": "white",
    "svg.fonttype": "none",  # labels stay text, which can be searched and read out
    "svg.hashsalt": "wsam",
    "pdf.fonttype": 42,
}
# With no date in it, the same chart gives the same file.
_METADATA: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(["Date", "Creator", "Format", "Type"]),
    "pdf": {"CreationDate": None},
}


# Tried, where installed, for the letters that matplotlib's own font lacks.
_WIDER_FONTS = (
    "Noto Sans CJK JP", "Noto Sans CJK SC", "WenQuanYi Zen Hei", "Droid Sans Fallback",
    "Noto Sans Devanagari", "Noto Sans Thai", "Arial Unicode MS", "Hiragino Sans",
    "Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI",
)  # fmt: skip


@cache
def _fonts() -> list[str]:
    installed = set(get_font_names())
    return ["sans-serif", *(name for name in _WIDER_FONTS if name in installed)]


@contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.rc_context(_STYLE | {"font.family": _fonts()}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # `render` says it once
        yield


class StyledFigure(Figure):
    """A figure that keeps the style when drawn later, and shows in a notebook without pyplot."""

    def draw(self, renderer: Any) -> None:
        with _styled():
            super().draw(renderer)

    def savefig(self, *args: Any, **options: Any) -> None:
        with _styled():
            super().savefig(*args, **options)

    def _repr_png_(self) -> bytes:
        return _saved(self, "png", dpi=110)


def figure_of(chart: Chart, width: float = WIDE) -> Figure:
    with _styled():
        figure = StyledFigure(figsize=(width, 4), layout="constrained")
        chart.draw(figure)
    return figure


def render(chart: Chart, kind: str, width: float = WIDE) -> bytes:
    """The chart as an "svg", "png" or "pdf" file."""
    figure = figure_of(chart, width)
    if kind != "svg" and (missing := _undrawable(figure)):
        warnings.warn(
            f'No font at hand has letters such as "{missing[:3]}", so the chart shows boxes for '
            "them. Save it as .svg or .html, which use the reader's fonts.",
            stacklevel=2,
        )
    return _saved(figure, kind, dpi=200)


def _undrawable(figure: Figure) -> str:
    letters = {letter for label in figure.findobj(Text) for letter in label.get_text()}
    return "".join(sorted(filter(str.isalnum, fonts_for(letters)[1])))


def font_file(family: str, weight: str = "normal") -> str:
    with _styled():
        return str(findfont(FontProperties(family=[family], weight=weight)))


def fonts_for(letters: set[str]) -> tuple[list[str], set[str]]:
    """The files of the wider fonts that these letters need, and the letters that none has."""
    needed = []
    for family in _fonts():
        font = get_font(file := font_file(family))
        if found := {letter for letter in letters if font.get_char_index(ord(letter))}:
            needed += [file] * (family != "sans-serif")
            letters = letters - found
    return needed, letters


def _saved(figure: Figure, kind: str, dpi: int) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=dpi, metadata=_METADATA.get(kind))
    return buffer.getvalue()
