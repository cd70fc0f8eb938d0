"""What a reader has to say: faults, which are listed together, and notices."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from wsam_opt.core.names import counted
from wsam_opt.core.notices import InputNotice as InputNotice, give_notices
from wsam_opt.errors import InputError

_MOST_LISTED = 40
_MOST_ALIKE = 20
_LONGEST_QUOTE = 80


class Place(NamedTuple):
    """A file, or a sheet of one, and a row in it or an entry of a JSON list."""

    origin: str
    row: int = 0
    noun: str = "row"

    def __str__(self) -> str:
        return f"{self.origin}, {self.noun} {self.row}" if self.row else self.origin


class Findings:
    """Collects the faults and notices of one reading, so that the user hears of all at once."""

    def __init__(self) -> None:
        self.unused: list[str] = []  # the columns and sheets that hold something and play no part
        self.earlier: list[str] = []  # the notices that a saved result brought with it
        self.paths: list[Path] = []
        self._faults: dict[tuple[Place, str], None] = {}
        self._notices: dict[str, None] = {}

    @property
    def has_faults(self) -> bool:
        return bool(self._faults)

    def fault(self, place: Place, cause_and_remedy: str) -> None:
        self._faults[place, cause_and_remedy] = None

    def notice(self, place: Place, text: str) -> None:
        self._notices[f"{place}: {text}" if place.origin else text] = None

    def without_folders(self, text: str) -> str:
        """For a report, which goes to people who have no business with the user's folders."""
        for path in sorted(self.paths, key=lambda path: -len(str(path))):
            text = text.replace(str(path), path.name)
        return text

    def error(self) -> InputError:
        faults = sorted(self._faults, key=lambda fault: (fault[0].origin, fault[0].noun, fault[0]))
        lines = [f"{place}: {text}" for place, text in faults[:_MOST_LISTED]]
        if len(faults) == 1:
            return InputError(lines[0])
        if len(faults) > _MOST_LISTED:
            lines.append(f"... and {len(faults) - _MOST_LISTED:,} more.")
        return InputError("\n- ".join([f"The input has {len(faults):,} faults:", *lines]))

    def give_notices(self) -> None:
        give_notices(self.notices)

    @property
    def notices(self) -> list[str]:
        """Where many differ only in their names and numbers, the first few stand for the rest."""
        alike: dict[str, list[str]] = {}
        for notice in self._notices:
            alike.setdefault(re.sub(r'"[^"]*"|[\d.,]+', "", notice), []).append(notice)
        notices = []
        for group in alike.values():
            notices += group[:_MOST_ALIKE]
            if rest := len(group[_MOST_ALIKE:]):
                notices.append(f"... and {counted(rest, 'more notice')} like the last.")
        return notices


def quoted(cell: object) -> str:
    """A cell as it was typed, on one line and cut if it is long."""
    if isinstance(cell, list | dict):
        return "a list" if isinstance(cell, list) else "an object"
    text = "" if cell is None else str(cell)
    return f'"{one_line(text[:_LONGEST_QUOTE])}{"..." * (len(text) > _LONGEST_QUOTE)}"'


def one_line(text: str) -> str:
    """The text with nothing in it that a terminal would act on."""
    if text.isprintable():
        return text
    return "".join(
        letter if letter.isprintable() else " " if letter.isspace() else ascii(letter)[1:-1]
        for letter in text
    )
