"""ln(S' / S) = mu / 12 + sigma Z / sqrt(12), with mu = A + B sigma + C sigma^2 and ln(sigma)
mean-reverting.

Reference: the 2005 report, Tables 5 and 6.
"""

from dataclasses import dataclass
from math import log, sqrt

import numpy as np

from scenpick.arrays import Floats, blockwise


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


def volatilities(model: EquityModel, volatility_shocks: Floats) -> Floats:
    """The annualized volatility of each month, as months x scenarios."""
    path = model.volatility_of_volatility * volatility_shocks
    pull = model.volatility_reversion * log(model.volatility_target)
    floor, cap = log(model.volatility_floor), log(model.volatility_cap)
    before = np.full(path.shape[1], log(model.starting_volatility))
    for now in path:
        now += np.minimum(
            log(model.volatility_soft_cap), (1 - model.volatility_reversion) * before + pull
        )
        before = np.minimum(np.maximum(now, floor), cap, out=now)
    return np.exp(path, out=path)


def equity_factors(model: EquityModel, volatility_shocks: Floats, return_shocks: Floats) -> Floats:
    """Monthly accumulation factors, from correlated months x scenarios shocks.

    >>> calm = np.zeros((1, 1))
    >>> equity_factors(EQUITIES["US"], calm, calm).round(5)
    array([[1.00967]])
    """

    def factors(sigma: Floats, shocks: Floats) -> Floats:
        drift = model.drift_a + model.drift_b * sigma + model.drift_c * sigma**2
        return np.asarray(np.exp(drift / 12 + sigma / sqrt(12) * shocks))

    return blockwise(factors, volatilities(model, volatility_shocks), return_shocks)
