"""Showing results. Each is described once, as a ``Page``, and every format renders that.

It imports ``formats`` and the result types of every package below, and starts no search.
"""

from __future__ import annotations

import os
from collections.abc import Sequence


def save(
    subject: object,
    path: str | os.PathLike[str],
    *,
    title: str | None = None,
    brief: bool = False,
    full: bool = False,
    unit: str | None = None,
    nouns: str | Sequence[str] | None = None,
) -> None:
    """Write an election, an assignment or any kind of result to a file, atomically.

    The extension picks the format: .html, .json, .xlsx, .csv, .md, .tex, .svg, .png or .pdf.
    The last three hold the chart alone, and .csv one table. A saved .json or .xlsx can be read by
    ``load``, with the assignment as its present holders, and a .json can be checked by ``verify``.
    A file that exists is replaced. A path that cannot be written raises ``InputError``.

    - ``brief``: a handout for lay readers, with no symbols. A .pdf then holds that.
    - ``full``: a .pdf holds the whole report, as the other documents do anyway.
    - ``title``: the heading. ``unit``: that of the weights, such as "£".
    - ``nouns``: the words for a party and a seat, such as ``("group", "post")``.

    The last three are by default the election's own, and a .json or .xlsx keeps them.

    For an estate or a division, a .pdf always holds the statement, ``unit`` is the currency, and
    ``nouns`` are the words for an heir and an asset.
    """
    # Imported late, since the command line loads this package before it knows what to do.
    from wsam_opt.report.saving import write_report
    from wsam_opt.report.style import Style
    from wsam_opt.report.subjects import reportable

    style = Style(title, unit, nouns, brief, full)
    write_report(reportable(subject, style), path, style)
