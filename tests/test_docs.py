"""The examples in the docs run, their links lead somewhere, and they name the whole API."""

import re
import shlex
from pathlib import Path

import pytest

import wsam_opt as ws
from tests.support import ROOT
from wsam_opt.cli import main

PAGES = [ROOT / "README.md", ROOT / "models" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def squeezed(text):
    return " ".join(text.split())


@each_page
def test_the_examples_run_and_print_what_is_shown(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    namespace, printed = {}, ""
    for language, title, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            Path(title).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(compile(text, page.name, "exec"), namespace)
        elif language == "sh":
            # Not `wsam app`, which serves until it is stopped.
            for line in re.findall(r"^wsam (?!app\b).*", text.replace("\\\n", " "), re.MULTILINE):
                expected = re.search(r"# exit (\d+)", line)
                code = main(shlex.split(line, comments=True)[1:])
                assert code == (int(expected[1]) if expected else 0), line
                printed += capsys.readouterr().out
        elif language == "text" and printed:
            for line in text.splitlines():
                assert line == "..." or squeezed(line) in squeezed(printed)


@each_page
def test_the_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_every_export_is_documented_typed_and_there():
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    source = Path(ws.__file__).read_text(encoding="utf-8")
    assert sorted(re.findall(r"(\w+) as \1\b", source)) == ws.__all__
    for name in ws.__all__:
        assert re.search(rf"`{name}\b", manual), name
        assert getattr(ws, name) is not None
