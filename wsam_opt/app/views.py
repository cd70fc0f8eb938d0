"""Answers as the page shows them. Figures go as text; floats only size the bars."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction

import wsam_opt as ws
from wsam_opt.app.fields import Json
from wsam_opt.app.questions import Question
from wsam_opt.axioms import DEFAULT_AXIOMS
from wsam_opt.core.exact import show, show_apart
from wsam_opt.objectives import CATALOGUE as OBJECTIVES
from wsam_opt.report import words

_SECONDS_TO_CHECK = 0.5  # a move must show at once; a hard axiom is then "not decided"


def question_view(question: Question) -> Json:
    election = question.election
    return {
        "parties": election.parties,
        "seats": election.seats,
        "weights": list(map(show, election.weights)),
        "present": election.holders,
        "rules": [{"name": str(rule), "meaning": rule.meaning} for rule in question.rules],
    }


def assignment_view(question: Question, assignment: ws.Assignment) -> Json:
    election, totals = assignment.election, assignment.representation
    longest = max(*totals, *election.quotas)
    broken = dict(assignment.broken_rules)
    verdicts = ws.check(assignment, time_limit=_SECONDS_TO_CHECK)
    return {
        "holders": assignment.holders,
        "figure": _figure(assignment.delta),
        "changes": assignment.changes,
        "widths": [float(weight / longest) for weight in election.weights],
        "parties": [
            {
                "seats": bundle,
                "total": show(total),
                "quota": show(quota),
                "gap": "+" * (total > quota) + show(total - quota).replace("-", "−"),
                "mark": float(quota / longest),
            }
            for bundle, total, quota in zip(
                assignment.bundles, totals, election.quotas, strict=True
            )
        ],
        "axioms": {name: {"holds": v.holds, "reason": v.reason} for name, v in verdicts.items()},
        "breaches": [broken.get(rule) for rule in question.rules],
    }


def progress_view(progress: ws.Progress, objective: str) -> Json:
    score, bound = progress.scores or (progress.delta, progress.bound)
    return _standing(objective, score, bound)


def methods_view(question: Question) -> list[Json]:
    """The present holders, and each method that ends in time."""
    election = question.election
    found = {"actual": election.present} if election.present else {}
    for method in ws.METHODS:
        with suppress(TimeoutError):
            found[method] = ws.assign(election, method, time_limit=_SECONDS_TO_CHECK)
    return [
        {"title": words.method_title(name)} | _summary(assignment, question.require)
        for name, assignment in found.items()
    ]


def result_view(result: ws.Result) -> Json:
    meanings = words.meanings(result.require, result.election)
    without = {relaxation.dropped: relaxation for relaxation in result.relaxations}
    return {
        "status": str(result.status),
        **(_summary(result.assignment, result.require) if result.assignment else {}),
        **_standing(result.objective, result.score, result.score_bound),
        "tied": result.tied,
        "reason": result.reason and words.sentence(result.reason),
        "minimal": result.conflict_minimal,
        "conflict": [
            {"name": name, "meaning": meanings.get(name, name)}
            | (
                {"status": str(other.status), "figure": other.assignment and show(other.delta or 0)}
                if (other := without.get(name))
                else {}
            )
            for name in result.conflict or ()
        ],
    }


def _summary(assignment: ws.Assignment, require: tuple[str, ...]) -> Json:
    verdicts = ws.check(assignment, [*DEFAULT_AXIOMS, *require], time_limit=_SECONDS_TO_CHECK / 10)
    return {
        "holders": assignment.holders,
        "figure": _figure(assignment.delta),
        "passes": sum(verdicts[name].holds is True for name in DEFAULT_AXIOMS),
        "undecided": sum(verdicts[name].holds is None for name in DEFAULT_AXIOMS),
        "ruledOut": bool(assignment.broken_rules)
        or any(verdicts[name].holds is False for name in require),
    }


def _standing(objective: str, score: Fraction | None, bound: Fraction) -> Json:
    best, limit = show_apart(bound if score is None else score, bound)
    kind = OBJECTIVES[objective]
    return {
        "term": kind.term,
        "best": None if score is None else best,
        "bound": limit,
        "beyond": "below" if kind.sense > 0 else "above",
    }


def _figure(value: Fraction) -> Json:
    return {"text": words.rounded_alike([value])[0], "exact": str(value), "size": float(value)}
