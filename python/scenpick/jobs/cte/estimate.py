"""The full set's CTE, estimated from results that were run on a subset only."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, field, replace

import numpy as np

from scenpick.errors import InputError
from scenpick.inputs.picks import PickList
from scenpick.inputs.results import OwnResults
from scenpick.jobs.belonging import stranger_warnings, strangers
from scenpick.jobs.cte.columns import CTE, LEVEL, RESULT, decimals_for
from scenpick.jobs.pick.balanced import grounds_of
from scenpick.jobs.pick.provenance import provenance, recorded_series
from scenpick.jobs.pick.series import as_named, by_role, with_series
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.result import Result, notes_of, origins_of
from scenpick.picking.balanced.paths import Sampler
from scenpick.scenarios import ScenarioSet
from scenpick.tables import Column, Table
from scenpick.tail.estimate import FEWEST_RESULTS, StandIn, estimate, has_uncertain_tail, stand_ins
from scenpick.values.numbers import in_percent
from scenpick.words import counted, some_of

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
COLUMNS = (RESULT, LEVEL, replace(CTE, title="Subset's CTE"), *ESTIMATE_COLUMNS)

AN_ESTIMATE = (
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
    grounds = grounds_of(scenarios, named)
    first, sign = grounds.used[0], 1 if worst == "high" else -1
    sampler = Sampler(grounds.funds, grounds.yields, grounds.horizon_months)
    known = portfolio.for_each_scenario(scenarios, first) if portfolio else {}
    losses, guides = ([sign * values for values in table.values()] for table in (columns, known))
    fitted = stand_ins(sampler, first.count, first.rows_of(picks.numbers, "picks"), losses, guides)

    rows, warnings, uncertain = [], [], []
    for name, stand_in in zip(columns, fitted, strict=True):
        doubt = _doubt(stand_in) if distinct < first.count else ""
        warnings += [f"Warning: the fit to {name} is poor: {doubt}"] if doubt else []
        is_uncertain = distinct < first.count and has_uncertain_tail(stand_in)
        uncertain += [name] if is_uncertain else []
        fit = stand_in.explained, bool(doubt), is_uncertain
        for level in levels:
            found = estimate(stand_in, level)
            figures = astuple(found if worst == "high" else found.negated())
            rows.append((name, in_percent(level), *figures, *fit))
    if known and not is_checked:
        warnings += stranger_warnings(strangers(scenarios, grounds.used, known))
    if uncertain:
        warnings.append(f"Warning: t{uncertain_tails(uncertain)[1:]}")
    series = ", ".join(one.name for one in grounds.used)
    also = " and the portfolio" if portfolio else ""
    notes += [*grounds.left_out_notes(), AN_ESTIMATE, UNSEEN_LOSS]
    origin = provenance(picks, scenarios)
    tables = (table for table in (results, portfolio, picks) if table)
    return Result(
        summary=f"Estimated the CTE of {counted(first.count, 'scenario')} from the results of "
        f"{len(picks.numbers):,}, by way of {series}{also}.",
        table=Table.of_rows(COLUMNS, rows),
        warning=origin.warning or next(iter(warnings), ""),
        notes=notes_of(grounds.used, *warnings, *origin.notes, *notes),
        settings=(("Estimated from", f"{series}, over {grounds.horizon_months} months{also}"),),
        origins=(*origins_of(grounds.used), *(pair for table in tables for pair in table.origins)),
    )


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
        found.table[column.key][0] for column in COLUMNS[2:]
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
