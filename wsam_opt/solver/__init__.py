"""The exact solver. A ``query`` is compiled, and the ``steps`` take turns on one shared ``search``.

It imports ``methods``, ``objectives``, ``axioms``, the model and ``core``, and reads no files.
"""

from wsam_opt.solver.api import assignments, compare, exists, frontier, solve, trade_off
from wsam_opt.solver.modelling import Model, export_model

__all__ = [
    "Model",
    "assignments",
    "compare",
    "exists",
    "export_model",
    "frontier",
    "solve",
    "trade_off",
]
