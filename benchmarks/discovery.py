"""Time the search for counterexamples against its targets, and print a Markdown table.

    python -m benchmarks.discovery               # every part
    python -m benchmarks.discovery wide growth   # some of them

Everything runs on one core, and imports are not timed. A wrong answer or a missed target exits 1.
"""

from __future__ import annotations

import argparse
import random
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, permutations, product
from typing import NamedTuple

from wsam_opt.axioms import AXIOMS
from wsam_opt.discovery import Finding, Range, SearchStatus, Standing, atlas, refute
from wsam_opt.discovery.monotonicity import MONOTONICITY
from wsam_opt.methods import METHODS

Words = tuple[str, ...]

# The paper's negative results, each with its size where brute force has given one: parties,
# seats, total weight and total votes.
FALSE_CLAIMS: dict[str, tuple[int, int, int, int] | None] = {
    "exists WLQo": (3, 3, 6, 3),
    "exists WUQo": (3, 2, 3, 3),
    "exists WLQ-X": (3, 2, 3, 3),
    "exists WEF1,WLQ-1": (3, 3, 3, 6),
    "implies WLQo WLQ-X-r": (2, 2, 3, 3),
    "implies WLQo WLQ-X": None,
    "implies WLQ-X WLQo": (2, 2, 3, 3),
    "implies WUQ-X WUQo": None,
    "implies WEF1 WUQ-X": (2, 3, 4, 2),
    "implies WWEF1 WUQ-1": (3, 2, 2, 4),
    "satisfies adams WLQ-X-r": None,
    "satisfies adams full-HM": None,
    "satisfies dhondt WEFX": None,
    "satisfies dhondt WUQ-X": None,
    "satisfies dhondt WUQ-1": None,
    "satisfies dhondt full-HM": None,
    "satisfies greedy WEFX": None,
    "satisfies greedy min-HM": None,
    "satisfies dhondt-unweighted WLQ-X-r": None,
    "satisfies adams-unweighted WUQ-X": None,
}
THEOREMS = [
    "implies WLQo WLQ-1",
    "implies WLQ-X WLQ-X-r",
    "implies WLQ-X-r WLQ-1",
    "implies WUQo WUQ-X",
    "implies WUQ-X WUQ-1",
    "implies WEFX WUQ-X",
    "implies WEFX WEF1",
    "implies WEF1 WUQ-1",
    *(f"satisfies adams {name}" for name in ("WEFX", "WUQ-X", "WUQ-1", "min-HM")),
    *(f"satisfies dhondt {name}" for name in ("WLQ-X-r", "min-HM")),
    *(f"satisfies greedy {name}" for name in ("WLQ-X-r", "WUQ-X", "WUQ-1")),
    "satisfies sainte-lague min-HM",
    *(f"satisfies {method} full-HM" for method in METHODS if method.endswith("-unweighted")),
]
TWO_PARTY_THEOREMS = ["exists WLQo", "exists WUQo", "exists WLQ-X"]

SMALL = Range(parties=3, seats=4, max_weight=6, max_votes=6)
WIDE = Range(parties=3, seats=5, max_weight=50, max_votes=10)
BOTH_QUOTAS = ("exists", "WLQ-X-r,WUQ-X")
# A claim about an obtainable quota, its range, and the like claims about other axioms.
OBTAINABLE = [
    (
        [
            "implies WLQo WLQ-1",
            "implies WUQo WUQ-X",
            "implies WLQ-floor WLQo",
            "implies WUQ-ceil WUQo",
        ],
        WIDE,
        ["implies WLQ-X-r WLQ-1", "implies WEFX WUQ-X"],
    ),
    (
        ["exists WLQo", "exists WUQo"],
        replace(WIDE, parties=2, seats=6),
        ["exists WLQ-X", "exists WEFX"],
    ),
]
HUNTING_GROUND = Range(parties=3, seats=8, max_weight=20, max_votes=5)
HUNT_SEEDS = range(3)
DRAWN_CLAIMS = 40  # of each kind that can name more axioms than an atlas does
GROWTH_WEIGHTS = (3, 6, 12, 25, 50, 1_000)
GROWTH_SECONDS = 30


class Row(NamedTuple):
    task: str
    outcome: str
    wall: float
    cpu: float
    target: float | None = None
    is_right: bool = True

    @property
    def is_met(self) -> bool:
        return self.is_right and (self.target is None or self.wall < self.target)

    def __str__(self) -> str:
        target = f"{self.target:g}" if self.target else ""
        outcome = self.outcome if self.is_met else f"**missed**: {self.outcome}"
        return f"| {self.task} | {outcome} | {self.wall:.1f} | {self.cpu:.1f} | {target} |"


class Timed(NamedTuple):
    words: Words
    finding: Finding
    wall: float
    cpu: float

    @property
    def is_settled(self) -> bool:
        return self.finding.minimal or self.finding.status is SearchStatus.HOLDS_IN_RANGE


def timed(words: Sequence[str], limits: Range, seconds: float, engine: str = "auto") -> Timed:
    wall, cpu = time.perf_counter(), time.process_time()
    finding = refute(*words, range=limits, time_limit=seconds, engine=engine, beyond=False)
    return Timed(tuple(words), finding, time.perf_counter() - wall, time.process_time() - cpu)


def slowest(task: str, runs: Sequence[Timed], wrong: Iterable[Timed], target: float) -> Row:
    faults = [f"`{' '.join(run.words)}`" for run in wrong]
    worst = max(runs, key=lambda run: run.wall)
    outcome = f"{len(runs) - len(faults)} of {len(runs)}; slowest `{' '.join(worst.words)}`"
    outcome += f"; not {', '.join(faults)}" if faults else ""
    return Row(task, outcome, worst.wall, worst.cpu, target, not faults)


def negative() -> Iterator[Row]:
    runs = [timed(claim.split(), Range(), 10) for claim in FALSE_CLAIMS]
    wrong = (
        run
        for run, size in zip(runs, FALSE_CLAIMS.values(), strict=True)
        if not run.finding.minimal or size not in (None, run.finding.size)
    )
    yield slowest("The paper's negative results are found, default range", runs, wrong, 10)


def theorems() -> Iterator[Row]:
    runs = [timed(claim.split(), SMALL, 60) for claim in THEOREMS]
    runs += [timed(claim.split(), replace(SMALL, parties=2), 60) for claim in TWO_PARTY_THEOREMS]
    wrong = (run for run in runs if run.finding.status is not SearchStatus.HOLDS_IN_RANGE)
    yield slowest(f"Its theorems hold in {brief(SMALL)}", runs, wrong, 60)


def settled() -> Iterator[Row]:
    """Each claim of an atlas, searched without inference, and a draw of longer ones."""
    lots = random.Random(0)
    drawn = [lots.sample(AXIOMS, lots.randint(3, 6)) for _ in range(2 * DRAWN_CLAIMS)]
    sets = [*combinations(AXIOMS, 1), *combinations(AXIOMS, 2), *drawn[:DRAWN_CLAIMS], AXIOMS]
    chains = [*permutations(AXIOMS, 2), *drawn[DRAWN_CLAIMS:]]
    claims: dict[str, list[Words]] = {
        "exists": [(",".join(names),) for names in sets],
        "implies": [(",".join(premises), last) for *premises, last in chains],
        "satisfies": list(product(METHODS, (*AXIOMS, *MONOTONICITY))),
    }
    for kind, listed in claims.items():
        runs = [timed((kind, *terms), SMALL, 60) for terms in listed]
        wrong = (run for run in runs if not run.is_settled)
        yield slowest(f"`{kind}` claims are settled in {brief(SMALL)}", runs, wrong, 60)


def wide() -> Iterator[Row]:
    run = timed(BOTH_QUOTAS, WIDE, 120)
    task = f"`{' '.join(BOTH_QUOTAS)}` in {brief(WIDE)}"
    yield Row(task, run.finding.status, run.wall, run.cpu, 120, run.is_settled)


def default_atlas() -> Iterator[Row]:
    wall, cpu = time.perf_counter(), time.process_time()
    found = atlas(workers=1)
    unknown = found.count(SearchStatus.UNKNOWN)
    standings = ", ".join(f"{found.count(standing)} {standing}" for standing in Standing)
    outcome = f"{len(found.findings)} claims by {found.searches} searches: {standings}"
    seconds = time.perf_counter() - wall, time.process_time() - cpu
    yield Row("The default atlas", outcome, *seconds, 600, not unknown and not found.count("open"))


def obtainable() -> Iterator[Row]:
    """The slowest claim about WLQo or WUQo may take three times the slowest of the others."""
    for claims, limits, others in OBTAINABLE:
        target = 120.0
        for task, listed in (("other axioms", others), ("WLQo and WUQo", claims)):
            runs = [timed(claim.split(), limits, 120) for claim in listed]
            wrong = (run for run in runs if not run.is_settled)
            row = slowest(f"Theorems on {task} in {brief(limits)}", runs, wrong, target)
            target = round(3 * row.wall, 1)
            yield row


def hunts() -> Iterator[Row]:
    for limits, target in ((replace(HUNTING_GROUND, votes=(4, 3, 3)), 300), (HUNTING_GROUND, 600)):
        for seed in HUNT_SEEDS:
            wall, cpu = time.perf_counter(), time.process_time()
            found = refute(
                "method-exists",
                "WEFX,full-HM",
                range=limits,
                seed=seed,
                workers=1,
                time_limit=target,
            )
            seconds = time.perf_counter() - wall, time.process_time() - cpu
            where = brief(limits) + " with the votes 4,3,3" * bool(limits.votes)
            outcome = (
                f"{found.status} by {len(found.elections)} elections, {found.hunt.draws:,} draws"
            )
            task = f"`method-exists WEFX,full-HM` in {where}, seed {seed}"
            yield Row(task, outcome, *seconds, target, bool(found.elections))


def closed() -> Iterator[Row]:
    """It needs Z3."""
    wall, cpu = time.perf_counter(), time.process_time()
    pairs = list(permutations(AXIOMS, 2))
    findings = [refute("implies", *pair, close=True) for pair in pairs]
    seconds = time.perf_counter() - wall, time.process_time() - cpu
    false = sum(finding.standing is Standing.FALSE for finding in findings)
    shut = sum(finding.closed == ((3, 4),) for finding in findings)
    outcome = f"of {len(pairs)}, {false} false and {shut} closed"
    task = "Every implication at 3 parties and 4 seats, for all numbers"
    yield Row(task, outcome, *seconds, None, false + shut == len(pairs))


def growth() -> Iterator[Row]:
    """Each engine goes on to larger weights until it first runs out of time."""
    for engine in ("cp-sat", "enumeration"):
        for weight in GROWTH_WEIGHTS:
            limits = replace(WIDE, seats=4, max_weight=weight)
            run = timed(BOTH_QUOTAS, limits, GROWTH_SECONDS, engine)
            task = f"`{' '.join(BOTH_QUOTAS)}` in {brief(limits)}, by {engine}"
            is_right = run.finding.status is not SearchStatus.REFUTED
            yield Row(task, run.finding.status, run.wall, run.cpu, None, is_right)
            if not run.is_settled:
                break


def brief(limits: Range) -> str:
    return f"{limits.parties}/{limits.seats}/{limits.max_weight}/{limits.max_votes}"


PARTS: dict[str, Callable[[], Iterator[Row]]] = {
    "negative": negative,
    "theorems": theorems,
    "settled": settled,
    "wide": wide,
    "atlas": default_atlas,
    "obtainable": obtainable,
    "hunts": hunts,
    "closed": closed,
    "growth": growth,
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    chosen = parser.parse_args().parts or list(PARTS)
    if unknown := [name for name in chosen if name not in PARTS]:
        parser.error(f'There is no part named "{unknown[0]}". Choose from {", ".join(PARTS)}.')
    refute("exists", "WEFX", range=Range(2, 2, 2, 2), engine="cp-sat")  # loads the solver
    print("| task (ranges are parties/seats/weight/votes) | outcome | wall s | CPU s | target s |")
    print("| --- | --- | ---: | ---: | ---: |")
    all_met = True
    for name in chosen:
        for row in PARTS[name]():
            print(row, flush=True)
            all_met &= row.is_met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
