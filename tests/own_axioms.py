"""Axioms as users write them. The file also serves as a plugin."""

from fractions import Fraction

import wsam_opt as ws


@ws.axiom
def half_quota(a):
    """Every party holds half its quota."""
    return a.all(2 * a.total(p) >= a.quota(p) for p in a.parties)


@ws.axiom
def my_wefx(a):
    return a.all(
        a.implies(a.holds(y, t), a.total(x) * a.votes(y) >= (a.total(y) - a.weight(t)) * a.votes(x))
        for x in a.parties
        for y in a.parties
        for t in a.seats
    )


symmetric_wefx = ws.axiom(my_wefx, name="symmetric-wefx", symmetric=True)


@ws.axiom
def last_has_first(a):
    return a.any([a.holds(a.parties[-1], 0), a.votes(-1) == 0])


@ws.axiom
def nonlinear(a):
    near = a.all(abs(a.total(p) - a.quota(p)) <= a.weight(-1) * Fraction(3, 2) for p in a.parties)
    return near | (a.total(0) * a.count(-1) > sum(a.holds(0, t) for t in a.seats) * a.weight(0) / 2)


@ws.axiom(symmetric=True)
def branching(a):
    for p in a.parties:
        if a.count(p) == 0 and a.quota(p) >= min(map(a.weight, a.seats)):
            return False
    return True


@ws.method
def all_to_the_largest(election):
    return [election.parties[election.votes.index(max(election.votes))]] * len(election.seats)


ALL = [half_quota, my_wefx, symmetric_wefx, last_has_first, nonlinear, branching]
