"""The tight CP-SAT model of a query: its axioms, its rules and the objective."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from ortools.sat.python import cp_model

from wsam_opt.axioms import implied_by
from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment
from wsam_opt.solver.cpsat.encodings import require_axiom
from wsam_opt.solver.cpsat.runner import guards_for
from wsam_opt.solver.cpsat.variables import Variables
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.domains import Domain

Sum = cp_model.LinearExpr


class TightModel(Variables):
    """The domains must lie within exact windows, since they alone state four of the axioms."""

    def __init__(self, query: Query, domains: Mapping[int, Domain], deadline: Deadline) -> None:
        super().__init__(query, domains, deadline)
        for axiom in query.require:
            if axiom not in implied_by(other for other in query.require if other != axiom):
                require_axiom(self, axiom)
        self._add_rules()
        self.guards = guards_for(query.scaled.n * query.scaled.omega)
        self._rounded_up: dict[int, tuple[cp_model.IntVar, cp_model.IntVar]] = {}

    def _add_rules(self) -> None:
        query, model = self.query, self.model
        members: dict[int, list[int]] = defaultdict(list)
        for index, kind in enumerate(query.kinds):
            for group in kind.groups:
                members[group].append(index)
        for party in self.parties():
            counts = self.counts[party]
            if query.has_seat_limits(party):
                model.add(Sum.sum(counts) >= min(query.min_seats[party], len(query.kind_of) + 1))
                model.add(Sum.sum(counts) <= query.max_seats[party])
            for group, allowed in query.limits[party].items():
                held = Sum.sum([counts[index] for index in members[group]])
                model.add_linear_expression_in_domain(held, _counts(allowed))
        for party, votes in enumerate(query.scaled.votes):
            if not votes and (query.min_seats[party] or not query.keeps_limits(party, [])):
                model.add_bool_or([])
        for index, allowance in enumerate(query.allowances):
            model.add(self.used(index) <= min(allowance.most, len(query.scaled.weights)))

    def used(self, allowance: int) -> cp_model.LinearExpr:
        """How many seats go to a party that they do not favour."""
        return Sum.sum(
            [
                count
                for party in self.parties()
                for kind, count in zip(self.query.kinds, self.counts[party], strict=True)
                if kind.charge(allowance, party)
            ]
        )

    def order_twins(self) -> None:
        for twins in self.query.twins:
            for first, second in pairwise(twins):
                self.model.add(self.totals[first] >= self.totals[second])

    @cached_property
    def excess(self) -> cp_model.LinearExpr:
        """At least the excess, and equal to it where minimised.

        Each unit above ⌊q⌋ costs n, but the first is cheaper by the quota's remainder. That lifts
        the LP bound to the rounding bound, and one sum of units keeps every term within n·ω.
        """
        query, model, scaled = self.query, self.model, self.query.scaled
        for party, total in self.totals.items():
            floor = query.floors[party]
            units = model.new_int_var(0, max(0, self.domains[party].high - floor), f"over_{party}")
            is_up = model.new_bool_var(f"is_up_{party}")
            model.add(total <= floor + units)
            model.add(is_up <= units)
            self._rounded_up[party] = units, is_up
        all_units = model.new_int_var(0, scaled.omega, "units_over")
        model.add(all_units == Sum.sum([units for units, _ in self._rounded_up.values()]))
        remainders = [-(scaled.targets[party] % scaled.n) for party in self._rounded_up]
        flags = [is_up for _, is_up in self._rounded_up.values()]
        return Sum.weighted_sum([all_units, *flags], [scaled.n, *remainders])

    def hint(self, assignment: Assignment) -> None:
        """Start from this assignment, with twins put in the order that the model wants."""
        totals = assignment.scaled_totals
        for twins in self.query.twins:
            fullest_first = sorted(twins, key=lambda party: -totals[party])
            for party, source in zip(twins, fullest_first, strict=True):
                self.deadline.check()
                held = set(assignment.bundles[source])
                for kind, count in zip(self.query.kinds, self.counts[party], strict=True):
                    self.model.add_hint(count, len(held.intersection(kind.seats)))
                self.model.add_hint(self.totals[party], totals[source])
                if party in self._rounded_up:
                    units, is_up = self._rounded_up[party]
                    self.model.add_hint(units, max(0, totals[source] - self.query.floors[party]))
                    self.model.add_hint(is_up, totals[source] > self.query.floors[party])

    @cached_property
    def _by_weight(self) -> dict[tuple[int, int], list[cp_model.IntVar]]:
        counts = defaultdict(list)
        for party in self.parties():
            for weight, count in zip(self.weights, self.counts[party], strict=True):
                counts[party, weight].append(count)
        return counts

    def _shares(self, shape: Sequence[Sequence[int]]) -> Iterable[tuple[Sum, int]]:
        for party in self.parties():
            for weight, count in Counter(shape[party]).items():
                yield Sum.sum(self._by_weight[party, weight]), count

    def require_shape(self, shape: Sequence[Sequence[int]]) -> None:
        for held, count in self._shares(shape):
            self.model.add(held == count)

    def forbid_shape(self, shape: Sequence[Sequence[int]]) -> None:
        """In any other shape, some party has fewer seats of some weight."""
        ways = []
        for held, count in self._shares(shape):
            ways.append(self.model.new_bool_var(""))
            self.model.add(held < count).only_enforce_if(ways[-1])
        self.model.add_bool_or(ways)


def _counts(allowed: range) -> cp_model.Domain:
    if allowed.step > 1 or not allowed:
        return cp_model.Domain.from_values(list(allowed))
    return cp_model.Domain(allowed[0], allowed[-1])
