"""The statistics of funds that the 2005 report prints.

Reference: American Academy of Actuaries, C3 Phase II Risk-Based Capital for Variable Annuities:
Pre-Packaged Scenarios, March 2005, Tables 11 to 18.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats, on_two_cores, row_blocks
from scenpick.calibration.percentiles import percentiles_of

WEALTH_YEARS = (1, 5, 10, 20)
WEALTH_PERCENTILES = (0.5, 1.0, 2.5, 5.0, 10.0, 50.0, 90.0, 95.0, 97.5, 99.0, 99.5)
HOLDING_YEARS = ((1, 10), (11, 20), (21, 30), (1, 30))  # first and last year, both included


def wealth_statistics(wealth: Floats) -> dict[str, float]:
    """A column of Tables 12 to 15, from every scenario's wealth factor at one horizon.

    >>> found = wealth_statistics(np.array([1.0, 2.0, 3.0]))
    >>> found["2.5%"], found["mean"], found["stdev"]
    (1.05, 2.0, 1.0)
    """
    return summarized(wealth, WEALTH_PERCENTILES)


def summarized(values: Floats, levels: Sequence[float]) -> dict[str, float]:
    """Percentiles under names such as `2.5%`, then `mean` and the sample's `stdev`."""
    found = zip(levels, percentiles_of(values, levels).tolist(), strict=True)
    return {
        **{f"{level:g}%": value for level, value in found},
        "mean": float(values.mean()),
        "stdev": float(values.std(ddof=1)) if len(values) > 1 else np.nan,
    }


@dataclass(frozen=True)
class HoldingPeriod:
    """Annual figures over one holding period."""

    mean_return: float  # Table 16: the mean wealth annualized, not the mean annualized return
    median_return: float  # Table 17
    volatility: float  # Table 18: of the log returns of all steps and scenarios together


def holding_period(
    factors: Floats,
    first_year: int,
    last_year: int,
    step_months: int = 1,
    room: Floats | None = None,
) -> HoldingPeriod | None:
    """From accumulation factors, time zero first. None if they end before `last_year` does.

    It works in `room`, if given: a flat array as large as the factors, which calls can share.

    >>> steady = np.array([[1.0, 1.1, 1.1], [1.0, 1.1, 1.1]])
    >>> round(holding_period(steady, 1, 2, step_months=12).mean_return, 6)
    0.1
    """
    steps_a_year = 12 // step_months
    if 12 % step_months or last_year * steps_a_year >= factors.shape[1]:
        return None
    held = factors[:, (first_year - 1) * steps_a_year + 1 : last_year * steps_a_year + 1]
    logs = np.log(held, out=None if room is None else room[: held.size].reshape(held.shape))
    growth, years = np.exp(logs.sum(axis=1)), last_year - first_year + 1
    logs -= logs.mean()  # in place, as a fund of 10,000 scenarios takes 29 MB
    deviation = (
        np.sqrt(np.square(logs, out=logs).sum() / (logs.size - 1)) if logs.size > 1 else np.nan
    )
    return HoldingPeriod(
        float(growth.mean() ** (1 / years) - 1),
        float(np.median(growth) ** (1 / years) - 1),
        float(deviation * np.sqrt(steps_a_year)),
    )


def log_return_correlations(factors: Sequence[Floats]) -> Floats:
    """Table 11, over all steps and scenarios together. NaN for a fund that never varies.

    Each array holds one fund's accumulation factors, time zero first; all have one shape.
    """
    rows, columns = factors[0].shape
    # Sums are taken about a typical value, which keeps their differences precise.
    centres = np.log([fund[0, 1] for fund in factors])[:, None]
    sums, products = np.zeros(len(factors)), np.zeros((len(factors), len(factors)))

    def logs_of(block: slice) -> tuple[Floats, Floats]:
        logs = np.array([fund[block, 1:] for fund in factors]).reshape(len(factors), -1)
        np.log(logs, out=logs)
        logs -= centres
        return logs, logs.sum(axis=1)

    for logs, total in on_two_cores(logs_of, row_blocks(rows, columns)):
        sums += total
        products += logs @ logs.T
    covariances = products - np.outer(sums, sums) / (rows * (columns - 1))
    with np.errstate(divide="ignore", invalid="ignore"):
        variances = covariances.diagonal()
        return np.asarray(covariances / np.sqrt(np.outer(variances, variances)))
