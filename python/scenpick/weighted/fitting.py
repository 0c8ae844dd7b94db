"""A continuous distribution for the results of a whole grid (the article's section VI)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from scenpick.arrays import Floats
from scenpick.weighted.outcomes import Outcomes

# An even mixture of two gamma distributions with four given moments (section VI, Exhibit 3).
#
# Write the two means as mean -/+ a g and the two variances as (variance - (a g)^2)(1 -/+ b), where
# g is the lesser of the mean and the standard deviation. The first two moments then hold for any
# 0 <= a < 1 and -1 < b < 1, and we search that rectangle for the skewness and the kurtosis.

_MESH = 160  # cells along each side of the rectangle
_MOST_STARTS = 24
_EDGE = 1 - 1e-9
_TOLERANCE = 1e-8  # on the skewness and the kurtosis


@dataclass(frozen=True)
class Moments:
    """The kurtosis of a normal distribution is 3."""

    mean: float
    sd: float
    skewness: float
    kurtosis: float

    @classmethod
    def of(cls, values: Floats, probabilities: Floats) -> "Moments":
        """Of values that are not all the same, with probabilities that add to 1."""
        mean = float(probabilities @ values)
        sd = math.sqrt(probabilities @ (values - mean) ** 2)
        z = (values - mean) / sd
        return cls(mean, sd, float(probabilities @ z**3), float(probabilities @ z**4))


@dataclass(frozen=True)
class Mixture:
    """Equally likely gamma distributions. Shape and scale are GAMMA.DIST's alpha and beta."""

    shapes: tuple[float, ...]
    scales: tuple[float, ...]

    @classmethod
    def of(cls, means: Floats, variances: Floats) -> "Mixture":
        return cls(tuple((means**2 / variances).tolist()), tuple((variances / means).tolist()))

    def moment(self, n: int, unit: float = 1.0) -> float:
        """The mean of (x / unit)^n, by Exhibit 3."""
        factors = np.add.outer(np.arange(n), self.shapes) * np.array(self.scales) / unit
        return float(factors.prod(axis=0).mean())

    def below(self, values: Floats) -> Floats:
        """The cumulative probability of each value."""
        from scipy.special import gammainc

        each = gammainc(self.shapes, np.maximum(values, 0)[:, None] / np.array(self.scales))
        return np.asarray(each.mean(axis=1))

    def quantile(self, level: float) -> float:
        from scipy.optimize import brentq
        from scipy.special import gammaincinv

        def excess(value: float) -> float:
            return float(self.below(np.array([value]))[0]) - level

        each = gammaincinv(self.shapes, level) * np.array(self.scales)
        low, high = float(each.min()), float(each.max())
        if excess(low) >= 0 or excess(high) <= 0:
            return min(low, high, key=lambda value: abs(excess(value)))
        return float(brentq(excess, low, high, xtol=1e-15 * high, maxiter=500))

    def cte(self, level: float) -> float:
        from scipy.special import gammaincc

        shapes, scales = np.array(self.shapes), np.array(self.scales)
        beyond = shapes * scales * gammaincc(shapes + 1, self.quantile(level) / scales)
        return float(beyond.mean()) / (1 - level)


def one_gamma(moments: Moments) -> Mixture:
    """The gamma distribution with this mean and standard deviation.

    >>> one_gamma(Moments(6, 3, 0, 0))
    Mixture(shapes=(4.0,), scales=(1.5,))
    """
    return Mixture.of(np.array([moments.mean]), np.array([moments.sd**2]))


def two_gammas(moments: Moments) -> list[Mixture]:
    """The even mixtures that have all four moments. There may be none, or more than one.

    >>> two_gammas(Moments(100, 10, 0.2, 9.0))
    []
    """
    from scipy.optimize import least_squares

    def miss(point: Floats) -> Floats:
        return np.array(_misses(moments, *point))

    found: list[Floats] = []
    if abs(miss(np.zeros(2))).max() < _TOLERANCE:  # a single gamma, where the solver would crawl
        found.append(np.zeros(2))
    for start in [] if found else _starts(moments):
        solved = least_squares(
            miss, start, bounds=(-_EDGE, _EDGE), xtol=1e-15, ftol=1e-12, gtol=None, max_nfev=60
        )
        point = solved.x if solved.x[0] >= 0 else -solved.x  # the same two gammas, swapped
        if abs(solved.fun).max() < _TOLERANCE and all(abs(point - x).max() > 1e-4 for x in found):
            found.append(point)
    parts = (np.array(_components(moments, a, b)) for a, b in sorted(map(tuple, found)))
    return [
        Mixture.of(moments.mean + moments.sd * part[:, 0], moments.sd**2 * part[:, 1])
        for part in parts
    ]


def _components(moments: Moments, a: Any, b: Any) -> list[tuple[Any, Any]]:
    """Each gamma's distance from the mixture's mean, and its variance, where the sd is 1."""
    gap = a * min(1.0, moments.mean / moments.sd)
    return [(side * gap, (1 - gap**2) * (1 + side * b)) for side in (-1, 1)]


def _misses(moments: Moments, a: Any, b: Any) -> tuple[Any, Any]:
    """The mixture's skewness and kurtosis less those wanted, for numbers or for arrays."""
    skewness, kurtosis = -moments.skewness, -moments.kurtosis
    for gap, variance in _components(moments, a, b):
        scale = variance / (moments.mean / moments.sd + gap)
        third, fourth = 2 * variance * scale, 3 * variance**2 + 6 * variance * scale**2
        skewness = skewness + (third + 3 * variance * gap + gap**3) / 2
        kurtosis = kurtosis + (fourth + 4 * third * gap + 6 * variance * gap**2 + gap**4) / 2
    return skewness, kurtosis


def _starts(moments: Moments) -> Floats:
    """The middles of cells in which both misses change sign. Cells shrink towards the edges."""
    a, b = (_EDGE * np.sin(np.linspace(low, 1, _MESH + 1) * math.pi / 2) for low in (0, -1))
    crossed = np.ones((_MESH, _MESH), dtype=bool)
    for miss in _misses(moments, a[:, None], b[None, :]):
        corners = np.array([miss[1:, 1:], miss[1:, :-1], miss[:-1, 1:], miss[:-1, :-1]])
        crossed &= (corners.min(axis=0) <= 0) & (corners.max(axis=0) >= 0)
    rows, columns = np.nonzero(crossed)
    middles = np.column_stack([a[rows] + a[rows + 1], b[columns] + b[columns + 1]]) / 2
    return middles[:: max(1, math.ceil(len(middles) / _MOST_STARTS))]


# Fitting a grid.

# Results that differ by less than this share of their size leave a fit no digits to work with.
_LEAST_SPREAD = 1e-6


@dataclass(frozen=True)
class Fit:
    """The mixture describes `sign * (result - origin)`, so its long tail is the adverse one."""

    moments: Moments  # of the results themselves
    mixture: Mixture
    origin: float
    sign: float
    solutions: int  # with all four moments; with none, `mixture` is the two-moment gamma

    def value_at_risk(self, level: float) -> float:
        return self.origin + self.sign * self.mixture.quantile(level)

    def cte(self, level: float) -> float:
        return self.origin + self.sign * self.mixture.cte(level)

    def cumulative(self, results: Floats) -> Floats:
        """The probability of a result no worse than each of these."""
        return self.mixture.below(self.sign * (results - self.origin))


def fit(outcomes: Outcomes) -> Fit | None:
    """Fit two gammas, or failing that one. None for an adverse-only grid, or equal results.

    A gamma starts at 0. Where losses can be negative, our reading is to measure them from the
    mildest result. Of several solutions we take the one nearest in the fifth moment.

    >>> import numpy as np
    >>> found = fit(Outcomes(np.array([1.0, 2.0, 4.0]), np.array([0.3, 0.5, 0.2])))
    >>> round(found.cte(0), 9)
    2.1
    """
    order, _ = outcomes.ordered()
    possible = outcomes.probabilities[order] > 0
    results, weights = outcomes.results[order][possible], outcomes.probabilities[order][possible]
    if outcomes.omitted or results[0] == results[-1]:
        return None
    sign = outcomes.sign
    origin = float(results[0]) if sign * results[0] < 0 else 0.0
    losses = sign * (results - origin)
    wanted = Moments.of(losses, weights)
    if wanted.sd < _LEAST_SPREAD * wanted.mean:
        return None
    fifth = float(weights @ (losses / wanted.mean) ** 5)

    def distance(mixture: Mixture) -> float:
        return abs(mixture.moment(5, unit=wanted.mean) - fifth)

    solutions = two_gammas(wanted)
    best = min(solutions, key=distance) if solutions else one_gamma(wanted)
    return Fit(Moments.of(results, weights), best, origin, sign, len(solutions))
