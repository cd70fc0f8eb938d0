"""The inner loop of the search by moves, in arrays, so that Numba can compile it.

Each level serves one party. Its *degree* is the number of seats that it then gains or gives up.
Those that it gives up wait in a pool for a later party.
"""

from __future__ import annotations

from typing import NamedTuple

from wsam_opt.core.halves import Integers
from wsam_opt.solver.exhaustive.compiled import Compiled

POOL = SERVED = -1
EXHAUSTED, PAUSED, FOUND = range(3)
UNASKED, HEAVIEST, LIGHTEST = range(3)  # no axiom on envy, WEF1, and WEFX

Cursor = tuple[int, bool]  # the level, and whether its party and degree are chosen


class Terms(NamedTuple):
    """What is fixed. Seats come lightest first, and those of one kind together."""

    weights: Integers
    kinds: Integers
    allowed: Integers  # by party and seat
    n: int
    targets: Integers
    remainders: Integers  # of the targets, over n
    by_remainder: Integers  # the parties, largest first
    windows: Integers  # by party: its least and greatest total, and number of these seats
    lightest: Integers  # by party: the most that it holds without its lightest seat; WUQ-X
    lacked: Integers  # by party: the least that it holds with any other seat; WLQ-X
    most_degree: int
    votes: Integers
    bases: Integers  # by party: the weight of its fixed seats
    envy: int  # which seat an envied party may drop


class Path(NamedTuple):
    """The state of the search, with a row for each level."""

    owners: Integers
    totals: Integers
    counts: Integers
    degrees: Integers  # the least that is left to try for each party, or SERVED
    budgets: Integers  # changes to spare, seats in the pool, the excess and the deficit so far
    choices: Integers  # the party, its number of trades, the window of its gain, the place to go on
    seats: Integers  # that it could give up or gain, by rising gain
    sums: Integers  # of the first so many of those gains
    places: Integers  # among them, of those that it picks
    gained: Integers  # by the first so many that it picks
    rates: Integers  # as weight and votes: the lowest so far, and the highest less a dropped seat


def _search(
    terms: Terms, path: Path, cursor: Cursor, limit: int, most_steps: int
) -> tuple[int, int, Cursor]:
    """Go on to the next assignment within this excess. Also returns the steps that it took."""
    weights, kinds, allowed, n, targets, remainders, by_remainder = terms[:7]
    windows, lightest, lacked, most_degree, votes, bases, envy = terms[7:]
    owners, totals, counts, degrees, budgets, choices, seats, sums, places, gained, rates = path
    size, parties = len(weights), len(targets)
    gaps = targets.copy()

    def choose(level: int) -> bool:
        """The party of least degree, with its trades. False if the degrees outrun the changes.

        Of those, it takes one with few options: far from its quota, or with few seats.
        """
        party, needed, widest = -1, 0, -1
        for other in range(parties):
            if degrees[level, other] != SERVED:
                needed += degrees[level, other]
                gap = abs(n * totals[level, other] - targets[other])
                if most_degree < size:
                    gap = size - counts[level, other]
                lead = 1 if party < 0 else degrees[level, party] - degrees[level, other]
                if lead > 0 or (lead == 0 and gap > widest):
                    party, widest = other, gap
        is_last, spare, pool = level == parties - 1, budgets[level, 0], budgets[level, 1]
        if needed > 2 * spare * (not is_last) + pool:
            return False
        if is_last:
            degrees[level, party] = pool
        trades = 0
        if degrees[level, party]:
            for seat in range(size - 1, -1, -1):
                if owners[level, seat] == party and spare and not is_last:
                    seats[level, trades] = seat
                    sums[level, trades + 1] = sums[level, trades] - weights[seat]
                    trades += 1
            for seat in range(size):
                owner = owners[level, seat]
                is_free = owner == POOL or (spare > 0 and degrees[level, owner] != SERVED)
                if is_free and owner != party and allowed[party, seat]:
                    seats[level, trades] = seat
                    sums[level, trades + 1] = sums[level, trades] + weights[seat]
                    trades += 1
        low = max(windows[party, 0], -((limit - budgets[level, 3] - targets[party]) // n))
        high = min(windows[party, 1], (targets[party] + limit - budgets[level, 2]) // n)
        may_widen = low <= high  # the window that envy leaves grows with the degree
        if envy != UNASKED:
            # Of its lightest seats, it keeps one more than it can give up.
            drop, lost = max(weights[size - 1], bases[party]), min(spare, degrees[level, party])
            for seat in range(size if envy == LIGHTEST else 0):
                lost -= owners[level, seat] == party
                if lost < 0:
                    drop = weights[seat]
                    break
            low = max(low, -(-rates[level, 2] * votes[party] // rates[level, 3]))
            high = min(high, rates[level, 0] * votes[party] // rates[level, 1] + drop)
        choices[level, 0], choices[level, 1], choices[level, 4] = party, trades, 0
        choices[level, 2], choices[level, 3] = (
            low - totals[level, party],
            high - totals[level, party],
        )
        places[level, 0] = -1
        return bool(degrees[level, party] <= min(trades, most_degree) and may_widen)

    def pick(level: int, most: int) -> int:
        """The next trades whose gain fits. Returns the steps taken, negated if there are none."""
        party, trades, low, high = (
            choices[level, 0],
            choices[level, 1],
            choices[level, 2],
            choices[level, 3],
        )
        degree, at, steps = degrees[level, party], choices[level, 4], 1
        if degree == 0:
            places[level, 0] += 1
            return 1 if places[level, 0] == 0 and low <= 0 <= high else -1
        while at >= 0 and steps < most:
            steps += 1
            place, rest = places[level, at] + 1, degree - at - 1
            least = low - gained[level, at] - sums[level, trades] + sums[level, trades - rest]
            end = trades - rest
            while place < end:
                middle = (place + end) >> 1
                if sums[level, middle + 1] - sums[level, middle] < least:
                    place = middle + 1
                else:
                    end = middle
            if (
                place >= trades - rest
                or gained[level, at] + sums[level, place + rest + 1] - sums[level, place] > high
            ):
                at -= 1
                continue
            places[level, at] = place
            is_next = place == (places[level, at - 1] + 1 if at else 0)
            if is_next or kinds[seats[level, place]] != kinds[seats[level, place - 1]]:
                gained[level, at + 1] = (
                    gained[level, at] + sums[level, place + 1] - sums[level, place]
                )
                if not rest:
                    choices[level, 4] = at
                    return steps
                at += 1
                places[level, at] = place
        choices[level, 4] = at
        return -steps

    def serve(level: int) -> bool:
        """Fill in the next level. False if that breaks a limit."""
        party, below = choices[level, 0], level + 1
        spare, pool = budgets[level, 0], budgets[level, 1]
        for other in range(parties):
            totals[below, other], counts[below, other] = totals[level, other], counts[level, other]
            degrees[below, other] = degrees[level, other]
        for at in range(degrees[level, party]):
            seat = seats[level, places[level, at]]
            owner = owners[level, seat]
            if owner != party:
                counts[below, party] += 1
                totals[below, party] += weights[seat]
            if owner != POOL:
                counts[below, owner] -= 1
                totals[below, owner] -= weights[seat]
                degrees[below, owner] = max(0, degrees[below, owner] - 1)
                spare -= 1
            pool += int(owner == party) - int(owner == POOL)
        degrees[below, party] = SERVED
        gap = n * totals[below, party] - targets[party]
        budgets[below, 0], budgets[below, 1] = spare, pool
        budgets[below, 2] = budgets[level, 2] + max(0, gap)
        budgets[below, 3] = budgets[level, 3] + max(0, -gap)
        return bool(spare >= 0 and windows[party, 2] <= counts[below, party] <= windows[party, 3])

    def can_round(level: int) -> bool:
        """The rounding bound: the parties with the largest remainders take the units left over."""
        excess = budgets[level, 2]
        units = budgets[level, 3] - excess
        for party in range(parties):
            units += remainders[party] if degrees[level, party] != SERVED else 0
        for party in by_remainder:
            if units > 0 and degrees[level, party] != SERVED:
                units, excess = units - n, excess + n - remainders[party]
        return bool(excess + max(0, units) <= limit)

    def can_mend(level: int, side: int, over: int, moves: int) -> bool:
        """Whether so many moves might bring the excess (+1) or deficit (−1) within the limit."""
        for party in range(parties):
            gap = side * (n * totals[level, party] - targets[party])
            gaps[party] = max(0, gap) if degrees[level, party] != SERVED else 0
            over += gaps[party]
        for _ in range(moves):
            if over <= limit:
                break
            widest = 0
            for party in range(parties):
                widest = party if gaps[party] > gaps[widest] else widest
            mended = min(gaps[widest], n * weights[size - 1])
            gaps[widest] -= mended
            over -= mended
        return over <= limit

    def hand_over(level: int) -> bool:
        """Move the seats. False if the party's bundle then breaks an axiom."""
        party, below = choices[level, 0], level + 1
        for seat in range(size):
            owners[below, seat] = owners[level, seat]
        for at in range(degrees[level, party]):
            seat = seats[level, places[level, at]]
            owners[below, seat] = POOL if owners[level, seat] == party else party
        over, short = totals[below, party] - lightest[party], lacked[party] - totals[below, party]
        for seat in range(size):
            if weights[seat] >= max(over, short):
                break
            if weights[seat] < (over if owners[below, seat] == party else short):
                return False
        return True

    def is_unenvied(level: int) -> bool:
        """Work out the next level's rates. False if some served party then envies another."""
        party, below = choices[level, 0], level + 1
        total, drop = totals[below, party], bases[party]
        for at in range(size):
            seat = at if envy == LIGHTEST else size - 1 - at
            if owners[below, seat] == party:
                drop = weights[seat] if envy == LIGHTEST else max(drop, weights[seat])
                break
        for at in range(4):
            rates[below, at] = rates[level, at]
        if total * rates[level, 1] < rates[level, 0] * votes[party]:
            rates[below, 0], rates[below, 1] = total, votes[party]
        if (total - drop) * rates[level, 3] > rates[level, 2] * votes[party]:
            rates[below, 2], rates[below, 3] = total - drop, votes[party]
        return bool(rates[below, 2] * rates[below, 1] <= rates[below, 0] * rates[below, 3])

    (level, is_chosen), steps, outcome = cursor, 0, PAUSED
    while steps < most_steps and level >= 0 and outcome == PAUSED:
        if not is_chosen or not steps:  # the limit may have fallen since the last call
            is_open = (
                can_round(level)
                and can_mend(level, 1, budgets[level, 2], budgets[level, 0])
                and can_mend(level, -1, budgets[level, 3], budgets[level, 0] + budgets[level, 1])
                and (is_chosen or choose(level))
            )
            is_chosen = True
            if not is_open:
                level -= 1
                continue
            steps += 2 + choices[level, 1] // 8
        taken = pick(level, most_steps)
        steps += abs(taken) + 2
        party, below = choices[level, 0], level + 1
        if taken < 0:
            if choices[level, 4] < 0 or degrees[level, party] == 0:
                degrees[level, party] += 1
                is_chosen = False
        elif serve(level) and can_round(below) and hand_over(level):
            if envy != UNASKED and not is_unenvied(level):
                continue
            if below == parties:
                outcome = FOUND
            else:
                level, is_chosen = below, False
    # Not kept in an array: beside inner functions, Numba drops a store that nothing here reads.
    return EXHAUSTED if level < 0 else outcome, steps, (level, is_chosen)


search_moves = Compiled(_search, {})
