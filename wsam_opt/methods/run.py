"""Running a method, with its trace and its ties."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.exact import to_count
from wsam_opt.election import Assignment, Election, as_election
from wsam_opt.methods.catalogue import CATALOGUE, Claim, DivisorMethod, Method, method_name
from wsam_opt.methods.contest import contest_for

MethodLike = str | DivisorMethod | Callable[[Fraction, Fraction], object]

# A round, the parties of its tie in winning order, and how many of them had already won.
# The rounds of one long tie share the list, or 1,000 equal parties would fill the memory.
_TieRecord = tuple[int, tuple[str, ...], int]


@dataclass(frozen=True)
class Tie:
    """A round, counted from 1, in which several parties had the same claim."""

    round: int
    seat: str
    _pool: tuple[str, ...] = field(repr=False)
    _start: int = field(repr=False)

    @property
    def parties(self) -> tuple[str, ...]:
        """The tied parties, the winner first."""
        return self._pool[self._start :]

    @property
    def winner(self) -> str:
        return self._pool[self._start]

    def __repr__(self) -> str:
        return f"Tie(round={self.round}, seat={self.seat!r}, parties={self.parties!r})"


@dataclass(frozen=True)
class Round:
    """One seat handed out, with the claim of every party that has votes."""

    number: int
    seat: str
    weight: Fraction
    winner: str
    claims: dict[str, Claim]
    tied: tuple[str, ...]  # empty without a tie


@dataclass(frozen=True, init=False, repr=False, eq=False)
class MethodAssignment(Assignment):
    """A method's assignment, which also knows how it came about."""

    seed: int | None
    _method: Method | DivisorMethod
    _ties: tuple[_TieRecord, ...]

    def __init__(
        self,
        election: Election,
        method: Method | DivisorMethod,
        seed: int | None,
        deadline: Deadline,
    ) -> None:
        owners, ties = deal(election, method, deadline, seed)
        self.__dict__.update(
            election=election, owners=tuple(owners), seed=seed, _method=method, _ties=tuple(ties)
        )

    @property
    def method(self) -> str:
        return self._method.name

    @cached_property
    def ties(self) -> tuple[Tie, ...]:
        seats, order = self.election.seats, self.election.scaled.heaviest_first
        return tuple(Tie(at + 1, seats[order[at]], pool, start) for at, pool, start in self._ties)

    def rounds(self) -> Iterator[Round]:
        """The trace. A claim is v / divisor, or q − g for Greedy, and the largest wins."""
        election, method = self.election, self._method
        ties = {tie.round: tie for tie in self.ties}
        held = {party: Fraction(0) for party, votes in enumerate(election.votes) if votes}
        for number, seat in enumerate(election.scaled.heaviest_first, start=1):
            step = election.weights[seat] if method.weighted else Fraction(1)
            claims = {
                election.parties[party]: method.claim(election, party, total, step)
                for party, total in held.items()
            }
            winner = self.owners[seat]
            assert winner is not None
            held[winner] += step
            tied = ties[number].parties if number in ties else ()
            name, weight = election.seats[seat], election.weights[seat]
            yield Round(number, name, weight, election.parties[winner], claims, tied)


def deal(
    election: Election, method: Method | DivisorMethod, deadline: Deadline, seed: int | None = None
) -> tuple[list[int], list[_TieRecord]]:
    """The party that gets each seat, and the ties on the way."""
    scaled, contest = election.scaled, contest_for(election, method)
    lots = None if seed is None else random.Random(seed)
    owners = [0] * len(scaled.weights)
    ties: list[_TieRecord] = []
    leaders: list[int] = []
    names: tuple[str, ...] = ()
    won = previous = 0
    for turn, seat in enumerate(scaled.heaviest_first):
        if turn % 1024 == 1023:
            deadline.check()
        weight = scaled.weights[seat] if method.weighted else 1
        if won == len(leaders) or not contest.tie_outlasts(previous, weight):
            leaders, won = contest.leaders(weight), 0
            if len(leaders) > 1:
                if lots:
                    lots.shuffle(leaders)
                names = tuple(election.parties[party] for party in leaders)
        if len(leaders) - won > 1:
            ties.append((turn, names, won))
        owners[seat] = leaders[won]
        contest.award(leaders[won], weight)
        won, previous = won + 1, weight
    return owners, ties


def as_method(method: MethodLike) -> Method | DivisorMethod:
    if isinstance(method, DivisorMethod):
        return method
    return DivisorMethod(method) if callable(method) else CATALOGUE[method_name(method)]


def assign(election: Election, method: MethodLike, *, seed: int | None = None) -> MethodAssignment:
    """Run a method, given by name or as a divisor ``f(g, w)``. Methods take no notice of rules.

    A tie goes to the party with more votes, then to the one listed first; a seed draws lots.

    >>> assign(Election([60, 30, 10], [10, 6, 4, 2]), "D'Hondt").holders
    ('1', '2', '1', '3')
    """
    seed = None if seed is None else to_count(seed, "The seed")
    return MethodAssignment(as_election(election), as_method(method), seed, Deadline())


def all_outcomes(election: Election, method: MethodLike) -> Iterator[Assignment]:
    """The method's assignment under every way of breaking ties, the default way first."""
    chosen = as_method(method)
    order = as_election(election).scaled.heaviest_first
    by_votes = contest_for(election, chosen).order
    waiting: list[tuple[tuple[int, ...], dict[int, Fraction]]] = [
        ((), dict.fromkeys(by_votes, Fraction(0)))
    ]
    while waiting:
        winners, held = waiting.pop()
        if len(winners) == len(order):
            yield Assignment.from_owners(
                election, [party for _, party in sorted(zip(order, winners, strict=True))]
            )
            continue
        step = election.weights[order[len(winners)]] if chosen.weighted else Fraction(1)
        claims = {party: chosen.claim(election, party, g, step) for party, g in held.items()}
        best = max(claims.values())
        waiting.extend(
            ((*winners, party), held | {party: held[party] + step})
            for party in reversed(by_votes)
            if claims[party] == best
        )
