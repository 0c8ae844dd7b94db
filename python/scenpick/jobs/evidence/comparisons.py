"""A result's CTE on subsets beside the full set's, in the money of the whole block.

Every difference is the subset's less the full set's. The SOA's 2011 study of model efficiency
advises judging it in money, since a relative error fails near zero.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.jobs.evidence.doubts import Doubt
from scenpick.tail.target import Target

CONFIDENCE = 0.95  # one-sided

# Whose results a row has. Only a portfolio's are evidence of the subset's accuracy.
PORTFOLIO, BALANCED_ON, SAMPLE, BLOCK = "portfolio", "balanced on", "sample", "block"


@dataclass(frozen=True)
class Bias:
    """The mean of the errors of repeated picks, and the allowance for chance in that mean.

    >>> round(Bias.of(np.array([-3.0, -1.0, -2.0]), 1).margin, 3)  # 2 + 2.920 x 1 / sqrt(3)
    3.686
    """

    mean: float
    allowance: float
    sign: int  # 1 where high results are the worst, else -1

    @classmethod
    def of(cls, errors: Floats, sign: int) -> "Bias":
        from scipy.special import stdtrit

        error = errors.std(ddof=1) / math.sqrt(len(errors))
        return cls(float(errors.mean()), float(stdtrit(len(errors) - 1, CONFIDENCE) * error), sign)

    @property
    def understatement(self) -> float:
        """Below 0 where the picks overstate the risk on average."""
        return -self.sign * self.mean

    @property
    def bound(self) -> float:
        """The confidence bound on the side of understatement."""
        return self.mean - self.sign * self.allowance

    @property
    def margin(self) -> float:
        """What must be added to the risk for that bound to reach 0."""
        return max(0.0, self.understatement + self.allowance)


@dataclass(frozen=True, eq=False)
class Comparison:
    """`by_size` has the rows picked at each size, and `errors` those of the repeated picks."""

    target: Target
    basis: str
    rows: Ints = field(repr=False)
    by_size: Mapping[int, Ints] = field(repr=False)
    scale: float = 1
    materiality: float | None = None
    margin_held: float | None = None
    doubt: Doubt | None = None
    errors: Floats = field(default_factory=lambda: np.zeros(0), repr=False)

    @property
    def label(self) -> str:
        return self.target.label

    @property
    def is_evidence(self) -> bool:
        return self.basis == PORTFOLIO and self.doubt is None

    @property
    def full(self) -> float:
        return self.scale * self.target.full

    @cached_property
    def subset(self) -> float:
        return self.scale * self.target.subset(self.rows)

    @cached_property
    def difference(self) -> float:
        return self.in_money(self.target.subset(self.rows) - self.target.full)

    @property
    def sign(self) -> int:
        return self.target.sign

    @property
    def understatement(self) -> float:
        """Below 0 where the subset overstates the risk."""
        return -self.sign * self.difference

    @property
    def is_within(self) -> bool | None:
        """One-sided. None where no conclusion may be drawn."""
        if self.materiality is None or not self.is_evidence:
            return None
        return not self.exceeds(self.understatement, self.materiality)

    @property
    def is_costly(self) -> bool:
        """Whether the subset overstates the risk by more than the materiality."""
        return self.materiality is not None and self.exceeds(-self.understatement, self.materiality)

    @cached_property
    def bias(self) -> Bias | None:
        if not len(self.errors) or self.basis == BALANCED_ON:
            return None
        return Bias.of(self.errors, self.sign)

    def is_lower(self, margin: float) -> bool | None:
        """Whether the expected value, with this margin added, is below the full set's.

        None where chance leaves that open.
        """
        if self.bias is None:
            return None
        if self.exceeds(self.bias.understatement - self.bias.allowance, margin):
            return True
        return None if self.exceeds(self.bias.margin, margin) else False

    @property
    def growth(self) -> dict[int, float]:
        """The CTE by number of scenarios, the full set's last."""
        found = {size: self.scale * self.target.subset(rows) for size, rows in self.by_size.items()}
        return found | {len(self.target.values): self.full}

    def in_money(self, gap: float) -> float:
        """A gap between two CTEs of the results, for the block. Rounding alone makes none."""
        return self.scale * gap if abs(gap) > self.target.rounding else 0.0

    def exceeds(self, amount: float, limit: float) -> bool:
        """By more than rounding."""
        return amount > limit + self.scale * self.target.rounding
