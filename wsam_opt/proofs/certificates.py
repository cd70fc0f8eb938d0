"""From a result to its certificate, which the checker confirms before it is handed out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Election
from wsam_opt.errors import InternalError, OutOfTime
from wsam_opt.proofs import checker
from wsam_opt.proofs.checker import Column, Found, Rivals, Undecided, Wrong
from wsam_opt.proofs.search import SECOND, Meter, Step, find_proof
from wsam_opt.results import ADDED, Result, Status
from wsam_opt.rules import SeatRule

Document = dict[str, Any]

_SAFE_IN_JSON = 10**15  # many readers round larger numbers
_MOST_DIGITS = 4000


def make_certificate(result: Result, deadline: Deadline) -> Document | None:
    if result.status not in (Status.OPTIMAL, Status.INFEASIBLE):
        return None
    figures = (result.score or Fraction(0), result.score_bound)
    if any(max(figure.as_integer_ratio()) >= 10**_MOST_DIGITS for figure in figures):
        return None  # Python would refuse to write them
    document, meter = _claims_document(result), Meter(deadline)
    try:
        certificate = _Certifier(result, document, meter).certificate()
        covers = list(checker.confirm(document | {"certificate": certificate}, meter))
    except (OutOfTime, Undecided, RecursionError):
        return None
    except Wrong as wrong:
        raise InternalError(f"The checker refuses this result. {wrong.args[0]}") from None
    claims = [claim for part in checker.claims(document) for claim in part]
    uncovered = [claim for claim in claims if claim not in covers]
    return {"version": 1, "covers": covers, "uncovered": uncovered} | certificate


class _Certifier:
    def __init__(self, result: Result, document: Document, meter: Meter) -> None:
        self._result, self._meter = result, meter
        self._election = checker.Election(document["election"], meter)
        self._objective = document["objective"]
        is_optimal = result.status is Status.OPTIMAL
        self._bound = Fraction(document["score_bound_exact"]) if is_optimal else None

    def certificate(self) -> Document:
        result = self._result
        everything = [*result.require, *self._election.rules]
        everything += [ADDED] * bool(result.added_constraints)
        conflict = list(result.conflict or everything)
        # Rounding the quotas often proves an optimum, and spares the checker the obtainable quotas.
        if self._bound is not None and everything and (found := self._glance()):
            return found
        found = None
        if len(conflict) < len(everything):  # it may be much harder to prove than all together
            with self._meter.sharing(0.4), suppress(Undecided):
                found = self._proof(conflict)
        if found is None or not found["proof"]:
            found = self._proof(everything)
        if found["proof"] and result.conflict_minimal and set(found["uses"]) == set(conflict):
            found["witnesses"] = self._witnesses(conflict)
        return found

    def _glance(self) -> Document | None:
        rivals = Rivals(self._election, [], self._objective, self._bound)
        size = len(rivals.parties) * len(rivals.kinds)
        with self._meter.trying(SECOND // 50 + 500 * size), suppress(Found):
            return _written([], find_proof(rivals, self._meter))
        return None

    def _proof(self, demands: Sequence[str]) -> Document:
        """It has no steps where the status rests on something that the checker does not know."""
        uses = [name for name in demands if name in checker.AXIOMS or name in self._election.rules]
        rivals = Rivals(self._election, uses, self._objective, self._bound)
        try:
            return _written(uses, find_proof(rivals, self._meter))
        except Found:
            if len(uses) == len(demands):
                raise
            return {"version": 1, "uses": [], "proof": None}

    def _witnesses(self, conflict: list[str]) -> dict[str, Sequence[str | None]]:
        """For each member, an assignment that meets all the others. Empty unless each has one."""
        witnesses: dict[str, Sequence[str | None]] = {}
        with self._meter.sharing(0.3), self._meter.trying(5 * SECOND):
            for name in conflict:
                rest = [other for other in conflict if other != name]
                for holders in self._candidates(rest):
                    with suppress(Wrong):
                        self._election.totals(list(holders), rest)
                        witnesses[name] = list(holders)
                        break
        return witnesses if len(witnesses) == len(conflict) else {}

    def _candidates(self, demands: list[str]) -> Iterator[Sequence[str | None]]:
        election = self._result.election
        yield from (r.assignment.holders for r in self._result.relaxations if r.assignment)
        yield [election.parties[election.votes.index(max(election.votes))]] * len(election.seats)
        rivals = Rivals(self._election, demands, self._objective, None)
        try:
            find_proof(rivals, self._meter)
        except Found as found:
            yield _holders(election, rivals, found.args[1])


def _holders(election: Election, rivals: Rivals, columns: list[Column]) -> list[str]:
    seats = [iter(kind) for kind in rivals.kinds]
    holders: dict[int, str] = {}
    teams = {column.team[0]: iter(column.team) for column in columns}
    for column in columns:
        party = election.parties[next(teams[column.team[0]])]
        for row, use in column.uses:
            holders |= {next(seats[row]): party for _ in range(use if row < len(seats) else 0)}
    return [holders[seat] for seat in sorted(holders)]


def _written(uses: list[str], steps: list[Step] | None) -> Document:
    def written(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(written, value))
        if isinstance(value, str) or abs(value) < _SAFE_IN_JSON:
            return value
        if abs(value) >= 10**_MOST_DIGITS:
            raise Undecided("A price has too many digits.")
        return str(value)

    if steps is None:
        raise Undecided("The proof would be too long.")
    return {"version": 1, "uses": uses, "proof": written(steps)}


def _claims_document(result: Result) -> Document:
    """What the checker reads of the result's JSON."""
    document: Document = {
        "status": str(result.status),
        "require": list(result.require),
        "assignment": None if result.assignment is None else list(result.assignment.holders),
        "conflict": None if result.conflict is None else list(result.conflict),
        "objective": result.objective,
        "added_constraints": result.added_constraints,
        "election": _election_document(result.election),
    }
    for key in ("delta", "bound", "score", "score_bound", "tolerance"):
        value = getattr(result, key)
        document[key] = document[f"{key}_exact"] = None if value is None else str(value)
    return {key: getattr(result, key) for key in (*checker.ASIDES, "tied", "contested")} | document


def _election_document(election: Election) -> Document:
    def entries(names: Sequence[str], key: str, amounts: Sequence[Fraction]) -> dict[str, Document]:
        pairs = zip(names, amounts, strict=True)
        return {name: defaultdict(list, {"name": name, key: str(amount)}) for name, amount in pairs}

    parties = entries(election.parties, "votes", election.votes)
    seats = entries(election.seats, "weight", election.weights)
    for seat, holder in zip(seats.values(), election.holders or (), strict=False):
        seat["holder"] = holder
    for seat, tags in zip(seats.values(), election.tags, strict=False):
        seat["tags"] = list(tags)
    document: Document = defaultdict(list, parties=[*parties.values()], seats=[*seats.values()])
    for rule in election.rules:
        name, value = rule._saved()
        owners = seats if isinstance(rule, SeatRule) else parties
        (document if name is None else owners[name])[rule.key].append(value)
    return document
