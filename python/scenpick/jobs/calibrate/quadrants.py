"""The quadrant statistics, as tables. They have no pass mark, so there is no verdict."""

from collections.abc import Iterator, Sequence

import numpy as np

from scenpick.arrays import Floats
from scenpick.calibration.percentiles import wealth_at
from scenpick.calibration.quadrants import (
    HIGH_BOUND,
    LOW_BOUND,
    Horizon,
    average_returns,
    average_yields,
    yield_bounds_at,
)
from scenpick.calibration.rates import LONG_RATE
from scenpick.inputs.criteria import YEARS, in_years
from scenpick.jobs.calibrate.data import CalibrationData, why_no_value
from scenpick.jobs.calibrate.section import SET, Section
from scenpick.jobs.significance import SCENARIO
from scenpick.scenarios import USUAL_SERIES
from scenpick.tables import Column, Table
from scenpick.words import Caveat, counted

FEW = 10  # a severity over fewer scenarios than this gets a caution

COLUMNS = (
    YEARS,
    Column("statistic", "Statistic", text=True),
    Column("region", "Region", text=True),
    Column("yield_bound", "Yield bound", decimals=2, percent=True),
    Column("return_bound", "Return bound", decimals=2, percent=True),
    Column("value", "Value", decimals=2, percent=True),
    Column("count", "Scenarios", decimals=0, thousands=True),
    Column("reached", "Bound reached"),
)
FULL_COLUMNS = (
    Column("full_value", "Full set", decimals=2, percent=True),
    Column("full_count", "Its scenarios", decimals=0, thousands=True),
    Column("full_reached", "It reaches"),
)
SCENARIO_COLUMNS = (
    SET,
    YEARS,
    SCENARIO,
    Column("average_yield", "Average yield", decimals=2, percent=True),
    Column("average_return", "Average return", decimals=2, percent=True),
)


def horizons_of(data: CalibrationData) -> list[Horizon]:
    criteria, start = data.criteria, _starting_yield(data)
    return_bounds = {bound.months: bound.average_return for bound in criteria.return_bounds}
    ends = tuple(sorted({*return_bounds, *(cell.months for cell in criteria.yield_bounds)}))
    yields, returns = data.available.derived((data.fund_name, *ends), lambda: _averages(data, ends))
    return [
        Horizon(
            months,
            yields.get(months),
            returns.get(months),
            {} if start is None else yield_bounds_at(criteria.yield_bounds, months, start),
            return_bounds.get(months),
        )
        for months in ends
    ]


def _averages(
    data: CalibrationData, ends: Sequence[int]
) -> tuple[dict[int, Floats | None], dict[int, Floats]]:
    """Every scenario's average yield and average return, by the month that they end in."""
    long = data.available.yields.get("long")
    yields = {at: average_yields(long.values, at, long.step_months) for at in ends} if long else {}
    wealth = wealth_at(data.fund, ends) if data.fund else {}
    return yields, {at: average_returns(final, at) for at, final in wealth.items()}


def quadrants_section(data: CalibrationData) -> Section:
    horizons = horizons_of(data)
    left_out = "; ".join(dict.fromkeys(_left_out(data, horizons)))
    rows, severe = [], set()
    for horizon in horizons:
        for own, *full in zip(*map(horizon.figures, data.samples.values()), strict=True):
            place = in_years(horizon.months), own.statistic, own.region
            values = (
                v for figure in (own, *full) for v in (figure.value, figure.count, figure.reached)
            )
            rows.append((*place, own.yield_bound, own.return_bound, *values))
            if own.statistic == "mean return" and own.count:
                severe.add(own.count)
    if not rows:
        return Section(f"Quadrants: left out ({left_out}).")
    notes = _start_notes(data)
    if severe and min(severe) < FEW:
        few = counted(min(severe), "scenario")
        notes.append(Caveat(f"Each quadrant's severity, and so the linkage, rests on only {few}."))
    if data.fund and data.fund_name != USUAL_SERIES["fund"]:
        notes.append(f"The quadrants are defined for the S&P 500. Here equity is {data.fund_name}.")
    tables = {
        "quadrants": Table.of_rows(COLUMNS if data.rows is None else COLUMNS + FULL_COLUMNS, rows),
        "quadrants-scenarios": _scenarios(data, horizons),
    }
    own_bounds = data.criteria.is_own("yield_bounds") or data.criteria.is_own("return_bounds")
    subject = "Quadrants (on the bounds you chose)" if own_bounds else "Quadrants"
    reported = f"reported in part ({left_out})" if left_out else "reported"
    sentence = f"{subject}: {reported}; they have no pass mark."
    return Section(sentence, tables, notes)


def _starting_yield(data: CalibrationData) -> float | None:
    """As given, or else time zero's if every scenario has the same."""
    long = data.available.yields.get("long")
    if data.starting_yield is not None or long is None:
        return data.starting_yield
    return float(long.values[0, 0]) if np.ptp(long.values[:, 0]) < 1e-9 else None


def _left_out(data: CalibrationData, horizons: list[Horizon]) -> Iterator[str]:
    long, has_start = data.available.yields.get("long"), _starting_yield(data) is not None
    for horizon in horizons:
        at = f"at {in_years(horizon.months):g} years"
        for series, why in (
            (data.fund, data.why_no_fund),
            (long, data.available.absent.get(LONG_RATE)),
        ):
            if reason := why_no_value(series, horizon.months) if series else why:
                yield reason
        if horizon.return_bound is None:
            yield f"the criteria have no return bound {at}"
        if long and has_start and not {LOW_BOUND, HIGH_BOUND} <= set(horizon.yield_bounds):
            yield f"the criteria lack a 10th or 90th percentile of the yield {at}"
    if long and not has_start:
        yield f"the yield bounds need a starting yield, and {LONG_RATE} has no common time zero"


def _start_notes(data: CalibrationData) -> list[str]:
    start, known = _starting_yield(data), [c.starting_yield for c in data.criteria.yield_bounds]
    if start is None or "long" not in data.available.yields:
        return []
    used = min(max(start, min(known)), max(known))
    if used == start:
        return [
            Caveat(
                f"The yield bounds are the T5 table's for a starting 20-year yield of {start:.2%}."
            )
        ]
    return [
        f"The starting 20-year yield, {start:.2%}, is outside the T5 table. The bounds are those "
        f"of its end row, {used:.2%}."
    ]


def _scenarios(data: CalibrationData, horizons: list[Horizon]) -> Table:
    numbers = next(iter(data.available.series.values())).numbers
    rows: list[tuple[str | float | None, ...]] = []
    for name, chosen in data.samples.items():
        own = numbers[chosen].tolist()
        for horizon in horizons:
            pair = horizon.yields, horizon.returns
            if any(values is not None for values in pair):
                columns = ([None] * len(own) if v is None else v[chosen].tolist() for v in pair)
                lines = zip(own, *columns, strict=True)
                rows += ((name, in_years(horizon.months), *line) for line in lines)
    return Table(SCENARIO_COLUMNS, tuple(rows))
