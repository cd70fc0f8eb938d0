"""Which axioms imply which, where every seat is held by a party with votes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from wsam_opt.axioms.catalogue import CATALOGUE, definition

if TYPE_CHECKING:
    import networkx as nx


def implication_graph(*, whole_weights: bool = False) -> nx.DiGraph[str]:
    """The implications as a graph, whose transitive closure gives all of them.

    The two naive quotas imply others only where the weights are whole numbers.

    >>> sorted(implication_graph().successors("WEFX"))
    ['WEF1', 'WUQ-X']
    """
    import networkx as nx

    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(CATALOGUE)
    graph.add_edges_from((a, b) for a in CATALOGUE for b in _directly(a, whole_weights))
    return graph


def implied_by(axioms: Iterable[str], *, whole_weights: bool = False) -> frozenset[str]:
    """These axioms and all that follow from them. Spares each solve the import of networkx."""
    found: set[str] = set()
    waiting = list(axioms)
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            waiting.extend(_directly(name, whole_weights))
    return frozenset(found)


def _directly(name: str, whole_weights: bool) -> tuple[str, ...]:
    axiom = definition(name)
    return axiom.implies + (axiom.implies_if_whole if whole_weights else ())
