"""The command that runs a method."""

from typing import Annotated

import typer

from wsam_opt.cli.elections.registering import election_command
from wsam_opt.cli.groups import Common, Reading, Rules, Source
from wsam_opt.cli.job import Job
from wsam_opt.cli.options import Axioms, Seed, option
from wsam_opt.cli.streams import Exit


@election_command(
    "assign",
    "Run a method such as D'Hondt, and show its ties.",
    "Without --keep-rules a method takes no notice of rules, and the output says which it breaks.",
)
def assign(
    *,
    source: Source,
    method: Annotated[
        str,
        typer.Option(
            "--method",
            metavar="NAME",
            help="adams, dhondt, sainte-lague, greedy (hare-niemeyer) or huntington-hill. The "
            "first three count seats instead of weights if -unweighted is added.",
        ),
    ],
    rounds: Annotated[
        bool, typer.Option("--rounds", "--trace", help="Show each round, with the claims.")
    ] = False,
    first_divisor: Annotated[
        str | None, option("--first-divisor", "D", "Modify Sainte-Laguë, for instance with 1.4.")
    ] = None,
    keep_rules: Annotated[
        bool, typer.Option("--keep-rules", help="Pass over a party that a rule shuts out.")
    ] = False,
    lots: Annotated[
        list[str] | None,
        option(
            "--lots",
            "NAME,NAME",
            "The winners of lots drawn in the room, one for each decisive tie, in order.",
        ),
    ] = None,
    seed: Seed = None,
    rules: Rules,
    axioms: Axioms = None,
    common: Common,
    reading: Reading,
) -> Exit:
    from wsam_opt import methods
    from wsam_opt.formats.inline import split_names
    from wsam_opt.report.pages.method import MethodReport

    chosen = methods.as_method(method)
    job = Job(source, reading, rules, common, None, axioms)
    winners = [winner for text in lots or () for winner in split_names(text, "--lots") if winner]
    result = methods.assign(
        job.election,
        chosen,
        seed=seed,
        lots=winners if lots else None,
        keep_rules=keep_rules,
        first_divisor=first_divisor,
        time_limit=common.time_limit if keep_rules else None,  # the others end in a second or so
    )
    job.deliver(MethodReport(result, job.judge, rounds))
    return job.exit(Exit.ANSWERED)
