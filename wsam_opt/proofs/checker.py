"""Check a result of wsam-opt, and its certificate, without trusting wsam-opt.

    python THIS_FILE.py RESULT.json [--time-limit SECONDS]

Exit 0: the assignment and the status are confirmed. 1: something is wrong. 3: not decided.
It needs Python 3.11 and nothing else. docs/certificates.md says why each rule is sound.

A *rival* is an assignment that would make the status false. A *box* bounds each party's total, and
how many seats of each kind it holds. A proof starts from a box with every rival. Each step replaces
a box by others, of which one has a rival if the first had. If no box is left, there is no rival.
"""

import argparse
import json
import re
import sys
import time
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import accumulate, product
from math import ceil, floor, gcd, isqrt, lcm, prod
from operator import mul, sub
from pathlib import Path
from typing import Any, NamedTuple

MOST_BYTES, MOST_STEPS, MOST_ENTRIES = 50_000_000, 100_000, 4_000_000
FINE = 2**16  # prices are whole numbers of this fraction of a cost
NUMBER = re.compile(r"-?\d+(/[1-9]\d*|(\.\d{1,200})?([eE][+-]?\d{1,3})?)", re.ASCII)
KEYS = {  # any other might be a rule that this file does not know
    "": "format title source unit nouns parties seats apart together max_changes notices reading",
    "parties": "name votes min_seats max_seats wishes tiebreak",
    "seats": "name weight holder fixed barred tags",
}
ESTATE_KEYS = {
    "estate": "format title currency source creditors heirs assets cash debts apart together",
    "creditors": "name claim rank wishes min_seats max_seats",
    "heirs": "name share gifts wishes min_seats max_seats",
    "assets": "name value debt fixed barred tags",
    "cash": "name value",
    "debts": "name value",
}
# Each rule of inference, with the numbers of its arguments and of the boxes that it leaves.
STEPS = {"empty": (0, 0), "slope": (1, 1), "total": (2, 2), "count": (3, 2), "prices": (2, 0)}
ASIDES = {"conflict": "the conflict", "conflict_minimal": "the conflict's minimality"}
ASIDES |= {"relaxations": "the relaxations", "prefer": "the preference", "evenest": "evenness"}
ASIDES |= {"fewest_changes": "the fewest changes", "optima": "the list of optima"}
ADDED = "the added constraints"  # of a user's own model, which the file only counts

Tick = Callable[[int], None]  # is told of work done, and raises when the time is up
Row = tuple[dict[tuple[int, int], int], int]  # {(party, seat): ±1}, whose sum is at most the number
Counts = tuple[int, ...]  # a bundle, as its number of seats of each kind


class Wrong(Exception):
    """The file is malformed, says something false, or has a proof that fails."""


class Found(Wrong):
    """There is a rival. The second argument has its columns."""


class Undecided(Exception):
    """The check needs too much time or memory, or something that this file does not know."""


class Empty(Exception):
    """The box has no rival."""


def need(condition: object, fault: str) -> None:
    if not condition:
        raise Wrong(fault)


def afford(entries: int) -> None:
    if entries > MOST_ENTRIES:
        raise Undecided("The check needs too large a table.")


def field(saved: Any, key: str, kind: type, default: Any = None) -> Any:
    need(isinstance(saved, dict), f'There is no object where one with "{key}" should be.')
    value = default if saved.get(key) is None else saved[key]
    need(isinstance(value, kind), f'"{key}" is missing, or is not a {kind.__name__}.')
    return value


def several(saved: dict[str, Any], key: str) -> list[Any]:
    value = saved.get(key)
    return value if isinstance(value, list) else [] if value is None else [value]


def unknown_keys(election: dict[str, Any]) -> list[str]:
    places = {key: field(election, key, list) for key in ("parties", "seats")} | {"": [election]}
    keys = ((key, at) for at in places for x in places[at] if isinstance(x, dict) for key in x)
    return sorted({str(key) for key, at in keys if key not in KEYS[at].split()})


def number(value: Any) -> Fraction:
    need(NUMBER.fullmatch(str(value)), f"{value!r:.60} stands where a number should.")
    return Fraction(str(value))


def whole(value: Any, below: int | None = None) -> int:
    exact = number(value)
    need(exact.denominator == 1, f"{value!r:.60} is not a whole number.")
    need(below is None or 0 <= exact < below, f"{value!r:.60} is out of range.")
    return int(exact)


def position(names: dict[str, int], name: Any) -> int:
    need(isinstance(name, str) and name in names, f"No party or seat is called {name!r:.60}.")
    return names[name]


def coprime(values: list[Fraction]) -> tuple[list[int], Fraction]:
    """The values as whole multiples of the largest unit that divides them all."""
    common = 1
    for value in values:
        common = lcm(common, value.denominator)
        need(max(common, value.numerator) < 2**500, "The votes or weights have too many digits.")
    unit = Fraction(gcd(*(int(value * common) for value in values)), common)
    return [int(value / unit) for value in values], unit


def dot(left: Iterable[int], right: Iterable[int]) -> int:
    return sum(map(mul, left, right))


def first(low: int, high: int, holds: Callable[[int], bool]) -> int:
    """The least number from which on the condition holds, or high."""
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle + 1, high)
    return low


def subset_sums(seats: Iterable[tuple[int, int]], top: int, most_work: int, tick: Tick) -> Any:
    """From weights with their counts, a function that finds the sum nearest a goal, or None.

    It looks below (−1) or above (+1) a goal from 0 to top, and gives top + 1 for any sum past top.
    """
    kinds = [(w, min(count, top // w)) for w, count in seats if count]
    by_bits = sum(count for _, count in kinds) * (top // 1000 + 1) + top // 50
    by_halves = 20 * isqrt(prod(count + 1 for _, count in kinds))
    if min(by_bits, by_halves) > most_work:
        return None
    bits, halves = 1, [[0], [0]]  # bit t is set if some seats weigh t; or the sums of each half
    mask = (2 << top) - 1 if by_bits < by_halves else 0
    for w, count in kinds:
        half = min(halves, key=len)
        tick(count * (top // 1000 + 2 if mask else 4 * len(half)))
        for _ in range(count if mask else 0):
            bits |= (bits << w) & mask
        if not mask:
            afford(len(half) * count)
            half[:] = sorted({s + c * w for s in half for c in range(count + 1)})
            del half[bisect_right(half, top) :]
    left, right = halves

    def nearest(goal: int, side: int) -> int:
        tick(4 * len(left) + mask.bit_length() // 1000)
        if mask and side < 0:
            return (bits & ((2 << goal) - 1)).bit_length() - 1
        if mask:
            return goal + (rest & -rest).bit_length() - 1 if (rest := bits >> goal) else top + 1
        if side < 0:
            return max(a + right[bisect_right(right, goal - a) - 1] for a in left if a <= goal)
        sums = (a + right[bisect_left(right, goal - a)] for a in left if a + right[-1] >= goal)
        return min([top + 1, *sums])

    return cache(nearest)


class Holding(NamedTuple):
    """A party's votes, quota and total, and the extremes of the weights that it has and lacks."""

    v: int
    q: int
    r: int
    has: Sequence[int] = ()
    lacks: Sequence[int] = ()


OWN: dict[str, Callable[[Holding], bool]] = {  # for every party x
    "WLQ-X": lambda x: x.r >= x.q or all(x.r + w > x.q for w in x.lacks),
    "WLQ-1": lambda x: x.r >= x.q or any(x.r + w > x.q for w in x.lacks),
    "WPROP1": lambda x: x.r >= x.q or any(x.r + w >= x.q for w in x.lacks),
    "WUQ-X": lambda x: x.r <= x.q or all(x.r - w < x.q for w in x.has),
    "WUQ-1": lambda x: x.r <= x.q or any(x.r - w < x.q for w in x.has),
}
PAIRS: dict[str, Callable[[Holding, Holding], bool]] = {  # for every x, and every y with a seat
    "WLQ-X-r": lambda x, y: x.r >= x.q or y.r <= y.q or all(x.r + w > x.q for w in y.has),
    "WEFX": lambda x, y: all(x.r * y.v >= (y.r - w) * x.v for w in y.has),
    "WEF1": lambda x, y: any(x.r * y.v >= (y.r - w) * x.v for w in y.has),
    "WWEF1": lambda x, y: any(
        x.r * y.v >= (y.r - w) * x.v or (x.r + w) * y.v >= y.r * x.v for w in y.has
    ),
}
QUOTAS = {"WLQo": -1, "WLQ-floor": -1, "WUQo": +1, "WUQ-ceil": +1}  # lower and upper limits on r
AXIOMS = {*OWN, *PAIRS, *QUOTAS}


class Election:
    """Votes and weights as coprime whole numbers, and each rule as linear rows under its name."""

    def __init__(self, saved: dict[str, Any], tick: Tick) -> None:
        parties, seats = field(saved, "parties", list), field(saved, "seats", list)
        need(len(parties) <= 1000 and len(seats) <= 100_000, "The election is too large.")
        self.parties = {field(party, "name", str): p for p, party in enumerate(parties)}
        self.seats = {field(seat, "name", str): t for t, seat in enumerate(seats)}
        need(len(self.parties) + len(self.seats) == len(parties + seats), "A name is repeated.")
        for key in unknown_keys(saved):
            raise Undecided(f"The key {key!r:.60} in the election is unknown, and may be a rule.")
        votes = [number(party.get("votes")) for party in parties]
        weights = [number(seat.get("weight")) for seat in seats]
        need(any(votes) and min(votes) >= 0, "Votes are negative, or there are none.")
        need(weights and min(weights) > 0, "A weight is not positive, or there is no seat.")
        (self.votes, _), (self.weights, self.unit) = coprime(votes), coprime(weights)
        self.dues = [v / self.unit for v in votes]  # in an estate, the votes are amounts
        self.n, self.omega, self.tick = sum(self.votes), sum(self.weights), tick
        self.floors = [self.omega * v // self.n for v in self.votes]
        self.ceilings = [-(-self.omega * v // self.n) for v in self.votes]
        self.limit = cache(self._limit)
        self.rules: dict[str, list[Row]] = defaultdict(list)
        size = 0
        for name, terms, most in self._rows(saved, parties, seats):
            afford(size := size + len(terms))
            tick(len(terms))
            self.rules[name].append((terms, most))

    def _rows(self, saved: Any, parties: Any, seats: Any) -> Iterator[tuple[str, Any, int]]:
        def spelt(*names: str) -> str:
            quoted = ('"' + name.replace('"', '""') + '"' for name in names)
            return ",".join(q if re.search('[,="]', q[1:-1]) else q[1:-1] for q in quoted)

        for t, seat in enumerate(seats):
            for key, word, sign in (("fixed", "fix", -1), ("barred", "bar", +1)):
                for party in several(seat, key):
                    terms = {(position(self.parties, party), t): sign}
                    yield f"{word} {spelt(seat['name'])}={spelt(party)}", terms, min(sign, 0)
        for (p, party), sign in product(enumerate(parties), (-1, +1)):
            for rule in several(party, "min_seats" if sign < 0 else "max_seats"):
                count, counted, suffix = rule, list(range(len(seats))), ""
                if isinstance(rule, dict):
                    need(set(rule) == {"count", "among"}, 'A count needs "count" and "among".')
                    count, among = rule["count"], several(rule, "among")
                    counted = [t for t in counted if rule["among"] in several(seats[t], "tags")]
                    counted = counted or [position(self.seats, name) for name in among]
                    suffix = ":" + spelt(*map(str, among))
                name = f"{'min' if sign < 0 else 'max'}-seats {spelt(party['name'])}={count}"
                yield name + suffix, {(p, t): sign for t in counted}, sign * whole(count)
        for key in ("apart", "together"):
            for names in field(saved, key, list, []):
                need(isinstance(names, list), f'"{key}" is not a list of lists of seats.')
                group = [position(self.seats, name) for name in names]
                need(len(set(group)) == len(group) > 1, f'"{key}" needs different seats.')
                name = f"{key} {spelt(*names)}"
                for p in range(len(parties)):
                    if key == "apart":
                        yield name, {(p, t): 1 for t in group}, 1
                    else:  # whoever holds one of them holds the one before it, in a circle
                        for at, t in enumerate(group):
                            yield name, {(p, t): 1, (p, group[at - 1]): -1}, 0
        held = [(seat["holder"], t) for t, seat in enumerate(seats) if seat.get("holder")]
        kept = {(position(self.parties, holder), t): -1 for holder, t in held}
        for count in several(saved, "max_changes"):
            yield f"max-changes {count}", kept, whole(count) - len(kept)

    def _limit(self, axiom: str, p: int) -> int:
        """The least or the greatest total that one of the QUOTAS allows the party."""
        quota = self.unit * self.omega * self.votes[p] / self.n  # in the user's units
        if axiom in ("WLQ-floor", "WUQ-ceil"):
            lower = axiom == "WLQ-floor"
            return ceil(floor(quota) / self.unit) if lower else floor(ceil(quota) / self.unit)
        kinds, goal = Counter(self.weights).items(), self.floors[p]
        seats = len(self.weights) * self.votes[p] // self.n
        if axiom == "WUQo":
            top = self.ceilings[p] + max(self.weights)
            if nearest := subset_sums(kinds, top, 25_000_000, self.tick):
                return int(nearest(self.ceilings[p], +1))
        elif (most := sum(sorted(self.weights, reverse=True)[:seats])) <= goal:
            return most
        else:  # with more than that added to each weight, a sum also tells how many seats make it
            dearer, plus = [(w + most + 1, count) for w, count in kinds], most + 1
            if nearest := subset_sums(dearer, seats * plus + goal, 25_000_000, self.tick):
                return int(max(nearest(c * plus + goal, -1) - c * plus for c in range(seats + 1)))
        raise Undecided(f"The weights are too many and too large to work out {axiom}.")

    def holding(self, p: int, has: list[int], lacks: list[int]) -> Holding:
        """From sorted weights. Amounts are multiplied by n, so that the quota is whole."""
        ends = ([self.n * w for w in seats[:1] + seats[-1:]] for seats in (has, lacks))
        return Holding(self.votes[p], self.omega * self.votes[p], self.n * sum(has), *ends)

    def totals(self, holders: Any, demands: Iterable[str]) -> list[int]:
        """Each party's total in an assignment, which has to meet these axioms and rules."""
        need(isinstance(holders, list), "An assignment is missing.")
        need(len(holders) == len(self.seats), "An assignment has the wrong number of seats.")
        owners = [position(self.parties, name) for name in holders]
        need(all(self.votes[p] for p in owners), "A party with no votes holds a seat.")
        seats, held = sorted(zip(self.weights, owners, strict=True)), []
        for p in self.parties.values():
            self.tick(len(seats))
            has, lacks = [w for w, o in seats if o == p], [w for w, o in seats if o != p]
            held.append(self.holding(p, has, lacks))
        totals = [x.r // self.n for x in held]
        for name in demands:
            self.tick(len(totals))
            if name in OWN:
                met = all(map(OWN[name], held))
            elif name in PAIRS:
                met = all(PAIRS[name](x, y) for x in held for y in held if y.has)
            elif side := QUOTAS.get(name):  # ℓ° ≤ ⌊q⌋ and u° ≥ ⌈q⌉, which often spares the sums
                sure = {"WLQo": self.floors, "WUQo": self.ceilings}.get(name)
                rest = [
                    (p, r) for p, r in enumerate(totals) if not sure or side * (r - sure[p]) > 0
                ]
                met = all(side * r <= side * self.limit(name, p) for p, r in rest)
            else:
                rows = self.rules[name]
                met = all(sum(a[p, t] for p, t in a if owners[t] == p) <= most for a, most in rows)
            need(met, f"An assignment does not meet {name}.")
        return totals

    def objective(self, name: str) -> tuple[Any, Callable[[int, int], int], Fraction]:
        """Whether costs add or the worst counts; a party's cost of a total; the score of cost 1.

        Costs are whole and convex in the total, and those that add are never negative.
        """
        n, omega, unit, common = self.n, self.omega, self.unit, lcm(*filter(None, self.votes))
        q = [omega * v for v in self.votes]  # n times the quota
        per = [v and common // v for v in self.votes]  # 1/v, times common
        rate = Fraction(n, omega * common)
        step = lcm(*(due.denominator for due in self.dues)) if name == "paid-in" else 1
        dues = [int(due * step) for due in self.dues]
        table = {
            "paid-in": (sum, lambda p, r: max(0, step * r - dues[p]), unit / step),
            "delta": (sum, lambda p, r: abs(n * r - q[p]), unit / n / len(q)),
            "squares": (sum, lambda p, r: (n * r - q[p]) ** 2, (unit / n) ** 2),
            "sainte-lague": (sum, lambda p, r: (n * r - q[p]) ** 2 * per[p], unit * rate / n**2),
            "largest-gap": (max, lambda p, r: abs(n * r - q[p]), unit / n),
            "minimax": (max, lambda p, r: r * per[p], rate),
            "maximin": (max, lambda p, r: -r * per[p], -rate),
        }
        if name not in table:
            raise Undecided(f"The objective {name!r:.60} is unknown here.")
        return table[name]

    def score(self, objective: str, totals: list[int]) -> Fraction:
        combine, cost, worth = self.objective(objective)
        return worth * int(combine(cost(p, r) for p, r in enumerate(totals) if self.votes[p]))


class Column(NamedTuple):
    margin: int  # a bundle's value, less the least that its party can have
    team: list[int]  # the parties that may take it
    uses: list[tuple[int, int]]  # rows, and how much of each
    holding: Holding


class Box(NamedTuple):
    low: list[int]  # each party's total
    high: list[int]
    least: list[list[int]]  # each party's number of seats of each kind
    most: list[list[int]]

    def copy(self) -> "Box":
        return Box(self.low[:], self.high[:], *([row[:] for row in rows] for rows in self[2:]))

    def restrict(self, p: int, low: int, high: int) -> None:
        self.low[p], self.high[p] = max(self.low[p], low), min(self.high[p], high)
        if self.low[p] > self.high[p]:
            raise Empty

    def free(self, p: int) -> Counts:
        return tuple(map(sub, self.most[p], self.least[p]))


class Rivals:
    """The assignments that meet the demands and, if there is a bound, score better than it."""

    def __init__(self, e: Election, demands: Iterable[str], objective: str, bound: Any) -> None:
        self.e, self.demands, self.parties = e, set(demands), range(len(e.votes))
        rules = [(name, row) for name in sorted(self.demands) for row in e.rules.get(name, [])]
        # Seats are of one kind, and parties can be twins, only if no rule tells them apart.
        marks, kinds = defaultdict(list), defaultdict(list)
        for at, (_, (terms, _)) in enumerate(rules):
            for (p, t), sign in terms.items():
                marks[t].append((at, p, sign))
        for t in sorted(range(len(e.weights)), key=lambda t: -e.weights[t]):
            kinds[e.weights[t], *marks[t]].append(t)
        self.kinds = list(kinds.values())
        afford(len(self.kinds) * len(e.votes))
        self.weights = [e.weights[seats[0]] for seats in self.kinds]
        self.counts = [len(seats) for seats in self.kinds]
        kind = {seats[0]: j for j, seats in enumerate(self.kinds)}
        self.rows = [
            ([(p, kind[t], sign) for (p, t), sign in terms.items() if t in kind], most)
            for _, (terms, most) in rules
        ]
        personal = (row for name, row in rules if not name.startswith(("apart ", "together ")))
        self.named = {p for terms, _ in personal for p, _ in terms}
        self.sums = lru_cache(128)(self._sums)
        combine, self.plain_cost, worth = e.objective(objective)
        self.limit = None if bound is None else ceil(bound / worth) - 1  # on a rival's cost
        self.adds = bound is not None and combine is sum
        self.cap = FINE * self.limit if self.adds and self.limit is not None else 0

    def _sums(self, free: Counts, top: int) -> Any:
        return subset_sums(zip(self.weights, free, strict=True), top, 1_500_000, self.e.tick)

    def cost(self, p: int, total: int) -> int:
        """A rival's costs add up to at most the cap."""
        return FINE * self.plain_cost(p, total) if self.adds else 0

    def start(self) -> Box | None:
        e, high = self.e, [self.e.omega * (v > 0) for v in self.e.votes]
        m, none = len(high), [0] * len(self.kinds)
        box = Box([0] * m, high, [none] * m, [self.counts] * m).copy()
        try:
            for p in filter(e.votes.__getitem__, self.parties):
                for axiom in sorted(self.demands & QUOTAS.keys()):
                    limit = e.limit(axiom, p)
                    box.restrict(p, *((limit, e.omega) if QUOTAS[axiom] < 0 else (0, limit)))
                if self.limit is not None:
                    self.keep_below(box, p, self.plain_cost, self.limit)
        except Empty:
            return None
        return self.narrowed(box)

    def keep_below(self, box: Box, p: int, convex: Callable[[int, int], int], limit: int) -> None:
        low, high = box.low[p], box.high[p]
        best = first(low, high, lambda r: convex(p, r + 1) >= convex(p, r))
        above = first(best, high + 1, lambda r: convex(p, r) > limit)
        box.restrict(p, first(low, best, lambda r: convex(p, r) <= limit), above - 1)

    def narrowed(self, box: Box) -> Box | None:
        """The box, less some of what no rival has. None if that leaves nothing."""
        try:
            for _ in range(6):
                self.e.tick(20 * len(self.parties) * (20 + len(self.kinds)) + 30 * len(self.rows))
                before = box.copy()
                for cut in (self.by_rules, self.by_axioms, self.by_seats, self.by_totals):
                    cut(box)
                if box == before:
                    break
        except Empty:
            return None
        return box

    def slack(self, box: Box, row: int) -> int:
        terms, most = self.rows[row]
        return most - sum(box.least[p][j] if sign > 0 else -box.most[p][j] for p, j, sign in terms)

    def by_rules(self, box: Box) -> None:
        for row, (terms, _) in enumerate(self.rows):
            if (slack := self.slack(box, row)) < 0:
                raise Empty
            free: dict[tuple[int, int], list[int]] = defaultdict(list)
            for p, j, sign in terms:
                free[p, sign] += [self.weights[j]] * (box.most[p][j] - box.least[p][j])
            for (p, sign), weights in free.items():  # at most `slack` of them can go either way
                if (rest := sum(sorted(weights, reverse=True)[slack:])) and sign > 0:
                    box.restrict(p, 0, dot(box.most[p], self.weights) - rest)
                elif rest:
                    box.restrict(p, dot(box.least[p], self.weights) + rest, self.e.omega)
            for p, j, sign in terms:
                if sign > 0:
                    box.most[p][j] = min(box.most[p][j], box.least[p][j] + slack)
                else:
                    box.least[p][j] = max(box.least[p][j], box.most[p][j] - slack)

    def poorest(self, box: Box) -> int:
        voted = filter(self.e.votes.__getitem__, self.parties)
        return min(voted, key=lambda x: Fraction(box.high[x], self.e.votes[x]))

    def lightest(self, box: Box, p: int, x: int) -> Callable[[int], int]:
        """For each total of p, a weight that none of its seats is below. x has votes."""
        e, asks = self.e, self.demands
        short = max([0, *(e.floors[y] - box.high[y] for y in self.parties if y != p)])
        rest = e.ceilings[p] - 1 if "WUQ-X" in asks else e.omega
        rest = min(rest, box.high[x] * e.votes[p] // e.votes[x] if "WEFX" in asks else rest)
        since = 0 if "WLQ-X" in asks else e.floors[p] + 1 if "WLQ-X-r" in asks else e.omega + 1
        return lambda r: max(r - rest, short + 1 if r >= since else 1)

    def by_axioms(self, box: Box) -> None:
        e, asks, x, rate = self.e, self.demands, self.poorest(box), Fraction(0)
        for p in filter(e.votes.__getitem__, self.parties if asks & AXIOMS else ()):
            bar, v, low, high = self.lightest(box, p, x)(box.low[p]), e.votes[p], 0, e.omega
            box.most[p] = [min(c, c * (self.weights[j] >= bar)) for j, c in enumerate(box.most[p])]
            seats = list(zip(self.weights, box.least[p], box.most[p], self.counts, strict=True))
            heavy = max((w for w, _, most, _ in seats if most), default=0)
            light = min((w for w, least, _, _ in seats if least), default=heavy)
            lacked = max((w for w, least, _, count in seats if least < count), default=1)
            if "WLQ-X" in asks:
                lacked = min((w for w, _, most, count in seats if most < count), default=lacked)
            if asks & {"WLQ-X", "WLQ-X-r", "WLQ-1", "WPROP1"}:
                low = e.ceilings[p] - lacked
            if asks & {"WUQ-X", "WUQ-1"}:
                high = e.ceilings[p] - 1 + (light if "WUQ-X" in asks else heavy)
            if asks & {"WEFX", "WEF1"}:
                dropped = light if "WEFX" in asks else heavy
                high = min(high, box.high[x] * v // e.votes[x] + dropped)
                rate = max(rate, Fraction(box.low[p] - dropped, v))
            if "WWEF1" in asks:
                high = min(high, (box.high[x] * v + heavy * max(v, e.votes[x])) // e.votes[x])
            box.restrict(p, low, high)
        for p in self.parties:
            box.restrict(p, ceil(rate * e.votes[p]), e.omega)

    def by_seats(self, box: Box) -> None:
        """Every seat has one holder, and a party's seats weigh its total."""
        held, allowed = (map(sum, zip(*rows, strict=True)) for rows in (box.least, box.most))
        unclaimed, surplus = list(map(sub, self.counts, held)), list(map(sub, allowed, self.counts))
        for p, (least, most) in enumerate(zip(box.least, box.most, strict=True)):
            base, full = dot(least, self.weights), dot(most, self.weights)
            box.restrict(p, base, full)
            room, spare = box.high[p] - base, full - box.low[p]
            for j, (w, a, b) in enumerate(zip(self.weights, least, most, strict=True)):
                most[j] = min(b, a + unclaimed[j], a + room // w)
                least[j] = max(a, b - surplus[j], b - spare // w)
                if least[j] > most[j]:
                    raise Empty

    def nearest(self, box: Box, p: int, goal: int, side: int) -> int:
        """From a goal within p's range, skip totals on that side that its seats cannot make."""
        base = dot(box.least[p], self.weights)
        sums = self.sums(box.free(p), 1 << (box.high[p] - base).bit_length())
        return base + int(sums(goal - base, side)) if sums and goal >= base else goal

    def by_totals(self, box: Box) -> None:
        """Totals are sums of seats, and add up to ω."""
        spare, missing = sum(box.high) - self.e.omega, self.e.omega - sum(box.low)
        for p in self.parties:
            box.restrict(p, box.high[p] - spare, box.low[p] + missing)
            low, high = self.nearest(box, p, box.low[p], +1), self.nearest(box, p, box.high[p], -1)
            box.restrict(p, low, high)

    def twins(self, box: Box, p: int) -> list[int]:
        """The parties that can trade places with p, in this box. It is one of them."""
        same = (x for x in self.parties if all(part[x] == part[p] for part in (self.e.votes, *box)))
        return [x for x in same if x == p or not self.named & {x, p}]

    def cheapest(self, box: Box, p: int, slope: int) -> tuple[int, int]:
        """The least that p's cost less slope × total can be, and a total that has it."""
        low, high = box.low[p], box.high[p]
        self.e.tick(100 + 5 * len(self.kinds) + 10 * (high - low).bit_length())
        best = first(low, high, lambda r: self.cost(p, r + 1) - self.cost(p, r) >= slope)
        near = (self.nearest(box, p, best, side) for side in (-1, +1))
        totals = [r for r in near if low <= r <= high] or [best]
        return min((self.cost(p, r) - slope * r, r) for r in totals)

    def after(self, box: Box, step: list[Any]) -> list[Box]:
        """The boxes that replace this one, not yet narrowed."""
        rule, *given = step
        need(rule != "empty", "the box is not empty.")
        if rule == "prices":
            self.cover(box, *given)
            return []
        if rule == "slope":
            slope, box = whole(given[0]), box.copy()
            least = [self.cheapest(box, p, slope)[0] for p in self.parties]
            if (gap := self.cap - slope * self.e.omega - sum(least)) < 0:
                return [box._replace(high=[-1] * len(least))]
            for p in self.parties:
                self.keep_below(box, p, lambda p, r: self.cost(p, r) - slope * r, least[p] + gap)
            return [box]
        p, at = whole(given[0], len(self.parties)), whole(given[-1])
        below, above = box.copy(), box.copy()  # if any twin is above, let that be p
        for x in self.twins(box, p):
            if rule == "total":
                below.high[x], above.low[p] = min(box.high[p], at), max(box.low[p], at + 1)
            else:
                j = whole(given[1], len(self.kinds))
                below.most[x][j] = min(box.most[p][j], at)
                above.least[p][j] = max(box.least[p][j], at + 1)
        return [below, above]

    def cover(self, box: Box, prices: Any, tolls: Any) -> None:
        """Bound the cost by prices, and try all ways to deal out the bundles within the gap."""
        need(isinstance(prices, list) and len(prices) == len(self.kinds), "a price is missing.")
        need(isinstance(tolls, list) and len(tolls) == len(self.rows), "a toll is missing.")
        prices, tolls = list(map(whole, prices)), list(map(whole, tolls))
        need(min(tolls, default=0) >= 0, "a toll is negative.")
        own, gap = [prices[:] for _ in self.parties], self.cap - dot(prices, self.counts)
        for toll, (terms, most) in zip(tolls, self.rows, strict=True):
            gap += toll * most
            for p, j, sign in terms:
                own[p][j] -= toll * sign
        teams = defaultdict(list)  # twins at the same prices share one list of bundles
        for p in self.parties:
            teams[min(x for x in self.twins(box, p) if own[x] == own[p])].append(p)
        sacks = {p: Knapsack(self, box, p, own[p]) for p in teams}
        if not all(sack.offers for sack in sacks.values()):
            return
        least = {p: min(sack.offers)[0] for p, sack in sacks.items()}
        if (gap := gap - sum(least[p] * len(team) for p, team in teams.items())) < 0:
            return
        # A column uses up seats of each kind, one party of a team, and slack of the shared rows.
        shared = [i for i, (terms, _) in enumerate(self.rows) if len({t[0] for t in terms}) > 1]
        needs = [*self.counts, *map(len, teams.values()), *(self.slack(box, i) for i in shared)]
        columns = []
        for p, sack in sacks.items():
            for counts, value, holding in sack.bundles(least[p] + gap):
                uses = [*counts, *(x == p for x in teams), *(sack.spent(i, counts) for i in shared)]
                used = [(row, use) for row, use in enumerate(uses) if use]
                columns.append(Column(value - least[p], teams[p], used, holding))
                afford(len(columns) * max(20, sum(needs) // 4))
        self.deal(sorted(columns), needs, range(len(self.kinds), len(needs) - len(shared)), gap)

    def deal(self, columns: list[Column], needs: list[int], teams: range, gap: int) -> None:
        """Try all ways to give each party a column. A set of columns is the bits of a number."""
        margins, marks = [column.margin for column in columns], defaultdict(set)
        for at, column in enumerate(columns):
            for key in ((row, left) for row, use in column.uses for left in range(use)):
                marks[key].add(at)
        over: dict[tuple[int, int], int] = defaultdict(int)  # those that use more than is left
        for key, marked in marks.items():
            self.e.tick(len(columns))
            over[key] = int("".join("01"[at in marked] for at in range(len(columns)))[::-1], 2)

        def descend(live: int, needs: list[int], gap: int, chosen: list[Column]) -> None:
            self.e.tick(len(needs) * (4 + live.bit_length() // 1500))
            lists = [(live & over[row, 0], needs[row]) for row in teams if needs[row]]
            if not lists and not any(needs[: teams.start]):
                cost = sum(self.cost(c.team[0], c.holding.r // self.e.n) for c in chosen)
                if cost <= self.cap:
                    raise Found("an assignment exists that the result rules out.", chosen)
            if not lists or not all(own for own, _ in lists):
                return
            least = [margins[(own & -own).bit_length() - 1] for own, _ in lists]
            spare, live = gap - dot(least, (size for _, size in lists)), 0
            for (own, _), margin in zip(lists, least, strict=True):
                live |= own & ((1 << bisect_right(margins, margin + spare)) - 1)
            rows = (live & over[row, 0] for row in range(teams.stop) if needs[row])
            choices = min(rows, key=int.bit_count)  # some column has to serve the scarcest row
            while bit := choices & -choices:
                self.e.tick(30 + 10 * len(chosen))
                new, rest, left = columns[bit.bit_length() - 1], live, needs[:]
                for row, use in new.uses:
                    left[row] -= use
                    rest &= ~over[row, left[row]]
                pairs = ((new.holding, old.holding) for old in chosen)
                if all(self.agree(x, y) and self.agree(y, x) for x, y in pairs):
                    descend(rest, left, gap - new.margin, [*chosen, new])
                choices, live = choices ^ bit, live ^ bit

        descend((1 << len(columns)) - 1, needs, gap, [])

    def agree(self, x: Holding, y: Holding) -> bool:
        return not y.has or all(PAIRS[name](x, y) for name in self.demands & PAIRS.keys())


class Knapsack:
    """One party's bundles in a box. A bundle's *value* is its cost less the price of its seats."""

    def __init__(self, rivals: Rivals, box: Box, p: int, prices: list[int]) -> None:
        self.rivals, self.box, self.p, self.prices = rivals, box, p, prices
        weights, free, tick = rivals.weights, box.free(p), rivals.e.tick
        base, high = dot(box.least[p], weights), box.high[p]
        # tables[j] has the highest price of each total, with a choice among the j heaviest kinds.
        # Where weights are large, the tables stop halfway, and sets of lighter seats are listed.
        sizes = list(accumulate((count + 1 for count in free), mul, initial=1))
        is_small = (high - base) * sum(free) < min(MOST_ENTRIES // 2, 20 * isqrt(sizes[-1]))
        cut, size = len(free) if is_small else bisect_left(sizes, isqrt(sizes[-1])), 0
        self.tables = [{base: dot(box.least[p], prices)}]
        for j in range(cut):
            last = self.tables[-1]
            afford(size := size + free[j] * len(last))
            tick(3 * free[j] * len(last))
            self.tables.append(table := dict(last) if free[j] else last)
            for w, gain in ((c * weights[j], c * prices[j]) for c in range(1, free[j] + 1)):
                for r, price in last.items():
                    if r + w <= high and table.get(r + w, price + gain) <= price + gain:
                        table[r + w] = price + gain
        lights: list[tuple[int, int, Counts]] = [(0, 0, ())]
        for j in range(cut, len(free)):
            afford(2 * (free[j] + 1) * len(lights))
            tick(5 * (free[j] + 1) * len(lights))
            lights = [
                (r + c * weights[j], price + c * prices[j], (*rest, c))
                for r, price, rest in lights
                for c in range(min(free[j], (high - base - r) // weights[j]) + 1)
            ]
        # The least value, for each set of the lighter seats and each total of the others.
        self.offers: list[tuple[int, int, int, Counts]] = []
        lightest, totals = rivals.lightest(box, p, rivals.poorest(box)), sorted(self.tables[-1])
        falling = [-w for w in weights[:cut]]
        for r, price, rest in lights:
            fits = totals[bisect_left(totals, box.low[p] - r) : bisect_right(totals, high - r)]
            afford(8 * (len(self.offers) + len(fits)))
            tick(8 + 15 * len(fits))
            for total in fits:
                if total in self.tables[j := bisect_right(falling, -lightest(r + total))]:
                    value = rivals.cost(p, r + total) - price - self.tables[j][total]
                    self.offers.append((value, j, total, (0,) * (cut - j) + rest))

    def spent(self, row: int, counts: Counts) -> int:
        """How much of the row's slack the bundle takes."""
        least, most = self.box.least[self.p], self.box.most[self.p]
        terms = ((j, sign) for p, j, sign in self.rivals.rows[row][0] if p == self.p)
        return sum(counts[j] - least[j] if sign > 0 else most[j] - counts[j] for j, sign in terms)

    def bundles(self, limit: int) -> Iterator[tuple[Counts, int, Holding]]:
        """Each bundle of at most this value, unless it alone breaks a rule or an axiom."""
        rivals, box, p, tables, e = self.rivals, self.box, self.p, self.tables, self.rivals.e
        x, free = rivals.poorest(box), box.free(p)
        poorest = Holding(e.votes[x], e.omega * e.votes[x], e.n * box.high[x])
        rows = [i for i, (terms, _) in enumerate(rivals.rows) if any(t[0] == p for t in terms)]
        slacks = {i: rivals.slack(box, i) for i in rows}
        stack = [offer for offer in self.offers if offer[0] <= limit]
        while stack:
            value, j, total, rest = stack.pop()
            if j:
                for c in range(free[j - 1] + 1):
                    if (r := total - c * rivals.weights[j - 1]) in tables[j - 1]:
                        loss = tables[j][total] - tables[j - 1][r] - c * self.prices[j - 1]
                        if value + loss <= limit:
                            stack.append((value + loss, j - 1, r, (c, *rest)))
                continue
            e.tick(150 + 20 * len(rest) + 20 * len(rows))
            counts = tuple(map(sum, zip(rest, box.least[p], strict=True)))
            seats = list(zip(rivals.weights, counts, rivals.counts, strict=True))
            has = [w for w, c, _ in seats if c for _ in range(c)]
            y = e.holding(p, has, [w for w, c, count in seats if c < count])
            is_fair = all(OWN[name](y) for name in rivals.demands & OWN.keys())
            is_allowed = all(self.spent(i, counts) <= slacks[i] for i in rows)
            if is_fair and is_allowed and rivals.agree(poorest, y):
                yield counts, value, y


def replay(rivals: Rivals, steps: list[Any]) -> None:
    """Follow a proof, whose steps are listed depth first."""
    boxes = [rivals.start()]
    for at, step in enumerate(steps, 1):
        afford(len(boxes) * len(rivals.parties) * len(rivals.kinds) // 10)
        try:
            box = boxes.pop()
            need(box or step == ["empty"], "the box is already empty.")
            boxes += map(rivals.narrowed, reversed(rivals.after(box, step) if box else []))
        except Wrong as wrong:
            raise Wrong(f"Step {at} of the proof fails: {wrong.args[0]}") from None


def well_formed(steps: list[Any]) -> list[Any]:
    need(len(steps) <= MOST_STEPS, f"The proof has more than {MOST_STEPS:,} steps.")
    boxes = 1
    for at, step in enumerate(steps, 1):
        shape = STEPS.get(str(step[0])) if isinstance(step, list) and step else None
        if shape is None or shape[0] != len(step) - 1:
            raise Wrong(f"Step {at} of the proof is malformed.")
        need(boxes, f"The proof goes on after its end, at step {at}.")
        boxes += shape[1] - 1
    need(not boxes, "The proof lacks a branch.")
    return steps


def figure(result: dict[str, Any], key: str) -> Fraction:
    exact = number(field(result, f"{key}_exact", str))
    shown = number(result.get(key))
    need(abs(shown - exact) * 10**15 <= abs(exact), f'"{key}" is not "{key}_exact".')
    return exact


def estate_dues(estate: dict[str, Any]) -> tuple[dict[str, Fraction], dict[str, Fraction]]:
    """What each person is due, and what each asset is worth: 0 for a keepsake."""
    need(set(estate) <= set(ESTATE_KEYS["estate"].split()), "The estate has an unknown key.")
    lists = {key: field(estate, key, list, []) for key in ESTATE_KEYS if key != "estate"}
    for key, lines in lists.items():
        for line in lines:
            field(line, "name", str)
            need(set(line) <= set(ESTATE_KEYS[key].split()), f'"{key}" has an unknown key.')
    creditors, heirs = lists["creditors"], lists["heirs"]
    need(len(creditors + heirs) <= 1000, "The estate is too large.")

    def of(key: str, *lines: Any) -> Fraction:
        amounts = [number(line.get(key, 0)) for line in lines]
        need(min(amounts, default=0) >= 0, f'A "{key}" is below zero.')
        return sum(amounts, Fraction(0))

    worth = {x["name"]: max(of("value", x) - of("debt", x), Fraction(0)) for x in lists["assets"]}
    rest = of("value", *lists["assets"], *lists["cash"]) - of("debt", *lists["assets"])
    rest -= of("value", *lists["debts"])
    need(rest > 0, "The estate is not above zero.")
    dues = {x["name"]: Fraction(0) for x in creditors + heirs}
    need(len(dues) + len(worth) == len(creditors + heirs + lists["assets"]), "A name is repeated.")
    for rank in sorted({whole(x.get("rank", 1)) for x in creditors}):
        equals = [x for x in creditors if whole(x.get("rank", 1)) == rank]
        paid = min(rest, claimed := of("claim", *equals))
        dues |= {x["name"]: paid * of("claim", x) / (claimed or 1) for x in equals}
        rest -= paid
    if not heirs:
        need("Owner" not in dues, 'A creditor is called "Owner".')
        return dues | {"Owner": rest} if rest else dues, worth
    need(of("share", *heirs) == 1, "The shares do not add up.")
    while True:  # whoever would be due less than nothing drops out
        pool = (rest + of("gifts", *heirs)) / of("share", *heirs)
        due = {x["name"]: of("share", x) * pool - of("gifts", x) for x in heirs}
        if min(due.values()) >= 0:
            return dues | due, worth
        heirs = [x for x in heirs if due[x["name"]] >= 0]


def confirm_estate(result: dict[str, Any], tick: Tick) -> Iterator[str]:
    """The election has to be the estate's own, and the money has to follow from the assignment."""
    estate, holders = field(result, "estate", dict), result.get("assignment")
    dues, worth = estate_dues(estate)
    valued, net = {name: w for name, w in worth.items() if w}, sum(dues.values(), Fraction(0))
    need(figure(result, "net_estate") == net, f"The net estate is {net}.")
    if not valued:
        need(result["status"] == "optimal" and holders == [], "There is no asset to assign.")
        yield from ("the dues", "the rules", "the assignment", "optimality")
    else:
        e = Election(field(result, "election", dict), tick)
        need(
            dict(zip(e.parties, (e.unit * d for d in e.dues), strict=True)) == dues, "Dues differ."
        )
        weights = zip(e.seats, (e.unit * w for w in e.weights), strict=True)
        need(list(weights) == list(valued.items()), "The seats are not the assets of value.")
        need(result.get("objective") == "paid-in", "The objective is not the cash paid in.")
        need(not result.get("prefer"), "An estate has no preference.")
        yield "the dues"
        yield from confirm_rules(estate, list(worth.values()), e)
    if holders is None:
        need(not result.get("heirs") and not result.get("payments"), "Nothing was divided.")
        return
    need(isinstance(holders, list) and len(holders) == len(valued), "The assignment is damaged.")
    portions, left = field(result, "heirs", list), {}
    need([field(x, "name", str) for x in portions] == list(dues), "The heirs are not the estate's.")
    for x, (name, due) in zip(portions, dues.items(), strict=True):
        tick(len(valued))
        own = [asset for asset, holder in zip(valued, holders, strict=True) if holder == name]
        need([a for a in field(x, "assets", list) if str(a) in valued] == own, "Assets differ.")
        value, left[name] = sum(valued[asset] for asset in own), figure(x, "cash")
        need((figure(x, "due"), figure(x, "value")) == (due, value), f"{name} has false figures.")
        need(100 * abs(due - value - left[name]) < 1, f"The cash of {name} is out by a cent.")
    paid_in = sum(max(figure(x, "value") - figure(x, "due"), Fraction(0)) for x in portions)
    need(figure(result, "paid_in") == paid_in, f"The cash paid in is {paid_in}.")
    handed_out = sum([*valued.values(), *left.values()], Fraction(0))
    need(200 * abs(net - handed_out) <= 1, "The cash does not add up.")
    for payment in field(result, "payments", list):
        for key, sign in (("from", +1), ("to", -1)):
            if name := field(payment, key, str, ""):
                need(name in left, "A payment names a stranger.")
                left[name] += sign * figure(payment, "amount")
    need(not any(left.values()), "The payments do not give everyone their cash.")
    yield "the payments"


def confirm_rules(estate: dict[str, Any], worth: list[Fraction], e: Election) -> Iterator[str]:
    """Rules that tie a keepsake to an asset are restated in the election, and are not followed."""

    def alike(lines: list[Any], key: str, amount: str) -> list[Any]:
        return [{k: x[k] for k in KEYS[key].split() if k in x} | {amount: 1} for x in lines]

    people = alike(several(estate, "creditors") + several(estate, "heirs"), "parties", "votes")
    seats = alike(estate["assets"], "seats", "weight")
    groups = {key: estate.get(key) for key in ("apart", "together")}
    rules = Election({"parties": people, "seats": seats, **groups}, e.tick).rules
    kinds = {
        n: {bool(worth[t]) for terms, _ in rows for _, t in terms} for n, rows in rules.items()
    }
    binding = {name for name in rules if True in kinds[name]}
    if binding == set(e.rules):
        yield "the rules"
    else:
        need(any(False in kinds[name] for name in binding), "The rules are not the estate's.")


def claims(result: dict[str, Any]) -> tuple[list[str], list[str]]:
    """What the status says, and what else the result says that would take a search."""
    status, require = field(result, "status", str), field(result, "require", list)
    need(status in ("optimal", "feasible", "infeasible", "unknown"), "The status is not known.")
    need(all(isinstance(name, str) for name in require), "An axiom's name is not text.")
    foreign = [f"the axiom {name}" for name in require if name not in AXIOMS]
    foreign += [ADDED] * bool(result.get("added_constraints"))
    asides = [claim for key, claim in ASIDES.items() if result.get(key)]
    if "estate" in result:
        asides += ["the rules", "the wishes", "the keepsakes"]
        asides += ["the sale"] * bool(result.get("if_sold"))
    if status == "infeasible":
        return ["infeasibility"], asides + foreign
    asides += ["the ties"] * any(result.get(key) is not None for key in ("tied", "contested"))
    if status != "optimal" or result.get("objective", "delta") != "delta":
        asides.append("the bound on δ")
    return ["the assignment", *foreign] + ["optimality"] * (status == "optimal"), asides


def confirm(result: dict[str, Any], tick: Tick) -> Iterator[str]:
    """Yield each claim as it is confirmed. Raises Wrong or Undecided."""
    claims(result)
    if "estate" in result:
        yield from (confirmed := list(confirm_estate(result, tick)))
        if "optimality" in confirmed:
            return
    status, saved = result["status"], field(result, "election", dict)
    if result.get("format", 1) != 1 or saved.get("format", 1) != 1:
        raise Undecided("The file is in a format that is unknown here.")
    certificate = field(result, "certificate", dict, {"version": 1})
    if whole(certificate.get("version")) != 1:
        raise Undecided("The certificate is in a format that is unknown here.")
    steps = certificate.get("proof") is not None and well_formed(field(certificate, "proof", list))
    e, objective, bound = Election(saved, tick), field(result, "objective", str, "delta"), None
    known = AXIOMS.intersection(result["require"]).union(e.rules)
    if status in ("infeasible", "unknown"):
        has_none = all(result.get(key) is None for key in ("assignment", "delta", "delta_exact"))
        need(has_none, f'The status is "{status}", but there is an assignment or a δ.')
    else:
        totals = e.totals(result.get("assignment"), sorted(known))
        delta, score = e.score("delta", totals), e.score(objective, totals)
        need(figure(result, "delta") == delta, f"The assignment has δ = {delta}.")
        bound = figure(result, "bound")
        need(bound <= delta, "The bound is above δ.")
        if objective != "delta" or "score_exact" in result:
            need(figure(result, "score") == score, f"The assignment has the score {score}.")
            need(objective != "delta" or figure(result, "score_bound") == bound, "Bounds differ.")
            bound = figure(result, "score_bound")
        behind = bound - score if objective == "maximin" else score - bound
        allowed = figure(result, "tolerance") if result.get("prefer") else 0
        need(behind >= 0, "The assignment is better than the bound.")
        need(behind <= allowed or status != "optimal", "The score does not reach the bound.")
        yield "the assignment"
    conflict = set(map(str, field(result, "conflict", list, [])))
    required = known.union(result["require"], [ADDED] * bool(result.get("added_constraints")))
    need(conflict <= required, "A member of the conflict is not required.")
    if steps and status in ("optimal", "infeasible"):
        uses = set(map(str, field(certificate, "uses", list)))
        need(uses <= known, "The proof uses something that is not required.")
        replay(Rivals(e, uses, objective, bound), steps)
        yield "optimality" if status == "optimal" else "infeasibility"
        if status == "infeasible" and conflict and uses <= conflict:
            yield "the conflict"
            witnesses = field(certificate, "witnesses", dict, {})
            if conflict <= witnesses.keys() & known:
                for name in sorted(conflict):
                    e.totals(witnesses[name], sorted(conflict - {name}))
                yield "the conflict's minimality"


def verdict(result: dict[str, Any], tick: Tick) -> tuple[int, list[str], str]:
    """The exit code, the claims that are confirmed, and why the code is not 0."""
    confirmed: list[str] = []
    try:
        for claim in confirm(result, tick):
            confirmed.append(claim)
        for claim in field(result.get("certificate") or {}, "covers", list, []):
            need(claim in confirmed, f"The certificate does not cover {claim!s:.60}, as it says.")
    except Wrong as wrong:
        return 1, confirmed, wrong.args[0]
    except (Undecided, MemoryError, RecursionError, ValueError) as reason:  # past Python's limits
        return 3, confirmed, str(reason) or "The memory ran out."
    if missing := [claim for claim in claims(result)[0] if claim not in confirmed]:
        return 3, confirmed, f"Nothing in the file proves {' or '.join(missing)}."
    return 0, confirmed, ""


def main() -> int:
    parser = argparse.ArgumentParser(description="Check a result of wsam-opt and its certificate.")
    parser.add_argument("file", type=Path, help="what `wsam solve --certify --json` printed")
    parser.add_argument("--time-limit", type=Fraction, default=60, metavar="SECONDS")
    options = parser.parse_args()
    sys.set_int_max_str_digits(40_000)  # for a score over 1,000 parties; past it, not decided
    end = time.monotonic_ns() + int(options.time_limit * 10**9)

    def tick(work: int) -> None:
        if time.monotonic_ns() > end:
            raise Undecided("The time ran out. Allow more with --time-limit.")

    def no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        need(len(dict(pairs)) == len(pairs), "an object has a key twice")
        return dict(pairs)

    try:
        with options.file.open("rb") as stream:
            need(len(data := stream.read(MOST_BYTES + 1)) <= MOST_BYTES, "it is over 50 MB")
        result = json.loads(data, parse_float=str, object_pairs_hook=no_repeats)
        code, confirmed, reason = verdict(result, tick)
    except (OSError, ValueError, RecursionError, Wrong) as error:
        code, confirmed, reason = 1, [], f"{options.file} cannot be read as a result: {error}."
    lines = [{0: "Confirmed.", 1: "Wrong: ", 3: "Not decided: "}[code] + reason]
    if code != 1 and confirmed:
        rest = [claim for part in claims(result) for claim in part if claim not in confirmed]
        lines.append(f'The status is "{result["status"]}". Checked: {", ".join(confirmed)}.')
        lines.append(f"Not checked: {', '.join([*rest, 'the other figures and texts'])}.")
    sys.stdout.buffer.write("\n".join([*lines, ""]).encode(errors="replace"))
    return code


if __name__ == "__main__":
    sys.exit(main())
