"""An election by itself."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from wsam_opt.core.exact import show
from wsam_opt.election import Election
from wsam_opt.formats import election_document
from wsam_opt.report import charts, words
from wsam_opt.report.documents import Document
from wsam_opt.report.page import Block, Cell, Page, Table, exact_cell_text
from wsam_opt.report.sections import parts


@dataclass(frozen=True)
class ElectionReport:
    election: Election

    def _page_(self) -> Page:
        election, present = self.election, self.election.present
        total = exact_cell_text(election.total_weight)
        lead = f"{words.size(election)}, with a total weight of {total}."
        seats: dict[str, Sequence[Cell]] = {"Seat": election.seats, "Weight": election.weights}
        chart = charts.quota_chart(election, "Each party's share of the total weight.")
        if present is not None:
            held = f"The present holders have δ = {show(present.delta)}."
            lead, chart = f"{lead} {held}", charts.seats_chart(present, held)
            seats["Holder"] = present.holders
        rows = list(zip(*seats.values(), strict=True))
        blocks: list[Block] = [
            parts.quota_table(election),
            chart,
            Table(list(seats), rows, "Weights", exact=["Weight"]),
            *parts.stated_rules(election),
        ]
        return parts.assignment_page(election, present, lead, blocks)

    def _document_(self) -> Document:
        return election_document(self.election)
