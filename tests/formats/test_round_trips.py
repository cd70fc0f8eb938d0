"""Generated elections, written in many ways, read back whole or are refused: never misread."""

import contextlib
import json
from fractions import Fraction

import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

from tests.formats.helpers import HERE, csv_text, folder, read, workbook, write
from wsam_opt.core.names import name_key
from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.formats import election_document, election_from_document, election_tables
from wsam_opt.rules import Apart, Bar, Fix, MaxChanges, MaxSeats, MinSeats

quick = settings(
    derandomize=True, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
AWKWARD = ["Total", "NA", "-", "none", "name", "votes", "title", "1", "2", "1/3", "A", "B", "A; B"]
names = st.sampled_from([*AWKWARD, "# x", "Note: y", "---", "weight"]) | st.text(
    'abÜ7 ,;|="/\n@', min_size=1, max_size=6
).map(str.strip).filter(bool)
amounts = (
    st.integers(1, 9)
    | st.integers(1, 10**18 - 1)
    | st.fractions(Fraction(1, 50), 50, max_denominator=50)
    | st.builds(Fraction, st.integers(1, 10**18 - 1), st.sampled_from([10, 1000, 10**12, 10**18]))
)


@st.composite
def elections(draw):
    parties, seats = (
        draw(st.lists(names, min_size=1, max_size=4, unique_by=name_key)) for _ in "ps"
    )
    party, seat, count = st.sampled_from(parties), st.sampled_from(seats), st.integers(0, 3)
    holders = [draw(st.none() | party) for _ in seats]
    kinds = [st.builds(rule, seat, party) for rule in (Fix, Bar)]
    kinds += [st.builds(rule, party, count) for rule in (MinSeats, MaxSeats)]
    kinds += [st.builds(MaxChanges, count)] * any(holders)
    if len(seats) > 1:
        kinds.append(st.builds(Apart, st.lists(seat, min_size=2, unique=True)))
    return Election(
        {name: draw(amounts) for name in parties},
        {name: draw(amounts) for name in seats},
        holders=holders,
        rules=draw(st.lists(st.one_of(kinds), max_size=6)),
        wishes=draw(st.dictionaries(party, st.lists(seat))),
        title=draw(st.just("") | names),
        tiebreak=draw(st.none() | st.tuples(*[amounts] * len(parties))),
        source=draw(st.just("") | names),
    )


def content(election):
    """All of an election but the order of its rules, which a file does not keep."""
    rules = {frozenset(rule.seats) if isinstance(rule, Apart) else rule for rule in election.rules}
    return election.with_rules([]), rules


@quick
@given(elections())
def test_json_keeps_everything(tmp_path, election):
    document = election_document(election)
    assert content(election_from_document(document)) == content(election)
    again, notices = read(write(tmp_path / "election.json", json.dumps(document)))
    assert (content(again), notices) == (content(election), "")


@quick
@given(elections())
def test_a_result_workbook_keeps_everything(tmp_path, election):
    sheets = {"Summary": [["δ is 2"]], "Moves": [["Seat", "Weight"], ["Other", 3]]}
    for table in election_tables(election):
        header = [*table.header, "quota", "balance", "seats", "previous holder"]
        rows = [[*row, 1.5, -2, 3, election.parties[0]] for row in table.rows]
        sheets[table.name] = [*table.preamble, header, *rows]
    again, notices = read(workbook(tmp_path / "result.xlsx", sheets))
    assert (content(again), notices) == (content(election), "")


@quick
@given(elections(), st.sampled_from(",;\t"))
def test_text_tables_keep_everything(tmp_path, election, separator):
    texts = [csv_text(table.all_rows, delimiter=separator) for table in election_tables(election)]
    again, _ = read(folder(tmp_path, *texts), decimal="point")
    assert content(again) == content(election)


@st.composite
def saved_tables(draw):
    """A table of seats as some spreadsheet might save it, and the weights in it."""
    mark, gap = draw(st.sampled_from([".,", ",.", ", ", ".'", (".", ""), (",", "")]))
    places = draw(st.integers(0, 3))
    currency = draw(st.sampled_from(["{}", "{} €", "£{}"] if places < 3 else ["{}"]))

    def shown(steps):
        whole, part = divmod(steps, 10**places)
        decimals = f"{mark}{part:0{places}d}" if places else ""
        return currency.format(f"{whole:,}".replace(",", gap) + decimals)

    steps = draw(st.lists(st.integers(1, 3000) | st.integers(1, 10**8), min_size=2, max_size=5))
    rows = [[f"Roads, ward {n}; a", shown(step), "x"] for n, step in enumerate(steps)]
    rows += [["Total", shown(sum(steps)), ""]] * draw(st.booleans())
    if draw(st.booleans()):
        header = draw(
            st.sampled_from(["Seat WEIGHT note", "Ressort Gewicht Notiz", "bien valeur x"])
        )
        order = draw(st.permutations(range(3)))
        rows = [[row[column] for column in order] for row in [header.split(), *rows]]
        rows = [["Council 2026", "", ""]] * draw(st.booleans()) + rows
    rows.insert(draw(st.integers(0, len(rows))), [])
    margin = [""] * draw(st.integers(0, 2))
    text = csv_text(
        [margin + row for row in rows],
        delimiter=draw(st.sampled_from(",;\t|")),
        lineterminator=draw(st.sampled_from(["\n", "\r\n", "\r"])),
        quoting=draw(st.integers(0, 1)),
    )
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return text.encode(encoding), mark, tuple(Fraction(step, 10**places) for step in steps)


@settings(quick, max_examples=200)
@given(saved_tables())
def test_a_saved_table_is_read_right_or_asks_for_the_decimal_mark(tmp_path, saved):
    data, mark, weights = saved
    folder(tmp_path, seats=data)
    try:
        election, _ = read(tmp_path)
    except InputError as error:
        if "--decimal point for" not in str(error):
            raise
        election, _ = read(tmp_path, decimal=mark)
    assert election.weights == weights
    assert election.seats == tuple(f"Roads, ward {n}; a" for n in range(len(weights)))


PIECES = [*',,;\t"\n\n\n ', "name", "votes", "weight", "holder", "Total", "A", "B", "1", "2,5", "%"]


@settings(quick, max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join) | st.binary(max_size=30))
def test_any_file_gives_an_election_or_an_input_error(tmp_path, data):
    try:
        election, _ = read(folder(tmp_path, seats=data))
    except InputError as error:
        assert str(tmp_path) in str(error)  # noqa: PT017
    else:
        assert min(election.weights) > 0


HEADERS = ["Party", "Votes", "Ward", "Year", "Qty", "Price", "Total", "Heir", "Role", "Oak", "%"]
CELLS = ["Oak", "Elm", "Total", "Others", "Loan", *"1122360", "2020", "50%", "1,250", "4*", ""]
OPTIONS = [{"parties_in": "columns"}, {"add_up": True}, {"leave_out": "Oak"}, {"threshold": "30%"}]


@st.composite
def odd_tables(draw):
    header = draw(st.lists(st.sampled_from(HEADERS), min_size=1, max_size=5))
    row = st.lists(st.sampled_from(CELLS), min_size=len(header) - 1, max_size=len(header))
    return csv_text([header, *draw(st.lists(row, max_size=5))], delimiter=";")


@settings(quick, max_examples=100)
@given(st.sampled_from(["parties", "seats"]), odd_tables(), st.sampled_from([{}, *OPTIONS]))
def test_any_layout_gives_an_election_or_an_input_error(tmp_path, kind, table, options):
    with contextlib.suppress(InputError):
        election, _ = read(folder(tmp_path, **{kind: table}), **options)
        assert f"{len(election.seats)} seat" in election.reading


BOARD = Election(
    {"Red": 60, "Blue, White": Fraction(1, 3), "Total": 10**17 + 1},
    {"Chair": 2.5, "Treasurer": 1, "Clerk": 7},
    holders=["Red", None, "Blue, White"],
    rules=[
        *(Fix("Chair", "Red"), Bar("Treasurer", "Red"), Bar("Treasurer", "Blue, White")),
        *(MinSeats("Red", 1), MaxSeats("Red", 3), MaxChanges(1)),
        *(Apart("Chair", "Treasurer"), Apart("Chair", "Clerk")),
    ],
    wishes={"Blue, White": ["Treasurer", "Clerk"]},
    title="Board",
    source="Invented",
)


@pytest.mark.parametrize("name", ["board.json", "board.xlsx", "board"])
def test_files_of_format_1_still_open(name):
    """These were written once. Never write them again: every later release must read them."""
    election, notices = read(HERE / "format-1" / name)
    assert (content(election), notices) == (content(BOARD), "")
