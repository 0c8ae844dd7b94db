"""CTE(p) is the probability-weighted mean of the worst 1 - p of the results.

References: B. J. Manistre and G. H. Hancock, Variance of the CTE Estimator, North American
Actuarial Journal, 2005; American Academy of Actuaries, C3 Phase II Risk-Based Capital for
Variable Annuities: Pre-Packaged Scenarios, March 2005, "Sampling Error".
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.values.choices import choice
from scenpick.values.numbers import in_percent
from scenpick.words import counted

WORST = {"high": "High results are worst", "low": "Low results are worst"}

# Ten weights of 0.1 do not add to exactly 1: probabilities this close count as equal.
_ROUNDING = 1e-11


def cte(
    results: ArrayLike, level: float, weights: ArrayLike | None = None, worst: str = "high"
) -> float:
    """The conditional tail expectation. The scenario on the tail's boundary counts in part.

    `weights` are probabilities or any multiple of them; without them all results count alike.
    `worst` is "high" for reserves and losses, "low" for surplus and profits.

    >>> cte([10, 40, 20, 30], 0.5), cte([10, 40, 20, 30], 0.5, worst="low")
    (35.0, 15.0)
    >>> cte([0, 100, 200], 0.75, weights=[6, 1, 1])
    150.0
    """
    tail = _tail(results, level, weights, worst)
    return tail.sign * tail.mean + 0.0


def value_at_risk(
    results: ArrayLike, level: float, weights: ArrayLike | None = None, worst: str = "high"
) -> float:
    """The mildest result that is not exceeded with a probability of at least `level`.

    It is always one of the results: nothing is interpolated.

    >>> value_at_risk(range(1, 101), 0.95)
    95.0
    """
    tail = _tail(results, level, weights, worst)
    return tail.sign * tail.threshold


def standard_error(results: ArrayLike, level: float, worst: str = "high") -> float:
    """sqrt( (variance of the tail + p (CTE - VaR)^2) / (n (1 - p)) ), for a random sample.

    The variance is the sample variance. The formula holds for independent, equally likely
    scenarios; it does not describe a subset that was picked by strata or by balancing.

    >>> round(standard_error([1, 2, 3, 4], 0.5), 4)
    0.9014
    """
    tail = _tail(results, level, None, worst)
    size = tail.count * (1 - level)
    if size < 2 - _ROUNDING * tail.count:
        raise InputError(
            f"A standard error needs two results in the tail, and CTE{100 * level:g} of "
            f"{counted(tail.count, 'result')} has {size:.3g}. Give more results or a lower level."
        )
    variance = math.fsum(tail.shares * (tail.losses - tail.mean) ** 2) * size / (size - 1)
    return math.sqrt((variance + level * (tail.mean - tail.threshold) ** 2) / size)


def adjusted_cte(
    subset_cte: float, portfolio_full_cte: float, portfolio_subset_cte: float, scale: float = 1.0
) -> float:
    """A subset's CTE plus the gap that a representative portfolio shows to the full set.

    This is the 2005 report's footnote 11. The report does not say how the gap carries over to a
    block of another size; our reading is to multiply it by `scale`, the size of the block over
    that of the portfolio.

    >>> adjusted_cte(500.0, 10.5, 10.0, scale=50)
    525.0
    """
    check_scale(scale)
    return subset_cte + scale * (portfolio_full_cte - portfolio_subset_cte)


def check_scale(scale: float) -> None:
    if not 0 < scale < math.inf:
        raise InputError(
            f"The scale is {scale:g}. Enter the size of the whole block divided by that of the "
            "representative portfolio, a number above 0.",
            "scale",
        )


@dataclass(frozen=True)
class _Tail:
    """Results as losses (times `sign`), each with its share of the tail; the shares add to 1."""

    sign: float
    count: int
    losses: Floats
    shares: Floats
    threshold: float

    @property
    def mean(self) -> float:
        return math.fsum(self.shares * self.losses)


def _tail(results: ArrayLike, level: float, weights: ArrayLike | None, worst: str) -> _Tail:
    if not 0 <= level < 1:
        raise InputError(
            f"The level is {level:g}. Enter one from 0 up to, but not including, 1: 0.7 for CTE70.",
            "level",
        )
    sign = 1.0 if choice(worst, WORST, "worst") == "high" else -1.0
    losses = sign * _column(results, "result")
    mass = np.ones(len(losses)) if weights is None else _weights(weights, len(losses))
    order = np.argsort(-losses, kind="stable")
    order = order[mass[order] > 0]
    losses, mass = losses[order], mass[order]
    worse = np.concatenate([[0.0], mass.cumsum()])
    total, size = worse[-1], worse[-1] - level * worse[-1]
    inside = np.clip(size - worse[:-1], 0, mass)
    boundary = np.searchsorted(worse[:-1], size + _ROUNDING * total, side="right") - 1
    return _Tail(sign, len(losses), losses, inside / inside.sum(), float(losses[boundary]))


def _column(values: ArrayLike, noun: str) -> Floats:
    try:
        column = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"The {noun}s must all be numbers, one for each scenario.") from None
    if not column.size or column.size != max(column.shape, default=1):
        raise InputError(f"Give one row or column of {noun}s, with a number for each scenario.")
    column = column.ravel()
    if not (finite := np.isfinite(column)).all():
        raise InputError(
            f"{noun.capitalize()} {finite.argmin() + 1:,} is missing or not a number. "
            "Every scenario needs one."
        )
    return column


def _weights(weights: ArrayLike, count: int) -> Floats:
    mass = _column(weights, "weight")
    if len(mass) != count:
        raise InputError(
            f"There are {counted(count, 'result')} but {counted(len(mass), 'weight')}. "
            "Give one weight for each result."
        )
    if mass.min() < 0:
        raise InputError(f"Weight {mass.argmin() + 1:,} is negative. Weights must be 0 or more.")
    if not mass.any():
        raise InputError("The weights are all 0. At least one result needs a weight above 0.")
    return mass


# A full set's CTE, as the target that each subset is measured against.

# Results with this correlation are one result, rounded or in other units.
SAME = 0.9999
ROUNDING = 1e-12  # of the largest result: more than a sum of them can lose


@dataclass(frozen=True, eq=False)
class Target:
    """One result in every scenario of the full set, and the level to measure it at."""

    name: str
    values: Floats
    level: float
    worst: str = "high"
    balanced_on: bool = False

    @property
    def label(self) -> str:
        return f"{self.name}, CTE{in_percent(self.level):g}"

    @property
    def sign(self) -> int:
        return 1 if self.worst == "high" else -1

    @cached_property
    def losses(self) -> Floats:
        """The values, turned so that high ones are the worst."""
        return self.sign * self.values

    @cached_property
    def rounding(self) -> float:
        """Two CTEs that differ by no more than this are equal."""
        return ROUNDING * float(abs(self.values).max())

    @cached_property
    def full(self) -> float:
        return cte(self.values, self.level, worst=self.worst)

    def subset(self, rows: Ints) -> float:
        return cte(self.values[rows], self.level, worst=self.worst)

    def error(self, rows: Ints) -> float:
        """The subset's error as a share of the full set's CTE. Below 0, it understates the risk.

        >>> surplus = Target("Surplus", np.array([-10.0, -8.0, 5.0, 6.0]), 0.75, "low")
        >>> surplus.error(np.array([1, 2]))
        -0.2
        """
        return self._share(self.sign * (self.subset(rows) - self.full))

    def random_error(self, count: int) -> float:
        """The standard error of a random sample of `count`, as a share of the full set's CTE."""
        return self._share(self._standard_error * math.sqrt(len(self.values) / count))

    @cached_property
    def _standard_error(self) -> float:
        try:
            return standard_error(self.values, self.level, self.worst)
        except InputError:  # the tail is too short to have one
            return math.nan

    def _share(self, amount: float) -> float:
        return amount / abs(self.full) if self.full else math.nan


def is_among(values: Floats, others: Sequence[Floats]) -> bool:
    """Whether a result is one of the others, whatever its name, sign or unit.

    >>> is_among(np.array([1.0, 2.0, 4.0]), [np.array([-10.0, -20.0, -40.0])])
    True
    """
    return any(
        np.array_equal(values, other)
        or (np.ptp(values) and np.ptp(other) and abs(np.corrcoef(values, other)[0, 1]) > SAME)
        for other in others
    )
