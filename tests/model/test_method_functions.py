"""Methods that users write, and errors in them."""

import json
import pickle

import pytest

import wsam_opt as ws
from tests.report.samples import flat, screen
from wsam_opt.core.parallel import run_tasks
from wsam_opt.methods import method, methods_by_name

BOARD = ws.Election({"Oak": 3, "Elm": 3, "Ash": 0}, {"Mayor": 2, "Audit": 1})


@pytest.mark.parametrize(
    "function",
    [
        lambda e: ["Oak", "Elm"],
        lambda e, unused=0: (name for name in ["oak", "elm"]),
        lambda e: {"Audit": "Elm", "Mayor": "Oak"},
        lambda e: ws.Assignment(e, ["Oak", "Elm"]),
        lambda e: ws.solve(e, rules=[ws.Fix("Mayor", "Oak")]),
        lambda e: ws.all_outcomes(e, "greedy"),
        lambda g, w=1: g + w,
        max,
    ],
)
def test_a_function_is_a_method(function):
    result = ws.assign(BOARD, function)
    assert result.holders == next(ws.all_outcomes(BOARD, function)).holders
    assert result.holders[0] == "Oak"
    assert "gives δ" in screen(result)


def test_several_outcomes_are_a_tie():
    def either(election):
        return [["Oak", "Elm"], ["Elm", "Oak"]]

    drawn = {ws.assign(BOARD, either, seed=seed) for seed in range(20)}
    assert drawn == set(ws.all_outcomes(BOARD, either)) == set(ws.all_outcomes(BOARD, "greedy"))
    assert "several assignments. This is the first" in flat(screen(ws.assign(BOARD, either)))
    for options in ({"keep_rules": True}, {"lots": ["Oak"]}):
        with pytest.raises(ws.InputError, match="has no rounds"):
            ws.assign(BOARD, either, **options)


@pytest.mark.parametrize(
    ("returned", "cause"),
    [
        (None, "That is no assignment"),
        ("Oak", "That is no assignment"),
        (["Oak"], "1 holder for 2 seats"),
        ([], "0 holders for 2 seats"),
        ({"Oak", "Elm"}, "not this set"),
        ([0, 1], 'no party named "0"'),
        (["Oak", None], 'leaves the seat "Audit" vacant'),
        (["Oak", "Ash"], '"Ash", with no votes'),
    ],
)
def test_a_wrong_return_value_is_explained(returned, cause):
    with pytest.raises(ws.InputError, match=f"Your method returned .* for <Election.*{cause}"):
        ws.assign(BOARD, lambda election: returned)


def broken(election):
    return json.loads("{")


def broken_later(election):
    yield ["Oak", "Elm"]
    raise KeyError("Yew")


def broken_divisor(g, w):
    return w / g


@pytest.mark.parametrize(
    ("function", "kind", "line"),
    [
        (broken, json.JSONDecodeError, 1),
        (broken_later, KeyError, 2),
        (broken_divisor, ZeroDivisionError, 1),
        (method(name="marked")(broken_divisor), ZeroDivisionError, 1),
    ],
)
def test_an_error_names_the_users_line_and_keeps_its_class(function, kind, line):
    code = getattr(function, "__wrapped__", function).__code__
    place = f"at {code.co_filename}, line {code.co_firstlineno + line}: {kind.__name__}"
    with pytest.raises(kind) as caught:
        list(ws.all_outcomes(BOARD, function))
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert isinstance(error, ws.InputError)
        assert isinstance(error, kind)
        assert place in str(error)


def test_a_marked_method_and_its_error_travel_between_processes():
    @method
    def by_position(election):
        return [election.parties[at] for at in range(len(election.seats))]

    elections = [BOARD, ws.Election([1], [1, 1])]
    answers = dict(run_tasks(lambda e: ws.assign(e, by_position), elections, workers=2))
    assert (answers[0].method, answers[0].holders) == ("by_position", ("Oak", "Elm"))
    assert isinstance(answers[1], IndexError)
    assert f"{__file__}, line" in str(answers[1])


def test_marking_names_a_function_and_leaves_it_callable():
    @method(name="danish")
    def third(g, w):
        return g + w / 3

    assert (third(1, 3), ws.assign(BOARD, third).method) == (2, "danish")
    assert list(methods_by_name([third, "hare,huntington-hill"])) == [
        *("danish", "greedy", "huntington-hill")
    ]
    for wrong, message in [
        (lambda: method("danish"), "is no function"),
        (lambda: method(name="Hare")(third), '"Hare" is taken'),
        (lambda: method(lambda a, b, c: 1), "neither one argument nor two"),
        (lambda: methods_by_name([third, third]), '"danish" is taken'),
    ]:
        with pytest.raises(ws.InputError, match=message):
            wrong()


def test_verify_takes_no_function_for_the_bundled_method_of_its_name():
    def adams(election):
        return ["Oak", "Oak"]

    verification = ws.verify(ws.assign(BOARD, adams))
    assert verification.accepted
    assert "its code is not saved" in verification.unchecked[0]
