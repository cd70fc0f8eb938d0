"""The fairness axioms. Each has a plain checker, and a formula written apart from it.

It imports the model and ``core``.
"""

from wsam_opt.axioms.catalogue import (
    AXIOMS,
    CATALOGUE,
    DEFAULT_AXIOMS,
    axiom,
    axiom_name,
    axiom_names,
    definition,
    in_order,
)
from wsam_opt.axioms.implications import implication_graph, implied_by
from wsam_opt.axioms.own import OwnAxiom, own_among
from wsam_opt.axioms.verdicts import Verdict, Verdicts, check, meets

__all__ = [
    "AXIOMS",
    "CATALOGUE",
    "DEFAULT_AXIOMS",
    "OwnAxiom",
    "Verdict",
    "Verdicts",
    "axiom",
    "axiom_name",
    "axiom_names",
    "check",
    "definition",
    "implication_graph",
    "implied_by",
    "in_order",
    "meets",
    "own_among",
]
