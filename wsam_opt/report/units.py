"""Writing an amount with its unit."""

from __future__ import annotations

import re
import unicodedata


def is_sign(unit: str) -> bool:
    """Whether the unit is a currency's sign, such as £ or A$, which stands before the number."""
    return 0 < len(unit) <= 3 and unicodedata.category(unit[-1]) == "Sc"


def with_unit(number: str, unit: str) -> str:
    """A number as it is shown, with the unit in its place.

    >>> with_unit("-1,250.5", "£"), with_unit("7.5", "hours"), with_unit("12", "£ million")
    ('-£1,250.50', '7.5 hours', '£12 million')
    """
    found = re.fullmatch(r"([-+≤≥ ]*)(\d[\d,]*(?:[./]\d+)?)", number)
    if not unit or not found:
        return number
    before, digits = found.groups()
    if is_sign(unit):
        return f"{before}{unit}{digits}{'0' * (digits[-2:-1] == '.')}"
    if is_sign(unit[0]):
        multiple = unit[1:].strip()
        return f"{before}{unit[0]}{digits}{' ' * (len(multiple) > 2)}{multiple}"
    return f"{number}{' ' * (unit != '%')}{unit}"
