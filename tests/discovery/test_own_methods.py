import pytest

import wsam_opt as ws

SMALL = ws.Range(2, 3, 3, 4)


def all_to_the_first(election):
    return [election.parties[0]] * len(election.seats)


@pytest.mark.parametrize("name", ["WEFX", "WLQ-X-r", "WUQ-ceil", "vote-mono", "min-HM"])
def test_a_copy_of_a_bundled_method_gets_the_same_answer(name):
    expected = ws.refute("satisfies", "adams", name, range=SMALL, engine="cp-sat")
    copies = [
        lambda held, weight: held,
        ws.DivisorMethod(lambda held, weight: held, "mine"),
        lambda election: ws.all_outcomes(election, "adams"),
    ]
    for method in copies:
        finding = ws.refute("satisfies", method, name, range=SMALL, beyond=False)
        assert (finding.status, finding.size) == (expected.status, expected.size)


def test_a_function_meets_the_parties_in_every_order_and_the_votes_at_every_scale():
    def fails_only_on(votes):
        return lambda e: all_to_the_first(e) if e.votes == votes else ws.assign(e, "adams")

    for votes in [(1, 3), (4, 2)]:
        finding = ws.refute("satisfies", fails_only_on(votes), "WEFX", range=SMALL)
        assert (finding.election.votes, finding.minimal) == (votes, True)


def test_a_function_may_return_names_a_dict_a_result_or_a_tie():
    def status(method):
        limits = ws.Range(2, 2, 2, 2)
        return ws.refute("satisfies", method, "WUQ-1", range=limits, beyond=False).status

    assert status(all_to_the_first) == "refuted"
    assert status(lambda e: dict.fromkeys(e.seats, "1")) == "refuted"
    assert status(lambda e: ws.solve(e, "WUQ-1")) == "holds-in-range"
    assert status(lambda e: [ws.assign(e, "greedy").holders]) == "holds-in-range"
    assert status(lambda e: [ws.assign(e, "greedy"), all_to_the_first(e)]) == "refuted"


@pytest.mark.parametrize(
    "method",
    [lambda e: None, lambda e: [], lambda e: [0] * len(e.seats), lambda e: [None] * len(e.seats)],
)
def test_a_bad_return_value_names_the_election(method):
    with pytest.raises(ws.InputError, match=r"returned .* for <Election: votes 1, 1; weights 1>"):
        ws.refute("satisfies", method, "WEFX")


def test_an_error_in_the_method_is_the_users_own():
    with pytest.raises(ZeroDivisionError) as caught:
        ws.refute("satisfies", lambda e: 1 / 0, "WEFX")
    assert "votes 1, 1; weights 1" in caught.value.__notes__[0]
    with pytest.raises(ws.InputError, match="neither one argument nor two"):
        ws.refute("satisfies", lambda a, b, c: 1, "WEFX")


def test_verify_says_that_it_cannot_run_the_method():
    verification = ws.verify(ws.refute("satisfies", all_to_the_first, "WEF1"))
    assert verification.accepted
    assert "all_to_the_first gives" in verification.unchecked[0]


def test_huntington_hill_goes_by_name():
    finding = ws.refute("satisfies", "huntington-hill", "WLQ-floor", range=SMALL)
    verification = ws.verify(finding)
    assert (finding.status, verification.accepted) == ("refuted", True)
    assert not any("not saved" in claim for claim in verification.unchecked)
