"""yield(m) = b0 + b1 (1 - exp(-0.4 m)) / (0.4 m), through the 1-year and the 20-year yield.

This is the AIRG's Nelson-Siegel curve. The starting curve does not have that shape exactly; its
gap from the fit fades out over the first twelve months.
"""

from math import exp

import numpy as np

from scenpick.arrays import Floats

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
