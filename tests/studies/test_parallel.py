import os
import subprocess
import sys
import time

import pytest

from wsam_opt.core.parallel import WorkerDied, run_tasks


@pytest.mark.parametrize("workers", [1, 2])
def test_a_failing_task_does_not_stop_the_rest(workers):
    answers = dict(run_tasks(lambda x: 6 // x, iter([1, 0, 2, 3]), workers=workers))
    assert isinstance(answers.pop(1), ZeroDivisionError)
    assert answers == {0: 6, 2: 3, 3: 2}


def test_a_dead_worker_costs_only_the_task_that_always_kills_it(tmp_path):
    def work(task):
        is_first_try = not (tmp_path / task).exists()
        (tmp_path / task).touch()
        if task == "always" or (task == "once" and is_first_try):
            os._exit(1)
        return task

    answers = dict(run_tasks(work, ["a", "always", "once", "b", "c"], workers=2))
    assert isinstance(answers.pop(1), WorkerDied)
    assert answers == {0: "a", 2: "once", 3: "b", 4: "c"}


def test_there_is_one_single_threaded_process_for_each_core(monkeypatch):
    monkeypatch.setattr("loky.cpu_count", lambda: 2)
    answers = run_tasks(lambda _: (os.getpid(), os.environ["OMP_NUM_THREADS"]), range(9))
    processes = dict(answer for _, answer in answers)
    assert list(processes.values()) == ["1", "1"]
    assert os.getpid() not in processes


def test_closing_ends_the_workers_in_mid_task():
    answers = run_tasks(lambda wait: time.sleep(wait) or os.getpid(), [0, 600, 600], workers=2)
    _, worker = next(answers)
    answers.close()
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from wsam_opt.core.parallel import run_tasks\n"
        "print('once')\n"
        "def double(x): return 2 * x\n"
        "print(sorted(run_tasks(double, [1, 2], workers=2)))\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("once\n[(0, 2), (1, 4)]\n", "")


def test_workers_end_on_a_machine_without_pgrep(tmp_path):
    script = (
        "import wsam_opt.core.parallel as p; print(len([*p.run_tasks(abs, [1, 2], workers=2)]))"
    )
    bare = os.environ | {"PATH": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, env=bare, timeout=60)
    assert (done.stdout.strip(), done.stderr) == (b"2", b"")
