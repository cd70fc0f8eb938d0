"""The command ``checker``, which hands out the stand-alone checker of certificates."""

from pathlib import Path
from typing import Annotated

import typer

from wsam_opt.cli.app import app
from wsam_opt.cli.streams import write
from wsam_opt.errors import InputError


@app.command(short_help="Write the stand-alone checker of certificates.")
def checker(
    path: Annotated[
        Path, typer.Argument(metavar="FILE.py", readable=False, help="Where to write it.")
    ],
) -> None:
    """Write one file of plain Python that checks a result saved with --certify.

    It needs neither wsam-opt nor any other library.
    """
    import shlex
    from importlib.resources import files

    from wsam_opt.formats.atomic import write_atomically

    if path.suffix.lower() != ".py":
        raise InputError(f"The checker is a Python file, so {path} should end in .py.")
    write_atomically(path, files("wsam_opt.proofs").joinpath("checker.py").read_bytes())
    write(f"Wrote {path}. To check a result, run: python {shlex.quote(str(path))} RESULT.json\n")
