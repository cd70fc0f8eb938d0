"""The depth-first search of an exact cover, on arrays of 64-bit integers.

*Items* are the kinds of seat and then the classes of parties, each needed a number of times. A
*column* is a bundle for one class. Each level of the search has a list of the columns that still
fit, cheapest first. The work on a list is written twice: with NumPy for short searches, and in
loops for Numba. Both take the same path.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wsam_opt.core.halves import Integers, runs
from wsam_opt.solver.exhaustive.compiled import Compiled

MASKED = 63  # the first items have a bit each in a column's mask
_TRIED = -1  # as a mask. The sign bit clashes with everything.
_SIGN = -1 << MASKED

# A level: where its list and its options lie, and whether those are its cheapest columns.
START, END, NEXT, LAST, IS_PREFIX, CHOSEN, FIELDS = range(7)
PAUSED, FOUND, FULL = range(3)


class Table(NamedTuple):
    """A column fits if it uses no more than is needed, and no value passes its room.

    The first ``budgets`` values add up, and the very first is the price. The others come in
    pairs (a, −b), for intervals from a to b that must all share a point.
    """

    uses: NDArray[np.int16]  # by item and column
    most_used: Integers  # of each item, by any column
    members: NDArray[np.int16]  # each column's class and kinds, padded with the number of items
    values: Integers
    budgets: int
    kinds: int
    first_due: int  # the items before this one may be left over
    parties: int


class Stack(NamedTuple):
    levels: Integers
    needs: Integers  # by level and item
    rooms: Integers  # by level and value
    columns: NDArray[np.int32]  # the lists, one after another
    masks: Integers  # beside each of those
    options: NDArray[np.int32]  # positions in the lists
    scratch: Integers

    def grown(self) -> Stack:
        columns, options = np.tile(self.columns, 2), np.tile(self.options, 2)
        return self._replace(columns=columns, masks=np.tile(self.masks, 2), options=options)


def table_of(
    uses: NDArray[np.int16],
    values: Integers,
    budgets: int,
    kinds: int,
    first_due: int,
    parties: int,
) -> Table:
    """The columns must come in the order of their prices, and none of those below 0."""
    items, size = uses.shape
    flags = uses[::-1] > 0
    lengths = flags.sum(axis=0, dtype=np.int16).astype(np.int64)
    members = np.full((size, width := int(lengths.max())), items, dtype=np.int16)
    names = np.tile(np.arange(items, dtype=np.int16)[::-1], size)
    places = runs(np.arange(0, size * width, width), lengths)
    members.ravel()[places] = names.take(np.flatnonzero(flags.T))
    most_used = uses.max(axis=1).astype(np.int64)
    return Table(uses, most_used, members, values, budgets, kinds, first_due, parties)


def stack_of(table: Table, needs: Integers, rooms: Integers) -> Stack:
    """The first level, which lists every column."""
    size, depths = len(table.values), table.parties + 1
    stack = Stack(
        levels=np.zeros((depths, FIELDS), dtype=np.int64),
        needs=np.tile(needs.astype(np.int64), (depths, 1)),
        rooms=np.tile(rooms, (depths, 1)),
        columns=np.arange(3 * size, dtype=np.int32),
        masks=np.zeros(3 * size, dtype=np.int64),
        options=np.zeros(3 * size, dtype=np.int32),
        scratch=np.zeros(len(needs) + 1, dtype=np.int64),
    )
    masked = table.uses[:MASKED] > 0
    stack.masks[:size] = np.einsum("i,ic->c", 1 << np.arange(len(masked), dtype=np.int64), masked)
    stack.levels[0, END] = size
    stack.levels[0, LAST] = survey(table, stack, 0)
    return stack


def take(table: Table, stack: Stack, depth: int, column: int) -> bool:
    """Work out the next level's needs and rooms. False if the column no longer fits."""
    values, room, budgets = table.values[column], stack.rooms[depth], table.budgets
    after = stack.rooms[depth + 1]
    np.subtract(room, values, out=after)
    fits = min(after.tolist()) >= 0
    for at in range(budgets, len(room)):
        after[at] = min(room[at], -values[budgets + (at - budgets ^ 1)])
    np.subtract(stack.needs[depth], table.uses[:, column], out=stack.needs[depth + 1])
    return bool(fits)


def _take_in_loops(table: Table, stack: Stack, depth: int, column: int) -> bool:
    values, rooms, needs, budgets = table.values, stack.rooms, stack.needs, table.budgets
    for at in range(rooms.shape[1]):
        if values[column, at] > rooms[depth, at]:
            return False
        if at < budgets:
            rooms[depth + 1, at] = rooms[depth, at] - values[column, at]
        else:
            other = budgets + (at - budgets ^ 1)
            rooms[depth + 1, at] = min(rooms[depth, at], -values[column, other])
    for item in range(needs.shape[1]):
        needs[depth + 1, item] = needs[depth, item]
    for at in range(table.members.shape[1]):
        item = table.members[column, at]
        if item < needs.shape[1]:
            needs[depth + 1, item] -= table.uses[item, column] if table.most_used[item] > 1 else 1
    return True


def _sift(table: Table, stack: Stack, depth: int, start: int, end: int) -> int:
    """List for this level the columns that fit, of a stretch of the last list. Returns how many."""
    needs, most_used = stack.needs[depth].tolist(), table.most_used.tolist()
    masks, clash, watched = stack.masks[start:end], _SIGN, []
    for item in table.members[stack.levels[depth - 1, CHOSEN]].tolist():
        if item == len(needs):
            break
        if item < MASKED and not needs[item]:
            clash |= 1 << item
        elif needs[item] < most_used[item]:
            watched.append(item)
    kept = (masks & clash == 0).nonzero()[0]
    if not len(kept):
        return 0
    columns = stack.columns[start:end].take(kept)
    # NumPy reduces short rows slowly, so it pays to turn the array first.
    fits = (table.values.take(columns, axis=0) <= stack.rooms[depth]).T.copy().all(axis=0)
    for item in watched:
        fits &= table.uses[item].take(columns) <= needs[item]
    kept, top = kept.compress(fits), int(stack.levels[depth, START])
    stack.columns[top : top + len(kept)] = columns.compress(fits)
    stack.masks[top : top + len(kept)] = masks.take(kept)
    return len(kept)


def _sift_in_loops(table: Table, stack: Stack, depth: int, start: int, end: int) -> int:
    needs, rooms, values, watched = stack.needs, stack.rooms, table.values, stack.scratch
    chosen, clash, watches = stack.levels[depth - 1, CHOSEN], _SIGN, 0
    for at in range(table.members.shape[1]):
        item = int(table.members[chosen, at])
        if item < needs.shape[1] and needs[depth, item] < table.most_used[item]:
            if item < MASKED and not needs[depth, item]:
                clash |= 1 << item
            else:
                watched[watches] = item
                watches += 1
    # Unsigned positions spare a test for wrapping round, and adding a truth spares a branch.
    top = size = stack.levels[depth, START]
    for position in range(start, end):
        stack.options[np.uint64(size)] = position
        size += stack.masks[np.uint64(position)] & clash == 0
    kept = top
    for passed in range(top, size):
        place = np.uint32(stack.options[np.uint64(passed)])
        column, fits = np.uint32(stack.columns[place]), True
        for at in range(rooms.shape[1]):
            fits &= values[column, at] <= rooms[depth, at]
        for at in range(watches):
            fits &= table.uses[watched[at], column] <= needs[depth, watched[at]]
        stack.columns[np.uint64(kept)], stack.masks[np.uint64(kept)] = column, stack.masks[place]
        kept += fits
    return int(kept - top)


def survey(table: Table, stack: Stack, depth: int) -> int:
    """Note the level's options, and return how many there are.

    They are the columns of the item that has the fewest, or, if those are fewer still, all columns
    of no more than the average price that is left. Every cover has one of either.
    """
    start, end = stack.levels[depth, :NEXT].tolist()
    needs, columns, room = stack.needs[depth], stack.columns[start:end], stack.rooms[depth, 0]
    members = table.members.take(columns, axis=0)
    due = members[:, 0] if table.first_due else members.ravel()  # the classes come first
    counts = np.bincount(due, minlength=len(needs) + 1)[table.first_due : -1]
    np.putmask(counts, needs[table.first_due :] == 0, end + 1)
    item = int(counts.argmin())
    if not (size := int(counts[item])):
        return 0
    prices, cheapest = table.values[columns, 0], np.full(len(needs), room)
    np.minimum.at(cheapest, members[:, 0], prices)
    if cheapest[table.kinds :] @ needs[table.kinds :] > room:
        return 0
    cheap = int(prices.searchsorted(room // (table.parties - depth), "right"))
    stack.levels[depth, IS_PREFIX] = cheap <= size
    if cheap <= size:
        stack.options[start : start + cheap] = np.arange(start, start + cheap)
        return cheap
    using = table.uses[table.first_due + item].take(columns).nonzero()[0]
    stack.options[start : start + size] = using + start
    return size


def _survey_in_loops(table: Table, stack: Stack, depth: int) -> int:
    start, end, needs = stack.levels[depth, START], stack.levels[depth, END], stack.needs
    items, counts, room = needs.shape[1], stack.scratch, stack.rooms[depth, 0]
    covered, lacks = 0, False
    for position in range(start, end):
        covered |= stack.masks[np.uint64(position)]
    for item in range(table.first_due, min(items, MASKED)):
        lacks |= (needs[depth, item] > 0) & (covered >> item & 1 == 0)
    if lacks:
        return 0
    for item in range(items):
        counts[item] = 0
    average, cheap, owed = room // (table.parties - depth), 0, 0
    for position in range(start, end):
        column = np.uint32(stack.columns[np.uint64(position)])
        price, group = table.values[column, 0], table.members[column, 0]
        cheap += price <= average
        if not counts[group]:
            owed += price * needs[depth, group]
        for at in range(table.members.shape[1]):
            counts[np.uint16(table.members[column, at])] += 1
    scarcest, size = 0, end + 1
    for item in range(table.first_due, items):
        if needs[depth, item] and counts[item] < size:
            scarcest, size = item, counts[item]
    if owed > room or not size:
        return 0
    stack.levels[depth, IS_PREFIX] = cheap <= size
    noted = start
    for position in range(start, start + cheap if cheap <= size else end):
        stack.options[noted] = position
        noted += cheap <= size or table.uses[scarcest, stack.columns[position]] > 0
    return int(noted - start)


def _advance(
    table: Table, stack: Stack, depth: int, node_effort: int, most_effort: int
) -> tuple[int, int, int]:
    """Search on. Returns why it stopped, the depth, which is −1 at the end, and the effort."""
    levels, columns, values, effort = stack.levels, stack.columns, table.values, 0
    while depth >= 0 and effort < most_effort:
        start, end, option = levels[depth, START], levels[depth, END], levels[depth, NEXT]
        if option == levels[depth, LAST]:
            depth -= 1
            continue
        if 2 * end - start >= len(columns):
            return FULL, depth, effort
        if option > start:
            # Later branches do without it, or equal parties would take the same bundles in turn.
            stack.masks[stack.options[option - 1]] = _TRIED
        position = stack.options[option]
        levels[depth, NEXT], levels[depth, CHOSEN] = option + 1, columns[position]
        effort += node_effort
        if not take(table, stack, depth, levels[depth, CHOSEN]):
            continue
        if depth + 1 == table.parties:
            return FOUND, depth, effort
        if levels[depth, IS_PREFIX]:
            start = position
        # The parties after the next pay at least the lowest price.
        others = table.parties - depth - 2
        dearest = stack.rooms[depth + 1, 0] - others * values[columns[start], 0]
        low, high = start, end
        while low < high:
            middle = (low + high) >> 1
            if values[columns[middle], 0] <= dearest:
                low = middle + 1
            else:
                high = middle
        depth += 1
        levels[depth, START] = levels[depth, NEXT] = end
        kept = _sift(table, stack, depth, start, low)
        levels[depth, END] = end + kept
        levels[depth, LAST] = end + (survey(table, stack, depth) if kept else 0)
        effort += 2 * (low - start) + 15 * kept
    return PAUSED, depth, effort


ADVANCE = Compiled(
    _advance, {take: _take_in_loops, _sift: _sift_in_loops, survey: _survey_in_loops}
)
