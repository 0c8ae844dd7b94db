from dataclasses import astuple, replace

import numpy as np
import pandas as pd
import pytest

from scenpick.calibration.statistics import (
    holding_period,
    log_return_correlations,
    path_statistics,
    rate_distribution,
    wealth_statistics,
)
from scenpick.generate import PRESETS, Generator
from scenpick.scenarios import ScenarioSet
from tests.samples import random_factors, random_yields


def test_the_built_in_us_fund_is_described_as_in_the_2005_report(built_in):
    fund = built_in["US"]
    found = wealth_statistics(fund.wealth()[:, 120])
    printed = {"5%": 0.923, "50%": 2.089, "95%": 4.441, "mean": 2.321, "stdev": 1.147}
    assert {key: found[key] for key in printed} == pytest.approx(printed, rel=0.03)
    assert astuple(holding_period(fund.factors(), 1, 30)) == pytest.approx(
        (0.0873, 0.0753, 0.1510), abs=0.0015
    )


def test_a_holding_period_annualizes_the_mean_wealth():
    factors = np.array([[1, 5, 1, 1], [1, 7, 2, 3.5]])  # years 2 and 3 make 1 and 7
    assert holding_period(factors, 2, 3, step_months=12).mean_return == pytest.approx(1)
    assert holding_period(factors, 2, 4, step_months=12) is None


def test_correlations_pool_all_months_and_scenarios():
    first = random_factors(300, seed=1)
    second = first * random_factors(300, seed=2)
    found = log_return_correlations([first, second, np.full(first.shape, 1.003)])
    logs = [np.log(fund[:, 1:]).ravel() for fund in (first, second)]
    assert found[:2, :2] == pytest.approx(np.corrcoef(logs))
    assert np.isnan(found[2]).all()


def test_moments_are_the_sample_ones():
    rates = random_yields()[:, 100]
    found, column = rate_distribution(rates), pd.Series(rates)
    assert [found[key] for key in ("stdev", "skewness", "kurtosis")] == pytest.approx(
        [column.std(), column.skew(), column.kurt()]
    )


def test_an_inversion_needs_more_than_15_basis_points():
    short = np.array([[0.09, 0.0415, 0.0416, 0.03, 0.02]])
    assert path_statistics(short, np.full((1, 5), 0.04)).mean_inversions == 0.25


def test_log_statistics_have_no_value_with_a_negative_rate():
    long = random_yields()
    found = path_statistics(long - 0.035, long)
    assert np.isnan([found.short_volatility, found.log_change_correlation]).all()
    assert found.change_correlation == pytest.approx(1)


@pytest.fixture(scope="module")
def rates_of_2007():
    scenarios = ScenarioSet(Generator(replace(PRESETS["report-2007"], seed=1)))
    return [series.values for series in scenarios.get("UST_1y", "UST_20y")]


@pytest.mark.parametrize(
    ("years", "inversions", "volatilities", "correlations"),
    [
        (1, (0.333, 0.376), (0.052, 0.025), (0.65, 0.65, -0.19)),
        (5, (0.167, 0.247), (0.062, 0.029), (0.67, 0.66, -0.18)),
        (10, (0.142, 0.194), (0.068, 0.031), (0.68, 0.67, -0.17)),
        (30, (0.125, 0.150), (0.076, 0.033), (0.69, 0.67, -0.17)),
    ],
)
def test_path_statistics_give_the_2007_reports_appendix_2(
    rates_of_2007, years, inversions, volatilities, correlations
):
    found = astuple(path_statistics(*(rates[:, : 12 * years + 1] for rates in rates_of_2007)))
    # The median moves in whole months, and at one year almost exactly half the paths have three.
    assert found[0] == pytest.approx(inversions[0], abs=max(0.02, 1 / (12 * years)))
    assert found[1] == pytest.approx(inversions[1], abs=0.02)
    assert found[2:4] == pytest.approx(volatilities, abs=0.003)
    assert found[4:] == pytest.approx(correlations, abs=0.015)
