"""Whether the scenarios of a series are draws from one process, judged by its numbers alone.

This is a second net under the reading of labels. Two funds, or the maturities of a curve, that were
read as one series take turns or come in blocks. They then differ in their starts or in how much
they move, or else they move together. Antithetic pairs, sorted sets and repeats do none of that.
"""

import math
from collections.abc import Iterator

import numpy as np

from scenpick.arrays import Floats, Ints, row_blocks
from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.layout.raw_series import RawSeries


def check_draws(raw: RawSeries) -> None:
    if len(raw.values) < thresholds.FEWEST_DRAWS or raw.values.shape[1] < thresholds.CHECKED_YEAR:
        return
    # Any job has this many steps, so the answer does not depend on the job.
    if why := next(_signs_of_several(raw.values[:, : thresholds.CHECKED_STEPS + 1]), ""):
        side = raw.scenarios_in.value if raw.scenarios_in else "rows"
        raise InputError(
            f"{raw.place} may hold several series as {raw.name}: {why}. Add labels that name each "
            f"series. If they are all one series, say that the scenarios are in {side}.",
            "scenarios_in",
        )


def _signs_of_several(values: Floats) -> Iterator[str]:
    count = len(values)
    most = min(thresholds.MOST_KINDS, count // thresholds.FEWEST_OF_A_KIND)
    kinds = [number for number in range(2, most + 1) if count % number == 0]
    paths = _Paths(values)
    if not paths.are_random:
        return
    for number in kinds:
        turns = np.arange(number * min(count // number, thresholds.COMPARED_DRAWS)).reshape(
            -1, number
        )
        if _starts_repeat(values, values[:, 0].reshape(-1, number).T):
            yield f"its scenarios have {number} starts, which take turns"
        if _starts_repeat(values, values[:, 0].reshape(number, -1)):
            yield f"its scenarios have {number} starts, in equal blocks"
        if paths.move_together(turns[:, 0], turns[:, 1]) or _differ(paths.sizes[turns]):
            yield f"its scenarios are of {number} kinds, which take turns"
        first = np.arange(min(count // number, thresholds.COMPARED_DRAWS))
        if paths.move_together(first, first + count // number) or _jump(paths.sizes, number):
            yield f"its scenarios are of {number} kinds, in equal blocks"
    neighbours = np.arange(min(count - 1, thresholds.COMPARED_DRAWS))
    if paths.correlation(neighbours, neighbours + 1) > thresholds.AS_ONE:
        yield "each scenario moves almost as one with the next"


class _Paths:
    """The changes in a matrix of scenarios."""

    def __init__(self, values: Floats) -> None:
        self._values = values
        some = np.arange(0, len(values), max(1, len(values) // thresholds.COMPARED_DRAWS))
        self._is_positive = bool(values[some, 1:].min() > 0)
        self._usual = self._changes(some).mean(axis=0)
        blocks = (self._changes(rows).std(axis=1) for rows in row_blocks(*values.shape))
        self.sizes = np.log(np.concatenate(list(blocks)).clip(min=1e-12))  # of each one's changes
        # Made-up scenarios are straight lines, smooth curves, or one shape in several sizes.
        directions = self._directions(some[:60])
        strengths = np.linalg.svd(directions, compute_uv=False)
        smoothness = (directions[:, 1:] * directions[:, :-1]).sum(axis=1).mean()
        self.are_random = (
            bool(strengths[2] > 0.01 * strengths[0] > 0) and smoothness < thresholds.AS_ONE
        )

    def _changes(self, rows: Ints | slice) -> Floats:
        later = self._values[rows, 1:]
        return np.diff(np.log(later.clip(min=1e-12)) if self._is_positive else later)

    def _directions(self, rows: Ints) -> Floats:
        changes = np.nan_to_num(self._changes(rows) - self._usual, posinf=0, neginf=0)
        changes -= changes.mean(axis=1, keepdims=True)
        found: Floats = changes / np.linalg.norm(changes, axis=1, keepdims=True).clip(min=1e-9)
        return found

    def correlation(self, first: Ints, second: Ints) -> float:
        """The mean, of pairs that are not one scenario twice."""
        differ = (self._values[first, 1:] != self._values[second, 1:]).any(axis=1)
        each = (self._directions(first) * self._directions(second)).sum(axis=1)[differ]
        return float(each.mean()) if len(each) >= thresholds.FEWEST_OF_A_KIND else 0.0

    def move_together(self, first: Ints, second: Ints) -> bool:
        """Beyond the likeness of each to the next pair's, which a sorted set has too."""
        excess = self.correlation(first, second) - max(0, self.correlation(second[:-1], first[1:]))
        chance = 1 / math.sqrt(len(first) * len(self._usual))
        return excess > max(thresholds.TOGETHER, thresholds.APART * chance)


def _starts_repeat(values: Floats, starts: Floats) -> bool:
    """Whether each row of `starts` is one number, and they differ. The paths must then part."""
    parts = len(np.unique(values[:200, 1])) > 2 * len(starts)
    rounding = 1e-6 * abs(starts[0, 0])
    return bool(parts and np.ptp(starts, axis=1).max() <= rounding < np.ptp(starts[:, 0]))


def _differ(sizes: Floats) -> bool:
    """Whether the columns differ by more than chance, and than any trend down the rows."""
    centred = sizes - sizes.mean(axis=1, keepdims=True)
    means = centred.mean(axis=0)
    spread = max((centred - means).std() * math.sqrt(2), thresholds.VOLATILITY_NOISE)
    # A set that is sorted by volatility rises a little from each column to the next.
    trend = np.ptp(sizes.mean(axis=1)) / len(sizes)
    return bool(np.ptp(means) - 2 * trend > thresholds.APART * spread * math.sqrt(2 / len(sizes)))


def _jump(sizes: Floats, blocks: int) -> bool:
    """Whether volatility changes at once at the end of a block, and not as in a sorted set."""
    is_sorted = abs(np.sign(np.diff(sizes)).mean()) > 0.5
    if is_sorted or blocks > thresholds.MOST_BLOCKS:
        return False
    each = sizes.reshape(blocks, -1)
    reach = min(each.shape[1], thresholds.COMPARED_DRAWS)
    before, after = each[:-1, -reach:], each[1:, :reach]
    gaps = after.mean(axis=1) - before.mean(axis=1)
    spreads = np.sqrt((before.var(axis=1) + after.var(axis=1)) / 2)
    limits = thresholds.APART * spreads.clip(min=thresholds.VOLATILITY_NOISE)
    offsets = np.arange(-reach, reach)
    terms = np.column_stack([offsets >= 0, offsets / reach, np.ones(2 * reach)])
    for at in np.flatnonzero(abs(gaps) > limits * math.sqrt(2 / reach)):
        both = np.concatenate([before[at], after[at]])
        is_sudden = np.linalg.lstsq(terms, both)[0][0] / gaps[at] > 2 / 3
        # A scenario that is there twice is one draw.
        if is_sudden and abs(gaps[at]) > limits[at] * math.sqrt(4 / len(np.unique(both))):
            return True
    return False
