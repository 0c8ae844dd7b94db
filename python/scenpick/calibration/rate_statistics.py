"""The statistics of interest rates that the 2007 report prints.

Reference: American Academy of Actuaries, Report from the Economic Scenario Work Group,
September 2007, Appendix II. It gives the figures without formulas: these are our reading.
"""

from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats, on_two_cores, row_blocks
from scenpick.calibration.fund_statistics import summarized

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
        found = [inverted, *(np.sqrt(_dot(one, one) / (one.shape[1] - 1)) for one in logs)]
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
