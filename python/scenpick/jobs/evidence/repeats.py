"""The errors of repeated picks, and how many of them the expected-value test needs.

To stop as soon as a bound looks settled would spoil it. So a trial run shows how widely the errors
spread, fixes the number of repeats, and is thrown away. The bound then comes from a sample whose
size owes nothing to its own values. The two stages are those of C. Stein (Annals of Mathematical
Statistics, 1945).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from scenpick import progress
from scenpick.arrays import Floats
from scenpick.jobs.evidence.comparisons import Bias, Comparison
from scenpick.jobs.evidence.technique import Technique
from scenpick.picking.balanced.pick import CANDIDATES
from scenpick.tail.measures import Target

# The allowance for chance that is aimed at, as a share of the materiality, or of the bias if that
# is greater. No number of further repeats could take more than that off the margin.
SETTLED = 0.1
FIRST_TRIAL_SEED = 1_000_000  # beyond those of the repeats, which count from 0


@dataclass(frozen=True)
class Effort:
    """Numbers of repeats. `most` is about a minute's work, but is never taken from a clock."""

    trial: int
    fewest: int
    most: int

    @classmethod
    def of(cls, method: str, count: int, total: int) -> "Effort":
        if method == "balanced":
            return cls(20, 30, 500_000 // min(max(total, 2_500), CANDIDATES))
        work = total * (count if method == "2d" else 100)
        return cls(50, 100, min(max(10**10 // work, 100), 2_000))


@dataclass(frozen=True, eq=False)
class Repeats:
    """`errors` has a row for each comparison, in money. `rule` is what set their number."""

    errors: Floats
    rule: Literal["given", "usual", "settled", "limit"]
    wanted: float = 0  # the number that the trial called for

    @property
    def count(self) -> int:
        return int(self.errors.shape[1])


def repeated(technique: Technique, found: Sequence[Comparison], given: int | None) -> Repeats:
    """None at all where the method is not known."""
    if technique.picking is None:
        return Repeats(np.zeros((len(found), 0)), "usual")
    if given:
        return Repeats(_errors(technique, found, range(given)), "given")
    total = len(found[0].target.values)
    effort = Effort.of(technique.picking.settings.method, len(found[0].rows), total)
    judged = [comparison for comparison in found if comparison.is_within is not None]
    if not judged:
        return Repeats(_errors(technique, found, range(effort.fewest)), "usual")
    seeds = range(FIRST_TRIAL_SEED, FIRST_TRIAL_SEED + effort.trial)
    trial = _errors(technique, judged, seeds, "Finding how many repeats are needed")
    wanted = max(
        needed(errors, comparison.materiality or 0)
        for comparison, errors in zip(judged, trial, strict=True)
    )
    count = max(effort.fewest, math.ceil(min(wanted, effort.most)))
    errors = _errors(technique, found, range(count))
    return Repeats(errors, "limit" if wanted > effort.most else "settled", wanted)


def needed(trial: Floats, materiality: float) -> float:
    """How many repeats would bring the allowance for chance to what is aimed at.

    >>> round(needed(np.array([-1.0, 0.0, 1.0]), 5))  # (2.920 x 1 / 0.5) squared
    34
    """
    bias = Bias.of(trial, 1)
    aim = SETTLED * max(materiality, abs(bias.mean))
    if not aim:
        return math.inf if bias.allowance else 0
    return len(trial) * (bias.allowance / aim) ** 2


def _errors(
    technique: Technique,
    found: Sequence[Comparison],
    seeds: range,
    doing: str = "Repeating the pick",
) -> Floats:
    errors = np.empty((len(found), len(seeds)))
    picks = technique.repeated(len(found[0].rows), seeds)
    for at in range(len(seeds)):
        with progress.standing_at(doing, at / len(seeds)):
            drawn, picked = next(picks)
        for row, comparison in enumerate(found):
            target = comparison.target
            gap = _cte(target, target.losses[picked]) - _cte(target, target.losses[drawn])
            errors[row, at] = comparison.in_money(target.sign * gap)
    return errors


def _cte(target: Target, losses: Floats) -> float:
    """As VaR plus the mean excess over it, which needs no sorting. It runs thousands of times."""
    size = len(losses) * (1 - target.level)
    place = max(0, len(losses) - 1 - int(size))
    threshold = np.partition(losses, place)[place]
    return float(threshold + (losses - threshold).clip(min=0).sum() / size)
