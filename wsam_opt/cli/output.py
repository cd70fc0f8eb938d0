"""Printing a result, and saving it to the files that ``-o`` names."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from wsam_opt.cli.streams import encoding_of, is_terminal, tell, write


class Output:
    """Where a result will go. Make it before the search, since it refuses a bad path."""

    def __init__(
        self,
        as_json: bool,
        paths: Sequence[Path] | None = None,
        *,
        inputs: Iterable[str | Path] = (),
        formats: Collection[str] | None = None,
    ) -> None:
        from wsam_opt.report.saving import FORMATS, format_of

        self._as_json = as_json
        self._paths = list(dict.fromkeys(paths or ()))
        read = [Path(source) for source in inputs]
        for path in self._paths:
            from wsam_opt.formats.atomic import check_writable

            format_of(path, formats or FORMATS)
            check_writable(path, read)

    def emit(self, subject: object) -> None:
        from wsam_opt.report.saving import json_text, save
        from wsam_opt.report.subjects import reportable

        described, encoding = reportable(subject), encoding_of(sys.stdout)
        if self._as_json:
            write(json_text(described, ascii_only=encoding.lower() not in ("utf-8", "utf8")))
        else:
            from wsam_opt.report.render import terminal

            on_screen = is_terminal(sys.stdout)
            width = min(max(shutil.get_terminal_size().columns, 40), 100) if on_screen else 80
            colour = on_screen and not os.environ.get("NO_COLOR")
            write(terminal.render(described._page_(), width, encoding, colour))
        for path in self._paths:
            save(described, path)
            tell(f"Saved {path}")
