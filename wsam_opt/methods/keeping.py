"""Which parties the rules shut out of a seat, from the rules' rows alone.

Each row has a counter. A party is shut out if, once it had the seat, some counter could no longer
end on an allowed value. Two things are seen ahead: a promised seat counts from the start, and the
last seats are kept for the parties that still need them.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from wsam_opt.election import Election
from wsam_opt.rules import Row, Rule


@dataclass(frozen=True)
class _Counter:
    at: int  # in the list of counts
    rule: Rule
    allowed: range
    party: int | None  # None if the row is over several
    parties_by_seat: Mapping[int, Sequence[int]]  # for such a row

    def takers(self, seat: int) -> Sequence[int]:
        return self.parties_by_seat[seat] if self.party is None else (self.party,)

    def can_end_well(self, count: int, seats_left: int) -> bool:
        allowed = self.allowed
        lowest = max(allowed.start, count + (allowed.start - count) % allowed.step)
        return lowest < allowed.stop and lowest <= count + seats_left


@dataclass
class _Group:
    """The counters that watch the same seats."""

    counters: list[_Counter] = field(default_factory=list)
    open_turns: list[int] = field(default_factory=list)  # of those seats that are not promised


class Keeper:
    """It keeps no state of a run: the caller holds the counts, which begin as ``start``."""

    def __init__(self, election: Election, parties: Sequence[int]) -> None:
        self._parties, self._seats = parties, election.scaled.heaviest_first
        self._promised: dict[int, tuple[int, Rule]] = {}
        groups: dict[Sequence[int], _Group] = defaultdict(_Group)
        size = 0
        for rule in election.rules:
            for row in rule._rows(election):
                seats, counted, by_seat = self._spread(row)
                for party in counted:
                    counter = _Counter(size, rule, row.allowed, party, by_seat)
                    groups[seats].counters.append(counter)
                    size += 1
                    for seat in seats if row.allowed.start == len(seats) else ():
                        if len(takers := counter.takers(seat)) == 1:
                            self._promised.setdefault(seat, (takers[0], rule))
        turn_of = {seat: turn for turn, seat in enumerate(self._seats)}
        self._groups_of: dict[int, list[_Group]] = defaultdict(list)
        for seats, group in groups.items():
            group.open_turns = sorted(turn_of[t] for t in seats if t not in self._promised)
            for seat in seats:
                self._groups_of[seat].append(group)
        counts = [0] * size
        for seat, (party, _) in self._promised.items():
            for at in self._counting(seat, party):
                counts[at] += 1
        self.start = tuple(counts)

    def _spread(self, row: Row) -> tuple[Sequence[int], Sequence[int | None], dict[int, list[int]]]:
        """The row's seats, the party of each counter that it needs, and who counts at each seat."""
        if len(row.seats_by_party) == 1:
            ((party, seats),) = row.seats_by_party.items()
            same = seats if isinstance(seats, range) else tuple(sorted(seats))
            return same, self._parties if party is None else [party], {}
        by_seat = defaultdict(list)
        for party, seats in row.seats_by_party.items():
            assert party is not None
            for seat in seats:
                by_seat[seat].append(party)
        return tuple(sorted(by_seat)), [None], by_seat

    def raised_by(self, turn: int, party: int) -> Iterator[int]:
        """The counts that go up by one when the party gets the seat of this turn."""
        seat = self._seats[turn]
        return iter(()) if seat in self._promised else self._counting(seat, party)

    def _counting(self, seat: int, party: int) -> Iterator[int]:
        for group in self._groups_of.get(seat, ()):
            yield from (counter.at for counter in group.counters if party in counter.takers(seat))

    def shut_out(self, turn: int, counts: Sequence[int]) -> dict[int, Rule]:
        """The parties that may not have the seat of this turn, each with a rule that says so."""
        seat, shut = self._seats[turn], dict[int, Rule]()

        def all_but(takers: Sequence[int] | Mapping[int, int], rule: Rule) -> None:
            shut.update({p: rule for p in self._parties if p not in takers and p not in shut})

        if promise := self._promised.get(seat):
            all_but(promise[:1], promise[1])
        for group in self._groups_of.get(seat, ()):
            left = len(group.open_turns) - bisect_right(group.open_turns, turn)
            needs: dict[int, int] = {}
            for counter in group.counters:
                count, takers = counts[counter.at], counter.takers(seat)
                if not counter.can_end_well(count + (promise is None), left):
                    shut.update({party: counter.rule for party in takers if party not in shut})
                if not counter.can_end_well(count, left):
                    all_but(takers, counter.rule)
                if counter.party is not None and (need := counter.allowed.start - count) > 0:
                    needs[counter.party], pressing = max(need, needs.get(counter.party, 0)), counter
            if promise is None and sum(needs.values()) > left:
                all_but(needs, pressing.rule)
        return shut
