import pickle
from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random
from statistics import median

import pytest
from scipy.stats import wilcoxon

import wsam_opt as ws
from wsam_opt.formats import InputNotice
from wsam_opt.report.subjects import reportable
from wsam_opt.studies import evaluation
from wsam_opt.studies.outcomes import Outcome, Score
from wsam_opt.studies.statistics import paired_tests

ELECTIONS = [
    e for e in ws.draw_elections("small", 40, seed=2) if len(e.parties) ** len(e.seats) < 130
]
NO_WUQO = ws.Election([1, 1, 1], [2, 1], title="no WUQo")


def every_assignment(election):
    owners = product(election.parties, repeat=len(election.seats))
    return [ws.Assignment(election, holders) for holders in owners]


@pytest.mark.parametrize("require", [(), ("WUQo",)])
def test_every_figure_agrees_with_brute_force(require):
    found = ws.study(ELECTIONS, require, axioms=ws.AXIOMS, workers=1)
    everything = [[(a, ws.check(a)) for a in every_assignment(e)] for e in ELECTIONS]
    optima = [
        min((a.delta for a, holds in listed if all(holds[x] for x in require)), default=None)
        for listed in everything
    ]
    assert list(found.methods["optimum"].deltas) == [d for d in optima if d is not None]
    assert found.statuses["infeasible"] == optima.count(None) >= len(require)
    for axiom in ws.AXIOMS:
        met = sum(any(holds[axiom] for _, holds in listed) for listed in everything)
        assert found.attainable[axiom] == (met, len(ELECTIONS) - met, 0)
    for method in ws.METHODS:
        made, row = [ws.assign(e, method) for e in ELECTIONS], found.methods[method]
        gaps = [a.delta - best for a, best in zip(made, optima, strict=True) if best is not None]
        assert row.median_delta == median(a.delta for a in made)
        assert (row.median_gap, row.max_gap) == (median(gaps), max(gaps))
        assert row.optimal_rate == Fraction(100 * gaps.count(0), len(gaps))
        met = sum(ws.check(a)["WEFX"].holds for a in made)
        assert row.rates["WEFX"] == Fraction(100 * met, len(made))


def test_an_unproved_result_is_never_counted_as_an_optimum(monkeypatch):
    def unproved(election, *arguments, **options):
        result = ws.solve(election, *arguments, **options)
        return replace(result, status=ws.Status.FEASIBLE) if election is NO_WUQO else result

    monkeypatch.setattr(evaluation, "solve", unproved)
    found = ws.study([NO_WUQO, ws.Election([1, 1], [1, 1])], workers=1)
    assert (found.statuses["optimal"], found.statuses["feasible"]) == (1, 1)
    assert found.methods["optimum"].deltas == (0,)
    assert (found.methods["greedy"].elections, len(found.methods["greedy"].gaps)) == (2, 1)
    assert found.outcomes[0].best_delta == Fraction(2, 3)
    assert "proved in 1 of 2 elections. Counted apart: 1 with" in reportable(found)._page_().lead


def test_a_time_out_is_not_an_impossibility(monkeypatch):
    def timed_out(*arguments, **options):
        return replace(ws.exists(*arguments, **options), status=ws.Status.UNKNOWN, assignment=None)

    monkeypatch.setattr(evaluation, "exists", timed_out)
    tally = ws.study(NO_WUQO, workers=1).attainable["WUQo"]
    assert (tally, tally.rate) == ((0, 0, 1), None)


def test_a_method_that_breaks_the_rules_is_no_witness():
    election = ws.Election([1, 1], [1, 1], rules=[ws.MaxSeats("1", 0)])
    found = ws.study(election, workers=1)
    assert (found.methods["adams"].rates["WEFX"], found.attainable["WEFX"].no) == (100, 1)
    assert found.methods["adams"].max_gap == -1


def test_the_present_holders_count_only_where_there_are_any():
    found = ws.study([NO_WUQO, NO_WUQO.with_holders(["1", "1"])], workers=1)
    assert found.methods["actual"].deltas == (Fraction(4, 3),)
    assert "actual" not in ws.study(NO_WUQO, workers=1).methods


def test_processes_give_the_same_study_and_take_a_method_of_ones_own():
    methods = ["webster", ws.DivisorMethod(lambda g, w: g + w / 2, name="mine")]
    found = ws.study(ELECTIONS[:6], methods=methods, workers=2)
    assert found == ws.study(ELECTIONS[:6], methods=methods, workers=1)
    assert found.methods["mine"] == found.methods["sainte-lague"]
    assert pickle.loads(pickle.dumps(found)) == found


def test_two_methods_may_not_share_a_name():
    with pytest.raises(ws.InputError, match='"lambda" is taken'):
        ws.study(NO_WUQO, methods=[lambda g, w: g, lambda g, w: g + w])


def test_one_failing_election_does_not_stop_the_rest():
    def picky(held, weight):
        return held + 1 / (weight - 7) ** 2

    elections = {"a": NO_WUQO, "b": ws.Election([1], [7]), "c": NO_WUQO}
    with pytest.warns(InputNotice, match='Left out "b". The divisor picky failed .* ZeroDiv'):
        found = ws.study(elections, methods=picky, workers=1)
    assert [outcome.name for outcome in found.outcomes] == ["a", "c"]
    assert [failure.name for failure in found.failures] == ["b"]


def test_ctrl_c_carries_the_study_so_far():
    def stop_at_two(progress):
        if progress.done == 2:
            raise KeyboardInterrupt

    with pytest.raises(ws.Interrupted) as caught:
        ws.study(family="small", count=5, workers=1, progress=stop_at_two)
    assert (caught.value.result.elections, caught.value.result.unfinished) == (2, 3)


def test_details_have_a_row_for_each_election_and_method():
    frame = ws.study(NO_WUQO, methods="adams", axioms="WUQo", workers=1).details()
    assert frame[["election", "method", "gap", "WUQo"]].values.tolist() == [
        ["no WUQo", "adams", 0.0, False],
        ["no WUQo", "optimum", 0.0, False],
    ]


def outcomes(**columns):
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    scored = [{name: Score(Fraction(delta), {}) for name, delta in row.items()} for row in rows]
    return [Outcome("", scores, ws.Status.UNKNOWN, 0, None, None, {}) for scores in scored]


def test_paired_tests_give_the_textbook_values():
    # Eight differences of one sign are 2 of 256 patterns. Turning the smallest makes it 4.
    a, b = [1, 2, 3, 4, 5, 6, 7, 8], [0] * 8
    ab, ac, bc = paired_tests(outcomes(a=a, b=b, c=[2, 0, 0, 0, 0, 0, 0, 0]), "abc")
    assert (ab.first, ab.second, ab.lower, ab.equal, ab.higher) == ("b", "a", 8, 0, 0)
    assert [test.p_value for test in (ab, ac, bc)] == pytest.approx([2 / 256, 4 / 256, 1])
    assert [test.p_adjusted for test in (ab, ac, bc)] == pytest.approx([6 / 256, 8 / 256, 1])
    assert [test.significant for test in (ab, ac, bc)] == [True, True, False]


def test_a_difference_too_small_for_a_float_still_counts():
    tiny = [1 + Fraction(step, 10**30) for step in range(1, 7)]
    (test,) = paired_tests(outcomes(a=[1] * 6, b=tiny), "ab")
    assert (test.lower, test.p_value) == (6, pytest.approx(2 / 64))
    (same,) = paired_tests(outcomes(a=tiny, b=tiny), "ab")
    assert (same.equal, same.p_value) == (6, 1)


@pytest.mark.parametrize("size", [7, 50, 200])
def test_p_values_agree_with_scipy(size):
    lots = Random(size)
    # Only the short and the long list have ties and zeros: in between, SciPy would approximate.
    values = lots.sample(range(1, 99), size) if size == 50 else lots.choices(range(4), k=size)
    differences = [value * lots.choice([-1, 1, 1]) for value in values]
    (test,) = paired_tests(outcomes(a=differences, b=[0] * size), "ab")
    assert test.p_value == pytest.approx(wilcoxon(differences).pvalue)


def test_any_kind_of_method_has_a_row():
    @ws.method(name="copy")
    def like_huntington(election):
        return ws.assign(election, "huntington-hill")

    found = ws.study(family="small", count=4, methods=["huntington-hill", like_huntington])
    assert found.methods["copy"].deltas == found.methods["huntington-hill"].deltas
    with (
        pytest.warns(ws.InputNotice, match="Left out"),
        pytest.raises(ws.InputError, match=r"test_study\.py, line \d+: ZeroDivisionError"),
    ):
        ws.study(family="small", count=2, methods=[lambda election: 1 / 0])
