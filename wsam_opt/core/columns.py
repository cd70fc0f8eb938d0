"""Turning the lists, dicts, arrays and Series that callers pass into names and exact numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from itertools import islice
from typing import Any

from wsam_opt.core.exact import exact_text, simple_fraction, to_fraction
from wsam_opt.core.limits import MAX_PARTIES, MAX_SEATS
from wsam_opt.core.names import NameIndex, as_names, counted, name_key
from wsam_opt.errors import InputError

Column = tuple[tuple[str, ...], tuple[Fraction, ...]]

_LARGEST_COMMON_DENOMINATOR = 10**40


def labelled(column: Any, noun: str, most: int) -> tuple[list[object] | None, list[object]]:
    """A column's labels, if it has any, and up to ``most`` + 1 of its values."""
    if isinstance(column, Mapping):
        return list(islice(column, most + 1)), list(islice(column.values(), most + 1))
    if (
        isinstance(column, str | bytes | Set)
        or not isinstance(column, Iterable)
        or getattr(column, "ndim", 1) != 1
    ):
        raise InputError(
            f"The {noun} must be a list, a dict by name, a flat array or a Series, "
            f"not this {type(column).__name__}."
        )
    if hasattr(column, "to_numpy") and hasattr(column, "index"):
        # Iterating a Series would widen float32 values, and so change what they print as.
        values = list(column.to_numpy()[: most + 1])
        unlabelled = type(column.index).__name__ == "RangeIndex"
        return None if unlabelled else list(column.index[: most + 1]), values
    return None, list(islice(column, most + 1))


def by_position(column: object, noun: str, index: NameIndex, size: int) -> list[object]:
    """A value for each party or each seat, from a list or by name. None stands for a gap."""
    labels, values = labelled(column, f"figures of the {noun}", MAX_SEATS)
    if labels is not None:
        at = [index.position(label, f"In the {noun}") for label in labels]
        values = list(map(dict(zip(at, values, strict=True)).get, range(size)))
    if len(values) != size:
        raise InputError(
            f"The {noun} has {counted(len(values), 'figure')}, and needs {size:,}. "
            "Give one for each, in order or by name."
        )
    return [None if is_missing(value) else value for value in values]


def read_tiebreak(figures: object, parties: Sequence[str]) -> tuple[Fraction, ...]:
    values = by_position(figures, "tiebreak", NameIndex("party", parties), len(parties))
    given = sum(value is not None for value in values)
    if given < len(parties):
        raise InputError(
            f"The tiebreak has {counted(given, 'figure')} for "
            f"{counted(len(parties), 'party', 'parties')}. Give one for each party."
        )
    pairs = zip(parties, values, strict=True)
    return tuple(to_fraction(value, f'Tiebreak of party "{name}"') for name, value in pairs)


def read_tags(tags: object, seats: NameIndex, size: int) -> tuple[tuple[str, ...], ...]:
    if not isinstance(tags, Mapping):
        raise InputError('The tags must be a dict by seat, such as {"Mayor": ["chair"]}.')
    spelling: dict[str, str] = {}
    by_seat: dict[int, dict[str, None]] = {}
    for seat, names in tags.items():
        own = by_seat.setdefault(seats.position(seat, "In the tags"), {})
        for name in as_names(() if names is None else names):
            if name.strip():
                own[spelling.setdefault(name_key(name), name.strip())] = None
    return tuple(tuple(by_seat.get(seat, ())) for seat in range(size)) if spelling else ()


def fractions_meant(floats: Mapping[int, float], noun: str) -> tuple[dict[int, Fraction], str]:
    """Those of the floats that are simple fractions, under the same keys, and the notice of it."""
    meant, common = {}, 1
    for key, value in floats.items():
        if fraction := simple_fraction(value):
            meant[key], common = fraction, math.lcm(common, fraction.denominator)
            if common > _LARGEST_COMMON_DENOMINATOR:  # as decimals, they at least share a unit
                return {}, ""
    if not meant:
        return {}, ""
    key, fraction = next(iter(meant.items()))
    more = f", and {len(meant) - 1:,} more likewise" if len(meant) > 1 else ""
    return meant, (
        f"{floats[key]!r}, among the {noun}, is read as the fraction {fraction} that it is "
        f"nearest to{more}."
    )


def _exact(
    names: Sequence[str], typed: list[object], noun: str, owner: str, notices: list[str]
) -> tuple[Fraction, ...]:
    floats = {at: float(value) for at, value in enumerate(typed) if isinstance(value, float)}
    meant, notice = fractions_meant(floats, noun)
    if notice:
        notices.append(f"{notice} To keep a number's digits, give it as a string.")
    return tuple(
        meant.get(at) or to_fraction(value, f'{owner} "{name}"')
        for at, (name, value) in enumerate(zip(names, typed, strict=True))
    )


def read_votes(votes: object, notices: list[str]) -> Column:
    names, typed = _named(votes, "votes", "party", "parties", MAX_PARTIES)
    values = _exact(names, typed, "votes", "Votes of party", notices)
    for name, value in zip(names, values, strict=True):
        if value < 0:
            raise InputError(
                f'Votes of party "{name}": {exact_text(value)} is negative. Give 0 or more.'
            )
    if not any(values):
        raise InputError("No party has any votes. Give at least one party more than 0.")
    _refuse_mixed_percentages(names, typed, values, "votes")
    return names, values


def read_weights(weights: object, notices: list[str]) -> Column:
    names, typed = _named(weights, "weights", "seat", "seats", MAX_SEATS)
    values = _exact(names, typed, "weights", "Weight of seat", notices)
    for name, value in zip(names, values, strict=True):
        if value.numerator <= 0:
            raise InputError(
                f'Weight of seat "{name}": {exact_text(value)} is not positive. '
                "Give a weight above 0, or leave the seat out."
            )
    _refuse_mixed_percentages(names, typed, values, "weights")
    return names, values


def _named(
    column: object, noun: str, one: str, many: str, most: int
) -> tuple[tuple[str, ...], list[object]]:
    labels, values = labelled(column, noun, most)
    if not values:
        raise InputError(f"There are no {many}. Give the {noun} of at least one {one}.")
    if len(values) > most:
        raise InputError(f"There are more {many} than the limit of {most:,}. Merge or drop some.")
    if labels is None:
        return tuple(map(str, range(1, len(values) + 1))), values
    names = tuple("" if is_missing(label) else str(label).strip() for label in labels)
    if "" in names:
        raise InputError(f"The {one} at position {names.index('') + 1} has no name. Give it one.")
    return names, values


def is_missing(value: object) -> bool:
    """Whether this is how Python, NumPy or pandas writes an empty cell."""
    if isinstance(value, str):
        return not value.strip()
    return value is None or type(value).__name__ == "NAType" or value != value


def _refuse_mixed_percentages(
    names: tuple[str, ...], typed: list[object], values: tuple[Fraction, ...], noun: str
) -> None:
    """In "50%, 30, 20" the 30 would count as 3,000%, which nobody means."""
    is_percent = [isinstance(entry, str) and "%" in entry for entry in typed]
    if any(is_percent):
        for name, value, percent in zip(names, values, is_percent, strict=True):
            if not percent and value > 1:
                raise InputError(
                    f"The {noun} mix percentages with the plain number {exact_text(value)} "
                    f'(for "{name}"). Write all of them with "%", or none.'
                )
