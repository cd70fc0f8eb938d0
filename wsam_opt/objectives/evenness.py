"""Evenness: the leximin order on the parties' rates, in whole numbers."""

from __future__ import annotations

from wsam_opt.core.scaled import Scaled
from wsam_opt.objectives.kinds import Totals


class Rates:
    """A *rank* is a whole number that orders the rates r/q exactly."""

    def __init__(self, scaled: Scaled) -> None:
        self._votes = scaled.votes
        self._precision = max(scaled.votes) ** 2

    def rank(self, party: int, total: int) -> int:
        return total * self._precision // self._votes[party]

    def least_total(self, party: int, rank: int) -> int:
        """The least total that gives the party this rank or a higher one."""
        return -(-rank * self._votes[party] // self._precision)

    def profile(self, totals: Totals) -> tuple[int, ...]:
        """The ranks from the lowest. Of two profiles, the greater is the evener."""
        return tuple(
            sorted(self.rank(p, totals[p]) for p, votes in enumerate(self._votes) if votes)
        )
