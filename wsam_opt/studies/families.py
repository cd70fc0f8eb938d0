"""Seeded families of elections, for studies and for the benchmark."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from random import Random

from wsam_opt.core.exact import to_count
from wsam_opt.core.names import own_spelling
from wsam_opt.election import Election

_Figures = tuple[list[int], list[int]]  # votes and weights


@dataclass(frozen=True)
class Family:
    name: str
    shape: str  # in words, for help and reports
    draw: Callable[[Random], _Figures]


def _uniform(lots: Random, count: int, least: int, most: int) -> list[int]:
    return [lots.randint(least, most) for _ in range(count)]


def _distinct(lots: Random, count: int, least: int, most: int) -> list[int]:
    return lots.sample(range(least, most + 1), count)


def _small(lots: Random) -> _Figures:
    # Narrow ranges make the ties and the equalities on which axioms turn.
    votes = _uniform(lots, lots.randint(1, 4), 1, lots.choice([3, 12]))
    return votes, _uniform(lots, lots.randint(1, 7), 1, lots.choice([3, 8, 40]))


def _bundestag(lots: Random) -> _Figures:
    """Two large groups and some small ones share committees that come in a few sizes."""
    is_fragmented = lots.random() < 0.1
    parties = lots.randint(7, 12) if is_fragmented else lots.randint(4, 7)
    seats = lots.randint(29, 44) if is_fragmented else lots.randint(17, 28)
    votes = _uniform(lots, 2, 130, 320) + _uniform(lots, 1, 30, 95)
    votes += _uniform(lots, parties - 4, *((2, 30) if is_fragmented else (15, 80)))
    votes.append(0 if lots.random() < 0.7 else lots.randint(1, 9))  # the non-attached members

    # The older parliaments had only odd sizes, and fewer of them.
    if is_fragmented or lots.random() < 0.5:
        lightest = lots.randrange(7, 18, 2)
        sizes = lots.sample(range(lightest, lightest + 23, 2), lots.randint(3, 6))
    else:
        lightest = lots.randint(9, 19)
        sizes = _distinct(lots, lots.randint(6, 14), lightest, lightest + 30)
    cuts = [0, *sorted(_distinct(lots, len(sizes) - 1, 1, seats - 1)), seats]
    counts = [end - start for start, end in pairwise(cuts)]
    weights = [size for size, count in zip(sizes, counts, strict=True) for _ in range(count)]
    lots.shuffle(weights)
    return votes, weights


def _skewed(lots: Random) -> _Figures:
    votes = _uniform(lots, 5, 10_000, 500_000)
    return votes, [max(1, round(lots.lognormvariate(8, 1.3))) for _ in range(24)]


FAMILIES = {
    family.name: family
    for family in (
        Family("small", "up to 4 parties and 7 seats, weights up to 40", _small),
        Family("bundestag", "4–12 parties, 17–44 seats in a few sizes from 7–49", _bundestag),
        Family(
            "committee",
            "10 distinct votes from 5–299, 25 distinct weights from 10–49",
            lambda lots: (_distinct(lots, 10, 5, 299), _distinct(lots, 25, 10, 49)),
        ),
        Family(
            "wide",
            "10 distinct votes from 5–999, 100 distinct weights from 1–999",
            lambda lots: (_distinct(lots, 10, 5, 999), _distinct(lots, 100, 1, 999)),
        ),
        Family(
            "dense",
            "10 distinct votes from 5–999, each weight from 1–100 once",
            lambda lots: (_distinct(lots, 10, 5, 999), _distinct(lots, 100, 1, 100)),
        ),
        Family(
            "estate",
            "5 heirs with 1–4 shares, 28 assets worth 1,000–500,000",
            lambda lots: (_uniform(lots, 5, 1, 4), _uniform(lots, 28, 1_000, 500_000)),
        ),
        Family("skewed", "5 parties, 24 log-normal weights", _skewed),
        Family(
            "large",
            "30 parties with votes in the millions, 1,000 weights from 1–1,000",
            lambda lots: (_uniform(lots, 30, 10**5, 10**7), _uniform(lots, 1_000, 1, 1_000)),
        ),
        Family(
            "huge",
            "100 parties with votes in the millions, 10,000 weights from 1–1,000",
            lambda lots: (_uniform(lots, 100, 10**5, 10**7), _uniform(lots, 10_000, 1, 1_000)),
        ),
        Family(
            "coarse",
            "20 parties with 5–299 votes, 50 weights from 1–1,000",
            lambda lots: (_uniform(lots, 20, 5, 299), _uniform(lots, 50, 1, 1_000)),
        ),
    )
}


def family_name(typed: object) -> str:
    return own_spelling(typed, "family", FAMILIES)


def draw_election(family: str, seed: int, number: int) -> Election:
    """Election ``number``, from 1. Each has its own generator, so any can be drawn alone."""
    votes, weights = FAMILIES[family].draw(Random(f"{family} {seed} {number}"))
    return Election(votes, weights, title=f"{family} {number}", source=f"drawn with seed {seed}")


def draw_elections(family: str, count: int, seed: int = 0) -> list[Election]:
    """The first ``count`` elections of a family. A larger count only adds to the list.

    >>> [(len(e.parties), len(e.seats)) for e in draw_elections("committee", 2, seed=1)]
    [(10, 25), (10, 25)]
    """
    name, seed = family_name(family), to_count(seed, "The seed")
    numbers = range(1, to_count(count, "The count") + 1)
    return [draw_election(name, seed, number) for number in numbers]
