"""The statement of an estate, divided or not, in the words of heirs and assets."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain

from wsam_opt.estates import Division, Estate
from wsam_opt.estates.writing import estate_document, estate_tables
from wsam_opt.report.documents import Document
from wsam_opt.report.handout import GLOSSARY
from wsam_opt.report.page import MOST_ROWS_TO_READ, Page
from wsam_opt.report.presenting import what_was_read
from wsam_opt.report.statement.accounts import estate_page
from wsam_opt.report.statement.division import division_document, division_page
from wsam_opt.report.style import Style
from wsam_opt.report.wording import Wording

_NO_LAW = "This is arithmetic on the figures given. It takes no account of any law or tax."
# The axioms, the rules and the solver's reasons speak of an election.
_FOR_AN_ESTATE = {
    "weight per vote": "value for their share",
    "weight": "value",
    "heaviest": "dearest",
    "lightest": "cheapest",
    "weighs": "is worth",
    "weigh": "are worth",
    "with votes": "with something due",
    "has no votes": "is due nothing",
    **GLOSSARY,
}


def estate_wording(estate: Estate, nouns: tuple[str, ...] = ()) -> Wording:
    """``nouns`` are the reader's own words for an heir and an asset."""
    roster, sums = estate.roster, (line.name for line in (*estate.cash, *estate.debts))
    return Wording(
        estate.currency,
        nouns or ("person/people" if estate.creditors else "heir", "asset"),
        [estate.title, *roster.parties, *roster.seats, *sums, *chain(*roster.tags)],
        glossary=_FOR_AN_ESTATE | dict(zip(("heir", "asset"), nouns, strict=False)),
    )


class Statement:
    """What ``Presented`` is to the reports on an election."""

    def __init__(self, subject: Estate | Division, style: Style) -> None:
        estate = subject if isinstance(subject, Estate) else subject.estate
        self._estate = estate.with_wording(title=style.title, currency=style.unit)
        self._division = (
            replace(subject, estate=self._estate) if isinstance(subject, Division) else None
        )
        self._style = style

    def _page_(self) -> Page:
        estate, is_brief = self._estate, self._style.brief
        page = division_page(self._division, is_brief) if self._division else estate_page(estate)
        if is_brief:
            page = replace(page, blocks=page.brief(MOST_ROWS_TO_READ), picture=page.first_chart)
        page = estate_wording(estate, tuple(self._style.settings.get("nouns", ()))).page(page)
        return replace(
            page,
            blocks=[*page.blocks, *what_was_read(estate.reading, estate.notices, is_brief)],
            footer=_NO_LAW + (estate.source and f" Source of the figures: {estate.source}"),
            sheets=lambda: estate_tables(estate),
            compact=is_brief,
            is_document=True,
        )

    def _document_(self) -> Document:
        estate = self._estate
        if self._division is None:
            return estate_document(estate)
        read = {"reading": estate.reading, "notices": list(estate.notices)}
        facts = read | {"currency": estate.currency, "estate": estate_document(estate)}
        return division_document(self._division, facts)
