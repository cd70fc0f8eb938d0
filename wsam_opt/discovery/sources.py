"""Where the claims that are theorems are proved. This only labels: no search ever consults it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from wsam_opt.discovery.claims import OPTIMAL, Claim, Exists, Implies, MethodExists, Satisfies
from wsam_opt.discovery.monotonicity import FULL_HM, MIN_HM, VOTE_MONO

_PAPER = "the paper (arXiv 2405.18102)"
_DEFINITIONS, _DIVISORS, _COUNTING, _VOTES = (
    f"docs/findings.md#{anchor}"
    for anchor in (
        "implications",
        "divisor-methods",
        "methods-that-count-seats",
        "vote-monotonicity-is-possible",
    )
)

# Premise, conclusion and source. Weights are whole numbers, as in the paper and in every range.
IMPLICATIONS = (
    ("WLQo", "WLQ-1", _PAPER),
    ("WLQ-X", "WLQ-X-r", _PAPER),
    ("WLQ-X-r", "WLQ-1", _PAPER),
    ("WUQo", "WUQ-X", _PAPER),
    ("WUQ-X", "WUQ-1", _PAPER),
    ("WEFX", "WUQ-X", _PAPER),
    ("WEFX", "WEF1", _DEFINITIONS),
    ("WEF1", "WUQ-1", _PAPER),
    ("WEF1", "WWEF1", _DEFINITIONS),
    ("WLQ-1", "WPROP1", _DEFINITIONS),
    ("WLQ-floor", "WLQo", _DEFINITIONS),
    ("WLQ-floor", "WLQ-X", _DEFINITIONS),
    ("WUQ-ceil", "WUQo", _DEFINITIONS),
    (FULL_HM, MIN_HM, _PAPER),
)
_IF_COUNTING = dict.fromkeys([FULL_HM, VOTE_MONO, "WWEF1"], _COUNTING)
# What each method is proved to have. The last three are defined in the proofs, and not bundled.
PROPERTIES: dict[str, dict[str, str]] = {
    "adams": {"WEFX": _PAPER, MIN_HM: _PAPER},
    "dhondt": {"WLQ-X-r": _PAPER, MIN_HM: _PAPER, "WWEF1": _DIVISORS},
    "greedy": {"WLQ-X-r": _PAPER, "WUQ-X": _PAPER},
    "sainte-lague": {MIN_HM: _PAPER, "WWEF1": _DIVISORS},
    "huntington-hill": {MIN_HM: _PAPER},
    "adams-unweighted": {"WEF1": _COUNTING, **_IF_COUNTING},
    "dhondt-unweighted": {"WLQ-1": _COUNTING, **_IF_COUNTING},
    "sainte-lague-unweighted": _IF_COUNTING,
    "leximin": {"WEFX": _VOTES, VOTE_MONO: _VOTES},
    "leximax": {"WLQ-X-r": _VOTES, VOTE_MONO: _VOTES},
    "least δ": {OPTIMAL: _DEFINITIONS},
}


def source_of(claim: Claim) -> str | None:
    """The places whose results together prove the claim for all elections, or None.

    >>> source_of(Implies(("WEFX",), "WUQ-1")), source_of(Implies(("WUQ-1",), "WEFX"))
    ('the paper (arXiv 2405.18102)', None)
    """
    if claim.own_axioms:
        return None
    fewest = min(_proofs(claim), key=len, default=None)
    return None if fewest is None else "; ".join(fewest or [_DEFINITIONS])


def _proofs(claim: Claim) -> Iterator[list[str]]:
    starts: Iterable[dict[str, list[str]]]
    methods = {name: {p: [at] for p, at in has.items()} for name, has in PROPERTIES.items()}
    match claim:
        case Implies():
            starts, goals = [{name: [] for name in claim.premises}], [claim.conclusion]
        case Satisfies() if not claim.method.is_own:
            starts, goals = [methods.get(claim.method.name, {})], [claim.property_name]
        case Exists():
            starts, goals = methods.values(), list(claim.axioms)
        case MethodExists():
            starts, goals = methods.values(), list(claim.properties)
        case _:
            return
    for proved in map(_consequences, starts):
        if all(goal in proved for goal in goals):
            yield list(dict.fromkeys(place for goal in goals for place in proved[goal]))


def _consequences(given: dict[str, list[str]]) -> dict[str, list[str]]:
    proved, waiting = dict(given), list(given)
    for name in waiting:
        for premise, conclusion, place in IMPLICATIONS:
            if premise == name and conclusion not in proved:
                proved[conclusion] = [*proved[name], place]
                waiting.append(conclusion)
    return proved
