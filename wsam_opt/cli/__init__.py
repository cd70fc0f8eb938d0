"""The ``wsam`` command: thin commands over the public calls.

It may import everything, but only once a command runs, which keeps start-up quick.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence

from wsam_opt.cli.streams import Exit, flush, tell
from wsam_opt.errors import InputError, InternalError, OutOfTime


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit code. No error gets out as a traceback."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = lambda message, *_, **__: tell(f"Note: {message}")
            from wsam_opt.cli.app import run

            code = run(arguments)
        flush()
        return code
    except KeyboardInterrupt:
        tell("Interrupted.")
        return Exit.INTERRUPTED
    except InputError as error:
        tell(f"Error: {error}")
        return Exit.BAD_INPUT
    except OutOfTime as error:
        tell(f"No answer: {error}")
        return Exit.OUT_OF_TIME
    except Exception as error:
        if os.environ.get("WSAM_DEBUG"):
            raise
        cause = error if isinstance(error, InternalError) else f"{type(error).__name__}: {error}"
        tell(
            f"Internal error: {cause}\nThis is a fault in wsam-opt, not in your input. "
            "Run the command again with WSAM_DEBUG=1 set to see where it arose."
        )
        return Exit.INTERNAL
