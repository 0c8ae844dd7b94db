"""From the model's result for each weighted scenario to a reserve and its margin."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.inputs.factors import FACTOR
from scenpick.inputs.table.header import NamedRow, NamedRows
from scenpick.jobs.result import Result
from scenpick.jobs.significance import SCENARIO
from scenpick.jobs.weighted.scenarios import PROBABILITY, WeightedScenarios, grid_code
from scenpick.jobs.weighted.settings import (
    ADVERSE_COLUMNS,
    CHECK,
    RESULT,
    MarginSettings,
    is_sample,
    made_up_reserves,
)
from scenpick.tables import Column, Table
from scenpick.tail.measures import WORST
from scenpick.weighted.capital import THREE_SIGMA_LEVEL, aggregate, capital_by_factor
from scenpick.weighted.chain import SIDE_SHOCKS, decimals_for
from scenpick.weighted.fitting import Fit, fit
from scenpick.weighted.outcomes import Outcomes
from scenpick.words import Caveat, counted, some_of

# Give each scenario its result, by number and check code, never by position.

_MOST_NAMED = 8


def matched(scenarios: WeightedScenarios, results: NamedRows) -> Floats:
    """One result for each scenario, in the order of the scenarios' table."""
    checks = dict(zip(scenarios.table[SCENARIO.key], scenarios.table[CHECK.key], strict=True))
    found: dict[int, float] = {}
    for row in results.rows:
        number = row.whole_number(SCENARIO)
        _check(row, number, checks)
        if number in found:
            raise row.refusal(SCENARIO, f"scenario {number} is listed twice. Keep one result.")
        if not row.has(RESULT):
            raise row.refusal(
                RESULT, f"scenario {number} has no result. A blank is never taken for 0."
            )
        found[number] = row.number(RESULT)
    if missing := [number for number in checks if number not in found]:
        named = some_of(missing, _MOST_NAMED)
        raise InputError(
            f"{results.place} has no result for {len(missing):,} of the "
            f"{counted(len(checks), 'scenario')}: {named}. Give each one's number, check and "
            "result. If you ran only the adverse part of the grid, give its list too.",
            "only",
        )
    values, weights = np.array([found[number] for number in checks]), scenarios.design.probabilities
    if weights is not None and np.allclose(values, weights, rtol=0, atol=1e-10):
        raise InputError(
            f"{results.place} has the probabilities in place of results. Copy only the scenario "
            "and check columns, and put your model's results beside them."
        )
    return values


def _check(row: NamedRow, number: int, checks: Mapping[int, str]) -> None:
    if number not in checks:
        raise row.refusal(
            SCENARIO,
            f"scenario {number} is not among the {len(checks):,} to be run. Remove what is left "
            "of other runs, or go back to the factors, design and list that this run had.",
        )
    if not isinstance(row.value(CHECK), str):
        raise row.refusal(
            CHECK,
            f"scenario {number} has no check. Copy each scenario's five letters with its number, "
            "from the table that your model ran: they tie a result to its assumptions.",
        )
    if row.text(CHECK).upper() != checks[number]:
        raise row.refusal(
            CHECK,
            f"'{row.text(CHECK)}' is not the check of scenario {number}, so this result is "
            "for other assumptions. The factors or the design changed after the scenarios were "
            "built, or the columns were sorted apart. Undo that, or run the new scenarios.",
        )


# What the results of weighted scenarios come to.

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


# The tables that show a grid's results.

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
    amounts = (amount(column.key, column.title, outcomes.results) for column in LEVEL_COLUMNS[1:])
    rows = (
        [shown_level, *tail_figures(outcomes, fitted, shown_level)]
        for shown_level in sorted({*LEVELS, level})
    )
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


# The job.


@dataclass(frozen=True)
class _Found:
    """What one design's results give, before the cost of capital."""

    table: Table
    measures: dict[str, float]
    headline: str
    notes: list[str]
    more: dict[str, Table] = field(default_factory=dict)


def measure(scenarios: WeightedScenarios, settings: MarginSettings) -> WeightedResults:
    """With no results given, the sample's factors get made-up ones, and any others are refused."""
    given, cost, design = settings.results, settings.cost, scenarios.design
    kind = "shocks" if design.probabilities is None else "grid"
    results = matched(scenarios, given) if given else _made_up(scenarios)
    central = float(results[design.numbers == design.central][0])
    if design.probabilities is None:
        found = _of_shocks(scenarios, results, settings.worst)
    else:
        outcomes = Outcomes(results, design.probabilities, settings.worst)
        found = _of_grid(scenarios, outcomes, central, settings)
    measures = {"central": central, **found.measures}
    if cost:
        if "capital" not in measures:
            raise InputError("Too little of the grid was run to measure capital.", "only")
        measures["cost_margin"] = cost.margin(measures["capital"])
    return WeightedResults(
        summary=f"{'' if given else 'Made-up sample results. '}{found.headline} "
        f"{WORST[settings.worst]}.",
        table=found.table,
        notes=(*scenarios.notes, *found.notes, *settings.unused(f"The design '{kind}'", [kind])),
        settings=(*scenarios.settings, *settings.record([kind])),
        origins=(
            *scenarios.origins,
            *(
                given.origins("Results", "a result for each scenario", scenarios.table.keys)
                if given
                else ()
            ),
        ),
        measures=measures,
        measures_table=measures_table(measures, settings.level, results),
        levels=found.more.get("levels"),
        adverse=found.more.get("adverse"),
        curve=found.more.get("curve"),
    )


def _made_up(scenarios: WeightedScenarios) -> Floats:
    if not is_sample(scenarios.chain):
        raise InputError(
            "There are no results yet. Run your model on the scenarios, and give each one's "
            "number, check and result.",
            "results",
        )
    return made_up_reserves(scenarios.design.values)


def _of_shocks(scenarios: WeightedScenarios, results: Floats, worst: str) -> _Found:
    changes = (results[1:] - results[0]).reshape(-1, len(SIDE_SHOCKS))
    losses = changes if worst == "high" else -changes
    capitals = capital_by_factor(losses[:, [0, -1]])
    keys = ("down_3", "down_1", "up_1", "up_3")
    effects = {
        amount(key, f"Change at {shock:+g} sd", results): column
        for key, shock, column in zip(keys, SIDE_SHOCKS, changes.T, strict=True)
    }
    names, capital = scenarios.chain.names, amount("capital", "Capital", results)
    notes = [
        f"For {name}, a shock of 1 standard deviation is worse than either of 3. Check its results."
        for name, row, held in zip(names, losses, capitals, strict=True)
        if row.max() > held
    ]
    total = aggregate(capitals)
    return _Found(
        Table.of_columns({FACTOR: names, **effects, capital: capitals}),
        {"capital": total},
        f"Capital is {capital.shown(total)}, the root sum of squares of each factor's worse "
        f"3-sigma shock, over a central estimate of {capital.shown(results[0])}.",
        ["Shocks have no probabilities, so they give no CTE and no chart.", *notes],
    )


def _of_grid(
    scenarios: WeightedScenarios, outcomes: Outcomes, central: float, settings: MarginSettings
) -> _Found:
    numbers, cte = scenarios.design.numbers, outcomes.cte(settings.level)
    if cte is None:
        raise outcomes.out_of_reach(settings.level)
    fitted, extreme = fit(outcomes), outcomes.value_at_risk(THREE_SIGMA_LEVEL)
    margin = outcomes.sign * (cte - central) + 0.0
    measures = {
        "var": outcomes.value_at_risk(settings.level),
        "cte": cte,
        "cte_margin": margin,
        "capital": None if extreme is None else max(0.0, outcomes.sign * (extreme - central)),
        **(_fit_measures(fitted) if fitted else {}),
    }
    notes = list(_fit_notes(fitted)) if fitted else []
    more = {
        "levels": levels(outcomes, fitted, settings.level),
        "curve": curve(outcomes, fitted),
    }
    if margin < 0:
        notes.append("Warning: the CTE is milder than the central estimate. Check the direction.")
    if not outcomes.omitted:
        kept = outcomes.adverse(settings.keep)
        code = grid_code(scenarios.chain)
        more["adverse"] = Table.of_rows(
            ADVERSE_COLUMNS, ((number, code) for number in numbers[kept])
        )
        notes.append(
            f"The worst {len(kept):,} scenarios, to keep for later runs, hold "
            f"{outcomes.probabilities[kept].sum():.2%} of the probability."
        )
        if not fitted:
            notes.append("The results hardly differ, so no distribution is fitted to them.")
    table = exhibit(numbers, outcomes)
    shown = amount("cte", "CTE", outcomes.results).shown
    return _Found(
        table,
        {key: value for key, value in measures.items() if value is not None},
        f"CTE{100 * settings.level:g} of {counted(len(table.rows), 'scenario')} is {shown(cte)}, "
        f"a margin of {shown(margin)} on the central estimate.",
        notes,
        more,
    )


def _fit_measures(fitted: Fit) -> dict[str, float]:
    measures = {**asdict(fitted.moments), "origin": fitted.origin}
    for at, gamma in enumerate(zip(fitted.mixture.shapes, fitted.mixture.scales, strict=True), 1):
        measures[f"shape_{at}"], measures[f"scale_{at}"] = gamma
    return measures


def _fit_notes(fitted: Fit) -> Iterator[str]:
    if not fitted.solutions:
        yield (
            "No even mixture of two gammas has these four moments. The fit is one gamma with the "
            "same mean and standard deviation; its tail may differ much from the scenarios'."
        )
    if fitted.solutions > 1:
        yield (
            f"{fitted.solutions} mixtures of two gammas have these four moments. The fit is the "
            "one nearest in the fifth."
        )
    if fitted.origin or fitted.sign < 0:
        yield (
            Caveat(
                "A gamma starts at 0 and has its long tail upwards, so the fit is to how far each "
                f"result is {'above' if fitted.sign > 0 else 'below'} {fitted.origin:,.6g}."
            )
        )
