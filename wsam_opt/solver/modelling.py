"""The CP-SAT model of a query in the user's hands: live, or as bytes."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Unpack

from wsam_opt.axioms import axiom_names
from wsam_opt.core.deadline import DEFAULT_TIME_LIMIT, Deadline
from wsam_opt.core.names import NameIndex
from wsam_opt.core.notices import give_notices
from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.results import Interrupted, Result
from wsam_opt.rules import Rule
from wsam_opt.solver.api import AxiomNames, Options, prepared, scored_by
from wsam_opt.solver.query import Aim, Query
from wsam_opt.solver.scheduler import obstacle
from wsam_opt.solver.totals.domains import Domain
from wsam_opt.solver.totals.windows import Windows
from wsam_opt.solver.tracing import listing_cause

if TYPE_CHECKING:
    from ortools.sat.python import cp_model

    from wsam_opt.solver.cpsat.model import TightModel


class Model:
    """The live CP-SAT model of a query, to which you can add variables and constraints.

    ``cp`` is the ``CpModel``, with the axioms, the rules and the objective. ``holds``, ``total``
    and ``count`` give its variables by name. Totals count in whole multiples of ``unit``.
    ``time_limit`` is for building it, and a ``TimeoutError`` ends that.

    >>> model = Model(Election({"Oak": 3, "Elm": 1}, {"Mayor": 2, "Audit": 1, "Parks": 1}))
    >>> _ = model.cp.add(model.holds("Oak", "Mayor") == 0)
    >>> model.solve().assignment.holders
    ('Elm', 'Oak', 'Oak')
    """

    def __init__(
        self,
        election: Election,
        require: AxiomNames = (),
        *,
        rules: Rule | Iterable[Rule] = (),
        objective: str = "delta",
        time_limit: float | None = DEFAULT_TIME_LIMIT,
    ) -> None:
        scored = scored_by(election, rules, objective)
        self._query = Query(scored.election, axiom_names(require), aim=Aim(scored), symmetric=False)
        self._tight = tight = _whole_model(self._query, Deadline.from_limit(time_limit))
        self.election: Election = scored.election
        self.unit: Fraction = scored.scaled.unit
        self.cp: cp_model.CpModel = tight.model
        at = {kind.seats[0]: index for index, kind in enumerate(self._query.kinds)}
        self._held = {p: [row[at[seat]] for seat in sorted(at)] for p, row in tight.counts.items()}
        self._never = self.cp.new_int_var(0, 0, "never")
        self._built = len(self.cp.proto.constraints)
        self._objective, self._domains = self._objective_text(), self._domains_now()

    def holds(self, party: str, seat: str) -> cp_model.IntVar:
        """The literal that is true where the party holds the seat."""
        at = _position(self.election.seat_index, seat)
        held = self._held.get(_position(self.election.party_index, party))
        return self._never if held is None else held[at]

    def total(self, party: str) -> cp_model.IntVar:
        """The weight that the party holds, in multiples of ``unit``."""
        return self._tight.totals.get(_position(self.election.party_index, party), self._never)

    def count(self, party: str) -> cp_model.LinearExprT:
        """The number of seats that the party holds."""
        return sum(self.holds(party, seat) for seat in self.election.seats)

    def solve(self, **options: Unpack[Options]) -> Result:
        """A checked result, under all the constraints so far. Takes the options of ``solve``."""
        if options.get("objective", self._query.objective.name) != self._query.objective.name:
            raise InputError("The model has its objective already. Choose it in Model(...).")
        count = len(self.cp.proto.constraints) - self._built
        count += sum(map(operator.ne, self._domains, self._domains_now()))
        require = [*self._query.require, self._added()]
        options["objective"] = self._query.objective.name

        def stated(result: Result) -> Result:
            return replace(result, require=self._query.require, added_constraints=count)

        try:
            return stated(
                prepared(self.election, require if count else require[:-1], options).work()
            )
        except Interrupted as interrupted:
            raise Interrupted(stated(interrupted.result)) from None

    def _added(self) -> str:
        from wsam_opt.solver.cpsat.added import Added

        if self._objective_text() != self._objective or len(self.cp.proto.assumptions):
            raise InputError(
                "The model has an objective or assumptions of your own, which its results cannot "
                "speak of. Make a new Model and only add constraints, or solve model.cp with a "
                "CpSolver of your own."
            )
        if fault := self.cp.validate():
            raise InputError(f"CP-SAT rejects the added constraints: {fault[:300]}")
        # Without the axioms and rules, so that a conflict can tell them apart from the additions.
        own = self.cp.clone()
        own.proto.clear_objective()
        own.proto.clear_floating_point_objective()
        own.proto.clear_solution_hint()
        own.proto.constraints.clear()
        for at, constraint in enumerate(self.cp.proto.constraints):
            if not self._tight.definitions <= at < self._built:
                own.proto.constraints.add().copy_from(constraint)
        return Added(own, {p: [literal.index for literal in row] for p, row in self._held.items()})

    def _domains_now(self) -> list[list[int]]:
        """Narrowing a variable's domain constrains the model too."""
        return [list(variable.domain) for variable in self.cp.proto.variables]

    def _objective_text(self) -> str:
        proto: Any = self.cp.proto
        return str(proto.objective if proto.has_objective() else proto.floating_point_objective)


def _position(index: NameIndex, name: str) -> int:
    return index.position(name, "In the model")


def _whole_model(query: Query, deadline: Deadline, is_exported: bool = False) -> TightModel:
    from wsam_opt.solver.cpsat.model import TightModel
    from wsam_opt.solver.cpsat.scores import minimise_score

    if refusal := obstacle(query) or listing_cause(query, deadline):
        raise InputError(refusal)
    windows = Windows(query, deadline)
    windows.tighten(exactly=True)
    tight = TightModel(query, dict.fromkeys(query.parties, Domain(0, query.scaled.omega)), deadline)
    # As constraints, since a window may be empty and a domain may not.
    for party, total in tight.totals.items():
        tight.model.add(total >= windows.low[party])
        tight.model.add(total <= windows.high[party])
    tight.order_twins()
    try:
        minimise_score(tight, query.objective)
    except InputError:
        if is_exported:
            raise
        give_notices(
            [
                f'The objective "{query.objective.name}" passes the 64 bits of CP-SAT here, so '
                "model.cp has none. model.solve still optimises it exactly."
            ]
        )
    return tight


def export_model(
    election: Election,
    require: AxiomNames = (),
    *,
    rules: Rule | Iterable[Rule] = (),
    text: bool = False,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    objective: str = "delta",
) -> bytes:
    """The CP-SAT model as a CpModelProto, binary or as text. Its objective value is the score.

    Raises ``TimeoutError`` if the obtainable quotas or the model take longer than the limit.

    >>> b"total_0" in export_model(Election([1, 1], [2, 1]), "WEFX", text=True)
    True
    """
    deadline, scored = Deadline.from_limit(time_limit), scored_by(election, rules, objective)
    query = Query(scored.election, axiom_names(require), aim=Aim(scored))
    written = str(_whole_model(query, deadline, is_exported=True).model.proto)
    if text:
        return written.encode()
    # Not by `export_to_file`, which fails in silence, as on some paths outside ASCII.
    from google.protobuf import text_format
    from ortools.sat import cp_model_pb2

    return bytes(text_format.Parse(written, cp_model_pb2.CpModelProto()).SerializeToString())
