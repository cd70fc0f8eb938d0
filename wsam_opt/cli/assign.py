"""The command that runs a method."""

from typing import Annotated

import typer

from wsam_opt.cli.commands import election_command
from wsam_opt.cli.groups import Common, Reading, Rules, Source
from wsam_opt.cli.job import Job
from wsam_opt.cli.options import Axioms, Seed
from wsam_opt.cli.streams import Exit


@election_command(
    "assign",
    "Run a method such as D'Hondt, and show its ties.",
    "A method takes no notice of rules, so the output says which of them it breaks.",
)
def assign(
    *,
    source: Source,
    method: Annotated[
        str,
        typer.Option(
            "--method",
            metavar="NAME",
            help="adams, dhondt, sainte-lague or greedy. The first three count seats instead of "
            "weights if -unweighted is added.",
        ),
    ],
    rounds: Annotated[
        bool, typer.Option("--rounds", "--trace", help="Show each round, with the claims.")
    ] = False,
    seed: Seed = None,
    rules: Rules,
    axioms: Axioms = None,
    common: Common,
    reading: Reading,
) -> Exit:
    from wsam_opt import methods
    from wsam_opt.report.pages.method import MethodReport

    name = methods.method_name(method)
    job = Job(source, reading, rules, common, None, axioms)
    job.deliver(MethodReport(methods.assign(job.election, name, seed=seed), job.judge, rounds))
    return job.exit(Exit.ANSWERED)
