"""Percentiles across scenarios, interpolated linearly as Excel's PERCENTILE.INC."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats, Ints, on_two_cores, row_blocks
from scenpick.scenarios import Series

MEDIAN = 50.0
_MANY = 500_000  # values, which are worth a second core


def percentiles_of(values: Floats, levels: Sequence[float]) -> Floats:
    """A row for each level (2.5 for 2.5%), from a row for each scenario.

    >>> percentiles_of(np.array([4.0, 1.0, 3.0, 2.0]), [0, 25, 50]).tolist()
    [1.0, 1.75, 2.5]
    """
    positions = np.asarray(levels, dtype=float) * (len(values) - 1) / 100
    below, above = np.floor(positions).astype(int), np.ceil(positions).astype(int)

    def of_some(columns: Floats) -> Floats:
        # One sort of contiguous rows is several times quicker than np.percentile down columns.
        ordered = np.array(columns.T, order="C")
        ordered.sort()
        low, high = ordered[..., below], ordered[..., above]
        return np.asarray(low + (positions - below) * (high - low)).T

    if values.ndim == 1 or values.size < _MANY:
        return of_some(values)
    parts = (values[:, start : start + 16] for start in range(0, values.shape[1], 16))
    return np.hstack(list(on_two_cores(of_some, parts)))


def at_month(values: Floats, month: int, step_months: int = 1) -> Floats | None:
    """Every scenario's value at a month, or None if the series ends sooner or steps over it."""
    column, rest = divmod(month, step_months)
    return None if rest or column >= values.shape[1] else values[:, column]


def wealth_at(fund: Series, months: Iterable[int]) -> dict[int, Floats]:
    """Every scenario's wealth factor at those of the months that the fund has."""
    step = fund.step_months
    held = sorted({one for one in months if at_month(fund.values, one, step) is not None})
    if not held:
        return {}
    columns = np.array(held) // step
    blocks = row_blocks(fund.count, held[-1] // step, 100_000)
    found = on_two_cores(lambda rows: fund.take(rows).wealth(held[-1])[:, columns].T, blocks)
    return dict(zip(held, np.ascontiguousarray(np.hstack(list(found))), strict=True))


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
