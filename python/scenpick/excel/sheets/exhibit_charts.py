"""The exhibit's three charts. Two are of the result that the subset understates most."""

from dataclasses import replace
from itertools import zip_longest

import numpy as np

from scenpick.arrays import Floats
from scenpick.excel.model.blocks import Axis, Beside, Chart, ChartData, Plot
from scenpick.excel.sheets import fan
from scenpick.jobs.evidence.comparisons import Comparison
from scenpick.jobs.evidence.run import Evidence
from scenpick.tables import Column, Table
from scenpick.tail.liabilities import HORIZON_MONTHS
from scenpick.words import some_of

MOST_POINTS = 200
_MONEY = Axis("", "[>=1000]#,##0;[<=-1000]-#,##0;General")

FAN = fan.data("ExhibitFan", since_layout=3)
RESULTS = ChartData(
    "ExhibitResults",
    (
        *(Column("full_share", "Percentile"), Column("full", "Full set")),
        *(Column("own_share", "Percentile"), Column("own", "Subset")),
        *(Column("tail", "Percentile"), Column("full_cte", "Full set's CTE")),
        *(Column("own_cte", "Subset's CTE"), Column("subject", "Results")),
    ),
    rows=MOST_POINTS,
    since_layout=3,
)
GROWTH = ChartData(
    "ExhibitGrowthCurve",
    (
        *(Column("size", "Scenarios"), Column("own", "Subset"), Column("full", "Full set")),
        *(Column("limit", "Limit of materiality"), Column("subject", "CTE")),
    ),
    rows=8,
)
DATA = (FAN, RESULTS, GROWTH)

_DISTRIBUTIONS = Chart(
    "{}",
    [
        Plot(RESULTS, "full_share", "full", "line", colour=1),
        Plot(RESULTS, "own_share", "own", marker_size=3),
        Plot(RESULTS, "tail", "full_cte", "line", colour=5),
        Plot(RESULTS, "tail", "own_cte", "dashed", colour=0),
    ],
    Axis("Percentile, with the worst at the right", "0", least=0, most=100),
    _MONEY,
    rows=22,
    subject="subject",
)
SUBSET_CHARTS = Beside([fan.chart(FAN, _DISTRIBUTIONS.rows, width=3), _DISTRIBUTIONS])
GROWTH_CHART = Chart(
    "{}, by the number of scenarios",
    [
        Plot(GROWTH, "size", "own", "marked line"),
        Plot(GROWTH, "size", "full", "line", colour=5),
        Plot(GROWTH, "size", "limit", "dashed", colour=3),
    ],
    Axis("Number of scenarios", "#,##0"),
    _MONEY,
    rows=16,
    subject="subject",
)


def filled(result: Evidence) -> dict[ChartData, Table]:
    charted = result.charted
    return {
        FAN: fan.table(result._series, charted.rows, HORIZON_MONTHS),
        RESULTS: _distributions(charted, sorted(set(result.table["level"]))),
        GROWTH: _growth(charted),
    }


def _distributions(charted: Comparison, levels: list[float]) -> Table:
    """Each CTE is a level line across the chart."""
    target, marks = charted.target, list[tuple[float | None, ...]]()
    for level in levels:
        at_level = replace(charted, target=replace(target, level=level / 100))
        ctes = at_level.full, at_level.subset
        marks += [(0, *ctes), (100, *ctes), (None, None, None)]
    full, own = (
        _percentiles(losses, target.sign * charted.scale)
        for losses in (target.losses, target.losses[charted.rows])
    )
    marked = some_of((f"CTE{level:g}" for level in levels), 4, " and " if len(levels) < 3 else ", ")
    subject = Column("subject", f"{target.name} by scenario, with {marked}")
    rows = zip_longest(*full, *own, *zip(*marks, strict=True), [])
    return Table.of_rows([*RESULTS.columns[:-1], subject], rows)


def _percentiles(losses: Floats, factor: float) -> tuple[Floats, Floats]:
    count = min(len(losses), MOST_POINTS)
    shares = (np.arange(count) + 0.5) / count
    return 100 * shares, factor * np.sort(losses)[(shares * len(losses)).astype(int)]


def _growth(charted: Comparison) -> Table:
    """As differences from the full set's CTE, so that the axis spans them alone."""
    limit = None if charted.is_within is None else -charted.sign * (charted.materiality or 0)
    *columns, limits, subject = GROWTH.columns
    columns += [limits if limit is not None else replace(limits, title="No limit")]
    rows = ((size, charted.growth[size] - charted.full, 0, limit, None) for size in charted.by_size)
    subject = replace(subject, title=f"{charted.label}, less the full set's")
    return Table.of_rows([*columns, subject], rows)
