"""The quick methods: the divisor methods, Greedy, users' own, and the two-party constructions.

It imports ``axioms``, the model and ``core``.
"""

from wsam_opt.methods.catalogue import BY_NAME, CATALOGUE, METHODS, method_name, method_title
from wsam_opt.methods.kinds import (
    AnyMethod,
    MethodLike,
    as_method,
    marked_name,
    method,
    methods_by_name,
)
from wsam_opt.methods.own import DivisorMethod, ElectionMethod
from wsam_opt.methods.run import MethodAssignment, Round, Tie, all_outcomes, assign
from wsam_opt.methods.two_parties import two_party_assignment

__all__ = [
    "BY_NAME",
    "CATALOGUE",
    "METHODS",
    "AnyMethod",
    "DivisorMethod",
    "ElectionMethod",
    "MethodAssignment",
    "MethodLike",
    "Round",
    "Tie",
    "all_outcomes",
    "as_method",
    "assign",
    "marked_name",
    "method",
    "method_name",
    "method_title",
    "methods_by_name",
    "two_party_assignment",
]
