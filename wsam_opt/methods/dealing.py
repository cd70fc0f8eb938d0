"""One run of a method that hands out a seat a round."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Sequence

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.names import counted, join_names
from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.methods.branches import Stakes, Tree
from wsam_opt.methods.contest import Contest, fastest_contest, ranking_for
from wsam_opt.methods.keeping import Keeper
from wsam_opt.methods.kinds import RoundMethod
from wsam_opt.rules import Rule

# A round, the parties of its tie in winning order, and how many of them had already won.
# The rounds of one long tie share the list, or 1,000 equal parties would fill the memory.
TieRecord = tuple[int, tuple[str, ...], int]


class Dealing:
    """The run is made by ``run``, and leaves its record here. Turns are counted from 0.

    With ``weigh_ties``, or with lots, it also works out which ties are decisive.
    """

    def __init__(
        self,
        election: Election,
        method: RoundMethod,
        seed: int | None = None,
        keep_rules: bool = False,
        lots: Sequence[str] | None = None,
        weigh_ties: bool = False,
    ) -> None:
        self._election, self._method, self._lots = election, method, lots
        self._random = None if seed is None else random.Random(seed)
        self._ranking = ranking = ranking_for(election, method)
        self._keeper = Keeper(election, ranking.order) if keep_rules and election.rules else None
        self._contest = Contest(ranking) if self._keeper else fastest_contest(ranking)
        self._counts = list(self._keeper.start) if self._keeper else []
        self._totals = [0] * len(election.parties)
        is_weighed = weigh_ties or lots is not None
        self._stakes = Stakes(Tree(ranking, self._keeper)) if is_weighed else None

        self.owners = [0] * len(election.seats)
        self.ties: list[TieRecord] = []
        self.decisive: dict[int, bool | None] = {}
        self.near: set[int] = set()
        self.drawn: set[int] = set()  # the turns that took one of the lots
        self.passed_over: dict[tuple[int, Rule], int] = {}  # the first turn in which it happened

    def run(self, deadline: Deadline, turns: int | None = None) -> Dealing:
        """Hand out all the seats, or only so many."""
        election, contest, keeper = self._election, self._contest, self._keeper
        weights, weighted = election.scaled.weights, self._method.weighted
        outlasts = self._ranking.tie_outlasts
        between_checks = 16 if keeper or self._method.is_own else 1024
        leaders: list[int] = []
        names: tuple[str, ...] = ()
        shut: dict[int, Rule] = {}
        won = previous = 0
        for turn, seat in enumerate(election.scaled.heaviest_first[:turns]):
            if turn % between_checks == between_checks - 1:
                deadline.check()
            weight = weights[seat] if weighted else 1
            if keeper:
                before, shut = shut, keeper.shut_out(turn, self._counts)
                won = won if before.keys() == shut.keys() else len(leaders)
            if won == len(leaders) or not outlasts(previous, weight):
                leaders = (
                    self._open_leaders(turn, weight, shut) if shut else contest.leaders(weight)
                )
                won = 0
                if len(leaders) > 1:
                    names = self._put_in_order(leaders, turn, weight)
            if len(leaders) - won > 1:
                if self._stakes and (drawn := self._weigh(self._stakes, turn, leaders, won)):
                    leaders, won = [leaders.pop(drawn), *leaders[won:]], 0
                    names = tuple(election.parties[party] for party in leaders)
                self.ties.append((turn, names, won))
            self.owners[seat] = winner = leaders[won]
            if keeper:
                self._keep_count(keeper, turn, weight, winner, shut)
            contest.award(winner, weight)
            self._totals[winner] += weights[seat]
            won, previous = won + 1, weight
        if self._lots is not None and len(self._lots) > len(self.drawn):
            raise InputError(
                f"The lots name {counted(len(self._lots), 'winner')}, but "
                f"{counted(len(self.drawn), 'tie needs', 'ties need')} a lot. "
                f"Leave out {join_names(self._lots[len(self.drawn) :])}, at the end. "
                "A tie that is not decisive, or that the tiebreak settles, takes none."
            )
        return self

    def _put_in_order(self, leaders: list[int], turn: int, weight: int) -> tuple[str, ...]:
        if self._ranking.is_near(self._contest.held, weight, leaders):
            self.near.add(turn)
        if self._random:
            self._random.shuffle(leaders)
            if figures := self._election.tiebreak:
                leaders.sort(key=figures.__getitem__, reverse=True)
        return tuple(self._election.parties[party] for party in leaders)

    def _weigh(self, stakes: Stakes, turn: int, leaders: list[int], won: int) -> int | None:
        """Note whether the tie is decisive. Returns where a lot's winner stands, unless first."""
        count = len(leaders) - won
        decisive = stakes.without_search(turn, count)
        if decisive is None and stakes.allowance(turn, count):
            state = (tuple(self._contest.held), tuple(self._totals), tuple(self._counts))
            decisive = stakes.search(state, turn, leaders[won:])
        self.decisive[turn] = decisive
        if self._lots is None or decisive is False:
            return None
        figures = self._election.tiebreak
        level = [p for p in leaders[won:] if not figures or figures[p] == figures[leaders[won]]]
        if len(level) == 1:
            return None
        at = leaders.index(self._lot(self._lots, turn, level))
        return at if at != won else None

    def _lot(self, lots: Sequence[str], turn: int, level: list[int]) -> int:
        election, number = self._election, len(self.drawn)
        names = join_names([election.parties[party] for party in level])
        tie = f"round {turn + 1:,}, where {names} are tied for {self._seat(turn)}"
        if number == len(lots):
            raise InputError(
                f"Another lot is needed for {tie}. Draw it, and add its winner to the lots."
            )
        winner = election.party_index.position(lots[number])
        if winner not in level:
            raise InputError(
                f'Lot {number + 1} names "{lots[number]}", but it is for {tie}. '
                "Name one winner for each decisive tie, in the order of the rounds."
            )
        self.drawn.add(turn)
        return winner

    def _open_leaders(self, turn: int, weight: int, shut: dict[int, Rule]) -> list[int]:
        able = [party for party in self._ranking.order if party not in shut]
        if able:
            return self._ranking.best(self._contest.held, weight, able)
        by_rule = defaultdict(list)
        for party in self._ranking.order:
            by_rule[str(shut[party])[:80]].append(self._election.parties[party])
        reasons = [f'{join_names(names, 4)} by "{rule}"' for rule, names in by_rule.items()]
        raise InputError(
            f"The method is stuck in round {turn + 1:,}: every party is shut out of "
            f"{self._seat(turn)}: {'; '.join(reasons[:6])}{'; ...' * (len(reasons) > 6)}. "
            "A method takes no seat back, so an assignment that keeps the rules may still exist. "
            "Use solve, which finds one or names the rules that conflict."
        )

    def _keep_count(
        self, keeper: Keeper, turn: int, weight: int, winner: int, shut: dict[int, Rule]
    ) -> None:
        ranking, held = self._ranking, self._contest.held
        for party, rule in shut.items():
            is_new = ranking.votes[party] and (party, rule) not in self.passed_over
            if is_new and party in ranking.best(held, weight, [party, winner]):
                self.passed_over[party, rule] = turn
        for at in keeper.raised_by(turn, winner):
            self._counts[at] += 1

    def _seat(self, turn: int) -> str:
        return f'the seat "{self._election.seats[self._election.scaled.heaviest_first[turn]]}"'
