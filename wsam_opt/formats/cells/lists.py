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


def parts_of_a_name(text: str) -> list[str]:
    """What stands in and around brackets, commas and dashes.

    >>> parts_of_a_name("Cllr A (Oak)"), parts_of_a_name("Smith-Jones - Elm")
    (['Cllr A', 'Oak'], ['Smith-Jones', 'Elm'])
    """
    bracketed = re.split(r"[()\[\]]", text)
    pieces = (piece for part in bracketed for piece in re.split(r"[,:;\n]|\s[-–—/]\s", part))
    return list(dict.fromkeys(filter(None, map(str.strip, [*pieces, *bracketed[1:]]))))


def count_among(text: str) -> tuple[str, str | list[str] | None]:
    """A count, and after a colon a tag or a list of seats. A last comma makes a list of one.

    >>> count_among("2"), count_among("1:chair"), count_among("1: Mayor, Audit")
    (('2', None), ('1', 'chair'), ('1', ['Mayor', 'Audit']))
    """
    count, colon, rest = text.partition(":")
    if not colon:
        return count.strip(), None
    names = [name for name, _ in fields(rest, ",")]
    return count.strip(), names[0] if len(names) == 1 else list(filter(None, names))
