"""JSON text, read with exact numbers and within the limits."""

from __future__ import annotations

import json
import re
from decimal import Decimal
from itertools import accumulate
from pathlib import Path
from typing import Any

from wsam_opt.core.limits import MAX_DIGITS, MAX_PARTIES, MAX_SEATS
from wsam_opt.errors import InputError
from wsam_opt.formats.atomic import StrPath
from wsam_opt.formats.faults import Findings, quoted
from wsam_opt.formats.files import read_bytes
from wsam_opt.formats.grids.decoding import decode

MAX_DEPTH = 64
_MOST_ENTRIES = 5 * MAX_SEATS  # a result lists each seat more than once
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))


def read_json(path: StrPath) -> Any:
    """The file's document. Numbers come as ``int`` or ``Decimal``, so none loses a digit."""
    text = decode(read_bytes(Path(path)), str(path), None, Findings())
    return parse_json(text, str(path))


def parse_json(text: str, origin: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        entries = dict(pairs)
        if len(entries) < len(pairs):
            seen: set[str] = set()
            for key, _ in pairs:
                if key in seen:
                    raise InputError(
                        f"{origin}: the key {quoted(key)} is repeated in one object, "
                        "so one of its values would be lost. Give it once."
                    )
                seen.add(key)
        return entries

    _check_structure(text, origin)
    try:
        document = json.loads(
            text,
            parse_float=Decimal,
            parse_constant=Decimal,
            object_pairs_hook=without_repeats,
            strict=False,
        )
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(document, ensure_ascii=False, default=str).encode()
    except InputError:
        raise
    except UnicodeEncodeError as error:
        raise InputError(
            f"{origin}: {quoted(error.object[error.start])} is half of a character. "
            "Complete it, or remove it."
        ) from None
    except json.JSONDecodeError as error:
        near = text[max(error.pos - error.colno + 1, error.pos - 30) : error.pos + 30]
        raise InputError(
            f"{origin}, line {error.lineno}, column {error.colno}: this is not valid JSON, near "
            f"{quoted(near.strip())} ({error.msg}). Look for a missing or extra comma, "
            "quote or bracket there."
        ) from None
    except (ValueError, ArithmeticError):
        raise InputError(
            f"{origin}: a number is past the limit of {MAX_DIGITS} digits. "
            "Round it, or use another unit."
        ) from None
    return document


def _check_structure(text: str, origin: str) -> None:
    """Refuse from the brackets and commas alone what would take long to parse, or overflow."""
    data = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = data.translate(None, _NOT_STRUCTURE).replace(b'""', b"")
    skeleton = re.sub(rb'"[^"]*+(?:"|\Z)', b"", marks)
    brackets = skeleton.replace(b",", b"")
    steps = (1 if bracket in b"[{" else -1 for bracket in brackets[: 4 * _MOST_ENTRIES])
    if max(accumulate(steps), default=0) > MAX_DEPTH:
        raise InputError(
            f"{origin}: the JSON is nested past the limit of {MAX_DEPTH} levels. "
            "An election needs four: see `wsam template example.json`."
        )
    if (
        len(brackets) > 4 * _MOST_ENTRIES
        or brackets.count(b"{") > _MOST_ENTRIES
        or b"," * _MOST_ENTRIES in skeleton
    ):
        raise InputError(
            f"{origin} has far more entries than the limits of {MAX_PARTIES:,} parties and "
            f"{MAX_SEATS:,} seats allow. Merge or drop some."
        )
