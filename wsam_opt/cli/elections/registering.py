"""Registering a command that works on one election."""

from collections.abc import Callable
from typing import Any

from wsam_opt.cli.app import app
from wsam_opt.cli.groups import with_groups

_SOURCE = (
    'SOURCE is a bundled election (see "wsam datasets"), a JSON file, a workbook, a parties table '
    "and a seats table, or a folder with those two. Or give --votes and --weights."
)


def election_command(
    name: str, summary: str, details: str = ""
) -> Callable[[Callable[..., Any]], Any]:
    register = app.command(name, short_help=summary, help=f"{summary} {details}\n\n{_SOURCE}")
    return lambda function: register(with_groups(function))
