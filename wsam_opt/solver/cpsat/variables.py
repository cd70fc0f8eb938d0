"""The variables of the CP-SAT model. Those that only some axioms need are made on first use."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from ortools.sat.python import cp_model

from wsam_opt.core.deadline import Deadline
from wsam_opt.solver.kinds import Kind
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.domains import Domain

_MOST_INTERVALS = 200


class Variables:
    """How many seats of each kind each party holds, and what follows from that."""

    def __init__(
        self,
        query: Query,
        domains: Mapping[int, Domain],
        deadline: Deadline,
        model: cp_model.CpModel,
    ) -> None:
        self.query, self.domains, self.deadline = query, domains, deadline
        self.model = model
        self.weights = [kind.weight for kind in query.kinds]
        self.counts: dict[int, list[cp_model.IntVar]] = {}
        self.totals: dict[int, cp_model.IntVar] = {}
        for party in self.parties():
            self.counts[party] = [
                self.model.new_int_var(0, self.most(party, kind), f"count_{party}_{index}")
                for index, kind in enumerate(query.kinds)
            ]
            self.totals[party] = total = self.model.new_int_var_from_domain(
                _intervals(domains[party], query.floors[party]), f"total_{party}"
            )
            held = cp_model.LinearExpr.weighted_sum(self.counts[party], self.weights)
            self.model.add(held == total)
        for index, kind in enumerate(query.kinds):
            deadline.check()
            shares = [counts[index] for counts in self.counts.values()]
            self.model.add(cp_model.LinearExpr.sum(shares) == len(kind.seats))
        self.model.add(cp_model.LinearExpr.sum(list(self.totals.values())) == query.scaled.omega)
        self.definitions = len(self.model.proto.constraints)  # so far, nothing is demanded

    def parties(self) -> Iterator[int]:
        """The parties with votes, with an eye on the clock."""
        for party in self.query.parties:
            self.deadline.check()
            yield party

    def most(self, party: int, kind: Kind) -> int:
        return min(len(kind.seats), self.domains[party].high // kind.weight)

    @cached_property
    def lightest(self) -> dict[int, cp_model.IntVar]:
        """At most the weight of each seat that the party holds."""
        return self._every_seat("lightest", held=True)

    @cached_property
    def lightest_lacked(self) -> dict[int, cp_model.IntVar]:
        """At most the weight of each seat that the party lacks."""
        return self._every_seat("lightest_lacked", held=False)

    def _every_seat(self, name: str, held: bool) -> dict[int, cp_model.IntVar]:
        model, lightest = self.model, {}
        for party in self.parties():
            lightest[party] = weight = model.new_int_var(
                self.weights[-1], self.weights[0], f"{name}_{party}"
            )
            for kind, count in zip(self.query.kinds, self.counts[party], strict=True):
                most = self.most(party, kind) if held else len(kind.seats)
                if most and kind.weight < self.weights[0]:
                    if most > 1 or not count.is_boolean:
                        is_one: Any = model.new_bool_var("")
                        model.add(count == (0 if held else most)).only_enforce_if(~is_one)
                    else:
                        is_one = count if held else ~count
                    model.add(weight <= kind.weight).only_enforce_if(is_one)
        return lightest

    @cached_property
    def heaviest(self) -> dict[int, cp_model.IntVar]:
        """The weight of some seat that the party holds, or 0."""
        return self._some_seat("heaviest", lambda kind, count: count)

    @cached_property
    def heaviest_lacked(self) -> dict[int, cp_model.IntVar]:
        """The weight of some seat that the party lacks, or 0."""
        return self._some_seat("heaviest_lacked", lambda kind, count: len(kind.seats) - count)

    def _some_seat(
        self, name: str, available: Callable[[Kind, cp_model.IntVar], cp_model.LinearExprT]
    ) -> dict[int, cp_model.IntVar]:
        chosen = {}
        for party in self.parties():
            picks = [self.model.new_bool_var("") for _ in self.weights]
            self.model.add_at_most_one(picks)
            for pick, kind, count in zip(picks, self.query.kinds, self.counts[party], strict=True):
                self.model.add(pick <= available(kind, count))
            chosen[party] = self.model.new_int_var(0, self.weights[0], f"{name}_{party}")
            self.model.add(chosen[party] == cp_model.LinearExpr.weighted_sum(picks, self.weights))
        return chosen

    def owners(self, values: Sequence[int]) -> list[int]:
        """The owner of each seat in a solution."""
        owners = [0] * len(self.query.scaled.weights)
        for index, kind in enumerate(self.query.kinds):
            seats = iter(kind.seats)
            for party, counts in self.counts.items():
                for _ in range(values[counts[index].index]):
                    owners[next(seats)] = party
        return owners


def _intervals(domain: Domain, centre: int) -> cp_model.Domain:
    """The domain with the holes nearest the quota. Distant ones would only slow CP-SAT down."""
    holes = [domain.gap] if domain.gap[1] - domain.gap[0] > 1 else []
    first = max(domain.low, centre - _MOST_INTERVALS)
    last = min(domain.high, centre + _MOST_INTERVALS, domain.holes.bit_length())
    below = domain.at_most(first)
    while below is not None and below < last and (above := domain.at_least(below + 1)) is not None:
        if above > below + 1:
            holes.append((below, above))
        below = above
    cut = cp_model.Domain.from_intervals([[below + 1, above - 1] for below, above in holes])
    return cp_model.Domain(domain.low, domain.high).intersection_with(cut.complement())
