"""S = sqrt( sum for t = 1..H of (1 / W_t)^2 ), W_t the product of the factors of months 1..t.

Reference: American Academy of Actuaries, C3 Phase II Risk-Based Capital for Variable Annuities:
Pre-Packaged Scenarios, March 2005, "Representative Scenarios".
"""

import numpy as np

from scenpick.arrays import Floats, Ints, on_two_cores, row_blocks
from scenpick.scenarios import Series

FUND_HORIZON_MONTHS = 180
YIELD_HORIZON_MONTHS = 360


def significance(wealth: Floats) -> Floats:
    """The significance of each row of `wealth`, whose column 0 is time zero and never counts.

    >>> significance(np.array([[1.0, 1 / 3, 1 / 4]]))
    array([5.])
    """
    discount = 1 / wealth[:, 1:]
    total: Floats = (discount**2).sum(axis=1)
    return np.sqrt(total)


def series_significance(series: Series, horizon_months: int) -> Floats:
    """The significance of each scenario of a fund or a yield."""

    def of_some(rows: slice) -> Floats:
        # Absurd values overflow; the caller refuses a significance that is not finite.
        with np.errstate(over="ignore", divide="ignore"):
            # One memory order, so that sums round alike however the series was read.
            return significance(np.ascontiguousarray(series.take(rows).wealth(horizon_months)))

    blocks = row_blocks(series.count, horizon_months, 100_000)
    return np.concatenate(list(on_two_cores(of_some, blocks)))


def ranks(values: Floats) -> Ints:
    """Ascending ranks from 1. Of equal values the earlier row ranks first.

    >>> ranks(np.array([9.0, 7.0, 9.0]))
    array([2, 1, 3])
    """
    result = np.empty(len(values), dtype=np.int64)
    result[np.argsort(values, kind="stable")] = np.arange(1, len(values) + 1)
    return result


def percentiles(rank: Ints) -> Floats:
    """(rank - 1/2) / N: the middle of each scenario's share of the unit interval.

    >>> percentiles(np.array([2, 1]))
    array([0.75, 0.25])
    """
    return (rank - 0.5) / len(rank)
