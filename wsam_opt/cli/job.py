"""One run of a command on an election: its clock, its search and its output."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

from wsam_opt.cli.groups import Common, Reading, Rules, Source
from wsam_opt.cli.output import Output
from wsam_opt.cli.progress import StatusLine
from wsam_opt.cli.streams import Exit, tell
from wsam_opt.core.deadline import Deadline
from wsam_opt.core.plugged import PLUGGED
from wsam_opt.errors import InputError

if TYPE_CHECKING:
    from wsam_opt.election import Assignment
    from wsam_opt.report.page import Reportable
    from wsam_opt.results import Progress, Status

Answer = TypeVar("Answer")

_SECONDS_A_SEAT = 2e-5  # to judge an assignment and print it
_SECONDS_A_CHART = 1.3  # mostly to load the plotting library
_SECONDS_A_PROCESS = 0.3  # to start before the clock did, and to end
_LEAST_SECONDS = 0.01
_SHARE_UNREQUIRED = 1 / 6  # of the time, for the verdicts of `check` that nobody asked for
_SECONDS_AFTER_A_NO = 0.5  # for those verdicts, once a required axiom has failed


class Job:
    """Reads the election and refuses a bad output path, all before any search."""

    def __init__(
        self,
        source: Source,
        reading: Reading,
        rules: Rules,
        common: Common,
        require: list[str] | None = None,
        axioms: list[str] | None = None,
        assignments: int = 1,
    ) -> None:
        from wsam_opt.axioms import DEFAULT_AXIOMS, axiom_names
        from wsam_opt.report.judge import Judge
        from wsam_opt.report.saving import CHART_FORMATS, format_of

        self._deadline = Deadline.from_limit(common.time_limit)
        self.required = axiom_names(require)
        self.judge = Judge(self.required, chosen_axioms(axioms) or DEFAULT_AXIOMS)
        style = common.style
        self.election = source.read(reading, rules).with_wording(**style.settings)
        self.interrupted = False
        self._common = common
        self._output = Output(common.as_json, common.outputs, inputs=source.files, style=style)
        printing = _SECONDS_A_SEAT * len(self.election.seats) * assignments
        formats = [format_of(path) for path in common.outputs or ()]
        drawing = _SECONDS_A_CHART * sum(kind in ("html", *CHART_FORMATS) for kind in formats)
        self._output_seconds = _SECONDS_A_PROCESS + printing * (1 + 3 * len(formats)) + drawing

    def search(self, query: Callable[..., Answer], *arguments: Any, **options: Any) -> Answer:
        """Run a query of the solver, with its progress shown. Ctrl-C gives the best so far."""
        from wsam_opt.results import Interrupted

        seconds = self._seconds_to_spend()
        for_verdicts = min(1.0, 0.04 * seconds)
        with StatusLine("Searching") as line:
            try:
                return query(
                    self.election,
                    *arguments,
                    time_limit=seconds - for_verdicts,
                    workers=self._common.workers,
                    engine=self._common.engine,
                    progress=lambda progress: line.update(progress_text(progress)),
                    **options,
                )
            except Interrupted as interruption:
                self.interrupted = True
                return cast(Answer, interruption.result)

    def decide(self, assignment: Assignment) -> None:
        """Find the verdicts where they are the answer. Required ones may take all the time."""
        from wsam_opt.axioms import check
        from wsam_opt.report.judge import DISPLAY_SECONDS

        with StatusLine("Finding the obtainable quotas"):
            try:
                required = check(assignment, self.required, time_limit=self._seconds_to_spend())
                self.judge.accept(assignment, required.values())
                seconds = self._seconds_to_spend()
                self.judge.seconds = max(seconds * _SHARE_UNREQUIRED, min(seconds, DISPLAY_SECONDS))
                if any(verdict.holds is False for verdict in required.values()):
                    self.judge.seconds = min(self.judge.seconds, _SECONDS_AFTER_A_NO)
                self.judge.verdicts(assignment)
            except KeyboardInterrupt:
                self.interrupted = True

    def deliver(self, report: Reportable) -> None:
        """Print and save the report. Ctrl-C cuts the verdicts short, but does not lose it."""
        from wsam_opt.report.judge import DISPLAY_SECONDS

        spare = 0.0 if self.interrupted else self._seconds_to_spend()
        self.judge.seconds = min(spare, self.judge.seconds, DISPLAY_SECONDS)
        try:
            self._output.emit(report)
        except KeyboardInterrupt:
            self.interrupted, self.judge.seconds = True, 0.0
            self._output.emit(report)

    def _seconds_to_spend(self) -> float:
        """The time that is left, less what the output needs, but for a short limit most of it."""
        remaining = self._deadline.remaining
        return max(remaining - self._output_seconds, 0.6 * remaining, _LEAST_SECONDS)

    def exit(self, code: Exit) -> Exit:
        if not self.interrupted:
            return code
        tell("Interrupted. The output shows what was known by then.")
        return Exit.INTERRUPTED


def exit_code(status: Status) -> Exit:
    return {"infeasible": Exit.PROVED_NO, "unknown": Exit.OUT_OF_TIME}.get(status, Exit.ANSWERED)


def chosen_axioms(typed: list[str] | None) -> tuple[str, ...] | None:
    """The axioms that ``--axioms`` names, where "all" names all."""
    from wsam_opt.axioms import AXIOMS, axiom_names

    if not typed:
        return None
    is_all = [entry.lower() for entry in typed] == ["all"]
    names = (*AXIOMS, *PLUGGED["axiom"].values()) if is_all else axiom_names(typed)
    if not names:
        raise InputError("--axioms names no axiom. Write a list such as WLQo,WEFX, or all.")
    return names


def progress_text(progress: Progress) -> str:
    from wsam_opt.core.exact import show, show_apart

    if progress.scores is not None and progress.scores.score is not None:
        score, bound = show_apart(progress.scores.score, progress.scores.bound)
        return f"best score {score}, bound {bound} ({progress.step})"
    if progress.delta is None:
        return f"no assignment yet, bound {show(progress.bound)} ({progress.step})"
    delta, bound = show_apart(progress.delta, progress.bound)
    return f"best δ {delta}, bound {bound} ({progress.step})"
