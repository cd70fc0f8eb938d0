"""Pinned votes, and what is said of a claim outside its range."""

import sys
from itertools import permutations

import pytest

import wsam_opt as ws
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery import sources
from wsam_opt.discovery.engines.closing import decide
from wsam_opt.discovery.engines.enumeration import enumerate_part
from wsam_opt.discovery.parsing import parse_claim
from wsam_opt.discovery.ranges import Part
from wsam_opt.report.subjects import reportable

TINY = ws.Range(2, 2, 2, 2)


@pytest.mark.parametrize(
    "claim",
    [("exists", "WLQo"), ("satisfies", "dhondt", "WUQ-X"), ("method-exists", "optimal,min-HM")],
)
def test_pinned_votes_are_kept_as_given(claim):
    options = {"votes": (2, 6, 2), "seats": 3, "max_weight": 4, "beyond": False}
    finding = ws.refute(*claim, engine="cp-sat", **options)
    assert finding == ws.refute(*claim, engine="enumeration", **options)
    assert all(election.votes == (2, 6, 2) for election in finding.elections)
    assert reportable(finding)._document_()["range"]["votes"] == [2, 6, 2]
    assert ws.verify(finding).accepted


def test_a_counterexample_with_other_votes_is_outside_a_pinned_range():
    document = reportable(ws.refute("exists", "WUQo", votes="1,1,1"))._document_()
    document["range"]["votes"] = [1, 1, 2]
    assert not ws.verify(document)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"votes": "4"}, "two or more"),
        ({"votes": 4}, "two or more"),
        ({"votes": "4,0"}, "party 2"),
        ({"votes": "4,x"}, "party 2"),
        ({"votes": [4, 2.5]}, "party 2"),
        ({"votes": "4,3", "parties": 3}, "do not fit"),
        ({"votes": "4,3", "max_votes": 3}, "do not fit"),
        ({"votes": "4,3"}, "cannot be pinned"),
        ({"seed": -1}, "seed"),
        ({"close": True}, "cannot be closed"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(ws.InputError, match=cause):
        ws.refute("method-exists", "WEFX,vote-mono", **options)


def test_a_claim_that_fails_just_outside_its_range_is_false():
    finding = ws.refute("satisfies", "sainte-lague", "WUQ-1", seats=2)
    assert (finding.status, finding.standing, finding.source) == ("holds-in-range", "false", None)
    assert [len(election.parties) for election in finding.beyond] == [4]
    document = reportable(finding)._document_()
    assert ws.verify(document).accepted
    assert not ws.verify(document | {"standing": "theorem"})
    assert not ws.verify(document | {"beyond": []})
    assert not ws.verify(document | {"range": document["range"] | {"parties": 4}})
    document["beyond"][0]["votes"][0] += 9
    assert not ws.verify(document)


def test_a_theorem_needs_a_source_and_a_source_replaces_no_search(monkeypatch):
    finding = ws.refute("implies", "WEFX", "WWEF1", range=TINY)
    assert (finding.standing, finding.source) == ("theorem", "docs/findings.md#implications")
    assert ws.refute("exists", "WEFX", time_limit=1e-9).status == "unknown"
    document = reportable(ws.refute("exists", "WUQo", range=TINY, beyond=False))._document_()
    assert document["standing"] == "open"
    assert not ws.verify(document | {"standing": "theorem", "source": "the paper"})
    monkeypatch.setattr(sources, "IMPLICATIONS", [("WEF1", "WEFX", "nowhere")])
    finding = ws.refute("implies", "WEF1", "WEFX")
    assert (finding.status, finding.standing, finding.source) == ("refuted", "false", None)


def test_an_own_method_takes_no_credit_from_its_name_and_may_fail_outside_its_range():
    def adams(election):
        assert election in TINY
        return ws.assign(election, "adams")

    finding = ws.refute("satisfies", adams, "WEFX", range=TINY)
    assert (finding.status, finding.standing) == ("holds-in-range", "open")


def test_an_atlas_pushes_what_is_open():
    atlas = ws.atlas("WEFX,WEF1", [], range=TINY, workers=1)
    assert atlas.implies("WEF1", "WEFX").status == "holds-in-range"
    assert (atlas.count("false"), atlas.count("theorem"), atlas.count("open")) == (1, 4, 0)
    assert "False only beyond the range" in atlas._repr_html_()
    assert ws.verify(atlas).accepted


def test_closing_without_z3_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    with pytest.raises(ws.InputError, match="pip install"):
        ws.refute("exists", "WEFX", close=True)


def test_closing_proves_a_shape_or_finds_larger_numbers():
    pytest.importorskip("z3")
    assert ws.refute("implies", "WLQo", "WLQ-1", seats=2, close=True).closed == ((3, 2),)
    options = {"parties": 2, "seats": 3, "max_weight": 1, "beyond": False, "close": True}
    for pinned in ({}, {"votes": (5, 3)}):
        finding = ws.refute("implies", "WUQ-1", "WUQ-X", **options, **pinned)
        assert (finding.status, finding.standing) == ("holds-in-range", "false")
        assert ws.verify(finding).accepted


@pytest.mark.slow
def test_z3_closes_no_shape_that_has_a_counterexample():
    pytest.importorskip("z3")
    claims = [("implies", *pair) for pair in permutations(ws.AXIOMS, 2)]
    claims += [("exists", name) for name in ws.AXIOMS]
    claims += [("satisfies", m, p) for m in ws.METHODS[:4] for p in ("WUQ-X", "vote-mono")]
    for kind, *terms in claims:
        claim = parse_claim(kind, terms)
        for part in (Part(2, 3, 4, 5), Part(3, 2, 4, 4)):
            if any(enumerate_part(claim, part, None, Deadline())):
                assert claim.fault(decide(claim, part, Deadline()), Deadline()) is None
