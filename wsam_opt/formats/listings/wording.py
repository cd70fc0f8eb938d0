"""The unit and the nouns of a file: as it states them, or as its cells and headers show them."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from wsam_opt.core.labels import USUAL_NOUNS, read_nouns, read_unit
from wsam_opt.errors import InputError
from wsam_opt.formats.cells.numerals import PERCENT, currency
from wsam_opt.formats.cells.vocabulary import label_words, words
from wsam_opt.formats.faults import Findings
from wsam_opt.formats.listing import Listing

# Only these are taken from a header: "Name" or "Description" says nothing of what is listed.
_PARTY_NOUNS = """party/parties group faction caucus coalition list heir beneficiary/beneficiaries
    legatee state country/countries partner shareholder claimant recipient team agent
    Partei/Parteien Fraktion/Fraktionen Gruppe/Gruppen Erbe/Erben parti groupe héritier partido
    grupo heredero partito/partiti gruppo/gruppi partij/partijen fractie"""
_SEAT_NOUNS = """seat chair chairmanship post position role office portfolio committee
    ministry/ministries department asset item property/properties lot job task duty/duties
    Ausschuss/Ausschüsse Ressort Gremium/Gremien Amt/Ämter Posten/Posten Sitz/Sitze poste
    commission portefeuille cargo puesto comisión/comisiones incarico/incarichi commissie"""
_MEASURES = ("hours", "days", "members", "points", "staff", "acres", "ha", "m²", "kg")
_MULTIPLE = re.compile(r"(.+?) ?(k|m|bn|thousands?|millions?|billions?|['’]?000s?)", re.IGNORECASE)
_UNKNOWN_CURRENCY = "¤"


def wording(parties: Listing, seats: Listing, findings: Findings) -> dict[str, Any]:
    """The keywords ``unit`` and ``nouns`` of the election."""
    found: dict[str, Any] = {"unit": _unit(seats), "nouns": ()}
    if not parties.is_saved:
        nouns = _noun(parties, _PARTY_NOUNS), _noun(seats, _SEAT_NOUNS)
        found["nouns"] = [noun or usual for noun, usual in zip(nouns, USUAL_NOUNS, strict=True)]
    readers: dict[str, Callable[[object], object]] = {"unit": read_unit, "nouns": read_nouns}
    for key, (place, stated) in (seats.settings | parties.settings).items():
        try:
            found |= {key: readers[key](stated)} if key in readers else {}
        except InputError as error:
            findings.notice(place, f'"{key}" is not used. {error}')
    return found


def _noun(listing: Listing, known: str) -> str:
    """The first of the known nouns that the header of the names has, in either number."""
    header = set(label_words(listing.headers.get("name", "").partition('" and "')[0]))
    for noun in known.split():
        one, _, many = noun.partition("/")
        if header & {*words(one), *words(many or f"{one}s")}:
            return one if many.endswith("ies") else noun
    return ""


def _unit(seats: Listing) -> str:
    """The header comes first, since it may say "£ million" above cells that say "£"."""
    header = str(seats.amount_header)
    asides = re.findall(r"(?:[(\[]|\bin |, )([^()\[\]]+)", header)
    for text in (*asides, *header.split()[-1:]):
        text = text.strip().removeprefix("in ")
        if text in asides and text.lower() in _MEASURES:
            return text.lower()
        if sign := currency(text):
            return text if sign.isalpha() else _spelled(sign)
        if (scaled := _MULTIPLE.fullmatch(text)) and (sign := currency(scaled[1])):
            multiple = "thousand" if "000" in scaled[2] else scaled[2]
            return f"{_spelled(sign)}{' ' * (len(multiple) > 2 or len(sign) > 1)}{multiple}"
    units = (record.numeral.unit for record in seats.records if record.numeral)
    unit = next(filter(None, units), "")
    return "" if unit in (PERCENT, _UNKNOWN_CURRENCY) else _spelled(unit)


def _spelled(unit: str) -> str:
    """Cells give their units in lower case."""
    if unit.isascii() and unit != "lei" and (len(unit) == 3 or "$" in unit or unit in ("dm", "tl")):
        return unit.upper()
    return unit.capitalize() if unit in ("kč", "ft", "rs") else unit
