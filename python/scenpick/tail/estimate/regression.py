"""Ridge regression that learns how much to trust each regressor, from thousands and few results.

    y = a + sum of b_j x_j + noise,    b_j normal with mean 0 and variance prior_j

Each round solves for b, sets each prior to the expected b_j^2, and drops the least. This is sparse
Bayesian learning (M. E. Tipping, Journal of Machine Learning Research, 2001). Variances are in
units of the priors' sum. Where many results rest on a floor, as deficiencies do on 0, y is the
greater of that floor and the line, and the line's values under it are filled in each round.
"""

import math
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.picking.balanced.paths import Floats32

KEPT = (10_000, 2_000, 300, 300, 160, 90)  # the most regressors in each round
SCREENING_ROWS = 250  # of the results, in the rounds with thousands of regressors
# A block is mostly a sum of guarantees, so a regressor that is subtracted is trusted less.
IF_NEGATIVE = 0.3
INTERCEPT_PRIOR = 1.0
LEAST_NOISE = 1e-5
# Of the starting prior: what a portfolio that fits gets, and what goes by partial correlation.
PORTFOLIO_LEAD, PARTIAL_SHARE = 0.3, 0.7
MOST_PARTIALLED = 5  # of a portfolio's columns, so that many cannot explain anything by chance


@dataclass(frozen=True, eq=False)
class Regression:
    slopes: Floats
    intercept: float


@dataclass(frozen=True, eq=False)
class _Solution:
    """With K the covariance of y: `dual` is K^-1 y, and `precision` the diagonal of K^-1."""

    dual: Floats
    precision: Floats
    known: Floats  # the share of each slope's prior variance that the results take away


def regress(x: Floats32, y: Floats, floor: float, prior: Floats | None = None) -> Regression:
    """`x` is results x regressors, and `y` about standardized. `floor` is -inf if there is none.

    >>> x = np.random.RandomState(0).normal(size=(60, 500)).astype(np.float32)
    >>> slopes = regress(x, 0.8 * x[:, 7] + 0.6 * x[:, 11], -math.inf).slopes
    >>> slopes[[7, 11]].round(1)
    array([0.8, 0.6])
    """
    prior = _usual_prior(x, y) if prior is None else prior
    regressors = np.ascontiguousarray(x.T)
    columns: Ints = np.arange(x.shape[1])
    targets, spread, noise = y.astype(np.float64), np.ones(len(y)), 0.02
    screening = np.argsort(-y, kind="stable")[:: -(-len(y) // SCREENING_ROWS)]
    for kept in KEPT:
        best = np.argsort(-prior, kind="stable")[:kept]
        columns, prior = columns[best], prior[best] / prior[best].sum()
        rows = screening if kept > 1_000 else np.arange(len(y))
        own = regressors[columns].take(rows, axis=1).T
        solved = _solve(own, targets[rows], prior, noise * spread[rows] + LEAST_NOISE)
        slopes, scale = (
            prior * (solved.dual.astype(np.float32) @ own),
            targets[rows] @ solved.dual / len(rows),
        )

        noise *= float(solved.dual**2 @ spread[rows] / (solved.precision @ spread[rows]) / scale)
        trust = np.where(slopes > 0, 1, IF_NEGATIVE)
        prior = trust * slopes**2 / scale + prior * (1 - solved.known).clip(min=0)
        # What each result would be predicted as without itself. Larger ones are noisier.
        predicted = targets[rows] - solved.dual / solved.precision
        size = (predicted - y.min()).clip(min=0)
        spread[rows] = (1 + size / (size.mean() or 1)) / 2
        resting = y[rows] <= floor
        deviations = np.sqrt(scale / solved.precision[resting])
        targets[rows[resting]] = _mean_below(floor, predicted[resting], deviations)
    everyone = np.zeros(x.shape[1])
    everyone[columns] = slopes
    return Regression(everyone, INTERCEPT_PRIOR * float(solved.dual.sum()))


def prior_with_portfolio(x: Floats32, y: Floats, trust: Floats) -> Floats:
    """Where to start if the last regressors are a portfolio's, each with its `trust` up to 1.

    They start ahead as far as they move with the results. The others are mostly chosen for what
    the portfolio leaves unexplained, such as a product that it lacks.
    """
    own = np.arange(x.shape[1] - len(trust), x.shape[1])
    lead = trust * _correlations(x[:, own], y).clip(min=0) ** 4
    whole = [at for at in np.argsort(-lead, kind="stable") if trust[at] == trust.max()]
    known = np.column_stack([x[:, own[whole[:MOST_PARTIALLED]]], np.ones(len(y), np.float32)])
    hat = known @ np.linalg.pinv(known, 1e-4)
    left, rest = x - hat @ x, y - hat @ y
    left[:, left.std(axis=0) < 1e-3] = 0  # or mere rounding would seem to move with the rest
    usual, partial = _usual_prior(x, y), _usual_prior(left, rest / (rest.std() or 1))
    prior: Floats = (1 - PARTIAL_SHARE) * usual / usual.sum()
    prior += PARTIAL_SHARE * partial / partial.sum()
    prior[own] += PORTFOLIO_LEAD * lead
    return prior


def _usual_prior(x: Floats32, y: Floats) -> Floats:
    correlations = _correlations(x, y)
    return correlations**4 * np.where(correlations > 0, 1, IF_NEGATIVE) + 1e-3


def _correlations(x: Floats32, y: Floats) -> Floats:
    """With a `y` whose standard deviation is about 1."""
    found = (y - y.mean()).astype(np.float32) @ x / len(y) / (x.std(axis=0) + 1e-9)
    return np.asarray(found, np.float64)


def _solve(x: Floats32, y: Floats, prior: Floats, noise: Floats) -> _Solution:
    """K = Z Z' + diag(noise), inverted as it is or, if smaller, by Woodbury's identity."""
    z = np.empty((len(y), len(prior) + 1), dtype=np.float32)
    z[:, :-1], z[:, -1] = x * np.sqrt(prior, dtype=np.float32), math.sqrt(INTERCEPT_PRIOR)
    if len(y) <= z.shape[1]:
        inverse = np.linalg.inv(z @ z.T + np.diag(noise))
        known = np.einsum("rc,rc->c", z, inverse.astype(np.float32) @ z)
        return _Solution(inverse @ y, inverse.diagonal(), known[:-1])
    weighted = z / noise[:, None]
    posterior = np.linalg.inv(z.T @ weighted + np.eye(z.shape[1]))
    gain = weighted @ posterior
    precision = 1 / noise - np.einsum("rc,rc->r", gain, weighted)
    return _Solution(y / noise - gain @ (y @ weighted), precision, 1 - posterior.diagonal()[:-1])


def _mean_below(limit: float, means: Floats, deviations: Floats) -> Floats:
    """The mean of a normal variable, given that it is below the limit.

    >>> _mean_below(0, np.zeros(1), np.ones(1)).round(4)
    array([-0.7979])
    """
    scores = ((limit - means) / deviations).clip(-30, 30)
    below = np.array([math.erfc(-score / math.sqrt(2)) / 2 for score in scores])
    density = np.exp(-(scores**2) / 2) / math.sqrt(2 * math.pi)
    found: Floats = np.minimum(means - deviations * density / below, limit)
    return found
