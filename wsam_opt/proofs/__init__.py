"""Certificates of optimality and infeasibility, and the stand-alone checker that reads them.

``checker`` imports nothing of this package. The rest imports it, the model and ``core``.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wsam_opt.core.deadline import Deadline
    from wsam_opt.results import Result

__all__ = ["certify"]


def certify(result: Result, deadline: Deadline) -> dict[str, Any] | None:
    """The certificate of an "optimal" or "infeasible" result, ready for JSON.

    The checker has confirmed each claim under ``covers``, and ``uncovered`` lists the others. It is
    None for any other status, or if no proof was found in time. A result that turns out to be false
    raises ``InternalError``.

    >>> from wsam_opt import Election, solve
    >>> from wsam_opt.core.deadline import Deadline
    >>> certify(solve(Election([1, 1, 1], [2, 1]), "WUQo"), Deadline(10))["covers"]
    ['infeasibility', 'the conflict', "the conflict's minimality"]
    """
    from wsam_opt.proofs.certificates import make_certificate

    return make_certificate(result, deadline)
