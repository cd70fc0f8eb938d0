"""Printing a result, and saving it to the files that ``-o`` names."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from wsam_opt.cli.streams import encoding_of, is_terminal, tell, write

if TYPE_CHECKING:
    from wsam_opt.report.page import Reportable
    from wsam_opt.report.style import Style


class Output:
    """Where a result will go. Make it before the search, since it refuses a bad path."""

    def __init__(
        self,
        as_json: bool,
        paths: Sequence[Path] | None = None,
        *,
        inputs: Iterable[str | Path] = (),
        formats: Collection[str] | None = None,
        style: Style | None = None,
    ) -> None:
        from wsam_opt.formats.atomic import check_writable
        from wsam_opt.report.saving import FORMATS, check_pdf_libraries, format_of
        from wsam_opt.report.style import Style

        self._as_json = as_json
        self._style = style or Style()
        self._printed = False
        self._unsaved = list(dict.fromkeys(paths or ()))
        read = list(inputs)
        for path in self._unsaved:
            if format_of(path, formats or FORMATS) == "pdf" and self._style.is_document:
                check_pdf_libraries()
            check_writable(path, read)

    def emit(self, subject: object) -> None:
        """Print it, then save it. After an interruption, a second call does what is left."""
        from wsam_opt.report.subjects import reportable

        if not self._printed:
            text = self._text(reportable(subject, self._style))
            self._printed = True
            write(text)
        self.save(subject)

    def save(self, subject: object) -> None:
        """Write the files that are not yet written, and print nothing but their names."""
        from wsam_opt.report import save

        while self._unsaved:
            save(subject, self._unsaved[0], **asdict(self._style))
            tell(f"Saved {self._unsaved.pop(0)}")

    def _text(self, subject: Reportable) -> str:
        encoding = encoding_of(sys.stdout)
        if self._as_json:
            from wsam_opt.report.saving import json_text

            return json_text(subject, ascii_only=encoding.lower() not in ("utf-8", "utf8"))
        from wsam_opt.report.render import terminal

        on_screen = is_terminal(sys.stdout)
        width = min(max(shutil.get_terminal_size().columns, 40), 80) if on_screen else 80
        colour = on_screen and not os.environ.get("NO_COLOR")
        return terminal.render(subject._page_(), width, encoding, colour)
