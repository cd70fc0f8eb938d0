"""Elections and assignments: the exact, immutable model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from wsam_opt.core import adjustments, columns, labels
from wsam_opt.core.display import Displayable
from wsam_opt.core.exact import exact_text
from wsam_opt.core.names import NameIndex, counted, name_key
from wsam_opt.core.notices import give_notices
from wsam_opt.core.scaled import Scaled
from wsam_opt.errors import InputError
from wsam_opt.rules import RULES, Rule

Figures = Iterable[object] | Mapping[str, object]
Holders = Figures


@dataclass(frozen=True, init=False, repr=False)
class Election(Displayable):
    """Parties with votes, seats with weights, and optionally present holders, rules and wishes.

    ``votes`` and ``weights`` are lists, dicts by name, arrays or Series. Without names, parties and
    seats are called "1", "2" and so on. A number may be text such as "25%" or "1/3". A float means
    what it prints as, but one such as ``6 / 11`` is that fraction, with an ``InputNotice``.

    - ``seats``: that many seats of weight 1, in place of ``weights``.
    - ``quantity``: how many there are of each seat, in order or by name. They are numbered.
    - ``leave_out``: the names of parties or seats to drop.
    - ``threshold``: a share such as "5%". A party below it counts as having no votes.
    - ``tiebreak``: a second figure for each party. The higher wins a method's tie.
    - ``holders``: who has each seat now, in order or by seat. None is a vacancy.
    - ``wishes``: by party, the seats that it would like. ``tags``: by seat, its kinds.
    - ``rules``: such as ``Fix`` and ``MaxSeats``. ``title`` and ``source`` appear in reports.
    - ``unit``, such as "£", and ``nouns``, such as ``("group", "post")``: the words of reports.

    Holders, wishes, tags and rules name the seats as they are after ``quantity`` and ``leave_out``.
    An election cannot change. ``reading`` and ``notices`` say how its figures were taken in.
    They, the unit and the nouns play no part in equality.

    >>> election = Election(votes={"Red": 60, "Blue": 40}, weights={"Chair": 2.5, "Treasurer": 1})
    >>> [str(quota) for quota in election.quotas]
    ['21/10', '7/5']
    >>> Election([2, 1], {"Coin": 20, "Car": 90}, quantity={"Coin": 2}).seats
    ('Coin 1', 'Coin 2', 'Car')
    """

    parties: tuple[str, ...]
    votes: tuple[Fraction, ...]
    seats: tuple[str, ...]
    weights: tuple[Fraction, ...]
    holders: tuple[str | None, ...] | None  # who has each seat now; None if nobody has any
    rules: tuple[Rule, ...]
    wishes: tuple[tuple[str, ...], ...]  # for each party, the seats that it would like
    title: str
    source: str  # where the figures come from
    tags: tuple[tuple[str, ...], ...] = ()  # for each seat; empty if no seat has any
    tiebreak: tuple[Fraction, ...] = ()  # for each party, or empty; the higher wins a method's tie
    reading: str = field(default="", compare=False)  # what was read, and from which columns
    notices: tuple[str, ...] = field(default=(), compare=False)  # what was assumed or left out
    unit: str = field(default="", compare=False)  # of the weights
    nouns: tuple[str, ...] = field(default=(), compare=False)  # for a party and a seat, or empty

    def __init__(
        self,
        votes: Figures,
        weights: Figures | None = None,
        *,
        holders: Holders | None = None,
        rules: Iterable[Rule] = (),
        wishes: Mapping[str, Iterable[str]] | None = None,
        title: str = "",
        source: str = "",
        tags: Mapping[str, Iterable[str]] | None = None,
        tiebreak: Figures | None = None,
        seats: int | None = None,
        quantity: Figures | None = None,
        leave_out: str | Iterable[str] | None = None,
        threshold: object = None,
        unit: str = "",
        nouns: labels.Nouns = (),
    ) -> None:
        notices: list[str] = []
        parties = columns.read_votes(votes, notices)
        second = None if tiebreak is None else columns.read_tiebreak(tiebreak, parties[0])
        by_party = dict(zip(parties[0], second or (), strict=False))
        parties, posts = adjustments.adjusted(
            parties, weights, seats, quantity, leave_out, threshold, notices
        )
        state = self.__dict__  # the way round the frozen fields
        (state["parties"], state["votes"]), (state["seats"], state["weights"]) = parties, posts
        state["title"], state["source"] = str(title), str(source)
        state["unit"], state["nouns"] = labels.read_unit(unit), labels.read_nouns(nouns)
        _ = self.party_index, self.seat_index, self.scaled  # each refuses bad input
        state["holders"] = self._read_holders(holders)
        state["wishes"] = self._read_wishes({} if wishes is None else wishes)
        state["tags"] = columns.read_tags(
            {} if tags is None else tags, self.seat_index, len(self.seats)
        )
        state["tiebreak"] = tuple(by_party[party] for party in self.parties) if second else ()
        state["rules"] = self._read_rules(rules)
        state["notices"] = tuple(notices)
        give_notices(notices)

    @cached_property
    def party_index(self) -> NameIndex:
        """Finds a party's position by its name, whatever the case and spacing."""
        return NameIndex("party", self.parties)

    @cached_property
    def seat_index(self) -> NameIndex:
        """Finds a seat's position by its name, whatever the case and spacing."""
        return NameIndex("seat", self.seats)

    @cached_property
    def scaled(self) -> Scaled:
        """The votes and weights as the smallest whole numbers in the same proportions."""
        return Scaled(self.votes, self.weights)

    @property
    def total_votes(self) -> Fraction:
        """The sum of the votes, n."""
        return sum(self.votes, Fraction(0))

    @property
    def total_weight(self) -> Fraction:
        """The sum of the weights, ω."""
        return self.scaled.omega * self.scaled.unit

    @cached_property
    def quotas(self) -> tuple[Fraction, ...]:
        """Each party's share of the total weight, q = ω·v/n."""
        scaled = self.scaled
        return tuple(scaled.unit * Fraction(target, scaled.n) for target in scaled.targets)

    @cached_property
    def present(self) -> Assignment | None:
        """The present holders as an assignment, if there are any."""
        return None if self.holders is None else Assignment(self, self.holders)

    def with_rules(self, rules: Iterable[Rule]) -> Election:
        """This election with these rules in place of its own."""
        return self._replaced(rules=self._read_rules(rules))

    def with_holders(self, holders: Holders | None) -> Election:
        """This election with other present holders."""
        return self._replaced(holders=self._read_holders(holders)).with_rules(self.rules)

    def with_wording(
        self,
        *,
        title: str | None = None,
        unit: str | None = None,
        nouns: labels.Nouns | None = None,
    ) -> Election:
        """This election with another title, unit or nouns for its reports. None keeps its own."""
        return self._replaced(
            title=self.title if title is None else str(title),
            unit=self.unit if unit is None else labels.read_unit(unit),
            nouns=self.nouns if nouns is None else labels.read_nouns(nouns),
        )

    def _replaced(self, **changes: object) -> Election:
        copy = object.__new__(Election)
        copy.__dict__.update(self.__dict__, **changes)
        copy.__dict__.pop("present", None)
        return copy

    def _read_holders(self, holders: Holders | None) -> tuple[str | None, ...] | None:
        names = () if holders is None else Assignment(self, holders).holders
        return names if any(names) else None

    def _read_rules(self, rules: Iterable[Rule]) -> tuple[Rule, ...]:
        return tuple(dict.fromkeys(rule._resolved(self) for rule in as_rules(rules)))

    def _read_wishes(self, wishes: Mapping[str, Iterable[str]]) -> tuple[tuple[str, ...], ...]:
        wished = labels.read_wishes(wishes, self.party_index, self.seat_index)
        by_party = (sorted(wished.get(party, ())) for party in range(len(self.parties)))
        return tuple(tuple(self.seats[seat] for seat in seats) for seats in by_party)

    @cached_property
    def _seats_by_tag(self) -> dict[str, labels.Tagged]:
        return labels.seats_by_tag(self.seats, self.tags)

    def _tagged(self, tag: str) -> tuple[str, tuple[str, ...]] | None:
        """The tag as it is spelled here, and its seats."""
        return self._seats_by_tag.get(name_key(tag))

    def _seats_called(self, names: object, place: str) -> tuple[str | None, tuple[str, ...]]:
        """The tag, if this is one, and the seats in input order. A list names only seats."""
        if isinstance(names, str) and (tagged := self._tagged(names)):
            return tagged
        positions = labels.named_seats(names, self.seat_index, self._seats_by_tag.values(), place)
        return None, tuple(self.seats[seat] for seat in positions)

    def __getstate__(self) -> dict[str, Any]:
        return {entry.name: getattr(self, entry.name) for entry in fields(self)}

    def __repr__(self) -> str:
        title = f" {self.title!r}" if self.title else ""
        if len(self.parties) + len(self.seats) > 16:
            parties = counted(len(self.parties), "party", "parties")
            return f"<Election{title}: {parties}, {counted(len(self.seats), 'seat')}>"
        votes, weights = (", ".join(map(exact_text, row)) for row in (self.votes, self.weights))
        return f"<Election{title}: votes {votes}; weights {weights}>"


def as_election(election: object) -> Election:
    """The argument, refused with a remedy unless it is an election."""
    if not isinstance(election, Election):
        raise InputError(
            f"Expected an Election, not this {type(election).__name__}. "
            "Make one with Election(votes, weights) or load(source)."
        )
    return election


def as_rules(rules: object) -> list[Rule]:
    """One rule or several as a list, refused with a remedy if it is anything else."""
    listed: list[Any] = [rules]
    if isinstance(rules, Iterable) and not isinstance(rules, str):
        listed = list(rules)
    for rule in listed:
        if not isinstance(rule, Rule):
            kinds = ", ".join(kind.__name__ for kind in RULES)
            raise InputError(f"{rule!r} is not a rule. Use one of {kinds}.")
    return listed


class Move(NamedTuple):
    """A seat that changes hands. None stands for nobody."""

    seat: str
    before: str | None
    after: str | None


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Assignment(Displayable):
    """Who holds each seat, in input order. None leaves a seat vacant.

    ``holders`` is a list with a party's name for each seat, or a dict from seats to parties. It
    need not keep the election's rules: see ``broken_rules``, and ``check`` for the axioms.

    >>> election = Election(votes=[60, 30, 10], weights=[10, 6, 4, 2])
    >>> Assignment(election, ["1", "2", "1", "3"]).delta
    Fraction(8, 15)
    """

    election: Election
    owners: tuple[int | None, ...]  # the holders as positions in election.parties

    def __init__(self, election: Election, holders: Holders) -> None:
        seats = as_election(election).seats
        owners = labels.read_owners(holders, seats, election.party_index, election.seat_index)
        self.__dict__.update(election=election, owners=owners)

    @staticmethod
    def from_owners(election: Election, owners: Sequence[int | None]) -> Assignment:
        """The assignment that gives each seat to the party at that position, counted from 0."""
        assignment = object.__new__(Assignment)
        assignment.__dict__.update(election=election, owners=tuple(owners))
        return assignment

    @cached_property
    def holders(self) -> tuple[str | None, ...]:
        """The name of each seat's party, or None for a vacancy."""
        parties = self.election.parties
        return tuple(None if owner is None else parties[owner] for owner in self.owners)

    @cached_property
    def bundles(self) -> tuple[tuple[int, ...], ...]:
        """For each party, the positions of its seats, heaviest first."""
        bundles: list[list[int]] = [[] for _ in self.election.parties]
        for seat in self.election.scaled.heaviest_first:
            if (owner := self.owners[seat]) is not None:
                bundles[owner].append(seat)
        return tuple(map(tuple, bundles))

    @cached_property
    def scaled_totals(self) -> tuple[int, ...]:
        """Each party's total weight, in the whole units of ``election.scaled``."""
        weight_of = self.election.scaled.weights.__getitem__
        return tuple(sum(map(weight_of, bundle)) for bundle in self.bundles)

    @cached_property
    def representation(self) -> tuple[Fraction, ...]:
        """The total weight r that each party holds."""
        return tuple(total * self.election.scaled.unit for total in self.scaled_totals)

    @cached_property
    def balances(self) -> tuple[Fraction, ...]:
        """What each party would be paid to come out even, q − r. Negative means that it pays."""
        return tuple(q - r for q, r in zip(self.election.quotas, self.representation, strict=True))

    @cached_property
    def delta(self) -> Fraction:
        """The mean distance from the quotas, δ = (1/m)·Σ|r − q|."""
        scaled = self.election.scaled
        return scaled.delta(scaled.cost(self.scaled_totals))

    @cached_property
    def moves(self) -> tuple[Move, ...]:
        """The seats whose holder differs from the present one."""
        if self.election.holders is None:
            return ()
        rows = zip(self.election.seats, self.election.holders, self.holders, strict=True)
        return tuple(Move(seat, before, after) for seat, before, after in rows if before != after)

    @property
    def changes(self) -> int:
        """How many seats are taken from a present holder. Filling a vacancy is no change."""
        return sum(move.before is not None for move in self.moves)

    @property
    def wishes_met(self) -> int:
        """How many seats go to a party that wished for them."""
        wishes = zip(self.election.parties, self.election.wishes, strict=True)
        return sum(self.holder_of(seat) == party for party, seats in wishes for seat in seats)

    @cached_property
    def broken_rules(self) -> tuple[tuple[Rule, str], ...]:
        """Each rule of the election that this breaks, with the reason."""
        breaches = ((rule, rule.breach(self)) for rule in self.election.rules)
        return tuple((rule, reason) for rule, reason in breaches if reason is not None)

    def holder_of(self, seat: str) -> str | None:
        """The party that holds the seat of this name, or None if it is vacant."""
        owner = self.owners[self.election.seat_index.position(seat)]
        return None if owner is None else self.election.parties[owner]

    def seats_of(self, party: str) -> tuple[str, ...]:
        """The party's seats, in input order."""
        bundle = self.bundles[self.election.party_index.position(party)]
        return tuple(self.election.seats[seat] for seat in sorted(bundle))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Assignment):
            return NotImplemented
        return (self.owners, self.election) == (other.owners, other.election)

    def __hash__(self) -> int:
        return hash(self.owners)

    def __repr__(self) -> str:
        shown = ", ".join(holder or "-" for holder in self.holders[:12])
        return f"<Assignment: {shown}{', ...' * (len(self.owners) > 12)}; δ = {self.delta}>"
