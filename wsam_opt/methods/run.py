"""Running a method, with its trace and its ties."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.exact import to_count
from wsam_opt.core.names import as_names
from wsam_opt.election import Assignment, Election, as_election
from wsam_opt.errors import InputError, InternalError
from wsam_opt.methods.branches import Tree
from wsam_opt.methods.catalogue import Method
from wsam_opt.methods.contest import ranking_for
from wsam_opt.methods.dealing import Dealing, TieRecord
from wsam_opt.methods.keeping import Keeper
from wsam_opt.methods.kinds import (
    AnyMethod,
    MethodLike as MethodLike,
    RoundMethod,
    as_method,
    with_first_divisor,
)
from wsam_opt.methods.own import Claim, ElectionMethod
from wsam_opt.rules import Rule

_MOST_OUTCOMES = 100_000  # of a user's function, among which a seed draws


@dataclass(frozen=True)
class Tie:
    """A round, counted from 1, in which several parties had the same claim."""

    round: int
    seat: str
    _pool: tuple[str, ...] = field(repr=False)
    _start: int = field(repr=False)
    near: bool = False  # the claims of a divisor of your own differ, but only by rounding
    drawn: bool = False  # one of the given lots decided it
    _run: MethodAssignment | None = field(default=None, repr=False, compare=False)

    @property
    def parties(self) -> tuple[str, ...]:
        """The tied parties, the winner first."""
        return self._pool[self._start :]

    @property
    def winner(self) -> str:
        """The party that got the seat."""
        return self._pool[self._start]

    @property
    def decisive(self) -> bool | None:
        """Whether the totals that can still be reached depend on who wins; None if not known.

        Later ties may go any way. It is worked out when first read, with a fixed amount of work.
        """
        return None if self._run is None else self._run._decisive.get(self.round - 1)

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
    shut_out: tuple[str, ...] = ()  # by the rules, where the method keeps them


class PassedOver(NamedTuple):
    """A round in which a rule shut out a party whose claim was at least the winner's."""

    round: int
    seat: str
    party: str
    rule: Rule


@dataclass(frozen=True, init=False, repr=False, eq=False)
class MethodAssignment(Assignment):
    """A method's assignment, which also knows how it came about."""

    seed: int | None
    _method: AnyMethod
    _ties: tuple[TieRecord, ...]
    keep_rules: bool = False
    lots: tuple[str, ...] | None = None
    passed_over: tuple[PassedOver, ...] = ()  # the first time, for each party and rule
    _near: frozenset[int] = frozenset()
    _drawn: frozenset[int] = frozenset()
    _has_rivals: bool = False  # a user's function gave several assignments

    def __init__(
        self,
        election: Election,
        method: AnyMethod,
        seed: int | None,
        deadline: Deadline,
        keep_rules: bool = False,
        lots: tuple[str, ...] | None = None,
    ) -> None:
        state = self.__dict__  # the way round the frozen fields
        state.update(election=election, seed=seed, _method=method, keep_rules=keep_rules, lots=lots)
        if isinstance(method, ElectionMethod):
            owners, has_rivals = _own_choice(election, method, seed)
            state.update(owners=owners, _ties=(), _has_rivals=has_rivals)
            return
        run = Dealing(election, method, seed, keep_rules, lots).run(deadline)
        state.update(owners=tuple(run.owners), _ties=tuple(run.ties))
        state.update(_near=frozenset(run.near), _drawn=frozenset(run.drawn))
        state["passed_over"] = tuple(
            PassedOver(turn + 1, self._seat(turn), election.parties[party], rule)
            for (party, rule), turn in run.passed_over.items()
        )
        if lots is not None:
            state["_decisive"] = run.decisive
        if keep_rules and self.broken_rules:
            raise InternalError(f"The method was to keep the rules. {self.broken_rules[0][1]}")

    @property
    def method(self) -> str:
        """The method's name."""
        return self._method.name

    @property
    def first_divisor(self) -> Fraction | None:
        """The one that modified Sainte-Laguë, if one was given."""
        return self._method.first_divisor if isinstance(self._method, Method) else None

    @cached_property
    def ties(self) -> tuple[Tie, ...]:
        """Every tied round. A function of the whole election has no rounds."""
        return tuple(
            Tie(at + 1, self._seat(at), pool, start, at in self._near, at in self._drawn, self)
            for at, pool, start in self._ties
        )

    @cached_property
    def _decisive(self) -> dict[int, bool | None]:
        assert not isinstance(self._method, ElectionMethod)
        again = Dealing(self.election, self._method, self.seed, self.keep_rules, weigh_ties=True)
        return again.run(Deadline(), self._ties[-1][0] + 1).decisive

    def _seat(self, turn: int) -> str:
        return self.election.seats[self.election.scaled.heaviest_first[turn]]

    def rounds(self) -> Iterator[Round]:
        """The trace. The largest claim wins: v / divisor, its square for Huntington–Hill, or
        q − g for Greedy.
        """
        election, method = self.election, self._method
        if isinstance(method, ElectionMethod):
            return
        ties = {tie.round: tie for tie in self.ties}
        held = {party: Fraction(0) for party, votes in enumerate(election.votes) if votes}
        keeper = Keeper(election, list(held)) if self.keep_rules else None
        counts = list(keeper.start) if keeper else []
        for turn, seat in enumerate(election.scaled.heaviest_first):
            step = election.weights[seat] if method.weighted else Fraction(1)
            claims = {
                election.parties[party]: method.claim(election, party, total, step)
                for party, total in held.items()
            }
            winner, number = self.owners[seat], turn + 1
            assert winner is not None
            held[winner] += step
            shut = keeper.shut_out(turn, counts) if keeper else {}
            for at in keeper.raised_by(turn, winner) if keeper else ():
                counts[at] += 1
            tied = ties[number].parties if number in ties else ()
            name, weight = election.seats[seat], election.weights[seat]
            out = tuple(election.parties[party] for party in held if party in shut)
            yield Round(number, name, weight, election.parties[winner], claims, tied, out)


def _own_choice(
    election: Election, method: ElectionMethod, seed: int | None
) -> tuple[tuple[int | None, ...], bool]:
    """The first outcome, or one drawn by lot, and whether there are several."""
    outcomes = method.outcomes(election)
    listed = [each.owners for each in islice(outcomes, 2 if seed is None else _MOST_OUTCOMES + 1)]
    if len(listed) > _MOST_OUTCOMES:
        raise InputError(
            f"The method {method.name} gives more than {_MOST_OUTCOMES:,} tied assignments, "
            "which is too many to draw from. Leave the seed out."
        )
    different = list(dict.fromkeys(listed))
    return listed[0] if seed is None else random.Random(seed).choice(different), len(different) > 1


def deal(
    election: Election, method: RoundMethod, deadline: Deadline, seed: int | None = None
) -> tuple[list[int], list[TieRecord]]:
    """The party that gets each seat, and the ties on the way."""
    run = Dealing(election, method, seed).run(deadline)
    return run.owners, run.ties


def assign(
    election: Election,
    method: MethodLike,
    *,
    seed: int | None = None,
    lots: str | Iterable[str] | None = None,
    keep_rules: bool = False,
    first_divisor: object = None,
    time_limit: float | None = None,
) -> MethodAssignment:
    """Run a method: one by name, a divisor ``f(g, w)``, or a function ``f(election)``.

    The result is an ``Assignment`` that also has ``ties``, ``rounds()`` and ``passed_over``.

    A tie goes to the party with the higher ``tiebreak`` in the election, then with more votes,
    then to the one listed first. In place of the last two, ``seed`` draws lots, or ``lots`` names
    the winners of lots that people drew: one for each tie whose ``decisive`` is not False, unless
    the tiebreak settles it.

    A method takes no notice of rules, unless ``keep_rules`` has it pass over a party that a rule
    shuts out. If that leaves a seat to nobody, an ``InputError`` says where.
    ``first_divisor``, such as 1.4, modifies Sainte-Laguë. Rounds that take more than
    ``time_limit`` seconds end in a ``TimeoutError``.

    >>> assign(Election([60, 30, 10], [10, 6, 4, 2]), "D'Hondt").holders
    ('1', '2', '1', '3')
    >>> drawn = assign(Election({"Oak": 5, "Elm": 5}, [1, 1, 1]), "dhondt", lots=["Elm"])
    >>> drawn.holders, [(tie.round, tie.decisive) for tie in drawn.ties]
    (('Oak', 'Elm', 'Elm'), [(1, False), (3, True)])
    """
    election, chosen = as_election(election), _chosen(method, keep_rules, first_divisor)
    seed = None if seed is None else to_count(seed, "The seed")
    if lots is not None:
        if seed is not None:
            raise InputError("Both a seed and lots are given. Leave one of them out.")
        _need_rounds(chosen, "take lots")
        lots = tuple(election.party_index.spelling(name, "In the lots") for name in as_names(lots))
    deadline = Deadline.from_limit(time_limit)
    return MethodAssignment(election, chosen, seed, deadline, bool(keep_rules), lots)


def all_outcomes(
    election: Election,
    method: MethodLike,
    *,
    keep_rules: bool = False,
    first_divisor: object = None,
) -> Iterator[Assignment]:
    """The method's assignment under every way of breaking ties, the default way first.

    They come one at a time, as there may be very many. The arguments are those of ``assign``.
    With ``keep_rules``, the ways that get stuck are left out.

    >>> [outcome.holders for outcome in all_outcomes(Election([1, 1], [2, 1]), "greedy")]
    [('1', '2'), ('2', '1')]
    """
    election, chosen = as_election(election), _chosen(method, keep_rules, first_divisor)
    if isinstance(chosen, ElectionMethod):
        yield from chosen.outcomes(election)
        return
    ranking, order = ranking_for(election, chosen), election.scaled.heaviest_first
    for winners in Tree(ranking, Keeper(election, ranking.order) if keep_rules else None).paths():
        owners = [party for _, party in sorted(zip(order, winners, strict=True))]
        yield Assignment.from_owners(election, owners)


def _chosen(method: MethodLike, keep_rules: bool, first_divisor: object) -> AnyMethod:
    chosen = as_method(method)
    if keep_rules:
        _need_rounds(chosen, "pass over a party to keep the rules")
    return chosen if first_divisor is None else with_first_divisor(chosen, first_divisor)


def _need_rounds(method: AnyMethod, to: str) -> None:
    if isinstance(method, ElectionMethod):
        raise InputError(
            f"The method {method.name} is a function of the whole election, so it has no rounds "
            f"in which to {to}. Do that inside the function."
        )
