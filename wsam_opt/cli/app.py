"""The typer application, on which the command modules register."""

from __future__ import annotations

import io
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from importlib import import_module
from typing import Annotated

import typer

from wsam_opt import __version__
from wsam_opt.cli.streams import Exit, encoding_of, write
from wsam_opt.errors import InputError
from wsam_opt.report.plain import encodable

# In the order of the help. They import the library inside their commands, to start quickly.
_COMMAND_MODULES = ("elections", "assign", "discovery", "study", "reference")

app = typer.Typer(
    name="wsam",
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Start with: wsam compare ep-2024",
)


def _print_version(wanted: bool) -> None:
    if wanted:
        write(f"wsam-opt {__version__}\n")
        raise typer.Exit


@app.callback()
def _wsam(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Share out seats of unequal weight among parties, in proportion to their votes, exactly."""


def run(arguments: Sequence[str] | None) -> int:
    """Run the command that the arguments name. A usage error is raised as an `InputError`."""
    for module in _COMMAND_MODULES:
        import_module(f"wsam_opt.cli.{module}")
    typed = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    if {"-h", "--help"}.isdisjoint(typed):
        return _invoke(typed)
    # Typer prints the help itself, with no care for the encoding or for a closed pipe.
    encoding = encoding_of(sys.stdout)
    with redirect_stdout(io.StringIO()) as printed:
        code = _invoke(typed)
    write("".join(encodable(line, encoding) + "\n" for line in printed.getvalue().splitlines()))
    return code


def _invoke(arguments: list[str]) -> int:
    command = typer.main.get_command(app)
    try:
        code = command.main(arguments, prog_name="wsam", standalone_mode=False)
    except typer.TyperException as error:
        context = getattr(error, "ctx", None)
        path = "wsam" if context is None else context.command_path
        message = error.format_message().rstrip()
        stop = "" if message.endswith((".", "?", "?)")) else "."
        raise InputError(f'{message}{stop} See "{path} --help".') from None
    return code if isinstance(code, int) else Exit.ANSWERED
