"""Drawing a bar chart, laid out in inches so that each label is known to fit."""

from __future__ import annotations

import textwrap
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

from wsam_opt.report.page import printable
from wsam_opt.report.render.figures import BLUE, GREY, INK, ORANGE

if TYPE_CHECKING:
    from wsam_opt.report.charts import Bar, BarChart

_MARGIN = 0.1
_LINE = 0.165  # the height of a line of text
_BAR = 0.25
_LABEL_POINTS = 7.5
_MULTIPLES = ((1e12, " tn"), (1e9, " bn"), (1e6, " m"))


def draw_bars(figure: Figure, chart: BarChart) -> None:
    """The names stand left of the bars, or above them in a narrow figure."""
    width = figure.get_figwidth()
    narrow, room = width < 5, width - 2 * _MARGIN
    remarks = max(_width(bar.remark, 8) for bar in chart.bars) + 0.12
    name_room = max(room - remarks, 1.2) if narrow else 2.1
    names = [_wrapped(bar.name, name_room, 9, lines=2) for bar in chart.bars]
    widest = max(_width(line, 9) for name in names for line in name)
    left = _MARGIN if narrow else _MARGIN + widest + 0.12
    length = width - left - _MARGIN - (0 if narrow else remarks)
    heights = [_BAR + (0.15 + _LINE * len(name) if narrow else 0.14) for name in names]

    title = _wrapped(chart.title, room, 11, lines=3, bold=True)
    subtitle = _wrapped(chart.subtitle, room, 9, lines=5)
    keys = _keys(chart)
    key_columns = 2 if narrow else 4
    key_top = _MARGIN + 0.2 * len(title) + _LINE * len(subtitle) + 0.06
    top = key_top + 0.22 * -(-len(keys) // key_columns) + 0.06
    height = top + sum(heights) + 0.55
    figure.set_layout_engine("none")
    figure.set_figheight(height)

    inches = figure.dpi_scale_trans
    for lines, below, style in (
        (title, 0.0, {"size": 11, "weight": "bold"}),
        (subtitle, 0.2 * len(title), {"size": 9}),
    ):
        at = height - _MARGIN - below
        figure.text(_MARGIN, at, "\n".join(lines), style, va="top", transform=inches)
    if keys:
        figure.legend(
            handles=keys,
            loc="upper left",
            bbox_to_anchor=(_MARGIN / width, 1 - key_top / height),
            ncols=key_columns,
            fontsize=8,
            borderpad=0,
            borderaxespad=0.2,
            handlelength=1.2,
        )

    axes = figure.add_axes((left / width, 0.55 / height, length / width, sum(heights) / height))
    reach = _set_scale(axes, chart, sum(heights), length)
    across = axes.get_yaxis_transform()  # x from 0 to 1 along the axes, y in inches from the top
    row_top = 0.0
    for bar, name, row_height in zip(chart.bars, names, heights, strict=True):
        middle = row_top + row_height - 0.07 - _BAR / 2
        _draw_bar(axes, bar, middle, length / reach)
        text, above = "\n".join(name), middle - _BAR / 2 - 0.07
        if narrow:
            axes.text(0, above, text, va="bottom", transform=across)
            axes.text(1, above, bar.remark, size=8, ha="right", va="bottom", transform=across)
        else:
            end = max(sum(piece.length for piece in bar.pieces), bar.quota or 0)
            axes.text(-0.1 / length, middle, text, ha="right", va="center", transform=across)
            axes.text(end / reach + 0.08 / length, middle, bar.remark, size=8, va="center",
                      transform=across)  # fmt: skip
        row_top += row_height


def _set_scale(axes: Axes, chart: BarChart, depth: float, length: float) -> float:
    ends = (
        max(sum(piece.length for piece in bar.pieces), bar.quota or 0, bar.before or 0)
        for bar in chart.bars
    )
    reach = 1.015 * max(ends) or 1.0
    axes.set(xlim=(0, reach), ylim=(depth, 0), yticks=[], xlabel=chart.axis)
    axes.spines["left"].set_visible(False)
    axes.xaxis.set_major_locator(MaxNLocator(max(2, int(length * 1.2)), steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))
    axes.tick_params(labelsize=8)
    return reach


def _tick(value: float) -> str:
    for multiple, word in _MULTIPLES:
        if value >= multiple:
            return f"{value / multiple:,g}{word}"
    return f"{value:,g}"


def _draw_bar(axes: Axes, bar: Bar, middle: float, inches_per_unit: float) -> None:
    low, high, start = middle + _BAR / 2, middle - _BAR / 2, 0.0
    outlines = []
    for piece in bar.pieces:
        end = start + piece.length
        outlines.append([(start, low), (end, low), (end, high), (start, high)])
        label = _shortened(piece.label, piece.length * inches_per_unit - 0.05, _LABEL_POINTS)
        if label == piece.label or len(label) > 4:
            colour = INK if piece.stands_out else "white"
            axes.text((start + end) / 2, middle, label, size=_LABEL_POINTS, color=colour,
                      ha="center", va="center_baseline")  # fmt: skip
        start = end
    colours = [ORANGE if piece.stands_out else BLUE for piece in bar.pieces]
    edge = 0.9 * (len(outlines) > 1)
    axes.add_collection(
        PolyCollection(outlines, facecolors=colours, edgecolors="white", linewidths=edge),
        autolim=False,
    )
    if bar.quota is not None:
        ends = [low + 0.045, high - 0.045]
        axes.plot([bar.quota] * 2, ends, color=INK, linewidth=1.8, solid_capstyle="butt",
                  clip_on=False)  # fmt: skip
    if bar.before is not None:
        axes.add_line(_before_mark([bar.before], [low + 0.02]))


def _before_mark(x: list[float], y: list[float]) -> Line2D:
    return Line2D(
        x, y, linestyle="", marker="^", markersize=6, color=GREY, markerfacecolor="white",
        markeredgecolor=INK, clip_on=False, label="Present holding",
    )  # fmt: skip


def _keys(chart: BarChart) -> list[Artist]:
    keys: list[Artist] = [
        Patch(color=colour, label=label)
        for colour, label in zip((BLUE, ORANGE), chart.legend, strict=True)
        if label
    ]
    if chart.bars[0].quota is not None:
        keys.append(Line2D([], [], linestyle="", marker="|", markersize=10, markeredgewidth=1.8,
                           color=INK, label="Quota"))  # fmt: skip
    if chart.bars[0].before is not None:
        keys.append(_before_mark([], []))
    return keys


def _width(text: str, points: float, bold: bool = False) -> float:
    font = FontProperties(size=points, weight="bold" if bold else "normal")
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 72


def _shortened(text: str, room: float, points: float, bold: bool = False) -> str:
    """The text within this many inches. It keeps both ends, where names tend to differ."""
    text = printable(text)
    keep = min(len(text), int(room * 72 / points * 3))  # no letter is narrower than that
    while keep > 0:
        tail = keep // 3
        short = text if keep == len(text) else f"{text[: keep - tail]}…{text[len(text) - tail :]}"
        width = _width(short, points, bold)
        if width <= room:
            return short
        keep = min(keep - 1, int(keep * room / width) + 1)
    return ""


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
