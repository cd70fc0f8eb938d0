"""The words that come with an election's figures: its unit and nouns, holders, wishes and tags."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from wsam_opt.core.columns import is_missing, labelled
from wsam_opt.core.limits import MAX_SEATS
from wsam_opt.core.names import NameIndex, as_names, counted, name_key, suggestion
from wsam_opt.errors import InputError

USUAL_NOUNS = ("party", "seat")
_LONGEST_WORD = 40

Nouns = str | Sequence[str]
Tagged = tuple[str, tuple[str, ...]]  # a tag as it is spelled, and its seats


def read_unit(unit: object) -> str:
    """The unit of the weights, such as "£" or "hours". Empty for none."""
    if not isinstance(unit, str) or len(unit) > _LONGEST_WORD or unit.strip().isdecimal():
        raise InputError(
            f"The unit {unit!r:.60} is not a sign or a short word. Give one such as £ or hours."
        )
    return " ".join(unit.split())


def read_nouns(nouns: object) -> tuple[str, ...]:
    """The words for a party and a seat, or nothing for the usual ones.

    >>> read_nouns("group, post"), read_nouns(["Land/Länder", "seat"]), read_nouns("party,seat")
    (('group', 'post'), ('Land/Länder', 'seat'), ())
    """
    words = (nouns.split(",") if nouns else ()) if isinstance(nouns, str) else nouns
    if isinstance(words, list | tuple) and all(isinstance(word, str) for word in words):
        forms = [[" ".join(form.split()) for form in word.split("/")] for word in words]
        if len(forms) in (0, 2) and all(len(f) <= 2 and all(map(_is_word, f)) for f in forms):
            read = tuple("/".join(word) for word in forms)
            return () if read == USUAL_NOUNS else read
    raise InputError(
        f"The nouns {nouns!r:.60} are not a word for a party and a word for a seat. Give both, as "
        "in group,post. An irregular plural follows a slash: Land/Länder,seat."
    )


def _is_word(text: str) -> bool:
    return text[:1].isalpha() and len(text) <= _LONGEST_WORD and not set(text) & set(',;"')


def read_owners(
    holders: object, names: Sequence[str], parties: NameIndex, seats: NameIndex
) -> tuple[int | None, ...]:
    """The position of each seat's holder, from a list in order or a dict by seat."""
    labels, held = labelled(holders, "holders", MAX_SEATS)
    if labels is not None:
        by_seat = {
            seats.position(seat, "In the holders"): name
            for seat, name in zip(labels, held, strict=True)
        }
        held = [by_seat.get(seat) for seat in range(len(names))]
    if len(held) != len(names):
        raise InputError(
            f"The assignment names {counted(len(held), 'holder')} for "
            f"{counted(len(names), 'seat')}. Give one party for each seat, in the seats' order."
        )
    return tuple(
        None if is_missing(name) else parties.position(name, f'Holder of seat "{seat}"')
        for seat, name in zip(names, held, strict=True)
    )


def read_wishes(
    wishes: Mapping[str, Iterable[str]], parties: NameIndex, seats: NameIndex
) -> dict[int, set[int]]:
    """By a party's position, those of the seats that it would like."""
    if not isinstance(wishes, Mapping):
        raise InputError('The wishes must be a dict, such as {"Blue": ["Treasurer"]}.')
    wished: dict[int, set[int]] = defaultdict(set)
    for party, names in wishes.items():
        wished[parties.position(party, "In the wishes")].update(
            seats.position(seat, f"In the wishes of {party}") for seat in as_names(names)
        )
    return wished


def seats_by_tag(seats: Sequence[str], tags: Sequence[Sequence[str]]) -> dict[str, Tagged]:
    """Each tag and its seats, under the tag's ``name_key``."""
    tagged = defaultdict(list)
    for seat, own in zip(seats, tags, strict=False):
        for tag in own:
            tagged[tag].append(seat)
    return {name_key(tag): (tag, tuple(names)) for tag, names in tagged.items()}


def named_seats(names: object, seats: NameIndex, tags: Iterable[Tagged], place: str) -> list[int]:
    """The positions of the seats that a rule names, where that is no tag."""
    if isinstance(names, str) and names not in seats:
        known = [tag for tag, _ in tags]
        remedy = suggestion(names, known) if known else 'Give the seats "tags", or list seats.'
        raise InputError(f'{place}: no seat has the tag or the name "{names}". {remedy}')
    positions = {seats.position(name, place) for name in as_names(names)}
    if not positions:
        raise InputError(f"{place}: no seat is named. Name a tag, or one or more seats.")
    return sorted(positions)
