"""The statistics of funds and of interest rates that the 2005 and 2007 reports print."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats, on_two_cores, row_blocks
from scenpick.calibration.percentiles import percentiles_of

# The statistics of funds that the 2005 report prints.
#
# Reference: American Academy of Actuaries, C3 Phase II Risk-Based Capital for Variable Annuities:
# Pre-Packaged Scenarios, March 2005, Tables 11 to 18.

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


# The statistics of interest rates that the 2007 report prints.
#
# Reference: American Academy of Actuaries, Report from the Economic Scenario Work Group,
# September 2007, Appendix II. It gives the figures without formulas: these are our reading.

RATE_YEARS = (1, 5, 10, 30)
RATE_PERCENTILES = (1.0, 5.0, 10.0, 50.0, 90.0, 95.0, 99.0)
INVERSION = 0.0015  # the curve is inverted when the short rate exceeds the long by more than this


def rate_distribution(rates: Floats) -> dict[str, float]:
    """The point-in-time statistics, from every scenario's rate or spread at one horizon.

    Skewness and excess kurtosis are those of Excel's SKEW and KURT. Dispersion is
    (95th - 5th percentile) / median. What cannot be computed is NaN.

    >>> found = rate_distribution(np.array([0.01, 0.02, 0.03, 0.04, 0.05]))
    >>> round(found["dispersion"], 6), round(found["kurtosis"], 6)
    (1.2, -1.2)
    """
    found = {"min": float(rates.min()), **summarized(rates, RATE_PERCENTILES)}
    mean, stdev, n = found.pop("mean"), found.pop("stdev"), len(rates)
    skewness = kurtosis = np.nan
    if n > 3 and rates.min() < rates.max():
        scores = (rates - mean) / stdev
        skewness = n / ((n - 1) * (n - 2)) * (scores**3).sum()
        fourth = n * (n + 1) / (n - 1) * (scores**4).sum()
        kurtosis = (fourth - 3 * (n - 1) ** 2) / ((n - 2) * (n - 3))
    return found | {
        "max": float(rates.max()),
        "mean": mean,
        "stdev": stdev,
        "skewness": float(skewness),
        "kurtosis": float(kurtosis),
        "dispersion": (found["95%"] - found["5%"]) / found["50%"] if found["50%"] > 0 else np.nan,
    }


@dataclass(frozen=True)
class PathStatistics:
    """Each is measured along every path up to a horizon, then summarized over the paths."""

    median_inversions: float  # the share of steps with an inverted curve
    mean_inversions: float
    short_volatility: float  # the median standard deviation of a step's change in the log rate
    long_volatility: float
    change_correlation: float  # the median correlation of the changes in the two rates
    log_change_correlation: float
    spread_correlation: float  # of the changes in the spread and in the long rate


def path_statistics(short: Floats, long: Floats) -> PathStatistics:
    """From the two rates, time zero first, through the horizon.

    A statistic of log rates is NaN if any rate is not positive.

    >>> short, long = np.array([[0.03, 0.05, 0.04]]), np.array([[0.04, 0.04, 0.05]])
    >>> path_statistics(short, long).mean_inversions
    0.5
    """
    start = int(np.isnan(short[:, 0] + long[:, 0]).any())
    blocks = on_two_cores(
        lambda rows: _by_path(short[rows], long[rows], start),
        row_blocks(len(short), short.shape[1], 100_000),
    )
    inverted, short_volatility, long_volatility, *pairs = np.hstack(list(blocks))
    return PathStatistics(
        float(np.median(inverted)),
        float(inverted.mean()),
        float(np.median(short_volatility)),
        float(np.median(long_volatility)),
        *map(_median_correlation, pairs[::2], pairs[1::2]),
    )


def _by_path(short: Floats, long: Floats, start: int) -> Floats:
    """Rows of the inversions, the two volatilities, and each correlation's product and scale."""
    # Rounding keeps a gap of exactly 15 basis points from falling on either side by chance.
    inverted = ((short - long)[:, 1:].round(12) > INVERSION).mean(axis=1)
    short, long = short[:, start:], long[:, start:]
    with np.errstate(divide="ignore", invalid="ignore"):
        changes = _changes(short), _changes(long)
        logs = _changes(np.log(short)), _changes(np.log(long))
        found = [
            inverted,
            *(np.sqrt(_dot(moves, moves) / (moves.shape[1] - 1)) for moves in logs),
        ]
        for first, second in (changes, logs, (changes[1] - changes[0], changes[1])):
            found += [_dot(first, second), np.sqrt(_dot(first, first) * _dot(second, second))]
    return np.array(found)


def _changes(paths: Floats) -> Floats:
    """Each step's change, less the mean change of its path."""
    changes = np.diff(paths)
    changes -= changes.sum(axis=1, keepdims=True) / changes.shape[1]
    return changes


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", first, second))


def _median_correlation(products: Floats, scales: Floats) -> float:
    """Over the paths on which both move: a rate held at its floor has no correlation."""
    moving = scales != 0
    with np.errstate(invalid="ignore"):
        return float(np.median(products[moving] / scales[moving])) if moving.any() else np.nan
