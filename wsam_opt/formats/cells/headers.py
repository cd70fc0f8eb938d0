"""What a header cell, or the name of a sheet or a file, may mean."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from wsam_opt.formats.cells.vocabulary import HINTS, MEANINGS, label_words

NAMING = ("party", "seat", "name")
COUNTING = ("votes", "share", "members", "seats", "weight")

_MOST_WORDS = 6
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")


class Match(NamedTuple):
    tier: int  # 0 for the usual words for a meaning, more for looser ones
    is_exact: bool  # rather than one word of several, as in "Number of votes"


def meanings(cell: object) -> Mapping[str, Match]:
    """Everything that the label could stand for. What is under it decides among these.

    >>> sorted(meanings("Committee size")), sorted(meanings("Stimmen in %"))
    (['seat', 'weight'], ['share'])
    """
    return _meanings(cell) if isinstance(cell, str) and cell else {}


@lru_cache(maxsize=1024)
def _meanings(label: str) -> Mapping[str, Match]:
    words = label_words(label)
    known = MEANINGS.get("".join(words))
    if known is None and words:
        known = MEANINGS.get("".join(label_words(_ASIDE.sub(" ", label))))
    found = {meaning: Match(tier, True) for meaning, tier in (known or {}).items()}
    if not known and words:
        words = label_words(re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", label))
        for word in words if len(words) <= _MOST_WORDS else ():
            for meaning, tier in MEANINGS.get(word, {}).items():
                if meaning in (*NAMING, *COUNTING, "holder"):
                    found[meaning] = min(found.get(meaning, Match(tier, False)), Match(tier, False))
    if label == "%" or (words and ("%" in label or "share" in found) and "weight" not in found):
        share = found.get("share", Match(0, not found))
        return {m: match for m, match in found.items() if m not in COUNTING} | {"share": share}
    return found


def has_any(cell: object, wanted: tuple[str, ...], exactly: bool = False) -> bool:
    found = meanings(cell)
    return any(meaning in found and (found[meaning].is_exact or not exactly) for meaning in wanted)


def has_word(cell: object, meaning: str, tier: int = 9) -> bool:
    """Whether the label, or any word of it, has this meaning in this tier or a closer one.

    >>> has_word("Net value (€)", "net"), has_word("Region", "area", tier=0)
    (True, False)
    """
    words = label_words(cell) if isinstance(cell, str) else ()
    return any(HINTS.get(word, {}).get(meaning, 99) <= tier for word in (*words, "".join(words)))


def label_lean(label: str) -> int:
    """Above 0 if a sheet or file of this name holds parties, below if seats; ±2 if that is all."""
    found = meanings(label)
    for sign, own, others in (
        (1, ("party", "votes", "share"), ("seat", "weight")),
        (-1, ("seat", "seats", "weight"), ("party", "votes")),
    ):
        if has_any(label, own) and not any(m in found and not found[m].tier for m in others):
            is_plain = "".join(label_words(label)) in MEANINGS
            return sign * (2 if is_plain else 1)
    return 0


def plainly_named(labels: Sequence[str]) -> tuple[str | None, str | None]:
    """The one label that says just "parties", and the one that says just "seats", in any words."""

    def only(lean: int, english: str) -> str | None:
        found = [label for label in labels if label.lower() == english]
        found = found or [label for label in labels if label_lean(label) == lean]
        return found[0] if len(found) == 1 else None

    return only(2, "parties"), only(-2, "seats")
