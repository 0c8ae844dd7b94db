"""What results are regressed on: probes like the balanced pick's, but three times as many.

Each gives four regressors: its value, and its excess over three thresholds. All are valued on the
subset, which is quick, and only those that prove useful on the full set. A portfolio's results give
regressors in the same way.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.picking.balanced.paths import Floats32, Paths, Sampler, rebalanced
from scenpick.picking.balanced.probes import probes_for
from scenpick.picking.balanced.terms import Terms
from scenpick.progress import report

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
        return [replace(paths, funds=(rebalanced(one),), blend=None) for one in mixed] or [paths]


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
