"""What each step of the solver is worth: the time without it, over the time with all.

Run ``python -m benchmarks.ablation``. Each step is left out on the queries that it is meant for.
"""

import argparse
import random
import time
from collections.abc import Callable, Iterator
from itertools import cycle
from statistics import geometric_mean
from typing import Any, NamedTuple
from unittest.mock import patch

import wsam_opt as ws
from benchmarks.changes import shifted
from benchmarks.contenders import WORKERS, load_solver
from benchmarks.small import draw_query
from benchmarks.solvers import QUERIES
from benchmarks.summary import markdown
from wsam_opt.solver import scheduler
from wsam_opt.solver.steps import steps_for

_QUICK = 0.5

Asked = tuple[ws.Election, list[str], dict[str, Any]]
Draw = Callable[[int, int], list[Asked]]


def family(name: str, times: int = 1) -> Draw:
    def draw(count: int, seed: int) -> list[Asked]:
        pairs = zip(ws.draw_elections(name, times * count, seed), cycle(QUERIES), strict=False)
        return [(election, require, {}) for election, require in pairs]

    return draw


def capped(name: str, most: int) -> Draw:
    return lambda count, seed: [
        (ws.Election(e.votes, e.weights, holders=e.holders, rules=[ws.MaxChanges(most)]), [], {})
        for e in shifted(name, count, seed)
    ]


def wished(count: int, seed: int) -> list[Asked]:
    return [
        (
            ws.Election(e.votes, e.weights, wishes=dict(zip(e.parties, e.wishes, strict=True))),
            [],
            {"prefer": "wishes"},
        )
        for e in shifted("wide", count, seed)
    ]


def ruled(count: int, seed: int) -> list[Asked]:
    return [(*draw_query(random.Random(f"{seed} {at}")), {}) for at in range(10 * count)]


def uniform(parties: int, most_votes: int, seats: int, weights: range) -> Draw:
    def draw(count: int, seed: int) -> list[Asked]:
        lots = random.Random(seed)
        figures = (
            ([lots.randint(1, most_votes) for _ in range(parties)], lots.choices(weights, k=seats))
            for _ in range(count)
        )
        return [(ws.Election(*pair), [], {}) for pair in figures]

    return draw


TRIALS: list[tuple[str, str, Draw]] = [
    ("fill", "large", family("large")),
    ("refill", "10 × 150, weights to 10^6", uniform(10, 9, 150, range(1, 10**6))),
    ("resplit", "12 × 100, weights to 10^6", uniform(12, 9, 100, range(1, 10**6))),
    ("party_search", "bundestag", family("bundestag", times=30)),
    ("long_party_search", "coarse", family("coarse", times=5)),
    ("subset_table", "small, with rules", ruled),
    ("near_bundles", "estate", family("estate")),
    ("priced_bundles", "coarse", family("coarse", times=5)),
    ("priced_dive", "60 × 150, equal votes", uniform(60, 1, 150, range(20, 201))),
    ("baselines", "skewed", family("skewed", times=10)),
    ("moves", "wide, at most 6 changes", capped("wide", 6)),
    ("few_moves", "large, at most 3 changes", capped("large", 3)),
    ("favoured_seats", "wide, most wishes", wished),
]


class Trial(NamedTuple):
    seconds: float
    is_proved: bool
    delta: float  # or 0, if there is no assignment


def timed(asked: Asked, left_out: str | None, limit: float) -> Trial:
    def fewer_steps(query: Any) -> Any:
        return [entry for entry in steps_for(query) if entry[0].__name__ != left_out]

    election, require, options = asked
    bare = options | {"even": False, "explain": False, "workers": WORKERS}
    with patch.object(scheduler, "steps_for", fewer_steps):
        start = time.perf_counter()
        result = ws.solve(election, require, time_limit=limit, **bare)
    is_proved = result.status in ("optimal", "infeasible")
    return Trial(
        time.perf_counter() - start if is_proved else limit, is_proved, float(result.delta or 0)
    )


def least_time(asked: Asked, left_out: str | None, limit: float) -> Trial:
    """A first run fills the election's caches, which a quick query would feel."""
    first = timed(asked, left_out, limit)
    return first if first.seconds > _QUICK else min(first, timed(asked, left_out, limit))


def rows(steps: list[str], count: int, seed: int, limit: float) -> Iterator[list[object]]:
    whole: dict[str, list[Trial]] = {}
    for step, name, draw in TRIALS:
        if step in steps:
            queries = draw(count, seed)
            if name not in whole:
                timed(queries[0], None, limit)  # loads what it needs
                whole[name] = [least_time(asked, None, limit) for asked in queries]
            without = [least_time(asked, step, limit) for asked in queries]
            pairs = list(zip(whole[name], without, strict=True))
            ratios = [b.seconds / a.seconds for a, b in pairs]
            deltas = [b.delta / a.delta for a, b in pairs if a.delta and b.delta]
            proved = [sum(run.is_proved for run in runs) for runs in (whole[name], without)]
            counts = f"{proved[0]} and {proved[1]} of {len(queries)}"
            yield [
                f"`{step}`",
                name,
                f"{geometric_mean(ratios):.1f}×",
                f"{max(ratios):,.1f}×",
                f"{geometric_mean(deltas or [1]):,.1f}×",
                counts,
            ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("steps", nargs="*", default=[step for step, _, _ in TRIALS])
    parser.add_argument("--count", type=int, default=6)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--time-limit", type=float, default=3)
    options = parser.parse_args()
    load_solver()
    header = [
        "step",
        "queries",
        "time without ÷ with",
        "at most",
        "δ without ÷ with",
        "proved with and without",
    ]
    print(markdown(header, rows(options.steps, options.count, options.seed, options.time_limit)))


if __name__ == "__main__":
    main()
