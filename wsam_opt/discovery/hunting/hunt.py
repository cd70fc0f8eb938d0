"""Running a hunt's climbs on many cores, and making a counterexample of what one finds."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import count
from typing import NamedTuple

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.parallel import WorkerDied, run_tasks
from wsam_opt.discovery.claims import Counterexample, MethodExists
from wsam_opt.discovery.existence.graph import minimal_set
from wsam_opt.discovery.finding import Finding, Hunt, SearchStatus
from wsam_opt.discovery.hunting.climbs import climb, shapes_of
from wsam_opt.discovery.hunting.draws import Draw, Network
from wsam_opt.discovery.hunting.shrinking import shrunk
from wsam_opt.discovery.ranges import Range
from wsam_opt.errors import InputError, InternalError, OutOfTime
from wsam_opt.results import Interrupted

_GRACE_SECONDS = 30.0  # past the time limit, so that a late find is not thrown away


class Hunters(NamedTuple):
    """Who hunts, and with which lots."""

    seed: int = 0
    workers: int | None = None
    scheduler: str | None = None


def hunt(
    claim: MethodExists,
    limits: Range,
    deadline: Deadline,
    hunters: Hunters,
    progress: Callable[[str], None] | None = None,
) -> Finding:
    """Refuted or unknown. The first climb by number counts, so the workers change no answer."""
    if not shapes_of(claim, limits):
        raise InputError(f"The range is too large to hunt in: {limits}. Allow fewer parties.")
    report = progress or (lambda text: None)
    record, elections = Hunt(hunters.seed), Counterexample()
    finds: dict[int, Draw] = {}
    running: set[int] = set()

    def tasks() -> Iterator[tuple[int, float]]:
        for number in count():
            if finds or deadline.expired:
                return
            running.add(number)
            yield number, deadline.remaining

    def finding() -> Finding:
        status = SearchStatus.REFUTED if elections else SearchStatus.UNKNOWN
        return Finding(claim, limits, status, elections, seconds=deadline.elapsed, hunt=record)

    try:
        report("Hunting")
        task = partial(climb, claim, limits, hunters.seed)
        answers = run_tasks(task, tasks(), workers=hunters.workers, scheduler=hunters.scheduler)
        with closing(answers):
            for number, answer in answers:
                running.remove(number)
                if not isinstance(answer, Exception):
                    record = record.plus(answer.draws, answer.cpu_seconds)
                    finds |= {number: answer.hopeless} if answer.hopeless else {}
                elif not isinstance(answer, WorkerDied):  # which only loses its draws
                    raise answer
                if deadline.expired or (finds and all(min(finds) < other for other in running)):
                    break
                report(f"Hunting: {record.draws:,} draws")
        if finds:
            report("Refuted; making the counterexample smaller")
            with suppress(OutOfTime):
                elections = _counterexample(claim, finds[min(finds)], limits, deadline)
    except KeyboardInterrupt:
        raise Interrupted(finding()) from None
    return finding()


def _counterexample(
    claim: MethodExists, draw: Draw, limits: Range, deadline: Deadline
) -> Counterexample:
    grace = Deadline(deadline.remaining + _GRACE_SECONDS)
    core = minimal_set(Network(claim, draw).options(), claim.monotonicity, grace)
    turn = grace.share(0.5, at_most=_GRACE_SECONDS)
    points = shrunk(claim, core, turn, keep_votes=bool(limits.votes)) if core else []
    elections = tuple(point.election for point in points)
    if fault := claim.fault(elections, Deadline()):
        raise InternalError(f'A counterexample to "{claim}" failed its check: {fault}.')
    return elections
