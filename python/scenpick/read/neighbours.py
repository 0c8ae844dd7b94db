"""Which way values depend on their neighbours. Along time they do; across scenarios they do not."""

import math

import numpy as np

from scenpick.arrays import Floats
from scenpick.read import thresholds


def _centred(values: Floats) -> Floats:
    """Without what a whole row or a whole column has in common, such as a trend."""
    centred: Floats = values - values.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    return centred


def _correlation(centred: Floats, lag: int) -> float:
    """Of each value with the one `lag` columns on."""
    size = float(np.mean(centred**2))
    return float(np.mean(centred[:, lag:] * centred[:, :-lag])) / size if size > 1e-24 else math.nan


def persistence(values: Floats) -> tuple[float, float]:
    """The correlation of neighbours along the rows, and down the columns. NaN if too few.

    >>> walks = np.random.default_rng(1).normal(size=(50, 100)).cumsum(axis=1)
    >>> [round(one, 1) + 0 for one in persistence(walks)]
    [1.0, 0.0]
    """
    if min(values.shape) < thresholds.FEWEST_NEIGHBOURS or not np.isfinite(values).all():
        return math.nan, math.nan
    centred = _centred(np.log(values) if values.min() > 0 else values)
    return _correlation(centred, 1), _correlation(centred.T, 1)


def clustering(values: Floats) -> tuple[float, float]:
    """By how many standard errors large moves follow large moves: along the rows, and down.

    The weaker of two lags counts, since antithetic scenarios come in pairs of one size.
    """
    if min(values.shape) < thresholds.FEWEST_NEIGHBOURS or not np.isfinite(values).all():
        return math.nan, math.nan
    sizes = _centred(np.abs(values - np.median(values)))
    along, down = (
        min(_correlation(direction, 1), _correlation(direction, 2))
        for direction in (sizes, sizes.T)
    )
    return along * math.sqrt(values.size), down * math.sqrt(values.size)
