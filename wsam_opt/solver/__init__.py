"""The exact solver. ``pipeline`` lists its steps, and ``search`` is the state that they share."""

from wsam_opt.solver.api import ENGINES, compare, exists, export_model, frontier, solve
from wsam_opt.solver.preferences import PREFERENCES

__all__ = ["ENGINES", "PREFERENCES", "compare", "exists", "export_model", "frontier", "solve"]
