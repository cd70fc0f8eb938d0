"""Our solver alone: its proofs on many draws, and its time and memory at scale.

Run ``python -m benchmarks.targets [proofs] [scale] [commands] [--makespan FILE]``.
"""

import argparse
import json
import multiprocessing
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from statistics import geometric_mean, median

import wsam_opt as ws
from benchmarks.contenders import OURS, WORKERS, Contender, peak_megabytes
from benchmarks.solvers import QUERIES
from benchmarks.summary import FAMILIES, duration, markdown

Rows = Iterator[list[object]]
PROVED = ("optimal", "infeasible")
COMMANDS = (
    "--help",
    "solve bundestag-2021 --require WLQ-X,WEFX",
    "compare ep-2024",
    "solve ep-2024 --require WEFX --max-changes 6 --min-seats EPP=5 --max-seats Renew=2",
    *(f"frontier {name}" for name in ("bundestag-2021", "ep-2024", "ni-2024")),
)


def proofs(count: int, seed: int) -> Rows:
    for family in [*FAMILIES, "huge"]:
        draws = max(1, count // 10) if family in ("huge", "coarse") else count
        with closing(Contender(OURS)) as ours:
            replies = [
                ours.ask([*map(int, election.votes)], [*map(int, election.weights)], require, 30)
                for election in ws.draw_elections(family, draws, seed)
                for require in QUERIES
            ]
        times = [reply.seconds for reply in replies]
        yield [
            family,
            f"{sum(reply.status in PROVED for reply in replies)} of {len(replies)}",
            duration(geometric_mean(times)),
            duration(max(times)),
            f"{max(reply.megabytes for reply in replies):.0f} MB",
        ]


def _drawn(parties: int, most_votes: int, seats: int, most_weight: int) -> ws.Election:
    lots = random.Random(1)
    votes = [lots.randint(1, most_votes) for _ in range(parties)]
    return ws.Election(votes, [lots.randint(1, most_weight) for _ in range(seats)])


def _methods(election: ws.Election) -> str:
    return f"least δ {float(min(ws.assign(election, name).delta for name in ws.METHODS)):,.3g}"


def _checkers(election: ws.Election) -> str:
    verdicts = ws.check(ws.assign(election, "greedy")).values()
    return f"{sum(verdict.holds is not None for verdict in verdicts)} of {len(verdicts)} decided"


def _solve(election: ws.Election, *require: str) -> str:
    result = ws.solve(election, require, time_limit=20, workers=WORKERS)
    delta = "none" if result.delta is None else f"{float(result.delta):,.3g}"
    return f"{result.status}, δ {delta}, bound {float(result.bound):,.3g}"


def _measured(
    shape: tuple[int, int, int, int], task: Callable[..., str], *require: str
) -> list[object]:
    election, start = _drawn(*shape), time.perf_counter()
    outcome = task(election, *require)
    seconds = time.perf_counter() - start
    name = " ".join([task.__name__.strip("_"), ", ".join(require)]).strip()
    size = f"{shape[0]:,} × {shape[2]:,}, weights to {shape[3]:,}"
    return [size, name, outcome, duration(seconds), f"{peak_megabytes():.0f} MB"]


def scale() -> Rows:
    limits, heavy = (1_000, 10**7, 100_000, 1_000), (1_000, 10**4, 100_000, 10**6)
    tasks = [(limits, _methods), (limits, _checkers)]
    for shape in (limits, (100, 10**4, 10_000, 10**6), heavy, (5, 4, 200, 10**9)):
        tasks += [(shape, _solve, *require) for require in QUERIES[::2]]
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for task in tasks:
            yield pool.apply(_measured, task)


def commands() -> Rows:
    lines = {"python -c 'import wsam_opt'": ["-c", "import wsam_opt"]}
    lines |= {f"wsam {command}": ["-m", "wsam_opt", *command.split()] for command in COMMANDS}
    for line, arguments in lines.items():
        times = []
        for _ in range(5):
            start = time.perf_counter()
            subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
            times.append(time.perf_counter() - start)
        yield [f"`{line}`", duration(median(times))]


def makespan(path: Path) -> Rows:
    """Each line of the file has ``votes``, ``weights``, ``require`` and the true ``exists``."""
    results = []
    for case in map(json.loads, path.read_text().splitlines()):
        election = ws.Election(case["votes"], case["weights"])
        result = ws.exists(election, case["require"], time_limit=20, workers=WORKERS)
        results.append((result, "infeasible" if case["exists"] else "feasible"))
    decided = sum(result.status != "unknown" for result, _ in results)
    wrong = sum(result.status == false for result, false in results)
    yield [f"{decided} of {len(results)}", wrong, duration(max(r.seconds for r, _ in results))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["proofs", "scale", "commands"])
    parser.add_argument("--count", type=int, default=100, help="a tenth for huge and coarse")
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--makespan", type=Path, help="scheduling instances, as JSON lines")
    options = parser.parse_args()
    if "proofs" in options.parts:
        header = ["family", "proved", "time", "slowest", "peak"]
        print(markdown(header, proofs(options.count, options.seed)), flush=True)
    if "scale" in options.parts:
        print(markdown(["election", "task", "outcome", "time", "peak"], scale()), flush=True)
    if "commands" in options.parts:
        print(markdown(["command", "time"], commands()), flush=True)
    if options.makespan:
        print(markdown(["decided", "wrong", "slowest"], makespan(options.makespan)))


if __name__ == "__main__":
    main()
