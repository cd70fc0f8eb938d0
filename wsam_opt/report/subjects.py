"""Finding the description of whatever is to be shown."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from importlib import import_module

from wsam_opt.axioms import Verdicts
from wsam_opt.election import Assignment, Election
from wsam_opt.errors import InputError
from wsam_opt.methods import MethodAssignment
from wsam_opt.report.judge import Judge
from wsam_opt.report.page import Reportable
from wsam_opt.report.pages.assignment import AssignmentReport
from wsam_opt.report.pages.comparison import ComparisonReport
from wsam_opt.report.pages.election import ElectionReport
from wsam_opt.report.pages.frontier import FrontierReport
from wsam_opt.report.pages.method import MethodReport
from wsam_opt.report.pages.result import ResultReport
from wsam_opt.report.pages.trade_off import TradeOffReport
from wsam_opt.report.presenting import Presented
from wsam_opt.report.style import Style
from wsam_opt.results import Comparison, Frontier, Result, TradeOff

# Importing their pages would load the packages that make them.
_LOADED_LATE = ("finding", "atlas", "study", "verification")


def reportable(subject: object, style: Style | None = None) -> Reportable:
    """The subject's report, in the reader's words, and ending with how its election was read."""
    if isinstance(subject, Presented):
        return subject if style is None else replace(subject, style=style)
    if type(subject).__module__.startswith("wsam_opt.estates."):
        from wsam_opt.estates import Division, Estate
        from wsam_opt.report.statement import Statement

        if isinstance(subject, Estate | Division):
            return Statement(subject, style or Style())
    report = _own_report(subject)
    return Presented(report, _election_of(report), style or Style())


def _election_of(report: Reportable) -> Election | None:
    """A report holds its election, or an answer that does, so no page has to pass it on."""
    for part in getattr(report, "__dict__", {}).values():
        part = part[0] if isinstance(part, list | tuple) and part else part
        if isinstance(election := getattr(part, "election", part), Election):
            return election
    return None


def _own_report(subject: object) -> Reportable:
    match subject:
        case Reportable():
            return subject
        case Result():
            return ResultReport(subject, Judge(subject.require))
        case Comparison():
            return ComparisonReport(subject, Judge(subject.optimum.require))
        case Frontier():
            return FrontierReport(subject)
        case TradeOff():
            return TradeOffReport(subject)
        case MethodAssignment():
            return MethodReport(subject, Judge())
        case Assignment():
            return AssignmentReport(subject, Judge())
        case Verdicts():
            judge = Judge(shown=list(subject))
            judge.accept(subject.assignment, subject.values())
            return AssignmentReport(subject.assignment, judge, about_verdicts=True)
        case Election():
            return ElectionReport(subject)
    name = type(subject).__name__.lower()
    if name in _LOADED_LATE and type(subject).__module__.startswith("wsam_opt."):
        return _Described(subject, name)
    raise InputError(
        f"There is no report for this {type(subject).__name__}. "
        "Pass an election, an assignment or a result."
    )


class _Described:
    """Reports through ``NAME_page`` and ``NAME_document``, in the module ``pages.NAME``."""

    def __init__(self, subject: object, name: str) -> None:
        module = import_module(f"wsam_opt.report.pages.{name}")
        self._page_ = partial(getattr(module, f"{name}_page"), subject)
        self._document_ = partial(getattr(module, f"{name}_document"), subject)
