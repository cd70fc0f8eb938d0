"""What δ leaves open: the ties in a result, and the assignments that are as good."""

from __future__ import annotations

from collections.abc import Sequence

from wsam_opt.core.names import counted, join_names
from wsam_opt.election import Assignment
from wsam_opt.report import words
from wsam_opt.report.page import Block, Cell, Heading, Items, Table, Text, exact_cell_text
from wsam_opt.results import Result, Status

_MOST_GROUPS = 12
_MOST_DIFFERENCES = 40


def blocks(result: Result, assignment: Assignment) -> list[Block]:
    found: list[Block] = []
    if result.swaps:
        swaps = [_swap(assignment, seats) for seats in result.swaps[:_MOST_GROUPS]]
        found += [
            Text("Seats of equal weight could be swapped between their holders, at no cost in δ:"),
            Items(words.at_most(swaps, _MOST_GROUPS, len(result.swaps))),
        ]
    if result.twins:
        twins = [join_names(list(map(words.party, parties))) for parties in result.twins]
        found += [
            Text("Parties with equal votes could trade all their seats, at no cost in δ:"),
            Items(words.at_most(twins, _MOST_GROUPS)),
        ]
    if result.seed is not None:
        drawn = "Lots were drawn" if found else "Any lots were drawn"
        found.append(Text(f"{drawn} with the seed {result.seed}."))
    elif found:
        kept = "Present holders keep such seats where they can. " * bool(result.election.holders)
        found.append(Text(f"{kept}Give a seed (--seed N) to draw lots.", "quiet"))
    if found:
        found.insert(0, Heading("Ties"))
    if result.optima:
        found.append(_optima(result, assignment, result.optima))
    elif result.optima is not None:
        found.append(Text("No list is given, since the least δ was not proved in time.", "open"))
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
