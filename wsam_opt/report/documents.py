"""The parts that the JSON documents share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from wsam_opt.axioms import Verdict
from wsam_opt.core.exact import fraction_text
from wsam_opt.election import Assignment, Election
from wsam_opt.formats import election_document, json_number

Document = dict[str, Any]


def number(value: Fraction | int) -> int | float:
    """A computed value as a JSON number: exact if it is whole."""
    return int(value) if value.denominator == 1 else float(value)


def both(key: str, value: Fraction | None) -> Document:
    """A value as a number, and as a fraction under the key with ``_exact``."""
    if value is None:
        return {key: None, f"{key}_exact": None}
    return {key: number(value), f"{key}_exact": fraction_text(value)}


def holders(assignment: Assignment | None) -> list[str | None] | None:
    return None if assignment is None else list(assignment.holders)


def assignment_document(
    election: Election,
    assignment: Assignment | None,
    verdicts: Mapping[str, Verdict],
    require: Sequence[str] = (),
    bound: Fraction = Fraction(0),
) -> Document:
    """What ``solve``, ``exists``, ``assign``, ``check`` and each row of ``compare`` all give."""
    present = election.present
    moves = () if assignment is None else assignment.moves
    broken = () if assignment is None else assignment.broken_rules
    return {
        "require": list(require),
        "assignment": holders(assignment),
        **both("delta", None if assignment is None else assignment.delta),
        **both("bound", bound),
        "axioms": {name: verdict.holds for name, verdict in verdicts.items()},
        "failures": {
            name: {"reason": verdict.reason, "parties": list(verdict.parties), "seat": verdict.seat}
            for name, verdict in verdicts.items()
            if verdict.holds is False
        },
        "broken_rules": [{"rule": str(rule), "reason": reason} for rule, reason in broken],
        "parties": [_party(election, assignment, party) for party in range(len(election.parties))],
        "conflict": None,
        "moves": [{"seat": seat, "from": before, "to": after} for seat, before, after in moves],
        **both("delta_before", None if present is None else present.delta),
        "changes": None if assignment is None or present is None else assignment.changes,
        "wishes_met": None if assignment is None else assignment.wishes_met,
    }


def _party(election: Election, assignment: Assignment | None, party: int) -> Document:
    seats = () if assignment is None else sorted(assignment.bundles[party])
    return {
        "name": election.parties[party],
        "votes": json_number(election.votes[party]),
        **both("quota", election.quotas[party]),
        **both("representation", None if assignment is None else assignment.representation[party]),
        **both("balance", None if assignment is None else assignment.balances[party]),
        "seats": [election.seats[seat] for seat in seats],
    }


def with_election(document: Document, election: Election) -> Document:
    """The document with its election, which makes it a source and lets it be verified."""
    return document | {"election": election_document(election)}
