"""One clock for everything that a query does."""

from __future__ import annotations

import math
import time
from numbers import Real

from wsam_opt.errors import InputError, OutOfTime

DEFAULT_TIME_LIMIT = 60.0


class Deadline:
    """The moment at which work must stop. ``None`` seconds means never."""

    def __init__(self, seconds: float | None = None) -> None:
        self._start = time.monotonic()
        self._end = math.inf if seconds is None else self._start + seconds

    @classmethod
    def from_limit(cls, time_limit: object) -> Deadline:
        """The deadline for a time limit that a user gave."""
        if time_limit is None:
            return cls()
        if isinstance(time_limit, Real) and not isinstance(time_limit, bool):
            seconds = float(time_limit)
            if seconds > 0:
                return cls(seconds)
        raise InputError(
            f"The time limit is {time_limit!r}. Give a number of seconds above 0, such as 60."
        )

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    @property
    def remaining(self) -> float:
        return max(0.0, self._end - time.monotonic())

    @property
    def expired(self) -> bool:
        return time.monotonic() >= self._end

    def check(self) -> None:
        if time.monotonic() >= self._end:
            raise OutOfTime("The time limit passed before the answer was known. Allow more time.")

    def hold_back(self, seconds: float) -> None:
        """End sooner, by at most a fifth, to leave time for work that cannot be cut short."""
        self._end -= min(seconds, self.remaining / 5)

    def share(self, fraction: float, at_most: float = math.inf) -> Deadline:
        """An earlier deadline that leaves time for what follows."""
        return Deadline(min(self.remaining * fraction, at_most))
