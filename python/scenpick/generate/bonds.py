"""return = b0 (y + kappa) + b1 (y - y') + sigma sqrt(y) Z, y the yield a month ago and y' now.

Reference: the 2005 report, Table 4. The report prints b0 = 0.083333 and takes the income from y';
the AIRG's files need 0.08333 and y.
"""

from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats


@dataclass(frozen=True)
class BondModel:
    """A row of Table 4."""

    reference_yield: str
    credit_spread: float  # kappa
    duration: float  # beta 1
    volatility: float  # sigma
    income_share: float = 0.08333  # beta 0


BONDS = {
    "MONEY": BondModel("UST_3m", -0.00445, -0.07148, 0.00370),
    "ITGVT": BondModel("UST_7y", -0.00153, 3.65043, 0.05239),
    "LTCORP": BondModel("UST_10y", 0.00704, 5.81293, 0.08282),
}


def bond_factors(model: BondModel, yields: Floats, shocks: Floats) -> Floats:
    """Monthly accumulation factors, from months x scenarios yields with the month before first.

    >>> bond_factors(BONDS["ITGVT"], np.array([[0.04], [0.05]]), np.zeros((1, 1))).round(5)
    array([[0.9667]])
    """
    before, now = yields[:-1], yields[1:]
    income = model.income_share * (before + model.credit_spread)
    gain = model.duration * (before - now)
    return np.asarray(1 + (income + gain + model.volatility * np.sqrt(before) * shocks))
