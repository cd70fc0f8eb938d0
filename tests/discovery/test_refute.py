import pickle
from itertools import combinations_with_replacement, product

import pytest

import wsam_opt as ws
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.engines import proposals
from wsam_opt.discovery.ranges import Part, covered_by, parts_of
from wsam_opt.errors import OutOfTime
from wsam_opt.solver.cpsat import runner as cpsat

SMALLEST = [
    (("exists", "WLQo"), "votes 1,1,1; weights 3,2,1"),
    (("exists", "WUQo"), "votes 1,1,1; weights 2,1"),
    (("exists", "WLQ-X"), "votes 1,1,1; weights 2,1"),
    (("exists", "WEF1,WLQ-1"), "votes 4,1,1; weights 1,1,1"),
    (("implies", "WLQo", "WLQ-X-r"), "votes 2,1; weights 2,1; assignment 1,1"),
    (("implies", "WLQ-X", "WLQo"), "votes 2,1; weights 2,1; assignment 2,1"),
    (("implies", "WEF1", "WUQ-X"), "votes 1,1; weights 2,1,1; assignment 1,1,2"),
    (("implies", "WWEF1", "WUQ-1"), "votes 2,1,1; weights 1,1; assignment 1,1"),
    (("satisfies", "webster", "WLQ-X-r"), "votes 3,3,1; weights 3,1,1; assignment 1,2,3"),
]
CROSSES = [
    ("adams", "WLQ-X-r"),
    ("adams", "WLQ-1"),
    ("adams", "full-HM"),
    ("dhondt", "WEFX"),
    ("dhondt", "WUQ-X"),
    ("dhondt", "WUQ-1"),
    ("dhondt", "full-HM"),
    ("greedy", "WEFX"),
    ("greedy", "min-HM"),
]
THEOREMS = [
    ("implies", "WLQo", "WLQ-1"),
    ("implies", "WUQo", "WUQ-X"),
    ("implies", "WEFX", "WUQ-X"),
    ("satisfies", "adams", "WEFX"),
    ("satisfies", "dhondt", "WLQ-X-r"),
    ("satisfies", "dhondt", "min-HM"),
    ("satisfies", "greedy", "WLQ-X-r"),
    ("satisfies", "greedy", "WUQ-X"),
    ("exists", "WLQ-X-r,WUQ-X"),
]


@pytest.mark.parametrize(("claim", "smallest"), SMALLEST)
def test_the_smallest_known_counterexamples_are_found(claim, smallest):
    finding = ws.refute(*claim)
    assert (finding.status, finding.minimal, finding.summary) == ("refuted", True, smallest)


@pytest.mark.parametrize(("method", "name"), CROSSES)
def test_the_default_range_has_each_failure_in_the_paper(method, name):
    finding = ws.refute("satisfies", method, name)
    assert finding.minimal
    if name in ws.AXIOMS:
        assert finding.assignments[0].owners in [
            outcome.owners for outcome in ws.all_outcomes(finding.election, method)
        ]
        assert not ws.check(finding.assignments[0])[name]
    else:
        before, after = (ws.assign(e, method).representation for e in finding.elections)
        assert any(new < old for old, new in zip(before, after, strict=True))


@pytest.mark.parametrize("claim", THEOREMS)
def test_no_theorem_is_refuted(claim):
    limits = ws.Range(3, 3, 4, 4)
    finding = ws.refute(*claim, range=limits, engine="cp-sat")
    assert (finding.status, finding.elections) == ("holds-in-range", ())
    assert (finding.minimal, finding.covered) == (False, (limits,))


def test_a_limit_one_short_of_the_counterexample_holds():
    claim = ("satisfies", "adams", "full-HM")
    assert ws.refute(*claim, parties=2, max_weight=5, max_votes=7).size == (2, 4, 12, 10)
    assert (
        ws.refute(*claim, parties=2, max_weight=4, max_votes=7, beyond=False).status
        == "holds-in-range"
    )
    assert (
        ws.refute(*claim, parties=2, max_weight=5, max_votes=6, beyond=False).status
        == "holds-in-range"
    )


@pytest.mark.slow
def test_wider_limits_can_give_fewer_parties():
    claim = ("satisfies", "dhondt", "full-HM")
    assert ws.refute(*claim, max_weight=6).size == (3, 3, 7, 4)
    assert ws.refute(*claim, max_weight=12, max_votes=7).size == (2, 4, 18, 4)


def test_weights_with_a_common_factor_count_for_the_naive_quotas():
    assert ws.refute("exists", "WLQ-floor").summary == "votes 1,1; weights 2"
    assert ws.refute("exists", "WUQ-ceil", engine="cp-sat").summary == "votes 1,1; weights 2"
    assert ws.refute("exists", "WUQ-ceil,WLQ-floor", max_weight=1).status == "holds-in-range"


def test_the_largest_limits_stay_exact():
    finding = ws.refute("implies", "WLQ-X", "WLQo", max_weight=10**6, max_votes=10**6)
    assert (finding.size, finding.minimal) == ((2, 2, 3, 3), True)


def test_the_parts_cover_the_range_and_each_start_of_them_covers_what_it_says():
    def elections(parties, seats, max_weight, max_votes):
        votes = product(range(1, max_votes + 1), repeat=parties)
        return set(product(votes, combinations_with_replacement(range(max_weight, 0, -1), seats)))

    part = Part(3, 3, 4, 3)
    points = list(part.points(every_order=True))
    assert set(points) == elections(*part[:4])
    assert len(points) == part.election_count(every_order=True)
    assert points == sorted(points, key=lambda point: point.rank)

    parts = parts_of(ws.Range(4, 5, 100, 13))
    assert covered_by(parts) == (ws.Range(4, 5, 100, 13),)
    for count in range(len(parts)):
        for limits in covered_by(parts[:count]):
            for shape in product(range(2, limits.parties + 1), range(1, limits.seats + 1)):
                assert Part(*shape, limits.max_weight, limits.max_votes) in parts[:count]


def stop_at(monkeypatch, shape, error):
    search = proposals.Proposer.__call__

    def stopping(self, part, below, deadline):
        if part[:2] == shape:
            raise error
        return search(self, part, below, deadline)

    monkeypatch.setattr(proposals.Proposer, "__call__", stopping)


def test_a_time_out_is_unknown_and_says_what_was_covered(monkeypatch):
    stop_at(monkeypatch, (2, 4), OutOfTime)
    finding = ws.refute("exists", "WEFX", engine="cp-sat")
    assert finding.status == "unknown"
    assert set(finding.covered) == {ws.Range(3, 2, 6, 8), ws.Range(2, 3, 6, 8)}


def test_a_time_out_after_a_counterexample_is_not_minimal(monkeypatch):
    stop_at(monkeypatch, (2, 4), OutOfTime)
    finding = ws.refute("exists", "WUQo", engine="cp-sat")
    assert (finding.status, finding.minimal, finding.size) == ("refuted", False, (3, 2, 3, 3))


@pytest.mark.parametrize("engine", ["cp-sat", "enumeration"])
@pytest.mark.parametrize("claim", [("exists", "WEFX"), ("method-exists", "WEFX,min-HM")])
def test_no_time_gives_no_answer(claim, engine):
    finding = ws.refute(*claim, time_limit=1e-9, engine=engine)
    assert (finding.status, finding.covered) == ("unknown", ())


def test_an_interruption_carries_the_finding_so_far(monkeypatch):
    stop_at(monkeypatch, (2, 4), KeyboardInterrupt)
    with pytest.raises(ws.Interrupted) as caught:
        ws.refute("exists", "WUQo", engine="cp-sat")
    assert (caught.value.result.status, caught.value.result.minimal) == ("refuted", False)


def test_a_wrong_proposal_is_withheld(monkeypatch):
    monkeypatch.setattr(proposals, "refutes", lambda *_, **__: True)
    with pytest.raises(ws.InternalError):
        ws.refute("implies", "WEFX", "WEF1", engine="cp-sat")


def test_a_finding_pickles_and_shows():
    finding = ws.refute("implies", "wef1", "wuq x")
    assert pickle.loads(pickle.dumps(finding)) == finding
    assert "still not below its quota of 2" in finding._repr_html_()
    assert r"\begin{tabular" in finding.to_latex() or r"\begin{longtable" in finding.to_latex()
    assert finding.to_frame()["status"][0] == "refuted"
    assert finding.claim.fault(finding.elections, Deadline()) is None


@pytest.mark.parametrize(
    ("claim", "options", "cause"),
    [
        (("exist", "WEFX"), {}, 'Did you mean "exists"'),
        (("exists", "WEFZ"), {}, 'Did you mean "WEF'),
        (("exists", ""), {}, "No axiom is named"),
        (("exists", "min-HM"), {}, "has no place"),
        (("implies", "WEFX"), {}, "for example"),
        (("implies", "WEFX", "WEF1,WUQ-1"), {}, "ends in one axiom"),
        (("satisfies", "adam", "WEFX"), {}, 'Did you mean "adams"'),
        (("satisfies", "optimal", "min-HM"), {}, '"optimal,min-HM"'),
        (("satisfies", "adams", "optimal"), {}, "has no place"),
        (("satisfies", "adams", "min-HM"), {"seats": 1}, "range is empty"),
        (("satisfies", "adams", "vote-mono"), {"max_votes": 1}, "range is empty"),
        (("exists", "WEFX"), {"parties": 0}, "range is empty"),
        (("exists", "WEFX"), {"seats": 2.5}, "whole number"),
        (("exists", "WEFX"), {"max_weight": 10**18}, "too large to encode"),
        (("exists", "WEFX"), {"seats": 40}, "too large to encode"),
        (("exists", "WEFX"), {"range": (3, 4)}, "Range"),
        (("exists", "WEFX"), {"engine": "cpsatt"}, 'Did you mean "cp-sat"'),
        (("exists", "WEFX"), {"time_limit": 0}, "time limit"),
    ],
)
def test_bad_input_is_refused_with_its_cause(claim, options, cause):
    with pytest.raises(ws.InputError, match=cause):
        ws.refute(*claim, **options)


@pytest.mark.parametrize(("most", "is_guarded"), [(6, False), (10_000, True)])
def test_wide_ranges_avoid_the_propagator_that_can_loop(monkeypatch, most, is_guarded):
    run, guarded = cpsat.run, []

    def record(model, deadline, **parameters):
        guarded.append(parameters.get("new_linear_propagation") is False)
        return run(model, deadline, **parameters)

    monkeypatch.setattr(cpsat, "run", record)
    limits = ws.Range(parties=2, seats=2, max_weight=most, max_votes=most)
    assert ws.refute("exists", "WEFX", range=limits).status == "holds-in-range"
    assert guarded[-1] is is_guarded
