"""The axioms and methods that a command's plugins have made known by name."""

from __future__ import annotations

from typing import Any

from wsam_opt.core.names import term_key

PLUGGED: dict[str, dict[str, Any]] = {"axiom": {}, "method": {}}


def plugged(kind: str, typed: object) -> Any:
    """What goes by this name, or None."""
    key = term_key(str(typed))
    return next((thing for name, thing in PLUGGED[kind].items() if term_key(name) == key), None)
