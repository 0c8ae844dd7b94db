"""Show whether a subset, or a full set, meets the calibration criteria."""

from scenpick.api.loading import PicksLike, SourceLike, load
from scenpick.inputs.table.making import TableLike
from scenpick.jobs.calibrate import run
from scenpick.jobs.calibrate.run import Calibration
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
    """Judge `picks`, or without them the full set, as `scenpick calibrate` does.

    `picks` is a subset, numbers, or a file or frame of them. `criteria` is `equity`, `rates` or
    `quadrants`; all three if not given. `table` asks for one of the command's tables by name, and
    `n` for the comparison of methods at that size. `reference` is the set that rates are judged
    against: the full set if not given, or say "built-in". `criteria_table` is your own criteria,
    as a file, a data frame or rows.

    The result has `passed`, `summary`, `notes`, and `to_frame(name)` for each of its `tables`.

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
    return run.calibrate(load(scenarios), settings)
