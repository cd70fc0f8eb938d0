"""What differs on Windows, simulated, and Ctrl-C outside a search."""

import errno
import io
import sys

import pytest

from wsam_opt.cli import app, main, streams


def test_ctrl_c_outside_a_search_is_reported(wsam, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("wsam_opt.cli.groups.Source.read", interrupt)
    assert wsam("solve board.json") == (130, "", "Interrupted.\n")


@pytest.mark.parametrize(("platform", "code"), [("win32", 0), ("linux", 2)])
def test_a_closed_pipe_on_windows_still_saves(wsam, monkeypatch, tmp_path, platform, code):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    simulated = type("sys", (), {"platform": platform, "stdout": Closed(), "stderr": sys.stderr})
    monkeypatch.setattr(streams, "sys", simulated)
    assert main(["assign", "board.json", "--method", "adams", "-o", "out.json"]) == code
    assert (tmp_path / "out.json").exists() is (code == 0)


def test_wildcards_are_expanded_on_windows_alone(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for name in ("b[1].json", "a[1].json"):
        (tmp_path / name).touch()
    typed = ["study", "*[1].json", "*.none", "%PATH% $HOME"]
    monkeypatch.setattr(sys, "argv", ["wsam", *typed])
    monkeypatch.setattr(sys, "platform", "linux")
    assert list(app._command_line()) == typed
    monkeypatch.setattr(sys, "platform", "win32")
    assert list(app._command_line()) == ["study", "a[1].json", "b[1].json", *typed[2:]]


@pytest.mark.parametrize("obeys", [True, False])
def test_an_old_windows_console_gets_no_escape_codes(monkeypatch, obeys):
    console = type("Console", (), {"isatty": lambda _: True, "fileno": lambda _: 2})()
    monkeypatch.delenv("TERM", raising=False)
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(streams, "_switch_on_escape_codes", lambda _: obeys)
    assert streams.is_terminal(console) is obeys
