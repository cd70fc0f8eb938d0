"""Constraint propagation for the axioms, from the bundles already chosen to the later ones.

Given the totals, most axioms are thresholds on a party's lightest or heaviest seat. Whatever is
not covered here is left to the plain checkers, so a new axiom needs no entry.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from wsam_opt.solver.query import Query

Rate = tuple[int, int]  # weight for votes


class Thresholds(NamedTuple):
    worst: Rate | None  # the lowest rate so far, where envy counts
    envied: Rate  # the highest rate so far, each party without the seat that its axiom drops
    shortfall: int  # under WLQ-X-r, the most that a party lies below ⌊q⌋
    gain: int  # nobody may lie further below ⌊q⌋ + 1 than this

    @staticmethod
    def at_first(query: Query) -> Thresholds:
        return Thresholds(None, (0, 1), 0, query.scaled.omega + 1)

    def limits(self, query: Query, party: int) -> tuple[int, int, int | None]:
        """The party's least and greatest total, and the greatest without its lightest seat."""
        low, high, cap = query.floors[party] + 1 - self.gain, query.scaled.omega, None
        if "WUQ-X" in query.axioms:
            cap = query.ceilings[party] - 1
        if self.worst is not None:
            votes = query.scaled.votes[party]
            low = max(low, -(-self.envied[0] * votes // self.envied[1]))
            earned = self.worst[0] * votes // self.worst[1]
            high = earned + query.scaled.sums.prefix[1]
            if cap is not None and earned < cap and "WEFX" in query.axioms:
                cap = earned
        return low, high, cap

    def lightest(self, query: Query, party: int, total: int, cap: int | None) -> int:
        """The least weight of any seat of a party with this total."""
        lightest = 0 if cap is None else total - cap
        return max(lightest, self.shortfall + 1) if total > query.floors[party] else lightest

    def after(
        self, query: Query, party: int, total: int, weights: Sequence[int]
    ) -> Thresholds | None:
        """The thresholds once the party holds these weights, or None if it may not."""
        axioms = query.axioms
        if not axioms:
            return self
        worst, envied, shortfall, gain = self
        lightest, heaviest = (min(weights), max(weights)) if weights else (0, 0)
        short = query.floors[party] - total
        if short >= gain:
            return None
        if "WUQ-1" in axioms:
            rest = total - (lightest if "WUQ-X" in axioms else heaviest)
            if rest >= query.ceilings[party]:
                return None
        if "WPROP1" in axioms and not _lacks_only_enough(query, party, total, weights):
            return None
        if "WLQ-X-r" in axioms:
            if short < 0 and lightest <= shortfall:
                return None
            if weights and (short < 0 or "WLQ-X" in axioms):
                gain = min(gain, lightest)
            if "WLQ-X" not in axioms:
                shortfall = max(shortfall, short)
        if "WEF1" in axioms:
            votes = query.scaled.votes[party]
            rest = total - (lightest if "WEFX" in axioms else heaviest)
            if worst is None or total * worst[1] < worst[0] * votes:
                worst = total, votes
            if rest * envied[1] > envied[0] * votes:
                envied = rest, votes
            if envied[0] * worst[1] > worst[0] * envied[1]:
                return None
        return Thresholds(worst, envied, shortfall, gain)


def _lacks_only_enough(query: Query, party: int, total: int, weights: Sequence[int]) -> bool:
    """The two axioms on the seats that a party lacks: WLQ-X, and WPROP1 below WLQ-1."""
    if total >= query.floors[party]:
        return True
    everything = query.scaled.sums.weights
    short = query.floors[party] - total
    if "WLQ-X" in query.axioms:
        light = sum(weight <= short for weight in weights)
        return light == len(everything) or everything[-1 - light] > short
    held = sorted(weights, reverse=True)
    lacked = next(w for w, own in zip(everything, [*held, 0], strict=False) if w != own)
    return lacked > short if "WLQ-1" in query.axioms else total + lacked >= query.ceilings[party]


def lightest_allowed(
    query: Query, lows: Mapping[int, int], highs: Mapping[int, int]
) -> dict[int, int]:
    """A floor under each party's lightest seat, wherever its total lies within these limits."""
    votes, worst = query.scaled.votes, next(iter(highs))
    for party, high in highs.items():
        if high * votes[worst] < highs[worst] * votes[party]:
            worst = party
    shortfall = max(query.floors[party] - high for party, high in highs.items())
    lightest = dict.fromkeys(lows, 0)
    for party, low in lows.items():
        if "WEFX" in query.axioms:
            lightest[party] = low - highs[worst] * votes[party] // votes[worst]
        if "WUQ-X" in query.axioms:
            lightest[party] = max(lightest[party], low - query.ceilings[party] + 1)
        if "WLQ-X-r" in query.axioms and low > query.floors[party]:
            lightest[party] = max(lightest[party], shortfall + 1)
    return lightest
