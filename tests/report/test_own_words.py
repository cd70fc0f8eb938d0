"""The title, the unit and the nouns: where they come from, where they show, and that they last."""

import pickle
import warnings

import pytest
from matplotlib.text import Text

import wsam_opt as ws
from tests.report.samples import board, flat, screen
from wsam_opt.report.wording import Wording

OWN = {"title": "Allowances", "unit": "£", "nouns": ("group", "Amt/Ämter")}


def own(election):
    return {key: getattr(election, key) for key in OWN}


@pytest.mark.parametrize(
    ("parties", "seats", "unit", "nouns"),
    [
        ("Political group", "Post,Allowance\nA,£30\nB,£20", "£", ("group", "post")),
        ("Party", "Ministries,Budget (£m)\nA,3\nB,2", "£m", ("party", "ministry")),
        ("Heir", "Name,Value in EUR\nA,3\nB,2", "€", ("heir", "seat")),
        ("Name", "Seat,Weight (hours)\nA,3\nB,2", "hours", ()),
        ("Name", "Name,Value\nA,3 CHF\nB,2 CHF", "CHF", ()),
        ("Name", "Name,Weight (2024)\nA,60%\nB,40%", "", ()),
        ("Name", "Unit,Weight\nA,3\nB,2", "", ()),
        ("Group", 'unit,$\nnouns,"team,job"\n\nPost,Weight\nA,£3\nB,£2', "$", ("team", "job")),
    ],
)
def test_a_file_gives_its_own(tmp_path, parties, seats, unit, nouns):
    (tmp_path / "parties.csv").write_text(f"{parties},Votes\nOak,3\nElm,2\n", "utf-8")
    (tmp_path / "seats.csv").write_text(seats, "utf-8")
    with warnings.catch_warnings(action="ignore"):
        election = ws.load(tmp_path)
        assert own(ws.load(tmp_path, **OWN)) == OWN
    assert (election.unit, election.nouns, election.seats) == (unit, nouns, ("A", "B"))


@pytest.mark.parametrize("extension", ["json", "xlsx"])
def test_they_survive_saving(tmp_path, extension):
    path = tmp_path / f"saved.{extension}"
    for subject, options in [(board(**OWN), {}), (board(), OWN), (ws.solve(board()), OWN)]:
        ws.save(subject, path, **options)
        assert own(ws.load(path)) == OWN
    ws.save(board(**OWN), path, unit="", nouns="party,seat")
    assert own(ws.load(path)) == {"title": "Allowances", "unit": "", "nouns": ()}
    assert own(pickle.loads(pickle.dumps(board(**OWN)))) == OWN


@pytest.mark.parametrize("answer", [ws.compare, ws.trade_off, lambda e: ws.solve(e, certify=True)])
def test_a_reworded_result_verifies(tmp_path, answer):
    ws.save(answer(board()), plain := tmp_path / "plain.json")
    ws.save(answer(board()), worded := tmp_path / "worded.json", **OWN)
    assert screen(ws.verify(worded)) == screen(ws.verify(plain))
    assert "Accepted" in screen(ws.verify(worded))


def test_names_are_never_reworded():
    weights = {"Seat 1": 10, "County seat": 6, "weight 5": 4, "a seat": 2}
    rules = [ws.MaxSeats("Tea Party", 3)]
    election = ws.Election({"Tea Party": 6, "Party of 5": 4}, weights, rules=rules, **OWN)
    text = flat(screen(ws.solve(election), width=200))
    assert all(f"{name} (£{weight})" in text for name, weight in weights.items())
    assert all(part in text for part in ("Tea Party", "Party of 5", "max-seats Tea Party=3"))
    assert "Group Votes Quota Holds Balance Ämter (weight)" in text


def test_only_weights_get_the_unit():
    say = Wording("hours").text
    assert say("Oak holds 1,200, on a quota of 3.5.") == (
        "Oak holds 1,200 hours, on a quota of 3.5 hours."
    )
    for count in ("Oak holds 3 seats, but may hold at most 2.", "δ = 8/15", "a quota of 2 hours"):
        assert say(count) == count


@pytest.mark.parametrize(
    "options", [{"nouns": "group"}, {"nouns": "a,"}, {"unit": 5}, {"brief": True, "full": True}]
)
def test_bad_options_are_refused(tmp_path, options):
    with pytest.raises(ws.InputError, match=r"Give|Ask"):
        ws.save(board(), tmp_path / "page.md", **options)


def test_a_chart_cuts_no_label():
    party = "The Independent Residents' and Ratepayers' Alliance of the Northern Wards " * 2
    seats = {f"Vice-chair of the Overview and Scrutiny Committee no. {n}": n for n in (1, 2, 9)}
    election = ws.Election({party.strip(): 3, "Elm": 2}, seats, title="Long " * 80, unit="£")
    figure = ws.solve(election).plot()
    figure.draw_without_rendering()
    labels = [label for label in figure.findobj(Text) if label.get_visible() and label.get_text()]
    text = flat(" ".join(label.get_text() for label in labels))
    assert all(name.strip() in text for name in (party, election.title, *seats, "of £7.20"))
    ticks = figure.axes[0].get_xticklabels()
    for label in (label for label in labels if label not in ticks):
        box = label.get_window_extent()
        assert 0 <= box.x0 <= box.x1 <= figure.bbox.x1
