"""Reading a claim, and the names in it, as a user types them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from wsam_opt.axioms import AXIOMS, axiom_name, axiom_names, own_among
from wsam_opt.core.names import suggestion, term_key
from wsam_opt.core.plugged import PLUGGED
from wsam_opt.discovery.claims import (
    OPTIMAL,
    Claim,
    Exists,
    Implies,
    MethodExists,
    Satisfies,
    all_named,
)
from wsam_opt.discovery.monotonicity import MONOTONICITY, VOTE_MONO
from wsam_opt.discovery.subject import subject_of
from wsam_opt.errors import InputError

_ALIASES = {"vote-monotonicity": VOTE_MONO, "δ-optimal": OPTIMAL, "delta-optimal": OPTIMAL}


def known_axioms() -> tuple[str, ...]:
    """Those that go by name: the built-in ones, and those of a command's plugins."""
    return (*AXIOMS, *PLUGGED["axiom"].values())


def parse_claim(kind: object, terms: Sequence[Any]) -> Claim:
    """A claim from the words that follow ``wsam refute``."""
    examples = {
        Exists.kind: ["WEF1,WLQ-1"],
        Implies.kind: ["WEF1", "WUQ-X"],
        Satisfies.kind: ["greedy", "min-HM"],
        MethodExists.kind: ["optimal,min-HM"],
    }
    name = _spelling(kind, list(examples), "kind of claim")
    if len(terms) != len(examples[name]):
        call = ", ".join(f'"{word}"' for word in (name, *examples[name]))
        raise InputError(f'That is not how "{name}" is asked. Write, for example, refute({call}).')
    axioms = known_axioms()
    if name == Exists.kind:
        return Exists(read_names(terms[0], axioms, "axiom"))
    if name == Implies.kind:
        claim = Implies(read_names(terms[0], axioms, "axiom"), read_one(terms[1], axioms, "axiom"))
        axiom_names(claim.axioms)  # refuses two of one name
        return claim
    noun = "axiom or property"
    if name == Satisfies.kind:
        if isinstance(terms[0], str) and term_key(terms[0]) == OPTIMAL:
            raise InputError(
                f'Many methods are {OPTIMAL}. Ask "method-exists" about "{OPTIMAL},{terms[1]}".'
            )
        return Satisfies(subject_of(terms[0]), read_one(terms[1], (*axioms, *MONOTONICITY), noun))
    return MethodExists(read_names(terms[0], (*axioms, *MONOTONICITY, OPTIMAL), noun))


def read_names(typed: object, known: Sequence[str], noun: str) -> tuple[str, ...]:
    """At least one known name or own axiom, from a list or a comma-separated string."""
    entries = typed if isinstance(typed, Iterable) and not isinstance(typed, str) else [typed]
    names: list[str] = []
    for entry in entries:
        if callable(entry):
            names.append(axiom_name(entry))
        else:
            parts = filter(None, map(str.strip, str(entry).split(",")))
            names += [_spelling(part, known, noun) for part in parts]
    if not names:
        raise InputError(f"No {noun} is named. Choose from {', '.join(known)}.")
    axiom_names(own_among(names))  # refuses two of one name
    return tuple(dict.fromkeys(names))


def read_one(typed: object, known: Sequence[str], noun: str) -> str:
    first, *others = read_names(typed, known, noun)
    if others:
        raise InputError(
            f"A claim ends in one {noun}, not {all_named([first, *others])}. "
            "Ask about each in turn."
        )
    return first


def _spelling(typed: object, known: Sequence[str], noun: str) -> str:
    spellings = _ALIASES | {name: name for name in known}
    found = {term_key(key): name for key, name in spellings.items()}.get(term_key(str(typed)))
    if found is not None and found in known:
        return found
    if term_key(found or str(typed)) in map(term_key, (*MONOTONICITY, OPTIMAL)):
        raise InputError(
            f'"{typed}" has no place in this claim. "satisfies" takes an axiom or '
            f'{", ".join(MONOTONICITY)}, and "method-exists" takes those and "{OPTIMAL}".'
        )
    raise InputError(f'There is no {noun} named "{typed}". {suggestion(str(typed), known)}')
