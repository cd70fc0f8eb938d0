"""``--plugin FILE.py``: making a file's axioms and methods known by name for one command."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import FunctionType, ModuleType

from wsam_opt.core.plugged import PLUGGED
from wsam_opt.errors import InputError

FLAG = "--plugin"


@contextmanager
def plugged_in(arguments: Sequence[str]) -> Iterator[list[str]]:
    """Load the plugins, wherever they stand on the line, and give the other arguments."""
    rest, typed = [], iter(arguments)
    try:
        for argument in typed:
            flag, equals, path = argument.partition("=")
            if flag == FLAG:
                _load(path if equals else next(typed, ""))
            else:
                rest += [argument, *typed] if argument == "--" else [argument]
        yield rest
    finally:
        for known in PLUGGED.values():
            known.clear()


def _load(typed: str) -> None:
    from wsam_opt.axioms import OwnAxiom
    from wsam_opt.core.names import term_key
    from wsam_opt.methods import marked_name

    found = 0
    for thing in vars(_run(typed)).values():
        kind = "axiom" if isinstance(thing, OwnAxiom) else "method"
        if (
            name := marked_name(thing)
            if isinstance(thing, FunctionType)
            else kind == "axiom" and thing
        ):
            rival = next(
                (t for n, t in PLUGGED[kind].items() if term_key(n) == term_key(name)), thing
            )
            if rival is not thing:
                raise InputError(f'{typed}: another {kind} is named "{name}" too. Rename one.')
            PLUGGED[kind][name], found = thing, found + 1
    if not found:
        raise InputError(
            f"{typed} has no axiom and no method. Mark its functions with @ws.axiom or @ws.method."
        )


def _run(typed: str) -> ModuleType:
    from wsam_opt.core.foreign import blame

    path = Path(typed)
    if not path.is_file():
        raise InputError(
            f'{FLAG}: there is no file "{typed}". Name a Python file, such as mine.py.'
        )
    # It stays out of `sys.modules`, so that its functions go to workers by value.
    module = ModuleType(f"_wsam_plugin_{path.stem}")
    module.__file__ = typed
    try:
        code = compile(path.read_bytes(), typed, "exec", dont_inherit=True)
    except (SyntaxError, ValueError, OSError) as error:
        line = f", line {error.lineno}" if isinstance(error, SyntaxError) else ""
        cause = error.msg if isinstance(error, SyntaxError) else error
        raise InputError(
            f"{typed}{line} cannot be run as Python: {cause}. Mend it there."
        ) from None
    body = FunctionType(code, vars(module))
    sys.modules[module.__name__] = module  # only while it runs: dataclasses look there
    sys.path.append(folder := str(path.resolve().parent))
    try:
        with redirect_stdout(sys.stderr):  # standard output is for the result
            exec(code, vars(module))
    except Exception as error:
        raise blame(error, body, "The plugin", "loading") from error
    finally:
        del sys.modules[module.__name__]
        sys.path.remove(folder)
    return module
