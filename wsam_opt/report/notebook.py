"""What ``plot``, ``to_frame`` and a notebook's display give."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from wsam_opt.report.page import Cell, Value, cell_value
from wsam_opt.report.subjects import reportable

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


def plot(subject: object) -> Figure:
    from wsam_opt.report.render.figures import figure_of

    return figure_of(reportable(subject)._page_().main_chart)


def to_frame(subject: object) -> DataFrame:
    from pandas import DataFrame

    page = reportable(subject)._page_()
    table = page.main_table if page.frame is None else page.frame()
    rows = [[_frame_value(cell) for cell in row] for row in table.rows]
    return DataFrame(rows, columns=list(table.columns))


def to_html(subject: object) -> str:
    from wsam_opt.report.render.html import render_fragment

    return render_fragment(reportable(subject)._page_())


def to_latex(subject: object) -> str:
    from wsam_opt.report.render import latex

    return latex.render(reportable(subject)._page_())


def _frame_value(cell: Cell) -> Value:
    value = cell_value(cell)
    if isinstance(value, Fraction):
        return int(value) if value.denominator == 1 else float(value)
    return value
