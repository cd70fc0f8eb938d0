"""The inner loop of the long search party by party, in arrays, so that Numba can compile it.

Each level serves one party, the smallest first. Row k of its tables has, as bits, the totals that
the k heaviest seats left can make.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wsam_opt.core.halves import Integers
from wsam_opt.solver.exhaustive.compiled import Compiled

SHARES = 1 << 10  # the bound weighs excess against deficit in so many parts
NO_CAP = 1 << 40
NONE = -1
_FAR = 1 << 52

# A party.
TARGET, VOTES, LOW, HIGH, FOLLOWS_TWIN = range(5)
# A level: what the earlier parties leave to it, as in ``Thresholds``, and how far it has come.
SEATS, WEIGHT, EXCESS, DEFICIT, WORST, WORST_VOTES, ENVIED, ENVIED_VOTES, GAIN = range(9)
LEAST, MOST, CAP, BELOW, ABOVE, TOTAL, PICKED, SHARE, FIELDS = range(9, 18)
# Which seat an axiom lets a party drop, if it is required.
UNASKED, HEAVIEST, LIGHTEST = range(3)
PAUSED, FOUND = range(2)


class Terms(NamedTuple):
    weights: Integers  # heaviest first
    parties: Integers
    n: int
    upper_quota: int  # WUQ-1 or WUQ-X
    envy: int  # WEF1 or WEFX
    has_lower_quota: bool  # WLQ-X


class Path(NamedTuple):
    """The state of the search, with a row for each level."""

    levels: Integers
    seats: Integers  # those that are left
    weights: Integers  # of those
    picks: Integers  # the party's places among them, the lightest first
    tables: NDArray[np.uint64]
    ups: Integers  # each later party's least excess, if it ends above its quota
    downs: Integers  # and its least deficit, if below


def _tabulate(path: Path, depth: int, top: int) -> int:
    """Fill the level's tables up to this total. Returns the effort."""
    tables, words, seats = path.tables[depth], (top >> 6) + 1, path.levels[depth, SEATS]
    for at in range(seats):
        weight, before, after = path.weights[depth, at], tables[at], tables[at + 1]
        far, left, right = weight >> 6, np.uint64(weight & 63), np.uint64(63 - (weight & 63))
        for word in range(min(far + 1, words)):
            after[word] = before[word]
        if far < words:
            after[far] |= before[0] << left
        # Slices and counting from 0 let the compiler use vector instructions.
        upper, lower, same, out = before[1:], before, before[far + 1 :], after[far + 1 :]
        for word in range(words - far - 1):
            out[word] = same[word] | upper[word] << left | lower[word] >> right >> np.uint64(1)
    return int(seats * (8 + words // 4))


def _makes(path: Path, depth: int, seats: int, total: int) -> bool:
    return bool(path.tables[depth, seats, total >> 6] >> np.uint64(total & 63) & np.uint64(1))


def _heavy_enough(path: Path, depth: int, weight: int) -> int:
    """How many of the seats left have this weight or more."""
    seats = int(path.levels[depth, SEATS])
    while seats and path.weights[depth, seats - 1] < weight:
        seats -= 1
    return seats


def _nearest(path: Path, depth: int, first: int, last: int, side: int, cap: int) -> int:
    """The first total on this way that a bundle makes, with ``cap`` or less beside its lightest."""
    total = first
    while side * total <= side * last:
        if not path.tables[depth, path.levels[depth, SEATS], total >> 6]:
            total = total | 63 if side > 0 else total & ~63
        elif _makes(path, depth, _heavy_enough(path, depth, total - cap), total):
            return total
        total += side
    return NONE


def _least_excess(path: Path, depth: int, excess: int, deficit: int, first: int) -> tuple[int, int]:
    """The rounding bound over the parties from ``first`` on, and the share that gives it.

    In the end, excess equals deficit. So any mean of the two bounds both, and each party adds at
    least the smaller of its two shares. That is concave in the share, so bisection finds the best.
    """
    low, high = 0, SHARES
    while True:
        share = (low + high) >> 1
        value, slope = share * excess + (SHARES - share) * deficit, excess - deficit
        for party in range(first, path.ups.shape[1]):
            up, down = path.ups[depth, party], path.downs[depth, party]
            if down == _FAR or (up != _FAR and share * up < (SHARES - share) * down):
                value, slope = value + share * up, slope + up
            else:
                value, slope = value + (SHARES - share) * down, slope - down
        if low >= high:
            return -(-value // SHARES), share
        low, high = (share + 1, high) if slope > 0 else (low, share)


def _open(terms: Terms, path: Path, depth: int, limit: int) -> int:
    """Bound the level, and ready it for its totals. Returns the effort, negative if it fails."""
    level, parties, n = path.levels[depth], terms.parties, terms.n
    seats, over, under = level[SEATS], limit - level[EXCESS], limit - level[DEFICIT]
    overflow = 0
    for at in range(min(seats, len(parties) - depth)):
        overflow += n * path.weights[depth, at] - parties[len(parties) - 1 - at, TARGET]
        if overflow > over:
            return -20
    top = min(level[WEIGHT], (parties[-1, TARGET] + over) // n)
    effort = _tabulate(path, depth, top) + 60 * (len(parties) - depth)
    lows, highs, heaviest, lightest = 0, 0, 0, NO_CAP
    for party in range(len(parties) - 1, depth - 1, -1):
        target, votes = parties[party, TARGET], parties[party, VOTES]
        floor, cap = target // n, (target - 1) // n if terms.upper_quota == LIGHTEST else NO_CAP
        low = max(parties[party, LOW], -((under - target) // n), floor + 1 - level[GAIN])
        high = min(parties[party, HIGH], top, (target + over) // n)
        if level[WORST_VOTES]:
            low = max(low, -(-level[ENVIED] * votes // level[ENVIED_VOTES]))
            earned = level[WORST] * votes // level[WORST_VOTES]
            high = min(high, earned + terms.weights[0])
            cap = min(cap, earned) if terms.envy == LIGHTEST else cap
        if party == depth:
            low, high = max(low, level[WEIGHT] - highs), min(high, level[WEIGHT] - lows)
            if parties[party, FOLLOWS_TWIN]:
                low = max(low, path.levels[depth - 1, TOTAL])
        effort += max(0, high - low) >> 5
        least = _nearest(path, depth, low, high, 1, cap)
        if least == NONE:
            return -effort
        most = _nearest(path, depth, high, least, -1, cap)
        below = _nearest(path, depth, min(floor, most), least, -1, cap)
        above = _nearest(path, depth, max(floor + 1, least), most, 1, cap)
        path.downs[depth, party] = _FAR if below == NONE else target - n * below
        path.ups[depth, party] = _FAR if above == NONE else n * above - target
        lows, highs = lows + least, highs + most
        heaviest, lightest = max(heaviest, most), min(lightest, least - cap)
        level[LEAST], level[MOST], level[CAP] = least, most, cap
        level[BELOW], level[ABOVE] = below, above
    if seats and (path.weights[depth, 0] > heaviest or path.weights[depth, seats - 1] < lightest):
        return -effort
    bound, share = _least_excess(path, depth, level[EXCESS], level[DEFICIT], depth)
    level[SHARE], level[TOTAL] = share, NONE
    return effort if bound <= limit else -effort


def _next_total(terms: Terms, path: Path, depth: int, limit: int) -> bool:
    """Go on to the total that adds least to the bound, of those not yet tried."""
    level, target = path.levels[depth], terms.parties[depth, TARGET]
    while level[BELOW] != NONE or level[ABOVE] != NONE:
        up, down = terms.n * level[ABOVE] - target, target - terms.n * level[BELOW]
        if level[BELOW] == NONE or (
            level[ABOVE] != NONE and level[SHARE] * up < (SHARES - level[SHARE]) * down
        ):
            down, level[TOTAL] = 0, level[ABOVE]
            level[ABOVE] = _nearest(path, depth, level[TOTAL] + 1, level[MOST], 1, level[CAP])
        else:
            up, level[TOTAL] = 0, level[BELOW]
            level[BELOW] = _nearest(path, depth, level[TOTAL] - 1, level[LEAST], -1, level[CAP])
        excess, deficit = level[EXCESS] + up, level[DEFICIT] + down
        if _least_excess(path, depth, excess, deficit, depth + 1)[0] <= limit:
            level[PICKED] = NONE
            return True
    level[TOTAL] = NONE
    return False


def _next_bundle(path: Path, depth: int) -> bool:
    """Go on to the total's next bundle. Those that spare the light seats come first."""
    level, weights, picks = path.levels[depth], path.weights[depth], path.picks[depth]
    allowed = _heavy_enough(path, depth, level[TOTAL] - level[CAP])
    picked, rest, place, goes_back = max(0, level[PICKED]), level[TOTAL], 0, level[PICKED] != NONE
    rest = 0 if goes_back else rest
    while rest or goes_back:
        if goes_back:
            if not picked:
                return False
            picked -= 1
            rest, place = rest + weights[picks[picked]], picks[picked] + 1
        end, goes_back = picks[picked - 1] if picked else allowed, True
        for at in range(place, end):
            # Of seats with one weight, it takes the last.
            is_last = at + 1 == end or weights[at + 1] != weights[at]
            if weights[at] <= rest and is_last and _makes(path, depth, at, rest - weights[at]):
                picks[picked] = at
                picked, rest, place, goes_back = picked + 1, rest - weights[at], 0, False
                break
    level[PICKED] = picked
    return True


def _take(terms: Terms, path: Path, depth: int) -> bool:
    """Hand the bundle out, and work out what the next level is left. False if an axiom fails."""
    level, after, picks = path.levels[depth], path.levels[depth + 1], path.picks[depth]
    total, picked, weights = level[TOTAL], level[PICKED], path.weights[depth]
    target, votes = terms.parties[depth, TARGET], terms.parties[depth, VOTES]
    lightest, heaviest = (weights[picks[0]], weights[picks[picked - 1]]) if picked else (0, 0)
    for field in range(LEAST):
        after[field] = level[field]
    if terms.upper_quota == HEAVIEST and terms.n * (total - heaviest) >= target:
        return False
    if terms.envy != UNASKED:
        rest = total - (lightest if terms.envy == LIGHTEST else heaviest)
        if not level[WORST_VOTES] or total * level[WORST_VOTES] < level[WORST] * votes:
            after[WORST], after[WORST_VOTES] = total, votes
        if rest * level[ENVIED_VOTES] > level[ENVIED] * votes:
            after[ENVIED], after[ENVIED_VOTES] = rest, votes
        if after[ENVIED] * after[WORST_VOTES] > after[WORST] * after[ENVIED_VOTES]:
            return False
    kept = 0
    for at in range(level[SEATS]):
        if picked and picks[picked - 1] == at:
            picked -= 1
        else:
            path.seats[depth + 1, kept] = path.seats[depth, at]
            path.weights[depth + 1, kept] = weights[at]
            kept += 1
    after[SEATS], after[WEIGHT] = kept, level[WEIGHT] - total
    after[EXCESS] += max(0, terms.n * total - target)
    after[DEFICIT] += max(0, target - terms.n * total)
    if terms.has_lower_quota and lightest:
        after[GAIN] = min(level[GAIN], lightest)
    lacks_little = kept and total + path.weights[depth + 1, kept - 1] <= target // terms.n
    return not (terms.has_lower_quota and lacks_little)


def _advance(
    terms: Terms, path: Path, depth: int, limit: int, most_effort: int
) -> tuple[int, int, int]:
    """Search on. Returns why it stopped, the depth, which is −1 at the end, and the effort.

    The first level has no party yet if it comes as ``len(terms.parties)``.
    """
    effort = 0
    if depth == len(terms.parties):
        effort = _open(terms, path, 0, limit)
        depth, effort = 0 if effort > 0 else -1, abs(effort)
    while depth >= 0 and effort < most_effort:
        effort += 60
        if path.levels[depth, TOTAL] == NONE or not _next_bundle(path, depth):
            depth -= not _next_total(terms, path, depth, limit)
        elif _take(terms, path, depth):
            if max(path.levels[depth + 1, EXCESS], path.levels[depth + 1, DEFICIT]) > limit:
                path.levels[depth, TOTAL] = NONE
            elif depth + 1 == len(terms.parties):
                return FOUND, depth, effort
            else:
                spent = _open(terms, path, depth + 1, limit)
                depth, effort = depth + (spent > 0), effort + abs(spent)
    return PAUSED, depth, effort


_HELPERS = _tabulate, _makes, _heavy_enough, _nearest, _least_excess, _open
ADVANCE = Compiled(_advance, {f: f for f in (*_HELPERS, _next_total, _next_bundle, _take)})
