"""An estate before it is divided: the net estate line by line, and what each person is due."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from wsam_opt.core.names import join_names
from wsam_opt.estates.accounts import money, sharing_heirs, to_cents, total
from wsam_opt.estates.estate import Estate
from wsam_opt.report.page import Block, Cell, Layers, Page, Shown, Table

_MOST_ON_SCREEN = 12  # assets, before they are summed up in one line


class Accounts:
    """The parts of a page that do not depend on who gets which asset."""

    def __init__(self, estate: Estate, dues: Sequence[Fraction] = ()) -> None:
        """``dues`` are in cents, where a division has rounded them already."""
        self.estate, exact = estate, estate.dues
        self.dues = dict(zip(exact, dues or to_cents(list(exact.values())), strict=True))

    def text(self, amount: Fraction) -> str:
        return money(amount, self.estate.currency)

    def cell(self, amount: Fraction) -> Shown:
        return Shown(amount, self.text(amount))

    def net_estate(self) -> Layers:
        is_long = len(self.estate.assets) > _MOST_ON_SCREEN
        return Layers([self._net_table(is_long)], lambda: [self._net_table(False)])

    def _net_table(self, is_summed: bool) -> Table:
        estate = self.estate
        lines: list[tuple[str, str, Fraction]] = []
        for name, value, debt in estate.assets:
            lines.append((name, "asset" if value > debt else "keepsake", value))
            lines += [(f"Owed on {name}", "debt", -debt)] * bool(debt)
        if is_summed:
            worth = total(amount for *_, amount in lines)
            lines = [(f"{len(estate.assets):,} assets, less what is owed on them", "asset", worth)]
        lines += [(name, "cash", value) for name, value in estate.cash]
        lines += [(name, "debt", -value) for name, value in estate.debts]
        amounts = to_cents([amount for *_, amount in lines])
        rows: list[list[Cell]] = [
            [name, kind, self.cell(amount)]
            for (name, kind, _), amount in zip(lines, amounts, strict=True)
        ]
        rows.append(["Net estate", "", self.cell(total(amounts))])
        notes = []
        if any(asset.debt and asset.worth for asset in estate.assets):
            notes.append("Whoever takes an asset takes on what is owed on it.")
        notes += [
            f"The estate pays the {self.text(asset.shortfall)} owed on {asset.name} beyond its "
            "value, and the rest goes with it."
            for asset in estate.assets
            if asset.shortfall
        ]
        return Table(["Item", "Kind", "Amount"], rows, "The net estate", " ".join(notes))

    def what_is_due(self) -> list[Block]:
        estate, blocks = self.estate, list[Block]()
        if estate.creditors:
            rows: list[list[Cell]] = [
                [name, rank, *map(self.cell, (claim, self.dues[name], claim - self.dues[name]))]
                for name, claim, rank in estate.creditors
            ]
            rest = total(list(self.dues.values())[len(rows) :])
            note = (
                "Each rank is paid in full before the next. The rank at which the estate runs out "
                f"shares what is left by its claims. That leaves {self.text(rest)} for the "
                f"{'heirs' if estate.heirs else 'owner'}."
            )
            columns = ["Creditor", "Rank", "Claim", "Due", "Unpaid"]
            blocks.append(Table(columns, rows, "What each creditor is due", note))
        return [*blocks, self._heirs_table()] if estate.heirs else blocks

    def _heirs_table(self) -> Table:
        heirs, exact = self.estate.heirs, self.estate.dues
        rest = total(exact[heir.name] for heir in heirs)
        sharing, _ = sharing_heirs(heirs, rest)
        gifts, shares = total(h.gifts for h in sharing), total(h.share for h in sharing)
        has_gifts = any(heir.gifts for heir in heirs)
        rows: list[list[Cell]] = []
        for heir in heirs:
            due = self.dues[heir.name]
            part = self.cell(due + heir.gifts) if heir in sharing else Shown(None, "drops out")
            steps = [part, self.cell(heir.gifts)] * has_gifts
            rows.append([heir.name, Shown(heir.share, str(heir.share)), *steps, self.cell(due)])
        notes = []
        if gifts:
            notes.append(
                f"The shares are of {self.text(rest + gifts)}: the {self.text(rest)} for the "
                f"heirs, plus {self.text(gifts)} of earlier gifts. Each heir's own gifts are then "
                "taken off."
            )
        if out := [heir.name for heir in heirs if heir not in sharing]:
            notes.append(
                f"The gifts to {join_names(out, 20)} are more than their share would be. They are "
                "kept, and are left out of the sum, as is that share. The other shares, "
                f"{shares} together, then stand for the whole."
            )
        columns = ["Heir", "Share", *["Share is worth", "Earlier gifts"] * has_gifts, "Due"]
        return Table(columns, rows, "What each heir is due", " ".join(notes))

    def page(self, lead: str, blocks: Sequence[Block | Layers]) -> Page:
        return Page(self.estate.title or "Division of an estate", lead, blocks)


def estate_page(estate: Estate) -> Page:
    accounts = Accounts(estate)
    lead = f"The net estate is {accounts.text(estate.net_estate)}. It is not yet divided."
    return accounts.page(lead, [accounts.net_estate(), *accounts.what_is_due()])
