"""Checking a saved answer about one election, from ``check`` to ``frontier`` and ``trade-off``."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from wsam_opt.audit.choices import ChoiceAudit
from wsam_opt.audit.methods import audit_method
from wsam_opt.audit.notes import Audit, Saved, entry
from wsam_opt.audit.searches import SearchAudit, fraction, status_of
from wsam_opt.axioms import AXIOMS, Verdict, axiom_names
from wsam_opt.axioms.verdicts import judge_again
from wsam_opt.core.exact import fraction_or_about
from wsam_opt.core.names import join_names
from wsam_opt.election import Assignment
from wsam_opt.errors import InputError
from wsam_opt.formats import election_from_document
from wsam_opt.objectives import objective_name
from wsam_opt.proofs import checker
from wsam_opt.report.documents import assignment_document, both
from wsam_opt.results import ADDED, Status
from wsam_opt.rules import MaxChanges

_ALWAYS_GIVEN = ("require", "assignment", "delta", "delta_exact", "axioms", "parties")


class ResultAudit:
    """Each public method checks the document of the command with its name."""

    def __init__(self, saved: Saved, audit: Audit) -> None:
        self._audit = audit
        self._election = election_from_document(entry(saved, "election", dict), "election")
        self._searches: dict[str, SearchAudit] = {}
        self._objective = objective_name(entry(saved, "objective", str, "delta"))
        with suppress(checker.Wrong):  # an election in the short form
            for key in checker.unknown_keys(saved["election"]):
                audit.leave(f'The key "{key[:60]}" in the election. It may be a rule.')

    def check(self, saved: Saved, bound: Fraction = Fraction(0)) -> Assignment | None:
        audit, search = self._audit, self._search(saved)
        assignment = search.assignment(saved.get("assignment"))
        if missing := [key for key in _ALWAYS_GIVEN if key not in saved]:
            raise InputError(f"The document lacks {join_names(missing)}.")
        figures = "δ, the quotas, totals, balances and moves, and the verdicts on axioms and rules"
        with audit.confirming(f"The figures: {figures if assignment else 'the quotas'}."):
            verdicts, own = self._verdicts(saved, assignment), _own_axioms(saved)
            require = axiom_names([name for name in saved["require"] if name not in own])
            right = assignment_document(self._election, assignment, verdicts, require, bound)
            if saved.get("status") == Status.INFEASIBLE:
                del right["conflict"]
            if own:
                del right["require"]
            audit.compare(saved, right | both("score", search.score(assignment)))
        return assignment

    def assign(self, saved: Saved) -> None:
        audit_method(saved, self._election, self.check(saved), self._audit)

    def solve(self, saved: Saved) -> None:
        audit, search, status = self._audit, self._search(saved), status_of(saved)
        assignment, bound = self.check(saved, fraction(saved, "bound")), search.bound(saved)
        own = _own_axioms(saved)
        demands = self._demands([name for name in saved["require"] if name not in own])
        slack = Fraction(0) if saved.get("prefer") is None else fraction(saved, "tolerance")
        audit.compare(saved, both("tolerance", slack) | both("score_bound", bound))
        search.witness(status, assignment, bound, demands, slack)
        self._equal_groups(saved)
        certified = search.certified(saved)
        is_certified = "optimality" in certified or "infeasibility" in certified
        if is_certified or not own:
            search.limit(status, bound, demands, is_certified)
        if own:
            rest = "all else" if is_certified else "the status and all else"
            audit.leave(f"What is not built in ({join_names(own)}), and {rest} that turns on it.")
            return
        self._delta_bound(saved, demands)
        if status is Status.INFEASIBLE:
            self._conflict(saved, demands, certified)
        choice = ChoiceAudit(search, saved, demands, audit)
        if assignment is not None and status is Status.OPTIMAL:
            choice.optimum(assignment, slack)
        if saved.get("optima"):
            choice.listed_optima()

    exists = solve

    def compare(self, saved: Saved) -> None:
        audit = self._audit
        for row in entry(saved, "rows", list):
            with audit.section(method := entry(row, "method", str)):
                audit.compare(row, {"election": saved["election"]})
                if method == "optimum":
                    self.solve(row)
                    shared = ("status", "require", "assignment", "objective")
                    audit.compare(saved, {key: row[key] for key in shared if key in row})
                elif method != "actual":
                    self.assign(row)
                elif self.check(row) != self._election.present:
                    audit.fault("The assignment is not that of the present holders.")

    def frontier(self, saved: Saved) -> None:
        audit, search, base = self._audit, self._search(saved), entry(saved, "base", dict)
        own = [name for name in entry(saved, "axioms", list, []) if not _is_built_in(name)]
        if own:
            audit.leave(f"What is not built in ({join_names(own)}), and each set that has it.")
        for found in entry(saved, "satisfiable", list):
            if any(name in own for name in entry(found, "axioms", list)):
                continue
            names = found["axioms"]
            with audit.section(", ".join(axiom_names(names)) or "No axiom"):
                self._witness(search, found, self._demands(names), search.bound(found))
                self._delta_bound(found, self._demands(names))
        for names in entry(saved, "conflicts", list):
            if isinstance(names, list) and any(name in own for name in names):
                continue
            with audit.section(", ".join(axiom_names(names))):
                search.limit(Status.INFEASIBLE, Fraction(0), self._demands(names))
        prices = {
            name: at for name, at in entry(saved, "prices", dict, {}).items() if name not in own
        }
        for name, found in {"": base, **prices}.items():
            with audit.section(f"The price of {name or 'no axiom'}"):
                self._price(search, found, base, self._demands([name]))
        audit.leave("That the sets are maximal, the conflicts minimal, and both lists complete.")

    def trade_off(self, saved: Saved) -> None:
        audit, search, status = self._audit, self._search(saved), status_of(saved)
        front = []
        for number, point in enumerate(entry(saved, "points", list), 1):
            with audit.section(f"Point {number}"):
                if found := search.assignment(self._point(point, saved)):
                    front.append((found.changes, search.rivals.loss(found)))
        with audit.confirming("The points have ever more changes and ever better scores."):
            if any(a[0] >= b[0] or a[1] <= b[1] for a, b in pairwise(front)):
                audit.fault("A point has no more changes, or no better score, than the one before.")
        if own := _own_axioms(saved):
            audit.leave(f"What is not built in ({join_names(own)}), and all that turns on it.")
            return
        demands, bound = self._demands(saved["require"]), fraction(saved, "score_bound")
        audit.compare(saved, both("score_bound", bound))
        search.limit(status, bound, demands)
        if status is Status.INFEASIBLE:
            self._conflict(saved, demands, [])
        if saved.get("score_exact") is not None:
            audit.compare(saved, both("score", score := fraction(saved, "score")))
            search.gap(status, score, bound, Fraction(0))
            if not front or front[-1][1] != search.objective.sense * score:
                search.attained(score, demands)
        if saved.get("complete"):
            claim = "That no assignment beats a point on both counts, and that no point is missing."
            pairs = {(a.changes, search.rivals.loss(a)) for a in search.rivals.meeting(demands)}
            if all(any(c <= changes and s <= loss for c, s in front) for changes, loss in pairs):
                audit.note(claim, is_checked=search.rivals.are_all)
            else:
                audit.fault(f"{claim} That is false.")

    def _point(self, point: Saved, whole: Saved) -> object:
        """Check a point of a trade-off as the result that it is, and return its holders."""
        inner, rules = ResultAudit(point, self._audit), self._election.rules
        self._audit.compare(point, {key: whole.get(key) for key in ("require", "objective")})
        others = set(inner._election.rules) ^ set(rules)
        is_capped = all(isinstance(rule, MaxChanges) and rule not in rules for rule in others)
        if not is_capped or inner._election.with_rules(rules) != self._election:
            raise InputError("Its election differs by more than a cap on changes.")
        inner.solve(point)
        return point["assignment"]

    def _search(self, saved: Saved) -> SearchAudit:
        name = objective_name(entry(saved, "objective", str, self._objective))
        if name not in self._searches:
            self._searches[name] = SearchAudit(self._election, name, self._audit)
        return self._searches[name]

    def _demands(self, axioms: Sequence[str]) -> list[str]:
        return [*axiom_names(axioms), *map(str, self._election.rules)]

    def _verdicts(self, saved: Saved, assignment: Assignment | None) -> dict[str, Verdict]:
        """A new verdict on each built-in axiom that the document decides."""
        claimed, verdicts = entry(saved, "axioms", dict), {}
        for name in (name for name, holds in claimed.items() if holds is not None):
            if assignment is None or (name not in AXIOMS and _is_built_in(name)):
                raise InputError(f'There can be no verdict on "{name}" here.')
            if name not in AXIOMS:
                self._audit.leave(f"The verdict on {name}, which is not a built-in axiom.")
                continue
            failure = entry(saved, "failures", dict, {}).get(name)
            verdict = judge_again(assignment, name, self._audit.deadline.share(0.4), failure)
            if verdict.holds is None:
                self._audit.leave(f"The verdict on {name}, since the time ran out.")
            else:
                verdicts[name] = verdict
        for name in entry(saved, "failures", dict, {}):
            if claimed.get(name) is not False:
                self._audit.fault(f"{name} is among the failures, but is not said to fail.")
        return verdicts

    def _delta_bound(self, saved: Saved, demands: Sequence[str]) -> None:
        """Under another objective, ``bound`` is a claim of its own."""
        if self._search(saved).objective.name != "delta":
            bound = fraction(saved, "bound")
            self._audit.compare(saved, both("bound", bound))
            if saved.get("delta_exact") is not None and bound > fraction(saved, "delta"):
                raise InputError(f"The bound is {fraction_or_about(bound)}, which is above δ.")
            if status_of(saved) is not Status.INFEASIBLE:
                self._search({"objective": "delta"}).limit(Status.FEASIBLE, bound, demands)

    def _bounds(self, search: SearchAudit, saved: Saved, bound: Fraction) -> None:
        keys = ("score_bound", "bound") if search.objective.name == "delta" else ("score_bound",)
        self._audit.compare(saved, {"objective": search.objective.name})
        for key in keys:
            self._audit.compare(saved, both(key, bound))

    def _witness(
        self, search: SearchAudit, saved: Saved, demands: Sequence[str], bound: Fraction
    ) -> None:
        assignment, status = search.assignment(saved.get("assignment")), status_of(saved)
        delta = assignment.delta if assignment else None
        self._audit.compare(saved, both("delta", delta) | both("score", search.score(assignment)))
        self._bounds(search, saved, bound)
        search.witness(status, assignment, bound, demands)
        search.limit(status, bound, demands)

    def _price(
        self, search: SearchAudit, saved: Saved, base: Saved, demands: Sequence[str]
    ) -> None:
        status, bound = status_of(saved), search.bound(saved)
        delta = score = None if saved.get("delta_exact") is None else fraction(saved, "delta")
        if delta is not None and search.objective.name != "delta":
            score = fraction(saved, "score")
        is_proved = status is Status.OPTIMAL and status_of(base) is Status.OPTIMAL
        price = abs(bound - search.bound(base)) if is_proved else None
        right = both("delta", delta) | both("score", score) | both("price", price)
        self._audit.compare(saved, right)
        self._bounds(search, saved, bound)
        if score is not None:
            search.gap(status, score, bound, Fraction(0))
            search.attained(score, demands, delta)
        search.limit(status, bound, demands)
        self._delta_bound(saved, demands)

    def _conflict(self, saved: Saved, demands: Sequence[str], certified: list[str]) -> None:
        audit, conflict = self._audit, entry(saved, "conflict", list)
        search = self._search({"objective": "delta"})  # relaxations are by δ, under any objective
        if any(name not in demands for name in conflict):
            raise InputError("The conflict names something that is not required.")
        search.limit(Status.INFEASIBLE, Fraction(0), conflict, "the conflict" in certified)
        if saved.get("conflict_minimal"):
            rests = ([other for other in conflict if other != name] for name in conflict)
            is_minimal = "the conflict's minimality" in certified or all(
                any(search.rivals.meeting(rest)) for rest in rests
            )
            if search.rivals.are_all and not is_minimal:
                audit.fault("The conflict is said to be minimal, but is not.")
            else:
                audit.note("That the conflict is minimal.", is_checked=is_minimal)
        if saved.get("reason"):
            audit.leave("The wording of the reason.")
        for relaxed in entry(saved, "relaxations", list, []):
            dropped = entry(relaxed, "dropped", str)
            with audit.section(f"Without {dropped}"):
                is_optimal = status_of(relaxed) is Status.OPTIMAL
                bound = fraction(relaxed, "delta") if is_optimal else Fraction(0)
                self._witness(search, relaxed, [name for name in demands if name != dropped], bound)

    def _equal_groups(self, saved: Saved) -> None:
        election = self._election
        for key, index, values in (
            ("swaps", election.seat_index, election.weights),
            ("twins", election.party_index, election.votes),
        ):
            for group in entry(saved, key, list, []):
                names = group if isinstance(group, list) else []
                if len({values[index.position(name, key)] for name in names}) != 1:
                    self._audit.fault(f"{key} has a group whose members are not equal.")


def _is_built_in(name: object) -> bool:
    """False for text that names no built-in axiom. Anything else is refused where it is read."""
    with suppress(InputError):
        return not isinstance(name, str) or set(axiom_names([name])) <= set(AXIOMS)
    return False


def _own_axioms(saved: Saved) -> list[str]:
    """What is required, is not built in, and could be the user's own."""
    verdicts, has_none = entry(saved, "axioms", dict, {}), saved.get("assignment") is None
    unknown = (name for name in entry(saved, "require", list) if not _is_built_in(name))
    own = [name for name in unknown if name.isidentifier() or name in verdicts or has_none]
    return own + [ADDED] * bool(entry(saved, "added_constraints", int, 0))
