"""Exact numbers: taking them in, and showing them."""

from __future__ import annotations

import math
import re
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Integral, Rational, Real

from wsam_opt.core.limits import MAX_DIGITS
from wsam_opt.errors import InputError

_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_FRACTION = re.compile(r"(-?\d{1,200000})(?:/([1-9]\d{0,199999}))?", re.ASCII)  # above any score
_LONGEST_TO_READ = 10**40  # a denominator
_TOO_BIG = 10**MAX_DIGITS
_DIGITS_OF_A_QUOTIENT = 15
_LARGEST_SIMPLE_DENOMINATOR = 10**6
_CHANCE_OF_A_FLUKE = 1e-6  # that any float is the nearest to a fraction that we would call simple


def to_fraction(value: object, place: str) -> Fraction:
    """The exact value of a number or of its text. A float means what it prints as.

    >>> [str(to_fraction(value, "x")) for value in (0.1, "25%", "1/3", Decimal("2.50"))]
    ['1/10', '1/4', '1/3', '5/2']
    """
    if type(value) is int and -_TOO_BIG < value < _TOO_BIG:
        return Fraction(value)
    if type(value) is Fraction:
        return _within_digits(value, place)
    if isinstance(value, bool):
        raise _not_a_number(value, place)
    if isinstance(value, Decimal):
        return _from_decimal(value, place)
    if isinstance(value, Rational):
        return _within_digits(Fraction(int(value.numerator), int(value.denominator)), place)
    if isinstance(value, Real):
        return _from_decimal(Decimal(str(value)), place)
    if isinstance(value, str):
        return _from_text(value, place)
    raise _not_a_number(value, place)


def simple_fraction(value: float) -> Fraction | None:
    """The simple fraction that this float is the nearest to, if it prints with 15 digits or more.

    The larger the float, the fewer decimals it has, and the simpler the fraction must be.

    >>> [simple_fraction(x) for x in (6 / 11, 0.545, math.pi, 1234567890123.33)]
    [Fraction(6, 11), None, None, None]
    """
    if not math.isfinite(value) or float(f"{value:.{_DIGITS_OF_A_QUOTIENT - 1}g}") == value:
        return None
    most = min(_LARGEST_SIMPLE_DENOMINATOR, math.sqrt(_CHANCE_OF_A_FLUKE / math.ulp(value)))
    # The convergents, as in Fraction.limit_denominator, which is too slow for 100,000 weights.
    top, bottom = value.as_integer_ratio()
    p, q, last_p, last_q = 1, 0, 0, 1
    while bottom:
        whole, rest = divmod(top, bottom)
        top, bottom = bottom, rest
        p, q, last_p, last_q = whole * p + last_p, whole * q + last_q, p, q
        if q > most:
            break
        if p / q == value:
            return Fraction(p, q) if q > 1 else None
    return None


def to_count(value: object, place: str, least: int = 0) -> int:
    """A whole number of at least ``least``."""
    if isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= least:
        return int(value)
    raise InputError(f"{place} is {value!r}. Give a whole number, {least} or more.")


def fraction_text(value: Fraction | int) -> str:
    """As ``str``, which refuses past 4,300 digits. A score over 1,000 parties can have more.

    >>> fraction_text(Fraction(-6, 4)), len(fraction_text(Fraction(1, 10**5000)))
    ('-3/2', 5003)
    """
    top, bottom = map(Decimal, value.as_integer_ratio())
    return str(top) if bottom == 1 else f"{top}/{bottom}"


def read_fraction(text: str) -> Fraction:
    """What `fraction_text` wrote. Raises ``ValueError`` for anything else."""
    if not (found := _FRACTION.fullmatch(text)):
        raise ValueError(f"{text[:60]!r} is not a fraction.")
    return Fraction(*(int(Decimal(part)) for part in found.groups("1")))


def fraction_or_about(value: Fraction | int) -> str:
    """The fraction for a sentence, or its decimal where it is too long to read.

    >>> fraction_or_about(Fraction(2, 3)), fraction_or_about(Fraction(10**50, 10**50 + 3) / 3)
    ('2/3', 'about 0.333333')
    """
    return f"about {show(value, 6)}" if value.denominator > _LONGEST_TO_READ else str(value)


def exact_text(value: Fraction | int) -> str:
    """The number with no digit lost: a decimal where one exists, else a fraction.

    >>> exact_text(Fraction(5, 2)), exact_text(Fraction(1, 3)), exact_text(7)
    ('2.5', '1/3', '7')
    """
    places = _decimal_places(value.denominator)
    return fraction_text(value) if places is None else _rounded(value, places, grouped=False)


def show(value: Fraction | int, places: int = 2) -> str:
    """The number for people to read, rounded, but never to a false zero.

    >>> show(Fraction(7123, 4)), show(Fraction(20, 3)), show(Fraction(1, 3000)), show(6)
    ('1,780.75', '6.67', '0.00033', '6')
    """
    while value and abs(value) * 10**places < 10:
        places += 1
    return _rounded(value, places, grouped=True)


def show_apart(*values: Fraction | int) -> list[str]:
    """Numbers rounded no further than keeps the different ones different.

    >>> show_apart(3, Fraction(30001, 10000))
    ['3', '3.0001']
    """
    places = 2
    while len({show(value, places) for value in values}) < len(set(values)):
        places += 1
    return [show(value, places) for value in values]


def _rounded(value: Fraction | int, places: int, grouped: bool) -> str:
    half_up = (2 * abs(Fraction(value)) * 10**places + 1) // 2
    whole, part = divmod(half_up, 10**places)
    digits = f"{whole:,}" if grouped else str(whole)
    decimals = f".{part:0{places}d}".rstrip("0") if part else ""
    return f"{'-' if value < 0 else ''}{digits}{decimals}"


def _decimal_places(denominator: int) -> int | None:
    """How many decimal places write this denominator exactly, if any do."""
    if pow(10, denominator.bit_length(), denominator):
        return None
    return next(p for p in range(denominator.bit_length() + 1) if not pow(10, p, denominator))


def _from_text(typed: str, place: str) -> Fraction:
    text = typed.strip()
    scale = Fraction(1, 100) if text.endswith("%") else Fraction(1)
    parts = [part.strip() for part in text.removesuffix("%").split("/")]
    if len(parts) > 2 or not all(_DECIMAL.fullmatch(part) for part in parts):
        raise _not_a_number(typed, place)
    try:
        top, *bottom = (_from_decimal(Decimal(part), place) for part in parts)
    except InvalidOperation:
        raise _too_many_digits(place) from None
    if bottom == [0]:
        raise InputError(f'{place}: "{typed}" divides by zero. Write a fraction such as 1/3.')
    return _within_digits(scale * top / (bottom[0] if bottom else 1), place)


def _from_decimal(value: Decimal, place: str) -> Fraction:
    if not value.is_finite():
        raise _not_a_number(value, place)
    if not value:
        return Fraction(0)
    if len(text := str(value)) <= MAX_DIGITS and "E" not in text.upper():  # for speed alone
        return Fraction(*value.as_integer_ratio())
    # Tested before the conversion, which would hang on 1e999999999.
    significant = bytes(value.as_tuple().digits).rstrip(b"\0")
    if len(significant) > MAX_DIGITS or not -MAX_DIGITS <= value.adjusted() < MAX_DIGITS:
        raise _too_many_digits(place)
    return Fraction(value.normalize() if len(value.as_tuple().digits) > 100 else value)


def _within_digits(value: Fraction, place: str) -> Fraction:
    if abs(value.numerator) < _TOO_BIG and value.denominator <= _TOO_BIG:
        return value
    if max(abs(value.numerator), value.denominator) > _TOO_BIG**2:
        raise _too_many_digits(place)
    if _decimal_places(value.denominator) is None:
        raise _too_many_digits(place)
    return _from_decimal(Decimal(exact_text(value)), place)


def _not_a_number(value: object, place: str) -> InputError:
    return InputError(
        f'{place}: "{str(value)[:60]}" is not a number. Write one such as 12, 2.5, 1/3 or 25%.'
    )


def _too_many_digits(place: str) -> InputError:
    return InputError(
        f"{place}: the number is past the limit of {MAX_DIGITS} digits. "
        "Round it, or use another unit."
    )
