"""The charts of a study. Matplotlib is loaded only when one is drawn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import cycle
from math import floor, log10
from statistics import median
from typing import TYPE_CHECKING

from wsam_opt.report.page import Chart
from wsam_opt.report.plain import printable
from wsam_opt.report.words import method_title
from wsam_opt.studies.outcomes import ACTUAL, OPTIMUM

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from wsam_opt.studies.result import Study

_MOST_DOTS = 200
_WIDE_RANGE = 30  # past this ratio of the largest value to the least median, an axis is logarithmic


def delta_chart(study: Study) -> Chart:
    def draw(figure: Figure) -> None:
        from wsam_opt.report.render.figures import BLUE, INK, ORANGE

        rows = {name: row.deltas for name, row in study.methods.items() if row.deltas}
        axes = _axes(figure, "δ in each election", 1.0 + 0.36 * len(rows))
        for at, (name, deltas) in enumerate(rows.items()):
            colour, values = ORANGE if name == OPTIMUM else BLUE, list(map(float, deltas))
            axes.bxp(
                [_five_numbers(values)],
                positions=[at],
                widths=0.6,
                orientation="horizontal",
                showfliers=False,
                patch_artist=True,
                boxprops={"facecolor": (colour, 0.25), "edgecolor": colour},
                whiskerprops={"color": colour},
                capprops={"color": colour},
                medianprops={"color": INK, "linewidth": 1.6},
            )
            if len(values) <= _MOST_DOTS:
                heights = [at + 0.4 * (0.618 * turn % 1 - 0.5) for turn in range(len(values))]
                axes.scatter(values, heights, s=7, color=colour, linewidths=0, clip_on=False)
        axes.set_yticks(range(len(rows)), [_label(name, figure) for name in rows])
        axes.invert_yaxis()
        _scale(axes, "δ", rows.values(), _is_narrow(figure))

    description = (
        "δ by method: lower is closer to the quotas. Each box spans the middle half of the "
        "elections with a line at the median, and its whiskers reach the least and the greatest."
    )
    return Chart(draw, description, adapts=True)


def gap_chart(study: Study) -> Chart:
    def draw(figure: Figure) -> None:
        from wsam_opt.report.render.figures import INK, PALETTE

        rows = {name: row.gaps for name, row in study.methods.items() if row.gaps}
        del rows[OPTIMUM]
        is_narrow = _is_narrow(figure)
        axes = _axes(figure, "Distance from the optimum", 4.6 if is_narrow else 3.6)
        palette = cycle(PALETTE[:-1])  # its yellow is too faint for a line
        colours = defaultdict(lambda: next(palette), {ACTUAL: INK})
        for name, gaps in rows.items():
            ordered = sorted(map(float, gaps))
            axes.step(
                [ordered[0], *ordered],
                [100 * count / len(ordered) for count in range(len(ordered) + 1)],
                where="post",
                color=colours[name.removesuffix("-unweighted")],
                linestyle="--" if name.endswith("unweighted") else "-",
                label=printable(method_title(name)),
                clip_on=False,
            )
        axes.set(ylim=(0, 100), ylabel="Elections within that gap, %")
        name = "δ" if study.settings.objective == "delta" else "Score"
        _scale(axes, f"{name} behind the optimum's", rows.values(), is_narrow)
        if rows and is_narrow:
            figure.legend(loc="outside lower left", ncols=2, fontsize=7)
        elif rows:
            figure.legend(loc="outside right center", fontsize=8)

    description = (
        "For each method, the share of the elections with a proved optimum in which it comes "
        "within a given distance of that optimum. Further to the upper left is better."
    )
    return Chart(draw, description, adapts=True)


def rates_chart(study: Study) -> Chart:
    def draw(figure: Figure) -> None:
        from matplotlib.colors import LinearSegmentedColormap

        from wsam_opt.report.render.figures import BLUE, INK

        rows = {_label(name, figure): row.rates for name, row in study.methods.items()}
        rows["Can be met"] = {axiom: tally.rate for axiom, tally in study.attainable.items()}
        axioms, is_narrow = study.settings.axioms, _is_narrow(figure)
        axes = _axes(figure, "Axioms met, % of elections", 1.0 + 0.32 * len(rows))
        shades = LinearSegmentedColormap.from_list("rates", ["#f4f6f8", BLUE])
        grid = [[float(rate or 0) for rate in rates.values()] for rates in rows.values()]
        axes.pcolormesh(grid, cmap=shades, vmin=0, vmax=100, edgecolors="white", linewidth=1)
        for y, rates in enumerate(rows.values()):
            for x, rate in enumerate(rates.values()):
                colour = "white" if rate is not None and rate > 70 else INK
                style = {"size": 6 if is_narrow else 8, "color": colour}
                axes.text(x + 0.5, y + 0.5, _whole_percent(rate), style, ha="center", va="center")
        is_upright = is_narrow or len(axioms) > 10
        axes.set_xticks([x + 0.5 for x in range(len(axioms))], axioms, rotation=90 * is_upright)
        axes.set_yticks([y + 0.5 for y in range(len(rows))], list(rows))
        axes.invert_yaxis()
        axes.spines[:].set_visible(False)
        axes.tick_params(length=0)

    description = "How often each method meets each axiom, and how often any assignment can."
    return Chart(draw, description, adapts=True)


def _axes(figure: Figure, title: str, height: float) -> Axes:
    figure.set_figheight(height)
    figure.suptitle(title, x=0.012, ha="left", size=11, weight="bold")
    return figure.add_subplot()


def _is_narrow(figure: Figure) -> bool:
    return figure.get_figwidth() < 5


def _label(method: str, figure: Figure) -> str:
    title = printable(method_title(method))[:30]
    return title.replace(" unweighted", "\nunweighted") if _is_narrow(figure) else title


def _five_numbers(values: Sequence[float]) -> dict[str, float]:
    from numpy import percentile

    quartiles = percentile(values, [0, 25, 50, 75, 100])
    return dict(zip(("whislo", "q1", "med", "q3", "whishi"), quartiles, strict=True))


def _scale(axes: Axes, label: str, rows: Collection[Sequence[Fraction]], is_narrow: bool) -> None:
    """Linear, or logarithmic for a wide range, with a linear stretch where 0 must be shown."""
    from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

    values = [value for row in rows for value in row]
    sizes = [abs(float(value)) for value in values if value]
    typical = min(filter(None, (abs(median(row)) for row in rows)), default=None)
    if typical and max(sizes) > _WIDE_RANGE * typical:
        label += " (log scale)"
        if min(values) > 0 and max(sizes) < 1e7 * min(sizes):
            axes.set_xscale("log")
            if max(sizes) < 1e3 * min(sizes):
                axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        else:
            smallest = max(min(sizes), max(sizes) / (1e2 if min(values) < 0 else 1e4))
            axes.set_xscale("symlog", linthresh=10 ** floor(log10(smallest)), linscale=0.7)
            axes.set_xlim(1.2 * min(0, float(min(values))), 1.2 * max(0, float(max(values))))
        axes.xaxis.set_minor_locator(NullLocator())
        axes.tick_params("x", labelrotation=45 if is_narrow else 0)
    elif min(values, default=0) >= 0:
        axes.set_xlim(left=0)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
    axes.set_xlabel(label)
    axes.grid(axis="x")


def _whole_percent(rate: Fraction | None) -> str:
    if rate is None:
        return ""
    return "<1" if 0 < rate < 1 else ">99" if 99 < rate < 100 else str(round(rate))
