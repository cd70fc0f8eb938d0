"""The words that tables use, in English and the main European languages."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

_LONGEST_LABEL = 80
_UNDECOMPOSED = str.maketrans({"ł": "l", "ø": "o", "æ": "ae", "đ": "d", "ı": "i"})


def words(text: str) -> tuple[str, ...]:
    """The words of a label, without case or accents.

    >>> words("Größe (Mitglieder)"), words("min_seats")
    (('grosse', 'mitglieder'), ('min', 'seats'))
    """
    plain = text.casefold()
    if not plain.isascii():
        letters = unicodedata.normalize("NFKD", plain.translate(_UNDECOMPOSED))
        plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(re.findall(r"[^\W_]+", plain))


def _keys(terms: str) -> tuple[str, ...]:
    return tuple("".join(words(term)) for term in terms.split())


# Within a field, earlier lines win over later ones where a table has columns for both.
_SYNONYMS: dict[str, tuple[str, ...]] = {
    "party": (
        """party parties party-name political-party group groups political-group faction caucus
        parliamentary-group heir heirs beneficiary beneficiaries legatee Partei Parteien Fraktion
        Fraktionen Gruppe Erbe Erben Erbin Miterbe Wahlvorschlag parti partis groupe groupes
        groupe-politique héritier héritiers bénéficiaire partido partidos grupo grupos heredero
        herederos candidatura partito partiti gruppo gruppi erede eredi partij partijen fractie
        fracties erfgenaam erfgenamen herdeiro herdeiros partia partie klub komitet spadkobierca
        partier grupp arvinge arving puolue perillinen strana frakce dědic párt frakció örökös
        partid grup moștenitor stranka partija erakond κόμμα партия партія""",
        """list Liste lista lijst coalition member-state state country agent partner shareholder
        claimant recipient team""",
    ),
    "votes": (
        """votes vote ballots voters vote-count Stimmen Stimme Stimmenzahl Zweitstimmen
        Wählerstimmen voix suffrages votos voti stemmen głosy głosów röster stemmer äänet hlasy
        hlasů szavazat szavazatok voturi glasovi balsai balsis hääled ψήφοι голоса голоси""",
        """MPs MEPs deputies councillors delegates mandates strength population Mandate
        Abgeordnete Fraktionsstärke députés élus diputados concejales deputati deputados mandaty
        mandat mandater mandáty""",
    ),
    "share": (
        """share shares entitlement stake fraction portion proportion percent percentage pct
        Anteil Anteile Erbteil Erbanteil Erbquote Quote Stimmenanteil Prozent part parts quote-part
        pourcentage cuota parte porcentaje participación percentuale aandeel erfdeel quinhão
        percentagem udział andel procent osuus podíl arány cotă""",
        "quota",
    ),
    "members": (
        """members member membership Mitglieder Mitgliederzahl membres effectif effectifs miembros
        membri componenti leden membros członkowie członków ledamöter medlemmar medlemmer jäsenet
        členové členů tagok μέλη""",
    ),
    "seat": (
        """seat seat-name committee committees asset assets portfolio portfolios ministry
        ministries department departments post posts office Sitz Ausschuss Ausschüsse Ressort
        Ressorts Gremium Amt Ämter Posten Ministerium Vermögenswert Vermögensgegenstand Gegenstand
        Nachlassgegenstand siège commission commissions comité poste postes portefeuille ministère
        bien biens actif actifs escaño comisión comisiones cargo cargos puesto cartera ministerio
        bienes activo seggio commissione commissioni incarico carica assessorato ministero bene
        beni zetel commissie commissies functie bezit bezitting assento cadeira comissão comissões
        pasta pelouro bem bens ativo komisja komisje stanowisko resort składnik utskott nämnd
        tillgång udvalg utvalg valiokunta výbor bizottság comisie επιτροπή комитет комітет""",
        """item items position positions role roles property object lot job task chair
        chairmanship Objekt Vorsitz objet objeto oggetto""",
    ),
    "seats": ("seats Sitze sièges escaños seggi zetels assentos lugares cadeiras miejsca platser",),
    "weight": (
        """weight weights weighting Gewicht Gewichte Gewichtung poids pondération peso pesos pesi
        ponderación gewichten waga wagi vikt vægt vekt paino váha súly pondere βάρος вес вага""",
        """value values worth valuation appraisal Wert Werte Verkehrswert Schätzwert Marktwert
        valeur valeurs estimation valor valores valore valori waarde wartość värde værdi verdi arvo
        hodnota érték valoare αξία стоимость size sizes Größe Groesse taille tamaño dimensione
        dimensioni grootte omvang tamanho dimensão rozmiar wielkość storlek størrelse koko velikost
        méret budget Haushalt Etat presupuesto bilancio begroting orçamento budżet""",
        """amount price cost points score importance Betrag Preis Punkte montant prix importe
        precio puntos importo prezzo punti bedrag prijs punten montante preço kwota cena belopp""",
    ),
    "name": (
        """name names Bezeichnung nom noms nombre nome naam nazwa namn navn nimi název jméno név
        nume όνομα название назва""",
        "title label description Titel Beschreibung libellé intitulé désignation descripción",
    ),
    "holder": (
        """holder holders present-holder current-holder held-by incumbent Inhaber Inhaberin
        Amtsinhaber titulaire détenteur titular titolare houder posiadacz innehavare indehaver
        haltija držitel""",
        """owner assigned-to chair chaired-by chair-party Vorsitz Besitzer Eigentümer présidence
        presidencia presidenza voorzitter eigenaar przewodniczący ordförande""",
    ),
    "fixed": ("fixed fix fixed-to promised promised-to fest festgelegt fixé fijo fisso vast fixo",),
    "barred": (
        """barred bar barred-parties excluded forbidden ausgeschlossen gesperrt exclu exclus
        interdit excluido excluidos escluso esclusi uitgesloten wykluczone""",
    ),
    "apart": ("apart keep-apart kept-apart getrennt séparé séparés separado separati gescheiden",),
    "together": ("together keep-together kept-together gemeinsam ensemble juntos insieme samen",),
    "tags": ("tags tag Schlagworte Schlagwörter étiquettes etiquetas etichette",),
    "quantity": (
        """quantity quantities qty pcs pieces Menge Stück Stückzahl Stk quantité qté cantidad
        quantità qtà quantidade hoeveelheid stuks ilość sztuk kpl množství darab""",
    ),
    "tiebreak": ("tiebreak tiebreaker départage desempate spareggio",),
    "min_seats": (
        """min-seats minimum-seats min minimum at-least Mindestsitze min-Sitze mindestens
        min-sièges sièges-min mínimo minimo min-zetels""",
    ),
    "max_seats": (
        """max-seats maximum-seats max maximum at-most Höchstsitze max-Sitze höchstens max-sièges
        sièges-max máximo massimo max-zetels""",
    ),
    "wishes": (
        """wishes wish wants preferences Wünsche Wunsch Wuensche souhaits vœux voeux deseos
        preferencias desideri preferenze wensen desejos życzenia önskemål""",
    ),
}
# These give no column a role by themselves. They tell between readings that the figures allow.
_HINTS: dict[str, tuple[str, ...]] = {
    "area": (
        """district ward precinct constituency polling-station station division Wahlkreis
        Wahlbezirk Stimmbezirk Wahllokal Bezirk Sprengel circonscription bureau-de-vote bureau
        distrito circunscripción mesa sección sezione collegio circoscrizione stembureau kieskring
        okręg obwód valkrets valdistrikt vaalipiiri okrsek""",
        """region province county city town municipality area canton Land Bundesland Kreis Gemeinde
        Stadt Ort Kanton région commune ville provincia municipio regione comune gemeente provincie
        gmina kommun kommune""",
    ),
    "candidate": (
        """candidate candidates nominee Kandidat Kandidatin Bewerber Bewerberin candidat candidato
        candidata kandidaat kandydat ehdokas jelölt""",
    ),
    "occasion": (
        """ballot vote Stimme voto stem głos hlas röst stemme ääni""",
        """year date election round Jahr Datum Wahlgang année tour año vuelta anno turno jaar
        ronde ano rok tura år""",
    ),
    "heir": (
        """heir heirs beneficiary beneficiaries legatee recipient bequeathed bequest left-to goes-to
        Erbe Erben Erbin Miterbe Begünstigter Begünstigte Vermächtnis héritier héritiers
        bénéficiaire légataire heredero herederos beneficiario erede eredi erfgenaam begunstigde
        herdeiro spadkobierca arvinge arving perillinen dědic örökös""",
    ),
    "given": ("assigned allocated allotted zugeteilt zugewiesen attribué asignado assegnato",),
    "now": (
        """now current currently present holds held has aktuell derzeit hält actuel actual attuale
        huidig huidige""",
    ),
    "choice": (
        """choice choices preference preferred favourite favorite wanted requested request Wahl
        Erstwunsch Zweitwunsch Präferenz choix souhait vœu préférence opción preferencia deseo
        scelta preferenza keuze voorkeur wens escolha wybór önskan""",
    ),
    "count": (
        "count number units copies Anzahl Zahl nombre número unidades aantal antal liczba počet",
    ),
    "net": ("net netto nette neto líquido equity Nettowert Reinwert Reinnachlass nettowaarde",),
    "each": (
        """each unit apiece per price Einzelpreis Einzelwert Stückpreis Preis je pro unitaire prix
        unitario precio prezzo prijs stukprijs cena""",
    ),
    "percent": ("percent percentage pct Prozent pourcentage porcentaje percentuale procent",),
    "least": ("min minimum least mindestens Mindestzahl mínimo minimo minimaal",),
    "most": ("max maximum most cap limit höchstens maximal Höchstzahl máximo massimo maximaal",),
    "posts": (
        """chairs chairmanships positions offices Vorsitze présidences presidencias presidenze
        voorzitterschappen no of at de di von der""",
    ),
    "not": (
        """not no never non nicht kein keine pas sin niet previous former old last before past
        bisher bisherig bisherige früher vorher ancien anterior precedente vorige""",
    ),
}
_TOTAL_WORDS = frozenset(
    _keys(
        """total totals sum subtotal Summe Gesamt Gesamtsumme Gesamtwert Gesamtergebnis insgesamt
        zusammen Zwischensumme somme totaux suma totales totale totali somma totaal
        subtotaal eindtotaal som soma totais ogółem łącznie summa totalt ialt yhteensä celkem
        součet összesen toplam σύνολο итого всего разом Σ"""
    )
)
_TOTAL_PHRASES = frozenset(
    _keys(
        """grand-total sub-total sum-total sous-total total-général totale-complessivo i-alt
        total-geral total-votes total-seats total-weight total-value"""
    )
)
# Some of these are also the names of parties.
_WEAK_TOTALS = frozenset(
    _keys("all overall together alle all-parties valid-votes gültige-Stimmen ensemble razem spolu")
)
# A quick test that spares the work on most names.
_MAY_BE_TOTAL = re.compile(
    "|".join(sorted({key[-3:] for key in _TOTAL_WORDS | _TOTAL_PHRASES | _WEAK_TOTALS}))
    + r"|[^\x00-\x7f]"
)
_NOTHING = frozenset(
    _keys(
        """none nobody vacant vacancy open unassigned n/a NA NaN null tbd no keiner keine niemand
        vakant unbesetzt offen nein aucun personne vacante ninguno nadie nessuno geen brak"""
    )
)
_REMARK = re.compile(
    r"(?:#+|//|\*+|¹|²|†)\s|\*+\w+ \w+ \w|©|(?:exported|generated|printed|erstellt) (?:on|by|am) |"
    r"(?:sources?|notes?|remarks?|as of|updated|quellen?|stand|anmerkung(?:en)?|hinweis|remarque|"
    r"fuente|nota|fonte|bron|źródło|källa|kilde) ?:",
    re.IGNORECASE,
)


def _meanings(synonyms: dict[str, tuple[str, ...]]) -> dict[str, dict[str, int]]:
    meanings: dict[str, dict[str, int]] = {}
    for meaning, tiers in synonyms.items():
        for tier, terms in enumerate(tiers):
            for key in _keys(terms):
                meanings.setdefault(key, {}).setdefault(meaning, tier)
    return meanings


MEANINGS = _meanings(_SYNONYMS)
"""For each known word, what it can mean, and how far down that meaning's synonyms it stands."""
HINTS = _meanings(_SYNONYMS | _HINTS)


@lru_cache(maxsize=4096)
def label_words(text: str) -> tuple[str, ...]:
    """Its words, or none if it is too long for a label."""
    return words(text) if len(text) <= _LONGEST_LABEL else ()


def is_total_label(cell: object) -> bool:
    """Whether the cell says "total" and no more."""
    if not isinstance(cell, str) or not _MAY_BE_TOTAL.search(cell.lower()):
        return False
    key = "".join(label_words(cell))
    return key in _TOTAL_WORDS or key in _TOTAL_PHRASES or cell == "∑"


def mentions_total(cell: object) -> bool:
    """Whether the cell could label a total, such as "Summe der Stimmen"."""
    if not isinstance(cell, str) or not _MAY_BE_TOTAL.search(cell.lower()):
        return False
    label = label_words(cell)
    return (
        not _TOTAL_WORDS.isdisjoint(label) or "".join(label) in _WEAK_TOTALS or is_total_label(cell)
    )


def means_nothing(cell: object) -> bool:
    """Whether the cell is a way to leave it empty, such as a dash or "vacant"."""
    if not isinstance(cell, str) or cell.startswith("#"):  # #N/A is a formula that failed
        return False
    return not cell.strip("-–—. ") or "".join(label_words(cell)) in _NOTHING


def is_remark(cell: object) -> bool:
    """Whether the cell starts as a footnote or a comment does."""
    return isinstance(cell, str) and _REMARK.match(cell) is not None
