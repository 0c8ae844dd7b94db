"""Quadrant statistics: how low equity returns fall together with low or high interest rates.

Reference: American Academy of Actuaries, Proposed "quadrant" criteria for the joint distribution
of interest rates and equity returns, February 2024.
"""

import math

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.calibration.percentiles import at_month


def average_yields(yields: Floats, months: int, step_months: int = 1) -> Floats | None:
    """Each scenario's geometric average of 1 + yield, less 1, over months 1 to `months`.

    None if the series lacks that month. Time zero is left out, which is our reading.

    >>> average_yields(np.array([[0.9, 0.0, 0.21]]), 2).round(6).tolist()
    [0.1]
    """
    if at_month(yields, months, step_months) is None:
        return None
    return np.asarray(np.expm1(np.log1p(yields[:, 1 : months // step_months + 1]).mean(axis=1)))


def average_returns(wealth: Floats, months: int) -> Floats:
    """Each scenario's annual geometric average return, from its wealth factor after `months`."""
    return wealth ** (12 / months) - 1


def tenth(values: Floats, low: bool = True) -> Ints:
    """The positions of the lowest or highest tenth: a half rounds up, and there is at least one.

    >>> tenth(np.arange(20.0), low=False).tolist()
    [19, 18]
    """
    return np.argsort(values if low else -values, kind="stable")[: max(1, (len(values) + 5) // 10)]


def severe_quadrant(yields: Floats, returns: Floats, low: bool) -> Ints:
    """Of the lowest or highest tenth by average yield, the lowest tenth by average return."""
    tail = tenth(yields, low)
    return tail[tenth(returns[tail])]


def linkage(high_return: float, low_return: float, high_yield: float, low_yield: float) -> float:
    """How much of a rise in yields shows in low equity returns. NaN if the yields are equal.

    The returns are the two severe quadrants' means, and the yields the two whole tenths'.
    The slides' footnote also multiplies by years x 10%. Their own 30-year figures do not, and
    this follows the figures.

    >>> round(linkage(0.06, 0.013, 0.065, 0.015), 2)
    0.91
    """
    if high_yield == low_yield:
        return math.nan
    return math.log((1 + high_return) / (1 + low_return)) / (high_yield - low_yield)
