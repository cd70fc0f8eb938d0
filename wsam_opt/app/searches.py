"""Searches, one at a time, in a process of their own: the page stays quick, and Stop is certain."""

from __future__ import annotations

import _thread
import multiprocessing
import os
import queue
import secrets
import signal
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import wsam_opt as ws

Call = Callable[..., object]  # pickles, and takes progress=

GRACE_SECONDS = 8.0  # for a stopped search to hand in its best, before its process is ended
_KEPT = 200  # searches, so that undo can return to one and download its report
_STOP = "stop"


@dataclass
class Search:
    call: Call
    about: Any = None  # the caller's own
    name: str = field(default_factory=lambda: secrets.token_hex(8))
    started: float = field(default_factory=time.monotonic)
    progress: ws.Progress | None = None
    result: Any = None
    error: str | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)


class Searches:
    """Runs each search that is started, and stops the one before it."""

    def __init__(self) -> None:
        self._searches: dict[str, Search] = {}
        self._waiting: queue.SimpleQueue[Search | None] = queue.SimpleQueue()
        self._listing = threading.Lock()
        self._closed = False
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._start_process()
        self._thread.start()

    def start(self, call: Call, about: object = None) -> Search:
        search = Search(call, about)
        with self._listing:
            for earlier in self._searches.values():
                earlier.stop.set()
            self._searches = dict([*self._searches.items(), (search.name, search)][-_KEPT:])
            self._waiting.put(search)
        return search

    def get(self, name: str) -> Search | None:
        return self._searches.get(name)

    def close(self) -> None:
        self._closed = True
        self._waiting.put(None)
        self._thread.join()

    def _start_process(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs,))
        self._process.start()
        theirs.close()

    def _end_process(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()

    def _serve(self) -> None:
        while (search := self._waiting.get()) is not None:
            try:
                if not search.stop.is_set():
                    self._follow(search)
            except (EOFError, OSError):  # also the TimeoutError of one that would not stop
                if not search.stop.is_set():
                    search.error = "The search ended abruptly, perhaps for lack of memory."
                self._end_process()
                if not self._closed:
                    self._start_process()
            search.done.set()
        self._end_process()

    def _follow(self, search: Search) -> None:
        self._pipe.send(search.call)
        stopped = None
        while not self._closed:
            if stopped is None and search.stop.is_set():
                stopped = time.monotonic()
                self._pipe.send(_STOP)
            if stopped is not None and time.monotonic() > stopped + GRACE_SECONDS:
                raise TimeoutError
            if self._pipe.poll(0.05):
                attribute, value = self._pipe.recv()
                setattr(search, attribute, value)
                if attribute != "progress":
                    return


def _work(pipe: Any) -> None:
    """The other process. Stop reaches a search as Ctrl-C would, wherever it is."""
    calls: queue.SimpleQueue[tuple[Call, threading.Event]] = queue.SimpleQueue()
    armed: list[threading.Event] = []  # the stop of the running search, until it has fired
    news: queue.SimpleQueue[tuple[str, object]] = queue.SimpleQueue()

    def is_due() -> bool:
        return any(stop.is_set() for stop in armed)

    def interrupt(*_: object) -> None:
        # An import that is cut short fails in its own way, and may spoil every later search.
        files = (frame.f_code.co_filename for frame, _ in traceback.walk_stack(sys._getframe()))
        if is_due() and not any(file.startswith("<frozen importlib") for file in files):
            armed.clear()
            raise KeyboardInterrupt

    def listen() -> None:
        stop = threading.Event()
        try:
            while True:
                if (message := pipe.recv()) != _STOP:
                    calls.put((message, stop := threading.Event()))
                    continue
                stop.set()
                while is_due():
                    if sys.platform == "win32":
                        _thread.interrupt_main()
                    else:  # a real signal also ends a wait
                        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
                    time.sleep(0.05)
        finally:
            os._exit(0)  # the server has gone

    def report() -> None:  # in a thread, where no interrupt can tear a message
        try:
            while True:
                pipe.send(news.get())
        finally:
            os._exit(0)

    signal.signal(signal.SIGINT, interrupt)
    warnings.simplefilter("ignore", ws.InputNotice)
    _ = ws.solve  # loaded while the person is still choosing a file
    threading.Thread(target=listen, daemon=True).start()
    threading.Thread(target=report, daemon=True).start()
    while True:
        call, stop = calls.get()
        outcome: tuple[str, object] = ("result", None)
        with suppress(KeyboardInterrupt):
            armed.append(stop)
            interrupt()
            outcome = _outcome(call, lambda progress: news.put(("progress", progress)))
            armed.clear()
        news.put(outcome)


def _outcome(call: Call, progress: Callable[[ws.Progress], None]) -> tuple[str, object]:
    try:
        return "result", call(progress=progress)
    except ws.Interrupted as interrupted:
        return "result", interrupted.result
    except Exception as error:
        return "error", explained(error)


def explained(error: Exception) -> str:
    if isinstance(error, ws.InputError | TimeoutError):
        return str(error)
    return f"This is a fault in wsam-opt, not in your figures: {type(error).__name__}: {error}"
