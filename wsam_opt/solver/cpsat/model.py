"""The tight CP-SAT model of a query: its axioms, its rules and the objective."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from ortools.sat.python import cp_model

from wsam_opt.axioms import OwnAxiom, implied_by
from wsam_opt.axioms.formulas import Truth
from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment
from wsam_opt.solver.cpsat.added import Added
from wsam_opt.solver.cpsat.encodings import AtMost, junction, require, require_axiom
from wsam_opt.solver.cpsat.own import require_own
from wsam_opt.solver.cpsat.runner import guards_for
from wsam_opt.solver.cpsat.variables import Variables
from wsam_opt.solver.query import Query
from wsam_opt.solver.search import Form
from wsam_opt.solver.totals.domains import Domain

Sum = cp_model.LinearExpr


class TightModel(Variables):
    """The domains must lie within exact windows, since they alone state four of the axioms."""

    def __init__(self, query: Query, domains: Mapping[int, Domain], deadline: Deadline) -> None:
        added = (axiom.model.clone() for axiom in query.own if isinstance(axiom, Added))
        super().__init__(query, domains, deadline, next(added, None) or cp_model.CpModel())
        largest = query.scaled.n * query.scaled.omega
        for axiom in query.require:
            if isinstance(axiom, OwnAxiom):
                largest = max(largest, require_own(self, axiom))
            elif axiom not in implied_by(other for other in query.require if other != axiom):
                require_axiom(self, axiom)
        self._add_rules()
        self.guards = guards_for(largest)
        self._rounded_up: dict[int, tuple[cp_model.IntVar, cp_model.IntVar]] = {}

    def _add_rules(self) -> None:
        query, model = self.query, self.model
        members: dict[int, list[int]] = defaultdict(list)
        for index, kind in enumerate(query.kinds):
            for group in kind.groups:
                members[group].append(index)
        for party in self.parties():
            counts = self.counts[party]
            if query.is_ruled and (
                shut := [
                    c for kind, c in zip(query.kinds, counts, strict=True) if not kind.allows(party)
                ]
            ):
                model.add(Sum.sum(shut) == 0)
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

    def _shortfalls(self, party: int, bundle: Sequence[int], labels: Sequence[int]) -> list[Truth]:
        """The ways in which the party can lack some of these labels."""
        held = defaultdict(list)
        for kind, count in zip(self.query.kinds, self.counts[party], strict=True):
            held[labels[kind.seats[0]]].append(count)
        return [AtMost(Sum.sum(held[label]), n - 1) for label, n in Counter(bundle).items()]

    def require_weights(self, assignment: Assignment) -> None:
        """Each party holds the same weights as there."""
        weights = self.query.scaled.weights
        for party in self.parties():
            bundle = [weights[seat] for seat in assignment.bundles[party]]
            for shortfall in self._shortfalls(party, bundle, weights):
                require(self.model, ~shortfall)

    def forbid_form(self, form: Form, labels: Sequence[int]) -> None:
        """In any other form, some bundle is held by fewer of its twins."""
        weight_of = {labels[kind.seats[0]]: kind.weight for kind in self.query.kinds}
        ways = []
        for twins, bundles in zip(self.query.twins, form, strict=True):
            self.deadline.check()
            for bundle, times in Counter(bundles).items():
                weight, lacks = sum(weight_of[label] for label in bundle), []
                for party in twins:
                    has_more = AtMost(weight + 1, self.totals[party])
                    other = junction([has_more, *self._shortfalls(party, bundle, labels)], False)
                    lacks.append(self.model.new_bool_var(""))
                    require(self.model, other, lacks[-1:])
                ways.append(AtMost(len(twins) - times + 1, Sum.sum(lacks)))
        require(self.model, junction(ways, needs_all=False))

    def forbid_totals(self, totals: Mapping[int, int]) -> None:
        """In any other totals, some party has less."""
        less = (AtMost(self.totals[party], total - 1) for party, total in totals.items())
        require(self.model, junction(less, needs_all=False))

    def require_profile(self, profile: Sequence[int]) -> None:
        """Each rate is had by as many parties as in the profile."""
        rates, model = self.query.rates, self.model
        for rank, times in Counter(profile).items():
            have = []
            for party in self.parties():
                if rates.rank(party, total := rates.least_total(party, rank)) == rank:
                    have.append(model.new_bool_var(""))
                    model.add(self.totals[party] == total).only_enforce_if(have[-1])
            model.add(Sum.sum(have) >= times)


def _counts(allowed: range) -> cp_model.Domain:
    if allowed.step > 1 or not allowed:
        return cp_model.Domain.from_values(list(allowed))
    return cp_model.Domain(allowed[0], allowed[-1])
