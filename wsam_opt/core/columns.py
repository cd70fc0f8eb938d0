"""Turning the lists, dicts, arrays and Series that callers pass into names and exact numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from itertools import islice
from typing import Any

from wsam_opt.core.exact import exact_text, to_fraction
from wsam_opt.core.limits import MAX_PARTIES, MAX_SEATS
from wsam_opt.errors import InputError

Column = tuple[tuple[str, ...], tuple[Fraction, ...]]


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


def read_votes(votes: object) -> Column:
    names, typed = _named(votes, "votes", "party", "parties", MAX_PARTIES)
    values = tuple(
        to_fraction(value, f'Votes of party "{name}"')
        for name, value in zip(names, typed, strict=True)
    )
    for name, value in zip(names, values, strict=True):
        if value < 0:
            raise InputError(
                f'Votes of party "{name}": {exact_text(value)} is negative. Give 0 or more.'
            )
    if not any(values):
        raise InputError("No party has any votes. Give at least one party more than 0.")
    _refuse_mixed_percentages(names, typed, values, "votes")
    return names, values


def read_weights(weights: object) -> Column:
    names, typed = _named(weights, "weights", "seat", "seats", MAX_SEATS)
    values = tuple(
        to_fraction(value, f'Weight of seat "{name}"')
        for name, value in zip(names, typed, strict=True)
    )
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
