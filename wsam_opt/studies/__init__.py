"""The methods, the present holders and the optimum over many elections.

It imports the ``solver``, ``formats`` and what lies below, and builds no pages.
"""

from wsam_opt.studies.families import FAMILIES, draw_elections
from wsam_opt.studies.result import Study
from wsam_opt.studies.run import study

__all__ = ["FAMILIES", "Study", "draw_elections", "study"]
