"""Checking a saved division: all of it is worked out again from the estate and who gets what."""

from __future__ import annotations

import json
from fractions import Fraction

from wsam_opt.audit.notes import Audit, Saved, entry
from wsam_opt.audit.searches import SearchAudit, status_of
from wsam_opt.axioms import AXIOMS
from wsam_opt.core.names import join_names
from wsam_opt.election import Assignment, Election
from wsam_opt.errors import InputError
from wsam_opt.estates.allotment import Allotment
from wsam_opt.estates.division import settled
from wsam_opt.estates.estate import Estate
from wsam_opt.estates.sources import estate_from_document
from wsam_opt.formats import election_document
from wsam_opt.objectives import PaidIn
from wsam_opt.report.statement.division import figures
from wsam_opt.results import Result, Status


def audit_estate(saved: Saved, audit: Audit) -> None:
    estate = estate_from_document(entry(saved, "estate", dict), "estate")
    require = list(map(str, entry(saved, "require", list)))
    if own := [name for name in require if name not in AXIOMS]:
        audit.leave(f"What is not built in ({join_names(own)}), and all that turns on it.")
    election, status = Allotment(estate).election, status_of(saved)
    shown = json.loads(json.dumps(saved.get("election"), default=float))
    if shown != (election and election_document(election)):
        raise InputError("The election is not the one that follows from the estate.")
    assignment = _figures(saved, estate, None, audit)
    if election is not None:
        search = SearchAudit(election, PaidIn.name, audit)
        demands = [name for name in require if name in AXIOMS] + list(map(str, election.rules))
        audit.compare(saved, {"assignment": assignment and list(assignment.holders)})
        search.witness(status, assignment, bound := search.bound(saved), demands)
        certified = search.certified(saved)
        is_certified = "optimality" in certified or "infeasibility" in certified
        if is_certified or not own:
            search.limit(status, bound, demands, is_certified)
        if assignment is not None and status is Status.OPTIMAL and not own:
            _choice(saved, search, assignment, demands, audit)
        audit.leave("The ties." if assignment else "The conflict.")
    if saved.get("if_sold") is not None:
        with audit.section("If sold"):
            sale = entry(saved, "if_sold", dict)
            _figures(sale, estate, entry(sale, "sold", str), audit)
            audit.leave("That it meets the axioms, and that it is the best.")


def _figures(saved: Saved, estate: Estate, sold: str | None, audit: Audit) -> Assignment | None:
    election, result = Allotment(estate, sold).election, None
    if election is not None:
        held = _assignment(saved, election)
        result = Result(election, (), status_of(saved), held, Fraction(0), "")
        if held is not None and held.broken_rules:
            audit.fault(held.broken_rules[0][1])
    right = figures(settled(estate, result, sold))
    if missing := [key for key in right if key not in saved]:
        raise InputError(f"The document lacks {join_names(missing)}.")
    with audit.confirming("The net estate, the dues, the keepsakes, the cash and the payments."):
        audit.compare(saved, right)
    return None if result is None else result.assignment


def _assignment(saved: Saved, election: Election) -> Assignment | None:
    holders = {
        str(asset): entry(portion, "name", str)
        for portion in entry(saved, "heirs", list)
        for asset in entry(portion, "assets", list)
    }
    if not saved["heirs"]:
        return None
    if lost := [seat for seat in election.seats if seat not in holders]:
        raise InputError(f"Nobody gets {join_names(lost)}.")
    return Assignment(election, [holders[seat] for seat in election.seats])


def _choice(
    saved: Saved, search: SearchAudit, chosen: Assignment, demands: list[str], audit: Audit
) -> None:
    """The most wishes, and then the evenest, as far as the document says that they are proved."""
    unproved, votes = entry(saved, "unproved", list), search.election.votes
    depth = 0 if "wishes" in unproved else 1 if "evenness" in unproved else 2

    def merit(found: Assignment) -> tuple[object, ...]:
        rates = sorted(r / due for r, due in zip(found.representation, votes, strict=True) if due)
        return (found.wishes_met, rates)[:depth]

    if depth:
        claim = f"That none as good meets more wishes{', or is evener' * (depth == 2)}."
        rivals = search.rivals.up_to(search.rivals.loss(chosen), demands)
        if any(merit(rival) > merit(chosen) for rival in rivals):
            audit.fault(f"{claim} That is false.")
        else:
            audit.note(claim, is_checked=search.rivals.are_all)
