"""A user's axioms in ``refute`` and ``atlas``, against a search that skips no election."""

import json
import pickle
from fractions import Fraction
from functools import partial
from itertools import permutations, product

import pytest

import wsam_opt as ws
from tests import own_axioms as own
from wsam_opt.cli import main
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.engines import proposals
from wsam_opt.discovery.parsing import parse_claim
from wsam_opt.discovery.ranges import Part, Point
from wsam_opt.discovery.symmetry import EveryOrder, OwnFormulas

pytestmark = pytest.mark.filterwarnings("ignore:.*by listing elections")
SMALL = ws.Range(parties=2, seats=3, max_weight=3, max_votes=4)


@ws.axiom
def light_first(a):
    """It fails only where a lighter seat is listed first."""
    return a.implies(a.weight(0) < a.weight(-1), a.total(0) >= a.quota(0))


@ws.axiom
def small_first(a):
    """It fails only where a smaller party is listed first."""
    return a.implies(a.votes(0) < a.votes(-1), a.count(0) >= 1)


@ws.axiom
def two_votes_sit(a):
    """Doubling the votes changes it."""
    return a.all(a.implies(a.votes(p) >= 2, a.count(p) >= 1) for p in a.parties)


@ws.axiom
def ends_together(a):
    """It tells equal seats apart."""
    return a.any(a.holds(p, 0) & a.holds(p, -1) for p in a.parties)


@ws.axiom
def nobody_takes_all(a):
    return a.all(a.any([a.count(p) < len(a.seats), len(a.seats) < 2]) for p in a.parties)


@ws.axiom
def few_short(a):
    """Comparisons, negated too, as factors."""
    short = sum((a.total(p) < a.quota(p)) * a.votes(p) for p in a.parties)
    return short + sum(a.total(p) >= 3 for p in a.parties) <= sum(map(a.votes, a.parties))


OWN = [
    *own.ALL,
    light_first,
    small_first,
    two_votes_sit,
    ends_together,
    nobody_takes_all,
    few_short,
]


def claims_about(axiom):
    return [
        ("exists", [axiom]),
        ("exists", [axiom, "WUQo"]),
        ("implies", "WEFX", axiom),
        ("implies", [axiom, "WLQ-1"], "WEF1"),
        ("satisfies", "adams", axiom),
        ("satisfies", "dhondt-unweighted", axiom),
        ("satisfies", own.all_to_the_largest, axiom),
    ]


def every_point(limits, parties, seats):
    votes = product(range(1, limits.max_votes + 1), repeat=parties)
    weights = product(range(1, limits.max_weight + 1), repeat=seats)
    return sorted(map(Point._make, product(votes, weights)), key=lambda point: point.rank)


def least_size(words, limits):
    claim = parse_claim(words[0], words[1:])
    for shape in product(range(1, limits.parties + 1), range(1, limits.seats + 1)):
        for point in every_point(limits, *shape):
            if claim.counterexample_at(point, Deadline()):
                return point.size
    return None


def check_against_brute_force(words, limits):
    findings = [
        ws.refute(*words, range=limits, engine=engine, beyond=False)
        for engine in ("auto", "cp-sat", "enumeration")
    ]
    assert findings[0] == findings[1] == findings[2], words
    assert findings[0].size == least_size(words, limits), words
    assert findings[0].minimal or findings[0].status == "holds-in-range"
    assert findings[0]._repr_html_()


@pytest.mark.parametrize("axiom", [light_first, small_first, two_votes_sit, ends_together])
def test_order_and_scale_against_brute_force(axiom):
    for words in claims_about(axiom)[1::2]:
        check_against_brute_force(words, ws.Range(2, 3, 2, 2))


@pytest.mark.slow
@pytest.mark.parametrize("axiom", OWN)
def test_against_brute_force_at_length(axiom):
    for words, limits in product(claims_about(axiom), [SMALL, ws.Range(3, 2, 3, 3)]):
        check_against_brute_force(words, limits)


@pytest.mark.slow
@pytest.mark.parametrize("most_listed", [0, 5_000])
@pytest.mark.parametrize("axiom", [light_first, ends_together, own.nonlinear, few_short])
def test_each_encoding_finds_the_first_counterexample(axiom, most_listed, monkeypatch):
    monkeypatch.setattr(proposals, "_MOST_LISTED", most_listed)
    part = EveryOrder(2, 3, 3, 2)
    for words in claims_about(axiom)[:6]:
        claim = parse_claim(words[0], words[1:])
        found = (claim.counterexample_at(p, Deadline()) for p in every_point(part, *part[:2]))
        first = next(filter(None, found), None)
        for style in proposals.styles_for(claim):
            if proposals._suits(style, claim, part):
                proposed = list(proposals.Proposer(claim, [style])(part, None, Deadline()))
                assert (proposed[-1] if proposed else None) == first, (words, style)


def test_no_mirror_image_is_skipped_that_matters():
    def election(*words):
        return Point.of(ws.refute(*words, range=SMALL).election)

    assert election("implies", "WEFX", light_first) == ((1, 1), (1, 2))
    assert election("satisfies", "dhondt", small_first) == ((1, 2), (1,))
    assert election("exists", two_votes_sit) == ((2, 2), (1,))
    assert election("exists", nobody_takes_all) == ((1,), (1, 1))
    second = ws.axiom(lambda a: a.count(1) == 0, name="second")
    assert election("implies", "WEFX", second) == ((1, 1), (1,))


def test_symmetry_is_read_from_the_formula():
    def heeds_order(axiom):
        return isinstance(OwnFormulas([axiom], Deadline()).unfolded(Part(3, 3, 2, 2)), EveryOrder)

    heeding = [own.last_has_first, own.nonlinear, light_first, small_first, ends_together]
    assert list(filter(heeds_order, OWN)) == heeding


def test_every_assignment_is_shown_where_equals_differ():
    never = ws.axiom(lambda a: a.count(1) > 1, name="never")
    page = ws.refute("exists", never)._repr_html_()
    assert "(1): never fails" in page
    assert "(2): never fails" in page


@pytest.mark.parametrize("engine", ["auto", "enumeration"])
def test_method_exists_agrees_with_the_built_in_axiom(engine):
    options = {"range": ws.Range(2, 3, 4, 3), "engine": engine, "beyond": False}
    for others in ("optimal,min-HM", "vote-mono", "optimal,full-HM"):
        mine = ws.refute("method-exists", [own.my_wefx, others], **options)
        built_in = ws.refute("method-exists", ["WEFX", others], **options)
        assert (mine.status, mine.elections) == (built_in.status, built_in.elections)
        assert "heaviest first" in mine._repr_html_()
    assert mine.status == "refuted"
    assert ws.refute("method-exists", [two_votes_sit, "min-HM"], **options).size == (2, 1, 1, 4)


def test_hunts_and_closing_stand_aside():
    with pytest.raises(ws.InputError, match=r"too large to list.*not my_wefx"):
        ws.refute("method-exists", [own.my_wefx, "full-HM"], seats=8, max_weight=20)
    with pytest.raises(ws.InputError, match="cannot be closed"):
        ws.refute("exists", own.my_wefx, close=True)
    tiny = {"parties": 1, "seats": 1, "time_limit": 20}
    finding = ws.refute("method-exists", [own.half_quota, "min-HM"], **tiny)
    assert (finding.status, finding.standing, finding.hunt) == ("holds-in-range", "false", None)


def test_what_has_no_formula_is_listed_with_a_notice():
    with pytest.warns(UserWarning, match="branching cannot become a formula"):
        finding = ws.refute("implies", "WEFX", own.branching, max_weight=1000, time_limit=0.2)
    assert finding.status == "unknown"
    huge = ws.axiom(lambda a: a.total(0) * 10**30 < a.votes(0) * 10**30 + 1, name="huge")
    with pytest.warns(UserWarning, match="huge takes numbers too large"):
        assert ws.refute("implies", "WEFX", huge, engine="cp-sat").size == (1, 1, 2, 1)


def test_an_error_is_the_users_in_the_range_and_ignored_beyond_it():
    @ws.axiom
    def two_at_most(a):
        return [True, True][a.parties[-1]]

    with pytest.raises(ws.InputError, match=r"test_own_axioms.py, line \d+: IndexError"):
        ws.refute("exists", two_at_most)
    assert ws.refute("exists", two_at_most, parties=2, seats=1, time_limit=20).standing == "open"
    with pytest.raises(ws.InputError, match="Two different axioms"):
        ws.refute("implies", two_at_most, ws.axiom(lambda a: True, name="two_at_most"))
    with pytest.raises(ws.InputError, match=r"Write @ws\.axiom"):
        ws.refute("exists", lambda a: True)


def test_it_is_never_a_theorem():
    for words in [
        ("implies", own.my_wefx, own.my_wefx),
        ("implies", own.my_wefx, "WEF1"),
        ("satisfies", "adams", own.my_wefx),
    ]:
        finding = ws.refute(*words, parties=2, seats=2, beyond=False)
        assert (finding.status, finding.standing) == ("holds-in-range", "open")


@pytest.mark.parametrize("workers", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_an_atlas_places_it(workers):
    share = Fraction(1, 2)
    local = ws.axiom(lambda a: a.total(0) >= share * a.quota(0), name="first-has-half")
    axioms, tiny = ["WEFX", "WEF1", own.my_wefx, local], ws.Range(2, 3, 2, 2)
    atlas = ws.atlas(axioms, ["adams"], range=tiny, workers=workers, beyond=False)
    assert list(atlas.hasse().edges) == [("WEFX = my_wefx", "WEF1")]
    assert atlas.exists(local, "WEFX") == ws.refute("exists", ["WEFX", local], range=tiny)
    assert atlas.implies("my-wefx", "WEF1").standing == "open"
    assert atlas.satisfies("adams", local).status == "refuted"
    assert pickle.loads(pickle.dumps(atlas)) == atlas
    verification = ws.verify(atlas)
    assert verification.accepted
    assert "What is not built in (my_wefx and first-has-half)" in " ".join(verification.unchecked)
    with pytest.raises(ws.InputError, match="does not have the claim"):
        atlas.exists(light_first)


@pytest.mark.slow
def test_a_cluster_gives_the_same_atlas():
    distributed = pytest.importorskip("distributed")
    local = ws.axiom(lambda a: a.implies(a.holds(0, 0), own.half_quota(a)), name="local")
    asked = partial(ws.atlas, ["WEF1", local], "adams", range=ws.Range(2, 2, 3, 3), beyond=False)
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert asked(scheduler=cluster.scheduler_address) == asked(workers=1)


def test_an_atlas_infers_nothing_across_a_lone_party():
    second = ws.axiom(lambda a: a.total(1) >= 0, name="second")
    rivals = ws.axiom(lambda a: len(a.parties) > 1, name="rivals")
    tiny = ws.Range(2, 1, 1, 1)
    for axioms in permutations(["WEFX", second, rivals]):
        atlas = ws.atlas(axioms, [], range=tiny, workers=1, beyond=False)
        assert atlas.implies("WEFX", rivals).size == (1, 1, 1, 1)


def test_a_plugin_serves_refute_and_atlas_and_verify_runs_none_of_it(tmp_path, capsys):
    source = "import wsam_opt as ws\n@ws.axiom\ndef mine(a):\n    return {}\n"
    plugin, saved = tmp_path / "mine.py", tmp_path / "saved.json"
    limits = ["--parties", "2", "--seats", "2", "--no-beyond", "--workers", "1", "-o", str(saved)]
    for command in (
        ["atlas", "--axioms", "mine,WEF1", "--methods", "adams"],
        ["refute", "satisfies", "dhondt", "mine"],
        ["refute", "method-exists", "mine,optimal"],
        ["refute", "implies", "WEF1", "Mine"],
    ):
        plugin.write_text(source.format("a.holds(0, 0)"))
        assert main([*command, *limits, "--plugin", str(plugin)]) == 0
        plugin.write_text(source.format("1 / 0"))
        capsys.readouterr()
        assert main(["verify", str(saved)]) == 0
        assert "What is not built in (mine)" in capsys.readouterr().out
        assert main(["verify", str(saved), "--plugin", str(plugin)]) == 0
    document = json.loads(saved.read_text())
    assert document["claim"]["own_axioms"] == ["mine"]
    for forged in (
        {"standing": "theorem"},
        {"elections": [{"votes": [99, 1], "weights": [1], "assignment": ["2"]}]},
        {"claim": document["claim"] | {"own_axioms": ["WEF1", "mine"]}},
    ):
        saved.write_text(json.dumps(document | forged))
        assert not ws.verify(saved).accepted
