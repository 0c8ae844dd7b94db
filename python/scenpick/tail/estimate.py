"""The full set's CTE, estimated from the results of a subset alone, and its 95% interval.

This is scenpick's own method. The subset's results y are regressed on made-up liabilities whose
values are known in every scenario, which gives a stand-in P for the block (`stand_in.py`). The
2005 report's footnote 11 then applies, with P as the representative portfolio:

    estimate = CTE(y) + CTE(P, full set) - CTE(P, subset)

CTE(p) = VaR + mean excess over VaR / (1 - p). The estimate's error is therefore the subset's error
in the mean of what the stand-in misses of that excess. Its variance is

    var( excess of y - excess of y's blind prediction ) x (1 - n / N) / ( n (1 - p)^2 )

and a part for the gap that the stand-in shows, which is itself uncertain. The constants were set
on the benchmark's tuning liabilities, for 95% of the errors to fall inside.
"""

import math
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats
from scenpick.tail.measures import cte, value_at_risk
from scenpick.tail.stand_in import StandIn

# The gap is applied in full from this slope of the results on their blind predictions.
FULL_SLOPE = 0.8
# Of a gap that is small beside the standard error, up to this share is taken for chance.
CHANCE_SHARE = 0.4
GAP_ERROR = 0.4  # the gap's own standard error, as a share of it, where nothing is explained
# A variance needs this many results in the tail; a shorter tail borrows from below.
FEWEST_IN_TAIL = 20
# Standard errors on each side, by level, for a well balanced subset. They are under 1.96 since one
# blind regression does worse than the mean of all six, and balance cancels part of what is missed.
LEVELS, REACH = (0.7, 0.9, 0.98), (1.33, 1.1, 1.0)
REACH_WITHOUT_BALANCE, REACH_WITHOUT_A_FIT = 2.0, 2.3

# A tail is uncertain if a result exceeds its blind prediction by this many times the others' usual
# miss, and by this many standard deviations of the results;
FAR_MISS, LARGE_MISS = 5, 1.5
# or if the mean excess grows this much between these levels;
HEAVY, HEAVY_LEVELS = 1.8, (0.75, 0.95)
ONE_RESULT = 0.4  # or if one result has this share of all the excess over the median


@dataclass(frozen=True)
class Estimate:
    """`plain` is the subset's own CTE. The interval is unbounded if the results never vary."""

    plain: float
    value: float
    low: float
    high: float

    def negated(self) -> "Estimate":
        return Estimate(0 - self.plain, 0 - self.value, 0 - self.high, 0 - self.low)


def estimate(stand_in: StandIn, level: float) -> Estimate:
    """High results are the worst.

    >>> values = np.arange(100.0)
    >>> rows = np.arange(0, 100, 5)
    >>> found = estimate(StandIn(rows, values[rows], values[rows], values, -math.inf), 0.5)
    >>> found.plain, round(found.value, 2), cte(values, 0.5)
    (72.5, 74.5, 74.5)
    """
    results, values, rows = stand_in.results, stand_in.values, stand_in.rows
    plain = cte(results, level)
    unrun = 1 - len(np.unique(rows)) / len(values)
    if unrun and not np.ptp(results):
        return Estimate(plain, plain, -math.inf, math.inf)
    wider, tail = max(0.0, min(level, 1 - FEWEST_IN_TAIL / len(rows))), len(rows) * (1 - level)
    variance = (_variance(stand_in, level) + _variance(stand_in, wider)) / 2 * unrun / tail
    gap, explained = cte(values, level) - cte(values[rows], level), stand_in.explained
    chance = CHANCE_SHARE * variance / (variance + gap**2 or 1)
    value = max(plain + min(1, stand_in.slope / FULL_SLOPE) * (1 - chance) * gap, stand_in.floor)

    error = math.sqrt(variance * (1 + 1 / tail) + (GAP_ERROR * gap) ** 2 * math.sqrt(1 - explained))
    fitted = float(np.interp(level, LEVELS, REACH))
    fitted += (REACH_WITHOUT_BALANCE - fitted) * _imbalance(stand_in)
    reach = error * (REACH_WITHOUT_A_FIT + (fitted - REACH_WITHOUT_A_FIT) * explained)
    return Estimate(plain, value, max(value - reach, stand_in.floor), value + reach)


def has_uncertain_tail(stand_in: StandIn) -> bool:
    """Whether the subset shows signs of losses that the interval does not allow for."""
    return _has_a_surprise(stand_in) or _is_heavy(stand_in.results, stand_in.floor)


def _has_a_surprise(stand_in: StandIn) -> bool:
    """A result far above its blind prediction is a kind of loss that is too rare to learn."""
    misses = stand_in.results - stand_in.predicted
    off_floor = np.maximum(stand_in.results, stand_in.unseen) > stand_in.floor
    others = np.sort(misses[off_floor] ** 2)[:-1]
    usual = math.sqrt(others.mean()) if len(others) else 0
    return bool(misses.max() > max(FAR_MISS * usual, LARGE_MISS * stand_in.results.std()))


def _is_heavy(results: Floats, floor: float) -> bool:
    """An exponential tail has one mean excess at every level, and a heavy one's grows.

    >>> shares = np.linspace(0.005, 0.995, 100)
    >>> _is_heavy(-np.log(shares), -math.inf), _is_heavy(shares**-0.7, -math.inf)
    (False, True)
    """
    low, high = (value_at_risk(results, level) for level in HEAVY_LEVELS)
    near, far = cte(results, HEAVY_LEVELS[0]) - low, cte(results, HEAVY_LEVELS[1]) - high
    excess = np.sort(results - np.median(results)).clip(min=0)
    return bool((low > floor and far > HEAVY * near) or excess[-1] > ONE_RESULT * excess.sum())


def _variance(stand_in: StandIn, level: float) -> float:
    """Of what the stand-in misses of the excess, for each scenario in the tail."""
    threshold = value_at_risk(stand_in.results, level)
    missed = stand_in.results.clip(min=threshold) - stand_in.predicted.clip(min=threshold)
    return float(missed.var()) / (1 - level)


def _imbalance(stand_in: StandIn) -> float:
    """The subset's error in the stand-in's tails over a random sample's, up to 1."""
    values, rows = stand_in.values, stand_in.rows
    tails = values.clip(min=np.quantile(values, [0, 0.5, 0.7, 0.8, 0.9, 0.95])[:, None])
    errors = (tails[:, rows].mean(axis=1) - tails.mean(axis=1)) * math.sqrt(len(rows))
    deviations = tails.std(axis=1)
    return min(1.0, math.sqrt(np.mean((errors / np.where(deviations, deviations, 1)) ** 2)))
