import json
from typing import NamedTuple

import pytest

import wsam_opt as ws
from tests.report.samples import board, flat
from wsam_opt.cli import main


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def text(self):
        return flat(self.out)


@pytest.fixture
def wsam(capsys, tmp_path, monkeypatch):
    """Runs a command in a folder that has board.json. The first argument is split at spaces."""
    monkeypatch.chdir(tmp_path)
    ws.save(board(wishes={"Green": ["Treasurer"]}), "board.json")

    def run(line, *unsplit):
        return Run(main([*line.split(), *unsplit]), *capsys.readouterr())

    return run
