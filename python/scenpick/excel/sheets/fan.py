"""The chart of a subset over the full set: three percentiles of one series, year by year."""

import numpy as np

from scenpick.arrays import Ints
from scenpick.calibration.percentiles import percentiles_of, wealth_at
from scenpick.excel.model.blocks import Axis, Chart, ChartData, Plot
from scenpick.excel.sheets.calibration_rates import separate_lines
from scenpick.scenarios import Series
from scenpick.tables import Column, Table

PERCENTILES = (5, 50, 95)
MOST_YEARS = 30  # that are marked
_COLUMNS = (Column("year", "Year"), Column("full", "Full set"), Column("own", "Subset"))


def data(name: str, since_layout: int) -> ChartData:
    return ChartData(name, (*_COLUMNS, Column("subject", "returns")), 120, since_layout)


def chart(points: ChartData, rows: int, width: int | None = None) -> Chart:
    return Chart(
        "5th, 50th and 95th percentiles of {}",
        [
            Plot(points, "year", "full", "line", colour=1),
            Plot(points, "year", "own", marker_size=4),
        ],
        x=Axis("Year", least=0),
        y=Axis("", "0%"),
        rows=rows,
        width=width,
        subject="subject",
    )


@np.errstate(over="ignore")
def table(series: Series, rows: Ints, months: int) -> Table:
    step = series.step_months
    last = min(series.months, months) // step
    apart = max(12 // step if last * step >= 60 else 1, -(-last // MOST_YEARS))
    columns = np.arange(last, 0, -apart)[::-1]
    years = columns * step / 12
    if series.is_yield:
        values, subject = series.values[:, columns], f"the {series.name} yield"
    else:
        values = np.column_stack([*wealth_at(series, columns * step).values()]) ** (1 / years) - 1
        subject = f"annualized {series.name} return"
    full, own = (percentiles_of(paths, PERCENTILES) for paths in (values, values[rows]))
    lines = (
        zip(years, *pair, [None] * len(years), strict=True) for pair in zip(full, own, strict=True)
    )
    return separate_lines((*_COLUMNS, Column("subject", subject)), lines)
