"""What the picking functions compute, called without Excel."""

import numpy as np
import pytest

from scenpick.errors import InputError
from scenpick.excel.functions import picking
from scenpick.excel.model.areas import Area
from scenpick.excel.model.cells import Cells
from tests.samples import picks_by_hand, random_factors, random_yields


def call(function, *arguments):
    rows = (np.array(given, dtype=object, ndmin=2).tolist() for given in arguments)
    return function(
        *(Cells(one, "argument", Area("S", 1, 1, len(one), len(one[0]))) for one in rows)
    )


def test_a_range_a_source_and_ready_significances_give_one_pick(small_set):
    significances = call(picking.sp_significance, random_factors())
    column = [[value] for _, value in significances]
    expected = [number for number, _ in picks_by_hand(random_factors().cumprod(axis=1), 6)]
    for data in (random_factors(), str(small_set), significances, column, np.transpose(column)):
        assert [row[0] for row in call(picking.sp_pick, data, 6)] == expected


def test_ready_significances_keep_their_own_scenario_numbers():
    rows = call(picking.sp_pick, [[70.0, 3.0], [20.0, 1.0], [50.0, 2.0]], 1)
    assert rows == [[50, 1, 2.0, 0.5, 1.0]]


def test_the_official_subset(official_subset):
    assert [row[0] for row in call(picking.sp_pick, "built-in", 50, "UST_20y")] == official_subset(
        50
    )


def test_two_dimensions_from_ranges_sources_and_significances(small_set):
    by_rate = call(picking.sp_significance, random_yields(), "UST_20y")
    by_fund = call(picking.sp_significance, random_factors())
    expected = call(picking.sp_pick_2d, str(small_set), str(small_set), 8, 3, "tails")
    for data in ((random_yields(), random_factors()), (by_rate, by_fund)):
        assert call(picking.sp_pick_2d, *data, 8, 3, "tails") == expected


def test_percentile_ranks_keep_their_shape():
    assert call(picking.sp_percentile_rank, [[5.0, 1.0, 5.0, 3.0]]) == [
        [0.625, 0.125, 0.875, 0.375]
    ]


def test_van_der_corput_terms():
    assert call(picking.sp_vdc, [[1], [2], [3], [4]]) == [[0.5], [0.25], [0.75], [0.125]]


def test_rows_of_a_series_by_scenario_number(airg):
    assert call(picking.sp_series, str(airg), "US", 1, 2, "cumulative") == [[1, 0.98402, 1.10989]]
    factors = call(picking.sp_series, str(airg), "US", [[1], [1]], 2)
    assert factors == [[1, 0.98402, 1.10989 / 0.98402]] * 2


def test_reading_options_as_text():
    data = [[1, 0.5, 0.5], [1, 0.25, 0.25]]
    for values, expected in (("monthly", 20**0.5), ("cumulative", 8**0.5)):
        reading = f"Values = {values}; step=monthly; units=decimal;"
        assert call(picking.sp_significance, data, "US", 2, reading)[0] == [
            1,
            pytest.approx(expected),
        ]


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (picking.sp_pick, ([[1.0, 3.0], [1.0, 4.0]], 1), "scenario 1 is listed twice"),
        (picking.sp_pick, ([[1.5, 3.0], [2.0, 4.0]], 1), "S!A1.*1.5 is not a whole number"),
        (picking.sp_pick, (None, 1), "blank"),
        (picking.sp_pick, ([[3.0], [4.0]], 3), "set of 2.*argument count"),
        (picking.sp_pick_2d, ([[3.0], [4.0]], [[3.0], [4.0], [5.0]], 1), "the same scenarios"),
        (picking.sp_pick_2d, (random_factors(), random_yields(), 5), "UST_20y"),
        (picking.sp_percentile_rank, ([[1.0, 2.0], [3.0, 4.0]],), "one row or one column"),
        (picking.sp_vdc, (1, 1), "2 or more"),
        (picking.sp_series, ("built-in", "US", 10_001, 1), "no scenario 10001"),
        (picking.sp_series, ("built-in", "US", 1, 361), "months 1 to 360"),
    ],
)
def test_refusals(function, arguments, message):
    with pytest.raises(InputError, match=message):
        call(function, *arguments)
