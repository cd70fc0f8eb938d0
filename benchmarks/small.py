"""Small elections with rules, where no query should be slow.

Run ``python -m benchmarks.small [--count N] [--cases FILE]``. The file has one case a line, with
``election``, ``require``, ``status`` and ``delta``.
"""

import argparse
import json
import random
import tempfile
import time
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from statistics import median

import wsam_opt as ws
from benchmarks.contenders import WORKERS, load_solver
from benchmarks.summary import duration, markdown

SEATS = (8, 10, 11, 12, 13, 13, 14, 14, 14)


def _numbers(lots: random.Random, count: int) -> list[int]:
    """Small, large, nearly equal, repeated, or of very different sizes."""
    most = lots.choice([5, 30, 1_000, 10**6, 10**9])
    pool = [lots.randint(1, most) for _ in range(lots.randint(2, 6))]
    draw = lots.choice(
        [
            lambda: lots.randint(1, most),
            lambda: lots.randint(1, most),
            lambda: most + lots.randint(0, 2),
            lambda: most + lots.randint(0, most // 5),
            lambda: lots.choice(pool),
            lambda: round(10 ** lots.uniform(0, len(str(most)))),
        ]
    )
    return [draw() for _ in range(count)]


def draw_query(lots: random.Random, seats: Sequence[int] = SEATS) -> tuple[ws.Election, list[str]]:
    votes = _numbers(lots, 5 - lots.choice([0, 0, 0, 1, 1, 2]))
    plain = ws.Election(votes, _numbers(lots, lots.choice(seats)))
    parties, names = plain.parties, plain.seats

    def some_seats() -> list[str]:
        return lots.sample(names, lots.randint(2, len(parties)))

    makers = [
        lambda: ws.Fix(lots.choice(names), lots.choice(parties)),
        lambda: ws.Bar(lots.choice(names), lots.choice(parties)),
        lambda: ws.MinSeats(lots.choice(parties), lots.randint(1, 5)),
        lambda: ws.MaxSeats(lots.choice(parties), lots.randint(1, 4)),
        lambda: ws.MinSeats(lots.choice(parties), 1, among=some_seats()),
        lambda: ws.Apart(some_seats()),
        lambda: ws.Together(some_seats()[:3]),
    ]
    rules = [lots.choice(makers)() for _ in range(lots.randint(1, 4))]
    holders = None
    if lots.random() < 0.6:
        holders = [lots.choice(parties), *(lots.choice([*parties, None]) for _ in names[1:])]
        rules += [ws.MaxChanges(lots.randint(1, 8))] * (lots.random() < 0.7)
    require = lots.sample(ws.AXIOMS, lots.choice([0, 1, 1, 1, 2, 3]))
    return ws.Election(votes, plain.weights, holders=holders, rules=rules), require


def timed(election: ws.Election, require: list[str], **options: bool) -> tuple[float, ws.Result]:
    start = time.perf_counter()
    result = ws.solve(election, require, time_limit=20, workers=WORKERS, **options)
    return time.perf_counter() - start, result


def drawn(count: int, seed: int) -> Iterator[list[object]]:
    bare, defaults, explaining = [], [], []
    for number in range(count):
        query = draw_query(random.Random(f"small {seed} {number}"))
        bare.append(timed(*query, even=False, explain=False)[0])
        seconds, result = timed(*query)
        if result.found:
            defaults.append(seconds)
        else:
            explaining.append(max(0, seconds - bare[-1]))
    rows = {"no evenness, no explaining": bare, "an optimum, with the defaults": defaults}
    for name, times in (rows | {"what explaining a conflict adds": explaining}).items():
        slow = sum(seconds > 1 for seconds in times)
        yield [name, len(times), duration(median(times)), duration(max(times)), slow]


def cases(path: Path) -> Iterator[list[object]]:
    for number, case in enumerate(map(json.loads, path.read_text().splitlines()), start=1):
        with tempfile.TemporaryDirectory() as folder:
            (file := Path(folder, "case.json")).write_text(json.dumps(case["election"]))
            seconds, result = timed(ws.load(file), case["require"])
        expected = case["status"], case["delta"] and Fraction(case["delta"])
        yield [number, result.status, (result.status, result.delta) == expected, duration(seconds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=2_000)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--cases", type=Path)
    options = parser.parse_args()
    load_solver()
    if options.cases:
        print(markdown(["case", "status", "as expected", "time"], cases(options.cases)))
    if options.count:
        header = ["query", "count", "median", "slowest", "over 1 s"]
        print(markdown(header, drawn(options.count, options.seed)))


if __name__ == "__main__":
    main()
