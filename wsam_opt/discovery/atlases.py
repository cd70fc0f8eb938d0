"""What ``atlas`` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from itertools import permutations
from typing import TYPE_CHECKING

from wsam_opt.core.display import Displayable
from wsam_opt.core.names import own_spelling
from wsam_opt.discovery.claims import Claim, Exists, Implies, Satisfies
from wsam_opt.discovery.finding import Finding, SearchStatus, Standing
from wsam_opt.discovery.monotonicity import MONOTONICITY
from wsam_opt.discovery.parsing import read_names, read_one
from wsam_opt.discovery.ranges import Range
from wsam_opt.discovery.subject import AnyMethod, Subject, subject_of
from wsam_opt.errors import InputError

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, repr=False)
class Atlas(Displayable):
    """A ``Finding`` for each implication, each axiom and pair, and each property of each method.

    Look one up with ``implies``, ``exists`` or ``satisfies``. ``plot()`` draws the implications,
    and ``to_frame()`` has a row for each claim.

    Attributes:
        axioms: The names of the axioms.
        methods: The methods, each with its ``name``.
        range: The elections that were searched.
        findings: All the findings.
        searches: How many of them took a search in the range. The others followed from those.
        seconds: How long it all took.
    """

    axioms: tuple[str, ...]
    methods: tuple[Subject, ...]
    range: Range
    findings: tuple[Finding, ...]
    searches: int = field(default=0, compare=False)
    seconds: float = field(default=0.0, compare=False)

    def implies(self, premise: str, conclusion: str) -> Finding:
        """The finding on "whatever meets the premise meets the conclusion"."""
        return self._look_up(Implies((self._name(premise),), self._name(conclusion)))

    def exists(self, *axioms: str) -> Finding:
        """The finding on "some assignment always meets these", for one axiom or two."""
        names = read_names(axioms, self.axioms, "axiom of this atlas")
        return self._look_up(Exists(tuple(sorted(names, key=(*self.axioms, *names).index))))

    def satisfies(self, method: AnyMethod, property_name: str) -> Finding:
        """The finding on "the method has this axiom, or this monotonicity property"."""
        named = [subject for subject in self.methods if subject.name == method]
        subject = named[0] if named else subject_of(method)
        return self._look_up(Satisfies(subject, self._name(property_name, *MONOTONICITY)))

    def count(self, status: SearchStatus | Standing | str) -> int:
        """How many findings have this status, such as "refuted", or standing, such as "open"."""
        word = own_spelling(status, "status or standing", [*SearchStatus, *Standing])
        return sum(word in (finding.status, finding.standing) for finding in self.findings)

    def hasse(self) -> nx.DiGraph[str]:
        """The implications that hold in the range, less those that follow from the others.

        Axioms that imply each other there share a node, such as "WLQ-1 = WPROP1". For whether an
        arrow is a theorem, see the ``standing`` of ``implies``.
        """
        import networkx as nx

        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self.axioms)
        graph.add_edges_from(
            pair
            for pair in permutations(self.axioms, 2)
            if self._by_claim[Implies(pair[:1], pair[1])].status is SearchStatus.HOLDS_IN_RANGE
        )
        groups = [sorted(g, key=self.axioms.index) for g in nx.strongly_connected_components(graph)]
        label = {name: " = ".join(group) for group in groups for name in group}
        merged: nx.DiGraph[str] = nx.DiGraph()
        merged.add_nodes_from(label[name] for name in self.axioms)
        merged.add_edges_from((label[a], label[b]) for a, b in graph.edges if label[a] != label[b])
        direct = nx.transitive_reduction(merged)
        merged.remove_edges_from([edge for edge in merged.edges if edge not in direct.edges])
        return merged

    def _name(self, typed: str, *also: str) -> str:
        return read_one(typed, (*self.axioms, *also), "axiom of this atlas")

    def _look_up(self, claim: Claim) -> Finding:
        if claim not in self._by_claim:
            raise InputError(f'This atlas does not have the claim "{claim}". Ask refute().')
        return self._by_claim[claim]

    @cached_property
    def _by_claim(self) -> dict[Claim, Finding]:
        return {finding.claim: finding for finding in self.findings}

    def __repr__(self) -> str:
        counts = ", ".join(f"{self.count(status)} {status}" for status in SearchStatus)
        return f"<Atlas: {counts}; {self.range}>"
