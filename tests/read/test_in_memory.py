import numpy as np
import pandas as pd
import pytest

from scenpick.read.in_memory import from_arrays
from tests.read.helpers import refusal, same
from tests.samples import random_factors

FACTORS = random_factors(5, 24)


def test_the_input_is_copied_and_stays_writeable():
    mine = FACTORS.copy()
    scenarios = from_arrays({"large cap": mine})
    mine[:] = 2
    assert same(scenarios["US"], FACTORS)


def test_a_range_may_have_a_header_scenario_numbers_and_blank_rows():
    rows = [[10 * (at + 1), *row, None] for at, row in enumerate(FACTORS.tolist())]
    series = from_arrays({"US": [["Scenario", *range(25), None], *rows, [None] * 27]})["US"]
    assert same(series, FACTORS)
    assert series.numbers.tolist() == [10, 20, 30, 40, 50]


def test_a_frame_is_numbered_by_its_index_only_where_that_is_called_scenario():
    frame = pd.DataFrame(FACTORS, index=range(101, 106))
    assert from_arrays({"US": frame})["US"].numbers[0] == 1
    assert from_arrays({"US": frame.rename_axis("scenario")})["US"].numbers[0] == 101


@pytest.mark.parametrize("value", [np.nan, np.inf, None, "x", True, 0, -1])
def test_a_bad_value_is_refused_by_its_place(value):
    rows = FACTORS.tolist()
    rows[2][4] = value
    assert "US, row 3, column 5" in str(refusal(lambda: from_arrays({"US": rows})["US"]))


@pytest.mark.parametrize(
    ("arrays", "words"),
    [
        ({}, "No series"),
        ({"US": FACTORS[0]}, "shape"),
        ({"US": [[1, 1.01], [1]]}, "Row 2"),
        ({"INT": FACTORS, "INTL": FACTORS}, "twice"),
    ],
)
def test_what_is_no_set_of_matrices_is_refused(arrays, words):
    assert words in str(refusal(from_arrays, arrays))
