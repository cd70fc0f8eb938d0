"""Meeting in the middle: the totals of 2^k subsets from two lists of 2^(k/2)."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wsam_opt.core.deadline import Deadline

Integers = NDArray[np.int64]
Stock = tuple[int, int]  # a weight, and how many seats have it

_BINS = 64  # of the histogram that estimates a number of subsets
_SLICE = 40_000  # totals at a time, which stay in the processor's cache
_MOST_AT_ONCE = 4_000_000
_MOST_IN_HALVES = 1 << 29


def all_totals(weights: Sequence[int]) -> Integers:
    """The total of every subset, at the index whose bits say which weights it has."""
    totals = np.zeros(1 << len(weights), dtype=np.int64)
    for bit, weight in enumerate(weights):
        np.add(totals[: 1 << bit], weight, out=totals[1 << bit : 2 << bit])
    return totals


def nearest_total(
    weights: Sequence[int], target: int, side: int, most_seats: int, deadline: Deadline
) -> int | None:
    """The total nearest the target from below (``side`` −1) or above (+1), if there is one."""
    # With the signs turned, "largest at most" becomes "smallest at least".
    left, right = (all_totals([side * weight for weight in weights[i::2]]) for i in (0, 1))
    goal = side * target

    def nearest(firsts: Integers, seconds: Integers) -> list[int]:
        deadline.check()
        firsts, seconds = np.sort(firsts)[::-1], np.sort(seconds)
        deadline.check()
        partners = np.searchsorted(seconds, goal - firsts)
        paired = partners < len(seconds)
        return [int((firsts[paired] + seconds[partners[paired]]).min())] if paired.any() else []

    if most_seats >= len(weights):
        found = nearest(left, right)
    else:
        left_sizes, right_sizes = (np.bitwise_count(np.arange(len(half))) for half in (left, right))
        found = []
        for size in range(min(most_seats, len(weights[::2])) + 1):
            found += nearest(left[left_sizes == size], right[right_sizes <= most_seats - size])
            if goal in found:
                break
    return side * min(found) if found else None


class Listing(NamedTuple):
    """Every subset with a total from ``low`` to ``high``, and past 61 bits a few more."""

    low: int
    high: int
    shift: int  # the bits that were dropped from each weight
    totals: Integers  # of the weights so shortened
    codes: Integers  # some bits for each stock: how many of its seats are taken


def counts_within(
    stocks: Sequence[Stock], listing: Listing, low: int, high: int
) -> NDArray[np.int16]:
    """How many seats each subset takes of each stock, for a window inside the listing's."""
    low, high = _shortened(stocks, listing.shift, low, high)
    codes = listing.codes[(low <= listing.totals) & (listing.totals <= high)]
    places = np.array(_places(stocks), dtype=np.int64)
    counts = (codes[:, None] >> places[:-1]).astype(np.int16)
    counts &= ((1 << np.diff(places)) - 1).astype(np.int16)
    return counts


def _places(stocks: Sequence[Stock]) -> list[int]:
    return list(accumulate((count.bit_length() for _, count in stocks), initial=0))


def _shortened(stocks: Sequence[Stock], shift: int, low: int, high: int) -> tuple[int, int]:
    """The window that holds the same subsets once each weight has lost ``shift`` bits."""
    lost = sum(count for _, count in stocks) if shift else 0
    return (low >> shift) - lost, high >> shift


def _subset_counts(stocks: Iterable[Stock], top: int) -> list[int]:
    """About how many subsets of the first 0, 1, ... stocks weigh ``top`` or less."""
    # A polynomial, with 64 bits for the number of subsets in each bin.
    bins, mask, counts = 1, (1 << 64 * (_BINS + 1)) - 1, [1]
    for weight, count in stocks:
        before = bins
        for load in range(weight, min(count * weight, top) + 1, weight) if weight else [0] * count:
            bins += before << 64 * round(load * _BINS / (top or 1))
        bins &= mask
        counts.append(bins % ((1 << 64) - 1))
    return counts


class _Crowded(Exception):
    """The subsets would not fit in memory."""


def _quarter(stocks: Iterable[tuple[Stock, int]], top: int) -> tuple[Integers, Integers]:
    """The totals up to ``top`` in rising order, and their codes."""
    rows = np.zeros((1, 2), dtype=np.int64)
    for (weight, count), place in stocks:
        if len(rows) * count > _MOST_AT_ONCE:
            raise _Crowded
        more = (np.add(rows, (taken * weight, taken << place)) for taken in range(1, count + 1))
        rows = np.concatenate([rows, *more])
        if len(rows) > 200:
            rows = rows.compress(rows[:, 0] <= top, axis=0)
    order = np.argsort(rows[:, 0], kind="stable")
    return rows[order, 0], rows[order, 1]


def runs(starts: Integers, sizes: Integers) -> Integers:
    """The numbers from each start on, as many as its size."""
    ends = np.cumsum(sizes)
    runs: Integers = np.repeat(starts + sizes - ends, sizes)
    runs += np.arange(len(runs))
    return runs


class _Half:
    """The subsets of some stocks, made a range of totals at a time from two quarters."""

    def __init__(self, stocks: Sequence[Stock], places: Sequence[int], top: int) -> None:
        pairs, cut = list(zip(stocks, places, strict=False)), 2 * len(stocks) // 5
        self._outer, self._outer_codes = _quarter(pairs[len(pairs) - cut :], top)
        self._inner, self._inner_codes = _quarter(pairs[: len(pairs) - cut], top)
        self.most = min(top, int(self._outer[-1] + self._inner[-1]))
        self.work = 10 * len(stocks) + (len(self._outer) + len(self._inner)) // 8

    def select(self, low: int, high: int) -> int:
        """Turn to the subsets in this range of totals, and count them."""
        self._starts = np.searchsorted(self._inner, low - self._outer)
        self._sizes = np.searchsorted(self._inner, high - self._outer, "right") - self._starts
        return int(self._sizes.sum())

    def totals(self, origin: int) -> Integers:
        """Of the selected subsets, less the origin."""
        self._picks = runs(self._starts, self._sizes)
        totals: Integers = self._inner.take(self._picks)
        totals += np.repeat(self._outer - origin, self._sizes)
        return totals

    def codes(self, positions: Integers) -> Integers:
        outer = np.searchsorted(np.cumsum(self._sizes), positions, "right")
        codes: Integers = self._outer_codes[outer] + self._inner_codes[self._picks[positions]]
        return codes


def _close_pairs(
    firsts: Integers, seconds: Integers, width: int, span: int, most: int
) -> tuple[Integers, Integers] | None:
    """Where a second is from 0 to ``width`` above a first. All lie from 0 to ``span``."""
    # Few have a partner, and a table of the occupied ranges spares sorting the others.
    shift = max(width, span // (12 * max(len(firsts), len(seconds)))).bit_length()
    cells, others = firsts >> shift, seconds >> shift
    occupied = np.zeros((span >> shift) + 2, dtype=np.bool_)
    occupied[cells] = True
    occupied[1:] |= occupied[:-1].copy()
    right = np.flatnonzero(occupied.take(others))
    occupied.fill(False)
    occupied[others[right]] = occupied[others[right] - 1] = True
    left = np.flatnonzero(occupied.take(cells))
    right = right[np.argsort(seconds[right])]
    left = left[np.argsort(firsts[left])]
    offered, wanted = seconds[right], firsts[left]
    starts = np.searchsorted(offered, wanted)
    sizes = np.searchsorted(offered, wanted + width, "right") - starts
    return None if sizes.sum() > most else (np.repeat(left, sizes), right[runs(starts, sizes)])


def list_subsets(
    stocks: Sequence[Stock], low: int, high: int, most: int, ahead: int
) -> Generator[int, None, Listing | None]:
    """The subsets in a window of totals, or None if there are too many. It yields its work.

    This is Schroeppel and Shamir's method, a slice at a time. A pass costs the same for a wider
    window, so it lists up to ``ahead`` subsets around this one, or more if the pass is long. The
    stocks come heaviest first, and their counts have at most 63 bits in all.
    """
    shift = max(0, max(high, sum(w * count for w, count in stocks)).bit_length() - 60)
    short = [(weight >> shift, count) for weight, count in stocks]
    least, top = _shortened(stocks, shift, low, high)
    # Few subsets of the heavy seats fit under the top, so that half takes more of the seats.
    heavy, light = _subset_counts(short, top), _subset_counts(short[::-1], top)[::-1]
    middle = min(range(len(heavy)), key=lambda at: heavy[at] + light[at])
    if (listed := heavy[middle] + light[middle]) > _MOST_IN_HALVES:
        return None
    ahead = min(most, max(ahead, min(listed // 50, 20_000)))
    # Near the top, subsets lie about seven times as close as they do on average below it.
    margin = max(0, min(top // 16, (ahead * top // (7 * heavy[-1]) - (top - least)) // 2))
    places = _places(stocks)
    try:
        left = _Half(short[:middle], places, top + margin)
        right = _Half(short[middle:], places[middle:], top + margin)
        yield 150 + left.work + right.work
        margin, totals, codes = yield from _join(left, right, least, top, margin, most, ahead)
    except _Crowded:
        return None
    order = np.argsort(codes)  # so that no order of equal totals shows
    yield len(order) // 12
    return Listing(
        low - (margin << shift), high + (margin << shift), shift, totals[order], codes[order]
    )


def _join(
    left: _Half, right: _Half, low: int, high: int, margin: int, most: int, ahead: int
) -> Generator[int, None, tuple[int, Integers, Integers]]:
    """The totals and codes of the pairs in the window, with what is left of the margin."""
    found = [np.zeros((2, 0), dtype=np.int64)]
    start, width, size = max(0, low - margin - right.most), left.most + 1, 0
    while start <= left.most:
        least, window, end = low - margin, high - low + 2 * margin, start + width - 1
        sizes = left.select(start, end), right.select(least - end, least + window - start)
        yield 30
        if max(sizes) > 2 * _SLICE and width > window + 1:
            width = max(window + 1, width * _SLICE // max(sizes))
            continue
        if min(sizes):
            pairs = None
            if max(sizes) <= _MOST_AT_ONCE:
                firsts, seconds = -left.totals(end), right.totals(least - end)
                room = (ahead if margin else most) - size
                pairs = _close_pairs(firsts, seconds, window, width + window, room)
                yield 90 + sum(sizes) // 70
            if pairs is None:
                if not margin:
                    raise _Crowded
                margin = margin // 4 if 16 * margin > high - low else 0
                kept = np.hstack(found)
                found = [kept[:, (kept[0] >= low - margin) & (kept[0] <= high + margin)]]
                size = found[0].shape[1]
                continue
            totals = seconds[pairs[1]] - firsts[pairs[0]] + least
            found.append(np.stack([totals, left.codes(pairs[0]) + right.codes(pairs[1])]))
            size += len(totals)
        start = end + 1
        width = min(left.most + 1, width * (2 if 2 * max(sizes) < _SLICE else 1))
    totals, codes = np.hstack(found)
    return margin, totals, codes
