"""Text for terminals whose encoding lacks some characters."""

from __future__ import annotations

import unicodedata

from wsam_opt.report.page import printable

_SPELLED = {
    "δ": "delta", "ω": "omega", "ℓ": "l", "Σ": "sum ", "°": "o", "∞": "inf", "×": "x", "·": "*",
    "−": "-", "–": "-", "—": "-", "─": "-", "•": "*", "…": "...", "→": "->", "⇒": "=>",
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")",
    "‘": "'", "’": "'", "“": '"', "”": '"', "✓": "yes", "✗": "no", "\ufffd": "?",
}  # fmt: skip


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
