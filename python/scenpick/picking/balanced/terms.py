"""The terms that all probes share: when they pay, and how that is discounted and added up.

Terms are drawn from wide ranges with a fixed seed, so the probes are the same on every run.
"""

from collections.abc import Sequence
from functools import lru_cache
from random import Random
from typing import TypeVar

import numpy as np

from scenpick.picking.balanced.paths import Floats32, Fund, Paths

T = TypeVar("T")

USUAL_TERMS_YEARS = (5, 7, 10, 10, 10, 15, 15, 20, 20)


class Terms:
    """Draws one probe's terms. What it draws never depends on which scenarios `paths` holds."""

    def __init__(self, paths: Paths, seed: int) -> None:
        self.paths = paths
        self.last = len(paths.years) - 1
        self.horizon_years = float(paths.years[-1, 0])
        # Python promises that random() repeats in every version; its other methods may change.
        self._uniform = Random(seed).random

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self._uniform()

    def chance(self, probability: float) -> bool:
        return self._uniform() < probability

    def one_of(self, options: Sequence[T]) -> T:
        return options[int(self.between(0, len(options)))]

    def period(self, low: float, high: float) -> int:
        """A period between two fractions of the horizon; never time zero."""
        return min(max(round(self.between(low, high) * self.last), 1), self.last)

    def fund(self) -> Fund:
        blend = self.paths.blend
        return blend if blend and self.chance(0.2) else self.one_of(self.paths.funds)

    def maturity(self) -> slice:
        """One period: half the time a usual term, if the set runs that long."""
        period = self.period(0.05, self.between(0.6, 1.1))
        usual = self.one_of(USUAL_TERMS_YEARS)
        if self.chance(0.5):
            period = min(int(self.paths.years[:, 0].searchsorted(usual)), self.last)
        return slice(period, period + 1)

    def window(self) -> slice:
        """A run of periods, most often from the start."""
        first = 1 if self.chance(0.6) else self.period(0, 0.5)
        final = self.last if self.chance(0.4) else self.period(first / self.last + 0.15, 1)
        return slice(first, max(first, final) + 1)

    def discount(self, when: slice, run_off: tuple[float, float] = (-0.02, 0.12)) -> Floats32:
        """Discount factors at the main yield, the shortest or a flat rate, times the in-force."""
        in_force = self.paths.growth(-self.between(*run_off))[when]
        in_force /= in_force[0].copy()
        if not self.paths.rates or self.chance(0.15):
            return in_force / self.paths.growth(0.035)[when]
        return in_force * self.paths.rates[0 if self.chance(0.65) else -1].discount[when]

    def reserve(
        self, claims: Floats32, fee: float, account: Floats32, discount: Floats32
    ) -> Floats32:
        """The present value of claims; or of claims less fees, at the end or at its greatest."""
        if len(claims) == 1 or self.chance(0.65):
            return total(claims * discount)
        flows = (claims - fee * account) * discount
        if self.chance(0.4):
            return total(flows)
        for period in range(1, len(flows)):
            flows[period] += flows[period - 1]
        greatest: Floats32 = flows.max(axis=0)
        return greatest


def total(flows: Floats32) -> Floats32:
    """The sum over periods, in their order. A matrix product would round by machine."""
    result: Floats32 = flows.sum(axis=0)
    return result


def positive(values: Floats32) -> Floats32:
    return np.maximum(values, _zeros(values.shape[-1]))


@lru_cache(maxsize=2)
def _zeros(count: int) -> Floats32:
    """NumPy compares with a row three times as fast as with one number."""
    return np.zeros(count, dtype=np.float32)
