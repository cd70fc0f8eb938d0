"""An atlas as a diagram and tables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

from wsam_opt.axioms import own_among
from wsam_opt.core.names import counted
from wsam_opt.discovery.atlases import Atlas
from wsam_opt.discovery.claims import Exists, Implies, Satisfies
from wsam_opt.discovery.finding import Finding, SearchStatus, Standing, summary_of
from wsam_opt.discovery.monotonicity import MONOTONICITY
from wsam_opt.report.page import (
    Block,
    Cell,
    Chart,
    Heading,
    Items,
    Layers,
    Page,
    Shown,
    Table,
    Text,
)
from wsam_opt.report.pages.finding import TONES, findings_table, shapes_text
from wsam_opt.report.render.hasse import draw_hasse

_READING = "Stronger axioms stand above weaker ones. All weights here are whole numbers."


def atlas_page(atlas: Atlas) -> Page:
    false, theorems, still_open = map(atlas.count, ("false", "theorem", "open"))
    outside, unknown = sum(bool(f.beyond) for f in atlas.findings), atlas.count("unknown")
    lead = (
        f"{counted(len(atlas.findings), 'claim')}: {counted(theorems, 'theorem')}, {false} false"
        f"{f' ({outside} only beyond the range)' if outside else ''}, {still_open} open."
        f"{f' The search of the range was cut short for {unknown}.' if unknown else ''}"
    )
    key = (
        f'The range: {atlas.range}. Below, "yes" is a theorem, proved in the paper or the manual. '
        '"No" has a counterexample in the range, and "no*" has one only beyond it. "Open" has '
        'neither a proof nor a counterexample. "?" marks a search of the range that was cut short.'
    )
    where = 'The JSON and a saved file have each counterexample and each source, as "refute" has.'
    blocks: list[Block | Layers] = [
        Text(key),
        *_implications(atlas),
        _together(atlas),
        *([_methods(atlas)] if atlas.methods else []),
        *_unsettled(atlas),
        Layers([Text(where)], partial(_evidence, atlas)),
    ]
    data = partial(findings_table, atlas.findings)
    return Page("Atlas of axioms and methods", lead, blocks, "open" if unknown else "", data=data)


def _implications(atlas: Atlas) -> list[Block | Layers]:
    graph, names = atlas.hasse(), atlas.axioms
    doubted = [edge for edge in graph.edges if not _is_theorem(atlas, *edge)]
    marked = {edge: f"{edge[1]} (in the range)" for edge in doubted}
    ends = {a: ", ".join(marked.get((a, b), b) for b in graph[a]) for a in graph if graph[a]}
    arrows = [f"{a} → {weaker}" for a, weaker in ends.items()]
    arrows += [a for a in graph if " = " in a and not graph.degree[a]]
    is_merged = any(" = " in node for node in graph)
    caption = (
        f"Implications with no counterexample in the range: {atlas.range}. A solid arrow is a "
        f"theorem.{' A dashed one is open, or false beyond the range.' * bool(doubted)}"
        f"{' Axioms that share a box are equivalent in the range.' * is_merged}"
    )
    draw = partial(draw_hasse, graph=graph, caption=caption, dashed=doubted)
    rows = [[a, *(None if a == b else _cell(atlas.implies(a, b)) for b in names)] for a in names]
    undecided = [str(f.claim) for f in _of_kind(atlas, Implies) if f.status is SearchStatus.UNKNOWN]
    return [
        Heading("Implications"),
        Chart(draw, _READING, adapts=True),
        Items(arrows) if arrows else Text("None was established."),
        *([Text(f"Undecided: {'; '.join(undecided)}.", "open")] if undecided else []),
        Table(["Axiom", *names], rows, "Does the row imply the column?", detail=True),
    ]


def _is_theorem(atlas: Atlas, stronger: str, weaker: str) -> bool:
    pairs = product(stronger.split(" = "), weaker.split(" = "))
    return all(atlas.implies(*pair).standing is Standing.THEOREM for pair in pairs)


def _together(atlas: Atlas) -> Table:
    """An axiom that is refuted alone is refuted in every pair, so it gets a note instead."""
    possible = [a for a in atlas.axioms if atlas.exists(a).status is not SearchStatus.REFUTED]
    impossible = [a for a in atlas.axioms if a not in possible]
    rows = [[a, *(_cell(atlas.exists(a, b)) for b in possible)] for a in possible]
    note = "The diagonal is each axiom alone."
    if impossible:
        note += f" Not even alone, and so in no pair: {', '.join(impossible)}."
    return Table(["Axiom", *possible], rows, "Can both always be met?", note)


def _methods(atlas: Atlas) -> Table:
    rows = [
        [name, *(_cell(atlas.satisfies(method.name, name)) for method in atlas.methods)]
        for name in (*atlas.axioms, *MONOTONICITY)
    ]
    note = "An axiom must hold however ties are broken; monotonicity, with the default tie-break."
    columns = ["Property", *(method.title for method in atlas.methods)]
    return Table(columns, rows, "Does the method satisfy it?", note)


def _unsettled(atlas: Atlas) -> Iterator[Block]:
    rows: list[list[Cell]] = [
        [str(f.claim), summary_of(f.beyond)] for f in atlas.findings if f.beyond
    ]
    if rows:
        yield Table(["False claim", "Counterexample"], rows, "False only beyond the range")
    held = [f for f in atlas.findings if f.status is SearchStatus.HOLDS_IN_RANGE and not f.beyond]
    rows = [
        [str(f.claim), "; ".join(map(str, f.covered_beyond)) or "nothing wider was covered"]
        for f in held
        if f.standing is Standing.OPEN
    ]
    if rows:
        yield Table(["Claim", "No counterexample for"], rows, "Open")
    if any(finding.closed for finding in held):
        closed = Counter(shapes_text(finding) or "none" for finding in held)
        rows = [[shapes, count] for shapes, count in closed.most_common()]
        note = "Z3 finds no counterexample with so many parties and seats, whatever the numbers."
        yield Table(["Shapes", "Claims"], rows, "Closed for all weights and votes", note)


def _evidence(atlas: Atlas) -> list[Block]:
    titles = {Implies: "implications", Exists: "existence", Satisfies: "methods"}
    tables: list[Block] = []
    for kind, title in titles.items():
        rows: list[list[Cell]] = [
            [str(finding.claim), finding.summary, finding.minimal]
            for finding in _of_kind(atlas, kind)
            if finding.elections
        ]
        if rows:
            columns = ["False claim", "Counterexample", "Smallest"]
            tables.append(Table(columns, rows, f"Counterexamples: {title}"))
    rows = [[str(finding.claim), finding.source] for finding in atlas.findings if finding.source]
    return [*tables, Table(["Theorem", "Proved in"], rows, "Sources")] if rows else tables


def _of_kind(atlas: Atlas, kind: type) -> Sequence[Finding]:
    return [finding for finding in atlas.findings if isinstance(finding.claim, kind)]


def _cell(finding: Finding) -> Cell:
    word = {Standing.THEOREM: "yes", Standing.FALSE: "no", Standing.OPEN: "open"}[finding.standing]
    mark = "*" if finding.beyond else "?" * (finding.status is SearchStatus.UNKNOWN)
    value = "false beyond the range" if finding.beyond else str(finding.status)
    return Shown(value, word + mark, TONES[finding.standing])


def atlas_document(atlas: Atlas) -> dict[str, Any]:
    own = own_among(atlas.axioms)
    return {
        "command": "atlas",
        "range": atlas.range.document(),
        "axioms": list(atlas.axioms),
        **({"own_axioms": own} if own else {}),
        "methods": [method.name for method in atlas.methods],
        "counts": {str(status): atlas.count(status) for status in SearchStatus},
        "hasse": [list(edge) for edge in atlas.hasse().edges],
        "claims": [finding.brief() for finding in atlas.findings],
    }
