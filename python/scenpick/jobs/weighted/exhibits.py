"""The tables that show a grid's results."""

from dataclasses import replace

import numpy as np

from scenpick.arrays import Ints
from scenpick.jobs.significance import SCENARIO
from scenpick.jobs.weighted.findings import amount
from scenpick.jobs.weighted.scenarios import PROBABILITY
from scenpick.jobs.weighted.settings import RESULT
from scenpick.tables import Column, Table
from scenpick.weighted.fitting import Fit
from scenpick.weighted.outcomes import Outcomes

CUMULATIVE = Column("cumulative", "Cumulative probability", decimals=10)
WEIGHTED = Column("weighted_result", "Result x probability")
EXHIBIT_COLUMNS = (SCENARIO, RESULT, PROBABILITY, CUMULATIVE, WEIGHTED)
LEVEL_COLUMNS = (
    Column("level", "Level", decimals=2, percent=True),
    Column("var", "Confidence level"),
    Column("cte", "CTE"),
    Column("fitted_var", "Fitted confidence level"),
    Column("fitted_cte", "Fitted CTE"),
)
CURVE_COLUMNS = (RESULT, Column("scenarios", "Scenarios"), Column("fitted", "Fitted gamma"))

LEVELS = (0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999)
CURVE_POINTS = 400
# Results rarer than this would squeeze the rest of the chart into a corner.
_CHARTED_TAIL = 2e-4


def exhibit(numbers: Ints, outcomes: Outcomes) -> Table:
    """The article's Exhibit 2, from the mildest result to the worst."""
    order, cumulative = outcomes.ordered()
    counted = outcomes.probabilities[order] > 0
    order, cumulative = order[counted], cumulative[counted]
    results, weights = outcomes.results[order], outcomes.probabilities[order]
    result = amount(RESULT.key, RESULT.title, results)
    return Table.of_columns(
        {
            SCENARIO: numbers[order],
            result: results,
            PROBABILITY: weights,
            CUMULATIVE: cumulative,
            replace(WEIGHTED, decimals=(result.decimals or 0) + 4): results * weights,
        }
    )


def tail_figures(outcomes: Outcomes, fitted: Fit | None, level: float) -> list[float | None]:
    """Confidence level and CTE, of the scenarios and then of the fit. None where there is none."""
    smooth = (fitted.value_at_risk(level), fitted.cte(level)) if fitted else (None, None)
    return [outcomes.value_at_risk(level), outcomes.cte(level), *smooth]


def levels(outcomes: Outcomes, fitted: Fit | None, level: float) -> Table:
    """The usual levels and the user's, as far as the scenarios reach."""
    amounts = (amount(one.key, one.title, outcomes.results) for one in LEVEL_COLUMNS[1:])
    rows = ([one, *tail_figures(outcomes, fitted, one)] for one in sorted({*LEVELS, level}))
    return Table.of_rows((LEVEL_COLUMNS[0], *amounts), (row for row in rows if row[2] is not None))


def curve(outcomes: Outcomes, fitted: Fit | None) -> Table:
    """The probability of a result no worse than each of a range of evenly spaced ones."""
    order, cumulative = outcomes.ordered()
    losses = outcomes.sign * outcomes.results[order]
    tail = _CHARTED_TAIL * (1 - outcomes.omitted)
    first, last = np.searchsorted(cumulative, [outcomes.omitted + tail, 1 - tail])
    spaced = np.linspace(losses[first], losses[last], CURVE_POINTS)
    results = outcomes.sign * spaced
    columns = (
        results,
        cumulative[np.searchsorted(losses, spaced, side="right") - 1],
        fitted.cumulative(results) if fitted else np.full(CURVE_POINTS, np.nan),
    )
    return Table.of_columns(dict(zip(CURVE_COLUMNS, columns, strict=True)))
