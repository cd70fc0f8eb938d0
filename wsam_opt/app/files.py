"""Between bytes and the public calls, which take paths. Each path is in a folder made for it."""

from __future__ import annotations

import os
import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import wsam_opt as ws
from wsam_opt.report.saving import FORMATS

_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)  # on Windows
_drawing = threading.Lock()  # matplotlib's settings are global


def plain_name(name: str) -> str:
    """The name with no folder in it. Readers go by its stem and its extension.

    >>> plain_name("../votes: 2024.csv"), plain_name(".."), plain_name("NUL.csv")
    ('votes_ 2024.csv', 'file', '_NUL.csv')
    """
    last = re.split(r"[/\\]", name)[-1]
    plain = re.sub(r"[^\w .,()&+-]", "_", last)[-60:].strip(" .") or "file"
    return f"_{plain}" if _DEVICE.match(plain) else plain


@contextmanager
def on_disk(files: Sequence[tuple[str, bytes]]) -> Iterator[list[Path]]:
    """The paths of these contents. Messages raised meanwhile name the files without folders."""
    with TemporaryDirectory(prefix="wsam-") as folder:
        paths: list[Path] = []
        for name, data in files:
            path = Path(folder, plain_name(name))
            paths.append(path.with_stem(f"{path.stem} (2)") if path.exists() else path)
            paths[-1].write_bytes(data)
        try:
            yield paths
        except ws.InputError as error:
            raise ws.InputError(str(error).replace(folder + os.sep, "")) from None


def saved(subject: object, extension: str, **options: Any) -> bytes:
    """What ``save`` writes."""
    if extension not in FORMATS:
        raise ws.InputError(f"There is no such format. Choose one of {', '.join(FORMATS)}.")
    with _drawing, on_disk([(f"report.{extension}", b"")]) as [path]:
        ws.save(subject, path, **options)
        return path.read_bytes()
