"""Show whether a subset, or a full set, meets the calibration criteria."""

from __future__ import annotations

from scenpick.api.loading import PicksLike, SourceLike, load
from scenpick.inputs.table.making import TableLike
from scenpick.jobs.calibrate import calibration
from scenpick.jobs.calibrate.calibration import Calibration
from scenpick.jobs.calibrate.settings import CalibrationSettings


def calibrate(
    scenarios: SourceLike = None,
    picks: PicksLike | None = None,
    criteria: str | None = None,
    *,
    table: str | None = None,
    n: int | None = None,
    fund: str | None = None,
    reference: SourceLike = None,
    criteria_table: TableLike | None = None,
    equity_bound: str = "usual",
    starting_yield: float | None = None,
) -> Calibration:
    """Judge a subset, or the full set, against the calibration criteria.

    Parameters
    ----------
    scenarios : ScenarioSet, path or None
        What `load` returns, or anything that it takes. None is the built-in set.
    picks : Subset, list of int, DataFrame or path, optional
        The subset. Without it, the full set is judged.
    criteria : {"equity", "rates", "quadrants", "goes"}, optional
        Which to judge. All if not given.
    table : str, optional
        One of the tables of `scenpick calibrate --table`, by name.
    n : int, optional
        Compare every picking method at this size.
    fund : str, optional
        The main fund, or a blend such as "60% US + 40% FIXED". US if not given.
    reference : ScenarioSet or path, optional
        The set that rates are judged against. The full set if not given.
    criteria_table : path, DataFrame or rows, optional
        Your own calibration criteria.
    equity_bound : {"usual", "e1", "updated"}
        The quadrants' bound on the 10-year equity return.
    starting_yield : float, optional
        The 20-year yield, for files that have no time zero.

    Returns
    -------
    Calibration
        It has `passed`, `summary`, and `to_frame(name)` for each of its `tables`.

    Examples
    --------
    >>> result = calibrate(load(), criteria="equity")
    >>> result.passed, len(result.to_frame())
    (True, 22)
    """
    settings = CalibrationSettings.of(
        picks=picks,
        criteria=criteria,
        table=table,
        count=n,
        fund=fund,
        reference=None if reference is None else load(reference),
        criteria_table=criteria_table,
        equity_bound=equity_bound,
        starting_yield=starting_yield,
    )
    return calibration.calibrate(load(scenarios), settings)
