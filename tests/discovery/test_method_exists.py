"""The graph search against a backtracking search that shares no code with it."""

import random
from collections import Counter
from itertools import combinations_with_replacement, product

import pytest

import wsam_opt as ws
from tests.support import every_assignment, literally_meets
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery.argument import argue
from wsam_opt.discovery.existence.dive import dive
from wsam_opt.discovery.existence.graph import _is_satisfiable, minimal_set
from wsam_opt.discovery.monotonicity import links_among
from wsam_opt.discovery.ranges import Point
from wsam_opt.report.explanations import _argued
from wsam_opt.report.subjects import reportable


def protected(first, second, properties):
    """The parties that may not hold less in the second election than in the first."""
    (v, w), (v2, w2) = first, second
    added = list((Counter(w2) - Counter(w)).elements())
    if v == v2 and len(w2) == len(w) + 1 and len(added) == 1:
        is_linked = "full-HM" in properties or ("min-HM" in properties and added[0] <= min(w))
        return range(len(v)) if is_linked else []
    changed = [p for p in range(len(v)) if v[p] != v2[p]]
    if "vote-mono" in properties and w == w2 and len(changed) == 1 and v2 > v:
        return changed
    return []


def choices(point, properties):
    election = ws.Election(*point)
    every = list(every_assignment(election))
    least = min(a.delta for a in every)
    return {
        a.representation
        for a in every
        if ("optimal" not in properties or a.delta == least)
        and all(literally_meets(election, a.owners, x) for x in properties if x in ws.AXIOMS)
    }


def has_method(options, properties):
    links = [(a, b, ps) for a in options for b in options if (ps := protected(a, b, properties))]

    def extend(left):
        while True:
            size = sum(map(len, left.values()))
            for a, b, parties in links:
                fit = [
                    (x, y) for x in left[a] for y in left[b] if all(y[p] >= x[p] for p in parties)
                ]
                left[a], left[b] = {x for x, _ in fit}, {y for _, y in fit}
            if size == sum(map(len, left.values())):
                break
        point = next((point for point in left if len(left[point]) > 1), None)
        if point is None or not all(left.values()):
            return all(left.values())
        return any(extend(left | {point: {totals}}) for totals in left[point])

    return extend(dict(options))


def elections_in(parties, seats, max_weight, max_votes):
    return [
        Point(votes, weights)
        for votes in product(range(1, max_votes + 1), repeat=parties)
        for count in range(1, seats + 1)
        for weights in combinations_with_replacement(range(max_weight, 0, -1), count)
    ]


@pytest.mark.parametrize(
    ("properties", "limits", "status"),
    [
        ("optimal,min-HM", (2, 3, 2, 5), "refuted"),
        ("optimal,full-HM", (2, 3, 3, 2), "holds-in-range"),
        ("optimal,WEFX", (2, 2, 2, 4), "refuted"),
        ("WLQ-floor,vote-mono", (2, 2, 2, 2), "refuted"),
        ("WUQo,full-HM,vote-mono", (2, 3, 2, 2), "holds-in-range"),
        ("WEFX,full-HM,vote-mono", (2, 2, 2, 3), "holds-in-range"),
        ("optimal,vote-mono", (2, 2, 3, 3), "holds-in-range"),
    ],
)
def test_the_answer_is_that_of_backtracking(properties, limits, status):
    names = properties.split(",")
    options = {point: choices(point, names) for point in elections_in(*limits)}
    finding = ws.refute("method-exists", properties, range=ws.Range(*limits), beyond=False)
    assert finding == ws.refute(
        "method-exists", names, range=finding.range, engine="enumeration", beyond=False
    )
    assert finding.status == status
    assert ws.verify(finding).accepted
    smaller = {p: o for p, o in options.items() if not finding.size or p.size < finding.size}
    assert has_method(smaller, names)
    core = {point: options[point] for point in map(Point.of, finding.elections)}
    assert has_method(core, names) == (status != "refuted")
    for dropped in core:
        assert has_method({p: o for p, o in core.items() if p != dropped}, names)


def test_no_optimal_method_is_house_monotone():
    finding = ws.refute("method-exists", "optimal,min-HM", max_votes=3)
    assert finding.summary == "votes 3,1; weights 4,3 | votes 3,1; weights 4,3,2"
    assert reportable(finding)._document_()["explanation"][:3] == [
        "In A, an assignment with the least δ gives the parties the totals (4, 3).",
        "In B, an assignment with the least δ gives the parties the totals (7, 2).",
        "B is A with one more seat, of weight 2, so no party may hold less in B than in A. "
        "That leaves nothing for B.",
    ]


@pytest.mark.slow
def test_a_tie_can_rule_out_every_method_that_is_monotone_in_votes():
    finding = ws.refute("method-exists", "optimal,vote-mono", seats=3)
    points = [Point(votes, (6, 4, 3)) for votes in [(2, 7, 7), (2, 7, 8), (2, 8, 7)]]
    assert list(map(Point.of, finding.elections)) == points
    assert not has_method({p: choices(p, ["optimal"]) for p in points}, ["vote-mono"])


def test_axioms_alone_need_one_election():
    finding = ws.refute("method-exists", "WEF1,WLQ-1")
    assert (finding.summary, finding.minimal) == ("votes 4,1,1; weights 1,1,1", True)


def test_random_graphs_get_minimal_sets_and_arguments():
    lots, names, seen = random.Random(4), ["full-HM", "vote-mono"], Counter()
    points = sorted(elections_in(2, 2, 2, 3), key=lambda point: point.rank)
    for _ in range(20):
        totals = list(product(range(3), repeat=2))
        options = {
            p: lots.sample(totals, lots.randint(2, 4)) for p in points if lots.random() < 0.4
        }
        expected = has_method(options, names)
        links = list(links_among(options, names))
        assert _is_satisfiable(options, links, Deadline()) == expected
        if method := dive(options, links, Deadline()):
            assert all(method[p] in options[p] for p in options)
            assert has_method({p: [method[p]] for p in options}, names)
            seen["dived"] += 1
        assert (argue(options, names, Deadline()) is None) == expected
        core = minimal_set(options, names, Deadline())
        assert has_method({p: options[p] for p in core}, names) == expected
        for dropped in core:
            assert has_method({p: options[p] for p in core if p != dropped}, names)
        seen[expected] += 1
    assert min(seen[True], seen[False], seen["dived"]) >= 3


def test_an_argument_splits_into_cases_where_no_step_helps():
    # Round this cycle each choice forces the next, and the last contradicts the first.
    a, b, c, d = (Point((1, 1, 1, 1), w) for w in [(2,), (2, 1), (3, 2), (3, 2, 1)])
    options = {
        a: [(1, 0, 0, 0), (0, 1, 0, 0)],
        b: [(1, 0, 2, 0), (0, 1, 0, 2)],
        c: [(2, 0, 0, 0), (0, 2, 0, 0)],
        d: [(1, 2, 2, 0), (2, 1, 0, 2)],
    }
    assert not has_method(options, ["full-HM"])
    argument = argue(options, ["full-HM"], Deadline())
    lines = list(_argued(argument, {a: "A", b: "B", c: "C", d: "D"}, ""))
    assert lines[0] == "Case 1 (of 2): suppose that A gets (1, 0, 0, 0)."
    assert sum("That leaves nothing" in line for line in lines) == 2
