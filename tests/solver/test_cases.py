"""Elections with answers that were computed independently."""

from fractions import Fraction

import pytest

import wsam_opt as ws
from tests.support import read_cases


def assert_matched(cases, **options):
    assert cases
    for case in cases:
        election = ws.Election(case["votes"], case["weights"])
        for query in case["queries"]:
            result = ws.solve(election, query["require"], workers=1, explain=False, **options)
            known = query.get("delta") and Fraction(query["delta"])
            if query["status"] in ("optimal", "infeasible"):
                assert (result.status, result.delta) == (query["status"], known), (case, query)
            else:
                assert result.status in ("optimal", "infeasible"), (case, query)
                assert query["status"] == "unknown" or result.delta <= known, (case, query)


@pytest.mark.parametrize(
    "family", ["small", "bundestag", "committee", "wide", "dense", "estate", "large"]
)
def test_a_family_is_matched(family):
    assert_matched(read_cases(family))


def test_cp_sat_alone_matches_a_sample():
    assert_matched(read_cases("small")[::12], engine="cp-sat")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "engine"),
    [("small", "cp-sat"), ("bundestag", "cp-sat"), ("skewed", "auto"), ("huge", "auto")],
)
def test_a_slower_family_is_matched(family, engine):
    assert_matched(read_cases(family), engine=engine, time_limit=300)
