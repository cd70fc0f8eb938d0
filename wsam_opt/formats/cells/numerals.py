"""Numbers as people write them, read under both conventions: decimal point and decimal comma."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from wsam_opt.core.exact import exact_text, to_fraction
from wsam_opt.core.limits import MAX_DIGITS
from wsam_opt.errors import InputError

Mark = Literal[".", ","]
MARKS: tuple[Mark, Mark] = (".", ",")
MARK_NAMES: Mapping[Mark, str] = {".": "point", ",": "comma"}
PERCENT = "%"
DIGITS_OF_A_DOUBLE = 15
MOST_TYPED_PLACES = 9  # a workbook's longer decimals may be fractions such as 1/3

_LONGEST = 200
_CODES = (
    "EUR USD GBP CHF SEK NOK DKK ISK PLN CZK HUF RON BGN HRK RSD UAH RUB TRY JPY CNY INR CAD AUD "
    "NZD BRL MXN ZAR ILS KRW SGD HKD DM kr zł Kč Ft lei Fr SFr TL Rs лв руб грн kn"
)
_SAME_CURRENCY = {
    **dict.fromkeys(["eur", "euro", "euros"], "€"),
    **dict.fromkeys(["usd", "us$"], "$"),
    **dict.fromkeys(["fr", "sfr"], "chf"),
    "gbp": "£",
    "jpy": "¥",
    "inr": "₹",
    "pln": "zł",
    "czk": "kč",
    "huf": "ft",
}
_CURRENCY = rf"(?:[a-z]{{0,2}}\$|[£¤¥₠-⃀֏฿￥]|(?:euros?|{'|'.join(_CODES.split())})\.?)"
_SHAPE = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<before>{_CURRENCY}|%)? ?(?P<inner_sign>[+-]?) ?"
    r"(?P<body>[.,]?\d(?:[\d.,' /]*\d)?(?:e[+-]?\d+)?)(?P<no_cents>[.,]-{0,2})?"
    rf" ?(?P<after>{_CURRENCY}|%)?",
    re.IGNORECASE,
)
_PLAIN_SPELLING = str.maketrans(
    {
        **dict.fromkeys("’‘ʼ´`\u066c", "'"),
        **dict.fromkeys("−–—‒‑", "-"),
        **dict.fromkeys("⁄∕", "/"),
        **dict.fromkeys("％\u066a", "%"),
        **dict.fromkeys("．\u066b", "."),
        **dict.fromkeys("\u200b\u200e\u200f\u202a\u202b\u202c\u2060\ufeff"),
        **{
            part: " " + unicodedata.normalize("NFKC", part).replace("⁄", "/")
            for part in "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
        },
    }
)


def _decimal_pattern(mark: str, grouping: str) -> re.Pattern[str]:
    thousands = rf"(?!0)\d{{1,3}}(?P<gap>[{grouping}' ])\d{{3}}(?:(?P=gap)\d{{3}})*"
    lakhs = r"(?!0)\d{1,2}(?:,\d\d)+,\d{3}" if grouping == "," else "(?!)"
    return re.compile(
        rf"(?P<whole>\d*|{thousands}|{lakhs})(?:[{mark}](?P<part>\d+))?(?P<power>e[+-]?\d+)?",
        re.IGNORECASE,
    )


_DECIMALS = {".": _decimal_pattern(".", ","), ",": _decimal_pattern(",", ".")}
_PLAIN_DECIMAL = re.compile(r"(\d{1,15})([.,])(\d\d?)")
_FRACTION = re.compile(r"(?:(\d+) )?(\d[\d.,]*) ?/ ?(\d[\d.,]*)")
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d.*|\d\d?([./])\d\d?\1\d{2,4}|\d\d?(-|\. ?)[^\W\d]{3}\.?|[^\W\d]{3}-\d\d"
)
# Raised digits after 10 or 2 may be a power, and "(k)" or "[m]" a multiple.
_FOOTNOTE = re.compile(
    r"(?:\s?(?:\[(?![kmb]n?\])[^\[\]]{1,16}\]|\([a-h]\)|[*†‡]+|⁽?[⁰¹²³⁴-⁹]+[⁾)]|[ᵃᵇᶜᵈᵉ]"
    r"|(?<=[\d.,' ]{2}[\d%])[⁰¹²³⁴-⁹]+))+\Z",
    re.IGNORECASE,
)
_NO_GROUPING = str.maketrans("", "", ".,' ")


class NotANumber(ValueError):
    """The cell is no number. The text goes on from the cell, with the cause and the remedy."""


class _TooLong(NotANumber):
    def __init__(self) -> None:
        super().__init__(
            f"is past the limit of {MAX_DIGITS} digits. Round it, or use another unit."
        )


class NumberFormat(NamedTuple):
    """What the format of a workbook's cell adds to its number."""

    unit: str
    digits: int = 1  # at least so many before the point
    places: int = 0  # and after it


@dataclass(frozen=True, slots=True)
class Formatted:
    """A workbook's number with its format. As text it is padded as shown, but never rounded.

    >>> print(Formatted(7, NumberFormat("", 3)), Formatted(Decimal("0.6"), NumberFormat("%")))
    007 60%
    """

    number: int | Decimal | Fraction
    style: NumberFormat

    def __str__(self) -> str:
        unit, digits, places = self.style
        text = exact_text(Fraction(self.number) * (100 if unit == PERCENT else 1))
        if "/" not in text:
            whole, _, part = text.partition(".")
            text = f"{whole.zfill(digits)}.{part.ljust(places, '0')}".removesuffix(".")
        return f"{text}{' ' * (unit not in ('', PERCENT))}{unit}"


def currency(text: str) -> str:
    """The usual sign of the currency that the text names, or nothing."""
    text = text.strip()
    unit = text.casefold().rstrip(".") if re.fullmatch(_CURRENCY, text, re.IGNORECASE) else ""
    return _SAME_CURRENCY.get(unit, unit)


def without_footnote(cell: object) -> object:
    """The cell without the marks of footnotes at its end.

    >>> [without_footnote(cell) for cell in ("6,000[a]", "3,000*", "950²", "10³")]
    ['6,000', '3,000', '950', '10³']
    """
    return _FOOTNOTE.sub("", cell) if isinstance(cell, str) and len(cell) <= _LONGEST else cell


class Numeral(NamedTuple):
    """A cell's value under each convention, or None where that one cannot have written it."""

    with_point: Fraction | None
    with_comma: Fraction | None
    unit: str = ""  # "%", a currency, or nothing

    def value(self, mark: Mark) -> Fraction | None:
        return self.with_point if mark == "." else self.with_comma

    @property
    def proves(self) -> Mark | None:
        """The convention that this cell must be written in, if only one fits."""
        return "," if self.with_point is None else "." if self.with_comma is None else None

    @property
    def is_ambiguous(self) -> bool:
        return self.with_point is not self.with_comma and self.proves is None


def read_numeral(cell: object) -> Numeral:
    """The cell's exact value or values.

    >>> [str(value) for value in read_numeral("1.250 €")]
    ['5/4', '1250', '€']
    >>> read_numeral("1 250,5").proves
    ','
    """
    if isinstance(cell, str):
        if cell.isdecimal() and len(cell) <= MAX_DIGITS:
            whole = Fraction(int(cell))
            return Numeral(whole, whole)
        if plain := _PLAIN_DECIMAL.fullmatch(cell):  # for speed alone
            value = Fraction(int(plain[1] + plain[3]), 10 ** len(plain[3]))
            return Numeral(value, None) if plain[2] == "." else Numeral(None, value)
        return _from_text(cell)
    if isinstance(cell, Formatted):
        value = _within_limit(cell.number)
        return Numeral(value, value, cell.style.unit)
    if isinstance(cell, bool) or not isinstance(cell, int | float | Decimal | Fraction):
        raise _not_a_number()
    if isinstance(cell, float | Decimal) and not Decimal(cell).is_finite():
        raise _not_a_number()
    value = _within_limit(cell)
    return Numeral(value, value)


def as_numeral(cell: object) -> Numeral | None:
    try:
        return read_numeral(cell)
    except NotANumber:
        return None


def whole_number(cell: object) -> int | None:
    """The count, 0 or more, if the cell can be just one."""
    numeral = as_numeral(cell)
    readings = () if numeral is None or numeral.unit else numeral[:2]
    whole = {int(value) for value in readings if value is not None and value.denominator == 1}
    return min(whole) if len(whole) == 1 and min(whole) >= 0 else None


def is_number(cell: object) -> bool:
    """Whether the cell is meant as a number, be it one with too many digits or a footnote."""
    if not isinstance(cell, str):
        return True
    try:
        return bool(cell) and read_numeral(cell) is not None
    except NotANumber as error:
        bare = without_footnote(cell)
        return isinstance(error, _TooLong) or (bare != cell and is_number(bare))


def _from_text(typed: str) -> Numeral:
    if len(typed) > _LONGEST:
        raise _TooLong() if typed[:_LONGEST].isdecimal() else _not_a_number()
    text = " ".join(typed.translate(_PLAIN_SPELLING).split()).removeprefix("'")
    in_brackets = text.startswith("(") and text.endswith(")")  # an accountant's minus
    shape = _SHAPE.fullmatch(text[1:-1] if in_brackets else text)
    if shape is None or (shape["before"] and shape["after"]):
        raise _not_a_number(text)
    signs = shape["sign"] + shape["inner_sign"] + "-" * in_brackets
    unit = (shape["before"] or shape["after"] or "").casefold().rstrip(".")
    body = shape["body"] + (shape["no_cents"][0] + "0" if shape["no_cents"] else "")
    point = _body_value(body, ".")
    comma = _body_value(body, ",") if "." in body or "," in body else point
    if len(signs) > 1 or (point is None and comma is None):
        raise _not_a_number(text)
    if signs == "-" or unit == PERCENT:
        scale = Fraction(-1 if signs == "-" else 1, 100 if unit == PERCENT else 1)
        point, comma = (value and _within_limit(value * scale) for value in (point, comma))
    if unit == PERCENT and point and comma and max(point, comma) >= 10:
        point, comma = (point, None) if point < comma else (None, comma)  # no share is 33333%
    return Numeral(point, point if point == comma else comma, _SAME_CURRENCY.get(unit, unit))


def _body_value(body: str, mark: Mark) -> Fraction | None:
    if "/" not in body:
        return _decimal_value(body, mark)
    fraction = _FRACTION.fullmatch(body)
    if fraction is None:
        return None
    top, bottom = _decimal_value(fraction[2], mark), _decimal_value(fraction[3], mark)
    if bottom == 0:
        raise NotANumber("divides by zero. Write a fraction such as 1/3.")
    if top is None or bottom is None:
        return None
    if fraction[1] and (top >= bottom or len(fraction[2]) > 2):
        return None  # "1 250/1000" may be 1250/1000
    return _within_limit(int(fraction[1] or 0) + top / bottom)


def _decimal_value(body: str, mark: Mark) -> Fraction | None:
    found = _DECIMALS[mark].fullmatch(body)
    if found is None or (found["power"] and found["gap"]):
        return None
    whole, part = found["whole"].translate(_NO_GROUPING), found["part"] or ""
    if found["power"] or len(whole) + len(part) > MAX_DIGITS:
        return _within_limit(f"{whole}.{part}{found['power'] or ''}")
    return Fraction(int(whole + part), 10 ** len(part))


def _within_limit(number: object) -> Fraction:
    try:
        return to_fraction(number, "")
    except InputError:
        raise _TooLong() from None


def _not_a_number(typed: str = "") -> NotANumber:
    if typed.startswith("="):
        return NotANumber(
            "is a formula with no saved result. Save the file from a spreadsheet program, "
            "or type the number."
        )
    if _DATE.fullmatch(typed):
        return NotANumber(
            "is a date. Spreadsheets turn 1/3 and 1.5 into dates: format the cell as text, "
            "and type the number again."
        )
    return NotANumber("is not a number. Write one such as 12, 2.5, 1/3 or 25%.")
