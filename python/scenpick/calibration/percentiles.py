"""Percentiles across scenarios, interpolated linearly as Excel's PERCENTILE.INC."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from scenpick.arrays import Floats, Ints, on_two_cores, row_blocks
from scenpick.scenarios import Series

# The values at some places in each column's ascending order, without sorting whole columns.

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


# The percentiles themselves.

MEDIAN = 50.0


def percentiles_of(values: Floats, levels: Sequence[float]) -> Floats:
    """A row for each level (2.5 for 2.5%), from a row for each scenario.

    >>> percentiles_of(np.array([4.0, 1.0, 3.0, 2.0]), [0, 25, 50]).tolist()
    [1.0, 1.75, 2.5]
    """
    positions = np.asarray(levels, dtype=float) * (len(values) - 1) / 100
    below, above = np.floor(positions).astype(np.int64), np.ceil(positions).astype(np.int64)
    low, high = np.split(order_statistics(values, np.concatenate([below, above])), 2)
    return np.asarray(low.T + (positions - below) * (high - low).T).T


def at_month(values: Floats, month: int, step_months: int = 1) -> Floats | None:
    """Every scenario's value at a month, or None if the series ends sooner or steps over it."""
    column, rest = divmod(month, step_months)
    return None if rest or column >= values.shape[1] else values[:, column]


def wealth_at(fund: Series, months: Iterable[int]) -> dict[int, Floats]:
    """Every scenario's wealth factor at those of the months that the fund has."""
    step = fund.step_months
    held = sorted({month for month in months if at_month(fund.values, month, step) is not None})
    if not held:
        return {}
    columns = [month // step for month in held]
    if fund.form == "wealth":
        return {month: fund.values[:, at].copy() for month, at in zip(held, columns, strict=True)}

    @np.errstate(over="ignore")  # absurd values are for the job to refuse
    def of_some(rows: slice) -> Floats:
        # The products of `Series.wealth`, in its order, but for many scenarios at once.
        steps = np.array(fund.take(rows).factors(held[-1]).T, order="C")
        for start, end in pairwise([0, *columns]):
            steps[end] = steps[start : end + 1].prod(axis=0)
        return steps[columns]

    found = np.hstack(list(on_two_cores(of_some, row_blocks(fund.count, columns[-1], 60_000))))
    return dict(zip(held, found, strict=True))


@dataclass(frozen=True, eq=False)
class Curves:
    """Percentiles at every step after time zero."""

    months: Ints
    by_level: dict[float, Floats]

    @classmethod
    def of(cls, values: Floats, levels: Iterable[float], step_months: int = 1) -> "Curves":
        """From a row for each scenario, time zero first."""
        distinct = sorted(set(levels))
        found = percentiles_of(values[:, 1:], distinct)
        months = step_months * np.arange(1, values.shape[1])
        return cls(months, dict(zip(distinct, found, strict=True)))

    def at(self, level: float, months: Ints) -> Floats:
        """One percentile at some of its months."""
        return self.by_level[level][np.searchsorted(self.months, months)]


def since_previous(months: Ints, month: int, others: Iterable[int]) -> slice | None:
    """The part of `months` after the latest of `others` before `month`, through `month` itself.

    None if `month` is not among them.

    >>> since_previous(np.arange(1, 121), 60, [12, 60, 120])
    slice(12, 60, None)
    """
    if month not in months:
        return None
    previous = max((other for other in others if other < month), default=0)
    return slice(*np.searchsorted(months, [previous, month], side="right").tolist())
