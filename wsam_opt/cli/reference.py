"""The commands that need no election: ``datasets``, ``axioms`` and ``template``."""

from pathlib import Path
from typing import Annotated

import typer

from wsam_opt.cli.app import app
from wsam_opt.cli.options import Json, Outputs
from wsam_opt.cli.output import Output
from wsam_opt.cli.streams import write


@app.command()
def datasets(as_json: Json = False, outputs: Outputs = None) -> None:
    """List the bundled elections, with their sources."""
    from wsam_opt.report.pages.listings import DatasetListing
    from wsam_opt.report.saving import TEXT_FORMATS

    Output(as_json, outputs, formats=TEXT_FORMATS).emit(DatasetListing())


@app.command()
def axioms(as_json: Json = False, outputs: Outputs = None) -> None:
    """Say each axiom in a plain sentence."""
    from wsam_opt.report.pages.listings import AxiomListing
    from wsam_opt.report.saving import TEXT_FORMATS

    Output(as_json, outputs, formats=TEXT_FORMATS).emit(AxiomListing())


@app.command()
def template(
    path: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            readable=False,
            help="A .xlsx or .json file, or a name with no extension for a folder of two tables.",
        ),
    ],
    estate: Annotated[
        bool, typer.Option("--estate", help="An estate, with heirs, assets, cash and debts.")
    ] = False,
) -> None:
    """Write an example election or estate to fill in."""
    import shlex

    from wsam_opt.estates.writing import write_estate_template
    from wsam_opt.formats import write_template

    files = write_estate_template(path) if estate else write_template(path)
    command = f"wsam {'estate' if estate else 'solve'} {shlex.quote(str(path))}"
    write(f"Wrote {' and '.join(map(str, files))}. Overwrite the example, then run: {command}\n")
