import numpy as np
import pytest

from scenpick.calibration.percentiles import order_statistics, wealth_at
from scenpick.scenarios import Series
from tests.samples import random_factors, random_yields

SPOILERS = {
    "none": lambda values: values,
    "ties": lambda values: values.round(1),
    "a floor": lambda values: values.clip(-0.5),
    "a long tail": lambda values: np.exp(40 * values),
    "last digits": lambda values: 1 + values * 1e-15,
    "all alike": lambda values: values * 0,
    "infinity": lambda values: np.where(values > 3, np.inf, values),
    "NaN": lambda values: np.where(values > 3, np.nan, values),
}


@pytest.mark.parametrize("shape", [(100_001,), (3001, 90), (7, 20_000), (1, 100_000), (40, 3)])
@pytest.mark.parametrize("spoiler", SPOILERS)
def test_order_statistics_are_those_of_a_whole_sort(shape, spoiler):
    random = np.random.default_rng(shape)
    values = SPOILERS[spoiler](random.normal(size=shape))
    places = np.r_[0, len(values) - 1, random.integers(len(values), size=6)]
    expected = np.sort(values, axis=0)[places]
    assert np.array_equal(order_statistics(values, places), expected, equal_nan=True)


@pytest.mark.parametrize("count", [1, 501])
@pytest.mark.parametrize("step", [1, 3])
@pytest.mark.parametrize("form", ["factors", "wealth", "yields"])
def test_wealth_at_some_months_has_every_digit_of_the_whole_path(count, step, form):
    values = (random_yields if form == "yields" else random_factors)(count, 120)
    fund = Series("US", form, values, np.arange(1, count + 1), step)
    found = wealth_at(fund, [120, 0, 3, 12, 12, 13, 999])
    assert list(found) == ([0, 3, 12, 13, 120] if step == 1 else [0, 3, 12, 120])
    assert all(np.array_equal(found[month], fund.wealth()[:, month // step]) for month in found)
