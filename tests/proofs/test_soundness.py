"""The checker against brute force: each rule of inference alone, and results with one change."""

import copy
import random
from collections import Counter
from contextlib import suppress
from fractions import Fraction

import pytest

import wsam_opt as ws
from tests.proofs.helpers import certified, draw, meeting, true_claims, verdict
from tests.support import every_assignment, literal_score, literally_meets, with_random_rules
from wsam_opt.formats import election_document, election_from_document
from wsam_opt.proofs import checker
from wsam_opt.report.documents import both


def seeds(quick, slow):
    blocks = [range(start, start + 100) for start in range(1000, 1000 + slow, 100)]
    marked = [pytest.param(block, marks=pytest.mark.slow) for block in blocks]
    return pytest.mark.parametrize("block", [range(quick), *marked], ids=str)


def read(election):
    return checker.Election(election_document(election), lambda work: None)


@seeds(15, 300)
def test_it_reads_every_axiom_rule_and_objective_as_defined(block):
    for seed in block:
        lots, election, _, _ = draw(seed)
        theirs, assignments = read(election), list(every_assignment(election))
        assert set(theirs.rules) == set(map(str, election.rules))
        for found in lots.choices(assignments, k=8):
            truths = {name: literally_meets(election, found.owners, name) for name in ws.AXIOMS}
            truths |= {str(rule): rule.breach(found) is None for rule in election.rules}
            for name, holds in truths.items():
                try:
                    theirs.totals(list(found.holders), [name])
                except checker.Wrong:
                    assert not holds, (seed, name)
                else:
                    assert holds, (seed, name)
            for objective in ws.OBJECTIVES:
                score = theirs.score(objective, list(found.scaled_totals))
                assert score == abs(literal_score(found, objective))


def is_inside(rivals, box, found):
    counts = Counter((found.owners[t], j) for j, kind in enumerate(rivals.kinds) for t in kind)
    return box is not None and all(
        box.low[p] <= found.scaled_totals[p] <= box.high[p]
        and all(box.least[p][j] <= counts[p, j] <= most for j, most in enumerate(box.most[p]))
        for p in rivals.parties
    )


def random_step(lots, rivals, box):
    p, j = lots.choice(rivals.parties), lots.randrange(len(rivals.kinds))
    total = lots.randint(box.low[p] - 1, box.high[p])
    slope = lots.choice([1, 1, -1, 0]) * (rivals.cost(p, total + 1) - rivals.cost(p, total))
    slope //= lots.randint(1, 3)
    noise = lots.choice([0, 1, abs(slope), rivals.cap]) % 10**30
    prices = [slope * weight + lots.randint(-noise, noise) for weight in rivals.weights]
    tolls = [lots.choice([0, lots.randint(0, noise)]) for _ in rivals.rows]
    count = lots.randint(box.least[p][j] - 1, box.most[p][j])
    steps = [["total", p, total], ["count", p, j, count], ["slope", slope]]
    return lots.choice([*steps, ["prices", prices, tolls]])


@seeds(30, 1500)
def test_no_step_loses_the_last_rival_whatever_its_arguments(block):
    for seed in block:
        lots, election, require, objective = draw(seed)
        demands = [*require, *map(str, election.rules)]
        valid = meeting(election, demands)
        losses = [literal_score(found, objective) for found in valid]
        loss = lots.choice([None, *sorted(set(losses))[:4], *losses[:1]])
        everyone = [a for a, own in zip(valid, losses, strict=True) if loss is None or own < loss]
        bound = None if loss is None else abs(loss)
        rivals = checker.Rivals(read(election), demands, objective, bound)
        root = rivals.start()
        assert all(is_inside(rivals, root, found) for found in everyone), seed
        boxes = [(root, everyone)] * 3 if root else []
        for _ in range(25):
            if not boxes:
                break
            box, inside = boxes.pop(lots.randrange(len(boxes)))
            step = random_step(lots, rivals, box)
            try:
                parts = rivals.after(box, step)
            except checker.Found:
                assert inside, (seed, step)
                continue
            kept = [[found for found in inside if is_inside(rivals, part, found)] for part in parts]
            assert any(kept) == bool(inside), (seed, step)
            for part, own in zip(map(rivals.narrowed, parts), kept, strict=True):
                assert all(is_inside(rivals, part, found) for found in own), (seed, step)
                boxes += [(part, own)] if part else []


def box_around(lots, rivals, found):
    """Tight boxes put the cuts on their edges. Equal parties often get equal ranges."""
    held = Counter((found.owners[t], j) for j, kind in enumerate(rivals.kinds) for t in kind)
    totals, loose = found.scaled_totals, lots.choice([0.5, 1, 1])
    box = checker.Box([], [], [], [])
    for p, votes in enumerate(rivals.e.votes):
        alike = [totals[x] for x in rivals.parties if rivals.e.votes[x] == votes]
        near = alike if loose == 1 else [totals[p]]
        box.low.append(min(near))
        box.high.append(max(near))
        is_open = [lots.random() < loose for _ in rivals.kinds]
        box.least.append([0 if own else held[p, j] for j, own in enumerate(is_open)])
        box.most.append([rivals.counts[j] if own else held[p, j] for j, own in enumerate(is_open)])
    return box


@seeds(13, 1000)
def test_no_step_loses_a_rival_that_only_just_fits(block):
    for seed in block:
        lots = random.Random(seed)
        votes = [lots.randint(1, lots.choice([1, 4])) for _ in range(3)]
        election = ws.Election(votes, [lots.randint(1, lots.choice([3, 9])) for _ in range(5)])
        election = with_random_rules(lots, election, most=seed % 3)
        demands = [ws.AXIOMS[seed % len(ws.AXIOMS)], *map(str, election.rules)]
        valid, objective = meeting(election, demands), lots.choice(ws.OBJECTIVES)
        for found in lots.sample(valid, min(4, len(valid))):
            loss = literal_score(found, objective)
            bound = lots.choice([None, loss + Fraction(1, 10**9)])
            bound = -bound if bound and objective == "maximin" else bound
            rivals = checker.Rivals(read(election), demands, objective, bound)
            assert is_inside(rivals, rivals.start(), found), seed
            box = rivals.narrowed(box_around(lots, rivals, found))
            assert is_inside(rivals, box, found), seed
            for step in (random_step(lots, rivals, box) for _ in range(6)):
                with suppress(checker.Found):
                    parts = [rivals.narrowed(part) for part in rivals.after(box, step)]
                    inside = (a for part in parts for a in valid if is_inside(rivals, part, a))
                    assert any(inside), (seed, step)


@pytest.mark.parametrize(
    ("rule", "highs"),
    [(ws.Apart("1", "2"), [2, 2]), (ws.MaxSeats("1", 2), [2, 6]), (ws.MaxChanges(2), [2, 6])],
)
def test_a_split_treats_parties_alike_only_if_no_rule_tells_them_apart(rule, highs):
    election = ws.Election([1, 1], [3, 2, 1], holders=["1", "1", "1"], rules=[rule])
    rivals = checker.Rivals(read(election), [str(rule)], "delta", None)
    box = checker.Box([0, 0], [6, 6], [[0] * 3] * 2, [[1] * 3] * 2)
    assert rivals.after(box, ["total", 0, 2])[0].high == highs


def change_amount(lots, document):
    place, key = lots.choice([("parties", "votes"), ("seats", "weight")])
    entry = lots.choice(document["election"][place])
    value = Fraction(str(entry[key]))
    entry[key] = str(lots.choice([value + 1, 2 * value + 1, value / 2 + Fraction(1, 3)]))


def change_delta(lots, document):
    key = lots.choice(["delta", "score"])
    document |= both(key, Fraction(document[f"{key}_exact"] or 0) + Fraction(1, 7))


def change_assignment(lots, document):
    names = [party["name"] for party in document["election"]["parties"]]
    holders = document["assignment"] or [names[0]] * len(document["election"]["seats"])
    holders[lots.randrange(len(holders))] = lots.choice(names)
    document |= {"assignment": holders, "status": "optimal", "conflict": None}


def change_status(lots, document):
    if document["status"] == "infeasible":
        change_assignment(lots, document)
    else:
        document |= {"status": "infeasible", "assignment": None} | both("delta", None)


def change_axiom(lots, document):
    document["require"] = sorted({*document["require"]} ^ {lots.choice(ws.AXIOMS)})


def drop_axiom(lots, document):
    document["require"] = document["require"][1:]


def change_rule(lots, document):
    election = election_from_document(document["election"])
    other = with_random_rules(lots, election, most=1)
    rules = [*election.rules, *other.rules]
    election = election.with_holders(
        lots.choice([election.holders, other.holders]) or other.holders
    )
    document["election"] = election_document(election.with_rules(rules[lots.randint(0, 1) :]))


def change_objective(lots, document):
    document["objective"] = lots.choice(ws.OBJECTIVES)


def change_conflict(lots, document):
    document["conflict"] = [*(document["conflict"] or [])[1:], *document["require"][:1]]


def change_proof(lots, document):
    proof = document["certificate"]["proof"]
    step = lots.choice(proof)
    numbers = step[1] if step[0] == "prices" else step
    if len(numbers) > 1 and lots.random() < 0.6:
        numbers[-1] = lots.choice([0, int(numbers[-1]) + 1, -int(numbers[-1])])
    else:
        proof.remove(step)


def agree_with_the_change(document):
    """Forge all that follows from the change, so that only the proof stands in the way."""
    election = election_from_document(document["election"])
    demands, certificate = (
        [*document["require"], *map(str, election.rules)],
        document["certificate"],
    )
    certificate["uses"] = [name for name in certificate["uses"] if name in demands]
    certificate["covers"] = []
    if document["conflict"]:
        document["conflict"] = [name for name in document["conflict"] if name in demands]
    if document["assignment"]:
        chosen = ws.Assignment(election, document["assignment"])
        score = abs(literal_score(chosen, document["objective"]))
        bound = score if document["objective"] == "delta" else Fraction(0)
        document |= both("delta", chosen.delta) | both("bound", bound)
        document |= both("score", score) | both("score_bound", score)


CHANGES = (
    *(change_amount, change_delta, change_assignment, change_status, change_axiom),
    *(drop_axiom, change_rule, change_objective, change_conflict, change_proof),
)


@seeds(6, 400)
def test_after_one_change_it_confirms_only_what_is_still_true(block):
    codes = Counter()
    for seed in block:
        lots, election, require, objective = draw(seed)
        result = ws.solve(election, require, objective=objective, workers=1)
        original = certified(result)
        code, confirmed, _ = verdict(original)
        assert (code, set(confirmed)) == (0, true_claims(original)), seed
        for change in CHANGES:
            document = copy.deepcopy(original)
            change(lots, document)
            for _ in range(2):
                code, confirmed, _ = verdict(document)
                codes[code] += 1
                if confirmed:
                    assert set(confirmed) <= true_claims(document), (seed, change.__name__)
                if code == 0:
                    assert {"optimality", "infeasibility"} & set(confirmed)
                agree_with_the_change(document)
    assert codes[0] > len(block) < codes[1]
