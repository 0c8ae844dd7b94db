"""The reports' presets against the reports' own statistics.

Their random numbers are not ours, so the tolerances allow for the sampling error of their 10,000.
"""

import pytest

from scenpick.values.numbers import number
from tests.generate import published, simulated
from tests.generate.published import BONDS, EQUITIES


def assert_near(theirs, ours, rows, columns, **tolerance):
    cells = [(row, column) for row in rows for column in columns if column in theirs[row]]
    assert cells
    assert {(row, column): ours[column][row] for row, column in cells} == pytest.approx(
        {(row, column): number(theirs[row][column]) for row, column in cells}, **tolerance
    )


def test_equity_wealth_is_within_7_percent_of_tables_12_to_15():
    rows = ("2.5%", "5%", "10%", "50%", "90%", "95%", "97.5%", "mean")
    for years, ours in simulated.wealth_tables(EQUITIES, 100_000).items():
        assert_near(published.WEALTH[years], ours, rows, EQUITIES, rel=0.07)


def test_yields_are_within_a_quarter_point_of_appendix_ii():
    rows = ("5%", "10%", "50%", "90%", "95%", "mean", "stdev")
    tables = (published.SHORT, published.LONG, published.SPREAD)
    for theirs, ours in zip(tables, simulated.rate_tables(100_000), strict=True):
        assert_near(theirs, ours, rows, published.YEARS, abs=0.0025)


def test_yields_move_from_month_to_month_as_in_appendix_ii():
    ours, rows = simulated.path_table(2_000), ("short_volatility", "long_volatility")
    assert_near(published.PATHS, ours, rows, published.YEARS, abs=0.0015)


@pytest.fixture(scope="module")
def monthly():
    return simulated.monthly_tables(EQUITIES, BONDS, 4_000)


def test_equity_volatilities_match_table_7(monthly):
    rows = set(published.TABLE_7) - {"skewness", "kurtosis"}
    assert_near(published.TABLE_7, monthly[7], rows, EQUITIES, abs=0.002)


def test_equity_returns_match_table_8(monthly):
    rows = ("10%", "25%", "50%", "75%", "90%", "mean", "stdev")
    assert_near(published.TABLE_8, monthly[8], rows, EQUITIES, abs=0.0006)
    assert_near(published.TABLE_8, monthly[8], ("skewness", "kurtosis"), EQUITIES, rel=0.07)


def test_correlations_match_table_11(monthly):
    assert_near(published.TABLE_11, monthly[11], EQUITIES[1:], EQUITIES, abs=0.005)
    assert_near(published.TABLE_11, monthly[11], BONDS, EQUITIES + BONDS, abs=0.03)


@pytest.mark.parametrize("table", [16, 17, 18])
def test_holding_periods_are_near_tables_16_to_18(monthly, table):
    theirs = getattr(published, f"TABLE_{table}")
    assert_near(theirs, monthly[table], theirs, BONDS + EQUITIES, abs=0.006)
