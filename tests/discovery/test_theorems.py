"""The results that docs/findings.md proves, each tried by brute force from its own words."""

import random
import re
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, permutations, product

import pytest

import wsam_opt as ws
from tests.support import ROOT, literally_meets
from wsam_opt.discovery.sources import IMPLICATIONS, PROPERTIES

ROUNDS = pytest.mark.parametrize("rounds", [25, pytest.param(1_500, marks=pytest.mark.slow)])


def drawn(rounds, parties=(2, 3), seats=5):
    lots = random.Random(rounds)
    for _ in range(rounds):
        votes = [lots.randint(1, 7) for _ in range(lots.choice(parties))]
        weights = [lots.randint(1, 9) for _ in range(lots.randint(1, seats))]
        yield votes, sorted(weights, reverse=True)


def totals(owners, weights, parties):
    return [sum(w for w, o in zip(weights, owners, strict=True) if o == p) for p in range(parties)]


def leximin(held, votes):
    return sorted(Fraction(r, v) if r else -v for r, v in zip(held, votes, strict=True))


def leximax(held, votes):
    return sorted(Fraction(-r, v) for r, v in zip(held, votes, strict=True))


@ROUNDS
@pytest.mark.parametrize(("score", "axiom"), [(leximin, "WEFX"), (leximax, "WLQ-X-r")])
def test_every_lexicographic_optimum_meets_its_axiom_and_is_monotone_in_votes(score, axiom, rounds):
    for votes, weights in drawn(rounds, seats=4):
        m = len(votes)
        every = {o: totals(o, weights, m) for o in product(range(m), repeat=len(weights))}

        def optima(votes, every=every):
            scores = {owners: score(held, votes) for owners, held in every.items()}
            best = max(scores.values())
            return [owners for owners in every if scores[owners] == best]

        before = optima(votes)
        assert all(literally_meets(ws.Election(votes, weights), o, axiom) for o in before)
        for p in range(m):
            after = optima([v + (party == p) for party, v in enumerate(votes)])
            assert min(every[o][p] for o in after) >= max(every[o][p] for o in before)


@pytest.mark.parametrize(
    ("most_votes", "kinds", "seats"),
    [(2, (7, 3, 2), 4), pytest.param(6, (14, 9, 7, 4, 2), 7, marks=pytest.mark.slow)],
)
def test_the_two_party_method_meets_wefx_and_full_hm(most_votes, kinds, seats):
    def fewer(weights):
        return [(weights[:t] + weights[t + 1 :], w) for t, w in enumerate(weights)]

    for votes in [(7, 3), *product(range(1, most_votes + 1), repeat=2)]:

        @cache
        def second(weights, votes=votes):
            if not weights:
                return 0
            cap, omega, fitting = min(second(e) + w for e, w in fewer(weights)), sum(weights), {}
            for owners in product((0, 1), repeat=len(weights)):
                held = [w for w, owner in zip(weights, owners, strict=True) if owner]
                y = sum(held)
                if y <= cap and all((y - w) * votes[0] <= (omega - y) * votes[1] for w in held):
                    fitting[owners] = y
            most, election = max(fitting.values()), ws.Election(votes, weights)
            best = [owners for owners, y in fitting.items() if y == most]
            chosen = next(o for o in best if literally_meets(election, o, "WEFX"))
            assert all(literally_meets(election, chosen, name) for name in ("WUQ-X", "WLQ-X"))
            return most

        for weights in combinations_with_replacement(kinds, seats):
            assert all(0 <= second(weights) - second(e) <= w for e, w in fewer(weights))


@ROUNDS
def test_sorted_greedy_is_house_monotone_on_equal_votes(rounds):
    for votes, weights in drawn(rounds, parties=(2, 3, 4, 5), seats=9):
        equal = [1] * len(votes)
        before = ws.assign(ws.Election(equal, weights), "greedy")
        assert all(ws.check(before, "WEFX,WLQ-X-r").values())
        for added in range(1, 11):
            after = ws.assign(ws.Election(equal, [*weights, added]), "greedy")
            pairs = zip(sorted(before.representation), sorted(after.representation), strict=True)
            assert all(old <= new for old, new in pairs)


@ROUNDS
@pytest.mark.parametrize("counts", [False, True])
@pytest.mark.parametrize("name", ["adams", "sainte-lague", "dhondt"])
def test_the_inequality_of_divisor_methods_and_what_follows(name, counts, rounds):
    theta = Fraction(["adams", "sainte-lague", "dhondt"].index(name), 2)
    method = name + "-unweighted" * counts
    for v, weights in drawn(rounds, parties=(2, 3, 4), seats=6):
        election, m, n = ws.Election(v, weights), len(v), sum(v)
        for outcome in ws.all_outcomes(election, method):
            r, q = outcome.representation, election.quotas
            held = [[weights[seat] for seat in bundle] for bundle in outcome.bundles]
            for x, y in permutations(range(m), 2):
                if held[y]:
                    w = (max if counts else min)(held[y])
                    assert (r[y] - (1 - theta) * w) * v[x] <= (r[x] + theta * w) * v[y]
            proved = [axiom for axiom in PROPERTIES[method] if axiom in ws.AXIOMS]
            if method == "sainte-lague":
                proved += ["WUQ-X", "WLQ-1"] if m <= 3 else []
                for p in range(m):
                    factor = Fraction(n + (m - 2) * v[p], 2 * n)
                    lacked = [w for other in range(m) if other != p for w in held[other]]
                    assert r[p] - q[p] <= factor * min(held[p], default=0)
                    assert q[p] - r[p] <= factor * max(lacked, default=0)
            assert all(literally_meets(election, outcome.owners, a) for a in ["WWEF1", *proved])


@pytest.mark.slow
def test_no_claim_that_has_a_source_is_refuted():
    limits = ws.Range(4, 4, 6, 6)
    claims = [("implies", a, b) for a, b, _ in IMPLICATIONS if a in ws.AXIOMS]
    claims += [("satisfies", m, name) for m in ws.METHODS for name in PROPERTIES[m]]
    for claim in claims:
        finding = ws.refute(*claim, range=limits, time_limit=None)
        assert (finding.status, finding.standing) == ("holds-in-range", "theorem"), claim


def test_each_source_in_the_manual_is_a_heading_there():
    headings = re.findall(r"^#+ (.*)", (ROOT / "docs/findings.md").read_text("utf-8"), re.MULTILINE)
    anchors = {f"docs/findings.md#{heading.lower().replace(' ', '-')}" for heading in headings}
    places = {place for *_, place in IMPLICATIONS}
    places |= {place for proved in PROPERTIES.values() for place in proved.values()}
    assert {place for place in places if "paper" not in place} <= anchors


@pytest.mark.slow
def test_the_table_against_wefx_with_full_hm_is_right():
    text = (ROOT / "docs/findings.md").read_text("utf-8")
    rows = re.findall(r"^\| [A-Z] \| ([\d,]+) \| (.*) \|$", text, re.MULTILINE)
    assert len(rows) == 5
    for typed, listed in rows:
        weights = list(map(int, typed.split(",")))
        election, found = ws.Election([4, 3, 3], weights), set()
        for owners in product(range(3), repeat=len(weights)):
            if literally_meets(election, owners, "WEFX"):
                first, *others = totals(owners, weights, 3)
                found.add(f"({first},{max(others)},{min(others)})")
        assert found == set(listed.split(", "))
