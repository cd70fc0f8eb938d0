"""The list of axioms. The command line, the tables and the tests all read it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from wsam_opt.axioms import envy, lower, upper
from wsam_opt.axioms.breach import Breach
from wsam_opt.core.deadline import Deadline
from wsam_opt.core.names import own_spelling
from wsam_opt.election import Assignment


@dataclass(frozen=True)
class Axiom:
    name: str
    meaning: str  # one plain sentence
    find_breach: Callable[[Assignment, Deadline], Breach | None]
    implies: tuple[str, ...] = ()
    implies_if_whole: tuple[str, ...] = ()  # only where the weights are whole numbers
    by_default: bool = True  # one of the paper's nine


_CATALOGUE = (
    Axiom(
        "WLQo",
        "Each party holds at least the most that its share of the number of seats could bring it "
        "without passing its quota.",
        lower.wlq_obtainable,
        implies=("WLQ-1",),
    ),
    Axiom(
        "WLQ-X",
        "A party below its quota would pass it with any one seat that it lacks.",
        lower.wlq_x,
        implies=("WLQ-X-r",),
    ),
    Axiom(
        "WLQ-X-r",
        "A party below its quota would pass it with any one seat of a party that is above its own.",
        lower.wlq_x_r,
        implies=("WLQ-1",),
    ),
    Axiom(
        "WLQ-1",
        "A party below its quota would pass it with the heaviest seat that it lacks.",
        lower.wlq_1,
        implies=("WPROP1",),
    ),
    Axiom(
        "WUQo",
        "No party holds more than the lightest set of seats that covers its quota.",
        upper.wuq_obtainable,
        implies=("WUQ-X",),
    ),
    Axiom(
        "WUQ-X",
        "A party above its quota would fall below it without any one of its seats.",
        upper.wuq_x,
        implies=("WUQ-1",),
    ),
    Axiom(
        "WUQ-1",
        "A party above its quota would fall below it without its heaviest seat.",
        upper.wuq_1,
    ),
    Axiom(
        "WEFX",
        "Without any one of its seats, no party holds more weight per vote than another.",
        envy.wefx,
        implies=("WUQ-X", "WEF1"),
    ),
    Axiom(
        "WEF1",
        "Without its heaviest seat, no party holds more weight per vote than another.",
        envy.wef1,
        implies=("WUQ-1", "WWEF1"),
    ),
    Axiom(
        "WWEF1",
        "Any envy ends if the envied party loses its heaviest seat, or the other gains a copy.",
        envy.wwef1,
        by_default=False,
    ),
    Axiom(
        "WPROP1",
        "A party below its quota would reach it with the heaviest seat that it lacks.",
        lower.wprop1,
        by_default=False,
    ),
    Axiom(
        "WLQ-floor",
        "Each party holds at least its quota rounded down.",
        lower.wlq_floor,
        implies_if_whole=("WLQo", "WLQ-X"),
        by_default=False,
    ),
    Axiom(
        "WUQ-ceil",
        "No party holds more than its quota rounded up.",
        upper.wuq_ceil,
        implies_if_whole=("WUQo",),
        by_default=False,
    ),
)

CATALOGUE = {axiom.name: axiom for axiom in _CATALOGUE}
AXIOMS = tuple(CATALOGUE)
DEFAULT_AXIOMS = tuple(axiom.name for axiom in _CATALOGUE if axiom.by_default)


def axiom_name(typed: object) -> str:
    return own_spelling(typed, "axiom", CATALOGUE)


def axiom_names(typed: str | Iterable[str] | None) -> tuple[str, ...]:
    """Axioms from a list or a comma-separated string, each once, in the order given.

    >>> axiom_names("wlq°, wefx")
    ('WLQo', 'WEFX')
    """
    if typed is None:
        return ()
    entries = typed if isinstance(typed, Iterable) and not isinstance(typed, str) else [typed]
    parts = [part.strip() for entry in entries for part in str(entry).split(",")]
    return tuple(dict.fromkeys(axiom_name(part) for part in parts if part))
