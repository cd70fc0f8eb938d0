"""Why there is no assignment, and what would give one."""

from __future__ import annotations

from collections.abc import Callable

from wsam_opt.report import words
from wsam_opt.report.documents import Document, both, holders
from wsam_opt.report.page import Block, Cell, Heading, Items, Shown, Table, Text
from wsam_opt.results import Relaxation, Result, Status

_MOST_MEMBERS = 40


def blocks(result: Result, labelled: Callable[[str, str], str] = "{}: {}".format) -> list[Block]:
    """``labelled`` makes a line of a member's name and its meaning."""
    if not result.conflict:
        return []
    alone = len(result.conflict) == 1
    opening = "This cannot hold, even alone" if alone else "These cannot all hold together"
    if result.conflict_minimal is False:
        opening += ". The search stopped while shortening the list, so fewer may conflict already"
    elif not alone:
        opening += ", though without any one of them the others can"
    meanings = words.meanings(result.require, result.election)
    members = [
        labelled(name, meanings.get(name, "those that you added to the model."))
        for name in result.conflict
    ]
    found: list[Block] = [
        Heading("The conflict"),
        Text(f"{opening}:"),
        Items(words.at_most(members, _MOST_MEMBERS)),
    ]
    if result.reason:
        found.append(Text(f"The reason: {words.sentence(result.reason)}"))
    if result.relaxations:
        rows: list[list[Cell]] = [
            [relaxation.dropped, *_outcome(relaxation)] for relaxation in result.relaxations
        ]
        note = f"Each row keeps all the other requirements. {words.DELTA_MEANING}"
        found.append(Table(["Drop", "δ", "Outcome"], rows, "What dropping one would give", note))
    return found


def _outcome(relaxation: Relaxation) -> tuple[Cell, Cell]:
    outcome = {
        Status.OPTIMAL: "possible, and this δ is proved the least",
        Status.FEASIBLE: "possible; a lower δ is not ruled out",
        Status.INFEASIBLE: "still impossible: another conflict remains",
        Status.UNKNOWN: "not decided in time",
    }[relaxation.status]
    return relaxation.delta, Shown(outcome, outcome, words.TONES[relaxation.status])


def facts(result: Result) -> Document:
    return {
        "conflict": None if result.conflict is None else list(result.conflict),
        "conflict_minimal": result.conflict_minimal,
        "reason": result.reason,
        "relaxations": [
            {
                "dropped": relaxation.dropped,
                "status": str(relaxation.status),
                **both("delta", relaxation.delta),
                "assignment": holders(relaxation.assignment),
            }
            for relaxation in result.relaxations
        ],
    }
