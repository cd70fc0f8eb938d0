"""From bytes to text: the encoding that is marked or named, else UTF-8, else a stated guess."""

from __future__ import annotations

import codecs
import re
from collections.abc import Sequence

from wsam_opt.errors import InputError
from wsam_opt.formats.faults import Findings, Place, quoted

_BYTE_ORDER_MARKS = {  # the longer first, since UTF-32's starts with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_SAMPLE_BYTES = 100_000
_WESTERN = "cp1252"
_TAIWANESE = "cp950"
_CODE_PAGES = [
    *(f"cp125{digit}" for digit in range(8)),
    *("cp850", "cp852", "cp866", "mac_roman", "iso8859_2", "iso8859_15", "koi8_r"),
    *("cp932", "cp949", "gb18030", "big5", "cp874"),
]
# Text that stays within one of these under the Western code page is taken to be written in it.
_ALPHABETS = ("äöüßéáíóúñçàâôîë", "àâçéèêëîïôùûüœ", "àèéìòóù", "áâãàçéêíóôõú", "æøåéäöü")
# Where a Western letter stands like this, it is more likely ć, ř, ń, ě, ň or ů, misread.
_MISPLACED = re.compile(r"[æø]\b|ñ(?![aeiouáéíóú])|[ìòù]\w|[bcdfgjklmnprstvz][êè]\b|\bè\w|[aeiou]è")
_RIVALS = ("cp1252", "cp1250", "cp1257", "cp1254", "cp1251", "cp850", "mac_roman")
_MOST_QUOTED = 3
_LETTER = r"[\w\u0300-\u036f\u0e00-\u0e7f]"  # with the marks that are set on one
_BESIDE_WORDS = "€£¥§°ªº«»–—‘’‚“”„…·•½¼¾©®™´\xa0"


def decode(
    data: bytes,
    origin: str,
    encoding: str | None,
    findings: Findings,
    companions: Sequence[bytes] = (),
) -> str:
    """The text. ``companions`` were saved with it, and help to guess a legacy code page."""
    marked = _marked_encoding(data)
    encoding = marked or encoding or _wide_encoding(data)
    if encoding or _is_utf8(data) or _is_mostly_utf8(data):
        text = _decoded(data, origin, encoding or "utf-8")
    else:
        legacy = [data, *(other for other in companions if _is_legacy(other))]
        encoding = _guess_code_page(b"\n".join(part[:_SAMPLE_BYTES] for part in sorted(legacy)))
        text = _decoded(data, origin, encoding)
        if words := _telling_words(text[:_SAMPLE_BYTES], encoding):
            findings.notice(
                Place(origin),
                f"the file is not in UTF-8, and is read as {encoding}. If "
                f"{' or '.join(map(quoted, words))} is misspelt here, name the right one with "
                "--encoding.",
            )
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(
            f"{origin} is neither text nor a workbook. Save it as CSV, JSON, xlsx, xls or ods."
        )
    return text


def _telling_words(text: str, encoding: str) -> list[str]:
    """The words that the most other code pages would read otherwise. José is alike in many."""

    def doubts(word: str) -> list[bool]:
        data = word.encode(encoding, errors="replace")
        return [data.decode(rival, errors="replace") != word for rival in _RIVALS]

    words = dict.fromkeys(re.findall(rf"{_LETTER}{{0,20}}[^\W\x00-\x7f]{_LETTER}{{0,20}}", text))
    return sorted(words, key=doubts, reverse=True)[:_MOST_QUOTED]


def _marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark shows in where the zero bytes fall."""
    start = data[:4096].rstrip(b"\0")
    zeros = [start[offset::4].count(0) > len(start) / 32 for offset in range(4)]
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3]))


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _is_mostly_utf8(data: bytes) -> bool:
    """A UTF-8 file with a line pasted in from elsewhere: no code page reads all of it."""
    lines = [line for line in data[:_SAMPLE_BYTES].splitlines() if not line.isascii()]
    return 2 * sum(map(_is_utf8, lines)) >= len(lines) > 0


def _is_legacy(data: bytes) -> bool:
    return b"\0" not in data[:4096] and not _is_utf8(data)


def _guess_code_page(sample: bytes) -> str:
    # Detectors are made for prose. On a few short names they often miss the commonest answer.
    text = sample.decode(_WESTERN, errors="replace")
    is_odd = re.search(
        r"[^\W\x00-\x7f]{4}|[a-z][À-Þ]|[A-Za-z][‚„“”…•™§°ªº£¥½¼¾©®«»][a-z]|\b[‚„][a-z]", text
    )
    # Names from several countries may share a list, but each keeps to one alphabet.
    is_mixed = all(map(_is_one_alphabet, set(text.split()))) and not _MISPLACED.search(text.lower())
    if not is_odd and (is_mixed or _is_one_alphabet(text)):
        return _WESTERN
    import chardet

    # The detector knows Big5 without the euro sign that Windows added to it.
    windows = sample.decode(_TAIWANESE, errors="replace")
    has_euro = "€" in windows and "\ufffd" not in windows[:-1]
    if has_euro:
        sample = sample.replace("€".encode(_TAIWANESE), b"")
    guess = chardet.detect(sample, include_encodings=_CODE_PAGES, no_match_encoding=_WESTERN)
    name = codecs.lookup(guess["encoding"] or _WESTERN).name
    return _TAIWANESE if has_euro and name.startswith("big5") else name


def _is_one_alphabet(text: str) -> bool:
    letters = {letter for letter in text.lower() if not letter.isascii()} - set(_BESIDE_WORDS)
    return any(letters <= set(alphabet) for alphabet in _ALPHABETS)


def _decoded(data: bytes, origin: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, errors="replace")
        line = before.count("\n") + 1
        raise InputError(
            f"{origin}, line {line}: what follows {quoted(before.rpartition(chr(10))[2][-40:])} "
            f"is not text in {encoding}. Save the file again as UTF-8, or name its encoding "
            "with --encoding."
        ) from None
    except (LookupError, ValueError, TypeError):
        raise InputError(
            f"--encoding {quoted(encoding)} is unknown. Give one such as utf-8, cp1252 or cp1250."
        ) from None
