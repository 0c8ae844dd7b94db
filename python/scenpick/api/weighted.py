"""Build probability-weighted scenarios, and measure their results."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from scenpick.errors import InputError
from scenpick.inputs.table.making import TableLike, table_of
from scenpick.inputs.table.model import RawTable
from scenpick.jobs.weighted.results import WeightedResults, measure
from scenpick.jobs.weighted.scenarios import WeightedScenarios, build
from scenpick.jobs.weighted.settings import MarginSettings, WeightedSettings
from scenpick.tables import Table
from scenpick.words import counted


def weighted_scenarios(
    factors: TableLike | None = None, design: str = "grid", *, only: TableLike | None = None
) -> WeightedScenarios:
    """Build probability-weighted scenarios from a few risk factors.

    Parameters
    ----------
    factors : path, DataFrame or list of dict, optional
        The factor table. Without it, an illustrative sample.
    design : {"grid", "shocks"}
        Every combination of the factors' five points, or one factor at a time.
    only : list of int or table, optional
        Part of a grid: scenario numbers, or an earlier result's `adverse`.

    Returns
    -------
    WeightedScenarios
        Its `to_frame()` has a row for each scenario, and its `notes` carry any warnings.

    Examples
    --------
    >>> lapse = {"factor": "Lapse", "distribution": "normal", "mean": 0.06, "sd": 0.01}
    >>> [round(weight, 4) for weight in weighted_scenarios([lapse]).table["probability"]]
    [0.005, 0.2713, 0.4474, 0.2713, 0.005]
    """
    return build(WeightedSettings.of(factors=factors, design=design, only=only))


def weighted_results(
    scenarios: WeightedScenarios,
    results: TableLike,
    level: float = MarginSettings.level,
    *,
    worst: str = MarginSettings.worst,
    keep: float = MarginSettings.keep,
    cost_rate: float | None = None,
    run_off: Iterable[float] = (),
    discount_rate: float | None = None,
) -> WeightedResults:
    """Find the CTE and the margins of probability-weighted scenarios' results.

    Parameters
    ----------
    scenarios : WeightedScenarios
        What `weighted_scenarios` returned.
    results : path, DataFrame or list of float
        A table with the columns scenario, check and result; or a number for each row of
        `scenarios.table`, in its order.
    level : float or str
        70, 0.7 or "70%" for CTE70.
    worst : {"high", "low"}
        High for reserves and losses, low for surplus and profits.
    keep : float
        The share of the probability to list as adverse, for later runs.
    cost_rate : float, optional
        The yearly cost of capital, for a margin by that method.
    run_off : list of float
        The share of today's capital that is held in each year.
    discount_rate : float, optional
        For the cost of capital.

    Returns
    -------
    WeightedResults
        Its `measures` has what the scenarios can give of `central`, `mean`, `sd`, `skewness`,
        `kurtosis`, `var`, `cte`, `cte_margin`, `capital` and `cost_margin`, and of the fit's
        `shape_1`, `scale_1`, `shape_2`, `scale_2` and `origin`.

    Examples
    --------
    >>> shocks = weighted_scenarios([["Lapse", "normal", 6, 1]], "shocks")
    >>> weighted_results(shocks, [10 * lapse for lapse in shocks.table["Lapse"]]).measures
    {'central': 60.0, 'capital': 30.0}
    """
    results = list(results) if isinstance(results, Iterator) else results
    settings = MarginSettings.of(
        results=_in_order(scenarios, results) if _is_one_column(results) else results,
        level=level,
        worst=worst,
        keep=keep,
        cost_rate=cost_rate,
        run_off=run_off,
        discount_rate=discount_rate,
    )
    return measure(scenarios, settings)


def _is_one_column(results: Any) -> bool:
    if isinstance(results, str | os.PathLike | Mapping | Table) or hasattr(results, "columns"):
        return False
    return isinstance(results, Iterable) and table_of(list(results), "results").width == 1


def _refuse_reordered(results: Any) -> None:
    """A pandas Series shows by its index that it was sorted after it left the scenarios' table."""
    if not getattr(getattr(results, "index", None), "is_monotonic_increasing", True):
        raise InputError(
            "These results are not in the order of the scenarios. Sort them by index, or give a "
            "DataFrame with the columns scenario, check and result.",
            "results",
        )


def _in_order(scenarios: WeightedScenarios, given: Any) -> RawTable:
    _refuse_reordered(given)
    rows, results = scenarios.table.rows, np.array(list(given), dtype=object).ravel()
    if len(results) != len(rows):
        raise InputError(
            f"There are {counted(len(rows), 'scenario')} but {counted(len(results), 'result')}. "
            "Give one result for each scenario.",
            "results",
        )
    paired = [(*row[:2], result) for row, result in zip(rows, results, strict=True)]
    return RawTable("results", list(enumerate(paired, 1)), lambda row, _: f"results, item {row}")
