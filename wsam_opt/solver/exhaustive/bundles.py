"""The seats that a search has yet to hand out, and the bundles that a party can draw from them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import mul

from wsam_opt.solver.query import Query


class Bundles:
    """A bundle is a list of positions in ``query.open_kinds``, one for each seat."""

    def __init__(self, query: Query) -> None:
        self._query, self._kinds = query, query.open_kinds
        self._weights = [kind.weight for kind in self._kinds]
        self._counts = [len(kind.seats) for kind in self._kinds]
        self._codes = list(accumulate((count + 1 for count in self._counts), mul, initial=1))
        self._promised_weights = [
            [query.scaled.weights[seat] for seat in seats] for seats in query.promised
        ]

    def take(self, bundle: list[int]) -> int:
        """Remove the bundle, and return what that adds to the code of the seats taken."""
        code = 0
        for kind in bundle:
            self._counts[kind] -= 1
            code += self._codes[kind]
        return code

    def put_back(self, bundle: list[int]) -> None:
        for kind in bundle:
            self._counts[kind] += 1

    def weights_of(self, party: int, bundle: list[int]) -> list[int]:
        return [self._weights[kind] for kind in bundle] + self._promised_weights[party]

    def tables(self, top: int) -> tuple[list[int], list[int]]:
        """The weights left, heaviest first, and the totals up to ``top`` of the first 0, 1, ..."""
        weights, tables, sums, mask = [], [1], 1, (2 << top) - 1
        for weight, count in zip(self._weights, self._counts, strict=True):
            if count and weight <= top:
                sums |= sums << weight & mask
                while count > 1:
                    sums |= sums << weight & mask
                    count -= 1
                weights.append(weight)
                tables.append(sums)
        return weights, tables

    def overflow(self, n: int, rooms: list[int]) -> int:
        """By how much the heaviest seats exceed the largest of these rooms."""
        rooms.sort()
        overflow = 0
        for weight, count in zip(self._weights, self._counts, strict=True):
            for _ in range(count):
                if not rooms or n * weight <= rooms[-1]:
                    return overflow
                overflow += n * weight - rooms.pop()
        return overflow

    def spare_after(
        self, party: int, bundle: list[int], spare: tuple[int, ...]
    ) -> tuple[int, ...] | None:
        """What is left of each allowance after this bundle, or None if it breaks a rule."""
        if not self._query.is_ruled:
            return spare
        query, kinds = self._query, [self._kinds[kind] for kind in bundle]
        promised = query.promised[party]
        if not query.min_seats[party] <= len(bundle) + len(promised) <= query.max_seats[party]:
            return None
        if party in query.barred_parties and not all(kind.allows(party) for kind in kinds):
            return None
        if query.groups and not query.keeps_limits(
            party, kinds + [query.kind_of[seat] for seat in promised]
        ):
            return None
        spare = tuple(
            left - sum(kind.charge(index, party) for kind in kinds)
            for index, left in enumerate(spare)
        )
        return spare if min(spare, default=0) >= 0 else None

    def menu(
        self, party: int, top: int, passable: range, unwelcome: int, takes_heaviest: bool
    ) -> Menu:
        """The party's bundles up to ``top``, each with all seats that it cannot pass on.

        Those with seats lighter than ``unwelcome`` come first, and then those with heavy seats.
        """
        forced: list[int] = []
        counts = {}
        for kind, count in enumerate(self._counts):
            if count:
                counts[kind] = count
                if not passable.start <= self._weights[kind] < passable.stop:
                    forced += [kind] * counts.pop(kind)
                elif takes_heaviest and not forced and len(counts) == 1:
                    # Among equal parties, this one may as well hold the heaviest seat.
                    forced.append(kind)
                    counts[kind] -= 1
        if party in self._query.barred_parties:
            counts = {
                kind: count for kind, count in counts.items() if self._kinds[kind].allows(party)
            }
        if unwelcome > passable.start:
            eager = {
                kind: n for kind, n in reversed(counts.items()) if self._weights[kind] < unwelcome
            }
            counts = eager | counts
        most = self._query.max_seats[party] - len(self._query.promised[party])
        return Menu(self._weights, counts, forced, top, most)


class Menu:
    """Lists the bundles with a given total, favouring the kinds that come first."""

    def __init__(
        self, weights: Sequence[int], counts: dict[int, int], forced: list[int], top: int, most: int
    ) -> None:
        self._forced, self._most = forced, most
        self._forced_weight = sum(weights[kind] for kind in forced)
        self._lightest_forced = min((weights[kind] for kind in forced), default=None)
        self._top = top = top - self._forced_weight
        self._entries = [
            (kind, weights[kind], min(count, top // weights[kind]))
            for kind, count in counts.items()
            if count and weights[kind] <= top
        ]
        self._tables: dict[int, list[int]] = {}

    def bundles(self, total: int, lightest: int) -> Iterator[list[int]]:
        total -= self._forced_weight
        if not 0 <= total <= self._top or (self._lightest_forced or lightest) < lightest:
            return
        entries = self._entries
        if lightest > 1:
            entries = [entry for entry in entries if entry[1] >= lightest]
        tables = self._tables_of(entries)
        if not tables[0] >> total & 1:
            return
        # Each frame is a partial bundle that can be completed from the entries after it.
        stack = [(0, total, self._forced)]
        while stack:
            position, rest, bundle = stack.pop()
            while rest:
                kind, weight, count = entries[position]
                position += 1
                if weight <= rest:
                    table, best = tables[position], None
                    for taken in range(min(count, rest // weight, self._most - len(bundle)) + 1):
                        if table >> rest - taken * weight & 1:
                            if best is not None:
                                stack.append(
                                    (position, rest - best * weight, bundle + [kind] * best)
                                )
                            best = taken
                    if best is None:
                        break
                    if best:
                        rest, bundle = rest - best * weight, bundle + [kind] * best
            else:
                yield bundle

    def _tables_of(self, entries: list[tuple[int, int, int]]) -> list[int]:
        """For each position, the totals that the entries from there on make."""
        if len(entries) not in self._tables:
            tables, sums, mask = [1], 1, (2 << self._top) - 1
            for _, weight, count in reversed(entries):
                for _ in range(count):
                    sums |= sums << weight & mask
                tables.append(sums)
            self._tables[len(entries)] = tables[::-1]
        return self._tables[len(entries)]
