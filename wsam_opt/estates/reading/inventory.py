"""Whether each row of an inventory is an asset, cash, a debt, or only a total of other rows."""

from __future__ import annotations

from collections.abc import Collection
from fractions import Fraction

from wsam_opt.core.exact import show
from wsam_opt.estates.accounts import total
from wsam_opt.estates.reading import words
from wsam_opt.estates.reading.figures import figure
from wsam_opt.formats.cells.headers import has_word
from wsam_opt.formats.cells.vocabulary import label_words
from wsam_opt.formats.faults import Findings, quoted
from wsam_opt.formats.listing import Listing, Record
from wsam_opt.formats.listings.totals import is_labelled

_SAY_WHICH = 'Write asset, cash or debt for it, in a column headed "kind".'
_SUM_WORDS = {"gross", "balance", "estate", "residue", "brutto", "saldo", "solde"}


def sort_rows(listing: Listing, kept: Collection[str], findings: Findings) -> None:
    """Leave each record with its "kind", and a "value" and a "debt" of 0 or more for one piece."""
    rows, sums, default = [], _Sums(), listing.kind.one
    has_headings = listing.is_table and any(map(_heading, listing.records[:1]))
    for record in listing.records:
        if has_headings and (heading := _heading(record)):
            default, sums.section = heading, Fraction(0)
            findings.notice(
                record.place, f"{record.title} is taken as a heading, for rows of kind {heading}."
            )
            continue
        if listing.is_table and _is_total(record, listing, sums, kept, findings):
            continue
        rows.append(record)
        pieces = (record.quantity or 1) if listing.is_per_line else 1
        value, debt = figure(record, "value"), abs(figure(record, "debt"))
        if "value" not in record.cells and debt and _is_only_a_debt(record, listing, default):
            kind, value, debt = "debt", debt, Fraction(0)
        else:
            kind = _kind(record, listing, default, record.key in kept, findings)
            _check(record, kind, value, debt, findings)
        record.cells.update(kind=kind, value=abs(value) / pieces, debt=debt / pieces)
        sums.add(kind, value * record.quantity / pieces, debt * record.quantity / pieces)
        sums.as_typed += value
    listing.records = rows


def _heading(record: Record) -> str | None:
    """The kind of the rows below, where this one is a bare "Assets" or "Liabilities"."""
    is_bare = record.cells.keys() == {"name"}
    return words.meaning(record.name, words.HEADINGS, exactly=True) if is_bare else None


class _Sums:
    """What the rows so far add up to, in each way that a total may be meant."""

    def __init__(self) -> None:
        self.by_kind = dict.fromkeys(("asset", "cash", "debt"), Fraction(0))
        self.secured = self.section = Fraction(0)
        self.as_typed = Fraction(0)  # a spreadsheet's sum of the column, with no quantities
        self.count = 0
        self.has_faults = False

    def add(self, kind: str, value: Fraction, debt: Fraction) -> None:
        self.by_kind[kind] += abs(value)
        self.secured += debt
        self.section += value
        self.count += 1

    @property
    def net(self) -> Fraction:
        assets, cash, debts = self.by_kind.values()
        return assets + cash - debts - self.secured

    def has(self, amount: Fraction) -> bool:
        assets, cash, debts = self.by_kind.values()
        ways = [assets, cash, debts, assets + cash, total(self.by_kind.values()), self.section]
        ways += [self.net, self.net + self.secured, assets - self.secured, debts + self.secured]
        return abs(amount) in map(abs, [*ways, self.as_typed])


def _is_total(
    record: Record, listing: Listing, sums: _Sums, kept: Collection[str], findings: Findings
) -> bool:
    value, label = figure(record, "value"), label_words(record.name)
    sums.has_faults |= record.cells.get("value", 0) is None
    if record.key in kept or "totals" in listing.settings:
        return False
    has_kind = words.meaning(record.cells.get("kind"), words.KINDS)
    is_net = bool(label) and has_word(label[0], "net")
    is_named = is_labelled(record) or (not has_kind and (is_net or {*label} <= _SUM_WORDS))
    adds_up = bool(value) and sums.has(value)
    if is_named and (adds_up or sums.has_faults or "value" not in record.cells):
        findings.notice(record.place, f"{record.title} is left out as a total of other rows.")
        sums.section = Fraction(0)
        return True
    remedy = f"If it is a total, remove it. If not, give --keep-row {record.title}."
    if is_named and "name" in record.cells and not has_kind:
        findings.fault(
            record.place,
            f"{record.title} looks like a total, but {show(value)} is not what the rows above it "
            f"come to, which is {show(sums.net)} net. Check them. {remedy}",
        )
    elif adds_up and not has_kind and sums.count > 2 and value in (sums.net, sums.section):
        findings.notice(
            record.place,
            f"{record.title} is the sum of the rows above it, but is counted. If it is their "
            f"total, give --leave-out {record.title}.",
        )
    return False


def _is_only_a_debt(record: Record, listing: Listing, default: str) -> bool:
    """Rather than an asset with a mortgage, whose value was forgotten."""
    if said := words.meaning(record.cells.get("kind"), words.KINDS, exactly=True):
        return said == "debt"
    column = words.meaning(listing.headers.get("debt"), words.HEADINGS)
    return "debt" in (default, column, words.meaning(record.name, words.KINDS))


def _kind(record: Record, listing: Listing, default: str, is_kept: bool, findings: Findings) -> str:
    typed, place, title = record.cells.get("kind"), record.place, record.title
    said = words.meaning(typed, words.KINDS, exactly=True)
    if figure(record, "value") < 0:
        if (said or default) != "debt":
            findings.notice(place, f"{title} has a negative value, and so counts as a debt.")
        return "debt"
    if said or default == "debt":
        return said or default
    if typed and default == "asset" and listing.headers.get("kind", "").casefold() == '"kind"':
        findings.fault(
            place, f"the kind of {title} is {quoted(typed)}. Write asset, cash or debt instead."
        )
        return "asset"
    hint = words.meaning(typed, words.KINDS) or words.meaning(record.name, words.KINDS)
    if is_kept or hint in (None, "asset", default):
        return default
    if hint == "debt":
        findings.fault(place, f"{title} may be a debt, or something to hand out. {_SAY_WHICH}")
    else:
        findings.notice(place, f"{title} is taken as cash, which can be split. {_SAY_WHICH}")
    return hint or default


def _check(record: Record, kind: str, value: Fraction, debt: Fraction, findings: Findings) -> None:
    place, title = record.place, record.title
    if "value" not in record.cells:
        remedy = f" If it is only a debt, say so. {_SAY_WHICH}" * bool(debt)
        findings.fault(place, f"{title} has no value. Give one, or 0 for a keepsake.{remedy}")
    elif kind != "asset" and (debt or record.cells.keys() & {"fixed", "barred"}):
        findings.fault(
            place,
            f"{title} counts as {'cash' if kind == 'cash' else 'a debt'}, but only an asset can "
            "carry a debt, or be fixed or barred. Make it an asset, or clear those cells.",
        )
    elif (net := record.cells.get("net")) is not None and net != value - debt:
        findings.fault(
            place,
            f"the net value of {title} is not its value less its debt, which is "
            f"{show(value - debt)}. Correct one of the three.",
        )
    elif debt and record.quantity > 1:
        findings.notice(place, f"the debt of {title} is counted like its value, piece by piece.")
