"""Whether a pick list was made on a set. Its numbers mean nothing in any other.

A list with significances shows its set: some series there has them, over some horizon. A workbook
or a result also names the series. A bare list of numbers shows nothing.
"""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.generate import Generator
from scenpick.inputs.picks import PickList
from scenpick.picking.significance import (
    YIELD_HORIZON_MONTHS,
    percentiles,
    ranks,
    series_significance,
)
from scenpick.scenarios import USUAL_SERIES, ScenarioSet, Series
from scenpick.scenarios.scenario_set import readable_series

DIFFERENT_SET = "Warning: the pick list was made on a different set"
SAME_SIGNIFICANCE = 5e-4  # as a share. Files that are rounded to 4 decimals stay within it.
SAME_PERCENTILE = 0.002  # of the middle pick. Rounding swaps only near-equal scenarios.
SAME_ORDER = 0.98  # the correlation with the same series, once its steps have been lengthened
MOST_BLENDED = 12
# The rank correlation of significances on two curves from the same random numbers is well above
# this, and that of unrelated sets is near 0. Fewer picks could agree by chance.
SAME_NUMBERS, FEWEST_TO_CARRY = 0.7, 10

OTHER_RANKS = ": these scenarios are the same, but rank otherwise"
CARRIED_OVER = (
    "The pick list was made on another set with the same random numbers, such as an earlier or a "
    "shocked curve. Its scenario numbers carry over."
)


@dataclass(frozen=True)
class Provenance:
    """The set's series that the list was picked on, as far as known, and any warning or note.

    A list `carries_over` if its numbers stand for the same random numbers here; None is no telling.
    """

    picked_on: tuple[str, ...] = ()
    warning: str = ""
    notes: tuple[str, ...] = ()
    carries_over: bool | None = None


def provenance(picks: PickList, scenarios: ScenarioSet) -> Provenance:
    """It never fails: a series that cannot be read shows nothing either way."""
    record = dict(picks.record)
    named, months = recorded_series(record, scenarios)
    found, why = list(named), ""
    for role, significance in picks.significances.items():
        if why or not (significance > 0).all():
            break
        match, why = _search(picks, role, scenarios, named, months)
        found += match
    why = why if OTHER_RANKS in why else _other_generated_set(record, scenarios) or why
    parts = [part for name in found for part in scenarios.parts_of(name)]
    picked_on = tuple(dict.fromkeys(parts))
    if not why:
        return Provenance(picked_on, carries_over=bool(found and picks.significances) or None)
    carries_over = _carries_over(picks, scenarios, named, months)
    if carries_over and OTHER_RANKS not in why:
        return Provenance(picked_on, notes=(CARRIED_OVER,), carries_over=True)
    warning = (
        f"{DIFFERENT_SET}{why}. Its numbers stand for other scenarios here: pick again, unless you "
        "mean to reuse them."
    )
    return Provenance(picked_on, warning, carries_over=carries_over)


def _carries_over(
    picks: PickList, scenarios: ScenarioSet, named: list[str], months: int
) -> bool | None:
    """Whether each column of significances is in much the order of some series' here."""
    count = len(np.unique(picks.numbers))
    if count < FEWEST_TO_CARRY or not picks.significances:
        return None
    least = min(max(SAME_NUMBERS, 4 / math.sqrt(count)), 0.95)
    for role, wanted in picks.significances.items():
        candidates = (
            series.take(series.rows_of(picks.numbers))
            for series in _candidates(scenarios, named, months)
            if series and (not role or series.is_yield == (role == "rate"))
            if np.isin(picks.numbers, series.numbers).all()
        )
        if not any(_best_agreement(series, wanted) >= least for series in candidates):
            return False
    return True


@np.errstate(all="ignore")
def _best_agreement(picked: Series, wanted: Floats) -> float:
    """Spearman's correlation with the significances, over whichever horizon gives the highest."""
    by_horizon = (picked.wealth()[:, 1:] ** -2.0).cumsum(axis=1)[:, ::-12]
    order = np.column_stack([wanted, by_horizon]).argsort(axis=0).argsort(axis=0)
    return float(np.atleast_2d(np.corrcoef(order.T))[0, 1:].max())


def named_in(record: Mapping[str, str], item: str) -> tuple[list[str], int | None]:
    """The series and the horizon in a line of a pick's record, if it has that line.

    >>> named_in({"Balanced on": "US, UST_20y, over 360 months"}, "Balanced on")
    (['US', 'UST_20y'], 360)
    """
    found = re.fullmatch(r"(.*), over (\d+) months", record.get(item, ""))
    return (found[1].split(", "), int(found[2])) if found else ([], None)


def recorded_series(record: dict[str, str], scenarios: ScenarioSet) -> tuple[list[str], int]:
    """Those of the record's series that the set has, and the longest of their horizons."""
    lines = [named_in(record, item) for item in ("Fund", "Rate", "Balanced on")]
    names = [name for listed, _ in lines for name in (", ".join(listed), *listed) if name]
    months = max((months for _, months in lines if months), default=YIELD_HORIZON_MONTHS)
    own = (scenarios.resolve(name) for name in names if name in scenarios)
    return list(dict.fromkeys(own)), months


def generated_set_in(reading: str) -> str:
    """The generated set that an origin describes, if any. Its length does not change its paths."""
    return re.sub(r" of \d+ months", "", reading) if "; starting curve " in reading else ""


def _other_generated_set(record: dict[str, str], scenarios: ScenarioSet) -> str:
    """Two generated sets may share their equity returns and nothing else."""
    if not isinstance(scenarios.provider, Generator):
        return ""
    own = generated_set_in(scenarios.provider.specification.describe())
    for item, value in record.items():
        if item.endswith(": read as") and generated_set_in(value) not in ("", own):
            return f" ({value})"
    return ""


def _search(
    picks: PickList, role: str, scenarios: ScenarioSet, named: list[str], months: int
) -> tuple[list[str], str]:
    """The series that has one column of significances, or else the end of the warning."""
    wanted, tried = picks.significances[role], False
    funds: dict[str, Floats] = {}
    for series in _candidates(scenarios, named, months):
        if series is None or any("a yield" in origin.assumed for origin in series.origins):
            return [], ""
        if role and series.is_yield != (role == "rate"):
            continue
        if not np.isin(picks.numbers, series.numbers).all():
            continue  # which the job refuses in its own words
        rows, tried = series.rows_of(picks.numbers), True
        if horizon := _matching_horizon(series.take(rows), wanted):
            return [series.name], _other_ranks(series, rows, horizon, picks.percentiles.get(role))
        if not series.is_yield and series.step_months == 1 and len(funds) < MOST_BLENDED:
            funds[series.name] = series.take(rows).factors()[:, 1:]
    if not tried or (not named and _is_a_blend(list(funds.values()), wanted)):
        return [], ""
    if named:
        return [], f": its significances are not those of {', '.join(named)} in {scenarios.label}"
    return [], f", or on a series that {scenarios.label} lacks: none there has its significances"


def _candidates(scenarios: ScenarioSet, named: list[str], months: int) -> Iterator[Series | None]:
    """The likely series first, and then all of them whole. None if a likely one is unreadable."""
    usual = [name for name in USUAL_SERIES.values() if name in scenarios]
    try:
        for name in named or usual:
            yield from scenarios.get(name, months=months)
    except InputError:
        yield None
    if named:
        return
    read = 0
    for series in readable_series(scenarios, scenarios.names):
        read += 1
        yield series
    if read < len(scenarios.names) and not usual:
        yield None


@np.errstate(all="ignore")
def _matching_horizon(picked: Series, wanted: Floats) -> int | None:
    """The months over which the picks have these significances; -1 if they do in other steps."""
    wealth = picked.wealth()
    for stride in (1, 3, 6, 12) if picked.step_months == 1 else (1,):
        by_horizon = np.sqrt((wealth[:, stride::stride] ** -2.0).cumsum(axis=1))
        gaps = np.nan_to_num(np.abs(by_horizon / wanted[:, None] - 1).max(axis=0), nan=np.inf)
        if gaps.min(initial=np.inf) < SAME_SIGNIFICANCE:
            return int(gaps.argmin() + 1) * picked.step_months if stride == 1 else -1
    if picked.step_months > 1:
        correlations = np.corrcoef(np.log(wanted), np.log(by_horizon).T)[0, 1:]
        return -1 if len(wanted) < 5 or (correlations > SAME_ORDER).any() else None
    return None


def _other_ranks(series: Series, rows: Ints, horizon: int, listed: Floats | None) -> str:
    """The same scenarios rank otherwise among more or fewer others."""
    if listed is None or horizon < 0:
        return ""
    own = percentiles(ranks(series_significance(series, horizon)))[rows]
    if np.median(np.abs(own - listed)) <= SAME_PERCENTILE:
        return ""
    return f"{OTHER_RANKS} among the {series.count:,} here"


@np.errstate(all="ignore")
def _is_a_blend(funds: list[Floats], wanted: Floats) -> bool:
    """Whether some mix of the funds, over some horizon, has these significances."""
    if len(funds) < 2:
        return False
    from scipy.optimize import least_squares

    months = min(fund.shape[1] for fund in funds)
    factors = np.stack([fund[:100, :months] for fund in funds], axis=-1)

    def gaps(unknown: Floats) -> Floats:
        *weights, horizon = unknown
        wealth = (factors @ weights / sum(weights)).cumprod(axis=1)
        counted = np.clip(horizon * months - np.arange(months), 0, 1)
        found: Floats = np.log(wealth**-2 @ counted) / 2 - np.log(wanted[:100])
        return np.nan_to_num(found)

    start = np.array([*[0.5] * len(funds), 0.5])
    return bool(np.abs(least_squares(gaps, start, bounds=(1e-9, 1)).fun).max() < SAME_SIGNIFICANCE)
