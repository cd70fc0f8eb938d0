"""The hunt: its arrays against the plain checkers, and what it finds against ``verify``."""

import math
import random

import pytest

import wsam_opt as ws
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.argument import argue
from wsam_opt.discovery.existence.graph import has_method
from wsam_opt.discovery.hunting import hunt
from wsam_opt.discovery.hunting.draws import Draw, Network
from wsam_opt.discovery.hunting.shrinking import shrunk
from wsam_opt.discovery.parsing import parse_claim
from wsam_opt.discovery.ranges import Point
from wsam_opt.report.subjects import reportable

TOO_LARGE = ws.Range(parties=2, seats=4, max_weight=500, max_votes=9)


def claim_of(properties):
    return parse_claim("method-exists", [properties])


@pytest.mark.parametrize("properties", [*ws.AXIOMS, "optimal", "optimal,WEF1"])
def test_a_draw_has_the_totals_that_the_checkers_allow(properties):
    claim = claim_of(properties)
    for draw in [
        Draw(((5,), (2,), (1,)), (7, 3), 3),
        Draw(((1, 3), (2,)), (4, 2, 1), 3),
        Draw(((999_999,), (1_000_000,)), (1_000_000, 499_999), 3),
    ]:
        options = Network(claim, draw).options()
        lists = math.comb(draw.seats + len(draw.weights), draw.seats) - 1
        assert len(options) == lists * math.prod(map(len, draw.votes))
        assert options == {point: claim.admissible(point, Deadline()) for point in options}


@pytest.mark.parametrize("name", ["min-HM", "full-HM", "vote-mono", "full-HM,vote-mono"])
def test_propagation_decides_two_parties_and_is_sound_for_three(name):
    lots, claim, seen = random.Random(name), claim_of(f"optimal,{name}"), set()
    for parties in [2, 3] * 8:
        levels = 2 if "vote" in name else 1
        votes = tuple(tuple(sorted(lots.sample(range(1, 9), levels))) for _ in range(parties))
        network = Network(claim, Draw(votes, tuple(sorted(lots.sample(range(1, 9), 2))[::-1]), 3))
        exists = has_method(network.options(), claim.monotonicity, Deadline())
        is_wiped_out = network.tension() == math.inf
        assert is_wiped_out != exists or (parties > 2 and not is_wiped_out)
        assert has_method(network.options(), claim.monotonicity, Deadline()) == exists
        seen.add(exists)
    assert True in seen


def test_a_range_too_large_to_list_is_hunted_and_the_find_verifies():
    finding = ws.refute("method-exists", "optimal,min-HM", range=TOO_LARGE, workers=1, seed=3)
    assert (finding.status, finding.standing, finding.minimal) == ("refuted", "false", False)
    assert (finding.hunt.seed, len(finding.elections)) == (3, 2)
    assert max(finding.elections[-1].weights) < 30
    assert ws.verify(finding).accepted
    assert "found by a hunt" in finding.to_latex()
    document = reportable(finding)._document_()
    del document["elections"][0]
    assert not ws.verify(document)


def test_a_hunt_never_holds():
    options = {"votes": [2, 2, 2], "seats": 5, "max_weight": 90, "time_limit": 0.3, "workers": 1}
    lines = []
    finding = ws.refute("method-exists", "WEFX,full-HM", progress=lines.append, **options)
    assert (finding.status, finding.covered, finding.standing) == ("unknown", (), "open")
    assert lines[0] == "Hunting"
    assert ws.verify(finding).accepted


def test_an_interrupted_hunt_keeps_its_record(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(hunt, "climb", interrupt)
    with pytest.raises(ws.Interrupted) as caught:
        ws.refute("method-exists", "WEFX,full-HM", range=TOO_LARGE, workers=1, seed=5)
    assert (caught.value.result.status, caught.value.result.hunt.seed) == ("unknown", 5)


def test_shrinking_drops_elections_and_lowers_numbers():
    points = [Point((30, 10), w) for w in [(400,), (400, 300), (400, 300, 200), (400, 300, 200, 7)]]
    claim = claim_of("optimal,min-HM")
    small = shrunk(claim, points, Deadline(), keep_votes=True)
    assert [point.votes for point in small] == [(30, 10)] * 2
    assert small[-1].size[2] <= 9
    assert claim.fault(tuple(point.election for point in small), Deadline()) is None


def test_an_argument_may_add_several_seats_at_once():
    a, b = Point((1, 1), (2,)), Point((1, 1), (3, 2, 1))
    options = {a: [(2, 0)], b: [(1, 5)]}
    (step,) = argue(options, ["full-HM"], Deadline()).steps
    assert step.link.change == "2 more seats, of weights 3 and 1"
    assert argue(options, ["full-HM"], Deadline(), distant=False) is None
    assert argue(options, ["min-HM"], Deadline()) is None  # the seat of 3 is not the lightest


@pytest.mark.slow
def test_workers_and_a_cluster_change_no_answer():
    distributed = pytest.importorskip("distributed")
    claim, limits = ("method-exists", "optimal,full-HM"), TOO_LARGE
    alone = ws.refute(*claim, range=limits, workers=1)
    assert alone.elections
    assert ws.refute(*claim, range=limits, workers=2) == alone
    with distributed.LocalCluster(
        n_workers=1, processes=False, host="127.0.0.1", protocol="tcp", dashboard_address=None
    ) as cluster:
        assert ws.refute(*claim, range=limits, scheduler=cluster.scheduler_address) == alone


@pytest.mark.slow
def test_no_method_has_wefx_and_full_hm():
    options = {"votes": "4,3,3", "seats": 8, "max_weight": 20, "time_limit": None}
    finding = ws.refute("method-exists", "WEFX,full-HM", **options)
    assert 2 < len(finding.elections) <= 8
    assert ws.verify(finding).accepted
