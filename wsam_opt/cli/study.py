"""The command that runs over many elections."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from wsam_opt.cli.app import app
from wsam_opt.cli.groups import Reading, with_groups
from wsam_opt.cli.job import chosen_axioms
from wsam_opt.cli.options import Engine, Json, Objective, Outputs, Require, Workers, option
from wsam_opt.cli.output import Output
from wsam_opt.cli.progress import StatusLine
from wsam_opt.cli.streams import Exit, tell
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT
from wsam_opt.errors import InputError

if TYPE_CHECKING:
    from wsam_opt.studies.run import StudyProgress

_SUMMARY = "Compare the methods and the optimum over many elections."
_DETAILS = (
    "FOLDER holds elections as JSON files, workbooks or pairs of tables, or in the layout of the "
    "paper's bundestag_committees; files may be named too. Or give --family. After a kill or "
    "Ctrl-C, the same command goes on where it stopped."
)
_SECONDS_TO_ESTIMATE = 3.0
_FAMILY_HELP = (
    "Draw the elections from small, bundestag, committee, wide, dense, estate, skewed, large, "
    "huge or coarse."
)


@app.command(short_help=_SUMMARY, help=f"{_SUMMARY}\n\n{_DETAILS}")
@with_groups
def study(
    *,
    sources: Annotated[list[str] | None, typer.Argument(metavar="FOLDER", hidden=True)] = None,
    family: Annotated[str | None, option("--family", "NAME", _FAMILY_HELP)] = None,
    count: Annotated[int | None, option("--count", "N", "How many to draw (100).")] = None,
    seed: Annotated[int | None, option("--seed", "S", "The seed of the draws (0).")] = None,
    require: Require = None,
    methods: Annotated[
        list[str] | None, option("--methods", "A,B", "The methods to run, in place of all seven.")
    ] = None,
    axioms: Annotated[
        list[str] | None, option("--axioms", "A,B|all", "The axioms, in place of the nine.")
    ] = None,
    results: Annotated[
        str | None,
        option("--results", "FILE", "Append each finished election here, and resume from it."),
    ] = None,
    scheduler: Annotated[
        str | None, option("--scheduler", "ADDRESS", "Run on the Dask cluster at this address.")
    ] = None,
    as_json: Json = False,
    outputs: Outputs = None,
    time_limit: Annotated[
        float, option("--time-limit", "SECONDS", "Time for each election.")
    ] = DEFAULT_TIME_LIMIT,
    workers: Workers = None,
    engine: Engine = "auto",
    objective: Objective = "delta",
    reading: Reading,
) -> Exit:
    from wsam_opt.results import Interrupted
    from wsam_opt.studies import Study
    from wsam_opt.studies.journal import study_key
    from wsam_opt.studies.run import Plan
    from wsam_opt.studies.sources import gather

    plan = Plan.of(require, methods or None, chosen_axioms(axioms), time_limit, engine, objective)
    with StatusLine("Reading the elections"):
        sample = gather(sources or None, family, count, seed, asdict(reading))
    if results and os.path.realpath(results) in map(os.path.realpath, outputs or ()):
        raise InputError(f"-o would overwrite the results file {results}. Choose another name.")
    output = Output(as_json, outputs, inputs=sample.files)
    spare = _spare_file(study_key(plan.settings, sample)) if results is None else None
    kept_in = spare or results
    try:
        with StatusLine() as line:
            found = plan.run(sample, workers, scheduler, kept_in, _reporter(line, kept_in))
    except Interrupted as interruption:
        output.emit(cast(Study, interruption.result))
        tell("Interrupted." + " The same command goes on from here." * bool(kept_in))
        return Exit.INTERRUPTED
    output.emit(found)
    if spare:
        spare.unlink(missing_ok=True)
    return Exit.INTERNAL if any(f.is_internal for f in found.failures) else Exit.ANSWERED


def _spare_file(key: str) -> Path | None:
    """Where a study with no results file keeps its work until it ends, if anywhere can."""
    from wsam_opt.formats.atomic import check_writable
    from wsam_opt.studies.journal import is_in_use

    with suppress(OSError, RuntimeError, InputError):
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "wsam-opt")
        folder.mkdir(parents=True, exist_ok=True)
        check_writable(path := folder / f"study-{key}.jsonl")
        return None if is_in_use(path) else path
    return None


def _reporter(line: StatusLine, kept_in: Path | str | None) -> "Callable[[StudyProgress], None]":
    start = time.monotonic()

    def report(progress: "StudyProgress") -> None:
        nonlocal start
        done, total, resumed = progress
        text = f"{done:,} of {total:,} elections"
        if done == resumed > 0:
            tell(f"Resuming: {text} are in {kept_in}.")
        elif done <= resumed + 1:  # the workers' start says nothing of the pace
            start = time.monotonic()
        elif done < total and (seconds := time.monotonic() - start) > _SECONDS_TO_ESTIMATE:
            left = seconds * (total - done) / (done - resumed - 1)
            text += f", about {f'{left:.0f} s' if left < 120 else f'{left / 60:,.0f} min'} to go"
        line.update(text)

    return report
