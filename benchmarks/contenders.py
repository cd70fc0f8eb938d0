"""The solvers that the benchmark compares, each run in a process of its own."""

import multiprocessing
import pkgutil
import resource
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

OURS, TEXTBOOK, MILP, PRTPY = "wsam-opt", "textbook", "MILP", "prtpy"
DEFAULTS, ENGINE = "wsam-opt, defaults", "wsam-opt, cp-sat"
WORKERS = 2
_GRACE_SECONDS = 3

Found = tuple[str, list[int] | None]
Solve = Callable[[list[int], list[int], list[str], float], Found]


class Reply(NamedTuple):
    status: str
    owners: list[int] | None
    seconds: float
    megabytes: float  # the peak of its process so far, imports included


def load_solver() -> None:
    from wsam_opt import solver

    for module in pkgutil.walk_packages(solver.__path__, "wsam_opt.solver."):
        import_module(module.name)  # these load on first use, and imports are not timed


def _ours(**options: Any) -> Solve:
    import wsam_opt as ws

    load_solver()

    def solve(votes: list[int], weights: list[int], require: list[str], limit: float) -> Found:
        election = ws.Election(votes, weights)
        result = ws.solve(election, require, time_limit=limit, workers=WORKERS, **options)
        return str(result.status), result.assignment and list(result.assignment.owners)

    return solve


def _prtpy() -> Solve:
    import prtpy

    def solve(votes: list[int], weights: list[int], require: list[str], limit: float) -> Found:
        voted, start = [party for party, vote in enumerate(votes) if vote], time.monotonic()
        try:
            bins = prtpy.partition(
                prtpy.partitioning.complete_greedy,
                len(voted),
                weights,
                relative_value=[votes[party] / sum(votes) for party in voted],
                objective=prtpy.obj.MinimizeDistAvg,
                time_limit=limit,
            )
        except TypeError:  # its way of running out of time before the first partition
            return "unknown", None
        takers = defaultdict(list)
        for party, held in zip(voted, bins, strict=True):
            for weight in held:
                takers[weight].append(party)
        # It does not say whether it finished, so ending early is taken as its claim of a proof.
        status = "optimal" if time.monotonic() - start < limit else "feasible"
        return status, [takers[weight].pop() for weight in weights]

    return solve


_LOADERS: dict[str, Callable[[], Solve]] = {
    OURS: partial(_ours, even=False, explain=False),
    TEXTBOOK: lambda: import_module("models.textbook").solve,
    MILP: lambda: import_module("models.milp").solve,
    PRTPY: _prtpy,
    DEFAULTS: _ours,
    ENGINE: partial(_ours, even=False, explain=False, engine="cp-sat"),
}
CONTENDERS = tuple(_LOADERS)


def peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, ru_maxrss would count the parent's peak too
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1 << 20 if sys.platform == "darwin" else 1 << 10)


def _serve(name: str, pipe: Connection) -> None:
    solve = _LOADERS[name]()
    solve([60, 30, 10], [10, 6, 4, 2], [], 10)
    pipe.send("ready")
    while True:
        query = pipe.recv()
        start = time.perf_counter()
        found = solve(*query)
        pipe.send(Reply(*found, time.perf_counter() - start, peak_megabytes()))


class Contender:
    """A solver's process. One that overruns its time limit is killed, and replaced."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._process: multiprocessing.process.BaseProcess | None = None

    def ask(self, votes: list[int], weights: list[int], require: list[str], limit: float) -> Reply:
        if self._process is None:
            context = multiprocessing.get_context("spawn")
            self._pipe, theirs = context.Pipe()
            self._process = context.Process(target=_serve, args=(self._name, theirs), daemon=True)
            self._process.start()
            theirs.close()
            self._pipe.recv()
        self._pipe.send((votes, weights, require, limit))
        try:
            if self._pipe.poll(limit + _GRACE_SECONDS):
                return self._pipe.recv()
            status = "unknown"
        except EOFError:
            status = "crashed"
        self.close()
        return Reply(status, None, limit, 0)

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._process = None
