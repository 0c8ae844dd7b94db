"""Five points and their probabilities, standing in for a distribution (the article's Exhibit 1).

The points start at the mean, and at 1 and 3 standard deviations on each side of it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

# Normal, lognormal and gamma distributions of z = (x - mean) / standard deviation.
#
# On that scale a lognormal or a gamma has one parameter: its variation, sd / mean.

DISTRIBUTIONS = {"normal": "Normal", "lognormal": "Lognormal", "gamma": "Gamma"}

# Below this variation the skewed formulas lose more digits than they differ from the normal by.
_LEAST_VARIATION = 1e-5


class Shape(Protocol):
    """Each method takes a z above `lowest`."""

    @property
    def lowest(self) -> float: ...

    def density(self, z: float) -> float: ...

    def below(self, z: float) -> tuple[float, float]:
        """The integrals up to z of the density, and of z times the density."""


def shape_of(distribution: str, variation: float) -> Shape:
    """
    >>> shape_of("gamma", 0.5).lowest
    -2.0
    """
    if distribution == "normal" or variation < _LEAST_VARIATION:
        return _Normal()
    return _Lognormal(variation) if distribution == "lognormal" else _Gamma(variation)


class _Normal:
    lowest = -math.inf

    def density(self, z: float) -> float:
        return _phi(z)

    def below(self, z: float) -> tuple[float, float]:
        return _normal_below(z), -_phi(z)


@dataclass(frozen=True)
class _Positive:
    """A distribution of x > 0 with a mean of 1, so that x = 1 + variation z."""

    variation: float

    @property
    def lowest(self) -> float:
        return -1 / self.variation


class _Lognormal(_Positive):
    def density(self, z: float) -> float:
        deviate, sigma = self._logarithm(z)
        return _phi(deviate) * self.variation / (sigma * (1 + self.variation * z))

    def below(self, z: float) -> tuple[float, float]:
        deviate, sigma = self._logarithm(z)
        probability = _normal_below(deviate)
        return probability, (_normal_below(deviate - sigma) - probability) / self.variation

    def _logarithm(self, z: float) -> tuple[float, float]:
        """The normal deviate of ln x, and the standard deviation of ln x."""
        sigma = math.sqrt(math.log1p(self.variation**2))
        return math.log1p(self.variation * z) / sigma + sigma / 2, sigma


class _Gamma(_Positive):
    def density(self, z: float) -> float:
        alpha, x = self.variation**-2, 1 + self.variation * z
        logarithm = alpha * (math.log(alpha * x) - x) - math.lgamma(alpha)
        return math.exp(logarithm) * self.variation / x

    def below(self, z: float) -> tuple[float, float]:
        from scipy.special import gammainc

        alpha, x = self.variation**-2, 1 + self.variation * z
        return float(gammainc(alpha, alpha * x)), -x * self.density(z)


def _phi(z: float) -> float:
    return math.exp(-z * z / 2) / math.sqrt(math.tau)


def _normal_below(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


# The points.

SHOCKS = (-3.0, -1.0, 0.0, 1.0, 3.0)
CENTRE = SHOCKS.index(0.0)
ALTERNATIVES = {"1": "Alternative 1", "2": "Alternative 2"}

# An alternative's word, or five probabilities of the user's own.
Weighting = str | tuple[float, ...]

# In standard deviations. Alternative 2 treats what lies further out as nothing.
_FURTHEST_CUT = 1e4
# A mean of 0.027 less three times 0.009 is zero, whatever the last binary digit says.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class FivePoints:
    """Points and errors are in standard deviations of the distribution, from its mean."""

    weights: tuple[float, ...]
    stretch: float = 1.0
    lowest: float = -math.inf  # of the distribution

    @property
    def points(self) -> tuple[float, ...]:
        return tuple(self.stretch * shock for shock in SHOCKS)

    @property
    def outside(self) -> tuple[bool, ...]:
        """Whether each point is a value that the distribution cannot take."""
        return tuple(not _is_possible(point, self.lowest) for point in self.points)

    @property
    def mean_error(self) -> float:
        return math.fsum(w * z for w, z in zip(self.weights, self.points, strict=True))

    @property
    def sd_error(self) -> float:
        return self.stretch * _sd(self.weights) - 1


@lru_cache(maxsize=4096)
def five_points(distribution: str, variation: float, weighting: Weighting) -> FivePoints:
    """`variation` is the standard deviation over the mean. A normal distribution ignores it.

    >>> first = five_points("normal", 0, "1")
    >>> [round(weight, 4) for weight in first.weights], round(first.stretch, 3)
    ([0.005, 0.2713, 0.4474, 0.2713, 0.005], 1.258)
    """
    shape = shape_of(distribution, variation)
    if not isinstance(weighting, str):
        return FivePoints(weighting, lowest=shape.lowest)
    if weighting == "2":
        return FivePoints(_by_intervals(shape), lowest=shape.lowest)
    weights = _by_density(shape)
    return FivePoints(weights, 1 / _sd(weights), shape.lowest)


def _by_density(shape: Shape) -> tuple[float, ...]:
    """Alternative 1: weights in proportion to the density."""
    heights = [shape.density(z) if _is_possible(z, shape.lowest) else 0.0 for z in SHOCKS]
    return tuple(height / math.fsum(heights) for height in heights)


def _by_intervals(shape: Shape) -> tuple[float, ...]:
    """Alternative 2: from the left, each point has the interval whose mean it is.

    Four cuts cannot meet five conditions, so the last point takes what is left.
    """
    cut, passed, weights = shape.lowest, (0.0, 0.0), []
    for point in SHOCKS[:-1]:
        before = passed
        if _is_possible(point, cut):
            cut = _interval_end(shape, point, before)
            passed = shape.below(cut)
        weights.append(passed[0] - before[0])
    return (*weights, 1 - passed[0])


def _interval_end(shape: Shape, point: float, before: tuple[float, float]) -> float:
    """Where an interval must end for its mean to be `point`. `before` is `below` at its start."""
    from scipy.optimize import brentq

    def excess(end: float) -> float:
        probability, moment = shape.below(end)
        return (moment - before[1]) - point * (probability - before[0])

    if excess(point) >= 0:  # too little lies below the point to be represented
        return point
    width = 1.0
    while excess(point + width) < 0:
        width *= 2
        if width > _FURTHEST_CUT:
            return point + width
    return float(brentq(excess, point, point + width, xtol=1e-14, maxiter=500))


def _is_possible(z: float, lowest: float) -> bool:
    return z > lowest + _ROUNDING


def _sd(weights: Sequence[float]) -> float:
    pairs = list(zip(weights, SHOCKS, strict=True))
    mean = math.fsum(weight * z for weight, z in pairs)
    return math.sqrt(math.fsum(weight * (z - mean) ** 2 for weight, z in pairs))
