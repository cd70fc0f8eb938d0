"""What the choice among the optima costs, and what each objective costs beside δ.

Run ``python -m benchmarks.optima [defaults] [objectives] [estates]``.
"""

import argparse
import random
import time
from collections.abc import Iterator
from itertools import combinations
from statistics import geometric_mean
from typing import Any

import wsam_opt as ws
from benchmarks.contenders import WORKERS, load_solver
from benchmarks.solvers import QUERIES
from benchmarks.summary import FAMILIES, duration, markdown

Rows = Iterator[list[object]]
LIMIT = 10
clock = time.perf_counter


def _timed(drawn: ws.Election, require: list[str], **options: Any) -> tuple[ws.Result, float]:
    election, start = ws.Election(drawn.votes, drawn.weights), clock()  # nothing cached
    options = {"time_limit": LIMIT, "workers": WORKERS, "explain": False} | options
    return ws.solve(election, require, **options), clock() - start


def defaults(families: list[str], count: int, seed: int) -> Rows:
    everything = []
    for family in families:
        ratios, optima = [], []
        for election in ws.draw_elections(family, count, seed):
            for require in QUERIES:
                _, bare = _timed(election, require, even=False)
                result, full = _timed(election, require)
                ratios.append(full / bare)
                optima += [result] if result.status == "optimal" else []
        everything += ratios
        evenest, decided = (
            sum(bool(r.evenest) for r in optima),
            sum(r.tied is not None for r in optima),
        )
        yield [
            family,
            f"{geometric_mean(ratios):.2f}",
            f"{max(ratios):.1f}",
            len(optima),
            evenest,
            decided,
        ]
    yield ["all", f"{geometric_mean(everything):.2f}", "", "", "", ""]


def objectives(families: list[str], count: int, seed: int) -> Rows:
    for family in families:
        row: list[object] = [family]
        for objective in ws.OBJECTIVES:
            runs = [
                _timed(election, require, objective=objective, even=False)
                for election in ws.draw_elections(family, count, seed)
                for require in QUERIES[:2]
            ]
            unproved = sum(result.status in ("feasible", "unknown") for result, _ in runs)
            mean = duration(geometric_mean(seconds for _, seconds in runs))
            row.append(f"{mean} ({unproved} open)" if unproved else mean)
        yield row


def _can_be_evened(assignment: ws.Assignment) -> bool:
    """Whether one move or swap keeps δ and is evener."""
    election, owners = assignment.election, assignment.owners
    seats, parties = range(len(owners)), range(len(election.parties))
    changes = [{seat: party} for seat in seats for party in parties]
    changes += [{a: owners[b], b: owners[a]} for a, b in combinations(seats, 2)]

    def merit(found: ws.Assignment) -> tuple[object, ...]:
        return -found.delta, sorted(map(lambda r, q: r / q, found.representation, election.quotas))

    others = ([change.get(seat, owners[seat]) for seat in seats] for change in changes)
    return any(merit(ws.Assignment.from_owners(election, o)) > merit(assignment) for o in others)


def estates(count: int, seed: int) -> Rows:
    """4 heirs and 50 assets, of which one is worth from half to three times the rest."""
    lots = random.Random(seed)
    for most in (10**4, 10**6, 10**8):
        runs = []
        for draw in range(count):
            weights = [lots.randint(most // 100, most) for _ in range(49)]
            weights.append(sum(weights) * lots.randint(50, 300) // 100)
            votes = [lots.randint(1, 3) if draw % 2 else 1 for _ in range(4)]
            runs.append(_timed(ws.Election(votes, weights), [], time_limit=60))
        times = [seconds for _, seconds in runs]
        evenest = sum(bool(result.evenest) for result, _ in runs)
        uneven = sum(_can_be_evened(result.assignment) for result, _ in runs if result.assignment)
        yield [
            f"{most:,}",
            duration(geometric_mean(times)),
            duration(max(times)),
            f"{evenest} of {count}",
            uneven,
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["defaults", "objectives", "estates"])
    parser.add_argument("--families", nargs="+", default=FAMILIES)
    parser.add_argument("--count", type=int, default=5)
    parser.add_argument("--seed", type=int, default=2026)
    options = parser.parse_args()
    load_solver()
    draws = options.families, options.count, options.seed
    if "defaults" in options.parts:
        header = ["family", "defaults ÷ bare", "worst", "optima", "proved evenest", "tie decided"]
        print(markdown(header, defaults(*draws)), flush=True)
    if "objectives" in options.parts:
        print(markdown(["family", *ws.OBJECTIVES], objectives(*draws)), flush=True)
    if "estates" in options.parts:
        header = ["assets up to", "time", "slowest", "proved evenest", "a move or swap is evener"]
        print(markdown(header, estates(4 * options.count, options.seed)))


if __name__ == "__main__":
    main()
