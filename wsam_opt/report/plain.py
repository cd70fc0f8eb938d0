"""Making any name safe to print, even where the encoding lacks some of its letters."""

from __future__ import annotations

import re
import unicodedata

# Control characters, direction overrides and lone surrogates, which a name could bring with it.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)

_SPELLED = {
    "δ": "delta", "ω": "omega", "ℓ": "l", "Σ": "sum ", "°": "o", "∞": "inf", "×": "x", "·": "*",
    "−": "-", "–": "-", "—": "-", "─": "-", "•": "*", "…": "...", "→": "->", "⇒": "=>",
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")",
    "‘": "'", "’": "'", "“": '"', "”": '"', "✓": "yes", "✗": "no", "\ufffd": "?",
}  # fmt: skip


def printable(text: str) -> str:
    """The text on one line, with nothing in it that a terminal or a file format would obey."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def encodable(text: str, encoding: str) -> str:
    """The text with each character that the encoding lacks spelled out, or escaped.

    >>> encodable("δ ≥ 1 for Grüne and 党", "ascii")
    'delta >= 1 for Grune and \\\\u515a'
    """
    text = printable(text)
    if _fits(text, encoding):
        return text
    return "".join(_stand_in(letter, encoding) for letter in text)


def _stand_in(letter: str, encoding: str) -> str:
    if _fits(letter, encoding):
        return letter
    if letter in _SPELLED:
        return _SPELLED[letter]
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore")
    return (bare or letter.encode("ascii", "backslashreplace")).decode()


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeError:
        return False
    return True
