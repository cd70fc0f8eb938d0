"""What the package knows: its axioms and its bundled elections."""

from __future__ import annotations

from wsam_opt.axioms import CATALOGUE, DEFAULT_AXIOMS
from wsam_opt.core.names import join_names
from wsam_opt.datasets import DATASETS
from wsam_opt.formats import load
from wsam_opt.report.documents import Document
from wsam_opt.report.page import Cell, Heading, Items, Page, Table


class AxiomListing:
    def _page_(self) -> Page:
        rows = [[a.name, a.meaning, ", ".join(a.implies)] for a in CATALOGUE.values()]
        whole = [
            f"{axiom.name} implies {join_names(axiom.implies_if_whole)}"
            for axiom in CATALOGUE.values()
            if axiom.implies_if_whole
        ]
        note = (
            "The implications hold where every seat is with a party that has votes. "
            f"Where the weights are whole numbers, also: {'; '.join(whole)}."
        )
        lead = (
            "A party's quota is its share of the votes times the total weight of the seats. "
            f"Reports show the first {len(DEFAULT_AXIOMS)} axioms unless others are asked for."
        )
        return Page(
            "Axioms", lead, [Table(["Axiom", "In plain words", "Implies"], rows, note=note)]
        )

    def _document_(self) -> Document:
        return {
            "axioms": [
                {
                    "name": axiom.name,
                    "meaning": axiom.meaning,
                    "implies": list(axiom.implies),
                    "implies_if_whole": list(axiom.implies_if_whole),
                    "default": axiom.by_default,
                }
                for axiom in CATALOGUE.values()
            ]
        }


class DatasetListing:
    def __init__(self) -> None:
        self._elections = {name: load(name) for name in DATASETS}

    def _page_(self) -> Page:
        elections = self._elections.items()
        rows: list[list[Cell]] = [
            [name, len(election.parties), len(election.seats), election.title]
            for name, election in elections
        ]
        return Page(
            "Bundled elections",
            f"Give one of these names as the source, as in: wsam compare {DATASETS[0]}",
            [
                Table(["Name", "Parties", "Seats", "Title"], rows),
                Heading("Sources"),
                Items([f"{name}: {election.source}" for name, election in elections]),
            ],
        )

    def _document_(self) -> Document:
        return {
            "datasets": [
                {
                    "name": name,
                    "title": election.title,
                    "parties": len(election.parties),
                    "seats": len(election.seats),
                    "source": election.source,
                }
                for name, election in self._elections.items()
            ]
        }
