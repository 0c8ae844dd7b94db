"""The Quadrants sheet, which the Calibrate button fills."""

from collections.abc import Mapping
from typing import Any

from scenpick.calibration.quadrants import CORNERS, FREQUENCY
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
from scenpick.excel.sheets.calibration_rates import separate_lines
from scenpick.jobs.calibrate import quadrants
from scenpick.jobs.calibrate.data import FULL_SET, SUBSET
from scenpick.tables import Column, Table

MOST_POINTS = 1_000  # of each set; more are shown evenly thinned

PARTS = ("quadrants",)
FINDING = Line("QuadrantFinding", "Finding", "Run Calibrate on the Calibration sheet.")
FIGURES = Output("QuadrantStatistics", quadrants.COLUMNS + quadrants.FULL_COLUMNS)

_LAYERS = (FULL_SET, SUBSET, "Bounds")
_SPANS = ("Shorter", "Longer")
_X_TITLE = "Average 20-year yield"

LAYERS = {
    (span, layer): ChartData(
        f"Quadrant{span}{layer.split()[0]}",
        (Column("x", _X_TITLE), Column("y", layer)),
        MOST_POINTS,
    )
    for span in _SPANS
    for layer in _LAYERS
}
OUTPUTS = (FIGURES, *LAYERS.values())


def filled(tables: Mapping[str, Table]) -> dict[Output | ChartData, Table]:
    """The charts take the first and the last horizon that has both averages."""
    if "quadrants" not in tables:
        return {}
    found: dict[Output | ChartData, Table] = {FIGURES: tables["quadrants"]}
    points: list[Any] = [row for row in tables["quadrants-scenarios"].rows if None not in row]
    horizons = sorted({years for _, years, *_ in points})
    for span, years in zip(_SPANS, horizons[:1] + horizons[1:][-1:], strict=False):
        x = Column("x", f"{_X_TITLE} over {years:g} years")
        shown = []
        for layer in (FULL_SET, SUBSET):
            own = [row[3:] for row in points if row[:2] == (layer, years)]
            thinned = own[:: max(1, -(-len(own) // MOST_POINTS))]
            title = f"{layer}, {len(thinned):,} shown" if thinned != own else layer
            columns = x, Column("y", title if own else "No subset")
            found[LAYERS[span, layer]] = Table.of_rows(columns, thinned)
            shown += thinned
        corners = _corners(tables["quadrants"], years, shown)
        found[LAYERS[span, "Bounds"]] = separate_lines((x, Column("y", "Bounds")), corners)
    return found


def _corners(
    figures: Table, years: float, points: list[tuple[float, float]]
) -> list[list[tuple[float, float]]]:
    """Each quadrant's two inner edges, drawn out as far as the points reach."""
    yields, returns = zip(*points, strict=True)
    lines = []
    keys = "years", "statistic", "region", "yield_bound", "return_bound"
    for *what, x, y in zip(*(figures[key] for key in keys), strict=True):
        for low, corner in CORNERS.items():
            if what == [years, FREQUENCY, corner]:
                edge = min(x, *yields) if low else max(x, *yields)
                lines.append([(edge, y), (x, y), (x, min(y, *returns))])
    return lines


def _chart(span: str, width: int | None) -> Chart:
    plots = [
        Plot(LAYERS[span, FULL_SET], "x", "y", colour=6, marker_size=2),
        Plot(LAYERS[span, SUBSET], "x", "y", marker_size=5),
        Plot(LAYERS[span, "Bounds"], "x", "y", "line", colour=3),
    ]
    y = Axis("Average equity return", "0%")
    return Chart("{}, against equity", plots, Axis(None, "0%"), y, 22, width, subject="x")


SHEET = Sheet(
    "Quadrants",
    "Rates and equity together",
    "Low equity returns with low or high yields. No pass mark is set.",
    order=130,
    widths=(10, 20, 26, *[11.5] * 8),
    landscape=True,
    blocks=[
        FINDING,
        Heading("Geometric averages of each scenario"),
        Beside([_chart("Shorter", 5), _chart("Longer", None)]),
        Text(
            "Frequency is the share of scenarios within the bounds. The means are the severities: "
            "over the lowest or highest tenth by yield, and the lowest tenth of those by equity. "
            "The rows marked T5 are the slides' criteria that yields stay low, or high, for long."
        ),
        Heading("The statistics", new_page=True),
        FIGURES,
    ],
)
