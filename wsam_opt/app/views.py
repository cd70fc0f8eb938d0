"""Answers as the page shows them. Figures go as text; floats only size the bars."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction

import wsam_opt as ws
from wsam_opt.app.fields import Json
from wsam_opt.app.questions import EstateQuestion, Question
from wsam_opt.app.reading import names_in, own_words, wording
from wsam_opt.axioms import CATALOGUE, DEFAULT_AXIOMS
from wsam_opt.core.exact import show_apart
from wsam_opt.core.names import join_names
from wsam_opt.objectives import CATALOGUE as OBJECTIVES
from wsam_opt.report import words
from wsam_opt.report.presenting import worded_reading

_SECONDS_TO_CHECK = 0.15  # a move must show at once; a hard axiom is then "undecided"
_SECONDS_A_METHOD = 0.5
_ACCOUNT = "the estate's account"


def question_view(question: Question) -> Json:
    election, (people, things) = question.election, names_in(question.subject)
    return {
        "words": own_words(question.subject),
        "people": people,  # these two can be named in a rule
        "things": things,
        "parties": election.parties if election else (),
        "seats": election.seats if election else (),
        "weights": list(map(question.amount, election.weights if election else ())),
        "present": election and election.holders,
        "reading": worded_reading(question.subject.reading, wording(question.subject)),
        "notices": question.subject.notices,
        "axioms": {name: question.worded(axiom.meaning) for name, axiom in CATALOGUE.items()},
        "rules": [
            {"name": str(rule), "meaning": question.worded(rule.meaning)} for rule in question.rules
        ],
    }


def board_view(question: Question, holders: list[object]) -> Json:
    assignment = question.assignment(holders)
    view = _assignment_view(question, assignment) if assignment else {}
    if isinstance(question, EstateQuestion) and None not in view.get("holders", ()):
        view["cash"] = _cash_view(question, question.division(assignment))
    return view


def _assignment_view(question: Question, assignment: ws.Assignment) -> Json:
    election, totals, amount = assignment.election, assignment.representation, question.amount
    # An heir's bar is held against the due, which includes cash.
    targets = election.votes if isinstance(question, EstateQuestion) else election.quotas
    longest = max(*totals, *targets)
    broken = dict(assignment.broken_rules)
    verdicts = ws.check(assignment, time_limit=_SECONDS_TO_CHECK)
    return {
        "holders": assignment.holders,
        "figure": _figure(question, assignment),
        "changes": assignment.changes,
        "widths": [float(weight / longest) for weight in election.weights],
        "parties": [
            {
                "seats": bundle,
                "total": amount(total),
                "target": amount(target),
                "gap": "+" * (total > target)
                + "−" * (total < target)
                + amount(abs(total - target)),
                "mark": float(target / longest),
            }
            for bundle, total, target in zip(assignment.bundles, totals, targets, strict=True)
        ],
        "axioms": {
            name: {"holds": verdict.holds, "reason": question.worded(verdict.reason)}
            for name, verdict in verdicts.items()
        },
        "broken": len(broken),
        "breaches": [question.worded(broken.get(rule, "")) for rule in question.rules],
    }


def _cash_view(question: Question, division: ws.Division) -> Json:
    amount = question.amount
    keepsakes = {asset.name for asset in division.estate.assets if not asset.worth}
    given = [(name, heir.name) for heir in division.heirs for name in heir.assets]
    return {
        "net": amount(division.net_estate),
        "heirs": [
            [heir.name, *map(amount, (heir.value, heir.cash, heir.value + heir.cash))]
            for heir in division.heirs
        ],
        "payments": [
            f"{payer or _ACCOUNT.capitalize()} pays {amount(paid)} to {payee or _ACCOUNT}."
            for payer, payee, paid in division.payments
        ],
        "keepsakes": [f"{name}: goes to {heir}." for name, heir in given if name in keepsakes]
        + [
            f"{name}: still to agree on; wished for by {join_names(people, 20) or 'nobody'}."
            for name, people in division.keepsakes.items()
        ],
    }


def methods_view(question: Question) -> list[Json]:
    """The present holders, and each method that ends in time."""
    if (election := question.election) is None:
        return []
    found = {"actual": election.present} if election.present else {}
    for method in ws.METHODS:
        with suppress(TimeoutError):
            found[method] = ws.assign(election, method, time_limit=_SECONDS_A_METHOD)
    return [
        {"title": words.method_title(name)} | _summary(question, assignment)
        for name, assignment in found.items()
    ]


def progress_view(question: Question, progress: ws.Progress) -> Json:
    return _standing(question, *(progress.scores or (progress.delta, progress.bound)))


def answer_view(question: Question, answer: ws.Result | ws.Division) -> Json:
    result = answer if isinstance(answer, ws.Result) else answer.result
    if result is None:  # an estate with only cash to share
        return {"status": str(answer.status), "holders": [], "conflict": []}
    meanings = words.meanings(result.require, result.election)
    without = {
        other.dropped: {
            "status": str(other.status),
            "figure": other.assignment and _figure(question, other.assignment)["text"],
        }
        for other in result.relaxations
    }
    return {
        "status": str(result.status),
        **(_summary(question, result.assignment) if result.assignment else {}),
        **_standing(question, result.score, result.score_bound),
        "tied": result.tied,
        "sale": _sale(question, answer),
        "reason": result.reason and question.worded(words.sentence(result.reason)),
        "minimal": result.conflict_minimal,
        "conflict": [
            {"name": name, "meaning": question.worded(meanings[name]), **without.get(name, {})}
            for name in result.conflict or ()
        ],
    }


def _sale(question: Question, answer: ws.Result | ws.Division) -> list[str]:
    sale = answer.if_sold if isinstance(answer, ws.Division) else None
    if sale is None or sale.paid_in is None:
        return []
    paid = question.amount(sale.paid_in) if sale.paid_in else "nothing"
    return [f"With {sale.sold} sold, {paid} need be paid in. The report shows that division."]


def _summary(question: Question, assignment: ws.Assignment) -> Json:
    verdicts = ws.check(
        assignment, [*DEFAULT_AXIOMS, *question.require], time_limit=_SECONDS_TO_CHECK
    )
    return {
        "holders": assignment.holders,
        "figure": _figure(question, assignment),
        "passes": sum(verdicts[name].holds is True for name in DEFAULT_AXIOMS),
        "undecided": sum(verdicts[name].holds is None for name in DEFAULT_AXIOMS),
        "ruledOut": bool(assignment.broken_rules)
        or any(verdicts[name].holds is False for name in question.require),
    }


def _standing(question: Question, score: Fraction | None, bound: Fraction) -> Json:
    figures = (bound if score is None else score, bound)
    kind, (best, limit) = OBJECTIVES[question.objective], show_apart(*figures)
    term = kind.term
    if isinstance(question, EstateQuestion):
        term, (best, limit) = "the cash paid in", map(question.amount, figures)
    return {
        "term": term,
        "best": None if score is None else best,
        "bound": limit,
        "beyond": "below" if kind.sense > 0 else "above",
    }


def _figure(question: Question, assignment: ws.Assignment) -> Json:
    value = question.measure(assignment)
    return {"text": question.amount(value, aligned=True), "exact": str(value), "size": float(value)}
