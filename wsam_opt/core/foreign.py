"""Calling a function that a user wrote, so that an error in it is reported as theirs."""

from __future__ import annotations

import inspect
import traceback
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from wsam_opt.errors import InputError, InternalError, OutOfTime

_PACKAGE = Path(__file__).parent.parent
_FILE = "_wsam_file"


class ForeignError(InputError):
    """An error in a user's function, with their file and line.

    It is also of the class that the function raised, so ``except KeyError`` still catches it.
    """

    _raised: type[Exception] = Exception

    def __str__(self) -> str:
        return str(self.args[0])

    def __reduce__(self) -> tuple[Any, ...]:  # a worker process sends it back
        return _of_class, (self._raised, str(self)), self.__dict__


def blame(error: Exception, function: Callable[..., object], who: str, given: str) -> Exception:
    """What to raise in place of an error that came out of the user's function.

    >>> def third(g, w):
    ...     return w / g
    >>> try:
    ...     third(0, 1)
    ... except Exception as error:
    ...     print(blame(error, third, "The divisor third", "g = 0"))  # doctest: +ELLIPSIS
    The divisor third failed on g = 0, at ..., line 2: ZeroDivisionError: division by zero. Mend...
    """
    if isinstance(error, OutOfTime | InternalError | ForeignError):
        return error
    cause = f"{type(error).__name__}: {error}".rstrip(":. ")
    stop = "" if cause.endswith("?") else "."
    place = _place(error, function)
    return _of_class(type(error), f"{who} failed on {given}{place}: {cause}{stop} Mend it there.")


def takes(function: Callable[..., object], arguments: int) -> bool:
    """Whether the function's signature is known to allow so many positional arguments."""
    try:
        inspect.signature(function).bind(*range(arguments))
    except (TypeError, ValueError):
        return False
    return True


def remember_file(function: Callable[..., object]) -> None:
    """Call this on taking a function in. Sent to a worker, its code loses the name of its file."""
    if inspect.isfunction(inner := _innermost(function)):
        inner.__dict__.setdefault(_FILE, inner.__code__.co_filename)


def code_digest(function: Callable[..., object]) -> str:
    """It changes when the function is rewritten, wherever that stands in its file."""

    def content(code: object) -> object:
        if not inspect.iscode(code):
            return sorted(map(repr, code)) if isinstance(code, frozenset) else code
        return code.co_code, code.co_names, [content(constant) for constant in code.co_consts]

    code = getattr(_innermost(function), "__code__", None)
    return f"{zlib.crc32(repr(content(code)).encode()):08x}"


def _innermost(function: Callable[..., object]) -> object:
    inner = inspect.unwrap(function.func if isinstance(function, partial) else function)
    return getattr(inner, "__func__", inner)


def _place(error: Exception, function: Callable[..., object]) -> str:
    """The last line that ran in the user's own file, and not in a library that they called."""
    frames = traceback.extract_tb(error.__traceback__)
    if inspect.isfunction(inner := _innermost(function)):
        file, line = inner.__code__.co_filename, inner.__code__.co_firstlineno
    elif outside := [f for f in frames if not Path(f.filename).is_relative_to(_PACKAGE)]:
        file, line = outside[0].filename, 0
    else:
        return ""
    lines = [line, *(frame.lineno for frame in frames if frame.filename == file)]
    return f", at {getattr(inner, _FILE, file)}, line {lines[-1]}"


def _of_class(raised: type[Exception], message: str) -> ForeignError:
    if issubclass(raised, StopIteration):  # which would quietly end the caller's loop
        return ForeignError(message)
    try:
        both: Any = type("ForeignError", (ForeignError, raised), {"_raised": raised})
        error: ForeignError = both.__new__(both)
    except TypeError:  # not every class can be joined with another
        return ForeignError(message)
    error.args = (message,)
    return error
