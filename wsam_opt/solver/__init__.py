"""The exact solver. A ``query`` is compiled, and the ``steps`` take turns on one shared ``search``.

It imports ``methods``, ``objectives``, ``axioms``, the model and ``core``, and reads no files.
"""

from wsam_opt.solver.api import compare, exists, export_model, frontier, solve, trade_off

__all__ = ["compare", "exists", "export_model", "frontier", "solve", "trade_off"]
