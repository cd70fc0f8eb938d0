"""Drawing a bar chart, laid out in inches so that each label is known to fit."""

from __future__ import annotations

import math
import string
from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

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
from wsam_opt.report.render.figures import BLUE, GREY, INK, ORANGE

if TYPE_CHECKING:
    from wsam_opt.report.charts import Bar, BarChart

_MARGIN = 0.1
_LINE = 0.165  # the height of a line of text
_BAR = 0.29
_THIN_BAR = 0.06
_PAD = 0.06  # above and below a bar
_FOOT = 0.55  # for the axis
_PALE = "#aab2bc"
_LABEL_POINTS = 7.5
_KEY_LINE = 0.135  # the height of a line of the names under a bar
_MOST_KEYED = len(string.ascii_lowercase)
_MULTIPLES = ((1e12, " tn"), (1e9, " bn"), (1e6, " m"))


class _Labels(NamedTuple):
    inside: list[tuple[float, str]]  # for each piece, the middle of its label, and that label
    under: list[str]  # the lines that spell out what did not fit


def draw_bars(figure: Figure, chart: BarChart) -> None:
    """The names stand left of the bars, or above them in a narrow figure."""
    width = figure.get_figwidth()
    narrow = width < 5
    remarks = [_width(bar.remark, 8) + 0.12 for bar in chart.bars]
    names = [
        _wrapped(bar.name, max(width - 3 * _MARGIN - remark, 1.0) if narrow else 2.1, 9)
        for bar, remark in zip(chart.bars, remarks, strict=True)
    ]
    left = _MARGIN + (0 if narrow else max(_width(line, 9) for n in names for line in n) + 0.12)
    length = width - left - 2 * _MARGIN
    row = _BAR + 2 * _PAD + _THIN_BAR * (chart.bars[0].before is not None)
    # Each bar leaves room for the remark at its end.
    reach = 1.01 * max(
        max(bar.end * length / max(length - remark * (not narrow), 0.5), bar.before or 0)
        for bar, remark in zip(chart.bars, remarks, strict=True)
    )
    reach = reach or 1.0
    inch = reach / length  # in units of x; those of y are inches from the top
    labels = [_labels(bar, inch, length, chart.unnamed) for bar in chart.bars]
    above = [_LINE * len(name) if narrow else max(_LINE * len(name) - row, 0) / 2 for name in names]
    heights = [
        over + row + max(0 if narrow else over, _KEY_LINE * len(own.under))
        for over, own in zip(above, labels, strict=True)
    ]
    _add_heading(figure, chart, below=sum(heights) + _FOOT, narrow=narrow)

    height = figure.get_figheight()
    axes = figure.add_axes((left / width, _FOOT / height, length / width, sum(heights) / height))
    axes.set(xlim=(0, reach), ylim=(sum(heights), 0), yticks=[])
    axes.set_xlabel("\n".join(_wrapped(chart.axis, length, 9)))
    axes.spines["left"].set_visible(False)
    axes.xaxis.set_major_locator(MaxNLocator(max(2, int(length * 1.2)), steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))
    axes.tick_params(labelsize=8)

    tops = accumulate(heights[:-1], initial=0.0)
    for bar, name, own, top, over in zip(chart.bars, names, labels, tops, above, strict=True):
        middle = top + over + _PAD + _BAR / 2
        _draw_bar(axes, bar, own, middle)
        for number, line in enumerate(own.under):
            level = top + over + row - 0.02 + number * _KEY_LINE
            axes.text(0, level, line, size=_LABEL_POINTS, color=GREY, va="top")
        text, base = "\n".join(name), middle - _BAR / 2 - 0.05
        if narrow:
            axes.text(0, base, text, va="bottom")
            axes.text(reach, base, bar.remark, size=8, ha="right", va="bottom")
        else:
            axes.text(-0.1 * inch, middle, text, ha="right", va="center", linespacing=1.1)
            axes.text(bar.end + 0.08 * inch, middle, bar.remark, size=8, va="center")


def _add_heading(figure: Figure, chart: BarChart, below: float, narrow: bool) -> None:
    """Add the titles and the key, and size the figure to leave so many inches below them."""
    width = figure.get_figwidth()
    title = _wrapped(chart.title, width - 2 * _MARGIN, 11, bold=True)
    subtitle = _wrapped(chart.subtitle, width - 2 * _MARGIN, 9)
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


def _labels(bar: Bar, inch: float, length: float, unnamed: str) -> _Labels:
    """A name that its piece cannot hold whole stands under the bar, and a letter in its place."""
    inside, rooms, start = [], [], 0.0
    for piece in bar.pieces:
        left, right = start, (start := start + piece.length)
        if bar.quota is not None and left < bar.quota < right:  # keep clear of the quota's line
            left, right = max((left, bar.quota), (bar.quota, right), key=lambda s: s[1] - s[0])
        rooms.append((right - left) / inch - 0.05)
        inside.append(((left + right) / 2, _fitted(printable(piece.label), rooms[-1])))
    crowded = [at for at, piece in enumerate(bar.pieces) if piece.label and not inside[at][1]]
    if len(crowded) > _MOST_KEYED:
        return _Labels(inside, _wrapped(unnamed.replace("{}", str(len(crowded))), length, 8))
    lines: list[str] = []
    for letter, at in zip(string.ascii_lowercase, crowded, strict=False):
        inside[at] = inside[at][0], letter if rooms[at] > 0.02 else ""
        entry = f"({letter}) {printable(bar.pieces[at].label)}"
        if lines and _width(f"{lines[-1]}  {entry}", _LABEL_POINTS) <= length:
            lines[-1] += f"  {entry}"
        else:
            lines += _wrapped(entry, length, _LABEL_POINTS)
    return _Labels(inside, lines)


def _fitted(label: str, room: float) -> str:
    """The label on one line or two, with no word broken, or else nothing."""
    if len(label) * _LABEL_POINTS / 72 / 4 > 2 * room:  # no letter is narrower than that
        return ""
    lines = _wrapped(label, room, _LABEL_POINTS)
    fits = len(lines) <= 2 and all(_width(line, _LABEL_POINTS) <= room for line in lines)
    return "\n".join(lines) if fits and " ".join(lines) == label else ""


def _draw_bar(axes: Axes, bar: Bar, labels: _Labels, middle: float) -> None:
    top, bottom, start = middle - _BAR / 2, middle + _BAR / 2, 0.0
    boxes = []
    for piece, (centre, label) in zip(bar.pieces, labels.inside, strict=True):
        boxes.append(_box(start, start + piece.length, top, bottom))
        if label:
            style = {"size": _LABEL_POINTS, "color": INK if piece.stands_out else "white"}
            level = "center" if "\n" in label else "center_baseline"
            axes.text(centre, middle, label, style, ha="center", va=level, linespacing=1.0)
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
        keys.append(Line2D([], [], ls="", marker="|", ms=10, mew=1.8, color=INK, label=chart.quota))
    return keys


def _width(text: str, points: float, bold: bool = False) -> float:
    font = FontProperties(size=points, weight="bold" if bold else "normal")
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 72


def _wrapped(text: str, room: float, points: float, bold: bool = False) -> list[str]:
    """All of the text, in lines of this many inches. Only a word that is longer is broken."""
    text, width = printable(text), partial(_width, points=points, bold=bold)
    lines: list[str] = []
    while (end := _reach(text, room, points, width)) < len(text):
        space = text.rfind(" ", 1, end + 1)
        lines.append(text[: space if space > 0 else end])
        text = text[space + 1 if space > 0 else end :]
    return [*lines, text]


def _reach(text: str, room: float, points: float, width: Callable[[str], float]) -> int:
    """How many letters fit, and at least one. Measuring is slow, so each try is a proportion."""
    end = min(len(text), max(1, int(room * 72 / points * 4)))
    while end > 1 and (taken := width(text[:end])) > room:
        end = max(1, min(end - 1, int(end * room / taken) + 1))
    return end
