"""The steps of the balanced pick, in order."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Flags, Floats, Ints, row_blocks
from scenpick.picking.balanced import probes
from scenpick.picking.balanced.candidates import Candidates
from scenpick.picking.balanced.features import SCALE, Features, both_tails, fit
from scenpick.picking.balanced.paths import Floats32, Sampler
from scenpick.picking.balanced.quotas import Quota
from scenpick.picking.balanced.search import search
from scenpick.picking.balanced.swaps import swapped
from scenpick.progress import report
from scenpick.scenarios import Series

# The search's time and memory go with the square of this, and more gains almost no accuracy.
CANDIDATES = 5_000
# A fresh 200 has 0.03 of a random sample's loss. A kept list with more than the first of these is
# compared with a fresh pick, and has drifted if its loss is the second times that pick's.
DOUBTFUL, DRIFTED = 0.08, 2.5


@dataclass(frozen=True, eq=False)
class _Measured:
    """What the search needs, where `outright` rows are taken without one."""

    outright: int
    pool: Candidates
    means: Floats
    fixed_sums: Floats
    features: Features


class Balancer:
    """Picks from one set. Picks of the usual sizes share the measuring, most of a pick's work.

    `yields` has the main one first and the shortest last. `own` has the user's results to balance
    on as well, as results x scenarios.

    >>> wealth = np.array([[1, 0.7], [1, 0.7], [1, 1.0], [1, 1.0], [1, 1.3], [1, 1.3]])
    >>> fund = Series("US", "wealth", wealth, np.arange(1, 7), step_months=12)
    >>> wealth[Balancer([fund], [], 12).pick_rows(3), 1]
    array([0.7, 1. , 1.3])
    """

    def __init__(
        self,
        funds: Sequence[Series],
        yields: Sequence[Series],
        horizon_months: int,
        own: Floats | None = None,
    ) -> None:
        self._sampler = Sampler(funds, yields, horizon_months)
        self._total = (*funds, *yields)[0].count
        self._own = both_tails(np.zeros((0, self._total)) if own is None else own)
        self._measured: _Measured | None = None

    def pick_rows(self, count: int, quotas: Sequence[Quota] = (), seed: int | None = None) -> Ints:
        """`count` distinct rows, ascending, whose tails are as near as can be to the full set's.

        With a `seed`, it is the pick that the set would give if its candidates were shuffled.
        """
        if count == self._total:
            return np.arange(count)
        fixed, candidates, _ = _deal(self._total, count)
        measured, (members, least) = self._measured_for(count), self._counts(quotas, count)
        pool, means, free = measured.pool, measured.means, count - len(fixed)
        if seed is not None:
            order = np.random.RandomState(seed).permutation(len(candidates)).astype(np.int64)
            pool, candidates = pool.take(order), candidates[order]
        targets = np.rint(count * means) - measured.fixed_sums - free * np.rint(means)
        least -= members[:, fixed].sum(axis=1)
        taken = search(pool, targets, free, members[:, candidates], least)
        return np.sort(np.concatenate([fixed, candidates[taken]]))

    def kept_rows(self, kept: Ints, count: int, quotas: Sequence[Quota]) -> tuple[Ints, bool]:
        """`count` rows with as many `kept` as can be, and whether a fresh pick is far better.

        A list of that size has a few rows swapped, and a shorter one is added to.
        """
        if count == self._total:
            return np.arange(count), False
        measured, (members, least) = self._measured_for(count), self._counts(quotas, count)
        dealt, candidates, left_out = _deal(self._total, count)
        kept, is_free = np.sort(kept), ~np.isin(candidates, kept)
        if len(kept) == count:
            fixed, own = np.split(kept, [max(0, count - CANDIDATES // 4)])
        else:
            spare = np.concatenate([dealt, left_out])
            outright = max(0, len(dealt) - len(kept), count - len(kept) - is_free.sum())
            fixed, own = np.concatenate([kept, spare[~np.isin(spare, kept)][:outright]]), kept[:0]
        rows, free = np.concatenate([own, candidates[is_free]]), count - len(fixed)
        targets = self._gaps(measured, fixed, count)
        least -= members[:, fixed].sum(axis=1)
        if len(own):
            report("Mending the list")
            both = self._features(measured, own), measured.pool.features[:, is_free]
            taken, loss = swapped(
                np.hstack(both, dtype=np.float64), free, targets, members[:, rows], least
            )
        else:
            pool = measured.pool.take(np.flatnonzero(is_free))
            taken, loss = search(pool, targets, free, members[:, rows], least), 0
        picked = np.sort(np.concatenate([fixed, rows[taken]]))
        if loss <= DOUBTFUL * SCALE * count:
            return picked, False
        fresh = self._gaps(measured, self.pick_rows(count, quotas), count)
        return picked, bool(loss > DRIFTED * (fresh @ fresh))

    def _features(self, measured: _Measured, rows: Ints) -> Floats32:
        """Centred as the candidates' are."""
        centres = np.rint(measured.means).astype(np.float32)[:, None]
        return measured.features.of(self._values(rows)[0]) - centres

    def _gaps(self, measured: _Measured, rows: Ints, count: int) -> Floats:
        """What the rest of `count` rows must add to these rows' centred features."""
        gaps: Floats = np.rint(count * measured.means) - count * np.rint(measured.means)
        for part in row_blocks(len(rows), 1, CANDIDATES):
            gaps -= self._features(measured, rows[part]).sum(axis=1, dtype=np.float64)
        return gaps

    def _counts(self, quotas: Sequence[Quota], count: int) -> tuple[Flags, Ints]:
        members = np.array([quota.members for quota in quotas], dtype=bool).reshape(-1, self._total)
        return members, np.array([quota.least(count) for quota in quotas], dtype=np.int64)

    def _measured_for(self, count: int) -> _Measured:
        fixed, candidates, others = _deal(self._total, count)
        if self._measured is None or self._measured.outright != len(fixed):
            self._measured = None  # to free its memory first
            self._measured = self._measure(fixed, candidates, others)
        return self._measured

    def _values(self, rows: Ints) -> tuple[Floats32, Floats32]:
        values, weights = probes.evaluate(self._sampler.paths(rows))
        return (np.concatenate([values, self._own[:, rows]]) if len(self._own) else values), weights

    def _measure(self, fixed: Ints, candidates: Ints, others: Ints) -> _Measured:
        report("Measuring the scenarios", 0)
        rest = np.concatenate([fixed, others])
        blocks = [rest[part] for part in row_blocks(len(rest), 1, CANDIDATES)]
        values, weights = self._values(candidates)
        features = fit(values, weights)
        table = features.of(values)
        sums, fixed_sums = table.sum(axis=1, dtype=np.float64), np.zeros(len(table))
        for done, block in enumerate(blocks):
            del values  # to free its memory first
            report("Measuring the scenarios", (done + 1) / (len(blocks) + 1))
            values, _ = self._values(block)
            outright = max(0, len(fixed) - done * CANDIDATES)
            fixed_sums += features.sums(values[:, :outright])
            sums += features.sums(values)
        del values
        means = sums / self._total
        table -= np.rint(means).astype(np.float32)[:, None]
        return _Measured(len(fixed), Candidates.of(table), means, fixed_sums, features)


def could_be_picked(rows: Ints, total: int) -> bool:
    """False where no settings would give these rows, as most lists from elsewhere show at once."""
    *_, left_out = _deal(total, len(rows))
    return len(np.unique(rows)) == len(rows) and not np.isin(rows, left_out).any()


def _deal(total: int, count: int) -> list[Ints]:
    """Shuffle the rows into those taken outright, the candidates, and those left out.

    Rows are taken outright only for a large subset, whose other rows then make up for them.
    """
    order = np.random.RandomState(0).permutation(total).astype(np.int64)
    size = min(total, CANDIDATES)
    outright = count - min(count, max(size // 4, size - (total - count)))
    return np.split(order, [outright, outright + size])
