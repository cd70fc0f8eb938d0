"""Axioms that users write: one function, run on plain numbers to check, and on symbols to search.

It imports the model, ``core`` and ``axioms.breach``.
"""

from wsam_opt.axioms.own.axiom import OwnAxiom, own_among

__all__ = ["OwnAxiom", "own_among"]
