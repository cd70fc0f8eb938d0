"""The groups of options that the commands on one election share."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wsam_opt.cli.options import (
    Brief,
    Decimal,
    Encoding,
    Engine,
    Full,
    Json,
    Nouns,
    Outputs,
    QuantityColumn,
    Separator,
    TimeLimit,
    Title,
    Unit,
    Workers,
    column,
    option,
)
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT
from wsam_opt.errors import InputError

if TYPE_CHECKING:
    from wsam_opt.election import Election
    from wsam_opt.report.style import Style

_ALSO_INLINE = {"seats", "threshold", "leave_out", "quantity", "tiebreak"}


def with_groups(command: Callable[..., Any]) -> Callable[..., Any]:
    """Let a command take a dataclass of options, which typer sees as its separate fields."""
    own = inspect.signature(command).parameters
    groups = {
        name: inspect.signature(parameter.annotation).parameters
        for name, parameter in own.items()
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation)
    }

    @functools.wraps(command, assigned=("__name__", "__doc__"))
    def regrouped(**values: Any) -> Any:
        for name, fields in groups.items():
            values[name] = own[name].annotation(**{field: values.pop(field) for field in fields})
        return command(**values)

    flat = [
        field.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for name, parameter in own.items()
        for field in (groups[name].values() if name in groups else [parameter])
    ]
    regrouped.__annotations__ = {field.name: field.annotation for field in flat}
    regrouped.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    return regrouped


@dataclass(frozen=True)
class Common:
    as_json: Json = False
    outputs: Outputs = None
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT
    workers: Workers = None
    engine: Engine = "auto"
    brief: Brief = False
    full: Full = False
    title: Title = None
    unit: Unit = None
    nouns: Nouns = None

    @property
    def style(self) -> "Style":
        from wsam_opt.report.style import Style

        return Style(self.title, self.unit, self.nouns, self.brief, self.full)


@dataclass(frozen=True)
class Reading:
    """What to change in an election, and how to read a table that does not speak for itself."""

    seats: Annotated[
        int | None, option("--seats", "N", "N seats of weight 1, in place of a table.", min=1)
    ] = None
    threshold: Annotated[
        str | None,
        option("--threshold", "5%", "Parties below this share count as having no votes."),
    ] = None
    leave_out: Annotated[
        list[str] | None, option("--leave-out", "NAME", "Drop a party or a seat. May be repeated.")
    ] = None
    keep_row: Annotated[
        list[str] | None,
        option("--keep-row", "NAME", "Count a row that looks like a total, Others or a debt."),
    ] = None
    parties_in: Annotated[
        str | None, option("--parties-in", "rows|columns", "Which way the table of parties runs.")
    ] = None
    add_up: Annotated[
        bool | None, typer.Option("--add-up", help="Sum the rows that share a party's name.")
    ] = None
    party_column: Annotated[str | None, column("party", "parties: header, letter or number")] = None
    votes_column: Annotated[str | None, column("votes", "votes")] = None
    seat_column: Annotated[str | None, column("seat", "seats")] = None
    weight_column: Annotated[str | None, column("weight", "weights")] = None
    holder_column: Annotated[str | None, column("holder", "present holders")] = None
    fixed_column: Annotated[str | None, column("fixed", "parties that must get a seat")] = None
    quantity_column: QuantityColumn = None
    tiebreak_column: Annotated[str | None, column("tiebreak", "figures for ties")] = None
    parties_sheet: Annotated[
        str | None, option("--parties-sheet", "SHEET", "The sheet of parties.")
    ] = None
    seats_sheet: Annotated[str | None, option("--seats-sheet", "SHEET", "The sheet of seats.")] = (
        None
    )
    decimal: Decimal = None
    encoding: Encoding = None
    separator: Separator = None


@dataclass(frozen=True)
class Rules:
    fix: Annotated[
        list[str] | None,
        option("--fix", "SEAT=PARTY", "Give the seat to the party. Rules may be repeated."),
    ] = None
    bar: Annotated[
        list[str] | None, option("--bar", "SEAT=PARTY", "Keep the seat from the party.")
    ] = None
    min_seats: Annotated[
        list[str] | None,
        option("--min-seats", "PARTY=N[:TAG]", "Give the party at least N seats (with that tag)."),
    ] = None
    max_seats: Annotated[
        list[str] | None,
        option("--max-seats", "PARTY=N[:TAG]", "Give the party at most N seats (with that tag)."),
    ] = None
    apart: Annotated[
        list[str] | None, option("--apart", "SEAT,SEAT,...", "Give no two of these to one party.")
    ] = None
    together: Annotated[
        list[str] | None, option("--together", "SEAT,SEAT,...", "Give all of these to one party.")
    ] = None
    max_changes: Annotated[
        int | None,
        option("--max-changes", "N", "Take at most N seats from present holders.", min=0),
    ] = None


@dataclass(frozen=True)
class Source:
    sources: Annotated[list[str] | None, typer.Argument(metavar="SOURCE", hidden=True)] = None
    votes: Annotated[
        str | None, option("--votes", "60,30,10", "Votes, or NAME=votes, instead of a SOURCE.")
    ] = None
    weights: Annotated[
        str | None, option("--weights", "10,6,4,2", "Weights, or NAME=weight, with --votes.")
    ] = None
    quantity: Annotated[
        str | None, option("--quantity", "SEAT=N,...", "How many there are of each seat.")
    ] = None
    tiebreak: Annotated[
        str | None,
        option("--tiebreak", "PARTY=N,...", "A second figure, which wins a method's tie."),
    ] = None

    @property
    def files(self) -> list[Path]:
        from wsam_opt.formats import source_files

        return source_files(*self.sources) if self.sources else []

    def read(self, reading: Reading, rules: Rules) -> "Election":
        """The election, with the rules of the command line added to its own."""
        from wsam_opt.formats.inline import parse_rules

        stated = parse_rules(**{name: v for name, v in asdict(rules).items() if v is not None})
        election = self._election({k: v for k, v in asdict(reading).items() if v is not None})
        return election.with_rules([*election.rules, *stated]) if stated else election

    def _election(self, reading: dict[str, Any]) -> "Election":
        from wsam_opt.formats import load
        from wsam_opt.formats.inline import inline_election, parse_figures

        for name, text in (("quantity", self.quantity), ("tiebreak", self.tiebreak)):
            if text is not None:
                reading[name] = parse_figures(text, f"--{name}")
        if self.votes is None and self.weights is None:
            if not self.sources:
                raise InputError(
                    "No election is given. Name a file or a bundled election such as ep-2024, "
                    "or give --votes 60,30,10 --weights 10,6,4,2."
                )
            return load(*self.sources, **reading)
        if self.sources:
            raise InputError(
                f'Both the source "{self.sources[0]}" and --votes or --weights are given. '
                "Use one or the other, and put no spaces in a list of numbers."
            )
        if self.weights is not None and "seats" in reading:
            raise InputError("Both --weights and --seats are given. Use one or the other.")
        if self.votes is None or (self.weights is None and "seats" not in reading):
            missing = "--votes" if self.votes is None else "--weights"
            raise InputError(
                f"{missing} is missing. Give both, as in --votes 60,30,10 --weights 10,6,4,2, "
                "or --seats 4 for seats of equal weight."
            )
        for name in sorted(reading.keys() - _ALSO_INLINE):
            option = "--" + name.replace("_", "-")
            raise InputError(f"{option} is for reading files, not --votes and --weights. Drop it.")
        return inline_election(self.votes, self.weights, **reading)
