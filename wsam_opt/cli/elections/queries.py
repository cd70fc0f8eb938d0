"""The commands that search one election, and the one that checks an assignment."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from wsam_opt.cli.elections.choice import Choice
from wsam_opt.cli.elections.registering import election_command
from wsam_opt.cli.groups import Common, Reading, Rules, Source
from wsam_opt.cli.job import Job, chosen_axioms, exit_code
from wsam_opt.cli.options import Axioms, Even, Objective, Require, TimeLimit
from wsam_opt.cli.progress import StatusLine
from wsam_opt.cli.streams import Exit, tell
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT
from wsam_opt.errors import InputError

_TEXT_PROTOS = (".txt", ".pbtxt", ".textproto", ".txtpb")


def _add_search(name: Literal["solve", "exists"], summary: str) -> None:
    @election_command(name, summary)
    def search(
        *,
        source: Source,
        require: Require = None,
        rules: Rules,
        choice: Choice,
        axioms: Axioms = None,
        common: Common,
        reading: Reading,
    ) -> Exit:
        from wsam_opt import solver
        from wsam_opt.report.pages.result import ResultReport

        job = Job(source, reading, rules, common, require, axioms)
        query = solver.solve if name == "solve" else solver.exists
        options = choice.as_options()
        result = job.search(query, job.required, **options)
        job.deliver(ResultReport(result, job.judge, name, job.interrupted))
        return job.exit(exit_code(result.status))


_add_search("solve", "Find the assignment closest to the quotas: the least δ.")
_add_search("exists", "Say whether any assignment meets the axioms and rules.")


@election_command("check", "Say which axioms and rules an assignment meets, and why not.")
def check(
    *,
    source: Source,
    assignment: Annotated[
        str | None,
        typer.Option(
            "--assignment",
            metavar="P,P,...",
            help="A party for each seat, in the seats' order. By default, the present holders.",
        ),
    ] = None,
    require: Require = None,
    rules: Rules,
    axioms: Axioms = None,
    common: Common,
    reading: Reading,
) -> Exit:
    from wsam_opt.formats.inline import parse_assignment
    from wsam_opt.report.pages.assignment import AssignmentReport

    job = Job(source, reading, rules, common, require, axioms)
    held = (
        job.election.present if assignment is None else parse_assignment(assignment, job.election)
    )
    if held is None:
        raise InputError(
            "There is nothing to check: no seat has a present holder. Name a party for each seat "
            'with --assignment P,P,..., or give the seats a "holder".'
        )
    job.decide(held)
    report = AssignmentReport(held, job.judge)
    job.deliver(report)
    undecided = Exit.OUT_OF_TIME if report.required(None) else Exit.ANSWERED
    return job.exit(Exit.PROVED_NO if report.required(False) else undecided)


@election_command("compare", "Compare the present holders, the methods and the optimum.")
def compare(
    *,
    source: Source,
    require: Require = None,
    rules: Rules,
    choice: Choice,
    methods: Annotated[
        list[str] | None,
        typer.Option("--methods", metavar="A,B", help="The methods to run, in place of all seven."),
    ] = None,
    axioms: Axioms = None,
    common: Common,
    reading: Reading,
) -> Exit:
    from wsam_opt import solver
    from wsam_opt.methods import METHODS
    from wsam_opt.report.pages.comparison import ComparisonReport

    job = Job(source, reading, rules, common, require, axioms, assignments=len(METHODS) + 2)
    options = choice.as_options()
    comparison = job.search(solver.compare, job.required, methods=methods or None, **options)
    job.deliver(ComparisonReport(comparison, job.judge, job.interrupted))
    return job.exit(exit_code(comparison.optimum.status))


@election_command("frontier", "Find which axioms can hold together, and the price of each.")
def frontier(
    *,
    source: Source,
    axioms: Annotated[
        list[str] | None,
        typer.Option("--axioms", metavar="A,B|all", help="The axioms to weigh; by default nine."),
    ] = None,
    rules: Rules,
    objective: Objective = "delta",
    common: Common,
    reading: Reading,
) -> Exit:
    from wsam_opt import solver
    from wsam_opt.report.pages.frontier import FrontierReport

    job = Job(source, reading, rules, common)
    found = job.search(solver.frontier, chosen_axioms(axioms), objective=objective)
    job.deliver(FrontierReport(found, job.interrupted))
    answered = found.base.status != "infeasible" and (found.satisfiable or found.conflicts)
    return job.exit(Exit.ANSWERED if answered else exit_code(found.base.status) or Exit.OUT_OF_TIME)


@election_command("trade-off", "Show what each further change of holder buys in δ.")
def trade_off(
    *,
    source: Source,
    require: Require = None,
    rules: Rules,
    objective: Objective = "delta",
    even: Even = True,
    common: Common,
    reading: Reading,
) -> Exit:
    from wsam_opt import solver
    from wsam_opt.report.pages.trade_off import TradeOffReport

    job = Job(source, reading, rules, common, require)
    found = job.search(solver.trade_off, job.required, objective=objective, even=even)
    job.deliver(TradeOffReport(found))
    return job.exit(Exit.ANSWERED if found else exit_code(found.base.status) or Exit.OUT_OF_TIME)


@election_command("export", "Write the CP-SAT model as a CpModelProto.")
def export(
    *,
    source: Source,
    output: Annotated[
        Path,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE",
            readable=False,
            help=f"Text format for {', '.join(_TEXT_PROTOS)}; binary for any other, such as .pb.",
        ),
    ],
    require: Require = None,
    rules: Rules,
    objective: Objective = "delta",
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    reading: Reading,
) -> None:
    from wsam_opt import solver
    from wsam_opt.formats.atomic import check_writable, write_atomically
    from wsam_opt.report.saving import FORMATS

    extension = output.suffix.lower()
    if extension.removeprefix(".") in FORMATS:
        raise InputError(
            f"Cannot write {output}: the model is a proto, not a report. "
            "Use .pb for the binary format, or .pbtxt for text."
        )
    election = source.read(reading, rules)
    check_writable(output, source.files)
    with StatusLine("Building the model"):
        model = solver.export_model(
            election,
            require or (),
            text=extension in _TEXT_PROTOS,
            time_limit=time_limit,
            objective=objective,
        )
    write_atomically(output, model)
    tell(f"Saved {output}")
