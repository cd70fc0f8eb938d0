"""Writing a file whole or not at all."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from wsam_opt.errors import InputError

StrPath = str | os.PathLike[str]


def check_writable(path: StrPath, inputs: Iterable[StrPath] = ()) -> None:
    """Refuse an output path that cannot be written, or that is one of the inputs."""
    try:
        target = _target(path)
        if target.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder. Name a file inside it.")
        if not target.parent.is_dir():
            raise InputError(
                f"Cannot write {path}: there is no folder {Path(path).parent}. "
                "Create it, or choose another path."
            )
        if target.exists():
            _check_replaceable(path, target, inputs)
        # Not by tempfile, which on Windows takes a folder without write access for a name in use.
        probe = _draft(target)
        probe.open("xb").close()
        probe.unlink()
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise unwritable(path, error) from None


def write_atomically(path: StrPath, data: bytes) -> None:
    """Write the file so that a crash or a full disk leaves the old one as it was."""
    check_writable(path)
    target = _target(path)
    draft = _draft(target)
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        draft.unlink(missing_ok=True)


def unwritable(path: StrPath, error: Exception) -> InputError:
    cause = getattr(error, "strerror", None) or error
    return InputError(
        f"Cannot write {path}: {cause}. Close it if a program has it open, or choose another path."
    )


def _draft(target: Path) -> Path:
    return target.with_name(f".wsam-{os.urandom(8).hex()}.tmp")


def _target(path: StrPath) -> Path:
    """The file behind any links, so that a link stays a link."""
    return Path(os.path.realpath(os.path.expanduser(path)))  # noqa: PTH111 (Path's can raise)


def _check_replaceable(path: StrPath, target: Path, inputs: Iterable[StrPath]) -> None:
    for source in map(_target, inputs):
        if source.exists() and source.samefile(target):
            raise InputError(
                f"Cannot write {path}: it is one of the inputs, which would be lost. "
                "Choose another name."
            )
    if not target.is_file():
        raise InputError(f"Cannot write {path}: it is not a plain file. Choose another path.")
    if not os.access(target, os.W_OK):
        raise InputError(f"Cannot write {path}: it is read-only. Choose another path.")
    # On Windows, only opening it shows that Excel holds it. This mode leaves it as it is.
    target.open("r+b").close()
