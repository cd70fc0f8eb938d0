"""The assignments against which a saved claim of optimality or infeasibility is tested."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import takewhile

from wsam_opt.axioms import AXIOMS, meets
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.claims import all_assignments, quick_assignments
from wsam_opt.election import Assignment, Election
from wsam_opt.objectives import CATALOGUE, PaidIn

_MOST_TRIED = 20_000


class Rivals:
    """Every assignment of a small election. Of a larger one, those of a few methods."""

    def __init__(self, election: Election, objective: str, deadline: Deadline) -> None:
        self.election, self._deadline = election, deadline
        self.objective = (PaidIn if objective == PaidIn.name else CATALOGUE[objective])(election)
        parties = sum(map(bool, election.votes))
        self.are_all = parties ** min(len(election.seats), 64) <= _MOST_TRIED

    def loss(self, assignment: Assignment) -> Fraction:
        """The score, with its sign turned where higher is better."""
        return self.objective.sense * self.objective.score(assignment)

    def meets(self, assignment: Assignment, demands: Collection[str]) -> bool:
        """``demands`` are names of axioms and of the election's rules."""
        rules = (rule for rule in self.election.rules if str(rule) in demands)
        votes = self.election.votes
        return (
            all(owner is not None and votes[owner] for owner in assignment.owners)
            and all(rule.breach(assignment) is None for rule in rules)
            and meets(assignment, (name for name in AXIOMS if name in demands), self._deadline)
        )

    def meeting(self, demands: Collection[str]) -> Iterator[Assignment]:
        """Those that meet the demands, the best first."""
        for assignment in self._best_first:
            self._deadline.check()
            if self.meets(assignment, demands):
                yield assignment

    def up_to(self, loss: Fraction, demands: Collection[str]) -> list[Assignment]:
        return list(takewhile(lambda a: self.loss(a) <= loss, self.meeting(demands)))

    @cached_property
    def rounding_bound(self) -> Fraction:
        """A loss that none can beat. For δ, that of the quotas rounded by largest remainder."""
        if isinstance(self.objective, PaidIn):
            return max(self.election.total_weight - self.election.total_votes, Fraction(0))
        if self.objective.name != "delta":  # some rate is at least 1, and some at most 1
            return Fraction({"minimax": 1, "maximin": -1}.get(self.objective.name, 0))
        scaled = self.election.scaled
        remainders = sorted((target % scaled.n for target in scaled.targets), reverse=True)
        return scaled.delta(2 * sum(remainders[sum(remainders) // scaled.n :]))

    @cached_property
    def _best_first(self) -> list[Assignment]:
        election = self.election
        if self.are_all:
            assignments = list(all_assignments(election, self._deadline))
        else:
            assignments = [*quick_assignments(election), *filter(None, [election.present])]
        losses = {a.scaled_totals: a for a in assignments}.items()
        by_totals = {totals: self.loss(assignment) for totals, assignment in losses}
        return sorted(assignments, key=lambda a: by_totals[a.scaled_totals])
