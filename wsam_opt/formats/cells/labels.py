"""The names of rows that are no party and no asset, in English and the main European languages."""

from __future__ import annotations

import re
from enum import Enum
from functools import lru_cache

from wsam_opt.formats.cells.vocabulary import MEANINGS, is_total_label, label_words, words


class Aside(Enum):
    """What a row stands for, if not for a party. The value is how a notice says it."""

    VALID = "the number of valid votes"
    COUNT = "a figure about the poll"
    REST = "the votes of several parties together"
    VACANCY = "seats that nobody holds"
    ASKED = "asked"


def _any_of(terms: str) -> re.Pattern[str]:
    """A term that ends in * may have any short ending."""
    stems = ("".join(words(term)) + r"\w{0,4}" * term.endswith("*") for term in terms.split())
    return re.compile("|".join(stems))


_TELLING = {  # a label with words of several kinds is of the first
    Aside.COUNT: _any_of(
        """invalid* spoilt spoiled rejected informal blanks abstention* abstained electorate
        electors registered eligible turnout ungültig* Enthaltung* Nichtwähler* wahlberechtigt*
        stimmberechtigt* Wahlbeteiligung Wählende abgegeben* blancs nuls inscrits votants
        nulos nulas blancos abstención* censo electores votantes participación emitidos nulle nulli
        bianche astenuti elettori votanti affluenza ongeldig* kiesgerechtigd* opkomst uitgebracht*
        brancos abstenção eleitores inscritos nieważn* uprawnieni uprawnionych frekwencja ogiltig*
        röstberättigade valdeltagande ugyldig* stemmeberettig* hylätyt mitättömät äänioikeutet*
        neplatn* érvénytelen άκυρα λευκά εγγεγραμμένοι недействительн* недійсн* явка"""
    ),
    Aside.VALID: _any_of(
        """valid valide valides validi válidos válidas gültig* exprimés geldig* ważne ważnych
        giltig* gyldig* hyväksytyt platné platných érvényes έγκυρα действительн* дійсн*"""
    ),
    Aside.VACANCY: _any_of(
        """vacancy vacancies vacant* unfilled vakant* Vakanz* unbesetzt* vacature* vagos vagas
        wakat*"""
    ),
    Aside.REST: _any_of(
        """other others misc miscellaneous remaining scattering write-ins sonstig* andere übrig*
        autres divers otros otras demás altri altre overig* anderen outros outras inne inni
        pozostał* övrig* muut ostatní egyéb altele λοιπά другие прочие інші diğer"""
    ),
}
# Each of these is also a surname or the name of a group, so it needs more to go by.
_DOUBTFUL = _any_of(
    """blank blanc blanco blanke blanka branco leer leere nul null nulo void cast voters Wähler
    participation majority Mehrheit majorité swing margin quota threshold rest resto andre andra"""
)
_FILLERS = _any_of(
    """of the and or all in on to for not number no roll papers candidates parties lists smaller
    small minor der die und davon Anzahl Zahl Stimmzettel Erststimmen Listen innen de des du et ou
    en y e o em di alle bulletins listes candidats papeletas listas candidaturas schede liste aantal
    lijsten liczba antal"""
)
_NEGATIONS = ("non", "not", "no", "nicht", "niet", "nao")

_DEBTS = """debt debts liability liabilities loan loans mortgage mortgages overdraft owed payable
    schuld schulden verbindlichkeit verbindlichkeiten nachlassverbindlichkeit darlehen kredit
    hypothek grundschuld passiva passivum dette dettes passif emprunt prêt hypothèque deuda deudas
    pasivo pasivos préstamo hipoteca debito debiti passivo passività mutuo prestito ipoteca lening
    hypotheek dívida dívidas empréstimo dług długi zobowiązanie zobowiązania kredyt hipoteka skuld
    skulder lån bolån gæld gjeld velka velat laina dluh dluhy hypotéka tartozás hitel χρέος долг
    борг"""
DEBTS = frozenset(_DEBTS.split())
_CASH = """cash savings bargeld geld konto konten girokonto guthaben bankguthaben sparbuch espèces
    liquidités épargne efectivo dinero ahorros contanti denaro spaargeld dinheiro gotówka
    kontanter"""
CASH = frozenset(_CASH.split())


@lru_cache(maxsize=2048)
def row_label(name: str) -> tuple[Aside | None, bool]:
    """What the name says of its row, and whether that is all that it can mean.

    >>> [row_label(name)[1] for name in ("Invalid/blank votes", "Freie Wähler", "Blanco")]
    [True, False, False]
    """
    label = [word for word in label_words(name.replace("-in", "in")) if not word.isdecimal()]
    kinds = [kind for kind, known in _TELLING.items() if any(map(known.fullmatch, label))]
    telling = [w for w in label if any(known.fullmatch(w) for known in _TELLING.values())]
    doubtful = [word for word in label if _DOUBTFUL.fullmatch(word)]
    rest = [word for word in label if word not in telling and word not in doubtful]
    if kinds == [Aside.VALID] and label[label.index(telling[0]) - 1] in _NEGATIONS:
        kinds, rest = [Aside.COUNT], [word for word in rest if word not in _NEGATIONS]
    if label[:1] == ["die"] or not all(map(_is_filler, rest)):  # "Die Andere" is a party
        return None, False
    if kinds:
        return kinds[0], True
    if doubtful:
        is_poll = any("votes" in MEANINGS.get(word, ()) or is_total_label(word) for word in rest)
        is_rest = doubtful[0] in ("rest", "resto", "andre", "andra")
        return Aside.REST if is_rest else Aside.COUNT, is_poll or (is_rest and bool(rest))
    return None, False


def hints_at_summary(name: str) -> bool:
    """Whether some word of the name is one of a summary row, as in "Voti validi ai candidati"."""
    patterns = [_TELLING[kind] for kind in (Aside.COUNT, Aside.VALID, Aside.VACANCY)]
    label = label_words(name)
    is_negated = bool(label) and label[0] in _NEGATIONS  # "Non-inscrits" are members
    return not is_negated and any(known.fullmatch(word) for word in label for known in patterns)


def _is_filler(word: str) -> bool:
    is_noun = not {"votes", "party", "seat", "seats"}.isdisjoint(MEANINGS.get(word, ()))
    return is_noun or len(word) == 1 or is_total_label(word) or bool(_FILLERS.fullmatch(word))
