"""The table of several assignments against δ and the axioms."""

from __future__ import annotations

from collections.abc import Mapping

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.exact import show_apart
from wsam_opt.election import Assignment
from wsam_opt.errors import OutOfTime
from wsam_opt.methods import CATALOGUE
from wsam_opt.methods.run import deal
from wsam_opt.objectives import CATALOGUE as OBJECTIVES
from wsam_opt.report import words
from wsam_opt.report.judge import Judge
from wsam_opt.report.page import UNDECIDED, Block, Cell, Layers, Shown, Table, Text
from wsam_opt.report.sections import parts

_LEAST_METHOD_SECONDS = 0.5  # they only put a result in context


def scoreboard(
    assignments: Mapping[str, Assignment], judge: Judge, title: str, objective: str = "delta"
) -> Table:
    """One row for each assignment, under the name given."""
    election = next(iter(assignments.values())).election
    deltas = show_apart(*(assignment.delta for assignment in assignments.values()))
    kind, other = OBJECTIVES[objective], [words.score_name(objective)] * (objective != "delta")
    scores = [kind(election).score(assignment) for assignment in assignments.values() if other]
    shown = list(map(Shown, scores, words.show_scores(objective, *scores)))
    rows: list[list[Cell]] = []
    for done, (name, assignment) in enumerate(assignments.items()):
        verdicts = judge.verdicts(assignment, share=1 / (len(assignments) - done))
        cells = [parts.verdict_cell(verdicts[axiom]) for axiom in judge.shown]
        rules = [not assignment.broken_rules] if election.rules else []
        rows.append(
            [name, *shown[done : done + 1], Shown(assignment.delta, deltas[done]), *cells, *rules]
        )
    note = f"A {'lower' if kind.sense > 0 else 'higher'} score is better. " * bool(other)
    note += "Lower δ is better. The other columns say whether each axiom holds"
    note += ", and whether the rules are kept." if election.rules else "."
    if any(cell is UNDECIDED for row in rows for cell in row):
        note += " A question mark: not decided in time."
    return Table(
        ["Method", *other, "δ", *judge.shown, *["Rules"] * bool(election.rules)], rows, title, note
    )


def beside_the_methods(
    assignment: Assignment,
    name: str,
    judge: Judge,
    seed: int | None = None,
    objective: str = "delta",
) -> Layers:
    """For a file only: the assignment, under this name if any, beside its alternatives."""
    election = assignment.election

    def full() -> list[Block]:
        rivals = {name: assignment} if name else {}
        if election.present is not None:
            rivals[words.method_title("actual")] = election.present
        left_out: list[Block] = []
        deadline = Deadline(max(judge.seconds, _LEAST_METHOD_SECONDS))
        for method in CATALOGUE.values():
            try:
                owners, _ = deal(election, method, deadline, seed)
            except OutOfTime:
                left_out = [Text("Some methods are left out, for lack of time.", "quiet")]
                break
            title = words.method_title(method.name)
            rivals.setdefault(title, Assignment.from_owners(election, owners))
        return [scoreboard(rivals, judge, "Comparison with the methods", objective), *left_out]

    return Layers([], full)
