"""The descriptive statistics of the 2005 and 2007 reports, as tables."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple, fields, replace

import numpy as np

from scenpick.calibration.percentiles import wealth_at
from scenpick.calibration.rates import LONG_RATE, SHORT_RATE
from scenpick.calibration.statistics import (
    HOLDING_YEARS,
    RATE_PERCENTILES,
    RATE_YEARS,
    WEALTH_PERCENTILES,
    WEALTH_YEARS,
    HoldingPeriod,
    holding_period,
    log_return_correlations,
    path_statistics,
    rate_distribution,
    wealth_statistics,
)
from scenpick.inputs.criteria import YEARS
from scenpick.jobs.calibrate.data import CalibrationData, on_common_steps, why_no_value
from scenpick.jobs.calibrate.rates import RATE
from scenpick.jobs.calibrate.section import SET, Section
from scenpick.scenarios import Series
from scenpick.tables import Column, Table
from scenpick.words import Caveat

# The funds of Tables 11 to 18. The one being judged is described too.
REPORTED_FUNDS = ("US", "INTL", "SMALL", "AGGR", "MONEY", "ITGVT", "LTCORP")
LAST_MONTH = 12 * max(RATE_YEARS)

Rows = Iterator[tuple[object, ...]]


def _percent(key: str, title: str, decimals: int = 2) -> Column:
    return Column(key, title, decimals, percent=True)


def _levels(levels: Iterable[float], decimals: int, percent: bool) -> list[Column]:
    return [Column(f"p{level:g}", f"{level:g}%", decimals, percent) for level in levels]


FUND = Column("fund", "Fund", text=True)
WEALTH_COLUMNS = (
    FUND,
    SET,
    YEARS,
    *_levels(WEALTH_PERCENTILES, 3, percent=False),
    Column("mean", "Mean", 3),
    Column("stdev", "Stdev", 3),
)
RETURN_COLUMNS = (
    FUND,
    SET,
    *(
        _percent(f"{field.name}_{first}_{last}", f"{title}, years {first} to {last}")
        for field, title in zip(
            fields(HoldingPeriod), ("Mean", "Median", "Volatility"), strict=True
        )
        for first, last in HOLDING_YEARS
    ),
)
DISTRIBUTION_COLUMNS = (
    RATE,
    SET,
    YEARS,
    _percent("min", "Min"),
    *_levels(RATE_PERCENTILES, 2, percent=True),
    _percent("max", "Max"),
    _percent("mean", "Mean"),
    _percent("stdev", "Stdev"),
    Column("skewness", "Skewness", 2),
    Column("kurtosis", "Kurtosis", 2),
    Column("dispersion", "Dispersion", 2),
)
PATH_COLUMNS = (
    YEARS,
    SET,
    _percent("median_inversions", "Inverted, median", 1),
    _percent("mean_inversions", "Inverted, mean", 1),
    _percent("short_volatility", "Log change stdev, short", 1),
    _percent("long_volatility", "Log change stdev, long", 1),
    Column("change_correlation", "Correlation, changes", 2),
    Column("log_change_correlation", "Correlation, log changes", 2),
    Column("spread_correlation", "Correlation, spread and long", 2),
)


def correlation_columns(funds: Iterable[str]) -> tuple[Column, ...]:
    return FUND, SET, *(Column(name, name, 3) for name in funds)


def _funds(data: CalibrationData) -> list[Series]:
    found = map(data.available.series.get, dict.fromkeys([*REPORTED_FUNDS, data.fund_name]))
    return [fund for fund in found if fund is not None and not fund.is_yield]


def funds_section(data: CalibrationData) -> Section:
    """All but the correlations."""
    if not (funds := _funds(data)):
        return Section(f"Fund statistics: left out ({data.why_no_fund}).")
    described = [fund.name for fund in funds]
    tables = {
        "wealth": Table.of_rows(
            WEALTH_COLUMNS, (row for fund in funds for row in _wealth(data, fund))
        ),
        "returns": Table.of_rows(RETURN_COLUMNS, _returns(data, funds)),
    }
    return Section(f"Fund statistics: {', '.join(described)}.", tables, _notes(funds))


def with_correlations(data: CalibrationData, section: Section) -> Section:
    """They take a matrix product, which is not for a second thread."""
    if not (funds := _funds(data)):
        return section
    columns = correlation_columns(fund.name for fund in funds)
    table = Table.of_rows(columns, _correlations(data, funds))
    return replace(section, tables={**section.tables, "correlations": table})


def yields_section(data: CalibrationData) -> Section:
    rates, yields = data.available.rates, list(data.available.yields.values())
    why = "; ".join(filter(None, map(data.available.absent.get, (SHORT_RATE, LONG_RATE))))
    if not rates:
        return Section(f"Rate statistics: left out ({why}).")
    distributions = (
        (rate, name, years, *rate_distribution(own.at(12 * years, rows)).values())
        for rate, own in rates.items()
        for years in RATE_YEARS
        if not why_no_value(own.series, 12 * years)
        for name, rows in data.samples.items()
    )
    tables = {"rate-distributions": Table.of_rows(DISTRIBUTION_COLUMNS, distributions)}
    notes = _notes(yields)
    if why:
        return Section(f"Rate statistics: no spread or inversions ({why}).", tables, notes)
    tables["rate-paths"] = Table.of_rows(PATH_COLUMNS, _paths(data))
    if any((rate.values[:, 1:] <= 0).any() for rate in yields):
        notes.append(Caveat("Statistics of log rates are blank where a rate is not positive."))
    return Section(f"Rate statistics: {SHORT_RATE}, {LONG_RATE} and the spread.", tables, notes)


def _wealth(data: CalibrationData, fund: Series) -> Rows:
    for months, values in wealth_at(fund, (12 * years for years in WEALTH_YEARS)).items():
        for name, rows in data.samples.items():
            yield fund.name, name, months // 12, *wealth_statistics(values[rows]).values()


def _returns(data: CalibrationData, funds: list[Series]) -> Rows:
    most = max(funds[0].count, 0 if data.rows is None else len(data.rows))
    room = np.empty(most * max(fund.values.shape[1] for fund in funds))
    for fund in funds:
        factors, step = fund.factors(), fund.step_months
        for name, rows in data.samples.items():
            own = factors[rows]
            periods = [holding_period(own, *years, step, room) for years in HOLDING_YEARS]
            measures = (field.name for field in fields(HoldingPeriod))
            yield fund.name, name, *(p and getattr(p, key) for key in measures for p in periods)


def _correlations(data: CalibrationData, funds: list[Series]) -> Rows:
    factors = [fund.factors(LAST_MONTH) for fund in on_common_steps(funds)]
    if factors[0].shape[1] > 1:
        for name, rows in data.samples.items():
            matrix = log_return_correlations([values[rows] for values in factors])
            yield from ((fund.name, name, *line) for fund, line in zip(funds, matrix, strict=True))


def _paths(data: CalibrationData) -> Rows:
    pair = on_common_steps(list(data.available.yields.values()))
    for years in RATE_YEARS:
        if not why_no_value(pair[0], 12 * years):
            short, long = (series.through(12 * years) for series in pair)
            for name, rows in data.samples.items():
                yield years, name, *astuple(path_statistics(short[rows], long[rows]))


def _notes(series: list[Series]) -> list[str]:
    notes = []
    if short := [why for fund in series if (why := why_no_value(fund, LAST_MONTH))]:
        notes.append(f"Statistics at later horizons are left out: {'; '.join(short)}.")
    if stepped := [fund.name for fund in series if fund.step_months > 1]:
        notes.append(
            f"Volatilities, correlations and inversions of {', '.join(stepped)} are measured over "
            "steps longer than the reports' months."
        )
    return notes
