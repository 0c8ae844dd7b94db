import numpy as np
import pytest

from scenpick.picking.significance import ranks, series_significance, significance
from scenpick.scenarios import Series


def one_scenario(form, values):
    return Series("X", form, np.array([values]), np.array([1]))


def test_check_values_of_the_real_us_file(airg):
    wealth = np.loadtxt(airg / "US.csv", delimiter=",")[:3, :181]
    assert significance(wealth) == pytest.approx([10.68147462, 9.98359061, 8.25897451], abs=5e-9)


def test_check_values_of_the_built_in_yield(built_in):
    values = series_significance(built_in["UST_20y"], 360)[:3]
    assert values == pytest.approx([12.42698375, 11.51396394, 12.50100947], abs=5e-9)


def test_a_level_yield_gives_a_geometric_series_and_time_zero_does_not_count():
    v = 1.03 ** (-2 / 6)
    series = one_scenario("yields", [0.5] + [0.06] * 360)
    assert series_significance(series, 360) == pytest.approx(np.sqrt(v * (1 - v**360) / (1 - v)))


def test_months_past_the_horizon_do_not_count():
    series = one_scenario("factors", [1, 0.5, 0.5, 0.001])
    assert series_significance(series, 2) == pytest.approx(np.sqrt(4 + 16))


def test_among_many_ties_the_earlier_row_always_ranks_first():
    values = np.random.default_rng(3).integers(0, 5, 500).astype(float)
    in_order = sorted(range(500), key=lambda row: (values[row], row))
    assert ranks(values)[in_order].tolist() == list(range(1, 501))
