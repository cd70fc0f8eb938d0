"""A study as a page: its tables and its words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from fractions import Fraction
from typing import Any

from wsam_opt.core.exact import show
from wsam_opt.core.names import counted, join_names
from wsam_opt.methods import CATALOGUE
from wsam_opt.objectives import CATALOGUE as OBJECTIVES
from wsam_opt.report.documents import both, number
from wsam_opt.report.page import Block, Cell, Heading, Items, Layers, Page, Shown, Table, Text, Tone
from wsam_opt.report.pages import study_charts as charts
from wsam_opt.report.words import DELTA_MEANING, at_most, method_title
from wsam_opt.results import Status
from wsam_opt.studies.outcomes import OPTIMUM
from wsam_opt.studies.result import Study, details_table
from wsam_opt.studies.statistics import SIGNIFICANCE, PairedTest, Summary

_MOST_LISTED = 10
_MOST_ELECTIONS_SHOWN = 60
_DELTAS = ("median_delta", "max_delta", "median_gap", "max_gap")
_ENDINGS = {
    Status.INFEASIBLE: "proved to have no assignment that meets the requirements",
    Status.FEASIBLE: "with an assignment that was not proved best in time",
    Status.UNKNOWN: "with no answer in time",
}


def study_page(study: Study) -> Page:
    title = f"Study of {counted(study.elections, 'election')}"
    footer = study.source and f"Elections: {study.source}."
    if not study.outcomes:
        return Page(title, "No election was finished.", list(_omissions(study)), "open", footer)
    is_open = study.statuses[Status.FEASIBLE] or study.statuses[Status.UNKNOWN]
    # The screen leaves out the pairs with an unweighted method, which are most of them.
    main = [test for test in study.tests if _is_main(test.first) and _is_main(test.second)]
    blocks: list[Block | Layers] = [
        *_omissions(study),
        _rates_table(study),
        _delta_table(study),
        charts.delta_chart(study),
        *([charts.gap_chart(study)] if study.statuses[Status.OPTIMAL] else []),
        _attainable_table(study),
        charts.rates_chart(study),
        Layers(
            _tests_table(main or study.tests, study),
            lambda: [*_tests_table(study.tests, study), *_appendix(study)],
        ),
    ]
    return Page(
        f"{title}: {study.source}" if study.source else title,
        _lead(study),
        blocks,
        "open" if is_open or study.failures or study.unfinished else "",
        data=lambda: _summary_table(study),
        sheets=lambda: [details_table(study)],
    )


def _score(study: Study) -> str:
    return "δ" if study.settings.objective == "delta" else "score"


def _lead(study: Study) -> str:
    require, proved = study.settings.require, study.statuses[Status.OPTIMAL]
    under = f" under {join_names(require, most=len(require))}" if require else ""
    share = "all" if proved == study.elections > 1 else f"{proved:,} of"
    words = f"The optimum{under} is proved in {share} {counted(study.elections, 'election')}."
    others = [f"{study.statuses[s]:,} {how}" for s, how in _ENDINGS.items() if study.statuses[s]]
    if others:
        words += f" Counted apart: {'; '.join(others)}."
    if proved == study.elections and study.settings.methods:
        kind = OBJECTIVES[study.settings.objective]
        medians = {name: row.median_score or 0 for name, row in study.methods.items()}
        best = min(study.settings.methods, key=lambda name: kind.sense * medians[name])
        words += (
            f" Its median {kind.term.removeprefix('the ')} is {show(medians[OPTIMUM], 3)}, against "
            f"{show(medians[best], 3)} for {method_title(best)}, "
            f"the {'lowest' if kind.sense > 0 else 'highest'} of the methods."
        )
    return words


def _omissions(study: Study) -> Iterator[Block]:
    if study.unfinished:
        yield Text(f"Interrupted, with {counted(study.unfinished, 'election')} to go.", "open")
    if study.failures:
        yield Text(f"Left out: {counted(len(study.failures), 'election')}.", "bad")
        yield Items(at_most([f"{f.name}: {f.reason}" for f in study.failures], _MOST_LISTED))


def _rates_table(study: Study) -> Table:
    rows = [
        [method_title(name), row.elections, *map(_percent, row.rates.values())]
        for name, row in study.methods.items()
    ]
    note = (
        '"Of" is the number of elections that a row counts: for the optimum, only those where one '
        "is proved. Of several optima, its row describes the evenest."
    )
    tallies = (tally for row in study.methods.values() for tally in row.tallies.values())
    if undecided := sum(tally.undecided for tally in tallies):
        note += f" Not counted: {counted(undecided, 'verdict')} undecided in time."
    title = "Axioms met, in percent of the elections"
    return Table(["Method", "Of", *study.settings.axioms], rows, title, note)


def _delta_table(study: Study) -> Table:
    figures, columns = _DELTAS, ["Median δ", "Max δ"]
    if _score(study) != "δ":
        figures, columns = (
            ("median_score", "median_delta", *_DELTAS[2:]),
            ["Median score", "Median δ"],
        )
    columns = ["Method", "Elections", *columns, "Median gap", "Max gap", "Optimal %"]
    rows: list[list[Cell]] = [
        [
            method_title(name),
            row.elections,
            *(_delta(getattr(row, figure)) for figure in figures),
            _percent(row.optimal_rate),
        ]
        for name, row in study.methods.items()
    ]
    kind = OBJECTIVES[study.settings.objective]
    note = DELTA_MEANING if _score(study) == "δ" else f"The score is {kind.term}. {kind.meaning}"
    note += f" A gap is how far the {_score(study)} is behind the optimum's, where that is proved."
    if any(gap < 0 for row in study.methods.values() for gap in row.gaps):
        note += " A gap below 0 means a requirement that is not met, or a vacant seat."
    return Table(columns, rows, "Distance from the quotas and from the optimum", note)


def _attainable_table(study: Study) -> Table:
    rows: list[list[Cell]] = [
        [axiom, *tally, _percent(tally.rate)] for axiom, tally in study.attainable.items()
    ]
    return Table(
        ["Axiom", "Can be met", "Impossible", "Undecided", "Can be met %"],
        rows,
        "How often each axiom can be met at all",
        "Each axiom alone, by any assignment. The percentage is of the decided elections.",
    )


def _is_main(method: str) -> bool:
    return method not in CATALOGUE or CATALOGUE[method].weighted


def _tests_table(tests: Sequence[PairedTest], study: Study) -> list[Block]:
    order = sorted(study.methods, key=lambda name: study.methods[name].median_gap or 0)
    rows: list[list[Cell]] = [
        [
            method_title(test.first),
            method_title(test.second),
            test.lower,
            test.equal,
            test.higher,
            _p(test.p_value),
            _p(test.p_adjusted, "good" if test.significant else ""),
        ]
        for test in sorted(tests, key=lambda t: (order.index(t.first), order.index(t.second)))
    ]
    note = (
        f"Better, equal and worse count elections by the first one's {_score(study)}. "
        "p is from Wilcoxon's "
        f"two-sided signed-rank test. Holm p allows for {counted(len(study.tests), 'pair')} "
        f"tested, and is significant below {SIGNIFICANCE}."
    )
    if len(tests) < len(study.tests):
        note += " A saved file lists the other pairs."
    columns = ["First", "Second", "Better", "Equal", "Worse", "p", "Holm p"]
    return (
        [Table(columns, rows, f"Paired tests of the {_score(study)}".replace("the δ", "δ"), note)]
        if rows
        else []
    )


def _appendix(study: Study) -> Iterator[Block]:
    if study.elections <= _MOST_ELECTIONS_SHOWN:
        names = list(filter(_is_main, study.methods))
        rows: list[list[Cell]] = [
            [
                outcome.name,
                *(_delta(outcome.scores[n].delta) if n in outcome.scores else None for n in names),
                str(outcome.status),
            ]
            for outcome in study.outcomes
        ]
        yield Table(["Election", *map(method_title, names), "Search"], rows, "δ in each election")
    if study.notices:
        yield Heading("Notes on the input")
        yield Items(at_most(study.notices, _MOST_ELECTIONS_SHOWN))


def _summary_table(study: Study) -> Table:
    """All the rows' figures under their JSON names. The last row is for any assignment at all."""
    figures = (*_DELTAS, "optimal_rate", *["median_score"] * (_score(study) != "δ"))
    rows: list[list[Cell]] = [
        [name, row.elections, *row.rates.values(), *(getattr(row, figure) for figure in figures)]
        for name, row in study.methods.items()
    ]
    rates = [tally.rate for tally in study.attainable.values()]
    rows.append(["attainable", study.elections, *rates, *[None] * len(figures)])
    return Table(["method", "elections", *study.settings.axioms, *figures], rows)


def _delta(value: Fraction | None) -> Cell:
    if value is None:
        return None
    whole, _, decimals = show(value, 3).partition(".")
    return Shown(value, f"{whole}.{decimals:0<3}")


def _percent(value: Fraction | None) -> Cell:
    """To one decimal, or to as many as keep it from a false 0 or 100.

    >>> [_percent(Fraction(*parts)).text for parts in [(200, 3), (99_999, 1_000), (1, 100), (5, 1)]]
    ['66.7', '99.999', '0.01', '5']
    """
    if value is None:
        return None
    places = 1
    while 0 < value < 100 and round(value, places) in (0, 100):
        places += 1
    return Shown(value, show(round(value, places), places))


def _p(value: float, tone: Tone = "") -> Cell:
    return Shown(value, "<0.001" if value < 0.001 else f"{value:.3f}", tone)


def study_document(study: Study) -> dict[str, Any]:
    return {
        "command": "study",
        "source": study.source,
        "elections": study.elections,
        "require": list(study.settings.require),
        "time_limit": study.settings.time_limit,
        "engine": study.settings.engine,
        "objective": study.settings.objective,
        "statuses": {str(status): count for status, count in study.statuses.items()},
        "methods": {name: _summary_document(row) for name, row in study.methods.items()},
        "attainable": {
            axiom: {"rate": _number(tally.rate), **tally._asdict()}
            for axiom, tally in study.attainable.items()
        },
        "tests": [asdict(test) | {"significant": test.significant} for test in study.tests],
        "failures": [{"name": name, "reason": reason} for name, reason, _ in study.failures],
        "unfinished": study.unfinished,
        "notices": list(study.notices),
        "results": [outcome.document() for outcome in study.outcomes],
    }


def _summary_document(row: Summary) -> dict[str, Any]:
    return {
        "elections": row.elections,
        "rates": {axiom: _number(rate) for axiom, rate in row.rates.items()},
        "undecided": {axiom: t.undecided for axiom, t in row.tallies.items() if t.undecided},
        **both("median_delta", row.median_delta),
        **both("median_score", row.median_score),
        **both("max_delta", row.max_delta),
        **both("median_gap", row.median_gap),
        **both("max_gap", row.max_gap),
        "optimal_rate": _number(row.optimal_rate),
    }


def _number(value: Fraction | None) -> int | float | None:
    return None if value is None else number(value)
