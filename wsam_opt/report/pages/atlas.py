"""An atlas as a diagram and tables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

from wsam_opt.core.names import counted
from wsam_opt.discovery.atlases import Atlas
from wsam_opt.discovery.claims import Exists, Implies, Satisfies
from wsam_opt.discovery.finding import Finding, SearchStatus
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
from wsam_opt.report.pages.finding import TONES, findings_table
from wsam_opt.report.render.hasse import draw_hasse

_WORDS = {SearchStatus.HOLDS_IN_RANGE: "yes", SearchStatus.REFUTED: "no", SearchStatus.UNKNOWN: "?"}
_READING = "Stronger axioms stand above weaker ones. All weights here are whole numbers."


def atlas_page(atlas: Atlas) -> Page:
    refuted, held, unknown = map(atlas.count, SearchStatus)
    lead = (
        f"{counted(len(atlas.findings), 'claim')}: {refuted} refuted, {held} with no "
        f"counterexample in this range{f', {unknown} undecided' if unknown else ''}."
    )
    key = (
        f'The range: {atlas.range}. Below, "yes" and an arrow mean that it has no counterexample, '
        'which is no proof beyond it. "No" means that there is one, and "?" is undecided.'
    )
    where = 'Each "no" has its counterexample in the JSON and in a saved file, or from "refute".'
    blocks: list[Block | Layers] = [
        Text(key),
        *_implications(atlas),
        _together(atlas),
        *([_methods(atlas)] if atlas.methods else []),
        Layers([Text(where)], partial(_counterexamples, atlas)),
    ]
    data = partial(findings_table, atlas.findings)
    return Page("Atlas of axioms and methods", lead, blocks, "open" if unknown else "", data=data)


def _implications(atlas: Atlas) -> list[Block | Layers]:
    graph, names = atlas.hasse(), atlas.axioms
    arrows = [f"{a} → {', '.join(graph[a])}" for a in graph if graph[a]]
    arrows += [a for a in graph if " = " in a and not graph.degree[a]]
    caption = f"Each arrow is an implication with no counterexample in the range: {atlas.range}."
    rows = [[a, *(None if a == b else _cell(atlas.implies(a, b)) for b in names)] for a in names]
    undecided = [str(f.claim) for f in _of_kind(atlas, Implies) if f.status is SearchStatus.UNKNOWN]
    return [
        Heading("Implications"),
        Chart(partial(draw_hasse, graph=graph, caption=caption), _READING, adapts=True),
        Items(arrows) if arrows else Text("None was established."),
        *([Text(f"Undecided: {'; '.join(undecided)}.", "open")] if undecided else []),
        Table(["Axiom", *names], rows, "Does the row imply the column?", detail=True),
    ]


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


def _counterexamples(atlas: Atlas) -> list[Block]:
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
    return tables


def _of_kind(atlas: Atlas, kind: type) -> Sequence[Finding]:
    return [finding for finding in atlas.findings if isinstance(finding.claim, kind)]


def _cell(finding: Finding) -> Cell:
    return Shown(str(finding.status), _WORDS[finding.status], TONES[finding.status])


def atlas_document(atlas: Atlas) -> dict[str, Any]:
    return {
        "command": "atlas",
        "range": asdict(atlas.range),
        "axioms": list(atlas.axioms),
        "methods": [method.name for method in atlas.methods],
        "counts": {str(status): atlas.count(status) for status in SearchStatus},
        "hasse": [list(edge) for edge in atlas.hasse().edges],
        "claims": [finding.brief() for finding in atlas.findings],
    }
