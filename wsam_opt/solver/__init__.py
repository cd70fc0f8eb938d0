"""The exact solver. ``steps`` lists its shortcuts, and ``search`` is the state that they share."""

from wsam_opt.solver.api import compare, exists, export_model, frontier, solve

__all__ = ["compare", "exists", "export_model", "frontier", "solve"]
