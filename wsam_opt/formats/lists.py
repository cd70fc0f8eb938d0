"""Lists of names in one piece of text, quoted as in CSV.

The csv module knows one delimiter and drops it. Here "," and "=" both divide, and differ.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache


class QuoteError(ValueError):
    """A name opens with a double quote that does not close where the name ends."""


@cache
def _field(marks: str) -> re.Pattern[str]:
    gap = f"[^\\S{marks}]*+"
    return re.compile(f'{gap}(?:"((?:[^"]|"")*+)"{gap}|(?!")([^{marks}]*+))([{marks}]|\\Z)')


def fields(text: str, marks: str) -> Iterator[tuple[str, str]]:
    """Each name with the mark that follows it. The last one has an empty mark.

    >>> list(fields('Chair="Red, White", Deputy', ",="))
    [('Chair', '='), ('Red, White', ','), ('Deputy', '')]
    """
    start, mark = 0, marks
    while mark:
        found = _field(marks).match(text, start)
        if found is None:
            raise QuoteError
        inside, bare, mark = found.groups()
        yield (bare if inside is None else inside.replace('""', '"')).strip(), mark
        start = found.end()


def in_quotes(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
