"""A finding in words: the election, its quotas, and the inequality that fails."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from wsam_opt.axioms import definition
from wsam_opt.core.names import counted
from wsam_opt.discovery.claims import (
    Claim,
    MethodExists,
    Satisfies,
)
from wsam_opt.discovery.finding import Finding, SearchStatus, Standing, summary_of
from wsam_opt.discovery.ranges import Point
from wsam_opt.discovery.search import unlinked
from wsam_opt.election import Election
from wsam_opt.quotas import obtainable_quotas
from wsam_opt.report import charts
from wsam_opt.report.explanations import explanation, label, numbers
from wsam_opt.report.page import Block, Cell, Heading, Items, Layers, Page, Table, Text, Tone

TONES: dict[Standing, Tone] = {
    Standing.FALSE: "bad",
    Standing.THEOREM: "good",
    Standing.OPEN: "open",
}
_MOST_TABLES = 2  # more elections than this, with no assignments, share one table


def finding_page(finding: Finding) -> Page:
    blocks: list[Block | Layers] = []
    claim, elections = finding.claim, finding.elections or finding.beyond
    if len(elections) > _MOST_TABLES:
        blocks.append(_elections_table(elections))
    for position, election in enumerate(elections if len(elections) <= _MOST_TABLES else ()):
        name = f"Election {label(position)}" if len(elections) > 1 else "The election"
        table = _election_table(election, name, claim.axioms)
        blocks.append(Layers([table], partial(_with_chart, table, election)))
    if elections:
        steps = Items(explanation(claim, elections), numbered=isinstance(claim, MethodExists))
        blocks += [Heading("Why the claim fails"), *_meanings(claim), steps]
    blocks += [Heading("What was searched"), *_coverage(finding), *_further(finding)]
    tone = "open" if finding.status is SearchStatus.UNKNOWN else TONES[finding.standing]
    data = partial(findings_table, [finding])
    return Page(f"Claim: {claim}", _lead(finding), blocks, tone, data=data)


def finding_document(finding: Finding) -> dict[str, Any]:
    return {
        "command": "refute",
        **finding.brief(),
        "range": finding.range.document(),
        "explanation": explanation(finding.claim, finding.elections),
        "explanation_beyond": explanation(finding.claim, finding.beyond),
    }


def findings_table(findings: Sequence[Finding]) -> Table:
    rows: list[list[Cell]] = [
        [
            *(f.claim.kind, str(f.claim), str(f.status), f.summary),
            f.minimal if f.elections else None,
            *(str(f.standing), f.source or "", summary_of(f.beyond)),
        ]
        for f in findings
    ]
    in_range = ["kind", "claim", "status", "counterexample", "minimal"]
    return Table([*in_range, "standing", "source", "beyond"], rows)


def shapes_text(finding: Finding) -> str:
    """What was closed for all numbers."""
    return ", and ".join(
        f"up to {counted(seats, 'seat')} with these votes"
        if finding.range.votes
        else f"up to {parties} parties and {counted(seats, 'seat')}"
        for parties, seats in finding.closed
    )


def _lead(finding: Finding) -> str:
    count = len(finding.elections or finding.beyond)
    by = "this election" if count == 1 else f"these {count} elections"
    if finding.minimal:
        return f"Refuted by {by}. The range has no smaller counterexample."
    if finding.elections:
        why = "It was found by a hunt" if finding.hunt else "The search ended early"
        return f"Refuted by {by}. {why}, so there may be a smaller counterexample."
    if finding.beyond:
        return f"False. The range has no counterexample, but the claim fails beyond it, on {by}."
    theorem = f"The claim is a theorem: see {finding.source}." if finding.source else ""
    if finding.status is SearchStatus.HOLDS_IN_RANGE:
        unproved = "That is no proof for elections beyond it, so the claim is open."
        return f"No counterexample in this range. {theorem or unproved}"
    how = "the hunt found no counterexample, which proves nothing"
    if not finding.hunt:
        how = "the search ended with no counterexample, before it covered the range"
    return f"Unknown: {how}. {theorem}".strip()


def _meanings(claim: Claim) -> Iterator[Block]:
    if isinstance(claim, MethodExists):
        yield from (Text(f"{name}: {definition(name).meaning}") for name in claim.axioms)


def _coverage(finding: Finding) -> Iterator[Block]:
    yield Text(f"The range: {finding.range}.")
    claim = unlinked(finding.claim)
    if claim.own_axioms and isinstance(claim, MethodExists):
        yield Text("Each election lists its seats heaviest first.")
    elif isinstance(claim, Satisfies) and claim.method.is_black_box:
        seats = "heaviest first" + " unless the axiom heeds their order" * bool(claim.own_axioms)
        yield Text(f"The method was given the parties in every order, and the seats {seats}.")
    if finding.elections and not finding.hunt:
        yield Text("Size is compared by parties, then seats, then total weight, then total votes.")
    elif finding.status is SearchStatus.UNKNOWN and finding.covered:
        yield Text("For the rest, allow more time. These parts have no counterexample:")
        yield Items(list(map(str, finding.covered)))
    elif finding.status is SearchStatus.UNKNOWN and not finding.hunt:
        yield Text("No part of it was covered. Allow more time.")


def _further(finding: Finding) -> Iterator[Block]:
    if hunt := finding.hunt:
        is_outside = finding.status is SearchStatus.HOLDS_IN_RANGE
        where = (
            "A wider range was then hunted" if is_outside else "Too large to list, it was hunted"
        )
        again = "" if finding.standing is Standing.FALSE else " Try more time, or another seed."
        yield Text(
            f"{where}, with the seed {hunt.seed}: {counted(hunt.draws, 'draw')} in "
            f"{hunt.cpu_seconds:,.0f} s of CPU time. A draw is every election that can be made "
            f"from a few votes and weights.{again}"
        )
    if finding.covered_beyond:
        yield Text("These wider ranges have no counterexample either:")
        yield Items(list(map(str, finding.covered_beyond)))
    if finding.closed:
        numbers = "weights" if finding.range.votes else "weights and votes"
        yield Text(f"Z3 finds none for {shapes_text(finding)}, however large the {numbers}.")


def _elections_table(elections: Sequence[Election]) -> Table:
    rows: list[list[Cell]] = [
        [label(position), *map(numbers, Point.of(election)), int(sum(election.weights))]
        for position, election in enumerate(elections)
    ]
    return Table(["Election", "Votes", "Weights", "Total weight"], rows, "The elections")


def _election_table(election: Election, name: str, axioms: Sequence[str]) -> Table:
    votes, weights = Point.of(election)
    columns: dict[str, Sequence[Cell]] = {
        "Party": election.parties,
        "Votes": votes,
        "Quota": election.quotas,
    }
    for side, (axiom, symbol) in enumerate([("WLQo", "ℓ°"), ("WUQo", "u°")]):
        if axiom in axioms:
            columns[symbol] = [pair[side] for pair in obtainable_quotas(election).values()]
    if (held := election.present) is not None:
        columns["Holds"] = held.representation
        columns["Seats (weight)"] = [
            ", ".join(f"{seat + 1} ({weights[seat]})" for seat in bundle) or "none"
            for bundle in held.bundles
        ]
    title = f"{name}: votes {numbers(votes)} and weights {numbers(weights)}"
    return Table(list(columns), list(zip(*columns.values(), strict=True)), title)


def _with_chart(table: Table, election: Election) -> list[Block]:
    held = election.present
    return [table] if held is None else [table, charts.seats_chart(held, table.title)]
