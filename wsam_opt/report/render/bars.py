"""Drawing a bar chart, laid out in inches so that each label is known to fit."""

from __future__ import annotations

import math
import string
import textwrap
from itertools import accumulate
from typing import TYPE_CHECKING

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.textpath import text_to_path
from matplotlib.ticker import FuncFormatter, MaxNLocator

from wsam_opt.report.plain import printable
from wsam_opt.report.render.figures import BLUE, INK, ORANGE

if TYPE_CHECKING:
    from wsam_opt.report.charts import Bar, BarChart

_MARGIN = 0.1
_LINE = 0.165  # the height of a line of text
_BAR = 0.25
_THIN_BAR = 0.06
_PAD = 0.06  # above and below a bar
_FOOT = 0.55  # for the axis
_PALE = "#aab2bc"
_LABEL_POINTS = 7.5
_MULTIPLES = ((1e12, " tn"), (1e9, " bn"), (1e6, " m"))


def draw_bars(figure: Figure, chart: BarChart) -> None:
    """The names stand left of the bars, or above them in a narrow figure."""
    width = figure.get_figwidth()
    narrow = width < 5
    remarks = [_width(bar.remark, 8) + 0.12 for bar in chart.bars]
    names = [
        _wrapped(bar.name, max(width - 3 * _MARGIN - remark, 1.0) if narrow else 2.1, 9, lines=2)
        for bar, remark in zip(chart.bars, remarks, strict=True)
    ]
    left = _MARGIN + (0 if narrow else max(_width(line, 9) for n in names for line in n) + 0.12)
    length = width - left - 2 * _MARGIN
    row = _BAR + 2 * _PAD + _THIN_BAR * (chart.bars[0].before is not None)
    heights = [row + narrow * _LINE * len(name) for name in names]
    _add_heading(figure, chart, below=sum(heights) + _FOOT, narrow=narrow)

    height = figure.get_figheight()
    axes = figure.add_axes((left / width, _FOOT / height, length / width, sum(heights) / height))
    # Each bar leaves room for the remark at its end.
    reach = 1.01 * max(
        max(bar.end * length / max(length - remark * (not narrow), 0.5), bar.before or 0)
        for bar, remark in zip(chart.bars, remarks, strict=True)
    )
    reach = reach or 1.0
    axes.set(xlim=(0, reach), ylim=(sum(heights), 0), yticks=[], xlabel=chart.axis)
    axes.spines["left"].set_visible(False)
    axes.xaxis.set_major_locator(MaxNLocator(max(2, int(length * 1.2)), steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))
    axes.tick_params(labelsize=8)

    inch = reach / length  # in units of x; those of y are inches from the top
    for bar, name, bottom in zip(chart.bars, names, accumulate(heights), strict=True):
        middle = bottom - row + _PAD + _BAR / 2
        _draw_bar(axes, bar, middle, inch)
        text, above = "\n".join(name), middle - _BAR / 2 - 0.05
        if narrow:
            axes.text(0, above, text, va="bottom")
            axes.text(reach, above, bar.remark, size=8, ha="right", va="bottom")
        else:
            axes.text(-0.1 * inch, middle, text, ha="right", va="center", linespacing=1.1)
            axes.text(bar.end + 0.08 * inch, middle, bar.remark, size=8, va="center")


def _add_heading(figure: Figure, chart: BarChart, below: float, narrow: bool) -> None:
    """Add the titles and the key, and size the figure to leave so many inches below them."""
    width = figure.get_figwidth()
    title = _wrapped(chart.title, width - 2 * _MARGIN, 11, lines=3, bold=True)
    subtitle = _wrapped(chart.subtitle, width - 2 * _MARGIN, 9, lines=6)
    keys, columns = _keys(chart), 2 if narrow else 4
    key_top = below + 0.06 + 0.22 * math.ceil(len(keys) / columns)
    subtitle_top = key_top + 0.06 + _LINE * len(subtitle)
    title_top = subtitle_top + 0.21 * len(title)
    figure.set_layout_engine("none")
    figure.set_figheight(height := title_top + _MARGIN)
    left = _MARGIN / width
    figure.text(left, title_top / height, "\n".join(title), va="top", size=11, weight="bold")
    figure.text(left, subtitle_top / height, "\n".join(subtitle), va="top")
    if keys:
        figure.legend(
            handles=keys,
            loc="upper left",
            bbox_to_anchor=(left, key_top / height),
            ncols=columns,
            fontsize=8,
            borderpad=0,
            borderaxespad=0.2,
            handlelength=1.2,
        )


def _tick(value: float) -> str:
    for multiple, word in _MULTIPLES:
        if value >= multiple:
            return f"{value / multiple:,g}{word}"
    return f"{value:,g}"


def _draw_bar(axes: Axes, bar: Bar, middle: float, inch: float) -> None:
    top, bottom, start = middle - _BAR / 2, middle + _BAR / 2, 0.0
    boxes = []
    for piece in bar.pieces:
        left, right = start, start + piece.length
        boxes.append(_box(left, right, top, bottom))
        if bar.quota is not None and left < bar.quota < right:  # keep clear of the quota's line
            left, right = max((left, bar.quota), (bar.quota, right), key=lambda s: s[1] - s[0])
        label = _shortened(piece.label, (right - left) / inch - 0.05, _LABEL_POINTS)
        if label and (label == piece.label or len(label) > 5):
            style = {"size": _LABEL_POINTS, "color": INK if piece.stands_out else "white"}
            axes.text((left + right) / 2, middle, label, style, ha="center", va="center_baseline")
        start += piece.length
    colours = [ORANGE if piece.stands_out else BLUE for piece in bar.pieces]
    seam = 0.0 if len(boxes) == 1 else 0.9 if len(boxes) < 30 else 0.4
    pieces = PolyCollection(boxes, facecolors=colours, edgecolors="white", linewidths=seam)
    axes.add_collection(pieces, autolim=False)
    if bar.before:
        thin = _box(0, bar.before, bottom + 0.015, bottom + 0.015 + _THIN_BAR)
        axes.add_collection(PolyCollection([thin], facecolors=_PALE), autolim=False)
    if bar.quota is not None:
        ends = [top - 0.03, bottom + 0.03 + _THIN_BAR * (bar.before is not None)]
        axes.plot([bar.quota] * 2, ends, color=INK, lw=1.8, solid_capstyle="butt", clip_on=False)


def _box(left: float, right: float, top: float, bottom: float) -> list[tuple[float, float]]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _keys(chart: BarChart) -> list[Artist]:
    keys: list[Artist] = [
        Patch(color=colour, label=label)
        for colour, label in zip((BLUE, ORANGE), chart.legend, strict=True)
        if label
    ]
    if chart.bars[0].before is not None:
        keys.append(
            Line2D([], [], color=_PALE, lw=4, solid_capstyle="butt", label="Held at present")
        )
    if chart.bars[0].quota is not None:
        keys.append(Line2D([], [], ls="", marker="|", ms=10, mew=1.8, color=INK, label="Quota"))
    return keys


def _width(text: str, points: float, bold: bool = False) -> float:
    font = FontProperties(size=points, weight="bold" if bold else "normal")
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 72


def _shortened(text: str, room: float, points: float, bold: bool = False) -> str:
    """The text within this many inches, or nothing."""
    text = printable(text)
    keep = min(len(text), int(room * 72 / points * 3))  # no letter is narrower than that
    while keep > 0:
        short = text if keep == len(text) else _abridged(text, keep)
        width = _width(short, points, bold)
        if width <= room:
            return short
        keep = min(keep - 1, int(keep * room / width) + 1)
    return ""


def _abridged(text: str, keep: int) -> str:
    """It keeps whole words at the end, where names tend to differ, and splits no number.

    >>> _abridged("Standing committee 28", 10), _abridged("Lot 12345", 7)
    ('Standing…28', 'Lot…')
    """
    tail = text[-(keep // 3) - 1 :].partition(" ")[2]
    head = text[: keep - len(tail)]
    if text[len(head)].isdigit():
        head = head.rstrip(string.digits)
    return f"{head.rstrip()}…{tail}"


def _wrapped(text: str, room: float, points: float, lines: int, bold: bool = False) -> list[str]:
    text = printable(text)
    if len(text) > 600:
        text = f"{text[:400]}…{text[-100:]}"
    width = _width(text, points, bold)
    if width <= room:
        return [text]
    wrapped = textwrap.wrap(text, max(4, int(0.93 * len(text) * room / width)))
    kept = [*wrapped[: lines - 1], " ".join(wrapped[lines - 1 :])]
    return [_shortened(line, room, points, bold) for line in kept if line]
