import csv
import json
import random
from fractions import Fraction
from xml.etree import ElementTree

import openpyxl
import pytest

import wsam_opt as ws
from tests.report.samples import AWKWARD_PARTIES, awkward, board, crowded, screen
from tests.support import random_axioms, random_election, with_random_rules
from wsam_opt.report.render.figures import NARROW, WIDE, figure_of
from wsam_opt.report.subjects import reportable

SIGNATURES = {
    "html": b"<!DOCTYPE html>",
    "json": b"{",
    "xlsx": b"PK",
    "csv": b"\xef\xbb\xbf",
    "md": b"# Board",
    "tex": b"% Needs",
    "svg": b"<?xml",
    "png": b"\x89PNG",
    "pdf": b"%PDF",
}


@pytest.fixture
def saved(tmp_path):
    def save(subject, kind):
        ws.save(subject, path := tmp_path / f"report.{kind}")
        return path

    return save


@pytest.mark.parametrize("kind", SIGNATURES)
def test_the_same_result_gives_the_same_file(saved, kind):
    first, second = (saved(ws.solve(board()), kind).read_bytes() for _ in range(2))
    assert first.startswith(SIGNATURES[kind])
    assert first == second


@pytest.mark.filterwarnings("ignore:.*the result has no assignment")
@pytest.mark.parametrize("seed", range(6))
def test_any_answer_renders_and_reads_back_with_its_assignment(saved, seed):
    lots = random.Random(seed)
    election, require = with_random_rules(lots, random_election(lots)), random_axioms(lots)
    result, method = ws.solve(election, require, all_optima=3), ws.assign(election, "adams")
    for subject, held in (
        (result, result.assignment or election.present),
        (ws.compare(election, require), result.assignment or election.present),
        (ws.frontier(election, ["WLQo", "WEFX"]), election.present),
        (method, method),
        (ws.check(election.present), election.present),
        (election, election.present),
    ):
        assert max(map(len, screen(subject).splitlines())) <= 80
        assert saved(subject, "tex").read_text(encoding="utf-8").replace("ë", "").isascii()
        assert reportable(subject)._page_().main_chart.description
        for kind in ("json", "xlsx"):
            loaded = ws.load(saved(subject, kind))
            assert (loaded.holders, loaded.present.delta) == (held.holders, held.delta)


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_no_digit_and_no_name_is_lost_on_the_way_back(saved, kind):
    exact = ws.Election({"NA": 10**16 + 1, "007": "1/3"}, {"1e5": "0.1", "TRUE": 10**12})
    for election in (exact, awkward()):
        assignment = ws.assign(election, "dhondt")
        loaded = ws.load(saved(assignment, kind))
        assert (loaded.votes, loaded.weights) == (election.votes, election.weights)
        assert (loaded.seats, loaded.holders) == (election.seats, assignment.holders)


def test_the_json_document_has_the_promised_keys(saved):
    document = json.loads(saved(ws.solve(board(), ["WEFX"]), "json").read_bytes())
    assert document["format"] == 1
    assert (document["status"], document["require"]) == ("optimal", ["WEFX"])
    assert document["assignment"] == ["Red", "Blue", "Red", "Green"]
    assert (document["delta"], document["delta_exact"]) == (8 / 15, "8/15")
    assert (document["bound_exact"], document["conflict"]) == ("8/15", None)
    assert list(document["axioms"]) == list(ws.AXIOMS)
    assert document["moves"][0] == {"seat": "Deputy", "from": "Red", "to": "Blue"}
    red = {"votes": 60, "quota": 13.2, "representation": 14, "balance": -0.8}
    assert (red | {"seats": ["Chair", "Treasurer"]}).items() <= document["parties"][0].items()
    assert document["election"]["seats"][1]["holder"] == "Red"


def test_a_party_with_many_seats_gets_them_listed_in_a_table_of_their_own(saved):
    assignment = ws.assign(ws.Election({"Sole": 1}, range(1, 21)), "greedy")
    text = saved(assignment, "md").read_text(encoding="utf-8")
    assert "| 20 (20), 19 (19), 18 (18) and 17 more |" in text
    assert all(f"| Sole | {seat} | {seat} |" in text for seat in range(1, 21))


def test_no_cell_is_a_formula(saved):
    assignment = ws.assign(awkward(), "greedy")
    book = openpyxl.load_workbook(saved(assignment, "xlsx"))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert set(AWKWARD_PARTIES) <= {cell.value for cell in cells}
    with saved(assignment, "csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.reader(stream))
    assert rows[0] == ["seat", "weight", "holder"]
    assert [row[0] for row in rows[1:3]] == ["'=SUM(A1) seat", "'@cmd seat"]


def test_names_stay_text_in_markup(saved):
    assignment = ws.assign(awkward(), "greedy")
    page, markdown, latex = (
        saved(assignment, kind).read_text(encoding="utf-8") for kind in ("html", "md", "tex")
    )
    assert "<script" not in page + assignment._repr_html_()
    assert page.count("</title>") == 1
    assert r"| a\|b \*c\* \`d\` |" in markdown
    assert r"\<script\>" in markdown
    assert r"\$\textbackslash{}frac\{a\$ \& 9\% \{x\}\_\# &" in latex
    assert "\n{[}bold{]}x" in latex
    labels = set(ElementTree.parse(saved(assignment, "svg")).getroot().itertext())
    assert set(AWKWARD_PARTIES) <= labels


@pytest.mark.parametrize("width", [WIDE, NARROW])
@pytest.mark.parametrize("make", [board, crowded])
def test_no_label_of_a_chart_overlaps_another_or_leaves_the_figure(make, width):
    chart = reportable(ws.assign(make(), "greedy"))._page_().main_chart
    figure = figure_of(chart, width)
    figure.draw_without_rendering()
    labels = [*figure.texts, *figure.axes[0].texts, *figure.legends]
    boxes = [label.get_window_extent() for label in labels]
    assert len(boxes) > 2 * len(make().parties)
    for number, box in enumerate(boxes):
        assert figure.bbox.contains(*box.min)
        assert figure.bbox.contains(*box.max)
        assert not box.count_overlaps(boxes[:number])


def test_letters_that_no_font_has_get_a_notice_where_they_would_be_lost(saved):
    election = ws.Election({"\U00013000": 1}, [1])
    with pytest.warns(UserWarning, match="Save it as .svg"):
        saved(election, "png")
    assert "\U00013000" in saved(election, "svg").read_text(encoding="utf-8")


def test_a_bad_path_or_subject_is_refused_and_leaves_nothing(tmp_path):
    with pytest.raises(ws.InputError, match=r'Did you mean ".xlsx"'):
        ws.save(board(), tmp_path / "result.xls")
    with pytest.raises(ws.InputError, match="no report for this dict"):
        ws.save({}, tmp_path / "result.html")
    assert not list(tmp_path.iterdir())


def test_a_notebook_gets_tables_frames_and_figures():
    result, comparison = ws.solve(board()), ws.compare(board())
    for subject in (board(), result, comparison, ws.frontier(board()), ws.check(board().present)):
        assert "<table" in subject._repr_html_()
        assert subject.plot().axes
    assert result.plot()._repr_png_().startswith(b"\x89PNG")
    assert result.to_frame()["representation"].tolist() == [14, 6, 2]
    assert board().to_frame()["quota"].tolist() == [13.2, 6.6, 2.2]
    deltas = comparison.to_frame().set_index("method")["delta"]
    assert (deltas["actual"], deltas["optimum"]) == (float(Fraction(28, 15)), 8 / 15)
    assert not ws.check(board().present).to_frame().set_index("axiom")["holds"]["WLQo"]
