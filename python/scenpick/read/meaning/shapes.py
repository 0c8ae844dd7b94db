"""Whether a whole matrix is what its first rows suggested: a scenario in each row, and no more."""

import numpy as np

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.facts import Fact
from scenpick.read.layout.orientation import STARTS_ALIKE, orientation_question
from scenpick.read.layout.raw_series import RawSeries, decimals_of
from scenpick.read.neighbours import clustering


def check_rows(raw: RawSeries) -> None:
    """Refuse rows that are no scenarios: curves stacked by time, and statistics at the foot."""
    values, count = raw.values, len(raw.values)
    if raw.scenarios_in is None or raw.scenarios_in.is_chosen:
        return
    if period := _stacked_every(values):
        raise _stacked(
            raw, f"row {period + 1} of its values and every {period} rows after it repeat the first"
        )
    could_be_stacked = (
        raw.scenarios_in.assumed
        and raw.width <= thresholds.MOST_MATURITIES
        and count >= thresholds.SURE_VALUES
    )
    if could_be_stacked and _wanders(values.mean(axis=1)):
        raise _stacked(raw, "each row follows on from the one above")
    for row in range(max(count - thresholds.FOOT_ROWS, thresholds.FEWEST_FOR_A_MEAN + 1), count):
        if not raw.is_numbered and _is_mean(
            values[row, -thresholds.CHECKED_STEPS :], values[:row, -thresholds.CHECKED_STEPS :]
        ):
            raise InputError(
                f"{raw.place} has the mean of the scenarios before it at {raw.cell(row, 0)}. "
                "Remove "
                "it; or if it is a scenario, say that the scenarios are in "
                f"{raw.scenarios_in.value}.",
                "scenarios_in",
            )


def _stacked(raw: RawSeries, why: str) -> InputError:
    return InputError(
        f"{raw.place} seems to have its scenarios one under another, with a row for each month: "
        f"{why}. Add a header, and columns headed Scenario and Month. If each row is a scenario "
        "after all, say that the scenarios are in rows.",
        "scenarios_in",
    )


def _stacked_every(values: Floats) -> int:
    """The rows from one starting curve to the next, where paths part after each; else 0."""
    if np.ptp(values[:, 0]) == 0:
        return 0
    for period in np.flatnonzero(values[:, -1] == values[0, -1]).tolist():
        is_whole = period >= thresholds.SHORTEST_STACK and len(values) % period == 0
        if is_whole and (values[::period] == values[0]).all():
            return 0 if np.array_equal(values[1], values[period + 1]) else int(period)
    return 0


def _wanders(path: Floats) -> bool:
    """Whether changes add up as a random walk's do, and not as those of sorted scenarios."""
    changes, later = np.diff(path), path[4:] - path[:-4]
    both_ways = min(np.mean(changes > 0), np.mean(changes < 0)) > 1 - thresholds.ALWAYS_FALLING
    return bool(
        both_ways
        and np.median(np.abs(later)) > thresholds.WANDERING * np.median(np.abs(changes))
        and np.corrcoef(path[1:], path[:-1])[0, 1] > thresholds.PERSISTENT
    )


def _is_mean(row: Floats, others: Floats) -> bool:
    rounding = 10.0 ** -(decimals_of(row) or 12)
    spread = others.std(axis=0)
    varies = spread > thresholds.SMOOTH * rounding * len(others) ** 0.5
    gaps = np.abs(row - others.mean(axis=0))
    return bool(
        varies.sum() > 2 and (gaps <= rounding + thresholds.OF_A_MEAN * spread)[varies].all()
    )


def _block(values: Floats) -> Floats:
    return values[: thresholds.COMPARED_BLOCK, 1 : thresholds.COMPARED_BLOCK]


def checked_orientation(raw: RawSeries, step_months: int) -> Fact[str] | None:
    """What the first rows showed, once the whole matrix has been held against it."""
    fact, count = raw.scenarios_in, len(raw.values)
    if (
        fact
        and fact.why == STARTS_ALIKE
        and count % 12 < 2
        and (raw.width - 1) % 12
        and (raw.width - 1) % 10
    ):
        raise orientation_question(
            raw.place, f"{fact.why}, but the first row could be a flat scenario"
        )
    if fact is None or not fact.assumed:
        return fact
    along, down = clustering(_block(raw.values))
    if along > thresholds.CLUSTERED and down < thresholds.UNCLUSTERED:
        return Fact("rows", "large moves follow each other along the rows")
    if down > thresholds.CLUSTERED and along < thresholds.UNCLUSTERED:
        raise orientation_question(raw.place, "large moves follow each other down the columns")
    months = raw.width * step_months
    is_odd = (months % 12 and count % 12 == 0) or months > 12 * thresholds.LONGEST_YEARS
    if is_odd and raw.width % thresholds.ROUND_COUNT == 0 and count % thresholds.ROUND_COUNT:
        raise orientation_question(raw.place, f"it has {count:,} rows of {raw.width:,} values")
    return fact
