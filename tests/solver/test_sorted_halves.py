import random
from itertools import product
from operator import mul

from wsam_opt.solver.exhaustive.covers.sorted_halves import SortedHalves


def test_a_window_has_each_subset_once_and_loses_only_those_that_hold_too_little():
    for seed in range(300):
        lots = random.Random(seed)
        most = lots.choice([9, 300, 1 << 29])
        weights = sorted((lots.randint(1, most) for _ in range(lots.randint(0, 7))), reverse=True)
        counts = [lots.randint(1, 3) for _ in weights]
        low = lots.randint(-most, 4 * most)
        high, kinds = low + lots.randint(-2, most), lots.randint(1, 3)
        halves = SortedHalves(list(zip(weights, counts, strict=True)))
        every = product(*(range(count + 1) for count in counts))
        within = [subset for subset in every if low <= sum(map(mul, subset, weights)) <= high]
        listed, fewer = (
            sorted(map(tuple, halves.subsets(halves.select(low, high, least)).tolist()))
            for least in ({}, {kinds: 1})
        )
        assert listed == within, seed
        assert {subset for subset in within if any(subset[:kinds])} <= set(fewer) <= set(within), (
            seed
        )
