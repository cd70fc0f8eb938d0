"""The assignments that are as good as the one chosen: whether any is tied, where they differ, lots.

Two are *tied* if they differ by more than swaps of equal seats, or of twins' bundles.
"""

from __future__ import annotations

import math
import random
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate, islice

from wsam_opt.election import Assignment
from wsam_opt.results import Status
from wsam_opt.rules import Row
from wsam_opt.solver.heuristics.exchanges import equal_exchanges
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Collection, Form, Search, form_of, is_valid
from wsam_opt.solver.stages.budget import Budget
from wsam_opt.solver.stages.swaps import draw_lots, shuffled

_EXCHANGES_TRIED = 12
_SHARE_OF_ONE_SEAT = 0.05


class Ties:
    """The query admits just the assignments that are as good as ``best``. Sound at any moment."""

    def __init__(self, query: Query, best: Assignment) -> None:
        self.query, self._best = query, best
        self._cost = query.objective.cost_of(best.scaled_totals)
        self.known: dict[Form, Assignment] = {}  # one of each form, by kinds of seat
        self._classes: dict[Form, list[Form]] = defaultdict(list)  # those forms, by weights
        self.is_listed = False  # whether ``known`` has every form
        self._is_alone = self._has_all_holders = False
        self.learn([best])

    def learn(self, assignments: Iterable[Assignment]) -> None:
        query = self.query
        for assignment in assignments:
            if (form := form_of(query, self.query.labels, assignment)) not in self.known:
                self.known[form] = assignment
                weights = (
                    form_of(query, query.scaled.weights, assignment) if query.is_ruled else form
                )
                self._classes[weights].append(form)

    @property
    def tied(self) -> bool | None:
        return len(self._classes) > 1 or (False if self.is_listed or self._is_alone else None)

    def list_up_to(self, wanted: int, budget: Budget) -> None:
        if not self.is_listed:
            self.is_listed = self._collect(wanted, self.query.labels, budget)

    def _collect(self, wanted: int, labels: Sequence[int], budget: Budget) -> bool:
        collection = Collection(self.query, budget.deadline, self._best, wanted, labels)
        budget.run(collection)
        self.learn(collection.found.values())
        return collection.exhausted

    def decide(self, budget: Budget) -> None:
        """Settle ``tied``, by a quick exchange if one will do."""
        for rival in islice(equal_exchanges(self.query, self._best), _EXCHANGES_TRIED):
            if self.tied is None and is_valid(self.query, rival, budget.deadline):
                self.learn([rival])
            if self.tied is not None:
                return
        if self.tied is None:
            self._is_alone = self._collect(2, self.query.scaled.weights, budget)
            self.is_listed |= self._is_alone and not self.query.is_ruled

    def _holders(self) -> list[set[int]]:
        """For each kind, the parties that are known to be able to hold a seat of it."""
        twins = {party: group for group in self.query.twins for party in group}
        owners = [assignment.owners for assignment in self.known.values()]
        return [
            {twin for o in owners for seat in kind.seats for twin in twins[o[seat] or 0]}
            for kind in self.query.kinds
        ]

    @property
    def has_all_holders(self) -> bool:
        return self.is_listed or self._has_all_holders

    @property
    def contested(self) -> dict[str, tuple[str, ...]]:
        election, names = self.query.election, {}
        for kind, parties in zip(self.query.kinds, self._holders(), strict=True):
            if len(parties) > 1:
                names.update(
                    dict.fromkeys(kind.seats, tuple(election.parties[p] for p in sorted(parties)))
                )
        return {election.seats[seat]: names[seat] for seat in sorted(names)}

    def find_holders(self, budget: Budget) -> None:
        """Ask of each seat and party that no known assignment pairs, whether any does."""
        if self.has_all_holders:
            return
        holders, is_open = self._holders(), False
        for kind, known in zip(self.query.kinds, holders, strict=True):
            for party, *_ in self.query.twins:
                if party in known or not kind.allows(party):
                    continue
                if budget.is_spent:
                    return
                search = self._given({kind.seats[0]: party}, budget, 0.3)
                is_open |= search.status is Status.UNKNOWN
                if search.best is not None:
                    self.learn([search.best])
                    for other, parties in zip(self.query.kinds, holders, strict=True):
                        parties.update(search.best.owners[seat] or 0 for seat in other.seats)
        self._has_all_holders = not is_open

    def _given(self, owners: dict[int, int], budget: Budget, share: float) -> Search:
        rows = [Row({party: [seat]}, range(1, 2)) for seat, party in owners.items()]
        return budget.find(self.query.adding(rows=rows), self._cost, self._cost, share)

    @property
    def draw_size(self) -> int | None:
        return len(self._classes) if self.is_listed else None

    def draw(self, lots: random.Random, budget: Budget) -> Assignment:
        """Evenly where all are listed: first among the tied ones, and then among its swaps."""
        forms = sorted(self._classes[lots.choice(sorted(self._classes))])
        if not self.is_listed:
            drawn = self._wander(self.known[forms[0]], lots, budget)
            self.learn([drawn])
            return draw_lots(self.query, drawn, lots)
        ends = list(accumulate(map(_multiplicity, forms))) if len(forms) > 1 else [1]
        form = forms[bisect_right(ends, lots.randrange(ends[-1]))]
        return shuffled(self.query, self._standard(form), lots)

    def _standard(self, form: Form) -> Assignment:
        """An assignment of this form that owes nothing to the order in which it was found."""
        seats = {self.query.labels[kind.seats[0]]: iter(kind.seats) for kind in self.query.kinds}
        owners = [0] * len(self.query.labels)
        for twins, bundles in zip(self.query.twins, form, strict=True):
            for party, bundle in zip(twins, bundles, strict=True):
                for label in bundle:
                    owners[next(seats[label])] = party
        return Assignment.from_owners(self.query.election, owners)

    def _wander(self, current: Assignment, lots: random.Random, budget: Budget) -> Assignment:
        """Offer each seat to a party by lot, and settle it there if some tied assignment does."""
        settled: dict[int, int] = {}
        for seat in lots.sample(range(len(current.owners)), len(current.owners)):
            if budget.is_spent:
                break
            if (party := lots.choice(self.query.parties)) != current.owners[seat]:
                found = self._given(settled | {seat: party}, budget, _SHARE_OF_ONE_SEAT)
                current = found.best or current
            settled[seat] = current.owners[seat] or 0
        return current


def _multiplicity(form: Form) -> int:
    """How many assignments have this form."""

    def orders(counts: Iterable[int]) -> int:
        return math.prod(map(math.factorial, counts))

    bundles = [bundle for twins in form for bundle in twins]
    ways = orders(Counter(label for bundle in bundles for label in bundle).values())
    ways *= orders(map(len, form))
    alike = math.prod(orders(Counter(group).values()) for group in (*bundles, *form))
    return ways // alike
