"""From the lines of an estate as they were typed, in any kind of file, to its checked fields."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from wsam_opt.core.names import counted, name_key, suggestion
from wsam_opt.estates.accounts import OWNER, total
from wsam_opt.estates.entries import Amount, Asset, Creditor, Heir
from wsam_opt.estates.reading.figures import figure, read_figures, shares_of
from wsam_opt.estates.reading.inventory import sort_rows
from wsam_opt.formats.cells.numerals import whole_number
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.listing import PARTIES, SEATS, Kind, Listing, Record
from wsam_opt.formats.listings import counting
from wsam_opt.formats.listings.assemble import Group, assemble
from wsam_opt.formats.listings.totals import is_labelled
from wsam_opt.formats.options import Options

_OF_ANYONE = ("wishes", "min_seats", "max_seats")
_OF_AN_ASSET = ("debt", "quantity", "fixed", "barred", "apart", "together", "tags")
HEIRS = Kind("heir", "heirs", "share", ("gifts", *_OF_ANYONE), PARTIES.most, claims=True)
CREDITORS = Kind(
    "creditor",
    "creditors",
    "claim",
    ("rank", *_OF_ANYONE),
    PARTIES.most,
    claims=True,
    options=("heir", "share"),
)
ASSETS = Kind("asset", "assets", "value", _OF_AN_ASSET, SEATS.most, claims=False)


@dataclass
class Lines:
    origin: str
    people: list[Listing] = field(default_factory=list)
    things: list[Listing] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    settings: dict[str, tuple[Place, object]] = field(default_factory=dict)
    currencies: list[tuple[Place, str]] = field(default_factory=list)  # those that headers name


def checked(lines: Lines, options: Options, findings: Findings) -> dict[str, Any]:
    """The fields of an `Estate`. Raises all the faults that were found."""
    if not any(listing.records for listing in lines.people):
        findings.fault(Place(lines.origin), 'there are no "heirs" and no "creditors". List one.')
    if not any(listing.records for listing in lines.things):
        findings.fault(Place(lines.origin), 'there are no "assets". List at least one.')
    if not lines.people or not lines.things:
        raise findings.error()
    listings = [*lines.people, *lines.things]
    gone = _leave_out(listings, options, findings)
    declared = [(at, str(unit)) for key, (at, unit) in lines.settings.items() if key == "currency"]
    currency = read_figures(listings, declared + lines.currencies, options.decimal, findings)
    kept = set(map(name_key, options.keep_row))
    for listing in lines.things:
        counting.read_quantities(listing, findings)
        sort_rows(listing, kept, findings)
    creditors, heirs = _people(lines.people, kept, findings)
    shares = shares_of(heirs, lines.people[-1].amount_header, findings)
    things = [record for listing in lines.things for record in listing.records]
    rows = {k: [r for r in things if r.cells["kind"] == k] for k in ("asset", "cash", "debt")}
    people = _merged(lines.people, HEIRS if heirs else CREDITORS, [*creditors, *heirs], gone)
    assets = _merged(lines.things, ASSETS, rows["asset"], gone)
    counting.multiply(assets, None, findings)
    owned = assets.records
    assets.records = owned or [Record(Place(""), {"name": "(no asset)"}, amount=Fraction(1))]
    ranks = [_rank(record, findings) for record in creditors]
    roster = assemble(people, assets, findings, lines.groups)
    fields = {
        "creditors": tuple(
            Creditor(name, figure(record, "claim"), rank)
            for name, record, rank in zip(roster.parties, creditors, ranks, strict=False)
        ),
        "heirs": tuple(
            Heir(name, share, figure(record, "gifts"))
            for name, record, share in zip(
                roster.parties[len(creditors) :], heirs, shares, strict=True
            )
        ),
        "assets": tuple(
            Asset(name, figure(record, "value"), figure(record, "debt"))
            for name, record in zip(roster.seats, owned, strict=False)
        ),
        "cash": tuple(_amount(record, "Cash") for record in rows["cash"]),
        "debts": tuple(_amount(record, "Debt") for record in rows["debt"]),
    }
    if odd := [r for r in things if any((100 * figure(r, f)) % 1 for f in ("value", "debt"))]:
        findings.notice(
            odd[0].place, f"{odd[0].title} has a part of a cent, which the statement rounds."
        )
    texts = {key: str(lines.settings.get(key, ("", ""))[1]) for key in ("title", "source")}
    return {
        **fields,
        **texts,
        "currency": currency,
        "roster": roster,
        "reading": findings.without_folders(_reading(listings, findings)),
        "notices": tuple(map(findings.without_folders, findings.notices)),
    }


def _leave_out(listings: Sequence[Listing], options: Options, findings: Findings) -> set[str]:
    known = {record.key: record.name for listing in listings for record in listing.records}
    for option, names in (("--leave-out", options.leave_out), ("--keep-row", options.keep_row)):
        for name in (name for name in names if name_key(name) not in known):
            remedy = suggestion(name, known.values())
            findings.fault(Place(option), f"{quoted(name)} names no row. {remedy}")
    gone = set(map(name_key, options.leave_out))
    for listing in listings:
        for record in (record for record in listing.records if record.key in gone):
            findings.notice(record.place, f"{record.title} is left out, as asked.")
        listing.records = [record for record in listing.records if record.key not in gone]
    return gone


def _people(
    listings: Sequence[Listing], kept: set[str], findings: Findings
) -> tuple[list[Record], list[Record]]:
    """The creditors, and the heirs."""
    creditors: list[Record] = []
    heirs: list[Record] = []
    for listing in listings:
        if listing.is_table and "totals" not in listing.settings:
            _drop_total(listing, kept, findings)
        for record in listing.records:
            cells, place, title = record.cells, record.place, record.title
            is_creditor = listing.kind is CREDITORS or "claim" in cells
            (creditors if is_creditor else heirs).append(record)
            for key in ("share", "gifts", "claim"):
                if figure(record, key) < 0:
                    verb = "are" if key == "gifts" else "is"
                    remedy = " What they owe the estate is an asset." * (key == "claim")
                    findings.fault(
                        place, f"the {key} of {title} {verb} below zero. Give 0 or more.{remedy}"
                    )
            if is_creditor and "claim" not in cells:
                findings.fault(place, f"{title} has no claim. Give what they are owed.")
            elif is_creditor and (figure(record, "share") or figure(record, "gifts")):
                findings.fault(
                    place,
                    f"{title} has a claim, and also a share or gifts. List them twice, under two "
                    "names: once as a creditor, and once as an heir.",
                )
    for record in () if heirs else creditors:
        if record.key == name_key(OWNER):
            findings.fault(
                record.place, f'"{OWNER}" stands for whoever gets the rest. Use another name.'
            )
    return creditors, heirs


def _drop_total(listing: Listing, kept: set[str], findings: Findings) -> None:
    if len(listing.records) < 2:
        return
    *others, last = listing.records
    if last.key in kept or not is_labelled(last):
        return
    amount = listing.kind.amount
    if figure(last, amount) == total(figure(record, amount) for record in others):
        findings.notice(last.place, f"{last.title} is left out as the total of the other rows.")
        listing.records.pop()
    elif "name" in last.cells:
        findings.fault(
            last.place,
            f"{last.title} looks like a total, but is not the sum of the rows above it. Check "
            f"them. If it is a total, remove it. If not, give --keep-row {last.title}.",
        )
        listing.records.pop()


def _merged(parts: Sequence[Listing], kind: Kind, records: list[Record], gone: set[str]) -> Listing:
    """One listing of them all, with every amount 1: only its names and rules will be read."""
    for record in records:
        record.amount = Fraction(1)
    aliases: dict[str, list[str]] = {key: [] for key in gone}
    return replace(
        parts[0], kind=kind, records=records, aliases=aliases, settings={}, is_per_line=False
    )


def _rank(record: Record, findings: Findings) -> int:
    rank = whole_number(record.cells.get("rank", 1))
    if not rank:
        findings.fault(
            record.place,
            f"the rank of {record.title} is {quoted(record.cells['rank'])}. Give 1 for those who "
            "come first, 2 for the next, and so on.",
        )
    return rank or 1


def _amount(record: Record, unnamed: str) -> Amount:
    return Amount(record.name.strip() or unnamed, figure(record, "value") * record.quantity)


def _reading(listings: Sequence[Listing], findings: Findings) -> str:
    sentences = []
    for listing in (listing for listing in listings if listing.is_table):
        columns = [
            header if header.casefold() == f'"{key}"' else f"{header} as {key}"
            for key, header in listing.headers.items()
        ]
        rows = counted(len(listing.records), "row")
        sentences.append(f"{rows} from {listing.origin} (columns {', '.join(columns)}).")
    if findings.unused:
        sentences.append(f"Not used: {'; '.join(findings.unused)}.")
    return " ".join(sentences)
