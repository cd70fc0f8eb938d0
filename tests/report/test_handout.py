"""The brief report, and reports as PDF."""

import json
import re
import warnings
from pathlib import Path

import pytest
from pypdf import PdfReader

import wsam_opt as ws
from tests.report.samples import AWKWARD_PARTIES, awkward, board, flat
from wsam_opt.cli import main
from wsam_opt.report import saving
from wsam_opt.report.page import Page, Table, Text
from wsam_opt.report.render import figures, terminal
from wsam_opt.report.style import Style
from wsam_opt.report.subjects import reportable

COUNCIL = Path(__file__).parents[1] / "solver" / "council.json"
JARGON = re.compile(r"[δω≈≤≥÷=]|--\w|\bW(LQ|UQ|EF|PROP)|[Qq]uota|[Aa]xiom|wsam |JSON")


def brief(subject, **options):
    return flat(terminal.render(reportable(subject, Style(brief=True, **options))._page_()))


def pdf(subject, folder, **options):
    ws.save(subject, path := folder / "report.pdf", **options)
    pages = PdfReader(path).pages
    return pages, flat(" ".join(page.extract_text() for page in pages))


def test_a_council_fits_two_pages(tmp_path):
    result = ws.solve(election := ws.load(COUNCIL))
    pages, text = pdf(result, tmp_path, brief=True, unit="£", nouns="group,post", title="Posts")
    assert len(pages) <= 2
    assert [round(float(side)) for side in pages[0].mediabox[2:]] == [595, 842]
    assert not JARGON.search(text)
    assert not re.search(r"(?i)\b(party|parties|seats?)\b", text)
    for seat, weight in zip(election.seats, election.weights, strict=True):
        assert f"{seat} £{int(weight):,} {result.assignment.holder_of(seat)}" in text
    for part in ("a group is £128.87 away", "9 posts change hands", "No lot was drawn"):
        assert part in text
    assert "14 posts from council.json, total weight £79,480." in text


@pytest.mark.parametrize(
    ("answer", "sentence"),
    [
        (lambda e: e, "4 seats among 3 parties. These are the present holders."),
        (lambda e: e.with_holders(None), "Together the seats are worth 22."),
        (ws.solve, "It is proved that no list comes closer to the fair shares."),
        (lambda e: ws.solve(e, "WEF1"), "It passes this required test"),
        (lambda e: ws.solve(e, objective="minimax"), "judged by the highest rate"),
        (lambda e: ws.solve(e, prefer="fewest-changes"), "none needs fewer changes"),
        (lambda e: ws.solve(e, seed=7), "the number 7 repeats the draw"),
        (
            lambda e: ws.solve(e, rules=[ws.Fix("Chair", "Red"), ws.MaxSeats("Red", 0)]),
            "Chair goes to Red. Without this, the average distance",
        ),
        (
            lambda e: ws.assign(e.with_rules([ws.Bar("Chair", "Red")]), "dhondt"),
            "1 rule is broken.",
        ),
        (ws.compare, "Present holders 1.87"),
        (ws.trade_off, "What each change brings"),
        (lambda e: ws.frontier(e, ["WEFX", "WLQo"]), "the 2 tests of fairness"),
    ],
)
def test_every_answer_is_put_plainly(answer, sentence):
    text = brief(answer(board()))
    assert sentence in text
    assert not JARGON.search(text)


def test_what_is_not_proved_is_not_called_so():
    election = board()
    found = ws.Result(election, (), ws.Status.FEASIBLE, election.present, 0, "time ran out")
    assert "It is not proved to be the best." in brief(found)
    assert "It is not known whether another list is tied" in brief(found)
    nothing = ws.Result(election, ("WEFX",), ws.Status.UNKNOWN, None, 0, "time ran out")
    assert "That is not a no" in brief(nothing)


def test_ties_and_lots_are_told():
    election = ws.Election({"Oak": 1, "Elm": 1}, {"Mayor": 3})
    text = brief(ws.assign(election, "dhondt", lots=["Elm"]))
    assert "between Elm and Oak, and Elm got it by lot. The totals depend on that." in text
    assert "With equal votes, Oak and Elm could trade all their seats" in brief(ws.solve(election))


def test_notices_lose_their_options_but_not_their_facts(tmp_path):
    (tmp_path / "parties.csv").write_text("Party,Votes\nOak,3\nElm,2\n")
    (tmp_path / "seats.csv").write_text("Seat,Allowance\nMayor,3\nAudit,2\n")
    with pytest.warns(ws.InputNotice):
        election = ws.load(tmp_path)
    assert "--weight-column" in " ".join(election.notices)
    assert '"Allowance" is taken as the weight.' in brief(election)
    assert "--" not in brief(election)


def test_a_pdf_is_the_chart_unless_more_is_asked_for(tmp_path):
    result = ws.solve(board())
    assert "What was proved" not in pdf(result, tmp_path)[1]
    _, text = pdf(result, tmp_path, full=True)
    first = (tmp_path / "report.pdf").read_bytes()
    for part in ("Seat by seat", "Held at present", "Comparison with the methods", "δ = 8/15"):
        assert part in text
    pdf(result, tmp_path, full=True)
    assert (tmp_path / "report.pdf").read_bytes() == first


def test_names_come_through_a_pdf_as_typed(tmp_path):
    _, text = pdf(awkward(), tmp_path, brief=True)
    assert all(name in text for name in AWKWARD_PARTIES)
    election = ws.Election({"Зелёные": 2, "Κόμμα **x**": 1}, {"{nb}": 2, "Przewodniczący": 1})
    with warnings.catch_warnings(action="error"):
        _, text = pdf(election, tmp_path, brief=True)
    assert all(name in text for name in (*election.parties, *election.seats))


def test_letters_without_a_font_are_noticed_and_stay_apart(tmp_path, monkeypatch):
    monkeypatch.setattr(figures, "_fonts", lambda: ["sans-serif"])
    with pytest.warns(UserWarning, match="No font at hand"):
        _, text = pdf(ws.Election({"党": 2, "緑": 1}, [1]), tmp_path, brief=True)
    assert "[U+515A]" in text
    assert "[U+7DD1]" in text


def test_a_missing_library_is_named_with_its_remedy(tmp_path, monkeypatch):
    monkeypatch.setattr(saving, "find_spec", lambda module: module != "fpdf")
    with pytest.raises(ws.InputError, match=r"needs fpdf2\. .*wsam-opt\[pdf\]"):
        ws.save(board(), tmp_path / "report.pdf", brief=True)
    assert not list(tmp_path.iterdir())


def test_the_command_line_has_the_options(tmp_path, capsys):
    options = ["--brief", "--unit", "£", "--nouns", "group,post", "--title", "Ours"]
    saved = ["-o", str(tmp_path / "a.pdf"), "-o", str(tmp_path / "a.json")]
    assert main(["solve", "--votes", "2,1", "--weights", "4,1", *options, *saved]) == 0
    printed = flat(capsys.readouterr().out)
    assert "2 posts as typed in, total weight £5." in printed
    assert not JARGON.search(printed)
    assert PdfReader(tmp_path / "a.pdf").pages[0].extract_text().startswith("Ours\nIt is proved")
    assert ws.load(tmp_path / "a.json").nouns == ("group", "post")


class Statement:
    def _page_(self):
        rows = [["Seat Ibiza", 900, "word " * 2000]]
        table = Table(["Seat", "Value", "Remark"], rows, amounts=["Value"])
        return Page("Own", "A party gets a seat.", [table, Text("Seat Ibiza is a seat.")])

    def _document_(self):
        return {"own": True}


def test_the_options_reach_any_page_and_a_row_may_span_pages(tmp_path):
    options = {"title": "Estate", "unit": "€", "nouns": ["heir", "asset"], "brief": True}
    pages, text = pdf(Statement(), tmp_path, **options)
    assert text.startswith("Estate An heir gets an asset. Asset Value Remark Seat Ibiza €900")
    assert "Seat Ibiza is an asset." in text
    assert (len(pages) > 1, text.count("word")) == (True, 2000)
    ws.save(Statement(), path := tmp_path / "own.json", **options)
    assert json.loads(path.read_text()) == {"format": 1, "own": True}
