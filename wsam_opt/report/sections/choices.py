"""What the score leaves open: evenness, changes and ties, and the assignments that are as good."""

from __future__ import annotations

from collections.abc import Sequence

from wsam_opt import __version__
from wsam_opt.core.names import counted, join_names
from wsam_opt.election import Assignment
from wsam_opt.report import words
from wsam_opt.report.documents import Document
from wsam_opt.report.page import Block, Cell, Heading, Items, Layers, Table, Text, exact_cell_text
from wsam_opt.results import Result, Status

_MOST_GROUPS = 12
_MOST_DIFFERENCES = 40
_MOST_CONTESTED = 30
_UNPROVED = {
    "evenness": "the evenest of the optima",
    "fewest-changes": "the one with the fewest changes among them",
    "wishes": "the one that meets the most wishes among them",
}


def proved(result: Result) -> list[str]:
    """What is known of the choice among the optima."""
    assignment, lines = result.assignment, []
    if assignment is None or result.status is not Status.OPTIMAL:
        return []
    name = "δ" if result.scores is None else "score"
    if result.evenest:
        lines.append(
            f"Of the assignments with this {name}, it is the evenest: the party that holds least "
            "for its quota holds as much as it can, then the next, and so on."
        )
    if result.unproved:
        lines.append(
            f"The {name} is proved, but not that this is "
            f"{', nor '.join(_UNPROVED[criterion] for criterion in result.unproved)}. "
            "A longer time limit gives that search more room."
        )
    if result.fewest_changes is not None and assignment.changes:
        if result.fewest_changes < assignment.changes:
            lines.append(
                f"Fewer changes would reach the same {name}, but less evenly: "
                f"{result.fewest_changes:,} instead of {assignment.changes:,}. "
                "--prefer fewest-changes gives that."
            )
        else:
            lines.append(f"No fewer changes would reach this {name}.")
    elif assignment.changes and not result.prefer and result.evenest is not None:
        lines.append(f"It is not known whether fewer changes would reach this {name}.")
    if result.tied is False:
        lines.append("No other assignment is tied with it, swaps of equal seats or parties aside.")
    elif result.tied is None and result.evenest is not None:
        lines.append("It is not known whether another assignment is tied with it.")
    return lines


def facts(result: Result) -> Document:
    contested = result.contested
    return {
        "evenest": result.evenest,
        "unproved": list(result.unproved),
        "fewest_changes": result.fewest_changes,
        "tied": result.tied,
        "contested": None if contested is None else {s: list(p) for s, p in contested.items()},
        "contested_complete": result.contested_complete,
        "draw_size": result.draw_size,
    }


def _contested(result: Result, assignment: Assignment) -> Layers:
    rows: list[list[Cell]] = [
        [seat, holder, join_names([party for party in parties if party != holder], 12)]
        for seat, parties in (result.contested or {}).items()
        for holder in [assignment.holder_of(seat)]
    ]
    note = "Each row is a choice by itself: the other seats would shift to make up for it."
    if not result.contested_complete:
        note += " There may be more such seats, and more parties."
    table = Table(["Seat", "Goes to", "Could as well go to"], rows, "Contested seats", note)
    return Layers([table.head(_MOST_CONTESTED)], lambda: [table])


def _lots(result: Result) -> str:
    drawn = f"Lots were drawn with the seed {result.seed}"
    if result.draw_size == 1:
        extent = ". The draw has 1 assignment, so they chose only among equal seats and parties"
    elif result.draw_size:
        extent = f", evenly among the {result.draw_size:,} tied assignments"
    elif result.tied:
        extent = ". The tied assignments could not all be listed, so the draw is not even"
    else:
        extent = ", among equal seats and parties"
    return f"{drawn}{extent}. The same options and wsam-opt {__version__} repeat the draw."


def blocks(result: Result, assignment: Assignment) -> list[Block | Layers]:
    found: list[Block | Layers] = []
    free = "at no cost in δ" if result.scores is None else "with the same score"
    if result.tied:
        found.append(Text("There is a tie: another assignment is as good on every count.", "open"))
    elif result.contested:
        found.append(Text("Some seats could as well go to another party."))
    if result.contested:
        found.append(_contested(result, assignment))
    if result.swaps and not (result.contested_complete and result.election.holders):
        swaps = [_swap(assignment, seats) for seats in result.swaps[:_MOST_GROUPS]]
        found += [
            Text(f"Seats of equal weight could be swapped between their holders, {free}:"),
            Items(words.at_most(swaps, _MOST_GROUPS, len(result.swaps))),
        ]
    if result.twins and (result.contested or not result.contested_complete):
        twins = [join_names(list(map(words.party, parties))) for parties in result.twins]
        found += [
            Text(f"Parties with equal votes could trade all their seats, {free}:"),
            Items(words.at_most(twins, _MOST_GROUPS)),
        ]
    if result.seed is not None:
        found.append(Text(_lots(result)))
    elif found:
        found.append(Text("Give a seed (--seed N) to draw lots.", "quiet"))
    if found:
        found.insert(0, Heading("Ties"))
    if result.optima:
        found.append(_optima(result, assignment, result.optima))
    elif result.optima is not None:
        found.append(Text("No list is given, since the best score was not proved in time.", "open"))
    return found


def _swap(assignment: Assignment, seats: Sequence[str]) -> str:
    election = assignment.election
    weight = exact_cell_text(election.weights[election.seat_index.position(seats[0])])
    held = [f"{words.seat(seat)} ({words.party(assignment.holder_of(seat))})" for seat in seats]
    return f"Weight {weight}: {join_names(held, 12)}"


def _optima(result: Result, shown: Assignment, optima: Sequence[Assignment]) -> Table:
    election = result.election
    measures = {"Moves": election.holders is not None, "Wishes met": any(election.wishes)}
    rows: list[list[Cell]] = []
    for number, optimum in enumerate(optima, start=1):
        scores = zip((len(optimum.moves), optimum.wishes_met), measures.values(), strict=True)
        differences = [
            f"{words.seat(seat)} to {words.party(holder)}"
            for seat, holder, above in zip(
                election.seats, optimum.holders, shown.holders, strict=True
            )
            if holder != above
        ]
        rows.append(
            [
                number,
                optimum.delta,
                *(score for score, applies in scores if applies),
                "; ".join(words.at_most(differences, _MOST_DIFFERENCES))
                or "nothing: it is shown above",
            ]
        )
    proved = result.status is Status.OPTIMAL
    count = counted(len(optima), *(("optimum", "optima") if proved else ("assignment",)))
    extent = (
        f"The list is complete: {count} in all."
        if result.complete
        else f"The list is not complete, or not proved to be: it stops at {count}."
    )
    return Table(
        ["No.", "δ", *(name for name, applies in measures.items() if applies), "What differs"],
        rows,
        "The optima" if proved else "The assignments found",
        f"{extent} Those that only swap seats of equal weight count as one.",
    )
