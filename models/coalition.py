"""An extension of the product's model: a coalition must keep control of the money.

No rule says "these groups together hold at least two of these committees, and if they lack the
first, they hold all the others". A few constraints on ``ws.Model`` do.
"""

import wsam_opt as ws

COALITION = ("ECR", "Renew", "Greens/EFA")
MONEY = ("BUDG", "CONT", "ECON")


def solve(election, coalition, seats, require=()):
    model = ws.Model(election, require)
    theirs = []
    for seat in seats:
        theirs.append(model.cp.new_bool_var(f"coalition holds {seat}"))
        model.cp.add(theirs[-1] == sum(model.holds(party, seat) for party in coalition))
    model.cp.add(sum(theirs) >= 2)
    model.cp.add_bool_and(theirs[1:]).only_enforce_if(~theirs[0])
    return model.solve()


if __name__ == "__main__":
    europe = ws.load("ep-2024")
    free, bound = ws.solve(europe, "WEFX"), solve(europe, COALITION, MONEY, "WEFX")
    print(f"{bound.status}: δ goes from {float(free.delta):.2f} to {float(bound.delta):.2f}")
    for committee in MONEY:
        print(f"{committee}: {bound.assignment.holder_of(committee)}")
