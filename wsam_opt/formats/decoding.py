"""From bytes to text."""

from __future__ import annotations

import json

from wsam_opt.formats.faults import Findings


def decode(data: bytes, origin: str, encoding: str | None, findings: Findings) -> str:
    return data.decode(encoding or json.detect_encoding(data))
