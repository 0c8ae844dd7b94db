"""The values at some places in each column's ascending order, without sorting whole columns."""

import numpy as np

from scenpick.arrays import Floats, Ints, on_two_cores, row_blocks

_MANY = 100_000  # values, for which counting is quicker than sorting
_VALUES_AT_ONCE = 240_000
_VALUES_TO_A_BIN = 8


def order_statistics(values: Floats, places: Ints) -> Floats:
    """A row for each of the places, which count from 0, from a row for each scenario.

    >>> order_statistics(np.array([[3.0, 7], [1, 9], [2, 8]]), np.array([0, 2])).tolist()
    [[1.0, 7.0], [3.0, 9.0]]
    """
    if values.size < _MANY:
        return _sorted(values, places)
    table = values.reshape(len(values), -1)
    parts = (table[:, part] for part in row_blocks(table.shape[1], len(table), _VALUES_AT_ONCE))
    found = np.hstack(list(on_two_cores(lambda part: _counted(part, places), parts)))
    return found.reshape(len(places), *values.shape[1:])


def _sorted(values: Floats, places: Ints) -> Floats:
    ordered = np.array(values.T, order="C")
    ordered.sort()
    return np.asarray(ordered[..., places].T)


def _counted(columns: Floats, places: Ints) -> Floats:
    """Count the values into narrow bins, and sort only the bins that the places fall in."""
    values = np.ascontiguousarray(columns, dtype=np.float64)
    (count, width), low, high = values.shape, float(values.min()), float(values.max())
    if not 1e-200 < high - low < 1e200:  # all alike, or not all finite
        return _sorted(values, places)
    size = count // _VALUES_TO_A_BIN + 1
    # Rounding never puts a value in a lower bin than a smaller one. Each column has its own bins.
    bins = ((values - low) * ((size - 1) / (high - low))).astype(np.int64)
    bins += size * np.arange(width)
    counts = np.bincount(bins.ravel(), minlength=size * width)
    ranks = places[:, None] + count * np.arange(width)
    holding = counts.cumsum().searchsorted(ranks, side="right")
    is_needed = np.zeros(len(counts), dtype=bool)
    is_needed[holding] = True
    kept = np.flatnonzero(is_needed.take(bins))
    found = values.take(kept)
    passed_over = np.where(is_needed, 0, counts).cumsum()[holding]
    return np.asarray(found[np.lexsort((found, bins.take(kept)))][ranks - passed_over])
