"""The package installs whole, and starts without its heavy libraries."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT


def python(*arguments, **options):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_help_loads_no_heavy_library():
    script = "import sys, wsam_opt.cli as cli; cli.main(['--help']); print(*sys.modules)"
    loaded = set(python("-c", script).split())
    assert loaded.isdisjoint({"ortools", "numpy", "pandas", "scipy", "matplotlib", "networkx"})


@pytest.mark.slow
@pytest.mark.parametrize("route", ["wheel", "git"])
def test_it_installs_with_its_data(route, tmp_path):
    source = f"git+{ROOT.as_uri()}"
    if route == "wheel":
        python("-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        [source] = tmp_path.glob("*.whl")
    elif not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    python("-m", "pip", "install", "--no-deps", "--target", site := tmp_path / "site", source)
    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert str(site) in python("-c", "import wsam_opt; print(wsam_opt.__file__)", **elsewhere)
    assert "Optimal" in python(
        site / "bin" / "wsam", "solve", "ni-2024", "-o", "a.html", **elsewhere
    )
    assert "<svg" in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert (site / "wsam_opt" / "py.typed").exists()


def test_a_study_needs_no_scipy():
    script = (
        "import sys; sys.modules['scipy'] = None; import wsam_opt as ws\n"
        "found = ws.study(family='small', count=300, methods='adams', axioms='WEFX', workers=1)\n"
        "print(found.tests[0].lower)"
    )
    assert int(python("-c", script)) > 50  # past where the signs are counted
