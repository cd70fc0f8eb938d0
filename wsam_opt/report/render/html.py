"""A page as one self-contained HTML file, or as a fragment for a notebook."""

from __future__ import annotations

import re
from functools import cache
from itertools import count

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from wsam_opt import __version__
from wsam_opt.report.page import Chart, Page, Table, cell_tone
from wsam_opt.report.plain import printable

_MOST_NOTEBOOK_ROWS = 60


def render(page: Page) -> str:
    numbers = count()
    template = _environment().get_template("page.html")
    return template.render(
        page=page,
        blocks=page.full(),
        version=__version__,
        svg=lambda chart, narrow: _inline_svg(chart, narrow, f"chart{next(numbers)}-"),
    )


def render_fragment(page: Page) -> str:
    """Without the charts and the details, and in the notebook's own style."""
    blocks = page.brief(_MOST_NOTEBOOK_ROWS)
    return _environment().get_template("fragment.html").render(page=page, blocks=blocks)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("wsam_opt.report.render"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters.update(
        tone=cell_tone,
        kind=lambda block: type(block).__name__,
        alignments=_alignments,
    )
    return environment


def _alignments(table: Table) -> list[str]:
    """For each column: "number", "flag" for verdicts, "prose" for long texts, or else "word"."""

    def alignment(at: int) -> str:
        if table.is_numeric(at):
            return "number"
        if any(isinstance(row[at], bool) for row in table.rows):
            return "flag"
        return "prose" if any(len(row[at]) > 28 for row in table.texts) else "word"

    return [alignment(at) for at in range(len(table.columns))]


def _inline_svg(chart: Chart, narrow: bool, prefix: str) -> Markup:
    from wsam_opt.report.render import figures

    svg = figures.render(chart, "svg", figures.NARROW if narrow else figures.WIDE).decode()

    def for_inlining(tag: re.Match[str]) -> str:
        # Ids must differ between the charts of a page, and HTML needs no namespaces.
        renamed = re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}", tag[0])
        return re.sub(r' xmlns(:\w+)?="[^"]*"', "", renamed)

    # Safe as markup, since matplotlib escapes every label.
    return Markup(re.sub(r"<[^>]*>", for_inlining, svg[svg.index("<svg") :]))
