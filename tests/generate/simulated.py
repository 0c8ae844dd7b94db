"""Our figures for the reports' tables, each as {column: {row: value}}."""

from dataclasses import asdict, replace

import numpy as np

from scenpick.calibration.statistics import (
    HOLDING_YEARS,
    RATE_YEARS,
    WEALTH_YEARS,
    holding_period,
    log_return_correlations,
    path_statistics,
    rate_distribution,
    summarized,
    wealth_statistics,
)
from scenpick.generate import PRESETS, Generator
from scenpick.generate.generator import GeneratedPaths

SEED = 1
OF_2005, OF_2007 = (replace(PRESETS[f"report-{year}"], seed=SEED) for year in (2005, 2007))


def batches(specification, names, count, months):
    for numbers in np.split(np.arange(1, count + 1), count // 10_000):
        yield Generator(specification, numbers=numbers).read(names, months).values()


def wealth_tables(funds, count):
    """Tables 12 to 15, by years."""
    ends = 12 * np.array(WEALTH_YEARS)
    found = batches(OF_2005, funds, count, ends.max())
    wealth = np.hstack([[fund.wealth()[:, ends] for fund in batch] for batch in found])
    return {
        years: {fund: wealth_statistics(wealth[row, :, at]) for row, fund in enumerate(funds)}
        for at, years in enumerate(WEALTH_YEARS)
    }


def rate_tables(count):
    """Appendix II's statistics of the 1-year yield, the 20-year yield and the spread."""
    months = 12 * np.array(RATE_YEARS)
    found = batches(OF_2007, ["UST_1y", "UST_20y"], count, months.max())
    short, long = np.hstack([[rate.values[:, months] for rate in batch] for batch in found])
    return [
        dict(zip(RATE_YEARS, map(rate_distribution, rates.T), strict=True))
        for rates in (short, long, long - short)
    ]


def path_table(count):
    """Appendix II's statistics along each path."""
    series = Generator(replace(OF_2007, count=count)).read(["UST_1y", "UST_20y"], None).values()
    return {
        years: asdict(path_statistics(*(one.through(12 * years) for one in series)))
        for years in RATE_YEARS
    }


def monthly_tables(equities, bonds, count):
    """Tables 7, 8, 11 and 16 to 18, by number."""
    funds = (*equities, *bonds)
    series = Generator(replace(OF_2005, count=count)).read(funds, None)
    factors = {fund: series[fund].values for fund in funds}
    paths = GeneratedPaths(OF_2005, np.arange(1, count + 1))
    volatilities = np.hstack(
        [list(map(paths.volatilities, equities)) for _ in paths.stretches(360, 24)]
    )
    matrix = log_return_correlations(list(factors.values()))
    periods = {
        fund: {f"{a}-{b}": holding_period(factors[fund], a, b) for a, b in HOLDING_YEARS}
        for fund in funds
    }
    return {
        7: dict(zip(equities, map(_distribution, volatilities), strict=True)),
        8: {fund: _distribution(np.log(factors[fund][:, 1:])) for fund in equities},
        11: {fund: dict(zip(funds, matrix[at], strict=True)) for at, fund in enumerate(funds)},
        **{
            number: {
                fund: {years: getattr(period, measure) for years, period in periods[fund].items()}
                for fund in funds
            }
            for number, measure in ((16, "mean_return"), (17, "median_return"), (18, "volatility"))
        },
    }


def _distribution(values):
    return rate_distribution(values.ravel()) | summarized(values.ravel(), (0.1, 25, 75, 99.9))
