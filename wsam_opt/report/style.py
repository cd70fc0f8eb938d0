"""What the reader asks of a report."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from wsam_opt.core.labels import Nouns, read_nouns, read_unit
from wsam_opt.errors import InputError


@dataclass(frozen=True)
class Style:
    """The keywords of ``save``. None leaves the election's own."""

    title: str | None = None
    unit: str | None = None
    nouns: Nouns | None = None
    brief: bool = False
    full: bool = False

    def __post_init__(self) -> None:
        _ = self.settings  # refuses bad ones
        if self.brief and self.full:
            raise InputError("A report cannot be both brief and full. Ask for one or the other.")

    @property
    def is_document(self) -> bool:
        """Whether a PDF has pages of text, rather than the chart alone."""
        return self.brief or self.full

    @property
    def settings(self) -> dict[str, Any]:
        """Those that were given, as a saved election has them."""
        given = {
            "title": None if self.title is None else str(self.title),
            "unit": None if self.unit is None else read_unit(self.unit),
            "nouns": None if self.nouns is None else list(read_nouns(self.nouns)),
        }
        return {key: value for key, value in given.items() if value is not None}
