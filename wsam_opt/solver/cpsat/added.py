"""The constraints that a user has added to a live model, as one more requirement."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ortools.sat.python import cp_model

from wsam_opt.axioms import OwnAxiom
from wsam_opt.core.deadline import Deadline
from wsam_opt.election import Assignment
from wsam_opt.errors import OutOfTime
from wsam_opt.results import ADDED, Status
from wsam_opt.solver.cpsat.runner import UNSIMPLIFIED, guards_for, run
from wsam_opt.solver.cpsat.variables import Variables


class Added(OwnAxiom):
    """``model`` has the user's constraints and all the variables that they may mention.

    ``held`` gives, for each party with votes, the index of its literal for each seat.
    """

    model: cp_model.CpModel
    held: Mapping[int, Sequence[int]]
    largest: int

    def __new__(cls, model: cp_model.CpModel, held: Mapping[int, Sequence[int]]) -> Added:
        made = str.__new__(cls, ADDED)
        made.model, made.held, made.symmetric = model, held, False
        ends = (abs(end) for variable in model.proto.variables for end in variable.domain)
        factors = (
            abs(c) for con in model.proto.constraints if con.has_linear() for c in con.linear.coeffs
        )
        made.largest = max(ends, default=1) * max(factors, default=1)
        return made

    def __str__(self) -> str:
        """A result keeps the words alone, and not the live model."""
        return ADDED

    def holds(self, assignment: Assignment, deadline: Deadline) -> bool:
        """Whether the user's own variables can be set so as to allow this assignment."""
        model = self.model.clone()
        for party, indices in self.held.items():
            for index, owner in zip(indices, assignment.owners, strict=True):
                model.add(model.get_int_var_from_proto_index(index) == int(owner == party))
        outcome = run(model, deadline, **UNSIMPLIFIED | guards_for(self.largest))
        if outcome.status is Status.UNKNOWN:
            raise OutOfTime("The time limit passed while checking the added constraints.")
        return outcome.status is not Status.INFEASIBLE

    def link(self, variables: Variables) -> int:
        """Tie the query's variables to the user's, in a model that began as a copy of theirs."""
        model = variables.model
        for party in variables.parties():
            for kind, count in zip(variables.query.kinds, variables.counts[party], strict=True):
                theirs = model.get_int_var_from_proto_index(self.held[party][kind.seats[0]])
                model.add(count == theirs)
        return self.largest
