import shutil
import subprocess
import unicodedata

import pytest

import wsam_opt as ws
from wsam_opt.report.render.latex import escaped

DECOMPOSED = unicodedata.normalize("NFD", "Grüne Muñoz Dvořák")


def test_no_accent_stands_by_itself():
    assert escaped(DECOMPOSED) == "Grüne Muñoz Dvořák"
    assert escaped("q\u0303") == r"\~{q}"


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdfLaTeX")
def test_pdflatex_takes_decomposed_accents(tmp_path):
    election = ws.Election({DECOMPOSED: 2, "q\u0303": 1}, [2, 1])
    ws.save(ws.assign(election, "huntington-hill"), tmp_path / "report.tex")
    (tmp_path / "main.tex").write_text(
        r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{array,booktabs,longtable}"
        r"\begin{document}\input{report}\end{document}"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "main.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout[-600:]
