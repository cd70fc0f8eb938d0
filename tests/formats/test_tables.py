"""Text tables as people save them: each gives the clean result, or says what is wrong."""

from fractions import Fraction

import pytest

from tests.formats.helpers import (
    HERE,
    PARTIES,
    SEATS,
    VOTES,
    WEIGHTS,
    exact,
    folder,
    read,
    refusal,
    votes_of,
    weights_of,
    write,
)

INPUTS = HERE / "inputs"


@pytest.mark.parametrize(
    ("name", "notice"),
    [
        ("clean", ""),
        ("german-excel", 'row 7: "Summe" is left out'),
        ("unicode-text", ""),
        ("extra-columns", 'row 5: "Total" is left out'),
        ("no-header", ""),
    ],
)
def test_the_council_reads_alike_however_it_is_saved(name, notice):
    files = [INPUTS / name / "parties.csv", INPUTS / name / "seats.csv"]
    for sources in ([INPUTS / name], files, files[::-1]):
        election, notices = read(*sources)
        assert votes_of(election) == {"Grüne Liste": 12400, "Bürgerbund": 7350, "Freie Wähler": 950}
        assert weights_of(election) == exact(
            {"Bau": "1250.5", "Schule": 980, "Kämmerei": "410.25", "Kultur": 120, "Sport": 120}
        )
        assert notice in notices if notice else not notices


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("blank-weight", ["seats.csv, row 3", '"Schule" has no weight']),
        ("repeated-party", ["parties.csv, row 5", "row 3"]),
        ("misspelt-holder", ["seats.csv, row 3", '"Bürgerbnud"', 'Did you mean "Bürgerbund"?']),
    ],
)
def test_a_broken_council_has_one_fault(name, parts):
    message = refusal(INPUTS / name)
    assert all(part in message for part in parts)
    assert "\n" not in message


@pytest.mark.parametrize(
    "parties",
    [
        "name;votes\rRed;60\rBlue;40",
        "name|votes\r\r\nRed|60\r\r\nBlue|40\r\r\n\x1a",
        "sep=:\nname:votes\nRed:60\nBlue:40",
        '"name", "votes"\n"Red" , "60" \n  Blue\xa0, 40 ',
        "\n\n,,\n,name,,votes,\n,,,,\n,Red,,60,\n\n,Blue,,40,\n,,,,\n",
        "Council, May 2026\n\nname\tvotes\nRed\t60\nBlue\t40",
        "Council; ward 1; 2026\nname,votes\nRed,60\nBlue,40",
        "Votes, by party\nname;votes\nRed;60\nBlue;40",
        "Votes,\nParty,Votes\nRed,60\nBlue,40",
        ",Votes\nParty,Votes\nRed,60\nBlue,40",
        "Party,Votes\nRed,60\nParty,Votes\nBlue,40",
        "| Party | Votes |\n|---|---:|\n| Red | 60 |\n| Blue | 40 |",
        "VOTES,PARTY\n60,Red\n40,Blue",
        "60,Red\n40,Blue",
        "1,Red,60\n2,Blue,40",
        "Red,60,60%\nBlue,40,40%",
        ",name,votes\n0,Red,60\n1,Blue,40",
        ",votes\nRed,60\nBlue,40",
        "Party no.,Party name,Number of votes\n1,Red,60\n2,Blue,40",
        "Leader,Party,Seats,Votes,Votes %\nAnn,Red,3,60,60.0\nBo,Blue,2,40,40.0",
        "Party,2019,Votes\nRed,1,60\nBlue,7,40",
        "partyName,voteCount\nRed,60\nBlue,40",
        "Heir,Share\nRed,60\nBlue,40",
        "Group,Members\nRed,60\nBlue,40",
        "Group,Size\nRed,60\nBlue,40",
        "Party,Seats\nRed,60\nBlue,40",
        "Fraktion;Sitze\nRed;60\nBlue;40",
        "Parti;Nombre de voix\nRed;60\nBlue;40",
        "Partido;Escaños\nRed;60\nBlue;40",
        "Gruppo;Voti\nRed;60\nBlue;40",
        "Fractie;Aantal stemmen\nRed;60\nBlue;40",
        "Partia;Głosy\nRed;60\nBlue;40",
        "Κόμμα;ΨΗΦΟΙ\nRed;60\nBlue;40",
        "name,votes,notes\nRed,60\nBlue,40,new\n,,7",
        "```csv\nname,votes\nRed,60\nBlue,40\n```",
    ],
)
def test_these_parties_need_no_word(tmp_path, parties):
    election, notices = read(folder(tmp_path, parties))
    assert (votes_of(election), weights_of(election), notices) == (VOTES, WEIGHTS, "")


@pytest.mark.parametrize(
    ("parties", "notice"),
    [
        ("Erakond,Hääli\nRed,60\nBlue,40", '"Hääli" is taken as the votes'),
        ("Party,2024\nRed,60\nBlue,40", '"2024" is taken as the votes'),
        ("Party,Members,Founded\nRed,60,1901\nBlue,40,1980", 'the votes, not "Founded"'),
        ("Year,2026\nname,votes\nRed,60\nBlue,40", 'row 1: "Year, 2026" stands above the header'),
        ("Council\n\nRed,60\nBlue,40", '"Council" is taken as a title'),
        ("name,votes\n,(valid)\nRed,60\nBlue,40", 'row 2: "(valid)" is left out'),
        (PARTIES + "\nSource: the clerk, 2026 report", "row 5"),
        ("name,votes,note\nRed,60,400\nBlue,40,new", '"60,400" looks like one number'),
        ("no,name,votes\n1,Red,60\n2,Blue,40\n3;Green;5", '"3;Green;5" is left out'),
        ("Votes 2026\n\n1,Red,60\n2,Blue,40", '"Votes 2026" is taken as a title'),
        (PARTIES + "# checked twice", "row 4"),
        ("name,votes,max_seets\nRed,60,1\nBlue,40,1", 'head it "max_seats"'),
        ("name,votes,barred\nRed,60,Chair\nBlue,40,", "in the table of the seats"),
        ('name,votes,note\nRed,60,\nBlue,40,"\nGreen,5,"', "part of a cell and not a row"),
    ],
)
def test_what_is_assumed_or_left_out_is_said(tmp_path, parties, notice):
    election, notices = read(folder(tmp_path, parties))
    assert votes_of(election) == VOTES
    assert notice in notices


@pytest.mark.parametrize(
    "seats",
    [
        "Committee,Members\nChair,5\nClerk,2",
        "Committee,Committee size\nChair,5\nClerk,2",
        "Asset,Estimated value (€)\nChair,5\nClerk,2",
        "Title,Value\nChair,5\nClerk,2",
        "Ausschuss;Größe\nChair;5\nClerk;2",
        "Ausschuss;Sitze\nChair;5\nClerk;2",
        "Commission;Poids\nChair;5\nClerk;2",
        "Comisión;Tamaño\nChair;5\nClerk;2",
        "Seat,Name,Weight\n1,Chair,5\n2,Clerk,2",
        "Seat,Weight,Budget,Chair\nChair,5,100,Ann\nClerk,2,7,Bo",
    ],
)
def test_seats_are_told_from_parties_in_either_order(tmp_path, seats):
    one, two = write(tmp_path / "a.csv", seats), write(tmp_path / "b.csv", "Group,Members\nRed,60")
    for sources in ([one, two], [two, one], [tmp_path]):
        election, notices = read(*sources)
        assert (weights_of(election), election.holders, notices) == (WEIGHTS, None, "")


def test_tables_that_say_nothing_of_themselves_go_by_order_with_a_notice(tmp_path):
    one, two = write(tmp_path / "b.csv", "Red,60\nBlue,40"), write(tmp_path / "a.csv", "Chair,5")
    election, notices = read(one, two)
    assert votes_of(election) == VOTES
    assert "taken as the parties" in notices
    assert "not clear which table" in refusal(tmp_path)


@pytest.mark.parametrize("column", ["Party\nA,5,Rde", "Nominated by\nA,5,Red"])
def test_what_may_be_holders_is_pointed_out(tmp_path, column):
    election, notices = read(folder(tmp_path, seats=f"Committee,Size,{column}"))
    assert (election.holders, len(notices.splitlines())) == (None, 1)
    assert "--holder-column" in notices


def test_holders_tell_the_seats_from_the_parties(tmp_path):
    seats = write(tmp_path / "a.csv", "Chair,5,Blue\nClerk,2,Red")
    election, notices = read(seats, write(tmp_path / "b.csv", "Red,60\nBlue,40"))
    assert election.holders == ("Blue", "Red")
    assert "column C is taken as the holder" in notices


def test_headers_outweigh_file_names(tmp_path):
    election, _ = read(folder(tmp_path, parties=SEATS, seats=PARTIES))
    assert (votes_of(election), weights_of(election)) == (VOTES, WEIGHTS)


@pytest.mark.parametrize("header", ["holder", "Held by", "Party", "Vorsitz", "Chair's group"])
def test_holders_under_their_usual_headers(tmp_path, header):
    seats = f"Committee,Size,{header}\nChair,5,BLUE\nClerk,2,vacant"
    assert read(folder(tmp_path, seats=seats))[0].holders == ("Blue", None)


@pytest.mark.parametrize(
    "text",
    [
        f"{PARTIES}\n{SEATS}",
        f"Board\n{SEATS}\nThe parties\n{PARTIES}",
        "Party,Votes,,Seat,Weight\nRed,60,,Chair,5\nBlue,40,,Clerk,2",
        "Seat,Weight,Party,Votes\nChair,5,Red,60\nClerk,2,Blue,40",
    ],
)
def test_both_tables_in_one_file(tmp_path, text):
    election, notices = read(write(tmp_path / "both.csv", text))
    assert (votes_of(election), weights_of(election), notices) == (VOTES, WEIGHTS, "")


@pytest.mark.parametrize(
    "name",
    ["NA", "null", "NaN", "None", "TRUE", "007", "1e5", "1/3", "=A1", "Party", "Budget", "Source"],
)
def test_names_stay_names(tmp_path, name):
    seats = f"name,weight,holder\n{name},5,{name}\nClerk,2,Blue\nDesk,1,"
    election, _ = read(folder(tmp_path, f"name,votes\n{name},60\nBlue,40\nGreen,1", seats))
    assert (election.parties[0], election.seats[0], election.holders[0]) == (name, name, name)


@pytest.mark.parametrize("name", ["Budget", "Source", "Title", "Seat", "Value", "Office"])
def test_a_first_row_is_no_header_for_its_name_alone(tmp_path, name):
    election, _ = read(folder(tmp_path, seats=f"{name},5\nClerk,2"))
    assert weights_of(election) == {name: 5, "Clerk": 2}


def test_unseen_characters_leave_a_name(tmp_path):
    election, _ = read(folder(tmp_path, "name,votes\n\u200bThe\xa0Left\xa0,1"))
    assert election.parties == ("The Left",)


def test_bare_columns_of_numbers_are_numbered(tmp_path):
    election, _ = read(folder(tmp_path, "votes\n60\n40", "5\n2\n2"))
    assert (votes_of(election), election.seats) == ({"1": 60, "2": 40}, ("1", "2", "3"))


@pytest.mark.parametrize(
    ("parties", "parts"),
    [
        ("Red,\nBlue,40\nGreen,3", ["row 1", '"Red" has no votes']),
        ("Red,6O\nBlue,40\nGreen,3", ["row 1", '"6O"']),
        ("Red,many\nBlue,40\nGreen,3", ["row 1", '"Red, many"', "--votes-column B"]),
        ("Red,n/a\nBlue,40\nGreen,3", ["row 1", '"n/a"']),
        ("name,votes\nRed,many\nBlue,few", ["row 2", '"many"', "row 3", '"few"']),
        ("name,votes\nRed,60\n\n\nBlue,", ["row 5", '"Blue" has no votes']),
        ("name,votes\nRed,60\n,7\nBlue,40", ["row 3", "has no name"]),
        ("name,votes\nRed,60\n,,Blue,40", ["row 3"]),
        ("name,votes\nRed,-1\nBlue,(4)", ['"-1"', '"(4)"', "negative"]),
        ("name,votes\nRed,0\nBlue,0", ["no party has any votes"]),
        ("name,votes\nRed,01-Mar\nBlue,2/3", ['"01-Mar"', "is a date"]),
        ("name,votes\nRed,60%\nBlue,40", ["row 3", "one unit"]),
        ("name,votes\nRed,€60\nBlue,$40", ["row 3", "one unit"]),
        ("name,votes\nRed,12,400\nBlue,950", ["row 2", '"12,400"', "double quotes"]),
        ("name,votes\nRed,12,400\nBlue,7,350", ["row 2", "row 3"]),
        ("name,votes,note\nRed,12,400,\nBlue,950,", ["row 2", '"12,400"']),
        ("name,votes,note\nRed,12,400\nBlue,950\nGreen,7", ["row 2", '"12,400"']),
        ("Red,12,400\nBlue,950", ["--votes-column", "double quotes"]),
        ("votes,name\n12,400,Red\n950,Blue", ["row 2", '"12,400"']),
        ("name,votes\nRed, White,60\nBlue,40", ["row 2", '"White"']),
        ('name,votes,note\nRed,60,"new\nBlue,40,old', ["row 2", "never closed"]),
        ("name,votes,votes\nRed,60,1\nBlue,40,2", ["--votes-column"]),
        ("Party,Votes 2019,Votes 2024\nRed,60,1\nBlue,40,2", ['"Votes 2019"', "--votes-column"]),
        ("name,colour\nRed,red\nBlue,blue", ["no column holds the votes", "--votes-column"]),
        ("name,votes\n,60\n,40", ["row 2", "row 3", "has no name"]),
        (PARTIES + "max_changes,2", ["row 4", "no seat has one"]),
        ("name,votes", ["there are no parties"]),
        ("name,votes,min_seats\nRed,60,1.5\nBlue,40,-1", ['"1.5"', '"-1"', "not a count"]),
        ("name,votes,wishes\nRed,60,Chiar\nBlue,40,", ['Did you mean "Chair"?']),
        ("format,2\nname,votes\nRed,60", ["format 2"]),
        ("max_changes,2\nname,votes\nRed,60", ["row 1", "no seat has one"]),
    ],
)
def test_a_broken_table_is_refused_with_its_place(tmp_path, parties, parts):
    message = refusal(folder(tmp_path, parties))
    assert [part for part in ["parties.csv", *parts] if part not in message] == []


def test_faults_of_both_files_come_together_in_order(tmp_path):
    parties = "name,votes\nRed,60\nBlue,x\nred,3"
    seats = "name,weight,holder\nA,0,Red\nB,,Blue\nC,1,Bleu"
    lines = refusal(folder(tmp_path, parties, seats)).replace(f"{tmp_path}/", "").splitlines()
    assert [line.split(":")[0] for line in lines] == [
        "The input has 5 faults",
        "- parties.csv, row 3",
        "- parties.csv, row 4",
        "- seats.csv, row 2",
        "- seats.csv, row 3",
        "- seats.csv, row 4",
    ]


def test_a_flood_of_faults_is_cut_and_counted(tmp_path):
    seats = "name,weight\n" + "".join(f"s{n},0\n" for n in range(500))
    lines = refusal(folder(tmp_path, seats=seats)).splitlines()
    assert (lines[0], lines[-1]) == ("The input has 500 faults:", "- ... and 460 more.")


def test_columns_can_be_named_outright(tmp_path):
    folder(
        tmp_path,
        "Result\nCode,Long,2019,2024\nR,Red,1,60\nB,Blue,2,40",
        "Committee,Members,Budget,Who\nChair,9,5,Blue\nClerk,9,2,Red",
    )
    assert "--weight-column" in refusal(tmp_path)
    for weights in ("budget", "C", "3"):
        election, notices = read(
            tmp_path,
            party_column="Long",
            votes_column="2024",
            weight_column=weights,
            holder_column="who",
        )
        assert (votes_of(election), weights_of(election)) == (VOTES, WEIGHTS)
        assert (election.holders, notices) == (("Blue", "Red"), "")
    assert 'Did you mean "Budget"?' in refusal(tmp_path, weight_column="Budgte")


def test_rules_and_wishes_in_columns(tmp_path):
    election, notices = read(
        folder(
            tmp_path,
            "max_changes;1\n\nParty;Votes;Min seats;Max seats;Wishes\n"
            'Red;60;1;;"Arts, Sport; clerk"\nBlue;40;;2;Chair, Clerk\nA/B=C;1;-;-;Arts, Sport',
            "Seat;Weight;Holder;Fixed;Barred;Apart\nChair;5;Red;Blue;;top\n"
            'Clerk;2;;;Red, A/B=C;"Top; x"\nArts, Sport;1;;;;x',
        )
    )
    assert set(map(str, election.rules)) == {
        "fix Chair=Blue",
        "bar Clerk=Red",
        'bar Clerk="A/B=C"',
        "min-seats Red=1",
        "max-seats Blue=2",
        "apart Chair,Clerk",
        'apart Clerk,"Arts, Sport"',
        "max-changes 1",
    }
    assert election.wishes == (("Clerk", "Arts, Sport"), ("Chair", "Clerk"), ("Arts, Sport",))
    assert not notices


def test_a_list_of_names_that_look_empty_is_a_list(tmp_path):
    election, _ = read(folder(tmp_path, "NA,1\n-,1", "name,weight,barred\nChair,1,NA; -"))
    assert [rule.party for rule in election.rules] == ["NA", "-"]


def test_a_label_that_keeps_nothing_apart_is_pointed_out(tmp_path):
    election, notices = read(folder(tmp_path, seats="name,weight,apart\nChair,5,top\nClerk,2,tpo"))
    assert not election.rules
    assert 'row 3: no other seat has the label "tpo"' in notices


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *((wide, "Grüne Łódź 自民") for wide in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *((wide, "Grüne Łódź") for wide in ("utf-32", "utf-32-le", "utf-32-be")),
        ("cp1252", "Féin O’Brien"),
        ("cp1252", "Società Più"),
        ("cp1252", "Høyre Rødt Små"),
        ("cp1252", "Müller Muñoz José"),
        ("cp1250", "Sprawiedliwość Łódź"),
        ("cp1250", "Piráti Křesťanští ČSSD"),
        ("cp1251", "Яблоко Зелёные Партия"),
        ("cp1253", "Δημοκρατία ΣΥΡΙΖΑ Κόμμα"),
        ("mac_roman", "Grüne Bürgerbund Wähler"),
        ("cp850", "Grüne Bürgerbund Wähler"),
    ],
)
def test_usual_encodings(tmp_path, encoding, names):
    parties = "name;votes\r\n" + "".join(f"{name};7\r\n" for name in names.split())
    seats = f"name;weight;holder\r\nChair;5;{names.split()[-1]}\r\n"
    election, notices = read(folder(tmp_path, parties.encode(encoding), seats.encode(encoding)))
    assert (election.parties, election.holders) == (tuple(names.split()), (names.split()[-1],))
    assert ("--encoding" in notices) == (not encoding.startswith("utf"))


def test_an_encoding_can_be_named_outright(tmp_path):
    folder(tmp_path, "name,votes\nYeşil,1".encode("cp1254"))
    election, notices = read(tmp_path, encoding="cp1254")
    assert (election.parties, notices) == (("Yeşil",), "")
    assert "line 2" in refusal(tmp_path, encoding="utf-8")
    assert '--encoding "klingon" is unknown' in refusal(tmp_path, encoding="klingon")


def test_two_encodings_in_one_file_are_refused(tmp_path):
    parties = "name,votes\nGrüne,1\n".encode() + "Wähler,2".encode("cp1252")
    assert "parties.csv, line 3" in refusal(folder(tmp_path, parties))


class TestDecimalMark:
    @pytest.mark.parametrize(
        ("cells", "values"),
        [
            ("1.250|2.5", "1.25|2.5"),
            ("1.250|2,5", "1250|2.5"),
            ("1,250|2.5", "1250|2.5"),
            ("1,250|0,125", "1.25|0.125"),
            ("1.250|1.000.000", "1250|1000000"),
            ("1.250|1234.567", "1.25|1234.567"),
            ("33.333%|66.667%", "0.33333|0.66667"),
            ("1/2|25%|0,25", "1/2|1/4|1/4"),
        ],
    )
    def test_other_cells_settle_it(self, tmp_path, cells, values):
        seats = "".join(f"s{n};{cell}\n" for n, cell in enumerate(cells.split("|")))
        election, _ = read(folder(tmp_path, seats=seats))
        assert election.weights == tuple(map(Fraction, values.split("|")))

    @pytest.mark.parametrize(
        "seats",
        [
            "name;weight\nA;1.250\nB;980",
            "name,weight\nA,1.250\nB,980",
            'name,weight\nA,"1,250"\nB,980',
            "name;weight\nA;1.250 €\nB;2.500 €\nTotal;3.750 €",
            "item;name;weight\n1.1;A;1.250\n1.2;B;980",
        ],
    )
    def test_nothing_settles_it(self, tmp_path, seats):
        message = refusal(folder(tmp_path, seats=seats))
        assert "row 2" in message
        assert "--decimal point" in message

    def test_the_option_settles_it(self, tmp_path):
        folder(tmp_path, seats="name;weight\nA;1.250\nB;980")
        assert read(tmp_path, decimal="comma")[0].weights == (1250, 980)
        assert read(tmp_path, decimal=".")[0].weights == (Fraction(5, 4), 980)
        assert "--decimal" in refusal(tmp_path, decimal="german")

    def test_a_cell_against_the_option_is_a_fault(self, tmp_path):
        assert '"2.5"' in refusal(folder(tmp_path, seats="A;2.5\nB;1"), decimal="comma")

    def test_mixed_conventions_name_both_cells(self, tmp_path):
        message = refusal(folder(tmp_path, seats="A;2.5\nB;1,5\nC;3,5"))
        assert 'row 1: "2.5"' in message
        assert '"1,5"' in message

    def test_a_total_or_another_column_settles_it(self, tmp_path):
        for seats in ("A;1.250\nB;980\nTotal;2.230", "seat;weight;share\nA;1.250;56,1%\nB;980;"):
            assert read(folder(tmp_path, seats=seats))[0].weights == (1250, 980)

    def test_the_other_table_settles_it_with_a_notice(self, tmp_path):
        election, notices = read(folder(tmp_path, "Red;12.400\nBlue;950", "A;1.250,50"))
        assert election.votes == (12400, 950)
        assert "is read as 12400" in notices

    def test_the_other_table_never_turns_thousands_of_votes_into_decimals(self, tmp_path):
        assert "--decimal" in refusal(folder(tmp_path, "Red;12.400\nBlue;950", "A;2.5"))

    def test_each_file_may_have_its_own(self, tmp_path):
        election, _ = read(folder(tmp_path, "Red;2,5\nBlue;1", "A,2.5"))
        assert election.votes[0] == election.weights[0] == Fraction(5, 2)


class TestTotals:
    @pytest.mark.parametrize(
        "rows",
        [
            "A,60\nB,30\nC,10\nTotal,100",
            "A,60\nB,30\nC,10\n\nGRAND TOTAL:,100",
            "A,60\nB,30\nC,10\n,100",
            "A,60\nB,30\nC,10\nSumme der Stimmen,100",
            "Insgesamt,100\nA,60\nB,30\nC,10",
            "A,60\nB,30\nSubtotal,90\nC,10\nSubtotal,10\nTotal,100",
            "A,33.3%\nB,33.3%\nC,33.3%\nTotal,100%",
            "A,1/3\nB,1/6\nC,1/2\nTotal,1",
            "A,33.33\nB,33.33\nC,33.33\nTotal,100.00",
            "A,1/3\nB,1/3\nC,1/3\nTotal,100%",
            "A,60\nB,30\nC,10\nTotal,",
        ],
    )
    def test_a_true_sum_is_left_out(self, tmp_path, rows):
        election, notices = read(folder(tmp_path, f"name,votes\n{rows}"))
        assert election.parties == ("A", "B", "C")
        assert "left out" in notices

    @pytest.mark.parametrize("amount", ["7", "91", "89", "90.5", "90.1", "1000"])
    def test_any_other_total_is_a_name(self, tmp_path, amount):
        election, notices = read(folder(tmp_path, f"name,votes\nA,60\nB,30\nTotal,{amount}"))
        assert election.parties == ("A", "B", "Total")
        assert '"Total" is kept as a party' in notices

    @pytest.mark.parametrize("name", ["C", "TotalEnergies", "Sumar", "Summers"])
    def test_a_name_is_kept_though_it_equals_the_sum(self, tmp_path, name):
        election, _ = read(folder(tmp_path, f"name,votes\nA,30\nB,20\n{name},50"))
        assert election.parties == ("A", "B", name)

    def test_rows_below_the_total_are_pointed_out(self, tmp_path):
        _, notices = read(folder(tmp_path, PARTIES + "Total,100\nGreen,3"))
        assert 'row 5: the rows below the total, from "Green" on' in notices

    def test_a_total_adds_no_fault_to_a_broken_table(self, tmp_path):
        assert "\n" not in refusal(folder(tmp_path, "name,votes\nA,x\nB,30\nC,1\n,90"))
