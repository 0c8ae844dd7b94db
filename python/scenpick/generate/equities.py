"""ln(S' / S) = mu / 12 + sigma Z / sqrt(12), with mu = A + B sigma + C sigma^2 and ln(sigma)
mean-reverting.

Reference: the 2005 report, Tables 5 and 6.
"""

from dataclasses import dataclass
from math import log, sqrt

import numpy as np

from scenpick.arrays import Floats


@dataclass(frozen=True)
class EquityModel:
    """A column of Table 6. Volatilities are annualized."""

    volatility_target: float  # tau
    volatility_reversion: float  # phi
    volatility_of_volatility: float  # sigma v
    drift_a: float
    drift_b: float
    drift_c: float
    starting_volatility: float  # sigma(0)
    volatility_floor: float  # sigma -
    volatility_soft_cap: float  # sigma +, before the shock
    volatility_cap: float  # sigma *, after it


EQUITIES = {
    "US": EquityModel(0.12515, 0.35229, 0.32645, 0.055, 0.56, -0.9, 0.1476, 0.0305, 0.3, 0.7988),
    "INTL": EquityModel(0.14506, 0.41676, 0.32634, 0.055, 0.466, -0.9, 0.1688, 0.0354, 0.3, 0.4519),
    "SMALL": EquityModel(0.16341, 0.3632, 0.35789, 0.055, 0.67, -0.95, 0.2049, 0.0403, 0.4, 0.9463),
    "AGGR": EquityModel(0.20201, 0.35277, 0.34302, 0.055, 0.715, -1, 0.2496, 0.0492, 0.55, 1.1387),
}


def log_volatilities(model: EquityModel, shocks: Floats, before: Floats | None = None) -> Floats:
    """ln(sigma) as months x scenarios: from the start, or on from the month `before`."""
    path, count = model.volatility_of_volatility * shocks, shocks.shape[1]
    pull = model.volatility_reversion * log(model.volatility_target)
    bounds = model.volatility_floor, model.volatility_soft_cap, model.volatility_cap
    floor, soft_cap, cap = (np.full(count, log(bound)) for bound in bounds)
    last = np.full(count, log(model.starting_volatility)) if before is None else before
    for now in path:
        now += np.minimum(soft_cap, (1 - model.volatility_reversion) * last + pull)
        last = np.minimum(np.maximum(now, floor), cap, out=now)
    return path


def equity_factors(model: EquityModel, sigma: Floats, shocks: Floats) -> Floats:
    """Monthly accumulation factors, from the annualized volatilities and the returns' shocks.

    >>> calm = np.zeros((1, 1))
    >>> sigma = np.exp(log_volatilities(EQUITIES["US"], calm))
    >>> equity_factors(EQUITIES["US"], sigma, calm).round(5)
    array([[1.00967]])
    """
    drift = model.drift_a + model.drift_b * sigma + model.drift_c * sigma**2
    return np.asarray(np.exp(drift / 12 + sigma / sqrt(12) * shocks))
