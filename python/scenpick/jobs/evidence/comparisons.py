"""A result's CTE on subsets beside the full set's, in the money of the whole block.

Every difference is the subset's less the full set's. The SOA's 2011 study of model efficiency
advises judging it in money, since a relative error fails near zero.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.inputs.values.numbers import in_percent
from scenpick.tail import cte
from scenpick.tail.target import Target

CONFIDENCE = 0.95  # one-sided

# Whose results a row has. Only a portfolio's are evidence of the subset's accuracy.
PORTFOLIO, BALANCED_ON, SAMPLE, BLOCK = "portfolio", "balanced on", "sample", "block"


@dataclass(frozen=True)
class Bias:
    """The mean of the errors of repeated picks, and how far it may be from their expected value.

    >>> round(Bias.of(np.array([-3.0, -1.0, -2.0]), 1).margin, 3)  # 2 + 2.920 x 1 / sqrt(3)
    3.686
    """

    mean: float
    reach: float
    sign: int  # 1 where high results are the worst, else -1

    @classmethod
    def of(cls, errors: Floats, sign: int) -> "Bias":
        from scipy.special import stdtrit

        error = errors.std(ddof=1) / math.sqrt(len(errors))
        return cls(float(errors.mean()), float(stdtrit(len(errors) - 1, CONFIDENCE) * error), sign)

    @property
    def bound(self) -> float:
        """The confidence bound on the side of understatement."""
        return self.mean - self.sign * self.reach

    @property
    def margin(self) -> float:
        """What must be added to the risk for that bound to reach 0."""
        return max(0.0, -self.sign * self.bound)

    @property
    def understates(self) -> bool:
        """Whether the mean is on the side of understatement by more than chance."""
        return -self.sign * self.mean > self.reach


@dataclass(frozen=True, eq=False)
class Comparison:
    """`repeats` has the rows of each resample and of its pick; `by_size` the rows at each size."""

    target: Target
    basis: str
    scale: float
    materiality: float | None
    rows: Ints = field(repr=False)
    repeats: Sequence[tuple[Ints, Ints]] = field(repr=False)
    by_size: Mapping[int, Ints] = field(repr=False)

    @property
    def label(self) -> str:
        return f"{self.target.name}, CTE{in_percent(self.target.level):g}"

    @property
    def is_evidence(self) -> bool:
        return self.basis == PORTFOLIO

    @property
    def full(self) -> float:
        return self.scale * self.target.full

    @cached_property
    def subset(self) -> float:
        return self.scale * self.target.subset(self.rows)

    @property
    def difference(self) -> float:
        return self.subset - self.full

    @property
    def sign(self) -> int:
        return 1 if self.target.worst == "high" else -1

    @property
    def understatement(self) -> float:
        """Below 0 where the subset overstates the risk."""
        return -self.sign * self.difference

    @property
    def is_within(self) -> bool | None:
        """One-sided. None where no conclusion may be drawn."""
        if self.materiality is None or not self.is_evidence:
            return None
        rounding = 1e-12 * max(abs(self.full), abs(self.subset))
        return self.understatement <= self.materiality + rounding

    @cached_property
    def bias(self) -> Bias | None:
        if not self.repeats or self.basis == BALANCED_ON:
            return None
        values, level, worst = self.target.values, self.target.level, self.target.worst
        errors = [
            cte(values[picked], level, worst=worst) - cte(values[drawn], level, worst=worst)
            for drawn, picked in self.repeats
        ]
        return Bias.of(self.scale * np.array(errors), self.sign)

    @property
    def growth(self) -> dict[int, float]:
        """The CTE by number of scenarios, the full set's last."""
        found = {size: self.scale * self.target.subset(rows) for size, rows in self.by_size.items()}
        return found | {len(self.target.values): self.full}
