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
from scenpick.jobs.belonging import CURE, not_shown
from scenpick.tail.measures import Target
from scenpick.words import some_of

# Results that could not have given the opposite verdict, and so earn none.

# A tail that spans no more than this share of the results' range is one amount, as a model that
# works in single precision would write it.
FLAT = 1e-7
# Losses rest on 0 at their best end. This share of zeros at the worst end points to a wrong sign.
PILE = 0.05

CONFIRM = "Results confirmed (--results-confirmed)"


@dataclass(frozen=True)
class Doubt:
    cell: str  # for a table
    missing: str  # what the exhibit lacks because of it


STRANGER = Doubt("Results in doubt", "results that are shown to be of these scenarios")
FLAT_TAIL = Doubt("Tail never varies", "results whose tail varies, or the right worst end")
ZEROS_AT_WORST = Doubt("Worst end in doubt", "your word that the worst end is the right one")


def doubt_of(target: Target, strangers: Mapping[str, str], confirmed: bool) -> Doubt | None:
    """The user can vouch for the results, but cannot make a tail vary."""
    losses = np.sort(target.losses)
    # The result just outside counts too, since a subset's tail may reach it.
    tail = losses[-math.ceil(round(len(losses) * (1 - target.level), 6)) - 1 :]
    if np.ptp(tail) <= max(FLAT * np.ptp(losses), target.rounding):
        return FLAT_TAIL
    if confirmed:
        return None
    if target.name in strangers:
        return STRANGER
    zeros = np.count_nonzero(losses == 0)
    return ZEROS_AT_WORST if losses[-1] == 0 and zeros >= max(3, PILE * len(losses)) else None


def explained(doubted: Mapping[Doubt, Sequence[Target]], strangers: Mapping[str, str]) -> str:
    """Why there is no verdict, and what to do."""
    return " ".join(_explained(doubt, targets, strangers) for doubt, targets in doubted.items())


def _explained(doubt: Doubt, targets: Sequence[Target], strangers: Mapping[str, str]) -> str:
    names = dict.fromkeys(target.name for target in targets)
    if doubt is STRANGER:
        found = not_shown({name: strangers[name] for name in names})
        return f"{found} {CURE} If you have checked that they are, set {CONFIRM}."
    reversed_end = (
        f"The worst end (--worst) may be the wrong way round: {targets[0].worst} results were "
        "taken as the worst."
    )
    if doubt is FLAT_TAIL:
        labels = some_of((target.label for target in targets), 3, "; ")
        return (
            f"The tail never varies in {labels}. {reversed_end} If that is right, give results or "
            "levels whose tails vary."
        )
    return (
        f"In {some_of(names, 3)}, many of the worst results are exactly 0. {reversed_end} If that "
        f"is right, set {CONFIRM}."
    )


# The comparison.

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
