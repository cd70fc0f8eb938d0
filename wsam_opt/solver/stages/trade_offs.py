"""The Pareto front of changes against the score, by the ε-constraint method."""

from __future__ import annotations

from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment
from wsam_opt.results import Interrupted, Result, TradeOff
from wsam_opt.rules import MaxChanges
from wsam_opt.solver.query import Aim, Query
from wsam_opt.solver.scheduler import Engine
from wsam_opt.solver.search import Search
from wsam_opt.solver.stages.answer import Answer
from wsam_opt.solver.stages.wants import Wants


def trade_off(base: Search, engine: Engine, wants: Wants, deadline: Deadline) -> TradeOff:
    """Raise the cap on changes from 0, until the score of the ``base`` search is reached."""
    optimum, points, is_complete = None, [], False
    try:
        optimum = Answer(base, engine, Wants(explain=wants.explain), deadline).work()
        is_complete = base.done
        last = -1 if optimum.assignment is None else optimum.assignment.changes
        ceiling = None
        for cap in range(last + 1):
            if deadline.expired and cap < last:
                is_complete = False
                continue
            share = deadline.share(2 / (last - cap + 2))
            search = _capped(base, cap, ceiling, share, optimum.assignment if cap == last else None)
            if not search.done:
                engine.run(search)
            is_complete &= search.done
            if search.best is not None:
                points.append(Answer(search, engine, wants, share).work())
                ceiling = search.limit
                if ceiling < base.proved_cost:
                    break
    except KeyboardInterrupt as interruption:
        optimum = optimum or getattr(interruption, "result", None)
        if optimum is None:
            raise
        raise Interrupted(TradeOff(_front(points), optimum, False)) from None
    return TradeOff(_front(points), optimum, is_complete)


def _capped(
    base: Search, cap: int, ceiling: int | None, deadline: Deadline, start: Assignment | None
) -> Search:
    election = base.query.election
    election = election.with_rules([*election.rules, MaxChanges(cap)])
    objective = type(base.query.objective)(election)
    search = Search(
        Query(election, base.query.require, aim=Aim(objective)), deadline, ceiling=ceiling
    )
    search.raise_bound(base.proved_cost, base.bound_by)
    if start is not None and objective.cost_of(start.scaled_totals) <= search.limit:
        search.adopt(Assignment.from_owners(election, start.owners), base.found_by)
    return search


def _front(points: list[Result]) -> tuple[Result, ...]:
    """Each point scores better than the last. After a time-out, it may also change no more."""
    front: list[Result] = []
    for point in reversed(points):
        later = front[-1].assignment if front else None
        if later is None or (point.assignment and point.assignment.changes < later.changes):
            front.append(point)
    return tuple(reversed(front))
