"""The textbook CP-SAT model: a Boolean for each party and seat, and each axiom as it reads.

Stand-alone: it needs only OR-Tools. Votes and weights are whole numbers, and ``README.md`` beside
this file has the maths. It has no guard against CP-SAT's faults with large coefficients.
"""

import time
from itertools import permutations, product

from ortools.sat.python import cp_model


def obtainable_quotas(votes: list[int], weights: list[int]) -> list[tuple[int, int]]:
    """Each party's (ℓ°, u°). Bit s of ``within[j]`` says that at most j seats add up to s."""
    n, omega, k = sum(votes), sum(weights), len(weights)
    mask = (2 << omega * max(votes) // n + max(weights)) - 1
    within, every = [1] * (k * max(votes) // n + 1), 1
    for weight in weights:
        every |= every << weight & mask
        for j in reversed(range(1, len(within))):
            within[j] |= within[j - 1] << weight & mask
    quotas = []
    for vote in votes:
        floor, ceiling = omega * vote // n, -(-omega * vote // n)
        below, above = within[k * vote // n] & (2 << floor) - 1, every >> ceiling
        quotas.append((below.bit_length() - 1, ceiling + (above & -above).bit_length() - 1))
    return quotas


def solve(
    v: list[int], w: list[int], require: list[str], time_limit: float = 10, workers: int = 2
) -> tuple[str, list[int] | None]:
    """The status, and the party that gets each seat. Parties without votes get none."""
    n, omega, end = sum(v), sum(w), time.monotonic() + time_limit
    parties, seats = [p for p, votes in enumerate(v) if votes], range(len(w))
    model = cp_model.CpModel()
    x = {(p, t): model.new_bool_var(f"x_{p}_{t}") for p, t in product(parties, seats)}
    r = {p: model.new_int_var(0, omega, f"r_{p}") for p in parties}
    gap = {p: n * r[p] - omega * v[p] for p in parties}  # n times r − q
    distances = {p: model.new_int_var(0, n * omega, f"distance_{p}") for p in parties}
    for t in seats:
        model.add_exactly_one(x[p, t] for p in parties)
    for p in parties:
        model.add(r[p] == sum(w[t] * x[p, t] for t in seats))
        model.add_abs_equality(distances[p], gap[p])
    model.minimize(sum(distances.values()))

    def one_of(*ways: tuple[cp_model.BoundedLinearExpression, list[cp_model.LiteralT]]) -> None:
        """For at least one of these ways, its inequality and all its literals hold."""
        chosen = [model.new_bool_var("") for _ in ways]
        model.add_bool_or(chosen)
        for choice, (inequality, literals) in zip(chosen, ways, strict=True):
            model.add(inequality).only_enforce_if(choice)
            model.add_bool_and(literals).only_enforce_if(choice)

    if "WLQo" in require or "WUQo" in require:
        obtainable = obtainable_quotas(v, w)
    for p in parties:
        if "WLQo" in require:
            model.add(r[p] >= obtainable[p][0])
        if "WUQo" in require:
            model.add(r[p] <= obtainable[p][1])
        if "WLQ-floor" in require:
            model.add(r[p] >= omega * v[p] // n)
        if "WUQ-ceil" in require:
            model.add(r[p] <= -(-omega * v[p] // n))
        if "WLQ-1" in require:
            one_of((gap[p] >= 0, []), *((gap[p] + n * w[t] > 0, [~x[p, t]]) for t in seats))
        if "WPROP1" in require:
            one_of((gap[p] >= 0, []), *((gap[p] + n * w[t] >= 0, [~x[p, t]]) for t in seats))
        if "WUQ-1" in require:
            one_of((gap[p] <= 0, []), *((gap[p] - n * w[t] < 0, [x[p, t]]) for t in seats))
        for t in seats:
            if "WLQ-X" in require:
                model.add(gap[p] + n * w[t] > 0).only_enforce_if(~x[p, t])
            if "WUQ-X" in require:
                model.add(gap[p] - n * w[t] < 0).only_enforce_if(x[p, t])

    is_over = {p: model.new_bool_var("") for p in parties if "WLQ-X-r" in require}
    for p, flag in is_over.items():
        model.add(gap[p] <= 0).only_enforce_if(~flag)
    for p, y in permutations(parties, 2):
        envy = v[p] * r[y] - v[y] * r[p]  # positive where p envies y
        if "WEF1" in require:
            one_of((envy <= 0, []), *((envy <= v[p] * w[t], [x[y, t]]) for t in seats))
        if "WWEF1" in require:
            rate = max(v[p], v[y])
            one_of((envy <= 0, []), *((envy <= rate * w[t], [x[y, t]]) for t in seats))
        for t in seats:
            if "WEFX" in require:
                model.add(envy <= v[p] * w[t]).only_enforce_if(x[y, t])
            if "WLQ-X-r" in require:
                model.add(gap[p] + n * w[t] > 0).only_enforce_if([x[y, t], is_over[y]])

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.0, end - time.monotonic())
    solver.parameters.num_workers = workers
    status = solver.status_name(solver.solve(model)).lower()
    if status not in ("optimal", "feasible"):
        return status, None
    return status, [next(p for p in parties if solver.value(x[p, t])) for t in seats]


if __name__ == "__main__":
    print(*solve([60, 30, 10], [10, 6, 4, 2], ["WEFX"]))
