"""Each axiom as CP-SAT constraints. ``models/README.md`` derives them.

Totals are whole, so "r > q" reads r ≥ ⌊q⌋ + 1 and "r < q" reads r ≤ ⌈q⌉ − 1. A party on the safe
side of its quota meets each inequality anyway, so none needs a case for that.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ortools.sat.python import cp_model

from wsam_opt.solver.variables import Variables

Weights = Mapping[int, cp_model.IntVar]


def _in_the_domains(variables: Variables) -> None:
    """Nothing to add: the windows have cut the domain of each total."""


def _wlq_x(variables: Variables) -> None:
    model, query = variables.model, variables.query
    for party in variables.parties():
        total = variables.totals[party]
        for kind, count in zip(query.kinds, variables.counts[party], strict=True):
            least = query.floors[party] + 1 - kind.weight
            if least > variables.domains[party].low:
                holds_all = count
                if len(kind.seats) > 1:
                    holds_all = model.new_bool_var("")
                    model.add(count == len(kind.seats)).only_enforce_if(holds_all)
                model.add(total >= least).only_enforce_if(~holds_all)


def _wlq_x_r(variables: Variables) -> None:
    model, floors = variables.model, variables.query.floors
    spare = model.new_int_var(variables.weights[-1], variables.weights[0], "lightest_spare")
    for party in variables.parties():
        total, is_over = variables.totals[party], model.new_bool_var(f"is_over_{party}")
        model.add(total <= floors[party]).only_enforce_if(~is_over)
        model.add(spare <= variables.lightest[party]).only_enforce_if(is_over)
        model.add(total + spare >= floors[party] + 1)


def _wlq_1(variables: Variables) -> None:
    # A lone party lacks no seat, and is at its quota.
    if len(variables.totals) > 1:
        for party, gain in variables.heaviest_lacked.items():
            variables.model.add(variables.totals[party] + gain >= variables.query.floors[party] + 1)


def _wprop1(variables: Variables) -> None:
    for party, gain in variables.heaviest_lacked.items():
        variables.model.add(variables.totals[party] + gain >= variables.query.ceilings[party])


def _below_quota_without(variables: Variables, seat: Weights) -> None:
    for party, total in variables.totals.items():
        variables.model.add(total - seat[party] <= variables.query.ceilings[party] - 1)


def _no_envy_without(variables: Variables, seat: Weights, weak: bool = False) -> None:
    votes, totals = variables.query.scaled.votes, variables.totals
    for envied in variables.parties():
        for other in totals:
            if other != envied:
                rate = max(votes[other], votes[envied]) if weak else votes[other]
                envy = votes[other] * totals[envied] - votes[envied] * totals[other]
                variables.model.add(envy <= rate * seat[envied])


ENCODINGS: dict[str, Callable[[Variables], None]] = {
    "WLQo": _in_the_domains,
    "WLQ-X": _wlq_x,
    "WLQ-X-r": _wlq_x_r,
    "WLQ-1": _wlq_1,
    "WUQo": _in_the_domains,
    "WUQ-X": lambda variables: _below_quota_without(variables, variables.lightest),
    "WUQ-1": lambda variables: _below_quota_without(variables, variables.heaviest),
    "WEFX": lambda variables: _no_envy_without(variables, variables.lightest),
    "WEF1": lambda variables: _no_envy_without(variables, variables.heaviest),
    "WWEF1": lambda variables: _no_envy_without(variables, variables.heaviest, weak=True),
    "WPROP1": _wprop1,
    "WLQ-floor": _in_the_domains,
    "WUQ-ceil": _in_the_domains,
}
