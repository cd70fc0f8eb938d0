"""Documents of results, and brute force over what a document says."""

import json
import random
from fractions import Fraction

import wsam_opt as ws
from tests.support import (
    every_assignment,
    literal_score,
    literally_meets,
    random_axioms,
    random_election,
    with_random_rules,
)
from wsam_opt.core.deadline import Deadline
from wsam_opt.formats import election_from_document
from wsam_opt.proofs import certify, checker
from wsam_opt.report.subjects import reportable


def document_of(answer):
    return json.loads(json.dumps(reportable(answer)._document_()))


def certified(result):
    certificate = json.loads(json.dumps(certify(result, Deadline(60))))
    return document_of(result) | {"certificate": certificate}


def verdict(document):
    return checker.verdict(document, lambda work: None)


def draw(seed):
    lots = random.Random(seed)
    election = random_election(lots, most=lots.choice([None, None, None, 10**4, 10**12]))
    if seed % 2:
        election = with_random_rules(lots, election)
    return lots, election, random_axioms(lots), lots.choice(["delta", *ws.OBJECTIVES])


def meeting(election, demands):
    rules = [rule for rule in election.rules if str(rule) in demands]
    axioms = [name for name in demands if name in ws.AXIOMS]
    return [
        found
        for found in every_assignment(election)
        if not any(rule.breach(found) for rule in rules)
        and all(literally_meets(election, found.owners, name) for name in axioms)
    ]


def true_claims(document):
    """Of the claims that the checker can confirm, those that brute force finds to be true."""
    election = election_from_document(document["election"])
    demands = [*document["require"], *map(str, election.rules)]
    valid, conflict = meeting(election, demands), document["conflict"] or []
    truths = {"infeasibility": not valid}
    if conflict and set(conflict) <= set(demands):
        truths["the conflict"] = not meeting(election, conflict)
        rests = (set(conflict) - {name} for name in conflict)
        truths["the conflict's minimality"] = all(meeting(election, rest) for rest in rests)
    if document["assignment"]:
        chosen, objective = ws.Assignment(election, document["assignment"]), document["objective"]
        score = literal_score(chosen, objective)
        truths["the assignment"] = (
            chosen in valid
            and chosen.delta == Fraction(document["delta_exact"])
            and abs(score) == Fraction(document["score_exact"])
        )
        truths["optimality"] = all(literal_score(rival, objective) >= score for rival in valid)
    return {claim for claim, is_true in truths.items() if is_true}
