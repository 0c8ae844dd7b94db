"""The stochastic log volatility model of the 20-year yield and its spread over the 1-year.

    V' = (1 - b3) V + b3 ln(tau3) + s3 Z3                          log volatility
    L' = (1 - b1) L + b1 ln(tau) + psi (tau2 - D) + exp(V') Z1     log of the 20-year yield
    D' = (1 - b2) D + b2 tau2 + phi (L - ln(tau)) + s2 exp(L) Z2   20-year less 1-year

Reference: American Academy of Actuaries, Economic Scenario Work Group report, September 2007,
Appendices I and II. The bounds on L are the AIRG's.
"""

from dataclasses import dataclass
from math import exp, log, sqrt
from typing import Literal

import numpy as np

from scenpick.arrays import Floats

# Where L is held to its bounds: "2014" before the drift; "2016" after the drift, before the shock.
# "2007" is as "2016" with no floor, and with the report's rule for a low 1-year yield.
CapRule = Literal["2007", "2014", "2016"]

# The 2007 report: a 1-year yield below this gives way to a share of the 20-year yield.
LOW_SHORT_YIELD = 0.004
LOW_SHORT_SHARE = 0.25


@dataclass(frozen=True)
class RateModel:
    """Monthly parameters, with the report's symbols."""

    long_reversion: float = 0.00509  # beta 1
    steepness_effect: float = 0.25164  # psi
    spread_target: float = 0.01  # tau 2
    spread_reversion: float = 0.02685  # beta 2
    spread_volatility: float = 0.04148  # sigma 2
    level_effect: float = 0.0002  # phi
    volatility_target: float = 0.0287  # tau 3
    volatility_reversion: float = 0.04001  # beta 3
    volatility_of_volatility: float = 0.11489  # sigma 3
    correlation: float = -0.19197  # rho(1, 2)
    long_floor: float = 0.0115
    long_cap: float = 0.18


@dataclass(frozen=True)
class RateStart:
    """The state at time zero, and the level that the 20-year yield reverts to."""

    short: float
    long: float
    volatility: float
    mean_reversion_point: float


class RatePaths:
    """Some scenarios' 1-year and 20-year yields, carried on a few months at a time.

    With no shocks, a curve at its targets stays there:

    >>> calm = np.zeros((12, 1))
    >>> paths = RatePaths(RateModel(), RateStart(0.03, 0.04, 0.0287, 0.04), "2016", 1)
    >>> short, long = paths.next(calm, calm, calm)
    >>> short[-1].round(9), long[-1].round(9)
    (array([0.03]), array([0.04]))
    """

    def __init__(self, model: RateModel, start: RateStart, cap_rule: CapRule, count: int) -> None:
        self._model, self._cap_rule = model, cap_rule
        self._target = log(start.mean_reversion_point)
        first = start.long, start.long - start.short, log(start.long), log(start.volatility)
        self._state = [np.full(count, value) for value in first]

    def next(self, z1: Floats, z2: Floats, z3: Floats) -> tuple[Floats, Floats]:
        """From independent months x scenarios shocks. The month before them comes first."""
        model, cap_rule, target = self._model, self._cap_rule, self._target
        months, count = z1.shape
        # NumPy compares with a row several times as fast as with one number.
        low, high = np.full(count, log(model.long_floor)), np.full(count, log(model.long_cap))
        z2 = model.correlation * z1 + sqrt(1 - model.correlation**2) * z2

        long, spread = np.empty((months + 1, count)), np.empty((months + 1, count))
        long[0], spread[0], log_long, log_volatility = self._state
        for t in range(months):
            log_volatility = (
                (1 - model.volatility_reversion) * log_volatility
                + model.volatility_reversion * log(model.volatility_target)
                + model.volatility_of_volatility * z3[t]
            )
            if cap_rule == "2014":
                log_long = np.minimum(np.maximum(log_long, low), high)
            drifted = (
                (1 - model.long_reversion) * log_long
                + model.long_reversion * target
                + model.steepness_effect * (model.spread_target - spread[t])
            )
            if cap_rule == "2016":
                drifted = np.maximum(drifted, low)
            if cap_rule != "2014":
                drifted = np.minimum(drifted, high)
            spread[t + 1] = (
                (1 - model.spread_reversion) * spread[t]
                + model.spread_reversion * model.spread_target
                + model.level_effect * (log_long - target)
                + model.spread_volatility * long[t] * z2[t]
            )
            log_long = drifted + np.exp(log_volatility) * z1[t]
            np.exp(log_long, out=long[t + 1])
        self._state = [long[-1].copy(), spread[-1].copy(), log_long, log_volatility]
        short = long - spread
        if cap_rule == "2007":
            np.copyto(short[1:], LOW_SHORT_SHARE * long[1:], where=short[1:] < LOW_SHORT_YIELD)
        return short, long


# yield(m) = b0 + b1 (1 - exp(-0.4 m)) / (0.4 m), through the 1-year and the 20-year yield.
#
# This is the AIRG's Nelson-Siegel curve. The starting curve does not have that shape exactly; its
# gap from the fit fades out over the first twelve months.

DECAY = 0.4
YIELD_FLOOR = 0.0001
FADE_MONTHS = 12


def _loading(maturity_years: float) -> float:
    return (1 - exp(-DECAY * maturity_years)) / (DECAY * maturity_years)


def floored(yields: Floats) -> Floats:
    return yields.clip(YIELD_FLOOR, np.inf)  # which is quicker than `maximum`


def through(maturity_years: float, short: Floats, long: Floats) -> Floats:
    """One maturity's yield on the curves through these 1-year and 20-year yields."""
    short, long = floored(short), floored(long)
    slope = (short - long) / (_loading(1) - _loading(20))
    fitted: Floats = long + slope * (_loading(maturity_years) - _loading(20))
    return fitted


def yields(maturity_years: float, starting_yield: float, short: Floats, long: Floats) -> Floats:
    """One maturity's yield, from months x scenarios 1-year and 20-year yields, time zero first.

    >>> flat = np.full((13, 1), 0.03)
    >>> yields(5, 0.042, flat, flat)[[0, 6, 12], 0]
    array([0.042, 0.036, 0.03 ])
    """
    fitted = through(maturity_years, short, long)
    early = fitted[:FADE_MONTHS]
    remaining = (FADE_MONTHS - np.arange(len(early)))[:, None] / FADE_MONTHS
    early += remaining * (starting_yield - fitted[0])
    fitted[0] = starting_yield
    return floored(fitted)
