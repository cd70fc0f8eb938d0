"""The last step of every report: its length, the reader's words, and what was read."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from wsam_opt.election import Election
from wsam_opt.formats.writing.election import with_settings
from wsam_opt.report import words
from wsam_opt.report.documents import Document
from wsam_opt.report.handout import GLOSSARY, handout, without_options
from wsam_opt.report.page import Block, Heading, Items, Page, Reportable, Table, Text, cell_value
from wsam_opt.report.pages.election import ElectionReport
from wsam_opt.report.style import Style
from wsam_opt.report.wording import Wording

# The rest of a reading quotes the file.
_COUNT_READ = re.compile(
    r"(?:^|(?<=[\d%]\. ))[\d,]+ (?:part(?:y|ies)|seats?)(?= from )|, total weight [\d,.]+%?"
)


@dataclass(frozen=True)
class Presented:
    report: Reportable
    election: Election | None
    style: Style

    def _page_(self) -> Page:
        page, election, given = self.report._page_(), self.election, self.style.settings
        wording = self._wording(page)
        if self.style.brief:
            page = replace(handout(self.report, page, wording.unit), compact=True)
            wording = replace(wording, glossary=GLOSSARY if election else {})
        if "title" in given:
            title = given["title"] or (wording.text(words.size(election)) if election else "")
            wording = replace(wording, titles={page.title: title or page.title})
        page = wording.page(page)
        if election is None:
            return page
        sheets = page.sheets
        return replace(
            page,
            blocks=[*page.blocks, *self._reading(election, wording)],
            sheets=lambda: [
                with_settings(sheet, given) if given and sheet.name == "Parties" else sheet
                for sheet in sheets()
            ],
        )

    def _wording(self, page: Page) -> Wording:
        election, given = self.election, self.style.settings
        unit = given.get("unit", election.unit if election else "")
        nouns = given.get("nouns", election.nouns if election else ())
        if not (unit or nouns or self.style.brief):
            return Wording()
        if election is None:
            return Wording(unit, nouns, page.names or _short_cells(page))
        own = [election.title, *election.parties, *election.seats, *chain(*election.tags)]
        return Wording(unit, nouns, [*own, *page.names])

    def _reading(self, election: Election, wording: Wording) -> list[Block]:
        reading = worded_reading(election.reading, wording)
        if self.style.brief:
            reading = reading or wording.text(f"{words.size(election)}.")
        return what_was_read(reading, election.notices, self.style.brief)

    def _document_(self) -> Document:
        document, election, given = self.report._document_(), self.election, self.style.settings
        if election is None:
            return document
        if isinstance(self.report, ElectionReport):  # a file to edit, where a reading goes stale
            return _set(document, given)
        if given:
            for part in (document, *document.get("rows", ()), *document.get("points", ())):
                if "election" in part:
                    part["election"] = _set(part["election"], given)
        if not (election.reading or election.notices):
            return document
        return document | {"reading": election.reading, "notices": list(election.notices)}


def worded_reading(reading: str, wording: Wording) -> str:
    return _COUNT_READ.sub(lambda found: wording.text(found[0]), reading)


def what_was_read(reading: str, notices: Sequence[str], is_brief: bool) -> list[Block]:
    if is_brief:
        reading, notices = without_options(reading), list(map(without_options, notices))
    blocks: list[Block] = [Text(reading)] if reading else []
    blocks += [Items(notices)] if notices else []
    return [Heading("What was read"), *blocks] if blocks else []


def _set(election: Document, settings: dict[str, Any]) -> Document:
    return {key: value for key, value in (election | settings).items() if value not in ("", [])}


def _short_cells(page: Page) -> list[str]:
    """What may be names on a page that does not list them: its title, and any cell but prose."""
    tables = (block for block in page.full() if isinstance(block, Table))
    cells = (cell_value(cell) for table in tables for row in table.rows for cell in row)
    return [page.title, *(c for c in cells if isinstance(c, str) and not c.endswith("."))]
