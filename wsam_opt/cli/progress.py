"""Showing on standard error how a long command is getting on."""

from __future__ import annotations

import shutil
import sys
import threading
import time

from wsam_opt.cli.streams import CLEAR_LINE, encoding_of, is_terminal, write_error
from wsam_opt.report.plain import encodable

_QUIET_SECONDS = 1.0  # a quick command shows nothing
_REDRAW_SECONDS = 0.2
_LOG_SECONDS = 0.8  # the least gap between the lines of a log, which widens with time


class StatusLine:
    """One line with a clock, redrawn on a terminal. A log gets a new line when the text changes.

    ``update`` is cheap, and may be called from any thread.
    """

    def __init__(self, text: str = "Working") -> None:
        self._text = text
        self._finished = threading.Event()
        self._thread = threading.Thread(target=self._keep_showing, daemon=True)

    def update(self, text: str) -> None:
        self._text = text

    def __enter__(self) -> StatusLine:
        self._start = time.monotonic()
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        self._thread.join()

    def _keep_showing(self) -> None:
        live, shown, due = is_terminal(sys.stderr), None, _QUIET_SECONDS
        while not self._finished.wait(_REDRAW_SECONDS):
            text, seconds = self._text, time.monotonic() - self._start
            if seconds < due or (text == shown and not live):
                continue
            line = encodable(f"[{seconds:3.0f} s] {text}", encoding_of(sys.stderr))
            if live:
                write_error(CLEAR_LINE + line[: shutil.get_terminal_size().columns - 1])
            else:
                write_error(line + "\n")
                due = seconds * 1.1 + _LOG_SECONDS
            shown = text
        if live and shown is not None:
            write_error(CLEAR_LINE)
