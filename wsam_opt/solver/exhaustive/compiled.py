"""Numba's builds of plain functions. Only a long search loads it, since that takes a second."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from wsam_opt.core.deadline import Deadline

Function = Callable[..., Any]
_WORTH_LOADING = 0.15  # seconds


class Compiled:
    """A function that gives the same results before and after it is compiled.

    ``loops`` has a twin, written in loops for the compiler, for each NumPy function that it calls.
    All must be in the function's own file, since Numba's cache watches no other.
    """

    def __init__(self, function: Function, loops: Mapping[Function, Function]) -> None:
        self.plain = self.run = function
        self._loops, self._lock = loops, threading.Lock()
        self._builder: threading.Thread | None = None
        self.plain_seconds, self.has_failed = 0.0, False

    def call(self, deadline: Deadline, *arguments: Any) -> Any:
        """Run it, and compile it once it has taken long in this process."""
        if self.plain_seconds > _WORTH_LOADING:
            self.load(arguments, deadline)
            return self.run(*arguments)
        start = time.perf_counter()
        result = self.run(*arguments)
        self.plain_seconds += time.perf_counter() - start
        return result

    def load(self, arguments: tuple[Any, ...], deadline: Deadline) -> None:
        """Compile for arguments like these, or read the cache.

        The compiler cannot be interrupted, so it has a thread, and the caller keeps its deadline.
        """
        with self._lock:
            if self._builder is None:
                self._builder = threading.Thread(
                    target=self._build, args=(arguments,), daemon=False
                )
                self._builder.start()
        while self._builder.is_alive():
            deadline.check()
            time.sleep(0.01)

    def _build(self, arguments: tuple[Any, ...]) -> None:
        # Where Numba does not load, searches are only slower.
        with suppress(Exception):
            import numba
            from numba.extending import overload

            for function, twin in self._loops.items():
                overload(function, strict=False)(lambda *_, twin=twin: twin)
            signature = tuple(map(numba.typeof, arguments))
            try:
                self.run = numba.njit(signature, cache=True, nogil=True)(self.plain)
            except Exception:  # no folder takes the cache, or it is damaged
                self.run = numba.njit(signature, nogil=True)(self.plain)
        self.has_failed = self.run is self.plain
