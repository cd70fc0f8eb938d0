"""Our solver against the textbook CP-SAT model, a MILP on HiGHS and prtpy, on seeded elections.

Run ``python -m benchmarks.solvers``. It prints Markdown tables, saves them with two plots and every
run, and exits 1 if one of our answers is contradicted.
"""

import argparse
import json
import random
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

import wsam_opt as ws
from benchmarks.contenders import CONTENDERS, DEFAULTS, ENGINE, OURS, PRTPY, Contender, Reply
from benchmarks.summary import FAMILIES, GROWTH, Run, draw_growth, draw_proofs, tables

QUERIES = ([], ["WEFX"], ["WLQo", "WUQo", "WLQ-X", "WEFX"])
ENGINE_FAMILIES = ("bundestag", "committee")
GROWTH_SEATS = (10, 20, 40, 100, 300, 1_000, 10_000, 100_000)


def growing_elections(seed: int) -> Iterator[ws.Election]:
    """One of each size: about √k parties, with the votes and weights of the large family."""
    for seats in GROWTH_SEATS:
        lots = random.Random(f"growth {seed} {seats}")
        votes = [lots.randint(10**5, 10**7) for _ in range(round(seats**0.5))]
        yield ws.Election(votes, [lots.randint(1, 1_000) for _ in range(seats)])


def race(
    family: str,
    elections: Sequence[ws.Election],
    queries: Sequence[list[str]],
    solvers: Sequence[str],
    limit: float,
) -> list[Run]:
    """Every solver on every query, one at a time, so that each has the machine to itself."""
    asked = [(election, require) for election in elections for require in queries]
    replies: list[dict[str, Reply]] = [{} for _ in asked]
    for solver in solvers:
        if (solver == ENGINE and family not in ENGINE_FAMILIES) or (
            solver == DEFAULTS and family == GROWTH
        ):
            continue
        with closing(Contender(solver)) as contender:
            for (election, require), answers in zip(asked, replies, strict=True):
                if solver == PRTPY and require:
                    continue  # it knows no axioms
                figures = (list(map(int, row)) for row in (election.votes, election.weights))
                answers[solver] = reply = contender.ask(*figures, require, limit)
                print(f"{family} {solver}: {reply.status}, {reply.seconds:.3f} s", file=sys.stderr)
                if family == GROWTH and reply.owners is None:
                    break  # larger ones would only fill the memory
    return [
        run
        for number, ((election, require), answers) in enumerate(zip(asked, replies, strict=True))
        for run in checked(family, number, election, require, answers, limit)
    ]


def checked(
    family: str,
    number: int,
    election: ws.Election,
    require: list[str],
    replies: dict[str, Reply],
    limit: float,
) -> Iterator[Run]:
    """Each assignment faces the plain checkers, and each proof faces all valid assignments."""
    deltas = {}
    for solver, reply in replies.items():
        found = reply.owners and ws.Assignment.from_owners(election, reply.owners)
        if found and all(ws.check(found, require).values()):
            deltas[solver] = found.delta
    best = min(deltas.values(), default=None)
    for solver, reply in replies.items():
        claims_proof = reply.status in ("optimal", "infeasible")
        is_invalid = reply.owners is not None and solver not in deltas
        is_wrong = is_invalid or (claims_proof and deltas.get(solver) != best)
        is_proved = claims_proof and not is_wrong and reply.seconds <= limit
        yield Run(
            family=family,
            query=number,
            seats=len(election.seats),
            solver=solver,
            status="wrong" if is_wrong else reply.status,
            is_proved=is_proved,
            seconds=reply.seconds if is_proved else limit,
            delta=float(deltas[solver]) if solver in deltas else None,
            best=None if best is None else float(best),
            megabytes=reply.megabytes,
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", default=[*FAMILIES, GROWTH])
    parser.add_argument("--solvers", nargs="+", default=CONTENDERS, choices=CONTENDERS)
    parser.add_argument("--count", type=int, default=5, help="elections of each family")
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--output", type=Path, default=Path("build/benchmark"))
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    runs: list[Run] = []
    for family in options.families:
        if family == GROWTH:
            elections, queries = list(growing_elections(options.seed)), QUERIES[:1]
        else:
            elections, queries = ws.draw_elections(family, options.count, options.seed), QUERIES
        runs += race(family, elections, queries, options.solvers, options.time_limit)
        (options.output / "runs.json").write_text(json.dumps(list(map(asdict, runs)), indent=1))
    print(report := tables(runs))
    (options.output / "tables.md").write_text(report, encoding="utf-8")
    draw_proofs(runs, options.time_limit, options.output / "benchmark-proofs.svg")
    draw_growth(runs, options.time_limit, options.output / "benchmark-growth.svg")
    return int(
        any(run.solver.startswith(OURS) and run.status in ("wrong", "crashed") for run in runs)
    )


if __name__ == "__main__":
    sys.exit(main())
