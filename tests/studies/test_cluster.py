"""A real Dask scheduler and workers, each in its own process and bound to loopback."""

import json
import subprocess
import sys
import time

import pytest

import wsam_opt as ws
from wsam_opt.core import parallel

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.slow

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self):
        file = self.folder / "scheduler.json"
        self.scheduler = self._dask("scheduler", "--port", "0", "--scheduler-file", file)
        while not (file.exists() and file.read_text().endswith("}")):
            assert self.scheduler.poll() is None
            time.sleep(0.05)
        self.address = json.loads(file.read_text())["address"]

    def add_workers(self, count):
        options = ["--no-nanny", "--nthreads", "1", "--local-directory", self.folder]
        workers = [self._dask("worker", self.address, *options) for _ in range(count)]
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=60)
        return workers

    def _dask(self, *arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        self.processes.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        return self.processes[-1]


@pytest.fixture
def cluster(tmp_path):
    started = Cluster(tmp_path)
    try:
        started.start()
        yield started
    finally:
        for process in started.processes:
            process.kill()
            process.wait()


def test_a_worker_killed_midway_changes_no_result(cluster):
    victim, _ = cluster.add_workers(2)
    settings = {"family": "bundestag", "count": 24, "seed": 5, "require": "WEFX"}

    def kill_midway(progress):
        if progress.done == 4:
            victim.kill()

    remote = ws.study(**settings, scheduler=cluster.address, progress=kill_midway)
    assert victim.poll() is not None
    assert remote.statuses["optimal"] == 24
    assert remote == ws.study(**settings)


def test_a_failing_task_is_reported_and_a_lost_scheduler_keeps_the_work_done(cluster, tmp_path):
    cluster.add_workers(1)
    tasks = [("a",), (int, "1"), ()]  # Dask would take the second for a call of its own
    answers = dict(parallel.run_tasks(lambda task: task[-1], tasks, scheduler=cluster.address))
    assert (answers[0], answers[1], type(answers[2])) == ("a", "1", IndexError)

    def kill_midway(progress):
        if progress.done == 3:
            cluster.scheduler.kill()

    settings = {"family": "small", "count": 200, "results": tmp_path / "results.jsonl"}
    with pytest.raises(ws.InputError, match="was lost"):
        ws.study(**settings, scheduler=cluster.address, progress=kill_midway)
    seen = []
    assert ws.study(**settings, progress=seen.append).elections == 200
    assert seen[0].resumed >= 3


def test_a_scheduler_without_workers_or_of_another_release_is_refused(cluster, monkeypatch):
    monkeypatch.setattr(parallel, "WORKER_WAIT_SECONDS", 0.2)
    with pytest.raises(ws.InputError, match=r"has had no worker .* \"dask worker"):
        ws.study(family="small", count=2, scheduler=cluster.address)
    monkeypatch.setattr(parallel, "__version__", "0.0")
    with pytest.raises(ws.InputError, match=r"and this one has 0\.0\."):
        ws.study(family="small", count=2, scheduler=cluster.address)


def test_a_scheduler_lost_while_an_answer_is_fetched_is_reported(cluster, monkeypatch):
    from distributed.client import Future, FutureCancelledError

    def cancelled(future):
        raise FutureCancelledError(future.key, "scheduler-connection-lost")

    cluster.add_workers(1)
    monkeypatch.setattr(Future, "result", cancelled)
    with pytest.raises(ws.InputError, match="was lost"):
        list(parallel.run_tasks(abs, [1], scheduler=cluster.address))


@pytest.mark.parametrize(
    ("package", "found"),
    [('__version__ = "0.0"', r"wsam-opt 0\.0"), ("raise ImportError", "no wsam-opt")],
)
def test_a_worker_that_joins_late_is_checked_too(cluster, monkeypatch, tmp_path, package, found):
    (other := tmp_path / "other").mkdir()
    (other / "wsam_opt.py").write_text(package)

    def tasks():  # first read once the processes that are there have been checked
        with monkeypatch.context() as patch:
            patch.chdir(other)
            cluster.add_workers(1)
        yield -1

    with pytest.raises(ws.InputError, match=f"has {found}, and this one"):
        list(parallel.run_tasks(abs, tasks(), scheduler=cluster.address))
