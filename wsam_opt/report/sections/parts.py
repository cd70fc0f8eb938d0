"""The blocks with which every page shows an assignment."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from wsam_opt import formats
from wsam_opt.axioms import Verdict, definition
from wsam_opt.core.exact import show_apart
from wsam_opt.core.names import counted, join_names
from wsam_opt.election import Assignment, Election
from wsam_opt.report import charts, words
from wsam_opt.report.judge import Judge
from wsam_opt.report.page import (
    UNDECIDED,
    Block,
    Cell,
    Heading,
    Items,
    Layers,
    Page,
    Shown,
    Table,
    Text,
    Tone,
    exact_cell_text,
)
from wsam_opt.report.units import with_unit

# Past these, each party names only its heaviest seats, and a file has a table of them all.
_MOST_SEATS_ON_SCREEN = 300
_MOST_SEATS_IN_A_CELL = 12
_HEAVIEST_NAMED = 3
_MOST_MOVES = 60
_MOST_LINES = 20


def assignment_page(
    election: Election,
    assignment: Assignment | None,
    lead: str,
    blocks: Sequence[Block | Layers],
    tone: Tone = "",
    data: Callable[[], Table] | None = None,
) -> Page:
    """A page whose workbook reads back with the assignment as its present holders."""
    if assignment is not None and _is_long(assignment):
        blocks = [*blocks, Layers([], lambda: [_seats_by_party(assignment)])]
    return Page(
        words.title(election),
        lead,
        blocks,
        tone,
        words.footer(election),
        data=data or partial(_seat_data, election, assignment),
        frame=data or partial(_party_data, election, assignment),
        sheets=partial(_source_sheets, election, assignment),
    )


def who_gets_what(
    assignment: Assignment, caption: str, title: str = "Who gets what", by_seat: bool = True
) -> Layers:
    """The table of parties, and for a file the chart, under ``caption``, and the seats."""
    table = _party_table(assignment, title, len(assignment.owners) > _MOST_SEATS_ON_SCREEN)
    chart = charts.seats_chart(assignment, caption)

    def full() -> list[Block]:
        seats = [seat_table(assignment)] if by_seat else []
        return [_party_table(assignment, title, _is_long(assignment)), chart, *seats]

    return Layers([table], full)


def seat_table(assignment: Assignment) -> Table:
    """Each seat in the file's order, with its party, and what changes."""
    election = assignment.election
    columns: dict[str, Sequence[Cell]] = {
        "Seat": election.seats,
        "Weight": election.weights,
        "Party": [holder or words.NOBODY for holder in assignment.holders],
    }
    if assignment.moves:
        moved = {seat: f"from {old}" if old else "was vacant" for seat, old, _ in assignment.moves}
        columns["Change"] = [moved.get(seat) for seat in election.seats]
    rows = list(zip(*columns.values(), strict=True))
    return Table(list(columns), rows, "Seat by seat", exact=["Weight"])


def _is_long(assignment: Assignment) -> bool:
    return max(map(len, assignment.bundles)) > _MOST_SEATS_IN_A_CELL


def _party_table(assignment: Assignment, title: str, is_cut: bool) -> Table:
    election = assignment.election
    balances = signed(assignment.balances)
    rows: list[list[Cell]] = [
        [
            name,
            election.votes[party],
            election.quotas[party],
            assignment.representation[party],
            balances[party],
            _seats_cell(election, bundle, _HEAVIEST_NAMED if is_cut else len(bundle)),
        ]
        for party, (name, bundle) in enumerate(
            zip(election.parties, assignment.bundles, strict=True)
        )
    ]
    note = (
        "A quota is the party's share of the votes times the total weight. A balance is the quota "
        "less the weight held: what the party would be paid (+) or pay (-) to come out even."
    )
    vacant = [seat for seat, owner in enumerate(assignment.owners) if owner is None]
    if vacant:
        note += f" Held by nobody: {_named_seats(election, vacant, 12)}."
    if is_cut:
        note += " The other seats are in the table that ends a saved report."
    columns = ["Party", "Votes", "Quota", "Holds", "Balance", "Seats (weight)"]
    return Table(columns, rows, title, note, exact=["Votes", "Holds"])


def signed(values: Sequence[Fraction]) -> list[Shown]:
    """The values with their signs, so that one which rounds to zero still shows its side."""
    texts = words.rounded_alike(values)
    return [Shown(v, "+" * (v > 0) + text) for v, text in zip(values, texts, strict=True)]


def verdict_cell(verdict: Verdict) -> Cell:
    return UNDECIDED if verdict.holds is None else verdict.holds


def axioms(verdicts: Mapping[str, Verdict], judge: Judge) -> Layers:
    shown = [verdicts[name] for name in judge.shown]
    names = {name: f"{name} (required)" if name in judge.required else name for name in judge.shown}
    holding = [names[verdict.axiom] for verdict in shown if verdict.holds]
    verb = "holds" if len(holding) == 1 else "hold"
    brief: list[Block] = [
        Heading("Axioms"),
        Text(f"{join_names(holding, len(holding))} {verb}." if holding else "None is met."),
    ]
    others = [str(v).replace(v.axiom, names[v.axiom], 1) for v in shown if not v.holds]
    reasons = [Items(others)] if others else []
    rows: list[list[Cell]] = [
        [names[v.axiom], verdict_cell(v), definition(name).meaning]
        for name, v in zip(judge.shown, shown, strict=True)
    ]
    table = Table(["Axiom", "Holds", "In plain words"], rows, "Axioms")
    return Layers([*brief, *reasons], lambda: [table, *reasons])


def rules(assignment: Assignment) -> list[Layers]:
    stated, broken = assignment.election.rules, dict(assignment.broken_rules)
    if not stated:
        return []
    lines = [f"Broken: {rule}. {reason}" for rule, reason in broken.items()]
    lines += [f"Kept: {rule}" for rule in stated if rule not in broken]
    brief = Items(words.at_most(lines, _MOST_LINES))

    def full() -> list[Block]:
        rows: list[list[Cell]] = [
            [str(rule), rule not in broken, broken.get(rule) or rule.meaning]
            for rule in sorted(stated, key=lambda rule: rule not in broken)
        ]
        return [Table(["Rule", "Kept", "In plain words"], rows, "Rules")]

    return [Layers([Heading("Rules"), brief], full)]


def stated_rules(election: Election) -> list[Block]:
    """The rules by themselves, where there is no assignment to hold against them."""
    meanings = [rule.meaning for rule in election.rules]
    return [Heading("Rules"), Items(words.at_most(meanings, _MOST_LINES))] if meanings else []


def moves(assignment: Assignment, advice: str = "") -> list[Layers]:
    """The seats that change hands. ``advice`` is added on the screen."""
    election, present = assignment.election, assignment.election.present
    if present is None:
        return []
    if not assignment.moves:
        same: list[Block] = [Heading("Moves"), Text("Every seat stays with its present holder.")]
        return [Layers(same, lambda: same)]
    before, after = show_apart(present.delta, assignment.delta)
    change = f"stays at {after}" if before == after else f"goes from {before} to {after}"
    weights = dict(zip(election.seats, election.weights, strict=True))
    table = Table(
        ["Seat", "Weight", "From", "To"],
        [
            [seat, weights[seat], old or words.NOBODY, new or words.NOBODY]
            for seat, old, new in assignment.moves
        ],
        "Moves",
        f"With {counted(len(assignment.moves), 'move')}, δ {change}.",
        exact=["Weight"],
    )
    advised = replace(table, note=f"{table.note} {advice}".strip())
    return [Layers([advised.head(_MOST_MOVES)], lambda: [table])]


def wishes(assignment: Assignment) -> list[Block]:
    election = assignment.election
    total = sum(map(len, election.wishes))
    if not total:
        return []
    unmet = [
        f"Not met for {words.party(party)}: {join_names(list(map(words.seat, missed)))}."
        for party, seats in zip(election.parties, election.wishes, strict=True)
        if (missed := [seat for seat in seats if assignment.holder_of(seat) != party])
    ]
    met = Text(f"Wishes met: {assignment.wishes_met:,} of {total:,}.")
    return [Heading("Wishes"), met, *([Items(words.at_most(unmet, _MOST_LINES))] if unmet else [])]


def quota_table(election: Election) -> Table:
    total = election.total_votes
    rows: list[list[Cell]] = [
        [name, votes, Shown(votes / total, f"{float(votes / total):.1%}"), quota]
        for name, votes, quota in zip(
            election.parties, election.votes, election.quotas, strict=True
        )
    ]
    return Table(["Party", "Votes", "Share", "Quota"], rows, "Quotas", exact=["Votes"])


def _seats_cell(election: Election, seats: Sequence[int], most: int) -> Shown:
    text = _named_seats(election, seats, most)
    return Shown(text, text, with_unit=partial(_named_seats, election, seats, most))


def _named_seats(election: Election, seats: Sequence[int], most: int, unit: str = "") -> str:
    named = ", ".join(
        f"{election.seats[seat]} ({with_unit(exact_cell_text(election.weights[seat]), unit)})"
        for seat in seats[:most]
    )
    return f"{named} and {len(seats) - most:,} more" if len(seats) > most else named or "none"


def _seats_by_party(assignment: Assignment) -> Table:
    election = assignment.election
    rows: list[list[Cell]] = [
        [party, election.seats[seat], election.weights[seat]]
        for party, bundle in zip(election.parties, assignment.bundles, strict=True)
        for seat in bundle
    ]
    return Table(["Party", "Seat", "Weight"], rows, "All the seats", exact=["Weight"])


def _seat_data(election: Election, assignment: Assignment | None) -> Table:
    nobody = [None] * len(election.seats)
    columns: dict[str, Sequence[Cell]] = {
        "seat": election.seats,
        "weight": election.weights,
        "holder": nobody if assignment is None else assignment.holders,
    }
    if election.holders is not None and assignment != election.present:
        columns["before"] = election.holders
    return Table(list(columns), list(zip(*columns.values(), strict=True)))


def _party_data(election: Election, assignment: Assignment | None) -> Table:
    columns: dict[str, Sequence[Cell]] = {
        "party": election.parties,
        "votes": election.votes,
        "quota": election.quotas,
    }
    if assignment is not None:
        columns["representation"] = assignment.representation
        columns["balance"] = assignment.balances
        columns["seats"] = [", ".join(assignment.seats_of(party)) for party in election.parties]
    return Table(list(columns), list(zip(*columns.values(), strict=True)))


def _source_sheets(election: Election, assignment: Assignment | None) -> Sequence[formats.Table]:
    held = election if assignment is None else election.with_holders(assignment.holders)
    return formats.election_tables(held)
