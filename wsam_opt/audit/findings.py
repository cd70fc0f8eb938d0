"""Checking a saved counterexample or atlas, with the plain checkers and enumeration."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from typing import NoReturn

from wsam_opt.audit.notes import Audit, Saved, entry
from wsam_opt.axioms import AXIOMS, axiom
from wsam_opt.core.exact import to_count
from wsam_opt.core.names import counted, join_names
from wsam_opt.discovery.atlases import Atlas
from wsam_opt.discovery.claims import (
    Claim,
    Implies,
    LocalClaim,
    MethodExists,
    Satisfies,
)
from wsam_opt.discovery.engines.enumeration import checks_needed, enumerate_part
from wsam_opt.discovery.finding import Finding, Hunt, SearchStatus, Standing, summary_of
from wsam_opt.discovery.parsing import parse_claim, read_names
from wsam_opt.discovery.ranges import Point, Range, parts_of
from wsam_opt.discovery.search import unlinked
from wsam_opt.discovery.subject import Subject
from wsam_opt.discovery.survey import claims_of
from wsam_opt.election import Election
from wsam_opt.errors import InputError, InternalError, OutOfTime
from wsam_opt.report.pages.atlas import atlas_document
from wsam_opt.report.pages.finding import finding_document

_LABELS = ("standing", "source")
_CHECKS_FOR_ONE_CLAIM = 200_000  # a few seconds of enumeration
_CHECKS_IN_AN_ATLAS = 1_000  # for each of its claims


def audit_refute(saved: Saved, audit: Audit) -> None:
    finding = _read_finding(saved, _read_range(entry(saved, "range", dict)))
    if finding.claim.own_axioms:
        with audit.confirming("The statement agrees with the claim."):
            _check_places(finding, audit)
            audit.compare(_figures(saved), finding.brief())
        _note_own_axioms([finding], audit)
        _check_standing(saved, finding, audit)
        return
    if finding.elections:
        with audit.confirming(
            f'The counterexample is in the range, and refutes "{finding.claim}".'
        ):
            if not _check_counterexample(finding, audit):
                return
    if finding.beyond:
        with audit.confirming(f'The counterexample beyond the range refutes "{finding.claim}".'):
            if not _check_beyond(finding, audit):
                return
    with audit.confirming("The statement and the explanation agree with the figures."):
        audit.compare(_figures(saved), finding_document(finding))
    _note_wider_claims([finding], audit)
    _note_own_methods([finding], audit)
    is_hunt = finding.hunt is not None and not finding.covered
    if finding.minimal or not (finding.elections or is_hunt):
        claim = {
            SearchStatus.REFUTED: "Minimality: that the range has no smaller counterexample",
            SearchStatus.HOLDS_IN_RANGE: "That the range has no counterexample",
            SearchStatus.UNKNOWN: "That the part which was covered has no counterexample",
        }[finding.status]
        is_searched = _search_again(finding, audit, _CHECKS_FOR_ONE_CLAIM)
        how = ", by trying every election." if is_searched else ". That takes a new search."
        if not audit.faults:
            audit.note(claim + how, is_checked=is_searched)
    _check_standing(saved, finding, audit)


def audit_atlas(saved: Saved, audit: Audit) -> None:
    limits = _read_range(entry(saved, "range", dict))
    axioms = read_names(_with_stand_ins(entry(saved, "axioms", list), saved), AXIOMS, "axiom")
    findings, searched, entries = [], [], []
    for position, claimed in enumerate(entry(saved, "claims", list)):
        with audit.section(f"claims[{position}]"):
            findings.append(finding := _read_finding(claimed, limits))
            entries.append(_figures(claimed))
            if finding.claim.own_axioms:
                _check_places(finding, audit)
            else:
                if finding.beyond:
                    _check_beyond(finding, audit)
                if not finding.elections or _check_counterexample(finding, audit):
                    searched.append(_search_again(finding, audit, _CHECKS_IN_AN_ATLAS))
            _check_standing(claimed, finding, audit)
        if audit.timed_out:
            return
    if audit.faults:
        return
    claims = [finding.claim for finding in findings]
    methods = tuple(dict.fromkeys(claim.method for claim in claims if isinstance(claim, Satisfies)))
    expected = [claim for stage in claims_of(axioms, methods) for claim in stage]
    if len(claims) != len(expected) or set(claims) != set(expected):
        raise InputError("The claims are not those of an atlas of these axioms and methods.")
    atlas = Atlas(axioms, methods, limits, tuple(findings))
    with audit.confirming("The counts and the diagram agree with the claims."):
        audit.compare({**saved, "claims": entries}, atlas_document(atlas))
    _note_own_axioms(findings, audit)
    findings = [finding for finding in findings if not finding.claim.own_axioms]
    refuted = counted(sum(bool(finding.elections) for finding in findings), "counterexample")
    audit.note(f"{refuted}: each is in the range, and refutes its claim.", is_checked=True)
    if count := sum(bool(finding.beyond) for finding in findings):
        outside = f"{counted(count, 'counterexample')} beyond the range: each refutes its claim."
        audit.note(outside, is_checked=True)
    _note_own_methods(findings, audit)
    _note_wider_claims(findings, audit)
    left = [finding for finding, done in zip(findings, searched, strict=True) if not done]
    if count := sum(finding.minimal for finding in left):
        audit.leave(f"Minimality of {counted(count, 'counterexample')}.")
    if count := sum(not finding.elections for finding in left):
        audit.leave(f"That what was covered has no counterexample to {counted(count, 'claim')}.")


def _read_range(saved: object) -> Range:
    names = list(Range().document())
    if not isinstance(saved, dict) or not all(name in saved for name in names):
        raise InputError(f"A range should give {', '.join(names)}.")
    return Range(**{name: saved[name] for name in names}, votes=saved.get("votes"))


def _read_claim(saved: Saved) -> Claim:
    kind = entry(saved, "kind", str)
    if kind == Satisfies.kind:
        name, is_own = entry(saved, "method", str), entry(saved, "own_method", bool, False)
        named = _with_stand_ins([entry(saved, "property", str)], saved)
        claim = parse_claim(kind, ["greedy" if is_own else name, *named])
        assert isinstance(claim, Satisfies)
        return replace(claim, method=Subject(name, None)) if is_own else claim
    names = entry(saved, "properties" if kind == MethodExists.kind else "axioms", list)
    conclusion = [entry(saved, "conclusion", str)] if kind == Implies.kind else []
    named = _with_stand_ins([*names, *conclusion], saved)
    return parse_claim(kind, [named[: len(names)], *named[len(names) :]])


def _with_stand_ins(names: Sequence[object], saved: Saved) -> list[object]:
    """The user's own axioms are saved by name alone. What stands in for them is never run."""
    own = {str(name): axiom(_unsaved, name=name) for name in entry(saved, "own_axioms", list, [])}
    return [own.get(str(name), name) for name in names]


def _unsaved(a: object) -> NoReturn:
    raise InternalError("An axiom that was saved by name alone cannot be run.")


def _read_finding(saved: Saved, limits: Range) -> Finding:
    claim, status = _read_claim(entry(saved, "claim", dict)), entry(saved, "status", str)
    if status not in list(SearchStatus):
        raise InputError(f'status is "{status}", but should be one of {", ".join(SearchStatus)}.')
    elections = tuple(map(_read_election, entry(saved, "elections", list)))
    minimal = entry(saved, "minimal", bool)
    if (status == SearchStatus.REFUTED) != bool(elections) or (minimal and not elections):
        count = counted(len(elections), "election")
        raise InputError(f'status is "{status}" and minimal is {minimal}, with {count} listed.')
    covered = tuple(map(_read_range, entry(saved, "covered", list, [])))
    if not all(map(limits.includes, covered)):
        raise InputError("What was covered does not lie within the range.")
    if status == SearchStatus.HOLDS_IN_RANGE and covered != (limits,):
        raise InputError(
            "The claim is said to hold in the range, but that is not what was covered."
        )
    finding = Finding(claim, limits, SearchStatus(status), elections, minimal, covered)
    return _with_the_rest(finding, saved)


def _with_the_rest(finding: Finding, saved: Saved) -> Finding:
    """With what was learnt outside the range, and the effort of a hunt. Format 1 may lack them."""

    def counts(row: object, *keys: str) -> list[int]:
        return [to_count(entry(row, key, object), key) for key in keys]

    shapes = (counts(shape, "parties", "seats") for shape in entry(saved, "closed", list, []))
    effort = entry(saved, "hunt", dict, {})
    return replace(
        finding,
        beyond=tuple(map(_read_election, entry(saved, "beyond", list, []))),
        covered_beyond=tuple(map(_read_range, entry(saved, "covered_beyond", list, []))),
        closed=tuple((parties, seats) for parties, seats in shapes),
        hunt=Hunt(*counts(effort, "seed", "draws")) if effort else None,
    )


def _figures(saved: Saved) -> Saved:
    return {key: value for key, value in saved.items() if key not in ("hunt", *_LABELS)}


def _check_standing(saved: Saved, finding: Finding, audit: Audit) -> None:
    """It goes last, since any other fault can make it wrong too."""
    # A claim that was saved as open may have been proved since.
    is_modest = saved.get("standing") == Standing.OPEN and not saved.get("source")
    if not audit.faults and not (is_modest and finding.source):
        audit.compare({key: saved[key] for key in _LABELS if key in saved}, finding.brief())


def _read_election(saved: object) -> Election:
    votes, weights = entry(saved, "votes", list), entry(saved, "weights", list)
    return Election(votes, weights, holders=entry(saved, "assignment", list, []) or None)


def _check_counterexample(finding: Finding, audit: Audit) -> bool:
    elections, faults = finding.elections, len(audit.faults)
    for election in elections:
        if election not in finding.range:
            audit.fault(f"{election!r} lies outside the range.")
        elif list(election.weights) != sorted(election.weights, reverse=True):
            audit.fault(f"{election!r} does not list its seats heaviest first.")
    if len(audit.faults) > faults:
        return False
    if fault := finding.claim.fault(elections, audit.deadline):
        audit.fault(f'This does not refute "{finding.claim}": {fault}.')
    elif any(all(election in part for election in elections) for part in finding.covered):
        audit.fault("The counterexample lies in a range that is said to have none.")
    elif isinstance(finding.claim, MethodExists) and finding.minimal:
        fewer = combinations(elections, len(elections) - 1)
        if not all(finding.claim.fault(rest, audit.deadline, distant=False) for rest in fewer):
            audit.fault("The set is said to be minimal, but one of its elections is not needed.")
    return len(audit.faults) == faults


def _check_places(finding: Finding, audit: Audit) -> None:
    """All that can be said of a counterexample without running the user's axiom."""
    if not all(election in finding.range for election in finding.elections):
        audit.fault("The counterexample lies outside the range.")
    if finding.beyond and all(election in finding.range for election in finding.beyond):
        audit.fault("The counterexample that is said to be beyond the range lies within it.")


def _check_beyond(finding: Finding, audit: Audit) -> bool:
    faults = len(audit.faults)
    if all(election in finding.range for election in finding.beyond):
        audit.fault("The counterexample that is said to be beyond the range lies within it.")
    elif not all(map(_is_plain, finding.beyond)):
        audit.fault("Beyond the range too, numbers are whole, from 1, and heaviest first.")
    elif fault := finding.claim.fault(finding.beyond, audit.deadline):
        audit.fault(f'What is beyond the range does not refute "{finding.claim}": {fault}.')
    return len(audit.faults) == faults


def _is_plain(election: Election) -> bool:
    is_whole = all(x.denominator == 1 and x >= 1 for x in (*election.votes, *election.weights))
    return is_whole and list(election.weights) == sorted(election.weights, reverse=True)


def _note_wider_claims(findings: Sequence[Finding], audit: Audit) -> None:
    for has, text in (
        ("source", "The proofs of the theorems: only their sources were compared."),
        ("covered_beyond", "That the wider ranges have no counterexample."),
        ("closed", "That the shapes which Z3 closed have no counterexample."),
        ("hunt", "The seed, draws and time of the hunt."),
    ):
        if any(getattr(finding, has) for finding in findings):
            audit.leave(text)


def _note_own_axioms(findings: Sequence[Finding], audit: Audit) -> None:
    if own := list(dict.fromkeys(name for f in findings for name in f.claim.own_axioms)):
        audit.leave(f"What is not built in ({join_names(own)}), and all that turns on it.")


def _note_own_methods(findings: Sequence[Finding], audit: Audit) -> None:
    for claim in (finding.claim for finding in findings if finding.standing is Standing.FALSE):
        if isinstance(claim, Satisfies) and claim.method.runs is None:
            audit.leave(f"That {claim.method.name} gives these assignments: its code is not saved.")


def _search_again(finding: Finding, audit: Audit, checks: int) -> bool:
    """Enumerate what is said to have no counterexample. False if that takes too many checks."""
    claim = unlinked(finding.claim)
    if not isinstance(claim, LocalClaim) or (
        isinstance(claim, Satisfies) and not claim.method.runs
    ):
        return False
    size = finding.size if finding.minimal else None
    ranges = [finding.range] if size else finding.covered
    is_complete, spare, deadline = True, checks // 2, audit.deadline.share(0.5)
    for part in (part for limits in ranges for part in parts_of(limits)):
        if size and part[:2] > size[:2]:
            continue
        below = Point.of(finding.elections[-1]) if size and part[:2] == size[:2] else None
        part = part.up_to(below)
        if checks_needed(claim, part) <= checks:
            checks -= checks_needed(claim, part)
        else:
            # Its light weights cannot confirm the claim, but are the likeliest to contradict it.
            is_complete = False
            lighter = (part._replace(max_weight=w) for w in (3, 2, 1) if w < part.max_weight)
            if not (fitting := [p for p in lighter if checks_needed(claim, p) <= spare // 2]):
                continue
            part = fitting[0]
            spare -= checks_needed(claim, part)
        try:
            found = next(enumerate_part(claim, part, below, deadline), None)
        except OutOfTime:
            return False
        if found and (size is None or Point.of(found[-1]).size < size):
            text = summary_of(found)
            audit.fault(f"There is a {'smaller ' if size else ''}counterexample: {text}.")
            return True
    return is_complete
