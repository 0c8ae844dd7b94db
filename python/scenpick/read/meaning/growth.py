"""Whether a fund's numbers are factors for each step or cumulative wealth.

The 2005 files hold the one and the AIRG's the other, under the same names and in the same shape.
In logarithms, factors scatter about a level, while wealth wanders off from zero in small steps.
"""

import numpy as np

from scenpick.arrays import Floats
from scenpick.read import thresholds
from scenpick.read.facts import Fact

_TINY = 1e-30


def monthly_or_cumulative(values: Floats, name: str = "") -> Fact[str] | None:
    """What values after time zero are, or None where they cannot tell. A few give an assumption.

    >>> monthly_or_cumulative(np.array([[1.01, 1.01, 1.01]])).value
    'monthly'
    >>> monthly_or_cumulative(np.array([[1.01, 1.0201, 1.0303]])).value
    'cumulative'
    """
    levels = np.log(values)
    changes = np.diff(levels, axis=1, prepend=0)
    later = changes[:, 1:]
    if not later.any() or np.mean(later == 0) > thresholds.MOSTLY:
        return Fact("monthly", "they repeat from step to step, as wealth would not")
    jumps = _size(changes[:, 0]) > thresholds.FIRST_STEP_JUMP * (1 + 1 / len(levels)) * _size(later)
    odds = _likelihood(levels) - _likelihood(changes)
    absurd = np.median(np.abs(levels.sum(axis=1))) > thresholds.LARGEST_LOG_RETURN
    if absurd and not jumps and odds < thresholds.ODDS_BEYOND_DOUBT:
        return Fact("cumulative", "they drift far from 1")

    # Changes in factors reverse, with a correlation of -1/2; returns do not.
    centred = changes - changes.mean()
    reversal = -np.mean(centred[:, 1:] * centred[:, :-1]) / (centred.var() + _TINY)
    reversal_odds = later.size * (reversal / 2 - 1 / 8)
    reverses = reversal_odds > thresholds.ODDS_BEYOND_DOUBT
    if odds > thresholds.ODDS_FOR_FACTORS or (reverses and later.shape[1] > 1):
        is_sure = odds > thresholds.ODDS_BEYOND_DOUBT or reverses
        return Fact("monthly", "they scatter about a level and do not build up", not is_sure)
    if jumps and later.size >= thresholds.FEWEST_CHANGES:
        is_sure = len(levels) > thresholds.SURE_SCENARIOS or _size(
            levels
        ) > thresholds.SMOOTH * _size(later)
        return Fact(
            "monthly", "they stay near the first step's value and do not build up", not is_sure
        )
    builds = odds < -thresholds.ODDS_FOR_WEALTH and reversal_odds < thresholds.ODDS_FOR_WEALTH
    wealth = Fact(
        "cumulative", "each builds on the one before", odds >= -thresholds.ODDS_BEYOND_DOUBT
    )
    return _when_smooth(levels, changes, name, wealth if builds else None)


def _when_smooth(
    levels: Floats, changes: Floats, name: str, wealth: Fact[str] | None
) -> Fact[str] | None:
    """What moves smoothly is wealth, or the factors of a fund that earns a short rate."""
    count, steps = levels.shape
    late, later_values = slice(steps // 2, None), count * (steps - 1)
    if (
        name == "MONEY"
        and steps >= thresholds.FEWEST_MONEY_STEPS
        and np.mean(changes[:, late] < 0) > thresholds.MONEY_FALLS
        and np.mean(levels[:, late] > 0) > thresholds.MONEY_ABOVE_ONE
    ):
        return Fact(
            "monthly", "they often fall, yet stay above 1", later_values <= thresholds.SURE_VALUES
        )
    drift, is_long = _size(levels[:, -1]) / steps, steps >= thresholds.DRIFT_STEPS
    if is_long and drift < thresholds.NO_DRIFT:
        return Fact("monthly", "they stay next to 1 for years")
    quarter = steps // 4
    if quarter >= thresholds.FEWEST_CHANGES and _size(
        levels[:, -quarter:]
    ) < thresholds.SPREADING * _size(levels[:, :quarter]):
        # Wealth spreads out with time. One path may not, by chance.
        is_level = count >= thresholds.SURE_SCENARIOS and _size(levels) < thresholds.LEVEL_FACTORS
        return Fact("monthly", "they do not spread out with time") if is_level else None
    if drift < thresholds.LEAST_DRIFT and (is_long or later_values < thresholds.MEASURED_VALUES):
        return None
    return wealth


def _likelihood(returns: Floats) -> float:
    """The log likelihood of returns that are independent and normal, up to a constant."""
    variance = returns.var() + _TINY
    scale = thresholds.RETURN_SCALE**2 + variance / returns.size
    prior = -np.log(scale) / 2 - np.log1p((returns.mean() - thresholds.USUAL_RETURN) ** 2 / scale)
    return float(prior - (returns.size - 1) / 2 * np.log(variance))


def _size(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))
