"""Quadrant statistics: how low equity returns fall together with low or high interest rates.

Reference: American Academy of Actuaries, Proposed "quadrant" criteria for the joint distribution
of interest rates and equity returns, February 2024.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Flags, Floats, Ints
from scenpick.calibration.percentiles import MEDIAN, at_month, percentiles_of

# The bounds of the quadrants: on the geometric average 20-year yield, and on the equity return.
#
# Reference: American Academy of Actuaries, Proposed "quadrant" criteria for the joint distribution
# of interest rates and equity returns, February 2024.

# These two percentiles of the T5 table bound the quadrants. The others are criteria in themselves.
LOW_BOUND, HIGH_BOUND = 10.0, 90.0


@dataclass(frozen=True)
class YieldBound:
    """One cell of the expanded T5 table. Yields are decimals."""

    months: int
    percentile: float
    average_yield: float
    starting_yield: float


@dataclass(frozen=True)
class ReturnBound:
    """An annual geometric average return at or below this is a low one."""

    months: int
    average_return: float


def yield_bounds_at(
    table: Sequence[YieldBound], months: int, starting_yield: float
) -> dict[float, float]:
    """Each percentile's bound, linear in the starting yield. Beyond the table, its end row holds.

    >>> round(yield_bounds_at(YIELD_BOUNDS, 120, 0.045)[90], 6)
    0.064
    """
    columns: dict[float, dict[float, float]] = {}
    for cell in sorted(table, key=lambda cell: (cell.percentile, cell.starting_yield)):
        if cell.months == months:
            columns.setdefault(cell.percentile, {})[cell.starting_yield] = cell.average_yield
    return {
        percentile: float(np.interp(starting_yield, list(column), list(column.values())))
        for percentile, column in columns.items()
    }


# In percent: by starting yield, then years, the 1st, 10th, 90th and 99th percentiles.
_T5 = {
    1: {10: (0.9, 1.3, 2.4, 3.4), 30: (1.5, 2.1, 4.2, 6.2)},
    2: {10: (1.2, 1.7, 3.7, 5.0), 30: (1.7, 2.4, 5.1, 7.7)},
    3: {10: (1.6, 2.3, 4.8, 6.6), 30: (1.9, 2.6, 6.0, 8.7)},
    4: {10: (2.1, 2.9, 5.9, 7.7), 30: (2.1, 2.9, 6.8, 9.6)},
    5: {10: (2.7, 3.5, 6.9, 8.9), 30: (2.3, 3.2, 7.6, 10.5)},
    6: {10: (3.1, 4.2, 7.9, 10.0), 30: (2.5, 3.6, 8.2, 11.2)},
    7: {10: (3.6, 4.7, 8.9, 11.0), 30: (2.8, 4.0, 8.7, 11.6)},
    8: {10: (4.1, 5.4, 9.8, 12.1), 30: (3.1, 4.3, 9.2, 12.0)},
    9: {10: (4.6, 6.0, 10.7, 13.1), 30: (3.3, 4.7, 9.7, 12.3)},
    10: {10: (5.2, 6.7, 11.6, 14.0), 30: (3.6, 5.1, 10.0, 12.6)},
}

YIELD_BOUNDS = tuple(
    YieldBound(12 * years, percentile, round(percent / 100, 3), start / 100)
    for start, row in _T5.items()
    for years, percents in row.items()
    for percentile, percent in zip((1.0, LOW_BOUND, HIGH_BOUND, 99.0), percents, strict=True)
)

# The 10th percentile of the AIRG's US fund.
RETURN_BOUNDS = (ReturnBound(120, 0.0114), ReturnBound(360, 0.0383))

# The slides' other bases for the first: the exposed E1 criteria, and the Academy's 2023 update.
OTHER_RETURN_BOUNDS = {"e1": ReturnBound(120, 0.0150), "updated": ReturnBound(120, 0.0201)}


# The statistics.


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


# Every quadrant statistic at one horizon, from the averages and bounds that there are.

FREQUENCY = "frequency"
TAILS = {True: "low yield", False: "high yield"}  # by whether it is the low one
CORNERS = {low: f"{tail}, low equity" for low, tail in TAILS.items()}


@dataclass(frozen=True)
class Figure:
    statistic: str
    region: str
    value: float
    count: int | None = None  # of the scenarios in the region
    yield_bound: float | None = None
    return_bound: float | None = None
    reached: bool | None = None


@dataclass(frozen=True, eq=False)
class Horizon:
    """Every scenario's geometric averages to one month, and the bounds there."""

    months: int
    yields: Floats | None
    returns: Floats | None
    yield_bounds: dict[float, float]
    return_bound: float | None

    def figures(self, rows: Ints | slice) -> list[Figure]:
        yields, returns = (None if v is None else v[rows] for v in (self.yields, self.returns))
        found = list(self._frequencies(yields, returns))
        if yields is not None:
            found += [*_severities(yields, returns), *self.long_runs(rows)]
        return found

    def _frequencies(self, yields: Floats | None, returns: Floats | None) -> Iterator[Figure]:
        tails: dict[bool, tuple[Flags, float]] = {}
        for low, level in ((True, LOW_BOUND), (False, HIGH_BOUND)):
            if yields is not None and (bound := self.yield_bounds.get(level)) is not None:
                tails[low] = (yields <= bound if low else yields >= bound), bound
        if returns is not None and self.return_bound is not None:
            poor = returns <= self.return_bound
            for low, (inside, bound) in tails.items():
                yield _frequency(CORNERS[low], inside & poor, bound, self.return_bound)
            yield _frequency("low equity", poor, None, self.return_bound)
        for low, (inside, bound) in tails.items():
            yield _frequency(TAILS[low], inside, bound, None)

    def long_runs(self, rows: Ints | slice) -> Iterator[Figure]:
        """The T5 table's low-for-long and high-for-long criteria."""
        for level, bound in self.yield_bounds.items():
            if self.yields is not None and level not in (LOW_BOUND, HIGH_BOUND):
                low, value = level < MEDIAN, float(percentiles_of(self.yields[rows], [level])[0])
                reached = value <= bound if low else value >= bound
                yield Figure(
                    f"T5 percentile {level:g}", TAILS[low], value, None, bound, None, reached
                )


def _frequency(
    region: str, inside: Flags, yield_bound: float | None, return_bound: float | None
) -> Figure:
    count = int(inside.sum())
    return Figure(FREQUENCY, region, count / len(inside), count, yield_bound, return_bound)


def _severities(yields: Floats, returns: Floats | None) -> Iterator[Figure]:
    tail_yield, corner_return = {}, {}
    for low, tail in TAILS.items():
        rows = tenth(yields, low)
        tail_yield[low] = float(yields[rows].mean())
        yield Figure("mean yield", tail, tail_yield[low], len(rows))
        if returns is not None:
            rows = severe_quadrant(yields, returns, low)
            corner_return[low] = float(returns[rows].mean())
            yield Figure("mean yield", CORNERS[low], float(yields[rows].mean()), len(rows))
            yield Figure("mean return", CORNERS[low], corner_return[low], len(rows))
    if corner_return:
        value = linkage(
            corner_return[False], corner_return[True], tail_yield[False], tail_yield[True]
        )
        yield Figure("linkage", "low equity", value)
