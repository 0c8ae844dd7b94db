"""A stand-in for a block's results: the mean of six regressions, each blind to a sixth of them.

So every result is also predicted by a regression that never saw it, in choosing its regressors or
in fitting them. Those predictions show how well the stand-in does on the rest of the set.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.picking.balanced.paths import Floats32, Paths, Sampler, rebalanced
from scenpick.picking.balanced.probes import Terms, probes_for
from scenpick.progress import report

# What results are regressed on: probes like the balanced pick's, but three times as many.
#
# Each gives four regressors: its value, and its excess over three thresholds. All are valued on the
# subset, which is quick, and only those that prove useful on the full set. A portfolio's results
# give regressors in the same way.

MORE_PROBES = 1_300
THRESHOLDS = (0.6, 0.8, 0.9)  # as quantiles
FEWEST_MOVES = 4
MIXES = 24  # of several funds, since a block seldom holds them singly or in equal parts
BLOCK = 5_000  # scenarios at a time
EXCESS_TRUST = 0.3  # in the excess of a portfolio's result, beside that in the result itself


class Dictionary:
    """`regressors` is rows x regressors, each with mean 0 and standard deviation 1 on `rows`."""

    def __init__(self, sampler: Sampler, rows: Ints) -> None:
        self._sampler, paths = sampler, sampler.paths(rows)
        usual, random = probes_for(paths), np.random.RandomState(1)
        self._families = [
            *usual,
            *(usual[at] for at in random.randint(len(usual), size=MORE_PROBES)),
        ]
        self._usual, funds = len(usual), len(sampler.funds)
        self._mixes = random.dirichlet(np.full(funds, 4.5 / funds), MIXES) if funds > 1 else ()

        values = self._values(paths, range(len(self._families)))
        quantiles = np.quantile(values, THRESHOLDS, axis=1).astype(np.float32)
        floors = np.concatenate([np.full_like(quantiles[:1], -np.inf), quantiles])
        each = np.maximum(values, floors[..., None]).reshape(-1, len(rows))
        means, deviations = each.mean(axis=1), each.std(axis=1)
        # One that moves in only a few scenarios of the subset may be wild outside it.
        low, high = (each > each.min(axis=1)[:, None]), (each < each.max(axis=1)[:, None])
        moves = np.minimum(low.sum(axis=1), high.sum(axis=1)) >= FEWEST_MOVES
        kept = np.flatnonzero(moves & (deviations > 1e-5 * abs(means)))
        self._probes, self._floors = kept % len(values), floors.ravel()[kept]
        self._means, self._deviations = means[kept], deviations[kept]
        self.regressors: Floats32 = (each[kept].T - self._means) / self._deviations

    def combined(self, slopes: Floats, count: int) -> Floats:
        """Each row of `slopes` times the regressors, in every one of the set's scenarios."""
        used = np.flatnonzero(slopes.any(axis=0))
        probes, own = np.unique(self._probes[used], return_inverse=True)
        scaled, found = slopes[:, used] / self._deviations[used], []
        for start in range(0, count, BLOCK):
            report("Estimating the full set's results", start / count)
            paths = self._sampler.paths(np.arange(start, min(start + BLOCK, count)))
            values = self._values(paths, probes.tolist())[own]
            found.append(scaled @ np.maximum(values, self._floors[used, None]))
        centred: Floats = np.hstack(found) - (scaled @ self._means[used])[:, None]
        return centred

    def _values(self, paths: Paths, probes: Iterable[int]) -> Floats32:
        views = self._views(paths)
        values = [
            self._families[seed].value(
                Terms(paths if seed < self._usual else views[seed % len(views)], seed)
            )
            for seed in probes
        ]
        return np.array(values, dtype=np.float32).reshape(-1, paths.count)

    def _views(self, paths: Paths) -> list[Paths]:
        """The scenarios as each mix of the funds sees them."""
        funds = paths.funds[: len(self._sampler.funds)]
        growth = np.array([fund.end[1:] / fund.end[:-1] for fund in funds])
        mixed = (np.tensordot(mix.astype(np.float32), growth, 1) for mix in self._mixes)
        return [replace(paths, funds=(rebalanced(mixture),), blend=None) for mixture in mixed] or [
            paths
        ]


class PortfolioTerms:
    """As a `Dictionary`, for results that are known in every scenario, and for their total."""

    def __init__(self, results: Sequence[Floats], rows: Ints) -> None:
        values = np.array([*results, sum(results)] if len(results) > 1 else results)
        quantiles = np.quantile(values[:, rows], THRESHOLDS, axis=1)
        each = np.concatenate([values, *np.maximum(values, quantiles[..., None])])
        means, deviations = each[:, rows].mean(axis=1), each[:, rows].std(axis=1)
        # One that hardly moves in the subset would carry any slope far outside it.
        kept = (deviations > 1e-9 * abs(means)) & (deviations > 0.02 * each.std(axis=1))
        self._values = (each[kept] - means[kept, None]) / deviations[kept, None]
        self.regressors: Floats32 = self._values[:, rows].T.astype(np.float32)
        trust = np.where(np.arange(len(each)) < len(values), 1, EXCESS_TRUST)
        self.trust: Floats = trust[kept] / math.sqrt(len(values))

    def combined(self, slopes: Floats) -> Floats:
        centred: Floats = slopes @ self._values
        return centred


# Ridge regression that learns how much to trust each regressor, from thousands and few results.
#
#     y = a + sum of b_j x_j + noise,    b_j normal with mean 0 and variance prior_j
#
# Each round solves for b, sets each prior to the expected b_j^2, and drops the least. This is
# sparse Bayesian learning (M. E. Tipping, Journal of Machine Learning Research, 2001). Variances
# are in units of the priors' sum. Where many results rest on a floor, as deficiencies do on 0, y is
# the greater of that floor and the line, and the line's values under it are filled in each round.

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


# The stand-in.
#
# So every result is also predicted by a regression that never saw it, in choosing its regressors or
# in fitting them. Those predictions show how well the stand-in does on the rest of the set.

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
