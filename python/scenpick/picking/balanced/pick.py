"""The steps of the balanced pick, in order."""

from collections.abc import Sequence

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.picking.balanced import probes
from scenpick.picking.balanced.features import both_tails, fit
from scenpick.picking.balanced.paths import Floats32, Sampler
from scenpick.picking.balanced.quotas import Quota
from scenpick.picking.balanced.search import search
from scenpick.progress import report
from scenpick.scenarios import Series

# The search's time and memory go with the square of this, and more gains almost no accuracy.
CANDIDATES = 5_000


def pick_rows(
    funds: Sequence[Series],
    yields: Sequence[Series],
    count: int,
    horizon_months: int,
    quotas: Sequence[Quota] = (),
    own: Floats | None = None,
) -> Ints:
    """`count` distinct rows, ascending, whose tails are as near as can be to the full set's.

    `yields` has the main one first and the shortest last. `own` has the user's results to balance
    on as well, as results x scenarios.

    >>> wealth = np.array([[1, 0.7], [1, 0.7], [1, 1.0], [1, 1.0], [1, 1.3], [1, 1.3]])
    >>> fund = Series("US", "wealth", wealth, np.arange(1, 7), step_months=12)
    >>> wealth[pick_rows([fund], [], 3, 12), 1]
    array([0.7, 1. , 1.3])
    """
    total = (*funds, *yields)[0].count
    if count == total:
        return np.arange(total)
    sampler = Sampler(funds, yields, horizon_months)
    own_values = both_tails(np.zeros((0, total)) if own is None else own)

    def values_of(rows: Ints) -> tuple[Floats32, Floats32]:
        values, weights = probes.evaluate(sampler.paths(rows))
        return np.concatenate([values, own_values[:, rows]]), weights

    report("Measuring the scenarios", 0)
    fixed, candidates, others = _deal(total, count)
    values, weights = values_of(candidates)
    features = fit(values, weights)
    table = features.of(values)

    def sums(rows: Ints) -> Floats:
        result = np.zeros(len(table))
        for start in range(0, len(rows), CANDIDATES):
            report("Measuring the scenarios", (start + CANDIDATES) / total)
            block = features.of(values_of(rows[start : start + CANDIDATES])[0])
            result += block.sum(axis=1, dtype=np.float64)
        return result

    fixed_sums, free = sums(fixed), count - len(fixed)
    means = (table.sum(axis=1, dtype=np.float64) + fixed_sums + sums(others)) / total
    centre = np.rint(means)
    table -= centre.astype(np.float32)[:, None]
    targets = np.rint(count * means) - fixed_sums - free * centre
    members = np.array([quota.members for quota in quotas], dtype=bool).reshape(-1, total)
    least = np.array([quota.least for quota in quotas], dtype=np.int64)
    taken = search(table, targets, free, members[:, candidates], least - members[:, fixed].sum(1))
    return np.sort(np.concatenate([fixed, candidates[taken]]))


def _deal(total: int, count: int) -> list[Ints]:
    """Shuffle the rows into those taken outright, the candidates, and those left out.

    Rows are taken outright only for a large subset, whose other rows then make up for them.
    """
    order = np.random.RandomState(0).permutation(total).astype(np.int64)
    size = min(total, CANDIDATES)
    outright = count - min(count, max(size // 4, size - (total - count)))
    return np.split(order, [outright, outright + size])
