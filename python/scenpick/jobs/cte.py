"""CTEs of the user's results: as they are, adjusted by a portfolio, or estimated for a full set."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from typing import Annotated

import numpy as np

from scenpick import tail
from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.inputs.picks import PickList, pick_list
from scenpick.inputs.results import OwnResults, results_of
from scenpick.jobs.belonging import SORTED, stranger_warnings, strangers
from scenpick.jobs.options import LevelsOption, WorstOption, table_parser
from scenpick.jobs.pick.balanced import probe_series_of
from scenpick.jobs.pick.provenance import provenance, recorded_series
from scenpick.jobs.pick.settings import (
    PickSettings,
    as_named,
    by_role,
    series_on_offer,
    with_series,
)
from scenpick.jobs.result import Result, notes_of, origins_of
from scenpick.picking.balanced.paths import Sampler
from scenpick.scenarios import Origin, ScenarioSet, rows_among
from scenpick.tables import Column, Table
from scenpick.tail.belonging import is_sorted, rank_score
from scenpick.tail.estimate import estimate, has_uncertain_tail
from scenpick.tail.stand_in import FEWEST_RESULTS, StandIn, stand_ins
from scenpick.values.numbers import in_percent
from scenpick.values.option import NUMBER, TEXT, Option, Settings
from scenpick.words import Caveat, counted, some_of

# The columns that tables of CTEs share.

RESULT = Column("result", "Result", text=True)
LEVEL = Column("level", "CTE level")  # 70 for CTE70
CTE = Column("cte", "CTE", decimals=4, thousands=True)


def decimals_for(amounts: Sequence[float]) -> int:
    """So that the least of the CTEs shows about five digits.

    >>> decimals_for([1_250_000.0]), decimals_for([0.0, 23.4, 812.0])
    (0, 3)
    """
    least = min((abs(amount) for amount in amounts if amount), default=1)
    return min(6, max(0, 4 - math.floor(math.log10(least))))


# The full set's CTE, estimated from results that were run on a subset only.

# Few of the liabilities that the estimate was tuned on have less than this explained.
POOR_FIT = 0.8
FEWEST_ABOVE_A_FLOOR = 10

ESTIMATE_COLUMNS = (
    replace(CTE, key="estimate", title="Estimate for the full set"),
    replace(CTE, key="estimate_low", title="95% interval from"),
    replace(CTE, key="estimate_high", title="to"),
    Column("explained", "Variance explained", decimals=0, percent=True),
    Column("poor_fit", "Fit", words=("Good", "Poor")),
    Column("uncertain_tail", "Tail", words=("Ordinary", "Uncertain")),
)
ESTIMATE_TABLE_COLUMNS = (RESULT, LEVEL, replace(CTE, title="Subset's CTE"), *ESTIMATE_COLUMNS)

AN_ESTIMATE = Caveat(
    "The estimate comes from a regression of the subset's results on the scenarios. It is "
    "scenpick's own, and no run of your model on the full set."
)
UNSEEN_LOSS = (
    "The interval cannot see a kind of loss that occurs in none of the subset's scenarios."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class CteEstimate(Result):
    """The estimate for one result and level. `plain` is the subset's own CTE."""

    value: float
    low: float
    high: float
    plain: float
    explained: float = field(repr=False)
    poor_fit: bool = field(repr=False)
    uncertain_tail: bool = field(repr=False)


def estimate_ctes(
    scenarios: ScenarioSet,
    picks: PickList,
    results: OwnResults,
    levels: Sequence[float],
    worst: str,
    named: PickSettings,
    portfolio: OwnResults | None = None,
    is_checked: bool = False,
) -> Result:
    """A row for each result and level. `named` adds to the series in the pick's own record.

    The `portfolio` is matched to the scenarios, unless it `is_checked` already.
    """
    distinct = len(np.unique(picks.numbers))
    if distinct < FEWEST_RESULTS:
        raise InputError(
            f"An estimate needs the results of {FEWEST_RESULTS} different scenarios or more, and "
            f"the list has {distinct}. Pick more.",
            "picks",
        )
    columns, notes = results.for_each_pick(picks.numbers, picks.is_new)
    named = _with_recorded_series(scenarios, picks, named)
    scenarios = as_named(scenarios, named)
    probed = probe_series_of(scenarios, named)
    first, sign = probed.used[0], 1 if worst == "high" else -1
    sampler = Sampler(probed.funds, probed.yields, probed.horizon_months)
    known = portfolio.for_each_scenario(scenarios, first) if portfolio else {}
    losses, guides = ([sign * values for values in table.values()] for table in (columns, known))
    fitted = stand_ins(sampler, first.count, first.rows_of(picks.numbers, "picks"), losses, guides)

    by_name = dict(zip(columns, fitted, strict=True))
    rows, warnings, uncertain = _estimated(by_name, levels, worst, is_subset=distinct < first.count)
    if known and not is_checked:
        warnings += stranger_warnings(strangers(scenarios, probed.used, known))
    if uncertain:
        warnings.append(f"Warning: t{uncertain_tails(uncertain)[1:]}")
    series = ", ".join(series.name for series in probed.used)
    also = " and the portfolio" if portfolio else ""
    notes += [*probed.left_out_notes(), AN_ESTIMATE, UNSEEN_LOSS]
    origin = provenance(picks, scenarios)
    tables = (table for table in (results, portfolio, picks) if table)
    return Result(
        summary=f"Estimated the CTE of {counted(first.count, 'scenario')} from the results of "
        f"{len(picks.numbers):,}, by way of {series}{also}.",
        table=Table.of_rows(ESTIMATE_TABLE_COLUMNS, rows),
        warning=origin.warning or next(iter(warnings), ""),
        notes=notes_of(probed.used, *warnings, *origin.notes, *notes),
        settings=(("Estimated from", f"{series}, over {probed.horizon_months} months{also}"),),
        origins=(*origins_of(probed.used), *(pair for table in tables for pair in table.origins)),
    )


def _estimated(
    fitted: Mapping[str, StandIn], levels: Sequence[float], worst: str, is_subset: bool
) -> tuple[list[tuple[object, ...]], list[str], list[str]]:
    """The table's rows, the warnings of a poor fit, and the results whose tail is uncertain."""
    rows, warnings, uncertain = [], [], []
    for name, stand_in in fitted.items():
        doubt = _doubt(stand_in) if is_subset else ""
        warnings += [f"Warning: the fit to {name} is poor: {doubt}"] if doubt else []
        is_uncertain = is_subset and has_uncertain_tail(stand_in)
        uncertain += [name] if is_uncertain else []
        fit = stand_in.explained, bool(doubt), is_uncertain
        for level in levels:
            found = estimate(stand_in, level)
            figures = astuple(found if worst == "high" else found.negated())
            rows.append((name, in_percent(level), *figures, *fit))
    return rows, warnings, uncertain


def uncertain_tails(names: Iterable[object]) -> str:
    return (
        f"The tail is heavy or rests on a few results in {some_of(names, 3)}, so the full "
        "set's CTE may lie well outside the interval."
    )


def estimate_cte(
    scenarios: ScenarioSet,
    picks: PickList,
    results: OwnResults,
    level: float,
    worst: str,
    named: PickSettings,
    portfolio: OwnResults | None = None,
) -> CteEstimate:
    """For one result and one level."""
    if len(results.columns) > 1:
        raise InputError(
            f"That is several results: {', '.join(results.columns)}. Give one of them.", "results"
        )
    found = estimate_ctes(scenarios, picks, results, [level], worst, named, portfolio)
    plain, value, low, high, explained, poor_fit, uncertain_tail = (
        found.table[column.key][0] for column in ESTIMATE_TABLE_COLUMNS[2:]
    )
    low, high = (-math.inf, math.inf) if low is None else (low, high)
    amount = replace(CTE, decimals=decimals_for([plain])).shown
    return CteEstimate(
        summary=f"The subset's CTE{in_percent(level):g} is {amount(plain)}. The estimate for the "
        f"full set is {amount(value)}, with a 95% interval from {amount(low)} to {amount(high)}. "
        + UNSEEN_LOSS,
        table=found.table,
        notes=found.notes,
        settings=found.settings,
        origins=found.origins,
        warning=found.warning,
        value=value,
        low=low,
        high=high,
        plain=plain,
        explained=explained,
        poor_fit=poor_fit,
        uncertain_tail=uncertain_tail,
    )


def _with_recorded_series(
    scenarios: ScenarioSet, picks: PickList, named: PickSettings
) -> PickSettings:
    recorded, _ = recorded_series(dict(picks.record), scenarios)
    own = PickSettings(fund=named.fund, rate=named.rate, more_funds=named.more_funds)
    funds = by_role(as_named(scenarios, own), recorded)["fund"]
    return replace(with_series(scenarios, own, recorded), more_funds=(*funds, *named.more_funds))


def _doubt(stand_in: StandIn) -> str:
    above = int((stand_in.results > stand_in.floor).sum())
    if not np.ptp(stand_in.results):
        return "every result is the same, so nothing bounds the scenarios that were not run."
    if above < FEWEST_ABOVE_A_FLOOR:
        return f"only {above} of the results differ from the rest. Run more scenarios."
    if stand_in.explained < POOR_FIT:
        return (
            f"the scenarios explain only {stand_in.explained:.0%} of its variance, so the estimate "
            "adds little. Check that the rows are in the list's order, and name every fund that "
            "the block holds."
        )
    return ""


# CTE, VaR and standard error of the user's results, and their adjustment by a portfolio.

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
        origins=_origins(settings),
    )


def _origins(settings: CteSettings) -> tuple[tuple[str, Origin], ...]:
    tables = (table for table in (settings.results, settings.portfolio, settings.picks) if table)
    origins = [pair for table in tables for pair in table.origins]
    if settings.portfolio is None:  # so the order of the rows does not matter
        origins = [(name, replace(origin, to_check=())) for name, origin in origins]
    return tuple(origins)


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
    if any(table.unequal_weights is not None for table in (portfolio, results)):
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
