"""The order in which two listings become an election, whatever kind of file they came from."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from wsam_opt.core.adjustments import above_threshold, names_to_leave_out, percent
from wsam_opt.core.exact import exact_text, show
from wsam_opt.core.names import counted, name_key, suggestion
from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.formats.cells.labels import Aside
from wsam_opt.formats.cells.numerals import PERCENT, Mark
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.listing import SEATS, Listing, Record
from wsam_opt.formats.listings import amounts, counting, debts
from wsam_opt.formats.listings.assemble import Group, assemble
from wsam_opt.formats.listings.screening import Screen
from wsam_opt.formats.options import Options


def election_from_listings(
    parties: Listing,
    seats: Listing,
    options: Options,
    findings: Findings,
    groups: Iterable[Group] = (),
) -> Election:
    """Raises all the faults that were found, or else warns of the notices."""
    kept = _kept(options.keep_row, [parties, seats])
    unmet = _mark_left_out(options.leave_out, parties, seats)
    is_screened = seats.is_table and not seats.is_saved and "totals" not in seats.settings
    if is_screened:
        debts.refuse_named_debts(seats, kept, findings)
    settle([parties, seats], options.decimal, kept, findings)
    if is_screened:
        debts.refuse_subtracted_rows(seats, kept)
    counting.multiply(seats, options.quantity, findings)
    if unmet and not findings.has_faults:  # such as "Coin 3", which has only now been numbered
        _mark_left_out(unmet, parties, seats, is_last_chance=True)
        Screen(seats, kept, findings).drop_aside()
    tiebreak = options.tiebreak
    if tiebreak is None:
        tiebreak = _second_figures(parties, options.decimal, findings)
    if findings.has_faults:
        assemble(parties, seats, findings, groups)  # which adds the faults in names, and raises
    sums = [_sum_text(listing) for listing in (parties, seats)]
    if options.threshold is not None:
        _apply_threshold(parties, options.threshold, findings)
    election = assemble(parties, seats, findings, groups, tiebreak)
    findings.give_notices()
    return election._replaced(
        reading=findings.without_folders(_reading([parties, seats], sums, findings)),
        notices=(*findings.earlier, *map(findings.without_folders, findings.notices)),
    )


def settle(
    listings: Sequence[Listing], decimal: Mark | None, kept: Collection[str], findings: Findings
) -> None:
    """Leave each listing with the rows that it is about, and each row with an amount or a fault."""
    holders = {
        name_key(str(cell))
        for listing in listings
        for field in ("holder", "fixed")
        for cell in {str(record.cells.get(field, "")) for record in listing.records}
    }
    screens = [Screen(listing, kept, findings) for listing in listings]
    for listing, screen in zip(listings, screens, strict=True):
        screen.label(holders)
        counting.read_quantities(listing, findings)
    amounts.read_amounts(listings, decimal, findings)
    for listing, screen in zip(listings, screens, strict=True):
        if listing.adds_up:
            if listing.headers.get("name"):  # in rows, a subtotal stands among its terms
                screen.drop_totals()
            amounts.check_amounts(listing, findings)
            counting.add_up(listing, findings)
        screen.drop_totals()
        screen.drop_aside()
        amounts.check_amounts(listing, findings)
        amounts.check_size(listing, findings)


def equal_seats(count: int, parties: Listing, replaced: str, findings: Findings) -> Listing:
    """Seats of weight 1. ``replaced`` is where other seats were listed, if anywhere."""
    if replaced:
        for record in parties.records:
            record.cells.pop("wishes", None)
        parties.settings.pop("max_changes", None)
        findings.notice(
            Place(replaced),
            "these seats are not used, nor any holders, wishes and rules about them, since --seats "
            "takes their place.",
        )
    place = Place("--seats")
    records = [Record(place, {"name": n, SEATS.amount: 1}) for n in range(1, count + 1)]
    return Listing(SEATS, "--seats", records)


def _kept(names: Sequence[str], listings: Sequence[Listing]) -> set[str]:
    known = {r.key: r.name for listing in listings for r in listing.records} if names else {}
    for name in names:
        if name_key(name) not in known:
            raise InputError(
                f"--keep-row {quoted(name)} names no row. {suggestion(name, known.values())}"
            )
    return set(map(name_key, names))


def _mark_left_out(
    names: Sequence[str], parties: Listing, seats: Listing, is_last_chance: bool = False
) -> list[str]:
    """Returns the names that fit no row yet."""
    names = [name for name in names if name_key(name) not in parties.aliases]
    if not names:
        return []
    known = [[record.name for record in listing.records] for listing in (parties, seats)]
    keys = {name_key(name) for listed in known for name in listed}
    unmet = [] if is_last_chance else [name for name in names if name_key(name) not in keys]
    found = names_to_leave_out([name for name in names if name not in unmet], *known)
    for listing, gone in zip((parties, seats), found, strict=True):
        for record in listing.records if gone else ():
            if record.key in gone:
                record.aside = Aside.ASKED
    return unmet


def _second_figures(
    parties: Listing, decimal: Mark | None, findings: Findings
) -> list[Fraction | None] | None:
    if not any("tiebreak" in record.cells for record in parties.records):
        return None
    records = [Record(record.place, record.cells) for record in parties.records]
    figures = replace(parties, kind=parties.kind._replace(amount="tiebreak"), records=records)
    amounts.read_amounts([figures], decimal, findings, beside=parties)
    return [record.amount for record in records]


def _apply_threshold(parties: Listing, threshold: object, findings: Findings) -> None:
    names = tuple(record.name for record in parties.records)
    votes = tuple(record.amount or Fraction(0) for record in parties.records)
    votes, notice = above_threshold((names, votes), threshold, parties.whole)
    for record, count in zip(parties.records, votes, strict=True):
        record.amount = count
    findings.notice(Place(""), notice)


def _sum_text(listing: Listing) -> str:
    by_denominator: dict[int, int] = {}  # adding 100,000 fractions one by one is slow
    for record in listing.records:
        top, bottom = (record.amount or 0).as_integer_ratio()
        by_denominator[bottom] = by_denominator.get(bottom, 0) + top
    total = sum((Fraction(top, bottom) for bottom, top in by_denominator.items()), Fraction(0))
    first = listing.records[0].numeral
    if first and first.unit == PERCENT:
        return percent(total)
    exact = exact_text(total)
    return show(total, 4 if "/" in exact else len(exact.partition(".")[2]))


def _reading(listings: Sequence[Listing], sums: Sequence[str], findings: Findings) -> str:
    """What was read, in a sentence or two."""
    sentences = []
    for listing, total in zip(listings, sums, strict=True):
        kind = listing.kind
        columns = [
            header if header.casefold() == f'"{field}"' else f"{header} as {field}"
            for field, header in listing.headers.items()
        ]
        whence = f"{listing.origin} (columns {', '.join(columns)})" if columns else listing.origin
        sentences.append(
            f"{counted(len(listing.records), kind.one, kind.many)} from {whence}, "
            f"total {kind.amount} {total}."
        )
    if findings.unused:
        sentences.append(f"Not used: {'; '.join(findings.unused)}.")
    return " ".join(sentences)
