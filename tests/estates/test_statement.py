import json
import re

import pytest

import wsam_opt as ws
from wsam_opt.cli import main
from wsam_opt.estates.writing import write_estate_template


@pytest.fixture
def printed(tmp_path, capsys):
    write_estate_template(path := tmp_path / "estate.json")

    def printed(*options, code=0):
        assert main(["estate", str(path), *map(str, options)]) == code
        return " ".join(capsys.readouterr().out.split())

    return printed


def test_the_title_unit_and_nouns_are_the_readers(printed, tmp_path):
    own = ["--title", "The assets", "--unit", "€", "--nouns", "beneficiary,item"]
    text = printed(*own, "-o", saved := tmp_path / "division.json")
    assert text.startswith("The assets The net estate is €246,000.00.")
    assert "What each beneficiary is due" in text
    assert "Whoever takes an item" in text
    assert "Heir A pays in €90,000.00" in text
    assert "£" not in text
    assert (ws.load_estate(saved).title, ws.load_estate(saved).currency) == ("The assets", "€")
    assert json.loads(saved.read_text("utf-8"))["paid_in"] == 90000
    assert ws.verify(saved).accepted


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        (
            ["--require", "WUQ-ceil"],
            "No heir may hold more than £60,000, but House is worth £180,0",
        ),
        (["--min-seats", "Heir A=2", "--min-seats", "Heir B=1"], "The heirs must hold at least 3"),
        ([f"--bar=Car=Heir {x}" for x in "ABC"], "leave no heir with something due that may hold"),
    ],
)
def test_a_conflict_speaks_of_heirs_and_assets(printed, options, reason):
    text = printed(*options, code=1)
    assert reason in text
    assert not re.search("part(y|ies)|seat|vote|weigh|quota", text)


def test_what_is_proved_holds_only_under_the_rules(printed):
    text = printed("--fix", "House=Heir B")
    assert "No division that meets the rule given needs less cash paid in." in text


def test_the_handout_has_no_code_and_no_option(tmp_path):
    (tmp_path / "heirs.csv").write_text("Heir,Share\nA,1/2\nB,1/2\n")
    (tmp_path / "inventory.csv").write_text("Item,Value,Held by\nFlat,9,A\nCar,5,B\n")
    with pytest.warns(ws.InputNotice):
        division = ws.divide(ws.load_estate(tmp_path), "WEFX")
    for brief in (False, True):
        ws.save(division, path := tmp_path / "statement.md", brief=brief)
        text = path.read_text("utf-8")
        assert "no heir holds more value for their share" in text
        assert ["WEFX" in text, "fixed-column" in text] == [not brief] * 2


@pytest.mark.slow
def test_a_pdf_holds_the_statement(printed, tmp_path):
    pypdf = pytest.importorskip("pypdf")
    printed("-o", tmp_path / "a.pdf")
    ws.save(ws.divide(ws.load_estate(tmp_path / "estate.json")), tmp_path / "b.pdf")
    for name in ("a.pdf", "b.pdf"):
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / name).pages)
        assert "Who pays whom" in text
        assert "£180,000 of £90,000 due" in text
