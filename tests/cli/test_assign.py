"""The options of ``assign``."""

import pytest

LINE = "assign --votes Oak=9,Elm=3,Ash=3 --weights 1,1,1,1 --max-seats Oak=1 --method schepers"


def test_the_options_are_shown_saved_and_verified(wsam):
    run = wsam(f"{LINE} --first-divisor 1.4 --keep-rules --lots ash --rounds -o out.json")
    assert run.code == 0
    for words in ("the first divisor 1.4", "Oak is passed over", "Ash gets it by lot. Decisive."):
        assert words in run.text
    verification = wsam("verify out.json")
    assert (verification.code, "Not checked" in verification.text) == (0, False)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--keep-rules --max-seats Elm=1 --max-seats Ash=1", "stuck in round 4"),
        ("--keep-rules --lots Oak", "Elm and Ash are tied"),
        ("--first-divisor many", "The first divisor"),
    ],
)
def test_what_cannot_be_run_is_explained(wsam, options, message):
    run = wsam(f"{LINE} {options}")
    assert (run.code, run.out, message in run.err) == (2, "", True)
