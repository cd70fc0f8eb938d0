"""The objectives: what "closest to the quotas" may mean, and evenness among the optima.

It imports the model and ``core``.
"""

from wsam_opt.objectives.catalogue import (
    CATALOGUE,
    OBJECTIVES,
    Delta,
    Maximin,
    PaidIn,
    objective_name,
)
from wsam_opt.objectives.kinds import Additive, Bottleneck, Excess, Objective, Quadratic

__all__ = [
    "CATALOGUE",
    "OBJECTIVES",
    "Additive",
    "Bottleneck",
    "Delta",
    "Excess",
    "Maximin",
    "Objective",
    "PaidIn",
    "Quadratic",
    "objective_name",
]
