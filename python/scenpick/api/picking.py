"""Pick scenarios and measure their significance."""

from __future__ import annotations

from collections.abc import Sequence

from scenpick.api.loading import PicksLike, SourceLike, load
from scenpick.inputs.results import ALL
from scenpick.inputs.table.making import TableLike
from scenpick.jobs import significance as ranking
from scenpick.jobs.pick import picking
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.pick.subset import Subset
from scenpick.jobs.result import Result
from scenpick.jobs.significance import SignificanceSettings


def pick(
    scenarios: SourceLike = None,
    n: int = 200,
    method: str = "fund",
    *,
    fund: str | None = None,
    rate: str | None = None,
    horizon_months: int | None = None,
    rate_horizon_months: int | None = None,
    base: int = 2,
    order: str = "quarters",
    more_funds: str | Sequence[str] | None = None,
    balance_on: TableLike | None = None,
    criteria_table: TableLike | None = None,
    keep: PicksLike | None = None,
) -> Subset:
    """Pick equally weighted scenarios that stand for the whole set.

    Parameters
    ----------
    scenarios : ScenarioSet, path or None
        What `load` returns, or anything that it takes. None is the built-in set.
    n : int
        How many to pick.
    method : {"fund", "rate", "2d", "balanced"}
        Rank on a fund, on a yield or on both; or match the tails of many guarantees.
    fund : str, optional
        The main fund, or a blend such as "60% US + 40% FIXED". US if not given.
    rate : str, optional
        The main yield. UST_20y if not given.
    horizon_months : int, optional
        How far to look. If not given, 180 for a fund, and 360 for a yield or for balanced.
    rate_horizon_months : int, optional
        The yield's horizon, where it should differ.
    base : int
        For 2d: the base of the sequence that spreads the targets.
    order : {"quarters", "tails"}
        For 2d: which targets claim their percentile first.
    more_funds : str or list of str, optional
        The other funds that the block holds.
    balance_on : path, DataFrame or dict of arrays, optional
        For balanced: your own results in every scenario, to match as well.
    criteria_table : path, DataFrame or rows, optional
        Your own calibration criteria.
    keep : Subset, list of int, DataFrame or path, optional
        For balanced: an earlier list. At the same size, as few of its scenarios are swapped as will
        do. At a larger size all are kept, and the rest added.

    Returns
    -------
    Subset
        Its `scenarios` are the numbers, from 1, and its `notes` carry any warnings.

    Examples
    --------
    >>> subset = pick(load(), 50, method="rate")
    >>> len(subset), list(subset)[:3]
    (50, [17, 253, 590])
    """
    settings = pick_settings(
        count=n,
        method=method,
        fund=fund,
        rate=rate,
        horizon_months=horizon_months,
        rate_horizon_months=rate_horizon_months,
        base=base,
        order=order,
        more_funds=more_funds,
        balance_on=balance_on,
        criteria_table=criteria_table,
        keep=keep,
    )
    return picking.pick(load(scenarios), settings)


def significance(
    scenarios: SourceLike, series: str, *, horizon_months: int | None = None
) -> Result:
    """List every scenario's significance, rank and percentile.

    Parameters
    ----------
    scenarios : ScenarioSet, path or None
        What `load` returns, or anything that it takes. None is the built-in set.
    series : str
        The fund or the yield.
    horizon_months : int, optional
        If not given, 180 for a fund and 360 for a yield.

    Returns
    -------
    Result
        Its `to_frame()` has a row for each scenario.

    Examples
    --------
    >>> round(significance(load(), "UST_20y").table["significance"][0], 6)
    12.426984
    """
    settings = SignificanceSettings.of(series=series, horizon_months=horizon_months)
    return ranking.significance(load(scenarios), settings)


def pick_settings(balance_on: TableLike | None = None, **options: object) -> PickSettings:
    """In Python, `balance_on` is the results themselves and not their names."""
    if balance_on is None:
        return PickSettings.of(**options)
    return PickSettings.of(**options, results=balance_on, balance_on=ALL)
