"""Any tie, and how it was settled, for a handout."""

from __future__ import annotations

from wsam_opt.core.names import join_names
from wsam_opt.election import Assignment
from wsam_opt.methods import MethodAssignment
from wsam_opt.report import words
from wsam_opt.report.handout.sections import first, section
from wsam_opt.report.page import Block, Items
from wsam_opt.results import Result

_OPENINGS = {
    True: "There is a tie: another list is as good on every count.",
    False: "No other list is tied with this one.",
    None: "It is not known whether another list is tied with this one.",
}


def search_ties(result: Result, held: Assignment) -> list[Block]:
    lines = [
        f"For {words.seat(seat)}, {join_names([words.party(p) for p in parties if p != holder])} "
        f"could take the place of {words.party(holder)}."
        for seat, parties in (result.contested or {}).items()
        for holder in [held.holder_of(seat)]
    ]
    if lines and not result.contested_complete:
        lines.append("There may be more.")
    if not (result.contested_complete and (lines or result.election.holders)):
        lines += [
            f"The holders of {join_names(list(map(words.seat, seats)))} could swap, since these "
            "are worth the same."
            for seats in result.swaps
        ]
    if result.contested or not result.contested_complete:
        lines += [
            f"With equal votes, {join_names(list(map(words.party, parties)))} could trade all "
            "their seats."
            for parties in result.twins
        ]
    opening = _OPENINGS[result.tied]
    if lines and result.tied is False:
        opening = "The swaps below would be just as fair. Otherwise, no list is tied with this one."
    lots = "No lot was drawn." if lines or result.tied else ""
    if result.seed is not None:
        lots = f"Lots were drawn by computer, and the number {result.seed} repeats the draw."
        if result.tied and not result.draw_size:
            lots += " Not every tied list could be found, so their chances were not equal."
    return [*section("Ties", [opening, lots]), *([Items(first(lines))] if lines else [])]


def method_ties(held: MethodAssignment) -> list[Block]:
    if held._has_rivals:
        which = "the first" if held.seed is None else f"drawn by lot with the number {held.seed}"
        return section("Ties", [f"The method gave several lists. This one is {which}."])
    if not held.ties:
        return section("Ties", ["There was no tie, and no lot was drawn."])
    stakes = {
        True: " The totals depend on that.",
        False: "",
        None: " The totals may depend on that.",
    }
    lines = [
        f"There was a tie for {words.seat(tie.seat)} between "
        f"{join_names(list(map(words.party, tie.parties)))}, and {words.party(tie.winner)} got "
        f"it{' by lot' * tie.drawn}.{stakes[tie.decisive]}"
        for tie in sorted(held.ties, key=lambda tie: (not tie.drawn, tie.decisive is False))
    ]
    figure = "the higher second figure, then to that with " * bool(held.election.tiebreak)
    usual = f"goes to the party with {figure}more votes, then to the one listed first."
    if held.seed is not None:
        how = f"Lots were drawn by computer, and the number {held.seed} repeats the draw."
    elif held.lots:
        how = f"Lots were drawn in the room. Any other tie {usual}"
    else:
        how = f"No lot was drawn. A tie {usual}"
    return [*section("Ties", [how]), Items(first(lines))]
