"""The time step of a series that does not state it. 121 columns may be 10 years, or 30."""

from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats
from scenpick.scenarios import MATURITY_YEARS

# Annualized volatility: the 2005 report's Table 18 over 30 years, and its two blends of those.
VOLATILITY = {
    "US": 0.1510,
    "INTL": 0.1703,
    "SMALL": 0.2044,
    "AGGR": 0.2508,
    "BALANCED": 0.097,
    "ITGVT": 0.0510,
    "LTCORP": 0.0796,
    "FIXED": 0.059,
}
# Bond volatility follows the level of rates, so only these measure a step.
EQUITIES = ("US", "INTL", "SMALL", "AGGR", "BALANCED")
# The most that a month is expected to bring; more is a sign of a longer step.
MONTHLY_RETURN = 0.014
MONTHLY_MONEY_RETURN = 0.0055
MONTHLY_MONEY_SPREAD = 0.0012
MONTHLY_LONG_YIELD_CHANGE = 0.0017
LONGEST_YEARS = 100


@dataclass(frozen=True)
class Step:
    """`months` is None where the data cannot tell. Other evidence outranks a step not `firm`."""

    months: int | None
    why: str
    firm: bool = False
    measured: bool = False  # from an equity fund's volatility


def longer_steps(steps: int) -> list[int]:
    """The steps besides a month that would make a horizon of 5 to 100 whole years.

    >>> longer_steps(120), longer_steps(30), longer_steps(360)
    ([3, 6], [6, 12], [])
    """
    if steps == 360:
        return []  # the standard file; nobody runs 90 years by quarters
    return [
        months
        for months in (3, 6, 12)
        if steps * months % 12 == 0 and 60 <= steps * months <= 12 * LONGEST_YEARS
    ]


def fund_step(name: str, returns: Floats, steps: int) -> Step:
    """The step that a fund's log returns point to. The file has `steps`; `returns` may be fewer."""
    longer = longer_steps(steps)
    if not longer:
        return _only_monthly(steps)
    spread = float(np.sqrt(returns.var(axis=1, ddof=1).mean()))
    drift = float(returns.mean())
    usual = VOLATILITY.get(name, VOLATILITY["AGGR"]) / 12**0.5
    shown = f"a volatility of {spread:.1%} a step"
    if name in EQUITIES and returns.size >= 200:
        if 0.8 < spread / usual < 1.25:
            return Step(1, f"{shown} is a month's for {name}", firm=True, measured=True)
        for months in longer:
            if 0.9 < spread / usual / months**0.5 < 1.1 and 0.004 < drift / months < 0.009:
                why = f"{shown} and the mean return are those of {months} months for {name}"
                return Step(months if _is_doubtful(steps) else None, why, firm=True, measured=True)
    most = MONTHLY_MONEY_RETURN if name == "MONEY" else MONTHLY_RETURN
    noise = spread / returns.size**0.5
    # Months that make no whole years are themselves half a sign.
    tolerance = 1.3 if name in EQUITIES else 0.8 if steps % 12 else 1.2
    volatile = returns.size >= 60 and spread > tolerance * usual
    if name == "MONEY" and np.diff(returns).std() < spread:  # it follows rates, as a real one does
        volatile |= spread > MONTHLY_MONEY_SPREAD * (1 + drift / most)
    suspect = spread > 1e-4 and (volatile or drift - 2 * noise > most)
    if suspect and (_is_doubtful(steps) or (volatile and spread > 3 * usual and steps < 180)):
        return Step(None, f"{shown} with a mean return of {drift:.1%} does not settle it")
    return Step(1, "nothing in the values points to a longer one")


def yield_step(name: str, yields: Floats, steps: int) -> Step:
    """The step that the changes of a yield point to."""
    if not longer_steps(steps):
        return _only_monthly(steps)
    changes = np.diff(yields, axis=1)
    spread = float(changes.std())
    # Yields wander. Values that only scatter about a level say nothing of time.
    wanders = np.mean(changes[:, 1:] * changes[:, :-1]) > -0.25 * np.mean(changes**2)
    # Short yields move more than long ones, and all move more when they are high.
    short = 1 + 0.8 / (1 + MATURITY_YEARS.get(name, 20) ** 2 / 9)
    scale = short * max(np.mean(yields) / 0.04, 0.5 * short)
    most = MONTHLY_LONG_YIELD_CHANGE * scale * (1 if _is_doubtful(steps) else 2.5)
    if wanders and changes.size >= 60 and spread > most:
        return Step(None, f"changes of {spread * 1e4:.0f} basis points a step do not settle it")
    return Step(1, "nothing in the values points to a longer one")


def _is_doubtful(steps: int) -> bool:
    """Whether a longer step would make a round horizon, of 5, 10, 15... years, as often as not."""
    if steps >= 180 and steps % 12 == 0:
        return False
    return any(steps * months % 60 == 0 for months in longer_steps(steps))


def _only_monthly(steps: int) -> Step:
    return Step(1, f"as is usual for {steps:,}", firm=True)
