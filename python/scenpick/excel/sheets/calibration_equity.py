"""The Equity sheet, which the Calibrate button fills."""

from collections.abc import Mapping

from scenpick.calibration.percentiles import MEDIAN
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
from scenpick.jobs.calibrate import equity
from scenpick.jobs.calibrate.section import MONTH
from scenpick.tables import Column, Table

PARTS = ("equity",)
FINDING = Line("EquityFinding", "Finding", "Run Calibrate on the Calibration sheet.")
SUMMARY = Output("EquitySummary", equity.SUMMARY_COLUMNS, rows=4, collapses=True)
POINTS = Output("EquityCalibration", equity.COLUMNS + equity.FULL_COLUMNS)

_PLACES = ("outer", "middle", "inner")


def _columns(criterion: str = "criterion", subset: str = "Subset") -> tuple[Column, ...]:
    return MONTH, Column("criterion", criterion), Column("full", "Full set"), Column("own", subset)


CURVES = {
    (side, place): ChartData(f"Equity{side}{place.title()}Curve", _columns(), rows=1200)
    for side in ("Low", "High")
    for place in _PLACES
}
OUTPUTS = (SUMMARY, POINTS, *CURVES.values())


def filled(tables: Mapping[str, Table]) -> dict[Output | ChartData, Table]:
    """The charts take the three outermost percentiles of each side."""
    if "equity" not in tables:
        return {}
    found: dict[Output | ChartData, Table] = {
        SUMMARY: tables["equity-summary"],
        POINTS: tables["equity"],
    }
    months = tables["equity-months"]
    levels, of_subset = sorted(set(months["percentile"])), "full_value" in months.keys
    values = (
        (months["full_value"], months["value"])
        if of_subset
        else (months["value"], [None] * len(months.rows))
    )
    lines = list(
        zip(months["percentile"], months["month"], months["criterion"], *values, strict=True)
    )
    for side, own in (
        ("Low", [level for level in levels if level < MEDIAN]),
        ("High", [level for level in reversed(levels) if level > MEDIAN]),
    ):
        for place, level in zip(_PLACES, own, strict=False):
            columns = _columns(
                f"criterion for percentile {level:g}", "Subset" if of_subset else "No subset"
            )
            rows = (line[1:] for line in lines if line[0] == level)
            found[CURVES[side, place]] = Table.of_rows(columns, rows)
    return found


def _charts(side: str, rule: str) -> Beside:
    return Beside(
        [
            Chart(
                f"Wealth should be {rule} the {{}}",
                [
                    Plot(CURVES[side, place], "month", "criterion", "dashed", colour=3),
                    Plot(CURVES[side, place], "month", "full", "line", colour=5),
                    Plot(CURVES[side, place], "month", "own", "line"),
                ],
                x=Axis(least=0),
                y=Axis("Wealth factor", "0.0"),
                rows=16,
                width=width,
            )
            for place, width in zip(_PLACES, (3, 3, 4), strict=True)
        ]
    )


SHEET = Sheet(
    "Equity",
    "Equity calibration",
    "Percentiles of the wealth factor against the calibration points.",
    order=110,
    widths=(*[20] * 6, *[15] * 4),
    landscape=True,
    blocks=[
        FINDING,
        Heading("Summary"),
        SUMMARY,
        Text(
            "A shortfall is a difference in annualized return, and is positive where a criterion "
            "is missed. Mean shortfall and months passed cover the months since the last point. A "
            "point is an average failure if its mean shortfall is positive."
        ),
        Heading("Low percentiles by month"),
        _charts("Low", "under"),
        Heading("High percentiles by month", new_page=True),
        _charts("High", "over"),
        Heading("The points"),
        POINTS,
    ],
)
