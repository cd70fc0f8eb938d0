"""The statement of a division, for heirs and for a court. It uses no symbols."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from wsam_opt.core.exact import show
from wsam_opt.core.names import counted, join_names
from wsam_opt.estates.accounts import to_cents, total
from wsam_opt.estates.division import Division
from wsam_opt.report import charts, words
from wsam_opt.report.documents import Document, both, holders, with_election
from wsam_opt.report.page import Block, Cell, Heading, Items, Layers, Page, Table, Text
from wsam_opt.report.pages.result import score_facts
from wsam_opt.report.sections import choices, conflict
from wsam_opt.report.statement.accounts import Accounts
from wsam_opt.report.units import is_sign, with_unit
from wsam_opt.results import Result, Status

_ACCOUNT = "The estate's account"
_MOST_NAMED = 6  # assets in one cell
_MOST_CONTESTED = 6  # lines


def division_page(division: Division, is_brief: bool) -> Page:
    return _Parts(division, is_brief).page()


def _in_cents(division: Division) -> list[tuple[Fraction, Fraction, Fraction]]:
    """Each person's assets, cash and due, such that the rows and the columns add up."""
    values = to_cents([portion.value for portion in division.heirs])
    return [(v, p.cash, v + p.cash) for v, p in zip(values, division.heirs, strict=True)]


def _paid_in(division: Division) -> Fraction:
    return -total(portion.cash for portion in division.heirs if portion.cash < 0)


class _Parts:
    def __init__(self, division: Division, is_brief: bool) -> None:
        self.is_brief = is_brief  # then a test of fairness has no code, but only its sentence
        self.division, self.estate, self.result = division, division.estate, division.result
        self.accounts = Accounts(self.estate, [due for *_, due in _in_cents(division)])
        self.text, self.cell = self.accounts.text, self.accounts.cell
        self.person = "Person" if self.estate.creditors else "Heir"

    def page(self) -> Page:
        division, accounts = self.division, self.accounts
        blocks: list[Block | Layers] = [accounts.net_estate(), *accounts.what_is_due()]
        if division.heirs:
            blocks += [self.portions(), *self.payments(), *self.keepsakes(), *self.sale()]
            blocks += [*self.inventory(), *self.ties()]
        elif self.result is not None:
            without = join_names([name for name, due in accounts.dues.items() if not due])
            nothing = [Text(f"Whoever is due nothing gets no asset of value. Here: {without}.")]
            why = conflict.blocks(replace(self.result, relaxations=()), self.labelled)
            blocks = [*why, *nothing * bool(why and without), *blocks]
        page = accounts.page(self.lead(), [*blocks, Heading("What was proved"), self.proof()])
        data = (lambda: self.portions(len(self.estate.assets))) if division.heirs else None
        return replace(page, tone=words.TONES[division.status], data=data)

    @property
    def demands(self) -> str:
        required, count = () if self.result is None else self.result.require, len(self.estate.rules)
        rules = [f"the {counted(count, 'rule').removeprefix('1 ')} given"] * bool(count)
        if self.is_brief and required:
            required = (f"the test{'s' * (len(required) > 1)} of fairness asked for",)
        return join_names([*required, *rules], 20)

    @property
    def rival(self) -> str:
        return f"division that meets {self.demands}" if self.demands else "division"

    def labelled(self, name: str, meaning: str) -> str:
        is_axiom = self.result is not None and name in self.result.require
        return f"{name}: {meaning}" if is_axiom and not self.is_brief else meaning

    def lead(self) -> str:
        division, demands = self.division, self.demands
        net = f"The net estate is {self.text(division.net_estate)}."
        if division.status is Status.INFEASIBLE:
            return f"{net} It is proved that no division meets {demands}."
        if not division.heirs:
            return (
                f"{net} The search stopped before a division was found or ruled out. That is not "
                "a no: allow more time."
            )
        payers = [f"{p.name} pays in {self.text(-p.cash)}" for p in division.heirs if p.cash < 0]
        if not payers:
            return f"{net} Everyone gets exactly their due, and nobody has to pay in."
        if len(payers) > 3:
            payers = [f"{len(payers)} people pay in {self.text(_paid_in(division))} in all"]
        least = f"It is proved that no {self.rival} needs less."
        if division.status is not Status.OPTIMAL:
            least = "It is not proved that this is the least possible."
        return f"{net} Everyone gets exactly their due once {join_names(payers)}. {least}"

    def portions(self, most: int = _MOST_NAMED) -> Table:
        figures = _in_cents(self.division)
        rows: list[list[Cell]] = [
            [portion.name, self._named(portion.assets, most), *map(self.cell, amounts)]
            for portion, amounts in zip(self.division.heirs, figures, strict=True)
        ]
        note = "Assets count at their value less what is owed on them."
        note += " Cash with a minus sign is paid in." * bool(_paid_in(self.division))
        if any((100 * portion.due) % 1 for portion in self.division.heirs):
            note += " Amounts are rounded to the cent in such a way that they add up."
        if most == _MOST_NAMED:
            rows.append(["Total", "", *(self.cell(total(x)) for x in zip(*figures, strict=True))])
        columns = [self.person, "Assets", "Their value", "Cash", "In all"]
        return Table(columns, rows, "Who gets what", note)

    @staticmethod
    def _named(assets: Sequence[str], most: int = _MOST_NAMED) -> str:
        return counted(len(assets), "asset") if len(assets) > most else ", ".join(assets) or "none"

    def payments(self) -> list[Block]:
        rows: list[list[Cell]] = [
            [payer or _ACCOUNT, payee or _ACCOUNT, self.cell(amount)]
            for payer, payee, amount in self.division.payments
        ]
        spare, note = self.estate.spare_cash, ""
        if spare > 0:
            note = f"Once the debts are paid, the account holds {self.text(spare)}."
        elif spare < 0:
            note = f"The account is {self.text(-spare)} short of the debts."
        note += " After these payments and the debts, it is empty." * bool(spare)
        table = Table(["From", "To", "Amount"], rows, "Who pays whom", note)
        return [table] if rows else [Heading(table.title), Text("No money changes hands.")]

    def keepsakes(self) -> list[Block]:
        rows: list[list[Cell]] = [
            [name, join_names(people, 20) or "nobody"]
            for name, people in self.division.keepsakes.items()
        ]
        note = "They add nothing to anyone's total. Agree on who gets them, or draw lots."
        return [Table(["Keepsake", "Wished for by"], rows, "Keepsakes still open", note)] * bool(
            rows
        )

    def sale(self) -> list[Block]:
        kept, sold = self.division, self.division.if_sold
        if sold is None:
            return []
        rows: list[list[Cell]] = [
            [
                pair[0].name,
                *(c for p in pair for c in (self._named(p.assets, 3), self.cell(p.cash))),
            ]
            for pair in zip(kept.heirs, sold.heirs, strict=True)
        ]
        price = next(asset.value for asset in self.estate.assets if asset.name == sold.sold)
        note = (
            f"If it fetched {self.text(price)}, the cash paid in would fall from "
            f"{self.text(_paid_in(kept))} to {self.text(_paid_in(sold))}"
            f"{'' if sold.status is Status.OPTIMAL else ' or less'}, and the dues would stay the "
            "same. What is owed on it is paid from the price. The costs of a sale are not counted."
        )
        columns = [self.person, "Assets if kept", "Cash if kept", "Assets if sold", "Cash if sold"]
        return [Table(columns, rows, f"If {sold.sold} were sold", note)]

    def inventory(self) -> list[Layers]:
        """Asset by asset, where the other tables only count them."""
        division, sold = self.division, self.division.if_sold
        most = _MOST_NAMED if sold is None else 3
        portions = [*division.heirs, *(sold.heirs if sold else ())]
        blocks: list[Block] = []
        if any(len(portion.assets) > most for portion in portions):
            worth = {asset.name: asset.worth for asset in self.estate.assets}
            after = {a: p.name for p in (sold.heirs if sold else ()) for a in p.assets}
            wishes, gone = self.estate.wishes, sold and sold.sold
            rows: list[list[Cell]] = [
                [
                    p.name,
                    name,
                    self.cell(worth[name]),
                    "yes" * (name in wishes.get(p.name, ())),
                    *[after.get(name, "sold" * (name == gone))] * bool(sold),
                ]
                for p in division.heirs
                for name in p.assets
            ]
            columns = [self.person, "Asset", "Value", "Wished for"]
            columns += [f"If {sold.sold} were sold"] if sold else []
            blocks.append(Table(columns, rows, "The assets one by one"))
        currency = self.estate.currency
        shares = [
            (p.name, p.value, f"of {with_unit(show(p.due), currency * is_sign(currency))} due")
            for p in division.heirs[:40]
        ]
        title, caption = "Assets against dues", "The rest of each due is settled in cash."
        chart = charts.value_chart(title, caption, "Value of the assets", shares)
        return [Layers(blocks, lambda: [*blocks, chart])]

    def ties(self) -> list[Block]:
        result, lines = self.result, []
        if result is None or result.assignment is None:
            return []
        assignment = result.assignment
        alike: dict[str, list[str]] = {}
        for asset, people in (result.contested or {}).items():
            others = [name for name in people if name != assignment.holder_of(asset)]
            alike.setdefault(" or ".join(others), []).append(asset)
        for who, assets in alike.items():
            named = f"{'Any of ' * (len(assets) > 1)}{join_names(assets)}"
            lines.append(f"{named} could go to {who} instead, in exchange for others if need be.")
        if len(lines) > _MOST_CONTESTED:
            count = sum(map(len, alike.values()))
            lines = [f"At least {count:,} assets could go to someone else. The JSON lists them."]
        elif not result.contested_complete:
            lines += [
                f"{join_names(names)} could trade all their assets." for names in result.twins
            ]
            lines += [f"{join_names(names)} are of equal value." for names in result.swaps]
        if not (lines or result.tied):
            return []
        opening = "Another division is just as good on every count."
        if result.tied is False and not result.twins:
            opening = "Other divisions that are as good only swap assets of equal value."
        if result.seed is None:
            opening += " The one above was not chosen by lot. To draw lots, agree on a seed."
        elif result.draw_size or not result.tied:
            opening += f" The one above was drawn by lot, with the seed {result.seed}."
        else:
            opening += (
                f" The one above was drawn with the seed {result.seed}, but they could not all be "
                "listed, so not all had the same chance."
            )
        listed = [Items(words.at_most(lines, _MOST_CONTESTED))] * bool(lines)
        return [Heading("Ties"), Text(opening), *listed]

    def proof(self) -> Items:
        result, division = self.result, self.division
        if result is None:
            return Items(["No asset has a value to divide, so all follows from the arithmetic."])
        lines = []
        if division.heirs:
            is_least = division.status is Status.OPTIMAL
            lines.append(
                f"No {self.rival} needs less cash paid in."
                if is_least
                else f"The search stopped early. No {self.rival} needs less than "
                f"{self.text(result.score_bound)} paid in."
            )
            wishes = sum(map(len, self.estate.wishes.values()))
            met = f"It meets {division.wishes_met:,} of {counted(wishes, 'wish', 'wishes')}."
            if wishes and is_least and "wishes" not in result.unproved:
                aside = ", open keepsakes aside" * any(division.keepsakes.values())
                lines.append(f"{met} None with as little paid in meets more{aside}.")
            elif wishes:
                lines.append(f"{met} It is not proved that no more can be met.")
            if is_least and not result.unproved:
                lines.append(
                    "Among those that do as well, it spreads the assets most evenly: whoever gets "
                    "the smallest part of their due in assets gets as much as can be, and so on."
                )
            else:
                lines.append("It is not proved that it spreads the assets most evenly.")
            if is_least and result.tied is None:
                lines.append("It is not known whether another division is just as good.")
            meanings = words.meanings(result.require, result.election)
            lines += [
                f"It meets the test {self.labelled(n, f'“{meanings[n]}”')}" for n in result.require
            ]
            kept = [f"It keeps the rule: {rule.meaning}" for rule in self.estate.rules]
            lines += words.at_most(kept, 40)
        elif division.status is Status.INFEASIBLE:
            lines.append(f"No division meets {self.demands}.")
        else:
            lines.append("Nothing was proved in the time allowed.")
        if result.certificate is not None:
            proves = (
                "that less cannot be paid in" if division.heirs else "that there is no division"
            )
            is_whole = not {"optimality", "infeasibility"}.isdisjoint(result.certificate["covers"])
            lines.append(
                f"The saved JSON has a certificate {proves}. Anyone can check it, with the dues "
                "and the payments, by wsam verify. It does not cover wishes, evenness or ties."
                if is_whole
                else "The certificate does not cover the status, which rests on your own axiom."
            )
        elif result.certify:
            lines.append("There is no certificate: none was made in time.")
        return Items(lines)


def figures(division: Division) -> Document:
    """All that follows from the estate and from who gets the assets of value."""
    return {
        "status": str(division.status),
        **both("net_estate", division.net_estate),
        **both("paid_in", division.paid_in),
        "wishes_met": division.wishes_met,
        "keepsakes": list(division.keepsakes),
        "keepsake_wishes": {name: list(people) for name, people in division.keepsakes.items()},
        "heirs": [
            {"name": name, **both("due", due), "assets": list(assets)}
            | both("value", value)
            | both("cash", cash)
            for name, due, assets, value, cash in division.heirs
        ],
        "payments": [
            {"from": payer, "to": payee, **both("amount", amount)}
            for payer, payee, amount in division.payments
        ],
    }


def _search_facts(result: Result | None) -> Document:
    """What a result of ``solve`` has, which is what the stand-alone checker reads."""
    if result is None:
        return {"require": [], "assignment": [], "certificate": None, "election": None}
    document = {
        "require": list(result.require),
        "proof": result.proof,
        "assignment": holders(result.assignment),
        **both("delta", result.delta),
        **both("bound", result.bound),
        **score_facts(result),
        **conflict.facts(result),
        **choices.facts(result),
        "seed": result.seed,
        "certificate": result.certificate,
    }
    return with_election(document, result.election)


def division_document(division: Division, of_the_estate: Document) -> Document:
    sold = division.if_sold
    return {
        "command": "estate",
        **figures(division),
        "if_sold": sold and {"sold": sold.sold, **figures(sold)},
        **of_the_estate,
        **_search_facts(division.result),
    }
