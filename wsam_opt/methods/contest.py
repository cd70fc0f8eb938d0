"""Finding, round after round, every party with the best claim."""

from __future__ import annotations

import heapq
from abc import ABC, abstractmethod
from fractions import Fraction

from wsam_opt.election import Election
from wsam_opt.methods.catalogue import DivisorMethod, Method

_FEW_PARTIES = 24


class Contest(ABC):
    """The state of one run. Weights are in the election's whole units, or 1 if unweighted."""

    def __init__(self, election: Election) -> None:
        self.votes = election.scaled.votes
        # The default tie-break: more votes first, then the order of the list.
        self.order = sorted(
            (party for party, vote in enumerate(self.votes) if vote), key=lambda p: -self.votes[p]
        )
        self.held = [0] * len(self.votes)

    @abstractmethod
    def leaders(self, weight: int) -> list[int]:
        """The parties with the best claim to a seat of this weight, in tie-break order."""

    def award(self, party: int, weight: int) -> None:
        self.held[party] += weight

    def tie_outlasts(self, weight: int, next_weight: int) -> bool:
        """Whether the losers of a tie are sure to be the leaders for the next seat."""
        return False


class _HeapContest(Contest):
    """For claims that do not depend on the seat on offer. The least key leads."""

    def __init__(self, election: Election, method: Method) -> None:
        super().__init__(election)
        self._scaled, self._halves = election.scaled, method.halves
        # Different fractions a/v and b/u are 1/(u·v) apart, so these floors order them exactly.
        self._precision = max(self.votes) ** 2
        self._rank = {party: rank for rank, party in enumerate(self.order)}
        self._heap = sorted((self._key(party), rank) for party, rank in self._rank.items())

    def _key(self, party: int) -> int:
        if self._halves is None:
            return self._scaled.n * self.held[party] - self._scaled.targets[party]
        return (2 * self.held[party] + self._halves) * self._precision // self.votes[party]

    def leaders(self, weight: int) -> list[int]:
        heap = self._heap
        key, rank = heapq.heappop(heap)
        leaders = [self.order[rank]]
        while heap and heap[0][0] == key:
            leaders.append(self.order[heapq.heappop(heap)[1]])
        return leaders

    def award(self, party: int, weight: int) -> None:
        self.held[party] += weight
        heapq.heappush(self._heap, (self._key(party), self._rank[party]))

    def tie_outlasts(self, weight: int, next_weight: int) -> bool:
        return True


class _ScanContest(Contest):
    """For the least (2g + halves·w) / v, which changes with the seat on offer."""

    def __init__(self, election: Election, halves: int) -> None:
        super().__init__(election)
        self._halves = halves

    def _shortlist(self, weight: int) -> list[int]:
        return self.order

    def leaders(self, weight: int) -> list[int]:
        held, votes, offset = self.held, self.votes, self._halves * weight
        leaders: list[int] = []
        top, bottom = 1, 0
        for party in self._shortlist(weight):
            divisor = 2 * held[party] + offset
            lead = top * votes[party] - divisor * bottom
            if lead > 0:
                leaders, top, bottom = [party], divisor, votes[party]
            elif lead == 0:
                leaders.append(party)
        return leaders

    def tie_outlasts(self, weight: int, next_weight: int) -> bool:
        return weight == next_weight


class _ShortlistContest(_ScanContest):
    """With many parties, floats pick the few that might lead, and integers decide."""

    def __init__(self, election: Election, halves: int) -> None:
        import numpy as np

        super().__init__(election, halves)
        self._rank = {party: rank for rank, party in enumerate(self.order)}
        self._per_vote = np.array([1 / self.votes[party] for party in self.order])
        self._divisors = np.zeros(len(self.order))

    def _shortlist(self, weight: int) -> list[int]:
        keys = (self._divisors + float(self._halves * weight)) * self._per_vote
        close = (keys <= keys[keys.argmin()] * (1 + 1e-12)).nonzero()[0]
        return [self.order[rank] for rank in close.tolist()]

    def award(self, party: int, weight: int) -> None:
        self.held[party] += weight
        self._divisors[self._rank[party]] = float(2 * self.held[party])


class _CustomContest(Contest):
    """For a user's own divisor, of which nothing can be assumed."""

    def __init__(self, election: Election, method: DivisorMethod) -> None:
        super().__init__(election)
        self._election, self._method = election, method
        self._unit = election.scaled.unit if method.weighted else Fraction(1)

    def leaders(self, weight: int) -> list[int]:
        unit = self._unit
        claims = {
            party: self._method.claim(self._election, party, self.held[party] * unit, weight * unit)
            for party in self.order
        }
        best = max(claims.values())
        return [party for party, claim in claims.items() if claim == best]


def contest_for(election: Election, method: Method | DivisorMethod) -> Contest:
    if isinstance(method, DivisorMethod):
        return _CustomContest(election, method)
    if not method.halves or not method.weighted:
        return _HeapContest(election, method)
    if len(election.parties) <= _FEW_PARTIES:
        return _ScanContest(election, method.halves)
    return _ShortlistContest(election, method.halves)
