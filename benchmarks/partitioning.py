"""Equal votes and the objective ``minimax``, which is multiway number partitioning.

Run ``python -m benchmarks.partitioning [--peer PROGRAM] [--cases FILE]``. The program is ``ciw``,
cached iterative weakening, from github.com/ethanschreiber/number_partitioning. The file has one
scheduling instance a line, with ``votes``, ``weights`` and the optimal ``makespan``. It exits 1 if
either contradicts one of our answers.
"""

import argparse
import json
import multiprocessing
import random
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

import wsam_opt as ws
from benchmarks.contenders import WORKERS, load_solver, peak_megabytes
from benchmarks.summary import duration, markdown

SEATS, PARTIES, BITS = (40, 45, 50), (3, 5, 7, 8, 10, 12), 48
_LIMIT, _CASE_LIMIT = 120, 20


class Run(NamedTuple):
    is_proved: bool
    largest: int  # of the totals
    seconds: float
    megabytes: float = 0

    def contradicts(self, optimum: int) -> bool:
        return self.largest < optimum or (self.is_proved and self.largest > optimum)


def solve(votes: list[int], weights: list[int], objective: str, limit: float) -> Run:
    load_solver()
    start = time.perf_counter()
    election = ws.Election(votes, weights)
    result = ws.solve(election, objective=objective, time_limit=limit, workers=WORKERS, even=False)
    largest = max(result.assignment.representation) if result.assignment else sum(weights)
    seconds = time.perf_counter() - start
    return Run(result.status == "optimal", int(largest), seconds, peak_megabytes())


def afresh(parties: int, weights: list[int], objective: str) -> Run:
    """In a new process, so that each time includes loading Numba, where the search needs it."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(solve, [1] * parties, weights, objective, _LIMIT).result()


def ask_peer(program: Path, parties: int, weights: list[int]) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        problem = Path(folder, "problem.np")
        problem.write_text(f"0 {' '.join(map(str, sorted(weights, reverse=True)))}\n")
        command = [str(program.resolve()), "-f", str(problem), "-k", str(parties)]
        try:
            subprocess.run(command, check=True, capture_output=True, timeout=_LIMIT)
        except subprocess.TimeoutExpired:
            return Run(False, sum(weights), _LIMIT)
        _, seconds, largest, *_ = next(Path(folder).glob("output*")).read_text().split()
    return Run(True, int(largest), float(seconds))


def race(count: int, seed: int, peer: Path | None) -> bool:
    """Print the geometric mean of the times for each size. False if the peer contradicts us."""
    sizes: dict[str, list[list[Run]]] = {}
    for seats, parties, number in product(SEATS, PARTIES, range(count)):
        lots = random.Random(f"partitioning {seed} {seats} {parties} {number}")
        weights = [lots.randrange(1, 1 << BITS) for _ in range(seats)]
        runs = [afresh(parties, weights, objective) for objective in ("minimax", "delta")]
        runs += [ask_peer(peer, parties, weights)] if peer else []
        sizes.setdefault(f"{seats} × {parties}", []).append(runs)
        print(seats, parties, *(duration(run.seconds) for run in runs), file=sys.stderr)
    sizes["all"] = everything = [runs for size in sizes.values() for runs in size]
    rows = []
    for name, size in sizes.items():
        means = [geometric_mean(run.seconds for run in own) for own in zip(*size, strict=True)]
        ours = [run for runs in size for run in runs[:2]]
        proved = f"{sum(run.is_proved for run in ours)} of {len(ours)}"
        peak = f"{max(run.megabytes for run in ours):,.0f} MB"
        ratio = [f"{means[2] / means[0]:.1f}×"] if peer else []
        rows.append([name, proved, peak, *map(duration, means), *ratio])
    header = ["seats × parties", "proved", "peak", "minimax", "least δ"]
    print(markdown(header + ["peer", "peer ÷ minimax"] * bool(peer), rows))
    answered = [runs for runs in everything if peer and runs[2].is_proved]
    return not any(runs[0].contradicts(runs[2].largest) for runs in answered)


def schedule(path: Path) -> bool:
    cases = list(map(json.loads, path.read_text().splitlines()))
    runs = [solve(case["votes"], case["weights"], "minimax", _CASE_LIMIT) for case in cases]
    wrong = sum(run.contradicts(case["makespan"]) for run, case in zip(runs, cases, strict=True))
    times = [run.seconds for run in runs]
    header = ["instances", f"proved in {_CASE_LIMIT} s", "contradicted", "median", "slowest"]
    proved = sum(run.is_proved for run in runs)
    print(
        markdown(header, [[len(runs), proved, wrong, *map(duration, (median(times), max(times)))]])
    )
    return not wrong


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=2, help="elections of each size")
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--peer", type=Path)
    parser.add_argument("--cases", type=Path)
    options = parser.parse_args()
    agreed = [race(options.count, options.seed, options.peer)] if options.count else []
    agreed += [schedule(options.cases)] if options.cases else []
    return int(not all(agreed))


if __name__ == "__main__":
    sys.exit(main())
