"""Putting any page into the reader's words: their title, their unit, and their nouns.

Pages are written with "party", "seat" and bare numbers. Names that the user gave pass unchanged.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from wsam_opt.core.labels import USUAL_NOUNS
from wsam_opt.report.page import (
    Block,
    Cell,
    Chart,
    Heading,
    Items,
    Layers,
    Page,
    Shown,
    Table,
    Text,
)
from wsam_opt.report.units import is_sign, with_unit

_NUMBER = r"\d+(?:,\d{3})*+(?:\.\d+)?+(?![\d/%])"
# The phrases after which a number is a weight. After "holds", it may also count seats.
_AMOUNT = (
    r"(?:δ (?:=|of|below|is|stays at|goes from)|\d [=≈]|quota of|[Ww]eight(?: of)?|could obtain|"
    r"may hold more than|hold from|weighs|"
    rf"add up to|would earn|largest gap of|holds?(?= {_NUMBER}(?:[,.]| on a | for a )))"
)
AMOUNT_COLUMNS = (
    "Weight",
    "Quota",
    "Holds",
    "Balance",
    "δ",
    "Least δ",
    "Largest gap",
    "Value of the assets",
)
_SOUNDS_LIKE_A_VOWEL = re.compile(r"(?!uni|use|eu|one)[aeiouäéö]|heir|hour|hono", re.IGNORECASE)


def plural(noun: str) -> str:
    """The form after the slash, or else the regular English one.

    >>> [plural(noun) for noun in ("post", "ministry", "caucus", "Amt/Ämter", "head of unit")]
    ['posts', 'ministries', 'caucuses', 'Ämter', 'heads of unit']
    """
    one, _, many = noun.partition("/")
    head, of, tail = one.partition(" of ")
    if re.search("[^aeiou]y$", head):
        return many or f"{head[:-1]}ies{of}{tail}"
    return many or f"{head}{'es' if re.search('(s|x|z|ch|sh)$', head) else 's'}{of}{tail}"


@dataclass(frozen=True)
class Wording:
    """Rewrites a text, a block or a page.

    >>> Wording("£", ("heir", "asset"), ["Tea Party"]).text("A party such as Tea Party holds 5.")
    'An heir such as Tea Party holds £5.'
    """

    unit: str = ""
    nouns: Sequence[str] = ()
    names: Collection[str] = ()
    titles: Mapping[str, str] = field(default_factory=dict)  # the new one, by the page's own
    glossary: Mapping[str, str] = field(default_factory=dict)  # other words to replace

    @property
    def sign(self) -> str:
        """The unit, if it is short enough to stand with every figure."""
        return self.unit if is_sign(self.unit) else ""

    @cached_property
    def _words(self) -> dict[str, str]:
        nouns = {**dict(zip(USUAL_NOUNS, self.nouns, strict=False)), **self.glossary}
        singulars = {usual: own.partition("/")[0] for usual, own in nouns.items()}
        return {plural(usual): plural(own) for usual, own in nouns.items()} | singulars

    @cached_property
    def _sought(self) -> re.Pattern[str]:
        words = "|".join(f"[{w[0]}{w[0].upper()}]{w[1:]}" for w in self._words) or "(?!)"
        # A hyphen or a slash makes it part of an option, a rule or a path.
        noun = rf"(?<![\w/\\-])(?P<article>[Aa]n? )?(?P<noun>{words})(?![\w/\\-]|\.\w)"
        amount = rf"(?P<cue>{_AMOUNT} )(?P<number>{_NUMBER})(?: to (?P<other>{_NUMBER}))?"
        return re.compile(f"{amount}|{noun}" if self.unit else noun)

    @cached_property
    def _at_risk(self) -> frozenset[str]:
        return frozenset(filter(self._sought.search, self.names))

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        """Finds a name before anything in it. "Seat 1" to "Seat 9999" share one branch."""
        names = sorted(self._at_risk, key=len, reverse=True)
        shapes = dict.fromkeys(re.sub(r"\d+", r"\\d+", re.escape(name)) for name in names)
        kept = "|".join(shapes) or "(?!)"
        return re.compile(rf"(?P<name>(?<!\w)(?:[Aa]n? )?(?:{kept})(?!\w))|{self._sought.pattern}")

    def text(self, text: str) -> str:
        if text in self._at_risk or not self._sought.search(text):
            return text
        return self._pattern.sub(self._replacement, text)

    def heading(self, text: str) -> str:
        """The title of a page or of a chart."""
        return self.titles.get(text) or self.text(text)

    def _replacement(self, found: re.Match[str]) -> str:
        if found["name"]:
            return found[0]
        if not found["noun"]:
            if found.string.startswith(f" {self.unit.split()[-1]}", found.end()):
                return found[0]
            amounts = (with_unit(n, self.unit) for n in found.group("number", "other") if n)
            return self._nouns_only.text(found["cue"]) + " to ".join(amounts)
        word = self._words[found["noun"].lower()]
        if found["noun"][0].isupper():
            word = word[0].upper() + word[1:]
        if article := found["article"]:
            return f"{article[0]}{'n' * bool(_SOUNDS_LIKE_A_VOWEL.match(word))} {word}"
        return word

    @cached_property
    def _nouns_only(self) -> Wording:
        return replace(self, unit="", names=())

    def page(self, page: Page) -> Page:
        """Its data, whose headers programs rely on, and its footer stay as they are."""
        if not (self.unit or self._words or self.titles):
            return page
        return replace(
            page,
            title=self.heading(page.title),
            lead=self.text(page.lead),
            blocks=list(map(self._layers, page.blocks)),
            picture=page.picture and self._chart(page.picture),
        )

    def _layers(self, part: Block | Layers) -> Block | Layers:
        if not isinstance(part, Layers):
            return self._block(part)
        return Layers([*map(self._block, part.brief)], lambda: [*map(self._block, part.full())])

    def _block(self, block: Block) -> Block:
        match block:
            case Heading() | Text():
                return replace(block, text=self.text(block.text))
            case Items():
                return replace(block, items=list(map(self.text, block.items)))
            case Chart():
                return self._chart(block)
        return self._table(block)

    def _chart(self, chart: Chart) -> Chart:
        draw = chart.draw if chart.reworded is None else chart.reworded(self)
        return replace(chart, draw=draw, description=self.text(chart.description))

    def _table(self, table: Table) -> Table:
        named = AMOUNT_COLUMNS if table.amounts is None else table.amounts
        amounts = [c for at, c in enumerate(table.columns) if c in named and table.is_numeric(at)]
        headers = {column: self.text(column) for column in table.columns}
        if self.unit and not self.sign:  # a word in every cell would crowd the table
            headers |= {column: f"{headers[column]} ({self.unit})" for column in amounts}
        return replace(
            table,
            columns=[headers[column] for column in table.columns],
            rows=[list(map(self._cell, row)) for row in table.rows],
            title=self.text(table.title),
            note=self.text(table.note),
            exact=[headers.get(column, column) for column in table.exact],
            amounts=[headers[column] for column in amounts],
            sign=self.sign or table.sign,
        )

    def _cell(self, cell: Cell) -> Cell:
        if isinstance(cell, Shown):
            if cell.with_unit:
                return cell.with_unit(self.sign)
            return replace(cell, text=self.text(cell.text))
        return self.text(cell) if isinstance(cell, str) else cell
