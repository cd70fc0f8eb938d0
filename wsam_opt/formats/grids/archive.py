"""Unpacking an xlsx or ods file within the limit, which the workbook library would not keep."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Mapping

from wsam_opt.core.limits import MAX_FILE_BYTES
from wsam_opt.errors import InputError
from wsam_opt.formats.files import too_large
from wsam_opt.formats.grids.unseen import damaged

_MOST_PARTS = 10_000


def unpacked(data: bytes, origin: str) -> dict[str, bytes]:
    if data.count(b"PK\x01\x02") > _MOST_PARTS:
        raise InputError(
            f"{origin} is past the limit of {_MOST_PARTS:,} parts in a workbook. "
            "Save only the parties and the seats, in a new file."
        )
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_FILE_BYTES:
            raise too_large(origin, "unpacks to a size")
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise damaged(origin)
        return {
            member.filename.replace("\\", "/"): archive.open(member).read(member.file_size + 1)
            for member in members
        }


def repacked(parts: Mapping[str, bytes]) -> bytes:
    """Just the bytes that were checked, whatever sizes the file itself declared."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return packed.getvalue()
