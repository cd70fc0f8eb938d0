"""Telling the user what was assumed or left out."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable


class InputNotice(UserWarning):
    """A warning that something in the input was left out, or taken in one of several ways.

    ``load`` and ``Election`` give one for a row of totals, a guessed encoding, a party below the
    threshold and the like. The election keeps their texts in ``notices``, and its reports repeat
    them. To stop at any, use ``warnings.simplefilter("error", InputNotice)``.
    """


def give_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        warnings.warn(notice, InputNotice, stacklevel=_levels_to_caller())


def _levels_to_caller() -> int:
    """How far up the stack the first frame outside this package is."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("wsam_opt."):
        level, frame = level + 1, frame.f_back
    return level
