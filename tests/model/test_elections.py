"""What an election takes in, what it refuses, and that it keeps."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import wsam_opt as ws

BOARD = ws.Election({"Red": 60, "Blue": 40, "None": 0}, {"Chair": 2.5, "Treasurer": 1})


@pytest.mark.parametrize(
    "weights",
    [
        [0.1, 2.5],
        [Fraction(1, 10), Decimal("2.50")],
        ["10%", "250%"],
        ["0.1", "5/2"],
        np.array([0.1, 2.5]),
        np.array([0.1, 2.5], dtype=np.float32),
        pd.Series([0.1, 2.5]),
        (weight for weight in (0.1, 2.5)),
    ],
)
def test_numbers_are_read_exactly(weights):
    assert ws.Election([1], weights).weights == (Fraction(1, 10), Fraction(5, 2))


def test_a_series_names_by_its_index():
    assert ws.Election(pd.Series({"Red": 3, "Blue": 2}), [1]).parties == ("Red", "Blue")


def test_delta_counts_a_party_without_votes():
    assignment = ws.Assignment(BOARD, ["Red", "Blue"])
    assert assignment.balances == (Fraction(-2, 5), Fraction(2, 5), 0)
    assert assignment.delta == Fraction(4, 15)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: ws.Election([1], [1, 0]), "2"),
        (lambda: ws.Election([1, -1], [1]), "-1"),
        (lambda: ws.Election([0, 0], [1]), "votes"),
        (lambda: ws.Election([], [1]), "part"),
        (lambda: ws.Election([1], []), "seat"),
        (lambda: ws.Election([1], [float("nan")]), "not a number"),
        (lambda: ws.Election([True], [1]), "not a number"),
        (lambda: ws.Election(["1/0"], [1]), "divides by zero"),
        (lambda: ws.Election([10**18], [1]), "18 digits"),
        (lambda: ws.Election(["1e999999999"], [1]), "18 digits"),
        (lambda: ws.Election([1] * 1001, [1]), "1,000"),
        (lambda: ws.Election([1], [1] * 100_001), "100,000"),
        (lambda: ws.Election(pd.Series([1, 2], ["Red", "Red"]), [1]), "Red"),
        (lambda: ws.Assignment(BOARD, ["Red"]), "1 holder for 2 seats"),
        (lambda: ws.Assignment(BOARD, ["Red", "Bleu"]), '"Blue"'),
        (lambda: ws.assign(BOARD, "dhont"), "dhondt"),
        (lambda: ws.solve(BOARD, ["WEFZ"]), "WEF"),
        (lambda: ws.solve(BOARD, rules=[ws.Fix("Chiar", "Red")]), '"Chair"'),
        (lambda: ws.solve(BOARD, rules=[ws.MaxChanges(1)]), "present holder"),
        (lambda: ws.solve(BOARD, prefer="wishes"), "wishes"),
        (lambda: ws.solve(BOARD, tolerance=1), "preference"),
        (lambda: ws.solve(BOARD, time_limit=0), "above 0"),
        (lambda: ws.solve(BOARD, workers=0), "1 or more"),
        (lambda: ws.solve(BOARD, engine="cpsta"), "cp-sat"),
        (lambda: ws.solve("ep-2024"), "load"),
        (lambda: ws.check(BOARD), "Assignment"),
    ],
)
def test_bad_input_is_refused_with_its_cause(make, words):
    with pytest.raises(ws.InputError) as refusal:
        make()
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    "make",
    [
        lambda: BOARD.with_holders(["Red", None]).with_rules([ws.Apart(["Chair", "Treasurer"])]),
        lambda: ws.assign(BOARD, "adams"),
        lambda: ws.solve(BOARD, "WEFX", all_optima=3),
        lambda: ws.solve(BOARD, rules=[ws.Fix("Chair", "None")]),
        lambda: ws.compare(BOARD),
        lambda: ws.frontier(BOARD),
    ],
)
def test_elections_and_results_pickle_and_cannot_change(make, capsys):
    subject = make()
    assert pickle.loads(pickle.dumps(subject)) == subject
    with pytest.raises(AttributeError):
        setattr(subject, next(iter(subject.__dataclass_fields__)), None)
    assert capsys.readouterr() == ("", "")
