"""Finding, round after round, every party with the best claim.

Weights are in the election's whole units, or 1 if the method is unweighted.
"""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from fractions import Fraction

from wsam_opt.election import Election
from wsam_opt.methods.catalogue import HuntingtonHill, Method
from wsam_opt.methods.kinds import RoundMethod
from wsam_opt.methods.own import DivisorMethod

_FEW_PARTIES = 24
_ROUNDING = Fraction(1, 10**14)  # what a few operations on floats may lose


class Ranking:
    """Who leads, whatever the parties hold. It keeps no state, so a search can branch on it."""

    def __init__(self, election: Election, method: RoundMethod) -> None:
        self.election, self.method, self.votes = election, method, election.scaled.votes
        figures = election.tiebreak or (0,) * len(self.votes)
        # The tie-break: the higher figure, then more votes, then the order of the list.
        self.order = sorted(
            (party for party, vote in enumerate(self.votes) if vote),
            key=lambda party: (-figures[party], -self.votes[party]),
        )
        self._tops: Sequence[int] = self.votes
        if isinstance(method, HuntingtonHill):
            self._tops = [vote * vote for vote in self.votes]
        elif isinstance(method, Method) and method.halves is None:
            self._tops = [1] * len(self.votes)
        first = method.first_divisor if isinstance(method, Method) else None
        # Whether a claim is the same, whichever seat is on offer.
        self.ignores_seat = (
            isinstance(method, Method) and not first and not (method.halves and method.weighted)
        )
        # Whether a win always weakens the claim to an equal seat. Sainte-Laguë's next divisor is 3.
        self._claims_fall = not method.is_own and (first or 1) < 3

    def best(self, held: Sequence[int], weight: int, parties: Sequence[int]) -> list[int]:
        """Those of these parties that have the best claim, in the order given."""
        tops = self._tops
        leaders: list[int] = []
        least, per = 1, 0
        for party, divisor in zip(parties, self._divisors(held, weight, parties), strict=True):
            lead = least * tops[party] - divisor * per
            if lead > 0:
                leaders, least, per = [party], divisor, tops[party]
            elif lead == 0:
                leaders.append(party)
        return leaders

    def _divisors(self, held: Sequence[int], weight: int, parties: Sequence[int]) -> list[int]:
        """The least of these, over the party's entry in ``_tops``, leads."""
        method, scaled = self.method, self.election.scaled
        if not isinstance(method, Method):
            return [held[party] * (held[party] + weight) for party in parties]
        if method.halves is None:
            return [scaled.n * held[party] - scaled.targets[party] for party in parties]
        offset = method.halves * weight
        if method.first_divisor is None:
            return [2 * held[party] + offset for party in parties]
        top, bottom = method.first_divisor.as_integer_ratio()
        return [(2 * held[p] + offset) * bottom if held[p] else top * offset for p in parties]

    def is_near(self, held: Sequence[int], weight: int, tied: Sequence[int]) -> bool:
        """Whether these claims are equal only up to the rounding of floats."""
        return False

    def tie_outlasts(self, weight: int, next_weight: int) -> bool:
        """Whether the losers of a tie are sure to be the leaders for the next seat."""
        return self._claims_fall and (weight == next_weight or self.ignores_seat)


class _OwnRanking(Ranking):
    """For a user's own divisor, of which nothing can be assumed."""

    method: DivisorMethod

    def _keys(
        self, held: Sequence[int], weight: int, parties: Sequence[int]
    ) -> list[tuple[Fraction, bool]]:
        unit = self.election.scaled.unit if self.method.weighted else Fraction(1)
        divisors = (self.method._divisor(held[party] * unit, weight * unit) for party in parties)
        pairs = zip(parties, divisors, strict=True)
        return [(divisor / self.votes[party], rounded) for party, (divisor, rounded) in pairs]

    def best(self, held: Sequence[int], weight: int, parties: Sequence[int]) -> list[int]:
        if not parties:
            return []
        keys = self._keys(held, weight, parties)
        least = min(key for key, _ in keys)
        in_doubt = any(rounded and key == least for key, rounded in keys)
        close = least * (1 + _ROUNDING)
        return [
            party
            for party, (key, rounded) in zip(parties, keys, strict=True)
            if key <= (close if rounded or in_doubt else least)
        ]

    def is_near(self, held: Sequence[int], weight: int, tied: Sequence[int]) -> bool:
        return len({key for key, _ in self._keys(held, weight, tied)}) > 1


def ranking_for(election: Election, method: RoundMethod) -> Ranking:
    return (_OwnRanking if isinstance(method, DivisorMethod) else Ranking)(election, method)


class Contest:
    """The state of one run."""

    def __init__(self, ranking: Ranking) -> None:
        self.ranking, self.order = ranking, ranking.order
        self.held = [0] * len(ranking.votes)

    def leaders(self, weight: int) -> list[int]:
        """The parties with the best claim to a seat of this weight, in tie-break order."""
        return self.ranking.best(self.held, weight, self.order)

    def award(self, party: int, weight: int) -> None:
        self.held[party] += weight


class _HeapContest(Contest):
    """For claims that do not depend on the seat on offer. The least key leads."""

    def __init__(self, ranking: Ranking, halves: int | None) -> None:
        super().__init__(ranking)
        self._scaled, self._halves, self._votes = ranking.election.scaled, halves, ranking.votes
        # Different fractions a/v and b/u are 1/(u·v) apart, so these floors order them exactly.
        self._precision = max(self._votes) ** 2
        self._rank = {party: rank for rank, party in enumerate(self.order)}
        self._heap = sorted((self._key(party), rank) for party, rank in self._rank.items())

    def _key(self, party: int) -> int:
        if self._halves is None:
            return self._scaled.n * self.held[party] - self._scaled.targets[party]
        return (2 * self.held[party] + self._halves) * self._precision // self._votes[party]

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


class _ShortlistContest(Contest):
    """With many parties, floats pick the few that might lead, and integers decide."""

    def __init__(self, ranking: Ranking) -> None:
        import numpy as np

        super().__init__(ranking)
        self._rank = {party: rank for rank, party in enumerate(self.order)}
        self._per_vote = np.array([1 / ranking.votes[party] for party in self.order])
        self._held = np.zeros(len(self.order))

    def leaders(self, weight: int) -> list[int]:
        method, held, per_vote = self.ranking.method, self._held, self._per_vote
        if isinstance(method, Method):
            keys = held + (method.halves or 0) * weight / 2
            keys *= per_vote
            if method.first_divisor:
                keys[held == 0] *= float(method.first_divisor)
        else:
            keys = (held * per_vote) * ((held + float(weight)) * per_vote)
        close = (keys <= keys[keys.argmin()] * (1 + 1e-12)).nonzero()[0]
        shortlist = [self.order[rank] for rank in close.tolist()]
        return shortlist if len(shortlist) == 1 else self.ranking.best(self.held, weight, shortlist)

    def award(self, party: int, weight: int) -> None:
        self.held[party] += weight
        self._held[self._rank[party]] = float(self.held[party])


def fastest_contest(ranking: Ranking) -> Contest:
    """For a run in which every party may take every seat."""
    if isinstance(ranking.method, Method) and ranking.ignores_seat:
        return _HeapContest(ranking, ranking.method.halves)
    if ranking.method.is_own or len(ranking.order) <= _FEW_PARTIES:
        return Contest(ranking)
    return _ShortlistContest(ranking)
