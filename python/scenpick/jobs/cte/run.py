"""CTE, VaR and standard error of the user's results, and their adjustment by a portfolio."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from scenpick import tail
from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.inputs.picks import PickList, pick_list
from scenpick.inputs.results import OwnResults, results_of
from scenpick.jobs.belonging import SORTED, stranger_warnings
from scenpick.jobs.cte.columns import CTE, LEVEL, RESULT
from scenpick.jobs.cte.estimate import ESTIMATE_COLUMNS, estimate_ctes
from scenpick.jobs.options import LevelsOption, WorstOption, table_parser
from scenpick.jobs.pick.series import as_named, series_on_offer
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.result import Result
from scenpick.scenarios import ScenarioSet, rows_among
from scenpick.tables import Table
from scenpick.tail.belonging import is_sorted, rank_score
from scenpick.tail.estimate import FEWEST_RESULTS
from scenpick.values.numbers import in_percent
from scenpick.values.option import NUMBER, TEXT, Option, Settings
from scenpick.words import counted

COLUMNS = (
    RESULT,
    LEVEL,
    CTE,
    replace(CTE, key="var", title="VaR"),
    replace(CTE, key="standard_error", title="Standard error if random"),
)
ADJUSTMENT_COLUMNS = (
    replace(CTE, key="portfolio_full_cte", title="Portfolio, full set"),
    replace(CTE, key="portfolio_subset_cte", title="Portfolio, subset"),
    replace(CTE, key="adjusted_cte", title="Adjusted CTE"),
)

RELATED = 3  # standard errors of a rank correlation, which chance gives 3 times in 1,000

ONLY_IF_RANDOM = (
    "A standard error is that of a random sample of the same size. It does not describe a picked "
    "subset, whose error is usually smaller."
)


@dataclass(frozen=True)
class CteSettings(Settings):
    results: Annotated[
        OwnResults,
        Option(
            table_parser(results_of),
            "Results",
            "A table with a row for each scenario and a column for each result. A column headed "
            "weight holds their probabilities.",
            argument="RESULTS",
        ),
    ]
    levels: LevelsOption = (0.7, 0.9, 0.98)
    worst: WorstOption = "high"
    portfolio: Annotated[
        OwnResults | None,
        Option(
            table_parser(results_of),
            "Portfolio",
            "A representative portfolio's results on the full set, to adjust the CTE by. With a "
            "source the estimate uses it too, and it may have several columns.",
        ),
    ] = None
    picks: Annotated[
        PickList | None,
        Option(
            table_parser(pick_list),
            "Pick list",
            "With a portfolio or a source: the scenarios that RESULTS ran on.",
        ),
    ] = None
    scale: Annotated[
        float,
        Option(
            NUMBER,
            "Scale",
            "With a portfolio: your block's size over the portfolio's.",
            used_by=("portfolio",),
        ),
    ] = 1.0

    source: Annotated[
        str | None,
        Option(
            replace(TEXT, metavar="SOURCE"),
            "Source",
            "The full set's folder or file, or built-in. With a pick list, this adds an estimate "
            "of the full set's CTE.",
            flags="--source --scenarios",
            recorded=False,
        ),
    ] = None

    def check(self) -> None:
        if self.portfolio is None and self.scale != 1:
            raise InputError("A scale serves only to adjust by a portfolio. Give one.", "portfolio")
        if self.picks is not None and self.portfolio is None and self.source is None:
            raise InputError(
                "Picks serve to adjust by a portfolio, or with --source to estimate the full set's "
                "CTE. Give one of the two.",
                "portfolio",
            )


def _random_error(values: Floats, level: float, worst: str) -> float:
    """The standard error, or NaN where the tail is too short to have one."""
    try:
        return tail.standard_error(values, level, worst)
    except InputError:
        return math.nan


def tail_measures(settings: CteSettings) -> Result:
    """Each column's measures. With a portfolio run on the full set, and the picks that the results
    were run on, also the adjusted CTE."""
    results, portfolio, scale = settings.results, settings.portfolio, settings.scale
    levels, worst, weights = settings.levels, settings.worst, results.unequal_weights
    picks = settings.picks.numbers if settings.picks else None
    full, subset = _portfolio(portfolio, picks, results) if portfolio else (None, None)
    rows = []
    for name, values in results.columns.items():
        for level in levels:
            cte = tail.cte(values, level, results.weights, worst)
            row = [name, in_percent(level), cte, tail.value_at_risk(values, level, weights, worst)]
            row.append(_random_error(values, level, worst) if weights is None else math.nan)
            if full is not None and subset is not None:
                gap = tail.cte(full, level, None, worst), tail.cte(subset, level, None, worst)
                row += [*gap, tail.adjusted_cte(cte, *gap, scale)]
            rows.append(row)
    notes = [ONLY_IF_RANDOM if weights is None else "Unequal weights have no standard error."]
    if portfolio:
        notes.append(
            f"Adjusted CTE = CTE + {scale:g} x (the portfolio's CTE on the full set - that on "
            "the subset). The scale should be the size of your block over the portfolio's. A "
            "portfolio that the subset was balanced on shows almost no gap, and so tells nothing."
        )
    if portfolio and picks is not None and subset is not None and settings.source is None:
        notes += _portfolio_warnings(portfolio, subset, results, picks)
    return Result(
        summary=f"Tail measures over {counted(results.count, 'scenario')}; "
        f"{tail.WORST[worst].lower()}.",
        table=Table.of_rows((*COLUMNS, *(ADJUSTMENT_COLUMNS if portfolio else ())), rows),
        notes=tuple(notes),
        settings=settings.record(["portfolio"] if portfolio else []),
        origins=tuple(
            pair for one in (results, portfolio, settings.picks) if one for pair in one.origins
        ),
    )


def with_estimates(scenarios: ScenarioSet, settings: CteSettings, named: PickSettings) -> Result:
    """The measures, and beside them the estimate of the full set's CTE."""
    if settings.picks is None:
        raise InputError("To estimate the full set's CTE, give the list of picks.", "picks")
    results, picks, portfolio = settings.results, settings.picks, settings.portfolio
    results.for_each_pick(picks.numbers, picks.is_new)  # which names any row that is wrong
    if results.count != len(picks.numbers) and results.weights is None:
        raise InputError(
            f"{results.origin.place} lacks the list's repeats. Give a row for each pick, a repeat "
            "twice."
        )
    notes = []
    if portfolio and len(portfolio.columns) > 1 and settings.scale == 1:
        measured = tail_measures(replace(settings, portfolio=None))
        notes.append("There is no adjusted CTE, since the portfolio has several results.")
    else:
        measured = tail_measures(settings)
        if portfolio and (objection := _objection(portfolio, scenarios, named)):
            notes.append(f"Warning: the estimate does not use the portfolio. {objection}")
            portfolio = None
    found = estimate_ctes(
        scenarios, picks, results, settings.levels, settings.worst, named, portfolio
    )
    pairs = zip(measured.table.rows, found.table.rows, strict=True)
    rows = [(*own, *more[-len(ESTIMATE_COLUMNS) :]) for own, more in pairs]
    return Result(
        summary=f"{measured.summary} {found.summary}",
        table=Table.of_rows((*measured.table.columns, *ESTIMATE_COLUMNS), rows),
        warning=found.warning,
        notes=(*found.notes, *notes, *measured.notes),
        settings=(*measured.settings, *found.settings),
        origins=tuple(dict.fromkeys((*found.origins, *measured.origins))),
    )


def _objection(portfolio: OwnResults, scenarios: ScenarioSet, named: PickSettings) -> str:
    """A portfolio that was run on a part of the set can still adjust the CTE."""
    scenarios = as_named(scenarios, named)
    (series,) = scenarios.get(next(iter(series_on_offer(scenarios, named).values())))
    try:
        portfolio.for_each_scenario(scenarios, series)
    except InputError as error:
        return str(error)
    return ""


def _portfolio_warnings(
    portfolio: OwnResults, subset: Floats, results: OwnResults, picks: Ints
) -> list[str]:
    """With no source, a portfolio can be matched only to the block's results."""
    ((name, values),) = portfolio.columns.items()
    if is_sorted(values if portfolio.numbers is None else values[portfolio.numbers.argsort()]):
        return stranger_warnings({name: SORTED})
    try:
        columns, _ = results.for_each_pick(picks)
    except InputError:  # the rows need no order for their own CTE
        return []
    if len(picks) < FEWEST_RESULTS or any(
        abs(rank_score(own, subset)) > RELATED for own in columns.values()
    ):
        return []
    return stranger_warnings({name: "the results do not move with the block's"})


def _portfolio(
    portfolio: OwnResults, picks: Ints | None, results: OwnResults
) -> tuple[Floats, Floats]:
    """The portfolio's results on the full set and on the picks."""
    place = portfolio.origin.place
    # The results' own numbers will not do: models often number a subset from 1.
    if picks is None:
        raise InputError("To adjust by a portfolio, give the list of picked scenarios.", "picks")
    if len(picks) != results.count:
        raise InputError(
            f"There are {len(picks):,} picks, but {results.origin.place} has "
            f"{counted(results.count, 'row')}. Give a row for each pick, a repeat twice.",
            "picks",
        )
    if results.numbers is not None and set(results.numbers.tolist()) == set(picks.tolist()):
        results.for_each_pick(picks)  # which refuses repeats that are not the list's
    if any(one.unequal_weights is not None for one in (portfolio, results)):
        raise InputError(
            "The adjustment is for equally likely scenarios. Remove the column of weights, and "
            "list a repeat twice."
        )
    if len(portfolio.columns) > 1:
        raise InputError(
            f"{place} has several results: {', '.join(portfolio.columns)}. Keep only the "
            "portfolio's total.",
            "portfolio",
        )
    (values,) = portfolio.columns.values()
    listed = np.arange(1, len(values) + 1) if portfolio.numbers is None else portfolio.numbers
    numbers, first = np.unique(listed, return_index=True)
    if len(numbers) < len(listed) or len(numbers) <= len(set(picks.tolist())):
        raise InputError(f"{place} must hold each scenario of the full set, once.", "portfolio")
    return values, values[first][rows_among(numbers, picks, place, "picks")]
