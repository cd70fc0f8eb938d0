"""The search for counterexamples, the atlas of all claims, and the check of saved answers."""

from wsam_opt.discovery.atlases import Atlas
from wsam_opt.discovery.audit import Verification
from wsam_opt.discovery.finding import Finding, SearchStatus
from wsam_opt.discovery.ranges import Range
from wsam_opt.discovery.search import refute
from wsam_opt.discovery.survey import atlas
from wsam_opt.discovery.verification import verify

__all__ = ["Atlas", "Finding", "Range", "SearchStatus", "Verification", "atlas", "refute", "verify"]
