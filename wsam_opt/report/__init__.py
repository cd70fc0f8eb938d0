"""Showing results. Each is described once, as a ``Page``, and every format renders that.

It imports ``formats`` and the result types of every package below, and starts no search.
"""

from __future__ import annotations

import os


def save(subject: object, path: str | os.PathLike[str]) -> None:
    """Write an election, an assignment or any kind of result to a file, atomically.

    The extension picks the format: .html, .json, .xlsx, .csv, .md, .tex, .svg, .png or .pdf.
    The last three hold the chart alone, and .csv one table. A saved .json or .xlsx can be read by
    ``load``, with the assignment as its present holders, and a .json can be checked by ``verify``.
    A file that exists is replaced. A path that cannot be written raises ``InputError``.
    """
    # Imported late, since the command line loads this package before it knows what to do.
    from wsam_opt.report.saving import write_report
    from wsam_opt.report.subjects import reportable

    write_report(reportable(subject), path)
