"""The options that several commands share. Use one as the type of a command's parameter."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

Json = Annotated[bool, typer.Option("--json", help="Print a JSON document instead of tables.")]
Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "-o",
        "--output",
        metavar="FILE",
        readable=False,
        help="Also save the result as .html, .json, .xlsx, .csv, .md or .tex, or its chart as "
        ".svg, .png or .pdf. May be repeated.",
    ),
]
TimeLimit = Annotated[
    float, typer.Option("--time-limit", metavar="SECONDS", help="Time for the whole command.")
]
Workers = Annotated[
    int | None,
    typer.Option("--workers", metavar="N", min=1, help="Cores to use. By default, all of them."),
]
Engine = Annotated[
    Literal["auto", "cp-sat"],
    typer.Option(
        "--engine", metavar="auto|cp-sat", case_sensitive=False, help="cp-sat takes no shortcuts."
    ),
]
Require = Annotated[
    list[str] | None,
    typer.Option("--require", metavar="A,B", help='Axioms that must hold: see "wsam axioms".'),
]
Seed = Annotated[
    int | None,
    typer.Option("--seed", metavar="N", min=0, help="Settle ties by lots drawn from this seed."),
]


def option(name: str, metavar: str, meaning: str, **settings: Any) -> Any:
    return typer.Option(name, metavar=metavar, help=meaning, **settings)


def column(name: str, content: str) -> Any:
    return option(f"--{name}-column", "COLUMN", f"The column of {content}.")


Decimal = Annotated[
    str | None, option("--decimal", "point|comma", "The decimal mark in the tables.")
]
Encoding = Annotated[
    str | None, option("--encoding", "NAME", "The encoding of text files, such as cp1252.")
]
Separator = Annotated[
    str | None, option("--separator", "MARK", "What stands between cells, such as ; or tab.")
]
QuantityColumn = Annotated[str | None, column("quantity", "numbers of pieces")]
Title = Annotated[str | None, option("--title", "TEXT", "The heading of the report.")]
Unit = Annotated[str | None, option("--unit", "UNIT", "The unit of the weights, such as £.")]
Nouns = Annotated[
    str | None, option("--nouns", "group,post", "The reader's words for a party and a seat.")
]
Brief = Annotated[
    bool, typer.Option("--brief", help="A short handout for lay readers, also as a .pdf.")
]
Full = Annotated[
    bool, typer.Option("--full", help="Put the whole report in a .pdf, not just the chart.")
]
Axioms = Annotated[
    list[str] | None,
    typer.Option("--axioms", metavar="A,B|all", help="The axioms to show, in place of the nine."),
]
Objective = Annotated[
    str,
    option(
        "--objective",
        "NAME",
        "What closest means: delta, largest-gap, squares, sainte-lague, minimax or maximin.",
    ),
]
Even = Annotated[bool, typer.Option("--even/--no-even", help="Among the optima, take the evenest.")]
