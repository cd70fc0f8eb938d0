"""The ways out of the process: standard output, standard error and the exit code."""

from __future__ import annotations

import errno
import os
import sys
from contextlib import suppress
from enum import IntEnum
from functools import cache
from typing import TextIO

from wsam_opt.errors import InputError
from wsam_opt.report.plain import encodable

CLEAR_LINE = "\r\x1b[K"


class Exit(IntEnum):
    ANSWERED = 0
    PROVED_NO = 1
    BAD_INPUT = 2
    OUT_OF_TIME = 3
    INTERNAL = 4
    INTERRUPTED = 130


def encoding_of(stream: TextIO | None) -> str:
    return getattr(stream, "encoding", None) or "utf-8"


def is_terminal(stream: TextIO | None) -> bool:
    """Whether the stream is a screen that obeys escape codes."""
    if stream is None or not stream.isatty() or os.environ.get("TERM") == "dumb":
        return False
    return sys.platform != "win32" or _switch_on_escape_codes(stream.fileno())


@cache
def _switch_on_escape_codes(descriptor: int) -> bool:
    """A Windows console prints the codes as text until it is told not to. An old one refuses."""
    from colorama.winterm import enable_vt_processing

    return bool(enable_vt_processing(descriptor))


def write(text: str) -> None:
    """Write to standard output. A reader that has left, as ``head`` does, is no error."""
    try:
        _send(sys.stdout, text)
    except OSError as error:
        # Windows may report a closed pipe as an invalid argument.
        closed = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
        if isinstance(error, BrokenPipeError) or error.errno in closed:
            return
        raise InputError(
            f"Cannot write to standard output: {error.strerror}. Send it somewhere else."
        ) from None


def flush() -> None:
    write("")


def write_error(text: str) -> None:
    with suppress(OSError):
        _send(sys.stderr, text)


def tell(message: str) -> None:
    """Write a message to standard error, over the progress line if there is one."""
    lines = (encodable(line, encoding_of(sys.stderr)) for line in message.split("\n"))
    write_error(CLEAR_LINE * is_terminal(sys.stderr) + "\n".join(lines) + "\n")


def _send(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    encoding = encoding_of(stream)
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Or Python would fail on the unwritten rest as it shuts down.
        with suppress(OSError), open(os.devnull, "w") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
