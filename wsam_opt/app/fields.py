"""Taking typed values out of a request."""

from __future__ import annotations

from typing import Any, TypeVar

from wsam_opt.errors import InputError

Json = dict[str, Any]
T = TypeVar("T")


def field(entry: object, key: str, kind: type[T], default: T | None = None) -> T:
    """The value under the key, refused unless it is of this kind."""
    value = entry.get(key) if isinstance(entry, dict) else None
    value = default if value is None else value
    if not isinstance(value, kind):
        raise InputError(f'The request has no usable "{key}". Reload the page.')
    return value


def texts(entry: object, key: str) -> list[str]:
    return [str(text) for text in field(entry, key, list, [])]
