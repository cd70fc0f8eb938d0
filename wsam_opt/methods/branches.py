"""Every way in which a method's ties can go, and whether a tie matters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from wsam_opt.methods.contest import Ranking
from wsam_opt.methods.keeping import Keeper

# What each party holds as the method counts it, its total weight, and the counts of the rules.
State = tuple[tuple[int, ...], tuple[int, ...], tuple[int, ...]]

# Work is counted and not timed, so that every machine gives the same answers. One unit is about
# one party's claim in one round.
_WORK = 600_000
_WORK_A_STATE = 10  # beside its claims
_WORK_AN_OWN_CLAIM = 25
_LAST_ROUNDS, _WORK_A_LAST_ROUND = 24, 10_000  # early ties must not use up all that these need


class Tree:
    """The states that a method can pass through, turn by turn, with the turns counted from 0."""

    def __init__(self, ranking: Ranking, keeper: Keeper | None = None) -> None:
        self.ranking, self.keeper = ranking, keeper
        scaled = ranking.election.scaled
        self.weights = [scaled.weights[seat] for seat in scaled.heaviest_first]
        self.steps = self.weights if ranking.method.weighted else [1] * len(self.weights)

    def leaders(self, state: State, turn: int) -> list[int]:
        parties = self.ranking.order
        if self.keeper:
            shut = self.keeper.shut_out(turn, state[2])
            parties = [party for party in parties if party not in shut]
        return self.ranking.best(state[0], self.steps[turn], parties)

    def after(self, state: State, turn: int, party: int) -> State:
        held, totals, counts = state
        totals = _raised(totals, party, self.weights[turn])
        held = totals if self.steps is self.weights else _raised(held, party, 1)
        for at in self.keeper.raised_by(turn, party) if self.keeper else ():
            counts = _raised(counts, at, 1)
        return held, totals, counts

    def paths(self) -> Iterator[list[int]]:
        """The winner of each turn, under every way of breaking ties, the default way first."""
        nothing = (0,) * len(self.ranking.votes)
        start = (nothing, nothing, self.keeper.start if self.keeper else ())
        winners: list[int] = []
        waiting = [(0, start, party) for party in reversed(self.leaders(start, 0))]
        while waiting:
            turn, before, party = waiting.pop()
            winners[turn:] = [party]
            if turn + 1 == len(self.weights):
                yield winners[:]
                continue
            state = self.after(before, turn, party)
            waiting += [(turn + 1, state, p) for p in reversed(self.leaders(state, turn + 1))]


class Stakes:
    """Decides, for the ties of one run in their order, whether each is decisive.

    A tie is decisive if the final totals that can still be reached depend on who wins it.
    """

    def __init__(self, tree: Tree) -> None:
        self._tree, self._work_left = tree, _WORK
        ranking = tree.ranking
        per_claim = _WORK_AN_OWN_CLAIM if ranking.method.is_own else 1
        per_rule = 4 * len(tree.keeper.start) if tree.keeper else 0
        self._work_a_state = _WORK_A_STATE + per_claim * len(ranking.votes) + per_rule

    def without_search(self, turn: int, tied: int) -> bool | None:
        """The answer where the tied parties simply take the next seats, one each."""
        tree = self._tree
        last = min(turn + tied, len(tree.weights)) - 1
        if tree.keeper or not tree.ranking.tie_outlasts(tree.steps[turn], tree.steps[last]):
            return True if turn == last else None
        if last - turn + 1 < tied:
            return True  # one of them goes without
        if tree.weights[turn] == tree.weights[last]:
            return False
        # Where seats are only counted, no later round makes up for the heavier seat.
        return None if tree.ranking.method.weighted else True

    def allowance(self, turn: int, tied: int) -> int:
        """The work that a search may do for this tie, or 0 if it could not even begin."""
        is_late = turn >= len(self._tree.weights) - _LAST_ROUNDS
        work = max(self._work_left // 2, _WORK_A_LAST_ROUND * is_late)
        return work if work >= 2 * tied * self._work_a_state else 0

    def search(self, state: State, turn: int, tied: Sequence[int]) -> bool | None:
        """None if the work that is allowed does not settle it."""
        floor = self._work_left - self.allowance(turn, len(tied))
        rest = (len(self._tree.weights) - turn) * self._work_a_state
        if 4 * rest < self._work_left - floor:
            # It is far cheaper to show that one vector of totals is out of some winner's reach.
            self._work_left -= rest
            goal = self._default_totals(state, turn)
            if goal and self._differ(state, turn, tied, (self._work_left + floor) // 2, goal):
                return True
        return self._differ(state, turn, tied, floor)

    def _default_totals(self, state: State, start: int) -> tuple[int, ...] | None:
        tree = self._tree
        for turn in range(start, len(tree.weights)):
            if not (leaders := tree.leaders(state, turn)):
                return None
            state = tree.after(state, turn, leaders[0])
        return state[1]

    def _differ(
        self, start: State, first: int, tied: Sequence[int], floor: int, goal: Sequence[int] = ()
    ) -> bool | None:
        """Follow all the winners at once. Each state has a bit for each winner that leads to it."""
        tree, everyone = self._tree, (1 << len(tied)) - 1
        states = {tree.after(start, first, party): 1 << at for at, party in enumerate(tied)}
        self._work_left -= len(tied) * self._work_a_state
        for turn in range(first + 1, len(tree.weights)):
            if all(winners == everyone for winners in states.values()):
                return False
            before, states = states, {}
            for state, winners in before.items():
                if self._work_left < floor:
                    return None
                leaders = tree.leaders(state, turn)
                self._work_left -= self._work_a_state
                if goal and not self._could_reach(state[1], goal, turn):
                    continue
                self._work_left -= self._work_a_state * max(0, len(leaders) - 1)
                for party in leaders:
                    after = tree.after(state, turn, party)
                    states[after] = states.get(after, 0) | winners
        by_totals: dict[tuple[int, ...], int] = {}
        for (_, totals, _), winners in states.items():
            by_totals[totals] = by_totals.get(totals, 0) | winners
        if goal:
            return by_totals.get(tuple(goal)) != everyone
        return any(winners != everyone for winners in by_totals.values())

    def _could_reach(self, totals: Sequence[int], goal: Sequence[int], turn: int) -> bool:
        """Whether each party lacks what some number of the remaining seats might weigh."""
        heaviest, lightest = self._tree.weights[turn], self._tree.weights[-1]
        lacks = (end - total for total, end in zip(totals, goal, strict=True))
        return all(lack >= 0 and lack // lightest * heaviest >= lack for lack in lacks)


def _raised(values: tuple[int, ...], at: int, by: int) -> tuple[int, ...]:
    return (*values[:at], values[at] + by, *values[at + 1 :])
