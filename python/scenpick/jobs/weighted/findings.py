"""What the results of weighted scenarios come to."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from scenpick.arrays import Floats
from scenpick.jobs.result import Result
from scenpick.tables import Column, Table
from scenpick.weighted.designs import decimals_for

# The keys are public, in `WeightedResults.measures`.
MEASURES = {
    "central": "Central estimate",
    "mean": "Mean",
    "sd": "Standard deviation",
    "skewness": "Skewness",
    "kurtosis": "Kurtosis (3 if normal)",
    "var": "Confidence level {level}%",
    "cte": "CTE{level}",
    "cte_margin": "Margin as CTE{level}",
    "capital": "Capital at 3 sigma",
    "cost_margin": "Margin as cost of capital",
    "shape_1": "First gamma: shape",
    "scale_1": "First gamma: scale",
    "shape_2": "Second gamma: shape",
    "scale_2": "Second gamma: scale",
    "origin": "Gammas start at",
}
MEASURE_COLUMNS = (Column("measure", "Measure", text=True), Column("value", "Value"))


@dataclass(frozen=True, kw_only=True, eq=False)
class WeightedResults(Result):
    """For a grid `table` is Exhibit 2; for shocks, each factor's effect and capital.

    `measures` has only the figures that the scenarios can give, and the other tables are None
    where they cannot.
    """

    measures: Mapping[str, float]
    measures_table: Table = field(repr=False)
    levels: Table | None = field(default=None, repr=False)
    adverse: Table | None = field(default=None, repr=False)  # the list for later runs
    curve: Table | None = field(default=None, repr=False)  # cumulative probability, to chart


def amount(key: str, title: str, results: Floats) -> Column:
    """A column in the results' unit, with enough decimals to tell them apart."""
    spread = float(np.ptp(results)) or 1.0
    return Column(key, title, decimals=min(10, max(0, decimals_for(spread, 5))), thousands=True)


def measures_table(measures: Mapping[str, float], level: float, results: Floats) -> Table:
    decimals = max(2, amount("", "", results).decimals or 0) + 1
    return Table.of_rows(
        (MEASURE_COLUMNS[0], Column("value", "Value", decimals=decimals, thousands=True)),
        (
            (label.format(level=f"{100 * level:g}"), measures[key])
            for key, label in MEASURES.items()
            if key in measures
        ),
    )
