"""What only a real process shows: its streams, its signals and its imports."""

import json
import os
import random
import signal
import subprocess
import sys
from subprocess import PIPE

import pytest

WSAM = [sys.executable, "-m", "wsam_opt"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


@posix_only
@pytest.mark.parametrize(("line", "code"), [("--help", 0), ("check ep-2024 --require WEFX", 1)])
def test_a_closed_pipe_is_no_error_and_keeps_the_exit_code(line, code):
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run([*WSAM, *line.split()], stdout=writer, stderr=PIPE)
    os.close(writer)
    assert (run.returncode, run.stderr) == (code, b"")


def test_an_ascii_terminal_gets_spellings_and_whole_json():
    def output(*arguments):
        environment = os.environ | {"PYTHONIOENCODING": "ascii"}
        run = subprocess.run([*WSAM, *arguments], capture_output=True, env=environment, check=True)
        return run.stdout.decode("ascii")

    assert "the least delta" in output("solve", "--help")
    assert "Grune" in output("check", "bundestag-2021")
    assert "Grüne" in json.loads(output("check", "bundestag-2021", "--json"))["assignment"]


@posix_only
def test_a_long_search_shows_progress_and_ctrl_c_prints_the_best_so_far():
    lots = random.Random(1)
    votes = ",".join(str(lots.randint(5, 999)) for _ in range(25))
    weights = ",".join(str(lots.randint(1, 10**7)) for _ in range(110))
    command = [*WSAM, "solve", "--votes", votes, "--weights", weights, "--workers", "1", "--json"]
    with subprocess.Popen(
        command,
        stdout=PIPE,
        stderr=PIPE,
        encoding="utf-8",
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        progress = next(line for line in process.stderr if "best δ" in line)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    document = json.loads(out)
    assert "bound" in progress
    assert (process.returncode, document["status"]) == (130, "feasible")
    assert len(document["assignment"]) == 110
    assert "Traceback" not in err


@pytest.mark.parametrize(
    ("arguments", "also_unused"),
    [(["--help"], {"rich", "wsam_opt.election"}), (["solve", "ni-2024"], set())],
)
def test_a_command_loads_no_library_that_it_does_not_use(arguments, also_unused):
    script = f"import sys; from wsam_opt.cli import main; main({arguments}); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    loaded = set(run.stdout.splitlines()[-1].decode().split())
    assert "wsam_opt.cli.elections" in loaded
    heavy = {"ortools", "matplotlib", "pandas", "scipy", "jinja2", "networkx", "dask", "xlsxwriter"}
    assert not loaded & (heavy | also_unused)
