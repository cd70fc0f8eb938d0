"""The number reader, on examples and on numbers written in each locale's way."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies as st

from wsam_opt.formats.cells.numerals import NotANumber, as_numeral, read_numeral
from wsam_opt.formats.grids.workbook import typed_number

quick = settings(derandomize=True, deadline=None, max_examples=300)
LOCALES = [(".", gap) for gap in ("", ",", "'", "’", " ")] + [
    (",", gap) for gap in ("", ".", " ", "\xa0", "\u202f")
]
CURRENCIES = ["{}", "{} €", "€{}", "£{}", "$ {}", "CHF {}", "{}\xa0zł", "{} kr.", "R$ {}", "{} EUR"]


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("1.250,50 €", "1250.5"),
        ("$1,250.50", "1250.5"),
        ("Fr. 1'250.–", "1250"),
        ("1.250,-", "1250"),
        ("12,34,567", "1234567"),
        ("0,125", "1/8"),
        (".5", "1/2"),
        ("+7", "7"),
        ("−7", "-7"),
        ("-€7", "-7"),
        ("12,5 %", "1/8"),
        ("%25", "1/4"),
        ("1 / 3", "1/3"),
        ("33 1/3%", "1/3"),
        ("1½", "3/2"),
        ("⅓", "1/3"),
        ("1,2E+05", "120000"),
        ("１２", "12"),
        ("١٢٫٥", "12.5"),
        ("10000000000000001", "10000000000000001"),
        ("0.100000000000000000000", "1/10"),
    ],
)
def test_numbers_with_one_reading(typed, value):
    assert set(read_numeral(typed)[:2]) - {None} == {Fraction(value)}


@pytest.mark.parametrize(
    "typed",
    [
        *["", "-", "NaN", "inf", "1_000", "0x10", "12 34", "1,23,4", "1.2.3", "1.250.5", "1,2.3"],
        *["1/0", "1/2/3", "10-20", "5k", "2 Mio", "120²", "12*", "~5", "<5", "--5", "€5 $", "1e"],
        *["1 250/1000", "1.250 000", "2026-03-01", "12:30", "1" * 19, "1e18", "1e999999999999"],
        *["9" * 5000, True, None, [1], float("nan"), Decimal("Infinity")],
    ],
    ids=lambda typed: repr(typed)[:20],
)
def test_what_is_no_number_is_never_read_as_one(typed):
    with pytest.raises(NotANumber):
        read_numeral(typed)


@quick
@given(
    st.integers(0, 10**12),
    st.text("0123456789", max_size=5),
    st.sampled_from(LOCALES),
    st.sampled_from(CURRENCIES),
)
def test_a_number_reads_as_it_was_written(whole, decimals, locale, currency):
    mark, gap = locale
    digits = f"{whole:,}".replace(",", gap) + (mark + decimals if decimals else "")
    numeral = read_numeral(currency.format(digits))
    assert numeral.value(mark) == Fraction(f"{whole}.{decimals}0")
    if numeral.is_ambiguous:
        assert max(numeral[:2]) == 1000 * min(numeral[:2])


@quick
@given(st.text("0123456789.,' /%-+e€()½²", max_size=12) | st.text(max_size=8))
def test_any_text_is_read_or_refused_and_swapping_the_marks_swaps_the_readings(text):
    numeral = as_numeral(text)
    swapped = as_numeral(text.translate(str.maketrans(".,", ",.")))
    if numeral and swapped:
        assert numeral[:2] == swapped[1::-1]


@quick
@given(st.integers(1, 10**15 - 1), st.integers(0, 9))
def test_a_workbook_gives_back_the_decimal_that_was_typed(digits, places):
    value = Fraction(digits, 10**places)
    assert Fraction(typed_number(float(value))) == value


@quick
@given(st.integers(1, 999), st.integers(2, 999))
def test_a_workbook_gives_back_the_fraction_that_was_typed(top, bottom):
    assert Fraction(typed_number(top / bottom)) == Fraction(top, bottom)
