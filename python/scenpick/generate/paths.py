"""The series of a batch of scenarios, each computed once and only if something needs it."""

from collections.abc import Callable, Iterator

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.generate import curve
from scenpick.generate.bonds import BONDS, bond_factors
from scenpick.generate.correlations import SHOCKS
from scenpick.generate.equities import equity_factors, log_volatilities
from scenpick.generate.rates import RatePaths, RateStart
from scenpick.generate.shocks import FUND_STREAM, RATE_STREAM, Shocks
from scenpick.generate.specification import LEVEL_AFTER_MONTHS, Specification
from scenpick.scenarios import MATURITY_YEARS

# Rebalanced monthly (the 2005 report, Table 2).
BLENDS = {"FIXED": {"ITGVT": 0.65, "LTCORP": 0.35}, "BALANCED": {"US": 0.6, "FIXED": 0.4}}


class GeneratedPaths:
    """Goes through time a stretch of months at once, so that its arrays stay in the CPU's cache.

    They are months x scenarios. Ask for the same series in every stretch.
    """

    def __init__(self, specification: Specification, numbers: Ints) -> None:
        self._specification, self._parameters = specification, specification.parameters
        self._curve = dict(zip(MATURITY_YEARS, specification.curve, strict=True))
        self._cholesky = np.linalg.cholesky(self._parameters.correlations)
        self._rate_shocks = Shocks(RATE_STREAM, numbers, specification.seed)
        self._fund_shocks = Shocks(FUND_STREAM, numbers, specification.seed)
        start = RateStart(
            short=self._curve["UST_1y"],
            long=self._curve["UST_20y"],
            volatility=specification.starting_volatility,
            mean_reversion_point=specification.mean_reversion_point,
        )
        self._rates = RatePaths(self._parameters.rates, start, specification.cap_rule, len(numbers))
        self._months = range(0)
        # Each replaces its own of the stretch before. Freed all at once, their memory would go back
        # to the system, and be slow to get again.
        self._latest: dict[str, Floats] = {}
        self._done: set[str] = set()  # in this stretch

    def stretches(self, months: int, length: int) -> Iterator[range]:
        """Move to each stretch in turn, and give its months. The first has the curve's fading."""
        length = max(length, curve.FADE_MONTHS)
        for first in range(1, months + 1, length):
            self._months = range(first, min(first + length, months + 1))
            self._done.clear()
            yield self._months

    def yields(self, name: str) -> Floats:
        """A Treasury yield, the month before the stretch first."""
        maturity, (short, long) = MATURITY_YEARS[name], self._short_and_long()
        if self._months[0] == 1:
            return curve.yields(maturity, self._curve[name], short, long)
        return curve.floored(curve.through(maturity, short, long))

    def factors(self, name: str) -> Floats:
        """A fund's monthly accumulation factors."""
        return self._once(name, lambda: self._compute_factors(name))

    def volatilities(self, name: str) -> Floats:
        """An equity fund's annualized volatility."""
        shock, model = f"{name} volatility", self._parameters.equity(name)
        before = None if self._months[0] == 1 else self._latest[shock][-1]
        return np.exp(
            self._once(shock, lambda: log_volatilities(model, self._correlated(shock), before))
        )

    def _once(self, name: str, compute: Callable[[], Floats]) -> Floats:
        if name not in self._done:
            self._latest[name] = compute()
            self._done.add(name)
        return self._latest[name]

    def _compute_factors(self, name: str) -> Floats:
        if name in BLENDS:
            return np.asarray(
                sum(share * self.factors(part) for part, share in BLENDS[name].items())
            )
        return_shocks = self._correlated(f"{name} return")
        if name in BONDS:
            model = self._parameters.bond(name)
            return bond_factors(model, self.yields(model.reference_yield), return_shocks)
        return equity_factors(self._parameters.equity(name), self.volatilities(name), return_shocks)

    def _short_and_long(self) -> tuple[Floats, Floats]:
        if "rates" not in self._done:
            shocks = (self._rate_shocks.next(draw, len(self._months)) for draw in range(3))
            first = self._months[0]
            for rate, path in zip(("short", "long"), self._rates.next(*shocks), strict=True):
                if first > 1:
                    path[0] = self._latest[rate][-1]
                if self._specification.level_rates:
                    moving = max(1, LEVEL_AFTER_MONTHS + 2 - first)
                    path[moving:] = path[:moving][-1]
                self._latest[rate] = path
            self._done.add("rates")
        return self._latest["short"], self._latest["long"]

    def _correlated(self, shock: str) -> Floats:
        row = SHOCKS.index(shock)
        # The factor is lower triangular: a shock needs no later draw.
        total: Floats = self._cholesky[row, 0] * self._draw(0)
        for draw in range(1, row + 1):
            total += self._cholesky[row, draw] * self._draw(draw)
        return total

    def _draw(self, draw: int) -> Floats:
        return self._once(f"draw {draw}", lambda: self._fund_shocks.next(draw, len(self._months)))
