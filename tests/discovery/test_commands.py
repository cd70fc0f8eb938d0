import json

import pytest

from wsam_opt.cli import main


@pytest.fixture
def wsam(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line):
        code = main(line.split())
        return code, *capsys.readouterr()

    return run


def test_refute_gives_the_documented_keys(wsam):
    code, out, _ = wsam("refute implies WEF1,WLQ-1 WUQ-X --max-votes 5 --json")
    document = json.loads(out)
    assert (code, document["format"], document["status"]) == (0, 1, "refuted")
    assert document["elections"] == [
        {"votes": [1, 1], "weights": [2, 1, 1], "assignment": ["1", "1", "2"]}
    ]
    assert document["minimal"] is True
    assert document["range"] == {"parties": 3, "seats": 4, "max_weight": 6, "max_votes": 5}


def test_a_range_without_a_counterexample_claims_no_more(wsam):
    code, out, _ = wsam("refute exists WUQo --parties 2 --no-beyond")
    assert code == 0
    assert "no proof for elections beyond it" in out
    assert "up to 2 parties and 4 seats" in out


def test_running_out_of_time_exits_3(wsam):
    code, out, _ = wsam("refute exists WEFX --time-limit 1e-9 --json")
    assert (code, json.loads(out)["status"]) == (3, "unknown")


@pytest.mark.parametrize(
    "line",
    [
        "refute exists WEFZ",
        "refute exists WEFX --seats 0",
        "refute exists WEFX --max-weight 1000000000000000000",
        "refute exists WEFX --json --latex",
        "refute exists WEFX --save-election x.pdf",
        "refute exists WEFX --save-election x.json -o x.json",
        "refute satisfies borda WEFX",
        "refute proves WEFX",
        "refute exists WEFX --votes 4,x",
        "refute exists WEFX --seed -1",
        "atlas --methods borda",
        "verify missing.json",
    ],
)
def test_bad_input_exits_2(wsam, line):
    code, out, err = wsam(line)
    assert (code, out) == (2, "")
    assert err.strip()
    assert "Traceback" not in err


def test_a_counterexample_serves_the_other_commands(wsam):
    assert wsam("refute exists WUQo -o found.json")[0] == 0
    assert wsam("exists found.json --require WUQo")[0] == 1
    assert wsam("refute satisfies greedy min-HM --save-election pair.json")[0] == 0
    held = [json.loads(wsam(f"check {name} --json")[1]) for name in ("pair.json", "pair-B.json")]
    assert [document["parties"][1]["representation"] for document in held] == [2, 1]


def test_latex_is_printed(wsam, tmp_path):
    code, out, _ = wsam("refute exists WLQ-X --latex -o found.tex")
    assert (code, out) == (0, (tmp_path / "found.tex").read_text())


def test_verify_exits_1_on_an_altered_file(wsam, tmp_path):
    wsam("solve --votes 60,30,10 --weights 10,6,4,2 -o result.json")
    assert wsam("verify result.json")[0] == 0
    saved = tmp_path / "result.json"
    saved.write_text(saved.read_text().replace('"8/15"', '"7/15"', 1))
    code, out, _ = wsam("verify result.json")
    assert code == 1
    assert 'delta_exact is "7/15", but should be "8/15"' in out


def test_the_atlas_fits_a_terminal_and_draws_its_diagram(wsam, tmp_path):
    limits = "--parties 2 --seats 3 --max-weight 2 --max-votes 2"
    code, out, _ = wsam(f"atlas --axioms WEFX,WEF1 {limits} --workers 1 --no-beyond -o atlas.svg")
    assert code == 0
    assert "WEFX → WEF1" in out
    assert max(map(len, out.splitlines())) <= 80
    assert "WEF1" in (tmp_path / "atlas.svg").read_text()
