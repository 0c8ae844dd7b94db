import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenpick.errors import InputError
from scenpick.values.numbers import number, whole_number


@pytest.mark.parametrize("typed", [1000, 1000.0, np.int32(1000), " 1000 ", "1,000", "1 000", "1e3"])
def test_whole_numbers_as_typed(typed):
    assert whole_number(typed) == 1000


@pytest.mark.parametrize("typed", [200.5, "200,5", "1.000", "two", "", True, None, np.nan, np.inf])
def test_what_is_not_surely_whole_is_refused(typed):
    with pytest.raises(InputError):
        whole_number(typed)


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("3.31%", 0.0331),
        ("\u22120.5", -0.5),
        ("0,125", 0.125),
        ("1,234.5", 1234.5),
        (".98", 0.98),
        ("1.234,5", 1234.5),
        ("1,000.5e3", 1_000_500),
        (" $(420.25)", -420.25),
        ("($420.25)", -420.25),
        (" $-   ", 0),
        (" -   ", 0),
        ("$1,251", 1251),
        ("-   1.250,75 \u20ac", -1250.75),
    ],
)
def test_numbers_as_typed(typed, value):
    assert number(typed) == value


@pytest.mark.parametrize(
    "typed",
    ["1,234", "1,200.5M", "1,23.4", "5$5", "-", "((5))", "1_000", "nan", "1e999", "%", "5 5"],
)
def test_what_is_not_surely_a_number_is_refused(typed):
    with pytest.raises(InputError):
        number(typed)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_printed_number_reads_back_exactly(value):
    assert number(repr(value)) == value
