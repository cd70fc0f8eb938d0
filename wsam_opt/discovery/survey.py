"""``atlas``: every claim about some axioms and methods, in one range."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import combinations, permutations

from wsam_opt.axioms import definition, implied_by
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT, Deadline
from wsam_opt.core.parallel import WorkerDied, run_tasks
from wsam_opt.discovery.atlases import Atlas
from wsam_opt.discovery.beyond import extended
from wsam_opt.discovery.claims import Claim, Exists, Implies, Satisfies
from wsam_opt.discovery.finding import Finding, SearchStatus, Standing
from wsam_opt.discovery.monotonicity import FULL_HM, MIN_HM, MONOTONICITY
from wsam_opt.discovery.parsing import known_axioms, read_names
from wsam_opt.discovery.ranges import Range, range_of
from wsam_opt.discovery.search import check_searchable, engine_name, search
from wsam_opt.discovery.subject import AnyMethod, Subject, subject_of
from wsam_opt.discovery.symmetry import announce_enumeration
from wsam_opt.errors import InputError
from wsam_opt.methods import METHODS
from wsam_opt.results import Interrupted


def atlas(
    axioms: str | Iterable[str] | None = None,
    methods: AnyMethod | Iterable[AnyMethod] | None = None,
    *,
    range: Range | None = None,
    parties: int | None = None,
    seats: int | None = None,
    max_weight: int | None = None,
    max_votes: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    engine: str = "auto",
    scheduler: str | None = None,
    beyond: bool = True,
    close: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Atlas:
    """Which axioms imply which, which can always be met, and which methods have what.

    Args:
        axioms: Names, in a list or with commas, or axioms of your own. By default, all names.
        methods: Names or functions, as for ``refute``. By default, the seven that are shown.
        range: A ``Range``. The four limits that follow override its fields.
        time_limit: Seconds for each claim. Ctrl-C raises ``Interrupted`` with the atlas so far.
        workers: The processes among which the claims are shared, by default one a core.
        engine: "auto", "cp-sat" or "enumeration".
        scheduler: The address of a Dask cluster, to use in place of the workers.
        beyond: Whether to try wider ranges, for up to 20 s, on each claim that holds in the range
            and is no known theorem.
        close: Whether to decide each claim that holds for all weights and votes, up to the
            range's parties and seats. It needs Z3, and passes over what is your own.
        progress: Called with a line of text now and then.

    >>> small = atlas("WEFX,WEF1", [], parties=2, seats=3, workers=1)
    >>> print(small.implies("WEFX", "WEF1").standing, small.implies("WEF1", "WEFX").standing)
    theorem false
    """
    names = known_axioms() if axioms is None else read_names(axioms, known_axioms(), "axiom")
    subjects = _subjects(METHODS if methods is None else methods)
    limits = range_of(range, parties, seats, max_weight, max_votes)
    Deadline.from_limit(time_limit)
    if close:
        from wsam_opt.discovery.engines.closing import load_z3

        load_z3()
    stages = claims_of(names, subjects)
    for stage in stages:
        for claim in stage:
            check_searchable(claim, limits)
    announce_enumeration(names, limits)
    task = partial(_settle, limits=limits, seconds=time_limit, engine=engine_name(engine))
    survey = _Survey(names, subjects, limits, [claim for stage in stages for claim in stage])
    further = partial(_extend, seconds=time_limit, beyond=beyond, close=close)
    report = progress or (lambda text: None)
    try:
        for stage in stages:
            sent: list[Claim] = []
            answers = run_tasks(
                task, survey.open(stage, sent), workers=workers, scheduler=scheduler
            )
            with closing(answers):
                for position, answer in answers:
                    survey.record(sent[position], answer)
                    report(survey.progress)
        held = [f for f in survey.result().findings if f.status is SearchStatus.HOLDS_IN_RANGE]
        held = [f for f in held if close or (beyond and f.standing is Standing.OPEN)]
        with closing(run_tasks(further, held, workers=workers, scheduler=scheduler)) as answers:
            for done, (position, answer) in enumerate(answers, start=1):
                survey.update(held[position].claim, answer)
                report(f"Beyond the range: {done} of {len(held)} claims")
    except KeyboardInterrupt:
        raise Interrupted(survey.result()) from None
    return survey.result()


def claims_of(axioms: Sequence[str], methods: Sequence[Subject]) -> list[list[Claim]]:
    """An atlas's claims in three stages, each with those first from which others may follow.

    The catalogue's implications set the order alone: none is taken on trust.
    """

    def strength(names: Iterable[str]) -> int:
        return len(implied_by(names, whole_weights=True))

    def distance(pair: tuple[str, str]) -> int:
        premise, conclusion = pair
        axiom = definition(premise)
        is_direct = conclusion in axiom.implies + axiom.implies_if_whole
        return 0 if is_direct else strength([premise])

    properties = [*sorted(axioms, key=lambda name: -strength([name])), *reversed(MONOTONICITY)]
    pairs = sorted(combinations(axioms, 2), key=lambda pair: -strength(pair))
    return [
        [Implies((a,), b) for a, b in sorted(permutations(axioms, 2), key=distance)],
        [Satisfies(method, name) for name in properties for method in methods],
        [*(Exists((name,)) for name in axioms), *map(Exists, pairs)],
    ]


class _Survey:
    """The findings so far, and what follows from them within the range."""

    def __init__(
        self, axioms: Sequence[str], methods: Sequence[Subject], limits: Range, claims: list[Claim]
    ) -> None:
        self._axioms, self._methods, self._limits = tuple(axioms), tuple(methods), limits
        self._findings = {claim: Finding(claim, limits, SearchStatus.UNKNOWN) for claim in claims}
        self._searches = self._inferred = 0
        self._clock = Deadline()

    @property
    def progress(self) -> str:
        return f"{self._searches + self._inferred} of {len(self._findings)} claims"

    def open(self, claims: Iterable[Claim], sent: list[Claim]) -> Iterator[Claim]:
        """Those that still need a search when their turn comes, which are added to ``sent``."""
        for claim in claims:
            if self._infer(claim):
                self._inferred += 1
            else:
                sent.append(claim)
                yield claim

    def record(self, claim: Claim, answer: Finding | Exception) -> None:
        self._searches += 1
        self.update(claim, answer)

    def update(self, claim: Claim, answer: Finding | Exception) -> None:
        if isinstance(answer, Finding):
            self._findings[claim] = replace(answer, claim=claim)
        elif not isinstance(answer, WorkerDied):  # which leaves the claim as it was
            raise answer

    def result(self) -> Atlas:
        for claim, finding in self._findings.items():
            if finding.status is SearchStatus.UNKNOWN:
                self._infer(claim)
        findings = tuple(self._findings.values())
        seconds = self._clock.elapsed
        return Atlas(self._axioms, self._methods, self._limits, findings, self._searches, seconds)

    def _infer(self, claim: Claim) -> bool:
        limits = self._limits
        if claim.own_axioms:  # they may heed elections that the searches for other claims left out
            return False
        if self._follows(claim):
            found = Finding(claim, limits, SearchStatus.HOLDS_IN_RANGE, covered=(limits,))
        elif not (found := self._equivalent(claim)).minimal:
            return False
        self._findings[claim] = replace(found, claim=claim)
        return True

    def _follows(self, claim: Claim) -> bool:
        if isinstance(claim, Implies):
            return claim.conclusion in self._consequences(claim.premises)
        if isinstance(claim, Satisfies):
            return claim.property_name in self._consequences(self._met_by(claim.method))
        assert isinstance(claim, Exists)
        possible = [
            *map(self._met_by, self._methods),
            *(c.axioms for c in self._findings if isinstance(c, Exists) and self._holds(c)),
        ]
        return any(self._consequences(names).issuperset(claim.axioms) for names in possible)

    def _equivalent(self, claim: Claim) -> Finding:
        """A pair has the same counterexamples as a member that implies the other."""
        if isinstance(claim, Exists):
            for name in claim.axioms:
                if self._consequences([name]).issuperset(claim.axioms):
                    return self._findings[Exists((name,))]
        return self._findings[claim]

    def _met_by(self, method: Subject) -> list[str]:
        return [name for name in (*self._axioms, FULL_HM) if self._holds(Satisfies(method, name))]

    def _consequences(self, names: Iterable[str]) -> set[str]:
        found, waiting = set(), list(names)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += [b for b in self._axioms if self._holds(Implies((name,), b))]
        return found | ({MIN_HM} if FULL_HM in found else set())

    def _holds(self, claim: Claim) -> bool:
        finding = self._findings.get(claim)
        return finding is not None and finding.status is SearchStatus.HOLDS_IN_RANGE


def _settle(claim: Claim, limits: Range, seconds: float | None, engine: str) -> Finding:
    return search(claim, limits, Deadline.from_limit(seconds), engine)


def _extend(finding: Finding, seconds: float | None, beyond: bool, close: bool) -> Finding:
    return extended(finding, Deadline.from_limit(seconds), beyond=beyond, close=close)


def _subjects(methods: AnyMethod | Iterable[AnyMethod]) -> tuple[Subject, ...]:
    listed: list[AnyMethod] = []
    for entry in (
        methods if isinstance(methods, Iterable) and not isinstance(methods, str) else [methods]
    ):
        listed += (
            filter(None, map(str.strip, entry.split(","))) if isinstance(entry, str) else [entry]
        )
    subjects = tuple(dict.fromkeys(map(subject_of, listed)))
    names = [subject.name for subject in subjects]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f'Two methods are named "{repeated[0]}". Give each a name of its own.')
    return subjects
