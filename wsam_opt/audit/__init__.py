"""``verify``: working out again all that a saved answer says, without CP-SAT.

It imports ``report``, to compare documents, and what lies below.
"""

from wsam_opt.audit.api import verify

__all__ = ["verify"]
