"""What a user may do to the figures before any seat is given: leave out, multiply, or cut off."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction

from wsam_opt.core.columns import Column, by_position, read_weights
from wsam_opt.core.exact import show, to_count, to_fraction
from wsam_opt.core.limits import MAX_SEATS
from wsam_opt.core.names import NameIndex, as_names, join_names, name_key, suggestion
from wsam_opt.errors import InputError


def adjusted(
    parties: Column,
    weights: object,
    count: object,
    quantity: object,
    leave_out: object,
    threshold: object,
    notices: list[str],
) -> tuple[Column, Column]:
    """The parties and the seats, as the keywords of ``Election`` make them."""
    if (weights is None) == (count is None):
        raise InputError("Give either the weights, or a number of seats of weight 1 (seats=N).")
    kinds = read_weights([1] * seat_count(count) if weights is None else weights, notices)
    seats = kinds if quantity is None else multiplied(kinds, quantity)
    if leave_out is not None and (names := as_names(leave_out)):
        gone, unused = names_to_leave_out(names, parties[0], [*kinds[0], *seats[0]])
        parties = without(parties, gone, "party")
        if not any(parties[1]):
            raise InputError("Every party with votes is left out. Keep at least one.")
        seats = without(
            seats if quantity is None else multiplied(kinds, quantity, unused), unused, "seat"
        )
        notices.append(f"Left out, as asked: {join_names(names, most=40)}.")
    if threshold is not None:
        votes, notice = above_threshold(parties, threshold)
        parties = parties[0], votes
        notices.append(notice)
    return parties, seats


def seat_count(seats: object) -> int:
    count = to_count(seats, "The number of seats", least=1)
    if count > MAX_SEATS:
        raise InputError(f"{count:,} seats are past the limit of {MAX_SEATS:,}. Give fewer.")
    return count


def numbered(name: str, quantity: int) -> list[str]:
    """The names of that many seats of one kind.

    >>> numbered("Coin", 2), numbered("Car", 1), numbered("3", 2)
    (['Coin 1', 'Coin 2'], ['Car'], ['3.1', '3.2'])
    """
    gap = "." if name.isdecimal() else " "
    return [name] if quantity == 1 else [f"{name}{gap}{n}" for n in range(1, quantity + 1)]


def multiplied(seats: Column, quantity: object, skipped: Collection[str] = ()) -> Column:
    """Each seat as often as its quantity says."""
    names, weights = seats
    typed = by_position(quantity, "quantity", NameIndex("seat", names), len(names))
    counts = [
        1 if value is None else _whole(value, f'The quantity of seat "{name}"')
        for name, value in zip(names, typed, strict=True)
    ]
    seat_count(sum(counts))
    rows = (
        row for row in zip(names, weights, counts, strict=True) if name_key(row[0]) not in skipped
    )
    copies = [(copy, weight) for name, weight, count in rows for copy in numbered(name, count)]
    return tuple(name for name, _ in copies), tuple(weight for _, weight in copies)


def _whole(value: object, place: str) -> int:
    number = to_fraction(value, place)
    return to_count(int(number) if number.denominator == 1 else value, place)


def names_to_leave_out(
    typed: object, parties: Collection[str], seats: Collection[str]
) -> tuple[set[str], set[str]]:
    """The keys of the parties and of the seats that are named. Each name must fit one of them."""
    wanted = {name_key(name): name for name in as_names(typed)}
    of_parties, of_seats = (wanted.keys() & map(name_key, names) for names in (parties, seats))
    for key, name in wanted.items():
        if key in of_parties and key in of_seats:
            raise InputError(
                f'Cannot leave out "{name}": both a party and a seat have this name. Rename one.'
            )
        if key not in of_parties and key not in of_seats:
            raise InputError(
                f'Cannot leave out "{name}": no party or seat has this name. '
                + suggestion(name, [*parties, *seats])
            )
    return of_parties, of_seats


def without(column: Column, keys: Collection[str], noun: str) -> Column:
    kept = [pair for pair in zip(*column, strict=True) if name_key(pair[0]) not in keys]
    if not kept:
        raise InputError(f"Every {noun} is left out. Keep at least one.")
    return tuple(name for name, _ in kept), tuple(amount for _, amount in kept)


def threshold_share(threshold: object) -> Fraction:
    typed = threshold.replace(",", ".") if isinstance(threshold, str) else threshold
    share = to_fraction(typed, "The threshold")
    if not 0 <= share < 1:
        raise InputError(
            f"The threshold {threshold} is not a share of the votes below 100%. "
            "Write five per cent as 5% or 0.05."
        )
    return share


def above_threshold(
    parties: Column, threshold: object, base: Fraction | None = None
) -> tuple[tuple[Fraction, ...], str]:
    """The votes with those below the threshold set to 0, and the notice of it.

    ``base`` is the number of valid votes, where some of them belong to no listed party.
    """
    names, votes = parties
    share, whole = threshold_share(threshold), base or sum(votes, Fraction(0))
    kept = tuple(count if count >= share * whole else Fraction(0) for count in votes)
    bar = f"the threshold of {percent(share)}"
    if not any(kept):
        raise InputError(f"No party reaches {bar}. Lower it.")
    if whole != 1:
        bar += f" of {show(whole)} votes"
    below = [
        f"{name} ({percent(count / whole, share)})"
        for name, count, left in zip(names, votes, kept, strict=True)
        if count != left
    ]
    if not below:
        return kept, f"No party with votes is below {bar}."
    verbs = ("is", "counts") if len(below) == 1 else ("are", "count")
    listed = join_names(below, most=40)
    return kept, f"{listed} {verbs[0]} below {bar}, and {verbs[1]} as having no votes."


def percent(share: Fraction, apart_from: Fraction | None = None) -> str:
    """A share as a percentage, with the digits that keep it from looking like another.

    >>> percent(Fraction(49999, 10**6), apart_from=Fraction(1, 20))
    '4.9999%'
    """
    places = 2
    while apart_from not in (None, share) and _look_alike([share, apart_from or 0], places):
        places += 1
    return f"{show(100 * share, places)}%"


def _look_alike(shares: Sequence[Fraction | int], places: int) -> bool:
    return len({show(100 * share, places) for share in shares}) == 1
