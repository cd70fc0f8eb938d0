"""Tables whose rows and columns are not what they seem, and clean ones that look like them."""

import re
import shlex
from fractions import Fraction

import pytest

import wsam_opt as ws
from tests.formats.helpers import HERE, exact, folder, read, refusal, votes_of, weights_of

INPUTS = HERE / "inputs"
TREES = {"Oak": 600, "Elm": 300, "Ash": 100}
THOUSANDS = {"Oak": 6000, "Elm": 3000, "Ash": 1000}
GERMAN = {"Eiche": 6000, "Ulme": 3000, "Linde": 1000}
PARTIES = "Party,Votes|Oak,600|Elm,300|Ash,100"
POSTS = "Post,Weight|Mayor,15|Deputy,9|Audit,6"
HEIRS = "Heir,Share|A,1/2|B,1/2"


@pytest.fixture
def tables(tmp_path):
    """Writes the two tables, whose rows are divided by "|"."""
    return lambda parties=PARTIES, seats=POSTS: folder(
        tmp_path, parties.replace("|", "\n"), seats.replace("|", "\n")
    )


@pytest.mark.parametrize(
    ("name", "votes", "said"),
    [
        ("ballot-number", GERMAN, ['"Anzahl" is taken as the votes']),
        ("valid-votes", GERMAN, ['"Wahlberechtigte"', '"Ungültige"', '"Gültige"']),
        ("turnout", THOUSANDS, ['"[a]"', '"*"', '"Invalid/blank', '"Total"', '"Registered']),
        ("vacancy", {"Oak": 12, "Elm": 6, "Ash": 2}, ['"Vacancy" is left out']),
        ("digits-in-header", {"Oak": 60, "Elm": 40}, ['"pop2020"']),
        ("year-as-header", {"Oak": 60, "Elm": 40}, ['"Region, 2020" is taken as the header']),
        ("shares-short", {"Heir A": "1/2", "Heir B": "1/4", "Heir C": "3/20"}, ["90%", "missing"]),
        ("mixed-accents", {"José": 3, "Muñoz": 2, "Søren": 1}, ['"Muñoz"', "--encoding"]),
        ("others-row", {"Oak": 46, "Elm": 30, "Ash": 9}, ['"Others" is left out']),
        ("parties-as-columns", TREES, ["--parties-in rows"]),
        ("row-per-candidate", TREES, ["added up"]),
    ],
)
def test_the_parties_of_the_samples(name, votes, said):
    election, notices = read(INPUTS / name)
    assert votes_of(election) == exact(votes)
    assert [part for part in said if part not in notices] == []


@pytest.mark.parametrize(
    ("name", "weights"),
    [
        (
            "quantity",
            {f"Gold coin {n + 1}": 2000 for n in range(10)} | {"Car": 18000, "Piano": 2000},
        ),
        ("net-value", {"House": 60000, "Cabin": 90000, "Car": 30000}),
        ("padded-names.xlsx", {"007": 5, "1.10": 3}),
        ("pounds", {"Flat": 190000, "Shares": 150000, "Car": 40000}),
        (
            "two-name-columns",
            {
                "Planning Chair": 9000,
                "Planning Deputy": 3000,
                "Audit Chair": 6000,
                "Audit Deputy": 2000,
            },
        ),
    ],
)
def test_the_seats_of_the_samples(name, weights):
    assert weights_of(read(INPUTS / name)[0]) == weights


@pytest.mark.parametrize("name", ["quantity", "net-value"])
def test_the_sample_estates_divide_evenly(name):
    election, notices = read(INPUTS / name)
    assert (ws.solve(election).delta, bool(notices)) == (0, True)


def test_the_rules_and_holders_of_the_samples():
    election, _ = read(INPUTS / "first-choice")
    assert election.wishes == (("Audit",), ("Finance",), ())
    assert election.rules == (ws.MaxSeats("Oak", 1),)
    assert read(INPUTS / "chair-with-group")[0].holders == ("Oak", "Elm", "Ash")
    promised, _ = read(INPUTS / "beneficiary", fixed_column="Beneficiary")
    assert (promised.rules, promised.holders) == ((ws.Fix("House", "Heir B"),), None)
    held, _ = read(INPUTS / "beneficiary", holder_column="Beneficiary")
    assert (held.rules, held.holders) == ((), ("Heir B", None, None))


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("beneficiary", ["--fixed-column", "--holder-column"]),
        ("liability", ["row 4", "`wsam estate`"]),
        ("percent-beside-plain.xlsx", ['"40"', '"60%"']),
        ("prefixed-error.xlsx", ['"Seats", row 2', '"#N/A", under fixed']),
        ("mixed-currencies.xlsx", ['"3 €"', '"5 $"']),
    ],
)
def test_the_samples_that_are_refused(name, parts):
    message = refusal(INPUTS / name)
    assert [part for part in parts if part not in message] == []


@pytest.mark.parametrize(
    "parties",
    [
        f"{PARTIES}|Suffrages exprimés,1000|Blancs et nuls,15|Votants,1015|Inscrits,1400",
        f"{PARTIES}|Majority,300|Turnout,71.4%",
        f"{PARTIES}|Sonstige Parteien,50|Summe,1050",
        f"{PARTIES}|Seggi vacanti,4",
        f"{PARTIES}|Voti validi ai candidati,1000",
        # Latvian, of which no word is known.
        f"{PARTIES}|Total,1000|Balsstiesīgie,1400",
        f"{PARTIES}|Derīgas,1000|Nederīgas,15|Total,1015",
        "Party,Votes|Balsstiesīgie,1400|Nederīgas,15|Derīgas,1000|Oak,600|Elm,300|Ash,100",
        "Party,Votes,%|Oak,600,60|Elm,300,30|Ash,100,10|Kopā,1000,100",
        "Party,Kārta,Skaits|Oak,1,600|Elm,1,300|Ash,1,100",
        "Kunta,2020|Oak,60|Elm,30|Ash,10",
        "name,Q1|Oak,600|Elm,300|Ash,100",
        "Party,Votes|Oak,600†|Elm,300 [12]|Ash,100¹",
        "Party,North,South,Total|Oak,350,250,600|Elm,100,200,300|Ash,60,40,100",
        "Party,Ward,Votes|Oak,N,350|Oak,S,250|Oak,Total,600|Elm,N,100|Elm,S,200|Ash,N,100",
        "Name,Party,Votes|Ann,Oak,400|Bo,Oak,200|Cy,Elm,300|Di,Ash,100|Total,,1000",
        "Oak,Elm,Ash|600,300,100",
        "Party,Oak,Elm,Ash|Votes,600,300,100|Seats,6,3,1",
        "Ward,Oak,Elm,Ash,Total|N,350,100,100,550|S,250,200,-,450|Kopā,600,300,100,1000",
        "Wahlbezirk;Wähler;Gültige;Oak;Elm;Ash|1;515;510;350;100;60|2;493;490;250;200;40",
    ],
)
def test_the_parties_are_found_and_the_rest_is_said(tables, parties):
    election, notices = read(tables(parties))
    assert list(election.parties) == list(TREES)
    assert election.votes in ((600, 300, 100), (60, 30, 10))
    assert notices


@pytest.mark.parametrize(
    ("parties", "option"),
    [
        (f"{PARTIES}|Kopā,1000", "leave-out"),
        ("Party,Votes|Balsstiesīgie,1401|Derīgas,1000|Oak,600|Elm,300|Ash,100", "leave-out"),
        ("Kunta,Oak,Elm,Ash|N,350,100,60|S,250,200,40", "parties-in"),
        ("Party,Who,Votes|Oak,Ann,400|Oak,Bo,200|Elm,Cy,300|Ash,Di,100", "add-up"),
        ("Party,Year,Votes|Oak,2019,5|Oak,2024,600|Elm,2024,300|Ash,2024,100", "leave-out"),
        ("Partei;Stimme;Anzahl|Oak;1;5|Oak;2;600|Elm;1;7|Elm;2;300|Ash;2;100", "leave-out"),
    ],
)
def test_a_refusals_first_remedy_gives_the_parties(tables, parties, option):
    message = refusal(source := tables(parties))
    assert "--votes-column" not in message
    remedy = shlex.split(re.search(rf'(--{option}(?: "[^"]*"| columns)? ?)+', message)[0])
    value = [word for word in remedy if not word.startswith("--")] or True
    value = value[0] if option == "parties-in" else value
    assert votes_of(read(source, **{option.replace("-", "_"): value})[0]) == TREES


@pytest.mark.parametrize(
    "parties",
    [
        "Party,Votes|Oak,50|Elm,30|Ash,15|Fir,5",
        "Party,Votes|Oak,9000|Elm,3000|Ash,2000|Fir,1000",
        "Party,Votes,Seats|Oak,30,4|Elm,20,2|Ash,50,6",
        "Party,Votes|Freie Wähler,9|Die Andere,5|Non-inscrits,3|Independents,2|Together,1",
        "Heir,Share|Andre,1/2|Bianchi,1/4|Cy,1/4",
        "Heir,Share|A,33%|B,33%|C,33%",
        "name,votes,age|A,1,40|B,1,52",
    ],
)
def test_clean_parties_that_look_alike_need_no_word(tables, parties):
    election, notices = read(tables(parties))
    assert (len(election.parties), notices) == (parties.count("|"), "")


def test_an_alliance_costs_no_rival_its_place(tables):
    message = refusal(tables("Party,Votes|Red,11955434|Union,11178298|A,8775471|B,2402827"))
    assert 'a subtotal, give --leave-out "Union"' in message
    election, _ = read(tables("Party,Votes|A,60|B,30|Subtotal,90|C,200"))
    assert election.parties == ("A", "B", "C")


def test_a_row_counts_if_it_is_kept_or_holds_a_seat(tables):
    assert "Others" in read(tables(f"{PARTIES}|Others,50"), keep_row="others")[0].parties
    assert "Kopā" in read(tables(f"{PARTIES}|Kopā,1000"), keep_row="Kopā")[0].parties
    election, notices = read(tables(f"{PARTIES}|Others,50", "Post,Weight,Holder|Mayor,1,Others"))
    assert (election.holders, "--leave-out" in notices) == (("Others",), True)
    assert 'Did you mean "Oak"' in refusal(tables(), keep_row="Oaks")


@pytest.mark.parametrize(
    ("parties", "part"),
    [
        ("Erbe;Erbteil|A;1/2|B;1/4", "75%, and are scaled up"),
        ("Heir,Share (%)|A,50|B,25|C,15", "90%, and are scaled up"),
        ("Heir,Share|A,60%|B,50%", "110%, and are scaled down"),
        (f"{PARTIES}|Valid votes,1100", "add up to 1,000, so a party may be missing"),
    ],
)
def test_shares_that_miss_the_whole(tables, parties, part):
    assert part in read(tables(parties))[1]


@pytest.mark.parametrize(
    "seats",
    [
        "Gegenstand;Anzahl;Einzelwert;Gesamtwert|Coin;2;20;40|Car;1;180;180|Summe;3;;220",
        "Esine;Kaikki;Hinta;Lkm|Coin;40;20;2|Car;180;180;1",
        "Gegenstand;Anzahl;Wert|Coin;2;20|Car;1;180",
        "Item,Qty,Value|Coin,2,20|Car,,180|Total,,220",
        "Item,Qty,Price,Value|Coin,2,21,40|Car,1,180,180",
        "Item,Qty,Total value|Coin,2,40|Car,1,180",
        "name,weight,quantity|Coin,20,2|Car,180,|Gone,5,0",
    ],
)
def test_pieces_are_counted(tables, seats):
    election, notices = read(tables(HEIRS, seats))
    assert weights_of(election) == {"Coin 1": 20, "Coin 2": 20, "Car": 180}
    assert notices


@pytest.mark.parametrize(
    "seats",
    [
        "Asset,Area,Rate,Value|House,30,2000,60000|Plot,300,100,30000",
        "Asset,Value,Land,Building|House,60000,20000,40000|Plot,30000,25000,5000",
        "Bien;Valeur;Emprunt;Solde|House;300000;240000;60000|Plot;30000;;30000",
        "Item;Value|House;60.000 €|Plot;30.000 €",
        "Item,Number,Value|House,1,60000|Plot,7,30000",
    ],
)
def test_one_value_for_each_asset(tables, seats):
    assert weights_of(read(tables(HEIRS, seats))[0]) == {"House": 60000, "Plot": 30000}


@pytest.mark.parametrize(
    ("seats", "part"),
    [
        ("Item,Veids,Value|House,Aa,300|Cabin,Aa,90|Bank,Bb,240|Kopā,,150", "`wsam estate`"),
        ("Item,Value|House,300|Cabin,90|Bank,240|Net estate,150", "`wsam estate`"),
        ("Item,Value|House,300|Bank,-240", "`wsam estate`"),
        ("Gegenstand;Wert|Haus;300|Darlehen;24", "`wsam estate`"),
        ("name,kind,value|House,asset,3|Savings,cash,2", "`wsam estate`"),
        ("Asset,Value,Mortgage|House,300,240|Car,30,", "`wsam estate`"),
        ("Asset,Value,X,Y|House,3000,2400,600|Car,300,0,300", "--weight-column"),
        ("Item,Qty,Value|Coin,3,60|Car,1,180|Total,4,240", '"total value"'),
        ("Item,Qty,Value|Gold,2.5,60", "not a whole number"),
        ("Item,Qty,Value|Coin,1000000000,60", "limit of 100,000"),
        ("Gegenstand;Wert;Erbe|Haus;100;B|Auto;5;|Uhr;2;", "--fixed-column"),
        ("Item,Value|Coin,5|Coin,6", "repeats"),
    ],
)
def test_an_inventory_that_is_open_to_doubt(tables, seats, part):
    assert part in refusal(tables(HEIRS, seats))


def test_wishes_bounds_and_persons_in_other_words(tables):
    election, _ = read(
        tables(
            "Fraktion;Sitze;1. Wunsch;Otrā;Max. Vorsitze;Holds|Oak;30;Bau;Sport;1;Bau|Elm;10",
            "Ausschuss;Größe;Vadītājs|Bau;5;Müller, Oak|Sport;3;Schmidt - Elm|Kultur;2;",
        )
    )
    assert (election.wishes, election.holders) == ((("Bau", "Sport"), ()), ("Oak", "Elm", None))
    assert election.rules == (ws.MaxSeats("Oak", 1),)
    assert '"Holds" in parties.csv' in election.reading


def test_a_committee_that_is_written_once_names_all_its_posts(tables):
    election, _ = read(tables(seats="Committee,Role,Weight|Bau,Chair,9|,Deputy,3|Sport,Chair,7"))
    assert election.seats == ("Bau Chair", "Bau Deputy", "Sport Chair")


def test_floats_that_a_program_wrote_are_their_fractions(tables, tmp_path):
    (path := tmp_path / "floats.json").write_text(
        f'{{"votes": {[6 / 11, 5 / 11]}, "weights": [1]}}'
    )
    for source in (path, tables(f"name,votes|A,{6 / 11}|B,{5 / 11}")):
        election, notices = read(source)
        assert election.votes == (Fraction(6, 11), Fraction(5, 11))
        assert "6/11" in notices


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp874", "พรรคเพื่อไทย ก้าวไกล ภูมิใจไทย"),
        ("cp950", "民主進步黨 中國國民黨 台灣民眾黨€"),
        ("gb18030", "中国共产党 民主同盟 九三学社"),
        ("cp1250", "Dvořák Novák Kovač"),
        ("cp1250", "Kovačić Petrović"),
        ("cp1252", "Åsa François João"),
    ],
)
def test_more_code_pages(tmp_path, encoding, names):
    parties = "name,votes\n" + "".join(f"{name},7\n" for name in names.split())
    assert read(folder(tmp_path, parties.encode(encoding)))[0].parties == tuple(names.split())


def test_a_double_quote_is_no_separator(tables):
    assert '"sep="' in refusal(tables(f'sep="|{PARTIES}'))
