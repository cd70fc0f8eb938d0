"""A method's assignment, with its ties and its rounds: the answer to ``assign``."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice

from wsam_opt.core.exact import show
from wsam_opt.core.names import counted, join_names
from wsam_opt.formats import json_number
from wsam_opt.methods import CATALOGUE, MethodAssignment, Round, Tie
from wsam_opt.methods.catalogue import Claim
from wsam_opt.report import parts, words
from wsam_opt.report.documents import Document, number, with_election
from wsam_opt.report.judge import Judge
from wsam_opt.report.page import Block, Cell, Heading, Items, Layers, Page, Shown, Table, Text
from wsam_opt.report.pages.assignment import AssignmentReport
from wsam_opt.report.pages.side_by_side import beside_the_methods

_MOST_CLAIMS = 200_000  # in a trace, which has one for each party in each round
_MOST_TIED_NAMES = 1_000_000  # in a document
_MOST_CLAIM_COLUMNS = 6
_MOST_TIES = 40


@dataclass(frozen=True)
class MethodReport:
    assignment: MethodAssignment
    judge: Judge
    traced: bool = False

    @cached_property
    def _checked(self) -> AssignmentReport:
        return AssignmentReport(self.assignment, self.judge)

    @cached_property
    def _rounds(self) -> list[Round]:
        most = _MOST_CLAIMS // len(self.assignment.election.parties)
        return list(islice(self.assignment.rounds(), most))

    def _page_(self) -> Page:
        assignment, checked = self.assignment, self._checked
        title = words.method_title(assignment.method)
        caption = f"The {title} method gives δ = {show(assignment.delta)}."
        ties = assignment.ties and f"{counted(len(assignment.ties), 'round was', 'rounds were')}"
        lead = [caption, checked.findings(), f"{ties} tied." if ties else "", words.DELTA_MEANING]
        blocks: list[Block | Layers] = [
            parts.who_gets_what(assignment, caption),
            *([self._trace()] if self.traced else []),
            parts.axioms(checked.verdicts, self.judge),
            *parts.rules(assignment),
            beside_the_methods(assignment, title, self.judge, assignment.seed),
            *parts.moves(assignment),
            *parts.wishes(assignment),
            *self._ties(),
        ]
        return parts.assignment_page(
            assignment.election, assignment, " ".join(filter(None, lead)), blocks, checked.tone
        )

    def _ties(self) -> list[Block]:
        ties, seed = self.assignment.ties, self.assignment.seed
        if not ties:
            unused = "" if seed is None else f" So the seed {seed} decided nothing."
            return [Heading("Ties"), Text(f"No round was tied.{unused}")]
        how = (
            "A tie goes to the party with more votes, then to the one listed first. "
            "Give a seed (--seed N) to draw lots instead."
            if seed is None
            else f"Lots were drawn with the seed {seed}."
        )
        lines = [
            f"Round {tie.round:,}: {join_names(list(map(words.party, tie.parties)))} are tied "
            f"for {words.seat(tie.seat)}, and {words.party(tie.winner)} gets it."
            for tie in ties[:_MOST_TIES]
        ]
        return [Heading("Ties"), Text(how), Items(words.at_most(lines, _MOST_TIES, len(ties)))]

    def _trace(self) -> Table:
        rounds = self._rounds
        parties = list(rounds[0].claims)
        if len(parties) <= _MOST_CLAIM_COLUMNS:
            columns = parties
            claims = [_claim_cells(list(turn.claims.values())) for turn in rounds]
        else:
            columns = ["Claim", "Runner-up", "Its claim"]
            claims = [_top_two(turn) for turn in rounds]
        rows: list[list[Cell]] = [
            [turn.number, turn.seat, turn.weight, turn.winner + " (tie)" * bool(turn.tied), *cells]
            for turn, cells in zip(rounds, claims, strict=True)
        ]
        note = f"The seats go out from the heaviest, each to the largest claim. {self._claim}"
        if len(rounds) < len(self.assignment.owners):
            note += f" The trace of so large an election stops after {len(rounds):,} rounds."
        header = ["Round", "Seat", "Weight", "Goes to", *columns]
        return Table(header, rows, "Round by round", note, exact=["Weight"])

    @property
    def _claim(self) -> str:
        method = CATALOGUE.get(self.assignment.method)
        if method is None:
            return "A claim is the party's votes divided by the method's divisor."
        if method.halves is None:
            return "A claim is the party's quota less the weight that it holds so far."
        held = "the weight" if method.weighted else "the number of seats"
        added = (
            ("half this seat's weight", "this seat's weight") if method.weighted else ("1/2", "1")
        )
        plus = f" plus {added[method.halves - 1]}" if method.halves else ""
        return f"A claim is the party's votes divided by {held} that it holds so far{plus}."

    def _document_(self) -> Document:
        assignment = self.assignment
        document = {"command": "assign", "method": assignment.method, **self._checked.facts()}
        document |= method_facts(assignment)
        if self.traced:
            document["rounds"] = [_round_document(turn) for turn in self._rounds]
            document["rounds_complete"] = len(self._rounds) == len(assignment.owners)
        return with_election(document, assignment.election)


def method_facts(assignment: MethodAssignment) -> Document:
    most = _MOST_TIED_NAMES // max(1, len(assignment.ties))
    return {"seed": assignment.seed, "ties": [_tie_document(tie, most) for tie in assignment.ties]}


def _tie_document(tie: Tie, most: int) -> Document:
    parties = tie.parties
    return {
        "round": tie.round,
        "seat": tie.seat,
        "winner": tie.winner,
        "parties": list(parties[:most]),
        "count": len(parties),
    }


def _round_document(turn: Round) -> Document:
    return {
        "round": turn.number,
        "seat": turn.seat,
        "weight": json_number(turn.weight),
        "winner": turn.winner,
        "tied": list(turn.tied),
        "claims": {
            party: number(claim) if isinstance(claim, Fraction) else None
            for party, claim in turn.claims.items()
        },
    }


def _claim_cells(claims: list[Claim]) -> list[Cell]:
    """Rounded no further than tells them apart, or a close round would look like a tie."""
    finite = [claim for claim in claims if isinstance(claim, Fraction)]
    texts = dict(zip(finite, words.rounded_alike(finite, digits=4, apart=True), strict=True))
    return [Shown(c, texts[c]) if isinstance(c, Fraction) else c for c in claims]


def _top_two(turn: Round) -> list[Cell]:
    others = (party for party in turn.claims if party != turn.winner)
    runner_up = max(others, key=turn.claims.__getitem__)
    best, second = _claim_cells([turn.claims[turn.winner], turn.claims[runner_up]])
    return [best, runner_up, second]
