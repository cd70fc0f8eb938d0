"""The quick methods: the divisor methods, Greedy and the two-party constructions.

It imports ``axioms``, the model and ``core``.
"""

from wsam_opt.methods.catalogue import CATALOGUE, METHODS, DivisorMethod, method_name
from wsam_opt.methods.run import MethodAssignment, Round, Tie, all_outcomes, assign
from wsam_opt.methods.two_parties import two_party_assignment

__all__ = [
    "CATALOGUE",
    "METHODS",
    "DivisorMethod",
    "MethodAssignment",
    "Round",
    "Tie",
    "all_outcomes",
    "assign",
    "method_name",
    "two_party_assignment",
]
