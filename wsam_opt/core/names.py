"""Matching the names that people type."""

from __future__ import annotations

import difflib
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from typing import cast

from wsam_opt.errors import InputError

_MOST_NAMES_LISTED = 16


def name_key(name: str) -> str:
    """What makes two party or seat names the same: case and spacing do not count."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def term_key(term: str) -> str:
    """What makes two axiom or method names the same: only their letters and digits count.

    >>> term_key("WLQ°"), term_key("Sainte-Laguë"), term_key("D'Hondt")
    ('wlqo', 'saintelague', 'dhondt')
    """
    plain = unicodedata.normalize("NFKD", term.replace("°", "o")).casefold()
    return "".join(letter for letter in plain if letter.isalnum())


def suggestion(typed: str, known: Iterable[str]) -> str:
    """The remedy for an unknown name: the near one, or else the choices."""
    names = list(known)
    by_key = {term_key(name): name for name in reversed(names)}
    near = difflib.get_close_matches(term_key(typed)[:200], by_key, n=1, cutoff=0.6)
    if near:
        return f'Did you mean "{by_key[near[0]]}"?'
    more = ", ..." if len(names) > _MOST_NAMES_LISTED else "."
    return f"Choose from {', '.join(names[:_MOST_NAMES_LISTED])}{more}"


def is_typo_of(typed: str, name: str) -> bool:
    """Whether one letter is added, dropped, changed or moved.

    >>> is_typo_of("dhnodt", "dhondt"), is_typo_of("dean", "adams")
    (True, False)
    """
    first, second = term_key(typed)[:200], term_key(name)
    common = sum(b.size for b in difflib.SequenceMatcher(None, first, second).get_matching_blocks())
    return max(len(first), len(second)) - common <= 1


def own_spelling(typed: object, kind: str, known: Collection[str]) -> str:
    """The known name that was meant. Case, hyphens and accents do not count."""
    if isinstance(typed, str) and typed in known:
        return typed
    key = term_key(str(typed))
    for name in known:
        if term_key(name) == key:
            return name
    raise InputError(f'There is no {kind} named "{typed}". {suggestion(str(typed), known)}')


def as_names(names: object) -> tuple[str, ...]:
    """One name, or several, as a tuple."""
    is_list = isinstance(names, Iterable) and not isinstance(names, str)
    return tuple(map(str, cast(Iterable[object], names) if is_list else [names]))


def join_names(names: Sequence[str], most: int = 8) -> str:
    """Names as they are read out.

    >>> join_names(["A", "B", "C"]), join_names(["A", "B", "C", "D"], most=2)
    ('A, B and C', 'A, B and 2 more')
    """
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun, such as "1 seat" or "2 seats"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


class NameIndex:
    """The positions of an election's parties, or of its seats, by name."""

    def __init__(self, kind: str, names: Sequence[str]) -> None:
        self._kind = kind
        self._names = names
        self._exact = {name: position for position, name in enumerate(names)}
        self._loose: dict[str, int] = {}
        for position, name in enumerate(names):
            first = self._loose.setdefault(name_key(name), position)
            if first != position:
                raise InputError(
                    f'The {kind} name "{name}" is repeated, at positions {first + 1} and '
                    f"{position + 1}. Give each {kind} a name of its own."
                )

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._loose

    def position(self, name: object, place: str = "") -> int:
        """Where the name stands. ``place`` tells the user where an unknown one was met."""
        typed = str(name)
        found = self._exact.get(typed)
        if found is None:
            found = self._loose.get(name_key(typed))
        if found is None:
            start = f"{place}: there" if place else "There"
            raise InputError(
                f'{start} is no {self._kind} named "{typed}". {suggestion(typed, self._names)}'
            )
        return found

    def spelling(self, name: object, place: str = "") -> str:
        """The name as the election spells it."""
        return self._names[self.position(name, place)]
