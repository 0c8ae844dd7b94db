"""The Rates sheet, which the Calibrate button fills."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from scenpick.calibration.percentiles import MEDIAN
from scenpick.calibration.rates import RATES
from scenpick.excel.model.blocks import (
    Axis,
    Beside,
    Chart,
    ChartData,
    Heading,
    Line,
    Output,
    Plot,
    Text,
)
from scenpick.excel.model.description import Sheet
from scenpick.jobs.calibrate import rates
from scenpick.jobs.calibrate.section import MONTH
from scenpick.tables import Column, Table

PARTS = ("rates",)
FINDING = Line("RateFinding", "Finding", "Run Calibrate on the Calibration sheet.")
POINTS = Output("RateCalibration", rates.COLUMNS + rates.FULL_COLUMNS)

_NAMES = {"short": "1-year yield", "long": "20-year yield", "spread": "Spread"}
_CURVE_COLUMNS = (MONTH, Column("reference", "Reference set"), Column("own", "Set judged"))
_SHARE_COLUMNS = (
    MONTH,
    Column("least", "Least share"),
    Column("left", "Left tail"),
    Column("right", "Right tail"),
)
CURVES = {rate: ChartData(f"{rate.title()}RateCurves", _CURVE_COLUMNS, 3600) for rate in RATES}
SHARES = {rate: ChartData(f"{rate.title()}RateShares", _SHARE_COLUMNS, 2400) for rate in RATES}
OUTPUTS = (POINTS, *CURVES.values(), *SHARES.values())


def filled(tables: Mapping[str, Table]) -> dict[Output | ChartData, Table]:
    """The charts take the outermost percentile of each tail."""
    if "rates" not in tables:
        return {}
    found: dict[Output | ChartData, Table] = {POINTS: tables["rates"]}
    months = tables["rates-months"]
    by_rate: dict[str, dict[float, list[dict[str, Any]]]] = {}
    for row in months.rows:
        line: dict[str, Any] = dict(zip(months.keys, row, strict=True))
        by_rate.setdefault(line["rate"], {}).setdefault(line["percentile"], []).append(line)
    for rate, by_level in by_rate.items():
        left = by_level[min(by_level)] if min(by_level) < MEDIAN else []
        right = by_level[max(by_level)] if max(by_level) > MEDIAN else []
        curves = (
            [(line["month"], line[f"reference_{key}"], line[key]) for line in lines]
            for lines, key in ((left, "tail"), (left or right, "median"), (right, "tail"))
        )
        shares = (
            [(line["month"], line["tolerance"], line["share"], None) for line in left],
            [(line["month"], line["tolerance"], None, line["share"]) for line in right],
        )
        found[CURVES[rate]] = separate_lines(_CURVE_COLUMNS, curves)
        found[SHARES[rate]] = separate_lines(_SHARE_COLUMNS, shares)
    return found


def separate_lines(columns: Sequence[Column], lines: Iterable[Iterable[Sequence[object]]]) -> Table:
    """Several lines as one series of a chart: a blank row lifts the pen."""
    blank = [None] * len(columns)
    return Table.of_rows(columns, [row for line in lines for row in (*line, blank)][:-1])


def _curves(rate: str) -> Chart:
    plots = [
        Plot(CURVES[rate], "month", "reference", "line", colour=5),
        Plot(CURVES[rate], "month", "own", "line"),
    ]
    return Chart(
        f"{_NAMES[rate]}: median and tails", plots, Axis(least=0), Axis("", "0%"), rows=15, width=4
    )


def _shares(rate: str) -> Chart:
    plots = [
        Plot(SHARES[rate], "month", "least", "dashed", colour=3),
        Plot(SHARES[rate], "month", "left", "line"),
        Plot(SHARES[rate], "month", "right", "line", colour=1),
    ]
    share = Axis("", "0%", least=0.6, most=1.4)
    return Chart(
        f"{_NAMES[rate]}: tails as a share of the reference's",
        plots,
        Axis(least=0),
        share,
        rows=15,
        width=4,
    )


SHEET = Sheet(
    "Rates",
    "Interest rate calibration",
    "Tails of the 1-year (short), the 20-year (long) and their spread.",
    order=120,
    widths=(13.5,) * 12,
    landscape=True,
    blocks=[
        FINDING,
        Heading("By month"),
        Beside([_curves(rate) for rate in RATES]),
        Beside([_shares(rate) for rate in RATES]),
        Heading("The tests", new_page=True),
        Text(
            "The statistic is the median over the 5th percentile, or the 95th percentile over the "
            "median. If either is not positive, it is the distance between them. Months passed "
            "covers the months since the horizon before."
        ),
        POINTS,
    ],
)
