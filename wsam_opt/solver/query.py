"""A question for the solver: an election, axioms, rules and an aim, in positions and integers."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from wsam_opt.axioms import OwnAxiom, implied_by
from wsam_opt.axioms.own.symbolic import Node
from wsam_opt.core.limits import MAX_PRODUCT
from wsam_opt.core.subset_sums import SubsetSums
from wsam_opt.election import Election
from wsam_opt.objectives import Additive, Delta, Objective
from wsam_opt.objectives.evenness import Rates
from wsam_opt.objectives.kinds import Totals
from wsam_opt.rules import Row
from wsam_opt.solver.kinds import NOBODY, Allowance, Kind, allowance_of


class Aim(NamedTuple):
    """What to minimise, and what is demanded of the totals beside the axioms."""

    objective: Objective
    windows: Mapping[int, tuple[int, int]] = {}  # a least and a greatest total for some parties
    cap: tuple[Additive, int] | None = None  # on another cost, beside a bottleneck objective
    profile: tuple[int, ...] | None = None  # the ranks of the rates, whichever party has each

    @property
    def is_plain(self) -> bool:
        """Whether windows and a limit on the excess say it all."""
        return isinstance(self.objective, Delta) and self.profile is None


class Query:
    """Lists that describe parties have an entry for each, but only ``parties`` get seats."""

    def __init__(
        self,
        election: Election,
        require: Iterable[str] = (),
        allowances: Iterable[Allowance] = (),
        merge_twins: bool = True,
        aim: Aim | None = None,
        rows: Iterable[Row] = (),
        symmetric: bool = True,
    ) -> None:
        self.election = election
        self.require = tuple(require)
        self.own = [name for name in self.require if isinstance(name, OwnAxiom)]
        # Unless this holds, every seat is a kind of its own, and no party has a twin.
        self.is_symmetric = symmetric and all(axiom.symmetric for axiom in self.own)
        self.formulas: dict[str, Node | None] = {}  # of the user's own axioms, once traced
        self.scaled = scaled = election.scaled
        self.axioms = implied_by(self.require, whole_weights=scaled.unit.denominator == 1)
        self.parties = [party for party, votes in enumerate(scaled.votes) if votes]
        self.floors = [target // scaled.n for target in scaled.targets]
        self.ceilings = [-(-target // scaled.n) for target in scaled.targets]
        self.fits_words = scaled.n * scaled.omega <= MAX_PRODUCT
        self.min_seats = [0] * len(scaled.votes)
        self.max_seats = [len(scaled.weights) if votes else 0 for votes in scaled.votes]
        self.allowances: list[Allowance] = []  # those of the rules, and then the added ones
        self.aim = aim or Aim(Delta(election))
        self._added = list(allowances), list(rows)
        self._merge_twins = merge_twins and self.is_symmetric
        self._fixed: dict[int, set[int]] = defaultdict(set)
        self._barred: dict[int, set[int]] = defaultdict(set)
        self._groups: dict[tuple[int, ...], int] = {}
        self._limits: dict[int | None, dict[int, range]] = defaultdict(dict)
        for row in chain(*(rule._rows(election) for rule in election.rules), self._added[1]):
            self._compile(row)
        self.allowances += self._added[0]
        self.is_ruled = bool(
            election.rules or self._added[1] or self.allowances or not self.is_symmetric
        )
        self.groups = list(self._groups)  # sets of seats, of which a party's count is limited
        for marks in (self._fixed, self._barred):
            for block in self.blocks:
                if parties := set().union(*(marks.get(seat, ()) for seat in block)):
                    marks.update(dict.fromkeys(block, parties))

    def aiming(self, aim: Aim) -> Query:
        """This query with another aim. It shares what has been worked out."""
        _ = self.kinds, self.sums
        query = copy(self)
        query.aim = aim
        query.__dict__.pop("twins", None)
        return query

    def adding(
        self, *allowances: Allowance, rows: Iterable[Row] = (), merge_twins: bool = True
    ) -> Query:
        """This query with further restrictions."""
        all_allowances, all_rows = [*self._added[0], *allowances], [*self._added[1], *rows]
        query = Query(self.election, self.require, all_allowances, merge_twins, self.aim, all_rows)
        query.sums, query.formulas = self.sums, self.formulas
        return query

    def without_own(self) -> Query:
        """The relaxation that leaves out the user's own axioms."""
        built_in = [name for name in self.require if name not in self.own]
        return Query(self.election, built_in, self._added[0], True, self.aim, self._added[1])

    @property
    def objective(self) -> Objective:
        return self.aim.objective

    @cached_property
    def sums(self) -> SubsetSums:
        """Not the election's own: what earlier queries left there would change this one's path."""
        return SubsetSums(self.scaled.sums.weights)

    @cached_property
    def rates(self) -> Rates:
        return Rates(self.scaled)

    def fits_aim(self, totals: Totals) -> bool:
        _, windows, cap, profile = self.aim
        return (
            all(low <= totals[party] <= high for party, (low, high) in windows.items())
            and (cap is None or cap[0].cost_of(totals) <= cap[1])
            and (profile is None or self.rates.profile(totals) == profile)
        )

    def keeps_additions(self, owners: Sequence[int | None]) -> bool:
        """The plain check of the allowances, and of the rows that no rule stands behind."""
        return all(cap.used(owners) <= cap.most for cap in self.allowances) and all(
            sum(owners[seat] == party for party, seats in by_party.items() for seat in seats)
            in counts
            for by_party, counts in self._added[1]
        )

    def _compile(self, row: Row) -> None:
        """File the row under the most special form that it has, since those prune best."""
        allowed, size = row.allowed, len(self.scaled.weights)
        if len(row.seats_by_party) > 1:
            self.allowances.append(allowance_of(row, size))
            return
        [(party, seats)] = row.seats_by_party.items()
        if party is not None and len(seats) == 1 and allowed == range(1, allowed.stop) and allowed:
            self._fixed[seats[0]].add(party)
        elif party is not None and len(seats) == size and allowed.step == 1:
            self.min_seats[party] = max(self.min_seats[party], allowed.start)
            self.max_seats[party] = min(self.max_seats[party], allowed.stop - 1)
        elif party is not None and allowed == range(1):
            for seat in seats:
                self._barred[seat].add(party)
        else:
            group = self._groups.setdefault(tuple(sorted(seats)), len(self._groups))
            limits = self._limits[party]
            limits[group] = _common(limits.get(group, range(len(seats) + 1)), allowed)

    @cached_property
    def limits(self) -> list[dict[int, range]]:
        """For each party, how many seats it may hold of each group that limits it."""
        shared = self._limits[None]
        limits = [shared] * len(self.scaled.votes)
        for party, own in self._limits.items():
            if party is not None:
                limits[party] = shared | {g: _common(shared.get(g, c), c) for g, c in own.items()}
        return limits

    def keeps_limits(self, party: int, kinds: Iterable[Kind]) -> bool:
        """Whether the party may hold one seat for each of these kinds, as far as groups go."""
        counts = Counter(group for kind in kinds for group in kind.groups)
        return all(counts[group] in allowed for group, allowed in self.limits[party].items())

    @cached_property
    def blocks(self) -> list[list[int]]:
        """The largest sets of seats that must go to one party."""
        block_of: dict[int, set[int]] = {}
        for group, allowed in self._limits[None].items():
            if allowed.step > 1:
                block = set().union(*(block_of.get(seat, [seat]) for seat in self.groups[group]))
                block_of.update(dict.fromkeys(block, block))
        return [sorted(block) for block in {id(b): b for b in block_of.values()}.values()]

    @cached_property
    def pieces(self) -> list[Kind]:
        """The open kinds, with each block as a single seat of its whole weight. Heaviest first."""
        if not self.blocks:
            return self.open_kinds
        tied = {seat for block in self.blocks for seat in block}
        pieces = [kind for kind in self.open_kinds if kind.seats[0] not in tied]
        for block in self.blocks:
            if not (kind := self.kind_of[block[0]]).fixed:
                weight = sum(self.scaled.weights[seat] for seat in block)
                pieces.append(Kind(weight, block[:1], barred=kind.barred))
        return sorted(pieces, key=lambda piece: -piece.weight)

    def piece_weights(self) -> Iterator[int]:
        return (piece.weight for piece in self.pieces for _ in piece.seats)

    @cached_property
    def kinds(self) -> list[Kind]:
        """The kinds of seat, heaviest first."""
        weights = self.scaled.weights
        groups: dict[int, set[int]] = defaultdict(set)
        for group, seats in enumerate(self.groups):
            for seat in seats:
                groups[seat].add(group)
        marks = (self._fixed, self._barred, groups)
        marked = set().union(*marks)
        kinds: dict[object, Kind] = {}
        for seat in self.scaled.heaviest_first:
            if self.allowances or seat in marked or not self.is_symmetric:
                fixed, barred, apart = (frozenset(mark.get(seat, ())) for mark in marks)
                favoured = tuple(allowance.favoured[seat] for allowance in self.allowances)
                key: object = (weights[seat], fixed, barred, apart, favoured)
                key = key if self.is_symmetric else seat
                if key not in kinds:
                    kinds[key] = Kind(weights[seat], [], fixed, barred, apart, favoured)
            elif (key := weights[seat]) not in kinds:
                kinds[key] = Kind(weights[seat], [])
            kinds[key].seats.append(seat)
        return list(kinds.values())

    @cached_property
    def kind_of(self) -> dict[int, Kind]:
        return {seat: kind for kind in self.kinds for seat in kind.seats}

    @cached_property
    def labels(self) -> Sequence[int]:
        """For each seat, a number that just those of its kind share."""
        if not self.is_ruled:
            return self.scaled.weights
        label = {seat: at for at, kind in enumerate(self.kinds) for seat in kind.seats}
        return [label[seat] for seat in range(len(label))]

    @cached_property
    def open_kinds(self) -> list[Kind]:
        """The kinds that are promised to nobody."""
        return [kind for kind in self.kinds if not kind.fixed]

    @cached_property
    def open_seats(self) -> list[int]:
        return [seat for kind in self.open_kinds for seat in kind.seats]

    @cached_property
    def promised(self) -> list[list[int]]:
        """Each party's fixed seats."""
        seats: list[list[int]] = [[] for _ in self.scaled.votes]
        for seat, parties in self._fixed.items():
            seats[min(parties)].append(seat)
        return seats

    @cached_property
    def bases(self) -> list[int]:
        """The weight of each party's fixed seats."""
        return [sum(self.scaled.weights[seat] for seat in seats) for seats in self.promised]

    @cached_property
    def spare(self) -> tuple[int, ...]:
        """What the fixed seats leave of each allowance."""
        fixed = [(self.kind_of[s], party) for party in self.parties for s in self.promised[party]]
        return tuple(
            min(allowance.most, len(allowance.favoured))
            - sum(kind.charge(index, party) for kind, party in fixed)
            for index, allowance in enumerate(self.allowances)
        )

    @cached_property
    def barred_parties(self) -> frozenset[int]:
        return NOBODY.union(*self._barred.values())

    @cached_property
    def twins(self) -> list[list[int]]:
        """The parties, in classes whose members can trade all their seats."""
        if not self._merge_twins:
            return [[party] for party in self.parties]
        marks: dict[int, list[object]] = defaultdict(list)
        counted = set(self.objective.parties)
        if self.is_ruled:
            for index, kind in enumerate(self.kinds):
                for role, parties in enumerate((kind.fixed, kind.barred, *kind.favoured)):
                    for party in parties:
                        marks[party].append((index, role))
        classes: dict[object, list[int]] = defaultdict(list)
        for party in self.parties:
            own = frozenset(self._limits.get(party, {}).items())
            limits = (self.min_seats[party], self.max_seats[party], own)
            aim = self.aim.windows.get(party), party in counted
            classes[self.scaled.votes[party], limits, aim, tuple(marks[party])].append(party)
        return list(classes.values())

    @property
    def cells(self) -> int:
        """About how many variables and constraints its CP-SAT model has."""
        is_pairwise = "WWEF1" in self.axioms or "WLQ-X-r" in self.require
        pairs = len(self.parties) ** 2 * is_pairwise
        return len(self.parties) * (len(self.kinds) + len(self.groups)) + pairs

    def has_seat_limits(self, party: int) -> bool:
        return self.min_seats[party] > 0 or self.max_seats[party] < len(self.scaled.weights)

    def owners(self, bundles: Mapping[int, Iterable[int]]) -> list[int]:
        """The owner of each seat, from the open kinds that each party takes, by position."""
        owners = [0] * len(self.scaled.weights)
        waiting = [iter(kind.seats) for kind in self.open_kinds]
        for party in self.parties:
            for seat in self.promised[party]:
                owners[seat] = party
            for kind in bundles[party]:
                owners[next(waiting[kind])] = party
        return owners


def _common(first: range, second: range) -> range:
    """The counts that both allow. A range with a step has two at most."""
    if second.step > 1:
        first, second = second, first
    if first.step == 1:
        return range(max(first.start, second.start), min(first.stop, second.stop))
    counts = [count for count in first if count in second]
    return range(counts[0], counts[-1] + 1, first.step) if counts else range(0)
