"""A full set's CTE, as the target that each subset is measured against."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.tail.measures import cte, standard_error
from scenpick.values.numbers import in_percent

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
