"""The solver's public functions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TypedDict, Unpack

from wsam_opt.axioms import DEFAULT_AXIOMS, axiom_names
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT, Deadline
from wsam_opt.core.exact import exact_text, to_count, to_fraction
from wsam_opt.core.names import own_spelling, suggestion
from wsam_opt.election import Assignment, Election, as_election, as_rules
from wsam_opt.errors import InputError, OutOfTime
from wsam_opt.methods import METHODS, MethodAssignment, MethodLike, methods_by_name
from wsam_opt.objectives import CATALOGUE, Delta, Objective, objective_name
from wsam_opt.results import Comparison, ComparisonRow, Frontier, Interrupted, Result, TradeOff
from wsam_opt.rules import Rule
from wsam_opt.solver.exhaustive.listing import Stream
from wsam_opt.solver.query import Aim, Query
from wsam_opt.solver.scheduler import Engine, usable_cores
from wsam_opt.solver.search import Listener, Search
from wsam_opt.solver.stages import trade_offs
from wsam_opt.solver.stages.answer import Answer
from wsam_opt.solver.stages.frontiers import FrontierSearch
from wsam_opt.solver.stages.preferences import preference_name
from wsam_opt.solver.stages.wants import Wants
from wsam_opt.solver.totals.counting import Impossible

ENGINES = ("auto", "cp-sat")
AxiomNames = str | Iterable[str] | None

_STAGE_WORK = 1_500_000  # for each minute of the time limit; about a second and a half
_LONGEST_COUNTED = 3_600
_CLOSING_SECONDS_A_SEAT = 8e-6  # kept back from the search, to settle ties and build the result


class Options(TypedDict, total=False):
    """The keyword arguments of ``solve``."""

    rules: Rule | Iterable[Rule]
    time_limit: float | None
    workers: int | None
    engine: str
    all_optima: int | None
    prefer: str | None
    tolerance: object
    seed: int | None
    explain: bool
    progress: Listener | None
    objective: str
    even: bool
    contested: bool
    certify: bool


def solve(
    election: Election,
    require: AxiomNames = (),
    *,
    rules: Rule | Iterable[Rule] = (),
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    engine: str = "auto",
    all_optima: int | None = None,
    prefer: str | None = None,
    tolerance: object = 0,
    seed: int | None = None,
    explain: bool = True,
    progress: Listener | None = None,
    objective: str = "delta",
    even: bool = True,
    contested: bool = False,
    certify: bool = False,
) -> Result:
    """The assignment closest to the quotas that meets the axioms and the rules.

    ``objective`` says what closest means: by default the least δ; see ``OBJECTIVES``. Among the
    optima it takes the evenest (unless ``even=False``), then the fewest changes, then the most
    wishes. ``seed`` draws lots among those that are still tied, and ``contested=True`` looks for
    every party that could hold each seat in one of them. ``all_optima`` lists up to that many
    optima. ``prefer`` is "fewest-changes" or "wishes", and puts that first among the assignments
    within ``tolerance`` of the best score.

    ``rules`` add to the election's own. ``time_limit`` is in seconds and covers everything.
    ``engine="cp-sat"`` uses no shortcuts. ``explain=False`` leaves a conflict unshrunk.
    ``certify=True`` adds a certificate to a proved status, if one is made in time.
    ``progress`` is told as the best assignment and the bound move.

    >>> result = solve(Election(votes=[60, 30, 10], weights=[10, 6, 4, 2]), ["WEFX"])
    >>> str(result.status), result.delta, result.assignment.holders
    ('optimal', Fraction(8, 15), ('1', '2', '1', '3'))
    """
    options = Options(
        rules=rules, time_limit=time_limit, workers=workers, engine=engine, all_optima=all_optima,
        prefer=prefer, tolerance=tolerance, seed=seed, explain=explain, progress=progress,
        objective=objective, even=even, contested=contested, certify=certify,
    )  # fmt: skip
    return prepared(election, require, options).work()


def exists(election: Election, require: AxiomNames = (), **options: Unpack[Options]) -> Result:
    """Whether any assignment meets the axioms and the rules. Takes the options of ``solve``.

    It stops at the first witness, unless a preference or a list of optima needs the least δ.

    >>> exists(Election(votes=[1, 1, 1], weights=[3, 2, 1]), ["WUQo", "WEFX"]).reason
    'No party may hold more than 2, but seat 1 weighs 3.'
    """
    first = options.get("prefer") is None and options.get("all_optima") is None
    return prepared(election, require, options, first).work()


def compare(
    election: Election,
    require: AxiomNames = (),
    *,
    methods: MethodLike | Iterable[MethodLike] | None = None,
    **options: Unpack[Options],
) -> Comparison:
    """The present holders, each method and the optimum. Takes the options of ``solve``.

    ``methods`` are names or functions of your own, in place of the seven. One that the time limit
    cuts short has a row without an assignment.

    >>> rows = compare(Election([60, 30, 10], [10, 6, 4, 2]), methods=["adams"]).rows
    >>> [(row.method, str(row.delta)) for row in rows]
    [('adams', '6/5'), ('optimum', '8/15')]
    """
    chosen = methods_by_name(METHODS if methods is None else methods)
    answer = prepared(election, require, options)
    election, deadline = answer.election, answer.deadline.share(0.7)
    objective = scored_by(election, (), options.get("objective", "delta"))

    def row(name: str, found: Assignment | None) -> ComparisonRow:
        is_delta = isinstance(objective, Delta)
        return ComparisonRow(name, found, None if is_delta or not found else objective.score(found))

    rows = [row("actual", election.present)] if election.present else []
    for name, method in chosen.items():
        try:
            rows.append(
                row(name, MethodAssignment(election, method, options.get("seed"), deadline))
            )
        except OutOfTime:
            rows.append(row(name, None))

    def beside(optimum: Result) -> Comparison:
        return Comparison((*rows, row("optimum", optimum.assignment)), optimum)

    try:
        return beside(answer.work(fallbacks=[row.assignment for row in rows if row.assignment]))
    except Interrupted as interrupted:
        raise Interrupted(beside(interrupted.result)) from None


def frontier(
    election: Election,
    axioms: AxiomNames = None,
    *,
    rules: Rule | Iterable[Rule] = (),
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    engine: str = "auto",
    progress: Listener | None = None,
    objective: str = "delta",
) -> Frontier:
    """Which of these axioms, by default the paper's nine, can hold together, and at what δ.

    >>> frontier(Election(votes=[4, 1, 1], weights=[1, 1, 1]), "WEF1,WLQ-1").conflicts
    (('WEF1', 'WLQ-1'),)
    """
    deadline = Deadline.from_limit(time_limit)
    names = DEFAULT_AXIOMS if axioms is None else axiom_names(axioms)
    scored = scored_by(election, rules, objective)
    return FrontierSearch(scored, names, _engine(engine, workers), deadline, progress).work()


def trade_off(
    election: Election,
    require: AxiomNames = (),
    *,
    rules: Rule | Iterable[Rule] = (),
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    engine: str = "auto",
    progress: Listener | None = None,
    objective: str = "delta",
    even: bool = True,
) -> TradeOff:
    """What each further change of holder buys: the results that none beats on both counts.

    >>> council = Election([1, 1], [3, 2, 1], holders=["1", "1", "1"])
    >>> [(result.assignment.changes, int(result.delta)) for result in trade_off(council)]
    [(0, 3), (1, 0)]
    """
    deadline = Deadline.from_limit(time_limit)
    scored = scored_by(election, rules, objective)
    if scored.election.holders is None:
        raise InputError(
            "No seat has a present holder, so there are no changes to weigh. "
            'Give the seats a "holder", or use solve.'
        )
    query = Query(scored.election, axiom_names(require), aim=Aim(scored))
    base = Search(query, deadline.share(0.4), listener=progress)
    wants = Wants(even=even, work=_stage_work(deadline) / 8)
    return trade_offs.trade_off(base, _engine(engine, workers), wants, deadline)


def assignments(
    election: Election, require: AxiomNames = (), *, rules: Rule | Iterable[Rule] = ()
) -> Iterator[Assignment]:
    """Every assignment that meets the axioms and the rules, each once, as they are asked for.

    They come in no particular order, and take no more memory however many are read.

    >>> [found.holders for found in assignments(Election([1, 1], [2, 1]), "WEFX")]
    [('1', '2'), ('2', '1')]
    """
    query = Query(_ruled(election, rules), axiom_names(require), symmetric=False)

    def listed() -> Iterator[Assignment]:
        with suppress(Impossible):
            yield from Stream(query, Deadline())

    return listed()


def prepared(
    election: Election,
    require: AxiomNames,
    options: Options,
    first: bool = False,
    scoring: type[Objective] | None = None,
    order: tuple[str, ...] = Wants.order,
) -> Answer:
    """The query, checked and ready to run. Its clock has started.

    ``scoring`` takes the place of a named objective, and ``order`` ranks the criteria after it.
    """
    for name in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"There is no option {name!r}. {suggestion(name, Options.__annotations__)}")
    deadline = Deadline.from_limit(options.get("time_limit", DEFAULT_TIME_LIMIT))
    objective = scored_by(election, options.get("rules", ()), options.get("objective", "delta"))
    objective = scoring(objective.election) if scoring else objective
    aim = Aim(Delta(objective.election) if first else objective)
    query = Query(objective.election, axiom_names(require), aim=aim)
    wants = _wants(query.election, options, 0 if first else _stage_work(deadline))
    wants = replace(wants, order=order)
    engine = _engine(options.get("engine", "auto"), options.get("workers"))
    deadline.hold_back(_CLOSING_SECONDS_A_SEAT * len(query.election.seats))
    # A preference needs time of its own, even where the least δ is never proved.
    share = deadline.share(0.6) if wants.prefer else deadline
    search = Search(query, share, first=first, listener=options.get("progress"))
    return Answer(search, engine, wants, deadline)


def _stage_work(deadline: Deadline) -> float:
    """It goes up in doublings, so that nearly equal time limits give the same answer."""
    if deadline.remaining == math.inf:  # no limit asks for a proved score, not for long stages
        return _STAGE_WORK
    minutes = min(deadline.remaining, _LONGEST_COUNTED) / 60
    return _STAGE_WORK * 2.0 ** round(math.log2(max(1.0, minutes)))


def scored_by(election: object, rules: object, name: object) -> Objective:
    return CATALOGUE[objective_name(name)](_ruled(election, rules))


def _ruled(election: object, rules: object) -> Election:
    checked, added = as_election(election), as_rules(rules)
    return checked.with_rules([*checked.rules, *added]) if added else checked


def engine_name(typed: object) -> str:
    return own_spelling(typed, "engine", ENGINES)


def _engine(name: object, workers: object) -> Engine:
    count = usable_cores() if workers is None else to_count(workers, "The number of workers", 1)
    return Engine(shortcuts=engine_name(name) == "auto", workers=count)


def _wants(election: Election, options: Options, work: float) -> Wants:
    all_optima, prefer, seed = options.get("all_optima"), options.get("prefer"), options.get("seed")
    margin = to_fraction(options.get("tolerance", 0), "The tolerance")
    if margin < 0:
        raise InputError(f"The tolerance is {exact_text(margin)}. Give 0 or more.")
    if margin and prefer is None:
        raise InputError(
            "A tolerance does nothing without a preference. "
            'Also prefer "fewest-changes" or "wishes", or drop the tolerance.'
        )
    return Wants(
        None if all_optima is None else to_count(all_optima, "The number of optima to list", 1),
        None if prefer is None else preference_name(prefer, election),
        margin,
        None if seed is None else to_count(seed, "The seed"),
        options.get("explain", True),
        bool(options.get("even", True)),
        bool(options.get("contested", False)),
        bool(options.get("certify", False)),
        work,
    )
