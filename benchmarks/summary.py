"""The tables and plots of the solvers' benchmark."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.contenders import CONTENDERS, DEFAULTS, ENGINE, OURS, TEXTBOOK
from wsam_opt.report.page import Chart
from wsam_opt.report.render.figures import GREY, PALETTE, render

GROWTH = "growth"
FAMILIES = ("bundestag", "committee", "skewed", "estate", "dense", "large", "wide", "coarse")
_LOOKS = {
    solver: {"color": colour, "linestyle": dashes, "label": solver}
    for solver, colour, dashes in zip(CONTENDERS, PALETTE, ("-", "--", "-.", ":"), strict=False)
}


@dataclass(frozen=True)
class Run:
    family: str
    query: int
    seats: int
    solver: str
    status: str
    is_proved: bool
    seconds: float  # to a proof, or else the time limit
    delta: float | None
    best: float | None  # the least δ that any solver found
    megabytes: float


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def duration(seconds: float) -> str:
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def tables(runs: Sequence[Run]) -> str:
    groups: dict[tuple[str, str], list[Run]] = {}
    for run in sorted(runs, key=lambda run: CONTENDERS.index(run.solver)):
        groups.setdefault((run.family, run.solver), []).append(run)
    families = dict.fromkeys(run.family for run in runs if run.family != GROWTH)
    speeds = [
        _speed(family, {solver: group for (f, solver), group in groups.items() if f == family})
        for family in families
        if (family, OURS) in groups and (family, TEXTBOOK) in groups
    ]
    details = [
        _detail(groups[family, solver])
        for family in families
        for solver in _LOOKS
        if (family, solver) in groups
    ]
    header = ["family", "solver", "proved", "time", "δ ÷ best", "nothing found", "wrong", "peak"]
    ratios = ["textbook ÷ ours", "least", "defaults ÷ ours", "textbook ÷ cp-sat", "least"]
    return markdown(["family", *ratios], speeds) + "\n" + markdown(header, details)


def _speed(family: str, groups: dict[str, list[Run]]) -> list[str]:
    def ratios(slow: str, fast: str, places: int) -> list[str]:
        pairs = zip(groups.get(slow, ()), groups.get(fast, ()), strict=False)
        if not (each := [first.seconds / second.seconds for first, second in pairs]):
            return ["", ""]
        return [f"{geometric_mean(each):,.{places}f}×", f"{min(each):,.1f}×"]

    defaults = ratios(DEFAULTS, OURS, 1)[0]
    return [family, *ratios(TEXTBOOK, OURS, 0), defaults, *ratios(TEXTBOOK, ENGINE, 0)]


def _detail(runs: Sequence[Run]) -> list[object]:
    unproved = [run for run in runs if not run.is_proved and run.delta is not None]
    gaps = [run.delta / run.best if run.best else math.inf if run.delta else 1 for run in unproved]
    return [
        runs[0].family,
        runs[0].solver,
        f"{sum(run.is_proved for run in runs)} of {len(runs)}",
        duration(geometric_mean(run.seconds for run in runs)),
        f"{median(gaps):,.1f}" if gaps else "",
        sum(not run.is_proved and run.delta is None for run in runs) or "",
        sum(run.status == "wrong" for run in runs) or "",
        f"{max(run.megabytes for run in runs):,.0f} MB",
    ]


def _save(draw: Callable[[Axes], None], path: Path) -> None:
    def fill(figure: Figure) -> None:
        figure.set_figheight(3.4)
        axes = figure.subplots()
        draw(axes)
        axes.grid()
        figure.legend(loc="outside right upper")

    path.write_bytes(render(Chart(fill, ""), path.suffix[1:]))


def _seconds_ticks(limit: float) -> tuple[list[float], list[str]]:
    ticks = [10.0**power for power in range(-3, int(math.log10(limit)) + 1)]
    return ticks, list(map(duration, ticks))


def draw_proofs(runs: Sequence[Run], limit: float, path: Path) -> None:
    """The share of its queries that each solver has proved, against time."""

    def draw(axes: Axes) -> None:
        for solver, look in _LOOKS.items():
            if own := [run for run in runs if run.solver == solver and run.family != GROWTH]:
                times = sorted(run.seconds for run in own if run.is_proved)
                shares = [100 * done / len(own) for done in range(len(times) + 1)]
                axes.step([5e-4, *times, limit], [*shares, shares[-1]], where="post", **look)
        axes.set(xscale="log", xlim=(5e-4, limit), ylim=(-2, 102), xlabel="Time a query")
        axes.set_xticks(*_seconds_ticks(limit))
        axes.set_title("Queries proved, in percent")

    _save(draw, path)


def draw_growth(runs: Sequence[Run], limit: float, path: Path) -> None:
    def draw(axes: Axes) -> None:
        for solver, look in _LOOKS.items():
            if own := [run for run in runs if run.solver == solver and run.family == GROWTH]:
                axes.plot([r.seats for r in own], [r.seconds for r in own], marker=".", **look)
        axes.axhline(limit, color=GREY, linewidth=0.8, label="time-out", zorder=1)
        axes.set(xscale="log", yscale="log", xlabel="Seats, with about √seats parties")
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.set_yticks(*_seconds_ticks(limit))
        axes.set_title("Time to prove the least δ")

    _save(draw, path)
