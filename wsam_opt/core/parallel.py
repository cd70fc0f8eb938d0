"""Running many independent tasks, on this machine's cores or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from importlib import metadata
from itertools import chain, islice
from queue import Empty, SimpleQueue
from typing import Any, TypeVar, cast

from wsam_opt import __version__
from wsam_opt.core.exact import to_count
from wsam_opt.errors import InputError

Task = TypeVar("Task")
Answer = TypeVar("Answer")

CONNECT_SECONDS = 5.0
WORKER_WAIT_SECONDS = 60.0
_MOST_TASKS_ON_CLUSTER = 2_000  # keeps the scheduler's memory flat in a long run
_BATCH = 250
_WAKE_SECONDS = 0.2  # on Windows, Ctrl-C is noticed only between waits
_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
_INSTALL = 'run pip install ".[cluster]" in the wsam-opt folder'


class WorkerDied(RuntimeError):
    """A task's process ended without an answer each time that the task was tried."""

    def __init__(self) -> None:
        super().__init__("Its process died each time that it was tried, perhaps short of memory.")


def run_tasks(
    function: Callable[[Task], Answer],
    tasks: Iterable[Task],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Generator[tuple[int, Answer | Exception], None, None]:
    """Yield each task's position with ``function(task)``, or with its exception, as it finishes.

    ``function`` should use one core. It runs in ``workers`` local processes (by default one for
    each usable core; with 1, in this process), or on the Dask cluster at ``scheduler``. A task
    whose worker dies is run again. Closing the generator abandons the rest.

    >>> list(run_tasks(abs, [-3, 4], workers=1))
    [(0, 3), (1, 4)]
    """
    if workers is not None:
        workers = to_count(workers, "The number of workers", least=1)
    if scheduler is not None:
        return _on_cluster(function, enumerate(tasks), scheduler)
    return _on_this_machine(function, enumerate(tasks), workers)


def _on_this_machine(
    function: Callable[[Task], Answer], tasks: Iterator[tuple[int, Task]], workers: int | None
) -> Generator[tuple[int, Answer | Exception], None, None]:
    if workers is None:
        from loky import cpu_count  # heeds affinity and container quotas

        workers = cpu_count()
    # A daemon, such as the worker of somebody else's pool, may not start processes.
    first = list(islice(tasks, 1 if multiprocessing.current_process().daemon else workers))
    if len(first) > 1:
        yield from _in_lanes(function, first, tasks)
        return
    for position, task in chain(first, tasks):
        try:
            answer: Answer | Exception = function(task)
        except Exception as error:
            answer = error
        yield position, answer


def _in_lanes(
    function: Callable[[Task], Answer],
    first: list[tuple[int, Task]],
    rest: Iterator[tuple[int, Task]],
) -> Generator[tuple[int, Answer | Exception], None, None]:
    lanes = [_Lane() for _ in first]
    running: dict[Future[Answer], tuple[_Lane, int, Task, bool]] = {}

    def start(lane: _Lane, position: int, task: Task, is_retry: bool = False) -> None:
        running[lane.submit(function, task)] = lane, position, task, is_retry

    try:
        for lane, numbered in zip(lanes, first, strict=True):
            start(lane, *numbered)
        while running:
            for future in wait(running, _WAKE_SECONDS, FIRST_COMPLETED).done:
                lane, position, task, is_retry = running.pop(future)
                error = future.exception()
                if isinstance(error, BrokenExecutor) and not is_retry:
                    start(lane, position, task, is_retry=True)
                    continue
                for numbered in islice(rest, 1):
                    start(lane, *numbered)
                if isinstance(error, BrokenExecutor):
                    error = WorkerDied()
                yield position, error if isinstance(error, Exception) else future.result()
    finally:
        for lane in lanes:
            lane.close()


class _Lane:
    """A pool of one process, since a death breaks a whole pool and hides which task caused it.

    Loky's processes do not import the caller's script again, so it needs no main guard, and
    they take functions that were defined in a notebook.
    """

    def __init__(self) -> None:
        self._pool: Executor | None = None

    def submit(self, function: Callable[[Task], Answer], task: Task) -> Future[Answer]:
        if self._pool is None:
            with ThreadPoolExecutor(1) as aside:  # where Ctrl-C cannot cut the start in half
                return aside.submit(self._start, function, task).result()
        try:
            return self._pool.submit(function, task)
        except BrokenExecutor:
            self.close()
            return self.submit(function, task)

    def _start(self, function: Callable[[Task], Answer], task: Task) -> Future[Answer]:
        from loky import ProcessPoolExecutor

        if os.name == "posix":
            _start_trackers()
            # The worker inherits this, so Ctrl-C cannot catch it half imported.
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        pool: Executor = ProcessPoolExecutor(
            1, initializer=_prepare_worker, initargs=(os.getpid(),), env=_ONE_THREAD
        )
        self._pool = pool
        return pool.submit(function, task)

    def close(self) -> None:
        if self._pool is not None:
            cast(Any, self._pool).shutdown(kill_workers=True)
            self._pool = None


def _start_trackers() -> None:
    """Start the processes that tidy up after a kill, and have them do it without complaint.

    Left to start with the first worker, they would lift its block on Ctrl-C.
    """
    from multiprocessing import resource_tracker

    from loky.backend import resource_tracker as loky_tracker

    sys.warnoptions.append("ignore:resource_tracker")  # which they inherit
    try:
        resource_tracker.ensure_running()
        loky_tracker.ensure_running()
    finally:
        sys.warnoptions.pop()


def _prepare_worker(parent: int) -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""

    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # elsewhere an orphan keeps its parent's id
        threading.Thread(target=end_with_parent, daemon=True).start()


def _on_cluster(
    function: Callable[[Task], Answer], tasks: Iterator[tuple[int, Task]], address: str
) -> Generator[tuple[int, Answer | Exception], None, None]:
    with _connect(address) as client:
        from cloudpickle import dumps
        from distributed import KilledWorker

        finished: SimpleQueue[Any] = SimpleQueue()
        positions: dict[Any, int] = {}
        try:
            _check_versions(client, address)
            while True:
                while len(positions) < _MOST_TASKS_ON_CLUSTER and (
                    batch := dict(islice(tasks, _BATCH))
                ):
                    sealed = [dumps((function, task)) for task in batch.values()]
                    futures = client.map(_caller(__version__), sealed, pure=False)
                    positions.update(zip(futures, batch, strict=True))
                    for future in futures:
                        future.add_done_callback(finished.put)
                if not positions:
                    return
                future = _next_finished(client, finished, address)
                if future.cancelled():
                    raise ConnectionError
                error = future.exception()
                if error is None:
                    place, version, answer = future.result()
                    _check_version(place, version)
                else:
                    answer = WorkerDied() if type(error) is KilledWorker else error
                yield positions.pop(future), answer
        except (OSError, CancelledError):  # a lost scheduler cancels even a finished future
            raise InputError(
                f"The connection to the Dask scheduler at {address} was lost. "
                "Start it again, and repeat the command."
            ) from None


def _caller(wanted: str) -> Callable[[bytes], tuple[str, str | None, Any]]:
    """What a worker runs. It may have joined late, so each answer comes with its release.

    A nested function travels as code, and so runs even where this package is missing. Tasks travel
    as bytes, which also keeps Dask from looking inside lists and tuples for work of its own.
    """

    def call(sealed: bytes) -> tuple[str, str | None, Any]:
        import pickle

        from distributed import get_worker

        try:
            from wsam_opt import __version__ as version
        except ImportError:
            return get_worker().address, None, None
        if version != wanted:
            return get_worker().address, version, None
        function, task = pickle.loads(sealed)
        return get_worker().address, version, function(task)

    return call


def _connect(address: str) -> Any:
    import asyncio

    try:
        import distributed
    except ImportError:
        raise InputError(
            f'A scheduler needs Dask, which comes with the extra "cluster": {_INSTALL}. '
            "Or leave the scheduler out, to use this machine's cores."
        ) from None
    dask: Any = distributed
    remedy = 'Start one with "dask scheduler" and give its address, such as tcp://127.0.0.1:8786.'
    try:
        host, port = dask.comm.get_address_host_port(address, strict=False)
    except (ValueError, TypeError, NotImplementedError):
        host, port = "", 0
    if not host or not 0 < port < 2**16:
        raise InputError(f'The scheduler "{address}" is not a host with a port. {remedy}')

    # A client waits for ever on a port that another program holds, so ask who is there first.
    async def is_scheduler() -> bool:
        security = dask.Security().get_connection_args("client")
        async with dask.rpc(address, connection_args=security) as other_end:
            identity = await asyncio.wait_for(other_end.identity(), CONNECT_SECONDS)
        return bool(identity["type"] == "Scheduler")

    cause = None
    try:
        with ThreadPoolExecutor(1) as aside:  # a notebook's thread has an event loop already
            if aside.submit(asyncio.run, is_scheduler()).result():
                return dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # a stranger's reply can fail in any way
        cause = error
    raise InputError(f"No Dask scheduler answers at {address}. {remedy}") from cause


def _check_versions(client: Any, address: str) -> None:
    """Answers from another release could differ, and without the package every task fails."""
    found = client.run(metadata.version, "wsam-opt", on_error="return")
    try:
        found[address] = client.run_on_scheduler(metadata.version, "wsam-opt")
    except ImportError:
        found[address] = None
    for place, version in found.items():
        if not isinstance(version, OSError):  # a lost worker is no matter
            _check_version(place, version)


def _check_version(place: str, version: object) -> None:
    if version != __version__:
        theirs = f"wsam-opt {version}" if isinstance(version, str) else "no wsam-opt"
        raise InputError(
            f"The Dask process at {place} has {theirs}, and this one has {__version__}. "
            f"On its machine, {_INSTALL}, and start it again."
        )


def _next_finished(client: Any, finished: SimpleQueue[Any], address: str) -> Any:
    staffed_at = time.monotonic()
    while True:
        try:
            return finished.get(timeout=min(1.0, WORKER_WAIT_SECONDS))
        except Empty:
            if client.status != "running":
                raise ConnectionError from None
            if client.nthreads():
                staffed_at = time.monotonic()
            elif time.monotonic() - staffed_at > WORKER_WAIT_SECONDS:
                raise InputError(
                    f"The Dask scheduler at {address} has had no worker for "
                    f'{WORKER_WAIT_SECONDS:g} s. Start some with "dask worker {address} '
                    '--nworkers 2 --nthreads 1", and repeat the command.'
                ) from None
