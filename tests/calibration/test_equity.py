from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenpick.calibration.equity import (
    EQUITY_POINTS,
    EquityFinding,
    EquityPoint,
    EquitySummary,
    criterion_by_month,
    judge_equity,
)
from scenpick.calibration.percentiles import at_month, percentiles_of
from tests.samples import random_factors


def failures(wealth):
    findings = judge_equity(wealth, EQUITY_POINTS).findings
    return {(one.point.months // 12, one.point.percentile) for one in findings if not one.passed}


@given(st.integers(1, 60), st.floats(0, 100), st.integers(0, 99))
def test_percentiles_interpolate_as_percentile_inc(count, level, seed):
    values = np.random.default_rng(seed).normal(size=(count, 3))
    before = values.copy()
    assert percentiles_of(values, [level])[0] == pytest.approx(np.percentile(values, level, axis=0))
    assert percentiles_of(values[:, 0], [level]) == pytest.approx(
        [np.percentile(values[:, 0], level)]
    )
    assert np.array_equal(values, before)


def test_the_built_in_us_fund_passes_all_22_points(built_in):
    assert len(EQUITY_POINTS) == 22
    assert failures(built_in["US"].wealth()) == set()


def test_the_built_in_us_fund_gives_the_slides_tenth_percentiles(built_in):
    wealth = built_in["US"].wealth()
    found = [EquityPoint(months, 10, 1).value(wealth[:, months]) for months in (120, 360)]
    assert found == pytest.approx([1.1176, 3.0928], abs=5e-5)


def test_damped_volatility_fails_the_points_that_a_hand_calculation_says():
    # Lognormal with drift 9.5% and volatility 13%: a percentile is exp(0.095 T + 0.13 z sqrt(T)).
    #   T = 1:  0.852 0.888 0.931 | 1.299 1.362 1.419   against 0.78 0.84 0.90 | 1.28 1.35 1.42
    #   T = 5:  0.910 0.997 1.108 | 2.334 2.594 2.843           0.72 0.81 0.94 | 2.17 2.45 2.72
    #   T = 10: 1.155 1.315 1.527 | 4.379 5.084 5.788           0.79 0.94 1.16 | 3.63 4.36 5.12
    #   T = 20:       2.570 3.174 | 14.08 17.40                      1.51 2.10 | 9.02 11.70
    scores = np.array([NormalDist().inv_cdf((k + 0.5) / 10_000) for k in range(10_000)])
    years = np.arange(241) / 12
    wealth = np.exp(0.095 * years + 0.13 * np.outer(scores, np.sqrt(years)))
    low_side = {(horizon, level) for horizon in (1, 5, 10, 20) for level in (2.5, 5, 10)}
    assert failures(wealth) == low_side - {(20, 2.5)} | {(1, 97.5)}


def test_the_criterion_is_log_linear_from_one():
    points = [EquityPoint(60, 5, 0.81), EquityPoint(12, 5, 0.84)]
    assert criterion_by_month(points, np.array([3, 12, 36, 60])) == pytest.approx(
        [0.84**0.25, 0.84, (0.84 * 0.81) ** 0.5, 0.81]
    )


@pytest.mark.parametrize("point", EQUITY_POINTS)
def test_a_value_equal_to_the_criterion_passes(point):
    wealth = np.full((3, 241), point.criterion)
    assert judge_equity(wealth, [point]).findings[0].passed


def test_shortfalls_and_pass_rates_cover_the_months_since_the_point_before():
    # Yearly steps. The criterion is 0.9, then 0.81 and 0.729: a steady 10% loss a year.
    wealth = np.array([[1, 0.95, 0.8**2, 0.93**3]])
    points = [EquityPoint(12, 5, 0.9), EquityPoint(36, 5, 0.729), EquityPoint(12, 95, 1.1)]
    first, second, high = judge_equity(wealth, points, step_months=12).findings
    assert (first.passed, first.shortfall, first.pass_rate) == (False, pytest.approx(0.05), 0)
    assert (second.shortfall, second.mean_shortfall, second.pass_rate) == pytest.approx(
        (0.03, (-0.1 + 0.03) / 2, 0.5)
    )
    assert (high.passed, high.shortfall) == (False, pytest.approx(0.15))


def test_the_summary_counts_each_kind_of_failure_with_its_mean_size():
    point = EQUITY_POINTS[0]
    findings = [
        EquityFinding(point, 1, False, 0.01, -0.002, 0.5),
        EquityFinding(point, 1, False, 0.03, 0.004, 0.3),
        EquityFinding(point, 1, True, -0.01, -0.001, 0.4),
        EquityFinding(point),
    ]
    assert EquitySummary.of(findings) == EquitySummary(3, 2, 0.02, 1, 0.004, 2, 0.35)
    assert EquitySummary.of([]) == EquitySummary(0, 0, None, 0, None, 0, None)


@given(st.integers(0, 99), st.sampled_from([1, 3, 12]), st.integers(12, 260))
def test_a_point_is_judged_alike_alone_and_by_month(seed, step, months):
    wealth = random_factors(15, months, seed).cumprod(axis=1)[:, ::step]
    for one in judge_equity(wealth, EQUITY_POINTS, step).findings:
        at = at_month(wealth, one.point.months, step)
        assert one.value == (None if at is None else one.point.value(at))
        assert one.passed == (one.point.passes(one.value) if one.point.months <= months else None)


def test_every_point_of_tables_12_to_15():
    printed = {
        2.5: (0.78, 0.72, 0.79, None),
        5: (0.84, 0.81, 0.94, 1.51),
        10: (0.90, 0.94, 1.16, 2.10),
        90: (1.28, 2.17, 3.63, 9.02),
        95: (1.35, 2.45, 4.36, 11.70),
        97.5: (1.42, 2.72, 5.12, None),
    }
    assert {(point.percentile, point.months, point.criterion) for point in EQUITY_POINTS} == {
        (percentile, 12 * years, factor)
        for percentile, row in printed.items()
        for years, factor in zip((1, 5, 10, 20), row, strict=True)
        if factor
    }
