"""What a query knows of the seats: their kinds, and the allowances that tell them apart."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, cast

from wsam_opt.election import Election
from wsam_opt.rules import MaxChanges, Row

NOBODY: frozenset[int] = frozenset()


class Allowance(NamedTuple):
    """At most ``most`` of the seats that favour some parties go to other parties."""

    favoured: tuple[frozenset[int], ...]  # for each seat
    most: int

    def used(self, owners: Sequence[int | None]) -> int:
        pairs = zip(owners, self.favoured, strict=True)
        return sum(owner not in parties for owner, parties in pairs if parties)


def allowance_of(row: Row, size: int) -> Allowance:
    favoured = [NOBODY] * size
    for party, seats in row.seats_by_party.items():
        for seat in seats:
            favoured[seat] |= {cast(int, party)}
    return Allowance(tuple(favoured), sum(map(bool, favoured)) - row.allowed.start)


def change_allowance(election: Election, most: int) -> Allowance:
    """A cap on the seats taken from their present holders."""
    [row] = MaxChanges(most)._rows(election)
    return allowance_of(row, len(election.seats))


class Kind(NamedTuple):
    """Seats that no axiom, rule or allowance tells apart."""

    weight: int
    seats: list[int]
    fixed: frozenset[int] = NOBODY  # two parties here contradict each other
    barred: frozenset[int] = NOBODY
    groups: frozenset[int] = NOBODY  # those of ``query.groups`` that these belong to
    favoured: tuple[frozenset[int], ...] = ()  # for each allowance

    def allows(self, party: int) -> bool:
        return party not in self.barred and (not self.fixed or self.fixed == {party})

    def charge(self, allowance: int, party: int) -> bool:
        """Whether giving one of these seats to the party uses up some of that allowance."""
        return bool(self.favoured[allowance]) and party not in self.favoured[allowance]
