"""Every notebook runs from top to bottom, and is saved fit to be read without running it."""

import re
from pathlib import Path

import nbclient
import nbformat
import pytest

ROOT = Path(__file__).parents[1]
PAPERS_DATA = ROOT.parent / "shared" / "data" / "bundestag_committees"
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", ())]


def assert_readable(notebook):
    shown = outputs(notebook)
    assert [o for o in shown if o.output_type == "error" or o.get("name") == "stderr"] == []
    assert any(kind.startswith("image/") for output in shown for kind in output.get("data", ()))


def executed(path, folder):
    notebook = nbformat.read(path, as_version=4)
    return nbclient.execute(notebook, cwd=folder, timeout=300, kernel_name="python3")


def test_there_are_five():
    assert [path.name[0] for path in NOTEBOOKS] == ["1", "2", "3", "4", "5"]


@each_notebook
def test_it_is_saved_with_its_outputs_and_no_local_path(path):
    notebook = nbformat.read(path, as_version=4)
    assert_readable(notebook)
    assert all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code")
    texts = [
        o.get("text") or o.data.get("text/plain", "") + o.data.get("text/html", "")
        for o in outputs(notebook)
    ]
    assert not re.search(r"(?<![\w.<])/(tmp|home|root|work|Users)/", "\n".join(texts))


@pytest.mark.slow
@each_notebook
def test_it_runs(path, tmp_path, monkeypatch):
    monkeypatch.delenv("WSAM_BUNDESTAG_DATA", raising=False)
    assert_readable(executed(path, tmp_path))


@pytest.mark.slow
@pytest.mark.skipif(not PAPERS_DATA.is_dir(), reason="needs the paper's data")
def test_the_bundestag_notebook_runs_on_the_papers_periods(tmp_path, monkeypatch):
    monkeypatch.setenv("WSAM_BUNDESTAG_DATA", str(PAPERS_DATA))
    notebook = executed(ROOT / "notebooks" / "2-bundestag.ipynb", tmp_path)
    assert_readable(notebook)
    assert "Present holders" in str(outputs(notebook))
    assert "Period 15" in str(outputs(notebook))
