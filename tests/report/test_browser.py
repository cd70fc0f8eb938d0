"""The HTML page in headless Chromium. These skip where there is none."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

import wsam_opt as ws
from tests.report.samples import awkward, crowded

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")

# Frames, since the browser's own window cannot be as narrow as a phone.
MEASURE = """<script>
onload = () => document.body.textContent = JSON.stringify(
  [...document.querySelectorAll("iframe")].map(({contentDocument: page, contentWindow}) => {
    const charts = [...page.querySelectorAll("svg")].filter(svg => svg.getClientRects().length);
    return {
      width: page.documentElement.scrollWidth,
      requests: contentWindow.performance.getEntriesByType("resource").length,
      scripts: page.scripts.length,
      zooms: charts.map(svg => svg.getScreenCTM().a),
      headings: [...page.querySelectorAll("h2")].map(heading => heading.textContent),
    };
  }));
</script>"""


def browse(path, option):
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        f"--user-data-dir={path.parent / 'profile'}",
        *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
    ]
    command = [CHROMIUM, *flags, option, path.as_uri()]
    return subprocess.run(command, capture_output=True, text=True, timeout=90, check=True).stdout


def test_a_page_fits_a_phone_with_legible_charts_and_loads_nothing(tmp_path):
    frames = []
    for subject in (ws.solve(ws.load("ni-2024")), ws.compare(awkward()), crowded().present):
        ws.save(subject, page := tmp_path / "page.html")
        source = html.escape(page.read_text(encoding="utf-8"))
        frames.append(f'<iframe width="360" height="20000" srcdoc="{source}"></iframe>')
    (harness := tmp_path / "frames.html").write_text(MEASURE + "".join(frames), "utf-8-sig")
    pages = json.loads(re.search(r"<body>(.*)</body>", browse(harness, "--dump-dom"))[1])
    assert [len(page["zooms"]) for page in pages] == [1, 2, 1]
    for page in pages:
        assert page["width"] <= 360
        assert (page["requests"], page["scripts"]) == (0, 0)
        assert min(page["zooms"]) * 7.5 > 8  # the smallest label, in pixels
    order = ["Who gets what", "Seat by seat", "Axioms", "Comparison with the methods", "Moves"]
    assert pages[0]["headings"] == [*order, "What was proved", "What was read"]


@pytest.mark.skipif(shutil.which("pdftotext") is None, reason="pdftotext is not installed")
def test_a_printed_page_has_the_answer_first_and_every_column(tmp_path):
    ws.save(ws.compare(ws.load("ni-2024")), page := tmp_path / "page.html")
    browse(page, f"--print-to-pdf={tmp_path / 'page.pdf'}")
    command = ["pdftotext", "-layout", tmp_path / "page.pdf", "-"]
    sheets = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split("\f")
    assert "The proved optimum has" in sheets[0]
    assert re.search(r"Method +δ +WLQo .* WEF1", sheets[0])
    assert re.search(r"Seat +Weight .* Optimum", "".join(sheets))
    assert len(sheets) <= 7
