"""Answers as the page shows them. Figures go as text; floats only size the bars."""

from __future__ import annotations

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


def comparison_view(comparison: ws.Comparison) -> Json:
    best = "Proved best" if comparison.optimum.status == "optimal" else "Best found"
    methods = [
        {"title": best if row.method == "optimum" else words.method_title(row.method)}
        | _method(row.assignment, comparison.optimum.require)
        for row in (comparison.rows[-1], *comparison.rows[:-1])
        if row.assignment
    ]
    return result_view(comparison.optimum) | {"methods": methods}


def result_view(result: ws.Result) -> Json:
    meanings = words.meanings(result.require, result.election)
    without = {relaxation.dropped: relaxation for relaxation in result.relaxations}
    return {
        "status": str(result.status),
        "holders": result.assignment and result.assignment.holders,
        "figure": None if result.delta is None else _figure(result.delta),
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


def _method(assignment: ws.Assignment, require: tuple[str, ...]) -> Json:
    verdicts = ws.check(assignment, [*DEFAULT_AXIOMS, *require], time_limit=0.1)
    return {
        "holders": assignment.holders,
        "figure": _figure(assignment.delta),
        "passes": sum(verdicts[name].holds is True for name in DEFAULT_AXIOMS),
        "undecided": sum(verdicts[name].holds is None for name in DEFAULT_AXIOMS),
        "fails": [name for name in require if verdicts[name].holds is False],
        "broken": len(assignment.broken_rules),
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
    return {"text": show(value), "exact": str(value), "size": float(value)}
