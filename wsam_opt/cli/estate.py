"""The command ``estate``."""

from dataclasses import asdict, dataclass, replace
from typing import Annotated

import typer

from wsam_opt.cli.app import app
from wsam_opt.cli.groups import Common, Rules, with_groups
from wsam_opt.cli.job import exit_code, progress_text
from wsam_opt.cli.options import (
    Decimal,
    Encoding,
    QuantityColumn,
    Require,
    Seed,
    Separator,
    column,
    option,
)
from wsam_opt.cli.output import Output
from wsam_opt.cli.progress import StatusLine
from wsam_opt.cli.streams import Exit, tell
from wsam_opt.core.deadline import Deadline

_SUMMARY = "Divide an estate or a bankruptcy, and say who pays whom."
_DETAILS = (
    "The division has the least cash paid in, then meets the most wishes, then is the evenest.\n\n"
    "SOURCE is a JSON file, a workbook, a table of heirs and an inventory, or a folder with those. "
    '"wsam template --estate estate.xlsx" writes one to fill in. In a rule, a SEAT is an asset and '
    "a PARTY is an heir or a creditor. --unit is the currency, and a .pdf holds the statement."
)
_SECONDS_TO_PRINT, _SECONDS_A_FILE = 0.3, 1.3


@dataclass(frozen=True)
class Tables:
    """How to read tables that do not speak for themselves, as ``load_estate`` names it."""

    leave_out: Annotated[
        list[str] | None, option("--leave-out", "NAME", "Drop a row. May be repeated.")
    ] = None
    keep_row: Annotated[
        list[str] | None, option("--keep-row", "NAME", "Count a row that looks like a total.")
    ] = None
    heir_column: Annotated[str | None, column("heir", "heirs: header, letter or number")] = None
    share_column: Annotated[str | None, column("share", "shares, or of claims")] = None
    asset_column: Annotated[str | None, column("asset", "the inventory's names")] = None
    value_column: Annotated[str | None, column("value", "values")] = None
    fixed_column: Annotated[str | None, column("fixed", "those who must get an asset")] = None
    quantity_column: QuantityColumn = None
    decimal: Decimal = None
    encoding: Encoding = None
    separator: Separator = None


@app.command("estate", short_help=_SUMMARY, help=f"{_SUMMARY} {_DETAILS}")
@with_groups
def estate(
    *,
    sources: Annotated[list[str] | None, typer.Argument(metavar="SOURCE", hidden=True)] = None,
    require: Require = None,
    rules: Rules,
    seed: Seed = None,
    certify: Annotated[
        bool, typer.Option("--certify", help="Add a proof that others can check.")
    ] = False,
    common: Common,
    tables: Tables,
) -> Exit:
    from wsam_opt.estates import divide, load_estate
    from wsam_opt.estates.reading.files import estate_files
    from wsam_opt.formats.inline import parse_rules
    from wsam_opt.results import Interrupted

    deadline = Deadline.from_limit(common.time_limit)
    stated = parse_rules(**{name: v for name, v in asdict(rules).items() if v is not None})
    style = common.style
    style = replace(style, full=not style.brief)  # a statement's PDF is never the chart alone
    loaded = load_estate(*sources or (), **asdict(tables))
    inputs = estate_files(*sources or ())
    output = Output(common.as_json, common.outputs, inputs=inputs, style=style)
    deadline.hold_back(_SECONDS_TO_PRINT + _SECONDS_A_FILE * len(common.outputs or ()))
    try:
        with StatusLine("Dividing") as line:
            division = divide(
                loaded,
                require,
                rules=stated,
                time_limit=max(deadline.remaining, 0.01),
                workers=common.workers,
                engine=common.engine,
                seed=seed,
                contested=True,
                certify=certify,
                progress=lambda progress: line.update(progress_text(progress)),
            )
    except Interrupted as interruption:
        output.emit(interruption.result)
        tell("Interrupted. The output shows what was known by then.")
        return Exit.INTERRUPTED
    output.emit(division)
    return exit_code(division.status)
