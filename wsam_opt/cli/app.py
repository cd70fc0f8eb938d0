"""The typer application, on which the command modules register."""

from __future__ import annotations

import glob
import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import redirect_stdout
from importlib import import_module
from typing import Annotated

import typer

from wsam_opt import __version__
from wsam_opt.cli.plugins import FLAG, plugged_in
from wsam_opt.cli.streams import Exit, encoding_of, write
from wsam_opt.errors import InputError
from wsam_opt.report.plain import encodable

# In the order of the help. They import the library inside their commands, to start quickly.
_COMMAND_MODULES = (
    "page",
    "elections.queries",
    "elections.assign",
    "estate",
    "discovery",
    "checker",
    "study",
    "reference",
)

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
    plugin: Annotated[  # only for the help: `plugged_in` takes it from anywhere on the line
        list[str] | None,
        typer.Option(
            FLAG, metavar="FILE.py", help="Use this file's axioms and methods, in any command."
        ),
    ] = None,
) -> None:
    """Share out seats of unequal weight among parties, in proportion to their votes, exactly."""


def run(arguments: Sequence[str] | None) -> int:
    """Run the command that the arguments name. A usage error is raised as an `InputError`."""
    for module in _COMMAND_MODULES:
        import_module(f"wsam_opt.cli.{module}")
    typed = list(_command_line() if arguments is None else arguments) or ["--help"]
    if {"-h", "--help"}.isdisjoint(typed):
        with plugged_in(typed) as rest:
            return _invoke(rest)
    # Typer prints the help itself, with no care for the encoding or for a closed pipe.
    encoding = encoding_of(sys.stdout)
    with redirect_stdout(io.StringIO()) as printed:
        code = _invoke(typed)
    write("".join(encodable(line, encoding) + "\n" for line in printed.getvalue().splitlines()))
    return code


def _command_line() -> Iterator[str]:
    """The arguments, with wildcards expanded on Windows, whose shells leave that to the program.

    Typer's own expansion would also replace %NAME% and $NAME, which may be part of a title.
    """
    for argument in sys.argv[1:]:
        is_pattern = sys.platform == "win32" and not {"*", "?"}.isdisjoint(argument)
        pattern = os.path.expanduser(argument).replace("[", "[[]")  # noqa: PTH111
        yield from (is_pattern and sorted(glob.glob(pattern))) or [argument]  # noqa: PTH207


def _invoke(arguments: list[str]) -> int:
    command = typer.main.get_command(app)
    try:
        # Not `command.main`, which would end on Ctrl-C without a word.
        with command.make_context("wsam", arguments) as root:
            code = command.invoke(root)
    except typer.Exit as ended:
        return ended.exit_code
    except typer.TyperException as error:
        context = getattr(error, "ctx", None)
        path = "wsam" if context is None else context.command_path
        message = error.format_message().rstrip()
        stop = "" if message.endswith((".", "?", "?)")) else "."
        raise InputError(f'{message}{stop} See "{path} --help".') from None
    return code if isinstance(code, int) else Exit.ANSWERED
