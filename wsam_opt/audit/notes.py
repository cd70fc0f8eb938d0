"""The notes that ``verify`` keeps on the way."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, TypeVar

from wsam_opt.core.deadline import Deadline
from wsam_opt.errors import InputError, OutOfTime
from wsam_opt.results import Verification

Saved = Mapping[str, Any]
Kind = TypeVar("Kind")

_KIND_NAMES: dict[type, str] = {
    str: "text",
    list: "a list",
    dict: "an object",
    int: "a whole number",
    bool: "true or false",
}


class Audit:
    def __init__(self, deadline: Deadline) -> None:
        self.deadline = deadline
        self.faults: list[str] = []
        self.checked: list[str] = []
        self.unchecked: list[str] = []
        self.timed_out = False
        self._place = ""

    @contextmanager
    def section(self, place: str = "") -> Iterator[None]:
        """Damage, or the end of the time, stops this part of the document and no other."""
        outer, self._place = self._place, f"{self._place}{place}: " if place else self._place
        try:
            yield
        except InputError as error:
            self.fault(str(error))
        except OutOfTime:
            self.timed_out = True
            self.leave("The rest, since the time ran out.")
        finally:
            self._place = outer

    def fault(self, text: str) -> None:
        self.faults.append(self._place + text)

    def leave(self, claim: str) -> None:
        self.unchecked.append(self._place + claim)

    @contextmanager
    def confirming(self, claim: str) -> Iterator[None]:
        """The claim counts as checked if no fault turns up in here."""
        before = len(self.faults)
        yield
        if len(self.faults) == before:
            self.checked.append(self._place + claim)

    def note(self, claim: str, *, is_checked: bool) -> None:
        (self.checked if is_checked else self.unchecked).append(self._place + claim)

    def compare(self, saved: object, right: object, path: str = "") -> None:
        """A fault for each figure that differs. Keys that only one side has make no claim."""
        if isinstance(saved, dict) and isinstance(right, dict):
            for key in filter(saved.__contains__, right):
                self.compare(saved[key], right[key], f"{path}.{key}" if path else key)
        elif isinstance(saved, list) and isinstance(right, list) and len(saved) == len(right):
            for position, pair in enumerate(zip(saved, right, strict=True)):
                self.compare(*pair, f"{path}[{position}]")
        elif not _is_same(saved, right):
            self.fault(f"{path} is {_brief(saved)}, but should be {_brief(right)}.")

    def result(self, subject: str) -> Verification:
        lists = (tuple(dict.fromkeys(x)) for x in (self.faults, self.checked, self.unchecked))
        faults, checked, unchecked = lists
        return Verification(subject, faults, checked, unchecked, self.timed_out)


def entry(saved: object, key: str, kind: type[Kind], default: Kind | None = None) -> Kind:
    """The value under the key. Without a default, it has to be there."""
    if not isinstance(saved, dict):
        raise InputError(f'{_brief(saved)} stands where an object with "{key}" should.')
    value = saved.get(key)
    if value is None and default is not None:
        return default
    if not isinstance(value, kind):
        found = _brief(value) if key in saved else "missing"
        raise InputError(f"{key} is {found}, but should be {_KIND_NAMES[kind]}.")
    return value


def _is_same(saved: object, right: object) -> bool:
    if isinstance(saved, Decimal) and not saved.is_finite():
        return False
    if isinstance(saved, Decimal) and isinstance(right, float):
        return float(saved) == right
    return isinstance(saved, bool) == isinstance(right, bool) and saved == right


def _brief(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, default=_plain)
    return text if len(text) <= 160 else f"{text[:157]}..."


def _plain(value: object) -> object:
    return float(value) if isinstance(value, Decimal) else str(value)
