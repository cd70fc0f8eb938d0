"""The charts of the pages. They are drawn, and matplotlib loaded, only when a format needs them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from wsam_opt.core.exact import show, show_apart
from wsam_opt.core.names import counted
from wsam_opt.election import Assignment, Election
from wsam_opt.report import words
from wsam_opt.report.page import Chart
from wsam_opt.report.units import with_unit
from wsam_opt.report.wording import AMOUNT_COLUMNS, Wording

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_BARS = 40
_THINNEST = 1 / 200  # of the longest bar; thinner seats are drawn as one piece


class Piece(NamedTuple):
    length: float
    label: str = ""
    stands_out: bool = False


class Bar(NamedTuple):
    name: str
    pieces: Sequence[Piece]
    remark: str  # printed at its end
    quota: float | None = None
    before: float | None = None

    @property
    def end(self) -> float:
        return max(sum(piece.length for piece in self.pieces), self.quota or 0)


class BarChart(NamedTuple):
    title: str
    subtitle: str
    axis: str
    bars: Sequence[Bar]
    legend: tuple[str, str] = ("", "")  # for the plain pieces, and for those that stand out
    quota: str = "Quota"
    unnamed: str = "{} seats are too narrow to name."


def seats_chart(assignment: Assignment, caption: str) -> Chart:
    """Each party's seats, heaviest first, stacked against its quota."""
    election = assignment.election
    parties, cut = _largest(election)
    present = election.present if assignment.moves else None
    held, quotas = assignment.representation, election.quotas
    thinnest = float(max(*held, *quotas)) * _THINNEST
    if float(election.weights[election.scaled.heaviest_first[-1]]) < thinnest:
        cut += " Seats too light to see are joined."

    def chart(wording: Wording) -> BarChart:
        bars = [
            Bar(
                election.parties[party],
                _pieces(assignment, party, present, thinnest, wording),
                " of ".join(
                    with_unit(n, wording.sign) for n in show_apart(held[party], quotas[party])
                ),
                float(quotas[party]),
                None if present is None else float(present.representation[party]),
            )
            for party in parties
        ]
        legend = ("Seat", "") if present is None else ("Seat kept", "Seat gained")
        axis = "Weight held, against the quota"
        axis += wording.unit and f" ({wording.unit})"
        return BarChart(words.title(election), caption + cut, axis, bars, legend)

    description = "Each bar stacks a party's seats by weight, and the upright line is its quota."
    return _drawn(chart, description + cut)


def quota_chart(election: Election, caption: str) -> Chart:
    parties, cut = _largest(election)
    values = [(election.parties[party], election.quotas[party], "") for party in parties]
    return value_chart(words.title(election), caption + cut, "Quota", values)


def value_chart(
    title: str,
    subtitle: str,
    axis: str,
    values: Sequence[tuple[str, Fraction | None, str]],
    highlight: str = "",
) -> Chart:
    """One bar for each name, value and remark. The one named ``highlight`` stands out."""
    places = 4 if axis.endswith("rate") else 2  # rates lie near 1

    def chart(wording: Wording) -> BarChart:
        unit, sign = (wording.unit, wording.sign) if axis in AMOUNT_COLUMNS else ("", "")
        bars = [
            Bar(name, [], remark)
            if value is None
            else Bar(
                name,
                [Piece(float(value), stands_out=name == highlight)],
                f"{with_unit(show(value, places), sign)} {remark}".strip(),
            )
            for name, value, remark in values
        ]
        return BarChart(title, subtitle, axis + (unit and f" ({unit})"), bars)

    return _drawn(chart, "Each bar is as long as the figure that is printed beside it.")


def _drawn(make: Callable[[Wording], BarChart], description: str) -> Chart:
    def draw(wording: Wording, figure: Figure) -> None:
        from wsam_opt.report.render.bars import draw_bars

        chart, say = make(wording), wording.text
        reworded = chart._replace(
            title=wording.heading(chart.title),
            subtitle=say(chart.subtitle),
            axis=say(chart.axis),
            legend=(say(chart.legend[0]), say(chart.legend[1])),
            quota=say(chart.quota),
            unnamed=say(chart.unnamed),
        )
        draw_bars(figure, reworded)

    return Chart(partial(draw, Wording()), description, True, lambda own: partial(draw, own))


def _largest(election: Election) -> tuple[list[int], str]:
    """The parties that a chart has room for, and a remark if some are left out."""
    count = len(election.parties)
    if count <= _MOST_BARS:
        return list(range(count)), ""
    by_votes = sorted(range(count), key=election.scaled.votes.__getitem__, reverse=True)
    return by_votes[:_MOST_BARS], f" The {_MOST_BARS} largest of {count:,} parties are drawn."


def _pieces(
    assignment: Assignment,
    party: int,
    present: Assignment | None,
    thinnest: float,
    wording: Wording,
) -> list[Piece]:
    election = assignment.election
    pieces: list[Piece] = []
    thin: dict[bool, list[float]] = {False: [], True: []}
    for seat in assignment.bundles[party]:
        weight = float(election.weights[seat])
        gained = present is not None and present.owners[seat] != party
        if weight >= thinnest:
            pieces.append(Piece(weight, election.seats[seat], gained))
        else:
            thin[gained].append(weight)
    pieces += [
        Piece(sum(weights), wording.text(counted(len(weights), "light seat")), gained)
        for gained, weights in thin.items()
        if weights
    ]
    return sorted(pieces, key=lambda piece: piece.stands_out)
