"""Whether a fund's numbers are factors for each step or cumulative wealth.

The 2005 files hold the one and the AIRG's the other, under the same names and in the same shape.
In logarithms, factors scatter about a level, while wealth wanders off from zero in small steps.
"""

from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats

# Total log growth that no fund shows in a century: a factor of 500 million.
IMPLAUSIBLE_GROWTH = 20.0
# Log wealth gained or lost in a step, on average over three years or more, by the dullest fund.
LEAST_DRIFT = 0.001 / 12
# A mean return for a step is seldom far from this; the scale is that of a Cauchy prior.
USUAL_RETURN, RETURN_SCALE = 0.004, 0.006
# Log odds that settle it. Factors are the 2005 report's format, so they need less.
ODDS_FOR_FACTORS, ODDS_FOR_WEALTH, ODDS_BEYOND_DOUBT = 1.5, 3.0, 7.0
_TINY = 1e-30


@dataclass(frozen=True)
class Verdict:
    """`values` is `monthly` or `cumulative`. In a very small file it may not be `sure`."""

    values: str
    why: str
    sure: bool = True


def monthly_or_cumulative(values: Floats, name: str = "") -> Verdict | None:
    """What values after time zero are, or None where they cannot tell.

    >>> monthly_or_cumulative(np.array([[1.01, 1.01, 1.01]])).values
    'monthly'
    >>> monthly_or_cumulative(np.array([[1.01, 1.0201, 1.0303]])).values
    'cumulative'
    """
    levels = np.log(values)
    steps = levels.shape[1]
    changes = np.diff(levels, axis=1, prepend=0)
    later = changes[:, 1:]
    if not later.any() or np.mean(later == 0) > 0.6:
        return Verdict("monthly", "they repeat from step to step, as wealth would not")
    jumps = _size(changes[:, 0]) > (3 + 3 / len(levels)) * _size(later)
    odds = _likelihood(levels) - _likelihood(changes)
    absurd = np.median(np.abs(levels.sum(axis=1))) > IMPLAUSIBLE_GROWTH
    if absurd and not jumps and odds < ODDS_BEYOND_DOUBT:
        return Verdict("cumulative", "they drift far from 1")

    # Changes in factors reverse, with a correlation of -1/2; returns do not.
    centred = changes - changes.mean()
    reversal = -np.mean(centred[:, 1:] * centred[:, :-1]) / (centred.var() + _TINY)
    reversal_odds = later.size * (reversal / 2 - 1 / 8)
    if odds > ODDS_FOR_FACTORS or (reversal_odds > ODDS_BEYOND_DOUBT and steps > 2):
        sure = max(odds, reversal_odds) > ODDS_BEYOND_DOUBT
        return Verdict("monthly", "they scatter about a level and do not build up", sure)
    if jumps and later.size >= 6:
        why = "they stay near the first step's value and do not build up"
        return Verdict("monthly", why, len(levels) > 10 or _size(levels) > 10 * _size(later))

    # What is left moves smoothly: wealth, or the factors of a fund that earns a short rate.
    late = slice(steps // 2, None)
    falls = np.mean(changes[:, late] < 0)
    if name == "MONEY" and steps > 8 and falls > 0.35 and np.mean(levels[:, late] > 0) > 0.95:
        return Verdict("monthly", "they often fall, yet stay above 1", later.size > 300)
    drift = _size(levels[:, -1]) / steps
    if steps >= 36 and drift < LEAST_DRIFT / 4:
        return Verdict("monthly", "they stay next to 1 for years")
    quarter = steps // 4
    if quarter >= 6 and _size(levels[:, -quarter:]) < 1.25 * _size(levels[:, :quarter]):
        # Wealth spreads out with time. One path may not, by chance.
        small = len(levels) >= 10 and _size(levels) < 0.1
        return Verdict("monthly", "they do not spread out with time") if small else None
    if drift < LEAST_DRIFT and (steps >= 36 or later.size < 200):
        return None
    if odds < -ODDS_FOR_WEALTH and reversal_odds < ODDS_FOR_WEALTH:
        return Verdict("cumulative", "each builds on the one before", odds < -ODDS_BEYOND_DOUBT)
    return None


def _likelihood(returns: Floats) -> float:
    """The log likelihood of returns that are independent and normal, up to a constant."""
    variance = returns.var() + _TINY
    scale = RETURN_SCALE**2 + variance / returns.size
    prior = -np.log(scale) / 2 - np.log1p((returns.mean() - USUAL_RETURN) ** 2 / scale)
    return float(prior - (returns.size - 1) / 2 * np.log(variance))


def _size(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))
