"""The commands that hunt for counterexamples, and the one that checks a saved answer."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from wsam_opt.cli.app import app
from wsam_opt.cli.groups import with_groups
from wsam_opt.cli.job import chosen_axioms
from wsam_opt.cli.options import Json, Outputs, TimeLimit
from wsam_opt.cli.output import Output
from wsam_opt.cli.progress import StatusLine
from wsam_opt.cli.streams import Exit, tell, write
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT
from wsam_opt.errors import InputError

if TYPE_CHECKING:
    from wsam_opt.discovery import Finding

_REFUTE = "Look for the smallest counterexample to a claim."
_ELECTION_FORMATS = ("json", "xlsx")

TextOutputs = Annotated[
    list[Path] | None,
    typer.Option(
        "-o",
        "--output",
        metavar="FILE",
        readable=False,
        help="Also save the answer as .html, .json, .xlsx, .csv, .md or .tex. May be repeated.",
    ),
]

refute_app = typer.Typer(
    help=f"{_REFUTE} Without one, it says which range of elections was covered.",
    short_help=_REFUTE,
    epilog="Start with: wsam refute exists WEF1,WLQ-1",
    rich_markup_mode=None,
)
app.add_typer(refute_app, name="refute")


def _limit(name: str, meaning: str) -> object:
    return typer.Option(name, metavar="N", help=meaning)


def _word(metavar: str, meaning: str) -> object:
    return typer.Argument(metavar=metavar, help=meaning, show_default=False)


@dataclass(frozen=True)
class Search:
    """The range and the means. The fields are named as ``refute`` and ``atlas`` have them."""

    parties: Annotated[int | None, _limit("--parties", "The most parties (3).")] = None
    seats: Annotated[int | None, _limit("--seats", "The most seats (4).")] = None
    max_weight: Annotated[int | None, _limit("--max-weight", "The heaviest seat (6).")] = None
    max_votes: Annotated[int | None, _limit("--max-votes", "The most votes of a party (8).")] = None
    workers: Annotated[
        int | None,
        typer.Option(
            "--workers",
            metavar="N",
            min=1,
            help="Cores for an atlas or a hunt, by default all of them.",
        ),
    ] = None
    engine: Annotated[
        Literal["auto", "cp-sat", "enumeration"],
        typer.Option(
            "--engine",
            metavar="auto|cp-sat|enumeration",
            case_sensitive=False,
            help="auto enumerates tiny parts of the range, and gives CP-SAT the rest.",
        ),
    ] = "auto"
    scheduler: Annotated[
        str | None,
        typer.Option(
            "--scheduler", metavar="ADDRESS", help="Run an atlas or a hunt on this Dask cluster."
        ),
    ] = None
    beyond: Annotated[
        bool,
        typer.Option(
            "--beyond/--no-beyond",
            show_default=False,
            help="Try wider ranges for up to 20 s on a claim that holds in its own and is no "
            "known theorem (the default).",
        ),
    ] = True
    close: Annotated[
        bool,
        typer.Option(
            "--close",
            help="Decide these numbers of parties and seats for all weights and votes. Needs Z3.",
        ),
    ] = False


@dataclass(frozen=True)
class Request:
    """What ``refute`` takes, and ``atlas`` does not."""

    votes: Annotated[
        str | None, typer.Option("--votes", metavar="A,B,C", help="Only these votes, as in 5,2,2.")
    ] = None
    seed: Annotated[
        int, typer.Option("--seed", metavar="N", min=0, help="Fixes the draws of a hunt.")
    ] = 0
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT
    as_json: Json = False
    latex: Annotated[bool, typer.Option("--latex", help="Print LaTeX instead of tables.")] = False
    outputs: TextOutputs = None
    save_election: Annotated[
        Path | None,
        typer.Option(
            "--save-election",
            metavar="FILE",
            readable=False,
            help="Save the counterexample as an election, in .json or .xlsx, for the other "
            "commands. Of several, the second goes to FILE-B, and so on.",
        ),
    ] = None


@refute_app.command("exists")
@with_groups
def refute_exists(
    *,
    axioms: Annotated[str, _word("A,B", 'Axioms, with commas between them: see "wsam axioms".')],
    search: Search,
    request: Request,
) -> Exit:
    """An election where no assignment meets these axioms."""
    return _refute(("exists", axioms), search, request)


@refute_app.command("implies")
@with_groups
def refute_implies(
    *,
    premises: Annotated[str, _word("A,B", "The axioms to meet.")],
    conclusion: Annotated[str, _word("C", "The axiom to fail.")],
    search: Search,
    request: Request,
) -> Exit:
    """An assignment that meets A and B but not C."""
    return _refute(("implies", premises, conclusion), search, request)


@refute_app.command("satisfies")
@with_groups
def refute_satisfies(
    *,
    method: Annotated[str, _word("METHOD", "A method, such as dhondt.")],
    name: Annotated[str, _word("PROPERTY", "An axiom, min-HM, full-HM or vote-mono.")],
    search: Search,
    request: Request,
) -> Exit:
    """An election, or a pair, on which the method fails."""
    return _refute(("satisfies", method, name), search, request)


@refute_app.command("method-exists")
@with_groups
def refute_method_exists(
    *,
    properties: Annotated[str, _word("A,B", "Axioms, min-HM, full-HM, vote-mono, optimal.")],
    search: Search,
    request: Request,
) -> Exit:
    """Elections on which no method has these properties."""
    return _refute(("method-exists", properties), search, request)


@app.command(short_help="Settle every claim about the axioms and the methods.")
@with_groups
def atlas(
    *,
    axioms: Annotated[
        list[str] | None, typer.Option("--axioms", metavar="A,B", help="Only these axioms.")
    ] = None,
    methods: Annotated[
        list[str] | None, typer.Option("--methods", metavar="A,B", help="Only these methods.")
    ] = None,
    search: Search,
    time_limit: Annotated[
        float, typer.Option("--time-limit", metavar="SECONDS", help="Time for each claim.")
    ] = DEFAULT_TIME_LIMIT,
    as_json: Json = False,
    outputs: Outputs = None,
) -> Exit:
    """Find which axioms imply which, which can always be met, and which methods have what.

    Save it with -o atlas.html to see the diagram and every counterexample.
    """
    from wsam_opt import discovery

    output = Output(as_json, outputs)
    found, interrupted = _run(
        discovery.atlas,
        chosen_axioms(axioms),
        methods or None,
        time_limit=time_limit,
        **asdict(search),
    )
    output.emit(found)
    return _exit(interrupted, found.count(discovery.SearchStatus.UNKNOWN) > 0)


@app.command(short_help="Check a saved result or counterexample, without CP-SAT.")
def verify(
    file: Annotated[str, _word("FILE", "What --json printed, or -o FILE.json saved.")],
    as_json: Json = False,
    outputs: TextOutputs = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> Exit:
    """Work out every figure of a saved answer again, and say which claims could not be checked."""
    from wsam_opt import audit
    from wsam_opt.report.saving import TEXT_FORMATS

    output = Output(as_json, outputs, inputs=[file], formats=TEXT_FORMATS)
    with StatusLine("Checking"):
        verification = audit.verify(file, time_limit=time_limit)
    output.emit(verification)
    return Exit.PROVED_NO if verification.faults else _exit(False, verification.timed_out)


def _refute(claim: tuple[str, ...], search: Search, request: Request) -> Exit:
    from wsam_opt import discovery
    from wsam_opt.report.saving import TEXT_FORMATS

    if request.latex and request.as_json:
        raise InputError("--latex and --json both print. Keep one, and save the other with -o.")
    kept = [request.save_election] if request.save_election else []
    if {path.resolve() for path in kept} & {path.resolve() for path in request.outputs or ()}:
        raise InputError(f"-o and --save-election both name {kept[0]}. Choose another name.")
    output = Output(request.as_json, request.outputs, formats=TEXT_FORMATS)
    Output(False, kept, formats=_ELECTION_FORMATS)  # refuses a bad path
    finding, interrupted = _run(
        discovery.refute,
        *claim,
        votes=request.votes,
        seed=request.seed,
        time_limit=request.time_limit,
        **asdict(search),
    )
    if request.latex:
        write(finding.to_latex())
        output.save(finding)
    else:
        output.emit(finding)
    for path in kept:
        _save_elections(finding, path)
    return _exit(interrupted, finding.status is discovery.SearchStatus.UNKNOWN)


def _run(query: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, bool]:
    """The answer, with progress shown, and whether Ctrl-C cut it short."""
    from wsam_opt.results import Interrupted

    try:
        with StatusLine("Searching") as line:
            return query(*arguments, progress=line.update, **options), False
    except Interrupted as interruption:
        return interruption.result, True


def _save_elections(finding: "Finding", path: Path) -> None:
    from wsam_opt.report.explanations import label

    elections = finding.elections or finding.beyond
    if not elections:
        tell(f"There is no counterexample, so {path} is not written.")
    for position, election in enumerate(elections):
        named = path.with_stem(f"{path.stem}-{label(position)}") if position else path
        Output(False, [named]).save(election)


def _exit(interrupted: bool, is_undecided: bool) -> Exit:
    if interrupted:
        tell("Interrupted. The output shows what was known by then.")
        return Exit.INTERRUPTED
    return Exit.OUT_OF_TIME if is_undecided else Exit.ANSWERED
