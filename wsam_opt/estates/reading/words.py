"""The words that the tables of an estate use, in English and the main European languages."""

from __future__ import annotations

import re
from collections.abc import Mapping

from wsam_opt.formats.cells.labels import CASH, DEBTS
from wsam_opt.formats.cells.numerals import currency
from wsam_opt.formats.cells.vocabulary import label_words, words

Terms = Mapping[str, frozenset[str]]


def _terms(text: str) -> frozenset[str]:
    return frozenset("".join(words(term)) for term in text.split())


_DEBT = _terms(" ".join(DEBTS))
KINDS: Terms = {
    "debt": _DEBT
    | _terms(
        """expense expenses costs bill bills invoice funeral tax taxes fees credit-card Kosten
        Beerdigung Bestattungskosten Beerdigungskosten Rechnung Steuer frais gastos spese"""
    ),
    "cash": _terms(" ".join(CASH))
    | _terms("money account accounts deposit deposits compte cuenta conto"),
    "asset": _terms(
        """asset assets keepsake keepsakes item items property inventory Vermögenswert Vermögen
        Gegenstand Aktiva Inventar Nachlass actif actifs bien biens inventaire activo bienes
        inventario attivo bene beni bezit bezittingen ativo tillgång"""
    ),
}
# Only words that are hardly the name of one thing whose value was forgotten.
HEADINGS: Terms = {
    "asset": _terms("assets Aktiva Vermögen Vermögenswerte actif biens activo bienes bezittingen"),
    "cash": _terms("cash accounts bank-accounts Konten Bankguthaben comptes cuentas"),
    "debt": _terms(
        """debts liabilities less-debts less-liabilities debts-and-liabilities debts-and-expenses
        expenses Passiva Schulden Verbindlichkeiten passif dettes pasivo deudas debiti"""
    ),
}
OF_PEOPLE: Terms = {
    "gifts": _terms(
        """gift gifts advance advances advancement advancements received Schenkung Schenkungen
        Vorempfang Vorempfänge Zuwendung Zuwendungen donation donations donación donaciones
        donazione donazioni schenking schenkingen doação darowizna"""
    ),
    "rank": _terms("rank ranks priority class Rang rango priorité prioridad grado"),
    "claim": _terms(
        "claim claims claimed owed Forderung Forderungen créance crédito credito vordering"
    ),
}
OF_THINGS: Terms = {
    "kind": _terms("kind type category Art Typ Kategorie catégorie nature tipo categoría soort"),
    "debt": _DEBT | _terms("outstanding lien encumbrance Belastung Restschuld"),
}
CURRENCY: Terms = {"currency": _terms("currency Währung devise monnaie moneda valuta moeda waluta")}
CREDITORS: Terms = {
    "creditor": _terms(
        """creditor creditors Gläubiger créancier créanciers acreedor acreedores creditore creditori
        schuldeiser schuldeisers credor credores wierzyciel"""
    )
}


def meaning(cell: object, terms: Terms, *, exactly: bool = False) -> str | None:
    """The first meaning that the label has, as a whole or else in one of its words.

    >>> meaning("Bank loan", KINDS), meaning("Bank loan", KINDS, exactly=True)
    ('debt', None)
    """
    label = label_words(cell) if isinstance(cell, str) else ()
    label = ("cash",) if label == ("bank",) else label  # but not "Bank shares"
    said = {"".join(label), *(() if exactly else label)}
    return next((name for name, known in terms.items() if said & known), None)


def currency_in(header: object) -> str:
    """The currency that a header such as "Value (£)" names, or nothing."""
    parts = re.split(r"[\s()\[\],/_]+", str(header))
    return next(filter(None, map(currency, parts)), "")
