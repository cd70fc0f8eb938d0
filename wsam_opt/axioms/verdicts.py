"""Checking an assignment against the axioms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from wsam_opt.axioms.catalogue import AXIOMS, axiom_names, definition
from wsam_opt.axioms.implications import implied_by
from wsam_opt.axioms.own import OwnAxiom
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT, Deadline
from wsam_opt.core.display import Displayable
from wsam_opt.core.names import term_key
from wsam_opt.election import Assignment
from wsam_opt.errors import InputError, OutOfTime

_SEARCHING = ("WLQo", "WUQo")  # the only axioms whose check may take long
_SECONDS_FOR_OWN_REASON = 0.1  # once a failure is certain, to say it in the axiom's own terms


@dataclass(frozen=True)
class Verdict:
    """Whether an axiom holds, and if not, who and which seat break it.

    ``holds`` is True, False, or None if the time ran out, and only True makes the verdict truthy.
    A failure has its ``reason`` as a sentence, the ``parties`` that it speaks of, and the ``seat``
    if one is to blame.

    >>> print(Verdict("WEFX", True))
    WEFX holds.
    """

    axiom: str
    holds: bool | None  # None: undecided in time
    reason: str = ""
    parties: tuple[str, ...] = ()
    seat: str | None = None

    def __bool__(self) -> bool:
        return self.holds is True

    def __str__(self) -> str:
        word = {True: "holds", False: "fails", None: "is undecided"}[self.holds]
        return f"{self.axiom} {word}. {self.reason}".strip()


def judge(assignment: Assignment, axiom: str, deadline: Deadline) -> Verdict:
    """The verdict, without a long search where the failure of a weaker axiom settles it."""
    implied = _implied_failure(assignment, axiom)
    if implied is None:
        return _direct(assignment, axiom, deadline)
    verdict = _direct(assignment, axiom, deadline.share(1, _SECONDS_FOR_OWN_REASON))
    return implied if verdict.holds is None else verdict


def judge_again(assignment: Assignment, axiom: str, deadline: Deadline, failure: object) -> Verdict:
    """The verdict, reached the same way as the saved failure, so that their reasons compare."""
    implied = _implied_failure(assignment, axiom)
    if (
        implied is not None
        and isinstance(failure, dict)
        and failure.get("reason") == implied.reason
    ):
        return implied
    return _direct(assignment, axiom, deadline)


def _implied_failure(assignment: Assignment, axiom: str) -> Verdict | None:
    if axiom not in _SEARCHING:
        return None
    votes = assignment.election.scaled.votes
    if not all(owner is not None and votes[owner] for owner in set(assignment.owners)):
        return None  # the implications need every seat to be with a party that has votes
    for weaker in sorted(implied_by([axiom]) - {axiom}, key=AXIOMS.index):
        if not (verdict := _direct(assignment, weaker, Deadline())):
            reason = f"{verdict.reason} That breaks {weaker}, which {axiom} implies."
            return replace(verdict, axiom=axiom, reason=reason)
    return None


def _direct(assignment: Assignment, axiom: str, deadline: Deadline) -> Verdict:
    try:
        breach = definition(axiom).find_breach(assignment, deadline)
    except OutOfTime:
        doing = "finding the obtainable quotas" if axiom in _SEARCHING else "running it"
        return Verdict(axiom, None, f"The time ran out while {doing}.")
    if breach is None:
        return Verdict(axiom, True)
    election = assignment.election
    parties = tuple(election.parties[party] for party in breach.parties)
    seat = None if breach.seat is None else election.seats[breach.seat]
    return Verdict(axiom, False, breach.reason, parties, seat)


def meets(assignment: Assignment, axioms: Iterable[str], deadline: Deadline) -> bool:
    """Whether all these axioms hold. Raises ``OutOfTime`` rather than guess."""
    ordered = sorted(axioms, key=lambda name: name in _SEARCHING or isinstance(name, OwnAxiom))
    return all(
        name.holds(assignment, deadline)
        if isinstance(name, OwnAxiom)
        else definition(name).find_breach(assignment, deadline) is None
        for name in ordered
    )


class Verdicts(Mapping[str, Verdict], Displayable):
    """A verdict for each axiom, worked out when first read, within one shared time limit."""

    def __init__(self, assignment: Assignment, axioms: tuple[str, ...], seconds: float) -> None:
        self.assignment = assignment
        self._axioms = axioms
        self._seconds_left = seconds
        self._verdicts: dict[str, Verdict] = {}

    def __getitem__(self, axiom: str) -> Verdict:
        if axiom not in self:
            raise KeyError(f"{axiom} is not among the axioms checked: {', '.join(self._axioms)}")
        name = max(self._axioms, key=lambda n: (n == axiom, term_key(n) == term_key(str(axiom))))
        if name not in self._verdicts:
            # WLQo comes first, and must leave time for WUQo.
            is_shared = name == "WLQo" and "WUQo" in self and "WUQo" not in self._verdicts
            deadline = Deadline(self._seconds_left / (2 if is_shared else 1))
            self._verdicts[name] = judge(self.assignment, name, deadline)
            self._seconds_left -= deadline.elapsed
        return self._verdicts[name]

    def __contains__(self, axiom: object) -> bool:
        return axiom in self._axioms or term_key(str(axiom)) in map(term_key, self._axioms)

    def __iter__(self) -> Iterator[str]:
        return iter(self._axioms)

    def __len__(self) -> int:
        return len(self._axioms)

    def __repr__(self) -> str:
        return f"<Verdicts { ({name: verdict.holds for name, verdict in self.items()}) }>"


def check(
    assignment: Assignment,
    axioms: str | Iterable[str] | None = None,
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Verdicts:
    """A ``Verdict`` on each axiom, by name: on all of them, unless some are named.

    Only WLQo and WUQo may need a search. They share ``time_limit`` seconds (None for no limit),
    and are undecided, never failed, if that is too little.

    >>> from wsam_opt import Election
    >>> verdict = check(Assignment(Election([1, 1], [2, 1, 1]), [1, 1, 2]))["WUQ-X"]
    >>> verdict.holds, verdict.parties, verdict.seat
    (False, ('1',), '2')
    """
    if not isinstance(assignment, Assignment):
        raise InputError(
            f"Expected an Assignment, not this {type(assignment).__name__}. "
            "Pass result.assignment, election.present or Assignment(election, holders)."
        )
    names = AXIOMS if axioms is None else axiom_names(axioms)
    return Verdicts(assignment, names, Deadline.from_limit(time_limit).remaining)
