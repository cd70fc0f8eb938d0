"""Saving a report, in the format that the file's extension names."""

from __future__ import annotations

import json
import os
from collections.abc import Collection
from importlib.util import find_spec
from pathlib import Path

from wsam_opt.core.names import join_names, suggestion
from wsam_opt.errors import InputError
from wsam_opt.formats.atomic import check_writable, write_atomically
from wsam_opt.report.page import Page, Reportable
from wsam_opt.report.style import Style

CHART_FORMATS = ("svg", "png", "pdf")
TEXT_FORMATS = ("html", "json", "xlsx", "csv", "md", "tex")
FORMATS = TEXT_FORMATS + CHART_FORMATS
_ALIASES = {"htm": "html", "markdown": "md", "latex": "tex"}
_PDF_LIBRARIES = {"fpdf2": "fpdf", "uharfbuzz": "uharfbuzz", "pypdf": "pypdf"}


def write_report(subject: Reportable, path: str | os.PathLike[str], style: Style) -> None:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f'{path!r} is not a file name. Write save(result, "report.html").')
    kind = format_of(path)
    check_writable(path)
    write_atomically(path, _rendered(subject, kind, style))


def format_of(path: str | os.PathLike[str], formats: Collection[str] = FORMATS) -> str:
    """The format that the path names, refused with a remedy unless it is one of these."""
    extension = Path(path).suffix.lower().removeprefix(".")
    kind = _ALIASES.get(extension, extension)
    if kind not in formats:
        choices = [f".{known}" for known in formats]
        cause = f'".{extension}" is not a format for this' if extension else "it has no extension"
        near = suggestion(extension, choices) if kind not in FORMATS else ""
        hint = f" {near}" if near.endswith("?") else ""
        raise InputError(f"Cannot write {path}: {cause}.{hint} Use one of {', '.join(choices)}.")
    return kind


def check_pdf_libraries() -> None:
    if missing := [name for name, module in _PDF_LIBRARIES.items() if not find_spec(module)]:
        raise InputError(
            f"A report as a PDF needs {join_names(missing)}. Install the extra with "
            'pip install "wsam-opt[pdf]", or save the report as .html and print that.'
        )


def json_text(subject: Reportable, *, ascii_only: bool = False) -> str:
    """The JSON document, with each of its keys on a line of its own."""
    encode = json.JSONEncoder(ensure_ascii=ascii_only, allow_nan=False).encode

    # Deeper levels stay on one line: quick to write for 100,000 seats, and easier to read.
    def laid_out(value: object, depth: int) -> str:
        inner = "\n" + "  " * (depth + 1)
        if isinstance(value, dict) and value and depth < 2:
            lines = (f"{encode(str(key))}: {laid_out(v, depth + 1)}" for key, v in value.items())
            return f"{{{inner}{(',' + inner).join(lines)}{inner[:-2]}}}"
        if isinstance(value, list) and value and isinstance(value[0], dict | list):
            return f"[{inner}{(',' + inner).join(map(encode, value))}{inner[:-2]}]"
        return encode(value)

    return laid_out({"format": 1} | subject._document_(), 0) + "\n"


def _rendered(subject: Reportable, kind: str, style: Style) -> bytes:
    if kind == "json":
        return json_text(subject).encode(errors="backslashreplace")
    page = subject._page_()
    if kind == "pdf" and (style.is_document or page.is_document):
        check_pdf_libraries()
        from wsam_opt.report.render import pdf

        return pdf.render(page)
    if kind in CHART_FORMATS:
        from wsam_opt.report.render import figures

        return figures.render(page.main_chart, kind)
    if kind in ("csv", "xlsx"):
        from wsam_opt.report.render import sheets

        return sheets.render_csv(page) if kind == "csv" else sheets.render_xlsx(page)
    return _markup(page, kind).encode()


def _markup(page: Page, kind: str) -> str:
    if kind == "html":
        from wsam_opt.report.render import html

        return html.render(page)
    from wsam_opt.report.render import latex, markdown

    return latex.render(page) if kind == "tex" else markdown.render(page)
