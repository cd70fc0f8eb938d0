"""The objectives other than δ in a CP-SAT model.

Their costs soon pass 64 bits. So a search gets them rounded: as a guide, and as a constraint that
cuts off nothing wanted. What it proves rests on the exact windows of the totals alone, and on that
constraint. An exported model has the score itself.
"""

from __future__ import annotations

import math
from fractions import Fraction

from ortools.sat.python import cp_model

from wsam_opt.core.limits import MAX_PRODUCT
from wsam_opt.errors import InputError
from wsam_opt.objectives import Additive, Bottleneck, Delta, Excess, Objective, Quadratic
from wsam_opt.solver.cpsat.model import Sum, TightModel
from wsam_opt.solver.totals.regions import ReducedCosts

LARGEST_TERM = 1 << 26
_ROOT_BITS = 10  # of the numbers that are squared


def rounded_budget(tight: TightModel, reduced: ReducedCosts) -> Sum:
    """Keep the reduced costs, rounded down, within their budget, and return their sum."""
    objective, (slope, divisor), model = reduced.objective, reduced.slope, tight.model
    if isinstance(objective, Excess):
        return _rounded_excess(tight, objective, reduced.most)
    assert isinstance(objective, Quadratic)
    n, targets = objective.scaled.n, objective.scaled.targets
    parabolas = {}  # a total that is e off its centre has the reduced cost a·e² + b·e
    for party, centre in reduced.centres.items():
        factor, domain = divisor * objective.factors[party] * n, tight.domains[party]
        reach = max(abs(domain.high - centre), abs(domain.low - centre))
        if reach:
            parabolas[party] = factor * n, 2 * factor * (n * centre - targets[party]) - slope, reach
    largest = max((a * e * e + abs(b) * e for a, b, e in parabolas.values()), default=0)
    scale = largest // LARGEST_TERM + 1
    terms, error = [], 0
    for party, (a, b, reach) in parabolas.items():
        offset = _offset(tight, party, reduced.centres[party])
        step = 1 << max(0, reach.bit_length() - _ROOT_BITS)
        root = model.new_int_var(0, reach // step, "")
        model.add(step * root + step - 1 >= offset)
        model.add(step * root + step - 1 >= -offset)
        square = model.new_int_var(0, (reach // step) ** 2, "")
        model.add_multiplication_equality(square, [root, root])
        linear = math.trunc(Fraction(b, scale))
        terms += [a * step * step // scale * square, linear * offset]
        error += abs(b - linear * scale) * reach
    total = Sum.sum(terms)
    model.add(total <= min((reduced.budget + error) // scale, 2 * LARGEST_TERM * len(terms)))
    return total


def _offset(tight: TightModel, party: int, start: int) -> cp_model.IntVar:
    """The total less this, as a variable: a multiple of the total itself could pass 64 bits."""
    domain = tight.domains[party]
    offset = tight.model.new_int_var(domain.low - start, domain.high - start, "")
    tight.model.add(offset == tight.totals[party] - start)
    return offset


def _rounded_excess(tight: TightModel, objective: Excess, most: int) -> Sum:
    """In steps that keep within n·ω, with each target rounded up to one."""
    step, overs = min(objective.step, objective.scaled.n), []
    for party, total in tight.totals.items():
        target = min(
            -(-objective.targets[party] * step // objective.step), step * objective.scaled.omega
        )
        overs.append(
            tight.model.new_int_var(0, max(0, step * tight.domains[party].high - target), "")
        )
        tight.model.add(overs[-1] >= step * total - target)
    paid = tight.model.new_int_var(
        0, min(most * step // objective.step, step * objective.scaled.omega), ""
    )
    tight.model.add(paid == Sum.sum(overs))
    return paid


def rounded_worst(tight: TightModel, objective: Bottleneck) -> Sum:
    """About the worst cost. It constrains nothing."""
    domains = tight.domains
    ends = [
        objective.cost(p, end)
        for p in objective.parties
        for end in (domains[p].low, domains[p].high)
    ]
    width = max(domain.high - domain.low for domain in domains.values())
    least = min(ends)
    rises = (
        abs(a) * (domains[p].high - domains[p].low) // d
        for p, own in objective.lines.items()
        for a, _, d in own
    )
    span = max(max(ends) - least, *rises) + 1
    scale = Fraction(span, min(1024 * width + 1, max(LARGEST_TERM, 4 * width)))
    lines, top = [], 0
    for party, own in objective.lines.items():
        low, high = domains[party].low, domains[party].high
        for a, b, d in own:
            slope = round(Fraction(a, d) / scale) * (low < high)
            start = round((Fraction(a * low + b, d) - least) / scale)
            if (highest := start + max(0, slope * (high - low))) > 0:
                lines.append(slope * _offset(tight, party, low) + start)
                top = max(top, highest)
    worst = tight.model.new_int_var(0, top, "worst")
    for line in lines:
        tight.model.add(worst >= line)
    return worst


def minimise_score(tight: TightModel, objective: Objective) -> None:
    """Make the model's objective value the score. Refuses numbers that are too large for that."""
    model, omega = tight.model, objective.scaled.omega
    if isinstance(objective, Delta):
        model.minimize(tight.excess)
        model.proto.objective.scaling_factor = float(objective.unit)
    elif isinstance(objective, Bottleneck):
        lines = [(party, line) for party, own in objective.lines.items() for line in own]
        top = max(objective.cost(party, end) for party, _ in lines for end in (0, omega))
        _refuse_past_the_limit(
            objective, max(top * d + abs(a) * omega for _, (a, _, d) in lines) // 2
        )
        worst = model.new_int_var(0, top, "worst")
        for party, (a, b, d) in lines:
            model.add(d * worst >= a * tight.totals[party] + b)
        model.minimize(worst)
        offset, unit = objective.score_line
        model.proto.objective.offset = float(offset / unit)
        model.proto.objective.scaling_factor = float(unit)
    else:
        _minimise_squares(tight, objective)


def _minimise_squares(tight: TightModel, objective: Objective) -> None:
    assert isinstance(objective, Additive)
    model, omega = tight.model, objective.scaled.omega
    _refuse_past_the_limit(objective, omega**2 * len(tight.totals))
    variables: list[cp_model.IntVar] = []
    factors, constant = [], 0
    for party, total in tight.totals.items():
        floor = tight.query.floors[party]
        offset = model.new_int_var(-floor, omega - floor, f"offset_{party}")
        square = model.new_int_var(0, omega**2, f"square_{party}")
        model.add(offset == total - floor)
        model.add_multiplication_equality(square, [offset, offset])
        below, at, above = (objective.cost(party, floor + step) for step in (-1, 0, 1))
        variables += [square, offset]
        factors += [(above + below) // 2 - at, (above - below) // 2]
        constant += at
    common = math.gcd(*factors)
    if sum(map(abs, factors)) // common * omega**2 <= MAX_PRODUCT:
        model.minimize(Sum.weighted_sum(variables, [factor // common for factor in factors]))
        model.proto.objective.offset = float(Fraction(constant, common))
        model.proto.objective.scaling_factor = float(objective.unit * common)
    else:
        floats = [float(factor * objective.unit) for factor in factors]
        model.minimize(Sum.weighted_sum(variables, floats) + float(constant * objective.unit))


def _refuse_past_the_limit(objective: Objective, largest: int) -> None:
    if largest > MAX_PRODUCT:
        raise InputError(
            f'In whole units, the objective "{objective.name}" takes numbers past the 64 bits of '
            "CP-SAT. Round the votes or the weights, or choose another objective."
        )
