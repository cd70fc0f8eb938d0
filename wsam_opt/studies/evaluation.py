"""The work on one election, on one core and within one time limit."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from wsam_opt.axioms import check, implied_by
from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment, Election
from wsam_opt.methods import assign
from wsam_opt.methods.run import MethodLike
from wsam_opt.objectives import CATALOGUE
from wsam_opt.results import Status
from wsam_opt.solver import exists, solve
from wsam_opt.studies.outcomes import ACTUAL, OPTIMUM, Holds, Outcome, Score, Settings
from wsam_opt.studies.sources import Entry

_OPTIMUM_SHARE = 0.75
_LEAST_SECONDS = 0.01  # a small election is still judged once the time is spent


def evaluate(settings: Settings, methods: Sequence[MethodLike], entry: Entry) -> Outcome:
    deadline = Deadline(settings.time_limit)
    election = entry.election if isinstance(entry.election, Election) else entry.election()
    made: dict[str, Assignment] = {
        name: assign(election, method)
        for name, method in zip(settings.methods, methods, strict=True)
    }
    options = _options(settings, deadline, _OPTIMUM_SHARE)
    result = solve(election, settings.require, objective=settings.objective, **options)
    if result.assignment is not None:
        made[OPTIMUM] = result.assignment
    rows = {ACTUAL: election.present} | made if election.present else made

    checking, scores = deadline.share(0.5), {}
    for done, (name, assignment) in enumerate(rows.items()):
        seconds = checking.remaining / (len(rows) - done)
        scores[name] = Score(assignment.delta, _holds(assignment, settings.axioms, seconds))

    # The present holders may leave a seat vacant, and methods take no notice of rules.
    witnesses = [scores[name].axioms for name in made if not made[name].broken_rules]
    attainable = _attainable(election, witnesses, settings, deadline)
    if result.status is not Status.OPTIMAL:
        scores.pop(OPTIMUM, None)
    holders = None if result.assignment is None else result.assignment.holders
    objective = CATALOGUE[settings.objective](election)
    return Outcome(
        entry.name,
        scores,
        result.status,
        result.bound,
        result.delta,
        holders,
        attainable,
        entry.fingerprint,
        round(deadline.elapsed, 4),
        None if result.scores is None else {name: objective.score(rows[name]) for name in scores},
    )


def _attainable(
    election: Election, witnesses: Sequence[Holds], settings: Settings, deadline: Deadline
) -> Holds:
    """Whether each axiom alone can be met. Only those with no witness yet need a search."""
    known: dict[str, bool | None] = {
        axiom: True for axiom in settings.axioms if any(holds[axiom] for holds in witnesses)
    }
    # A witness for a strong axiom settles those that follow from it.
    waiting = sorted(settings.axioms, key=lambda axiom: -len(implied_by([axiom])))
    while waiting := [axiom for axiom in waiting if axiom not in known]:
        answer = exists(election, waiting[0], **_options(settings, deadline, 1 / len(waiting)))
        if answer.assignment is None:
            known[waiting[0]] = False if answer.status is Status.INFEASIBLE else None
            continue
        known[waiting[0]] = True
        unmet = [axiom for axiom in settings.axioms if known.get(axiom) is None]
        verdicts = _holds(answer.assignment, unmet, deadline.remaining / len(waiting))
        known |= {axiom: True for axiom in unmet if verdicts[axiom]}
    return {axiom: known[axiom] for axiom in settings.axioms}


def _holds(assignment: Assignment, axioms: Iterable[str], seconds: float) -> Holds:
    verdicts = check(assignment, axioms, time_limit=max(seconds, _LEAST_SECONDS))
    return {axiom: verdict.holds for axiom, verdict in verdicts.items()}


def _options(settings: Settings, deadline: Deadline, share: float) -> dict[str, Any]:
    seconds = None if settings.time_limit is None else max(deadline.remaining * share, 1e-6)
    return {"time_limit": seconds, "workers": 1, "engine": settings.engine, "explain": False}
