"""Drawing the implications, with the stronger axioms above the weaker."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Collection, Mapping
from itertools import combinations
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.figure import Figure

Spot = tuple[int, int]  # column and row


def draw_hasse(
    figure: Figure, graph: nx.DiGraph[str], caption: str, dashed: Collection[tuple[str, str]] = ()
) -> None:
    from wsam_opt.report.render.figures import BLUE, GREY, INK

    spots = layout(graph)
    columns, rows = zip(*spots.values(), strict=True)
    most_lines = 1 + max(name.count(" = ") for name in spots)
    figure.set_figheight(0.6 + (0.7 + 0.2 * most_lines) * (max(rows) + 1))
    axes = figure.add_subplot()
    axes.set_axis_off()
    axes.set_xlim(min(columns) - 0.6, max(columns) + 0.6)
    axes.set_ylim(max(rows) + 0.5, -0.5)
    inches = figure.get_figwidth()
    title = textwrap.fill(caption, int(13 * inches))
    axes.set_title(title, fontsize="small", fontweight="normal", color=GREY)
    # A letter, with its share of the frame, is about 0.7 times as wide as its type is high.
    letters = max(10, *(len(name) for node in spots for name in node.split(" = ")))
    size = min(9, 72 * inches / (max(columns) - min(columns) + 1.2) / (0.7 * letters))
    frame = {"boxstyle": "round,pad=0.4", "facecolor": "white", "edgecolor": BLUE}
    boxes = {
        name: axes.text(
            *spot, name.replace(" = ", "\n= "), ha="center", va="center", size=size, bbox=frame
        )
        for name, spot in spots.items()
    }
    for stronger, weaker in graph.edges:
        ends = {
            "patchA": boxes[stronger].get_bbox_patch(),
            "patchB": boxes[weaker].get_bbox_patch(),
        }
        line = "--" if (stronger, weaker) in dashed else "-"
        arrow = {"arrowstyle": "-|>", "color": INK, "linestyle": line, **ends}
        axes.annotate("", spots[weaker], spots[stronger], arrowprops=arrow, zorder=4)


def layout(graph: nx.DiGraph[str]) -> dict[str, Spot]:
    """A row for each axiom, and a column that keeps the arrows short and clear of each other."""
    import networkx as nx

    layers = [sorted(layer, key=list(graph).index) for layer in nx.topological_generations(graph)]
    row = {name: depth for depth, layer in enumerate(layers) for name in layer}
    for name in reversed(row):
        row[name] = min((row[weaker] - 1 for weaker in graph[name]), default=row[name])
    order = list(nx.dfs_preorder_nodes(graph.to_undirected()))
    width = 1 + max(list(row.values()).count(depth) for depth in row.values())
    starts = (order[turn:] + order[:turn] for turn in range(len(order)))
    tried = (_improved(graph, _packed(start, row), width) for start in starts)
    return min(tried, key=lambda spots: _clutter(graph, spots))


def _packed(order: list[str], row: Mapping[str, int]) -> dict[str, Spot]:
    return {
        name: (sum(row[other] == row[name] for other in order[:at]), row[name])
        for at, name in enumerate(order)
    }


def _improved(graph: nx.DiGraph[str], spots: dict[str, Spot], width: int) -> dict[str, Spot]:
    """Move an axiom along its row, swapping with whatever is there, while that helps."""

    def moved(name: str, column: int) -> dict[str, Spot]:
        target = column, spots[name][1]
        swapped = {other: spots[name] for other, spot in spots.items() if spot == target}
        return spots | swapped | {name: target}

    while True:
        moves = (moved(name, column) for name in spots for column in range(width))
        best = min(moves, key=lambda option: _clutter(graph, option))
        if _clutter(graph, best) >= _clutter(graph, spots):
            return spots
        spots = best


def _clutter(graph: nx.DiGraph[str], spots: Mapping[str, Spot]) -> float:
    """Arrows through boxes weigh most, then crossings, then length."""
    arrows = [(spots[a], spots[b]) for a, b in graph.edges]
    through = sum(
        start[1] < y < end[1]
        and abs(start[0] + (end[0] - start[0]) * (y - start[1]) / (end[1] - start[1]) - x) < 0.6
        for start, end in arrows
        for x, y in spots.values()
    )
    crossings = sum(
        _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0
        for (a, b), (c, d) in combinations(arrows, 2)
    )
    return 100 * through + 10 * crossings + sum(math.dist(*arrow) for arrow in arrows)


def _side(a: Spot, b: Spot, c: Spot) -> int:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
