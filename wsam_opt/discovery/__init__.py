"""Claims about axioms and methods, the search for counterexamples, and the atlas of all claims.

It imports the ``solver`` and what lies below, and builds no pages.
"""

from wsam_opt.discovery.atlases import Atlas
from wsam_opt.discovery.finding import Finding, SearchStatus, Standing
from wsam_opt.discovery.ranges import Range
from wsam_opt.discovery.refuting import refute
from wsam_opt.discovery.survey import atlas

__all__ = ["Atlas", "Finding", "Range", "SearchStatus", "Standing", "atlas", "refute"]
