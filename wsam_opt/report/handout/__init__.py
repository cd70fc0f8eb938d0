"""The brief report for lay readers: plain sentences, with no symbol, code or option in them."""

from __future__ import annotations

import re
from dataclasses import replace

from wsam_opt.report.handout.answers import Answers
from wsam_opt.report.page import Page, Reportable

GLOSSARY = {"quota": "fair share"}
_MOST_ROWS = 60
_OPTION = re.compile(r"(?<![\w\"-])--([a-z][a-z-]+)")
_SENTENCE_END = re.compile(r'(?<=[.?]) (?=[A-Z])(?=(?:[^"]*"[^"]*")*[^"]*$)')


def handout(report: Reportable, page: Page, unit: str) -> Page:
    """A page that has no handout gives what a screen shows of it."""
    if page.handout is not None:
        return page.handout()
    answer = Answers(unit).to(report)
    if answer is None:
        return replace(page, blocks=page.brief(_MOST_ROWS), picture=page.first_chart)
    return replace(
        page, lead=answer.lead, blocks=answer.blocks, picture=answer.picture or page.first_chart
    )


def without_options(text: str) -> str:
    """A notice without its advice on options, which is for whoever runs the program.

    >>> without_options('"Sum" is left out. If it is a party, give --keep-row "Sum".')
    '"Sum" is left out.'
    """
    text = re.sub(r"from --(votes|weights|seats)\b", "as typed in", text)
    first, *others = _SENTENCE_END.split(text.replace(" ÷ ", " divided by "))
    kept = [sentence for sentence in others if not _OPTION.search(sentence)]
    return " ".join([_OPTION.sub(r'the setting "\1"', first), *kept])
