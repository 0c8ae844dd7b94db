import numpy as np
import pytest

from scenpick.calibration.percentiles import wealth_at
from scenpick.calibration.quadrants import (
    YIELD_BOUNDS,
    average_returns,
    average_yields,
    linkage,
    severe_quadrant,
    tenth,
    yield_bounds_at,
)
from scenpick.scenarios import Series


@pytest.mark.parametrize(
    ("start", "months", "printed"),
    [
        (0.0194, 120, (1.22, 1.70, 3.61, 4.95)),
        (0.0194, 360, (1.67, 2.34, 5.08, 7.62)),
        (0.0424, 120, (2.27, 3.07, 6.18, 8.01)),
        (0.0424, 360, (2.11, 2.98, 6.98, 9.82)),
    ],
)
def test_the_slides_interpolated_rows(start, months, printed):
    bounds = yield_bounds_at(YIELD_BOUNDS, months, start)
    assert list(bounds) == [1, 10, 90, 99]
    assert [100 * bound for bound in bounds.values()] == pytest.approx(printed, abs=0.05)


def test_beyond_the_table_its_end_row_holds():
    assert list(yield_bounds_at(YIELD_BOUNDS, 120, 0.002).values()) == [0.009, 0.013, 0.024, 0.034]
    assert list(yield_bounds_at(YIELD_BOUNDS, 360, 0.15).values()) == [0.036, 0.051, 0.1, 0.126]


@pytest.mark.parametrize(
    ("high_return", "low_return", "high_yield", "low_yield", "printed"),
    [
        # The slides' scenario sets 1a, 2a, 1a-AIRG, 5a and 5b at 10 years, then 30, with set 6.
        (0.9, -2.2, 4.8, 1.1, 88),
        (3.1, -2.3, 7.4, 2.2, 104),
        (-1.0, -0.8, 4.8, 1.1, -7),
        (-2.0, -6.2, 4.8, 1.1, 122),
        (1.4, -4.7, 7.4, 2.2, 121),
        (-1.5, -1.1, 4.8, 1.1, -9),
        (6.0, 1.3, 6.5, 1.5, 90),
        (7.0, 0.7, 8.4, 2.1, 97),
        (2.6, 2.9, 6.5, 1.5, -6),
        (3.2, -1.7, 6.5, 1.5, 95),
        (5.6, -1.1, 8.4, 2.1, 103),
        (2.5, 3.0, 6.5, 1.5, -9),
    ],
)
def test_the_slides_linkages(high_return, low_return, high_yield, low_yield, printed):
    found = linkage(high_return / 100, low_return / 100, high_yield / 100, low_yield / 100)
    assert 100 * found == pytest.approx(printed, abs=4)


def test_linkage_has_no_value_where_yields_do_not_vary():
    assert np.isnan(linkage(0.02, 0.01, 0.03, 0.03))


def test_averages_are_geometric_and_need_their_last_month():
    yields = np.array([[0.5, 0.02, 0.06, 0.9]])
    assert average_yields(yields, 24, step_months=12) == pytest.approx([(1.02 * 1.06) ** 0.5 - 1])
    assert average_yields(yields, 4) is None
    assert average_returns(np.array([1.12]), 120) == pytest.approx([0.0114], abs=5e-5)
    fund = Series("US", "factors", np.array([[1, 1.12]]), np.array([1]), 120)
    assert wealth_at(fund, [60, 120, 360]) == {120: [1.12]}


@pytest.mark.parametrize(("count", "size"), [(1, 1), (14, 1), (15, 2), (25, 3), (200, 20)])
def test_a_tenth_is_rounded_and_never_empty(count, size):
    assert len(tenth(np.arange(float(count)))) == size


def test_severity_takes_yields_first_and_then_equity():
    yields, returns = np.arange(200.0), np.abs(np.arange(200.0) - 100)
    assert sorted(severe_quadrant(yields, returns, low=True)) == [18, 19]
    assert sorted(severe_quadrant(yields, returns, low=False)) == [180, 181]


# The slides' expanded T5 table in percent: the starting yield, then four percentiles at 10 years
# and the same four at 30.
T5 = """
   1  0.9  1.3  2.4  3.4  1.5  2.1  4.2  6.2
   2  1.2  1.7  3.7  5.0  1.7  2.4  5.1  7.7
   3  1.6  2.3  4.8  6.6  1.9  2.6  6.0  8.7
   4  2.1  2.9  5.9  7.7  2.1  2.9  6.8  9.6
   5  2.7  3.5  6.9  8.9  2.3  3.2  7.6 10.5
   6  3.1  4.2  7.9 10.0  2.5  3.6  8.2 11.2
   7  3.6  4.7  8.9 11.0  2.8  4.0  8.7 11.6
   8  4.1  5.4  9.8 12.1  3.1  4.3  9.2 12.0
   9  4.6  6.0 10.7 13.1  3.3  4.7  9.7 12.3
  10  5.2  6.7 11.6 14.0  3.6  5.1 10.0 12.6
"""


def test_every_cell_of_the_t5_table():
    for start, *printed in np.array(T5.split(), float).reshape(10, 9) / 100:
        bounds = [yield_bounds_at(YIELD_BOUNDS, months, start) for months in (120, 360)]
        assert [*bounds[0].values(), *bounds[1].values()] == pytest.approx(printed)
