"""The scenarios on a coarse grid of times, a year apart where the set is long enough.

Arrays are periods x scenarios, time zero first, in single precision. Only + - x / and square
roots are used, here and in the probes: every machine rounds those alike, unlike exp and powers.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import lcm

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Floats, Ints, on_two_cores, row_blocks
from scenpick.calibration.percentiles import order_statistics
from scenpick.scenarios import Series

Floats32 = NDArray[np.float32]

FEWEST_PERIODS = 15
BOND_DURATION_YEARS = 4.4
EQUITY_SHARE = 0.6
# Wide enough for any economy, and narrow enough that no probe overflows.
_WEALTH_RANGE, _YIELD_RANGE = (1e-4, 1e6), (-0.08, 1.0)


@dataclass(frozen=True)
class Fund:
    """Wealth at each period's end, its mean over the period, and its highest value so far."""

    end: Floats32
    mean: Floats32
    peak: Floats32


@dataclass(frozen=True)
class Rate:
    """A yield at each period's end, its mean over the period, and the discount factor at it.

    `percentiles` has the 0th to the 100th of the whole set, over all periods.
    """

    end: Floats32
    mean: Floats32
    discount: Floats32
    percentiles: Floats32


@dataclass(frozen=True)
class Paths:
    """Some of a set's scenarios. `rates` has the main yield first and the shortest last.

    `blend` is 60% funds and 40% bonds; without yields it is the first fund.
    """

    years: Floats32
    funds: tuple[Fund, ...]
    blend: Fund | None
    rates: tuple[Rate, ...]
    count: int

    def growth(self, annual_rate: float) -> Floats32:
        """What 1 has grown to at each time, as a column."""
        return (1 + annual_rate * self._spans).cumprod(axis=0)

    @cached_property
    def _spans(self) -> Floats32:
        return np.diff(self.years, axis=0, prepend=self.years[:1])


class Sampler:
    """Puts any rows of the given funds and yields on one grid, through `horizon_months`."""

    def __init__(self, funds: Sequence[Series], yields: Sequence[Series], horizon_months: int):
        self.funds, self.yields = funds, yields
        step = lcm(*(series.step_months for series in (*funds, *yields)))
        last = horizon_months // step * step
        fits = (p for p in (12, 6, 3) if p % step == 0 and last >= FEWEST_PERIODS * p)
        self.months = np.array([*range(0, last, next(fits, step)), last])
        self.percentiles = list(on_two_cores(self._percentiles, yields))

    def paths(self, rows: Ints) -> Paths:
        years = (self.months[:, None] / 12).astype(np.float32)
        spans = np.diff(years, axis=0)
        funds = [self._fund(series, rows) for series in self.funds]
        rates = []
        for series, percentiles in zip(self.yields, self.percentiles, strict=True):
            end, mean = self._coarse(_yields(series, rows, self.months[-1]), series)
            half = 1 + mean[1:] * spans / 2
            rates.append(Rate(end, mean, _accumulate(1 / (half * half)), percentiles))
        blend = None
        if funds:
            returns = np.mean([fund.end[1:] / fund.end[:-1] for fund in funds], axis=0)
            if len(funds) > 1:
                funds.append(rebalanced(returns))
            blend = funds[0]
            if rates:
                middle = 0.8 * rates[0].end + 0.2 * rates[-1].end
                bonds = 1 + middle[:-1] * spans - BOND_DURATION_YEARS * np.diff(middle, axis=0)
                blend = rebalanced(EQUITY_SHARE * returns + (1 - EQUITY_SHARE) * bonds.clip(0.1))
        return Paths(years, tuple(funds), blend, tuple(rates), len(rows))

    def _fund(self, series: Series, rows: Ints) -> Fund:
        last = int(self.months[-1])
        with np.errstate(over="ignore"):
            steps = _by_step(lambda some: series.take(some).wealth(last).clip(*_WEALTH_RANGE), rows)
        highs = np.maximum.reduceat(steps[1:], self.months[:-1] // series.step_months)
        peak = running_maximum(np.concatenate([steps[:1], highs]))
        return Fund(*self._coarse(steps, series), peak)

    def _coarse(self, steps: Floats32, series: Series) -> tuple[Floats32, Floats32]:
        at = self.months // series.step_months
        means = [steps[start + 1 : stop + 1].mean(axis=0) for start, stop in pairwise(at)]
        return steps[at], np.array([steps[0], *means])

    def _percentiles(self, series: Series) -> Floats32:
        values = series.values.take(self.months[1:] // series.step_months, 1).ravel()
        picked = order_statistics(values, np.arange(101) * (len(values) - 1) // 100)
        return picked.clip(*_YIELD_RANGE).astype(np.float32)


def running_maximum(values: Floats32) -> Floats32:
    """The greatest value so far. Row by row, this is many times faster than `accumulate`."""
    result = values.copy()
    for before, now in pairwise(result):
        np.maximum(before, now, out=now)
    return result


def _by_step(values_of: Callable[[Ints], Floats], rows: Ints) -> Floats32:
    """Steps x scenarios, turned a few scenarios at a time so that the work stays in the cache."""
    steps = np.empty((values_of(rows[:1]).shape[1], len(rows)), dtype=np.float32)
    for part in row_blocks(*steps.T.shape):
        steps[:, part] = values_of(rows[part]).T
    return steps


def _yields(series: Series, rows: Ints, months: int) -> Floats32:
    steps = _by_step(lambda some: series.through(months)[some].clip(*_YIELD_RANGE), rows)
    steps[0] = np.where(np.isnan(steps[0]), steps[1], steps[0])  # a source without time zero
    return steps


def _accumulate(factors: Floats32) -> Floats32:
    result = np.concatenate([np.ones_like(factors[:1]), factors])
    for before, now in pairwise(result):
        np.clip(before * now, *_WEALTH_RANGE, out=now)
    return result


def rebalanced(factors: Floats32) -> Fund:
    """The fund that grows by these factors, a row for each period."""
    end = _accumulate(factors)
    return Fund(end, np.concatenate([end[:1], (end[1:] + end[:-1]) / 2]), running_maximum(end))
