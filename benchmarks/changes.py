"""A cap on changes, and the two preferences, among 100 seats.

Run ``python -m benchmarks.changes``. The holders are those that Sainte-Laguë gave before each
party's votes moved by up to a fifth.
"""

import argparse
import random
import time
from collections.abc import Iterator
from statistics import median
from typing import Any

import wsam_opt as ws
from benchmarks.contenders import WORKERS, load_solver
from benchmarks.summary import duration, markdown

FAMILIES = ("dense", "wide")
QUERIES: dict[str, dict[str, Any]] = {
    **{f"at most {most} changes": {"rules": ws.MaxChanges(most)} for most in (2, 4, 6, 8, 10)},
    "fewest changes": {"prefer": "fewest-changes"},
    "fewest changes, tolerance 2": {"prefer": "fewest-changes", "tolerance": 2},
    "wishes": {"prefer": "wishes"},
}


def shifted(family: str, count: int, seed: int) -> Iterator[ws.Election]:
    for before in ws.draw_elections(family, count, seed):
        lots = random.Random(f"{before.title} {seed}")
        yield ws.Election(
            [round(votes * lots.uniform(0.8, 1.2)) for votes in before.votes],
            before.weights,
            holders=ws.assign(before, "sainte-lague").holders,
            wishes={party: lots.sample(before.seats, 5) for party in before.parties},
        )


def rows(count: int, seed: int, limit: float) -> Iterator[list[object]]:
    for family in FAMILIES:
        elections = list(shifted(family, count, seed))
        for name, options in QUERIES.items():
            times, proved = [], 0
            for election in elections:
                start = time.perf_counter()
                result = ws.solve(election, time_limit=limit, workers=WORKERS, **options)
                times.append(time.perf_counter() - start)
                proved += result.status == "optimal"
            yield [
                family,
                name,
                f"{proved} of {count}",
                *map(duration, (median(times), max(times))),
            ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=10)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--time-limit", type=float, default=10)
    options = parser.parse_args()
    load_solver()
    header = ["family", "query", "proved", "median", "slowest"]
    print(markdown(header, rows(options.count, options.seed, options.time_limit)))


if __name__ == "__main__":
    main()
