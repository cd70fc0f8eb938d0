"""Getting at a file's bytes, within the limit."""

from __future__ import annotations

from pathlib import Path

from wsam_opt.core.limits import MAX_FILE_BYTES
from wsam_opt.errors import InputError


def read_bytes(path: Path) -> bytes:
    """The file's content. It may be a pipe, so its size is known only by reading."""
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check the path.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {path}: {cause}. Check the path and its rights.") from None
    if len(data) > MAX_FILE_BYTES:
        raise too_large(str(path), "is")
    if not data.strip():
        raise InputError(
            f"{path} is empty. `wsam template` writes an election or an estate to fill in."
        )
    return data


def too_large(origin: str, verb: str) -> InputError:
    return InputError(
        f"{origin} {verb} past the limit of {MAX_FILE_BYTES // 10**6} MB. "
        "Save only the parties and the seats, in a new file."
    )
