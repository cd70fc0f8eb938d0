"""The problem as a mixed-integer linear programme, solved by the HiGHS inside SciPy.

Stand-alone: it needs only NumPy and SciPy. Votes and weights are whole numbers, and ``README.md``
beside this file has the maths. HiGHS works in floats, so check its answers before you trust them.
"""

import time
from itertools import permutations, product
from math import inf

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

Terms = list[tuple[int, int]]  # coefficients and variables


def obtainable_quotas(votes: list[int], weights: list[int]) -> list[tuple[int, int]]:
    """Each party's (ℓ°, u°), from the fewest seats that add up to each total."""
    n, omega, k = sum(votes), sum(weights), len(weights)
    fewest = np.full(omega * max(votes) // n + max(weights) + 2, k + 1)
    fewest[0] = 0
    for weight in weights:
        fewest[weight:] = np.minimum(fewest[weight:], fewest[:-weight] + 1)
    rounded = [(omega * vote // n, -(-omega * vote // n), k * vote // n) for vote in votes]
    return [
        (low - int(np.argmax(fewest[low::-1] <= most)), high + int(np.argmax(fewest[high:] <= k)))
        for low, high, most in rounded
    ]


def solve(
    v: list[int], w: list[int], require: list[str], time_limit: float = 10
) -> tuple[str, list[int] | None]:
    """The status, and the party that gets each seat. Parties without votes get none."""
    n, omega, end = sum(v), sum(w), time.monotonic() + time_limit
    parties, seats = [p for p, votes in enumerate(v) if votes], range(len(w))
    columns: list[tuple[float, int, int]] = []  # upper bound, integrality and cost
    rows: list[tuple[Terms, float, float]] = []

    def variable(most: float = 1, whole: int = 1, cost: int = 0) -> int:
        columns.append((most, whole, cost))
        return len(columns) - 1

    def add(terms: Terms, least: float = -inf, most: float = inf) -> None:
        rows.append((terms, least, most))

    def some_seat(p: int, held: bool) -> Terms:
        """The weight of one seat that the party holds, or one that it lacks, or 0."""
        picks = [variable() for _ in seats]
        add([(1, pick) for pick in picks], most=1)
        for t, pick in enumerate(picks):
            add([(1, pick), (-1 if held else 1, x[p, t])], most=0 if held else 1)
        return list(zip(w, picks, strict=True))

    x = {pair: variable() for pair in product(parties, seats)}
    r = {p: variable(omega) for p in parties}
    spare = [variable() for _ in seats if "WLQ-X-r" in require]  # held by a party over its quota
    if "WLQo" in require or "WUQo" in require:
        obtainable = obtainable_quotas(v, w)
    for t in seats:
        add([(1, x[p, t]) for p in parties], 1, 1)
    for p in parties:
        floor, ceiling, total = omega * v[p] // n, -(-omega * v[p] // n), (1, r[p])
        add([(-1, r[p]), *((w[t], x[p, t]) for t in seats)], 0, 0)
        excess = variable(inf, whole=0, cost=1)  # the distances add up to twice the excesses
        add([total, (-1, excess)], most=omega * v[p] / n)
        if "WLQo" in require:
            add([total], least=obtainable[p][0])
        if "WUQo" in require:
            add([total], most=obtainable[p][1])
        if "WLQ-floor" in require:
            add([total], least=floor)
        if "WUQ-ceil" in require:
            add([total], most=ceiling)
        if "WLQ-1" in require and len(parties) > 1:
            add([total, *some_seat(p, held=False)], least=floor + 1)
        if "WPROP1" in require:
            add([total, *some_seat(p, held=False)], least=ceiling)
        if "WUQ-1" in require:
            add([(-1, r[p]), *some_seat(p, held=True)], least=1 - ceiling)
        if "WLQ-X-r" in require:
            is_over = variable()
            add([total, (-omega, is_over)], most=floor)
        for t in seats:
            if "WLQ-X" in require:
                add([total, (floor + 1, x[p, t])], least=floor + 1 - w[t])
            if "WLQ-X-r" in require:
                add([(1, x[p, t]), (1, is_over), (-1, spare[t])], most=1)
                add([total, (-floor - 1, spare[t])], least=-w[t])
            if "WUQ-X" in require:
                add([total, (omega, x[p, t])], most=ceiling - 1 + w[t] + omega)

    heaviest = {y: some_seat(y, held=True) for y in parties if {"WEF1", "WWEF1"} & {*require}}
    for p, y in permutations(parties, 2):
        envy = [(v[p], r[y]), (-v[y], r[p])]  # positive where p envies y
        for axiom, rate in (("WEF1", v[p]), ("WWEF1", max(v[p], v[y]))):
            if axiom in require:
                add([*envy, *((-rate * weight, pick) for weight, pick in heaviest[y])], most=0)
        for t in seats if "WEFX" in require else ():
            add([*envy, (v[p] * omega, x[y, t])], most=v[p] * (w[t] + omega))

    entries = [(c, row, column) for row, (terms, *_) in enumerate(rows) for c, column in terms]
    values, *places = zip(*entries, strict=True)
    upper, integrality, costs = zip(*columns, strict=True)
    matrix = coo_array((values, places), shape=(len(rows), len(columns)), dtype=float)
    found = milp(
        costs,
        integrality=integrality,
        bounds=Bounds(0, upper),
        constraints=LinearConstraint(matrix, [row[1] for row in rows], [row[2] for row in rows]),
        options={"time_limit": max(0.0, end - time.monotonic()), "mip_rel_gap": 0},
    )
    if found.x is None:
        return "infeasible" if found.status == 2 else "unknown", None
    owners = [max(parties, key=lambda p: found.x[x[p, t]]) for t in seats]
    return "optimal" if found.status == 0 else "feasible", owners


if __name__ == "__main__":
    print(*solve([60, 30, 10], [10, 6, 4, 2], ["WEFX"]))
