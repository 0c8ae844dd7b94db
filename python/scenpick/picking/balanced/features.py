"""A feature is a probe's excess over a threshold in its tail, max(value - threshold, 0).

CTE(p) = VaR + mean excess over VaR / (1 - p). So a subset whose mean excess is the full set's
has, to first order, the full set's CTE: matching tails becomes matching means.
"""

import math
from dataclasses import dataclass
from random import Random

import numpy as np

from scenpick.arrays import Floats, Ints, row_blocks
from scenpick.picking.balanced.paths import Floats32

# The share of the scenarios above a threshold, and the feature's weight: CTE70, CTE90, CTE98.
PROBE_TAILS = ((0.3, 1.0), (0.1, 1.0), (0.02, 0.65))
# Each probe's shares are multiplied by up to this or its inverse, to cover the levels between.
TAIL_SPREAD = 1.4
# The user's results may be reserves or surplus, so both of their tails are balanced.
OWN_TAILS = (0.7, 0.5, 0.4, 0.35, 0.3, 0.25, 0.2, 0.15, 0.1, 0.05, 0.02, 0.01)
OWN_SHARE = 0.25  # of the sum of the probes' squared weights
# The mean of a scenario's sum of squared features. Features are whole numbers on this scale.
SCALE = 2**16


@dataclass(frozen=True)
class Features:
    """For each feature, the row of values that it reads, its threshold and its multiplier."""

    sources: Ints
    thresholds: Floats32
    multipliers: Floats32

    def of(self, values: Floats32) -> Floats32:
        """Features x scenarios, rounded to whole numbers so that sums of them are exact."""
        result = np.empty((len(self.sources), values.shape[1]), dtype=np.float32)
        for rows in row_blocks(*result.shape):
            result[rows] = self._some(values, rows)
        return result

    def sums(self, values: Floats32) -> Floats:
        """The sums of those over the scenarios."""
        parts = row_blocks(len(self.sources), values.shape[1])
        sums = [self._some(values, rows).sum(axis=1, dtype=np.float64) for rows in parts]
        return np.concatenate([np.zeros(0), *sums])

    def _some(self, values: Floats32, rows: slice) -> Floats32:
        block = values[self.sources[rows]]
        block -= self.thresholds[rows, None]
        block *= self.multipliers[rows, None]
        return np.rint(block.clip(0, 2**20, out=block), out=block)


def both_tails(own: Floats) -> Floats32:
    """The user's results (results x scenarios) and their negatives, in units that suit `fit`."""
    centred = own - np.sort(own, axis=1)[:, own.shape[1] // 2, None]
    largest = abs(centred).max(axis=1, keepdims=True)
    scaled = centred / np.where(largest > 0, largest, 1)
    return np.concatenate([scaled, -scaled]).astype(np.float32)


def fit(values: Floats32, probe_weights: Floats32) -> Features:
    """Set thresholds and multipliers from a sample of scenarios.

    `values` has a row for each probe, then the rows of `both_tails`. A feature that is the same
    in every scenario says nothing and is left out.
    """
    uniform = Random(0).random
    plan = []
    for source, weight in enumerate(probe_weights.tolist()):
        for tail, tail_weight in PROBE_TAILS:
            spread = 1 + (TAIL_SPREAD - 1) * uniform()
            share = tail * spread if uniform() < 0.5 else tail / spread
            plan.append((source, share, weight * tail_weight))
    own = [(row, tail) for row in range(len(probe_weights), len(values)) for tail in OWN_TAILS]
    probe_total = math.fsum(weight * weight for *_, weight in plan)
    plan += [(row, tail, math.sqrt(OWN_SHARE * probe_total / len(own))) for row, tail in own]

    rows, shares, weights = np.array(plan).T
    sources, count = rows.astype(np.int64), values.shape[1]
    ordered = np.sort(values, axis=1)
    positions = ((1 - shares) * (count - 1)).astype(np.int64)
    thresholds = ordered[sources, positions]
    deviations = np.zeros(len(plan))
    for feature, (source, position) in enumerate(zip(sources, positions, strict=True)):
        excess = ordered[source, position:].astype(np.float64) - thresholds[feature]
        mean = excess.sum() / count
        deviations[feature] = math.sqrt(max((excess * excess).sum() / count - mean * mean, 0))
    kept = deviations > 1e-20
    unit = math.sqrt(SCALE / (math.fsum(weights[kept] ** 2) or 1))
    multipliers = (unit * weights[kept] / deviations[kept]).astype(np.float32)
    return Features(sources[kept], thresholds[kept], multipliers)
