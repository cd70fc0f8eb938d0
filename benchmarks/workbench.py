"""Time WEFX as a user would write it against the built-in one, and print a Markdown table.

    python -m benchmarks.workbench

Everything runs on one core, and imports are not timed. A wrong answer or a missed target exits 1.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import wsam_opt as ws
from wsam_opt.datasets import DATASETS

MOST_SECONDS, MOST_RATIO, RUNS = 10, 3, 3
WIDE = ws.Range(parties=3, seats=4, max_weight=50)
CLAIMS = ["implies WEFX WUQ-X", "implies WEFX WEF1", "satisfies adams WEFX", "exists WEFX"]
CLAIMS += ["implies WEF1 WEFX", "satisfies dhondt WEFX", "exists WEFX,WLQ-1"]


@ws.axiom
def my_wefx(a: Any) -> Any:
    return a.all(
        a.implies(a.holds(y, t), a.total(x) / a.votes(x) >= (a.total(y) - a.weight(t)) / a.votes(y))
        for x in a.parties
        for y in a.parties
        for t in a.seats
    )


def timed(task: Callable[[], Any]) -> tuple[Any, float]:
    """Its answer, and the least CPU time of a few runs."""
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        answer = task()
        times.append(time.process_time() - start)
    return answer, min(times)


def refuted(claim: str, wefx: str) -> ws.Finding:
    kind, *words = claim.split()
    terms = [[wefx if name == "WEFX" else name for name in word.split(",")] for word in words]
    given = (term if len(term) > 1 else term[0] for term in terms)
    return ws.refute(kind, *given, range=WIDE, beyond=False, time_limit=600)


def rows() -> Iterator[tuple[str, str, float, float, bool]]:
    for name in DATASETS:
        solved = partial(ws.solve, ws.load(name), workers=1)
        (mine, own), (theirs, built_in) = (timed(partial(solved, a)) for a in (my_wefx, "WEFX"))
        is_right = mine.status == "optimal" and mine.delta == theirs.delta
        yield f"solve {name}", mine.status, own, built_in, is_right and own <= MOST_SECONDS
    for claim in CLAIMS:
        (mine, own), (theirs, built_in) = (
            timed(partial(refuted, claim, axiom)) for axiom in (my_wefx, "WEFX")
        )
        is_right = mine.status == theirs.status != "unknown" and mine.elections == theirs.elections
        is_quick = own <= MOST_RATIO * built_in
        yield f"refute {claim}", mine.status, own, built_in, is_right and is_quick


def main() -> int:
    print("| task | outcome | own, CPU s | built in | ratio | met |")
    print("| --- | --- | ---: | ---: | ---: | --- |")
    missed = 0
    for task, outcome, own, built_in, is_met in rows():
        figures = f"{own:.3f} | {built_in:.3f} | {own / built_in:.1f}"
        print(f"| `{task}` | {outcome} | {figures} | {'yes' if is_met else 'NO'} |", flush=True)
        missed += not is_met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
