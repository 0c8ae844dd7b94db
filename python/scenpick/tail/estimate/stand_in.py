"""A stand-in for a block's results: the mean of six regressions, each blind to a sixth of them.

So every result is also predicted by a regression that never saw it, in choosing its regressors or
in fitting them. Those predictions show how well the stand-in does on the rest of the set.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.picking.balanced.paths import Floats32, Sampler
from scenpick.progress import report
from scenpick.tail.estimate.dictionary import Dictionary, PortfolioTerms
from scenpick.tail.estimate.regression import prior_with_portfolio, regress

FOLDS = 6
FEWEST_RESULTS = 20
FLOOR_SHARE = 0.05  # with this share of the results equal to the least, that is a floor


@dataclass(frozen=True, eq=False)
class StandIn:
    """High is worst. `results` and `unseen` go with `rows`; `values` has every scenario."""

    rows: Ints
    results: Floats
    unseen: Floats
    values: Floats
    floor: float  # -inf if there is none

    @property
    def slope(self) -> float:
        """Of the results on their blind predictions, held from 0 to 1. It is 0 for noise."""
        centred = self.unseen - self.unseen.mean()
        return float(np.clip(centred @ self.results / (centred @ centred or 1), 0, 1))

    @property
    def predicted(self) -> Floats:
        """The blind predictions, drawn towards the mean as far as they deserve."""
        found: Floats = self.results.mean() + self.slope * (self.unseen - self.unseen.mean())
        return found

    @property
    def explained(self) -> float:
        """The share of the results' variance that the blind predictions explain."""
        if not np.ptp(self.results):
            return 0.0
        return max(0.0, float(1 - (self.results - self.predicted).var() / self.results.var()))


def stand_ins(
    sampler: Sampler,
    count: int,
    rows: Ints,
    results: Sequence[Floats],
    portfolio: Sequence[Floats] = (),
) -> list[StandIn]:
    """One for each of the `results`, which were run on these `rows` of a set of `count`.

    The `portfolio` has results in every scenario.
    """
    distinct, first, own = np.unique(rows, return_index=True, return_inverse=True)
    report("Fitting the results", 0)
    dictionary = Dictionary(sampler, distinct)
    terms = PortfolioTerms(portfolio, distinct) if len(portfolio) else None
    x = np.hstack([dictionary.regressors, terms.regressors]) if terms else dictionary.regressors
    fits: list[tuple[Floats, float, Floats]] = []
    floors = [_floor_of(values[first]) for values in results]
    for values, floor in zip(results, floors, strict=True):
        report("Fitting the results", len(fits) / len(results))
        fits.append(_fit(x, values[first], floor, terms.trust if terms else np.zeros(0)))
    slopes, probes = np.array([slopes for slopes, _, _ in fits]), dictionary.regressors.shape[1]
    lines = dictionary.combined(slopes[:, :probes], count)
    if terms:
        lines += terms.combined(slopes[:, probes:])
    return [
        StandIn(rows, values, unseen[own].clip(min=floor), (line + level).clip(min=floor), floor)
        for values, floor, (_, level, unseen), line in zip(
            results, floors, fits, lines, strict=True
        )
    ]


def _floor_of(results: Floats) -> float:
    resting = (results == results.min()).sum()
    return float(results.min()) if resting >= max(3, FLOOR_SHARE * len(results)) else -math.inf


def _fit(x: Floats32, results: Floats, floor: float, trust: Floats) -> tuple[Floats, float, Floats]:
    """The mean slopes and intercept, and the blind predictions. `trust` is in a portfolio."""
    mean, deviation = float(results.mean()), float(results.std())
    slopes, intercept, unseen = np.zeros(x.shape[1]), 0.0, np.zeros(len(results))
    folds = np.argsort(np.argsort(-results, kind="stable")) % FOLDS  # each has some of the tail
    for fold in range(FOLDS):
        seen = folds != fold
        if x.size and np.ptp(results[seen]):
            y = (results[seen] - mean) / deviation
            prior = prior_with_portfolio(x[seen], y, trust) if len(trust) else None
            fitted = regress(x[seen], y, (floor - mean) / deviation, prior)
            slopes += fitted.slopes / FOLDS
            intercept += fitted.intercept / FOLDS
            unseen[~seen] = x[~seen] @ fitted.slopes + fitted.intercept
    return deviation * slopes, mean + deviation * intercept, mean + deviation * unseen
