"""The phrases that several pages share."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from wsam_opt.axioms import definition
from wsam_opt.core.exact import fraction_or_about, show
from wsam_opt.core.names import counted, join_names
from wsam_opt.election import Election
from wsam_opt.methods import method_title as bundled_title
from wsam_opt.objectives import CATALOGUE as OBJECTIVES, Delta
from wsam_opt.report.page import Tone
from wsam_opt.results import Status

DELTA_MEANING = Delta.meaning
NOBODY = "nobody"
TONES: dict[Status, Tone] = {
    Status.OPTIMAL: "good",
    Status.FEASIBLE: "open",
    Status.INFEASIBLE: "bad",
    Status.UNKNOWN: "open",
}


def method_title(name: str) -> str:
    """A method, or a row of a comparison, as it is printed."""
    return {"actual": "Present holders", "optimum": "Optimum"}.get(name) or bundled_title(name)


def size(election: Election) -> str:
    parties = counted(len(election.parties), "party", "parties")
    return f"{counted(len(election.seats), 'seat')} among {parties}"


def title(election: Election) -> str:
    return election.title or size(election)


def footer(election: Election) -> str:
    return election.source and f"Source of the figures: {election.source}"


def demands(require: Sequence[str], election: Election) -> str:
    """All that an assignment must meet, such as "WEFX and the 2 rules"; empty if nothing."""
    count = len(election.rules)
    rules = [f"the {count:,} rules"] if count > 1 else []
    if count == 1:
        name = str(election.rules[0])
        rules = [f'the rule "{name}"' if len(name) < 60 else "the rule"]
    return join_names([*require, *rules], most=len(require) + 1)


def score_name(objective: str) -> str:
    """As the head of a column."""
    term = OBJECTIVES[objective].term.removeprefix("the ")
    return term if objective == Delta.name else term[0].upper() + term[1:]


def score_caption(objective: str) -> str:
    kind = OBJECTIVES[objective]
    meaning = "How far a party is from its quota, on average." if kind is Delta else kind.meaning
    return f"{meaning} {'Lower' if kind.sense > 0 else 'Higher'} is better."


def best_score(objective: str) -> str:
    return "least δ" if objective == Delta.name else "best score"


def scored(objective: str, value: str) -> str:
    """Such as "δ = 0.5" or "a highest rate of 1.2"."""
    term = OBJECTIVES[objective].term
    return (
        f"δ = {value}" if objective == Delta.name else f"a {term.removeprefix('the ')} of {value}"
    )


def show_scores(objective: str, *values: Fraction) -> list[str]:
    """Rounded, but apart. Rates lie near 1, so they get more places."""
    places = 4 if objective in ("minimax", "maximin") else 2
    while len({show(value, places) for value in values}) < len(set(values)):
        places += 1
    return [show(value, places) for value in values]


def exactly(value: Fraction) -> str:
    """The fraction, and its decimal unless it is whole.

    >>> exactly(Fraction(8, 15)), exactly(Fraction(5, 2)), exactly(Fraction(3))
    ('8/15 ≈ 0.53', '5/2 = 2.5', '3')
    """
    if value.denominator == 1:
        return show(value)
    rounded, text = show(value), fraction_or_about(value)
    if "/" not in text:
        return text
    return f"{text} {'=' if Fraction(rounded.replace(',', '')) == value else '≈'} {rounded}"


def rounded_alike(values: Sequence[Fraction], digits: int = 2, apart: bool = False) -> list[str]:
    """The values with equally many decimals: two, or enough to give the largest these digits.

    With ``apart``, also enough to keep different values different.

    >>> rounded_alike([Fraction(-1, 3), Fraction(1, 3000), Fraction(0)])
    ['-0.33', '0.00', '0.00']
    >>> rounded_alike([Fraction(1, 300), Fraction(1, 301)], apart=True)
    ['0.00333', '0.00332']
    """
    largest, places = max(map(abs, values), default=0), 2
    while 0 < largest * 10**places < 10 ** (digits - 1) or (
        apart and len({round(value, places) for value in values}) < len(set(values))
    ):
        places += 1
    # Halves go up, as they do in `show`.
    units = (divmod((2 * abs(value) * 10**places + 1) // 2, 10**places) for value in values)
    return [
        f"{'-' * (value < 0)}{whole:,}.{part:0{places}d}"
        for value, (whole, part) in zip(values, units, strict=True)
    ]


def party(name: str | None) -> str:
    """The party in a sentence, where a bare number would confuse."""
    return NOBODY if name is None else f"party {name}" if name.isdigit() else name


def seat(name: str) -> str:
    return f"seat {name}" if name.isdigit() else name


def sentence(words: str) -> str:
    return words if words.endswith((".", "?", "!")) else f"{words}."


def meanings(require: Sequence[str], election: Election) -> dict[str, str]:
    """Each name that a conflict may hold, in plain words."""
    axioms = {name: definition(name).meaning for name in require}
    return axioms | {str(rule): rule.meaning for rule in election.rules}


def at_most(lines: Sequence[str], most: int, total: int | None = None) -> list[str]:
    """The first lines, and one that counts the rest. ``total`` counts lines not given too."""
    rest = (len(lines) if total is None else total) - most
    return [*lines[:most], f"... and {rest:,} more: see the JSON."] if rest > 0 else list(lines)
