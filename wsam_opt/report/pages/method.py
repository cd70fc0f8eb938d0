"""A method's assignment, with its ties and its rounds: the answer to ``assign``."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice

from wsam_opt.core.exact import exact_text, show
from wsam_opt.core.names import counted, join_names
from wsam_opt.formats import json_number
from wsam_opt.methods import ElectionMethod, MethodAssignment, Round, Tie, method_title
from wsam_opt.methods.catalogue import Claim, HuntingtonHill, Method
from wsam_opt.report import words
from wsam_opt.report.documents import Document, both, number, with_election
from wsam_opt.report.judge import Judge
from wsam_opt.report.page import Block, Cell, Heading, Items, Layers, Page, Shown, Table, Text
from wsam_opt.report.pages.assignment import AssignmentReport
from wsam_opt.report.sections import parts
from wsam_opt.report.sections.side_by_side import beside_the_methods

_MOST_CLAIMS = 200_000  # in a trace, which has one for each party in each round
_MOST_TIED_NAMES = 1_000_000  # in a document
_MOST_CLAIM_COLUMNS = 6
_MOST_LINES = 40
_STAKES = {True: "Decisive.", False: "Not decisive.", None: "May be decisive."}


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
        title, variant = method_title(assignment.method), self.variant()
        subject = "Your method" if title == "your method" else f"The {title} method"
        caption = f"{subject}{variant and f', {variant},'} gives δ = {show(assignment.delta)}."
        lead = [caption, checked.findings(), self._ties_in_brief(), words.DELTA_MEANING]
        # Under the plain title, this would hide the row of the plain method.
        row = f"{title}, as run here" if variant or assignment._method.is_own else title
        blocks: list[Block | Layers] = [
            parts.who_gets_what(assignment, caption),
            *([self._trace()] if self.traced and self._rounds else []),
            parts.axioms(checked.verdicts, self.judge),
            *parts.rules(assignment),
            *self._passed_over(),
            beside_the_methods(assignment, row, self.judge, assignment.seed),
            *parts.moves(assignment),
            *parts.wishes(assignment),
            *self._ties(),
        ]
        return parts.assignment_page(
            assignment.election, assignment, " ".join(filter(None, lead)), blocks, checked.tone
        )

    def variant(self) -> str:
        assignment, first = self.assignment, self.assignment.first_divisor
        features = [
            *([f"the first divisor {exact_text(first)}"] if first else []),
            *(["the rules kept"] if assignment.keep_rules and assignment.election.rules else []),
            *(["the lots that were drawn"] if assignment.lots else []),
        ]
        return f"with {join_names(features)}" if features else ""

    def _passed_over(self) -> list[Block]:
        assignment = self.assignment
        if not (assignment.keep_rules and assignment.election.rules):
            return []
        lines = [
            f"Round {number:,}: {words.party(party)} is passed over for {words.seat(seat)}. "
            f"{rule.meaning}"
            for number, seat, party, rule in assignment.passed_over[:_MOST_LINES]
        ]
        if not lines:
            return [Heading("Passed over"), Text("No rule stood in the way of the best claim.")]
        return [
            Heading("Passed over"),
            Text("The first time that each rule kept a party from a seat that it had a claim to:"),
            Items(words.at_most(lines, _MOST_LINES, len(assignment.passed_over))),
        ]

    def _ties_in_brief(self) -> str:
        ties = self.assignment.ties
        if not ties:
            return ""
        tied = f"{counted(len(ties), 'round was', 'rounds were')} tied."
        count = Counter(tie.decisive for tie in ties)
        if count[False] == len(ties):
            return f"{tied} That makes no difference to the totals."
        if len(ties) == 1:
            return f"{tied} The totals {'depend' if count[True] else 'may depend'} on it."
        if not count[True]:
            return f"{tied} The totals may depend on {count[None]:,} of them."
        perhaps = f", and perhaps on {count[None]:,} more" if count[None] else ""
        return f"{tied} The totals depend on {count[True]:,} of them{perhaps}."

    def _ties(self) -> list[Block]:
        assignment = self.assignment
        ties, seed = assignment.ties, assignment.seed
        if assignment._has_rivals:
            which = "the first" if seed is None else f"the one drawn with the seed {seed}"
            return [Heading("Ties"), Text(f"The method gave several assignments. This is {which}.")]
        if not ties:
            none = "No round was tied." if self._has_rounds else "The method named no tie."
            unused = "" if seed is None else f" So the seed {seed} decided nothing."
            return [Heading("Ties"), Text(none + unused)]
        # Where not all fit, those that matter come first.
        shown = sorted(ties, key=lambda tie: (not tie.drawn, tie.decisive is False))[:_MOST_LINES]
        lines = [self._tie_line(tie) for tie in sorted(shown, key=lambda tie: tie.round)]
        listed = Items(words.at_most(lines, _MOST_LINES, len(ties)))
        return [Heading("Ties"), Text(self._how_ties_go()), listed]

    @property
    def _has_rounds(self) -> bool:
        return not isinstance(self.assignment._method, ElectionMethod)

    def _how_ties_go(self) -> str:
        assignment = self.assignment
        figure = "the higher tiebreak figure" if assignment.election.tiebreak else ""
        by_default = (
            f"goes to the party with {figure and f'{figure}, then with '}more votes, "
            "then to the one listed first."
        )
        if assignment.seed is not None:
            first = figure and f"A tie goes to the party with {figure}, and then by lot. "
            how = f"{first}Lots were drawn with the seed {assignment.seed}."
        elif assignment.lots:
            how = f"The winners of the lots were given. Any other tie {by_default}"
        else:
            how = (
                f"A tie {by_default} Give a seed (--seed N) to draw lots instead, or name the "
                "winners of your own (--lots NAME,NAME), one for each tie that may be decisive"
                f"{figure and ' and that the figure leaves open'}."
            )
        return f"{how} A tie is decisive if the totals that can be reached depend on who wins it."

    def _tie_line(self, tie: Tie) -> str:
        election, parties = self.assignment.election, tie.parties
        how = " by lot" if tie.drawn else ""
        if election.tiebreak:
            best, *others = (election.tiebreak[election.party_index.position(p)] for p in parties)
            if best > max(others):
                how = f" on the tiebreak, {exact_text(best)} to {exact_text(max(others))}"
        near = ", up to the rounding of floats," if tie.near else ""
        return (
            f"Round {tie.round:,}: {join_names(list(map(words.party, parties)))} are tied{near} "
            f"for {words.seat(tie.seat)}, and {words.party(tie.winner)} gets it{how}. "
            f"{_STAKES[tie.decisive]}"
        )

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
        if any(turn.shut_out for turn in rounds):
            header.append("Shut out")
            for row, turn in zip(rows, rounds, strict=True):
                row.append(join_names(turn.shut_out, 3))
            note += " A party that a rule shuts out is passed over."
        return Table(header, rows, "Round by round", note, exact=["Weight"], amounts=["Weight"])

    @property
    def _claim(self) -> str:
        method = self.assignment._method
        if isinstance(method, HuntingtonHill):
            return (
                "A claim is the party's votes divided by the root of g·(g + w), where it holds the "
                "weight g so far and this seat weighs w. The table has its exact square."
            )
        if not isinstance(method, Method):
            return "A claim is the party's votes divided by the method's divisor."
        if method.halves is None:
            return "A claim is the party's quota less the weight that it holds so far."
        held = "the weight" if method.weighted else "the number of seats"
        added = (
            ("half this seat's weight", "this seat's weight") if method.weighted else ("1/2", "1")
        )
        plus = f" plus {added[method.halves - 1]}" if method.halves else ""
        claim = f"A claim is the party's votes divided by {held} that it holds so far{plus}."
        if method.first_divisor:
            first = exact_text(method.first_divisor)
            claim += f" For a party's first seat, the divisor is {first} times that."
        return claim

    def _document_(self) -> Document:
        assignment = self.assignment
        document = {"command": "assign", "method": assignment.method, **self._checked.facts()}
        document |= method_facts(assignment) | {
            **both("first_divisor", assignment.first_divisor),
            "lots": None if assignment.lots is None else list(assignment.lots),
            "keep_rules": assignment.keep_rules,
            "passed_over": [
                {**entry._asdict(), "rule": str(entry.rule)} for entry in assignment.passed_over
            ],
        }
        if self.traced and self._has_rounds:
            document["rounds"] = [_round_document(turn) for turn in self._rounds]
            document["rounds_complete"] = len(self._rounds) == len(assignment.owners)
        return with_election(document, assignment.election)


def method_facts(assignment: MethodAssignment) -> Document:
    most = _MOST_TIED_NAMES // max(1, len(assignment.ties))
    ties = [_tie_document(tie, most) for tie in assignment.ties]
    own = {"own_method": True} if assignment._method.is_own else {}
    return {"seed": assignment.seed, "ties": ties, **own}


def _tie_document(tie: Tie, most: int) -> Document:
    parties = tie.parties
    return {
        "round": tie.round,
        "seat": tie.seat,
        "winner": tie.winner,
        "parties": list(parties[:most]),
        "count": len(parties),
        "decisive": tie.decisive,
        "near": tie.near,
        "drawn": tie.drawn,
    }


def _round_document(turn: Round) -> Document:
    return {
        "round": turn.number,
        "seat": turn.seat,
        "weight": json_number(turn.weight),
        "winner": turn.winner,
        "tied": list(turn.tied),
        "shut_out": list(turn.shut_out),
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
