import json
import warnings
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

import wsam_opt as ws
from wsam_opt.cli import main
from wsam_opt.estates.writing import write_estate_template

pytestmark = pytest.mark.filterwarnings("ignore::wsam_opt.InputNotice")
INPUTS = Path(__file__).parents[1] / "formats" / "inputs"
HALVES = "Heir,Share\nA,1/2\nB,1/2\n"
HOUSE = "Item,Value\nHouse,100\n"


@pytest.fixture
def read(tmp_path):
    def read(heirs, inventory, **options):
        (tmp_path / "heirs.csv").write_text(heirs, "utf-8")
        (tmp_path / "inventory.csv").write_text(inventory, "utf-8")
        return ws.load_estate(tmp_path, **options)

    return read


@pytest.mark.parametrize(
    ("name", "due"),
    [("liability", 75000), ("net-value", 90000), ("pounds", 190000), ("quantity", 20000)],
)
def test_the_inventories_that_solve_has(name, due):
    assert list(ws.load_estate(INPUTS / name).dues.values()) == [due, due]


def test_a_beneficiary_gets_the_asset():
    assert ws.load_estate(INPUTS / "beneficiary").rules == (ws.Fix("House", "Heir B"),)


@pytest.mark.parametrize(
    ("inventory", "assets", "spare"),
    [
        ("name,kind,value\nHouse,asset,300\nBank,cash,50\nLoan,debt,20\n", 300, 30),
        ("name,value\nHouse,300\nSavings,50\nLoan,-20\nTotal,330\n", 300, 30),
        ("Item,Value\nHouse,300\nBill,(20)\n", 300, -20),
        ("Item,Assets,Liabilities\nHouse,300,\nLoan,,20\n", 300, -20),
        ("Asset,Value,Mortgage\nHouse,300,100\nBoat,10,30\n", 200, -20),
        ("Item,Category,Value\nDesk,Furniture,300\nNo. 12,Bank account,50\n", 300, 50),
        ("Gegenstand;Art;Wert\nHaus;Vermögen;1.300,50 €\nKredit;Schulden;20 €\n", 1300.5, -20),
        (
            "name,kind,value\nA,asset,2\nB,asset,7\nTotal assets,,9\nC,debt,1\nNet estate,,8\n",
            9,
            -1,
        ),
        ("Item,Value,Liabilities\nHouse,300,\nRoofer,,20\n", 300, -20),
        ("name,kind,value,debt\nHouse,asset,300,\nRoofer,debt,,20\n", 300, -20),
        ('Item,Value\nHouse,"300,000"\nCar,"12,750"\n', 312750, 0),
        ("Item;Value\nHouse;300.000\nCar;12.500\n", 312500, 0),
        ("Item,Value,Quantity\nHouse,100,1\nChair,10,4\nTotal,110,5\n", 140, 0),
        ("Item,Value\nAssets,\nHouse,100\nBank accounts,\nNo. 1,9\nDebts,\nRoofer,5\n", 100, 4),
        ("Item,Value\nAssets,\nCar,9\nLiabilities,\nA,2\nB,3\nTotal,5\nNet estate,4\n", 9, -5),
    ],
)
def test_inventories(read, inventory, assets, spare):
    estate = read(HALVES, inventory)
    assert (sum(asset.worth for asset in estate.assets), estate.spare_cash) == (assets, spare)


@pytest.mark.parametrize(
    ("people", "dues"),
    [
        ("Heir,Share\nA,75%\nB,25%\nTotal,100%\n", [75, 25]),
        ("Heir,Share\nA,75\nB,25\n", [75, 25]),
        ("Heir,Share\nA,3\nB,1\n", [75, 25]),
        ("Heir,Share,Earlier gifts\nA,1/2,20\nB,1/2,\n", [40, 60]),
        ("Creditor,Claim,Rank\nA,60,1\nB,90,2\nC,30,2\n", [60, 30, 10]),
        ("Creditor,Amount\nA,60\nB,20\n", [60, 20, 20]),
        ("name,share,claim\nA,1/2,\nB,1/2,\nBank,,40\n", [40, 30, 30]),
    ],
)
def test_people(read, people, dues):
    assert list(read(people, HOUSE).dues.values()) == dues


@pytest.mark.parametrize(
    ("people", "inventory", "message"),
    [
        (HALVES, HOUSE + "Loan,-100\n", "not above zero.*as creditors"),
        ("Heir,Share\nA,1/2\nB,2/5\n", HOUSE, "heirs.csv: the shares of the heirs add up to 90%"),
        ("Heir,Share\nA,50\nB,40\n", HOUSE, "add up to 90, not to 100"),
        (HALVES, "Item,Value\nFlat,£90\nCar,€10\n", 'row 3: this is in "€".*one currency'),
        ("Heir,Share,Gifts\nA,1,$5\n", "Item,Value (£)\nFlat,90\n", "row 2.*one currency"),
        (HALVES, "Item,Value,Currency\nFlat,90,EUR\nCar,9,CHF\n", "row 3.*one currency"),
        ("Heir,Share,Wishes\nA,1,Hose\n", HOUSE, 'row 2: "Hose".*Did you mean "House"'),
        ("Creditor,Claim\nA,50\nB,-5\n", HOUSE, 'row 3: the claim of "B" is below zero'),
        (HALVES, HOUSE + "Car loan,20\n", 'row 3: "Car loan" may be a debt'),
        (HALVES, "name,kind,value\nBank,csh,5\n", 'row 2: the kind of "Bank" is "csh"'),
        (HALVES, HOUSE + "Car,20\nTotal,130\n", 'row 4: "Total" looks like a total'),
        (HALVES, HOUSE + "Car,\n", 'row 3: "Car" has no value'),
        (HALVES, "Item,Value,Mortgage\nFlat,,50\nCar,90,\n", 'row 2: "Flat" has no value'),
        (HALVES, "name,kind,value,debts\nFlat,asset,,5\nCar,asset,9,\n", '"Flat" has no value'),
        (HALVES, HOUSE + "Cash,\nCar,5\n", 'row 3: "Cash" has no value'),
        (HALVES, "Item,Value\nCash,\nTin,9\nOverdraft,5\n", '"Overdraft" may be a debt'),
        ("Creditor,Principal,Interest\nA,5,1\nB,6,2\n", HOUSE, "Name one with --share-column"),
        ("Creditor,Invoice,Claim\nA,X1,5\nA,X2,6\n", HOUSE, "row 3.*Merge the two"),
        (HALVES, "Item,Value,Allocated to\nFlat,9,A\nCar,5,\n", 'If not, head it "note"'),
        (HALVES, "name,value,debt\nHouse,100,tbd\n", "row 2.*is not a number"),
    ],
)
def test_one_fault_gets_one_message(read, people, inventory, message):
    with pytest.raises(ws.InputError, match=message) as raised:
        read(people, inventory)
    assert "\n" not in str(raised.value)


@pytest.mark.parametrize(
    ("people", "inventory", "notice"),
    [
        (HALVES, "Item,Value,Held by\nFlat,9,A\nCar,5,B\n", 'give --fixed-column "Held by".'),
        ("Creditor,Claimed,Admitted\nA,5,4\nB,6,6\n", HOUSE, "name it with --share-column."),
    ],
)
def test_a_column_that_is_passed_over_gets_advice_that_works(read, people, inventory, notice):
    [given] = read(people, inventory).notices
    assert given.endswith(notice)


def test_no_sheet_of_debts_is_passed_over(tmp_path):
    sheets = {
        "Heirs": [("Name", "Share"), ("A", 0.5), ("B", 0.5)],
        "Assets": [("Name", "Value"), ("House", 300)],
        "Cash": [("Name", "Amount"), ("Tin", 50)],
        "Debts": [("Creditor", "Amount"), ("Plumber", 20)],
    }
    with xlsxwriter.Workbook(tmp_path / "estate.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    assert ws.load_estate(tmp_path / "estate.xlsx").spare_cash == 30


@pytest.mark.parametrize("name", ["estate.xlsx", "estate.json", "folder"])
def test_the_template_reads_without_a_notice(tmp_path, name):
    write_estate_template(tmp_path / name)
    with warnings.catch_warnings(action="error"):
        estate = ws.load_estate(tmp_path / name)
    assert (estate.title, estate.currency, estate.net_estate) == ("An estate", "£", 246000)
    assert estate.wishes["Heir A"] == ("House", "Photos")


@pytest.mark.parametrize("suffix", ["json", "xlsx"])
def test_an_estate_and_its_division_read_back(tmp_path, suffix):
    estate = ws.Estate(
        {"A": {"share": "1/3", "wishes": ["Chair"]}, "B": {"share": "2/3", "gifts": 2.5}},
        {"Flat": {"value": 90, "debt": 9, "barred": ["A"]}, "Chair": {"value": 2, "quantity": 2}},
        cash=7,
        debts={"Tax": 3},
        creditors={"Bank": {"claim": 5, "rank": 2}},
        apart=[["Chair"]],
        currency="CHF",
    )
    for number, subject in enumerate((estate, ws.divide(estate))):
        ws.save(subject, path := tmp_path / f"{number}.{suffix}")
        assert ws.load_estate(path) == estate


def test_data_frames_and_floats():
    assets = pd.DataFrame({"name": ["Flat", "Car"], "value": [90, 9.5], "debt": [10, None]})
    estate = ws.Estate(pd.Series({"A": 1 / 3, "B": 2 / 3}), assets)
    assert estate.dues == {"A": Fraction(179, 6), "B": Fraction(179, 3)}


def test_the_command(tmp_path, capsys):
    write_estate_template(path := tmp_path / "estate.json")
    assert main(["estate", str(path), "--fix", "House=Heir C", "--json"]) == 0
    saved = json.loads(capsys.readouterr().out)
    assert [heir["cash"] for heir in saved["heirs"]] == [90000, 54000, -90000]
    assert (
        main(["estate", str(path), "--require", "WUQo,WLQo,WEFX", "--max-seats", "Heir A=0"]) == 0
    )
    assert "Who pays whom" in capsys.readouterr().out
    assert main(["solve", str(path)]) == 2
    assert "Use `wsam estate`" in capsys.readouterr().err


def test_solve_points_here_for_cash(read, tmp_path):
    read(HALVES, HOUSE + "Savings,60\n")
    with pytest.warns(ws.InputNotice, match='"Savings" goes whole.*wsam estate'):
        ws.load(tmp_path)
