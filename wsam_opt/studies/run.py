"""Running a study."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, cast

from wsam_opt.axioms import DEFAULT_AXIOMS, axiom_names, in_order
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT, Deadline
from wsam_opt.core.parallel import WorkerDied, run_tasks
from wsam_opt.errors import InputError, InternalError
from wsam_opt.formats import InputNotice
from wsam_opt.formats.atomic import StrPath
from wsam_opt.methods import METHODS, MethodLike, methods_by_name
from wsam_opt.objectives import objective_name
from wsam_opt.results import Interrupted
from wsam_opt.solver.api import engine_name
from wsam_opt.studies.evaluation import evaluate
from wsam_opt.studies.journal import open_journal
from wsam_opt.studies.outcomes import Failure, Outcome, Settings
from wsam_opt.studies.result import Study
from wsam_opt.studies.sources import Sample, Sources, gather

Names = str | Iterable[str] | None
Methods = MethodLike | Iterable[MethodLike] | None


class StudyProgress(NamedTuple):
    done: int  # resumed and failed ones too
    total: int
    resumed: int


def study(
    source: Sources | None = None,
    require: Names = (),
    *,
    family: str | None = None,
    count: int | None = None,
    seed: int | None = None,
    methods: Methods = None,
    axioms: Names = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    engine: str = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    results: StrPath | None = None,
    progress: Callable[[StudyProgress], object] | None = None,
    objective: str = "delta",
    **reading: Any,
) -> Study:
    """Run the methods, the present holders and the optimum under ``require`` over many elections.

    ``source`` is a folder, or a list or dict of elections and paths; ``reading`` takes the options
    of ``load`` for them. Or ``family`` draws ``count`` elections (100) from ``seed`` (0).
    ``time_limit`` is for each election. ``workers`` local processes share them, or the Dask
    cluster at ``scheduler`` does. Each is appended to the file ``results`` as it ends, and the
    same call resumes from there. Ctrl-C raises ``Interrupted``, with the study so far.

    >>> found = study(family="small", count=5, seed=1, workers=1)
    >>> found, found.methods["adams"].rates["WEFX"]
    (<Study of 5 elections: 5 optima proved>, Fraction(100, 1))
    """
    plan = Plan.of(require, methods, axioms, time_limit, engine, objective)
    sample = gather(source, family, count, seed, reading)
    return plan.run(sample, workers, scheduler, results, progress)


@dataclass(frozen=True)
class Plan:
    """What to do with each election, checked before any is read."""

    settings: Settings
    methods: tuple[MethodLike, ...]

    @staticmethod
    def of(
        require: Names,
        methods: Methods,
        axioms: Names,
        time_limit: float | None,
        engine: str,
        objective: str,
    ) -> Plan:
        required = axiom_names(require)
        listed = DEFAULT_AXIOMS if axioms is None else axiom_names(axioms)
        shown = in_order(axiom_names([*listed, *required]))
        if not shown:
            raise InputError("The list of axioms is empty. Name at least one, such as WEFX.")
        Deadline.from_limit(time_limit)
        seconds = None if time_limit is None or math.isinf(time_limit) else float(time_limit)
        by_name = methods_by_name(METHODS if methods is None else methods)
        settings = Settings(
            required, tuple(by_name), shown, seconds, engine_name(engine), objective_name(objective)
        )
        return Plan(settings, tuple(by_name.values()))

    def run(
        self,
        sample: Sample,
        workers: int | None = None,
        scheduler: str | None = None,
        results: StrPath | None = None,
        progress: Callable[[StudyProgress], object] | None = None,
    ) -> Study:
        if not sample.entries:
            raise _nothing_to_study(sample.failures)
        for notice in [*sample.notices, *map(_left_out, sample.failures)]:
            warnings.warn(notice, InputNotice, stacklevel=3)
        outcomes: dict[str, Outcome] = {}
        failures: dict[str, Failure] = {}

        def so_far() -> Study:
            names = [entry.name for entry in sample.entries]
            return Study(
                sample.title,
                self.settings,
                tuple(outcomes[name] for name in names if name in outcomes),
                (*sample.failures, *(failures[name] for name in names if name in failures)),
                tuple(sample.notices),
                len(names) - len(outcomes) - len(failures),
            )

        with ExitStack() as stack:
            journal = None
            if results is not None:
                journal = stack.enter_context(open_journal(results, self.settings, sample))
                outcomes |= journal.outcomes
            waiting = [entry for entry in sample.entries if entry.name not in outcomes]
            total, resumed = len(sample.entries), len(outcomes)
            work = partial(evaluate, self.settings, self.methods)
            answers = run_tasks(work, waiting, workers=workers, scheduler=scheduler)
            stack.enter_context(closing(answers))
            try:
                if progress:
                    progress(StudyProgress(resumed, total, resumed))
                for done, (position, answer) in enumerate(answers, start=resumed + 1):
                    name = waiting[position].name
                    if isinstance(answer, Exception):
                        failures[name] = _failure(name, answer)
                        warnings.warn(_left_out(failures[name]), InputNotice, stacklevel=3)
                    else:
                        outcomes[name] = answer
                        if journal:
                            journal.add(answer)
                    if progress:
                        progress(StudyProgress(done, total, resumed))
            except KeyboardInterrupt:
                raise Interrupted(cast(Any, so_far())) from None
        if not outcomes:
            raise _nothing_to_study(so_far().failures)
        return so_far()


def _failure(name: str, error: Exception) -> Failure:
    if isinstance(error, InputError | WorkerDied):
        return Failure(name, str(error))
    return Failure(name, f"{type(error).__name__}: {error}", is_internal=True)


def _left_out(failure: Failure) -> str:
    return f'Left out "{failure.name}". {failure.reason}'


def _nothing_to_study(failures: Iterable[Failure]) -> Exception:
    first, *others = failures
    rest = f" That is the first of {len(others) + 1:,} that failed." if others else ""
    kind = InternalError if first.is_internal else InputError
    return kind(f'No election could be studied. "{first.name}": {first.reason}{rest}')
