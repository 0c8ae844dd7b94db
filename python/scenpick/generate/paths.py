"""The series of a batch of scenarios, each computed once and only if something needs it."""

from functools import cached_property

import numpy as np

from scenpick.arrays import Floats, Ints, blockwise
from scenpick.generate import curve
from scenpick.generate.bonds import BONDS, bond_factors
from scenpick.generate.correlations import SHOCKS
from scenpick.generate.equities import equity_factors, volatilities
from scenpick.generate.rates import RateStart, short_and_long
from scenpick.generate.shocks import FUND_STREAM, RATE_STREAM, shocks
from scenpick.generate.specification import LEVEL_AFTER_MONTHS, Specification
from scenpick.scenarios import MATURITY_YEARS

# Rebalanced monthly (the 2005 report, Table 2).
BLENDS = {"FIXED": {"ITGVT": 0.65, "LTCORP": 0.35}, "BALANCED": {"US": 0.6, "FIXED": 0.4}}


class GeneratedPaths:
    """Arrays here are months x scenarios, so that a month's step works on adjacent memory."""

    def __init__(self, specification: Specification, numbers: Ints, months: int) -> None:
        self._specification = specification
        self._numbers = numbers
        self._months = months
        self._curve = dict(zip(MATURITY_YEARS, specification.curve, strict=True))
        self._parameters = specification.parameters
        self._cholesky = np.linalg.cholesky(self._parameters.correlations)
        self._draws: list[Floats] = []
        self._factors: dict[str, Floats] = {}

    def yields(self, name: str) -> Floats:
        """A Treasury yield, time zero first."""
        return curve.yields(MATURITY_YEARS[name], self._curve[name], *self._short_and_long)

    def factors(self, name: str) -> Floats:
        """A fund's monthly accumulation factors, month 1 first."""
        if name not in self._factors:
            self._factors[name] = self._compute_factors(name)
        return self._factors[name]

    def volatilities(self, name: str) -> Floats:
        """An equity fund's annualized volatility, month 1 first."""
        return volatilities(self._parameters.equity(name), self._correlated(f"{name} volatility"))

    def _compute_factors(self, name: str) -> Floats:
        if name in BLENDS:
            return np.asarray(
                sum(share * self.factors(part) for part, share in BLENDS[name].items())
            )
        return_shocks = self._correlated(f"{name} return")
        if name in BONDS:
            model = self._parameters.bond(name)
            return bond_factors(model, self.yields(model.reference_yield), return_shocks)
        volatility_shocks = self._correlated(f"{name} volatility")
        return equity_factors(self._parameters.equity(name), volatility_shocks, return_shocks)

    @cached_property
    def _short_and_long(self) -> tuple[Floats, Floats]:
        spec = self._specification
        start = RateStart(
            short=self._curve["UST_1y"],
            long=self._curve["UST_20y"],
            volatility=spec.starting_volatility,
            mean_reversion_point=spec.mean_reversion_point,
        )
        z1, z2, z3 = (
            shocks(RATE_STREAM, draw, self._numbers, self._months, spec.seed) for draw in range(3)
        )
        short, long = short_and_long(self._parameters.rates, start, spec.cap_rule, z1, z2, z3)
        if spec.level_rates:
            for path in (short, long):
                path[LEVEL_AFTER_MONTHS + 1 :] = path[: LEVEL_AFTER_MONTHS + 1][-1]
        return short, long

    def _correlated(self, shock: str) -> Floats:
        row = SHOCKS.index(shock)
        # The factor is lower triangular: a shock needs no later draw.
        for draw in range(len(self._draws), row + 1):
            seed = self._specification.seed
            self._draws.append(shocks(FUND_STREAM, draw, self._numbers, self._months, seed))

        def mixed(*draws: Floats) -> Floats:
            total = np.zeros(draws[0].shape)
            for weight, draw in zip(self._cholesky[row], draws, strict=False):
                total += weight * draw
            return total

        return blockwise(mixed, *self._draws[: row + 1])
